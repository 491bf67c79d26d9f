package quantity

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spps/internal/formula/expr"
	"spps/internal/quantity/integrand"
	"spps/internal/quantity/quadrature"
)

// blockRows is the side of a block of a matrix that is integrated at once. Tuned: sampling its modes then costs about
// as much as its products, and the levels of a series take 10 MB.
const blockRows = 128

// The formulas of a matrix, which has such a pair for each unknown.
const (
	operand = iota
	mode
)

// matrix returns ∫ Σ conj(uₘ) f dx at [m][n]. The sum is over the unknowns u, each with its formula f taken for mode n.
func (c *computation) matrix(parts []named) ([][]complex128, error) {
	order := c.modes.Order
	entries := make([][]complex128, len(order))
	for m := range entries {
		entries[m] = make([]complex128, len(order))
	}
	var functions []*expr.Function
	for k := range parts {
		u, err := c.own(ownName(k))
		if err != nil {
			return nil, err
		}
		functions = append(functions, &parts[k].Function, u)
	}
	mixed, width := slices.ContainsFunc(functions, integrand.MixesXAndRow), blockRows
	if mixed {
		width = 1
	}
	for kets := range slices.Chunk(order, width) {
		bind := c.forAllRows
		if mixed {
			bind = c.forRow(kets[0])
		}
		f, err := c.newFormulas(bind, functions...)
		for bras := range slices.Chunk(order, blockRows) {
			if err == nil {
				err = f.addBlock(entries, bras, kets)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	for _, row := range entries {
		for n, entry := range row {
			row[n] = finiteOrNone(entry)
		}
	}
	return entries, nil
}

// addBlock adds the entries of some rows and columns.
func (f *formulas) addBlock(entries [][]complex128, bras, kets []int) error {
	// The rows that are loaded are both lists, in the order of the modes.
	rows := slices.DeleteFunc(slices.Clone(f.modes.Order), func(row int) bool { return !slices.Contains(bras, row) && !slices.Contains(kets, row) })
	s := &products{onPanels: f.onPanels(rows), sides: make([][]side, len(rows))}
	for k, row := range rows {
		s.sides[k] = make([]side, f.Count())
		if slices.Contains(bras, row) {
			s.bras = append(s.bras, k)
		}
		if slices.Contains(kets, row) {
			s.kets = append(s.kets, k)
		}
	}
	a, b := f.lo, f.hi
	parts, err := f.quadrature(s, rows, a, b)
	if err != nil {
		return err
	}
	for i, part := range parts {
		entries[bras[i/len(kets)]][kets[i%len(kets)]] = part.Value
	}

	u, err := f.newFormulas(f.bind, f.functions[mode])
	if err != nil {
		return err
	}
	at, modes := math.NaN(), map[int]complex128{}
	var failure error
	err = f.atMasses(kets, a, b, func(_, k int, x float64, value complex128) {
		if x != at && failure == nil {
			at, failure = x, u.at(bras, []float64{x}, func(_, row, _ int, value complex128) { modes[row] = value })
		}
		for _, m := range bras {
			entries[m][kets[k]] += cmplx.Conj(modes[m]) * value
		}
	})
	if err != nil {
		return err
	}
	return failure
}

// products are the integrands of a block. The rule is exact for a product of two functions that its nodes
// resolve, so the two are examined alone, and each entry costs one dot product.
type products struct {
	*onPanels
	// bras and kets are places among the rows.
	bras, kets []int
	sides      [][]side
}

// side is one factor of an integrand on a panel. The values of a mode are multiplied by the weights.
type side struct {
	values  [2]quadrature.Values
	complex bool
	// size, tail and doubt are those of its Part, over the width of the panel.
	size, tail, doubt float64
}

// Count implements quadrature.Integrands.
func (s *products) Count() int { return len(s.bras) * len(s.kets) }

// Measure implements quadrature.Integrands.
func (s *products) Measure(panel int, parts []quadrature.Part) error {
	p := &s.panels[panel]
	if err := s.Place(p.Segment, p.Nodes()); err != nil {
		return err
	}
	width, n := p.Hi-p.Lo, len(p.Nodes())
	for k := range s.rows {
		s.measureRow(panel, k)
		for formula, part := range s.parts {
			_, im := s.Result(formula)
			s.sides[k][formula] = side{s.values[formula], im != nil, part.Size / width, part.Error / width, part.Doubt / width}
		}
		for pair := 0; pair < len(s.parts); pair += 2 {
			for part := range 2 {
				floats.Mul(s.sides[k][pair+mode].values[part][:n], p.Weights())
			}
		}
	}
	for i, m := range s.bras {
		for j, ket := range s.kets {
			var sum quadrature.Part
			for pair := 0; pair < len(s.parts); pair += 2 {
				u, f := &s.sides[m][pair+mode], &s.sides[ket][pair+operand]
				re, im := floats.Dot(u.values[0][:n], f.values[0][:n]), 0.0
				if f.complex {
					im = floats.Dot(u.values[0][:n], f.values[1][:n])
				}
				if u.complex {
					re += floats.Dot(u.values[1][:n], f.values[1][:n])
					im -= floats.Dot(u.values[1][:n], f.values[0][:n])
				}
				sum.Value += complex(width*re, width*im)
				sum.Size += width * u.size * f.size
				sum.Error += width * (u.tail*f.size + u.size*f.tail)
				sum.Doubt += width * (u.doubt*f.size + u.size*f.doubt)
			}
			parts[i*len(s.kets)+j] = sum
		}
	}
	return nil
}
