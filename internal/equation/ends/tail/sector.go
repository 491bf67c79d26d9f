package tail

import (
	"slices"

	"spps/internal/formula/analytic"
	"spps/internal/formula/eval"
	"spps/internal/formula/interval"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver/system"
)

// sector shows that the coefficients are analytic between the real axis and a ray, and that those of G are not much larger there
// than on the axis. The solution that decays along the ray is then the continuation of the outgoing wave.
type sector struct {
	*outlook
	demand system.Demand
	// The ray starts at t = start with a slope. The sector is shown as far as start + shown on the real axis.
	start, slope, shown float64
}

const (
	// mostMagnified bounds a term in the sector, over its size on the axis. Tuned: it multiplies the rounding errors at worst.
	mostMagnified = 64
	// stripHalvings caps those of a strip, and boxHalvings those of the box of λ. Tuned.
	stripHalvings, boxHalvings = 5, 4
)

// extendTo covers the sector up to a distance with strips of growing width, and reports whether all are clear.
func (s *sector) extendTo(reach float64) bool {
	for count := 0; s.shown < reach; count++ {
		next := max(2*s.shown, s.samples[0].at/max(1, s.slope))
		if count > mostStrides || !s.clear(s.shown, next, 0) {
			return false
		}
		s.shown = next
	}
	return true
}

// clear reports whether the strip between two distances is.
func (s *sector) clear(lo, hi float64, halvings int) bool {
	if s.encloses(lo, hi) {
		return true
	}
	middle := lo/2 + hi/2
	return halvings < stripHalvings && s.clear(middle, hi, halvings+1) && s.clear(lo, middle, halvings+1)
}

func (s *sector) encloses(lo, hi float64) bool {
	strip := interval.Rectangle(interval.Interval{Lo: s.start + lo, Hi: s.start + hi}, hi*s.slope)
	boxes := make([]analytic.Box, len(s.G.Terms))
	for k, term := range s.G.Terms {
		box, ok := symbolic.ContinuedBox(term, strip)
		if !ok || !(box.Modulus.Hi <= mostMagnified*s.onAxis(k, hi*(1+s.slope))) {
			return false
		}
		boxes[k] = analytic.Box{Re: box.Re, Im: interval.Interval{Lo: -box.Height, Hi: box.Height}}
	}
	if slices.ContainsFunc(s.Terms, func(term *eval.Piece) bool {
		_, ok := symbolic.ContinuedBox(term, strip)
		return !ok
	}) {
		return false
	}
	lambdas := analytic.Point(s.demand.Box.Lo).Hull(analytic.Point(s.demand.Box.Hi))
	if s.demand.Purpose != system.ForContours {
		lambdas = analytic.Point(s.demand.Points[0])
	}
	return s.Polynomial || s.analyticFor(lambdas, boxes, make([]analytic.Enclosure, len(s.G.Program)), 0)
}

// onAxis returns the greatest size of a term on the real axis, from about the start to a distance beyond it.
func (s *sector) onAxis(k int, distance float64) (size float64) {
	from := s.start - s.origin
	for j, here := range s.samples {
		if j+1 == len(s.samples) || s.samples[j+1].at > from {
			size = max(size, num.Size(here.terms[k]))
		}
		if here.at > from+distance {
			break
		}
	}
	return size
}

// analyticFor reports whether G is analytic for λ and its terms in some boxes.
func (s *sector) analyticFor(lambdas analytic.Box, terms []analytic.Box, out []analytic.Enclosure, halvings int) bool {
	s.G.Program.Enclose(lambdas, func(number int) analytic.Box { return terms[number] }, out)
	if !slices.ContainsFunc(out, func(e analytic.Enclosure) bool { return !e.Value.Re.IsBounded() || !e.Value.Im.IsBounded() }) {
		return true
	}
	first, second := lambdas, lambdas
	if middle := lambdas.Re.Lo/2 + lambdas.Re.Hi/2; lambdas.Re.Width() > lambdas.Im.Width() {
		first.Re.Hi, second.Re.Lo = middle, middle
	} else {
		middle = lambdas.Im.Lo/2 + lambdas.Im.Hi/2
		first.Im.Hi, second.Im.Lo = middle, middle
	}
	return halvings < boxHalvings && s.analyticFor(first, terms, out, halvings+1) && s.analyticFor(second, terms, out, halvings+1)
}
