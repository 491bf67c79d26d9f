package tail

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// sample holds the terms of G at a distance along a path.
type sample struct {
	at    float64
	terms []complex128
	// bound says that one term has a bound of its values on the stretch before this point, in place of its value here.
	bound bool
}

// survey holds samples of the real axis at rising distances from an origin. Between two of them every term stays within its
// values there or, as far as enclosures cannot show that, within those of the bounds that lie between. So no well is missed.
type survey struct {
	samples []sample
	// feature is the last distance at which a term may have a peak.
	feature float64
}

type surveyKey struct {
	origin float64
	octave int
}

const (
	// A survey runs from 2^-innerOctaves to 2^outerOctaves times the length of the solutions. Tuned: beyond that 1/t is below rounding.
	innerOctaves, outerOctaves = 6, 72
	// From fineOctaves beyond the last peak, that of an infinite end goes on in strides of coarseStride octaves. Tuned: few cuts lie that far out.
	fineOctaves, coarseStride = 12, 6
	// hugeTerm is the size at which it ends sooner. Derived: a product of two stays in range.
	hugeTerm = 1e140
	// mostHalvings caps those of one octave, and mostSplits those of all. Tuned: the first places a peak to 1e-12 of its distance.
	mostHalvings, mostSplits = 40, 2000
	// negligibleShare is that of a term's greatest distance from its limit which no longer matters. Tuned.
	negligibleShare = 0x1p-70
	// termRoundings covers the relative width of the enclosure of a constant term. Tuned.
	termRoundings = 64 * num.Eps
	// mostSurveys bounds those that are kept. Tuned: one search needs one or two.
	mostSurveys = 16
)

func anyHuge(terms []complex128) bool {
	return slices.ContainsFunc(terms, func(z complex128) bool { return !(num.Size(z) < hugeTerm) })
}

// survey returns that from an origin, for solutions of a length.
func (t *Tail) survey(ctx context.Context, origin, length float64) (*survey, error) {
	key := surveyKey{origin, math.Ilogb(length) &^ 1}
	t.lock.Lock()
	defer t.lock.Unlock()
	if known := t.surveys[key]; known != nil {
		return known, nil
	}
	s := &surveyor{Tail: t, origin: origin, length: length, splits: mostSplits, peaks: make([]float64, len(t.G.Terms)), deviations: make([]*eval.Piece, len(t.G.Terms))}
	s.samples = []sample{s.sample(math.Ldexp(1, key.octave-innerOctaves))}
	for octave, stride := -innerOctaves, 1; octave < outerOctaves && !t.IsConstant(); octave += stride {
		last := s.samples[len(s.samples)-1]
		if t.Infinite() && last.at > math.Ldexp(max(length, s.feature), fineOctaves) {
			stride = coarseStride
		}
		next := s.sample(math.Ldexp(last.at, stride))
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if anyHuge(next.terms) {
			break
		}
		s.extend(last, next, 0)
	}
	for n := len(s.samples); t.Settled && !t.Free && n > 1 && s.hasSettled(s.samples[n-2]) && s.hasSettled(s.samples[n-1]); n-- {
		s.samples = s.samples[:n-1]
	}
	if t.surveys == nil || len(t.surveys) == mostSurveys {
		t.surveys = map[surveyKey]*survey{}
	}
	t.surveys[key] = &s.survey
	return &s.survey, nil
}

// surveyor makes one survey.
type surveyor struct {
	*Tail
	survey
	origin, length float64
	splits         int
	// peaks holds the greatest distance of each term from its limit, beyond the length: nearer in it may be singular.
	// deviations holds that difference as a piece, once it is needed.
	peaks      []float64
	deviations []*eval.Piece
	jets       []expr.Jet
}

func (s *surveyor) sample(at float64) sample {
	here := sample{at: at, terms: valuesNear(s.G.Terms, s.origin, at)}
	for k, value := range here.terms {
		if distance := num.Size(value - s.Limits[k]); num.Finite(distance) && at >= s.length {
			s.peaks[k] = max(s.peaks[k], distance)
		}
	}
	return here
}

// floor returns the change of a term with some value that does not matter.
func (s *surveyor) floor(k int, value float64) float64 {
	return termRoundings*math.Abs(value) + negligibleShare*s.peaks[k]
}

func (s *surveyor) hasSettled(at sample) bool {
	for k, value := range at.terms {
		if !(num.Size(value-s.Limits[k]) <= num.Eps*num.Size(value)+negligibleShare*s.peaks[k]) {
			return false
		}
	}
	return true
}

// extend appends the samples after one up to the next.
func (s *surveyor) extend(from, to sample, halvings int) {
	var bounds []sample
	for k := range s.G.Terms {
		hull := interval.Between(real(from.terms[k]), real(to.terms[k]))
		floor := s.floor(k, hull.Mag())
		values := s.enclose(k, from.at, to.at, hull, floor)
		excess := max(hull.Lo-values.Lo, values.Hi-hull.Hi)
		if excess <= floor {
			continue
		}
		// A term that grows may dwarf its first value within the stretch, and the bound must not undo that value.
		// A ripple is only bounded.
		undone, ripple := !num.Finite(s.Limits[k]) && values.Mig() < hull.Mig()/2, cmplx.IsNaN(s.Limits[k]) && values.IsBounded()
		if !ripple && (undone || !(excess <= hull.Width())) && halvings < mostHalvings && s.splits > 0 {
			middle := s.sample(from.at * math.Sqrt(to.at/from.at))
			s.splits, s.feature = s.splits-1, to.at
			s.extend(from, middle, halvings+1)
			s.extend(middle, to, halvings+1)
			return
		}
		for _, value := range [...]float64{values.Lo, values.Hi} {
			if hull.Lo-floor <= value && value <= hull.Hi+floor {
				continue
			}
			// The other terms are taken where this one is nearest to its bound, since those that grow keep their ratios.
			beside := to
			if !s.Settled && math.Abs(value-real(from.terms[k])) < math.Abs(value-real(to.terms[k])) {
				beside = from
			}
			bound := sample{at: to.at, terms: slices.Clone(beside.terms), bound: true}
			bound.terms[k] = complex(value, 0)
			bounds = append(bounds, bound)
		}
	}
	s.samples = append(append(s.samples, bounds...), to)
}

