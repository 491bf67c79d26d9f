package breaks

import (
	"context"
	"errors"
	"fmt"
	"math"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

const (
	// farthest is how far a scan goes towards an infinite end, and its reciprocal how near to an end at 0.
	// Tuned: no choice of units comes close, and cubes still fit in a float64.
	farthest = 1e100

	// narrowRatio is the largest ratio of the ends of a subinterval that is split at its midpoint; a
	// wider one is split at the middle of its binary exponents (tuned).
	narrowRatio = 16

	// noiseMargin is how many times its rounding error a value must be from a level to end a cluster.
	// Tuned: without the margin, rounding near a double zero would split it into several.
	noiseMargin = 3

	// scanBudget caps the work of a scan, in enclosures times nodes. Tuned to about a second.
	scanBudget = 4_000_000

	// budgetPerPoint is the number of enclosures added to the budget for each point found. Tuned: a
	// double zero takes some sixty bisections on either side, of up to three enclosures each.
	budgetPerPoint = 400

	// maxUnsampledGain is how many times steeper an operation may be in a subinterval than at any sample of it
	// before the samples are suspected of missing a feature (tuned).
	maxUnsampledGain = 16

	// maxIndeterminateFraction is the largest fraction of the interval that a subinterval without a usable value may
	// cover. Tuned: it admits the rounding around a pole, and any tail to infinity.
	maxIndeterminateFraction = 1e-6

	// lostPhaseWidth is the relative width down to which a subinterval is bisected when the operand of a
	// sine or cosine is too large to have a phase; the oscillation then counts as endless (tuned).
	lostPhaseWidth = 1e-3
)

// scanner finds where an analytic expression takes any of a set of values, the levels. From left to
// right it bisects the interval until, in each subinterval, the enclosure of the expression holds no
// level, or the expression is monotone, or it is within rounding of one level. Adjacent subintervals
// that may hold the same level form a cluster, and each cluster gives one point, whether the level is
// crossed or only touched.
type scanner struct {
	ctx    context.Context
	code   expr.Program
	levels *expr.Levels
	lo, hi float64

	points           []float64 // the points found
	remaining, limit int       // how many points may be found, and the overall limit that the error then names

	start   float64
	budget  int
	cluster cluster

	maySample  bool             // samples may settle a subinterval (survey.go); the only level is then 0
	sampled    bool             // they have done so, in this scan or an earlier one of the same search
	sincePoint int              // enclosures since the latest point
	accurate   []accurateSample // the accurate samples of this scan

	seekingSide bool // stop at the first sample that is off the level
	sideFound   int  // the side of that sample

	jets   []expr.Jet
	duals  []eval.Dual
	signs  []int
	gains  []float64
	values []float64
}

type sample struct {
	x     float64
	value interval.Interval
	flags eval.Flags
}

// errSideFound ends a scan that has seen what findSide asked for.
var errSideFound = errors.New("found a point off the level")

func (s *scanner) enclose(x interval.Interval) (expr.Jet, eval.Flags) {
	s.jets = eval.Resize(&s.jets, len(s.code.Nodes))
	flags := eval.Enclose(&s.code, x, s.jets)
	s.budget -= len(s.jets)
	s.sincePoint++
	return s.jets[s.code.Re], flags
}

func (s *scanner) sample(x float64) sample {
	j, flags := s.enclose(interval.Point(x))
	if s.seekingSide && s.sideFound == 0 {
		s.sideFound = j.Value.Side(s.levels.List[0])
	}
	return sample{x, j.Value, flags}
}

func (s *scanner) precise(x float64) eval.Dual {
	return eval.Precise(&s.code, x, eval.Resize(&s.duals, len(s.code.Nodes)))
}

// scanStart returns the point at which a scan starts from one end towards the other.
func scanStart(end, other float64) float64 {
	switch {
	case math.IsInf(end, 0):
		return math.Copysign(farthest, end)
	case end == 0:
		return math.Copysign(min(1, math.Abs(other))/farthest, other)
	}
	return end + math.Copysign(num.MergeUlps*num.Eps*end, other-end)
}

// scan appends the points to s.points. A cluster that reaches an end of the interval is part of that end.
func (s *scanner) scan() error {
	start, end := scanStart(s.lo, s.hi), scanStart(s.hi, s.lo)
	if !(start < end) {
		return nil
	}
	s.start, s.budget, s.sincePoint, s.accurate = start, scanBudget, 0, s.accurate[:0]
	last := s.sample(end)
	if math.IsInf(s.hi, 1) && start < end/2 {
		// Scan the far end first: an endless oscillation fails there at once, where a scan from the left
		// would first locate as many points as the limit allows.
		found := len(s.points)
		s.cluster.open = false
		if err := s.visit(s.sample(end/2), last); err != nil {
			return err
		}
		s.points = s.points[:found]
	}
	s.cluster.open = false
	if err := s.visit(s.sample(start), last); err != nil {
		return err
	}
	if s.cluster.open && !last.value.Contains(s.levels.At(s.cluster.level).Hi) {
		s.closeCluster()
	}
	return nil
}

// findSide returns the side of level on which the expression is anywhere in the interval: 0 if it
// is within rounding of it throughout, and NaN if it has no usable value.
func (s *scanner) findSide(level float64) (float64, error) {
	found := len(s.points)
	s.levels, s.remaining = &expr.Levels{List: []float64{level}}, max(s.remaining, 0)
	s.seekingSide, s.sideFound = true, 0
	err := s.scan()
	s.seekingSide, s.points = false, s.points[:found]
	switch {
	case s.sideFound != 0:
		return float64(s.sideFound), nil
	case err != nil || !s.sample(probe(s.lo, s.hi, 0)).value.IsBounded():
		return math.NaN(), err
	}
	return 0, nil
}

func (s *scanner) interrupted(x float64) error {
	switch {
	case s.seekingSide && s.sideFound != 0:
		return errSideFound
	case s.budget < 0:
		return fmt.Errorf("%w: near x = %.6g, a condition, divisor or root in it stays too close to its critical value; simplify it, or give breaks and pieces",
			ErrUnresolved, x)
	}
	return s.ctx.Err()
}

// visit examines the subinterval from a to b. Bisection ends after at most 64 levels, at neighbouring floats.
func (s *scanner) visit(a, b sample) error {
	if err := s.interrupted(a.x); err != nil {
		return err
	}
	whole, flags := s.enclose(interval.Interval{Lo: a.x, Hi: b.x})
	if !s.levels.AnyIn(whole.Value) {
		s.closeIfClear(b)
		return nil
	}
	if (whole.Slope.Lo >= 0 || whole.Slope.Hi <= 0) && s.isUsable(a) && s.isUsable(b) {
		return s.addToCluster(a, b, a.value.Hull(b.value), whole.Slope.Lo >= 0)
	}

	m := s.sample(bisect(a.x, b.x))
	value := whole.Value
	if centred := m.value.Add(whole.Slope.Mul(interval.Interval{Lo: a.x - m.x, Hi: b.x - m.x})); !centred.IsEmpty() {
		value = value.Intersect(centred)
	}
	first, last := s.levels.Within(value)
	switch {
	case first > last:
		s.closeIfClear(b)
		return nil
	case !num.Apart(a.x, b.x) || m.x == a.x || m.x == b.x:
		return s.addToCluster(a, b, value, true)
	case s.seemsFreeOfZeros(a, m, b, flags):
		s.sampled = true
		s.closeIfClear(b)
		return nil
	case flags&eval.PhaseLost != 0 && s.variesAtProbes():
		if b.x-a.x < lostPhaseWidth*math.Abs(m.x) {
			return tooManyBreaks(s.limit)
		}
	case s.isIndeterminate(a, m, b, flags):
		if first == last && b.x-a.x <= maxIndeterminateFraction*(s.hi-s.lo) {
			return s.addToCluster(a, b, value, true)
		}
		if !s.maySample {
			return fmt.Errorf("%w: near x = %.6g, a condition, divisor or root in it overflows or divides by zero; rewrite that part",
				ErrUnresolved, m.x)
		}
		s.sincePoint = max(s.sincePoint, samplesAskedAfter) // no enclosure will do better
	case first == last && s.isFlat(a, m, b, value, s.levels.At(first).Hi):
		return s.addToCluster(a, b, value, true)
	}
	if err := s.visit(a, m); err != nil {
		return err
	}
	return s.visit(m, b)
}
