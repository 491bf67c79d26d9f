package hamilton

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/panels"
)

// probe is what a sweep finds at one μ.
type probe struct {
	at float64
	// count is the number of eigenvalues below it.
	count int
	// Φ is phase·exp(log), and noise bounds its relative error.
	phase      complex128
	log, noise float64
}

// task says what a sweep is to find beside Φ. Its values may be combined.
type task int

const (
	phiAlone task = iota
	withCount
	withNoise
)

// sweeper carries the frame Y of the left end across a chain. Φ is det(WᴴY), where the columns of W are Ω times the values
// that the right end allows.
type sweeper struct {
	*structure
	*frames.Evaluator
	mesh       *panels.Mesh
	ortho      *frames.Orthonormaliser
	factoriser *factoriser
	// finish is W in powers of λ, and all lists the columns of a frame.
	finish [2]dense
	all    []int
	ends   map[*panels.Chain]*balancedEnds
	open   [2]openFrame

	width   int
	lambdas [frames.Lanes]complex128
	// powers holds 1 and λ.
	powers [2]simd.Block
	// kept holds for each step the frame before it, and shares the SizeShares of that frame and of the last.
	kept, shares []simd.Block
	// One of these serves determinant.
	realRoom    []float64
	complexRoom []complex128

	frame, next, rows, dual                  simd.Matrix
	frameSize, changedSize, dualSize, sum    simd.Matrix
	shareSize, inverseSize, flexibilitySize  simd.Matrix
	match, before, inverse, flexibility      simd.Matrix
	momentumBlock, forceScale, ratio, pivots simd.Matrix
	// These are views: of inverse, and of dualSize and changedSize as one column each.
	transposedInverse, flatDual, flatChanged simd.Matrix
	// roundings holds that of U in its first row, and has room for another.
	roundings simd.Matrix
	// flexible is the step of flexibility, and scaled holds the exponents of forceScale.
	flexible *panels.Step
	scaled   []int
}

func newSweeper(mesh *panels.Mesh, st *structure) *sweeper {
	n, m, isComplex := mesh.Order, len(st.q), isComplex(mesh)
	s := &sweeper{
		structure: st, Evaluator: frames.NewEvaluator(mesh, isComplex), mesh: mesh, ortho: frames.NewOrthonormaliser(mesh.Store, m, isComplex),
		factoriser: newFactoriser(mesh.Store, m, isComplex), all: upTo(m), ends: map[*panels.Chain]*balancedEnds{}, realRoom: make([]float64, m*m), complexRoom: make([]complex128, m*m),
	}
	for _, matrix := range [...]*simd.Matrix{&s.frame, &s.next, &s.rows, &s.dual} {
		*matrix = mesh.Store.Matrix(n, m, isComplex)
	}
	for _, matrix := range [...]*simd.Matrix{&s.match, &s.before, &s.inverse, &s.flexibility, &s.momentumBlock, &s.forceScale, &s.ratio, &s.pivots} {
		*matrix = mesh.Store.Matrix(m, m, isComplex)
	}
	s.frameSize, s.changedSize, s.dualSize, s.sum = mesh.Store.Matrix(n, m, false), mesh.Store.Matrix(n, m, false), mesh.Store.Matrix(n, m, false), mesh.Store.Matrix(1, 1, false)
	s.shareSize, s.flexibilitySize, s.roundings = mesh.Store.Matrix(m, m, false), mesh.Store.Matrix(m, m, false), mesh.Store.Matrix(2, m, false)
	s.inverseSize = s.shareSize
	s.transposedInverse, s.flatDual, s.flatChanged = s.inverse.Transposed(), s.dualSize.Flat(), s.changedSize.Flat()
	for j := range m {
		simd.Fill(diagonalShift*float64(m), s.roundings.Re(0, j))
	}
	for power, frame := range st.ends[1].frame {
		s.finish[power] = newDense(n, m)
		for _, e := range st.form {
			for j, z := range frame[e.Column] {
				at := &s.finish[power][e.Row][j]
				*at = at.plus(exact(-e.value).times(z))
			}
		}
	}
	return s
}

// balancedEnds holds Y at the left end and W at the right in the components of a chain, with columns of about unit size.
type balancedEnds struct {
	// weights holds the factors of 1 and λ in each Block of the two matrices, and sizes those of 1 and |λ| in their errors.
	weights, sizes [2][]float64
	// units holds the exponents of the sizes of the columns, and exp that of what they took out of Φ.
	units [2][]int
	exp   int
}

