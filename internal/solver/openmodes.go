package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
	"spps/internal/solver/system/shapes"
)

// openSampler is the modeSampler of a System with a singular or infinite end.
type openSampler struct {
	ctx     context.Context
	problem *System
	limits  Limits
	modes   []*openMode
}

// openMode is that of a truncation, with what it does beyond.
type openMode struct {
	*system.Truncation
	inner  *systemSampler
	row    int
	lambda complex128
	// shown is the stretch on which it can be seen.
	shown  [2]float64
	beyond [2]beyondCut
}

// beyondCut is a mode on one side of the Axis, at whose end it is y·2^exp.
type beyondCut struct {
	y   []complex128
	exp int
	// series is set at a regular singular point, or where the mode is a sum of exponentials.
	// wave is the solution as far as reach, and stopped says that it cannot be carried further.
	series  func(x float64) []complex128
	wave    *shapes.Propagated
	reach   float64
	stopped bool
	// faded says that the mode is below rounding there.
	faded bool
}

// newOpenModes returns the modes of some rows. They share one truncation if they can, and else each value has its own.
func newOpenModes(ctx context.Context, problem *System, rows []Eigenvalue, components []int, limits Limits) (*Modes, error) {
	var points []float64
	for _, jump := range problem.Jumps {
		points = append(points, jump.X)
	}
	layout, err := mesh.NewLayout(ctx, problem.Lo, problem.Hi, problem.Terms, points, limits.Breaks)
	if err != nil {
		return nil, err
	}
	s := &openSampler{ctx, problem, limits, make([]*openMode, len(rows))}
	m := &Modes{modeSampler: s, layout: layout, Order: adjacentOrder(rows), Real: allReal(problem, rows), Shown: [2]float64{math.Inf(1), math.Inf(-1)}}
	if len(rows) == 0 {
		t, err := problem.Open.Truncate(ctx, system.Demand{Purpose: system.ForScale, Points: []complex128{1 + 1i}})
		if err == nil {
			m.Shown, m.First = t.Axis, t.Lo
		}
		return m, err
	}
	shared := m.Real && s.add(rows, m.Order, components) == nil
	for left := slices.Clone(m.Order); !shared && len(left) > 0; {
		first := rows[left[0]]
		apart := func(row int) bool { return cmplx.Abs(rows[row].Value-first.Value) > rows[row].Error+first.Error }
		if err := s.add(rows, slices.DeleteFunc(slices.Clone(left), apart), components); err != nil {
			return nil, err
		}
		left = slices.DeleteFunc(left, func(row int) bool { return !apart(row) })
	}
	m.First = math.Inf(1)
	for _, mode := range s.modes {
		m.Shown = [2]float64{min(m.Shown[0], mode.shown[0]), max(m.Shown[1], mode.shown[1])}
		for side, end := range [...]float64{problem.Lo, problem.Hi} {
			if mode.Beyond[side].Rough {
				m.Nearest[side] = max(m.Nearest[side], math.Abs(mode.Axis[side]-end))
			}
		}
		first := mode.shown[0]
		if mode.Beyond[0].Series != nil && num.Finite(problem.Lo) {
			const inwards = 1.0 / 64 // tuned: the first term of the series then decides
			first += inwards * (mode.Axis[0] - first)
		}
		m.First = min(m.First, first)
	}
	return m, ctx.Err()
}

// add makes the modes of some of the rows on one truncation.
func (s *openSampler) add(rows []Eigenvalue, some, components []int) error {
	picked, demand := make([]Eigenvalue, len(some)), system.Demand{Purpose: system.ForModes}
	for k, row := range some {
		picked[k], demand.Points = rows[row], append(demand.Points, rows[row].Value)
	}
	t, err := s.problem.Open.Truncate(s.ctx, demand)
	if _, singular := errors.AsType[*spectrum.SingularError](err); singular || errors.Is(err, system.ErrTooFar) {
		return fault.Refuse(fault.LimitExceeded, "", "the mode of the eigenvalue %.6g reaches too far to be followed; ask for the eigenvalues alone", demand.Points[0])
	} else if err != nil {
		return err
	}
	m, err := meshOfSystem(s.ctx, t.Problem, s.limits)
	if err != nil {
		return err
	}
	inner := newSystemSampler(m, picked, components)
	for k, row := range some {
		s.modes[row] = &openMode{Truncation: t, inner: inner, row: k, lambda: picked[k].Value}
		if err := s.survey(s.modes[row]); err != nil {
			return err
		}
	}
	return nil
}

