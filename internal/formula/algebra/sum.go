package algebra

import (
	"math"
	"slices"

	"spps/internal/num"
)

// maxLeaves is the most leaves that a sum is multiplied out to. Tuned: collecting them takes their square.
const maxLeaves = 32

// add returns a + b.
func (s *simplifier) add(a, b term) term {
	switch {
	case a.c == 0:
		return b
	case b.c == 0:
		return a
	case a.alike(b):
		return a.withCoefficient(plus(a.c, b.c))
	case s.exhausted():
		parts := []term{a, b}
		return s.raised(s.newSum(parts, parts), 1)
	}
	common := s.commonFactor(a, b)
	a, b = s.divide(a, common), s.divide(b, common)
	total, ok := s.byIdentity(a, b)
	if !ok {
		total, ok = s.byMultiplyingOut(a, b)
	}
	if !ok {
		total = s.addParts(a, b)
	}
	return s.multiply(common, total)
}

func (s *simplifier) addAll(terms []term) (total term) {
	for _, t := range terms {
		total = s.add(total, t)
	}
	return total
}

// commonFactor returns the powers and the exponential that a and b share.
func (s *simplifier) commonFactor(a, b term) term {
	common := term{c: 1, factors: s.newFactors(len(a.factors))}
	for _, f := range a.factors {
		for _, g := range b.factors {
			if f.base != g.base || f.power*g.power < 0 {
				continue
			}
			if math.Abs(g.power) < math.Abs(f.power) {
				f = g
			}
			common.factors = append(common.factors, f)
		}
	}
	if sameExponent(a.exponent, b.exponent) {
		common.exponent = a.exponent
	}
	return common
}

// addParts returns a + b for terms without a common factor. They are opened only where leaves cancel.
func (s *simplifier) addParts(a, b term) term {
	parts := []term{a, b}
	all := s.appendLeaves(s.appendLeaves(nil, a), b)
	if len(all) > maxLeaves {
		return s.sumOf(parts, parts)
	}
	c := collect(all)
	switch {
	case len(c.cancelled) == 0 && c.absorbed:
		return s.sumOf(parts, parts)
	case len(c.leaves) <= 1:
		return s.addAll(c.leaves)
	case len(c.cancelled) == 0:
		return s.sumOf(parts, c.leaves)
	}
	opened := s.appendOpened(s.appendOpened(nil, a, c.cancelled), b, c.cancelled)
	if merged := collect(opened).leaves; len(merged) < len(opened) && s.countLeaves(merged) < len(all) {
		return s.addAll(merged)
	}
	return s.sumOf(parts, c.leaves)
}

// loneSum returns the index of the only factor of t that is a sum to the first power, or -1.
func (t term) loneSum() int {
	lone := -1
	for k, f := range t.factors {
		if f.base.kind == sum && f.power == 1 {
			if lone >= 0 {
				return -1
			}
			lone = k
		}
	}
	return lone
}

// appendLeaves appends t, multiplied out over its lone sum. That is linear, so it costs no digits.
func (s *simplifier) appendLeaves(leaves []term, t term) []term {
	k := t.loneSum()
	if k < 0 {
		return append(leaves, t)
	}
	rest, inner := s.without(t, k), t.factors[k].base.leaves
	leaves = slices.Grow(leaves, len(inner)+1)
	for _, leaf := range inner {
		leaves = append(leaves, s.multiply(leaf, rest))
	}
	return leaves
}

func (s *simplifier) countLeaves(terms []term) (count int) {
	for _, t := range terms {
		if k := t.loneSum(); k >= 0 {
			count += len(t.factors[k].base.leaves)
		} else {
			count++
		}
	}
	return count
}

// appendOpened appends t, split into parts as far as it takes to lay bare the leaves like those wanted.
func (s *simplifier) appendOpened(parts []term, t term, wanted []term) []term {
	isWanted := func(leaf term) bool { return slices.ContainsFunc(wanted, leaf.alike) }
	k := t.loneSum()
	if k < 0 || s.exhausted() || isWanted(t) || !slices.ContainsFunc(s.appendLeaves(nil, t), isWanted) {
		return append(parts, t)
	}
	rest := s.without(t, k)
	for _, part := range t.factors[k].base.parts {
		parts = s.appendOpened(parts, s.multiply(part, rest), wanted)
	}
	return parts
}

