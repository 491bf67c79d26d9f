package gauss

import (
	"unsafe"

	"spps/internal/num"
	"spps/internal/simd"
)

// Values is a function on the nodes.
type Values[T num.Scalar] [Order]T

// block returns real values as the kernels take them.
func (f *Values[T]) block() *simd.Block { return (*simd.Block)(unsafe.Pointer(f)) }

// Fill sets f to a constant.
func (f *Values[T]) Fill(value T) {
	if num.IsReal[T]() {
		simd.Fill(num.Re(value), f.block())
		return
	}
	for j := range f {
		f[j] = value
	}
}

// Scale sets f to s g.
func (f *Values[T]) Scale(s float64, g *Values[T]) {
	if num.IsReal[T]() {
		simd.Scale(s, g.block(), f.block())
		return
	}
	for j := range f {
		f[j] = num.Scale(s, g[j])
	}
}

// Mul sets f to g h.
func (f *Values[T]) Mul(g, h *Values[T]) {
	if num.IsReal[T]() {
		simd.Combine(simd.Mul, g.block(), h.block(), f.block())
		return
	}
	for j := range f {
		f[j] = g[j] * h[j]
	}
}

// Axpy sets f to s g + h.
func (f *Values[T]) Axpy(s T, g, h *Values[T]) {
	if num.IsReal[T]() {
		simd.Axpy(num.Re(s), g.block(), h.block(), f.block())
		return
	}
	for j := range f {
		f[j] = s*g[j] + h[j]
	}
}

// AddProduct sets f to e g + h.
func (f *Values[T]) AddProduct(e, g, h *Values[T]) {
	if num.IsReal[T]() {
		simd.AddProduct(e.block(), g.block(), h.block(), f.block())
		return
	}
	for j := range f {
		f[j] = e[j]*g[j] + h[j]
	}
}

// Sqrt sets f to the principal root of g.
func (f *Values[T]) Sqrt(g *Values[T]) {
	if num.IsReal[T]() {
		simd.Sqrt(g.block(), f.block())
		return
	}
	for j := range f {
		f[j] = num.Sqrt(g[j])
	}
}

// Div sets f to g/h.
func (f *Values[T]) Div(g, h *Values[T]) {
	if num.IsReal[T]() {
		simd.Combine(simd.Div, g.block(), h.block(), f.block())
		return
	}
	for j := range f {
		f[j] = g[j] * num.Inv(h[j])
	}
}

// Integral returns ∫₀¹ f. It integrates f - f[Order/2], so that a constant comes back exactly.
func (f *Values[T]) Integral() T {
	var sum T
	middle := f[Order/2]
	for j, w := range &Weights {
		sum += num.Scale(w, f[j]-middle)
	}
	return middle + sum
}

// L1Norm returns ∫₀¹ |f|.
func (f *Values[T]) L1Norm() float64 {
	var sum float64
	for j, w := range &Weights {
		sum += w * num.Abs(f[j])
	}
	return sum
}

// Peak returns a bound of |f| on the nodes.
func (f *Values[T]) Peak() (peak float64) {
	if num.IsReal[T]() {
		_, peak = simd.Norms(f.block())
		return peak
	}
	for j := range f {
		if size := num.Size(f[j]); size > peak {
			peak = size
		}
	}
	return peak
}

// Analysis is what the interpolating polynomial says about a function.
type Analysis[T num.Scalar] struct {
	// Slope is the derivative in s.
	Slope Values[T]
	// Left and Right are the values at s = 0 and s = 1.
	Left, Right T
	tail        [2]T
	// Peak is Values.Peak of the function.
	Peak float64
	_    [analysisSize - rowPeak - 1]float64
}

// Tail returns the size of the last two Legendre coefficients; one of them vanishes by symmetry
// for an even or an odd function.
func (a *Analysis[T]) Tail() float64 { return max(num.Size(a.tail[0]), num.Size(a.tail[1])) }

// Analyze fills out from f.
func (f *Values[T]) Analyze(out *Analysis[T]) {
	if num.IsReal[T]() {
		analyze((*[Order]float64)(unsafe.Pointer(f)), (*[analysisSize]float64)(unsafe.Pointer(out)))
	} else {
		var re, im [Order]float64
		for j := range f {
			re[j], im[j] = real(num.Complex(f[j])), imag(num.Complex(f[j]))
		}
		var ofRe, ofIm [analysisSize]float64
		analyze(&re, &ofRe)
		analyze(&im, &ofIm)
		rows := (*[analysisRows]T)(unsafe.Pointer(out))
		for i := range rows {
			rows[i] = num.Make[T](ofRe[i], ofIm[i])
		}
		out.Peak = f.Peak()
	}
	out.Left += f[0]
	out.Right += f[0]
}