const (
	// A mode is shown as far as it is above 2^-shownBits of its peak, and has faded below 2^-fadedBits. Tuned.
	shownBits, fadedBits = 14, 36
	// A wave is shown for shownCores times the core of its tail, which is about beyondPhase radians. Tuned.
	shownCores, beyondPhase = 1.5, 12
	// mostWaveSteps bounds those by which it is followed. Tuned: they cover some hundred wavelengths.
	mostWaveSteps = 1024
)

// survey sets where a mode is shown, and its values at the ends of the Axis.
func (s *openSampler) survey(m *openMode) error {
	outline, err := m.inner.Outline(m.row)
	if err != nil {
		return err
	}
	points := []float64{m.Axis[0]}
	for _, stretch := range outline {
		parts := math.Ceil(stretch.Phase)
		for k := 1.0; k <= parts; k++ {
			if x := stretch.Lo + (stretch.Hi-stretch.Lo)*(k/parts); x > points[len(points)-1] && x < m.Axis[1] {
				points = append(points, x)
			}
		}
	}
	points = append(points, m.Axis[1])
	all := make([]int, m.Order)
	for i := range all {
		all[i] = i
	}
	found, err := m.inner.Sample([]int{m.row}, points, all)
	if err != nil {
		return err
	}
	// The exponent of the first component stands for the size of the mode, since the components are balanced.
	levels := found[0].Exps[0]
	peak := slices.Max(levels)
	seen := func(level int) bool { return level > peak-shownBits }
	for side, at := range [...]int{0, len(points) - 1} {
		b := &m.beyond[side]
		b.exp, b.faded, b.reach = levels[at], levels[at] < peak-fadedBits, m.Axis[side]
		for i := range all {
			b.y = append(b.y, num.Ldexp(found[0].Values[i][at], found[0].Exps[i][at]-b.exp))
		}
		for !seen(levels[at]) {
			at += 1 - 2*side
		}
		m.shown[side] = points[min(max(at+2*side-1, 0), len(points)-1)]
		if series := m.Beyond[side].Series; series != nil {
			b.series = series(m.lambda, b.y)
		}
		if end := [...]float64{s.problem.Lo, s.problem.Hi}[side]; num.Finite(end) {
			m.shown[side] = end
		} else if m.Beyond[side].Wave || b.series != nil {
			core, err := s.problem.Open.Truncate(s.ctx, system.Demand{Purpose: system.ForScale, Points: []complex128{m.lambda}})
			if err != nil {
				return err
			}
			length := max(shownCores*math.Abs(core.Axis[side]-m.Axis[side]), (m.Axis[1]-m.Axis[0])/2)
			if m.Beyond[side].Exponential {
				length = b.fading(m.Axis[side], math.Copysign(length, end))
			}
			m.shown[side] = m.Axis[side] + math.Copysign(length, end)
		}
	}
	return nil
}

// fading doubles a distance from the cut until the series has fallen by 2^-shownBits.
func (b *beyondCut) fading(cut, distance float64) float64 {
	size := func(y []complex128) (peak float64) {
		for _, z := range y {
			peak = max(peak, num.Size(z))
		}
		return peak
	}
	for num.Finite(2*distance) && size(b.series(cut+distance)) > math.Ldexp(size(b.y), -shownBits) {
		distance *= 2
	}
	return distance
}

func (s *openSampler) Clustered(row int) bool { return s.modes[row].inner.Clustered(s.modes[row].row) }

func (s *openSampler) Outline(row int) ([]Stretch, error) {
	m := s.modes[row]
	inner, err := m.inner.Outline(m.row)
	var outline []Stretch
	if m.shown[0] < m.Axis[0] {
		outline = append(outline, Stretch{Lo: m.shown[0], Hi: m.Axis[0], Phase: beyondPhase})
	}
	for _, stretch := range inner {
		if stretch.Lo, stretch.Hi = max(stretch.Lo, m.Axis[0]), min(stretch.Hi, m.Axis[1]); stretch.Lo < stretch.Hi {
			outline = append(outline, stretch)
		}
	}
	if m.shown[1] > m.Axis[1] {
		outline = append(outline, Stretch{Lo: m.Axis[1], Hi: m.shown[1], Phase: beyondPhase})
	}
	return outline, err
}