// collection is a list of terms with those that are alike added up.
type collection struct {
	leaves    []term // none is 0
	cancelled []term // one like each set of terms that cancelled, wholly or in part
	vanished  int    // how many cancelled wholly
	absorbed  bool   // a coefficient lost many of its digits to a much larger one
	shrunk    bool   // a coefficient lost digits by cancelling in part
}

const (
	// cancellation is the ratio of a sum to its larger term below which the terms are worth merging. Tuned:
	// above it, adding their values loses nothing.
	cancellation = 0.875

	// absorption is the ratio of two coefficients below which their sum does not stand for both, as in
	// (x - 1) + 1e-20. Tuned: half the digits.
	absorption = 0x1p-26

	// shrinkage is the ratio of a sum to its larger term below which it has lost digits (tuned: four bits).
	shrinkage = 1.0 / 16
)

func collect(terms []term) collection {
	c := collection{leaves: make([]term, 0, len(terms))}
	largest := make([]float64, 0, maxLeaves) // of the coefficients that went into each leaf
	for _, t := range terms {
		k := slices.IndexFunc(c.leaves, t.alike)
		if k < 0 {
			c.leaves, largest = append(c.leaves, t), append(largest, num.Size(t.c))
			continue
		}
		old := c.leaves[k].c
		total, larger := plus(old, t.c), max(num.Size(old), num.Size(t.c))
		c.absorbed = c.absorbed || min(num.Size(old), num.Size(t.c)) < absorption*larger
		if cancels(real(old), real(t.c)) || cancels(imag(old), imag(t.c)) {
			c.cancelled = append(c.cancelled, t)
		}
		c.leaves[k].c, largest[k] = total, max(largest[k], larger)
		// A sum that has cancelled in part still carries the rounding of its largest term.
		if total == 0 || num.Size(total) < residue*largest[k] {
			c.leaves, largest = slices.Delete(c.leaves, k, k+1), slices.Delete(largest, k, k+1)
			c.vanished++
		}
	}
	for k, leaf := range c.leaves {
		c.shrunk = c.shrunk || num.Size(leaf.c) < shrinkage*largest[k]
	}
	return c
}

func cancels(a, b float64) bool { return math.Abs(a+b) < cancellation*max(math.Abs(a), math.Abs(b)) }

// sumOf returns the sum of parts, which has the given leaves, as a multiple of a base. A complex multiple
// of a real sum gets a real base.
func (s *simplifier) sumOf(parts, leaves []term) term {
	for _, b := range s.bases {
		if b.kind == sum && len(b.leaves) == len(leaves) {
			if ratio, ok := proportion(leaves, b.leaves); ok {
				return s.raised(b, 1).scaled(ratio)
			}
		}
	}
	if s.opening >= Exponentials {
		if total, ok := s.shiftedSum(leaves); ok {
			return total
		}
	}
	phase := leaves[0].c
	if imag(phase) == 0 || slices.ContainsFunc(leaves, func(t term) bool { return imag(over(t.c, phase)) != 0 }) {
		return s.raised(s.newSum(parts, leaves), 1)
	}
	turned := func(terms []term) []term {
		terms = slices.Clone(terms)
		for k := range terms {
			terms[k].c = over(terms[k].c, phase)
		}
		return terms
	}
	return s.raised(s.newSum(turned(parts), turned(leaves)), 1).scaled(phase)
}

func (s *simplifier) newSum(parts, leaves []term) *base {
	b := base{kind: sum, parts: parts, leaves: leaves, nonNegative: true, degree: math.Inf(-1)}
	for _, part := range parts {
		b.nonNegative = b.nonNegative && part.isNonNegative()
		b.isComplex = b.isComplex || part.isComplex()
		b.degree = max(b.degree, part.degree())
	}
	return s.newBase(b)
}

// proportion returns the ratio of two sums of as many leaves, if it is a constant.
func proportion(a, b []term) (ratio complex128, ok bool) {
	for i, leaf := range a {
		k := slices.IndexFunc(b, leaf.alike)
		if k < 0 {
			return 0, false
		}
		if r := over(leaf.c, b[k].c); i == 0 {
			ratio = r
		} else if !agree(r, ratio) {
			return 0, false
		}
	}
	return ratio, within(ratio, maxCoefficient)
}