func (s *sweeper) endsOf(chain *panels.Chain) *balancedEnds {
	if e := s.ends[chain]; e != nil {
		return e
	}
	if len(s.ends) == frames.KeptChains {
		clear(s.ends)
	}
	e, m, parts := &balancedEnds{}, len(s.q), s.frame.ColumnStep
	for side, frame := range [...][2]dense{s.structure.ends[0].frame, s.finish} {
		exponent := func(i int) int { return [...]int{-chain.Start[i], chain.End[i]}[side] }
		e.weights[side], e.sizes[side] = make([]float64, 2*len(s.frame.Data)), make([]float64, 2*len(s.frameSize.Data))
		for j := range m {
			unit := math.MinInt32
			for i, row := range frame[0] {
				if row[j].value != 0 {
					unit = max(unit, math.Ilogb(num.Size(row[j].value))+exponent(i))
				}
			}
			e.units[side], e.exp = append(e.units[side], unit), e.exp+unit
			for power := range frame {
				for i, row := range frame[power] {
					if row[j].size == 0 {
						continue
					}
					k, factor := i*m+j, math.Ldexp(1, exponent(i)-unit)
					e.weights[side][2*parts*k+power], e.sizes[side][2*k+power] = factor*real(row[j].value), factor*row[j].size
					if parts == 2 {
						e.weights[side][2*(2*k+1)+power] = factor * imag(row[j].value)
					}
				}
			}
		}
	}
	s.ends[chain] = e
	return e
}

// sweep fills in up to frames.Lanes probes, which the chain must serve.
func (s *sweeper) sweep(chain *panels.Chain, probes []probe, task task) error {
	// Spare places repeat the last μ, so that they hold nothing that is slow to compute with.
	for lane := range s.lambdas {
		lambda := s.sign * probes[min(lane, len(probes)-1)].at
		s.lambdas[lane], s.powers[0][lane], s.powers[1][lane] = complex(lambda, 0), 1, lambda
	}
	if s.width = frames.Lanes; s.frame.Complex && len(probes) <= simd.Width {
		s.width = simd.Width
	}
	s.Reset(chain, s.lambdas[:s.width])
	ends := s.endsOf(chain)
	for side := range s.open {
		if s.structure.ends[side].closure == nil {
			continue
		}
		if err := s.loadOpenEnd(side, ends); err != nil {
			return err
		}
	}
	var negatives counts
	volume := frames.Volume{Fraction: simd.Ones()}
	if err := s.forward(ends, task, &volume, &negatives); err != nil {
		return err
	}
	s.loadEnd(&s.rows, 1, ends)
	simd.Multiply(&s.match, &s.rows, &s.frame, simd.Adjoint, s.width)
	if task&withCount != 0 {
		s.countAtEnd(&negatives)
	}
	for lane := range probes {
		var value complex128
		var exponent int
		if s.match.Complex {
			value, exponent = determinant(&s.match, lane, s.complexRoom)
		} else {
			value, exponent = determinant(&s.match, lane, s.realRoom)
		}
		p, modulus := &probes[lane], num.Abs(value)
		p.count, p.phase = negatives[lane], num.Scale(1/modulus, value)
		p.log = math.Log(modulus*volume.Fraction[lane]) + float64(exponent+volume.Exp[lane]+ends.exp)*math.Ln2
	}
	if task&withNoise != 0 {
		return s.backward(ends, probes)
	}
	return nil
}

