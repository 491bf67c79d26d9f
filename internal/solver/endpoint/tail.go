package endpoint

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// Tail is the part of the interval between the base panels and a singular end. It is described by a
// survey, and needs panels only as far out as some λ requires.
type Tail[T num.Scalar] struct {
	ray
	survey[T]
	// start is the distance at which the base panels end.
	start float64

	Singularity
	// At most one of these two is set; with neither, solutions die out before the end matters.
	powerLaw *powerLaw[T]
	constant *constantTail[T]

	// regular or circle, if set, overrides them.
	regular *regularEnd
	circle  *limitcircle.End

	continuum *Continuum
	// Below a continuum, finalPotential describes Liouville's potential at the last sample, and finalGrowth
	// is the slope in s of log(r/p) there. growthError bounds the errors of that logarithm and of its slope.
	// logarithmic says that the potential is still far from its limit.
	finalPotential stretchValue[T]
	finalGrowth    T
	growthError    float64
	// potential is its formula, or nil if r/p is constant.
	potential   mesh.Piece
	logarithmic bool
	// approach, unless it is nil, describes the rest of its way.
	approach *approach[T]
	// threshold counts the samples at which Δ has digits for λ at the edge.
	threshold int
	// direct is the result of DirectSamples plus 1, or 0 before that is known.
	direct int
	// oscillatesFrom[i] is the least real λ at which solutions oscillate at sample i or beyond.
	oscillatesFrom []float64
}

// Side returns the end that the tail leads to.
func (t *Tail[T]) Side() mesh.Side { return t.side }

// distanceOf returns the distance that a number of samples reach.
func (t *Tail[T]) distanceOf(samples int) float64 {
	if samples == 0 {
		return t.start
	}
	return t.samples[samples-1].distance
}

func (t *Tail[T]) last() *sample[T] { return &t.samples[len(t.samples)-1] }

// lastDistance returns the distance that the survey reaches.
func (t *Tail[T]) lastDistance() float64 { return t.distanceOf(len(t.samples)) }

// Position returns the point that a number of samples reach, as an anchor and an offset.
func (t *Tail[T]) Position(samples int) (anchor, offset float64) {
	return t.anchor, t.offset(t.distanceOf(samples))
}

// Ratios returns those of the tail's segment, or nil if no coefficient depends on x.
func (t *Tail[T]) Ratios() *normalform.Ratios { return t.ratios }

// ConstantP reports whether p is constant on the tail.
func (t *Tail[T]) ConstantP() bool { return t.ratios == nil || t.ratios.ConstantP }

// All three are tuned.
const (
	// A tail keeps (u, pu') until p has changed by steepDecades, if it changes faster than a power steepPower
	// of the distance; the panels would otherwise grow in number with log p. Beyond that an eigenvalue
	// near 0 no longer notices the form. Any other p may reach powerDecades.
	steepDecades, powerDecades = 70, 150
	steepPower                 = 32
)

// DirectSamples returns the number of samples up to which p stays moderate enough for (u, pu').
func (t *Tail[T]) DirectSamples() int {
	if t.ConstantP() {
		return len(t.samples)
	}
	if t.direct == 0 {
		first, change, n := normalform.Decades(t.ratios.PAt(t.Position(0))), 0.0, 0
		for ; n < len(t.samples); n++ {
			s := &t.samples[n]
			change += (t.growth() - num.Re(s.delta)) * s.ds / math.Ln10
			if size := math.Abs(change); size > steepDecades && num.Abs(s.delta) > steepPower ||
				size > powerDecades || !(math.Abs(first+change) < math.Log10(safeRange)) {
				break
			}
		}
		t.direct = n + 1
	}
	return t.direct - 1
}

// HighestDecades returns log₁₀ of the largest constant p with which the normal form stays finite on the tail.
func (t *Tail[T]) HighestDecades() float64 {
	const roomDecades = 280 // tuned: it leaves room for λ, and for the sums over a panel
	if len(t.samples) == 0 {
		return roomDecades
	}
	last := t.last()
	largest := max(num.Size(last.normalQ), num.Size(last.scaledR), 1)
	return max(roomDecades-math.Log10(largest)+2*min(math.Log10(last.distance), 0), 0)
}

// steepest is the factor by which Δ may grow across the span that Next returns, and steepestR that for
// ρ² r/p. Both are tuned, so that few panels are built deep inside a wall, and none where r overflows.
const steepest, steepestR = 8, 1e20

