package limitcircle

import (
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
)

// wave is one term of f, with the formulas that follow from it.
type wave struct {
	mesh.Wave
	// slope is f'/f, normalSlope that of f √p, and residual is η/ρ². All derivatives are in x.
	slope, normalSlope, residual mesh.Piece
	// steepest bounds the |σ| that Frobenius's form accepts. More means that a zero of f is near.
	steepest float64
	// lastStep is the last step on which η is used.
	lastStep int
}

// sigmaAt returns σ at a distance.
func (e *End) sigmaAt(w *wave, distance float64) complex128 {
	return e.slopeAt(w.normalSlope, distance) - complex(e.growth()/2, 0)
}

// discriminantAt returns Δ at a distance.
func (r *Ray) discriminantAt(distance float64) complex128 {
	const hardy = 0.25
	return num.Scale(distance*distance, r.at(r.Ratios.NormalQ, distance).Rounded()) + hardy
}

// weightAt returns R at a distance.
func (r *Ray) weightAt(distance float64) complex128 {
	return num.Scale(distance*distance, r.at(r.Ratios.R, distance).Rounded())
}

const (
	// leastDecay is the least rate in s at which a quantity counts as tending to 0. Tuned: it is that of the
	// power 0.01 of the distance, as for the classes of ends.
	leastDecay = 0.01
	// differenceStep is the step in s of a difference quotient. Tuned: it gives the slope of a logarithm to five
	// digits, even beside an overflow.
	differenceStep = 1e-4
)

// logSlope returns the derivative in s of the logarithm of a positive function, just before a distance.
func (r *Ray) logSlope(distance float64, size func(distance float64) float64) float64 {
	return math.Log(size(r.moved(distance, differenceStep/2))/size(r.moved(distance, -differenceStep/2))) / differenceStep
}

// dominantGrowth returns the rate in s at which the larger solution y grows, by Liouville and Green.
func (r *Ray) dominantGrowth(distance float64) float64 {
	return real(cmplx.Sqrt(r.discriminantAt(distance))) - r.logSlope(distance, func(d float64) float64 { return max(cmplx.Abs(r.discriminantAt(d)), 1) })/4
}

// SquareIntegrable reports whether every solution is so with the weight r, which makes the end a limit circle.
// It looks at the trend of R y² at the last sample at which R has not underflowed.
func (r *Ray) SquareIntegrable() bool {
	i := r.lastWeighted()
	if i < 0 {
		return len(r.Samples) > 0
	}
	weight := func(d float64) float64 { return cmplx.Abs(r.weightAt(d)) }
	before := r.moved(r.Samples[i].Distance, -differenceStep)
	return r.logSlope(before, weight)+2*r.dominantGrowth(before) < -leastDecay
}

// lastWeighted returns the last sample at which R has not underflowed, or -1.
func (r *Ray) lastWeighted() int {
	i := len(r.Samples) - 1
	for i >= 0 && !(cmplx.Abs(r.Samples[i].Weight) > leastWeight) {
		i--
	}
	return i
}

// endlessPhase reports whether the argument of a sine grows without bound, at least as s does.
func (e *End) endlessPhase(argument mesh.Piece, deepest float64) bool {
	// Both are tuned. A smaller turn than leastTurn is a rounding, and one that slackens by more has a limit.
	const leastTurn, slackening = 1e-9, 0.7
	quarter := e.between(e.Start, deepest) / 4
	var values [3]float64
	for k := range values {
		values[k] = real(e.at(argument, e.moved(deepest, -float64(k)*quarter)).Rounded())
	}
	late := math.Abs(values[0] - values[1])
	return late > leastTurn && late >= slackening*math.Abs(values[1]-values[2])
}

