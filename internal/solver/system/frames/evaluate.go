package frames

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system"
	"spps/internal/solver/system/panels"
)

// Lanes is the number of λ that are carried together.
const Lanes = len(simd.Block{})

// Evaluator gives the matrices of the steps of a chain at several λ, each in its own place of the Blocks.
type Evaluator struct {
	// Value is the matrix of the step that was loaded last. Slope, its derivative by λ, and Size, which bounds
	// its error in units of num.Eps, are set only on demand.
	Value, Slope, Size simd.Matrix
	Lambdas            []complex128
	Chain              *panels.Chain

	// powers holds the basis for the real and for the imaginary part of a series, and slopes that of its derivative.
	powers, slopes [2][]simd.Block
	moduli         []simd.Block
	hasSlopes      bool
	// power is one of tau, and tauSize its modulus.
	tau, power    simd.Matrix
	tauSize       simd.Block
	loaded, sized *panels.Step
	detailed      bool
	store         *simd.Store
	scalar        scalarMatrix
}

// scalarMatrix is a system.Matrix at one λ.
type scalarMatrix struct {
	values, slopes []complex128
	sizes          []float64
}

func newScalarMatrix(entries int) scalarMatrix {
	return scalarMatrix{make([]complex128, entries), make([]complex128, entries), make([]float64, entries)}
}

// load takes a matrix of so many entries.
func (s *scalarMatrix) load(m system.Matrix, entries int, lambda complex128) {
	if cap(s.values) < entries {
		*s = newScalarMatrix(entries)
	}
	s.values, s.slopes, s.sizes = s.values[:entries], s.slopes[:entries], s.sizes[:entries]
	m.At(lambda, s.values, s.slopes, s.sizes)
}

// NewEvaluator returns one for the chains of a mesh. A real one serves only real chains and real λ.
func NewEvaluator(m *panels.Mesh, isComplex bool) *Evaluator {
	n, store := m.Order, m.Store
	return &Evaluator{
		Value: store.Matrix(n, n, isComplex), Slope: store.Matrix(n, n, isComplex), Size: store.Matrix(n, n, false),
		tau: store.Matrix(1, 1, isComplex), power: store.Matrix(1, 1, isComplex), store: store,
	}
}

// Reset takes a chain, and up to Lanes values of λ that it serves.
func (e *Evaluator) Reset(chain *panels.Chain, lambdas []complex128) {
	e.Chain, e.Lambdas, e.loaded, e.sized = chain, lambdas, nil, nil
	if e.hasSlopes = false; len(e.moduli) < chain.Terms {
		e.moduli = e.store.Blocks(chain.Terms + chain.Terms/4)
	}
	// A complex coefficient is two real ones, for τᵏ and for i τᵏ.
	parts := simd.MatrixSize(1, 1, chain.Complex)
	powers := e.resize(&e.powers)
	tau, size := &e.tau, &e.tauSize
	clear(tau.Data)
	*size = simd.Block{}
	least := math.Inf(1)
	for lane, lambda := range lambdas {
		z := num.Scale(1/chain.Unit, lambda-chain.Centre)
		tau.Set(0, 0, lane, z)
		if size[lane] = num.Abs(z); size[lane] < least {
			least = size[lane]
		}
	}
	clear(e.power.Data)
	e.power.Data[0] = simd.Ones()
	for k, leastPower := 0, 1.0; k < chain.Terms; k, leastPower = k+1, leastPower*least {
		switch {
		case k == 0:
			e.moduli[0] = simd.Ones()
		case tau.Complex:
			simd.Multiply(&e.power, &e.power, tau, simd.Plain, Lanes)
		default:
			simd.Combine(simd.Mul, &e.power.Data[0], &tau.Data[0], &e.power.Data[0])
		}
		if k > 0 {
			simd.Combine(simd.Mul, &e.moduli[k-1], size, &e.moduli[k])
		}
		// Subnormal numbers are slow, and such a term is nothing.
		for lane := 0; leastPower < simd.LeastSquare && lane < len(lambdas); lane++ {
			if e.moduli[k][lane] < simd.LeastSquare {
				e.power.Set(0, 0, lane, 0)
				e.moduli[k][lane] = 0
			}
		}
		for part, basis := range powers {
			basis[parts*k] = e.power.Data[part]
		}
		if chain.Complex {
			simd.Scale(-1, &e.power.Data[1], &powers[0][2*k+1])
			powers[1][2*k+1] = e.power.Data[0]
		}
	}
}

