package symbolic

import (
	"slices"

	"spps/internal/formula/algebra"
	"spps/internal/formula/expr"
)

// An expression is tidied if it has from shortest to longest nodes, and at most tidiedStretches. Tuned: in a shorter
// one little can cancel, of a longer one algebra reads only a part, and each stretch costs as much as the first.
const shortest, longest, tidiedStretches = 10, 512, 16

// Tidied returns z with each coefficient of a power of λ simplified, where that makes it shorter. Elimination leaves
// terms that cancel, and a function that is 0 but for rounding cannot be resolved by its samples.
func (s *Space) Tidied(z expr.Complex) expr.Complex {
	if length := s.Length(z); length < shortest || length > longest || s.Has(z, expr.Distribution) {
		return z
	}
	if _, base := s.Factored(z); s.tidy[base] {
		return z
	}
	monomials, err := s.Powers(z)
	if err != nil || len(monomials) > 0 && monomials[0].Power < 0 {
		return z
	}
	if tidied := s.changedTerms(monomials, s.tidiedOnStretches); s.Length(tidied) < s.Length(z) {
		z = tidied
	}
	if s.tidy == nil {
		s.tidy = map[expr.Complex]bool{}
	}
	_, base := s.Factored(z)
	s.tidy[base] = true
	return z
}

func (s *Space) tidiedOnStretches(z expr.Complex) expr.Complex {
	if !s.Has(z, expr.Branching) {
		return s.Simplified(z)
	}
	stretches, err := s.Stretches(s.Function(z), s.Ends[0], s.Ends[1], false, tidiedStretches)
	if err != nil {
		return z
	}
	var (
		points []float64
		pieces []expr.Complex
	)
	for _, t := range stretches {
		points, pieces = append(points, t.Hi), append(pieces, s.Piece(algebra.Scaled(1, t.Piece)))
	}
	joined := pieces[len(pieces)-1]
	for k, piece := range slices.Backward(pieces[:len(pieces)-1]) {
		test := s.Distance(points[k]).Re
		joined = expr.Complex{Re: s.choice(test, piece.Re, joined.Re, joined.Re), Im: s.choice(test, piece.Im, joined.Im, joined.Im)}
	}
	return joined
}
