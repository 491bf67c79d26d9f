package formula

import "math"

// region encloses the values of a node on a rectangle of complex x. Every node is real on the real
// axis and the rectangle is symmetric about it, so the imaginary parts are symmetric too. The range of
// the modulus survives where the phase winds and the rectangle alone would hold 0.
type region struct {
	re      interval
	height  float64 // bound of the imaginary part
	modulus interval
}

// Bound returns an upper bound of the modulus on the complex rectangle over [lo, hi] of half-height
// (hi - lo)/8, or +Inf if the piece may not be analytic there. The real and the imaginary part of a
// complex piece are each continued from the real axis.
func (p *Piece) Bound(lo, hi float64) float64 {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	regions := sized(&work.regions, len(p.nodes))
	for i := range p.nodes {
		if !p.encloseNode(regions, i, interval{lo, hi}) {
			return math.Inf(1)
		}
	}
	return p.boundOf(regions)
}

// BoundExcept is Bound for a rectangle that holds a removable singularity, somewhere in [from, to].
// Each operation that is singular there stands as a constant, its value in the middle of the rectangle,
// so that the rest of the formula is still bounded.
func (p *Piece) BoundExcept(lo, hi, from, to float64) float64 {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	n := len(p.nodes)
	regions := sized(&work.regions, 3*n)
	whole, middle, excepted := regions[:n], regions[n:2*n], regions[2*n:]
	for i := range p.nodes {
		switch {
		case !p.encloseNode(middle, i, point(0.5*lo+0.5*hi)):
			return math.Inf(1)
		case !p.encloseNode(excepted, i, interval{from, to}):
			whole[i], excepted[i] = middle[i], middle[i]
		case !p.encloseNode(whole, i, interval{lo, hi}):
			return math.Inf(1)
		}
	}
	return p.boundOf(whole)
}

// encloseNode sets the region of node i on the rectangle over x, from those of the nodes before it,
// and reports whether the node is analytic there.
func (p *Piece) encloseNode(regions []region, i int, x interval) (analytic bool) {
	switch n := &p.nodes[i]; n.op {
	case opConstant:
		regions[i] = constantRegion(n.value)
	case opX:
		regions[i] = rectangle(x, x.width()/8)
	default:
		regions[i], analytic = n.region(regions[n.args[0]], regions[n.args[1]])
		return analytic && !regions[i].re.isEmpty()
	}
	return true
}

func (p *Piece) boundOf(regions []region) float64 {
	if bound := regions[p.re].modulus.hi + regions[p.im].modulus.hi; isFinite(bound) {
		return bound
	}
	return math.Inf(1)
}

func constantRegion(v float64) region {
	return region{re: point(v).widened(0), modulus: point(math.Abs(v)).widened(0)}
}

func rectangle(re interval, height float64) region {
	return newRegion(re, height, interval{0, math.Inf(1)})
}

// newRegion sharpens the rectangle and the range of the modulus by each other.
func newRegion(re interval, height float64, modulus interval) region {
	most := min(modulus.hi, math.Hypot(re.largest(), height))
	least := min(max(modulus.lo, re.smallest()), most, math.MaxFloat64)
	limit := min(most, math.MaxFloat64)
	return region{
		re:      interval{min(max(re.lo, -most), limit), max(min(re.hi, most), -limit)},
		height:  min(height, most),
		modulus: interval{least, most},
	}
}

// sector encloses the numbers with a modulus in the given range and a phase within ±angle.
func sector(modulus interval, angle float64) region {
	modulus = modulus.widened(0)
	if !(angle < math.Pi) {
		return region{interval{-modulus.hi, modulus.hi}, modulus.hi, modulus}
	}
	sin, cos := math.Sincos(angle)
	if cos < 0 {
		return region{interval{modulus.hi * cos, modulus.hi}, modulus.hi, modulus}
	}
	return region{interval{modulus.lo * cos, modulus.hi}, times(modulus.hi, sin), modulus}
}

