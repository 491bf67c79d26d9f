package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// analyze emits the twin of analyzeGo.
func analyze() {
	function("analyze", "func(matrix *[16][24]float64, f *[16]float64, out *[24]float64)", func() {
		matrix, f, out := pointer("matrix"), pointer("f"), pointer("out")
		size := target.width * word
		const used = (order + 4) * word // the derivative, two end values and two Legendre coefficients
		build.Comment("Odd and even columns go to separate sums, which halves the chain of latencies.")
		var sums [2][5]vec
		first := broadcast(f)
		for j := 1; j < order; j++ {
			node := broadcast(f.Offset(j * word)).sub(first)
			for i := 0; i*size < used; i++ {
				sums[j%2][i] = addTerm(sums[j%2][i], node, vec{matrix.Offset(j*analysisColumn + i*size)})
			}
		}
		for i := 0; i*size < used; i++ {
			vec{out.Offset(i * size)}.set(sums[0][i].add(sums[1][i]))
		}
		peakOf(valuesAt(f), vec.abs).fold(build.VMAXPD, out.Offset(used))
	})
}

// place emits the twin of placeGo.
func place() {
	function("place", "func(nodes *[16]float64, lo, width float64, out *float64)", func() {
		nodes, lo, width, out := valuesAt(pointer("nodes")), scalar("lo"), scalar("width"), pointer("out")
		points, over := each(func(i int) vec { return lo.addProduct(width, nodes[i]) }), width.inv()
		valuesAt(out).set(points)
		valuesAt(out.Offset(valuesSize)).set(each(func(int) vec { return width }))
		valuesAt(out.Offset(2 * valuesSize)).set(each(func(i int) vec { return lo.sub(points[i]).accumulate(width, nodes[i]).mul(over) }))
	})
}

// peakOf returns lanes whose largest is that of size(f), leaving out NaN.
func peakOf(f values, size func(vec) vec) vec {
	peak := constant(0)
	for _, part := range f {
		peak = size(part).max(peak)
	}
	return peak
}

func itself(a vec) vec { return a }

// integral stores and returns Values.Integral of the function at m.
func integral(m operand.Mem, weights values, to operand.Mem) vec {
	f, middle := valuesAt(m), broadcast(m.Offset(order/2*word))
	sum := each(func(i int) vec { return f[i].sub(middle) }).dot(weights).fold(build.VADDPD, to).spread().add(middle)
	return sum.keep(to)
}

// summarize emits the twin of momentsGo.
func summarize() {
	const (
		integrals, norms                                          = 0, 3 // each in the order a, c, b
		shift, spread, peakPotential, peakWeight, liouvilleLength = 6, 7, 8, 9, 10
		largestShift, leastWeight                                 = 1e200, 1e-290 // as in package transfer
	)
	function("moments", "func(weights *[16]float64, sample *float64, out *float64)", func() {
		weights, sample, out := valuesAt(pointer("weights")), pointer("sample"), pointer("out")
		field := func(i int) operand.Mem { return out.Offset(i * word) }
		var means, sizes [3]vec
		for k, place := range [3]int{0, 2, 1} {
			at := sample.Offset(place * valuesSize)
			means[k] = integral(at, weights, field(integrals+k))
			sizes[k] = each(func(i int) vec { return valuesAt(at)[i].abs() }).dot(weights).fold(build.VADDPD, field(norms+k)).spread()
		}
		ratio := means[2].abs().below(constant(leastWeight)).choose(constant(0), means[1].div(means[2]))
		centre := ratio.abs().below(constant(largestShift)).choose(ratio, constant(0)).keep(field(shift))

		a, b, c := valuesAt(sample), valuesAt(sample.Offset(valuesSize)), valuesAt(sample.Offset(2*valuesSize))
		rest := each(func(i int) vec { return c[i].subProduct(centre, b[i]).abs() })
		rest.dot(weights).fold(build.VADDPD, field(spread))
		p := each(func(i int) vec { return sizes[0].div(a[i].abs()) })
		peakOf(each(func(i int) vec { return rest[i].mul(p[i]) }), itself).fold(build.VMAXPD, field(peakPotential))
		peakOf(each(func(i int) vec { return b[i].abs().mul(p[i]) }), itself).fold(build.VMAXPD, field(peakWeight))
		each(func(i int) vec { return a[i].mul(b[i]).abs().sqrt() }).dot(weights).fold(build.VADDPD, field(liouvilleLength))
	})
}

// convolve emits the twin of convolveGo.
func convolve() {
	function("convolve", "func(low, high *[16]float64, count int, out *[16]float64)", func() {
		low, high := pointer("low"), pointer("high")
		sum := each(func(int) vec { return constant(0) })
		repeat(integer("count"), func() {
			for i := range sum {
				sum[i].accumulate(valuesAt(low)[i], valuesAt(high)[i])
			}
			advance(low, valuesSize)
			advance(high, -valuesSize)
		})
		valuesAt(pointer("out")).set(sum)
	})
}
