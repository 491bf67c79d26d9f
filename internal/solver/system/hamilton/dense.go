package hamilton

import (
	"math/cmplx"
	"slices"

	"spps/internal/num"
)

// slack is the number of its roundings within which a sum counts as 0. Tuned: it lets a coefficient be typed in two ways,
// or come from the inverse of a small matrix.
const slack = 16 * num.Eps

// number is a value with the sum of the moduli of its terms, which is the scale of its rounding.
type number struct {
	value complex128
	size  float64
}

func exact(value complex128) number { return number{value, num.Size(value)} }

func (a number) times(b number) number {
	return number{a.value * b.value, max(a.size*num.Size(b.value), num.Size(a.value)*b.size)}
}

func (a number) plus(b number) number { return number{a.value + b.value, a.size + b.size} }

func (a number) negative() number { return number{-a.value, a.size} }

func (a number) conj() number { return number{cmplx.Conj(a.value), a.size} }

func (a number) inverse() number {
	inverse := num.Inv(a.value)
	return number{inverse, a.size * num.Size(inverse) * num.Size(inverse)}
}

// clean returns 0 for what is only rounding.
func (a number) clean() number {
	if num.Size(a.value) <= slack*a.size {
		return number{}
	}
	return a
}

// dense is a small matrix of numbers, by rows.
type dense [][]number

func newDense(rows, columns int) dense {
	all, m := make([]number, rows*columns), make(dense, rows)
	for i := range m {
		m[i] = all[i*columns:][:columns]
	}
	return m
}

// isHermitian reports whether each entry of a square matrix matches its mirror image within their roundings.
func (m dense) isHermitian() bool {
	for i, row := range m {
		for j, z := range row[:i+1] {
			if z.plus(m[j][i].conj().negative()).clean().value != 0 {
				return false
			}
		}
	}
	return true
}

// echelon holds homogeneous linear equations in reduced row echelon form. No test in it depends on the units of an
// equation or of an unknown.
type echelon struct {
	rows   dense
	pivots []int
}

// soundPivot is the share of its terms that a pivot must keep, if there is a choice. Tuned.
const soundPivot = 1.0 / 64

// add takes a copy of an equation, and reports whether it is new. Its pivot is the first sound entry in the first of the
// groups of columns that has any.
func (e *echelon) add(row []number, groups ...[]int) bool {
	for k, pivot := range e.pivots {
		subtract(row, e.rows[k], pivot)
	}
	pivot, best := -1, 0.0
	for k := 0; k < len(groups) && pivot < 0; k++ {
		for _, j := range groups[k] {
			if row[j].value != 0 && best < soundPivot && num.Size(row[j].value) > best*row[j].size {
				pivot, best = j, num.Size(row[j].value)/row[j].size
			}
		}
	}
	if pivot < 0 {
		return false
	}
	row = slices.Clone(row)
	inverse := row[pivot].inverse()
	for j := range row {
		if row[j].value != 0 {
			row[j] = row[j].times(inverse)
		}
	}
	row[pivot] = exact(1)
	for _, other := range e.rows {
		subtract(other, row, pivot)
	}
	e.rows, e.pivots = append(e.rows, row), append(e.pivots, pivot)
	return true
}

// subtract clears one entry of a row by another row, which has 1 there.
func subtract(row, other []number, pivot int) {
	if factor := row[pivot].negative(); factor.value != 0 {
		for j, entry := range other {
			if entry.value != 0 {
				row[j] = row[j].plus(factor.times(entry)).clean()
			}
		}
	}
}

// isFree reports whether an unknown is no pivot.
func (e *echelon) isFree(unknown int) bool { return !slices.Contains(e.pivots, unknown) }

// solution returns the one in which a free unknown is 1, and the other free ones are 0.
func (e *echelon) solution(free, unknowns int) []number {
	x := make([]number, unknowns)
	x[free] = exact(1)
	for k, pivot := range e.pivots {
		x[pivot] = e.rows[k][free].negative()
	}
	return x
}

// upTo returns the numbers from 0 to n - 1.
func upTo(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}
