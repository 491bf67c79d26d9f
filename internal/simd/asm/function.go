package main

import (
	"fmt"
	"log"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// instructionSet names a variant of the kernels, and gives the float64 values in a register.
type instructionSet struct {
	suffix string
	width  int
}

var (
	avx2   = instructionSet{"AVX2", 4}
	avx512 = instructionSet{"AVX512", 8}
	// target is the one being emitted.
	target instructionSet
)

// Sizes in bytes. A row is one simd.Lanes.
const (
	word  = 8
	lanes = 8
	row   = lanes * word
)

// function emits a kernel for the target.
func function(name, signature string, body func()) {
	build.TEXT(name+target.suffix, build.NOSPLIT, signature)
	build.Pragma("noescape")
	body()
	build.VZEROUPPER()
	build.RET()
}

// pointer loads a pointer parameter, and integer an integer one.
func pointer(name string) operand.Mem { return operand.Mem{Base: integer(name)} }

func integer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// scalar returns a float64 parameter in every lane.
func scalar(name string) vec {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return broadcast(parameter.Addr)
}

// alignedFrame returns room on the stack that starts on a cache line.
func alignedFrame(size int) operand.Mem {
	const largestUnchecked = 512 // derived: Go guarantees a function 800 bytes of stack without a check
	if size > largestUnchecked {
		build.Attributes(0)
	}
	base := build.GP64()
	build.LEAQ(build.AllocLocal(size+row).Offset(row), base)
	build.ANDQ(operand.I8(-row), base)
	return operand.Mem{Base: base}
}

func advance(p operand.Mem, bytes int) { build.LEAQ(p.Offset(bytes), p.Base) }

// beyond returns a new pointer, count records of the given size past p.
func beyond(p operand.Mem, count reg.Register, size int) operand.Mem {
	end := build.GP64()
	build.IMUL3Q(operand.U32(size), count, end)
	build.ADDQ(p.Base, end)
	return operand.Mem{Base: end}
}

var labels int

func label(role string) operand.LabelRef {
	labels++
	return operand.LabelRef(fmt.Sprint(role, labels))
}

// repeat emits a loop that runs count times, and counts the register down.
func repeat(count reg.Register, body func()) {
	again, done := label("again"), label("done")
	build.TESTQ(count, count)
	build.JLE(done)
	build.Label(string(again))
	body()
	build.DECQ(count)
	build.JNE(again)
	build.Label(string(done))
}

// either emits the body twice, and runs the copy that matches whether an integer is non-zero.
func either(flag operand.Op, body func(set bool)) {
	unset, done := label("unset"), label("done")
	build.CMPQ(flag, operand.U8(0))
	build.JE(unset)
	body(true)
	build.JMP(done)
	build.Label(string(unset))
	body(false)
	build.Label(string(done))
}

// eachPart emits the body once for each register's worth of a row, with the offset of that part.
func eachPart(body func(offset int)) {
	for offset := 0; offset < row; offset += target.width * word {
		body(offset)
	}
}

// eachUsedPart is eachPart for a kernel with the parameter lanes. It leaves out a part beyond that many.
func eachUsedPart(body func(offset int)) {
	done := label("unused")
	eachPart(func(offset int) {
		if offset > 0 {
			build.CMPQ(integer("lanes"), operand.U8(offset/word))
			build.JLE(done)
		}
		body(offset)
	})
	build.Label(string(done))
}
