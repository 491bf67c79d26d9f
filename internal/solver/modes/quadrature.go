package modes

import (
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/paneltree"
)

// quadrature integrates products of solutions at one λ against |r|, on a fine mesh.
type quadrature[T num.Scalar] struct {
	solutions  [][2]gauss.Values[T]
	weights    [][gauss.Order]float64
	remainders []remainder[T]
}

// remainder is the part of the interval between the last node and a limit circle. There a solution is a multiple
// of the one that the condition gives, which has ∫ |r| |u|² = mass.
type remainder[T num.Scalar] struct {
	mass     float64
	multiple func(vector[T]) T
}

// newRemainders returns those of a tree, at the λ of a chain on it.
func newRemainders[T num.Scalar](m *paneltree.Tree[T], c *chain.Chain[T]) (parts []remainder[T]) {
	for side, end := range [2]chain.End[T]{c.Left, c.Right} {
		if r := m.Remainder(mesh.Side(side)); r != nil {
			parts = append(parts, remainder[T]{r.Mass(c.Lambda), func(x vector[T]) T { return r.Multiple(&x[side*(len(x)-1)], &end) }})
		}
	}
	return parts
}

// newQuadrature returns the rule at the λ of a chain.
func newQuadrature[T num.Scalar](fine *paneltree.Fine[T], c *chain.Chain[T]) *quadrature[T] {
	steps := len(c.Steps)
	q := &quadrature[T]{make([][2]gauss.Values[T], steps), make([][gauss.Order]float64, steps), newRemainders(fine.Tree, c)}
	for i := range steps {
		q.solutions[i], q.weights[i] = fine.Quadrature(i, c.Lambda)
	}
	for _, part := range q.remainders {
		q.weights = append(q.weights, [gauss.Order]float64{part.mass})
	}
	return q
}

// values returns u on the Gauss nodes of every step, and then its multiple in each remainder.
func (q *quadrature[T]) values(x vector[T]) []gauss.Values[T] {
	values := make([]gauss.Values[T], len(q.solutions), len(q.weights))
	for i := range values {
		for j := range gauss.Order {
			values[i][j] = x[i].U*q.solutions[i][0][j] + x[i].V*q.solutions[i][1][j]
		}
	}
	for _, part := range q.remainders {
		values = append(values, gauss.Values[T]{part.multiple(x)})
	}
	return values
}

// inner returns ∫ ū₁ u₂ |r|.
func (q *quadrature[T]) inner(first, second []gauss.Values[T]) (sum T) {
	for i := range first {
		var part T
		for j, w := range &q.weights[i] {
			part += num.Scale(w, num.Conj(first[i][j])*second[i][j])
		}
		sum += part
	}
	return sum
}
