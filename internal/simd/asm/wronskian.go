package main

import "math"

// The rows of chain.complexNode: U, V and Exp from the left, and then from the right.
const (
	complexStateRows = 5
	complexNodeSize  = 2 * complexStateRows * row
)

type complexState struct {
	u, v cvec
	exp  vec
}

// statesAt returns the solutions of the left and of the right condition, so many nodes further on.
func statesAt(node record, further int) (x, y complexState) {
	at := func(first int) complexState {
		first += further * 2 * complexStateRows
		return complexState{node.complexRow(first), node.complexRow(first + 2), node.row(first + 4)}
	}
	return at(0), at(complexStateRows)
}

// The rows of chain.complexSums.
const (
	sumsLambda, sumsSlope = 0, 2
	sumsSize              = iota + 3
	sumsStiffness
	sumsUnit
	sumsLinear
	sumsSquares
	sumsRate
	sumsLongest
	sumsUU
	sumsVV
	sumsUV
)

// wronskianLanes emits the loops of Chain.Wronskian, Chain.Rate and Chain.Longest for a row of complex λ.
func wronskianLanes() {
	function("wronskianLanes", "func(steps, nodes, sums *float64, count, lanes int)", func() {
		eachUsedPart(func(part int) {
			sums := record{pointer("sums"), part}
			sweepComplex(part)
			node := record{pointer("nodes"), part}
			x, y := statesAt(node, 0)
			unit := x.exp.add(y.exp)
			repeat(integer("count"), func() {
				advance(node.Mem, complexNodeSize)
				unit.set(unit.max(x.exp.add(y.exp)))
			})
			sums.row(sumsUnit).set(unit)

			step := complexSteps{record{pointer("steps"), part}}
			node = record{pointer("nodes"), part}
			for k, product := range productsOf(node, 0, sums) {
				sums.row(sumsUU + k).set(product)
			}
			repeat(integer("count"), func() {
				either(step.word(complexAllSeries), func(series bool) {
					addWeightedProduct(step, node, sums, series)
					addNoiseAndRate(step, node, sums, series)
				})
				advance(step.Mem, complexStepsSize)
				advance(node.Mem, complexNodeSize)
			})
		})
	})
}

// sweepComplex emits Forward and backward, in one loop so that they overlap. It rescales after every step.
func sweepComplex(part int) {
	first, start := complexSteps{record{pointer("steps"), part}}, record{pointer("nodes"), part}
	last := complexSteps{record{beyond(first.Mem, integer("count"), complexStepsSize), part}}
	end := record{beyond(start.Mem, integer("count"), complexNodeSize), part}
	cross := func(step complexSteps, from, to complexState, backwards bool) {
		either(step.word(complexAllSeries), func(series bool) {
			in, out := step.complexRow(complexIn), step.complexRow(complexOut)
			if backwards {
				in, out = out, in
			}
			w, exp := from.v, from.exp
			if !series {
				w, exp = w.subProduct(in, from.u), exp.add(step.row(complexExp))
			}
			var u, v cvec
			if backwards {
				u, v = step.m(3).mul(from.u).subProduct(step.m(1), w), step.m(0).mul(w).subProduct(step.m(2), from.u)
			} else {
				u, v = step.m(0).mul(from.u).addProduct(step.m(1), w), step.m(2).mul(from.u).addProduct(step.m(3), w)
			}
			if !series {
				v = v.addProduct(out, u)
			}
			exponent := u.size().add(v.size()).exponent()
			factor := exponent.neg().pow2()
			to.u.set(u.times(factor))
			to.v.set(v.times(factor))
			to.exp.set(exponent.add(exp))
		})
	}
	repeat(integer("count"), func() {
		advance(last.Mem, -complexStepsSize)
		xa, _ := statesAt(start, 0)
		xb, _ := statesAt(start, 1)
		_, ya := statesAt(end, -1)
		_, yb := statesAt(end, 0)
		cross(first, xa, xb, false)
		cross(last, yb, ya, true)
		advance(first.Mem, complexStepsSize)
		advance(start.Mem, complexNodeSize)
		advance(end.Mem, -complexNodeSize)
	})
}

func exponentOf(x, y complexState, sums record) vec { return x.exp.add(y.exp).sub(sums.row(sumsUnit)) }

