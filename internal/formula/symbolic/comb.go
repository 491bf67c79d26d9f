package symbolic

import (
	"errors"
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/spline"
	"spps/internal/num"
)

// spike is strength·λ^power·δ(x - at), times a factor as a Mass is. A comb is a list of them.
type spike struct {
	x        float64
	power    int
	strength complex128
	factor   expr.Complex
}

// comb returns the deltas of node u, an OpDelta or an OpJumps whose operands are a and b without their own symbols.
func (s *Space) comb(u, a, b expr.Ref) (comb []spike, err error) {
	if comb, known := s.combs[u]; known {
		return comb, nil
	}
	if s.Nodes[u].Op == expr.OpDelta {
		comb, err = s.atZeros(a)
	} else {
		comb, err = s.atJumps(a, b)
	}
	if err != nil {
		return nil, err
	}
	if s.combs == nil {
		s.combs = map[expr.Ref][]spike{}
	}
	s.combs[u] = comb
	return comb, nil
}

// atZeros returns δ(g) as Σ δ(x - c)/|g'(c)| over the zeros c of g.
func (s *Space) atZeros(g expr.Ref) (comb []spike, err error) {
	stretches, err := s.Stretches(s.Function(expr.Complex{Re: g}), s.Ends[0], s.Ends[1], true, s.Limits.Breaks)
	if err != nil {
		return nil, s.Refusal(err)
	}
	slope := s.Slope(expr.Complex{Re: g}, nil)
	for k, t := range stretches {
		first, last := k == 0, k == len(stretches)-1
		if value, constant := t.Constant(); constant && value == 0 {
			return nil, fault.Refuse(fault.IllPosed, "", "the argument of a delta is 0 all the way from x = %.12g to %.12g; let it cross 0 at a point", t.Lo, t.Hi)
		}
		for _, end := range [...]struct {
			outer bool
			x     float64
			value func() float64
		}{{first, t.Lo, t.atLo}, {last, t.Hi, t.atHi}} {
			if end.outer && num.Finite(end.x) && end.value() == 0 {
				return nil, fault.Refuse(fault.IllPosed, "", `a delta lies at x = %.12g, an end of the interval, where it is not clear how much of it counts; write it into the condition there, as in "u' = a*u", or move the end`, end.x)
			}
		}
		if last {
			break
		}
		next := stretches[k+1]
		if t.atHi() != 0 && next.atLo() != 0 {
			continue
		}
		before, err := s.Limit(slope, t.Hi, t.Lo)
		after, errAfter := s.Limit(slope, t.Hi, next.Hi)
		if err = errors.Join(err, errAfter); err != nil {
			return nil, err
		}
		if t.atHi() != next.atLo() || !(real(before)*real(after) > 0) || math.Abs(real(before-after)) > continuity*math.Abs(real(before)) {
			return nil, fault.Refuse(fault.IllPosed, "", "the argument of a delta must cross 0 with a slope, but at x = %.12g it touches 0, bends or jumps; write delta(x - c), or for a lattice delta(mod(x, a) - a/2)", t.Hi)
		}
		comb = append(comb, spike{x: t.Hi, strength: complex(1/math.Abs(real(before)), 0)})
	}
	return comb, nil
}

// atJumps returns the deltas in the derivative of f by v.
func (s *Space) atJumps(f, v expr.Ref) (comb []spike, err error) {
	terms, err := s.Powers(expr.Complex{Re: f})
	if errors.Is(err, ErrNotPolynomial) {
		comb, err = s.analyticJumps(expr.Complex{Re: f})
	}
	if err != nil {
		return nil, err
	}
	for _, t := range terms {
		for part, unit := range [2]complex128{1, 1i} {
			jumps, err := s.jumps(expr.Complex{Re: t.Coefficient.Part(float64(part))})
			if err != nil {
				return nil, err
			}
			for _, jump := range jumps {
				comb = append(comb, spike{x: jump.x, power: t.Power, strength: unit * jump.strength})
			}
		}
	}
	if v == expr.X || len(comb) == 0 {
		return comb, nil
	}
	// Where the argument itself jumps, as mod does, the function need not.
	ofArgument, err := s.jumps(expr.Complex{Re: v})
	comb = slices.DeleteFunc(comb, func(jump spike) bool {
		_, found := slices.BinarySearchFunc(ofArgument, jump.x, func(other spike, x float64) int { return comparePlaces(other.x, x) })
		return found
	})
	slope := s.Slope(expr.Complex{Re: v}, nil)
	for k := 0; k < len(comb) && err == nil; k++ {
		var rate complex128
		rate, err = s.Limit(slope, comb[k].x, s.Ends[1])
		comb[k].strength /= rate
	}
	return comb, err
}

