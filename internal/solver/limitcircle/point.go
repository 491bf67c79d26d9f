package limitcircle

import (
	"math"
	"math/cmplx"
	"sort"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// point is what the solution at one distance is made of, for any λ.
type point struct {
	// unit is that of the series, and cell the place of its cell.
	unit  float64
	cell  int
	waves []pointWave
	// f is exp(logFactor)·2^exp times the sum of the values of the waves.
	logFactor complex128
	exp       int
	// gap is the slope in s of log √p.
	gap complex128
}

// pointWave is one wave at a point.
type pointWave struct {
	state
	doubt doubts
	// value is that of the wave, with the relative error given. slope is its logarithmic slope in s, and sigma is σ.
	value, slope, sigma complex128
	valueError          float64
	// logF is as for a part.
	logF complex128
}

// cellAt returns the place of the cell that holds a distance, or the number of cells if it lies beyond them.
func (e *End) cellAt(distance float64) int {
	return sort.Search(len(e.cells), func(i int) bool { return e.between(distance, e.cells[i].far) >= 0 })
}

// nodesOf returns the series of a wave on the nodes of a cell.
func (e *End) nodesOf(c *cell, k int) *nodeSeries {
	p := &c.parts[k]
	if p.nodes == nil {
		p.nodes = new(nodeSeries)
		e.advance(c, p, p.nodes)
	}
	return p.nodes
}

// newPoint returns the point at a distance. Beyond the last cell the solution is f.
func (e *End) newPoint(distance float64) *point {
	at := &point{cell: e.cellAt(distance), waves: make([]pointWave, len(e.waves)), gap: e.slopeAt(e.Ratios.Drift, distance) / 2}
	c := e.cells[min(at.cell, len(e.cells)-1)]
	weights, inside := lagrange(e.between(distance, c.far)/c.width), at.cell < len(e.cells)
	at.unit, at.logFactor = c.unit, -c.logFactor
	var sums values
	if inside {
		integrate(&c.rate, &sums)
		at.logFactor += num.Scale(c.width, interpolate(&sums, &weights))
	} else {
		at.logFactor -= num.Scale(e.between(c.far, distance), c.rate[0])
	}
	for k, w := range e.waves {
		here, p := &at.waves[k], &c.parts[k]
		amplitude, phase := e.at(w.Amplitude, distance), e.at(w.Phase, distance)
		if k == 0 {
			at.exp = amplitude.Exp + num.Exponent(cmplx.Abs(amplitude.Value))
		}
		here.value = num.Ldexp(amplitude.Value, amplitude.Exp-at.exp) * cmplx.Rect(1, real(phase.Rounded()))
		here.valueError = amplitude.Error/cmplx.Abs(amplitude.Value) + math.Ldexp(phase.Error, phase.Exp) + num.Eps
		here.slope, here.sigma, here.doubt = e.slopeAt(w.slope, distance), e.sigmaAt(w, distance), p.doubt
		if !inside {
			here.level = p.start.level
			continue
		}
		nodes := e.nodesOf(c, k)
		for n := range terms {
			here.level[n], here.state.slope[n] = interpolate(&nodes.level[n], &weights), interpolate(&nodes.slope[n], &weights)
		}
		integrate(&p.sigma, &sums)
		here.logF = p.logF - num.Scale(c.width, interpolate(&sums, &weights))
	}
	return at
}

// cutAt returns the point at the distance of a cut, which serves many values of λ.
func (e *End) cutAt(distance float64) *point {
	if e.points[distance] == nil {
		e.points[distance] = e.newPoint(distance)
	}
	return e.points[distance]
}

// factor is w and w' of one wave at one λ, with their derivatives in λ and their errors.
type factor struct {
	w, slope, dw, dSlope complex128
	wError, slopeError   float64
	// turn is the continuous argument of w.
	turn float64
}

// factorAt sums the series of a wave.
func (e *End) factorAt(at *point, k int, lambda complex128) (f factor) {
	const roundings = 2 * num.Eps // tuned: those of the interpolation and of the sum
	here, t := &at.waves[k], num.Scale(at.unit, lambda)
	level, slope := num.Polynomial[complex128](here.level[:]), num.Polynomial[complex128](here.state.slope[:])
	f.w, f.dw = level.At(t)
	f.slope, f.dSlope = slope.At(t)
	f.dw, f.dSlope = num.Scale(at.unit, f.dw), num.Scale(at.unit, f.dSlope)
	f.wError = here.doubt.level[0] + cmplx.Abs(t)*here.doubt.level[1] + roundings*level.Terms(t)
	f.slopeError = here.doubt.slope[0] + cmplx.Abs(t)*here.doubt.slope[1] + roundings*slope.Terms(t)
	if !e.wkb {
		f.turn = cmplx.Phase(f.w)
		return f
	}
	w := cmplx.Exp(f.w)
	return factor{
		w: w, slope: f.slope * w, dw: f.dw * w, dSlope: (f.dSlope + f.slope*f.dw) * w,
		wError: f.wError * cmplx.Abs(w), slopeError: f.slopeError * cmplx.Abs(w), turn: imag(f.w),
	}
}

// Solution is the one that meets the condition, at a cut. It is scaled by a factor that is free of λ.
type Solution struct {
	// U is its value, Slope its derivative in s, and DU and DSlope are their derivatives in λ.
	U, Slope, DU, DSlope complex128
	// UError and SlopeError bound those errors of the two that change their ratio.
	UError, SlopeError float64
	// Rate bounds how fast the phase of one of its waves changes with λ.
	Rate float64
	// Phase is, where a real solution oscillates, a continuous ψ that grows towards the end, with U of the sign of cos ψ.
	Phase float64
}

// scale returns the factor that takes the values of the waves at a cut to a Solution.
func (at *point) scale() complex128 {
	if len(at.waves) == 1 {
		return 1 / at.waves[0].value
	}
	return complex(1/cmplx.Abs(at.waves[0].value), 0)
}

// At returns the solution at a cut that serves λ. With normal set, its slope is that of u √p.
func (e *End) At(distance float64, lambda complex128, normal bool) Solution {
	at := e.cutAt(distance)
	return e.solutionAt(at, lambda, at.scale(), normal)
}

func (e *End) solutionAt(at *point, lambda, scale complex128, normal bool) (s Solution) {
	var onward complex128
	for k := range at.waves {
		here, f := &at.waves[k], e.factorAt(at, k, lambda)
		value, slope := scale*here.value, here.slope
		if normal {
			slope = here.sigma + complex(e.growth()/2, 0)
		}
		s.U, s.DU = s.U+value*f.w, s.DU+value*f.dw
		s.Slope, s.DSlope = s.Slope+value*(slope*f.w+f.slope), s.DSlope+value*(slope*f.dw+f.dSlope)
		s.Rate = max(s.Rate, cmplx.Abs(f.dw/f.w))
		// The error of a factor that is common to both does not matter for a wave that is alone.
		size, common := cmplx.Abs(value), f.wError+here.valueError*cmplx.Abs(f.w)
		s.SlopeError += size * (f.slopeError + 2*num.Eps*cmplx.Abs(slope*f.w))
		if len(at.waves) > 1 {
			s.UError, s.SlopeError = s.UError+size*common, s.SlopeError+size*common*cmplx.Abs(slope)
		}
		if imag(e.cells[len(e.cells)-1].parts[k].sigma[0]) > 0 {
			onward += value * f.w
		}
		if k == e.lead {
			s.Phase = imag(here.logF) + f.turn + e.leadPhase
		}
	}
	// The running phase has only to give the number of whole turns.
	exact := cmplx.Phase(onward)
	s.Phase = exact + 2*math.Pi*math.Round((s.Phase-exact)/(2*math.Pi))
	return s
}

// checkSum refuses waves that cancel each other, and else fixes the constant of the running phase.
func (e *End) checkSum() error {
	const cancelled = 1e-12 // tuned
	at := e.cutAt(e.cells[0].near)
	var size float64
	var onward complex128
	for k := range at.waves {
		value := at.scale() * at.waves[k].value * e.factorAt(at, k, 0).w
		if size += cmplx.Abs(value); imag(e.cells[len(e.cells)-1].parts[k].sigma[0]) > 0 {
			onward += value
		}
	}
	s := e.At(e.cells[0].near, 0, true)
	if sum := cmplx.Abs(s.U) + cmplx.Abs(s.Slope)/(1+cmplx.Abs(at.waves[0].sigma)); math.IsNaN(sum) {
		return e.refuseUnresolved()
	} else if sum <= cancelled*size {
		return e.refuseTrivial()
	}
	e.leadPhase = cmplx.Phase(onward) - imag(at.waves[e.lead].logF) - e.factorAt(at, e.lead, 0).turn
	return nil
}

// Nearest returns the first distance from which the series serve every |λ| up to size, or false if there is none.
func (e *End) Nearest(size float64) (distance float64, ok bool) {
	i := sort.Search(len(e.cells), func(i int) bool { return e.cells[i].reach >= size })
	// A cut may lie up to a level of the survey further on.
	const spareSteps = 3
	if i == len(e.cells) || e.cells[i].step+spareSteps > e.cells[len(e.cells)-1].step || e.cells[i].parts[0].sigma.Peak() > fastestCut/gauss.Order {
		return 0, false
	}
	return e.cells[i].near, true
}

// Farthest returns the distance up to which there are series.
func (e *End) Farthest() float64 { return e.cells[len(e.cells)-1].far }
