package chain

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/transfer"
)

// ComplexBatch is a Chain without interfaces at several complex λ. It serves only where there are vector kernels, whose twin is
// Chain.Wronskian.
type ComplexBatch struct {
	transfer.ComplexLambdas
	Steps       []transfer.ComplexSteps
	Left, Right [simd.Width]End[complex128]
	Stiffness   float64

	nodes []complexNode
	sums  complexSums
}

// The generator in simd/asm mirrors the layouts of these three.
type (
	complexState struct {
		u, v transfer.ComplexLanes
		exp  simd.Lanes
	}
	complexNode struct{ fromLeft, fromRight complexState }
	// complexSums holds what the kernel needs to know of each λ, and what it sums over the steps.
	complexSums struct {
		lambda, slope                  transfer.ComplexLanes
		size, stiffness, unit          simd.Lanes
		linear, squares, rate, longest simd.Lanes
		// uu, vv and uv are the products at the node that was reached last.
		uu, vv, uv simd.Lanes
	}
)

func (s *complexState) set(lane int, e *End[complex128]) {
	state := NewState(e.U, e.V)
	s.u.Set(lane, state.U)
	s.v.Set(lane, state.V)
	s.exp[lane] = float64(state.Exp)
}

func (s *complexState) get(lane int, state *State[complex128]) {
	state.U, state.V, state.Exp = s.u.At(lane), s.v.At(lane), int(s.exp[lane])
}

// Sweep carries both conditions across the steps, of which there must be some.
func (b *ComplexBatch) Sweep() {
	b.nodes, b.sums = num.Resize(b.nodes, len(b.Steps)+1), complexSums{lambda: b.Lambda}
	for lane := range simd.Width {
		used := min(lane, b.Count-1)
		b.nodes[0].fromLeft.set(lane, &b.Left[used])
		b.nodes[len(b.Steps)].fromRight.set(lane, &b.Right[used])
		b.sums.size[lane], b.sums.stiffness[lane] = num.Abs(b.Lambda.At(lane)), b.Stiffness
	}
	wronskianLanes(b)
}

// Wronskian returns, after Sweep, what these give at the λ of a lane: Chain.Wronskian, the second result of Chain.Rate, and
// Chain.Longest.
func (b *ComplexBatch) Wronskian(lane int) (phi Characteristic[complex128], rate, longest float64) {
	var x, y [2]State[complex128]
	for side, node := range [...]*complexNode{&b.nodes[0], &b.nodes[len(b.Steps)]} {
		node.fromLeft.get(lane, &x[side])
		node.fromRight.get(lane, &y[side])
	}
	s, left, right, l, r := &b.sums, &b.Left[lane], &b.Right[lane], &x[1], &y[1]
	phi.Exp = int(s.unit[lane])
	phi.Value = num.Scale(num.Pow2(l.Exp+r.Exp-phi.Exp), l.U*r.V-l.V*r.U)
	phi.Slope = s.slope.At(lane) + left.WeightedProduct(&x[0], &y[0], phi.Exp) - right.WeightedProduct(r, l, phi.Exp)
	phi.Noise = left.noise(productsAt(&x[0], &y[0], phi.Exp)) + right.noise(products{s.uu[lane], s.vv[lane], s.uv[lane]}) +
		s.linear[lane] + incoherent*math.Sqrt(s.squares[lane])
	return phi, s.rate[lane], s.longest[lane]
}
