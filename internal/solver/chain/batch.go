package chain

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/transfer"
)

// blockSteps is the number of steps that a batch holds at once. Each takes 1.8 kB with its node, so a longer
// chain is passed over in blocks, and its steps are computed three times. Tuned.
const blockSteps = 4096

// Source computes the steps of a Batch.
type Source interface {
	// Fill sets the steps of the panels from first on, at the batch's values of λ.
	Fill(first int, steps []transfer.Steps)
}

// Batch is a real Chain at several values of λ, one in each lane of the vector kernels. Each entry of an
// interface must be a single term. Set At, Stiffness, Panels, Left and Right, call Sweep, and then read
// each lane with the other methods.
type Batch struct {
	*batchData
	At          transfer.Lambdas
	Stiffness   float64
	Panels      []*transfer.Summary[float64]
	Left, Right [simd.Width]End[float64]

	source Source
	// steps and nodes hold the block that starts at step first.
	steps []transfer.Steps
	nodes []nodes
	first int
	// seams holds the sweeps at the first node of each block, and at the last node.
	seams []sweeps
	// frames goes with nodes, if the ends are coupled.
	frames    []frames
	inspected bool
}

// NewBatch returns an empty batch.
func NewBatch(source Source) *Batch { return &Batch{batchData: new(batchData), source: source} }

// batchData holds the kernels' inputs and outputs for a whole chain. The generator in simd/asm mirrors
// its layout.
type batchData struct {
	lambda, stiffness simd.Lanes
	// firstStep is the index of the block's first step, and lastStep that of the chain's last.
	firstStep, lastStep simd.Lanes
	// node and impedance are as Chain.Match returns them, and best is the score there.
	best, node, impedance simd.Lanes
	// left and right are the sweeps at that node, and the two factors bring them to amplitude 1.
	left, right     states
	toLeft, toRight simd.Lanes
	// Zeros counts the zeros of the two sweeps up to the node. product is ∫ r u² of the joined
	// solution, and Density its mean over many eigenvalues by Weyl's law.
	Zeros, product, Density simd.Lanes
	// linear and squares are as in errorSum; peak and atNode are the scores that Overshoot compares.
	linear, squares, peak, atNode simd.Lanes
	// The rest are as in Coupled.Determinant and Chain.Rate. With coupled ends, product is the derivative of the trace.
	sigma, unit, rate, weight simd.Lanes
}

// states is a State in each lane, and nodes the three solutions at one node. The joined solution is kept at
// its true size, with exponent 0.
type (
	states struct{ u, v, exp simd.Lanes }
	sweeps struct{ fromLeft, fromRight states }
	nodes  struct {
		sweeps
		mode states
	}
)

func (s *states) at(lane int) State[float64] {
	return State[float64]{s.u[lane], s.v[lane], int(s.exp[lane])}
}

func (s *states) set(lane int, to State[float64]) {
	s.u[lane], s.v[lane], s.exp[lane] = to.U, to.V, float64(to.Exp)
}

func (s *states) take(from *states, lane int) {
	s.u[lane], s.v[lane], s.exp[lane] = from.u[lane], from.v[lane], from.exp[lane]
}

func (s *states) start(ends *[simd.Width]End[float64]) {
	for lane := range ends {
		s.u[lane], s.v[lane], s.exp[lane] = ends[lane].U, ends[lane].V, 0
	}
}

func same(x float64) simd.Lanes { return simd.Lanes{x, x, x, x, x, x, x, x} }

var unscored = same(math.Inf(-1))

// long reports whether the chain is more than one block.
func (b *Batch) long() bool { return len(b.Panels) > blockSteps }

// load computes the steps of a block.
func (b *Batch) load(block int) {
	b.first = block * blockSteps
	b.steps = num.Resize(b.steps, min(blockSteps, len(b.Panels)-b.first)+1) // with room for a closing step
	b.steps = b.steps[:len(b.steps)-1]
	b.source.Fill(b.first, b.steps)
}

// lane sets a chain to one lane of the block that is loaded.
func (b *Batch) lane(lane int, c *Chain[float64]) {
	c.Lambda, c.Stiffness, c.Left, c.Right, c.Steps = b.At.Lambda[lane], b.Stiffness, b.Left[lane], b.Right[lane], num.Resize(c.Steps, len(b.steps))
	for i := range b.steps {
		b.steps[i].Get(lane, &c.Steps[i])
		Measure(&c.Steps[i], b.Panels[i], c.Lambda)
	}
}

