package solver

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/zeros"
)

// MaxTerms bounds the Taylor coefficients of Φ. Tuned: the k-th is of the order of 1/(2k)!, so later
// ones are beyond the range of a float64 in any ordinary units.
const MaxTerms = 256

// openCharacteristic prepares Φ(λ) = A u + B pu' of the right condition, for the solution that starts
// as (-B, A) of the left one. It also returns the factor that the mesh leaves out of it.
func openCharacteristic(ctx context.Context, problem *Problem, limits Limits) (phi *characteristic, gain complex128, err error) {
	s, err := prepare(ctx, problem, limits)
	if err != nil {
		return nil, 0, err
	}
	if s.coupling != nil {
		return nil, 0, fault.Refuse(fault.IllPosed, "coupling", "Φ is defined by a left and a right condition; give those, or ask /eigenvalues for the spectrum of coupled ends")
	}
	phi, err = s.newCharacteristic()
	for side := mesh.Left; side <= mesh.Right && err == nil; side++ {
		if phi.mesh.ScaledEnd {
			err = scaledEnd()
		} else if phi.mesh.Singularity(side) != nil || math.IsInf(s.layout.End(side), 0) {
			err = fault.Refuse(fault.IllPosed, side.String(), "the %s end is singular, so (u, pu') has no value there to define Φ by; end the interval sooner, or ask /eigenvalues for the spectrum", side)
		}
	}
	return phi, s.gain(), err
}

func checkTerms(terms int) error {
	if terms < 1 || terms > MaxTerms {
		return fault.Refuse(fault.LimitExceeded, "series/terms", "give from 1 to the limit of %d terms", MaxTerms)
	}
	return nil
}

// Series returns the first Taylor coefficients of the characteristic function Φ about a centre.
func Series(ctx context.Context, problem *Problem, centre complex128, terms int, limits Limits) ([]complex128, error) {
	if err := checkTerms(terms); err != nil {
		return nil, err
	}
	phi, gain, err := openCharacteristic(ctx, problem, limits)
	if err != nil {
		return nil, err
	}
	defer phi.release()
	series, err := phi.mesh.Taylor(centre, terms)
	if refusal := (*fault.Refusal)(nil); errors.As(err, &refusal) && refusal.Field == "" {
		return nil, fault.Refuse(refusal.Code, "series/center", "a series about this centre passes the limit of %d panels; choose one nearer to 0", phi.limits.Panels)
	}
	if err != nil {
		return nil, err
	}
	coefficients := make([]complex128, terms)
	for k := range coefficients {
		c, exponent := gain*series.Terms.Term(k), series.Exp-k*series.UnitExp
		coefficients[k] = complex(math.Ldexp(real(c), exponent), math.Ldexp(imag(c), exponent))
		if !num.Finite(coefficients[k]) {
			return nil, fault.Refuse(fault.Unresolved, "series", "coefficient %d is beyond the range of double precision; ask for fewer terms or another centre, rescale λ, or ask for a grid, which gives the logarithm", k)
		}
	}
	return coefficients, nil
}

// Grid returns log|Φ| and arg Φ at re[j] + i·im[k], with one row for each k. Where Φ is exactly 0 it
// returns the logarithm of its rounding error.
func Grid(ctx context.Context, problem *Problem, re, im []float64, limits Limits) (logAbs, arg [][]float64, err error) {
	return GridThrough(ctx, problem, re, im, func(z complex128) complex128 { return z }, limits)
}

// GridThrough is Grid for Φ∘inner.
func GridThrough(ctx context.Context, problem *Problem, re, im []float64, inner func(complex128) complex128, limits Limits) (logAbs, arg [][]float64, err error) {
	phi, gain, err := openCharacteristic(ctx, problem, limits)
	if err != nil {
		return nil, nil, err
	}
	defer phi.release()
	return sampleGrid(phi, gain, re, im, inner, phi.limits)
}

// sampleGrid returns the logarithm of gain·phi∘inner on a grid.
func sampleGrid(phi zeros.Function, gain complex128, re, im []float64, inner func(complex128) complex128, limits Limits) (logAbs, arg [][]float64, err error) {
	if len(re)*len(im) > limits.Samples {
		return nil, nil, fault.Refuse(fault.LimitExceeded, "grid/points", "%d × %d points pass the limit of %d samples; ask for fewer", len(re), len(im), limits.Samples)
	}
	logAbs, arg = make([][]float64, len(im)), make([][]float64, len(im))
	lambdas, samples := make([]complex128, len(re)), make([]zeros.Sample, len(re))
	for k, y := range im {
		logAbs[k], arg[k] = make([]float64, len(re)), make([]float64, len(re))
		for j, x := range re {
			lambdas[j] = inner(complex(x, y))
		}
		n, err := phi.Evaluate(lambdas, samples)
		for j, s := range samples[:n] {
			if s.Value *= gain; s.Value == 0 {
				s.Value = complex(max(s.Noise*cmplx.Abs(gain), math.SmallestNonzeroFloat64), 0)
			}
			log := s.Log()
			if !num.Finite(log) {
				return nil, nil, fault.Refuse(fault.Unresolved, "grid", "Φ at λ = %g is beyond the range of double precision; ask for a smaller grid", complex(re[j], y))
			}
			logAbs[k][j], arg[k][j] = real(log), imag(log)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return logAbs, arg, nil
}
