package ends

import (
	"slices"

	"spps/internal/coefficient"
	"spps/internal/equation/ends/tail"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// bend continues a truncation along its rays. With x as a function of the new variable, A becomes A(x)·x'.
func (e *Ends) bend(t *system.Truncation, rays [2]*tail.Ray) {
	var c expr.ComplexBuilder
	c.Reset()
	var terms [2][]expr.Complex
	var jacobians [2]expr.Complex
	for k, ray := range rays {
		if ray != nil {
			terms[k], jacobians[k] = ray.Along(&c)
			*[...]*float64{&t.Lo, &t.Hi}[k] = ray.End()
		}
	}
	t.Real, t.Terms, t.Entries = false, nil, slices.Clone(t.Entries)
	// add appends the term that is a formula on the real axis, and what a function makes on each ray.
	add := func(onAxis *formula.Formula, onRay func(side int) expr.Complex) int {
		var points []float64
		pieces := []*formula.Formula{onAxis}
		for k, ray := range rays {
			if ray != nil {
				code := c.Extract(onRay(k), nil)
				points, pieces = append(points, t.Axis[k]), slices.Insert(pieces, k*len(pieces), formula.Of(expr.Function{Code: code, Size: len(code.Nodes)}))
			}
		}
		t.Terms = append(t.Terms, mesh.Term{Coefficient: coefficient.Of(formula.Piecewise(points, pieces), e.mostTerms), Name: "equation"})
		return len(t.Terms) - 1
	}
	if t.General != nil {
		for number, term := range e.terms {
			add(term, func(side int) expr.Complex { return terms[side][number] })
		}
		t.General = bentGeneral{t.General, add(formula.Constant(1), func(side int) expr.Complex { return jacobians[side] })}
	}
	densities := map[int]int{}
	for k, entry := range t.Entries {
		density, known := densities[entry.Term]
		if !known {
			density = add(e.terms[entry.Term], func(side int) expr.Complex { return c.Product(jacobians[side], terms[side][entry.Term]) })
			densities[entry.Term] = density
		}
		t.Entries[k].Term = density
	}
}

// bentGeneral is a general part times one of the terms.
type bentGeneral struct {
	system.General
	jacobian int
}

func (g bentGeneral) Evaluator() func(lambda complex128, terms, values, slopes []system.Nodes, rounding []float64) {
	straight := g.General.Evaluator()
	return func(lambda complex128, terms, values, slopes []system.Nodes, rounding []float64) {
		straight(lambda, terms, values, slopes, rounding)
		jacobian := &terms[g.jacobian]
		for k := range values {
			values[k].Mul(&values[k], jacobian)
			slopes[k].Mul(&slopes[k], jacobian)
			rounding[k] *= jacobian.Peak()
		}
	}
}
