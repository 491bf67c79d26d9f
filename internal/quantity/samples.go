package quantity

import (
	"math"
	"slices"
	"strings"

	"spps/internal/equation"
	"spps/internal/solver"
)

// FunctionNames returns those of the eigenfunctions: each unknown and its derivatives below its order.
func FunctionNames(problem *equation.Problem) []string {
	return functionNames(problem, func(unknown int) string { return problem.UnknownNames()[unknown] })
}

func functionNames(problem *equation.Problem, nameOf func(unknown int) string) (names []string) {
	if !problem.Typed {
		return []string{"u", "pdu"}
	}
	orders := []int{2}
	if problem.System != nil {
		orders = problem.Readout.Orders
	}
	for unknown, order := range orders {
		for k := range max(order, 1) {
			names = append(names, nameOf(unknown)+strings.Repeat("'", k))
		}
	}
	return names
}

// samples returns the eigenfunctions of a typed equation. For p, q and r it returns nil. It then writes those of the
// solver's eigenfunctions that are missing, have another norm here, or may be another choice of phase or within a cluster.
func (c *computation) samples(at *solver.Sampling) (*Samples, error) {
	out := &Samples{X: at.X, Names: FunctionNames(c.problem)}
	rows, given := c.modes.Order, c.rows.Eigenfunctions
	if given == nil {
		if out.X == nil {
			out.X = c.modes.EvenPoints(at.Points)
		}
		out.Re = out.blank(len(rows))
		if !c.modes.Real || !c.factor.isReal() {
			out.Im = out.blank(len(rows))
		}
	} else {
		out.X, out.Re = given.X, [][][]float64{given.U, given.PDU}
		if given.UIm != nil {
			out.Im = [][][]float64{given.UIm, given.PDUIm}
		}
		if c.NormWeight == nil && (c.modes.Real || c.modes.RegularLeft) {
			rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !c.modes.Clustered(row) })
		}
	}
	f, err := c.ownFormulas(functionNames(c.problem, ownName)...)
	if err != nil {
		return nil, err
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(out.X)))
	places := make([][]int, len(sorted))
	for j, x := range out.X {
		k, _ := slices.BinarySearch(sorted, x)
		places[k] = append(places[k], j)
	}
	err = f.at(rows, sorted, func(formula, row, point int, value complex128) {
		for _, j := range places[point] {
			if out.Re[formula][row][j] = real(value); out.Im != nil {
				out.Im[formula][row][j] = imag(value)
			}
		}
	})
	for row, without := range c.unnormalised {
		if without {
			out.divideByLargest(row)
		}
	}
	if c.problem.System != nil && !slices.ContainsFunc(slices.Concat(out.Im...), anyNonZero) {
		out.Im = nil
	}
	if c.problem.Typed {
		return out, err
	}
	if given == nil {
		c.rows.Eigenfunctions = &solver.Eigenfunctions{X: out.X, U: out.Re[0], PDU: out.Re[1]}
		if out.Im != nil {
			c.rows.Eigenfunctions.UIm, c.rows.Eigenfunctions.PDUIm = out.Im[0], out.Im[1]
		}
	}
	return nil, err
}

func anyNonZero(values []float64) bool {
	return slices.ContainsFunc(values, func(value float64) bool { return math.Abs(value) > 0 })
}

// blank returns room for one part of the functions.
func (s *Samples) blank(rows int) [][][]float64 {
	functions := make([][][]float64, len(s.Names))
	for k := range functions {
		for range rows {
			functions[k] = append(functions[k], make([]float64, len(s.X)))
		}
	}
	return functions
}

// divideByLargest scales a row so that the largest modulus of its unknowns is 1.
func (s *Samples) divideByLargest(row int) {
	var largest float64
	for k, name := range s.Names {
		for j := 0; j < len(s.X) && name != "pdu" && !strings.HasSuffix(name, "'"); j++ {
			size := math.Abs(s.Re[k][row][j])
			if s.Im != nil {
				size = math.Hypot(size, s.Im[k][row][j])
			}
			if size > largest {
				largest = size
			}
		}
	}
	for _, function := range slices.Concat(s.Re, s.Im) {
		for j := 0; largest > 0 && j < len(s.X); j++ {
			function[row][j] /= largest
		}
	}
}
