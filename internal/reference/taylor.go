package reference

import "fmt"

const (
	// A step is taken once the last tailTerms of taylorTerms are together below taylorTolerance,
	// which is 2⁻³² of a float64's last place. Several are tested because a series may have gaps:
	// at a zero of r of order m only one term in m + 2 is there.
	taylorTerms     = 48
	tailTerms       = 10
	taylorTolerance = 0x1p-84

	// Over a step, p stays within maxSwing of its first value p₀, and h² |q - λ r| / p₀ below
	// maxPotential. As 4 / (1 - 1/2) < π², Sturm's comparison allows a solution one zero at most.
	maxSwing     = 0.5
	maxPotential = 4

	// stepGrowth lengthens the step after a success. It bears on speed alone.
	stepGrowth = 1.25
)

// taylorSteps crosses a layer with real analytic coefficients and p > 0, at a real λ. It panics if
// the layer is not of that kind, which is a mistake in the test that made it.
func (l Layer) taylorSteps(lambda Number) []step {
	if lambda.im != nil {
		panic("reference: complex λ needs constant layers")
	}
	var steps []step
	rounded, length := lambda.doubleDouble(), l.To-l.From
	for x := l.From; x < l.To; {
		length = min(length, l.P.reach(x), l.Q.reach(x), l.R.reach(x))
		next := min(x+length, l.To)
		if next == x {
			panic(fmt.Sprintf("reference: no Taylor step converges at x = %v", x))
		}
		if t, ok := l.taylorStep(x, exactSum(next, -x), rounded); ok {
			steps, x, length = append(steps, t), next, length*stepGrowth
		} else {
			length /= 2
		}
	}
	return steps
}

// taylorStep goes from x to x + h, or reports that h is too long. In t = (x' - x)/h and
// w = p u' h/p₀ the equation is free of units: (p/p₀) u_t = w and w_t = (h² (q - λ r)/p₀) u.
func (l Layer) taylorStep(x float64, h, lambda doubleDouble) (step, bool) {
	p := l.P.taylor(x, h, taylorTerms)
	compliance := h.quo(p[0])
	p = p.scaled(fromFloat(1).quo(p[0]))
	potential := l.Q.taylor(x, h, taylorTerms).
		plus(lambda.times(-1), l.R.taylor(x, h, taylorTerms)).
		scaled(h.mul(compliance))
	if p[1:].bound() > maxSwing || potential.bound() > maxPotential {
		return step{}, false
	}
	u1, w1, converged1 := sumSolution(p, potential, 1, 0)
	u2, w2, converged2 := sumSolution(p, potential, 0, 1)
	if !converged1 || !converged2 {
		return step{}, false
	}
	return step{matrix: [2][2]Number{
		{u1.number(), u2.mul(compliance).number()},
		{w1.quo(compliance).number(), w2.number()},
	}}, true
}

// sumSolution solves p u_t = w, w_t = potential u from t = 0 to 1, given p(0) = 1.
func sumSolution(p, potential series, u0, w0 float64) (uEnd, wEnd doubleDouble, converged bool) {
	u := append(make(series, 0, taylorTerms), fromFloat(u0))
	w := append(make(series, 0, taylorTerms), fromFloat(w0))
	slope := make(series, 0, taylorTerms)
	for k := range taylorTerms - 1 {
		slope = append(slope, w[k].sub(p.productTerm(slope, k)))
		w = append(w, potential.productTerm(u, k).mul(reciprocals[k+1]))
		u = append(u, slope[k].mul(reciprocals[k+1]))
	}
	const tail = taylorTerms - tailTerms
	return u.atOne(), w.atOne(), u[tail:].bound()+w[tail:].bound() < taylorTolerance
}
