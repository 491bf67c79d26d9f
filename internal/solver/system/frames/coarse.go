package frames

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/zeros"
)

// A contour needs only a few digits of Φ. It is followed on a coarse chain, each step of which is the product of several. That
// product is taken at the sixteenth roots of unity, from which Fourier's transform gives its series in τ. What the transform
// rounds and aliases is part of the step's error, so the noise of Φ tells when the fine chain is needed.

const (
	// mostJoined is the number of steps that may become one. Tuned: across more, the columns of a frame lose too many digits.
	mostJoined = 3
	// leastCoarsened is the number of steps from which a chain is coarsened. Tuned.
	leastCoarsened = 4 * mostJoined
	// mostCoarsenedEntries bounds those of all steps of a fine chain. Derived: the coarse one then takes at most 17 MiB.
	mostCoarsenedEntries = 1 << 17
	// mostAliased bounds the later terms of a product, relative to its largest. Tuned: Φ then mostly keeps four digits.
	mostAliased = 1e-11
	// mostCoarseNoise is the relative noise up to which a sample is kept. Tuned: it is far below the misfit that a step along a
	// contour may have.
	mostCoarseNoise = 1e-3
	// tailMargin is the factor on the first term that is left out. Derived: 2 for the aliasing, 2 for the terms after it, and √2 for a modulus.
	tailMargin = 6
)

// coarseChain is the coarse chain of one, which is nil where it does not pay.
type coarseChain struct {
	*panels.Chain
	// uses counts the sweeps of contours, and failures those for which it was not enough.
	uses, failures int
}

// sweepCoarsely tries the coarse chain of one, and reports whether that was enough.
func (c *Characteristic) sweepCoarsely(fine *panels.Chain, points []complex128, samples []zeros.Sample) (bool, error) {
	if fine.Point || len(fine.Steps) < leastCoarsened {
		return false, nil
	}
	coarse := c.coarse[fine]
	if coarse == nil {
		if c.coarse == nil || len(c.coarse) == KeptChains {
			c.coarse = map[*panels.Chain]*coarseChain{}
		}
		coarse = &coarseChain{Chain: coarsen(c.mesh, fine)}
		c.coarse[fine] = coarse
	}
	// A coarse sweep costs about half of a fine one.
	if coarse.uses++; coarse.Chain == nil || 2*coarse.failures > coarse.uses {
		return false, nil
	}
	err := c.sweeper.Sweep(coarse.Chain, points, samples)
	if slices.ContainsFunc(samples, func(s zeros.Sample) bool { return !(s.Noise <= mostCoarseNoise*num.Abs(s.Value)) }) {
		coarse.failures++
		return false, err
	}
	return true, err
}

// fourier holds the roots of unity, and the bases that take the real and then the imaginary parts of an entry at them to its
// Weights: to the Block of a real series, and to the two Blocks of a complex one.
var fourier = sync.OnceValues(func() (roots []complex128, bases [2][][]simd.Block) {
	for j := range Lanes {
		roots = append(roots, cmplx.Rect(1, 2*math.Pi*float64(j)/float64(Lanes)))
	}
	for isComplex := range bases {
		parts := 1 + isComplex
		for block := range parts {
			basis := make([]simd.Block, 2*Lanes)
			for j := range basis {
				for place := range Lanes {
					at := block*Lanes + place
					z := [...]complex128{1, 1i}[j/Lanes] * cmplx.Conj(roots[j*(at/parts)%Lanes])
					basis[j][place] = [...]float64{real(z), imag(z)}[at%parts] / float64(Lanes)
				}
			}
			bases[isComplex] = append(bases[isComplex], basis)
		}
	}
	return roots, bases
})

// coarsener multiplies steps.
type coarsener struct {
	*Evaluator
	// errors bounds that of product, in units of num.Eps.
	product, next, errors, nextErrors, moduli simd.Matrix
	// weights holds those of the product, as a Step does.
	weights []simd.Block
}

