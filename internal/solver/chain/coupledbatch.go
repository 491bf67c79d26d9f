package chain

import (
	"slices"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/transfer"
)

// Monodromy is what a real chain with coupled ends says at one λ.
type Monodromy struct {
	// Value and Slope are those of det(K⁻¹T - σI), divided by 2^Exp.
	Value, Slope float64
	Exp          int
	// End is the solution that starts as (0, 1), after the closing step, and Zeros counts its zeros.
	End   State[float64]
	Zeros int
	// Rate is the first result of Chain.Rate. Density is its part from the steps on which the solution oscillates.
	Rate, Density float64
}

// CoupledBatch is Coupled for the lanes of a Batch, whose steps all have determinant 1. The twin of its kernels is
// Coupled itself, one lane at a time, which also serves a chain that is long or changes its frame.
type CoupledBatch struct {
	Coupled[float64]
	Sigma float64
	// Transfer fills a chain at one λ. A long one is computed anew for each lane, since its steps are not kept.
	Transfer func(lambda float64, c *Chain[float64]) error

	batch   *Batch
	inLanes bool
	// lane and noise are those of the last Monodromy.
	lane  int
	noise float64
}

// frames holds both frames of a node in each lane, and the sensitivities there. The generator in simd/asm mirrors
// its layout.
type frames struct {
	// sweeps holds that of the sweep from the left, and then the other.
	sweeps [2]struct {
		along, alongExp simd.Lanes
		across, onward  states
	}
	_ [3]simd.Lanes
}

// Sweep does the work that the lanes of a batch share. It appends the closing step to them.
func (c *CoupledBatch) Sweep(b *Batch) {
	if c.batch, c.inLanes = b, false; b.long() {
		return
	}
	b.load(0)
	if simd.Active == simd.None || slices.ContainsFunc(b.Panels, func(sum *transfer.Summary[float64]) bool { return sum.ChangesFrame }) {
		return
	}
	if closing, needed := c.closingStep(); needed {
		b.steps = b.steps[:len(b.steps)+1]
		last := &b.steps[len(b.steps)-1]
		last.Describe(closing.Of)
		for lane := range simd.Width {
			last.Set(lane, &closing)
		}
	}
	b.reset()
	b.sigma, b.unit, b.rate, b.weight = same(c.Sigma), simd.Lanes{}, simd.Lanes{}, simd.Lanes{}
	b.nodes, b.frames = num.Resize(b.nodes, len(b.steps)+1), num.Resize(b.frames, len(b.steps)+1)
	b.nodes[0].fromLeft, b.nodes[len(b.steps)].fromRight = states{v: same(1)}, states{v: same(1)}
	b.run(sweepPass)
	b.run(matchPass) // for the lengths and impedances of the steps
	b.runCoupled(framesPass)
	b.runCoupled(monodromySumsPass)
	c.inLanes, b.inspected = true, false
}

// Monodromy returns that of one lane, after Sweep.
func (c *CoupledBatch) Monodromy(lane int) (m Monodromy, err error) {
	b := c.batch
	if c.lane = lane; c.inLanes {
		last := &b.frames[len(b.steps)].sweeps[0]
		closed := frame[float64]{along: scaled[float64]{last.along[lane], int(last.alongExp[lane])}, det: 1, across: last.across.at(lane)}
		m = Monodromy{
			Slope: -c.Sigma * b.product[lane], Exp: int(b.unit[lane]), End: b.nodes[len(b.steps)].fromLeft.at(lane),
			Zeros: int(b.Zeros[lane]), Rate: b.rate[lane], Density: b.Density[lane],
		}
		if closed.along.value == 0 {
			closed.along.exp = 0 // the kernel's is beyond the range of an integer
		}
		m.Value = closed.determinant(&m.End, c.Sigma, m.Exp)
		return m, nil
	}
	if !b.long() {
		b.lane(lane, &c.Chain)
	} else if err = c.Transfer(b.At.Lambda[lane], &c.Chain); err != nil {
		return m, err
	}
	phi := c.Determinant(c.Sigma)
	c.noise, m = phi.Noise, Monodromy{Value: phi.Value, Slope: phi.Slope, Exp: phi.Exp, End: c.FromLeft[len(c.Steps)], Zeros: Zeros(c.Steps, c.FromLeft)}
	m.Rate, _ = c.Rate()
	for i := range c.Steps {
		if of := c.Steps[i].Of; of.Gain == 0 && c.Lambda > of.Shift {
			m.Density += of.L1Norm.R / (2 * c.Impedance(i))
		}
	}
	return m, nil
}

// Inspect returns the error of the Value of the last Monodromy, and the Weight of Coupled, in its unit.
func (c *CoupledBatch) Inspect() (noise, weight float64) {
	b := c.batch
	if !c.inLanes {
		return c.noise, c.Weight
	}
	if !b.inspected {
		b.runCoupled(monodromyNoisePass)
		b.inspected = true
	}
	t := errorSum[float64]{linear: b.linear[c.lane], squares: b.squares[c.lane]}
	return t.total(), b.weight[c.lane]
}

// coupledPass names a kernel of CoupledBatch.
type coupledPass int

const (
	framesPass coupledPass = iota
	monodromySumsPass
	monodromyNoisePass
)
