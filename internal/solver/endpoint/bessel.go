package endpoint

import (
	"math"
	"sort"

	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// bessel describes a power law whose scaledR tends to a multiple of exp(-g s). The limiting equation is then Bessel's, of
// order ν = 2 root/g, and Frobenius's series of its principal solution is the limiting power times
//
//	F₀ = ₀F₁(; ν + 1; -w),   w = λ scaledR/g².
//
// That holds for any λ, so the cut may stand wherever the equation is within rounding of this limit.
type bessel[T num.Scalar] struct {
	// rate is g. From sample i on, what scaledR and δ differ from their limits by adds at most |λ| drift[i] to the drift of
	// the power law.
	rate  float64
	drift []float64
	// b is ν + 1, and factors[m] is 1/((b + m)(b + m + 1)).
	b       T
	factors [mostSteps]T
	// At the distance of the last cut, w/λ is wByLambda·(1 + rounding).
	distance, rounding float64
	wByLambda          T
}

const (
	// A real solution is carried to the cut across at most mostTurns radians, which is 2√w. Tuned: the work grows
	// with them, and from about there half a level of the tail takes the WKB series.
	mostTurns = 64
	// mostSteps is the length of the recurrence for so many. Derived: see hypergeometric.
	mostSteps = mostTurns + 4*8 + 7
	// A complex one is divided by F₀, so its |w| stays below mostComplexW. Derived: |F₀ - 1| ≤ 0.57 there.
	mostComplexW = 0.5
)

// SplitBessel gives most of a span to the tail of a finite end if the equation on it is Bessel's, and returns the rest. Only
// speed depends on it: a wave needs panels, and F₀ none.
func (m *Surveyor[T]) SplitBessel(at mesh.Span) (mesh.Span, error) {
	const share = 0.75 // tuned: the rest still shows the scale of the problem
	for side := mesh.Left; side <= mesh.Right; side++ {
		near := at.Towards(side)
		if near.Anchor != m.Layout.End(side) {
			continue
		}
		if p := m.Layout.AtEnd(P, side); p != 0 && num.Finite(p) && num.Finite(m.Layout.AtEnd(Q, side)) {
			continue
		}
		var powers [3]float64
		for k, piece := range at.Segment.Pieces {
			powers[k], _ = piece.Powers(near.Anchor, near.Lo+near.Hi, deepestShare*(near.Lo+near.Hi))
		}
		q, constantQ := at.Segment.Pieces[Q].Constant()
		if (constantQ && q == 0 || powers[Q] == powers[P]-2) && powers[R] > powers[P]-2 && math.Abs(powers[P]) <= steepPower/4 &&
			(m.vanishingP(&near) || m.Diverges(&near, Q)) {
			return m.splitOff(at, side, share)
		}
	}
	return at, nil
}

// findBessel sets the bessel of a power law, if its last level has the scaledR of the one before times a power of two.
func (m *Surveyor[T]) findBessel(t *Tail[T]) {
	n := len(t.samples)
	if n < 2*gauss.Order {
		return
	}
	last, before := &t.samples[n-1], &t.samples[n-1-gauss.Order]
	bits := math.Round(math.Log2(num.Size(before.scaledR) / num.Size(last.scaledR)))
	if !(bits > 0 && num.Size(last.scaledR) > mesh.Tiny) {
		return
	}
	law := t.powerLaw
	b := &bessel[T]{rate: bits / math.Log2(mesh.GradingRatio), drift: m.borrowTable(t)}
	rise, inwards := math.Exp2(bits), math.Pow(mesh.GradingRatio, -t.growth())
	// The limiting power at each node of a level follows from that at the last one, without rounding.
	var limit [gauss.Order]T
	var deltas [gauss.Order]T
	var drift float64
	for i := n - 1; i >= 0; i-- {
		s, power, delta := &t.samples[i], &limit[uint(i)%gauss.Order], &deltas[uint(i)%gauss.Order]
		switch {
		case i >= n-gauss.Order:
			*power, *delta = s.scaledR, s.delta
		case s.distance != inwards*t.samples[i+gauss.Order].distance:
			drift = math.Inf(1) // a level was subdivided
		default:
			*power = num.Scale(rise, *power)
		}
		if off := num.Size(s.scaledR - *power); off > drift && off > 2*num.Eps*num.Size(s.scaledR) {
			drift = off
		}
		// δ multiplies the slope of F₀, which is at most about |λ scaledR|/g times its amplitude. The normal form has none.
		if off := num.Size(s.delta - *delta); off > 2*num.Eps*(1+num.Size(*delta)) && law.deltaSettles {
			drift = max(drift, off*num.Size(s.scaledR)/b.rate)
		}
		b.drift[i] = drift
	}
	if b.drift[n-2*gauss.Order] != 0 {
		return
	}
	law.bessel, b.b = b, 1+num.Scale(2/b.rate, law.root)
	for m := range b.factors {
		order := b.b + num.Make[T](float64(m), 0)
		b.factors[m] = num.Inv(order * (order + 1))
	}
}

// exactFrom reports whether the equation is Bessel's, to rounding, from sample i on.
func (p *powerLaw[T]) exactFrom(i int) bool {
	return p != nil && p.bessel != nil && p.drift[i] == 0 && p.bessel.drift[i] == 0
}

// besselPhase returns ∫ √-Δ ds over a tail on which the equation is Bessel's.
func (t *Tail[T]) besselPhase(lambda float64) float64 {
	square, root := lambda*num.Re(t.samples[0].scaledR), num.Re(t.powerLaw.root)
	if !(square > root*root) {
		return 0
	}
	wave := math.Sqrt(square - root*root)
	return 2 / t.powerLaw.bessel.rate * (wave - root*math.Atan2(wave, root))
}

// missAt returns by how much the start at sample i misses the Riccati equation for |λ| up to size, and its closure.
func (p *powerLaw[T]) missAt(i int, size float64) (float64, closure) {
	most := float64(mostComplexW)
	if num.IsReal[T]() {
		most = mostTurns * mostTurns / 4
	}
	if b := p.bessel; b != nil && size*p.scaledR[i] <= most*b.rate*b.rate && b.drift[i] < p.scaledR[i] {
		return p.drift[i] + size*b.drift[i], byBessel
	}
	return p.drift[i] + size*p.scaledR[i], byPowerLaw
}

// besselCut returns the first cut at which Bessel's function is exact for |λ| up to size, if there is one.
func (t *Tail[T]) besselCut(size float64) (c Cut, ok bool) {
	if t.powerLaw == nil || t.powerLaw.bessel == nil {
		return c, false
	}
	first := sort.Search(len(t.samples), func(i int) bool {
		miss, by := t.powerLaw.missAt(i, size)
		return by == byBessel && num.RoughLog2(miss) <= logNegligibleDrift
	})
	// The start of the tail has no sample, so it can be the cut only if δ is that of the first.
	if c.closure = byBessel; first > 0 || !t.powerLaw.deltaSettles {
		c.samples = first + 1
	}
	return c, first < len(t.samples)
}

// hypergeometric returns Fₘ = ₀F₁(; b + m; -w) for m = 0, 1 and 2, but for a common factor. That is positive if w is real,
// and the count is then that of the zeros of F₀ between 0 and w, both included.
//
// It runs Fₘ₋₁ = Fₘ - w Fₘ₊₁/((b + m - 1)(b + m)) downwards, which is Miller's algorithm. The zeros of neighbours
// interlace, so the Fₘ are a Sturm sequence.
func (b *bessel[T]) hypergeometric(w T) (f [3]T, zeros int) {
	// Derived: by Airy's approximation the error of the start has faded below rounding after z + 7.4 ∛z + 3 steps, which is
	// fewer than these.
	z := 2 * math.Sqrt(num.Abs(w))
	steps := mostSteps
	if z < mostTurns {
		steps = int(z+4*math.Sqrt(z)) + 7
	}
	f0, f1, f2 := T(1), T(1), T(1)
	var changes uint64
	for m := steps - 1; m >= 0; m-- {
		f0, f1, f2 = f0-w*b.factors[m]*f1, f0, f1
		changes += (math.Float64bits(num.Re(f0)) ^ math.Float64bits(num.Re(f1))) >> 63
	}
	if f0 == 0 && math.Signbit(num.Re(f0)) == math.Signbit(num.Re(f1)) {
		changes++
	}
	return [3]T{f0, f1, f2}, int(changes)
}

// roundingOfProduct returns the share by which a b exceeds its rounded value, or 0 if that is out of range.
func roundingOfProduct(a, b float64) float64 {
	product := float64(a * b)
	if share := math.FMA(a, b, -product) / product; math.Abs(share) <= num.Eps {
		return share
	}
	return 0
}

// besselArgument returns w/λ at a distance, and w. For a real one it also returns the share that rounding has taken off w:
// that would move an eigenvalue by as much, where the roundings of many panels average out.
func (t *Tail[T]) besselArgument(distance float64, lambda T) (wByLambda, w T, rounding float64) {
	b := t.powerLaw.bessel
	if distance != b.distance {
		ratio, length := num.From[T](normalform.At(t.ratios.R, t.anchor, t.offset(distance)).Rounded()), distance/b.rate
		b.distance, b.wByLambda = distance, num.Scale(length*length, ratio)
		b.rounding = 2*math.FMA(-length, b.rate, distance)/distance + roundingOfProduct(length, length) + roundingOfProduct(length*length, num.Re(ratio))
	}
	if num.IsReal[T]() {
		rounding = b.rounding + roundingOfProduct(num.Re(lambda), num.Re(b.wByLambda))
	}
	return b.wByLambda, lambda * b.wByLambda, rounding
}

// besselEnd is Principal for the closure byBessel.
func (t *Tail[T]) besselEnd(samples int, form Form[T], lambda T) chain.End[T] {
	law, i, distance := t.powerLaw, max(samples-1, 0), t.cutDistance(samples)
	s, g := &t.samples[i], law.bessel.rate
	wByLambda, w, rounding := t.besselArgument(distance, lambda)
	b := law.bessel.b
	f, zeros := law.bessel.hypergeometric(w)
	// dF₀/dw = -F₁/b, and so on. rise is the slope of F₀ in s.
	over := num.Inv(b)
	u, du := f[0], -wByLambda*over*f[1]
	rise, dRise := num.Scale(g, w*over*f[1]), num.Scale(g, wByLambda*over*(f[1]-w*f[2]*num.Inv(b+1)))
	// The sign of u must stay the one that the zeros were counted by.
	if missed := num.Scale(rounding, lambda); num.Abs(missed*du) < num.Abs(u) {
		u, rise = u+missed*du, rise+missed*dRise
	}
	// The amplitude has neither the zeros of u nor those of its slope.
	turns, amplitude := 2*math.Sqrt(num.Abs(w)), math.Sqrt(num.Abs(u*u)+num.Abs(w*over*over*f[1]*f[1]))
	if !num.IsReal[T]() {
		// The common factor depends on where the recurrence starts, so it is not analytic in λ.
		by := num.Inv(u)
		u, du, rise, dRise, amplitude = 1, 0, rise*by, (dRise-rise*du*by)*by, amplitude*num.Abs(by)
	}
	at := t.powerSlope(i, law.drift[i]+num.Abs(lambda)*law.bessel.drift[i])
	power, terms := t.inForm(at, s, form)
	// Two roundings of w move the phase by as many roundings as it has radians. Past its turning point, near 2√w = b, the
	// square of the solution has been larger than at the cut by up to that number, and the uncertainty of the exponent has
	// acted there.
	turned := min(4*num.Abs(w*over*over), 1)
	doubt := amplitude * (turns + turned*max(1, 2/g)*law.uncertainty/num.Eps)
	impedance := num.Scale(float64(2*t.side-1)/distance, form.P)
	size := num.Abs(impedance)
	return chain.End[T]{
		U: u, V: (power*u + rise) * impedance, DU: du, DV: (power*du + dRise) * impedance, Counted: num.IsReal[T](), Zeros: zeros,
		TermsU: num.Abs(u) + doubt, TermsV: (terms*(num.Abs(u)+doubt) + num.Abs(rise) + g*turns/2*doubt) * size, Uncertainty: at.uncertainty * size,
	}
}