// coarsen returns the coarse chain of one, or nil if it would not be much shorter.
func coarsen(m *panels.Mesh, fine *panels.Chain) *panels.Chain {
	// With higher powers of λ in A, the last two terms of a series need not bound the rest.
	if m.Degree != 1 || fine.Terms > Lanes || len(fine.Steps)*m.Order*m.Order > mostCoarsenedEntries {
		return nil
	}
	matrix := func(isComplex bool) simd.Matrix { return m.Store.Matrix(m.Order, m.Order, isComplex) }
	c := coarsener{NewEvaluator(m, true), matrix(true), matrix(true), matrix(false), matrix(false), matrix(false), matrix(fine.Complex).Data}
	coarse, inTau := *fine, *fine
	coarse.Steps, coarse.Terms, inTau.Disc = nil, Lanes, panels.Disc{Unit: 1}
	roots, _ := fourier()
	c.Reset(&inTau, roots)
	var group []*panels.Step
	var joined *panels.Step
	for rest := fine.Steps; len(rest) > 0; rest = rest[len(group):] {
		// Where a step is repeated, so is the product.
		if joined == nil || !slices.Equal(group, rest[:min(len(group), len(rest))]) {
			group, joined = c.joinFirst(rest)
		}
		if coarse.Steps = append(coarse.Steps, joined); 3*len(coarse.Steps) > 2*len(fine.Steps) || m.Context().Err() != nil {
			return nil
		}
	}
	return &coarse
}

// joinFirst returns as many first steps as make one, and their product. A jump or a change of the exponents stays by itself.
func (c *coarsener) joinFirst(steps []*panels.Step) (group []*panels.Step, joined *panels.Step) {
	count, joined := 1, steps[0]
	for ; count < min(len(steps), mostJoined) && joined.Panels != nil && steps[count].Panels != nil; count++ {
		if count == 1 {
			c.LoadWithSize(steps[0])
			copy(c.product.Data, c.Value.Data)
			copy(c.errors.Data, c.Size.Data)
		}
		c.multiply(steps[count])
		aliased := c.transform()
		if !(aliased <= mostAliased*simd.Peak(c.weights)) {
			break
		}
		if count == 1 {
			joined = &panels.Step{Panels: joined.Panels, Exponents: joined.Exponents, Weights: c.store.Numbers(len(c.weights) * Lanes), Sizes: c.store.Numbers(len(c.errors.Data)), Terms: Lanes}
		}
		copy(joined.Weights, simd.Values(c.weights))
		for k := range joined.Sizes {
			// Each term takes on the rounding of the values, and their sum may add all that up.
			joined.Sizes[k] = float64(Lanes)*simd.Peak(c.errors.Data[k:k+1]) + aliased/num.Eps
		}
	}
	return steps[:count], joined
}

// multiply puts one more step into the product.
func (c *coarsener) multiply(step *panels.Step) {
	c.LoadWithSize(step)
	simd.Sizes(&c.moduli, &c.product, Lanes)
	simd.Multiply(&c.nextErrors, &c.Size, &c.moduli, simd.Plain, Lanes)
	simd.Sizes(&c.moduli, &c.Value, Lanes)
	simd.Multiply(&c.nextErrors, &c.moduli, &c.errors, simd.Accumulate, Lanes)
	simd.Multiply(&c.next, &c.Value, &c.product, simd.Plain, Lanes)
	c.product, c.next, c.errors, c.nextErrors = c.next, c.product, c.nextErrors, c.errors
}

// transform sets the weights of the product, and returns a bound of the error that its later terms cause in an entry.
func (c *coarsener) transform() (aliased float64) {
	_, bases := fourier()
	parts := simd.MatrixSize(1, 1, c.Chain.Complex)
	for block, basis := range bases[parts-1] {
		simd.Weigh(c.weights[block:], parts, simd.Values(c.product.Data), basis, Lanes)
	}
	var tail [2]float64
	for k := parts - 1; k < len(c.weights); k += parts {
		for j, weight := range c.weights[k][Lanes-2*parts:] {
			tail[j>>(parts-1)] = max(tail[j>>(parts-1)], math.Abs(weight))
		}
	}
	// The terms fall ever faster, so the ratio of the last two bounds that of the later ones.
	return tailMargin * tail[1] * min(1, tail[1]/max(tail[0], simd.LeastSquare))
}
