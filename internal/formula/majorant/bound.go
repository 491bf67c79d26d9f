package majorant

import (
	"math"

	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// OnRectangle bounds the modulus of p for x - anchor in the rectangle over offsets, of the half-height
// given. It returns +Inf if p may not be analytic there.
func OnRectangle(p *expr.Program, anchor float64, offsets interval.Interval, height float64) float64 {
	bound := math.Inf(1)
	expandOnRectangle(p, anchor, offsets, height, func(e *expander, re, im sum) { bound = min(bound, e.bound(re, im, nil)) })
	return bound
}

// LogsOnRectangle is OnRectangle for each node of p. It writes the logarithms of the bounds to out.
func LogsOnRectangle(p *expr.Program, anchor float64, offsets interval.Interval, height float64, out []float64) {
	for i := range out {
		out[i] = math.Inf(1)
	}
	expandOnRectangle(p, anchor, offsets, height, func(e *expander, _, _ sum) {
		if e.failed {
			return
		}
		for i, s := range e.nodes {
			largest := math.Inf(-1)
			for j := range s {
				largest = max(largest, e.logSize(&s[j]))
			}
			if bound := largest + math.Log(float64(len(s))); bound < out[i] {
				out[i] = bound
			}
		}
	})
}

// expandOnRectangle calls use with each expansion of p that is worth trying.
func expandOnRectangle(p *expr.Program, anchor float64, offsets interval.Interval, height float64, use func(e *expander, re, im sum)) {
	sign := math.Copysign(1, offsets.Lo+offsets.Hi)
	t := rectangle{scaled(offsets, sign), within(height)}
	e := expanders.Get().(*expander)
	defer expanders.Put(e)
	e.magnification = 0
	for _, e.keepShifts = range [...]bool{true, false} {
		re, im := e.expand(p, anchor, sign, atom{rectangle: t.log(), exp: &t})
		if use(e, re, im); !e.sawShift {
			break
		}
	}
}

// nearest is the least distance that a sector reaches. Derived: it is below any at which the solver samples.
const nearest = 1e-300

// OnSector returns a B with |p| ≤ B·|t/reach|^power, or the same of 1/p, for x = anchor + t and t/reach
// in the sector of radius 1 and the half-angle given. Its tip is left out, so p may be singular there.
func OnSector(p *expr.Program, anchor, reach, angle, power float64, reciprocal bool) float64 {
	return onSector(p, anchor, reach, angle, power, reciprocal, 0)
}

// Around bounds |p·t/reach| for x = anchor + t and 0 < |t| ≤ |reach|, with p continued from the side of
// reach. The factor excuses a pole whose residue is negligible, as when the tail of a distant bump is
// divided by t. A term such as exp(-1/t) has no bound there, and counts as magnification times its size
// on the real axis.
func Around(p *expr.Program, anchor, reach, magnification float64) float64 {
	return onSector(p, anchor, reach, math.Pi, -1, false, magnification)
}

func onSector(p *expr.Program, anchor, reach, angle, power float64, reciprocal bool, magnification float64) float64 {
	e := expanders.Get().(*expander)
	defer expanders.Put(e)
	e.keepShifts, e.magnification = true, magnification
	logReach := math.Log(math.Abs(reach))
	logDistance := rectangle{interval.Interval{Lo: min(math.Log(nearest), logReach), Hi: logReach}, within(angle)}
	re, im := e.expand(p, anchor, math.Copysign(1, reach), atom{rectangle: logDistance})
	switch {
	case reciprocal && im == nil:
		re = e.power(re, -1)
	case reciprocal:
		re, im = e.power(e.add(e.mul(re, re), 1, e.mul(im, im)), -0.5), nil
	}
	return e.bound(re, im, monomial{{unitAtom, complex(-power*logReach, 0)}, {distanceAtom, complex(power, 0)}})
}

// Powers returns the k for which the real part of p, and that for which its imaginary part, is c·tᵏ within a relative
// tolerance at anchor + t, for all real t between two offsets of one sign. It is NaN for a part that is not shown to be
// such a power, and 0 for one that underflows throughout.
func Powers(p *expr.Program, anchor, from, to, tolerance float64) (ofRe, ofIm float64) {
	e := expanders.Get().(*expander)
	defer expanders.Put(e)
	e.keepShifts, e.magnification = true, 0
	logDistance := rectangle{re: interval.Between(math.Log(math.Abs(from)), math.Log(math.Abs(to)))}
	re, im := e.expand(p, anchor, math.Copysign(1, from), atom{rectangle: logDistance})
	if e.failed {
		return math.NaN(), math.NaN()
	}
	return e.powerOf(re, tolerance), e.powerOf(im, tolerance)
}

// powerOf is Powers for one part.
func (e *expander) powerOf(s sum, tolerance float64) float64 {
	if e.size(s, nil) == 0 {
		return 0
	}
	lead := e.leading(s)
	c, rest := e.splitConstant(e.over(s, lead))
	switch {
	case e.failed || !(e.size(rest, nil) <= tolerance*num.Abs(c)):
	case len(lead) == 0:
		return 0
	case len(lead) == 1 && lead[0].atom == distanceAtom:
		return real(lead[0].k)
	}
	return math.NaN()
}

// bound returns a bound of (|re| + |im|)/|m|, or +Inf.
func (e *expander) bound(re, im sum, m monomial) float64 {
	if bound := e.size(re, m) + e.size(im, m); !e.failed && !math.IsNaN(bound) {
		return bound
	}
	return math.Inf(1)
}
