package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of the tables of package gauss and of transfer.recursion.
const (
	order          = 16
	valuesSize     = order * word
	pairSize       = 2 * valuesSize
	weightOffset   = pairSize
	sumOffset      = 3 * pairSize
	analysisColumn = 24 * word
)

// values is a function on the nodes.
type values []vec

func valuesAt(m operand.Mem) (f values) {
	for offset := 0; offset < valuesSize; offset += target.width * word {
		f = append(f, vec{m.Offset(offset)})
	}
	return f
}

// each returns the function whose i-th register is given.
func each(part func(i int) vec) (f values) {
	for i := range order / target.width {
		f = append(f, part(i))
	}
	return f
}

func (f values) loaded() values { return each(func(i int) vec { return f[i].loaded() }) }

func (f values) set(g values) {
	for i := range f {
		f[i].set(g[i])
	}
}

// dot returns lanes that sum to the dot product.
func (f values) dot(g values) vec {
	sum := f[0].mul(g[0])
	for i := 1; i < len(f); i++ {
		sum.accumulate(f[i], g[i])
	}
	return sum
}

// addTerm adds a·b to a sum, or starts the sum with it.
func addTerm(sum, a, b vec) vec {
	if sum.op == nil {
		return a.mul(b)
	}
	return sum.accumulate(a, b)
}

// apply emits applyGo for some functions in memory. The columns are dealt out among eight registers,
// which hides the latency of a multiply-add.
func apply(column func(j int) values, functions ...operand.Mem) (products []values) {
	const accumulators = 8 // derived: two multiply-add units with a latency of four cycles
	chains := accumulators * target.width / order / len(functions)
	var sums [2][4][4]vec
	for j := range order {
		entries := column(j)
		if len(functions) > 1 {
			entries = entries.loaded()
		}
		for k, f := range functions {
			node := broadcast(f.Offset(j * word))
			for i, entry := range entries {
				sums[k][j%chains][i] = addTerm(sums[k][j%chains][i], node, entry)
			}
		}
	}
	for k := range functions {
		products = append(products, each(func(i int) vec {
			for half := chains / 2; half > 0; half /= 2 {
				for c := range half {
					sums[k][c][i] = sums[k][c][i].add(sums[k][c+half][i])
				}
			}
			return sums[k][0][i]
		}))
	}
	return products
}

// columns returns the columns of a matrix in memory.
func columns(matrix operand.Mem) func(j int) values {
	return func(j int) values { return valuesAt(matrix.Offset(j * valuesSize)) }
}

func pairAt(m operand.Mem) [2]values { return [2]values{valuesAt(m), valuesAt(m.Offset(valuesSize))} }

// sliceParameter returns the start and the length of a slice.
func sliceParameter(name string) (operand.Mem, reg.Register) {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}, build.Load(build.Param(name).Len(), build.GP64())
}

