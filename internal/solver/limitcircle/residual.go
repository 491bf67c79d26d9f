package limitcircle

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// probe is the residual of a wave on one step.
type probe struct {
	step int
	// size is |η|, and noise its error. terms is the size of what cancels in it, and sensitivity its effect.
	size, noise, terms, sensitivity float64
}

func (p *probe) effect() float64 { return p.size * p.sensitivity }

// visible reports whether η has digits, and matters.
func (p *probe) visible() bool {
	const digits = 4 // tuned
	return p.size > digits*p.noise && p.effect() > digits*negligibleResidual
}

// probeResidual returns η at the far side of each step, or at a narrow feature of the step if it is larger there.
func (e *End) probeResidual(k int) (probes []probe) {
	w := e.waves[k]
	var estimate [1]num.Estimate
	var worst probe
	for i, c := range e.cells {
		last := i == len(e.cells)-1 || e.cells[i+1].step != c.step
		if !last && len(e.samplesOn(c)) <= gauss.Order/4 {
			continue
		}
		p := &c.parts[k]
		here, square := probe{terms: 1 + math.Pow(cmplx.Abs(p.sigma[0]), 2), sensitivity: e.sensitivity(p)}, c.far*c.far
		if value, constant := w.residual.Constant(); constant {
			estimate[0].Value = value
		} else {
			w.residual.Accurate(e.Anchor, []float64{e.offset(c.far)}, negligibleResidual/here.sensitivity/square, estimate[:])
		}
		here.size, here.noise = math.Ldexp(square*cmplx.Abs(estimate[0].Value), estimate[0].Exp), math.Ldexp(square*estimate[0].Error, estimate[0].Exp)
		if !worst.visible() || !(here.effect() < worst.effect()) {
			worst = here
		}
		if last {
			worst.step = c.step
			probes, worst = append(probes, worst), probe{}
		}
	}
	return probes
}

// All are tuned.
const (
	// trendSteps is the most steps across which a trend is measured.
	trendSteps = 8
	// roughestResidue is the |η|, relative to the terms that cancel in it, up to which it may come from the rounding
	// of constants, as in q = (a² - 1/4)/sin²x with f = x^(1/2 - a). Up to mostResidues powers of ρ may have one.
	roughestResidue, mostResidues = 1e-13, 4
	// An effect whose rate of decay falls by the factor slackening along the ray fades only as a power of s.
	slackening = 0.9
)

// followResidual sets the last step on which η of a wave is used. It refuses if the effect of η does not fade.
func (e *End) followResidual(k int) error {
	probes := e.probeResidual(k)
	if slices.ContainsFunc(probes, func(p probe) bool { return math.IsNaN(p.size) }) {
		return e.refuseUnresolved()
	}
	for range mostResidues {
		n := len(probes) - 1
		for n >= 0 && !probes[n].visible() {
			n--
		}
		if n < 0 && !(probes[0].noise <= roughestResidue*probes[0].terms) {
			break
		}
		if n < 0 {
			return nil // f solves the equation for λ = 0, to within rounding
		}
		e.waves[k].lastStep = probes[n].step
		const margin = 16 // tuned: a noise so near to the floor has not hidden anything that matters
		if n+2 < len(probes) && probes[n+1].noise*probes[n+1].sensitivity <= margin*negligibleResidual {
			e.waves[k].lastStep++
			return nil
		}
		if n < 2 {
			break
		}
		rate := decayRate(probes[:n+1], (*probe).effect)
		if rate > leastDecay*widestStep {
			if half := decayRate(probes[:max(n/2+1, 3)], (*probe).effect); n == len(probes)-1 && rate < slackening*half && rate*float64(n) < trendSteps {
				break
			}
			return nil
		}
		// What does not fade may be a residue of rounding. It is then one at every distance.
		relative := func(p *probe) float64 { return p.size / p.terms }
		fall, residue := max(decayRate(probes[:n+1], relative), 0), relative(&probes[n])
		if !(residue*math.Exp(fall*float64(n)) <= roughestResidue) {
			return e.refuseNoLimit()
		}
		for i := range probes {
			probes[i].noise += residue * math.Exp(fall*float64(n-i)) * probes[i].terms
		}
		e.waves[k].lastStep = -1
	}
	return e.refuseUnresolved()
}

// decayRate returns the e-folds for each step by which a quantity falls on the last of three or more probes. It
// takes the larger of two neighbours, since either may be near a zero.
func decayRate(probes []probe, of func(*probe) float64) float64 {
	n := len(probes) - 1
	k := min(trendSteps, n-1)
	return math.Log(max(of(&probes[n-k]), of(&probes[n-k-1]))/max(of(&probes[n]), of(&probes[n-1]))) / float64(k)
}

// term is an integral over one step, with that of the modulus and of the error of its integrand.
type term struct {
	value       complex128
	size, noise float64
}

// rest is the integral from the far side of a cell to the end.
type rest struct {
	value complex128
	doubt float64
	// trusted counts the cells whose own errors are not made up for by the rest.
	trusted int
}

// restBeyond extrapolates the integral of a function of the cells, beyond the last of those given, which must
// end a step. The integrand sets its values and returns their error.
func restBeyond(cells []*cell, integrand func(*cell, *values) (noise float64)) rest {
	var terms []term
	var ends []int
	var f values
	for i, c := range cells {
		if i == 0 || c.step != cells[i-1].step {
			terms, ends = append(terms, term{}), append(ends, 0)
		}
		noise, t := integrand(c, &f), &terms[len(terms)-1]
		size := c.width * f.L1Norm()
		t.value, t.size, t.noise = t.value+num.Scale(c.width, f.Integral()), t.size+size, t.noise+c.width*noise+num.Eps*size
		ends[len(ends)-1] = i + 1
	}
	value, doubt, used := extrapolate(terms)
	return rest{value, doubt, ends[used-1]}
}

// extrapolate returns the sum of all the terms that follow some, its error, and the number of terms that it rests
// on. Where they lose digits as they go, it moves back for as long as the limits agree.
func extrapolate(terms []term) (sum complex128, doubt float64, used int) {
	n := len(terms)
	if doubt, used = math.Inf(1), n; terms[n-1].size == 0 {
		return 0, 0, n
	}
	// slowness is about the number of terms that make up the rest.
	slowness := func(n int) float64 {
		if n < 2 || !(terms[n-1].size < terms[n-2].size) {
			return math.Inf(1)
		}
		return 1 / (1 - terms[n-1].size/terms[n-2].size)
	}
	if factor := slowness(n); num.Finite(factor) {
		const margin = 2 // tuned: the ratio of the terms may still be changing
		doubt = margin * terms[n-1].size * (factor - 1)
	}
	// The partial sums are counted back from the last, so that they are small and keep the digits of the terms.
	partial := make([]complex128, n+1)
	for k := n - 1; k >= 0; k-- {
		partial[k] = partial[k+1] - terms[k].value
	}
	// The first term may be that of a part of a step, so the sequence starts after it.
	const fewest = 3
	for last := n; last > fewest; last-- {
		limit, spread := num.Limit(partial[1 : last+1])
		before, _ := num.Limit(partial[1:last])
		spread = (spread + cmplx.Abs(limit-before) + terms[last-1].noise + num.Eps*cmplx.Abs(partial[last])) * slowness(last)
		if cmplx.Abs(limit-sum) > doubt+spread {
			break
		}
		if spread < doubt {
			sum, doubt, used = limit, spread, last
		}
	}
	return sum, doubt, used
}
