package frobenius

import (
	"math"

	"spps/internal/formula/analytic"
	"spps/internal/formula/eval"
	"spps/internal/num"
	"spps/internal/solver/system"
)

// A logarithm, erf or an irrational power has no series. If it is weaker than the pole, it is left out of the series, and the
// radius shrinks until what was left out of B is below rounding. That remainder is measured against the formulas themselves.

// Formulas is A as it is evaluated: a node for each of the Entries, in a program whose terms are the Pieces, functions of x.
type Formulas struct {
	Program analytic.Program
	Entries []analytic.Ref
	Pieces  []*eval.Piece
}

// remainder is what the series leave out of B within the radius.
type remainder struct {
	// size estimates the integral of its greatest entry over log z, and power is that of z by which it falls at the radius.
	size, power float64
}

const (
	// The remainder is sampled at remainderSamples distances, each remainderStride times as near as the last. Tuned: over them
	// the slowest power that is accepted falls by 1e-4.
	remainderSamples, remainderStride = 24, 4
	// unmeasured is the number of roundings of an entry within which a difference is no remainder. Tuned.
	unmeasured = 16
)

// remainderAt returns the greatest one among some λ. Its size is +Inf if it cannot be told.
func (e *expansion) remainderAt(lambdas []complex128) (worst remainder) {
	worst.power = math.Inf(1)
	terms := e.sampleFormulas()
	if terms == nil {
		return remainder{size: math.Inf(1)}
	}
	direct := e.Formulas.Program.Evaluator(remainderSamples)
	for _, lambda := range lambdas {
		e.load(lambda)
		direct.Run(lambda, func(number int) []complex128 { return terms[number] })
		var shares [remainderSamples]float64
		for k := range e.Entries {
			for j, jet := range direct.Of(e.Formulas.Entries[k]) {
				// Next to the end a formula may overflow, but it must have values at the first distances.
				if share := e.leftOut(k, math.Pow(remainderStride, float64(-j)), jet); num.Finite(share) {
					shares[j] = max(shares[j], share)
				} else if j < 2 {
					return remainder{size: math.Inf(1)}
				}
			}
		}
		var size float64
		for _, share := range shares {
			size += share * math.Log(remainderStride)
		}
		if worst.size = max(worst.size, size); shares[0] > 0 {
			worst.power = min(worst.power, math.Log(shares[0]/shares[1])/math.Log(remainderStride))
		}
	}
	return worst
}

// sampleFormulas returns each piece at the distances of the samples, or nil if enclosures allow one a peak between two of them.
func (e *expansion) sampleFormulas() (terms [][]complex128) {
	for _, piece := range e.Formulas.Pieces {
		values, offset := make([]complex128, remainderSamples), -e.Outward*e.radius
		for j := range values {
			if values[j] = piece.ValueNear(e.End, offset); j > 0 {
				bound := piece.BoundOnAxis(e.End, min(offset, remainderStride*offset), max(offset, remainderStride*offset), false)
				if size := max(num.Size(values[j-1]), num.Size(values[j])); bound > mostEnvelope*size+leastPeak {
					return nil
				}
			}
			offset /= remainderStride
		}
		terms = append(terms, values)
	}
	return terms
}

// leastPeak is the bound of a piece that has underflowed. Tuned.
const leastPeak = 1e-280

// leftOut returns by how much an entry of B at z differs from its series, given that of A. It is a share of the entry of B₀,
// unless that is 0.
func (e *expansion) leftOut(k int, z float64, direct analytic.Jet) float64 {
	entry, series := e.Entries[k], e.values[k]
	factor := num.Scale(math.Pow(z, e.shears[entry.Row]-e.shears[entry.Column]+1), series.factor)
	value, _ := num.Polynomial[complex128](series.coefficients).At(complex(z, 0))
	value = num.Scale(math.Pow(z, float64(series.offset)), series.factor*value)
	share := max(0, num.Size(factor*direct.Value-value)-unmeasured*num.Eps*num.Size(factor)*direct.Size)
	if leading := num.Size(series.at(0)); leading > 0 {
		share /= leading
	}
	return share
}

// remainderFades reports whether some radius leaves a remainder below rounding, given a distance within which nothing branches.
func (p *Point) remainderFades(generic complex128, room float64) bool {
	// Tuned: within 1e-60 of the end the formulas of a beam overflow, so a power below 0.27 is too slow.
	const tries, stride = 6, 1e-10
	lambdas, radius := []complex128{generic}, min(room, 1)
	for range tries {
		radius *= stride
		if e, ok := p.newExpansion(radius, lambdas); ok && e.remainderAt(lambdas).size <= num.Eps {
			return true
		}
	}
	return false
}

const (
	// mostRemainder is accepted, as an error, where the radius can shrink no further. Tuned: its first order then bounds its effect.
	mostRemainder = 1e-6
	// leastRadiusShare is that of the first radius below which it shrinks no further for the sake of a mode. Tuned.
	leastRadiusShare = 1e-30
)

// remainderTarget returns the size that is accepted for a purpose, at a share of the first radius. last says that it cannot shrink.
func remainderTarget(purpose system.Purpose, share float64, last bool) float64 {
	switch {
	case purpose == system.ForScale:
		return math.Inf(1)
	case last:
		return mostRemainder
	case purpose == system.ForModes && share > leastRadiusShare:
		return num.Eps * num.Eps // the derivatives of a mode magnify the remainder by powers of the radius
	}
	return num.Eps
}

// excess returns the factor by which z has to shrink for the remainder to reach a target.
func (r remainder) excess(target float64) float64 {
	// Tuned: a remainder that has not begun to fall is given this power, and a logarithm slows the fall by less than the margin.
	const leastPower, margin = 0.25, 2
	return margin * math.Pow(r.size/target, 1/max(r.power, leastPower))
}

// HasRemainder reports whether the series leave out terms of the equation.
func (p *Point) HasRemainder() bool { return p.leading }
