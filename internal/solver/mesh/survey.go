package mesh

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/solver/num"
	"spps/internal/solver/panel"
)

// ray is a half-line of distances ρ from an anchor, which leads to a singular end: inwards to the
// anchor itself, or outwards to infinity.
type ray struct {
	*segment
	side     Side
	anchor   float64
	infinite bool
}

// offset returns x - anchor at a distance.
func (r *ray) offset(distance float64) float64 {
	if (r.side == Right) == r.infinite {
		return distance
	}
	return -distance
}

// between returns the graded span between two distances.
func (r *ray) between(from, to float64) span {
	a, b := r.offset(from), r.offset(to)
	return span{segment: r.segment, anchor: r.anchor, lo: min(a, b), hi: max(a, b), graded: true}
}

// beyond reports whether the first distance is nearer to the end than the second.
func (r *ray) beyond(first, second float64) bool {
	return r.infinite && first > second || !r.infinite && first < second
}

// station is the equation at one point of a ray, in the variable s = ±log ρ that grows towards the end:
//
//	u'' - δ u' = (load - λ weight) u.
//
// Every kind of singular end looks alike in s. Its solutions are locally exp((δ/2 ± √Δ) s), with
// Δ = level - λ weight: they oscillate where Δ < 0, and elsewhere the principal one falls behind the
// other by 2√Δ e-folds for each unit of s.
type station[T num.Scalar] struct {
	distance float64
	// ds is the station's weight in a quadrature over s.
	ds      float64
	p, q, r T
	// delta is d log(ρ/p)/ds, load is ρ² q/p, weight is ρ² r/p, and level is load + δ²/4 - δ'/2.
	delta, load, weight, level T
	// bend/weight is what Liouville's transformation adds to q/r.
	bend T
}

// potential is q/r, with the sign that it has once the equation is oriented.
func (s *station[T]) potential() float64 { return num.Re(s.load) / num.Abs(s.weight) }

// safeRange keeps a station's values far enough from overflow and underflow to be multiplied.
const safeRange = 1e250

func (s *station[T]) usable() bool {
	size := num.Size(s.p)
	return size > 1/safeRange && size < safeRange && num.Size(s.load)+num.Size(s.weight) < safeRange
}

// survey is the stations along a ray, in order towards the end.
type survey[T num.Scalar] struct {
	stations []station[T]
	// reached counts the stations before the first overflow.
	reached int
	// rungs holds the stations of each whole rung before it, as they were before any was subdivided.
	rungs [][]station[T]
}

const (
	// A ray to infinity is surveyed between these distances, which hold every length in any system of
	// units with ten decades to spare. A ray to a finite end is surveyed down to deepestShare of its
	// length, where even a correction in ρ^0.3 is below rounding.
	nearestDistance, farthestDistance = 1e-30, 1e45
	deepestShare                      = 1e-60
	// A hidden feature is pursued for as many halvings as x has bits, but only while few cells
	// fail at once: more than that is an oscillation, which the samples show anyway.
	deepestHalving, mostSuspects = 48, 4
	// frontierHalvings locates the place where a formula overflows well enough to stop before it.
	frontierHalvings = 6
)

// survey samples a ray between two distances. It stops where a formula overflows, unless it is
// searching: then it goes on past such stretches, and looks closely at their edges.
func (m *Mesh[T]) survey(r *ray, from, to float64, searching bool) (s survey[T], err error) {
	ratio := float64(rungRatio)
	if !r.infinite {
		ratio = 1 / ratio
	}
	count := int(math.Log(to/from)/math.Log(ratio)) + 1
	s.stations = make([]station[T], 0, max(count, 0)*panel.Order)
	for unbroken := true; count > 0; count, from = count-1, from*ratio {
		if err := m.ctx.Err(); err != nil {
			return s, err
		}
		whole := m.surveyCell(r, r.between(from, from*ratio), s.stations[len(s.stations):])
		found := whole.stations
		if whole.suspect {
			whole.stations = slices.Clone(found)
			found = m.pursue(r, whole, searching)
		}
		for i := range found {
			switch {
			case !found[i].usable() && !searching:
				return s, nil
			case !found[i].usable():
				unbroken = false
			default:
				if s.stations = append(s.stations, found[i]); unbroken {
					s.reached = len(s.stations)
				}
			}
		}
		if !whole.suspect {
			whole.stations = s.stations[max(len(s.stations)-panel.Order, 0):]
		}
		if unbroken {
			s.rungs = append(s.rungs, whole.stations)
		}
	}
	return s, nil
}

// cell is a span of a survey.
type cell[T num.Scalar] struct {
	span
	stations []station[T]
	// suspect says that something may hide between the stations; mixed, that it is an overflow.
	suspect, mixed bool
}

// pursue halves the suspect parts of a cell, and returns the stations of all its parts.
func (m *Mesh[T]) pursue(r *ray, whole cell[T], searching bool) (stations []station[T]) {
	cells := []cell[T]{whole}
	for depth := range deepestHalving {
		var next []cell[T]
		suspects := 0
		for _, c := range cells {
			if !c.suspect || !c.divisible() || c.mixed && !searching && depth >= frontierHalvings {
				next = append(next, c)
				continue
			}
			suspects++
			first, second := c.cut(c.middle())
			if r.side == Left {
				first, second = second, first
			}
			next = append(next, m.surveyCell(r, first, nil), m.surveyCell(r, second, nil))
		}
		if cells = next; suspects == 0 {
			break
		}
		if suspects > mostSuspects {
			return whole.stations
		}
	}
	for _, c := range cells {
		stations = append(stations, c.stations...)
	}
	return stations
}