// forward leaves the frame at the right end, and multiplies volume by what it lost on the way.
func (s *sweeper) forward(ends *balancedEnds, task task, volume *frames.Volume, negatives *counts) error {
	steps, size := s.Chain.Steps, len(s.frame.Data)
	if task&withNoise != 0 && len(steps)*size > len(s.kept) {
		if err := frames.CheckRoom(len(steps), &s.frame); err != nil {
			return err
		}
		s.kept, s.shares = s.mesh.Store.Blocks(len(steps)*size), s.mesh.Store.Blocks((len(steps)+1)*len(s.q)*len(s.q))
	}
	s.loadEnd(&s.frame, 0, ends)
	s.ortho.Apply(&s.frame, true, &volume.Fraction, s.width)
	s.flexible = nil
	for k, step := range steps {
		if k%frames.StepsPerCheck == 0 && s.mesh.Context().Err() != nil {
			return s.mesh.Context().Err()
		}
		volume.Normalise(s.width)
		if task&withNoise != 0 {
			copy(s.kept[k*size:], s.frame.Data)
			s.ortho.SizeShares(s.sharesOf(k), s.width)
		}
		s.Load(step, false)
		simd.Multiply(&s.next, &s.Value, &s.frame, simd.Plain, s.width)
		if task&withCount != 0 && step.Panels != nil {
			s.countStep(step, negatives)
		}
		s.frame.Data, s.next.Data = s.next.Data, s.frame.Data
		s.ortho.Apply(&s.frame, step.Panels == nil, &volume.Fraction, s.width)
	}
	if volume.Normalise(s.width); task&withNoise != 0 {
		s.ortho.SizeShares(s.sharesOf(len(steps)), s.width)
	}
	return nil
}

// sharesOf returns the SizeShares of the frame before step k.
func (s *sweeper) sharesOf(k int) *simd.Matrix {
	size := len(s.q) * len(s.q)
	s.shareSize.Data = s.shares[k*size:][:size]
	return &s.shareSize
}

// invertPositions sets inverse to U⁻¹ for the positions U of a frame. It orthogonalises the rows, which differ in size
// by powers of the length of a short step.
func (s *sweeper) invertPositions(frame *simd.Matrix) {
	gather(&s.transposedInverse, frame, s.q, s.all)
	conjugate(&s.inverse)
	s.factoriser.invertAdjoint(&s.inverse, s.width)
}

// diagonalShift is the multiple of its rounding, for each position, that is added to the diagonal of the inverse of a pivot. Tuned.
const diagonalShift = 2 * num.Eps

// countStep adds the negative pivots of the stiffness matrix at the left end of a step. With the block T₁₂ by which momenta
// move positions, the inverse of that pivot is U·U_next⁻¹·T₁₂D⁻¹.
//
// A support, a stiff spring or a very short step makes some of its eigenvalues 0, or so small that they drown in rounding.
// They stand for a great positive stiffness, so the diagonal is raised until they count as positive.
func (s *sweeper) countStep(step *panels.Step, negatives *counts) {
	m := len(s.q)
	if step != s.flexible {
		s.flexible = step
		s.scaleForces(step.Exponents)
		gather(&s.momentumBlock, &s.Value, s.q, s.p)
		simd.Multiply(&s.flexibility, &s.momentumBlock, &s.forceScale, simd.Plain, s.width)
		simd.Sizes(&s.flexibilitySize, &s.flexibility, s.width)
	}
	s.invertPositions(&s.next)
	gather(&s.before, &s.frame, s.q, s.all)
	simd.Multiply(&s.ratio, &s.before, &s.inverse, simd.Plain, s.width)
	simd.Multiply(&s.pivots, &s.ratio, &s.flexibility, simd.Plain, s.width)

	sums, diagonal := s.roundings.View(1, 0, 1, m), s.pivots.View(0, 0, 1, m)
	diagonal.Complex, diagonal.ColumnStep = false, s.pivots.RowStep+s.pivots.ColumnStep
	simd.Sizes(&s.inverseSize, &s.inverse, s.width)
	simd.Multiply(sums, s.roundings.View(0, 0, 1, m), &s.inverseSize, simd.Plain, s.width)
	simd.Multiply(diagonal, sums, &s.flexibilitySize, simd.Accumulate, s.width)
	s.factoriser.addNegatives(negatives, &s.pivots, false, s.width)
}

// scaleForces sets forceScale to D⁻¹ in balanced components, times a positive number that keeps it in range.
func (s *sweeper) scaleForces(d []int) {
	if s.scaled != nil && &d[0] == &s.scaled[0] {
		return
	}
	s.scaled = d
	unit := math.MinInt32
	for i, p := range s.p {
		for j, q := range s.q {
			if z := s.structure.inverse[i][j].value; z != 0 {
				unit = max(unit, math.Ilogb(num.Size(z))-d[p]-d[q])
			}
		}
	}
	for i, p := range s.p {
		for j, q := range s.q {
			fill(&s.forceScale, i, j, num.Ldexp(s.structure.inverse[i][j].value, -d[p]-d[q]-unit))
		}
	}
}

