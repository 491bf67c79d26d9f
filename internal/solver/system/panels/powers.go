package panels

import (
	"math"
	"slices"
	"sync"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/system"
)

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
	// atEnd is F at the right end.
	atEnd, atEndSizes, powerSizes, termSizes simd.Matrix
	// powers holds the formal powers at the right end, one in each place of the Blocks.
	powers []simd.Matrix
	// applied sets the integrand to each coefficient of A times F.
	applied []sparseProduct
	// forward sets the integrand to A₀ times the term, and backward to its transpose times the term.
	forward, backward sparseProduct
	// reached says, row after row, which entries of a transfer matrix may not be 0. The others have no error.
	reached []bool
	// first holds the diagonal of the first term of F.
	first []simd.Block
	// spare holds series that are no longer used.
	spare []series
	// termPeaks is room for productTerms.
	termPeaks []float64
}

func newExpander(sample *Sample) *expander {
	n, store := sample.mesh.Order, sample.mesh.Store
	matrix := func() simd.Matrix { return store.Matrix(n, n, sample.Powers[0].Complex) }
	e := &expander{
		Sample: sample, n: n, fundamental: matrix(), inverse: matrix(), term: matrix(), integrand: matrix(), end: matrix(), atEnd: matrix(), first: store.Blocks(n),
		atEndSizes: store.Matrix(n, n, false), powerSizes: store.Matrix(n, n, false), termSizes: store.Matrix(n, n, false),
	}
	// rows holds, for each coefficient of A, which entries of each row may not be 0, and columns those of each column of A₀.
	rows, columns := [][]run{make([]run, n)}, make([]run, n)
	for range sample.Powers[1:] {
		e.conjugated, e.formal, rows = append(e.conjugated, matrix()), append(e.formal, matrix()), append(rows, make([]run, n))
	}
	e.reached = make([]bool, n*n)
	// About a centre, a power of λ adds to all lower coefficients.
	mark := func(at system.Place, power int) {
		for _, runs := range rows[:min(power+1, len(rows))] {
			runs[at.Row] = runs[at.Row].with(at.Column)
		}
		columns[at.Column], e.reached[at.Row*n+at.Column] = columns[at.Column].with(at.Row), true
	}
	for _, entry := range sample.mesh.Entries {
		mark(entry.Place, entry.Power)
	}
	for _, at := range sample.places {
		mark(at, 1)
	}
	closeUnderProducts(e.reached, n)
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

// closeUnderProducts adds to the places of a matrix those of all its powers, by Warshall's method.
func closeUnderProducts(places []bool, n int) {
	for via := range n {
		places[via*(n+1)] = true
		for i := range n {
			for j := 0; j < n && places[i*n+via]; j++ {
				places[i*n+j] = places[i*n+j] || places[via*n+j]
			}
		}
	}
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
	rounds := e.picard(&e.fundamental, e.forward, simd.Plain)
	// The last term of a series that has been cut off bounds the rest. That is nothing beside the identity, but may be all of an
	// entry that is reached only through many others.
	rest := simd.Peak(e.term.Data) / num.Eps
	e.applied[0].multiply()
	integrateWhole(&e.atEnd, &e.integrand)
	var count int
	var lastRest float64
	if len(e.conjugated) > 0 {
		count, lastRest = e.formalPowers(e.invert(rounds))
	}
	s := e.newSeries(1 + count)
	for k := range e.n * e.n {
		for part := range s.parts {
			value := e.atEnd.Data[k*s.parts+part][0]
			s.weights[k*s.terms*s.parts+part], s.sizes[k*s.terms] = value, s.sizes[k*s.terms]+math.Abs(value)
		}
		s.sizes[k*s.terms] += e.doubts[0][k]
	}
	addIdentity(&e.atEnd)
	for first := 0; first < count; first += gauss.Order {
		if first+gauss.Order < count {
			e.setTerms(&s, first, gauss.Order, 0)
		} else {
			e.setTerms(&s, first, count-first, lastRest)
		}
	}
	for k := range e.n * e.n {
		sizes := s.sizes[k*s.terms:][:s.terms]
		for order := 1; order < min(len(e.doubts), s.terms); order++ {
			sizes[order] += e.doubts[order][k]
		}
		for order := 0; order < s.terms && e.excess > 0; order++ {
			sizes[order] *= e.excess
		}
		if sizes[0] += rest; !e.reached[k] {
			clear(sizes)
		}
	}
	return s
}

// formalPowers sets the powers from X₁ on, given how F⁻¹ is stored. It returns their number, and a bound of the entries of all
// later ones in units of num.Eps.
func (e *expander) formalPowers(inverted simd.Mode) (count int, rest float64) {
	degree := len(e.conjugated)
	for j := range e.conjugated {
		e.applied[j+1].multiply()
		simd.Multiply(&e.conjugated[j], &e.inverse, &e.integrand, inverted, gauss.Order)
	}
	for k, small := 1, 0; ; k++ {
		mode := simd.Plain
		if k <= degree {
			copy(e.integrand.Data, e.conjugated[k-1].Data)
			mode = simd.Accumulate
		}
		for j := 1; j <= min(degree, k-1); j++ {
			simd.Multiply(&e.integrand, &e.conjugated[j-1], &e.formal[(k-j)%degree], mode, gauss.Order)
			mode = simd.Accumulate
		}
		if power := &e.formal[k%degree]; !e.disc.Point {
			Integrate(power, &e.integrand)
			if small++; k <= degree || exceeds(power, e.negligible) {
				small = 0
			}
			if small == degree || k == mostTerms*degree {
				return k - 1, simd.Peak(power.Data) / num.Eps
			}
		}
		if len(e.powers)*gauss.Order < k {
			e.powers = append(e.powers, e.mesh.Store.Matrix(e.n, e.n, e.end.Complex))
		}
		if simd.Dots(e.powers[(k-1)/gauss.Order].Data, (k-1)%gauss.Order, e.integrand.Data, &gauss.Weights); e.disc.Point {
			return 1, 0
		}
	}
}

// setTerms sets the terms of a series that are F times so many formal powers, after the first ones. The error of the last power
// is raised by rest.
func (e *expander) setTerms(s *series, first, count int, rest float64) {
	powers := &e.powers[first/gauss.Order]
	simd.Multiply(&e.end, &e.atEnd, powers, simd.Plain, count)
	simd.Sizes(&e.atEndSizes, &e.atEnd, count)
	simd.Sizes(&e.powerSizes, powers, count)
	for k := range e.powerSizes.Data {
		e.powerSizes.Data[k][count-1] += rest
	}
	simd.Multiply(&e.termSizes, &e.atEndSizes, &e.powerSizes, simd.Plain, count)
	for k := range e.termSizes.Data {
		at := k*s.terms + 1 + first
		if copy(s.sizes[at:], e.termSizes.Data[k][:count]); s.parts == 1 {
			copy(s.weights[at:], e.end.Data[k][:count])
			continue
		}
		weights, im := s.weights[2*at:][:2*count], e.end.Data[2*k+1][:count]
		for j, re := range e.end.Data[2*k][:count] {
			weights[2*j], weights[2*j+1] = re, im[j]
		}
	}
}