// angle bounds the phase of a region in the right half-plane, and is +Inf for any other.
func (a region) angle() float64 {
	if a.re.lo > 0 {
		return math.Atan2(a.height, a.re.lo)
	}
	return math.Inf(1)
}

func (a region) neg() region { return region{a.re.neg(), a.height, a.modulus} }

func (a region) add(b region) region {
	least := max(a.modulus.lo-b.modulus.hi, b.modulus.lo-a.modulus.hi)
	return newRegion(a.re.add(b.re), a.height+b.height, interval{least, a.modulus.hi + b.modulus.hi})
}

func (a region) plus(c float64) region { return a.add(constantRegion(c)) }

func (a region) mul(b region) region {
	cross := times(a.height, b.height)
	return newRegion(a.re.mul(b.re).add(interval{-cross, cross}),
		times(a.re.largest(), b.height)+times(b.re.largest(), a.height),
		interval{a.modulus.lo * b.modulus.lo, a.modulus.hi * b.modulus.hi})
}

func (a region) square() region {
	least, most := a.re.smallest(), a.re.largest()
	return newRegion(interval{times(least-a.height, least+a.height), most * most}, 2*times(most, a.height),
		interval{a.modulus.lo * a.modulus.lo, a.modulus.hi * a.modulus.hi})
}

// power encloses aᵖ on the branch that is real for positive a. If the phase winds, the modulus is
// still right on whichever branch the continuation takes.
func (a region) power(p float64) region {
	raise := func(v float64) float64 { return math.Pow(v, p) }
	return sector(a.modulus.image(raise), math.Abs(p)*a.angle())
}

func (a region) integerPower(n float64) region {
	switch {
	case n == 2:
		return a.square()
	case a.re.hi < 0 && isEven(n):
		return a.neg().power(n)
	case a.re.hi < 0:
		return a.neg().power(n).neg()
	}
	return a.power(n)
}

// reciprocal needs a modulus that stays above 0. It uses 1/z = conj(z)/|z|².
func (a region) reciprocal() region {
	modulus := interval{1 / a.modulus.hi, 1 / a.modulus.lo}
	return newRegion(a.re.mul(modulus).mul(modulus), times(times(a.height, modulus.hi), modulus.hi), modulus)
}

// hypot encloses sqrt(a² + b²), scaled so that the squares stay in range.
func (a region) hypot(b region) (r region, analytic bool) {
	if a.modulus.hi == 0 {
		a, b = b, a
	}
	if b.modulus.hi == 0 {
		// This is ±a, which is analytic up to a zero at the end of the piece.
		if a.re.lo+a.re.hi < 0 {
			return a.neg(), true
		}
		return a, true
	}
	scale := max(a.modulus.hi, b.modulus.hi)
	shrink := constantRegion(1 / scale)
	sum := a.mul(shrink).square().add(b.mul(shrink).square())
	return sum.power(0.5).mul(constantRegion(scale)), sum.modulus.lo > 0
}

// wave encloses sin z = sin a cosh b + i cos a sinh b, given the ranges of sin a and cos a; with the
// two exchanged it encloses cos z.
func wave(sin, cos interval, height float64) region {
	sinh := math.Sinh(height)
	return newRegion(sin.mul(interval{1, math.Hypot(1, sinh)}), times(cos.largest(), sinh),
		interval{sin.smallest(), math.Hypot(sin.largest(), sinh)})
}

// hyperbolic uses |sinh z|² = sinh² a + sin² b and |cosh z|² = sinh² a + cos² b.
func (a region) hyperbolic() (sinh, cosh region) {
	odd := between(math.Sinh(a.re.lo), math.Sinh(a.re.hi)).widened(0)
	even := interval{math.Hypot(1, odd.smallest()), math.Hypot(1, odd.largest())}
	sin, cos := interval{0, a.height}.sincos()
	sinh = newRegion(odd.mul(cos), times(even.hi, sin.largest()),
		interval{odd.smallest(), math.Hypot(odd.largest(), sin.largest())})
	cosh = newRegion(even.mul(cos), times(odd.largest(), sin.largest()),
		interval{math.Hypot(odd.smallest(), cos.smallest()), even.hi})
	return sinh, cosh
}

