package mesh

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

const (
	// hiddenFeature is how far a coefficient may exceed its samples, off the real axis, before a bump
	// between the samples is suspected. Tuned: a bump narrow enough to hide gives far more.
	hiddenFeature = 1e3
	// overhang is the share of its width by which that test reaches past each end of a panel. Derived: a
	// layer such as exp(-x/d) is bounded over the panel, and may hide before the first node; that takes
	// d below a thousandth of the width, so it grows by more than e⁶⁰ on the overhang.
	overhang = 1.0 / 16
	// boundableOffset is the least distance from an anchor, relative to it, at which the quick bound is
	// tried. Tuned: it is taken in x, which nearer than that has too few digits for a panel.
	boundableOffset = 1e-9
	// sectorAngle is the half-angle of a sector that stands for the rectangles of all the levels of
	// grading in it. Derived: it is the angle at which the anchor sees the near corner of each.
	sectorAngle = 0.36
	// The power of the distance that a term follows is measured across a factor of powerBaseline, and
	// lowered by powerMargin to admit a logarithm. Both are tuned.
	powerBaseline, powerMargin = 0x1p-40, 0.05
)

// boundOptions says where a span is searched for features that hide between its samples.
type boundOptions struct {
	// overhang is the share of its width that is added at each end.
	overhang float64
	// removable says that the formulas may be singular at the end of the span on this side, although their
	// samples are smooth.
	removable bool
	side      Side
	// quick leaves out the slow bound, for a span that will be halved whatever the outcome.
	quick bool
	// floor is the error of the integral that is negligible.
	floor float64
}

// peakOf returns the largest sampled value of term k, given its density, plus what is negligible.
func (s *Sampler[T]) peakOf(at *Span, k int, density *gauss.Values[T], floor float64) (peak float64) {
	leading := s.Layout.Terms[k].Leading
	if !leading && !at.Graded {
		return (density.Peak() + floor) / (at.Hi - at.Lo)
	}
	for j, jacobian := range &s.Jacobian {
		size := num.Size(density[j]) / jacobian
		if leading {
			size = 1 / size
		}
		peak = max(peak, size)
	}
	if leading {
		return peak
	}
	return peak + floor/(at.Hi-at.Lo)
}

// HidesNothing reports whether term k is analytic on a complex rectangle over the span, and nowhere
// on it far above the peak of its samples.
func (s *Sampler[T]) HidesNothing(at *Span, k int, peak float64) bool {
	return s.bounded(at, k, peak, boundOptions{})
}

func (s *Sampler[T]) bounded(at *Span, k int, peak float64, options boundOptions) bool {
	piece := at.Segment.Pieces[k]
	if _, constant := piece.Constant(); constant {
		return true
	}
	if s.mayBePartial(k) {
		// Only the real part of the product was sampled, but the bound is of the whole coefficient.
		peak += num.Size(ValueNear(piece, at.Anchor, at.Middle()))
	}
	limit := min(hiddenFeature*peak, math.MaxFloat64)
	past := options.overhang * (at.Hi - at.Lo)
	if at.Graded && math.Min(math.Abs(at.Lo), math.Abs(at.Hi)) < boundableOffset*math.Abs(at.Anchor) {
		if s.insideSmoothTip(at, k) {
			return true
		}
	} else if piece.Bound(at.Anchor+at.Lo-past, at.Anchor+at.Hi+past) <= limit {
		return true
	}
	if options.quick {
		return false
	}
	if sliver := at.Towards(options.side); options.removable && singularAt(piece, sliver.Anchor) {
		// A whole turn round the point takes the place of the overhang. A part with an essential
		// singularity passes only if it is about as small as the error that is allowed.
		magnification := peak / (ResolvedTail*peak + options.floor/(at.Hi-at.Lo))
		return piece.BoundAround(sliver.Anchor, sliver.Lo+sliver.Hi, magnification) <= limit
	}
	anchor := at.origin()
	shift := at.Anchor - anchor
	lo, hi := shift+at.Lo-past, shift+at.Hi+past
	// Where terms cancel further than the bound can follow, no halving brings it down to the peak.
	return piece.BoundNear(anchor, lo, hi) <= limit || piece.AbruptPart(anchor, lo, hi, hiddenFeature) <= limit
}

// mayBePartial reports whether the samples of term k may hold only a part of its modulus.
func (s *Sampler[T]) mayBePartial(k int) bool {
	return imag(s.Factors[k]) != 0 || num.IsReal[T]() && !s.Layout.Terms[k].IsReal()
}

// singularAt reports whether some operation of a piece is singular within rounding of x.
func singularAt(piece Piece, x float64) bool {
	return math.IsInf(piece.Bound(x-narrowestAt(x), x+narrowestAt(x)), 1)
}

// followsPower reports whether term k hides nothing between an anchor and the offset reach: on the
// sector over all those levels of grading, it is nowhere far above a power of the distance.
func (s *Sampler[T]) followsPower(on *Segment, k int, anchor, reach float64) bool {
	piece := on.Pieces[k]
	if _, constant := piece.Constant(); constant {
		return true
	}
	size := num.Size(ValueNear(piece, anchor, reach))
	power := math.Log(num.Size(ValueNear(piece, anchor, reach*powerBaseline))/size) / math.Log(powerBaseline)
	if !num.Finite(power) {
		power = 0
	}
	return num.Finite(size) && piece.Envelope(anchor, reach, sectorAngle, power-powerMargin, false) <= hiddenFeature*size+Tiny
}

// tip names a term on one side of an anchor, at the offsets that are too small for the quick bound.
type tip struct {
	segment       *Segment
	term          int
	anchor, reach float64
}

// insideSmoothTip reports whether a graded span lies in a tip in which term k hides nothing. One slow
// bound then serves the hundred levels there.
func (s *Sampler[T]) insideSmoothTip(at *Span, k int) bool {
	reach := min(GradingRatio*boundableOffset*math.Abs(at.Anchor), (at.Segment.Hi-at.Segment.Lo)/2)
	key := tip{at.Segment, k, at.Anchor, math.Copysign(reach, at.Lo)}
	smooth, known := s.smoothTips[key]
	if !known {
		if s.smoothTips == nil {
			s.smoothTips = map[tip]bool{}
		}
		smooth = s.followsPower(at.Segment, k, at.Anchor, key.reach)
		s.smoothTips[key] = smooth
	}
	return smooth && max(math.Abs(at.Lo), math.Abs(at.Hi)) <= reach
}

// origin returns the point in whose distance a formula is expanded on the span: its anchor or an end of
// its segment, if that is much nearer than 0.
func (s *Span) origin() float64 {
	for _, point := range [...]float64{s.Anchor, s.Segment.Lo, s.Segment.Hi} {
		shift := s.Anchor - point
		if max(math.Abs(shift+s.Lo), math.Abs(shift+s.Hi)) < math.Abs(point)/GradingRatio {
			return point
		}
	}
	return 0
}
