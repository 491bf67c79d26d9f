package reduce

import (
	"maps"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
)

// Linear equations whose coefficients are functions of x and λ. A pivot must not vanish where the determinant does
// not, for that would put a pole into A which the problem does not have. So a pivot is alone in its row or column,
// or is free of λ and large in its column all over the interval. What has no such pivot goes by Cramer's rule.

// samples holds the factors of a sum at some points and the generic λ, by their numbers.
type samples map[int][]complex128

func (r reduction) sample(s sum, x []float64) (row samples, err error) {
	row = samples{}
	for _, t := range s {
		if row[t.of], err = r.Sample(t.by, x); err != nil {
			return nil, err
		}
	}
	return row, nil
}

// evenPoints returns some in rising order, shifted off the simple fractions of the interval. On an infinite one they spread
// over some decades of the distance from the finite end, or from 0.
func (r reduction) evenPoints(count int) (x []float64) {
	const spread = 8 // tuned
	for k := range count {
		switch s := (float64(k) + math.Phi - 1) / float64(count); {
		case math.IsInf(r.Lo, 0) && math.IsInf(r.Hi, 0):
			x = append(x, math.Sinh(spread*(s-0.5)))
		case math.IsInf(r.Hi, 0):
			x = append(x, r.Lo+max(1, math.Abs(r.Lo))*math.Exp(spread*(s-0.5)))
		case math.IsInf(r.Lo, 0):
			x = append(x, r.Hi-max(1, math.Abs(r.Hi))*math.Exp(spread*(0.5-s)))
		default:
			x = append(x, r.Lo+(r.Hi-r.Lo)*s)
		}
	}
	return x
}

