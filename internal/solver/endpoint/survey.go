package endpoint

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// survey is the samples along a ray, in order towards the end.
type survey[T num.Scalar] struct {
	// samples holds those that have digits and have not overflowed.
	samples []sample[T]
	// reached counts the samples before the first point at which there was none.
	reached int
	// levels holds the samples of each whole level of grading before that point, as they were before any
	// was subdivided.
	levels [][]sample[T]
	// energy is |q/r| where the potential was last visible.
	energy float64
	// lostDigits says that the survey ended early, because the formulas had no digits left. That of an
	// oscillation ends too, where its phase is lost, but has seen all that there is to see.
	lostDigits bool
	// lostAt is the distance of the last sample that was left out for want of digits, or 0.
	lostAt float64
}

// All are tuned.
const (
	// A ray to infinity is surveyed between these distances, which hold every length in any system of
	// units with ten decades to spare. A ray to a finite end is surveyed down to deepestShare of its
	// length, where even a correction in ρ^0.3 is below rounding, unless [Surveyor.deepest] finds it slower.
	nearestDistance, farthestDistance = 1e-30, 1e45
	deepestShare                      = 1e-60
	// A span that may hide a feature is halved about as often as x has bits, but only while few parts
	// are suspect at once: many are an oscillation, which the samples show anyway. The steep stretch
	// beside an overflow has more of them.
	deepestHalving, mostSuspects, mostBesideOverflow = 48, 4, 16
	// overflowHalvings locates the place where a formula overflows well enough to stop before it.
	overflowHalvings = 6
	// After blindLevels undersampled levels in a row, the next suspect ones are taken to be so too.
	blindLevels = 3
	// visibleQ is the |normalQ| from which a potential shapes the solutions, and so sets a scale of λ.
	visibleQ = 0.01
	// roughNoise is the relative noise at the end of a survey from which other formulas are tried.
	roughNoise = 1e-11
)

// visible reports whether the potential shapes the solutions at a sample, and has digits.
func (s *sample[T]) visible() bool {
	size := num.Size(s.normalQ)
	return size >= visibleQ && s.noise <= roughest*size && s.scaledR != 0
}

// energy returns about |q/r| at a sample.
func (s *sample[T]) energy() float64 { return num.Size(s.normalQ) / num.Size(s.scaledR) }

// survey samples a ray between two distances. If it loses digits, it tries again with ratios in which less
// cancels, and gives the ray those that serve best.
func (m *Surveyor[T]) survey(r *ray, from, to float64, searching bool) (survey[T], error) {
	best, err := m.sampleRay(r, from, to, searching)
	given := r.ratios
	for _, asExponentials := range [...]bool{false, true} {
		at := best.roughAt()
		if err != nil || at == 0 {
			break
		}
		other := *r
		other.ratios = given.Cancelled(r.anchor, r.offset(at), asExponentials)
		if other.ratios.NormalQ.Terms() == r.ratios.NormalQ.Terms() && other.ratios.R.Terms() == r.ratios.R.Terms() {
			continue // nothing cancelled
		}
		var next survey[T]
		if next, err = m.sampleRay(&other, from, to, searching); next.improvesOn(&best, r) {
			best, *r = next, other
		}
	}
	return best, err
}

// roughAt returns a distance at which the survey has lost many digits or all, or 0 if there is none.
func (s *survey[T]) roughAt() float64 {
	if s.lostDigits || s.reached == 0 {
		return s.lostAt
	}
	if last := &s.samples[s.reached-1]; last.noise > roughNoise*max(num.Size(last.normalQ), 1) {
		return last.distance
	}
	return 0
}

// improvesOn reports whether a survey reaches further along a ray than another, or as far with less noise.
func (s *survey[T]) improvesOn(other *survey[T], r *ray) bool {
	if s.reached == 0 || other.reached == 0 {
		return s.reached > 0
	}
	last, before := &s.samples[s.reached-1], &other.samples[other.reached-1]
	return r.beyond(last.distance, before.distance) || last.distance == before.distance && last.noise < before.noise
}

