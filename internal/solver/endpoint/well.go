package endpoint

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
)

// significant is the relative size below which a difference between two samples decides nothing. Tuned:
// it is far above their rounding, and far below any feature that matters.
const significant = 1e-9

// deeper reports whether the potential at one sample is clearly below that at another.
func deeper[T num.Scalar](a, b *sample[T]) bool {
	here := a.potential()
	return b.potential()-here > significant*math.Abs(here)+a.noise/num.Abs(a.scaledR)+b.noise/num.Abs(b.scaledR)
}

// findMinimum moves sample i, which is lower than its neighbours, to the bottom of the well between them.
func (m *Surveyor[T]) findMinimum(r *ray, samples []sample[T], i int) {
	const (
		// golden is (3 - √5)/2, the step of a golden-section search.
		golden = 0.3819660112501051
		// steps shrinks the bracket to the rounding of a distance. Derived: 0.618⁷² is 1e-15.
		steps = 72
	)
	best := &samples[i]
	best.rapid = true
	ends := [2]float64{samples[i-1].distance, samples[i+1].distance}
	var offset [1]float64
	for range steps {
		far := 0
		if math.Abs(ends[1]-best.distance) > math.Abs(ends[0]-best.distance) {
			far = 1
		}
		trial := [1]sample[T]{*best}
		offset[0] = r.offset(best.distance + golden*(ends[far]-best.distance))
		if m.sampleAt(r, offset[:], trial[:]); trial[0].inRange() && trial[0].potential() < best.potential() {
			ends[1-far], *best = best.distance, trial[0]
		} else {
			ends[far] = trial[0].distance
		}
	}
}

// mostWells bounds the wells of one ray whose bottoms are sought; an oscillating tail has thousands.
// Tuned.
const mostWells = 32

// findMinima finds the bottoms of the wells along a ray, which may be far narrower than its steps.
func (m *Surveyor[T]) findMinima(r *ray, samples []sample[T]) {
	before, here := math.NaN(), math.NaN()
	for i, wells := 0, 0; i < len(samples) && wells < mostWells; i++ {
		next := samples[i].potential()
		if here < before && here < next && deeper(&samples[i-1], &samples[i-2]) && deeper(&samples[i-1], &samples[i]) {
			m.findMinimum(r, samples, i-1)
			wells++
		}
		before, here = here, next
	}
}

// deepestWell returns the place and the potential of the lowest point of a ray. That is its anchor
// unless the potential rises from the point in both directions.
func (m *Surveyor[T]) deepestWell(r *ray, s *survey[T]) (x, potential float64) {
	samples := s.samples
	if len(samples) == 0 {
		return r.anchor, math.Inf(1)
	}
	best, lowest := 0, samples[0].potential()
	for i := range samples {
		if here := samples[i].potential(); here < lowest {
			best, lowest = i, here
		}
	}
	if deeper(&samples[best], &samples[0]) && deeper(&samples[best], &samples[len(samples)-1]) {
		m.findMinimum(r, samples, best)
		return r.anchor + r.offset(samples[best].distance), samples[best].potential()
	}
	if s.reached == 0 {
		// The anchor is deep inside a wall, so start at the foot of that: where ρ² q/p first falls to 1, or
		// else is least.
		best = 0
		for i := 1; i < len(samples) && num.Size(samples[best].normalQ) > 1; i++ {
			if num.Size(samples[i].normalQ) < num.Size(samples[best].normalQ) {
				best = i
			}
		}
		return r.anchor + r.offset(samples[best].distance), math.MaxFloat64
	}
	return r.anchor, samples[0].potential()
}

// dropUnreached ends the samples of a tail where the first is missing. It refuses if the potential falls
// again beyond that place, since the states there would be left out of the count.
func (t *Tail[T]) dropUnreached() error {
	reached, rest := t.samples[:t.reached], t.samples[t.reached:]
	t.samples = reached
	if len(reached) == 0 {
		return nil
	}
	last := &reached[len(reached)-1]
	for i := range rest {
		// A wall counts as gone once it is lower by so much that its height cannot explain it.
		if s := &rest[i]; deeper(s, last) && num.Abs(s.normalQ) < significant*num.Abs(last.normalQ) {
			return fault.Refuse(fault.Unresolved, t.side.String(), "the coefficients overflow or lose their digits from x = %.6g on, and there is another well beyond, near x = %.6g; end the interval between the two, and solve each part alone",
				t.anchor+t.offset(last.distance), t.anchor+t.offset(s.distance))
		}
	}
	return nil
}
