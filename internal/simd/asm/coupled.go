package main

// The rows of chain.frames: a frame for each sweep, and the sensitivities.
const (
	alongRows, acrossRows, onwardRows = 0, 2, 5
	leftFrame, rightFrame, products   = 0, 8, 16
	framesSize                        = 19 * row
)

// scaled is chain.scaled.
type scaled struct{ value, exp vec }

func (r record) along(frame int) scaled {
	return scaled{r.row(frame + alongRows), r.row(frame + alongRows + 1)}
}

// plus gives a term that is 0 an exponent below all others.
func (a scaled) plus(b scaled) scaled {
	const lowest = -1e300
	exponent := func(x scaled) vec { return x.value.equal(constant(0)).choose(constant(lowest), x.exp) }
	ofA, ofB := exponent(a), exponent(b)
	exp := ofA.max(ofB)
	return scaled{ofA.sub(exp).pow2().mul(a.value).accumulate(ofB.sub(exp).pow2(), b.value), exp}
}

func (a scaled) minus(b scaled) scaled { return a.plus(scaled{b.value.neg(), b.exp}) }

// coupledLoop is a stepLoop with the frames on either side of the step.
type coupledLoop struct {
	stepLoop
	first, second record
}

// coupledKernel is batchKernel for a chain with coupled ends.
func coupledKernel(name string, body func(w coupledLoop)) {
	function(name, "func(steps, nodes, frames, data *float64, count, lanes int)", func() {
		eachUsedPart(func(part int) {
			frames := pointer("frames")
			body(coupledLoop{newStepLoop(part), record{frames, part}, record{frames.Offset(framesSize), part}})
		})
	})
}

// move goes on by a number of steps.
func (w coupledLoop) move(by int) {
	advance(w.step.Mem, by*stepsSize)
	advance(w.before.Mem, by*nodesSize)
	advance(w.first.Mem, by*framesSize)
}

// rightwards leaves the loop past the last step, which is where leftwards starts from.
func (w coupledLoop) rightwards(body func()) { repeat(integer("count"), func() { body(); w.move(1) }) }
func (w coupledLoop) leftwards(body func())  { repeat(integer("count"), func() { w.move(-1); body() }) }

// frames emits the frames of Coupled.sweep, and the unit of Coupled.Determinant.
func frames() {
	coupledKernel("frames", func(w coupledLoop) {
		w.startFrame(w.first, leftFrame)
		w.rightwards(func() { w.advanceFrame(w.first, w.second, leftFrame, w.after.state(fromLeft), w.step.forward) })
		w.startFrame(w.first, rightFrame)
		w.raiseUnit()
		w.leftwards(func() {
			w.advanceFrame(w.second, w.first, rightFrame, w.before.state(fromRight), w.step.backward)
			w.raiseUnit()
		})
	})
}

// monodromySums emits the derivative of the trace, with the zeros, the rate and the density.
func monodromySums() {
	coupledKernel("monodromySums", func(w coupledLoop) {
		w.rightwards(func() {
			either(w.step.word(allSeries), w.addSlope)
			w.countZeros(w.before.state(fromLeft), w.after.state(fromLeft), constant(1))
			w.addDensity()
			rate := w.step.shared(waveWeight).div(w.step.row(rowImpedance))
			w.add(rateRow, w.step.shared(normP).equal(constant(0)).choose(constant(0), rate))
		})
	})
}

func (coupledLoop) startFrame(at record, frame int) {
	at.along(frame).value.set(constant(0))
	at.along(frame).exp.set(constant(0))
	at.state(frame + acrossRows).set(state{constant(1), constant(0), constant(0)})
}

// advanceFrame emits Coupled.advance, where the sweep arrives as s.
func (w coupledLoop) advanceFrame(from, to record, frame int, s state, carry func(state)) {
	across := from.state(frame + acrossRows)
	onward := state{across.u.variable(), across.v.variable(), across.exp.variable()}
	carry(onward)
	from.state(frame + onwardRows).set(onward)
	impedance := w.step.row(rowImpedance)
	u, v := s.u.mul(impedance), s.v.div(impedance)
	over := u.mul(s.u).accumulate(v, s.v).inv()
	to.state(frame + acrossRows).set(state{over.mul(v), over.mul(u).neg(), s.exp.neg()})
	along := from.along(frame).plus(scaled{u.mul(onward.u).accumulate(v, onward.v).mul(over), onward.exp.sub(s.exp)})
	to.along(frame).value.set(along.value)
	to.along(frame).exp.set(along.exp)
}

// raiseUnit takes the node before the step into the unit of Coupled.Determinant.
func (w coupledLoop) raiseUnit() {
	s, t, unit := w.before.state(fromLeft).exp, w.before.state(fromRight).exp, w.batchData.row(unitRow)
	along := w.first.along(leftFrame).minus(w.first.along(rightFrame))
	unit.set(s.sub(t).abs().max(along.exp.add(s).add(t)).max(unit))
}