// Next returns the span that continues a tail whose panels cover a number of samples, and the number
// that they cover with it. That is at most limit.
func (t *Tail[T]) Next(covered, limit int) (mesh.Span, int) {
	if f := t.constant; f != nil && f.ripple != nil {
		limit = min(limit, f.samples) // the ripple was averaged at just that point
	}
	to, near, widest := covered+1, t.distanceOf(covered), float64(mesh.GradingRatio)
	if t.circle != nil {
		// The further a cut lies beyond its place, the more it magnifies roundings: by 4 at most across this span.
		widest = math.Exp2(1 / max(decayRate(t.samples[covered].discriminant(0)), 1))
	}
	if t.powerLaw.exactFrom(covered) {
		widest = math.Sqrt(widest) // panels beyond the cut are too short for the WKB series
	}
	highest := steepest * (num.Abs(t.samples[covered].discriminant(0)) + 1)
	heaviest := steepestR * (num.Abs(t.samples[covered].scaledR) + 1)
	for ; to < min(limit, len(t.samples)); to++ {
		s := &t.samples[to]
		if max(s.distance/near, near/s.distance) > widest*(1+significant) || num.Abs(s.discriminant(0)) > highest || num.Abs(s.scaledR) > heaviest {
			break
		}
	}
	// A span that is many radians or e-folds long is cut into short panels anyway, and even ones are sampled faster.
	const long = 8 // tuned
	even := t.circle == nil && num.Size(t.samples[to-1].discriminant(0)) > long*long ||
		slices.ContainsFunc(t.samples[covered:to], func(s sample[T]) bool { return s.rapid || num.Size(s.delta) > steepPower/4 })
	return t.spanBetween(near, t.distanceOf(to), even), to
}

// spanBetween returns the span of a tail between two distances.
//
// Nodes are rounded relative to their distance from the anchor of a graded span, and only an even
// one corrects for that. So towards infinity a level is graded only where the coefficients vary as
// slowly as a power. Its ends are values of x, which neighbours of either kind share to the last
// bit: an offset is exact within half the anchor, and far beyond it 0 serves as well as the anchor.
func (t *Tail[T]) spanBetween(near, far float64, even bool) mesh.Span {
	at := t.between(near, far)
	if !t.infinite {
		return at
	}
	at = mesh.Span{Segment: t.segment, Lo: t.anchor + at.Lo, Hi: t.anchor + at.Hi}
	switch size := math.Abs(t.anchor); {
	case even:
	case far <= size/2:
		at.Anchor, at.Lo, at.Hi, at.Graded = t.anchor, at.Lo-t.anchor, at.Hi-t.anchor, true
	case near >= mesh.GradingRatio*size:
		at.Graded = true
	}
	return at
}

// Window is a range of offsets from an anchor, outside which panels are left out.
type Window struct{ anchor, lo, hi float64 }

// Everything leaves out no panel.
var Everything = Window{lo: math.Inf(-1), hi: math.Inf(1)}

// upTo returns the window that ends a tail at a distance.
func (t *Tail[T]) upTo(distance float64) Window {
	if t.side == mesh.Left {
		return Window{t.anchor, t.offset(distance), math.Inf(1)}
	}
	return Window{t.anchor, math.Inf(-1), t.offset(distance)}
}

// Misses reports whether a span lies wholly outside the window.
func (w Window) Misses(s *mesh.Span) bool {
	shift := s.Anchor - w.anchor
	return s.Hi+shift <= w.lo || s.Lo+shift >= w.hi
}

// length returns ∫ sqrt|r/p| over the samples.
func (t *Tail[T]) length() (sum float64) {
	for i := range t.samples {
		sum += t.samples[i].ds * math.Sqrt(num.Abs(t.samples[i].scaledR))
	}
	return sum
}

// Potential is q/r at a point, with the ∫ sqrt|r/p| that the point stands for.
type Potential struct {
	Value  complex128
	Length float64
}

// Potentials returns those of the samples, or false if one has no weight or too few digits. r/p must be real.
func (t *Tail[T]) Potentials() (list []Potential, ok bool) {
	list = make([]Potential, len(t.samples))
	for i := range t.samples {
		s := &t.samples[i]
		list[i] = Potential{num.Scale(1/num.Re(s.scaledR), num.Complex(s.scaledQ)), s.ds * math.Sqrt(math.Abs(num.Re(s.scaledR)))}
		if !num.Finite(list[i].Value) || s.undersampled || s.noise > significant*num.Size(s.normalQ) {
			return nil, false
		}
	}
	return list, len(list) > 0 && !t.lostDigits
}
