package main

import (
	"math"
)

// The rows of chain.nodes: three states.
const (
	fromLeft, fromRight, mode = 0, 3, 6
	nodesSize                 = 9 * row
)

// The rows of chain.batchData.
const (
	lambdaRow = iota
	stiffnessRow
	firstRow
	lastRow
	bestRow
	nodeRow
	impedanceRow
	leftRows
	_
	leftExpRow
	rightRows
	_
	rightExpRow
	toLeftRow
	toRightRow
	zerosRow
	productRow
	densityRow
	linearRow
	squaresRow
	peakRow
	atNodeRow
	sigmaRow
	unitRow
	rateRow
	weightRow
)

// state is chain.State.
type state struct{ u, v, exp vec }

func (r record) state(first int) state {
	return state{r.row(first), r.row(first + 1), r.row(first + 2)}
}

func (s state) set(to state) {
	s.u.set(to.u)
	s.v.set(to.v)
	s.exp.set(to.exp)
}

// rescaled brings |u| + |v| into [1, 2), or from the top of the range as near to that as one factor can.
func (s state) rescaled() state {
	const exponentField, twiceBias = 0x7ff << mantissaBits, 2 * exponentBias << mantissaBits
	const maxSize = 0x1p1022 // derived: its reciprocal is the least normal number
	size := s.u.abs().add(s.v.abs()).min(constant(maxSize))
	factor := bits(twiceBias).subBits(size.and(bits(exponentField)))
	return state{s.u.mul(factor), s.v.mul(factor), s.exp.add(size.exponent())}
}

// stepLoop is a loop over the steps of a batch.
type stepLoop struct {
	step steps
	// before and after are the nodes on either side of the step.
	before, after, batchData record
}

// batchKernel emits a function whose body runs for each register's worth of lanes.
func batchKernel(name string, body func(w stepLoop)) {
	function(name, "func(steps, nodes, data *float64, count, lanes int)", func() {
		eachUsedPart(func(part int) { body(newStepLoop(part)) })
	})
}

func newStepLoop(part int) stepLoop {
	nodes := pointer("nodes")
	return stepLoop{
		steps{record{pointer("steps"), part}},
		record{nodes, part}, record{nodes.Offset(nodesSize), part}, record{pointer("data"), part},
	}
}

func (w stepLoop) each(body func()) {
	repeat(integer("count"), func() {
		body()
		advance(w.step.Mem, stepsSize)
		advance(w.before.Mem, nodesSize)
	})
}

// add adds to a row of the batchData.
func (w stepLoop) add(row int, term vec) { w.batchData.row(row).set(term.add(w.batchData.row(row))) }

// sweep emits the twin of sweepGo. The two directions share a loop, so that each hides the other's latency.
func sweep() {
	batchKernel("sweep", func(w stepLoop) {
		count, part := integer("count"), w.step.part
		last, node := steps{record{beyond(w.step.Mem, count, stepsSize), part}}, record{beyond(w.before.Mem, count, nodesSize), part}
		left, right := w.before.state(fromLeft).rescaled(), node.state(fromRight).rescaled()
		w.before.state(fromLeft).set(left)
		node.state(fromRight).set(right)
		w.each(func() {
			advance(last.Mem, -stepsSize)
			advance(node.Mem, -nodesSize)
			w.step.forward(left)
			w.after.state(fromLeft).set(left)
			last.backward(right)
			node.state(fromRight).set(right)
		})
	})
}

// forward carries a state in registers rightwards across the step, and backward leftwards.
func (s steps) forward(x state) {
	carry(x, s, rowIn, rowOut, func(u, v vec) (vec, vec) {
		return u.mul(s.m(0)).accumulate(v, s.m(1)), u.mul(s.m(2)).accumulate(v, s.m(3))
	})
}

func (s steps) backward(x state) {
	carry(x, s, rowOut, rowIn, func(u, v vec) (vec, vec) {
		return u.mul(s.m(3)).subProduct(v, s.m(1)), v.mul(s.m(0)).subProduct(u, s.m(2))
	})
}

// carry takes a state across a step, given the rows of the shears in the order that it meets them.
func carry(s state, step steps, enter, leave int, multiply func(u, v vec) (vec, vec)) {
	either(step.word(allSeries), func(isSeries bool) {
		next := s
		if isSeries {
			next.u, next.v = multiply(s.u, s.v)
			next.u, next.v = next.u.add(s.u), next.v.add(s.v)
		} else {
			next.u, next.v = multiply(s.u, s.v.subProduct(s.u, step.row(enter)))
			next.v, next.exp = next.v.accumulate(next.u, step.row(leave)), s.exp.add(step.row(rowExp))
		}
		s.set(next.rescaled())
	})
}

// potentialNorm is chain.potentialNorm.
func (w stepLoop) potentialNorm() vec {
	distance := w.batchData.row(lambdaRow).sub(w.step.shared(shift)).abs()
	return w.step.shared(spread).accumulate(distance, w.step.shared(normR))
}

// scores returns chain.amplitude, up to a constant, on either side of the step. The second is -Inf
// where Chain.peak leaves that node to the next step.
func (w stepLoop) scores(x, y int, index vec) (before, after vec) {
	const minStepWeight = 1e-6 // as in package chain
	impedance, length := w.step.row(rowImpedance).loaded(), w.step.row(rowZ).plus(minStepWeight)
	admittance, weight := impedance.inv(), length.min(constant(1))
	score := func(node record) vec {
		l, r := node.state(x), node.state(y)
		// Each amplitude is S|u| + |v|, and their product is divided by S.
		product := l.v.abs().accumulate(impedance, l.u.abs()).mul(r.u.abs().accumulate(admittance, r.v.abs()))
		return product.mul(weight).abs().roughLog2().add(l.exp.add(r.exp).add(w.step.shared(scoreOffset)))
	}
	before, after = score(w.before), score(w.after)
	// The last step counts as longer than a radian, so that the last node is scored.
	length = index.equal(w.batchData.row(lastRow)).choose(constant(2), length)
	return before, constant(1).below(length).choose(after, constant(math.Inf(-1)))
}

// match emits the twin of matchGo.
func match() {
	batchKernel("match", func(w stepLoop) {
		stiffness := w.batchData.row(stiffnessRow)
		index, node := w.batchData.row(firstRow).variable(), w.batchData.row(nodeRow).variable()
		best, matched := w.batchData.row(bestRow).variable(), w.batchData.row(impedanceRow).variable()
		w.each(func() {
			z := w.potentialNorm().mul(w.step.shared(normP)).sqrt()
			w.step.row(rowZ).set(z)
			impedance := stiffness.addProduct(z, w.step.shared(overNormP))
			w.step.row(rowImpedance).set(constant(0).below(z).choose(impedance, stiffness))
			before, after := w.scores(fromLeft, fromRight, index)
			consider := func(score vec) {
				better := best.below(score)
				best.set(better.choose(score, best))
				node.set(better.choose(index, node))
				matched.set(better.choose(w.step.row(rowImpedance), matched))
			}
			consider(before)
			index.set(index.plus(1))
			consider(after)
		})
		w.batchData.row(bestRow).set(best)
		w.batchData.row(nodeRow).set(node)
		w.batchData.row(impedanceRow).set(matched)
	})
}