// findWaves sets those waves of f whose Wronskians with the solutions do not all tend to 0.
func (e *End) findWaves(f mesh.Piece, deepest float64) error {
	if value, constant := f.Constant(); constant && value == 0 {
		return e.refuseTrivial()
	}
	if !num.Finite(e.at(f, e.moved(e.Start, 1)).Value) && cmplx.IsNaN(e.at(f, deepest).Value) {
		return e.refuse(fault.IllPosed, "f has no value beside the %s end; check the signs under its roots, powers and logarithms")
	}
	terms, ok := f.Waves(func(argument mesh.Piece) bool { return e.endlessPhase(argument, deepest) })
	if !ok {
		return e.refuse(fault.Unsupported, "f oscillates for ever towards the %s end, and is no short sum of waves; write it as a sum of terms a(x)*cos(b(x)), a(x)*sin(b(x)) or a(x)*exp(i*b(x))")
	}
	drift, before := e.Ratios.Drift, e.moved(deepest, -differenceStep)
	growth := e.dominantGrowth(before)
	for _, term := range terms {
		w := &wave{Wave: term, slope: term.Amplitude.LogDerivative().Plus(term.Phase.Derivative().Scaled(1i))}
		if e.rate != nil {
			w.slope = w.slope.Plus(e.rate.Scaled(-1))
		}
		w.normalSlope = w.slope.Plus(drift.Scaled(0.5))
		// The Wronskian is about |F| (|σ| + √|Δ|) times the larger solution, and is constant for a wave that is like one.
		factor := func(d float64) float64 {
			return cmplx.Abs(e.sigmaAt(w, d)) + math.Sqrt(cmplx.Abs(e.discriminantAt(d))) + 1
		}
		sigma := e.sigmaAt(w, before)
		if fall := -(real(sigma) + e.logSlope(before, factor) + growth); fall > fadingWronskian+roughGrowth*math.Abs(growth) {
			continue
		}
		w.residual = e.Ratios.Q.Plus(w.slope.Derivative().Plus(w.slope.Times(w.slope)).Plus(w.slope.Times(drift)).Scaled(-1))
		if r := e.at(w.residual, deepest); r.Value != 0 || r.Error != 0 {
			w.residual = w.residual.Cancelled(e.Anchor, e.offset(deepest), false)
		}
		w.steepest = 2 * max(cmplx.Abs(sigma), 1)
		if imag(sigma) > 0 && !e.Oscillates {
			e.Oscillates, e.lead = true, len(e.waves)
		}
		e.waves = append(e.waves, w)
	}
	if len(e.waves) == 0 {
		return e.refuseTrivial()
	}
	return nil
}

// Both are tuned. A Wronskian counts as tending to 0 if its rate of decay exceeds fadingWronskian, which a
// logarithm does not reach, plus the share roughGrowth of the solutions' own rate, which is known no better.
const fadingWronskian, roughGrowth = 0.03, 0.01

// checkSign refuses a real f that does not oscillate, but has a zero beyond the survey. The lowest state lies
// there, and the count would miss it.
func (e *End) checkSign(deepest float64) error {
	if len(e.waves) > 1 || e.Oscillates {
		return nil
	}
	// Where Δ and η have settled, σ' = Δ - σ² takes a σ below -√Δ to -∞. Tuned: the margin covers their errors.
	const margin, residuals = 1e-12, 1e3
	w := e.waves[0]
	sigma, discriminant := real(e.sigmaAt(w, deepest)), real(e.discriminantAt(deepest))
	unsettled := math.Abs(discriminant-real(e.discriminantAt(e.moved(deepest, -1)))) + deepest*deepest*cmplx.Abs(e.at(w.residual, deepest).Rounded())
	hasZero := sigma < 0 && sigma*sigma-discriminant > margin*(1+sigma*sigma)+residuals*unsettled
	if !e.Infinite {
		hasZero = hasZero || real(e.at(w.Amplitude, deepest).Value)*real(e.at(w.Amplitude, mesh.Tiny).Value) < 0
	}
	if hasZero {
		return e.refuse(fault.Unresolved, `f changes sign so near to the %s end that the lowest eigenvalue is beyond the reach of double precision; change the units, or give "bounded", to which this condition is very near`)
	}
	return nil
}
