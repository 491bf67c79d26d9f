package zeros

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
)

// This file seeks all zeros of a box at once. It only proposes zeros, which pass the same tests as any others.

// mostRounds caps the rounds of evaluations, and stalledRounds those in which no zero is found once one has
// been. Tuned: beyond them, cutting the box is the better use of samples.
const mostRounds, stalledRounds = 20, 6

// together returns the known zeros of a box and those others that it finds.
//
// Inside the box Φ'/Φ is the sum of 1/(z - zⱼ) over its zeros, plus Cauchy's integral of Φ'/Φ round it. Taking that
// integral and the known zeros away leaves p'/p for the polynomial p of the missing ones. Its values at as many estimates
// determine p, whose roots are the next estimates. An error in the integral only slows this from one round to a few.
func (f *Finder) together(b *box, known []Zero) ([]Zero, error) {
	outer := b.cauchyRule()
	estimates := b.firstEstimates(outer, known)
	var fit polynomialFit
	lastFind := mostRounds
	for round := 0; round < min(mostRounds, lastFind+stalledRounds) && len(estimates) > 0; round++ {
		open, err := f.sample(estimates, func(_ int, z Zero) { known, lastFind = append(known, z), round })
		if err != nil {
			return nil, err
		}
		estimates, fit.nodes, fit.ratios = open, fit.nodes[:0], fit.ratios[:0]
		for k := range estimates {
			e := &estimates[k]
			field := outer.at(e.z)
			for j := range known {
				field += over(e.z - known[j].Value)
			}
			fit.nodes, fit.ratios = append(fit.nodes, e.z), append(fit.ratios, -num.Inv(e.step)-field)
		}
		for k, next := range fit.roots() {
			switch e := &estimates[k]; {
			case !num.Finite(next):
			case b.depth(next) <= 0:
				e.moveTo((e.z + b.Nearest(next)) / 2)
			default:
				e.moveTo(next)
			}
		}
	}
	return known, nil
}

// over is 1/z, without regard to the range: only estimates depend on it.
func over(z complex128) complex128 {
	factor := 1 / (real(z)*real(z) + imag(z)*imag(z))
	return complex(factor*real(z), -factor*imag(z))
}

// cauchyRule is Simpson's rule on the steps of a contour.
type cauchyRule []cauchyNode

// cauchyNode has the weight dz/2πi, and the strength g dz/2πi.
type cauchyNode struct{ z, weight, strength complex128 }

func (b *box) cauchyRule() (rule cauchyRule) {
	rule = make(cauchyRule, 0, 2*(len(b.edges[0][0])+len(b.edges[0][1])+len(b.edges[1][0])+len(b.edges[1][1])))
	for direction, edges := range b.edges {
		for side, edge := range edges {
			// The bottom and the right run anticlockwise.
			factor := complex(0, -0.5/math.Pi)
			if side != direction {
				factor = -factor
			}
			for k := range edge {
				at := &edge[k]
				const endShare = 1.0 / 6
				weight := num.Scale(endShare, factor*(edge[min(k+1, len(edge)-1)].z-edge[max(k-1, 0)].z))
				if rule = append(rule, cauchyNode{at.z, weight, weight * at.g}); k > 0 {
					// The g in the middle is that which makes the rule give the rise of the step.
					h := at.z - edge[k-1].z
					rule = append(rule, cauchyNode{at.z - num.Scale(0.5, h), num.Scale(4*endShare, factor*h), factor * (at.rise - num.Scale(endShare, h*(at.g+edge[k-1].g)))})
				}
			}
		}
	}
	return rule
}

// at returns Cauchy's integral at a point inside. It divides by that of 1, whose error near the contour is much the same.
func (rule cauchyRule) at(z complex128) complex128 {
	var sum, one complex128
	for k := range rule {
		kernel := over(rule[k].z - z)
		sum, one = sum+rule[k].strength*kernel, one+rule[k].weight*kernel
	}
	return sum * num.Inv(one)
}

// firstEstimates spreads points along the axis on which the first two moments put the zeros that are not known.
func (b *box) firstEstimates(rule cauchyRule, known []Zero) []estimate {
	count, centre := b.count-len(known), b.Centre()
	var mean, square complex128
	for k := range rule {
		arm := rule[k].z - centre
		mean, square = mean+rule[k].strength*arm, square+rule[k].strength*arm*arm
	}
	for _, z := range known {
		mean, square = mean-(z.Value-centre), square-(z.Value-centre)*(z.Value-centre)
	}
	mean, square = num.Scale(1/float64(count), mean), num.Scale(1/float64(count), square)
	// Points that are spread evenly out to ±a have the variance a²/3.
	axis, inner := num.Sqrt(3*(square-mean*mean)), b.Grown(-b.depth(centre)/2)
	estimates := make([]estimate, count)
	for k := range estimates {
		// The offset breaks any symmetry, which the method would keep.
		const offset = 0.25
		z := centre + mean + num.Scale(1/float64(count), axis*(complex(float64(2*k+1-count), 0)+cmplx.Rect(offset, float64(k+1))))
		if !num.Finite(z) {
			z = centre
		}
		if !(b.depth(z) > 0) || slices.ContainsFunc(estimates[:k], func(e estimate) bool { return e.z == z }) {
			z = inner.Nearest(z) + cmplx.Rect(offset*b.depth(centre), float64(k))
		}
		estimates[k].z, estimates[k].wary = z, true
	}
	return estimates
}
