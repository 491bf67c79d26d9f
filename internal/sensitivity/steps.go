package sensitivity

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// state says what became of a row at one step.
type state uint8

const (
	// absent: the problem is refused there, or the row has passed its cut-off.
	absent state = iota
	// lost: the row cannot be told from its neighbours.
	lost
	seen
)

// sample is the change of one row at one step, and the error of its value there.
type sample struct {
	state  state
	change complex128
	error  float64
	// parted says that the row was one of several equal eigenvalues, which differ here. Their spread is part of the error.
	parted bool
}

// stepSamples holds the samples of all rows at one step to the right, and at the same step to the left.
type stepSamples struct {
	level int
	step  float64
	sides [2][]sample
}

// signs are those of the step to the right and to the left.
var signs = [2]float64{1, -1}

const (
	// mostSteps bounds the solves for one set of rows to twice as many. Tuned: an easy row takes about 6, and
	// one whose scale must be sought, or that has no derivative, up to 40.
	mostSteps = 80
	// widestLevels is how far from 1 the binary exponent of a step is sought, unless the parameter itself lies
	// further out. It spans 1e-60 to 1e60, which holds the SI units of any physics.
	widestLevels = 200
	// firstLevels is how far below the parameter the first step lies. Tuned: most dependences are smooth over a
	// sixteenth of it.
	firstLevels = 4
	// stepBits is the length of a step's mantissa. A short one is added exactly even to a far larger number.
	stepBits = 12
)

// stepTable holds the samples at steps of about 2^level, each solved for when it is first needed.
type stepTable struct {
	origin, magnitude float64
	sample            func(step float64) []sample
	// steps is in the order in which they were solved for.
	steps []*stepSamples
	// The levels run from finest to coarsest, and a search starts at first.
	finest, first, coarsest int
}

func newStepTable(origin, magnitude float64, sample func(step float64) []sample) *stepTable {
	t := &stepTable{origin: origin, magnitude: magnitude, sample: sample, first: -firstLevels}
	if magnitude > 0 {
		t.first += math.Ilogb(magnitude)
	}
	// The finest steps still differ from each other after rounding, and neither they nor their squares leave the range of doubles.
	const mantissaBits, spareBits, exponentRange = 52, 4, 500
	t.finest, t.coarsest = max(min(-widestLevels, t.first-mantissaBits), -exponentRange), min(max(widestLevels, t.first), exponentRange)
	if origin > 0 {
		t.finest = max(t.finest, math.Ilogb(origin)-mantissaBits+spareBits)
	}
	t.first = min(max(t.first, -widestLevels), t.coarsest)
	return t
}

// at returns the samples of a level, or nil if it is out of range or the solves are spent.
func (t *stepTable) at(level int) *stepSamples {
	for _, r := range t.steps {
		if r.level == level {
			return r
		}
	}
	if len(t.steps) == mostSteps || level < t.finest || level > t.coarsest {
		return nil
	}
	r := &stepSamples{level: level, step: t.stepAt(level)}
	for side, sign := range signs {
		r.sides[side] = t.sample(sign * r.step)
	}
	t.steps = append(t.steps, r)
	return r
}

// stepAt returns a step from 1 to 1.2 times 2^level that is added to the origin exactly, unless it is far larger.
// Steps in exact ratios could all lie near multiples of a period, and show a slow change in place of a fast one.
// For the same reason a large step is no whole number.
func (t *stepTable) stepAt(level int) float64 {
	_, jitter := math.Modf(math.Abs(float64(level)+0.5) * math.Phi)
	grid := math.Ldexp(1, min(level, 0)-stepBits)
	step := math.Round(math.Ldexp(1+jitter/5, level)/grid) * grid
	return (t.origin + step) - t.origin
}

// rowAtStep is the samples of one row at one step.
type rowAtStep struct {
	level int
	step  float64
	sides [2]sample
}

func (r *stepSamples) of(row int) rowAtStep {
	return rowAtStep{r.level, r.step, [2]sample{r.sides[0][row], r.sides[1][row]}}
}

func (v rowAtStep) has(s state) bool { return v.sides[0].state == s || v.sides[1].state == s }

// change returns the larger change of the two sides, and error the larger error.
func (v rowAtStep) change() float64 {
	return max(cmplx.Abs(v.sides[0].change), cmplx.Abs(v.sides[1].change))
}

func (v rowAtStep) error() float64 { return max(v.sides[0].error, v.sides[1].error) }

// secant returns the slope from the centre to one side.
func (v rowAtStep) secant(side int) complex128 {
	return num.Scale(signs[side]/v.step, v.sides[side].change)
}
