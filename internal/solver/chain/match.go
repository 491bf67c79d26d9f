package chain

import (
	"math"

	"spps/internal/solver/num"
)

// Match returns the node at which the two sweeps are most nearly parallel, and the impedance there.
//
// Their Wronskian is the same everywhere, so that is where the product of their amplitudes peaks:
// near an eigenvalue, where the eigenfunction is large. Each sweep has then run in the direction
// in which it grows, which is the stable one. A short step counts for less, because the impedance
// of a thin barrier or of a turning point is not that of the wave around it.
func (c *Chain[T]) Match() (node int, impedance float64) {
	best := math.Inf(-1)
	impedance = c.Stiffness
	for i := range c.Steps {
		s, weight := c.Impedance(i), c.Steps[i].Z+shortest
		if weight > 1 {
			weight = 1
		}
		if score := c.amplitude(i, s, weight); score > best {
			best, node, impedance = score, i, s
		}
		if c.Steps[i].Z < 1 && i < len(c.Steps)-1 {
			continue // the next step looks at this node, and the wave has hardly changed
		}
		if score := c.amplitude(i+1, s, weight); score > best {
			best, node, impedance = score, i+1, s
		}
	}
	return node, impedance
}

// shortest is the least weight of a step, so that nodes are compared even where nothing turns.
const shortest = 1e-6

// amplitude returns roughly log₂ of the weighted product of the amplitudes at a node.
func (c *Chain[T]) amplitude(node int, impedance, weight float64) float64 {
	l, r := &c.FromLeft[node], &c.FromRight[node]
	product := impedance*num.Size(l.U*r.U) + num.Size(l.V*r.V)/impedance +
		num.Size(l.U*r.V) + num.Size(l.V*r.U)
	return num.RoughLog2(weight*product) + float64(l.Exp+r.Exp)
}

// Join returns, in the storage of mode, the left sweep up to the node and the right sweep after it,
// scaled to agree at the node and to have amplitude 1 there: S|u|² + |pu'|²/S = 1 for the
// impedance S. At an eigenvalue this is the eigenfunction, with relative accuracy in its tails.
func (c *Chain[T]) Join(node int, impedance float64, mode []State[T]) []State[T] {
	mode = Resize(mode, len(c.FromLeft))
	l, r := &c.FromLeft[node], &c.FromRight[node]
	toLeft := 1 / math.Sqrt(num.Re(Inner(l, l, impedance)))
	overlap := Inner(r, l, impedance)
	if overlap == 0 {
		overlap = 1
	}
	toRight := num.Scale(1/(num.Abs(overlap)*math.Sqrt(num.Re(Inner(r, r, impedance)))), overlap)
	for i, s := range c.FromLeft[:node+1] {
		mode[i] = State[T]{num.Scale(toLeft, s.U), num.Scale(toLeft, s.V), s.Exp - l.Exp}
	}
	for i := node + 1; i < len(mode); i++ {
		s := &c.FromRight[i]
		mode[i] = State[T]{toRight * s.U, toRight * s.V, s.Exp - r.Exp}
	}
	return mode
}

// Inner returns S ū₁ u₂ + v̄₁ v₂/S for the impedance S, leaving out the exponents.
func Inner[T num.Scalar](a, b *State[T], impedance float64) T {
	return num.Scale(impedance, num.Conj(a.U)*b.U) + num.Scale(1/impedance, num.Conj(a.V)*b.V)
}
