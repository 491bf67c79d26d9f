package transfer

import (
	"math"
	"unsafe"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

const (
	// maxTerms is where z²ᵏ/(k!)², the tail bound, falls below negligible for z = 3, which no panel
	// reaches. Derived.
	maxTerms = 21
	// negligible is the size, beside a leading 1, of a term that cannot change a rounded sum. Derived:
	// an eighth of half a unit in the last place leaves room for the terms after it.
	negligible = num.Eps / 16
)

var ones = [gauss.Order]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

// The tables of terms have an entry for each eighth of an octave of z², which is read off its bits. Below
// their range two terms are enough, and above it the bound is of no use.
const (
	leastSquare, greatestSquare = 0x1p-56, 0x1p4
	squareShift                 = 52 - 3
	squareEntries               = 8*(56+4) + 1
)

// termsByMean and termsByPeak hold the counts of termsFor by each of its bounds.
var (
	termsByMean = tabulateTerms(func(k float64) float64 { return k * (k + 1) })
	termsByPeak = tabulateTerms(func(k float64) float64 { return 2 * k * (2*k + 1) })
)

// tabulateTerms counts the terms of a series whose k-th bound is the one before times z²/divisor(k).
func tabulateTerms(divisor func(k float64) float64) (terms [squareEntries]uint8) {
	terms[squareEntries-1] = maxTerms
	for i := range uint64(squareEntries - 1) {
		square := math.Float64frombits(math.Float64bits(leastSquare) + (i+1)<<squareShift)
		for bound := 1.0; terms[i] < maxTerms && bound >= negligible; {
			if terms[i]++; terms[i] > 1 {
				bound *= square / divisor(float64(terms[i]-1))
			}
		}
	}
	return terms
}

// termsFor returns how many terms of a series in formal powers count, given mean = ∫|a| ∫|w| and
// peak = max|w/a| (∫|a|)². The entry that multiplies u into v converges last, since it starts one power
// late: beside its first term, the one k places later is at most meanᵏ/(k! (k+1)!), and peakᵏ/(2k+1)!.
func termsFor(mean, peak float64) int {
	return int(min(termsByMean[squareEntry(mean)], termsByPeak[squareEntry(peak)]))
}

// squareEntry returns the place of z² ≥ 0 in the tables; that of NaN is the last.
func squareEntry(square float64) uint64 {
	least := math.Float64bits(leastSquare)
	return (min(max(math.Float64bits(square)<<1>>1, least), math.Float64bits(greatestSquare)) - least) >> squareShift
}

// powers holds the two families of formal powers for the weights w and a: X̃ integrates against w
// first and X against a first, and both then alternate.
type powers[T num.Scalar] struct {
	// even is Σ X̃²ᵏ and odd is Σ X²ᵏ⁺¹: the solutions of (u'/a)' = w u from (1, 0) and (0, 1). Only
	// solve adds the leading 1.
	even, odd gauss.Values[T]
}

// compute builds both families, and sets each ends[k] to (X̃²ᵏ, X²ᵏ⁺¹, X̃²ᵏ⁻¹, X²ᵏ) at s = 1. Those are the
// terms of the transfer matrix, by rows. Of ends[0] only X¹ is set.
func (p *powers[T]) compute(w, a *gauss.Values[T], ends [][4]T) {
	if !num.IsReal[T]() {
		p.computeSingly(w, a, ends)
		return
	}
	realW, realA := (*[gauss.Order]float64)(unsafe.Pointer(w)), (*[gauss.Order]float64)(unsafe.Pointer(a))
	realPowers(realW, realA, (*pair)(unsafe.Pointer(p)), *(*[][4]float64)(unsafe.Pointer(&ends)))
}

// computeSingly is compute by one integral at a time, in complex arithmetic. A high power then has about one
// digit more than from realPowers, which matters only if it is wanted for itself and not as part of the sum.
func (p *powers[T]) computeSingly(w, a *gauss.Values[T], ends [][4]T) {
	var weights [2]pair
	for k, weight := range [2]*gauss.Values[T]{w, a} {
		for j, value := range weight {
			weights[k][0][j], weights[k][1][j] = real(num.Complex(value)), imag(num.Complex(value))
		}
	}
	for family, sums := range [2]*gauss.Values[T]{&p.even, &p.odd} {
		r := recursion{power: pair{ones}, weight: [2]pair{weights[family], weights[1-family]}}
		var storage [2 * maxTerms][2]float64
		steps := storage[:2*len(ends)-2+family]
		complexPowers(&r, steps)
		// Step n gives the power n + 1. The steps of a family are in turn a flux and a value, and X starts with a value.
		for n, end := range steps {
			place := n + 2 - family
			ends[place/2][family+2*(1-place%2)] = num.Make[T](end[0], end[1])
		}
		for j := range sums {
			sums[j] = num.Make[T](r.sum[1-family][0][j], r.sum[1-family][1][j])
		}
	}
}

// solve computes the powers of the equation at λ itself, whose plain sums are its solutions. It returns the
// first of them at s = 1, as u = 1 + rise and p u' = flux. λ must be within the reach of the power series.
func (p *powers[T]) solve(s *Sample[T], sum *Summary[T], lambda T) (rise, flux T) {
	var w gauss.Values[T]
	w.Axpy(-lambda, &s.B, &s.C)
	var storage [maxTerms][4]T
	distance := num.Abs(lambda - sum.Shift)
	ends := storage[:termsFor(sum.L1Norm.P*(sum.Spread+distance*sum.L1Norm.R), sum.peakPotential+distance*sum.steepness)]
	p.compute(&w, &s.A, ends)
	w.Fill(1)
	p.even.Axpy(1, &w, &p.even)
	for k := len(ends) - 1; k > 0; k-- { // the smallest terms first
		rise, flux = rise+ends[k][0], flux+ends[k][2]
	}
	return rise, flux
}

// Solutions returns u on the nodes for the solutions that start as (u, pu') = (1, 0) and (0, 1).
// λ must be within the reach of the power series.
func (s *Sample[T]) Solutions(sum *Summary[T], lambda T) [2]gauss.Values[T] {
	var p powers[T]
	p.solve(s, sum, lambda)
	return [2]gauss.Values[T]{p.even, p.odd}
}