func (s *openSampler) Sample(rows []int, points []float64, components []int) (samples []Samples, err error) {
	samples = make([]Samples, len(rows))
	for k, row := range rows {
		m := s.modes[row]
		from := sort.SearchFloat64s(points, m.Axis[0])
		to := from + sort.Search(len(points)-from, func(j int) bool { return points[from+j] > m.Axis[1] })
		inner, err := m.inner.Sample([]int{m.row}, points[from:to], components)
		if err != nil {
			return nil, err
		}
		left, errLeft := s.sampleBeyond(m, mesh.Left, points[:from], components)
		right, errRight := s.sampleBeyond(m, mesh.Right, points[to:], components)
		if err := errors.Join(errLeft, errRight); err != nil {
			return nil, err
		}
		samples[k] = inner[0]
		for _, i := range components {
			if len(samples[k].Values[i]) < len(points) {
				samples[k].Values[i], samples[k].Exps[i] = slices.Concat(left.Values[i], inner[0].Values[i], right.Values[i]), slices.Concat(left.Exps[i], inner[0].Exps[i], right.Exps[i])
			}
		}
	}
	return samples, nil
}

// sampleBeyond returns a mode at points on one side of its Axis. Where it cannot be followed it is NaN.
func (s *openSampler) sampleBeyond(m *openMode, side mesh.Side, points []float64, components []int) (Samples, error) {
	b, out := &m.beyond[side], Samples{Values: make([][]complex128, m.Order), Exps: make([][]int, m.Order)}
	if len(points) > 0 && m.Beyond[side].Wave {
		return s.sampleWave(m, side, points, components)
	}
	for _, i := range components {
		out.Values[i], out.Exps[i] = make([]complex128, len(points)), make([]int, len(points))
	}
	for j, x := range points {
		var y []complex128
		if b.series != nil {
			y = b.series(x)
		}
		for _, i := range components {
			switch out.Exps[i][j] = b.exp; {
			case y != nil && s.problem.Real && imag(m.lambda) == 0:
				out.Values[i][j] = complex(real(y[i]), 0)
			case y != nil:
				out.Values[i][j] = y[i]
			case !b.faded:
				out.Values[i][j] = cmplx.NaN()
			}
		}
	}
	return out, nil
}

// sampleWave is sampleBeyond for a wave, which it carries on in stretches that double.
func (s *openSampler) sampleWave(m *openMode, side mesh.Side, points []float64, components []int) (Samples, error) {
	b, from := &m.beyond[side], m.Axis[side]
	farthest := points[int(side)*(len(points)-1)]
	for !b.stopped && math.Abs(b.reach-from) < math.Abs(farthest-from) {
		to := from + 2*cmp.Or(b.reach-from, (m.shown[side]-from)/2)
		if end := [...]float64{s.problem.Lo, s.problem.Hi}[side]; num.Finite(end) {
			to = end/2 + b.reach/2
		}
		b.stopped = to == b.reach || s.extendWave(m, side, to) != nil
	}
	if err := s.ctx.Err(); err != nil {
		return Samples{}, err
	}
	lost := func(x float64) bool { return math.Abs(x-from) > math.Abs(b.reach-from) }
	known := slices.DeleteFunc(slices.Clone(points), lost)
	out := Samples{Values: make([][]complex128, m.Order), Exps: make([][]int, m.Order)}
	if len(known) > 0 {
		var err error
		if out, err = b.wave.Sample(known, components); err != nil {
			return out, err
		}
	}
	for _, i := range components {
		if missing := len(points) - len(out.Values[i]); missing > 0 {
			at := int(side) * len(known)
			out.Values[i], out.Exps[i] = slices.Insert(out.Values[i], at, slices.Repeat([]complex128{cmplx.NaN()}, missing)...), slices.Insert(out.Exps[i], at, make([]int, missing)...)
		}
	}
	return out, nil
}

// extendWave carries a mode along the real axis to a point.
func (s *openSampler) extendWave(m *openMode, side mesh.Side, to float64) error {
	b, from := &m.beyond[side], m.Axis[side]
	stretch := *s.problem
	stretch.Lo, stretch.Hi, stretch.Jumps, stretch.Open = min(from, to), max(from, to), nil, nil
	onStretch, err := meshOfSystem(s.ctx, &stretch, Limits{Breaks: s.limits.Breaks, Panels: min(s.limits.Panels, mostWaveSteps)})
	if err != nil {
		return err
	}
	wave, err := shapes.Propagate(onStretch, m.lambda, 1-side, b.y, b.exp)
	if err == nil {
		b.wave, b.reach = wave, to
	}
	return err
}
