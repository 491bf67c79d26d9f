package frobenius

import (
	"slices"

	"spps/internal/num"
	"spps/internal/num/cmat"
)

// In a system whose most singular terms hold λ, as those of a pulsating star do, the exponents are often constant while their
// eigenvectors move. Each keeps the components that Gauss's elimination left free at one λ, and the others follow by Cramer's rule.

// HasFixedExponents reports whether those of a system are free of λ, as far as a generic one shows. The derivatives of the traces of
// the powers of B₀, which are multiples of tr(B₀ᵏ B₀'), then vanish.
func (p *Point) HasFixedExponents(generic complex128) bool {
	e := p.unbalanced(1)
	e.load(generic)
	residue, product := e.residue()
	moduli := func(m cmat.Matrix) cmat.Matrix {
		m = m.Clone()
		for k, z := range m.Data {
			m.Data[k] = complex(num.Size(z), 0)
		}
		return m
	}
	bound, sizes := moduli(residue), moduli(product)
	for range p.Order {
		var trace, size complex128
		for i := range p.Order {
			trace, size = trace+product.At(i, i), size+sizes.At(i, i)
		}
		if num.Size(trace) > singularShare*real(size) {
			return false
		}
		product, sizes = residue.Times(product), bound.Times(sizes)
	}
	return true
}

// bordered returns the factors of the rows of σ - B₀ that had pivots at the λ of a start, with a unit row for each free component.
func (s *start) bordered(residue cmat.Matrix) *cmat.LU {
	m := cmat.New(residue.Rows, residue.Rows)
	for k := range m.Rows {
		if k >= s.pivots.Rank {
			m.Row(k)[s.pivots.ColumnOrder[k]] = 1
			continue
		}
		i := s.pivots.RowOrder[k]
		for j, b := range residue.Row(i) {
			m.Row(k)[j] = -b
		}
		m.Row(k)[i] += s.exponent
	}
	return cmat.Factor(m, 0)
}

// movedTo returns a start at another λ, given B₀ and its derivative there.
func (s *start) movedTo(residue, slope cmat.Matrix) *start {
	n, rank, factors := residue.Rows, s.pivots.Rank, s.bordered(residue)
	moved := &start{exponent: s.exponent, logs: s.logs, vector: make([]complex128, n), vectorSlope: make([]complex128, n)}
	right := make([]complex128, n)
	for k := rank; k < n; k++ {
		right[k] = s.vector[s.pivots.ColumnOrder[k]]
	}
	factors.Solve(moved.vector, right)
	clear(right)
	for k, i := range s.pivots.RowOrder[:rank] {
		for j, b := range slope.Row(i) {
			right[k] += b * moved.vector[j]
		}
	}
	factors.Solve(moved.vectorSlope, right)
	return moved
}

// startsHaveNoPoles reports whether those that move are analytic within a polygon.
func (c *Closure) startsHaveNoPoles(polygon []complex128) bool {
	return !slices.ContainsFunc(c.starts, func(s *start) bool {
		return !num.HasNoZeros(func(lambda complex128) complex128 {
			c.load(lambda)
			residue, _ := c.residue()
			return s.bordered(residue).Determinant()
		}, polygon)
	})
}
