package transfer

import (
	"math"
	"unsafe"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// WKB is the transfer matrix of a panel as an expansion in 1/K, with K² = (λ* - λ) P R.
//
// With the densities scaled to â = a/P, b̂ = b/R and ĉ = (c - λ* b) P, the ratio y = P v/u obeys
// y' = ĉ + K² b̂ - â y². Its two slowly varying solutions are Σ yⱼ (±K)¹⁻ʲ, with y₀ = sqrt(b̂/â) and
//
//	2 â y₀ yⱼ = -y'ⱼ₋₁ - â Σ₀<ₘ<ⱼ yₘ yⱼ₋ₘ + (ĉ if j = 2).
//
// The even terms E give the phase K ∫ â E and the amplitude 1/sqrt(E); the odd ones shear v.
type WKB[T num.Scalar] struct {
	terms []wkbTerm[T]
	// Least is the smallest |K²| served; +Inf if there is none.
	Least float64
	// Partial says that more terms might lower it.
	Partial bool
	storage [maxWKBTerms]wkbTerm[T]
}

// wkbTerm multiplies K⁻²ᵐ.
type wkbTerm[T num.Scalar] struct {
	phase, evenLeft, evenRight, oddLeft, oddRight T
	// sufficientFrom is the |K²| from which the later terms are negligible.
	sufficientFrom float64
}

const (
	// maxWKBTerms counts pairs of terms. Tuned: twenty terms reach rounding when ĉ/K² is below 1/30;
	// further ones are mostly the amplified noise of repeated differentiation.
	maxWKBTerms = 10
	// minWKBSize is the |K²| below which no expansion is worth building: two or three series
	// panels do the same work, and a smooth panel's expansion seldom converges there. Tuned.
	minWKBSize = 64

	// The following are base-2 logarithms of sizes relative to y₀. The last two terms must be below
	// half a unit in the last place; testing one alone fails where the odd terms vanish. Derived.
	logTruncation = -53
	// The unresolved part of a term only reflects the wave a little, which moves λ by a K-th of it.
	// Tuned.
	logUnresolved = -47
	// The first corrections must be small, or the amplitude could vanish. Tuned.
	logCorrection = -2
	// The unresolved part may exceed the noise of the coefficients by this much. Tuned.
	logNoiseMargin = 2

	// With s = ∫|1/p| ∫|q - λ* r|, the expansion is tried from |K²| = onsetPerSpread·s + onsetPerRoot·√s.
	// The first term covers the powers of ĉ/K² and the second the derivatives of ĉ. Both are tuned
	// to about half of where it converges.
	onsetPerSpread, onsetPerRoot = 32, 128
)

// WKBOnset returns the |λ - λ*| below which the expansion has no chance to converge.
func (s *Summary[T]) WKBOnset() float64 { return onsetFor(s.L1Norm.P*s.Spread) / num.Abs(s.P*s.R) }

// onsetFor returns that onset as a |K²|.
func onsetFor(spread float64) float64 {
	return max(minWKBSize, onsetPerSpread*spread+onsetPerRoot*math.Sqrt(spread))
}

// SeriesPartsFor is PartsFor with enough parts for q - λ* r to be small on each. It is 0 if the expansion may serve some
// half or quarter instead. Halving divides K² by 4, and the spread of a smooth q by 8.
func (s *Summary[T]) SeriesPartsFor(distance float64) float64 {
	const spare = 1.1 // tuned: q is steeper on some parts than on the whole
	spread, size := s.L1Norm.P*s.Spread, distance*num.Abs(s.P*s.R)
	if size/4 >= onsetFor(spread/8) || size/16 >= onsetFor(spread/64) {
		return 0
	}
	return max(s.PartsFor(distance), math.Ceil(spare*math.Cbrt(spread/spreadLimit)))
}

// Build computes the expansion, and stops as soon as it serves |λ - λ*| = wanted. It needs r p far from 0 on the panel.
func (p *WKB[T]) Build(s *Sample[T], sum *Summary[T], wanted float64) {
	p.terms, p.Least, p.Partial = nil, math.Inf(1), false
	var y [2 * maxWKBTerms]gauss.Values[T]
	var a, b, c, divisor, zero gauss.Values[T]
	overP := num.Inv(sum.P)
	a.Axpy(overP, &s.A, &zero)
	b.Axpy(num.Inv(sum.R), &s.B, &zero)
	for i := range a {
		// This keeps the square root below on its principal branch.
		if !(2*num.Re(a[i]) > num.Size(a[i]) && 2*num.Re(b[i]) > num.Size(b[i])) {
			return
		}
	}
	c.Axpy(-sum.Shift, &s.B, &s.C)
	c.Axpy(sum.P, &c, &zero)
	b.Div(&b, &a)
	y[0].Sqrt(&b)
	b.Mul(&a, &y[0])
	divisor.Fill(-0.5)
	divisor.Div(&divisor, &b)

	// Coefficients that are noisy already cannot be resolved better than that.
	logResolution := max(logUnresolved, logNoiseMargin+num.RoughLog2(sum.Noise.P/sum.L1Norm.P+sum.Noise.R/sum.L1Norm.R))
	var last gauss.Analysis[T]
	// logResolved is log₂ of the least K at which the terms so far are resolved and small, and
	// logTruncated that of the least K at which the latest pair is negligible.
	logResolved, logTruncated := math.Inf(-1), math.Inf(-1)
	for j := range y {
		if j > 0 {
			nextTerm(y[:j+1], &last.Slope, &a, &c, &divisor)
		}
		y[j].Analyze(&last)
		term := &p.storage[j/2]
		logSize, logTail := num.RoughLog2(last.Peak), num.RoughLog2(last.Tail())
		switch {
		case j == 0 && logTail > logResolution:
			return
		case j > 0:
			logResolved = max(logResolved, max(logTail-logResolution, logSize-logCorrection)/float64(j))
			logTruncated = max(logTruncated, (logSize-logTruncation)/float64(j))
		}
		if j%2 == 0 {
			var density gauss.Values[T]
			density.Mul(&a, &y[j])
			term.phase, term.evenLeft, term.evenRight = density.Integral(), last.Left, last.Right
			continue
		}
		term.oddLeft, term.oddRight, term.sufficientFrom = last.Left*overP, last.Right*overP, math.Inf(1)
		if j > 1 {
			term.sufficientFrom = num.RoughExp2(2 * max(logResolved, logTruncated))
			if term.sufficientFrom < p.Least {
				p.Least, p.terms = term.sufficientFrom, p.storage[:j/2+1]
			}
			if p.Least <= minWKBSize || logResolved >= logTruncated {
				return
			}
			if p.Partial = p.Least <= wanted*num.Abs(sum.P*sum.R); p.Partial {
				return
			}
		}
		logTruncated = math.Inf(-1)
	}
}

// nextTerm computes the last of y from the others; slope is the derivative of the one before it.
func nextTerm[T num.Scalar](y []gauss.Values[T], slope, a, c, divisor *gauss.Values[T]) {
	j := len(y) - 1
	next := &y[j]
	switch {
	case j == 1:
	case num.IsReal[T]():
		inner := y[1:j]
		realConvolve(*(*[]gauss.Values[float64])(unsafe.Pointer(&inner)), (*gauss.Values[float64])(unsafe.Pointer(next)))
	default:
		convolveGo(y[1:j], next)
	}
	if j == 2 {
		slope.Axpy(-1, c, slope)
	}
	next.AddProduct(a, next, slope)
	next.Mul(next, divisor)
}

// termsAt returns the number of terms that count at |K²| = size.
func (p *WKB[T]) termsAt(size float64) int {
	count := 2
	for count < len(p.terms) && p.terms[count-1].sufficientFrom > size {
		count++
	}
	return count
}

// Transfer sets the matrix of step for t = λ - λ*, with |t P R| at least Least.
func (p *WKB[T]) Transfer(sum *Summary[T], t T, step *Step[T]) {
	sumWKB(p.terms[:p.termsAt(num.Abs(sum.P*sum.R*t))], sum, t, step)
}

func sumWKB[T num.Scalar](terms []wkbTerm[T], sum *Summary[T], t T, step *Step[T]) {
	dkk := -sum.P * sum.R
	kk := dkk * t
	tau := num.Inv(kk)
	var phase, left, right, in, out, dPhase, dLeft, dRight, dIn, dOut T
	for m := len(terms) - 1; m >= 0; m-- {
		term := &terms[m]
		dPhase, dLeft, dRight, dIn, dOut = dPhase*tau+phase, dLeft*tau+left, dRight*tau+right, dIn*tau+in, dOut*tau+out
		phase, left, right = phase*tau+term.phase, left*tau+term.evenLeft, right*tau+term.evenRight
		in, out = in*tau+term.oddLeft, out*tau+term.oddRight
	}
	dTau := -dkk * tau * tau
	step.In, step.Out, step.DIn, step.DOut = in, out, dIn*dTau, dOut*dTau

	overMean := num.Inv(num.Sqrt(left * right))
	half := 0.5 * dTau * overMean * overMean
	dLeft, dRight, dPhase = dLeft*right*half, dRight*left*half, dPhase*dTau*num.Inv(phase)
	square := phase * phase
	w := wave[T]{
		zz: kk * square, length: sum.P * phase * overMean, ratio: left * overMean,
		dzz: (dkk + 2*kk*dPhase) * square, dLength: dPhase - dLeft - dRight, dRatio: dLeft - dRight,
	}
	w.transfer(step)
}