// countAtEnd adds the negative pivots at the right end. The stiffness on its free positions E is the first rows of WᴴY U⁻¹E.
func (s *sweeper) countAtEnd(negatives *counts) {
	right, m := &s.structure.ends[1], len(s.q)
	r := len(right.free)
	if r == 0 {
		return
	}
	s.invertPositions(&s.frame)
	positions, solved, pivots := s.before.Part(0, 0, m, r), s.ratio.Part(0, 0, m, r), s.pivots.Part(0, 0, r, r)
	for j := range r {
		// A positive factor of a column leaves the signs of the pivots as they are.
		unit := s.Chain.End[s.q[right.free[j]]]
		for i, q := range s.q {
			fill(&positions, i, j, num.Ldexp(right.frame[0][q][j].value, unit-s.Chain.End[q]))
		}
	}
	simd.Multiply(&solved, &s.inverse, &positions, simd.Plain, s.width)
	simd.Multiply(&pivots, new(s.match.Part(0, 0, r, m)), &solved, simd.Plain, s.width)
	s.factoriser.addNegatives(negatives, &pivots, false, s.width)
}

// backward carries W to the left end, and sets the noise of the probes. Wherever W and a frame Y meet, a change δY changes
// log Φ by the sum of its entries times the conjugates of those of W (YᴴW)⁻¹.
func (s *sweeper) backward(ends *balancedEnds, probes []probe) error {
	steps, size := s.Chain.Steps, len(s.frame.Data)
	moduli := s.powers
	for lane, lambda := range moduli[1] {
		moduli[1][lane] = math.Abs(lambda)
	}
	s.sum.Data[0] = simd.Block{}
	s.loadEndSize(&s.changedSize, 1, ends, moduli[:])
	s.setDual(&s.frame, &s.frame, &s.rows)
	s.addNoise()
	simd.Sizes(&s.frameSize, &s.frame, s.width)
	frame := s.frame
	for k := len(steps) - 1; k >= 0; k-- {
		if k%frames.StepsPerCheck == 0 && s.mesh.Context().Err() != nil {
			return s.mesh.Context().Err()
		}
		volume := simd.Ones()
		frame.Data = s.kept[k*size:][:size]
		s.ortho.Apply(&s.rows, k == len(steps)-1 || steps[k+1].Panels == nil, &volume, s.width)
		s.LoadWithSize(steps[k])
		simd.Multiply(&s.next, &s.Value, &s.rows, simd.Adjoint, s.width)
		s.setDual(&s.rows, &s.next, &frame)
		// To write the frame after the step as Q R costs |Q||R|, which may be far more than a small entry itself.
		simd.Multiply(&s.changedSize, &s.frameSize, s.sharesOf(k+1), simd.Plain, s.width)
		simd.Sizes(&s.frameSize, &frame, s.width)
		simd.Multiply(&s.changedSize, &s.Size, &s.frameSize, simd.Accumulate, s.width)
		s.addNoise()
		s.rows.Data, s.next.Data = s.next.Data, s.rows.Data
	}
	s.loadEnd(&s.next, 0, ends)
	s.setDual(&s.rows, &s.rows, &s.next)
	s.loadEndSize(&s.changedSize, 0, ends, moduli[:])
	simd.Multiply(&s.changedSize, &s.frameSize, s.sharesOf(0), simd.Accumulate, s.width)
	s.addNoise()
	for lane := range probes {
		probes[lane].noise = frames.Roundings * num.Eps * s.sum.Data[0][lane]
	}
	return nil
}

// setDual sets the dual frame W (YᴴW)⁻¹ for some W. The product WᴴY is given as that of any two frames.
func (s *sweeper) setDual(w, left, right *simd.Matrix) {
	simd.Multiply(&s.inverse, left, right, simd.Adjoint, s.width)
	s.factoriser.invertAdjoint(&s.inverse, s.width)
	simd.Multiply(&s.dual, w, &s.inverse, simd.Plain, s.width)
}

// addNoise adds to the sum what an error of changedSize in a frame does to log Φ, given its dual.
func (s *sweeper) addNoise() {
	simd.Sizes(&s.dualSize, &s.dual, s.width)
	simd.Multiply(&s.sum, &s.flatDual, &s.flatChanged, simd.TransposeA|simd.Accumulate, s.width)
}
