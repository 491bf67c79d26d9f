package sensitivity

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/solver"
)

// All of these are tuned.
const (
	// aim is the relative error at which a search ends at once.
	aim = 1e-10
	// mostOrder is the most steps of one extrapolation.
	mostOrder = 8
	// rough is the error of an extrapolation from three steps, beside the secants, from which the steps are
	// too coarse to go on halving them.
	rough = 0.05
	// scaleShift is the part of its spacing that a row moves when the parameter changes by its own scale.
	scaleShift = 0.01
	// sameScale is the most by which a step may exceed the parameter and still confirm it as the scale.
	sameScale = 4
	// resolved is the error, beside the steepest secant, within which a slope near 0 is told from a weak kink.
	resolved = 1e-3
	// inflated is the growth of a row's error that shows a step to be far beyond the parameter's scale.
	inflated = 64
	// checkLevels is how far below the finest step of an estimate it is checked, at least.
	checkLevels = 8
	// probeLevels lie between a step that moves a row by its rounding and one that moves it by about its size.
	probeLevels = 48
	// firstStride and longestStride are the levels that are skipped at a time, where nothing tells the scale. A row that
	// did not move beyond rounding still moves but little after the longest.
	firstStride, longestStride = 4, 32
)

// search seeks the steps at which one row is smooth, and yet moves far more than its error.
type search struct {
	ctx     context.Context
	table   *stepTable
	row     int
	centre  solver.Eigenvalue
	spacing float64
	best    estimate
}

func newSearch(ctx context.Context, table *stepTable, row int, centre solver.Eigenvalue, spacing float64) *search {
	return &search{ctx, table, row, centre, spacing, none}
}

// stepAdvice says which way the steps should change.
type stepAdvice int

const (
	tooCoarse stepAdvice = -1
	settled   stepAdvice = 0
	tooFine   stepAdvice = 1
	// spent: there are no more solves.
	spent stepAdvice = 2
)

// run brackets the level from which to extrapolate, in strides that grow, and then bisects.
func (s *search) run() slope {
	fine, coarse := s.table.finest-1, s.table.coarsest+1
	for level, stride := s.start(), firstStride; coarse-fine > 1; stride = min(2*stride, longestStride) {
		advice, levels := s.try(level)
		switch advice {
		case spent:
			return s.result(false)
		case settled:
			return s.result(true)
		case tooCoarse:
			coarse = level
		case tooFine:
			fine = level
		}
		if bracketed := fine >= s.table.finest && coarse <= s.table.coarsest; bracketed && s.best.flat && s.result(true).found {
			break
		}
		if levels == 0 {
			levels = stride
		}
		if level += int(advice) * levels; level <= fine || level >= coarse {
			level = fine + (coarse-fine)/2
		}
	}
	return s.result(true)
}

// start returns the first level to try. A value of 0 tells no scale, and a step far too large can make a problem
// that is slow to solve. So much finer steps are tried before, and the first that moves the row sets the scale.
func (s *search) start() int {
	if s.table.magnitude > 0 {
		return s.table.first
	}
	for level := s.table.first - 2*probeLevels; level < s.table.first; level += probeLevels {
		if v, ok := s.at(level); ok && s.moved(v) && v.change() > 0 {
			return min(level+math.Ilogb(s.spacing/v.change()), s.table.first)
		}
	}
	return s.table.first
}

// at returns the row at a level, unless the solves are spent.
func (s *search) at(level int) (rowAtStep, bool) {
	if s.ctx.Err() == nil {
		if r := s.table.at(level); r != nil {
			return r.of(s.row), true
		}
	}
	return rowAtStep{}, false
}

// moved reports whether the row has changed by more than its errors, or has left its twin.
func (s *search) moved(v rowAtStep) bool {
	return v.change() > v.error()+s.centre.Error || v.sides[0].parted || v.sides[1].parted
}

// try extrapolates from a level downwards. It also says by how many levels to move, or 0 if it cannot tell.
func (s *search) try(level int) (_ stepAdvice, levels int) {
	if level < s.table.finest+mostOrder {
		return tooFine, 0
	}
	top, ok := s.at(level)
	size := max(sizeOf(s.centre), s.spacing)
	switch {
	case !ok:
		return spent, 0
	case len(s.stencils([]rowAtStep{top})) == 0:
		return tooCoarse, 0
	case top.change() > 4*size:
		return tooCoarse, min(firstLevels+math.Ilogb(top.change()/size), longestStride)
	case s.moved(top):
		return s.descend(top)
	}
	flat := estimate{flat: true, noise: (top.error() + s.centre.Error) / top.step, steps: []rowAtStep{top}}
	flat.error = 2 * flat.noise
	s.best = better(s.best, s.checked(flat))
	if top.error() > inflated*s.centre.Error {
		return tooCoarse, 0
	}
	return tooFine, 0
}

// descend halves the step until the extrapolation reaches the aim or the noise.
func (s *search) descend(top rowAtStep) (_ stepAdvice, levels int) {
	steps, steepest := append(make([]rowAtStep, 0, mostOrder), top), top.change()/top.step
	best := none
	for len(steps) < mostOrder {
		next, ok := s.at(top.level - len(steps))
		if !ok {
			return spent, 0
		}
		steps, steepest = append(steps, next), max(steepest, next.change()/next.step)
		if len(steps) < 3 { // two secants may agree by chance
			continue
		}
		latest := none
		for from := range len(steps) - 2 {
			for _, stencil := range s.stencils(steps[from:]) {
				latest = better(latest, extrapolate(steps[from:], stencil, s.centre.Error))
			}
		}
		best = better(best, latest)
		// At the noise, the truncation and the kink are each up to twice as large as it is.
		atNoise := latest.error <= 5*latest.noise
		if atNoise || best.error <= aim*cmplx.Abs(best.value) {
			return s.conclude(best, top, len(steps))
		}
		if latest.error > rough*steepest {
			return tooCoarse, 0
		}
	}
	if advice, _ := s.conclude(best, top, len(steps)); advice == settled {
		return settled, 0
	}
	return tooCoarse, 0
}

