package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// record is a struct of rows in memory, seen through one register's worth of its lanes.
type record struct {
	operand.Mem
	part int
}

func (r record) row(i int) vec { return vec{r.Offset(i*row + r.part)} }

// steps is transfer.Steps: its rows, and then the words that all lanes share.
type steps struct{ record }

// The rows of transfer.Steps. M and D take four each, and the shared words are padded to two.
const (
	rowM, rowD = 0, 4
	rowIn      = iota + 7
	rowOut
	rowDIn
	rowDOut
	rowExp
	rowTurn
	rowSummed
	rowZ
	rowImpedance
	stepRows
	stepsSize = (stepRows + 2) * row
)

// The words of transfer.Steps that all lanes share.
const (
	normP = iota
	normQ
	normR
	noiseP
	noiseQ
	noiseR
	shift
	spread
	overNormP
	waveWeight
	scoreOffset
	isInterface
	allSeries
)

func (s steps) m(k int) vec                { return s.row(rowM + k) }
func (s steps) d(k int) vec                { return s.row(rowD + k) }
func (s steps) word(field int) operand.Mem { return s.Offset(stepRows*row + field*word) }
func (s steps) shared(field int) vec       { return broadcast(s.word(field)) }

// seriesLanes emits the twin of seriesLanesGo.
func seriesLanes() {
	function("seriesLanes", "func(terms *[4]float64, count int, unit, shift float64, lambda *[8]float64, lanes int, out *float64)", func() {
		const termSize = 4 * word
		eachUsedPart(func(part int) {
			count, unit := integer("count"), scalar("unit")
			term := beyond(pointer("terms"), count, termSize)
			t := record{pointer("lambda"), part}.row(0).sub(scalar("shift")).mul(unit)
			var value, slope [4]vec
			advance(term, -termSize)
			build.DECQ(count)
			for k := range value {
				value[k], slope[k] = broadcast(term.Offset(k*word)), constant(0)
			}
			repeat(count, func() {
				advance(term, -termSize)
				for k := range value {
					slope[k].horner(t, value[k])
					value[k].horner(t, broadcast(term.Offset(k*word)))
				}
			})
			out := steps{record{pointer("out"), part}}
			for k := range value {
				out.m(k).set(value[k])
				out.d(k).set(slope[k].mul(unit))
			}
		})
	})
}

// wave is transfer.wave.
type wave struct{ zz, length, ratio, dzz, dLength, dRatio vec }

// wkbLanes emits WKB.Transfer for a row of λ, at all of which the solution turns, or grows.
func wkbLanes() {
	function("wkbLanes", "func(terms *float64, count int, p, dkk, shift float64, grows int, lambda *[8]float64, lanes int, out *float64)", func() {
		eachUsedPart(func(part int) {
			out := steps{record{pointer("out"), part}}
			w := sumWKB(record{pointer("lambda"), part}.row(0), out)
			out.row(rowSummed).set(constant(0))
			either(integer("grows"), func(grows bool) {
				if grows {
					w.barrier(out)
				} else {
					w.oscillate(out)
				}
			})
		})
	})
}