// enclose returns the range of a term between two distances, given the hull of its values there.
func (s *surveyor) enclose(k int, lo, hi float64, hull interval.Interval, floor float64) interval.Interval {
	piece := s.G.Terms[k]
	s.jets = slices.Grow(s.jets[:0], len(piece.Nodes))[:len(piece.Nodes)]
	eval.Enclose((*expr.Program)(piece), interval.Interval{Lo: s.origin + lo, Hi: s.origin + hi}, s.jets)
	jet := s.jets[piece.Re]
	if jet.Value.IsBounded() && jet.Slope.IsBounded() && (jet.Slope.Lo >= 0 || jet.Slope.Hi <= 0) {
		return hull
	}
	values := interval.Entire
	if !jet.Value.IsEmpty() {
		values = jet.Value
	}
	if reach := jet.Slope.Mag() * (hi - lo) / 2; num.Finite(reach) && jet.Value.IsBounded() {
		values = values.Intersect(interval.Interval{Lo: hull.Lo - reach, Hi: hull.Hi + reach})
	}
	// Where the terms of a formula cancel or overflow, its distance from its limit is expanded. Tuned: that takes as long as the
	// halvings that would mend an enclosure which is so many times too wide.
	const tooWide = 64
	if limit := real(s.Limits[k]); num.Finite(s.Limits[k]) && !(values.Width() <= tooWide*hull.Width()+floor) {
		if s.deviations[k] == nil {
			s.deviations[k] = deviation(piece, s.Limits[k])
		}
		if bound := s.deviations[k].BoundOnAxis(s.origin, lo, hi, false); num.Finite(bound) {
			values = values.Intersect(interval.Interval{Lo: limit - bound, Hi: limit + bound})
		}
	}
	if values.IsEmpty() {
		return hull
	}
	return values
}

// centreSplits is the number of samples that are added to place the centre. Tuned: they narrow an octave to 1e-12.
const centreSplits = 80

// Centre returns the x about which a wave on the whole line is reflected: the median of how far the equation is from one of
// constant coefficients. Both tails have their origin at 0.
func Centre(ctx context.Context, left, right *Tail, lambda complex128) (float64, error) {
	a := right.analyst()
	length := a.anyLength(0, lambda)
	if right.IsConstant() || right.Free || left.Free {
		return 0, nil
	}
	type point struct {
		x    float64
		q    complex128
		cost float64
	}
	// The mean square of the exponents stands for Q.
	at := func(x float64) point {
		p, g := point{x: x}, a.g.matrix(lambda, valuesNear(a.G.Terms, 0, x))
		for k, z := range g.Data {
			p.q += z * g.At(k%a.Order, k/a.Order) / complex(float64(a.Order), 0)
		}
		return p
	}
	var points []point
	for _, t := range [...]*Tail{left, right} {
		s, err := t.survey(ctx, 0, length)
		if err != nil {
			return 0, err
		}
		for _, here := range s.samples {
			if !here.bound {
				points = append(points, at(t.Outward*here.at))
			}
		}
	}
	slices.SortFunc(points, func(p, q point) int { return int(math.Copysign(1, p.x-q.x)) })
	// The cost of the stretch after a point is the relative change of Q, less as far as that takes many wavelengths.
	weigh := func(k int) {
		p, next := &points[k], points[k+1]
		change := num.Abs(next.q-p.q) / (num.Abs(next.q) + num.Abs(p.q))
		if p.cost = change * min(1, change/(math.Sqrt(min(num.Abs(p.q), num.Abs(next.q)))*(next.x-p.x))); !num.Finite(p.cost) {
			p.cost = 0
		}
	}
	for k := range points[1:] {
		weigh(k)
	}
	for range centreSplits {
		k := 0
		for j, p := range points {
			if p.cost > points[k].cost {
				k = j
			}
		}
		points = slices.Insert(points, k+1, at(points[k].x/2+points[k+1].x/2))
		weigh(k)
		weigh(k + 1)
	}
	var total, sum float64
	for _, p := range points {
		total += p.cost
	}
	// The mean of the quartiles is the middle between two like barriers.
	var quartiles []float64
	for k, p := range points[:len(points)-1] {
		for sum += p.cost; len(quartiles) < 2 && sum >= total*float64(1+2*len(quartiles))/4; {
			quartiles = append(quartiles, p.x/2+points[k+1].x/2)
		}
	}
	if len(quartiles) < 2 || total == 0 {
		return 0, ctx.Err()
	}
	// Where no wave grows, the origin matters only if all that varies lies far from it. Tuned.
	const apart = 8
	centre := quartiles[0]/2 + quartiles[1]/2
	if left.Outgoing || right.Outgoing || math.Abs(centre) > apart*(quartiles[1]-quartiles[0]) {
		return centre, ctx.Err()
	}
	return 0, ctx.Err()
}
