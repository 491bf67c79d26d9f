package frobenius

import (
	"math"
	"slices"

	"spps/internal/formula/puiseux"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/system/balance"
)

// mostTerms is the length of a solution's series. Tuned: it reaches the rounding at 0.4 of the radius of convergence.
const mostTerms = 48

// negligibleTerm is the size from which a term no longer counts. Derived: a few dozen of them add up to less than a rounding.
const negligibleTerm = num.Eps / 256

// expansion is B for one radius, in balanced components. It serves one goroutine.
type expansion struct {
	*Point
	radius float64
	nodes  *puiseux.Expansion
	// exponents are those of the balance.
	exponents []int
	// values and slopes hold each entry of B, less the shear, and its derivative at the λ that was last loaded.
	values, slopes []shifted
	// terms is the number of coefficients that are known of all, and reach the last power that is not negligible in any.
	terms, reach int
}

// shifted is factor·z^offset·Σ coefficients[k]·zᵏ.
type shifted struct {
	offset       int
	factor       complex128
	coefficients []complex128
}

func (s shifted) at(k int) complex128 {
	if k < s.offset || k-s.offset >= len(s.coefficients) {
		return 0
	}
	return s.factor * s.coefficients[k-s.offset]
}

// later returns the sum of the sizes of the terms from z¹ on.
func (s shifted) later() (size float64) {
	for _, c := range s.coefficients[min(max(0, 1-s.offset), len(s.coefficients)):] {
		size += num.Size(s.factor * c)
	}
	return size
}

// convolve returns Σ Bⱼ vₖ₋ⱼ over j ≥ 1, for this entry and one column of the coefficients v.
func (s shifted) convolve(v cmat.Matrix, k, column int) (sum complex128) {
	for j := max(1, s.offset); j <= min(k, s.offset+len(s.coefficients)-1); j++ {
		sum += s.coefficients[j-s.offset] * v.Data[(k-j)*v.Columns+column]
	}
	return s.factor * sum
}

func (p *Point) unbalanced(radius float64) *expansion {
	return &expansion{Point: p, radius: radius, nodes: p.expand(radius), exponents: make([]int, p.Order), values: make([]shifted, len(p.Entries)), slopes: make([]shifted, len(p.Entries))}
}

// newExpansion returns that of a radius, balanced for some λ. It reports false if a coefficient is not finite.
func (p *Point) newExpansion(radius float64, lambdas []complex128) (*expansion, bool) {
	n, e := p.Order, p.unbalanced(radius)
	sizes := make([]float64, n*n)
	for _, lambda := range lambdas {
		if !e.load(lambda) {
			return e, false
		}
		for k, entry := range p.Entries {
			// Tuned: a later term that couples two components only one way then comes out small, as it may at any radius.
			const laterWeight = 64
			size := num.Size(e.values[k].at(0)) + laterWeight*e.values[k].later()
			sizes[entry.Row*n+entry.Column] = max(sizes[entry.Row*n+entry.Column], size)
		}
	}
	if !num.Finite(slices.Max(sizes)) {
		return e, false
	}
	for i := range n {
		sizes[i*(n+1)]++ // the steps of the recurrence are of this size
	}
	balancer := balance.New(n)
	balancer.Load(sizes)
	balancer.Fresh(e.exponents)
	return e, true
}

// load expands B at a λ, and reports whether it has a series there.
func (e *expansion) load(lambda complex128) (ok bool) {
	e.nodes.Run(lambda)
	e.terms, ok = mostTerms, true
	jacobian := e.jacobian(e.radius).Coefficients[0]
	for k, entry := range e.Entries {
		factor := num.Ldexp(jacobian, e.exponents[entry.Column]-e.exponents[entry.Row])
		of := func(s puiseux.Series) shifted {
			offset, whole := e.offset(entry, s)
			if !whole && e.leading {
				return shifted{factor: factor}
			}
			if ok = ok && whole; s.Truncated && !s.IsZero() {
				e.terms = min(e.terms, offset+len(s.Coefficients))
			}
			return shifted{offset, factor, s.Coefficients}
		}
		e.values[k], e.slopes[k] = of(e.nodes.Nodes[entry.Value]), of(e.nodes.Nodes[entry.Slope])
	}
	return ok && e.terms > 0
}

// later returns the greatest size that the terms from z¹ on add up to in an entry of B.
func (e *expansion) later() (size float64) {
	for _, entry := range e.values {
		size = max(size, entry.later())
	}
	return size
}

// residue returns B₀ and its derivative.
func (e *expansion) residue() (b, slope cmat.Matrix) {
	b, slope = cmat.New(e.Order, e.Order), cmat.New(e.Order, e.Order)
	for i, shear := range e.shears {
		b.Row(i)[i] = complex(shear, 0)
	}
	for k, entry := range e.Entries {
		b.Row(entry.Row)[entry.Column] += e.values[k].at(0)
		slope.Row(entry.Row)[entry.Column] += e.slopes[k].at(0)
	}
	return b, slope
}

// start is the first term z^σ v₀ of a solution, with the derivatives of σ and v₀.
type start struct {
	exponent, exponentSlope complex128
	vector, vectorSlope     []complex128
	// logs is the highest power of log z in the later terms.
	logs int
	// pivots holds the factors of σ - B₀ that gave the vector of a system.
	pivots *cmat.LU
	// factors holds those of the steps of the recurrence, as far as they have been needed.
	factors []*cmat.LU
}

