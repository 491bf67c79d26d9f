package formula

import (
	"context"
	"errors"
	"fmt"
	"math"
)

const (
	// reach is how far a scan goes towards an infinite end, and 1/reach how near to an end at 0. No
	// choice of units comes close, and cubes still fit in a float64.
	reach = 1e100

	// narrowRatio is the largest ratio of the ends of a cell that is halved by length; a wider one
	// is halved by its number of binades.
	narrowRatio = 16

	// clearNoises is how many times its own noise a value must be from a level to end a contact.
	// The margin keeps the ragged edge of a touching zero from counting as several.
	clearNoises = 3

	// The work of a scan is capped, in cells times nodes, at about a second, with more for each point
	// found: a touching zero takes some sixty halvings on either side.
	scanBudget   = 4_000_000
	cellsPerRoot = 400

	// hiddenGain is by how much an operation may be steeper in a cell than at any sample of it
	// before the samples are suspected of missing a feature (tuned).
	hiddenGain = 16

	// maxBlindShare is the largest part of the interval that one cell may cover in which the
	// expression has no usable value: enough for the rounding around a pole, and any tail to infinity.
	maxBlindShare = 1e-6

	// phaseCellShare is the relative width at which a cell that has lost its phase is given up.
	phaseCellShare = 1e-3
)

// scanner finds where an analytic expression meets a set of levels. From left to right it halves the
// interval into cells in each of which the expression misses all levels, or is monotone, or is within
// rounding of one level. Successive cells that meet the same level form a contact, and each contact
// gives one point, whether the level is crossed or touched.
type scanner struct {
	ctx    context.Context
	code   program
	levels *levels
	lo, hi float64

	cuts        []float64 // the points found
	room, limit int       // how many more may be found, and the limit to name beyond that

	start   float64
	budget  int
	contact contact

	seekWitness bool // stop at the first sample that is off the level
	witness     int  // the side of that sample

	jets     []jet
	tangents []tangent
	signs    []int
	gains    []float64
}

type sample struct {
	x     float64
	value interval
	met   hazards
}

// errWitnessed ends a scan that has seen what findWitness asked for.
var errWitnessed = errors.New("found a point off the level")

func (s *scanner) enclose(x interval) (jet, hazards) {
	s.jets = sized(&s.jets, len(s.code.nodes))
	met := s.code.enclose(x, s.jets)
	s.budget -= len(s.jets)
	return s.jets[s.code.re], met
}

func (s *scanner) sample(x float64) sample {
	j, met := s.enclose(point(x))
	if s.seekWitness && s.witness == 0 {
		s.witness = j.value.side(s.levels.list[0])
	}
	return sample{x, j.value, met}
}

func (s *scanner) precise(x float64) tangent {
	return s.code.precise(x, sized(&s.tangents, len(s.code.nodes)))
}

// inward returns the point at which a scan starts from one end towards the other.
func inward(end, other float64) float64 {
	switch {
	case math.IsInf(end, 0):
		return math.Copysign(reach, end)
	case end == 0:
		return math.Copysign(min(1, math.Abs(other))/reach, other)
	}
	return end + math.Copysign(mergeUlps*epsilon*end, other-end)
}

// scan appends the points to cuts. A contact that reaches an end of the interval is part of that end.
func (s *scanner) scan() error {
	start, end := inward(s.lo, s.hi), inward(s.hi, s.lo)
	if !(start < end) {
		return nil
	}
	s.start, s.budget = start, scanBudget
	last := s.sample(end)
	if math.IsInf(s.hi, 1) && start < end/2 {
		// An oscillation without end shows at once far out.
		found := len(s.cuts)
		s.contact.open = false
		if err := s.visit(s.sample(end/2), last); err != nil {
			return err
		}
		s.cuts = s.cuts[:found]
	}
	s.contact.open = false
	if err := s.visit(s.sample(start), last); err != nil {
		return err
	}
	if s.contact.open && !last.value.holds(s.levels.at(s.contact.level).hi) {
		s.closeContact()
	}
	return nil
}

// findWitness returns the side of level on which the expression is anywhere in the interval: 0 if it
// is within rounding of it throughout, and NaN if it has no usable value.
func (s *scanner) findWitness(level float64) (float64, error) {
	found := len(s.cuts)
	s.levels, s.room = &levels{list: []float64{level}}, max(s.room, 0)
	s.seekWitness, s.witness = true, 0
	err := s.scan()
	s.seekWitness, s.cuts = false, s.cuts[:found]
	switch {
	case s.witness != 0:
		return float64(s.witness), nil
	case err != nil || !s.sample(probe(s.lo, s.hi, 0)).value.isBounded():
		return math.NaN(), err
	}
	return 0, nil
}

func (s *scanner) interrupted(x float64) error {
	switch {
	case s.seekWitness && s.witness != 0:
		return errWitnessed
	case s.budget < 0:
		return fmt.Errorf("%w: near x = %.6g, a condition, divisor or root in it stays too close to its critical value; simplify it, or give breaks and pieces",
			ErrUnresolved, x)
	}
	return s.ctx.Err()
}

// visit examines the cell from a to b. Halving ends after at most 64 levels, at neighbouring floats.
func (s *scanner) visit(a, b sample) error {
	if err := s.interrupted(a.x); err != nil {
		return err
	}
	cell, met := s.enclose(interval{a.x, b.x})
	if !s.levels.meets(cell.value) {
		s.leave(b)
		return nil
	}
	if (cell.slope.lo >= 0 || cell.slope.hi <= 0) && s.isUsable(a) && s.isUsable(b) {
		return s.meet(a, b, a.value.hull(b.value), cell.slope.lo >= 0)
	}

	m := s.sample(middle(a.x, b.x))
	value := cell.value
	if centred := m.value.add(cell.slope.mul(interval{a.x - m.x, b.x - m.x})); !centred.isEmpty() {
		value = value.meet(centred)
	}
	first, last := s.levels.within(value)
	switch {
	case first > last:
		s.leave(b)
		return nil
	case !apart(a.x, b.x) || m.x == a.x || m.x == b.x:
		return s.meet(a, b, value, true)
	case met&lostPhase != 0 && s.variesAtProbes():
		if b.x-a.x < phaseCellShare*math.Abs(m.x) {
			return tooManyBreaks(s.limit)
		}
	case s.isBlind(a, m, b, met):
		if first != last || b.x-a.x > maxBlindShare*(s.hi-s.lo) {
			return fmt.Errorf("%w: near x = %.6g, a condition, divisor or root in it overflows or divides by zero; rewrite that part",
				ErrUnresolved, m.x)
		}
		return s.meet(a, b, value, true)
	case first == last && s.isFlat(a, m, b, value, s.levels.at(first).hi):
		return s.meet(a, b, value, true)
	}
	if err := s.visit(a, m); err != nil {
		return err
	}
	return s.visit(m, b)
}