// sumWKB sets the shears of a step, and returns its wave.
func sumWKB(lambda vec, out steps) wave {
	const (
		termSize                    = 6 * word
		phase, left, right, in, end = 0, 1, 2, 3, 4
	)
	count := integer("count")
	term := beyond(pointer("terms"), count, termSize)
	kk := lambda.sub(scalar("shift")).mul(scalar("dkk"))
	tau := kk.inv()
	var sum, slope [5]vec
	for k := range sum {
		sum[k], slope[k] = constant(0), constant(0)
	}
	repeat(count, func() {
		advance(term, -termSize)
		for k := range sum {
			slope[k].horner(tau, sum[k])
			sum[k].horner(tau, broadcast(term.Offset(k*word)))
		}
	})
	dTau := scalar("dkk").mul(tau).mul(tau).neg()
	out.row(rowIn).set(sum[in])
	out.row(rowOut).set(sum[end])
	out.row(rowDIn).set(slope[in].mul(dTau))
	out.row(rowDOut).set(slope[end].mul(dTau))

	overMean := sum[left].mul(sum[right]).sqrt().inv()
	half := dTau.scale(0.5).mul(overMean.square())
	dLeft, dRight := slope[left].mul(sum[right]).mul(half), slope[right].mul(sum[left]).mul(half)
	dPhase, square := slope[phase].mul(dTau).div(sum[phase]), sum[phase].square()
	return wave{
		zz: kk.mul(square), length: scalar("p").mul(sum[phase]).mul(overMean), ratio: sum[left].mul(overMean),
		dzz:     scalar("dkk").accumulate(kk.add(kk), dPhase).mul(square),
		dLength: dPhase.sub(dLeft).sub(dRight), dRatio: dLeft.sub(dRight),
	}
}

// oscillate emits the branch of wave.transfer for z² < 0.
func (w wave) oscillate(out steps) {
	turn := w.zz.neg().sqrt()
	out.row(rowTurn).set(turn)
	out.row(rowExp).set(constant(0))
	q := reduceAngle(turn)
	cosh, sinhc := q.shiftedSin(constant(1)), q.shiftedSin(constant(0)).div(out.row(rowTurn))
	halfDzz := w.dzz.scale(0.5)

	out.m(0).set(w.ratio.mul(cosh))
	out.m(3).set(cosh.div(w.ratio))
	dCosh, dScale := sinhc.mul(halfDzz), w.dRatio.mul(cosh)
	out.d(0).set(dCosh.add(dScale).mul(w.ratio))
	out.d(3).set(dCosh.sub(dScale).div(w.ratio))

	out.m(1).set(w.length.mul(sinhc))
	out.d(1).set(cosh.sub(sinhc).div(w.zz).mul(halfDzz).accumulate(w.dLength, sinhc).mul(w.length))
	zSinh := w.zz.mul(sinhc)
	out.m(2).set(zSinh.div(w.length))
	out.d(2).set(cosh.add(sinhc).mul(halfDzz).subProduct(w.dLength, zSinh).div(w.length))
}

// barrier emits wave.barrier.
func (w wave) barrier(out steps) {
	const (
		deepestDecay = 200 // as in package transfer
		terms        = 16  // derived: up to the 17th power, for 0 ≤ r ≤ log 2
	)
	z := w.zz.sqrt()
	dz, impedance := w.dzz.scale(0.5).div(z), z.div(w.length)
	dImpedance := dz.div(z).sub(w.dLength)
	near, far := impedance.mul(w.ratio), impedance.div(w.ratio)
	out.row(rowIn).set(out.row(rowIn).sub(near))
	out.row(rowDIn).set(out.row(rowDIn).subProduct(near, dImpedance.add(w.dRatio)))
	out.row(rowOut).set(out.row(rowOut).sub(far))
	out.row(rowDOut).set(out.row(rowDOut).subProduct(far, dImpedance.sub(w.dRatio)))

	exponent := z.scale(math.Log2E).floor()
	out.row(rowExp).set(exponent)
	out.row(rowTurn).set(constant(0))
	grow := splitExp(z, exponent, terms)
	decay := exponent.scale(-2).max(constant(-deepestDecay)).pow2().div(grow)
	half := constant(0.5).div(impedance)
	out.m(0).set(w.ratio.mul(decay))
	out.m(1).set(half.mul(grow.sub(decay)))
	out.m(2).set(constant(0))
	out.m(3).set(grow.div(w.ratio))
	out.d(0).set(out.m(0).mul(w.dRatio.sub(dz)))
	out.d(1).set(half.mul(grow.add(decay)).mul(dz).subProduct(dImpedance, out.m(1)))
	out.d(2).set(constant(0))
	out.d(3).set(out.m(3).mul(dz.sub(w.dRatio)))
}
