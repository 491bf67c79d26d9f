package chain

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/transfer"
)

// twins are the kernels of a Batch in plain Go. Each passes over the block that is loaded, in the lanes that are in use.
var twins = [...]func(*Batch){sweepPass: sweepGo, matchPass: matchGo, joinPass: joinGo, inspectPass: inspectGo}

// sweepGo is Chain.Sweep. A power series' identity is added last, so that a thin panel is rounded only once.
func sweepGo(b *Batch) {
	count := len(b.steps)
	for lane := range b.At.Lambda[:b.At.Count] {
		left, right := b.nodes[0].fromLeft.at(lane), b.nodes[count].fromRight.at(lane)
		left.rescale()
		right.rescale()
		b.nodes[0].fromLeft.set(lane, left)
		b.nodes[count].fromRight.set(lane, right)
	}
	for i := range count {
		carry(&b.steps[i], Rightwards, &b.nodes[i].fromLeft, &b.nodes[i+1].fromLeft, b.At.Count)
		carry(&b.steps[count-1-i], Leftwards, &b.nodes[count-i].fromRight, &b.nodes[count-1-i].fromRight, b.At.Count)
	}
}

// carry takes a solution across a step, by its matrix or leftwards by the adjugate.
func carry(step *transfer.Steps, direction float64, from, to *states, lanes int) {
	first, last, enter, leave := &step.M[0], &step.M[3], &step.In, &step.Out
	if direction == Leftwards {
		first, last, enter, leave = last, first, leave, enter
	}
	for lane, u := range from.u[:lanes] {
		v, exp, upper, lower := from.v[lane], from.exp[lane], direction*step.M[1][lane], direction*step.M[2][lane]
		if step.AllSeries() {
			u, v = u+(first[lane]*u+upper*v), v+(lower*u+last[lane]*v)
		} else {
			v -= enter[lane] * u
			u, v = first[lane]*u+upper*v, lower*u+last[lane]*v
			v, exp = v+leave[lane]*u, exp+step.Exp[lane]
		}
		if size := math.Abs(u) + math.Abs(v); size < minStateSize || size > maxStateSize {
			s := NewState(u, v)
			u, v, exp = s.U, s.V, exp+float64(s.Exp)
		}
		to.u[lane], to.v[lane], to.exp[lane] = u, v, exp
	}
}

// matchGo is Measure, Chain.Impedance and Chain.Match.
func matchGo(b *Batch) {
	for i := range b.steps {
		step, sum, index := &b.steps[i], b.Panels[b.first+i], b.first+i
		for lane, lambda := range b.lambda[:b.At.Count] {
			z := math.Sqrt(sum.L1Norm.P * potentialNorm(sum, lambda))
			impedance := impedanceOf(z, sum.L1Norm.P, b.Stiffness)
			step.Z[lane], step.Impedance[lane] = z, impedance
			weight, nodes := scoring(z, index == len(b.Panels)-1)
			for k := 0; k < nodes && !sum.ChangesFrame; k++ {
				at := &b.nodes[i+k]
				if score := at.fromLeft.score(&at.fromRight, lane, impedance, weight); score > b.best[lane] {
					b.best[lane], b.node[lane], b.impedance[lane] = score, float64(index+k), impedance
				}
			}
		}
	}
}

// score is amplitude in one lane: each amplitude is S|u| + |pu'|, and their product is divided by S.
func (s *states) score(other *states, lane int, impedance, weight float64) float64 {
	product := (impedance*math.Abs(s.u[lane]) + math.Abs(s.v[lane])) * (math.Abs(other.u[lane]) + math.Abs(other.v[lane])/impedance)
	return num.RoughLog2(weight*product) + (s.exp[lane] + other.exp[lane])
}

// joinGo is Chain.Join and WeightedProduct, with the zeros and the density. Each step takes both its nodes from one
// sweep, so the node where they meet keeps the solution from the right.
func joinGo(b *Batch) {
	var step transfer.Step[float64]
	for lane, lambda := range b.lambda[:b.At.Count] {
		left, right, impedance := b.Match(lane)
		b.toLeft[lane], b.toRight[lane] = 1/math.Sqrt(Inner(&left, &left, impedance)), 1/math.Sqrt(Inner(&right, &right, impedance))
		zeros, product, density, node := 0, 0.0, 0.0, int(b.node[lane])-b.first
		for i := range b.steps {
			steps, before, after := &b.steps[i], &b.nodes[i], &b.nodes[i+1]
			x, y, direction, factor, exp := before.fromLeft.at(lane), after.fromLeft.at(lane), Rightwards, b.toLeft[lane], left.Exp
			if i >= node {
				x, y, direction, factor, exp = before.fromRight.at(lane), after.fromRight.at(lane), Leftwards, b.toRight[lane], right.Exp
			}
			steps.Get(lane, &step)
			zeros += zerosOn(&step, &x, &y, direction)
			toX, toY := factor*num.Pow2(x.Exp-exp), factor*num.Pow2(y.Exp-exp)
			x.U, x.V, y.U, y.V = toX*x.U, toX*x.V, toY*y.U, toY*y.V
			before.mode.u[lane], before.mode.v[lane], after.mode.u[lane], after.mode.v[lane] = x.U, x.V, y.U, y.V
			atStart, across, atEnd := productOn(&step, &x, &y, &x, &y)
			product += atStart + across + atEnd
			if sum := b.Panels[b.first+i]; sum.Gain == 0 && lambda > sum.Shift {
				density += 0.5 * sum.L1Norm.R / steps.Impedance[lane]
			}
		}
		b.Zeros[lane], b.product[lane], b.Density[lane] = b.Zeros[lane]+float64(zeros), b.product[lane]+product, b.Density[lane]+density
	}
}

// inspectGo gives the error sums of Chain.Noise, and the scores of Chain.Overshoot.
func inspectGo(b *Batch) {
	var step transfer.Step[float64]
	for lane, lambda := range b.lambda[:b.At.Count] {
		x := b.nodes[0].mode.at(lane)
		t := errorSum[float64]{lambda: lambda, size: math.Abs(lambda), before: selfProducts(&x), linear: b.linear[lane], squares: b.squares[lane]}
		for i := range b.steps {
			steps, index, y := &b.steps[i], b.first+i, b.nodes[i+1].mode.at(lane)
			steps.Get(lane, &step)
			if step.Of, step.Z = b.Panels[index], steps.Z[lane]; step.Of.Gain == 0 {
				t.add(&step, selfProducts(&y))
			} else {
				t.addInterface(&[4]float64{math.Abs(step.M[0]), math.Abs(step.M[1]), math.Abs(step.M[2]), math.Abs(step.M[3])}, &x, &y, 0)
				t.before = selfProducts(&y)
			}
			x = y
			weight, nodes := scoring(step.Z, index == len(b.Panels)-1)
			for k := 0; k < nodes && !step.Of.ChangesFrame; k++ {
				mode := &b.nodes[i+k].mode
				score := mode.score(mode, lane, steps.Impedance[lane], weight)
				if score > b.peak[lane] {
					b.peak[lane] = score
				}
				if float64(index+k) == b.node[lane] && score > b.atNode[lane] {
					b.atNode[lane] = score
				}
			}
		}
		b.linear[lane], b.squares[lane] = t.linear, t.squares
	}
}
