package cmat

import (
	"math/cmplx"

	"spps/internal/num"
)

// LU is the result of Gauss's elimination with complete pivoting.
type LU struct {
	// Rank is the number of pivots. RowOrder lists the rows in the order of their pivots, and then the others;
	// ColumnOrder does so for the columns.
	Rank        int
	RowOrder    []int
	ColumnOrder []int
	factors     Matrix
	sign        complex128
}

// Factor overwrites a matrix with its factors. It stops when no entry that is left is larger than negligible.
func Factor(a Matrix, negligible float64) *LU {
	orders := make([]int, a.Rows+a.Columns)
	f := &LU{RowOrder: orders[:a.Rows], ColumnOrder: orders[a.Rows:], factors: a, sign: 1}
	for _, order := range [...][]int{f.RowOrder, f.ColumnOrder} {
		for k := range order {
			order[k] = k
		}
	}
	for k := range min(a.Rows, a.Columns) {
		row, column, largest := k, k, negligible
		for i := k; i < a.Rows; i++ {
			for j, z := range a.Row(i)[k:] {
				if size := num.Size(z); size > largest {
					row, column, largest = i, k+j, size
				}
			}
		}
		if largest == negligible {
			break
		}
		f.exchange(k, row, column)
		pivotRow, inverse := a.Row(k), num.Inv(a.At(k, k))
		for i := k + 1; i < a.Rows; i++ {
			below := a.Row(i)
			below[k] *= inverse
			for j := k + 1; j < a.Columns; j++ {
				below[j] -= below[k] * pivotRow[j]
			}
		}
		f.Rank++
	}
	return f
}

// exchange brings an entry to place (k, k).
func (f *LU) exchange(k, row, column int) {
	a := f.factors
	if row != k {
		f.RowOrder[k], f.RowOrder[row], f.sign = f.RowOrder[row], f.RowOrder[k], -f.sign
		for j := range a.Columns {
			a.Row(k)[j], a.Row(row)[j] = a.At(row, j), a.At(k, j)
		}
	}
	if column != k {
		f.ColumnOrder[k], f.ColumnOrder[column], f.sign = f.ColumnOrder[column], f.ColumnOrder[k], -f.sign
		for i := range a.Rows {
			a.Row(i)[k], a.Row(i)[column] = a.At(i, column), a.At(i, k)
		}
	}
}

// Determinant returns that of a square matrix.
func (f *LU) Determinant() complex128 {
	if f.Rank < f.factors.Rows {
		return 0
	}
	product := f.sign
	for k := range f.Rank {
		product *= f.factors.At(k, k)
	}
	return product
}

// Solve sets x so that A x = b for a square A, with 0 in the unknowns that have no pivot. It returns the size of the
// part of b that no x can meet. The two may not share their storage.
func (f *LU) Solve(x, b []complex128) (unmet float64) {
	for i, from := range f.RowOrder {
		sum := b[from]
		for k, factor := range f.factors.Row(i)[:min(i, f.Rank)] {
			sum -= factor * x[f.ColumnOrder[k]]
		}
		if x[f.ColumnOrder[i]] = sum; i >= f.Rank {
			unmet, x[f.ColumnOrder[i]] = max(unmet, num.Size(sum)), 0
		}
	}
	f.substitute(x)
	return unmet
}

// substitute solves with the upper factor, in place.
func (f *LU) substitute(x []complex128) {
	for i := f.Rank - 1; i >= 0; i-- {
		row, sum := f.factors.Row(i), x[f.ColumnOrder[i]]
		for j := i + 1; j < len(row); j++ {
			sum -= row[j] * x[f.ColumnOrder[j]]
		}
		x[f.ColumnOrder[i]] = sum * num.Inv(row[i])
	}
}

// Kernel returns a basis of the solutions of A x = 0.
func (f *LU) Kernel() (basis [][]complex128) {
	for _, free := range f.ColumnOrder[f.Rank:] {
		x := make([]complex128, f.factors.Columns)
		x[free] = 1
		f.substitute(x)
		basis = append(basis, x)
	}
	return basis
}

// Inverse returns that of a square matrix. Its entries are NaN if there is none.
func (f *LU) Inverse() Matrix {
	n := f.factors.Rows
	inverse, work := New(n, n), make([]complex128, 2*n)
	for j := range n {
		unit, column := work[:n], work[n:]
		clear(unit)
		unit[j] = 1
		f.Solve(column, unit)
		for i, z := range column {
			if inverse.Row(i)[j] = z; f.Rank < n {
				inverse.Row(i)[j] = cmplx.NaN()
			}
		}
	}
	return inverse
}
