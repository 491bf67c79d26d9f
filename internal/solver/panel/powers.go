package panel

import (
	"unsafe"

	"spps/internal/solver/num"
)

const (
	// maxTerms is where z²ᵏ/(k!)², the tail bound, falls below negligible for z = 3, past any panel's.
	maxTerms = 21
	// negligible is the size, beside a leading 1, of a term that cannot change a rounded sum.
	negligible = num.Eps / 16
)

// termsFor returns how many terms of a series in formal powers count. The k-th is bounded both by
// meanᵏ/(k!)², with mean = ∫|a| ∫|w|, and by peakᵏ/(2k)!, with peak = max|w/a| (∫|a|)².
func termsFor(mean, peak float64) int {
	byMean, byPeak := 1.0, 1.0
	for k := 1; k < maxTerms; k++ {
		// The entry that multiplies u into v starts one power late, so it is measured against its
		// own first term: hence one term more than the bound alone asks for.
		byMean *= mean / float64(k*k)
		byPeak *= peak / float64(2*k*(2*k-1))
		if byMean < negligible || byPeak < negligible {
			return k + 1
		}
	}
	return maxTerms
}

// powers holds the two families of formal powers for the weights w and a: X̃ integrates against w
// first and X against a first, and both then alternate.
type powers[T num.Scalar] struct {
	// ends[n] is (X̃ⁿ⁺¹, Xⁿ⁺¹) at s = 1.
	ends [2 * maxTerms][2]T
	// even is Σ X̃²ᵏ and odd is Σ X²ᵏ⁺¹: the solutions of (u'/a)' = w u from (1, 0) and (0, 1).
	even, odd Values[T]
}

// compute takes the given number of steps.
func (p *powers[T]) compute(w, a *Values[T], steps int) {
	if num.IsReal[T]() {
		var r recursion
		for j := range Order {
			r.power[2*j], r.power[2*j+1] = 1, 1
			r.weight[0][2*j], r.weight[0][2*j+1] = num.Re(w[j]), num.Re(a[j])
			r.weight[1][2*j], r.weight[1][2*j+1] = num.Re(a[j]), num.Re(w[j])
		}
		realPowers(&r, (*[2 * maxTerms][2]float64)(unsafe.Pointer(&p.ends))[:steps])
		for j := range Order {
			p.even[j], p.odd[j] = num.Make[T](1+r.sum[1][2*j], 0), num.Make[T](r.sum[0][2*j+1], 0)
		}
		return
	}
	for family, weights := range [2][2]*Values[T]{{w, a}, {a, w}} {
		r := recursion{weight: [2]pair{*(*pair)(unsafe.Pointer(weights[0])), *(*pair)(unsafe.Pointer(weights[1]))}}
		for j := range Order {
			r.power[2*j] = 1
		}
		var ends [2 * maxTerms][2]float64
		complexPowers(&r, ends[:steps])
		for n, end := range ends[:steps] {
			p.ends[n][family] = num.Make[T](end[0], end[1])
		}
		for j := range Order {
			if family == 0 {
				p.even[j] = num.Make[T](1+r.sum[1][2*j], r.sum[1][2*j+1])
			} else {
				p.odd[j] = num.Make[T](r.sum[0][2*j], r.sum[0][2*j+1])
			}
		}
	}
}

// solve computes the powers of the equation at λ itself, whose plain sums are its solutions, and
// returns the number of steps taken. λ must be within the reach of the power series.
func (p *powers[T]) solve(s *Sample[T], lambda T) int {
	var w Values[T]
	var peak float64
	length := s.A.Mass()
	for j := range w {
		w[j] = s.C[j] - lambda*s.B[j]
		if ratio := num.Abs(w[j]) * (length / num.Abs(s.A[j])); ratio > peak {
			peak = ratio
		}
	}
	steps := 2 * (termsFor(length*w.Mass(), peak*length) - 1)
	p.compute(&w, &s.A, steps)
	return steps
}

// Solutions returns u on the nodes for the solutions that start as (u, pu') = (1, 0) and (0, 1).
// λ must be within the reach of the power series.
func (s *Sample[T]) Solutions(lambda T) [2]Values[T] {
	var p powers[T]
	p.solve(s, lambda)
	return [2]Values[T]{p.even, p.odd}
}
