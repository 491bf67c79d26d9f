//go:build !noasm

package simd

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

func detect() Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return None
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL:
		return AVX512
	}
	return AVX2
}

// Combine sets out to x op y.
func Combine(op Operation, x, y, out *Block) {
	switch Active {
	case AVX512:
		combineAVX512(int(op), x, y, out)
	case AVX2:
		combineAVX2(int(op), x, y, out)
	default:
		combineGo(op, x, y, out)
	}
}

// Scale sets out to s x.
func Scale(s float64, x, out *Block) {
	switch Active {
	case AVX512:
		scaleAVX512(s, x, out)
	case AVX2:
		scaleAVX2(s, x, out)
	default:
		scaleGo(s, x, out)
	}
}

// Axpy sets out to s x + y, which the kernels round once.
func Axpy(s float64, x, y, out *Block) {
	switch Active {
	case AVX512:
		axpyAVX512(s, x, y, out)
	case AVX2:
		axpyAVX2(s, x, y, out)
	default:
		axpyGo(s, x, y, out)
	}
}

// AddProduct sets out to x y + z, which the kernels round once.
func AddProduct(x, y, z, out *Block) {
	switch Active {
	case AVX512:
		addProductAVX512(x, y, z, out)
	case AVX2:
		addProductAVX2(x, y, z, out)
	default:
		addProductGo(x, y, z, out)
	}
}

// Sqrt sets out to the roots of x.
func Sqrt(x, out *Block) {
	switch Active {
	case AVX512:
		sqrtAVX512(x, out)
	case AVX2:
		sqrtAVX2(x, out)
	default:
		sqrtGo(x, out)
	}
}

func norms(x *Block, out *[2]float64) {
	switch Active {
	case AVX512:
		normsAVX512(x, out)
	case AVX2:
		normsAVX2(x, out)
	default:
		normsGo(x, out)
	}
}

// shiftedSin sets out to sin(x + quarters·π/2). Like exp, it reports whether there is a kernel and all of
// x was within its range.
func shiftedSin(x, out *Block, quarters float64) bool {
	return Active == AVX512 && sinAVX512(x, out, quarters) || Active == AVX2 && sinAVX2(x, out, quarters)
}

func exp(x, out *Block) bool {
	return Active == AVX512 && expAVX512(x, out) || Active == AVX2 && expAVX2(x, out)
}

func multiply(p *product, isComplex bool, width int) {
	switch {
	case Active == AVX512 && isComplex:
		complexMultiplyAVX512(&p.out)
	case Active == AVX512:
		multiplyAVX512(&p.out)
	case !isComplex:
		multiplyAVX2(&p.out)
	default:
		// This kernel takes half of a Block.
		if complexMultiplyAVX2(&p.out); width > Width {
			for _, place := range [...]**float64{&p.out, &p.a, &p.b} {
				*place = (*float64)(unsafe.Add(unsafe.Pointer(*place), blockBytes/2))
			}
			complexMultiplyAVX2(&p.out)
		}
	}
}

func weigh(out *Block, step int, weights *float64, basis *Block, rows, inner, wide int) {
	if Active == AVX512 {
		weighAVX512(out, step, weights, basis, rows, inner, wide)
	} else {
		weighAVX2(out, step, weights, basis, rows, inner, wide)
	}
}

func sizes(out, from *Block, count, isComplex int) {
	if Active == AVX512 {
		sizesAVX512(out, from, count, isComplex)
	} else {
		sizesAVX2(out, from, count, isComplex)
	}
}

func addTo(sums, terms *Block, count int) {
	if Active == AVX512 {
		addToAVX512(sums, terms, count)
	} else {
		addToAVX2(sums, terms, count)
	}
}

func peak(out *[2]float64, from *Block, count int) {
	if Active == AVX512 {
		peakAVX512(out, from, count)
	} else {
		peakAVX2(out, from, count)
	}
}

func orthonormalise(frame, triangle *Matrix, volume *Block, passes int) {
	q, r := &frame.Data[0], &triangle.Data[0]
	switch {
	case Active == AVX512 && frame.Complex:
		complexOrthonormaliseAVX512(q, r, volume, frame.Rows, frame.Columns, passes, LeastSquare)
	case Active == AVX512:
		orthonormaliseAVX512(q, r, volume, frame.Rows, frame.Columns, passes, LeastSquare)
	case frame.Complex:
		complexOrthonormaliseAVX2(q, r, volume, frame.Rows, frame.Columns, passes, LeastSquare)
	default:
		orthonormaliseAVX2(q, r, volume, frame.Rows, frame.Columns, passes, LeastSquare)
	}
}

func dots(out *float64, from, weights *Block, count int) {
	if Active == AVX512 {
		dotsAVX512(out, from, weights, count)
	} else {
		dotsAVX2(out, from, weights, count)
	}
}
