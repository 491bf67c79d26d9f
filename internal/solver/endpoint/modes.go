package endpoint

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// All are tuned.
const (
	// leastWholeDecay is the e-folds within which all but 1e-13 of an eigenfunction's norm lies.
	leastWholeDecay = 15
	// deepestDecay is the most e-folds of the normal form across which u is restored. It loses as many roundings.
	deepestDecay = 1e8
	// VisibleDecay is the e-folds past its last turning point at which an eigenfunction no longer shows
	// in a plot.
	VisibleDecay = 8
	// settledR is the |λ| ρ² r/p below which an eigenfunction looks like its limiting power in a plot.
	settledR = 1e-3
)

// CutForModes returns a cut that keeps the eigenfunctions, with relative accuracy at the points given,
// of the eigenvalue λ and of all that lie further inside the spectrum with a modulus up to size. It also
// returns the distance of the point that is nearest to the end.
func (t *Tail[T]) CutForModes(lambda T, size float64, points []float64) (c Cut, farthest float64, err error) {
	d := t.requirementAt(lambda)
	d.size, d.whole, d.distance = size, true, t.start
	for _, x := range points {
		if distance := t.offset(x - t.anchor); distance > 0 && t.beyond(distance, d.distance) {
			d.distance = distance
		}
	}
	c = t.cutFor(&d)
	if c.closure == byWKB && (c.decay < leastWholeDecay || t.beyond(d.distance, t.distanceOf(c.samples))) ||
		c.closure == byDirichlet && c.needed > deepestDecay {
		err = t.outOfRange()
	}
	return c, d.distance, err
}

// Asymptote says how the eigenfunctions go on between the last point at which they can be computed and
// the end: u and p u' are each a power of the distance, which their values at two points give.
type Asymptote struct {
	// Anchor is the point that distances are measured from. Near and Far are values of x, with Far nearer
	// to the end; if they are equal, the functions are constant beyond.
	Anchor, Near, Far float64
	Inwards           bool
	// Power is that of u.
	Power complex128
}

// Covers reports whether x lies beyond the asymptote's points.
func (a *Asymptote) Covers(x float64) bool {
	if a.Inwards {
		return math.Abs(x-a.Anchor) < math.Abs(a.Far-a.Anchor)
	}
	return (x-a.Anchor)/(a.Far-a.Anchor) > 1
}

// Asymptote returns that of the eigenfunctions with |λ| up to size, or false if they need none.
func (t *Tail[T]) Asymptote(size float64) (a Asymptote, ok bool) {
	// The two points are so many levels apart. Tuned: the power then has the digits to be continued over
	// two hundred decades.
	const apart = 4 * gauss.Order
	near, far := 0, 0
	switch law := t.powerLaw; {
	case t.circle != nil:
		return a, false
	case law != nil && law.deltaSettles:
		// In the normal form a small flux is lost to cancellation, so stay out of it if the power has settled.
		far = t.DirectSamples() - 1 - law.fluxSamples()
		if far < apart || num.RoughLog2(law.drift[far-apart]+size*law.scaledR[far-apart]) > logNegligibleDrift {
			far = len(t.samples) - 1
		}
		near = max(far-apart, 0)
	case !t.infinite && (t.U == Finite || t.Flux == Finite):
		// p dies out or blows up faster than any power. Stop where what u has still to change is below what
		// restoring it from the normal form loses.
		for decay := 0.0; far < len(t.samples)-1; far++ {
			s := &t.samples[far]
			decay += num.Abs(s.delta) / 2 * s.ds
			if (num.Abs(s.scaledQ)+size*num.Abs(s.scaledR))/num.Abs(s.delta) < num.Eps*decay || decay > deepestDecay/10 {
				break
			}
		}
		near = far
	default:
		return a, false
	}
	a = Asymptote{Anchor: t.anchor, Near: t.anchor + t.offset(t.samples[near].distance), Far: t.anchor + t.offset(t.samples[far].distance), Inwards: !t.infinite}
	if t.powerLaw != nil {
		a.Power = num.Complex(num.Scale(t.growth(), t.powerLaw.exponent))
	}
	return a, a.Far != t.anchor
}

// Extent returns the x out to which the eigenfunction of λ is visible towards an infinite end.
func (t *Tail[T]) Extent(lambda T) float64 {
	if t.circle != nil {
		return t.anchor + t.offset(t.likeExtent(lambda))
	}
	d := t.requirementAt(lambda)
	samples, decay := d.turning, 0.0
	for ; samples < len(t.samples) && decay < VisibleDecay && (t.constant == nil || samples < t.constant.samples); samples++ {
		decay += d.rate(&t.samples[samples]) * t.samples[samples].ds
		if t.powerLaw != nil && d.size*t.powerLaw.scaledR[samples] < settledR {
			break
		}
	}
	distance := t.distanceOf(samples)
	if t.constant != nil && decay < VisibleDecay {
		if rest := (VisibleDecay - decay) / decayRate(t.constant.square(lambda)); num.Finite(rest) {
			// With constant coefficients throughout, the decay starts at the anchor.
			distance = rest + distance*float64(min(len(t.samples), 1))
		}
	}
	return t.anchor + t.offset(distance)
}
