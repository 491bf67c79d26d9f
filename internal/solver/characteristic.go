package solver

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/chain"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/paneltree"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/transfer"
	"spps/internal/solver/zeros"
)

// characteristic is the spectrum.Characteristic of a Sturm–Liouville problem. Up to a constant factor,
// Φ is the Wronskian of the solutions that meet the left and the right condition or, for coupled ends,
// the determinant of the coupling condition.
type characteristic struct {
	*preparedProblem
	mesh  *paneltree.Tree[complex128]
	chain chain.Coupled[complex128]
}

func (s *preparedProblem) newCharacteristic() (*characteristic, error) {
	m, err := newMesh[complex128](s, asGiven)
	if err != nil {
		return nil, err
	}
	if err := checkEnds(s, m); err != nil {
		return nil, err
	}
	f := &characteristic{preparedProblem: s, mesh: m}
	if s.coupling != nil {
		k := &s.coupling.matrix
		f.chain.Closing = [4]complex128{k[3], -k[1], -k[2], k[0]} // the inverse, since det = 1
	}
	return f, nil
}

// fewestLanes is the number of λ from which a batch is quicker than one at a time. Tuned.
const fewestLanes = 3

// batches passes the memory of a batch from one evaluation to the next.
var batches = sync.Pool{New: func() any { return new(chain.ComplexBatch) }}

// Evaluate implements zeros.Function.
func (f *characteristic) Evaluate(lambdas []complex128, samples []zeros.Sample) (done int, err error) {
	for done < len(lambdas) && err == nil {
		some := lambdas[done:min(done+simd.Width, len(lambdas))]
		count := len(some)
		if f.coupling != nil || count < fewestLanes || !f.inLanes(some, samples[done:]) {
			count, err = zeros.Pointwise(f.at).Evaluate(some, samples[done:][:count])
		}
		done += count
	}
	return done, err
}

// inLanes sets the samples of some λ together, or reports that it cannot.
func (f *characteristic) inLanes(lambdas []complex128, samples []zeros.Sample) bool {
	b, _ := batches.Get().(*chain.ComplexBatch)
	defer batches.Put(b)
	if b.Set(lambdas); !paneltree.TransferComplex(f.mesh, b) {
		return false
	}
	b.Sweep()
	for lane := range lambdas {
		phi, rate, longest := b.Wronskian(lane)
		if !(longest < transfer.ThickestBarrier) || !num.Finite(phi.Noise+num.Size(phi.Slope)) {
			return false
		}
		samples[lane] = f.sample(phi, rate)
	}
	return true
}

const (
	// leastError is the error of an eigenvalue at 0 in a problem with no scale. Tuned: it is negligible in
	// any units, and its square does not underflow.
	leastError = 1e-100
	// leastNudge moves λ off 0. Tuned: it is far below leastError, and its square does not underflow either.
	leastNudge = 1e-150
)

func (f *characteristic) at(lambda complex128) (zeros.Sample, error) {
	c := &f.chain.Chain
	err := f.mesh.Transfer(lambda, c)
	if err == nil && f.coupling == nil && (c.Left.U == 0 && c.Left.V == 0 || c.Right.U == 0 && c.Right.V == 0) {
		// Both polynomials of a condition vanish at λ. Its solution is then 0, and Φ' cannot be formed from
		// it, so evaluate at the next number instead.
		err = f.mesh.Transfer(complex(math.Nextafter(real(lambda)+leastNudge, math.Inf(1)), imag(lambda)), c)
	}
	if err != nil {
		return zeros.Sample{}, err
	}
	if !(c.Longest() < transfer.ThickestBarrier) {
		return zeros.Sample{}, fault.Refuse(fault.Unresolved, "", "at λ = %g the solution turns or grows too many times for double precision to follow; stay nearer to 0 or, "+fault.HardWallRemedy, lambda)
	}
	var phi chain.Characteristic[complex128]
	if f.coupling == nil {
		phi = c.Wronskian()
	} else {
		phi = f.chain.Determinant(f.coupling.sigma)
	}
	_, rate := c.Rate()
	return f.sample(phi, rate), nil
}

func (f *characteristic) sample(phi chain.Characteristic[complex128], rate float64) zeros.Sample {
	// At a zero at exactly 0 the noise may vanish too, and the search would refine it until it underflowed.
	// So λ is taken to be uncertain by ε² of the problem's scale.
	phi.Noise += num.Abs(phi.Slope) * max(num.Eps*num.Eps*f.mesh.Scale(), leastError)
	return zeros.Sample{Value: phi.Value, Slope: phi.Slope, Noise: phi.Noise, Exp: phi.Exp, Rate: rate}
}

// Fix chooses the points at which singular ends are cut off, so that they serve the whole box. The
// singular set is the continuous spectrum.
func (f *characteristic) Fix(box zeros.Rect) error {
	err := f.mesh.Pin(box.Lo, box.Hi)
	if !errors.Is(err, endpoint.ErrContinuum) {
		return err
	}
	singular := &spectrum.SingularError{Set: "the continuous spectrum", Remedy: `, or give "outgoing" at that end for the resonances and leaky modes beyond it`}
	if f.mesh.Continuum != nil {
		var edge any = f.mesh.Continuum.Edge
		if imag(f.mesh.Continuum.Edge) == 0 {
			edge = real(f.mesh.Continuum.Edge)
		}
		singular.Set += fmt.Sprintf(", which starts at %.9g", edge)
		singular.Cause = ErrContinuumEdge
	}
	return singular
}

// ErrContinuumEdge is the cause of a refusal that quotes the eigenvalue at which the continuous spectrum starts.
var ErrContinuumEdge = errors.New("the search would meet a continuous spectrum whose edge is known")

// Spacing returns the change of λ that adds π to the phase of a solution across the interval.
func (f *characteristic) Spacing(lambda complex128) (float64, error) {
	err := f.mesh.Transfer(lambda, &f.chain.Chain)
	rate, _ := f.chain.Rate()
	return math.Pi / rate, err
}

// Traits implements spectrum.Characteristic. If r/p = 0, λ enters only by the conditions and by rigid
// stretches, so Φ is a polynomial.
func (f *characteristic) Traits() spectrum.Traits {
	traits := spectrum.Traits{Scale: f.mesh.Scale(), RoughScale: f.mesh.Unbounded, Symmetric: f.symmetric()}
	if !f.mesh.Waves {
		traits.PolynomialDegree = max(1, f.conditionDegree())
	} else if f.coupling == nil {
		traits.Batch = simd.Width
	}
	return traits
}
