package chain

import (
	"math"

	"spps/internal/num"
)

// Match returns the node at which the two sweeps are most nearly parallel, and the impedance there.
//
// Their Wronskian is the same everywhere, so that is where the product of their amplitudes peaks:
// near an eigenvalue, where the eigenfunction is large. Each sweep has then run in the direction
// in which it grows, which is the stable one. A short step counts for less, because the impedance
// of a thin barrier or of a turning point is not that of the wave around it.
func (c *Chain[T]) Match() (node int, impedance float64) {
	node, impedance, _ = c.peak(c.FromLeft, c.FromRight, 0)
	return node, impedance
}

// MatchAt returns a node of the caller's choice and the impedance there, if the sweeps may be joined there with
// little more error than at a matching node, or meet there at less than an angle. If not, it returns the latter.
func (c *Chain[T]) MatchAt(chosen, matching int, impedance, angle float64) (int, float64) {
	const mostLoss = 4 // bits of the product of the amplitudes (tuned)
	if chosen == len(c.Steps) || c.Steps[chosen].Of.ChangesFrame {
		return matching, impedance
	}
	l, r, s := &c.FromLeft[chosen], &c.FromRight[chosen], c.Impedance(chosen)
	if amplitude(l, r, s, 1)+mostLoss >= amplitude(&c.FromLeft[matching], &c.FromRight[matching], impedance, 1) ||
		num.Abs(l.U*r.V-l.V*r.U) < angle*num.Abs(Inner(l, r, s)) {
		return chosen, s
	}
	return matching, impedance
}

// Overshoot returns roughly how many times larger a solution is at its peak than at a node.
func (c *Chain[T]) Overshoot(x []State[T], node int) float64 {
	_, _, excess := c.peak(x, x, node)
	return overshootOf(excess)
}

// overshootOf turns log₂ of a ratio of squared amplitudes into the ratio of the amplitudes.
func overshootOf(excess float64) float64 {
	if excess < 1 {
		return 1 // the scores are too rough to resolve less than a factor 2
	}
	return math.Exp2(excess / 2)
}

// peak returns the node at which the product of two amplitudes is largest, the impedance there, and
// log₂ of that product over the one at the node given.
func (c *Chain[T]) peak(x, y []State[T], given int) (node int, impedance, excess float64) {
	best, atGiven := math.Inf(-1), math.Inf(-1)
	impedance = c.Stiffness
	for i := range c.Steps {
		if c.Steps[i].Of.ChangesFrame {
			continue
		}
		s := c.Impedance(i)
		weight, nodes := scoring(c.Steps[i].Z, i == len(c.Steps)-1)
		for k := i; k < i+nodes; k++ {
			score := amplitude(&x[k], &y[k], s, weight)
			if score > best {
				best, node, impedance = score, k, s
			}
			if k == given && score > atGiven {
				atGiven = score
			}
		}
	}
	return node, impedance, best - atGiven
}

// minStepWeight is added to the length of a step in radians when nodes are scored, so that they can be
// compared even where that length is 0. Tuned.
const minStepWeight = 1e-6

// scoring returns the weight of a step that is z radians long, and how many of its two nodes are scored. The one
// before it always is. So is the one after it, if the step is longer than a radian or is the last; otherwise the
// next step gives that node about the same score.
func scoring(z float64, last bool) (weight float64, nodes int) {
	switch weight = z + minStepWeight; {
	case weight > 1:
		return 1, 2
	case last:
		return weight, 2
	}
	return weight, 1
}

// amplitude returns roughly log₂ of the weighted product of the amplitudes at a node.
func amplitude[T num.Scalar](l, r *State[T], impedance, weight float64) float64 {
	product := impedance*num.Size(l.U)*num.Size(r.U) + num.Size(l.V)/impedance*num.Size(r.V) +
		num.Size(l.U*r.V) + num.Size(l.V*r.U)
	return num.RoughLog2(weight*product) + float64(l.Exp+r.Exp)
}

// Join returns, in the storage of mode, the left sweep up to the node and the right sweep after it,
// scaled to agree at the node and to have amplitude 1 there: S|u|² + |pu'|²/S = 1 for the
// impedance S. At an eigenvalue this is the eigenfunction, with relative accuracy in its tails.
func (c *Chain[T]) Join(node int, impedance float64, mode []State[T]) []State[T] {
	mode = num.Resize(mode, len(c.FromLeft))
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
	return num.Scale(impedance, num.Conj(a.U))*b.U + num.Scale(1/impedance, num.Conj(a.V))*b.V
}
