package hamilton

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system/frames"
)

// counts holds a number for each place of a Block.
type counts [frames.Lanes]int

// fill sets an entry at all places.
func fill(m *simd.Matrix, row, column int, z complex128) {
	if simd.Fill(real(z), m.Re(row, column)); m.Complex {
		simd.Fill(imag(z), m.Im(row, column))
	}
}

// gather copies the entries in some rows and columns.
func gather(to, from *simd.Matrix, rows, columns []int) {
	for i, row := range rows {
		for j, column := range columns {
			if *to.Re(i, j) = *from.Re(row, column); to.Complex {
				*to.Im(i, j) = *from.Im(row, column)
			}
		}
	}
}

// factoriser works on small square matrices at all places at once, and so without pivoting.
type factoriser struct {
	ortho      *frames.Orthonormaliser
	reciprocal simd.Matrix
}

func newFactoriser(store *simd.Store, m int, isComplex bool) *factoriser {
	return &factoriser{frames.NewOrthonormaliser(store, m, isComplex), store.Matrix(1, 1, isComplex)}
}

// leastPivot stands for one that is exactly 0. Derived: it is below any true pivot, and its reciprocal times two
// entries is in range.
const leastPivot = 0x1p-600

var ones = simd.Ones()

// addNegatives counts the negative pivots of a Hermitian matrix, which it overwrites, and with zeros those that are 0.
// By Sylvester's law they are as many as its negative eigenvalues. What is not a number counts as negative.
func (f *factoriser) addNegatives(negatives *counts, m *simd.Matrix, zeros bool, width int) {
	for j := range m.Rows {
		pivots, rest := m.Re(j, j), m.Rows-1-j
		// The count is added without a branch, since the signs follow no pattern.
		for lane, pivot := range pivots[:width] {
			var negative int
			if !(pivot > 0) {
				negative = 1
			}
			if pivot == 0 && !zeros {
				pivots[lane], negative = leastPivot, 0
			}
			negatives[lane] += negative
		}
		if rest == 0 {
			return
		}
		simd.Combine(simd.Div, &ones, pivots, &f.reciprocal.Data[0])
		column := m.View(j+1, j, rest, 1)
		simd.Multiply(column, column, &f.reciprocal, simd.Plain, width)
		simd.Multiply(m.View(j+1, j+1, rest, rest), column, m.View(j, j+1, 1, rest), simd.Accumulate|simd.Negate, width)
	}
}

// invertAdjoint replaces X by the inverse of Xᴴ. With X = Q R that is Q R⁻ᴴ, which does not depend on the sizes of the columns.
func (f *factoriser) invertAdjoint(x *simd.Matrix, width int) {
	m, volume := x.Rows, simd.Ones()
	f.ortho.Apply(x, true, &volume, width)
	triangle := &f.ortho.Triangle
	conjugate(triangle)
	for j := m - 1; j >= 0; j-- {
		column := x.View(0, j, m, 1)
		simd.Multiply(column, x.View(0, j+1, m, m-1-j), triangle.View(j, j+1, 1, m-1-j), simd.Accumulate|simd.Negate|simd.TransposeB, width)
		simd.Multiply(column, column, triangle.View(j, j, 1, 1), simd.Plain, width)
	}
}

// conjugate replaces a matrix that is stored without gaps by its complex conjugate.
func conjugate(m *simd.Matrix) {
	for k := 1; m.Complex && k < len(m.Data); k += 2 {
		simd.Scale(-1, &m.Data[k], &m.Data[k])
	}
}

// determinant returns that of a square matrix at one place, as a value between 2⁻¹⁰⁰ and 2¹⁰⁰ times 2^exponent. a is room for the entries.
func determinant[T num.Scalar](matrix *simd.Matrix, place int, a []T) (value complex128, exponent int) {
	m := matrix.Rows
	for k := range a {
		if num.IsReal[T]() {
			a[k] = num.Make[T](matrix.Data[k][place], 0)
		} else {
			a[k] = num.Make[T](matrix.Data[2*k][place], matrix.Data[2*k+1][place])
		}
	}
	product := T(1)
	for j := range m {
		best := j
		for i := j + 1; i < m; i++ {
			if num.Size(a[i*m+j]) > num.Size(a[best*m+j]) {
				best = i
			}
		}
		top, other := a[j*m:][j:m], a[best*m:][j:m]
		if best != j {
			for k := range top {
				top[k], other[k] = other[k], top[k]
			}
			product = -product
		}
		if num.Size(top[0]) < simd.LeastSquare {
			top[0] = simd.LeastSquare
		}
		product *= top[0]
		if size := num.Size(product); size < 0x1p-100 || size > 0x1p100 {
			shift := math.Ilogb(size)
			product, exponent = num.Ldexp(product, -shift), exponent+shift
		}
		inverse := num.Inv(top[0])
		for i := j + 1; i < m; i++ {
			row := a[i*m:][j:m]
			factor := row[0] * inverse
			for k := 1; k < len(top); k++ {
				row[k] -= factor * top[k]
			}
		}
	}
	return num.Complex(product), exponent
}
