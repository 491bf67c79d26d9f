package reduce

import (
	"slices"

	"spps/internal/formula/expr"
)

// summand is a function of x and λ times something that has a number.
type summand struct {
	of int
	by expr.Complex
}

// sum holds summands in rising order of their numbers, none of them 0. It is never changed in place.
type sum []summand

// sumRoom is storage from which short sums are cut, which spares an allocation for each.
type sumRoom []summand

// take returns an empty sum with room for so many summands.
func (r *sumRoom) take(count int) sum {
	// Tuned: about so many serve an equation that is written by hand.
	const together = 128
	if count > len(*r) {
		*r = make(sumRoom, max(count, together))
	}
	taken := (*r)[:0:count]
	*r = (*r)[count:]
	return sum(taken)
}

// only returns the sum that is one thing alone.
func (r reduction) only(of int) sum { return append(r.room.take(1), summand{of, r.one}) }

// combined returns a + factor·b.
func (r reduction) combined(a sum, factor expr.Complex, b sum) sum {
	if len(b) == 0 {
		return a
	}
	out := r.room.take(len(a) + len(b))
	for _, t := range b {
		for len(a) > 0 && a[0].of < t.of {
			out, a = append(out, a[0]), a[1:]
		}
		if t.by = r.Multiplied(factor, t.by); len(a) > 0 && a[0].of == t.of {
			t.by, a = r.Plus(a[0].by, t.by), a[1:]
		}
		if t.by != zero {
			out = append(out, t)
		}
	}
	return append(out, a...)
}

// changed returns the sum with a function applied to each factor.
func (r reduction) changed(s sum, f func(expr.Complex) expr.Complex) (out sum) {
	for k, t := range s {
		if t.by = f(t.by); t.by != zero {
			if out == nil {
				out = r.room.take(len(s) - k)
			}
			out = append(out, t)
		}
	}
	return out
}

// shifted returns the sum with all numbers raised.
func (r reduction) shifted(s sum, by int) sum {
	out := append(r.room.take(len(s)), s...)
	for k := range out {
		out[k].of += by
	}
	return out
}

// factor returns that of one number.
func (s sum) factor(of int) expr.Complex {
	if k := slices.IndexFunc(s, func(t summand) bool { return t.of == of }); k >= 0 {
		return s[k].by
	}
	return zero
}

// without returns the sum less the summand of one number.
func (s sum) without(of int) sum {
	return slices.DeleteFunc(slices.Clone(s), func(t summand) bool { return t.of == of })
}

// from returns the summands from a number on.
func (s sum) from(first int) sum {
	k, _ := slices.BinarySearchFunc(s, first, func(t summand, of int) int { return t.of - of })
	return s[k:]
}

// substitution holds a sum for some numbers. That of any other is nil.
type substitution []sum

func (v substitution) set(of int, s sum) {
	if v[of] = s; s == nil {
		v[of] = sum{}
	}
}

// substituted returns s with each number that has a value replaced by it.
func (r reduction) substituted(s sum, known substitution) (out sum) {
	for _, t := range s {
		if t.of < len(known) && known[t.of] != nil {
			out = r.combined(out, t.by, known[t.of])
		} else {
			out = r.combined(out, t.by, r.only(t.of))
		}
	}
	return out
}
