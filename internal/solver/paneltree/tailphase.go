package paneltree

import "math"

// The outline of a mesh whose tails are infinitely long in phase. Most of an eigenfunction then lies in them.

// newOpenOutline returns the outline of such a mesh, or nil if it has too many panels.
func newOpenOutline(m *Tree[float64]) *Outline {
	if m.BasePanels > mostStairs || m.LimitCircle {
		return nil
	}
	o := &Outline{open: m, Floor: math.Inf(1)}
	o.addPanels(m.basePanels, 1)
	for _, t := range m.tails {
		if t != nil {
			o.Floor = min(o.Floor, t.Floor())
		}
	}
	if len(o.stairs) == 0 || math.IsInf(o.Floor, 0) {
		return nil
	}
	return o
}

// Open reports whether the outline includes tails.
func (o *Outline) Open() bool { return o.open != nil }

// openPhases is phases with the tails.
func (o *Outline) openPhases(lambda, halfWaves float64) (phase, wanted float64) {
	phase, _ = o.phases(lambda, halfWaves)
	wanted = (halfWaves - 0.5) * math.Pi
	for side, end := range [2]stair{o.stairs[0], o.stairs[len(o.stairs)-1]} {
		if o.open.tails[side] == nil && lambda > end.potential {
			wanted += math.Pi / 4
		}
	}
	return phase + o.open.TailPhase(lambda), wanted
}

// openLevel is Level for an open outline.
func (o *Outline) openLevel(halfWaves, below float64) float64 {
	depth := math.Inf(1)
	if c := o.open.Continuum; c != nil {
		depth = real(c.Edge) - o.Floor
	}
	height := below - o.Floor
	if !(height > 0 && height < depth) {
		height = min(o.open.Scale(), depth/2)
	}
	return levelByPhase(o.Floor, depth, height, func(lambda float64) (float64, float64) { return o.openPhases(lambda, halfWaves) })
}

// levelByPhase returns roughly the λ at which a phase is the one wanted there, or NaN if a few steps do not place it. It starts at
// a height above the floor, and a continuum starts at the height depth, which may be +Inf.
//
// It takes secant steps in t = log(height), or below a continuum in the logarithm of that height over the distance to the
// edge. The logarithm of the phase is nearly linear in t.
func levelByPhase(floor, depth, height float64, phases func(lambda float64) (phase, wanted float64)) float64 {
	// All are tuned: a guess within a hundredth of a gap saves a probe.
	const steps, near, longestStep = 16, 0.01 * math.Pi, 4
	t, slope := math.Log(height/(1-height/depth)), 0.75
	lo, hi, before, missBefore := math.Inf(-1), math.Inf(1), math.NaN(), math.NaN()
	for range steps {
		lambda := floor + 1/(math.Exp(-t)+1/depth)
		phase, wanted := phases(lambda)
		if math.Abs(phase-wanted) < near {
			return lambda
		}
		miss := math.Log(phase / wanted)
		if miss < 0 {
			lo = t
		} else {
			hi = t
		}
		if secant := (miss - missBefore) / (t - before); secant > 0 && !math.IsInf(secant, 1) {
			slope = secant
		}
		before, missBefore = t, miss
		if t -= min(max(miss/slope, -longestStep), longestStep); !(t > lo && t < hi) {
			t = (lo + hi) / 2
		}
	}
	return math.NaN()
}