// isEigenvector reports whether the start is one of B₀. That guards against a wavenumber that holds only for some λ.
func (s *start) isEigenvector(residue cmat.Matrix) bool {
	// A component that should be 0 comes out as a rounding of the others.
	floor := residue.Peak() * cmat.Matrix{Data: s.vector}.Peak()
	for i, z := range s.vector {
		sum, size := -s.exponent*z, (1+num.Size(s.exponent))*num.Size(z)
		for j, b := range residue.Row(i) {
			sum, size = sum+b*s.vector[j], size+num.Size(b*s.vector[j])
		}
		if !(num.Size(sum) <= singularShare*size+unmeasured*num.Eps*floor) {
			return false
		}
	}
	return true
}

// singularShare is the share of B₀ below which a pivot is 0. Tuned: exponents that differ by a whole number within it count as resonant.
const singularShare = 1e-11

// shiftedBy returns the factors of z d/dz - B₀ on z^s times the polynomials in log z up to a degree. For the degree 0 that is s - B₀.
func shiftedBy(s complex128, residue cmat.Matrix, degree int) *cmat.LU {
	n := residue.Rows
	m := cmat.New(n*(degree+1), n*(degree+1))
	for i := range m.Rows {
		for j, b := range residue.Row(i % n) {
			m.Row(i)[i/n*n+j] = -b
		}
		if m.Row(i)[i] += s; i+n < m.Rows {
			m.Row(i)[i+n] = complex(float64(i/n+1), 0)
		}
	}
	return cmat.Factor(m, singularShare*max(1, residue.Peak()))
}

// solution holds the coefficients vₖ as rows, with those of each power of log z after those of the last.
type solution struct {
	values, slopes cmat.Matrix
	// size is the sum of the sizes of all terms but the first, and rest bounds that of those which are left out.
	size, rest float64
	// unmet is the share of a resonant step that only a further logarithm could meet.
	unmet float64
}

// solve sums the recurrence at the λ that is loaded.
func (e *expansion) solve(from *start, residue, residueSlope cmat.Matrix) solution {
	n, width := e.Order, e.Order*(from.logs+1)
	s := solution{values: cmat.New(e.terms, width), slopes: cmat.New(e.terms, width)}
	copy(s.values.Row(0), from.vector)
	copy(s.slopes.Row(0), from.vectorSlope)
	right, rightSlope, window := make([]complex128, width), make([]complex128, width), e.window()
	for k, quiet := 1, 0; k < e.terms && quiet < window; k++ {
		clear(right)
		clear(rightSlope)
		var parts float64
		for first := 0; first < width; first += n {
			for j, entry := range e.Entries {
				row, column := first+entry.Row, first+entry.Column
				part := e.values[j].convolve(s.values, k, column)
				right[row], parts = right[row]+part, parts+num.Size(part)
				rightSlope[row] += e.values[j].convolve(s.slopes, k, column) + e.slopes[j].convolve(s.values, k, column)
			}
		}
		if len(from.factors) < k {
			from.factors = append(from.factors, shiftedBy(from.exponent+complex(float64(k), 0), residue, from.logs))
		}
		v := s.values.Row(k)
		if unmet := from.factors[k-1].Solve(v, right); unmet > 0 {
			s.unmet = max(s.unmet, unmet/parts)
		}
		var size float64
		for i := range width {
			rightSlope[i] -= from.exponentSlope * v[i]
			for j, b := range residueSlope.Row(i % n) {
				rightSlope[i] += b * v[i/n*n+j]
			}
			size = max(size, num.Size(v[i]))
		}
		from.factors[k-1].Solve(s.slopes.Row(k), rightSlope)
		if s.size += size; k >= e.terms-window {
			s.rest += size
		}
		// The derivative of a term may be all there is of it, as at λ = 0.
		if quiet++; size > negligibleTerm || k < e.reach || size == 0 && (cmat.Matrix{Data: s.slopes.Row(k)}).Peak() > 0 {
			quiet = 0
		}
	}
	return s
}

// window returns the number of last terms that stand for the rest: a few more than the longest run of powers that B lacks.
// It also sets the reach.
func (e *expansion) window() int {
	const spare = 4 // tuned
	longest := 0
	e.reach = 0
	for k := 1; k < e.terms; k++ {
		if slices.ContainsFunc(e.values, func(s shifted) bool { return num.Size(s.at(k)) > negligibleTerm }) {
			longest, e.reach = max(longest, k-e.reach), k
		}
	}
	return longest + spare
}

// scalarStart returns that of one equation of second order, whose exponent may depend on λ.
func (e *expansion) scalarStart(residue, slope cmat.Matrix) *start {
	at := func(s puiseux.Series) complex128 {
		if !s.Exists() {
			return complex(math.NaN(), 0)
		}
		return shifted{factor: complex(0, -e.root), coefficients: s.Coefficients}.at(0)
	}
	s := &start{
		exponent:      (residue.At(0, 0)+residue.At(1, 1))/2 + at(e.nodes.Nodes[e.Wavenumber.Value]),
		exponentSlope: (slope.At(0, 0)+slope.At(1, 1))/2 + at(e.nodes.Nodes[e.Wavenumber.Slope]),
	}
	// The shear leaves B₀ an entry in its upper right corner.
	second := num.Difference(s.exponent, residue.At(0, 0)) / residue.At(0, 1)
	s.vector, s.vectorSlope = []complex128{1, second}, []complex128{0, (s.exponentSlope - slope.At(0, 0) - second*slope.At(0, 1)) / residue.At(0, 1)}
	return s
}
