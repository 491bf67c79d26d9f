// Package cmat factors small dense complex matrices, for which gonum has no routines.
package cmat

import (
	"math/cmplx"
	"slices"

	"spps/internal/num"
)

// Matrix holds its entries row after row.
type Matrix struct {
	Rows, Columns int
	Data          []complex128
}

// New returns a matrix of zeros.
func New(rows, columns int) Matrix { return Matrix{rows, columns, make([]complex128, rows*columns)} }

// Identity returns that of order n.
func Identity(n int) Matrix {
	m := New(n, n)
	for i := range n {
		m.Data[i*(n+1)] = 1
	}
	return m
}

// Row returns row i, which shares the storage.
func (m Matrix) Row(i int) []complex128 { return m.Data[i*m.Columns:][:m.Columns] }

// At returns one entry.
func (m Matrix) At(i, j int) complex128 { return m.Data[i*m.Columns+j] }

// Clone returns a copy.
func (m Matrix) Clone() Matrix { return Matrix{m.Rows, m.Columns, slices.Clone(m.Data)} }

// Block returns a copy of so many rows and columns from entry (i, j) on.
func (m Matrix) Block(i, j, rows, columns int) Matrix {
	out := New(rows, columns)
	for k := range rows {
		copy(out.Row(k), m.Row(i + k)[j:])
	}
	return out
}

// Picked returns a copy of some rows.
func (m Matrix) Picked(rows []int) Matrix {
	out := New(len(rows), m.Columns)
	for k, i := range rows {
		copy(out.Row(k), m.Row(i))
	}
	return out
}

// Adjoint returns the conjugate transpose.
func (m Matrix) Adjoint() Matrix {
	out := New(m.Columns, m.Rows)
	for i := range m.Rows {
		for j, z := range m.Row(i) {
			out.Data[j*m.Rows+i] = cmplx.Conj(z)
		}
	}
	return out
}

// Times returns the product m·b.
func (m Matrix) Times(b Matrix) Matrix { return New(m.Rows, b.Columns).AddProduct(1, m, b) }

// AddProduct adds factor·a·b to m, and returns m.
func (m Matrix) AddProduct(factor complex128, a, b Matrix) Matrix {
	for i := range a.Rows {
		row := m.Row(i)
		for k, left := range a.Row(i) {
			if left == 0 {
				continue
			}
			left *= factor
			for j, right := range b.Row(k) {
				row[j] += left * right
			}
		}
	}
	return m
}

// Peak returns the greatest size of an entry, as num.Size measures it, or NaN if one is that.
func (m Matrix) Peak() (peak float64) {
	for _, z := range m.Data {
		peak = max(peak, num.Size(z))
	}
	return peak
}

// Balance expresses a square matrix in the components y/2^d, in place, and returns it.
func (m Matrix) Balance(d []int) Matrix {
	for i := range m.Rows {
		for j, z := range m.Row(i) {
			if z != 0 && d[i] != d[j] {
				m.Data[i*m.Columns+j] = num.Ldexp(z, d[j]-d[i])
			}
		}
	}
	return m
}

// Annihilator holds the rows W with W·frame = 0 that are the identity on the components which are not pivots.
type Annihilator struct {
	// Slope is the derivative of Rows.
	Rows, Slope Matrix
	// Minor is the determinant of the frame on the pivots, at whose zeros W has poles.
	Minor, MinorSlope complex128
	// Gain bounds the change of an entry of W over the greatest change of one of the frame.
	Gain float64
}

// Annihilate returns that of a frame with its derivative. The first components of order are the pivots, one for each column.
func Annihilate(frame, slope Matrix, order []int) (w Annihilator) {
	pivots, rest := order[:frame.Columns], order[frame.Columns:]
	factors := Factor(frame.Picked(pivots), 0)
	inverse, pivotSlope := factors.Inverse(), slope.Picked(pivots)
	graph := frame.Picked(rest).Times(inverse)
	graphSlope := slope.Picked(rest).AddProduct(-1, graph, pivotSlope).Times(inverse)
	w.Rows, w.Slope = New(len(rest), frame.Rows), New(len(rest), frame.Rows)
	for i, free := range rest {
		w.Rows.Row(i)[free] = 1
		for j, pivot := range pivots {
			w.Rows.Row(i)[pivot], w.Slope.Row(i)[pivot] = -graph.At(i, j), -graphSlope.At(i, j)
		}
	}
	w.Minor, w.Gain = factors.Determinant(), (1+graph.Peak())*inverse.Peak()*float64(len(pivots))
	for i := range pivots {
		for j := range pivots {
			w.MinorSlope += w.Minor * inverse.At(i, j) * pivotSlope.At(j, i)
		}
	}
	return w
}
