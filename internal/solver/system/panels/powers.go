package panels

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/system"
)

// series is a transfer matrix less the identity, in powers of τ. Each term holds its entries row after row.
type series struct {
	terms [][]complex128
	// sizes bounds the rounding error of each entry, in units of num.Eps.
	sizes [][]float64
}

// grow appends a term that is 0, in storage that the series had before if there is any.
func (s *series) grow(entries int) (terms []complex128, sizes []float64) {
	k := len(s.terms)
	s.terms, s.sizes = slices.Grow(s.terms, 1)[:k+1], slices.Grow(s.sizes, 1)[:k+1]
	if s.terms[k] == nil {
		s.terms[k], s.sizes[k] = make([]complex128, entries), make([]float64, entries)
	} else {
		clear(s.terms[k])
		clear(s.sizes[k])
	}
	return s.terms[k], s.sizes[k]
}

// rule holds the matrix of integration up to each node, and the weights of the whole panel in every place.
var rule = sync.OnceValue(func() (r *struct{ partial, whole [gauss.Order]simd.Block }) {
	r = new(struct{ partial, whole [gauss.Order]simd.Block })
	for k, weight := range gauss.Weights {
		r.partial[k] = gauss.Integration[k]
		simd.Fill(weight, &r.whole[k])
	}
	return r
})

// Integrate sets out to the integrals of m from the left end of the panel to each node.
func Integrate(out, m *simd.Matrix) {
	simd.Weigh(out.Data, 1, simd.Values(m.Data), rule().partial[:], gauss.Order)
}

// integrateWhole sets every place of out to the integrals of m over the panel.
func integrateWhole(out, m *simd.Matrix) {
	simd.Weigh(out.Data, 1, simd.Values(m.Data), rule().whole[:], gauss.Order)
}

const (
	// negligibleTerm is the size at which a series in balanced components ends. Derived: the rest is then below a
	// sixteenth of a rounding of the identity.
	negligibleTerm = num.Eps / 16
	// Where solutions of A₀ have a higher degree than the nodes can hold, the least entries lose a bit for each degree.
	// deepMargin is the factor on that. Tuned on equations of orders 18 to 32, as ten times what they need.
	deepMargin = 64
	// mostTerms caps a series for each power of λ in A. Derived: 4ᵏ/k! is negligible long before.
	mostTerms = 64
)

// expander sums the formal powers of samples.
type expander struct {
	*Sample
	n int
	// negligible is negligibleTerm times the size of the least entries, 1/d! for those that are reached through d others.
	negligible float64
	// excess, unless it is 0, multiplies the sizes.
	excess float64
	// fundamental is F, and inverse F⁻¹.
	fundamental, inverse, term, integrand, end simd.Matrix
	// conjugated holds F⁻¹ Aⱼ F from j = 1, and formal the last as many formal powers.
	conjugated, formal []simd.Matrix
	// atEnd is F at the right end, and powers holds one formal power there in each place.
	atEnd, powers                     simd.Matrix
	atEndSizes, powerSizes, termSizes simd.Matrix
	// applied sets the integrand to each coefficient of A times F.
	applied []sparseProduct
	// forward sets the integrand to A₀ times the term, and backward to its transpose times the term.
	forward, backward sparseProduct
	// first holds the diagonal of the first term of F.
	first []simd.Block
	// spare holds series that are no longer used.
	spare []series
}

