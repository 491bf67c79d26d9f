package rewriting_test

import (
	"math"
	"math/cmplx"
	"strconv"
)

const (
	// maxCount is the most rows that a trial asks for.
	maxCount = 8
	// bisections halve any bracket used here down to the last bit.
	bisections = 80
)

// A base sets up a problem of known spectrum, starting from -u″ = λu on the whole line. The closed
// forms are those of Cooper, Khare and Sukhatme, Phys. Rep. 251 (1995), and of DLMF 18.8.
type base struct {
	name  string
	build func(*problem)
}

var bases = []base{
	{"oscillator", oscillator},
	{"half oscillator", halfOscillator},
	{"radial oscillator", radialOscillator},
	{"Pöschl–Teller", poschlTeller},
	{"Rosen–Morse", func(pr *problem) { rosenMorse(pr, 0) }},
	{"lossy Rosen–Morse", func(pr *problem) { rosenMorse(pr, pr.between(0.01, 0.5)) }},
	{"Morse", morse},
	{"Coulomb", coulomb},
	{"Eckart", eckart},
	{"Bessel", bessel},
	{"Legendre", legendre},
	{"Jacobi", jacobi},
	{"Hermite", hermite},
	{"Laguerre", laguerre},
	{"Student", student},
	{"sech weight", sechWeight},
	{"Gibbs weight", gibbs},
	{"square well", func(pr *problem) { squareWell(pr, 0) }},
	{"lossy square well", func(pr *problem) { squareWell(pr, pr.between(0.001, 0.5)) }},
	{"delta well", deltaWell},
	{"surface state", surfaceState},
	{"string", plainString},
}

// levels lists the eigenvalues with n < limit, as far as any query needs them.
func (pr *problem) levels(limit float64, level func(n float64) float64) {
	for n := 0.0; n < limit && n <= maxCount; n++ {
		pr.values = append(pr.values, complex(level(n), 0))
	}
	pr.halfBound = math.Abs(limit-math.Round(limit)) < nearEdge
}

var endless = math.Inf(1)

func (pr *problem) continuumFrom(edge complex128) { pr.edge = &edge }

// liveOn spreads the sites over a stretch. The shares avoid its ends and its middle, where a formula
// may have no value.
func (pr *problem) liveOn(lo, hi float64) {
	for _, share := range []float64{0.03, 0.2, 0.45, 0.7, 0.97} {
		pr.sites = append(pr.sites, lo+share*(hi-lo))
	}
}

// bisect returns the point where f changes sign.
func bisect(f func(float64) float64, lo, hi float64) float64 {
	positive := f(hi) > 0
	for range bisections {
		if mid := (lo + hi) / 2; f(mid) > 0 == positive {
			hi = mid
		} else {
			lo = mid
		}
	}
	return lo
}

// angularMomentum draws l for a term l(l+1)/x²; -1/2 is the critical value.
func (pr *problem) angularMomentum() (name string, l float64) {
	l = pick(pr, -0.5, 0, 1, 2, pr.between(0.1, 6), pr.between(0.1, 6))
	return pr.define(l), l
}

func (pr *problem) sechSquared() string {
	return pick(pr, "sech(x)^2", "1/cosh(x)^2", "(1-tanh(x)^2)", "4*exp(2*x)/(1+exp(2*x))^2", "2/(1+cosh(2*x))")
}

func oscillator(pr *problem) {
	name, w := pr.draw(0.3, 5)
	pr.q, pr.scale, pr.analytic = sum{fill("#1^2*x^2", name)}, 2*w, true
	pr.levels(endless, func(n float64) float64 { return w * (2*n + 1) })
	pr.liveOn(-5/math.Sqrt(w), 5/math.Sqrt(w))
}

func halfOscillator(pr *problem) {
	name, w := pr.draw(0.3, 5)
	pr.interval, pr.conditions[0] = halfLine, condition{u: "0", pdu: "1"}
	pr.q, pr.scale = sum{fill("#1^2*x^2", name)}, 4*w
	pr.levels(endless, func(n float64) float64 { return w * (4*n + 1) })
	pr.liveOn(0, 6/math.Sqrt(w))
}

