package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// complexSteps is transfer.ComplexSteps: its rows, and then the words that all lanes share.
type complexSteps struct{ record }

// The rows of transfer.ComplexSteps. A complex quantity takes two, and so do the shared words.
const (
	complexM, complexD                             = 0, 8
	complexIn, complexOut, complexDIn, complexDOut = 16, 18, 20, 22
	complexExp, complexSummed, complexStepRows     = 24, 25, 26
	complexStepsSize                               = (complexStepRows + 2) * row
)

// The words that all its lanes share. The first six are as in transfer.Steps.
const (
	complexShift = noiseR + 1 + iota
	_
	complexSpread
	complexAllSeries
)

func (s complexSteps) m(k int) cvec               { return s.complexRow(complexM + 2*k) }
func (s complexSteps) d(k int) cvec               { return s.complexRow(complexD + 2*k) }
func (s complexSteps) word(field int) operand.Mem { return s.Offset(complexStepRows*row + field*word) }
func (s complexSteps) shared(field int) vec       { return broadcast(s.word(field)) }

// offset returns λ - λ*.
func (s complexSteps) offset(lambda cvec) cvec {
	return lambda.sub(broadcastComplex(s.word(complexShift)))
}

func broadcastComplex(m operand.Mem) cvec { return cvec{broadcast(m), broadcast(m.Offset(word))} }

const complexSize = 2 * word

// hornerLanes sums some neighbouring polynomials in t, whose terms are so many bytes apart, and their derivatives.
func hornerLanes(t cvec, first, count, termSize int, result func(k int, value, slope cvec)) {
	// As many are summed together as there are registers for.
	for together := target.width / 2; count > 0; first, count = first+together, count-together {
		terms := integer("count")
		term := beyond(pointer("terms"), terms, termSize)
		value, slope := make([]cvec, min(together, count)), make([]cvec, min(together, count))
		advance(term, -termSize)
		build.DECQ(terms)
		for k := range value {
			value[k], slope[k] = broadcastComplex(term.Offset((first+k)*complexSize)), cvec{constant(0), constant(0)}
		}
		repeat(terms, func() {
			advance(term, -termSize)
			for k := range value {
				slope[k].set(value[k].addProduct(t, slope[k]))
				value[k].set(broadcastComplex(term.Offset((first+k)*complexSize)).addProduct(t, value[k]))
			}
		})
		for k := range value {
			result(first+k, value[k], slope[k])
		}
	}
}

// complexSeriesLanes emits Series.Transfer for a row of complex λ.
func complexSeriesLanes() {
	function("complexSeriesLanes", "func(terms *[4]complex128, count int, unit float64, lambda *float64, lanes int, out *float64)", func() {
		eachUsedPart(func(part int) {
			out := complexSteps{record{pointer("out"), part}}
			t := out.offset(record{pointer("lambda"), part}.complexRow(0)).times(scalar("unit"))
			hornerLanes(t, 0, 4, 4*complexSize, func(k int, value, slope cvec) {
				if k%3 == 0 {
					value.re = value.re.plus(1)
				}
				out.m(k).set(value)
				out.d(k).set(slope.times(scalar("unit")))
			})
		})
	})
}

// complexWave is transfer.wave, with the root z of zz and some reciprocals. All of it is kept in the scratch.
type complexWave struct {
	*scratch
	zz, length, ratio, dzz, dLength, dRatio cvec
	z, overZ, overLength, overRatio         cvec
	sin, cos                                vec
}

// complexWKBLanes emits sumWKB for a row of complex λ, at none of which z² is within taylorLimit of 0. factors holds P and -P R.
func complexWKBLanes() {
	const scratchRows = 80 // as in package transfer
	function("complexWKBLanes", "func(terms *complex128, count int, factors *[2]complex128, lambda, work *float64, lanes int, out *float64)", func() {
		eachUsedPart(func(part int) {
			out := complexSteps{record{pointer("out"), part}}
			w := sumComplexWKB(record{pointer("lambda"), part}.complexRow(0), out, &scratch{record: record{pointer("work"), part}, rows: scratchRows})
			w.z = w.keepComplex(w.zz.sqrt())
			w.overZ, w.overLength, w.overRatio = w.keepComplex(w.z.inv()), w.keepComplex(w.length.inv()), w.keepComplex(w.ratio.inv())
			q := reduceAngle(w.z.im.loaded())
			w.sin, w.cos = w.keep(q.shiftedSin(constant(0))), w.keep(q.shiftedSin(constant(1)))
			w.plain(out)
			w.barrier(out)
			out.row(complexSummed).set(constant(0))
		})
	})
}

