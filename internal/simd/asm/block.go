package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// combine emits the twin of simd.combineGo; the operation's two bits choose the instruction.
func combine() {
	function("combine", "func(op int, x, y, out *[16]float64)", func() {
		x, y, out := valuesAt(pointer("x")), valuesAt(pointer("y")), valuesAt(pointer("out"))
		low, high := integer("op"), integer("op")
		build.ANDQ(operand.U8(1), low)
		build.ANDQ(operand.U8(2), high)
		operations := map[[2]bool]func(vec, vec) vec{
			{false, false}: vec.add, {false, true}: vec.sub, {true, false}: vec.mul, {true, true}: vec.div,
		}
		either(high, func(high bool) {
			either(low, func(low bool) {
				out.set(each(func(i int) vec { return operations[[2]bool{high, low}](x[i], y[i]) }))
			})
		})
	})
}

func scale() {
	function("scale", "func(s float64, x, out *[16]float64)", func() {
		s, x := scalar("s"), valuesAt(pointer("x"))
		valuesAt(pointer("out")).set(each(func(i int) vec { return s.mul(x[i]) }))
	})
}

func axpy() {
	function("axpy", "func(s float64, x, y, out *[16]float64)", func() {
		s, x, y := scalar("s"), valuesAt(pointer("x")), valuesAt(pointer("y"))
		valuesAt(pointer("out")).set(each(func(i int) vec { return y[i].addProduct(s, x[i]) }))
	})
}

func addProduct() {
	function("addProduct", "func(x, y, z, out *[16]float64)", func() {
		x, y, z := valuesAt(pointer("x")), valuesAt(pointer("y")), valuesAt(pointer("z"))
		valuesAt(pointer("out")).set(each(func(i int) vec { return z[i].addProduct(x[i], y[i]) }))
	})
}

func sqrtKernel() {
	function("sqrt", "func(x, out *[16]float64)", func() {
		x := valuesAt(pointer("x"))
		valuesAt(pointer("out")).set(each(func(i int) vec { return x[i].sqrt() }))
	})
}

// norms emits the twin of simd.normsGo.
func norms() {
	function("norms", "func(x *[16]float64, out *[2]float64)", func() {
		x, out := valuesAt(pointer("x")), pointer("out")
		sum := x[0].abs()
		for _, part := range x[1:] {
			sum = sum.add(part.abs())
		}
		sum.fold(build.VADDPD, out)
		peakOf(x, vec.abs).fold(build.VMAXPD, out.Offset(word))
	})
}

// bounded emits a function of a block, and returns whether every |x| is below a bound.
func bounded(bound float64, f func(x vec) vec) {
	x, out, all := valuesAt(pointer("x")), valuesAt(pointer("out")), build.GP32()
	build.MOVL(operand.U32(1<<target.width-1), all)
	for i := range x {
		lanes := build.GP32()
		if inside := x[i].abs().below(constant(bound)); target == avx512 {
			build.KMOVW(inside.op, lanes)
		} else {
			build.VMOVMSKPD(inside.op, lanes)
		}
		build.ANDL(lanes, all)
		out[i].set(f(x[i].loaded()))
	}
	build.INCL(all)
	build.SHRL(operand.U8(target.width), all)
	build.Store(all.As8(), build.ReturnIndex(0))
}

func sinKernel() {
	const largestAngle = 1e12 // derived: the multiple of π/2 is then the nearest to within 1e-4
	function("sin", "func(x, out *[16]float64, quarters float64) bool", func() {
		bounded(largestAngle, func(x vec) vec { return reduceAngle(x).shiftedSin(scalar("quarters")) })
	})
}

func expKernel() {
	const (
		largestExponent = 700 // derived: the result is then a normal number
		terms           = 12  // derived: up to the 13th power, for |r| ≤ (log 2)/2
	)
	function("exp", "func(x, out *[16]float64) bool", func() {
		bounded(largestExponent, func(x vec) vec {
			n := x.scale(math.Log2E).round()
			return splitExp(x, n, terms).mul(n.pow2())
		})
	})
}

// peakKernel does nothing but independent multiply-adds: twelve registers' worth in each round.
func peakKernel() {
	function("peak", "func(rounds int)", func() {
		const registers = 12 // enough to hide the latency; simdtest.peak counts on this number
		zero, sums := constant(0), make([]vec, registers)
		for i := range sums {
			sums[i] = constant(0)
		}
		repeat(integer("rounds"), func() {
			for _, sum := range sums {
				sum.accumulate(zero, zero)
			}
		})
	})
}