// conclude keeps the best estimate of a descent through so many steps, and says whether coarser ones would do better.
func (s *search) conclude(e estimate, top rowAtStep, used int) (_ stepAdvice, levels int) {
	if e.steps == nil {
		return tooCoarse, 0
	}
	unchecked := e.error
	if s.isUsable(e) {
		// A multiple of 4 serves the neighbouring rows too.
		if _, ok := s.at(max((top.level-used-checkLevels)&^3, s.table.finest)); !ok {
			return spent, 0
		}
		e = s.checked(e)
		s.best = better(s.best, e)
	}
	linear, small := used == 3, top.change() < scaleShift*s.spacing
	switch {
	case e.error <= aim*cmplx.Abs(e.value):
		return settled, 0
	case e.error > s.tolerance(e) && e.error > 2*unchecked:
		return tooCoarse, checkLevels
	case linear && small:
		// The row is known to be smooth this far and no further, so the step grows no faster than that knowledge.
		return tooFine, min(max(math.Ilogb(top.change()/(top.error()+s.centre.Error))/2, 2), math.Ilogb(scaleShift*s.spacing/top.change())+2)
	case e.error <= promised*cmplx.Abs(e.value), e.error <= s.tolerance(e) && !small:
		return settled, 0
	case e.steps[0].level == top.level:
		return tooFine, 2
	}
	return settled, 0
}

// stencils returns the ways to extrapolate from some steps. One side serves alone only if the problem or
// the row ends on the other, which is then absent at every coarser step too.
func (s *search) stencils(steps []rowAtStep) []stencil {
	var always [2]bool
	for side := range signs {
		always[side] = !slices.ContainsFunc(steps, func(v rowAtStep) bool { return v.sides[side].state != seen })
	}
	if always[0] && always[1] {
		return bothSides
	}
	for side := range signs {
		if always[side] && !slices.ContainsFunc(s.table.steps, func(r *stepSamples) bool {
			return r.level >= steps[len(steps)-1].level && r.sides[1-side][s.row].state == seen || r.level == steps[len(steps)-1].level && r.sides[1-side][s.row].state == lost
		}) {
			return []stencil{stencil(side)}
		}
	}
	return nil
}

var bothSides = []stencil{central, eachSide}

// checked adds to the error of an estimate what it fails to predict at the finer steps. A miss within the
// solver's tolerance, or within the rounding of the parameter, is noise that the errors of the rows did not
// tell of. Any more is a feature that the steps were too coarse to see.
func (s *search) checked(e estimate) estimate {
	finest := e.steps[len(e.steps)-1]
	rounding := solver.DefaultTolerance*max(cmplx.Abs(s.centre.Value), s.spacing) + 4*num.Eps*s.table.magnitude*cmplx.Abs(e.value)
	added := 0.0
	for _, r := range s.table.steps {
		v := r.of(s.row)
		for side, sample := range v.sides {
			if v.level >= finest.level || sample.state != seen {
				continue
			}
			miss := cmplx.Abs(sample.change-e.predict(side, v.step)) - sample.error - s.centre.Error - e.error*v.step
			added = max(added, 4*miss/finest.step, (miss-rounding)/v.step)
		}
	}
	e.error += added
	return e
}

// isUsable reports whether an estimate is given, should there be no better one.
func (s *search) isUsable(e estimate) bool {
	return e.error <= max(usable*cmplx.Abs(e.value), s.tolerance(e))
}

// tolerance returns the error within which an estimate is good enough.
func (s *search) tolerance(e estimate) float64 {
	return max(promised*cmplx.Abs(e.value), s.negligible(e))
}

// negligible returns 8 digits of the slope that would move the row by the part scaleShift of its spacing over the
// parameter's scale. That scale is the parameter's modulus or, if larger, the least step that was seen to move the
// row so far, or else the largest step. That is only a guess, so it excuses no estimate but one near 0.
func (s *search) negligible(e estimate) float64 {
	least, largest, steepest := math.Inf(1), 0.0, 0.0
	for _, r := range s.table.steps {
		v := r.of(s.row)
		if !v.has(seen) {
			continue
		}
		if largest = max(largest, v.step); s.moved(v) {
			steepest = max(steepest, v.change()/v.step)
			if v.change() >= scaleShift*s.spacing {
				least = min(least, v.step)
			}
		}
	}
	scale := min(least, largest)
	if scale <= sameScale*s.table.magnitude {
		return promised * scaleShift * s.spacing / max(scale, s.table.magnitude)
	}
	if math.IsInf(least, 1) && cmplx.Abs(e.value) > resolved*steepest {
		return 0
	}
	return min(promised*scaleShift*s.spacing/scale, resolved*steepest)
}

// result returns the best estimate, if it is good enough. A row that has not moved at any step has the slope
// 0, provided that the search for a step that moves it was finished.
func (s *search) result(finished bool) slope {
	still := s.best.flat && !slices.ContainsFunc(s.table.steps, func(r *stepSamples) bool {
		v := r.of(s.row)
		return s.moved(v) || v.has(lost) && v.level < s.best.steps[0].level
	})
	if s.best.steps == nil || s.best.flat && !finished || !still && !s.isUsable(s.best) {
		return slope{}
	}
	return slope{true, s.best, s.negligible(s.best), s.centre, s.spacing}
}