func newExpander(sample *Sample) *expander {
	n, store := sample.mesh.Order, sample.mesh.Store
	matrix := func() simd.Matrix { return store.Matrix(n, n, sample.Powers[0].Complex) }
	e := &expander{
		Sample: sample, n: n, fundamental: matrix(), inverse: matrix(), term: matrix(), integrand: matrix(), end: matrix(), atEnd: matrix(), powers: matrix(), first: make([]simd.Block, n),
		atEndSizes: store.Matrix(n, n, false), powerSizes: store.Matrix(n, n, false), termSizes: store.Matrix(n, n, false),
	}
	// rows holds, for each coefficient of A, which entries of each row may not be 0, and columns those of each column of A₀.
	rows, columns := [][]run{make([]run, n)}, make([]run, n)
	for range sample.Powers[1:] {
		e.conjugated, e.formal, rows = append(e.conjugated, matrix()), append(e.formal, matrix()), append(rows, make([]run, n))
	}
	// About a centre, a power of λ adds to all lower coefficients.
	mark := func(at system.Place, power int) {
		for _, runs := range rows[:min(power+1, len(rows))] {
			runs[at.Row] = runs[at.Row].with(at.Column)
		}
		columns[at.Column] = columns[at.Column].with(at.Row)
	}
	for _, entry := range sample.mesh.Entries {
		mark(entry.Place, entry.Power)
	}
	for _, at := range sample.places {
		mark(at, 1)
	}
	for j := range rows {
		e.applied = append(e.applied, newSparseProduct(&e.integrand, &e.Powers[j], &e.fundamental, rows[j]))
	}
	e.forward = newSparseProduct(&e.integrand, &e.Powers[0], &e.term, rows[0])
	e.backward = newSparseProduct(&e.integrand, new(e.Powers[0].Transposed()), &e.term, columns)
	deepest := depth(rows[0])
	if e.negligible = negligibleTerm / math.Gamma(float64(deepest)); deepest >= gauss.Order {
		e.excess = math.Ldexp(deepMargin, deepest-gauss.Order)
	}
	return e
}

// depth returns the greatest number of entries on the shortest way from one index to another, and at least 1.
func depth(rows []run) (deepest int) {
	distance, queue := make([]int, len(rows)), make([]int, 0, len(rows))
	for start := range rows {
		clear(distance)
		queue = append(queue[:0], start)
		for head := 0; head < len(queue); head++ {
			from := queue[head]
			for k := range rows[from].count {
				if to := rows[from].first + k*rows[from].step; to != start && distance[to] == 0 {
					distance[to], queue = distance[from]+1, append(queue, to)
				}
			}
		}
		deepest = max(deepest, slices.Max(distance))
	}
	return max(deepest, 1)
}

// newSeries returns an empty series.
func (e *expander) newSeries() (s series) {
	if last := len(e.spare) - 1; last >= 0 {
		s, e.spare = e.spare[last], e.spare[:last]
	}
	return s
}

// release takes back a series that is no longer used.
func (e *expander) release(s series) { e.spare = append(e.spare, series{s.terms[:0], s.sizes[:0]}) }

// Scale expresses the sample in the components y/2^d.
func (s *Sample) Scale(d []int) {
	n := len(d)
	for order := range s.Powers {
		a := &s.Powers[order]
		for k, doubt := range s.doubts[order] {
			row, column := k/n, k%n
			if doubt == 0 || d[row] == d[column] {
				continue
			}
			factor := math.Ldexp(1, d[column]-d[row])
			s.doubts[order][k] *= factor
			simd.Scale(factor, a.Re(row, column), a.Re(row, column))
			if a.Complex {
				simd.Scale(factor, a.Im(row, column), a.Im(row, column))
			}
		}
	}
}

// Negligible reports whether an iterated integral may end a series.
func Negligible(m *simd.Matrix) bool { return !exceeds(m, negligibleTerm) }

// exceeds reports whether any number in a matrix does. An integral is mostly greatest at the last node, so that is tried first.
func exceeds(m *simd.Matrix, bound float64) bool {
	for k := range m.Data {
		if math.Abs(m.Data[k][gauss.Order-1]) > bound {
			return true
		}
	}
	return simd.Peak(m.Data) > bound
}

// addRest adds to every size the last term of a series that has been cut off, which bounds the rest. That is
// nothing beside the identity, but may be all of an entry that is reached only through many others.
func addRest(sizes []float64, last *simd.Matrix) {
	floats.AddConst(simd.Peak(last.Data)/num.Eps, sizes)
}

// addIdentity adds it at every place.
func addIdentity(m *simd.Matrix) {
	var ones simd.Block
	simd.Fill(1, &ones)
	for i := range m.Rows {
		simd.Combine(simd.Add, m.Re(i, i), &ones, m.Re(i, i))
	}
}

