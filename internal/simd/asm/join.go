package main

import "math"

// joinSweeps emits the twin of joinGo.
func joinSweeps() {
	batchKernel("join", func(w stepLoop) {
		index := w.batchData.row(firstRow).variable()
		for _, rows := range [2][2]int{{leftRows, toLeftRow}, {rightRows, toRightRow}} {
			s, impedance := w.batchData.state(rows[0]), w.batchData.row(impedanceRow)
			w.batchData.row(rows[1]).set(s.v.div(impedance).mul(s.v).accumulate(impedance.mul(s.u), s.u).sqrt().inv())
		}
		w.each(func() {
			isLeft := index.below(w.batchData.row(nodeRow))
			index.set(index.plus(1))
			side := func(node record, row int) vec { return isLeft.choose(node.row(fromLeft+row), node.row(fromRight+row)) }
			a, b := state{u: side(w.before, 0), v: side(w.before, 1)}, state{u: side(w.after, 0), v: side(w.after, 1)}
			w.countZeros(a, b, isLeft.choose(constant(1), constant(-1)))

			join := func(s state, node record) state {
				exponent := side(node, 2).sub(isLeft.choose(w.batchData.row(leftExpRow), w.batchData.row(rightExpRow)))
				factor := exponent.pow2().mul(isLeft.choose(w.batchData.row(toLeftRow), w.batchData.row(toRightRow)))
				s = state{u: s.u.mul(factor), v: s.v.mul(factor)}
				node.row(mode).set(s.u)
				node.row(mode + 1).set(s.v)
				return s
			}
			a, b = join(a, w.before), join(b, w.after)
			either(w.step.word(allSeries), func(isSeries bool) { w.add(productRow, w.step.weightedProduct(a, b, isSeries)) })

			w.addDensity()
		})
	})
}

func (w stepLoop) addDensity() {
	turns := w.step.shared(shift).below(w.batchData.row(lambdaRow))
	w.add(densityRow, turns.choose(w.step.shared(waveWeight).div(w.step.row(rowImpedance)), constant(0)))
}

func (a vec) isPositive() vec { return constant(0).below(a).indicator() }

// countZeros emits chain.zerosOn, for a solution that is a before it and b after it.
func (w stepLoop) countZeros(a, b state, direction vec) {
	positive := func(s state) vec { return s.u.equal(constant(0)).choose(direction.mul(s.v), s.u).isPositive() }
	parity := positive(a).sub(positive(b)).abs()
	w.add(zerosRow, parity)
	either(w.step.word(allSeries), func(isSeries bool) {
		if isSeries {
			return
		}
		falling := func(s state, shear int) vec {
			differ := s.v.subProduct(s.u, w.step.row(shear)).mul(direction).isPositive().sub(s.u.isPositive()).abs()
			return s.u.equal(constant(0)).choose(constant(0), differ)
		}
		turn := w.step.row(rowTurn)
		estimate := falling(a, rowIn).sub(falling(b, rowOut)).mul(direction).scale(0.5).accumulate(turn, constant(1/math.Pi))
		pairs := estimate.sub(parity).scale(0.5).round().max(constant(0))
		w.add(zerosRow, constant(0).below(turn).choose(pairs.add(pairs), constant(0)))
	})
}

// weightedProduct returns ∫ r u² over the step, for a solution that is a before it and b after it.
func (s steps) weightedProduct(a, b state, isSeries bool) vec {
	across := func(wa, wb vec) vec {
		return a.u.mul(s.d(0)).accumulate(wa, s.d(1)).mul(wb).subProduct(b.u, a.u.mul(s.d(2)).accumulate(wa, s.d(3)))
	}
	if isSeries {
		return across(a.v, b.v)
	}
	wb := b.v.subProduct(b.u, s.row(rowOut))
	inner := across(a.v.subProduct(a.u, s.row(rowIn)), wb)
	decaying := s.d(0).div(s.m(0)).mul(a.u).mul(s.row(rowExp).neg().pow2())
	barrier := decaying.accumulate(wb, s.d(1)).subProduct(b.u, s.d(3)).div(s.m(3)).mul(wb)
	inner = constant(0).below(s.row(rowExp)).choose(barrier, inner)
	return inner.accumulate(a.u.mul(s.row(rowDIn)), a.u).subProduct(b.u.mul(s.row(rowDOut)), b.u)
}

// inspect emits the twin of inspectGo.
func inspect() {
	batchKernel("inspect", func(w stepLoop) {
		index, peak, atNode := w.batchData.row(firstRow).variable(), w.batchData.row(peakRow), w.batchData.row(atNodeRow)
		w.each(func() {
			either(w.step.word(isInterface), func(isInterface bool) {
				if isInterface {
					w.addInterfaceError()
				} else {
					a, b := w.before.state(mode), w.after.state(mode)
					uu, vv := a.u.square().accumulate(b.u, b.u).scale(0.5), a.v.square().accumulate(b.v, b.v).scale(0.5)
					w.addErrors(uu, vv, a.u.mul(a.v).abs().add(b.u.mul(b.v).abs()))
				}
			})
			before, after := w.scores(mode, mode, index)
			peak.set(before.max(after).max(peak))
			before = index.equal(w.batchData.row(nodeRow)).choose(before, atNode)
			index.set(index.plus(1))
			atNode.set(index.equal(w.batchData.row(nodeRow)).choose(after, atNode).max(before).max(atNode))
		})
	})
}

// addErrors is chain.errorSum.add, given the means of the products at the two nodes. It returns two factors of
// the mean of |x y| over the step.
func (w stepLoop) addErrors(uu, vv, uv vec) (meanUU, share vec) {
	const coherent, cancellation = 0x1p-52, 0.4 // as in package chain
	step := w.step
	z := step.row(rowZ)
	overZ, share := z.max(constant(1)).inv(), constant(0.5)
	toU, toV := step.shared(normP).mul(overZ), w.potentialNorm().mul(overZ)
	rounding := uv.addProduct(toV, uu).accumulate(toU, vv)

	growth := z.square().scale(cancellation)
	either(step.word(allSeries), func(isSeries bool) {
		if !isSeries {
			share.set(step.row(rowExp).max(constant(2)).inv())
		}
		share.set(constant(1).below(z).choose(share, constant(1)))
		if !isSeries {
			growth.set(constant(0).below(step.row(rowSummed)).choose(growth, share.mul(z)))
		}
	})
	w.add(squaresRow, rounding.addProduct(rounding, growth).square())

	meanUU, meanVV := uu.addProduct(toU, toU.mul(vv)), vv.addProduct(toV, toV.mul(uu))
	uncertainty := func(norm, noise int) vec { return step.shared(noise).accumulate(step.shared(norm), constant(coherent)) }
	potentialError := uncertainty(normQ, noiseQ).accumulate(w.batchData.row(lambdaRow).abs(), uncertainty(normR, noiseR))
	w.add(linearRow, meanUU.mul(potentialError).accumulate(meanVV, uncertainty(normP, noiseP)).mul(share))
	return meanUU, share
}

// addInterfaceError is chain.errorSum.addInterface, for entries that are single terms.
func (w stepLoop) addInterfaceError() {
	const interfaceError = 0x1p-51 // as in package chain
	a, b := w.before.state(mode), w.after.state(mode)
	row := func(k int) vec { return a.u.mul(w.step.m(k)).abs().add(a.v.mul(w.step.m(k + 1)).abs()) }
	w.add(linearRow, row(0).mul(b.v.abs()).accumulate(row(2), b.u.abs()).scale(interfaceError))
}