// sampleRay samples a ray between two distances, also past stretches on which a formula overflows. If it is
// searching for wells, it looks closely at the edges of those. It ends where the
// formulas have lost their digits, which they do not regain further on.
func (m *Surveyor[T]) sampleRay(r *ray, from, to float64, searching bool) (s survey[T], err error) {
	ratio := math.Pow(mesh.GradingRatio, r.growth())
	count := int(math.Log(to/from)/math.Log(ratio)) + 1
	s.samples, s.levels = borrow(samplePool[T](), &m.borrowed, max(count, 0)*gauss.Order), make([][]sample[T], 0, max(count, 0))
	// The formulas whose bounds show hidden features.
	bounded := &mesh.Segment{Lo: r.segment.Lo, Hi: r.segment.Hi, Pieces: []mesh.Piece{Q: r.ratios.NormalQ, R: r.ratios.R}}
	for unbroken, blind, repeats := true, 0, 0; count > 0; count, from = count-1, from*ratio {
		if err := m.ctx.Err(); err != nil {
			return s, err
		}
		at := r.between(from, from*ratio)
		at.Segment = bounded
		whole := m.surveyCell(r, at, s.samples[len(s.samples):])
		found := whole.samples
		if whole.suspect {
			whole.samples = slices.Clone(found)
			// Beyond the survey's reach, the edges of a stretch without digits are of no use.
			noisy := slices.ContainsFunc(found, sample[T].noisy)
			if found = whole.samples; (blind < blindLevels || whole.straddlesOverflow) && (!noisy || unbroken || s.reached == 0) {
				found = m.subdivide(r, whole, searching && !noisy)
			}
			for i := range found {
				found[i].rapid, found[i].undersampled = true, found[i].undersampled || blind >= blindLevels
			}
		}
		if blind++; !found[0].undersampled {
			blind = 0
		}
		lost := 0
		for i := range found {
			here := &found[i]
			if (whole.suspect || !whole.inRange) && !here.inRange() ||
				here.noise != 0 && !(here.noise <= roughest*max(num.Size(here.normalQ), 1, s.energy*num.Size(here.scaledR))) {
				if unbroken = false; here.noisy() || here.inRange() {
					lost, s.lostAt = lost+1, here.distance
				}
				continue
			}
			if here.visible() {
				s.energy = here.energy()
			}
			if n := len(s.samples); n < cap(s.samples) && &s.samples[:n+1][n] == here {
				s.samples = s.samples[:n+1] // it was written in its place
			} else {
				s.samples = append(s.samples, *here)
			}
			if unbroken {
				s.reached = len(s.samples)
			}
		}
		if s.reached > 0 && lost >= min(len(found), gauss.Order)/2 {
			s.lostDigits = blind == 0
			break
		}
		if !whole.suspect {
			whole.samples = s.samples[max(len(s.samples)-gauss.Order, 0):]
		}
		if unbroken {
			s.levels = append(s.levels, whole.samples)
		}
		if repeats++; !unbroken || whole.suspect || !s.repeats() {
			repeats = 0
		}
		if (repeats == firstRepeats || repeats == secondRepeats) && count > 1 {
			done := m.scaleOn(r, &s, from*ratio, count-1)
			count, from = count-done, from*math.Pow(ratio, float64(done))
		}
	}
	return s, m.ctx.Err()
}

// cell is a span of a survey, with its samples.
type cell[T num.Scalar] struct {
	mesh.Span
	samples []sample[T]
	// suspect says that something may hide between the samples; straddlesOverflow, that it is an overflow.
	suspect, straddlesOverflow bool
	// inRange says that every sample is.
	inRange bool
}

// risesOutOfRange reports whether the cell starts in range but far up a slope, where no well has its edge.
func (c *cell[T]) risesOutOfRange() bool {
	return c.samples[0].inRange() && !slices.ContainsFunc(c.samples, func(s sample[T]) bool {
		return s.inRange() && num.Size(s.normalQ)+num.Size(s.scaledR)+num.Size(s.scaledQ) < math.Sqrt(safeRange)
	})
}

// subdivide halves the suspect parts of a cell, and returns the samples of all its parts.
func (m *Surveyor[T]) subdivide(r *ray, whole cell[T], searching bool) (samples []sample[T]) {
	cells := []cell[T]{whole}
	for depth := range deepestHalving {
		var next []cell[T]
		suspects := 0
		for _, c := range cells {
			if !c.suspect || !c.Divisible() || c.straddlesOverflow && depth >= overflowHalvings && (!searching || c.risesOutOfRange()) {
				next = append(next, c)
				continue
			}
			suspects++
			first, second := c.Cut(c.Middle())
			if r.side == mesh.Left {
				first, second = second, first
			}
			next = append(next, m.surveyCell(r, first, nil), m.surveyCell(r, second, nil))
		}
		if cells = next; suspects == 0 || m.ctx.Err() != nil {
			break
		}
		if suspects > mostSuspects && (!whole.straddlesOverflow || suspects > mostBesideOverflow) {
			for i := range whole.samples {
				whole.samples[i].undersampled = true
			}
			return whole.samples
		}
	}
	for _, c := range cells {
		samples = append(samples, c.samples...)
	}
	return samples
}

// surveyCell samples a graded span, using the storage given if it is large enough.
func (m *Surveyor[T]) surveyCell(r *ray, at mesh.Span, storage []sample[T]) cell[T] {
	c := cell[T]{Span: at, samples: slices.Grow(storage[:0], gauss.Order)[:gauss.Order]}
	rate := math.Abs(m.Place(&at))
	if r.side == mesh.Left {
		slices.Reverse(m.Points[:])
	}
	peakQ, peakR := m.sampleAt(r, m.Points[:], c.samples)
	inRange := 0
	for j := range c.samples {
		s := &c.samples[j]
		if s.ds, s.rapid, s.undersampled = rate*gauss.Weights[j], false, false; s.inRange() {
			inRange++
		}
	}
	c.inRange, c.straddlesOverflow = inRange == gauss.Order, inRange > 0 && inRange < gauss.Order
	c.suspect = c.straddlesOverflow || inRange == gauss.Order &&
		!(m.HidesNothing(&at, Q, peakQ+NegligibleQ/(at.Lo*at.Hi)) && m.HidesNothing(&at, R, peakR+mesh.Tiny))
	return c
}
