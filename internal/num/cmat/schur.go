package cmat

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// Schur is the factorisation A = Q T Qᴴ, with Q unitary and T upper triangular.
type Schur struct{ Q, T Matrix }

const (
	// qrSteps caps the steps of the QR method for one eigenvalue. Tuned: a few do, unless it is defective.
	qrSteps = 60
	// Every so many steps the shift is disturbed, to break the symmetry of a companion matrix. Tuned.
	disturbedStep, disturbance = 8, 0.6 + 0.8i
)

// Triangulate overwrites a balanced square matrix with T.
func Triangulate(a Matrix) Schur {
	s := Schur{Identity(a.Rows), a}
	s.iterate(num.Eps)
	return s
}

// AppendEigenvalues appends those of a balanced square matrix, which it overwrites. They are exact for one that differs from it by a share.
func AppendEigenvalues(list []complex128, a Matrix, share float64) []complex128 {
	Schur{T: a}.iterate(share)
	for i := range a.Rows {
		list = append(list, a.At(i, i))
	}
	return list
}

// iterate runs the QR method with Wilkinson's shifts, until the entries below the diagonal are a share of the matrix. Without Q,
// it keeps up only the block whose eigenvalues are not yet known.
func (s Schur) iterate(share float64) {
	a, n := s.T, s.T.Rows
	negligible := share * a.Peak()
	for j := range n - 2 {
		for i := j + 2; i < n; i++ {
			s.rotate(j+1, i, j, n, a.At(j+1, j), a.At(i, j))
			a.Data[i*n+j] = 0
		}
	}
	deflated := func(i int) bool {
		if below := &a.Data[i*n+i-1]; !(num.Size(*below) > negligible) {
			*below = 0
			return true
		}
		return false
	}
	for last, size := n-1, n; last > 0; last-- {
		if s.Q.Rows == 0 {
			size = last + 1
		}
		for step := 0; step < qrSteps && !deflated(last); step++ {
			first := last - 1
			for first > 0 && !deflated(first) {
				first--
			}
			shift, other := s.shifts(last)
			if first == last-1 && s.Q.Rows == 0 {
				a.Data[first*n+first], a.Data[last*n+last], a.Data[last*n+first] = other, shift, 0
				break
			}
			if step == 0 && a.At(last-1, last) == 0 || step%disturbedStep == disturbedStep-1 {
				shift += disturbance * a.At(last, last-1)
			}
			s.rotate(first, first+1, first, size, a.At(first, first)-shift, a.At(first+1, first))
			for i := first + 1; i < last; i++ {
				s.rotate(i, i+1, i-1, size, a.At(i, i-1), a.At(i+1, i-1))
				a.Data[(i+1)*n+i-1] = 0
			}
		}
	}
}

// shifts returns the eigenvalues of the block of two that ends at a row, first the one that is nearer to its corner.
func (s Schur) shifts(last int) (near, far complex128) {
	a := s.T
	corner, product := a.At(last, last), a.At(last, last-1)*a.At(last-1, last)
	half := (a.At(last-1, last-1) - corner) / 2
	root := num.Sqrt(half*half + product)
	if num.Size(half+root) < num.Size(half-root) {
		root = -root
	}
	if half+root == 0 {
		return corner, corner
	}
	return corner - product*num.Inv(half+root), corner + half + root
}

// rotate applies to rows p and q from a column on, and its inverse to those columns, the rotation that takes (x, y) to (r, 0).
// Of T it changes only the first rows and columns, up to a size.
func (s Schur) rotate(p, q, from, size int, x, y complex128) {
	if y == 0 {
		return
	}
	// The first scaling keeps the squares in range.
	scaled := func(factor float64, z complex128) complex128 { return complex(factor*real(z), factor*imag(z)) }
	inverse := 1 / (math.Abs(real(x)) + math.Abs(imag(x)) + math.Abs(real(y)) + math.Abs(imag(y)))
	x, y = scaled(inverse, x), scaled(inverse, y)
	inverse = 1 / math.Sqrt(real(x)*real(x)+imag(x)*imag(x)+real(y)*real(y)+imag(y)*imag(y))
	n, cos, sin := s.T.Rows, scaled(inverse, x), scaled(inverse, y)
	upper, lower := s.T.Data[p*n:][:size], s.T.Data[q*n:][:size]
	for j := from; j < size; j++ {
		upper[j], lower[j] = cmplx.Conj(cos)*upper[j]+cmplx.Conj(sin)*lower[j], cos*lower[j]-sin*upper[j]
	}
	for _, data := range [...][]complex128{s.T.Data[:size*n], s.Q.Data} {
		for row := 0; row < len(data); row += n {
			if u, v := data[row+p], data[row+q]; u != 0 || v != 0 {
				data[row+p], data[row+q] = u*cos+v*sin, v*cmplx.Conj(cos)-u*cmplx.Conj(sin)
			}
		}
	}
}

// Reorder brings the wanted eigenvalues to the front, and returns their number. So many first columns of Q then span
// their invariant subspace.
func (s Schur) Reorder(wanted func(complex128) bool) (count int) {
	t := s.T
	for k := range t.Rows {
		if !wanted(t.At(k, k)) {
			continue
		}
		for i := k; i > count; i-- {
			// The eigenvector of the second entry in the block of two becomes its first direction.
			s.rotate(i-1, i, i-1, t.Rows, t.At(i-1, i), t.At(i, i)-t.At(i-1, i-1))
			t.Row(i)[i-1] = 0
		}
		count++
	}
	return count
}

// Sylvester overwrites c with the X for which A X - X B = c, where A and B are upper triangular, and returns it.
func Sylvester(a, b, c Matrix) Matrix {
	for i := c.Rows - 1; i >= 0; i-- {
		row := c.Row(i)
		for j := range row {
			for k := i + 1; k < c.Rows; k++ {
				row[j] -= a.At(i, k) * c.At(k, j)
			}
			for k := range j {
				row[j] += row[k] * b.At(k, j)
			}
			row[j] *= num.Inv(a.At(i, i) - b.At(j, j))
		}
	}
	return c
}