// addSlope adds the step's share of the derivative of the trace.
func (w coupledLoop) addSlope(isSeries bool) {
	s, t := [2]state{w.before.state(fromLeft), w.after.state(fromLeft)}, [2]state{w.before.state(fromRight), w.after.state(fromRight)}
	left := [2]state{w.first.state(leftFrame + acrossRows), w.first.state(leftFrame + onwardRows)}
	right := [2]state{w.second.state(rightFrame + onwardRows), w.second.state(rightFrame + acrossRows)}
	along, unit := w.first.along(leftFrame).minus(w.second.along(rightFrame)), w.batchData.row(unitRow)
	sum := w.step.crossProduct(s, t, unit.sub(along.exp), isSeries).mul(along.value)
	sum = sum.add(w.step.crossProduct(left, t, unit, isSeries))
	w.add(productRow, sum.sub(w.step.crossProduct(s, right, unit, isSeries)))
}

// crossProduct emits one step of chain.WeightedProduct, for two solutions at the nodes before and after it.
func (s steps) crossProduct(x, y [2]state, unit vec, isSeries bool) vec {
	scale := func(a, b state) vec { return a.exp.add(b.exp).sub(unit).pow2() }
	across := func(wx, wy vec) vec {
		return x[0].u.mul(s.d(0)).accumulate(wx, s.d(1)).mul(wy).subProduct(y[1].u, x[0].u.mul(s.d(2)).accumulate(wx, s.d(3)))
	}
	if isSeries {
		return across(x[0].v, y[1].v).mul(scale(x[0], y[1]))
	}
	wy := y[1].v.subProduct(y[1].u, s.row(rowOut))
	inner := across(x[0].v.subProduct(x[0].u, s.row(rowIn)), wy)
	decaying := wy.mul(x[0].u).mul(s.d(0)).div(s.m(0)).div(s.m(3)).mul(s.row(rowExp).neg().pow2())
	growing := wy.mul(s.d(1)).subProduct(y[1].u, s.d(3)).div(s.m(3)).mul(x[1].v.subProduct(x[1].u, s.row(rowOut)))
	barrier := constant(0).below(s.row(rowExp))
	inner, growing = barrier.choose(decaying, inner), barrier.choose(growing, constant(0))
	atEnd := growing.subProduct(x[1].u.mul(s.row(rowDOut)), y[1].u).mul(scale(x[1], y[1]))
	return atEnd.accumulate(inner, scale(x[0], y[1])).accumulate(x[0].u.mul(s.row(rowDIn)).mul(y[0].u), scale(x[0], y[0]))
}

// monodromyNoise emits the error sums of Coupled.Determinant.
func monodromyNoise() {
	coupledKernel("monodromyNoise", func(w coupledLoop) {
		w.rightwards(func() { w.sensitivity(w.step.row(rowImpedance)) })
		w.sensitivity(record{w.step.Offset(-stepsSize), w.step.part}.row(rowImpedance))
		w.leftwards(func() {
			mean := func(k int) vec { return w.first.row(products + k).add(w.second.row(products + k)).scale(0.5) }
			meanUU, share := w.addErrors(mean(0), mean(1), mean(2))
			w.add(weightRow, meanUU.mul(share).mul(w.step.shared(normR)))
		})
	})
}

// sensitivity emits Coupled.sensitivity at the node before the step.
func (w coupledLoop) sensitivity(impedance vec) {
	const eps = 0x1p-52
	s, t, unit := w.before.state(fromLeft), w.before.state(fromRight), w.batchData.row(unitRow)
	var n [4]vec
	add := func(factor scaled, x, y state) {
		size := factor.exp.add(x.exp).add(y.exp).sub(unit).pow2().mul(factor.value).mul(w.batchData.row(sigmaRow))
		u, v := size.mul(x.u), size.mul(x.v)
		n = [4]vec{addTerm(n[0], u, y.v), addTerm(n[1], u, y.u), addTerm(n[2], v, y.v), addTerm(n[3], v, y.u)}
	}
	add(w.first.along(leftFrame).minus(w.first.along(rightFrame)), s, t)
	add(scaled{constant(1), constant(0)}, w.first.state(leftFrame+acrossRows), t)
	add(scaled{constant(-1), constant(0)}, s, w.first.state(rightFrame+acrossRows))
	det := unit.neg().pow2()
	floor := det.scale(eps)
	uu, vv := floor.div(impedance).max(n[1].abs()), floor.mul(impedance).max(n[2].abs())
	w.first.row(products).set(uu)
	w.first.row(products + 1).set(vv)
	w.first.row(products + 2).set(n[0].sub(det).abs().add(n[3].add(det).abs()).accumulate(impedance, uu).add(vv.div(impedance)))
}
