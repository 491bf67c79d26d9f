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

// expansion is B for one radius, in balanced components. It serves one goroutine.
type expansion struct {
	*Point
	radius float64
	nodes  *puiseux.Expansion
	// exponents are those of the balance.
	exponents []int
	// values and slopes hold each entry of B, less the shear, and its derivative at the λ that was last loaded.
	values, slopes []shifted
	// terms is the number of coefficients that are known of all.
	terms int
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

// convolve returns Σ Bⱼ vₖ₋ⱼ over j ≥ 1, for this entry and one column of the coefficients v.
func (s shifted) convolve(v cmat.Matrix, k, column int) (sum complex128) {
	for j := max(1, s.offset); j <= min(k, s.offset+len(s.coefficients)-1); j++ {
		sum += s.coefficients[j-s.offset] * v.Data[(k-j)*v.Columns+column]
	}
	return s.factor * sum
}

// newExpansion returns that of a radius, balanced for some λ. It reports false if a coefficient is not finite.
func (p *Point) newExpansion(radius float64, lambdas []complex128) (*expansion, bool) {
	n := p.Order
	e := &expansion{Point: p, radius: radius, nodes: p.expand(radius), exponents: make([]int, n), values: make([]shifted, len(p.Entries)), slopes: make([]shifted, len(p.Entries))}
	sizes := make([]float64, n*n)
	for _, lambda := range lambdas {
		if !e.load(lambda) {
			return e, false
		}
		for k, entry := range p.Entries {
			var size float64
			for _, c := range e.values[k].coefficients {
				size += num.Size(e.values[k].factor * c)
			}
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
			if ok = ok && whole; s.Truncated && !s.IsZero() {
				e.terms = min(e.terms, offset+len(s.Coefficients))
			}
			return shifted{offset, factor, s.Coefficients}
		}
		e.values[k], e.slopes[k] = of(e.nodes.Nodes[entry.Value]), of(e.nodes.Nodes[entry.Slope])
	}
	return ok && e.terms > 0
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
	// factors holds those of σ + k - B₀, as far as they have been needed.
	factors []*cmat.LU
}

// singularShare is the share of B₀ below which a pivot is 0. Tuned: exponents that differ by a whole number within it count as resonant.
const singularShare = 1e-11

// shiftedBy returns the factors of s - B₀, which count as singular where they are so within a share of B₀.
func shiftedBy(s complex128, residue cmat.Matrix, share float64) *cmat.LU {
	m := residue.Clone()
	for k := range m.Data {
		if m.Data[k] = -m.Data[k]; k%(m.Rows+1) == 0 {
			m.Data[k] += s
		}
	}
	return cmat.Factor(m, share*max(1, residue.Peak()))
}

// solution holds the coefficients vₖ as rows.
type solution struct {
	values, slopes cmat.Matrix
	// size is the sum of the sizes of all terms but the first, and rest bounds that of those which are left out.
	size, rest float64
	// unmet is the share of a resonant step that only a logarithm could meet.
	unmet float64
}

// solve sums the recurrence at the λ that is loaded.
func (e *expansion) solve(from *start, residue, residueSlope cmat.Matrix) solution {
	n := e.Order
	s := solution{values: cmat.New(e.terms, n), slopes: cmat.New(e.terms, n)}
	copy(s.values.Row(0), from.vector)
	copy(s.slopes.Row(0), from.vectorSlope)
	right, rightSlope, window := make([]complex128, n), make([]complex128, n), e.window()
	for k := 1; k < e.terms; k++ {
		clear(right)
		clear(rightSlope)
		var parts float64
		for j, entry := range e.Entries {
			part := e.values[j].convolve(s.values, k, entry.Column)
			right[entry.Row], parts = right[entry.Row]+part, parts+num.Size(part)
			rightSlope[entry.Row] += e.values[j].convolve(s.slopes, k, entry.Column) + e.slopes[j].convolve(s.values, k, entry.Column)
		}
		if len(from.factors) < k {
			from.factors = append(from.factors, shiftedBy(from.exponent+complex(float64(k), 0), residue, singularShare))
		}
		v := s.values.Row(k)
		if unmet := from.factors[k-1].Solve(v, right); unmet > 0 {
			s.unmet = max(s.unmet, unmet/parts)
		}
		var size float64
		for i := range n {
			rightSlope[i] -= from.exponentSlope * v[i]
			for j, b := range residueSlope.Row(i) {
				rightSlope[i] += b * v[j]
			}
			size = max(size, num.Size(v[i]))
		}
		from.factors[k-1].Solve(s.slopes.Row(k), rightSlope)
		if s.size += size; k >= e.terms-window {
			s.rest += size
		}
	}
	return s
}

// window returns the number of last terms that stand for the rest: a few more than the longest run of powers that B lacks.
func (e *expansion) window() int {
	const spare = 4 // tuned
	longest, last := 0, 0
	for k := 1; k < e.terms; k++ {
		if slices.ContainsFunc(e.values, func(s shifted) bool { return s.at(k) != 0 }) {
			longest, last = max(longest, k-last), k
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
