package prufer

import (
	"math"

	"spps/internal/num"
)

const (
	// maxStalledProbes is the number of probes after which a bracket that has not halved is bisected.
	// Tuned.
	maxStalledProbes = 4
	// nearConvergence is the Newton step or bracket width, relative to the size of λ, below which the
	// rounding error is worth estimating. Tuned: it is about the root of the precision.
	nearConvergence = 1e-7
	// linearAngle is the residual below which Θ is taken to be linear in λ. Tuned.
	linearAngle = 1e-3
	// noiseWidths is the length, in rounding errors, below which a bracket or a step is only noise.
	// Derived: each of two bounds may be off by one.
	noiseWidths = 2
)

// bracket is the state of the search for eigenvalue n: Newton's method, safeguarded by bounds.
type bracket struct {
	*Search
	n int
	// level receives the result, and guess is the λ to probe next.
	level *Level
	guess float64
	// lo and hi bound the eigenvalue; a missing one has an infinite lambda.
	lo, hi probe
	// last and previous are the latest probes; count is their number so far.
	last, previous probe
	count          int
	// rounds counts those in which it has taken part.
	rounds int
	// width is that of the bracket when it last halved, and stalled the number of probes since.
	width   float64
	stalled int
	// noise is the latest estimate of the rounding error of the eigenvalue, or 0.
	noise float64
	// slope is the density at the last Weyl step, or 0.
	slope float64
}

// begin starts the search for eigenvalue n from the earlier probes, and moves the guess inside the
// bounds that they give.
func (b *bracket) begin(s *Search, n int, level *Level) {
	*b = bracket{Search: s, n: n, level: level, guess: level.Value, width: math.Inf(1)}
	b.lo.lambda, b.hi.lambda = math.Inf(-1), math.Inf(1)
	for i := range s.probes {
		b.narrow(&s.probes[i])
	}
	if s.floor != nil {
		b.narrow(s.floor)
	}
	if !math.IsNaN(s.highestProbe.lambda) {
		b.narrow(&s.highestProbe)
	}
	switch {
	case b.inside(b.guess):
	case b.bracketed():
		b.guess = b.interpolate()
	default:
		b.guess = min(max(b.guess, b.lo.lambda+s.scale), b.hi.lambda-s.scale)
	}
}

// update narrows the bounds with the probes of a round. If its own probe was nearest to another index,
// and another bracket's probe is a bound with an angle nearer the target, it continues from that one.
func (b *bracket) update(probes []probe) {
	for i := range probes {
		b.narrow(&probes[i])
	}
	if b.last.nearest == b.n {
		return
	}
	for i := range probes {
		p := &probes[i]
		if bounds := p.lambda == b.lo.lambda || p.lambda == b.hi.lambda; bounds && math.Abs(p.excess(b.n)) < math.Abs(b.last.excess(b.n)) {
			b.last, b.count, b.slope = *p, 1, 0
		}
	}
}

// narrow replaces a bound by the probe if that is tighter.
func (b *bracket) narrow(p *probe) {
	if p.below() <= b.n {
		if p.lambda > b.lo.lambda {
			b.lo = *p
		}
	} else if p.lambda < b.hi.lambda {
		b.hi = *p
	}
}

// lowerBound returns the lower bound, or NaN if there is none.
func (b *bracket) lowerBound() float64 {
	if math.IsInf(b.lo.lambda, -1) {
		return math.NaN()
	}
	return b.lo.lambda
}

// settled reports whether the next guess is so near the eigenvalue that others may be extrapolated from it.
func (b *bracket) settled() bool {
	return b.count > 0 && b.last.nearest == b.n && math.Abs(b.last.residual) < linearAngle
}

func (b *bracket) bracketed() bool { return num.Finite(b.hi.lambda - b.lo.lambda) }

func (b *bracket) inside(lambda float64) bool { return lambda > b.lo.lambda && lambda < b.hi.lambda }

// probeBefore returns the probe before the last, or nil.
func (b *bracket) probeBefore() *probe {
	if b.count < 2 {
		return nil
	}
	return &b.previous
}

// finish sets the level if the last probe or the bounds determine the eigenvalue to within rounding,
// and reports whether they do.
func (b *bracket) finish() bool {
	p, size := &b.last, b.size(b.last.lambda)
	length, width := math.Abs(p.newton()), b.hi.lambda-b.lo.lambda
	m := missOf(p, b.probeBefore())
	if !(length <= nearConvergence*size || width <= nearConvergence*size || m.within(b.accuracy*size, b.level.gap)) {
		return false
	}
	var accepted bool
	if b.noise, accepted = b.accept(p, b.n, m, b.level); accepted {
		return true
	}
	step := p.newton()
	length = math.Abs(step)
	// In a cluster tighter than rounding Θ jumps and Newton's method fails. The search then ends when
	// the bounds are within the noise of each other, or are adjacent numbers.
	middle := b.lo.lambda + 0.5*width
	if b.bracketed() && (width <= noiseWidths*b.noise && length <= noiseWidths*b.noise || !b.inside(middle)) {
		if b.inside(p.lambda + step) {
			middle = p.lambda + step
		}
		*b.level = Level{Value: middle, Error: b.noise + 0.5*math.Abs(width)}
		return true
	}
	return false
}
