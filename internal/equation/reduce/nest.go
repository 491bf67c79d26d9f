package reduce

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
)

// quantity is an unknown, or the derivative of a sum of quantities.
type quantity struct {
	unknown int
	// operand is nil for an unknown.
	operand sum
	// order counts the derivatives nested in it. height is the number that it may still take: the order of an
	// unknown, and one less than the least in an operand. What has height 0 may jump.
	order, height int
	// bare says that it is an unknown with only primes.
	bare bool
}

// nest holds the quantities of all the equations, each once. The first are the unknowns.
type nest struct {
	reduction
	quantities []quantity
	numbers    map[string]int
	collected  map[string]sum
}

func (r reduction) newNest(orders orders) *nest {
	n := &nest{reduction: r, numbers: map[string]int{}, collected: map[string]sum{}}
	// An unknown has a derivative for each order, both as it is typed and as it is collected.
	n.quantities = make([]quantity, 0, len(orders.of)+2*orders.total)
	for unknown, order := range orders.of {
		n.quantities = append(n.quantities, quantity{unknown: unknown, height: order, bare: true})
	}
	return n
}

// key tells sums, each with a number, apart.
func (s sum) key(with int) string {
	const usualBytes = 64 // tuned: a key of this length is built on the stack
	key := binary.AppendVarint(make([]byte, 0, usualBytes), int64(with))
	for _, t := range s {
		for _, part := range [...]int64{int64(t.of), int64(t.by.Re), int64(t.by.Im)} {
			key = binary.AppendVarint(key, part)
		}
	}
	return string(key)
}

// derivative returns that of a sum, as a sum.
func (n *nest) derivative(operand sum) sum {
	if len(operand) == 0 {
		return nil
	}
	key := operand.key(0)
	if _, known := n.numbers[key]; !known {
		q := quantity{operand: operand, height: math.MaxInt, bare: len(operand) == 1 && operand[0].by == n.one && n.quantities[operand[0].of].bare}
		for _, t := range operand {
			q.order, q.height = max(q.order, n.quantities[t.of].order+1), min(q.height, n.quantities[t.of].height-1)
		}
		n.numbers[key], n.quantities = len(n.quantities), append(n.quantities, q)
	}
	return n.only(n.numbers[key])
}

// read returns an equation as a sum of quantities.
func (n *nest) read(l linear) (whole sum, err error) {
	values := make([]sum, len(l.terms))
	for k, terms := range l.terms {
		whole = nil
		for j, coefficient := range terms {
			if coefficient == zero {
				continue
			}
			// Most derivatives of functions that branch hold no delta.
			regular, masses, err := n.Deltas(coefficient)
			if err != nil {
				return nil, err
			}
			if len(masses) == 0 {
				coefficient = regular
			}
			whole = n.combined(whole, coefficient, values[j])
		}
		switch {
		case k == len(l.quantities):
		case l.quantities[k].Kind == syntax.Plain:
			values[k] = n.only(l.quantities[k].Unknown)
		default:
			values[k] = n.derivative(whole)
		}
	}
	return whole, n.CheckSize()
}

// collect writes c f' + d g' as (c f + d g)' wherever c and d are free of x, and as c (f + ρ g)' where d is ρ c for a
// number ρ, from the outside in. The depth counts the derivatives that stand round the sum.
//
// A bare derivative is collected only for the outer half of its order, unless it is as high as the first of its
// group. For constant coefficients that gives the state which (a w″)″ - (b w')' or (P u')' + B u' has for any others.
func (n *nest) collect(s sum, depth int) (out sum) {
	key := s.key(depth)
	if known, ok := n.collected[key]; ok || n.CheckSize() != nil {
		return known
	}
	s = append(n.room.take(len(s)), s...)
	slices.SortStableFunc(s, func(a, b summand) int { return cmp.Compare(n.quantities[a.of].height, n.quantities[b.of].height) })
	var groups []sum
	for _, t := range s {
		q := n.quantities[t.of]
		if q.operand == nil {
			out = n.combined(out, t.by, n.only(t.of))
			continue
		}
		k := slices.IndexFunc(groups, func(group sum) bool {
			return (!q.bare || q.order > depth+1 || q.height == n.quantities[group[0].of].height) && n.inProportion(t.by, group[0].by)
		})
		if k < 0 {
			k, groups = len(groups), append(groups, n.room.take(1))
		}
		groups[k] = append(groups[k], t)
	}
	for _, group := range groups {
		outside := n.outside(group, depth)
		var operand sum
		for _, t := range group {
			operand = n.combined(operand, n.Divided(t.by, outside), n.quantities[t.of].operand)
		}
		out = n.combined(out, outside, n.derivative(n.collect(operand, depth+1)))
	}
	n.collected[key] = out
	return out
}

func (n *nest) inProportion(z, w expr.Complex) bool {
	_, ofZ := n.Factored(z)
	_, ofW := n.Factored(w)
	return ofZ == ofW || !n.DependsOnX(z) && !n.DependsOnX(w)
}

// outside returns the factor that stays in front of the derivative of a group. A real constant goes inside but for its
// sign, so that the state holds the fluxes that the user would give.
func (n *nest) outside(group sum, depth int) expr.Complex {
	first := group[0]
	switch value, constant := n.ValueOf(first.by); {
	case constant && imag(value) == 0 && (len(group) > 1 || n.quantities[first.of].order > depth+1):
		return n.Number(complex(math.Copysign(1, real(value)), 0))
	case !constant && len(group) > 1 && !n.DependsOnX(first.by):
		return n.one
	}
	return first.by
}