// sweepBlock loads a block and carries both solutions across it, from the seams on either side.
func (b *Batch) sweepBlock(block int) {
	b.load(block)
	b.nodes, b.firstStep = num.Resize(b.nodes, len(b.steps)+1), same(float64(b.first))
	b.nodes[0].fromLeft, b.nodes[len(b.steps)].fromRight = b.seams[block].fromLeft, b.seams[block+1].fromRight
	b.run(sweepPass)
}

// reset gives the kernels their inputs, and clears their sums.
func (b *Batch) reset() {
	b.lambda, b.stiffness, b.lastStep = b.At.Lambda, same(b.Stiffness), same(float64(len(b.Panels)-1))
	b.best, b.node, b.impedance, b.peak, b.atNode = unscored, simd.Lanes{}, b.stiffness, unscored, unscored
	b.Zeros, b.product, b.Density, b.linear, b.squares = simd.Lanes{}, simd.Lanes{}, simd.Lanes{}, simd.Lanes{}, simd.Lanes{}
}

// Sweep does the work of Chain.Sweep, Match, Join and WeightedProduct in every lane. It passes over the blocks
// leftwards for the solution from the right, rightwards for the matching node, and leftwards again for the sums.
func (b *Batch) Sweep() {
	last := (len(b.Panels) - 1) / blockSteps
	if cap(b.seams) < last+2 {
		b.seams = make([]sweeps, last+2)
	}
	b.seams = b.seams[:last+2]
	b.seams[0].fromLeft.start(&b.Left)
	b.seams[last+1].fromRight.start(&b.Right)
	b.reset()
	for block := last; block > 0; block-- {
		b.seams[block].fromLeft = b.seams[0].fromLeft // it is not known yet, and any solution will do
		b.sweepBlock(block)
		b.seams[block].fromRight = b.nodes[0].fromRight
	}
	for block := 0; block <= last; block++ {
		b.sweepBlock(block)
		b.run(matchPass)
		for lane, node := range &b.node {
			if i := int(node) - b.first; i >= 0 {
				b.left.take(&b.nodes[i].fromLeft, lane)
				b.right.take(&b.nodes[i].fromRight, lane)
			}
		}
		if block < last {
			b.seams[block+1].fromLeft = b.nodes[len(b.steps)].fromLeft
		}
	}
	b.inspected = last > 0
	for block := last; block >= 0; block-- {
		if block < last {
			b.sweepBlock(block)
			b.run(matchPass) // for the lengths and impedances of the steps
		}
		if b.run(joinPass); b.inspected {
			b.run(inspectPass)
		}
	}
}

// Match returns the two sweeps of a lane at the node where they meet, and the impedance there.
func (b *Batch) Match(lane int) (left, right State[float64], impedance float64) {
	return b.left.at(lane), b.right.at(lane), b.impedance[lane]
}

// WeightedProduct returns ∫ r u² of the joined solution of a lane, with the point masses at the ends.
func (b *Batch) WeightedProduct(lane int) float64 {
	left, right := &b.Left[lane], &b.Right[lane]
	if left.fixed() && right.fixed() {
		return b.product[lane]
	}
	first, last := b.ends(lane)
	return b.product[lane] + left.WeightedProduct(&first, &first, 0) - right.WeightedProduct(&last, &last, 0)
}

// ends returns the joined solution of a lane at the first node and at the last.
func (b *Batch) ends(lane int) (first, last State[float64]) {
	join := func(end *End[float64], factor, exp float64) State[float64] {
		s := NewState(end.U, end.V)
		factor *= num.Pow2(s.Exp - int(exp))
		return State[float64]{U: factor * s.U, V: factor * s.V}
	}
	return join(&b.Left[lane], b.toLeft[lane], b.left.exp[lane]), join(&b.Right[lane], b.toRight[lane], b.right.exp[lane])
}

// Inspect returns the Noise and the Overshoot of the joined solution of a lane.
func (b *Batch) Inspect(lane int) (noise, overshoot float64) {
	if !b.inspected {
		b.run(inspectPass)
		b.inspected = true
	}
	t := errorSum[float64]{linear: b.linear[lane], squares: b.squares[lane]}
	noise = t.total()
	if left, right := &b.Left[lane], &b.Right[lane]; !left.exact() || !right.exact() {
		first, last := b.ends(lane)
		noise += left.noise(selfProducts(&first)) + right.noise(selfProducts(&last))
	}
	return noise, overshootOf(b.peak[lane] - b.atNode[lane])
}

// selfProducts is productsAt for a real solution with itself, at exponent 0.
func selfProducts(s *State[float64]) products {
	return products{s.U * s.U, s.V * s.V, 2 * math.Abs(s.U*s.V)}
}

// pass names a kernel.
type pass int

const (
	sweepPass pass = iota
	matchPass
	joinPass
	inspectPass
)
