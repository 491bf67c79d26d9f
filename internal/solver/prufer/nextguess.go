package prufer

import (
	"math"

	"spps/internal/num"
)

const (
	// widening is the greatest growth of the stride while one bound is missing, and the ratio from
	// which an interval is bisected geometrically. Tuned, as are the others here unless they say
	// otherwise; they affect the number of probes and not the count.
	widening = 8
	// progressRatio is the factor by which the bracket, or the distance of Θ from its target, must
	// shrink for a probe to count as progress. Derived: it is what bisection achieves.
	progressRatio = 0.5
	// convergenceRatio is the ratio of successive Newton steps below which they are converging.
	convergenceRatio = 0.25
	// clusterAgreement is the share of the bracket within which the Newton steps from its two bounds
	// must land to indicate a cluster.
	clusterAgreement = 0.25
	// clusterAngle is the residual below which a Newton step to another member of a cluster is taken.
	clusterAngle = 0.1
	// clusterCrossing is the multiple of the noise by which a step is lengthened to cross a cluster.
	clusterCrossing = 0.75
	// stalledGrowth is the least growth of the stride after a probe that made no progress.
	stalledGrowth = 2
	// weylPower is the exponent in Weyl's law, Θ ∝ sqrt(λ). Derived.
	weylPower = 0.5
)

// next returns the λ to probe next. In order of preference it takes a step by Weyl's law, a Newton
// step, an interpolation between the bounds, and a bisection.
func (b *bracket) next() float64 {
	if next := b.weylStep(); b.inside(next) {
		return next
	}
	if !b.bracketed() {
		return b.expand()
	}
	b.stalled++
	// Halving is no progress while the bounds' distances to the continuum differ by orders of
	// magnitude; a geometric bisection does better there.
	if width := b.hi.lambda - b.lo.lambda; width <= progressRatio*b.width && b.Edge()-b.lo.lambda <= widening*widening*(b.Edge()-b.hi.lambda) {
		b.width, b.stalled = width, 0
	}
	if next := b.last.lambda + b.newtonStep(); b.inside(next) && (b.stalled == 0 || b.last.nearest == b.n && (b.stalled < maxStalledProbes || b.converging())) {
		return next
	}
	if b.stalled == 0 {
		return b.interpolate()
	}
	if b.stalled < maxStalledProbes && b.clustered() {
		// A cluster lies at one bound, and its width may be anything from the Newton step to the whole
		// bracket. Try the geometric mean of the two.
		near, far := b.bounds()
		spread := math.Sqrt(max(math.Abs(near.newton()), b.noise) * (b.hi.lambda - b.lo.lambda))
		if next := near.lambda + math.Copysign(spread, far.lambda-near.lambda); b.inside(next) {
			return next
		}
	}
	if b.stalled >= maxStalledProbes/2 {
		return b.bisect()
	}
	return b.interpolate()
}

// weylStep returns the λ that Weyl's law predicts from a probe at least π from the target angle. It
// returns NaN if the probe is nearer, or if the last such step made no progress.
func (b *bracket) weylStep() float64 {
	p, excess := &b.last, b.last.excess(b.n)
	if math.Abs(excess) < math.Pi || b.count > 1 && math.Abs(excess) > progressRatio*math.Abs(b.previous.excess(b.n)) || p.nearest < 0 {
		return math.NaN()
	}
	// Model Θ as a power of λ: Weyl's at first, and then the one that fits the last two densities.
	angle, slope := float64(p.nearest+1)*math.Pi, p.density
	power := weylPower
	if before := float64(b.previous.nearest+1) * math.Pi; b.count > 1 && b.slope > 0 && before > 0 {
		power = 1 / (1 - math.Log(slope/b.slope)/math.Log(angle/before))
	}
	b.slope = slope
	return p.lambda + power*angle/slope*math.Expm1(math.Log1p(-excess/angle)/power)
}

// converging reports whether the last Newton step was far shorter than the one before.
func (b *bracket) converging() bool {
	return b.count > 1 && math.Abs(b.last.newton()) < convergenceRatio*math.Abs(b.previous.newton())
}

