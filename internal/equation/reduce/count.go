package reduce

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/solver/mesh"
)

// orders holds the highest derivative of each unknown, and the order of the system.
type orders struct {
	of    []int
	total int
}

// absent stands for the order of an unknown in an equation that does not hold it. Derived: no sum of true
// orders makes up for it.
const absent = -1 << 20

// orders reads them off the equations, each given by its terms.
func (r reduction) orders(equations [][][]expr.Complex) (o orders, err error) {
	o.of = make([]int, len(r.Unknowns))
	table := make([][]int, len(equations))
	for i, terms := range equations {
		table[i] = make([]int, len(r.Unknowns))
		for j := range table[i] {
			table[i][j] = orderOf(j, r.Equations[i].Quantities, terms)
			o.of[j] = max(o.of[j], table[i][j])
		}
	}
	switch o.total = jacobiBound(table); {
	case o.total < 0:
		return o, fault.Refuse(fault.IllPosed, "equation", "some of the equations hold fewer unknowns than they are many, so another unknown is not determined; check the names in each")
	case o.total == 0:
		return o, fault.Refuse(fault.IllPosed, "equation", "every derivative cancels or is multiplied by 0; check the signs and the parameters")
	case o.total > r.Statement.Limits.Order:
		return o, fault.Refuse(fault.LimitExceeded, "equation", "the order is %d, past the limit of %d; give a smaller system", o.total, r.Statement.Limits.Order)
	}
	return o, nil
}

// orderOf returns the most derivatives that are taken of an unknown in an equation, or absent.
func orderOf(unknown int, quantities []syntax.Quantity, terms [][]expr.Complex) int {
	in := slices.Repeat([]int{absent}, len(terms))
	for k := range terms {
		for j, coefficient := range terms[k] {
			if coefficient != zero {
				in[k] = max(in[k], in[j])
			}
		}
		switch {
		case k == len(quantities):
		case quantities[k].Kind == syntax.Plain && quantities[k].Unknown == unknown:
			in[k] = 0
		case in[k] >= 0:
			in[k]++
		}
	}
	return in[len(quantities)]
}

// jacobiBound returns the largest sum of entries that takes one from each row and column. It is the order
// of a system, unless its highest terms cancel in the determinant.
//
// An assignment is best if no cyclic exchange of columns raises the sum. Rows are added one at a time, each
// along the best chain of exchanges, which Bellman and Ford's relaxation finds.
func jacobiBound(table [][]int) (sum int) {
	n := len(table)
	owner := slices.Repeat([]int{-1}, n)
	for row := range table {
		// gain[j] is that of the best chain which ends by taking column j, and from[j] the column given up for it.
		gain, from := slices.Clone(table[row]), slices.Repeat([]int{-1}, n)
		for range row {
			for j, i := range owner {
				for k := 0; i >= 0 && k < n; k++ {
					if next := gain[j] - table[i][j] + table[i][k]; next > gain[k] {
						gain[k], from[k] = next, j
					}
				}
			}
		}
		best := -1
		for j := range owner {
			if owner[j] < 0 && (best < 0 || gain[j] > gain[best]) {
				best = j
			}
		}
		for sum += gain[best]; from[best] >= 0; best = from[best] {
			owner[best] = owner[from[best]]
		}
		owner[best] = row
	}
	return sum
}

func (r reduction) refuseCount(count, order int) error {
	field := mesh.Left.String()
	if r.Statement.Ends[0].Kind == Absent && r.Statement.Ends[1].Kind != Absent || len(r.Statement.Ends[1].Texts) > len(r.Statement.Ends[0].Texts) {
		field = mesh.Right.String()
	}
	return fault.Refuse(fault.IllPosed, field, `the order is %d, but "left" and "right" together give %s, an absent end counting as "dirichlet"; give %[1]d, as texts in a list such as ["u = 0", "u' = 0"]`, order, plural(count, "condition"))
}

// dependence is the share of a row that may remain when the others are taken out of it, for it to count as
// their consequence. Tuned: it covers the roundings of a system of the highest order.
const dependence = 256 * num.Eps

// checkIndependent refuses the first condition that follows from those before it. One that is singular at
// its end, or no polynomial in λ, is left out.
func (r reduction) checkIndependent(list []condition) error {
	if !slices.ContainsFunc(list, func(c condition) bool { return c.named == nil }) {
		return nil
	}
	var columns []derivative
	for _, c := range list {
		for _, t := range c.jet {
			if !slices.Contains(columns, t.derivative) {
				columns = append(columns, t.derivative)
			}
		}
	}
	rows := make([][]complex128, len(list))
	for i, c := range list {
		rows[i] = r.values(c.jet, columns)
	}
	if i := firstDependent(rows); i >= 0 {
		return refuseDependent(list[i].field)
	}
	return r.Context.Err()
}

// firstDependent returns the first row that follows from those before it, or -1. It skips nil rows, and overwrites the others.
func firstDependent(rows [][]complex128) int {
	// Each condition has its own factor, and each column its own unit.
	var sizes []float64
	for _, row := range rows {
		var size float64
		for _, z := range row {
			size = max(size, num.Size(z))
		}
		sizes = append(sizes, make([]float64, max(len(row)-len(sizes), 0))...)
		for j, z := range row {
			if z != 0 {
				row[j] = complex(real(z)/size, imag(z)/size)
				sizes[j] = max(sizes[j], num.Abs(row[j]))
			}
		}
	}
	// No entry exceeds 1 from here on.
	length := func(row []complex128) float64 { return math.Sqrt(real(cmplxs.Dot(row, row))) }
	for i, row := range rows {
		if row == nil {
			continue
		}
		for j, z := range row {
			if z != 0 {
				row[j] = complex(real(z)/sizes[j], imag(z)/sizes[j])
			}
		}
		size := length(row)
		// The second pass removes what the rounding of the first has left.
		for range 2 {
			for _, unit := range rows[:i] {
				if unit != nil {
					cmplxs.AddScaled(row, -cmplxs.Dot(unit, row), unit)
				}
			}
		}
		left := length(row)
		if !(left > dependence*size) {
			return i
		}
		cmplxs.ScaleReal(1/left, row)
	}
	return -1
}

func refuseDependent(field string) error {
	return fault.Refuse(fault.IllPosed, field, "this condition follows from the others, or says 0 = 0; replace it by one that says something new")
}

// values returns the coefficients of a jet at the generic λ, or nil if one is not finite or all are 0.
func (r reduction) values(terms jet, columns []derivative) []complex128 {
	row := make([]complex128, len(columns))
	for _, t := range terms {
		monomials, err := r.Powers(t.coefficient)
		for k := 0; k < len(monomials) && err == nil; k++ {
			var value complex128
			value, err = r.AtEnd(monomials[k].Coefficient, t.side)
			row[slices.Index(columns, t.derivative)] += value * cmplx.Pow(symbolic.Generic, complex(float64(monomials[k].Power), 0))
		}
		if err != nil {
			return nil
		}
	}
	if size := cmplxs.Norm(row, 2); size == 0 || !num.Finite(size) {
		return nil
	}
	return row
}
