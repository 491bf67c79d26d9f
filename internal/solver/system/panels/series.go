package panels

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spps/internal/num"
	"spps/internal/simd"
)

// series is a transfer matrix less the identity, in so many terms. It is laid out as in a Step.
type series struct {
	weights, sizes []float64
	terms          int
	// parts is 2 if the weights are complex, and else 1.
	parts int
}

// newSeries returns one that is 0, in the storage of one that was released if there is any.
func (e *expander) newSeries(terms int) (s series) {
	if last := len(e.spare) - 1; last >= 0 {
		s, e.spare = e.spare[last], e.spare[:last]
	}
	count := e.n * e.n * terms
	s.terms, s.parts = terms, simd.MatrixSize(1, 1, e.end.Complex)
	if cap(s.sizes) < count {
		// Tuned: with half as much again to spare, it is seldom replaced.
		s.weights, s.sizes = e.mesh.Store.Numbers(s.parts*(count+count/2)), e.mesh.Store.Numbers(count+count/2)
	}
	s.weights, s.sizes = s.weights[:s.parts*count], s.sizes[:count]
	clear(s.weights)
	clear(s.sizes)
	return s
}

// release takes back a series that is no longer used.
func (e *expander) release(s series) { e.spare = append(e.spare, s) }

// entry returns the weights and the sizes of the k-th.
func (s *series) entry(k int) (weights, sizes []float64) {
	return s.weights[k*s.terms*s.parts:][:s.terms*s.parts], s.sizes[k*s.terms:][:s.terms]
}

// appendPeaks appends for each term the greatest modulus of the parts of its entries.
func (s *series) appendPeaks(list []float64) []float64 {
	list = append(list, make([]float64, s.terms)...)
	peaks := list[len(list)-s.terms:]
	for entry := range slices.Chunk(s.weights, s.terms*s.parts) {
		for k, weight := range entry {
			if size, peak := math.Abs(weight), &peaks[k>>(s.parts-1)]; size > *peak {
				*peak = size
			}
		}
	}
	return list
}

// productTerms returns the number of terms in the product of two series, up to the last that is not negligible. rest bounds the
// entries of the others together.
func (e *expander) productTerms(a, b *series) (terms int, rest float64) {
	e.termPeaks = b.appendPeaks(a.appendPeaks(e.termPeaks[:0]))
	ofA, ofB := e.termPeaks[:a.terms], e.termPeaks[a.terms:]
	for terms = a.terms + b.terms - 1; terms > max(a.terms, b.terms); terms-- {
		sum := rest
		for j := terms - b.terms; j < a.terms; j++ {
			sum += float64(e.n*a.parts*a.parts) * ofA[j] * ofB[terms-1-j]
		}
		if !(sum <= e.negligible) {
			break
		}
		rest = sum
	}
	return terms, rest
}

// join returns the series of s followed by next, (I + next)(I + s) - I, and releases those two.
func (e *expander) join(s, next series) series {
	terms, rest := e.productTerms(&s, &next)
	n, joined := e.n, e.newSeries(terms)
	for k := range n * n {
		weights, sizes := joined.entry(k)
		for _, part := range [...]*series{&s, &next} {
			ownWeights, ownSizes := part.entry(k)
			floats.Add(weights[:len(ownWeights)], ownWeights)
			floats.Add(sizes[:len(ownSizes)], ownSizes)
		}
		for inner := range n {
			a, _ := next.entry(k/n*n + inner)
			b, _ := s.entry(inner*n + k%n)
			if joined.parts == 1 {
				addProduct(weights, sizes, a, b)
			} else {
				addComplexProduct(weights, sizes, a, b)
			}
		}
		if e.reached[k] {
			sizes[terms-1] += rest / num.Eps
		}
	}
	e.release(s)
	e.release(next)
	return joined
}

// addProduct adds the first terms of the product of two polynomials to sum, and the moduli of their summands to sizes.
func addProduct(sum, sizes, a, b []float64) {
	for i, factor := range a {
		if factor == 0 {
			continue
		}
		for j, other := range b[:min(len(b), len(sum)-i)] {
			sum[i+j] += factor * other
			sizes[i+j] += math.Abs(factor * other)
		}
	}
}

// addComplexProduct is addProduct where each coefficient is a real and an imaginary part.
func addComplexProduct(sum, sizes, a, b []float64) {
	for i := 0; i < len(a); i += 2 {
		factor := complex(a[i], a[i+1])
		for j := 0; j < min(len(b), len(sum)-i) && factor != 0; j += 2 {
			product := factor * complex(b[j], b[j+1])
			sum[i+j] += real(product)
			sum[i+j+1] += imag(product)
			sizes[(i+j)/2] += num.Size(product)
		}
	}
}