// surveyCell samples a graded span, using the storage given if it is large enough.
func (m *Mesh[T]) surveyCell(r *ray, at span, storage []station[T]) cell[T] {
	c := cell[T]{span: at, stations: slices.Grow(storage[:0], panel.Order)[:panel.Order]}
	rate := m.place(&at)
	var values [3]panel.Values[T]
	for k := range values {
		m.evaluate(&at, k, &values[k])
	}
	p1, p2 := logDerivatives(&values[ofP], rate)
	r1, r2 := logDerivatives(&values[ofR], rate)
	usable := 0
	for j, offset := range &m.points {
		s := &c.stations[j]
		if r.side == Left {
			s = &c.stations[panel.Order-1-j]
		}
		*s = station[T]{distance: math.Abs(offset), ds: math.Abs(rate) * panel.Weights[j]}
		s.set(values[ofP][j], values[ofQ][j], values[ofR][j])
		if s.delta = 1 - p1[j]; !r.infinite {
			s.delta = -s.delta
		}
		s.level += s.delta*s.delta/4 + p2[j]/2
		m1 := (p1[j] + r1[j]) / 4
		s.bend = (p2[j]+r2[j])/4 + m1*(m1-1-(r1[j]-p1[j])/2)
		if s.usable() {
			usable++
		}
	}
	c.mixed = usable > 0 && usable < panel.Order
	c.suspect = c.mixed
	for k := 0; k < len(values) && usable == panel.Order && !c.suspect; k++ {
		peak := values[k].Peak()
		if k == ofQ {
			peak += negligibleLoad * values[ofP].Peak() / (at.lo * at.hi)
		}
		c.suspect = !m.hidesNothing(&at, k, peak+smallestOffset)
	}
	return c
}

// set puts new coefficients into a station, keeping what comes from their derivatives.
func (s *station[T]) set(p, q, r T) {
	over := num.Inv(p)
	load := num.Scale(s.distance*s.distance, q*over)
	s.p, s.q, s.r, s.level = p, q, r, s.level-s.load+load
	s.load, s.weight = load, num.Scale(s.distance*s.distance, r*over)
}

// logDerivatives returns the first two derivatives of log f in log ρ, on a span graded at a rate.
// They are 0 where f vanishes or overflows on the span.
func logDerivatives[T num.Scalar](f *panel.Values[T], rate float64) (first, second panel.Values[T]) {
	if f[0] == f[1] && f[0] == f[panel.Order-1] {
		return first, second
	}
	for j := range f {
		if first[j] = num.From[T](cmplx.Log(num.Complex(f[j] / f[panel.Order/2]))); !num.Finite(first[j]) {
			return second, second
		}
	}
	var analysis panel.Analysis[T]
	for _, step := range [2][2]*panel.Values[T]{{&first, &first}, {&first, &second}} {
		step[0].Analyze(&analysis)
		for j := range analysis.Slope {
			step[1][j] = num.Scale(1/rate, analysis.Slope[j])
		}
	}
	return first, second
}

// prominent is the relative depth below which a dip in the potential is rounding.
const prominent = 1e-9

func deeper(a, b float64) bool { return b-a > prominent*math.Abs(a) }

// deepen moves station i, which is lower than its neighbours, to the bottom of the well between them.
func (m *Mesh[T]) deepen(r *ray, stations []station[T], i int) {
	const (
		golden = 0.3819660112501051
		// steps shrinks the bracket to the rounding of a distance.
		steps = 72
	)
	best := &stations[i]
	ends := [2]float64{stations[i-1].distance, stations[i+1].distance}
	for range steps {
		far := 0
		if math.Abs(ends[1]-best.distance) > math.Abs(ends[0]-best.distance) {
			far = 1
		}
		trial := *best
		trial.distance += golden * (ends[far] - best.distance)
		var values [3]T
		for k := range values {
			values[k] = num.From[T](m.view[k] * valueNear(r.pieces[k], r.anchor, r.offset(trial.distance)))
		}
		if trial.set(values[ofP], values[ofQ], values[ofR]); trial.usable() && trial.potential() < best.potential() {
			ends[1-far], *best = best.distance, trial
		} else {
			ends[far] = trial.distance
		}
	}
}

// mostWells bounds the wells of one ray whose bottoms are sought; an oscillating tail has thousands.
const mostWells = 32

// deepenAll finds the bottoms of the wells along a ray, which may be far narrower than its steps.
func (m *Mesh[T]) deepenAll(r *ray, stations []station[T]) {
	for i, wells := 1, 0; i < len(stations)-1 && wells < mostWells; i++ {
		if here := stations[i].potential(); deeper(here, stations[i-1].potential()) && deeper(here, stations[i+1].potential()) {
			m.deepen(r, stations, i)
			wells++
		}
	}
}