// picard sets sum to the solution of Y' = a Y or, with simd.Negate, of Y' = -a Y, that starts as I. It sums iterated integrals row
// by row from the last, each from the newest of the others, so that a round goes through a whole chain of derivatives.
// It returns the number of rounds.
func (e *expander) picard(sum *simd.Matrix, a sparseProduct, mode simd.Mode) (rounds int) {
	clear(sum.Data)
	clear(e.term.Data)
	// The first round starts from I, and keeps it beside each new row.
	addIdentity(&e.term)
	ones, length, basis := simd.Ones(), e.term.RowStep, rule().partial[:]
	for ; rounds < mostTerms && (rounds == 0 || exceeds(&e.term, e.negligible)); rounds++ {
		for i := e.n - 1; i >= 0; i-- {
			row := &a[i]
			simd.Multiply(&row.out, &row.entries, &row.others, mode, gauss.Order)
			simd.Weigh(e.term.Data[i*length:], 1, simd.Values(row.out.Data[:length]), basis, gauss.Order)
			if rounds == 0 {
				diagonal := e.term.Re(i, i)
				e.first[i] = *diagonal
				simd.Combine(simd.Add, diagonal, &ones, diagonal)
			}
		}
		for i := 0; i < e.n && rounds == 0; i++ {
			*e.term.Re(i, i) = e.first[i]
		}
		simd.AddTo(sum.Data, e.term.Data)
	}
	addIdentity(sum)
	return rounds
}

// leastPivot is the modulus that every pivot of F must have for elimination. Tuned: a smaller one has lost digits.
const leastPivot = 0.5

// eliminate sets F⁻¹ by the method of Gauss and Jordan without exchanges, and reports whether the pivots allowed that.
func (e *expander) eliminate() bool {
	a, column, reciprocal := &e.inverse, e.term.Part(0, 0, e.n, 1), e.end.Part(0, 0, 1, 1)
	copy(a.Data, e.fundamental.Data)
	for j := range e.n {
		pivots := a.Data[j*(a.RowStep+a.ColumnStep):][:a.ColumnStep]
		for node, re := range &pivots[0] {
			var im float64
			if a.Complex {
				im = pivots[1][node]
			}
			square := re*re + im*im
			if !(square >= leastPivot*leastPivot) {
				return false
			}
			if a.Complex {
				reciprocal.Data[0][node], reciprocal.Data[1][node] = re/square, -im/square
			}
		}
		if !a.Complex {
			simd.Combine(simd.Div, new(simd.Ones()), &pivots[0], &reciprocal.Data[0])
		}
		clear(pivots)
		for i := range e.n {
			entry := a.Data[i*a.RowStep+j*a.ColumnStep:][:a.ColumnStep]
			copy(column.Data[i*column.RowStep:], entry)
			clear(entry)
		}
		row := a.View(j, 0, 1, e.n)
		simd.Fill(1, a.Re(j, j))
		simd.Multiply(row, &reciprocal, row, simd.Plain, gauss.Order)
		simd.Multiply(a, &column, row, simd.Accumulate|simd.Negate, gauss.Order)
	}
	return true
}

// invert sets F⁻¹ or its transpose, given the rounds that F took, and returns the mode that says which. Unless elimination
// does it, the transpose solves Y' = -A₀ᵀ Y.
func (e *expander) invert(rounds int) simd.Mode {
	// Tuned: elimination costs about that many.
	if rounds > 2 && e.eliminate() {
		return simd.Plain
	}
	e.picard(&e.inverse, e.backward, simd.Negate)
	return simd.TransposeA
}