// independentPoints counts those at which the rows are independent.
func independentPoints(rows []samples, points int) (count int) {
	var columns []int
	for _, row := range rows {
		columns = slices.AppendSeq(columns, maps.Keys(row))
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	for at := range points {
		matrix := make([][]complex128, len(rows))
		for i, row := range rows {
			matrix[i] = make([]complex128, len(columns))
			for j, of := range columns {
				if values, ok := row[of]; ok {
					matrix[i][j] = values[at]
				}
			}
		}
		if firstDependent(matrix) < 0 {
			count++
		}
	}
	return count
}

// elimination holds the rows that have no pivot yet. Their samples are taken once no pivot is forced.
type elimination struct {
	*firstOrderSystem
	rows    []sum
	sampled []samples
	points  int
}

// solve sets the value of each open number, from as many rows that are 0.
func (f *firstOrderSystem) solve(rows []sum, solved substitution) error {
	type step struct {
		of    int
		value sum
	}
	steps := make([]step, 0, len(rows))
	for e := (elimination{firstOrderSystem: f, rows: rows}); len(e.rows) > 0; {
		i, of, err := e.pivot()
		if err != nil {
			return err
		}
		if i < 0 {
			if err := e.byCramer(solved); err != nil {
				return err
			}
			break
		}
		steps = append(steps, step{of, e.eliminate(i, of)})
	}
	for _, s := range slices.Backward(steps) {
		if solved.set(s.of, f.substituted(s.value, solved)); len(solved[s.of].from(f.order)) > 0 {
			return refuseUnsolvable()
		}
	}
	return f.CheckSize()
}

// pivot returns a row and an open number in it, or the row -1 if none is sound.
func (e *elimination) pivot() (row, of int, err error) {
	uses := map[int]int{}
	for _, s := range e.rows {
		if len(s.from(e.order)) == 0 {
			return 0, 0, refuseUnsolvable()
		}
		for _, t := range s.from(e.order) {
			uses[t.of]++
		}
	}
	if len(uses) != len(e.rows) {
		return 0, 0, refuseUnsolvable()
	}
	for i, s := range e.rows {
		for _, t := range s.from(e.order) {
			if uses[t.of] > 1 && len(s.from(e.order)) > 1 {
				continue
			}
			if e.sampled != nil && !slices.ContainsFunc(e.sampled[i][t.of], func(z complex128) bool { return z != 0 }) {
				return 0, 0, refuseUnsolvable()
			}
			return i, t.of, e.CheckSize()
		}
	}
	if e.sampled == nil {
		if err := e.takeSamples(); err != nil {
			return 0, 0, err
		}
	}
	row, of = e.largest()
	return row, of, e.CheckSize()
}

// evenSamples is the number of even points at which pivots are compared, and mostSamples caps them together with
// the middles of stretches. Tuned: a zero that they miss makes A 0/0 at a point, which the mesher handles or refuses.
const evenSamples, mostSamples = 64, 320

// takeSamples scales each row to the largest entry 1 at each point.
func (e *elimination) takeSamples() error {
	x := e.evenPoints(1)
	for _, s := range e.rows {
		for _, t := range s.from(e.order) {
			if len(x) == 1 && e.DependsOnX(t.by) {
				x = e.evenPoints(evenSamples)
			}
			if !e.Has(t.by, expr.Branching) || e.Has(t.by, expr.Symbolic) {
				continue
			}
			// Too many stretches give an error and none of them.
			stretches, _ := e.Stretches(e.Function(t.by), e.Lo, e.Hi, false, mostSamples)
			for _, on := range stretches {
				if middle := 0.5*on.Lo + 0.5*on.Hi; len(x) < mostSamples && !slices.Contains(x, middle) {
					x = append(x, middle)
				}
			}
		}
	}
	slices.Sort(x)
	e.points = len(x)
	for _, s := range e.rows {
		row, err := e.sample(s.from(e.order), x)
		if err != nil {
			return err
		}
		for at := range x {
			size := math.SmallestNonzeroFloat64
			for _, values := range row {
				size = max(size, num.Size(values[at]))
			}
			for _, values := range row {
				values[at] /= complex(size, 0)
			}
		}
		e.sampled = append(e.sampled, row)
	}
	return nil
}

// leastPivot is the least share of the largest entry of its column that a pivot has at any point. Tuned: the usual
// threshold of sparse elimination.
const leastPivot = 0.1

// fewRows is the number up to which Cramer's rule is preferred to a pivot that varies. Tuned: its products cancel
// in Tidied where quotients do not, and it is as accurate.
const fewRows = 3

// largest returns the pivot whose least share is the largest.
func (e *elimination) largest() (row, of int) {
	sizes := map[int][]float64{}
	for i, s := range e.rows {
		for _, t := range s.from(e.order) {
			if sizes[t.of] == nil {
				sizes[t.of] = make([]float64, e.points)
			}
			for at, z := range e.sampled[i][t.of] {
				sizes[t.of][at] = max(sizes[t.of][at], num.Size(z))
			}
		}
	}
	row, best := -1, leastPivot
	for i, s := range e.rows {
		for _, t := range s.from(e.order) {
			share, values := 1.0, e.sampled[i][t.of]
			for at, z := range values {
				// A turn by a right angle between two points may hide a zero.
				if share = min(share, num.Size(z)/sizes[t.of][at]); at > 0 && real(z*cmplx.Conj(values[at-1])) <= 0 {
					share = 0
				}
			}
			_, constant := e.ValueOf(t.by)
			if share > best && !e.Has(t.by, expr.Spectral) && (constant || len(e.rows) > fewRows) {
				row, of, best = i, t.of, share
			}
		}
	}
	return row, of
}

// quotient returns -s/by.
func (f *firstOrderSystem) quotient(s sum, by expr.Complex) sum {
	if by = f.Tidied(by); f.Has(by, expr.Spectral) {
		if weight, rest, ok := f.withoutWeight(by); ok {
			s, by = f.changed(s, func(z expr.Complex) expr.Complex { return f.Divided(z, weight) }), rest
		}
		f.divisors = append(f.divisors, by)
	}
	return f.changed(s, func(z expr.Complex) expr.Complex { return f.Tidied(f.Scaled(-1, f.Divided(z, by))) })
}

// withoutWeight parts a polynomial in λ that vanishes at an end for every λ, as r·λ - r·F² does on an axis, into one of its
// coefficients and a rest that does not. The whole plane would otherwise count as singular.
func (f *firstOrderSystem) withoutWeight(z expr.Complex) (weight, rest expr.Complex, ok bool) {
	monomials, err := f.Powers(z)
	for side := 0; side < 2 && err == nil && len(monomials) > 1; side++ {
		if limit, err := f.LimitAtEnd(z, side); err != nil || limit != zero {
			continue
		}
		for _, m := range slices.Backward(monomials) {
			ratios := slices.Clone(monomials)
			for k := range ratios {
				ratios[k].Coefficient = f.Simplified(f.Over(ratios[k].Coefficient, m.Coefficient))
			}
			if !slices.ContainsFunc(ratios, func(ratio symbolic.Monomial) bool {
				limit, err := f.LimitAtEnd(ratio.Coefficient, side)
				value, _ := f.ValueOf(limit)
				return err != nil || !num.Finite(value)
			}) {
				return m.Coefficient, f.Polynomial(ratios), true
			}
		}
	}
	return weight, rest, false
}

// eliminate solves row i for a number, which it takes out of the other rows.
func (e *elimination) eliminate(i, of int) (value sum) {
	value = e.quotient(e.rows[i].without(of), e.rows[i].factor(of))
	e.rows = slices.Delete(e.rows, i, i+1)
	for k, s := range e.rows {
		if factor := s.factor(of); factor != zero {
			e.rows[k] = e.combined(s.without(of), factor, value)
		}
	}
	if e.sampled == nil {
		return value
	}
	pivotRow := e.sampled[i]
	e.sampled = slices.Delete(e.sampled, i, i+1)
	for _, row := range e.sampled {
		factors, holds := row[of]
		delete(row, of)
		for j, values := range pivotRow {
			if !holds || j == of {
				continue
			}
			if row[j] == nil {
				row[j] = make([]complex128, e.points)
			}
			for at, z := range values {
				taken := factors[at] * z / pivotRow[of][at]
				if row[j][at] -= taken; num.Size(row[j][at]) <= dependence*num.Size(taken) {
					row[j][at] = 0
				}
			}
		}
	}
	return value
}

// mostCofactors is the size up to which a determinant is written out. Tuned: that takes some 2^size minors.
const mostCofactors = 8

// byCramer solves all the rows that are left.
func (e *elimination) byCramer(solved substitution) error {
	if independentPoints(e.sampled, e.points) == 0 {
		return refuseUnsolvable()
	}
	if len(e.rows) > mostCofactors {
		return fault.Refuse(fault.Unsupported, "equation", "the highest derivatives of %d unknowns are coupled by factors that all vanish somewhere or hold %s, and at most %d can be; solve the equations for some of them",
			len(e.rows), e.Eigenvalue, mostCofactors)
	}
	var open []int
	for _, s := range e.rows {
		for _, t := range s.from(e.order) {
			if !slices.Contains(open, t.of) {
				open = append(open, t.of)
			}
		}
	}
	m := minors{reduction: e.reduction, entry: func(i, j int) expr.Complex { return e.rows[i].factor(open[j]) }}
	all := uint(1)<<len(open) - 1
	determinant := m.of(all, all)
	for j, of := range open {
		var above sum
		for i, s := range e.rows {
			cofactor := e.Scaled(complex(float64(1-(i+j)%2*2), 0), e.Tidied(m.of(all&^(1<<i), all&^(1<<j))))
			above = e.combined(above, cofactor, s[:len(s)-len(s.from(e.order))])
		}
		solved.set(of, e.quotient(above, determinant))
	}
	return nil
}

// minors makes those of a matrix by Laplace's expansion, each once.
type minors struct {
	reduction
	entry func(row, column int) expr.Complex
	known map[[2]uint]expr.Complex
}

// of returns the determinant of the rows and the columns whose bits are set.
func (m *minors) of(rows, columns uint) (determinant expr.Complex) {
	if rows == 0 {
		return m.one
	}
	if known, ok := m.known[[2]uint{rows, columns}]; ok {
		return known
	}
	i, sign := bits.TrailingZeros(rows), complex(1, 0)
	for left := columns; left != 0; left, sign = left&(left-1), -sign {
		j := bits.TrailingZeros(left)
		if entry := m.entry(i, j); entry != zero {
			determinant = m.Plus(determinant, m.Scaled(sign, m.Multiplied(entry, m.of(rows&^(1<<i), columns&^(1<<j)))))
		}
	}
	if m.known == nil {
		m.known = map[[2]uint]expr.Complex{}
	}
	m.known[[2]uint{rows, columns}] = determinant
	return determinant
}
