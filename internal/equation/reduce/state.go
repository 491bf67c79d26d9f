package reduce

import (
	"cmp"
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
)

// The state is found from the smoothest quantities down. At each height, the unknowns of that order and the
// derivatives of the states just above are still open. As many of the differentiated sums of that height become
// states, and are solved for what is open. At height 0 the equations take their place.
//
// In the sums of this file, state k has the number k, its derivative order + k, and unknown j 2·order + j.

// descent is the state of that work.
type descent struct {
	*firstOrderSystem
	quantities []quantity
	// reach holds the least height that is differentiated out of each quantity, if held says that an equation holds it.
	reach []int
	held  []bool
	// values holds the quantities, and operands the operand of each derivative, as far as they are known.
	values   substitution
	operands []sum
	// solved holds the derivatives of states and the unknowns that are no longer open.
	solved substitution
	states int
}

// chooseState sets the slopes and the unknowns.
func (f *firstOrderSystem) chooseState(equations []linear, orders orders) error {
	all := 0
	for _, order := range orders.of {
		all += order
	}
	if all != orders.total {
		return refuseUnsolvable()
	}
	n, rows := f.newNest(orders), make([]sum, len(equations))
	for k, l := range equations {
		whole, err := n.read(l)
		if err != nil {
			return fault.At(l.field, err)
		}
		rows[k] = n.collect(whole, 0)
	}
	d := &descent{
		firstOrderSystem: f, quantities: n.quantities,
		values: make(substitution, len(n.quantities)), operands: make([]sum, len(n.quantities)), solved: make(substitution, 2*f.order+len(orders.of)),
	}
	d.findReach(rows)
	for height := slices.Max(orders.of); height >= 0; height-- {
		count := 0
		for _, order := range orders.of {
			if order >= height {
				count++
			}
		}
		if err := cmp.Or(f.CheckSize(), d.level(height, count, rows)); err != nil {
			return err
		}
	}
	f.slopes, f.unknowns = d.solved[f.order:2*f.order], d.solved[2*f.order:]
	return nil
}

func refuseUnsolvable() error {
	return fault.Refuse(fault.Unsupported, "equation", "the equations cannot be solved for the highest derivative of each unknown, as with a constraint such as div u = 0; use the constraint to eliminate an unknown, or differentiate it and add it as a condition")
}

func (d *descent) findReach(equations []sum) {
	d.reach, d.held = make([]int, len(d.quantities)), make([]bool, len(d.quantities))
	for k, q := range d.quantities {
		d.reach[k] = q.height
	}
	mark := func(s sum, reach int) {
		for _, t := range s {
			d.reach[t.of], d.held[t.of] = min(d.reach[t.of], reach), true
		}
	}
	for _, equation := range equations {
		mark(equation, math.MaxInt)
	}
	for k, q := range slices.Backward(d.quantities) {
		if d.held[k] {
			mark(q.operand, d.reach[k])
		}
	}
}

// ofHeight lists the quantities of a height that the equations hold.
func (d *descent) ofHeight(height int) (list []int) {
	for k, q := range d.quantities {
		if d.held[k] && q.height == height {
			list = append(list, k)
		}
	}
	return list
}

// level solves for the count things that are open at a height.
func (d *descent) level(height, count int, equations []sum) (err error) {
	here := d.ofHeight(height)
	for _, k := range here {
		d.values.set(k, d.opened(k))
	}
	var rows []sum
	if height > 0 {
		rows, err = d.newStates(height, count)
	} else {
		for k := 0; k < count && err == nil; k++ {
			rows = append(rows, nil)
			rows[k], err = d.withoutLeadingDelta(d.substituted(equations[k], d.values))
		}
	}
	if err == nil {
		err = d.solve(rows, d.solved)
	}
	if err != nil {
		return err
	}
	for _, k := range here {
		d.values.set(k, d.substituted(d.values[k], d.solved))
	}
	for _, k := range d.ofHeight(height - 1) {
		d.operands[k] = d.substituted(d.operands[k], d.solved)
	}
	return nil
}

// opened returns a quantity in terms of the state and of what is open. Only here is a coefficient differentiated,
// and only if the operand is no state.
func (d *descent) opened(k int) sum {
	if q := d.quantities[k]; q.operand == nil {
		return d.only(2*d.order + q.unknown)
	}
	operand := d.operands[k]
	return d.combined(d.changed(operand, d.Derivative), d.one, d.substituted(d.shifted(operand, d.order), d.solved))
}

// newStates picks count of the differentiated sums of a height, and returns each less its state. Those come first
// that lead to the highest derivatives, and of these the ones that need no division by a function.
func (d *descent) newStates(height, count int) (rows []sum, err error) {
	candidates := slices.DeleteFunc(d.ofHeight(height-1), func(k int) bool { return d.quantities[k].operand == nil })
	varying := map[int]int{}
	for _, k := range candidates {
		if d.operands[k], err = d.withoutLeadingDelta(d.substituted(d.quantities[k].operand, d.values)); err != nil {
			return nil, err
		}
		if !d.isConstant(d.operands[k].from(d.order)) {
			varying[k] = 1
		}
	}
	if len(candidates) > count {
		slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Or(d.reach[a]-d.reach[b], varying[a]-varying[b]) })
		if candidates, err = d.independent(candidates, count); err != nil {
			return nil, err
		}
	}
	if len(candidates) < count {
		return nil, refuseUnsolvable()
	}
	// Where each sum stands for one of the things that are open, the states keep their order.
	first := func(k int) int {
		if open := d.operands[k].from(d.order); len(open) > 0 {
			return open[0].of
		}
		return 0
	}
	slices.SortFunc(candidates, func(a, b int) int { return cmp.Or(first(a)-first(b), a-b) })
	for _, k := range candidates {
		rows = append(rows, d.combined(d.operands[k], d.Number(-1), d.only(d.states)))
		d.operands[k] = d.only(d.states)
		d.states++
	}
	return rows, nil
}

func (r reduction) isConstant(s sum) bool {
	return !slices.ContainsFunc(s, func(t summand) bool {
		_, constant := r.ValueOf(t.by)
		return !constant
	})
}

// withoutLeadingDelta refuses a delta that multiplies what is open.
func (d *descent) withoutLeadingDelta(s sum) (out sum, err error) {
	open := s.from(d.order)
	return slices.Concat(d.changed(s[:len(s)-len(open)], d.Tidied), d.changed(open, func(z expr.Complex) expr.Complex {
		regular, masses, errDeltas := d.Deltas(z)
		if err = cmp.Or(err, errDeltas); len(masses) > 0 {
			err = cmp.Or(err, refuseDeltaOnJump(masses[0].X))
		}
		return d.Tidied(regular)
	})), err
}

// independent returns up to count candidates whose open parts are independent: first those that are so at all the
// points tried, and then those that are at any.
func (d *descent) independent(candidates []int, count int) (picked []int, err error) {
	// Tuned: the points only have to be unlikely to be special.
	const points = 7
	x := d.evenPoints(points)
	var rows []samples
	for _, needed := range [...]int{points, 1} {
		for _, k := range candidates {
			if len(picked) == count || slices.Contains(picked, k) {
				continue
			}
			row, err := d.sample(d.operands[k].from(d.order), x)
			if err != nil {
				return nil, err
			}
			if independentPoints(append(rows, row), points) >= needed {
				picked, rows = append(picked, k), append(rows, row)
			}
		}
	}
	return picked, nil
}
