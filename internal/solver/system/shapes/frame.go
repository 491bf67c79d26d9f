package shapes

import (
	"math/cmplx"
	"math/rand/v2"

	"spps/internal/num"
)

// frame is the factorisation Q R of some columns. Q is orthonormal and R upper triangular.
type frame struct {
	rows, columns int
	// q and r are stored column after column.
	q, r []complex128
}

func newFrame(rows, columns int) frame {
	return frame{rows, columns, make([]complex128, rows*columns), make([]complex128, columns*columns)}
}

func (f *frame) column(c int) []complex128 { return f.q[c*f.rows:][:f.rows] }

// mostPasses caps the passes of Gram and Schmidt. Derived: two suffice unless the column is all rounding errors.
const mostPasses = 4

// remove takes the first len(shares) columns of Q out of x, and sets their shares. It returns the length that is left.
func (f *frame) remove(x, shares []complex128) float64 {
	clear(shares)
	left := length(x)
	// A pass that halves the length has cancelled digits, and is repeated. The first is always made.
	for pass, before := 0, 4*left; pass < mostPasses && left < before/2 && len(shares) > 0; pass++ {
		for c := range shares {
			share := dot(f.column(c), x)
			addMultiple(x, -share, f.column(c))
			shares[c] += share
		}
		before, left = left, length(x)
	}
	return left
}

// leastPivot is the least diagonal entry of R, over the length of its column. Derived: it is below a rounding error.
const leastPivot = num.Eps / 256

// factorise replaces the columns in q by their factors. A column that depends on the earlier ones is changed by
// less than its rounding, in a random direction, so that R can be inverted.
func (f *frame) factorise(random *rand.Rand) {
	spare := make([]complex128, 0, f.columns)
	for c := range f.columns {
		x := f.column(c)
		least := leastPivot * length(x)
		if least == 0 {
			least = leastPivot
		}
		left := f.remove(x, f.r[c*f.columns:][:c])
		if f.r[c*f.columns+c] = complex(max(left, least), 0); left < least {
			randomise(x, random)
			left = f.remove(x, spare[:c])
		}
		scale(x, complex(1/left, 0))
	}
}

// solve replaces x by R⁻¹ x.
func (f *frame) solve(x []complex128) {
	for c := f.columns - 1; c >= 0; c-- {
		x[c] = num.Scale(1/real(f.r[c*f.columns+c]), x[c])
		addMultiple(x, -x[c], f.r[c*f.columns:][:c])
	}
}

// complement returns orthonormal columns that are orthogonal to Q. They are made from unit vectors, so that
// components which the conditions do not couple stay apart.
func (f *frame) complement() frame {
	whole, shares := newFrame(f.rows, f.rows), make([]complex128, f.rows)
	copy(whole.q, f.q)
	for c := f.columns; c < f.rows; c++ {
		// The unit vector is taken of which the columns so far cover least. None is covered by more than 1.
		best, least := 0, 2.0
		for i := range f.rows {
			var covered float64
			for k := range c {
				covered += real(whole.column(k)[i] * cmplx.Conj(whole.column(k)[i]))
			}
			if covered < least {
				best, least = i, covered
			}
		}
		x := whole.column(c)
		x[best] = 1
		scale(x, complex(1/whole.remove(x, shares[:c]), 0))
	}
	return frame{rows: f.rows, columns: f.rows - f.columns, q: whole.q[len(f.q):]}
}

// conditions are the rows B of one end, with their derivatives by λ.
type conditions struct {
	values, slopes []complex128
	// adjoint holds the factors of the conjugate transpose of B.
	adjoint frame
}

func newConditions(values, slopes []complex128, size int, random *rand.Rand) conditions {
	b := conditions{values, slopes, newFrame(size, len(values)/size)}
	for k, entry := range values {
		b.adjoint.q[k] = cmplx.Conj(entry)
	}
	b.adjoint.factorise(random)
	return b
}

// shift sets z to the shortest solution of B z = -B' x.
func (b *conditions) shift(z, x []complex128) {
	f := &b.adjoint
	shares := make([]complex128, f.columns)
	multiply(shares, b.slopes, x)
	clear(z)
	for c := range shares {
		shares[c] = num.Scale(1/real(f.r[c*f.columns+c]), shares[c]-dot(f.r[c*f.columns:][:c], shares))
		addMultiple(z, -shares[c], f.column(c))
	}
}

// clean sets to 0 each component of x that a condition holds alone, whatever λ is.
func (b *conditions) clean(x []complex128) {
	for from := 0; from < len(b.values); from += len(x) {
		held, count := 0, 0
		for j := range x {
			if b.slopes[from+j] != 0 {
				count += 2 // a condition that holds λ sets no component to 0
			} else if b.values[from+j] != 0 {
				held, count = j, count+1
			}
		}
		if count == 1 {
			x[held] = 0
		}
	}
}