func radialOscillator(pr *problem) {
	name, w := pr.draw(0.3, 5)
	lName, l := pr.angularMomentum()
	pr.interval, pr.scale, pr.analytic = halfLine, 4*w, true
	pr.q = sum{fill("#1^2*x^2", name), fill("#1*(#1+1)/x^2", lName)}
	pr.levels(endless, func(n float64) float64 { return w * (4*n + 2*l + 3) })
	pr.liveOn(0, 7/math.Sqrt(w))
}

// poschlTeller has at times a half-bound state, and at times one that is barely bound.
func poschlTeller(pr *problem) {
	whole := float64(1 + pr.random.IntN(4))
	nu := pick(pr, pr.between(0.3, 9), pr.between(0.3, 9), whole, whole+pr.between(1e-6, 1e-2))
	pr.q, pr.analytic = sum{fill("-#1*(#1+1)*", pr.define(nu)) + pr.sechSquared()}, true
	pr.scale = 2 * nu
	pr.levels(nu, func(n float64) float64 { return -(nu - n) * (nu - n) })
	pr.continuumFrom(0)
	pr.liveOn(-6, 6)
}

// rosenMorse tends to ∓2b at the two ends, where a mode decays at the rates s ∓ b/s with s = ν - n.
func rosenMorse(pr *problem, loss float64) {
	nuName, nu := pr.draw(2, 8)
	bName, re := pr.draw(0.1, 2)
	b := complex(re, loss)
	if loss != 0 {
		bName, pr.selection = fill("#1+1i*#2", bName, pr.define(loss)), byRegion
	}
	step := pick(pr, "tanh(x)", "sinh(x)/cosh(x)", "(exp(2*x)-1)/(exp(2*x)+1)")
	pr.q, pr.scale = sum{fill("-#1*(#1+1)*", nuName) + pr.sechSquared(), fill("2*#1*", bName) + step}, 2*nu
	for s := complex(nu, 0); real(s) > math.Sqrt(re)+nearEdge; s-- {
		pr.values = append(pr.values, -s*s-b*b/(s*s))
	}
	pr.halfBound = math.Abs(math.Remainder(nu-math.Sqrt(re), 1)) < nearEdge
	pr.continuumFrom(-2 * b)
	pr.liveOn(-6, 6)
}

func morse(pr *problem) {
	name, a := pr.draw(0.8, 12)
	pr.q = sum{fill("#1^2*exp(-2*x)", name), fill("-2*#1^2*exp(-x)", name)}
	if pr.oneIn(2) {
		pr.q = sum{fill("#1^2*(1-exp(-x))^2", name), fill("-#1^2", name)}
	}
	pr.scale = 2 * a
	pr.levels(a-0.5, func(n float64) float64 { return -(a - n - 0.5) * (a - n - 0.5) })
	pr.continuumFrom(0)
	pr.liveOn(-2, 7)
}

func coulomb(pr *problem) {
	name, z := pr.draw(1, 20)
	lName, l := pr.angularMomentum()
	pr.interval, pr.analytic = halfLine, true
	pr.q, pr.scale = sum{fill("#1*(#1+1)/x^2", lName), fill("-2*#1/x", name)}, z*z/((l+2)*(l+2))
	pr.levels(endless, func(n float64) float64 { return -z * z / ((n + l + 1) * (n + l + 1)) })
	pr.continuumFrom(0)
	pr.liveOn(0, 2*(maxCount+l)*(maxCount+l)/z)
}

// eckart is Hulthén's potential if l is 0.
func eckart(pr *problem) {
	lName, l := pr.angularMomentum()
	name, b := pr.draw(1.5*(l+1)*(l+1), 8*(l+2)*(l+2))
	pr.interval, pr.scale = halfLine, b*b/((l+2)*(l+2))
	tail := pick(pr, "(coth(x)-1)", "2/(exp(2*x)-1)", "2*exp(-2*x)/(1-exp(-2*x))", "exp(-x)/sinh(x)")
	pr.q = sum{fill("#1*(#1+1)/sinh(x)^2", lName), fill("-2*#1*", name) + tail}
	pr.levels(math.Sqrt(b)-l-1, func(n float64) float64 {
		decay := b/(n+l+1) - (n + l + 1)
		return -decay * decay
	})
	pr.continuumFrom(0)
	pr.liveOn(0, 4)
}