// analyticJumps returns those of a function that is no polynomial in λ. It can jump only where a term does.
func (s *Space) analyticJumps(z expr.Complex) (comb []spike, err error) {
	l := s.Lowering()
	l.Lower(z)
	var places []float64
	for _, term := range l.Terms {
		jumps, err := s.jumps(expr.Complex{Re: term})
		if err != nil {
			return nil, err
		}
		for _, jump := range jumps {
			places = append(places, jump.x)
		}
	}
	slices.Sort(places)
	for _, x := range slices.CompactFunc(places, func(a, b float64) bool { return comparePlaces(a, b) == 0 }) {
		sides, differ, err := s.sides(z, x)
		if err != nil {
			return nil, err
		}
		if differ {
			comb = append(comb, spike{x: x, strength: 1, factor: s.Difference(sides[1], sides[0])})
		}
	}
	return comb, l.Err
}

// jumpRoundings is the number of rounding errors up to which two pieces meet without a jump. Tuned: the
// slopes of a spline differ by a few.
const jumpRoundings = 16

// jumps returns the places and sizes of the jumps of a real function. A pole is none.
func (s *Space) jumps(z expr.Complex) (comb []spike, err error) {
	if !s.Has(z, expr.Branching) {
		return nil, nil
	}
	f := s.Function(z)
	stretches, err := s.Stretches(f, s.Ends[0], s.Ends[1], false, s.Limits.Breaks)
	if lo, hi := s.covered(f); errors.Is(err, spline.ErrUncovered) && lo < hi {
		// The derivative may stand in a branch that is taken only where the table has rows. If not, its
		// regular part is refused.
		stretches, err = s.Stretches(f, lo, hi, false, s.Limits.Breaks)
	}
	if err != nil {
		return nil, s.Refusal(err)
	}
	for k := 1; k < len(stretches); k++ {
		left, right := stretches[k-1], stretches[k]
		before, after := left.atHi(), right.atLo()
		if !num.Finite(after-before) || before == after {
			continue
		}
		if math.Abs(after-before) > jumpRoundings*(left.rounding(left.Hi)+right.rounding(left.Hi)) {
			comb = append(comb, spike{x: left.Hi, strength: complex(after-before, 0)})
		}
	}
	return comb, nil
}

// rounding estimates the error of a stretch at one of its ends. Its constants were rounded too, in
// proportion to its values, which the middle stands for where the end is near a zero.
func (t Stretch) rounding(x float64) (sum float64) {
	for _, part := range [...]float64{t.Noise(x), num.Eps * num.Abs(t.ValueNear(x, 0)), num.Eps * num.Abs(t.ValueNear(0.5*t.Lo+0.5*t.Hi, 0))} {
		if num.Finite(part) {
			sum += part
		}
	}
	return sum
}

// covered returns the part of the interval on which the tables that f reads at x have rows.
func (s *Space) covered(f *expr.Function) (lo, hi float64) {
	lo, hi = s.Ends[0], s.Ends[1]
	for _, n := range f.Code.Nodes {
		if n.Op != expr.OpLookup || f.Code.Nodes[n.Args[0]].Op != expr.OpX {
			continue
		}
		if table, ok := f.Code.Tables[n.Table].(*spline.Table); ok {
			lo, hi = max(lo, table.Covered.Lo), min(hi, table.Covered.Hi)
		}
	}
	return lo, hi
}

// comparePlaces orders two points, which are equal if they differ only by rounding.
func comparePlaces(a, b float64) int {
	switch {
	case num.Apart(a, b):
		return -1
	case num.Apart(b, a):
		return 1
	}
	return 0
}
