package frames

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system"
	"spps/internal/solver/system/panels"
)

// Ends holds the conditions at several λ, as the first and the last matrix of a product whose determinant is Φ.
//
// A tied condition adds a constant to the components: its part at the left end. All conditions are then separated.
type Ends struct {
	// Start has a column for each solution of the left conditions. Finish has the right conditions as its rows.
	Start, Finish Factor
	// Gain is the factor that the product leaves out of Φ.
	Gain [Lanes]Gain

	problem *system.Problem
	given   scalarMatrix
	// rows holds the balanced conditions: those of the left end, and then those of the right.
	rows   scalarMatrix
	work   []complex128
	pivots []int
}

// Factor is a matrix with its derivative by λ, and with bounds of its errors in units of num.Eps.
type Factor struct{ Value, Slope, Size simd.Matrix }

func newFactor(rows, columns int, isComplex bool) Factor {
	return Factor{simd.NewMatrix(rows, columns, isComplex), simd.NewMatrix(rows, columns, isComplex), simd.NewMatrix(rows, columns, false)}
}

// Gain is Value·2^Exp, with its derivative and its error in the same unit.
type Gain struct {
	Value, Slope complex128
	Size         float64
	Exp          int
}

// NewEnds returns room for those of a problem.
func NewEnds(problem *system.Problem, isComplex bool) *Ends {
	n := problem.Order
	size, free, left := n+problem.Tied, n-problem.Left, problem.Left+problem.Tied
	return &Ends{
		Start: newFactor(size, free, isComplex), Finish: newFactor(free, size, isComplex),
		problem: problem, rows: newScalarMatrix(size * size),
		work: make([]complex128, left*(size+left)), pivots: make([]int, size),
	}
}

// Load takes the conditions at some λ, in the components of a chain.
func (e *Ends) Load(chain *panels.Chain, lambdas []complex128) {
	fixed := false
	if p, ok := e.problem.Conditions.(system.Polynomial); ok {
		fixed = len(p) == 1
	}
	for lane, lambda := range lambdas {
		if lane == 0 || !fixed {
			e.given.load(e.problem.Conditions, 2*e.problem.Order*e.problem.Order, lambda)
			exp := e.balance(chain)
			e.Gain[lane] = e.setStart(lane)
			e.Gain[lane].Exp = exp
			e.setFinish(lane)
			continue
		}
		e.Gain[lane] = e.Gain[0]
		for _, m := range [...]*simd.Matrix{&e.Start.Value, &e.Start.Slope, &e.Start.Size, &e.Finish.Value, &e.Finish.Slope, &e.Finish.Size} {
			for k := range m.Data {
				m.Data[k][lane] = m.Data[k][0]
			}
		}
	}
}

// Rows returns the balanced conditions at the last λ that was loaded, and their derivatives, row after row: those
// of the left end, and then those of the right.
func (e *Ends) Rows() (values, slopes []complex128) { return e.rows.values, e.rows.slopes }