func bessel(pr *problem) {
	m := pr.random.IntN(5)
	pr.interval, pr.p, pr.r, pr.drift, pr.scale = unit, "x", "x", sum{"1/x"}, 30
	pr.q = sum{strconv.Itoa(m*m) + "/x"}
	pr.levels(endless, func(n float64) float64 {
		// McMahon's estimate lies less than 1.1 above the zero, and zeros are over 3 apart.
		estimate := (n + 0.75 + float64(m)/2) * math.Pi
		return math.Pow(bisect(func(k float64) float64 { return math.Jn(m, k) }, estimate-2, estimate+1), 2)
	})
	pr.liveOn(0, 1)
}

func legendre(pr *problem) {
	m := pick(pr, 0, 1, pr.between(0.3, 8))
	pr.interval, pr.p, pr.drift, pr.diffusivity = centred, "1-x^2", sum{"-2*x/(1-x^2)"}, "1-x^2"
	pr.q, pr.scale = sum{fill("#1^2/(1-x^2)", pr.define(m))}, 2*m+2
	pr.levels(endless, func(n float64) float64 { return (n + m) * (n + m + 1) })
	pr.liveOn(-1, 1)
}

// jacobi has positive exponents, for which the polynomials are the principal solutions.
func jacobi(pr *problem) {
	aName, a := pr.draw(0.3, 30)
	bName, b := pr.draw(0.3, 30)
	pr.interval, pr.diffusivity, pr.scale = centred, "1-x^2", a+b+2
	pr.p, pr.r = fill("(1-x)^(#1+1)*(1+x)^(#2+1)", aName, bName), fill("(1-x)^#1*(1+x)^#2", aName, bName)
	pr.drift = sum{fill("-(#1+1)/(1-x)", aName), fill("(#1+1)/(1+x)", bName)}
	pr.levels(endless, func(n float64) float64 { return n * (n + a + b + 1) })
	pr.liveOn(-1, 1)
}

func hermite(pr *problem) {
	name, a := pr.draw(0.1, 100)
	sign := pick(pr, -1.0, 1)
	name = product(strconv.Itoa(int(sign)), name)
	pr.p, pr.drift, pr.scale = fill("exp(#1*x^2)", name), sum{fill("2*#1*x", name)}, 2*a
	pr.r = pr.p
	pr.levels(endless, func(n float64) float64 { return a * (2*n + 1 + sign) })
	pr.liveOn(-5/math.Sqrt(a), 5/math.Sqrt(a))
}

func laguerre(pr *problem) {
	name, a := pr.draw(0.3, 40)
	pr.interval, pr.diffusivity = halfLine, "x"
	pr.p, pr.r, pr.drift = fill("x^(#1+1)*exp(-x)", name), fill("x^#1*exp(-x)", name), sum{fill("(#1+1)/x", name), "-1"}
	pr.levels(endless, func(n float64) float64 { return n })
	pr.liveOn(0, 35+2*a)
}

// student is the diffusion whose stationary law is Student's; Romanovski's polynomials are its modes.
func student(pr *problem) {
	name, a := pr.draw(0.7, 20)
	pr.p, pr.r = fill("(1+x^2)^(-#1)", name), fill("(1+x^2)^(-#1-1)", name)
	pr.drift, pr.diffusivity, pr.scale = sum{fill("-2*#1*x/(1+x^2)", name)}, "1+x^2", 2*a
	pr.levels(a+0.5, func(n float64) float64 { return n * (2*a + 1 - n) })
	pr.continuumFrom(complex((a+0.5)*(a+0.5), 0))
	pr.liveOn(-20, 20)
}

func sechWeight(pr *problem) {
	name, a := pr.draw(1, 60)
	pr.p = fill(pick(pr, "sech(x)^#1", "cosh(x)^(-#1)", "exp(-#1*log(cosh(x)))"), name)
	pr.r, pr.drift, pr.scale = pr.p, sum{fill("-#1*tanh(x)", name)}, a
	pr.levels(a/2, func(n float64) float64 { return n * (a - n) })
	pr.continuumFrom(complex(a*a/4, 0))
	pr.liveOn(-5, 5)
}

