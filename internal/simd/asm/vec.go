package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vec is a vector of float64 values, in a register or in memory. Each method emits its instruction.
// Nothing is spilled, so a kernel must keep at most 16 registers live for AVX2.
type vec struct{ op operand.Op }

func fresh() reg.VecVirtual {
	if target == avx512 {
		return build.ZMM()
	}
	return build.YMM()
}

// variable returns a copy in a register of its own, which set may change.
func (a vec) variable() vec {
	r := fresh()
	build.VMOVUPD(a.op, r)
	return vec{r}
}

func (a vec) loaded() vec {
	if operand.IsMem(a.op) {
		return a.variable()
	}
	return a
}

func (a vec) set(b vec) { build.VMOVUPD(b.loaded().op, a.op) }

func broadcast(m operand.Mem) vec { return vec{m}.spread() }

var constants = map[uint64]operand.Mem{}

func bits(pattern uint64) vec {
	if _, known := constants[pattern]; !known {
		constants[pattern] = build.ConstData(fmt.Sprintf("bits%016x", pattern), operand.U64(pattern))
	}
	return broadcast(constants[pattern])
}

func constant(x float64) vec { return bits(math.Float64bits(x)) }

type instruction = func(...operand.Op)

func (a vec) apply(emit instruction, b operand.Op) vec {
	r := fresh()
	emit(b, a.loaded().op, r)
	return vec{r}
}

func (a vec) add(b vec) vec       { return a.apply(build.VADDPD, b.op) }
func (a vec) sub(b vec) vec       { return a.apply(build.VSUBPD, b.op) }
func (a vec) mul(b vec) vec       { return a.apply(build.VMULPD, b.op) }
func (a vec) div(b vec) vec       { return a.apply(build.VDIVPD, b.op) }
func (a vec) and(b vec) vec       { return a.apply(build.VANDPD, b.op) }
func (a vec) or(b vec) vec        { return a.apply(build.VORPD, b.op) }
func (a vec) xor(b vec) vec       { return a.apply(build.VXORPD, b.op) }
func (a vec) subBits(b vec) vec   { return a.apply(build.VPSUBQ, b.op) }
func (a vec) left(n uint8) vec    { return a.apply(build.VPSLLQ, operand.U8(n)) }
func (a vec) right(n uint8) vec   { return a.apply(build.VPSRLQ, operand.U8(n)) }
func (a vec) scale(x float64) vec { return a.mul(constant(x)) }
func (a vec) plus(x float64) vec  { return a.add(constant(x)) }
func (a vec) abs() vec            { return a.and(bits(^signBit)) }
func (a vec) neg() vec            { return a.xor(bits(signBit)) }
func (a vec) inv() vec            { return constant(1).div(a) }
func (a vec) square() vec         { a = a.loaded(); return a.mul(a) }

// min and max return b if either is NaN.
func (a vec) min(b vec) vec { return a.apply(build.VMINPD, b.op) }
func (a vec) max(b vec) vec { return a.apply(build.VMAXPD, b.op) }

const signBit uint64 = 1 << 63

func (a vec) sqrt() vec {
	r := fresh()
	build.VSQRTPD(a.op, r)
	return vec{r}
}

// addProduct returns a + b·c and subProduct a - b·c, rounded once.
func (a vec) addProduct(b, c vec) vec { return a.variable().accumulate(b, c) }

func (a vec) subProduct(b, c vec) vec { return a.variable().deduct(b, c) }

// deduct takes b·c from a variable.
func (a vec) deduct(b, c vec) vec {
	build.VFNMADD231PD(c.op, b.loaded().op, a.op)
	return a
}

// accumulate adds b·c to a variable.
func (a vec) accumulate(b, c vec) vec {
	build.VFMADD231PD(c.op, b.loaded().op, a.op)
	return a
}

// horner sets a variable to itself times t, plus c.
func (a vec) horner(t, c vec) { build.VFMADD213PD(c.op, t.op, a.op) }

// mask is the outcome of a comparison in each lane. One with NaN is false.
type mask struct{ op operand.Op }

func (a vec) compare(predicate operand.U8, b vec) mask {
	var m operand.Op = build.K()
	if target == avx2 {
		m = build.YMM()
	}
	build.VCMPPD(predicate, b.op, a.loaded().op, m)
	return mask{m}
}

// The predicates EQ_OQ and LT_OQ of VCMPPD.
const equalQuiet, lessQuiet = 0x00, 0x11

func (a vec) equal(b vec) mask { return a.compare(equalQuiet, b) }
func (a vec) below(b vec) mask { return a.compare(lessQuiet, b) }

func (m mask) choose(yes, no vec) vec {
	r := fresh()
	if target == avx512 {
		build.VBLENDMPD(yes.op, no.loaded().op, m.op, r)
	} else {
		build.VBLENDVPD(m.op, yes.op, no.loaded().op, r)
	}
	return vec{r}
}

// store sets the lanes of a vector in memory where the mask holds.
func (m mask) store(value, to vec) {
	if target == avx512 {
		build.VMOVUPD(value.loaded().op, m.op, to.op)
	} else {
		to.set(m.choose(value, to))
	}
}

// indicator returns 1 where the mask holds, and else 0.
func (m mask) indicator() vec { return m.choose(constant(1), constant(0)) }

// fold stores the lanes folded with an instruction, and returns a register with that in its first lane.
func (a vec) fold(emit instruction, to operand.Mem) vec {
	whole, _ := a.loaded().op.(reg.VecVirtual)
	if target == avx512 {
		high := build.YMM()
		build.VEXTRACTF64X4(operand.U8(1), whole, high)
		emit(whole.AsY(), high, high)
		whole = high
	}
	pair, swapped := build.XMM(), build.XMM()
	if target == avx512 {
		build.VEXTRACTF64X2(operand.U8(1), whole, pair)
	} else {
		build.VEXTRACTF128(operand.U8(1), whole, pair)
	}
	emit(whole.AsX(), pair, pair)
	build.VPERMILPD(operand.U8(1), pair, swapped)
	emit(pair, swapped, swapped)
	return vec{swapped}.keep(to)
}

// spread returns the first lane in every lane.
func (a vec) spread() vec {
	r := fresh()
	build.VBROADCASTSD(a.op, r)
	return vec{r}
}

// keep stores the first lane.
func (a vec) keep(to operand.Mem) vec {
	whole, _ := a.op.(reg.VecVirtual)
	build.VMOVSD(whole.AsX(), to)
	return a
}