// sumComplexWKB sets the shears of a step, and returns its wave.
func sumComplexWKB(lambda cvec, out complexSteps, s *scratch) complexWave {
	const (
		termSize                    = 5*complexSize + word
		phase, left, right, in, end = 0, 1, 2, 3, 4
	)
	keep := s.keepComplex
	p, dkk := keep(broadcastComplex(pointer("factors"))), keep(broadcastComplex(pointer("factors").Offset(complexSize)))
	kk := keep(out.offset(lambda).mul(dkk))
	tau := kk.inv()
	dTau := keep(tau.mul(tau).mul(dkk).times(constant(-1)))
	var sum, slope [5]cvec
	hornerLanes(tau, 0, len(sum), termSize, func(k int, value, derivative cvec) {
		if k < in {
			sum[k], slope[k] = keep(value), keep(derivative.mul(dTau))
			return
		}
		out.complexRow([...]int{in: complexIn, end: complexOut}[k]).set(value)
		out.complexRow([...]int{in: complexDIn, end: complexDOut}[k]).set(derivative.mul(dTau))
	})
	overMean := keep(sum[left].mul(sum[right]).sqrt().inv())
	half := keep(overMean.mul(overMean).half())
	dLeft, dRight := keep(slope[left].mul(sum[right]).mul(half)), keep(slope[right].mul(sum[left]).mul(half))
	dPhase, square := keep(sum[phase].inv().mul(slope[phase])), keep(sum[phase].mul(sum[phase]))
	return complexWave{
		scratch: s, zz: keep(kk.mul(square)), length: keep(p.mul(sum[phase]).mul(overMean)), ratio: keep(sum[left].mul(overMean)),
		dzz:     keep(dkk.addProduct(kk.add(kk), dPhase).mul(square)),
		dLength: keep(dPhase.sub(dLeft).sub(dRight)), dRatio: keep(dLeft.sub(dRight)),
	}
}

// plain emits the branch of wave.transfer for Re z ≤ 1.
func (w complexWave) plain(out complexSteps) {
	const terms = 18 // derived: up to the 19th power
	x := w.z.re.min(constant(1))
	rise := x.addProduct(x.square(), taylor(x, 2, 1, terms))
	decay := rise.plus(1).inv()
	sh := rise.addProduct(rise, decay).scale(0.5)
	ch := sh.add(decay)
	cosh := w.keepComplex(cvec{ch.mul(w.cos), sh.mul(w.sin)})
	sinhc := w.keepComplex(cvec{sh.mul(w.cos), ch.mul(w.sin)}.mul(w.overZ))
	halfDzz := w.keepComplex(w.dzz.half())

	out.m(0).set(w.ratio.mul(cosh))
	out.m(3).set(cosh.mul(w.overRatio))
	dCosh, dScale := sinhc.mul(halfDzz), w.dRatio.mul(cosh)
	out.d(0).set(dCosh.add(dScale).mul(w.ratio))
	out.d(3).set(dCosh.sub(dScale).mul(w.overRatio))

	out.m(1).set(w.length.mul(sinhc))
	out.d(1).set(cosh.sub(sinhc).mul(w.overZ).mul(w.overZ).mul(halfDzz).addProduct(w.dLength, sinhc).mul(w.length))
	zSinh := w.zz.mul(sinhc)
	out.m(2).set(zSinh.mul(w.overLength))
	out.d(2).set(cosh.add(sinhc).mul(halfDzz).subProduct(w.dLength, zSinh).mul(w.overLength))
}

// barrier emits wave.barrier, which replaces the plain step in the lanes with Re z > 1.
func (w complexWave) barrier(out complexSteps) {
	const (
		deepestDecay = 200 // as in package transfer
		terms        = 16  // derived: up to the 17th power, for 0 ≤ r ≤ log 2
	)
	thick := constant(1).below(w.z.re)
	replace := func(old, value cvec) {
		thick.store(value.re, old.re)
		thick.store(value.im, old.im)
	}
	exponent := w.z.re.scale(math.Log2E).floor()
	out.row(complexExp).set(thick.choose(exponent, constant(0)))
	size := splitExp(w.z.re, exponent, terms)
	grow := w.keepComplex(cvec{w.cos, w.sin}.times(size))
	decay := w.keepComplex(cvec{w.cos, w.sin.neg()}.times(exponent.scale(-2).max(constant(-deepestDecay)).pow2().div(size)))

	dz, impedance := w.keepComplex(w.dzz.half().mul(w.overZ)), w.keepComplex(w.z.mul(w.overLength))
	dImpedance := w.keepComplex(dz.mul(w.overZ).sub(w.dLength))
	near := impedance.mul(w.ratio)
	replace(out.complexRow(complexIn), out.complexRow(complexIn).sub(near))
	replace(out.complexRow(complexDIn), out.complexRow(complexDIn).subProduct(near, dImpedance.add(w.dRatio)))
	far := impedance.mul(w.overRatio)
	replace(out.complexRow(complexOut), out.complexRow(complexOut).sub(far))
	replace(out.complexRow(complexDOut), out.complexRow(complexDOut).subProduct(far, dImpedance.sub(w.dRatio)))

	half := w.length.mul(w.overZ).half()
	replace(out.m(0), w.ratio.mul(decay))
	replace(out.m(1), half.mul(grow.sub(decay)))
	replace(out.m(2), cvec{constant(0), constant(0)})
	replace(out.m(3), grow.mul(w.overRatio))
	replace(out.d(0), out.m(0).mul(w.dRatio.sub(dz)))
	replace(out.d(1), half.mul(grow.add(decay)).mul(dz).subProduct(dImpedance, out.m(1)))
	replace(out.d(2), cvec{constant(0), constant(0)})
	replace(out.d(3), out.m(3).mul(dz.sub(w.dRatio)))
}