// gibbs is a diffusion in a steep trap or a tilted double well. Only its lowest eigenvalue is known:
// 0, with a constant mode.
func gibbs(pr *problem) {
	name, noise := pr.draw(0.005, 1)
	potential, force := "x^#2", "-#2*x^(#2-1)"
	shape := strconv.Itoa(2 * (2 + pr.random.IntN(15)))
	if pr.oneIn(2) {
		potential, force, shape = "(x^4-2*x^2+#2*x)", "-(4*x^3-4*x+#2)", pr.drawSigned(0.01, 0.5)
	}
	pr.p, pr.drift = fill("exp(-"+potential+"/#1)", name, shape), sum{fill(force+"/#1", name, shape)}
	pr.r, pr.values, pr.scale, pr.selection = pr.p, []complex128{0}, 1/noise, lowestOnly
	pr.liveOn(-1.2, 1.2)
}

// squareWell has k - atan(κ/k) = nπ/2, with k² = λ + depth inside and κ² = i·loss - λ outside. With
// loss, the secant method starts from the lossless root, and only well-bound states are asked for.
func squareWell(pr *problem, loss float64) {
	name, depth := pr.draw(4, 140)
	pr.q, pr.scale = sum{fill("(abs(x) < 1 ? -#1 : 0)", name)}, depth/2
	phase := func(lambda, edge complex128, n int) complex128 {
		k := cmplx.Sqrt(lambda + complex(depth, 0))
		return k - cmplx.Atan(cmplx.Sqrt(edge-lambda)/k) - complex(float64(n)*math.Pi/2, 0)
	}
	pr.levels(2*math.Sqrt(depth)/math.Pi, func(n float64) float64 {
		return bisect(func(lambda float64) float64 { return real(phase(complex(lambda, 0), 0, int(n))) }, -depth, 0)
	})
	pr.continuumFrom(complex(0, loss))
	pr.liveOn(-3, 3)
	if loss == 0 {
		return
	}
	pr.q, pr.selection = sum{fill("(abs(x) < 1 ? -#1 : 1i*#2)", name, pr.define(loss))}, byRegion
	for n, start := range pr.values {
		if real(start) > -2*loss {
			pr.values[n] = complex(real(start), loss) // Too near the edge to lie in a region.
			continue
		}
		pr.values[n] = secant(func(lambda complex128) complex128 { return phase(lambda, *pr.edge, n) }, start, start+*pr.edge/8)
	}
}

// secant returns the zero of f beside two guesses, or NaN.
func secant(f func(complex128) complex128, a, b complex128) complex128 {
	// The method converges faster than linearly, so a step this short leaves only rounding.
	const lastStep = 1e-12
	for range bisections {
		a, b = b, b-f(b)*(b-a)/(f(b)-f(a))
		if cmplx.Abs(b-a) <= lastStep*cmplx.Abs(b) {
			return b
		}
	}
	return cmplx.NaN()
}

func deltaWell(pr *problem) {
	name, k := pr.draw(0.3, 5)
	pr.delta, pr.values, pr.scale = &delta{"0", "-2*" + name}, []complex128{complex(-k*k, 0)}, k*k
	pr.continuumFrom(0)
	pr.liveOn(-3/k, 3/k)
}

func surfaceState(pr *problem) {
	name, k := pr.draw(0.3, 5)
	pr.interval, pr.conditions[0] = halfLine, condition{u: name, pdu: "1"}
	pr.values, pr.scale = []complex128{complex(-k*k, 0)}, k*k
	pr.continuumFrom(0)
	pr.liveOn(0, 3/k)
}

// plainString has k - atan(h₀/k) - atan(h₁/k) = nπ for springs of stiffness h at its ends.
func plainString(pr *problem) {
	var springs [2]float64
	for side, outwards := range []string{"-1", "1"} {
		springs[side] = pick(pr, math.Inf(1), 0, pr.between(0.1, 20))
		if h := springs[side]; h == 0 {
			pr.conditions[side] = condition{u: "0", pdu: "1"}
		} else if !math.IsInf(h, 0) {
			pr.conditions[side] = condition{u: pr.define(h), pdu: outwards}
		}
	}
	pr.interval, pr.scale = unit, math.Pi*math.Pi
	pr.levels(endless, func(n float64) float64 {
		return math.Pow(bisect(func(k float64) float64 {
			return k - math.Atan2(springs[0], k) - math.Atan2(springs[1], k) - n*math.Pi
		}, n*math.Pi, (n+2)*math.Pi), 2)
	})
	pr.liveOn(0, 1)
}
