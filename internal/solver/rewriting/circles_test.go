package rewriting_test

import (
	"math"
	"math/cmplx"
)

// circleBases have a limit circle at which another solution than the principal one is asked for.
var circleBases = []base{
	{"radial oscillator, other power", otherRadialOscillator},
	{"Coulomb, other power", otherCoulomb},
	{"Jacobi, other powers", otherJacobi},
	{"point interaction", pointInteraction},
	{"fall to the centre", fallToTheCentre},
	{"exponential fall", exponentialFall},
}

// otherRadialOscillator is radialOscillator for -3/2 < l < -1/2, where x^(l+1) is the larger power.
func otherRadialOscillator(pr *problem) {
	name, w := pr.draw(0.3, 5)
	lName, l := pr.draw(0.52, 1.45)
	pr.interval, pr.scale = halfLine, 4*w
	pr.q = sum{fill("#1^2*x^2", name), fill("#1*(#1-1)/x^2", lName)}
	pr.conditions[0].like = fill("x^(1-#1)", lName)
	pr.levels(endless, func(n float64) float64 { return w * (4*n - 2*l + 3) })
	pr.liveOn(0, 7/math.Sqrt(w))
}

// otherCoulomb has the solution x^a (1 - z x/2a + …) with 0 < a < 1/2. Its first term is enough for f.
func otherCoulomb(pr *problem) {
	zName, z := pr.draw(0.5, 5)
	aName, a := pr.draw(0.1, 0.48)
	pr.interval, pr.scale = halfLine, z*z/4
	pr.q = sum{fill("-#1/x", zName), fill("#1*(#1-1)/x^2", aName)}
	pr.conditions[0].like = fill(pick(pr, "x^#1", "x^#1*exp(-#2*x/(2*#1))"), aName, zName)
	pr.levels(endless, func(n float64) float64 { return -z * z / (4 * (n + a) * (n + a)) })
	pr.continuumFrom(0)
	pr.liveOn(0, 100/z)
}

// otherJacobi has the modes (1-x)^-a (1+x)^-b times Jacobi's polynomials for -a and -b.
func otherJacobi(pr *problem) {
	aName, a := pr.draw(0.05, 0.9)
	bName, b := pr.draw(0.05, 0.9)
	pr.interval, pr.diffusivity = centred, "1-x^2"
	pr.p, pr.r = fill("(1-x)^(#1+1)*(1+x)^(#2+1)", aName, bName), fill("(1-x)^#1*(1+x)^#2", aName, bName)
	pr.drift = sum{fill("-(#1+1)/(1-x)", aName), fill("(#1+1)/(1+x)", bName)}
	pr.conditions[0].like, pr.conditions[1].like = fill("(1+x)^(-#1)", bName), fill("(1-x)^(-#1)", aName)
	pr.levels(endless, func(n float64) float64 { return (n + 1) * (n - a - b) })
	pr.liveOn(-1, 1)
}

// pointInteraction has the one mode K₀(κ x), which is like log(κ x/2) + γ.
func pointInteraction(pr *problem) {
	const eulerGamma = 0.5772156649015329
	name, length := pr.draw(0.2, 5)
	kappa := 2 * math.Exp(-eulerGamma) / length
	pr.interval, pr.p, pr.r, pr.drift, pr.scale = halfLine, "x", "x", sum{"1/x"}, kappa*kappa
	pr.conditions[0].like, pr.values = fill("log(x/#1)", name), []complex128{complex(-kappa*kappa, 0)}
	pr.continuumFrom(0)
	pr.liveOn(0, 7/kappa)
}

// fallToTheCentre has the modes √x K_iν(κ x), which are like √x sin(ν log(κ x/2) - arg Γ(1 + iν)). Its
// eigenvalues form a geometric progression, of which some in the middle are listed.
func fallToTheCentre(pr *problem) {
	name, nu := pr.draw(3, 12)
	phaseName, phase := pr.draw(0.1, 3)
	pr.interval, pr.selection = halfLine, byRange
	pr.q, pr.conditions[0].like = sum{fill("-(#1^2+1/4)/x^2", name)}, fill("sqrt(x)*sin(#1*log(x)+#2)", name, phaseName)
	pr.levels(endless, func(n float64) float64 { return -4 * math.Exp(2*(phase+argGamma(nu)-n*math.Pi)/nu) })
	// The next eigenvalue below the first is more than the scale away.
	pr.scale = -real(pr.values[0]) * min(math.Expm1(2*math.Pi/nu)/2, 1)
	pr.continuumFrom(0)
	pr.liveOn(0, 30*nu/math.Sqrt(-real(pr.values[0])))
}

// argGamma returns the continuous argument of Γ(1 + iν), from Stirling's series after a shift.
func argGamma(nu float64) (arg float64) {
	const shift = 12
	for k := 1.0; k < shift; k++ {
		arg -= math.Atan2(nu, k)
	}
	z := complex(shift, nu)
	log := (z-0.5)*cmplx.Log(z) - z
	for k, c := range []complex128{1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360} {
		log += c / cmplx.Pow(z, complex(float64(2*k+1), 0))
	}
	return arg + imag(log)
}

// exponentialFall has the modes J_ν(2 exp(x/2)) with λ = -ν²/4, which are like the wave of the order a when
// ν - a is even.
func exponentialFall(pr *problem) {
	const highest = 8
	name, a := pr.draw(0.7, 2)
	pr.selection, pr.scale = byRange, 4
	pr.q, pr.conditions[1].like = sum{"-exp(x)"}, fill("exp(-x/4)*cos(2*exp(x/2)-#1*pi/2-pi/4)", name)
	pr.levels(highest/2+0.5, func(n float64) float64 { return -(a + highest - 2*n) * (a + highest - 2*n) / 4 })
	pr.continuumFrom(0)
	pr.liveOn(-10, 6)
}