// log needs a modulus that stays above 0.
func (a region) log() region {
	re := interval{log(a.modulus.lo), log(a.modulus.hi)}
	// Where the phase winds, it is the harmonic conjugate of the real part, and varies about as much.
	return rectangle(re, min(a.angle(), math.Pi+re.width()))
}

func (n *node) region(a, b region) (r region, analytic bool) {
	clearOfZero := a.modulus.lo > 0 && a.re.hi > 0
	switch n.op {
	case opAdd:
		return a.add(b), true
	case opSub:
		return a.add(b.neg()), true
	case opNeg:
		return a.neg(), true
	case opMul:
		return a.mul(b), true
	case opDiv:
		return a.mul(b.reciprocal()), b.modulus.lo > 0
	case opHypot:
		return a.hypot(b)
	case opIntegerPower:
		return a.integerPower(n.value), true
	case opRealPower:
		return a.power(n.value), clearOfZero
	case opSqrt:
		return a.power(0.5), clearOfZero
	case opCbrt:
		if a.re.hi < 0 {
			return a.neg().power(1.0 / 3).neg(), true
		}
		return a.power(1.0 / 3), clearOfZero
	case opExp:
		return sector(interval{math.Exp(a.re.lo), math.Exp(a.re.hi)}, a.height), true
	case opLog:
		return a.log(), clearOfZero
	case opSin:
		sin, cos := a.re.sincos()
		return wave(sin, cos, a.height), true
	case opCos:
		sin, cos := a.re.sincos()
		return wave(cos, sin, a.height), true
	case opSinh:
		sinh, _ := a.hyperbolic()
		return sinh, true
	case opCosh:
		_, cosh := a.hyperbolic()
		return cosh, true
	case opExpm1, opLog1p:
		if a.modulus.hi > 0.5 { // too large to cancel
			if n.op == opExpm1 {
				return sector(interval{math.Exp(a.re.lo), math.Exp(a.re.hi)}, a.height).plus(-1), true
			}
			a = a.plus(1)
			return a.log(), a.modulus.lo > 0 && a.re.hi > 0
		}
	default:
	}
	// A value off the axis differs from the one below it by at most the height times the steepest slope.
	steepest := n.steepest(a)
	value, _ := n.ranges(a.re)
	drift := times(a.height, steepest)
	return rectangle(value.widened(0).add(interval{-drift, drift}), drift), isFinite(steepest)
}

// steepest bounds the modulus of the derivative of n on a; it is not finite at a singular point.
func (n *node) steepest(a region) float64 {
	switch n.op {
	case opExpm1:
		return math.Exp(a.re.hi)
	case opLog1p:
		return 1 / a.plus(1).modulus.lo
	case opTanh:
		_, cosh := a.hyperbolic()
		return 1 / (cosh.modulus.lo * cosh.modulus.lo)
	case opAtan:
		return 1 / a.square().plus(1).modulus.lo
	case opAsinh:
		return 1 / math.Sqrt(a.square().plus(1).modulus.lo)
	case opAsin, opAcos, opAcosh:
		return 1 / math.Sqrt(a.plus(1).modulus.lo*a.plus(-1).modulus.lo)
	case opErf, opErfc:
		return 2 / math.SqrtPi * math.Exp(-a.square().re.lo)
	default:
		// |Γ(a + ib)| ≤ |Γ(a)|, and |ψ(a + ib) - ψ(a)| ≤ |b| Σ 1/(a + k)² ≤ |b| (2/d² + 4) at a
		// distance d from the poles.
		value, logSlope := a.re.gamma()
		d := gammaPoleDistance(a.re)
		return value.largest() * (logSlope.largest() + a.height/d*2/d + 4*a.height)
	}
}
