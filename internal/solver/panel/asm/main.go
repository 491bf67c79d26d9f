// Command asm generates the AVX2 kernels of package panel. Each follows its twin in kernel.go.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of the tables and of the struct recursion in package panel.
const (
	order             = 16
	word              = 8
	vector            = 4 * word
	pairSize          = 2 * order * word
	pairVectors       = pairSize / vector
	weightOffset      = pairSize
	sumOffset         = 3 * pairSize
	integrationColumn = 40 * word
	analysisColumn    = 20 * word
)

func main() {
	build.ConstraintExpr("!noasm")
	powers("realPowersAVX2", func(power reg.VecVirtual, weight operand.Mem) {
		build.VMULPD(weight, power, power)
	})
	powers("complexPowersAVX2", multiplyComplex)
	analyze()
	horner()
	build.Generate()
}

// multiplyComplex sets (re, im) to (re·wr - im·wi, im·wr + re·wi).
func multiplyComplex(power reg.VecVirtual, weight operand.Mem) {
	const swapHalves, takeHigh = 0b0101, 0b1111
	cross, part := build.YMM(), build.YMM()
	build.VPERMILPD(operand.U8(swapHalves), power, cross)
	build.VPERMILPD(operand.U8(takeHigh), weight, part)
	build.VMULPD(part, cross, cross)
	build.VMOVDDUP(weight, part)
	build.VFMADDSUB213PD(cross, part, power)
}

func vectors(n int) []reg.VecVirtual {
	all := make([]reg.VecVirtual, n)
	for i := range all {
		all[i] = build.YMM()
	}
	return all
}

// accumulate adds factor × entry to sum, or starts the sum with it.
func accumulate(first bool, entry operand.Mem, factor, sum operand.Op) {
	if first {
		build.VMULPD(entry, factor, sum)
	} else {
		build.VFMADD231PD(entry, factor, sum)
	}
}

func powers(name string, multiply func(power reg.VecVirtual, weight operand.Mem)) {
	build.TEXT(name, build.NOSPLIT, "func(matrix *[16][40]float64, state *float64, ends [][2]float64)")
	build.Pragma("noescape")
	matrix := operand.Mem{Base: build.Load(build.Param("matrix"), build.GP64())}
	state := operand.Mem{Base: build.Load(build.Param("state"), build.GP64())}
	ends := build.Load(build.Param("ends").Base(), build.GP64())
	steps := build.Load(build.Param("ends").Len(), build.GP64())
	parity := build.GP64()
	build.XORQ(parity, parity)
	ofParity := state.Idx(parity, 1)

	power := vectors(pairVectors)
	for i, v := range power {
		build.VMOVUPD(state.Offset(i*vector), v)
	}
	build.Label("step")
	build.DECQ(steps)
	build.JS(operand.LabelRef("done"))

	build.Comment("power *= weight[parity]")
	for i, v := range power {
		multiply(v, ofParity.Offset(weightOffset+i*vector))
		build.VMOVUPD(v, state.Offset(i*vector))
	}

	build.Comment("power, end = integration × power")
	node, end := build.YMM(), build.XMM()
	for j := range order {
		build.VBROADCASTF128(state.Offset(2*word*j), node)
		column := matrix.Offset(j * integrationColumn)
		for i, v := range power {
			accumulate(j == 0, column.Offset(i*vector), node, v)
		}
		accumulate(j == 0, column.Offset(pairSize), node.AsX(), end)
	}
	build.VMOVUPD(end, operand.Mem{Base: ends})
	build.ADDQ(operand.U8(2*word), ends)

	build.Comment("sum[parity] += power")
	for i, v := range power {
		sum := ofParity.Offset(sumOffset + i*vector)
		build.VADDPD(sum, v, node)
		build.VMOVUPD(node, sum)
	}
	build.XORQ(operand.U32(pairSize), parity)
	build.JMP(operand.LabelRef("step"))

	build.Label("done")
	for i, v := range power {
		build.VMOVUPD(v, state.Offset(i*vector))
	}
	build.VZEROUPPER()
	build.RET()
}

func analyze() {
	build.TEXT("analyzeAVX2", build.NOSPLIT, "func(matrix *[16][20]float64, f *[16]float64, out *[20]float64)")
	build.Pragma("noescape")
	matrix := operand.Mem{Base: build.Load(build.Param("matrix"), build.GP64())}
	f := operand.Mem{Base: build.Load(build.Param("f"), build.GP64())}
	out := operand.Mem{Base: build.Load(build.Param("out"), build.GP64())}

	build.Comment("Odd and even columns go to separate sums, which halves the chain of latencies.")
	sums := [2][]reg.VecVirtual{vectors(analysisColumn / vector), vectors(analysisColumn / vector)}
	first, node := build.YMM(), build.YMM()
	build.VBROADCASTSD(f, first)
	for j := 1; j < order; j++ {
		build.VBROADCASTSD(f.Offset(j*word), node)
		build.VSUBPD(first, node, node)
		for i, sum := range sums[j%2] {
			accumulate(j <= 2, matrix.Offset(j*analysisColumn+i*vector), node, sum)
		}
	}
	for i, sum := range sums[0] {
		build.VADDPD(sums[1][i], sum, sum)
		build.VMOVUPD(sum, out.Offset(i*vector))
	}
	build.VZEROUPPER()
	build.RET()
}

func horner() {
	build.TEXT("hornerAVX2", build.NOSPLIT, "func(terms [][4]float64, t, unit float64, out *[8]float64)")
	build.Pragma("noescape")
	first := build.Load(build.Param("terms").Base(), build.GP64())
	offset := build.Load(build.Param("terms").Len(), build.GP64())
	out := operand.Mem{Base: build.Load(build.Param("out"), build.GP64())}
	t, unit, value, slope := broadcast("t"), broadcast("unit"), build.YMM(), build.YMM()
	build.VMULPD(unit, t, t)
	build.VXORPD(value, value, value)
	build.VXORPD(slope, slope, slope)
	build.SHLQ(operand.U8(5), offset)

	build.Label("term")
	build.SUBQ(operand.U8(vector), offset)
	build.JS(operand.LabelRef("done"))
	build.Comment("slope, value = slope·t + value, value·t + term")
	build.VFMADD213PD(value, t, slope)
	build.VFMADD213PD(operand.Mem{Base: first, Index: offset, Scale: 1}, t, value)
	build.JMP(operand.LabelRef("term"))

	build.Label("done")
	build.VMULPD(unit, slope, slope)
	build.VMOVUPD(value, out)
	build.VMOVUPD(slope, out.Offset(vector))
	build.VZEROUPPER()
	build.RET()
}

// broadcast loads a float64 parameter into every lane of a register.
func broadcast(name string) reg.VecVirtual {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := build.YMM()
	build.VBROADCASTSD(parameter.Addr, v)
	return v
}