// realPowers emits the twin of realPowersGo.
func realPowers() {
	function("realPowers", "func(matrix *[17][16]float64, remainder *[16][16]float64, w, a *[16]float64, sums *[2][16]float64, ends [][4]float64)", func() {
		frame := alignedFrame((order + 5) * valuesSize)
		integrands, lengths, closing, kernel := frame, frame.Offset(pairSize), frame.Offset(2*pairSize), frame.Offset(2*pairSize+valuesSize)
		integration, w, a, sums := columns(pointer("matrix")), pointer("w"), pointer("a"), pairAt(pointer("sums"))
		ends, count := sliceParameter("ends")
		weights := integration(order)

		integral(a, weights, ends.Offset(word))
		rest := apply(columns(pointer("remainder")), a)[0]
		pairAt(lengths)[1].set(each(func(i int) vec { return rest[i].neg() }))
		valuesAt(closing).set(each(func(i int) vec { return rest[i].mul(weights[i]) }))
		first := apply(integration, a)[0]
		sums[0].set(each(func(int) vec { return constant(0) }))
		sums[1].set(first)
		pairAt(lengths)[0].set(first)
		// With AVX-512 the first columns of the kernel stay in 16 of the 32 registers.
		var column [order]values
		for j := range column {
			length := lengths.Offset(j / (order / 2) * valuesSize)
			from := broadcast(length.Offset(j * word))
			if column[j] = each(func(i int) vec { return valuesAt(length)[i].sub(from).mul(integration(j)[i]) }); target == avx2 || j >= order/2 {
				columns(kernel)(j).set(column[j])
				column[j] = columns(kernel)(j)
			}
		}

		power := [2]values{each(func(int) vec { return constant(1) }), first}
		build.DECQ(count)
		repeat(count, func() {
			advance(ends, 4*word)
			var dots [4]vec
			for k, stored := range pairAt(integrands) {
				product := each(func(i int) vec { return power[k][i].mul(valuesAt(w)[i]) })
				stored.set(product)
				dots[k], dots[2+k] = product.dot(valuesAt(closing)), product.dot(weights)
			}
			sumEach(dots, ends)
			for k, next := range apply(func(j int) values { return column[j] }, integrands, integrands.Offset(valuesSize)) {
				power[k].set(next)
				sums[k].set(each(func(i int) vec { return next[i].add(sums[k][i]) }))
			}
		})
	})
}

// sumEach stores the sums of the lanes of four vectors.
func sumEach(of [4]vec, to operand.Mem) {
	var pairs [2]reg.VecVirtual
	for k := range pairs {
		a, b := of[2*k], of[2*k+1]
		pairs[k], _ = a.apply(build.VUNPCKLPD, b.op).add(a.apply(build.VUNPCKHPD, b.op)).op.(reg.VecVirtual)
		if target == avx512 {
			high := build.YMM()
			build.VEXTRACTF64X4(operand.U8(1), pairs[k], high)
			build.VADDPD(pairs[k].AsY(), high, high)
			pairs[k] = high
		}
		half := build.XMM()
		if target == avx512 {
			build.VEXTRACTF64X2(operand.U8(1), pairs[k], half)
		} else {
			build.VEXTRACTF128(operand.U8(1), pairs[k], half)
		}
		build.VADDPD(pairs[k].AsX(), half, half)
		build.VMOVUPD(half, to.Offset(2*k*word))
	}
}

// complexPowers emits the twin of complexPowersGo.
func complexPowers() {
	function("complexPowers", "func(matrix *[17][16]float64, state *float64, ends [][2]float64)", func() {
		state, parity, integration, integrands := pointer("state"), build.GP64(), columns(pointer("matrix")), alignedFrame(pairSize)
		build.XORQ(parity, parity)
		ends, count := sliceParameter("ends")
		weight, sums := pairAt(state.Idx(parity, 1).Offset(weightOffset)), pairAt(state.Idx(parity, 1).Offset(sumOffset))
		power := [2]values{pairAt(state)[0].loaded(), pairAt(state)[1].loaded()}
		repeat(count, func() {
			re, im, wRe, wIm := power[0], power[1], weight[0], weight[1]
			for k, part := range [2]func(i int) vec{
				func(i int) vec { return re[i].mul(wRe[i]).subProduct(im[i], wIm[i]) },
				func(i int) vec { return im[i].mul(wRe[i]).accumulate(re[i], wIm[i]) },
			} {
				product := each(part)
				pairAt(integrands)[k].set(product)
				product.dot(integration(order)).fold(build.VADDPD, ends.Offset(k*word))
			}
			for k, next := range apply(integration, integrands, integrands.Offset(valuesSize)) {
				power[k].set(next)
				sums[k].set(each(func(i int) vec { return next[i].add(sums[k][i]) }))
			}
			advance(ends, 2*word)
			build.XORQ(operand.U32(pairSize), parity)
		})
		for k, stored := range pairAt(state) {
			stored.set(power[k])
		}
	})
}
