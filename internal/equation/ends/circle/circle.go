// Package circle closes a finite singular end of a system by the solution that is like a formula.
//
// It serves one equation of second order that has no Sturm–Liouville form as a whole, but is
//
//	u″ + Drift·u' = (Q - h(λ) R) u,   u' = Compliance·y₁
//
// beside that end, for a polynomial h and the components y₀ = u and y₁. Package limitcircle then gives the solution.
package circle

import (
	"context"
	"math"
	"math/cmplx"

	"spps/internal/equation/ends/chart"
	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
	"spps/internal/solver/system"
)

// Circle is such an end. Several goroutines may use it.
type Circle struct {
	chart.Chart
	Side       mesh.Side
	Ratios     *normalform.Ratios
	Compliance mesh.Piece
	H          num.Polynomial[complex128]
	Like       *limitcircle.Like
	// Real says that the Ratios and the formula are.
	Real bool
}

// Closure is the system.Closure at the point X.
type Closure struct {
	*Circle
	X   float64
	end *limitcircle.End
}

// The way to the end is sampled perOctave times in each of so many octaves. Tuned: they reach 1e-60, as the survey of an end does.
const octaves, perOctave = 200, 3

// Close returns the closure for some λ. Between the end and the point smooth, the coefficients must have no narrow feature.
func (c *Circle) Close(ctx context.Context, demand system.Demand, smooth float64) (*Closure, error) {
	ray := limitcircle.Ray{Ratios: c.Ratios, Side: c.Side, Anchor: c.End, Start: math.Abs(smooth - c.End)}
	for k := 1.0; k <= octaves*perOctave; k++ {
		ray.Samples = append(ray.Samples, ray.SampleAt(ray.Start*math.Exp2(-k/perOctave), math.Ln2/perOctave))
	}
	end, err := limitcircle.New(ctx, ray, c.Like, c.Real)
	if err != nil {
		return nil, err
	}
	size := demand.Box.Farthest(0)
	for _, lambda := range demand.Points {
		size = max(size, num.Abs(lambda))
	}
	distance, ok := end.Nearest(c.H.Terms(complex(size, 0)))
	if x := c.X(1 / distance); ok && x != c.End {
		return &Closure{c, x, end}, nil
	}
	return nil, fault.Refuse(fault.Unresolved, "", "eigenvalues as far from 0 as %.3g cannot be followed towards this limit circle in double precision; ask for nearer ones", size)
}

// Rows implements system.Closure.
func (*Closure) Rows() int { return 1 }

// solution returns that at the cut, with the derivatives by λ, and the factor that takes y₁ to the slope of u in -log ρ.
func (c *Closure) solution(lambda complex128) (s limitcircle.Solution, toSlope complex128) {
	h, slope := c.H.At(lambda)
	s = c.end.At(math.Abs(c.X-c.End), h, false)
	s.DU, s.DSlope = slope*s.DU, slope*s.DSlope
	return s, num.Scale(c.End-c.X, normalform.At(c.Compliance, c.End, c.X-c.End).Rounded())
}

// At implements system.Matrix.
func (c *Closure) At(lambda complex128, values, slopes []complex128, sizes []float64) {
	s, toSlope := c.solution(lambda)
	values[0], slopes[0], sizes[0] = s.Slope, s.DSlope, num.Size(s.Slope)+s.SlopeError/num.Eps
	values[1], slopes[1], sizes[1] = -toSlope*s.U, -toSlope*s.DU, num.Size(toSlope)*(2*num.Size(s.U)+s.UError/num.Eps)
}

// Continue is the Series of a system.Continuation. It is NaN at the end itself.
func (c *Closure) Continue(lambda complex128, y []complex128) func(x float64) []complex128 {
	s, toSlope := c.solution(lambda)
	multiple := (cmplx.Conj(s.U)*y[0] + cmplx.Conj(s.Slope)*toSlope*y[1]) / (cmplx.Conj(s.U)*s.U + cmplx.Conj(s.Slope)*s.Slope)
	h, _ := c.H.At(lambda)
	return func(x float64) []complex128 {
		if x == c.End {
			return []complex128{cmplx.NaN(), cmplx.NaN()}
		}
		u, slope := c.end.Beyond(math.Abs(c.X-c.End), math.Abs(x-c.End), h)
		return []complex128{multiple * u.Rounded(), multiple * slope.Rounded() / normalform.At(c.Compliance, c.End, x-c.End).Rounded()}
	}
}
