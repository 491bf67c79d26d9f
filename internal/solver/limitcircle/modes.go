package limitcircle

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// Beyond returns u and p u' at a distance beyond a cut, for the solution that At gives at that cut. At the end
// itself it returns the values nearest to it.
func (e *End) Beyond(cut, distance float64, lambda complex128) (u, flux num.Estimate) {
	if distance == 0 {
		distance = mesh.Tiny
	}
	from, at := e.cutAt(cut), e.newPoint(distance)
	logFactor := at.logFactor - from.logFactor
	shift := math.Round(real(logFactor) / math.Ln2)
	s := e.solutionAt(at, lambda, from.scale()*cmplx.Exp(logFactor-complex(shift*math.Ln2, 0)), false)
	u = num.Estimate{Value: s.U, Exp: at.exp - from.exp + int(shift), Error: s.UError}
	p := e.Ratios.PAt(e.Anchor, e.offset(distance))
	fraction, exp := math.Frexp(e.growth() * e.offset(distance))
	return u, num.Estimate{Value: num.Scale(1/fraction, p.Value*s.Slope), Exp: u.Exp + p.Exp - exp}
}

// Mass returns ∫ |R| |y|² ds beyond a cut, for the y that has the value of the Solution there.
func (e *End) Mass(cut float64, lambda complex128) float64 {
	at := e.cutAt(cut)
	cells := e.cells[at.cell:]
	// ys holds each wave's solution on the nodes of each cell, less its fast phase in the WKB form.
	ys := make(map[*cell][]values, len(cells))
	for _, c := range cells {
		for k := range e.waves {
			ys[c] = append(ys[c], e.waveOn(c, k, at, lambda))
		}
	}
	var f, sums values
	var mass complex128
	integrand := func(c *cell, f *values) float64 {
		*f = values{}
		for k := range e.waves {
			for l := range e.waves {
				if e.wkb && e.opposed(k, l) {
					continue
				}
				for j := range f {
					f[j] += num.Scale(cmplx.Abs(c.weight[j]), ys[c][k][j]*cmplx.Conj(ys[c][l][j]))
				}
			}
		}
		return 0
	}
	for i, c := range cells {
		integrand(c, &f)
		whole := integrate(&f, &sums)
		if i == 0 {
			weights := lagrange(e.between(cut, c.far) / c.width)
			whole = interpolate(&sums, &weights)
		}
		mass += num.Scale(c.width, whole)
	}
	mass += restBeyond(cells, integrand).value
	for k := range e.waves {
		for l := range e.waves {
			if e.wkb && e.opposed(k, l) {
				mass += e.interference(at, cut, k, l, lambda)
			}
		}
	}
	return real(mass)
}

// opposed reports whether two waves run in opposite directions.
func (e *End) opposed(k, l int) bool {
	parts := e.cells[len(e.cells)-1].parts
	return imag(parts[k].sigma[0]) > 0 != (imag(parts[l].sigma[0]) > 0)
}

// sumOn returns a series on the nodes of a cell, summed at λ.
func sumOn(c *cell, series *[terms]values, lambda complex128) (sum values) {
	t := num.Scale(c.unit, lambda)
	for n := terms - 1; n >= 0; n-- {
		for j := range sum {
			sum[j] = sum[j]*t + series[n][j]
		}
	}
	return sum
}

// waveOn returns the solution of one wave on the nodes of a cell, scaled as at a cut. In the WKB form the phases of
// all waves that run one way differ by constants, so each keeps the phase that it has at the cut.
func (e *End) waveOn(c *cell, k int, cut *point, lambda complex128) (y values) {
	p, from := &c.parts[k], &cut.waves[k]
	var sums values
	integrate(&p.sigma, &sums)
	levels := sumOn(c, &e.nodesOf(c, k).level, lambda)
	for j, level := range &levels {
		log := p.logF - num.Scale(c.width, sums[j]) - from.logF
		if e.wkb {
			y[j] = cmplx.Exp(complex(real(log+level), e.factorAt(cut, k, lambda).turn))
		} else {
			y[j] = cmplx.Exp(log) * level
		}
		y[j] *= cut.scale() * from.value
	}
	return y
}

// interference returns ∫ |R| y ȳ ds beyond a cut for two opposed waves. It is -z y ȳ at the cut, for the solution
// of z' + (y'/y + ȳ'/ȳ) z = |R| that does not oscillate.
func (e *End) interference(at *point, cut float64, k, l int, lambda complex128) complex128 {
	c := e.cells[at.cell]
	first, second := sumOn(c, &e.nodesOf(c, k).slope, lambda), sumOn(c, &e.nodesOf(c, l).slope, lambda)
	var z values
	var a gauss.Analysis[complex128]
	for range gauss.Order {
		for j := range z {
			rate := c.parts[k].sigma[j] + first[j] + cmplx.Conj(c.parts[l].sigma[j]+second[j])
			z[j] = (complex(cmplx.Abs(c.weight[j]), 0) + num.Scale(1/c.width, a.Slope[j])) / rate
		}
		z.Analyze(&a)
	}
	weights := lagrange(e.between(cut, c.far) / c.width)
	value := func(k int) complex128 { return at.scale() * at.waves[k].value * e.factorAt(at, k, lambda).w }
	return -interpolate(&z, &weights) * value(k) * cmplx.Conj(value(l))
}

// Exponents returns the logarithmic slopes in s of u and of p u' at the end, for the wave that is largest there.
// That of a flux is -1 if f is constant, since the solution's own then tends to 0.
func (e *End) Exponents() (u, flux complex128) {
	deepest := e.Farthest()
	u, flux = complex(math.Inf(-1), 0), -1
	for _, w := range e.waves {
		slope := e.slopeAt(w.slope, deepest)
		if real(slope) > real(u) {
			u = slope
		}
		if ofFlux := slope + e.slopeAt(w.slope.LogDerivative().Plus(e.Ratios.Drift), deepest); slope != 0 && real(ofFlux) > real(flux) {
			flux = ofFlux
		}
	}
	return u, flux
}

// Wavenumber returns a typical size of the logarithmic slope of a solution in s, at a cut.
func (e *End) Wavenumber(cut float64) float64 {
	at := e.cutAt(cut)
	return 1 + cmplx.Abs(at.waves[0].sigma) + cmplx.Abs(at.gap)
}