// balance fills in the rows, each of about unit size, and returns the exponent that this takes out of Φ.
func (e *Ends) balance(chain *panels.Chain) (exp int) {
	p := e.problem
	n, size := p.Order, p.Order+p.Tied
	clear(e.rows.values)
	clear(e.rows.slopes)
	clear(e.rows.sizes)
	// largest returns the exponent of the largest term of a condition at one end, or at least.
	largest := func(row, side int, d []int, least int) int {
		for j, bound := range e.given.sizes[(2*row+side)*n:][:n] {
			if bound > 0 {
				least = max(least, math.Ilogb(bound)+d[j])
			}
		}
		return least
	}
	const none = math.MinInt32
	place := func(to, row, side int, d []int, least int) int {
		unit := largest(row, side, d, least)
		if unit == none {
			unit = 0
		}
		for j := range n {
			from := (2*row+side)*n + j
			e.rows.values[to*size+j], e.rows.slopes[to*size+j] = num.Ldexp(e.given.values[from], d[j]-unit), num.Ldexp(e.given.slopes[from], d[j]-unit)
			e.rows.sizes[to*size+j] = math.Ldexp(e.given.sizes[from], d[j]-unit)
		}
		exp += unit
		return unit
	}
	for row := range n {
		exp -= chain.Start[row]
		switch constant := n + row - p.Left; {
		case row < p.Left:
			place(row, row, 0, chain.Start, none)
		case row < p.Left+p.Tied:
			unit := place(row, row, 0, chain.Start, none)
			e.rows.values[row*size+constant] = -1
			exp -= unit
			unit -= place(row+p.Tied, row, 1, chain.End, unit)
			e.rows.values[(row+p.Tied)*size+constant], e.rows.sizes[(row+p.Tied)*size+constant] = complex(math.Ldexp(1, unit), 0), math.Ldexp(1, unit)
		default:
			place(row+p.Tied, row, 1, chain.End, none)
		}
	}
	return exp
}

// setStart solves the left conditions L = [L₁ L₂] for the components of their pivots. With Y = [-L₁⁻¹L₂; I], the
// determinant of L above any rows W is det L₁·det(W Y), but for the sign of the order of the columns.
func (e *Ends) setStart(lane int) (gain Gain) {
	size, left := e.Start.Value.Rows, e.problem.Left+e.problem.Tied
	columns := size + left
	clear(e.work)
	for i := range left {
		copy(e.work[i*columns:], e.rows.values[i*size:][:size])
		e.work[i*columns+size+i] = 1
	}
	order := e.pivots[:left]
	gain.Value = eliminate(e.work, columns, size, order)
	for j := range size {
		if !slices.Contains(order[:left], j) {
			order = append(order, j)
		}
	}
	gain.Value *= parity(order)
	// inverse returns the entry of L₁⁻¹ in the row of pivot i.
	inverse := func(i, k int) complex128 { return e.work[i*columns+size+k] }
	for i, pivot := range order[:left] {
		for k := range left {
			gain.Slope += gain.Value * inverse(i, k) * e.rows.slopes[k*size+pivot]
			gain.Size += num.Size(gain.Value*inverse(i, k)) * e.rows.sizes[k*size+pivot]
		}
	}
	y := &e.Start
	for c, free := range order[left:] {
		for i := range size {
			y.Value.Set(i, c, lane, 0)
			y.Slope.Set(i, c, lane, 0)
			y.Size.Re(i, c)[lane] = 0
		}
		y.Value.Set(free, c, lane, 1)
		for i, pivot := range order[:left] {
			y.Value.Set(pivot, c, lane, -e.work[i*columns+free])
		}
		// A change δL moves the column by -L₁⁻¹ δL Y.
		for k := range left {
			slope, bound := e.rows.slopes[k*size+free], e.rows.sizes[k*size+free]
			for i, pivot := range order[:left] {
				slope -= e.rows.slopes[k*size+pivot] * e.work[i*columns+free]
				bound += e.rows.sizes[k*size+pivot] * num.Size(e.work[i*columns+free])
			}
			for i := 0; i < left && (slope != 0 || bound != 0); i++ {
				y.Slope.Set(order[i], c, lane, y.Slope.At(order[i], c, lane)-inverse(i, k)*slope)
				y.Size.Re(order[i], c)[lane] += num.Size(inverse(i, k)) * bound
			}
		}
	}
	return gain
}

func (e *Ends) setFinish(lane int) {
	w := &e.Finish
	size := w.Value.Columns
	for i := range w.Value.Rows {
		for j := range size {
			from := (size-w.Value.Rows+i)*size + j
			w.Value.Set(i, j, lane, e.rows.values[from])
			w.Slope.Set(i, j, lane, e.rows.slopes[from])
			w.Size.Re(i, j)[lane] = e.rows.sizes[from]
		}
	}
}
