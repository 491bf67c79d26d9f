package frobenius

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/formula/analytic"
	"spps/internal/formula/puiseux"
	"spps/internal/num"
	"spps/internal/num/cmat"
)

const (
	// clusterShare is the share of B₀ within which computed exponents may be one. Derived: a fourfold one spreads over the fourth
	// root of the rounding, and a little more.
	clusterShare = 1e-3
	// logarithmShare is the share of a resonant step that may be unmet through rounding alone. Tuned.
	logarithmShare = 1e-10
	// sameExponent is the distance within which two exponents are equal. Tuned.
	sameExponent = 1e-9
)

const cutShort = "; end the interval a little short of it, and give the conditions there"

// choose returns the first terms of the solutions of a system that are wanted: of those that start without a logarithm, the
// ones that vanish fastest. A λ must be loaded.
func (e *expansion) choose() (chosen []*start, err error) {
	if e.Wanted == 0 {
		return nil, fault.Refuse(fault.Unsupported, "", "this end is singular and the order is odd, so it is solved only beside a regular end that has %d or %d conditions"+cutShort, e.Order/2, e.Order/2+1)
	}
	residue, slope := e.residue()
	for _, candidate := range firstTerms(residue) {
		if len(chosen) == e.Wanted && real(chosen[len(chosen)-1].exponent-candidate.exponent) > sameExponent {
			break
		}
		if !e.allowLogarithms(candidate, residue, slope) {
			return nil, fault.Refuse(fault.Unsupported, "", "the solutions that vanish fastest at this singular end have logarithms that leave them undetermined"+cutShort)
		}
		chosen = append(chosen, candidate)
	}
	switch {
	case len(chosen) > e.Wanted:
		return nil, fault.Refuse(fault.IllPosed, "", "at this singular end no half of the solutions vanishes faster than the other"+cutShort)
	case len(chosen) < e.Wanted:
		return nil, fault.Refuse(fault.Unsupported, "", "fewer than half of the solutions are free of logarithms at this singular end"+cutShort)
	case e.Infinite() && !e.allThatDecay(residue, chosen):
		return nil, fault.Refuse(fault.Unsupported, "", "the solutions go as powers towards this infinite end, and those that decay are not half of them, or have logarithms"+cutShort)
	}
	return chosen, nil
}

// mostLogarithms caps the power of the logarithm in a solution. Tuned: each channel of a higher angular momentum may add one.
const mostLogarithms = 6

// allowLogarithms gives a solution as many as its later terms need, as when a Coulomb term feeds a channel with a higher exponent.
// It reports false if they are too many, or could be those of another solution that starts with one.
func (e *expansion) allowLogarithms(s *start, residue, slope cmat.Matrix) bool {
	for e.solve(s, residue, slope).unmet > logarithmShare {
		if s.logs, s.factors = s.logs+1, nil; s.logs > mostLogarithms {
			return false
		}
	}
	for k := 0; k < len(s.factors) && s.logs > 0; k++ {
		if e.Order*(s.logs+1)-s.factors[k].Rank > e.Order-shiftedBy(s.exponent+complex(float64(k+1), 0), residue, 0).Rank {
			return false
		}
	}
	return true
}

// allThatDecay reports whether the chosen solutions are just those that tend to 0.
func (e *expansion) allThatDecay(residue cmat.Matrix, chosen []*start) bool {
	decaying := cmat.Triangulate(residue.Clone()).Reorder(func(exponent complex128) bool { return real(exponent) > clusterShare })
	return decaying == len(chosen) && real(chosen[len(chosen)-1].exponent) > clusterShare
}

// firstTerms returns the eigenvalues and eigenvectors of B₀, by falling real part.
func firstTerms(residue cmat.Matrix) (list []*start) {
	// add appends the eigenvectors of an exponent, with what is 0 or whole but for rounding made so.
	add := func(exponent complex128) bool {
		noise := float64(4*residue.Rows) * num.Eps * residue.Peak()
		if whole := complex(math.Round(real(exponent)), 0); cmplx.Abs(exponent-whole) <= noise {
			exponent = whole
		}
		pivots := shiftedBy(exponent, residue, 0)
		kernel := pivots.Kernel()
		for _, vector := range kernel {
			for i, z := range vector {
				if num.Size(z) <= noise {
					vector[i] = 0
				}
			}
			list = append(list, &start{exponent: exponent, vector: vector, pivots: pivots})
		}
		return len(kernel) > 0
	}
	for left := cmat.AppendEigenvalues(nil, residue.Clone(), num.Eps); len(left) > 0; {
		var cluster, far []complex128
		var sum complex128
		for _, exponent := range left {
			if cmplx.Abs(exponent-left[0]) > clusterShare*residue.Peak() {
				far = append(far, exponent)
			} else {
				cluster, sum = append(cluster, exponent), sum+exponent
			}
		}
		// The mean of a multiple eigenvalue is accurate. If it is none, they are distinct.
		if left = far; !add(num.Scale(1/float64(len(cluster)), sum)) {
			for k, exponent := range cluster {
				if !slices.ContainsFunc(cluster[:k], func(other complex128) bool { return cmplx.Abs(other-exponent) <= singularShare }) {
					add(exponent)
				}
			}
		}
	}
	slices.SortStableFunc(list, func(a, b *start) int { return cmp.Compare(real(b.exponent), real(a.exponent)) })
	return list
}

// meets reports whether a solution makes a condition tend to 0 at the end.
func (e *expansion) meets(condition []analytic.Ref, exponent complex128, s solution) bool {
	for first := 0; first < s.values.Columns; first += e.Order {
		if !e.vanishes(condition, exponent, s, first) {
			return false
		}
	}
	return true
}

// vanishes is meets for the factor of one power of the logarithm, which starts at a column.
func (e *expansion) vanishes(condition []analytic.Ref, exponent complex128, s solution, column int) bool {
	var sum puiseux.Series
	for i, node := range condition {
		factor := e.nodes.Nodes[node]
		first, coefficients := s.component(column + i)
		if len(coefficients) == 0 {
			continue
		}
		v := puiseux.Series{Order: real(exponent) - e.shears[i] + float64(first), Coefficients: coefficients, Truncated: true}
		if part := factor.Times(v); !part.IsZero() && !(part.Order > sameExponent) {
			sum = sum.Plus(num.Ldexp(complex(1, 0), e.exponents[i]), part)
		}
	}
	return sum.IsZero() || sum.Order > sameExponent
}

// component returns the coefficients of one from the first that is more than rounding, with the power of that.
func (s solution) component(i int) (first int, coefficients []complex128) {
	// Tuned: each step of the recurrence adds a few roundings of the largest component.
	const rounding = 256 * num.Eps
	for k := range s.values.Rows {
		if z := s.values.At(k, i); len(coefficients) > 0 || num.Size(z) > rounding*(cmat.Matrix{Data: s.values.Row(k)}).Peak() {
			coefficients = append(coefficients, z)
		} else {
			first++
		}
	}
	return first, coefficients
}

// magnifiesRoundings reports whether a solution that is not wanted vanishes faster than one that is, as r² log r does beside 1. A
// rounding at a small radius then grows on the way out.
func (c *Closure) magnifiesRoundings() bool {
	if c.starts == nil {
		return false
	}
	residue, _ := c.residue()
	slowest := real(c.starts[len(c.starts)-1].exponent) + clusterShare*residue.Peak()
	faster := cmat.Triangulate(residue).Reorder(func(exponent complex128) bool { return real(exponent) > slowest })
	return faster >= len(c.starts)
}
