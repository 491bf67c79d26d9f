package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// eachTerm emits a loop over the slice of terms, from the last to the first.
func eachTerm(size int, body func(term operand.Mem)) {
	count := build.Load(build.Param("terms").Len(), build.GP64())
	term := beyond(operand.Mem{Base: build.Load(build.Param("terms").Base(), build.GP64())}, count, size)
	repeat(count, func() {
		advance(term, -size)
		body(term)
	})
}

// horner emits the twin of hornerGo. Four polynomials fill an AVX2 register, so it has no wider form.
func horner() {
	if target != avx2 {
		return
	}
	function("horner", "func(terms [][4]float64, t, unit float64, out *[8]float64)", func() {
		const termSize = 4 * word
		unit, value, slope := scalar("unit"), constant(0), constant(0)
		t := scalar("t").mul(unit)
		eachTerm(termSize, func(term operand.Mem) {
			slope.horner(t, value)
			value.horner(t, vec{term})
		})
		out := pointer("out")
		vec{out}.set(value)
		vec{out.Offset(termSize)}.set(slope.mul(unit))
	})
}

// complexHorner emits the same for complex numbers, whose parts alternate in a register.
func complexHorner() {
	function("complexHorner", "func(terms [][4]complex128, re, im, unit float64, out *[8]complex128)", func() {
		const swapParts = 0b01010101
		unit := scalar("unit")
		re, im := scalar("re").mul(unit), scalar("im").mul(unit)
		signed := im.neg().apply(build.VUNPCKLPD, im.op)
		step := func(sum, term vec) {
			crossed := term.addProduct(sum.apply(build.VPERMILPD, operand.U8(swapParts)), signed)
			sum.horner(re, crossed)
		}
		var value, slope [2]vec
		eachPart(func(part int) { value[part*2/row], slope[part*2/row] = constant(0), constant(0) })
		eachTerm(row, func(term operand.Mem) {
			eachPart(func(part int) {
				step(slope[part*2/row], value[part*2/row])
				step(value[part*2/row], vec{term.Offset(part)})
			})
		})
		out := pointer("out")
		eachPart(func(part int) {
			vec{out.Offset(part)}.set(value[part*2/row])
			vec{out.Offset(row + part)}.set(slope[part*2/row].mul(unit))
		})
	})
}