// newtonStep returns the Newton step from the last probe if it heads for eigenvalue n, and else NaN.
// If the probe is within the noise of another eigenvalue, the two may form a cluster, and the step is
// lengthened so as to cross it.
func (b *bracket) newtonStep() float64 {
	p := &b.last
	step := p.newton()
	if p.nearest != b.n && math.Abs(step) <= b.noise {
		return step - math.Copysign(clusterCrossing*b.noise, p.excess(b.n))
	}
	if p.nearest == b.n {
		return step + b.curvatureCorrection(step)
	}
	if math.Abs(p.residual) < clusterAngle && p.residual*p.excess(b.n) > 0 && b.clustered() {
		return step
	}
	return math.NaN()
}

// curvatureCorrection returns what a converging Newton step misses by. That is a multiple of its square, and so
// was the miss of the step before, which the present one has measured.
func (b *bracket) curvatureCorrection(step float64) float64 {
	if b.count < 2 || b.previous.nearest != b.n || math.Abs(step) <= noiseWidths*b.noise {
		return 0
	}
	distance := b.last.lambda - b.previous.lambda + step
	ratio := step / distance
	if correction := (distance - b.previous.newton()) * ratio * ratio; math.Abs(ratio) < convergenceRatio && math.Abs(correction) < math.Abs(step) {
		return correction
	}
	return 0
}

// clustered reports whether Newton's method leads from both bounds to about the same place, though
// they are nearest to different indices.
func (b *bracket) clustered() bool {
	fromLo, fromHi := b.lo.lambda+b.lo.newton(), b.hi.lambda+b.hi.newton()
	return math.Abs(fromHi-fromLo) < clusterAgreement*(b.hi.lambda-b.lo.lambda)
}

// bounds returns first the bound whose Newton step is the shorter.
func (b *bracket) bounds() (near, far *probe) {
	if math.Abs(b.hi.newton()) < math.Abs(b.lo.newton()) {
		return &b.hi, &b.lo
	}
	return &b.lo, &b.hi
}

// interpolate returns a point inside the bracket, predicted from the angles at its bounds.
func (b *bracket) interpolate() float64 {
	lo, hi := &b.lo, &b.hi
	width := hi.lambda - lo.lambda
	next := math.NaN()
	if b.clustered() {
		// Take the Newton step from the nearer bound. If that leaves the bracket or is only noise,
		// step inwards from that bound by its distance from the other bound's prediction.
		near, far := b.bounds()
		if next = near.lambda + near.newton(); !b.inside(next) || near.nearest != b.n && math.Abs(near.newton()) <= b.noise {
			miss := max(math.Abs(far.lambda+far.newton()-near.lambda), b.noise, num.Eps*math.Abs(near.lambda))
			next = near.lambda + math.Copysign(miss, far.lambda-near.lambda)
		}
	}
	if !b.inside(next) {
		// Regula falsi on Θ², which by Weyl's law is about linear in λ.
		target := float64(b.n+1+b.offset) * math.Pi
		under, over := -lo.excess(b.n), hi.excess(b.n)
		under, over = under*(2*target-under), over*(2*target+over)
		next = lo.lambda + width*under/(under+over)
	}
	if !b.inside(next) {
		return b.bisect()
	}
	return next
}

func (b *bracket) bisect() float64 { return b.between(b.lo.lambda, b.hi.lambda) }

// expand returns the next λ while the eigenvalue is bounded on one side only.
func (b *bracket) expand() float64 {
	p, before := &b.last, &b.previous
	excess := p.excess(b.n)
	stride := math.Abs(p.lambda - before.lambda)
	progress := b.count == 1 || math.Abs(excess) < progressRatio*math.Abs(before.excess(b.n))

	// By Weyl's law Θ grows as the root of λ.
	angle := max(float64(p.nearest+1)*math.Pi, math.Pi)
	height := math.Abs(p.lambda - real(b.totals.Mean))
	if b.outline != nil {
		height = min(height, math.Abs(p.lambda-b.outline.Floor)) // high walls lift the mean far above the eigenvalues
	}
	length := math.Abs(excess) * 2 * max(height/angle, b.scale*angle/(math.Pi*math.Pi))
	if b.count > 1 {
		length = min(widening*stride, stride*math.Abs(excess/(excess-before.excess(b.n))))
	}
	if newton := math.Abs(b.newtonStep()); newton < widening*length || newton <= noiseWidths*b.noise {
		length = newton
	}
	if !progress {
		length = max(length, stalledGrowth*stride)
	}
	if !(length > 0) {
		length = b.scale
	}
	// Go down if more than n eigenvalues lie below the probe, and else up.
	return p.lambda - math.Copysign(max(length, num.Eps*math.Abs(p.lambda)), float64(p.below()-b.n)-0.5)
}