// productsOf emits productsAt.
func productsOf(node record, further int, sums record) [3]vec {
	x, y := statesAt(node, further)
	scale := exponentOf(x, y, sums).pow2()
	xu, xv, yu, yv := scale.mul(x.u.abs()), scale.mul(x.v.abs()), y.u.abs(), y.v.abs()
	return [3]vec{xu.mul(yu), xv.mul(yv), xu.mul(yv).accumulate(xv, yu)}
}

// addWeightedProduct emits productOn, and adds its terms to the slope.
func addWeightedProduct(step complexSteps, node, sums record, series bool) {
	xa, ya := statesAt(node, 0)
	xb, yb := statesAt(node, 1)
	add := func(term cvec, x, y complexState) {
		sums.complexRow(sumsSlope).set(term.times(exponentOf(x, y, sums).pow2()).add(sums.complexRow(sumsSlope)))
	}
	across := func(wx, wy cvec) cvec {
		return step.d(0).mul(xa.u).addProduct(step.d(1), wx).mul(wy).subProduct(step.d(2).mul(xa.u).addProduct(step.d(3), wx), yb.u)
	}
	if series {
		add(across(xa.v, yb.v), xa, yb)
		return
	}
	add(step.complexRow(complexDIn).mul(xa.u).mul(ya.u), xa, ya)
	out := step.complexRow(complexOut)
	wy := yb.v.subProduct(out, yb.u)
	plain := across(xa.v.subProduct(step.complexRow(complexIn), xa.u), wy)
	over := step.m(3).inv()
	decaying := step.m(0).inv().mul(step.d(0)).mul(xa.u).mul(wy).mul(over).times(step.row(complexExp).neg().pow2())
	thick := constant(0).below(step.row(complexExp))
	add(thick.chooseComplex(decaying, plain), xa, yb)
	growing := wy.mul(step.d(1)).subProduct(yb.u, step.d(3)).mul(over).mul(xb.v.subProduct(out, xb.u))
	add(thick.chooseComplex(growing, cvec{constant(0), constant(0)}).subProduct(step.complexRow(complexDOut).mul(xb.u), yb.u), xb, yb)
}

// addNoiseAndRate emits errorSum.add, and the step's part in Chain.Rate and Chain.Longest.
func addNoiseAndRate(step complexSteps, node, sums record, series bool) {
	// These are as in package chain.
	const coherent, cancellation, belowRounding = 0x1p-52, 0.4, 20
	add := func(row int, term vec) { sums.row(row).set(term.add(sums.row(row))) }
	toV := step.shared(complexSpread).accumulate(step.offset(sums.complexRow(sumsLambda)).abs(), step.shared(normR))
	z, exp := toV.mul(step.shared(normP)).sqrt(), constant(0)
	sums.row(sumsLongest).set(sums.row(sumsLongest).max(z))
	rate := step.shared(normR).mul(step.shared(normP)).scale(0.5).div(z.addProduct(sums.row(sumsStiffness), step.shared(normP)))
	if !series {
		exp = step.row(complexExp)
		// The first test of Chain.Rate implies the second.
		rate = exp.scale(math.Ln2).below(z.sqrt().scale(2).plus(belowRounding)).choose(rate, constant(0))
	}
	add(sumsRate, rate)

	mean := productsOf(node, 1, sums)
	for k, after := range mean {
		mean[k] = after.add(sums.row(sumsUU + k)).scale(0.5)
		sums.row(sumsUU + k).set(after)
	}
	uu, vv, uv := mean[0], mean[1], mean[2]
	over := z.max(constant(1)).inv()
	toU := step.shared(normP).mul(over)
	toV = toV.mul(over)
	share, factor := constant(0.5), constant(1).accumulate(z.scale(cancellation), z)
	if !series {
		share = exp.max(constant(2)).inv()
	}
	if share = constant(1).below(z).choose(share, constant(1)); !series {
		factor = step.row(complexSummed).equal(constant(0)).choose(constant(1).accumulate(share, z), factor)
	}
	add(sumsSquares, uv.addProduct(toV, uu).accumulate(toU, vv).mul(factor).square())
	meanUU, meanVV := uu.addProduct(toU, toU.mul(vv)).mul(share), vv.addProduct(toV, toV.mul(uu)).mul(share)
	size := sums.row(sumsSize)
	ofU := step.shared(normQ).accumulate(step.shared(normR), size).scale(coherent).add(step.shared(noiseQ)).accumulate(step.shared(noiseR), size)
	add(sumsLinear, meanUU.mul(ofU).accumulate(meanVV, step.shared(normP).scale(coherent).add(step.shared(noiseP))))
}
