package panels

import (
	"slices"

	"spps/internal/solver/mesh"
)

// RealTerms reports whether A is a polynomial in λ with real coefficients.
func (m *Mesh) RealTerms() bool { return m.realTerms }

// Vanishes reports whether a term is 0 on every panel.
func (m *Mesh) Vanishes(term int) bool {
	return !slices.ContainsFunc(m.Panels, func(p Panel) bool { return p.terms[term].peak != 0 })
}

// IsConstant reports whether a term has one value on the whole interval.
func (m *Mesh) IsConstant(term int) bool {
	first, _ := m.Layout.Segments[0].Pieces[term].Constant()
	return !slices.ContainsFunc(m.Layout.Segments, func(s mesh.Segment) bool {
		value, constant := s.Pieces[term].Constant()
		return !constant || value != first
	})
}

// Integral returns that of a term over the panel.
func (p *Panel) Integral(term int) complex128 { return p.terms[term].mean }

// Doubts returns bounds of the errors in the entries of a coefficient, row after row, in units of num.Eps.
func (s *Sample) Doubts(power int) []float64 { return s.doubts[power] }