// expand returns the series of the sample, which has been scaled.
func (e *expander) expand() series {
	n, degree, s := e.n, len(e.conjugated), e.newSeries()
	rounds := e.picard(&e.fundamental, e.forward, simd.Plain)
	e.applied[0].multiply()
	integrateWhole(&e.atEnd, &e.integrand)
	first, sizes := s.grow(n * n)
	for k := range first {
		first[k] = entryAt(&e.atEnd, k, 0)
		sizes[k] = num.Size(first[k]) + e.doubts[0][k]
	}
	e.widen(sizes)
	if addRest(sizes, &e.term); degree == 0 {
		return s
	}
	addIdentity(&e.atEnd)
	inverted := e.invert(rounds)
	for j := range e.conjugated {
		e.applied[j+1].multiply()
		simd.Multiply(&e.conjugated[j], &e.inverse, &e.integrand, inverted, gauss.Order)
	}
	held := 0
	for k, small := 1, 0; small < degree && k < mostTerms*degree; k++ {
		mode := simd.Plain
		if k <= degree {
			copy(e.integrand.Data, e.conjugated[k-1].Data)
			mode = simd.Accumulate
		}
		for j := 1; j <= min(degree, k-1); j++ {
			simd.Multiply(&e.integrand, &e.conjugated[j-1], &e.formal[(k-j)%degree], mode, gauss.Order)
			mode = simd.Accumulate
		}
		if held == gauss.Order {
			e.appendTerms(&s, held)
			held = 0
		}
		simd.Dots(e.powers.Data, held, e.integrand.Data, &gauss.Weights)
		if held++; e.disc.Point {
			break
		}
		Integrate(&e.formal[k%degree], &e.integrand)
		if small++; k < degree || exceeds(&e.formal[k%degree], e.negligible) {
			small = 0
		}
	}
	e.appendTerms(&s, held)
	if last := len(s.sizes) - 1; !e.disc.Point {
		addRest(s.sizes[last], &e.formal[last%degree])
	}
	return s
}

// entryAt returns the k-th entry of a matrix without gaps, at one place.
func entryAt(m *simd.Matrix, k, place int) complex128 {
	if m.Complex {
		return complex(m.Data[2*k][place], m.Data[2*k+1][place])
	}
	return complex(m.Data[k][place], 0)
}

// appendTerms appends F times so many formal powers to a series.
func (e *expander) appendTerms(s *series, held int) {
	simd.Multiply(&e.end, &e.atEnd, &e.powers, simd.Plain, held)
	simd.Sizes(&e.atEndSizes, &e.atEnd, held)
	simd.Sizes(&e.powerSizes, &e.powers, held)
	simd.Multiply(&e.termSizes, &e.atEndSizes, &e.powerSizes, simd.Plain, held)
	for place := range held {
		terms, sizes := s.grow(e.n * e.n)
		if order := len(s.terms) - 1; order < len(e.doubts) {
			copy(sizes, e.doubts[order])
		}
		// The mask spares a check of the bounds for each number.
		values, bounds, at := e.end.Data, e.termSizes.Data[:len(sizes)], place&(gauss.Order-1)
		for k := range sizes {
			sizes[k] += bounds[k][at]
		}
		if e.end.Complex {
			for k := range terms {
				terms[k] = complex(values[2*k][at], values[2*k+1][at])
			}
		} else {
			for k := range values[:len(terms)] {
				terms[k] = complex(values[k][at], 0)
			}
		}
		e.widen(sizes)
	}
}

func (e *expander) widen(sizes []float64) {
	if e.excess > 0 {
		floats.Scale(e.excess, sizes)
	}
}

// addProduct adds a·b to sum, and the moduli of its terms to sizes.
func addProduct(sum []complex128, sizes []float64, a, b []complex128, n int) {
	for i := range n {
		row, rowSizes := sum[i*n:][:n], sizes[i*n:][:n]
		for k, factor := range a[i*n:][:n] {
			if factor == 0 {
				continue
			}
			for j, entry := range b[k*n:][:n] {
				product := factor * entry
				row[j] += product
				rowSizes[j] += math.Abs(real(product)) + math.Abs(imag(product))
			}
		}
	}
}

// join returns the series of s followed by next, (I + next)(I + s) - I, and releases those two.
func (e *expander) join(s, next series) series {
	n, joined := e.n, e.newSeries()
	for k := range len(s.terms) + len(next.terms) - 1 {
		terms, sizes := joined.grow(n * n)
		for _, part := range [...]series{s, next} {
			for j := 0; k < len(part.terms) && j < len(terms); j++ {
				terms[j], sizes[j] = terms[j]+part.terms[k][j], sizes[j]+part.sizes[k][j]
			}
		}
		for j := max(0, k-len(s.terms)+1); j <= min(k, len(next.terms)-1); j++ {
			addProduct(terms, sizes, next.terms[j], s.terms[k-j], n)
		}
		if k >= max(len(s.terms), len(next.terms)) && negligibleSizes(sizes) {
			break
		}
	}
	e.release(s)
	e.release(next)
	return joined
}

func negligibleSizes(sizes []float64) bool {
	for _, size := range sizes {
		if size > negligibleTerm {
			return false
		}
	}
	return true
}
