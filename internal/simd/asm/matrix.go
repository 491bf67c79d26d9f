package main

import (
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The offsets of the fields of simd.product.
const (
	productOut = iota * word
	productA
	productB
	productRows
	productInner
	productColumns
	productOutRow
	productOutColumn
	productARow
	productAInner
	productBInner
	productBColumn
	productAccumulate
	productSign
	productConjugate
)

// blockSize is that of a simd.Block.
const blockSize = 2 * row

func copied(from operand.Op) reg.Register {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

func zeros(count int) []vec {
	list, zero := make([]vec, count), constant(0)
	for k := range list {
		if list[k] = zero; k > 0 {
			list[k] = zero.variable()
		}
	}
	return list
}

// offsets returns those of the registers that cover so many bytes.
func offsets(bytes int) (list []int) {
	for offset := 0; offset < bytes; offset += target.width * word {
		list = append(list, offset)
	}
	return list
}

// productKernel emits the loops of a matrix product, which takes so many entries together as far as it can. An entry has a
// sum for each of the offsets. term returns what adds to those sums the products of a column of entries a with an entry b.
func productKernel(name string, at []int, together int, term func(a []operand.Mem, p operand.Mem) func(sums [][]vec, b operand.Mem)) {
	function(name, "func(product **float64)", func() {
		p := pointer("product")
		outRow, aRow, rowStep, columnStep := copied(p.Offset(productOut)), copied(p.Offset(productA)), copied(p.Offset(productARow)), copied(p.Offset(productBColumn))
		// tile emits the entries of some rows and columns, and moves on to the next columns.
		tile := func(rows, columns int, out, bColumn reg.Register) {
			sums, a, b := make([][][]vec, columns), operand.Mem{Base: copied(aRow)}, copied(bColumn)
			for c := range sums {
				sums[c] = slices.Collect(slices.Chunk(zeros(rows*len(at)), len(at)))
			}
			repeat(copied(p.Offset(productInner)), func() {
				add, from := term([]operand.Mem{a, a.Idx(rowStep, 1)}[:rows], p), operand.Mem{Base: b}
				for c := range sums {
					if c%2 == 1 {
						add(sums[c], from.Idx(columnStep, 1))
						continue
					}
					if c > 0 {
						next := build.GP64()
						build.LEAQ(from.Idx(columnStep, 2), next)
						from.Base = next
					}
					add(sums[c], from)
				}
				build.ADDQ(p.Offset(productAInner), a.Base)
				build.ADDQ(p.Offset(productBInner), b)
			})
			sign, outStep := broadcast(p.Offset(productSign)), copied(p.Offset(productOutRow))
			either(p.Offset(productAccumulate), func(accumulate bool) {
				for c := range sums {
					for r, entry := range []operand.Mem{{Base: out}, {Base: out, Index: outStep, Scale: 1}}[:rows] {
						for k, value := range sums[c][r] {
							if to := (vec{entry.Offset(at[k])}); accumulate {
								to.set(to.addProduct(sign, value))
							} else {
								to.set(sign.mul(value))
							}
						}
					}
					build.ADDQ(p.Offset(productOutColumn), out)
					build.ADDQ(columnStep, bColumn)
				}
			})
		}
		// Only AVX-512 has the registers for two rows, which share the loads of b.
		inGroups(p.Offset(productRows), target.width/avx2.width, func(rows int) {
			out, bColumn := copied(outRow), copied(p.Offset(productB))
			inGroups(p.Offset(productColumns), together/rows, func(columns int) { tile(rows, columns, out, bColumn) })
			for range rows {
				build.ADDQ(p.Offset(productOutRow), outRow)
				build.ADDQ(rowStep, aRow)
			}
		})
	})
}

// load returns the registers that hold the Block at an address.
func load(block operand.Mem) (list []vec) {
	for _, part := range offsets(blockSize) {
		list = append(list, vec{block.Offset(part)}.loaded())
	}
	return list
}

// multiply emits the twin of multiplyGo for real matrices.
func multiply() {
	parts := offsets(blockSize)
	productKernel("multiply", parts, map[instructionSet]int{avx2: 2, avx512: 8}[target], func(a []operand.Mem, _ operand.Mem) func([][]vec, operand.Mem) {
		var factors [][]vec
		for _, entry := range a {
			factors = append(factors, load(entry))
		}
		return func(sums [][]vec, b operand.Mem) {
			for k, part := range parts {
				other := vec{b.Offset(part)}.loaded()
				for r := range sums {
					sums[r][k].accumulate(factors[r][k], other)
				}
			}
		}
	})
}

// complexMultiply emits that for complex ones, at the places of two registers.
func complexMultiply() {
	parts := offsets(2 * target.width * word)
	productKernel("complexMultiply", withImaginary(parts), target.width/2, func(a []operand.Mem, p operand.Mem) func([][]vec, operand.Mem) {
		aRe, aIm, conjugate := make([][]vec, len(a)), make([][]vec, len(a)), broadcast(p.Offset(productConjugate))
		for r, entry := range a {
			for _, part := range parts {
				aRe[r], aIm[r] = append(aRe[r], vec{entry.Offset(part)}.loaded()), append(aIm[r], conjugate.mul(vec{entry.Offset(blockSize + part)}))
			}
		}
		return func(sums [][]vec, b operand.Mem) {
			for k, part := range parts {
				bRe, bIm := vec{b.Offset(part)}.loaded(), vec{b.Offset(blockSize + part)}.loaded()
				for r := range sums {
					sums[r][k].accumulate(aRe[r][k], bRe).deduct(aIm[r][k], bIm)
					sums[r][len(parts)+k].accumulate(aRe[r][k], bIm).accumulate(aIm[r][k], bRe)
				}
			}
		}
	})
}

// withImaginary appends to some offsets in the real part of an entry those in its imaginary part.
func withImaginary(parts []int) []int {
	all := slices.Clone(parts)
	for _, part := range parts {
		all = append(all, blockSize+part)
	}
	return all
}

// weigh emits the twin of weighGo. It takes several rows at a time, so that their sums do not wait for each other.
func weigh() {
	function("weigh", "func(out *[16]float64, step int, weights *float64, basis *[16]float64, rows, inner, wide int)", func() {
		out, step, weights, basis, rows, inner := pointer("out"), integer("step"), pointer("weights"), pointer("basis"), integer("rows"), integer("inner")
		length, thrice := build.GP64(), build.GP64()
		build.IMUL3Q(operand.U32(word), inner, length)
		build.IMUL3Q(operand.U32(3*word), inner, thrice)
		either(integer("wide"), func(wide bool) {
			parts, together := offsets(row), target.width
			if wide {
				if parts = offsets(blockSize); target == avx2 {
					together = 2
				}
			}
			some := func(count int) {
				// Each pointer reaches four rows.
				sums, from, fours := zeros(count*len(parts)), operand.Mem{Base: copied(basis.Base)}, []reg.Register{weights.Base}
				if count > 4 {
					fours = append(fours, build.GP64())
					build.LEAQ(weights.Idx(length, 4), fours[1])
				}
				repeat(copied(inner), func() {
					terms := make([]vec, len(parts))
					for k, part := range parts {
						terms[k] = vec{from.Offset(part)}.loaded()
					}
					for r := range count {
						first := operand.Mem{Base: fours[r/4]}
						factor := broadcast([...]operand.Mem{first, first.Idx(length, 1), first.Idx(length, 2), first.Idx(thrice, 1)}[r%4])
						for k := range parts {
							sums[r*len(parts)+k].accumulate(factor, terms[k])
						}
					}
					for _, first := range fours {
						advance(operand.Mem{Base: first}, word)
					}
					advance(from, blockSize)
				})
				for r := range count {
					for k, part := range parts {
						vec{out.Offset(part)}.set(sums[r*len(parts)+k])
					}
					if build.ADDQ(step, out.Base); r > 0 {
						build.ADDQ(length, weights.Base)
					}
				}
			}
			inGroups(rows, together, some)
		})
	})
}

// inGroups emits loops that take a number of things in groups of a power of 2, and the rest in ever smaller ones.
func inGroups(count operand.Op, together int, some func(size int)) {
	for size := together; size > 0; size /= 2 {
		groups := copied(count)
		if size < together {
			build.ANDQ(operand.U8(2*size-1), groups)
		}
		build.SHRQ(operand.U8(math.Ilogb(float64(size))), groups)
		repeat(groups, func() { some(size) })
	}
}

// sizes emits the twin of the loop in Sizes.
func sizes() {
	function("sizes", "func(out, from *[16]float64, count, isComplex int)", func() {
		out, from, count := pointer("out"), pointer("from"), integer("count")
		either(integer("isComplex"), func(isComplex bool) {
			repeat(count, func() {
				for _, part := range offsets(blockSize) {
					size := vec{from.Offset(part)}.abs()
					if isComplex {
						size = size.add(vec{from.Offset(blockSize + part)}.abs())
					}
					vec{out.Offset(part)}.set(size)
				}
				advance(out, blockSize)
				if advance(from, blockSize); isComplex {
					advance(from, blockSize)
				}
			})
		})
	})
}

// addTo emits the twin of the loop in AddTo.
func addTo() {
	function("addTo", "func(sums, terms *[16]float64, count int)", func() {
		sums, terms := pointer("sums"), pointer("terms")
		repeat(integer("count"), func() {
			for _, part := range offsets(blockSize) {
				vec{sums.Offset(part)}.set(vec{sums.Offset(part)}.add(vec{terms.Offset(part)}))
			}
			advance(sums, blockSize)
			advance(terms, blockSize)
		})
	})
}

// peak emits the twin of peakGo. It stores the maximum, and then a sum that is NaN unless all numbers are finite.
func peak() {
	function("peak", "func(out *[2]float64, from *[16]float64, count int)", func() {
		from, parts, zero := pointer("from"), offsets(blockSize), constant(0)
		peaks, flaws := zeros(len(parts)), zeros(len(parts))
		repeat(integer("count"), func() {
			for k, part := range parts {
				size := vec{from.Offset(part)}.abs()
				build.VMAXPD(size.op, peaks[k].op, peaks[k].op)
				flaws[k].accumulate(zero, size)
			}
			advance(from, blockSize)
		})
		for k := 1; k < len(parts); k++ {
			peaks[0], flaws[0] = peaks[0].max(peaks[k]), flaws[0].add(flaws[k])
		}
		out := pointer("out")
		peaks[0].fold(build.VMAXPD, out)
		flaws[0].fold(build.VADDPD, out.Offset(word))
	})
}

// orthonormalise emits the twin of orthonormaliseGo for real frames, and complexOrthonormalise for complex ones.
func orthonormalise()        { gramSchmidt("orthonormalise", false) }
func complexOrthonormalise() { gramSchmidt("complexOrthonormalise", true) }

// gramSchmidt emits either. The matrices are stored without gaps, so a row of either is as long.
func gramSchmidt(name string, isComplex bool) {
	function(name, "func(frame, triangle, volume *[16]float64, rows, columns, passes int, least float64)", func() {
		parts, entrySize, rowStep := offsets(blockSize), blockSize, integer("columns")
		whole := parts
		if isComplex {
			whole, entrySize = withImaginary(parts), 2*blockSize
		}
		build.IMUL3Q(operand.U32(entrySize), rowStep, rowStep)
		frame, column, done := pointer("frame"), pointer("frame"), build.GP64()
		build.XORQ(done, done)
		// down runs along the column and another one. The body gets the real and the imaginary part of each.
		down := func(other reg.Register, body func(k int, own, other [2]vec)) {
			a, b := operand.Mem{Base: copied(column.Base)}, operand.Mem{Base: copied(other)}
			repeat(integer("rows"), func() {
				for k, part := range parts {
					body(k, [2]vec{{a.Offset(part)}, {a.Offset(blockSize + part)}}, [2]vec{{b.Offset(part)}, {b.Offset(blockSize + part)}})
				}
				build.ADDQ(rowStep, a.Base)
				build.ADDQ(rowStep, b.Base)
			})
		}
		entry := operand.Mem{Base: build.GP64()}
		toTop := func() {
			build.IMUL3Q(operand.U32(entrySize), done, entry.Base)
			build.ADDQ(integer("triangle"), entry.Base)
		}
		project := func(earlier reg.Register) {
			shares := zeros(len(whole))
			down(earlier, func(k int, own, other [2]vec) {
				if shares[k].accumulate(other[0], own[0]); isComplex {
					shares[k].accumulate(other[1], own[1])
					shares[len(parts)+k].accumulate(other[0], own[1]).deduct(other[1], own[0])
				}
			})
			down(earlier, func(k int, own, other [2]vec) {
				re := own[0].subProduct(shares[k], other[0])
				if isComplex {
					re.accumulate(shares[len(parts)+k], other[1])
					own[1].set(own[1].subProduct(shares[k], other[1]).deduct(shares[len(parts)+k], other[0]))
				}
				own[0].set(re)
			})
			for k, part := range whole {
				vec{entry.Offset(part)}.set(shares[k].add(vec{entry.Offset(part)}))
			}
		}
		normalise := func() {
			factors, volume := zeros(len(parts)), pointer("volume")
			down(column.Base, func(k int, own, _ [2]vec) {
				for _, x := range own[:entrySize/blockSize] {
					x = x.loaded()
					factors[k].accumulate(x, x)
				}
			})
			for k, part := range parts {
				root := scalar("least").max(factors[k]).sqrt()
				vec{volume.Offset(part)}.set(root.mul(vec{volume.Offset(part)}))
				factors[k] = root.inv()
				if (vec{entry.Offset(part)}).set(factors[k]); isComplex {
					vec{entry.Offset(blockSize + part)}.set(constant(0))
				}
			}
			down(column.Base, func(k int, own, _ [2]vec) {
				for _, x := range own[:entrySize/blockSize] {
					x.set(factors[k].mul(x))
				}
			})
		}
		repeat(integer("columns"), func() {
			toTop()
			repeat(copied(done), func() {
				for _, part := range whole {
					vec{entry.Offset(part)}.set(constant(0))
				}
				build.ADDQ(rowStep, entry.Base)
			})
			repeat(integer("passes"), func() {
				earlier := operand.Mem{Base: copied(frame.Base)}
				toTop()
				repeat(copied(done), func() {
					project(earlier.Base)
					advance(earlier, entrySize)
					build.ADDQ(rowStep, entry.Base)
				})
			})
			normalise()
			advance(column, entrySize)
			build.INCQ(done)
		})
	})
}

// dots emits the twin of the loop in Dots.
func dots() {
	function("dots", "func(out *float64, from, weights *[16]float64, count int)", func() {
		out, from, weights := pointer("out"), pointer("from"), load(pointer("weights"))
		repeat(integer("count"), func() {
			sum := weights[0].mul(vec{from})
			for k, part := range offsets(blockSize)[1:] {
				sum.accumulate(weights[k+1], vec{from.Offset(part)})
			}
			sum.fold(build.VADDPD, out)
			advance(out, blockSize)
			advance(from, blockSize)
		})
	})
}