// resize returns the bases for each part of Value, with room for the chain.
func (e *Evaluator) resize(bases *[2][]simd.Block) [][]simd.Block {
	for part := range e.Value.ColumnStep {
		if len(bases[part]) < simd.MatrixSize(e.Chain.Terms, 1, e.Chain.Complex) {
			bases[part] = e.store.Blocks(simd.MatrixSize(len(e.moduli), 1, e.Chain.Complex))
		}
	}
	return bases[:e.Value.ColumnStep]
}

// setSlopes differentiates the bases.
func (e *Evaluator) setSlopes() {
	parts := simd.MatrixSize(1, 1, e.Chain.Complex)
	for part, slopes := range e.resize(&e.slopes) {
		clear(slopes[:parts])
		for j := parts; j < parts*e.Chain.Terms; j++ {
			simd.Scale(float64(j/parts)/e.Chain.Unit, &e.powers[part][j-parts], &slopes[j])
		}
	}
	e.hasSlopes = true
}

// Load sets Value for a step and, with details, Slope and Size too.
func (e *Evaluator) Load(step *panels.Step, details bool) {
	if step == e.loaded && (e.detailed || !details) {
		return
	}
	e.loaded, e.sized, e.detailed = step, nil, details
	if step.Terms == 0 {
		e.loadJump(step)
		return
	}
	e.sum(&e.Value, step, &e.powers)
	if details {
		e.loadDetails(step)
	}
}

// LoadWithSize sets Value and Size for a step.
func (e *Evaluator) LoadWithSize(step *panels.Step) {
	if e.Load(step, false); step.Terms > 0 && step != e.sized {
		e.sumSizes(step)
	}
	e.sized = step
}

// loadDetails sets Slope and Size.
func (e *Evaluator) loadDetails(step *panels.Step) {
	if step.Terms == 0 {
		e.loadJump(step)
		return
	}
	if !e.hasSlopes {
		e.setSlopes()
	}
	e.sum(&e.Slope, step, &e.slopes)
	e.sumSizes(step)
}

func (e *Evaluator) sum(out *simd.Matrix, step *panels.Step, basis *[2][]simd.Block) {
	for part := range out.ColumnStep {
		simd.Weigh(out.Data[part:], out.ColumnStep, step.Weights, basis[part][:simd.MatrixSize(step.Terms, 1, e.Chain.Complex)], len(e.Lambdas))
	}
}

func (e *Evaluator) sumSizes(step *panels.Step) {
	simd.Weigh(e.Size.Data, 1, step.Sizes, e.moduli[:len(step.Sizes)/len(e.Size.Data)], len(e.Lambdas))
}

func (e *Evaluator) loadJump(step *panels.Step) {
	n, d := e.Value.Rows, step.Exponents
	for lane, lambda := range e.Lambdas {
		e.scalar.load(step.Jump, n*n, lambda)
		for i := range n {
			for j := range n {
				factor, k := 1.0, i*n+j
				if e.scalar.sizes[k] != 0 || e.scalar.slopes[k] != 0 {
					factor = math.Ldexp(1, d[j]-d[i])
				}
				e.Value.Set(i, j, lane, num.Scale(factor, e.scalar.values[k]))
				e.Slope.Set(i, j, lane, num.Scale(factor, e.scalar.slopes[k]))
				e.Size.Re(i, j)[lane] = factor * e.scalar.sizes[k]
			}
		}
	}
}
