package quantity

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/formula/breaks"
	"spps/internal/num"
	"spps/internal/quantity/integrand"
	"spps/internal/quantity/quadrature"
)

// onPanels gives formulas the modes of some rows on the panels of an integration.
type onPanels struct {
	*formulas
	rows   []int
	panels []quadrature.Panel
	// starts holds the place of each panel's first node among the loaded points.
	starts []int
	// values holds each formula on the nodes for one row, and parts its integral. perturbed is scratch.
	values, perturbed [][2]quadrature.Values
	parts             []quadrature.Part
}

func (f *formulas) onPanels(rows []int) *onPanels {
	n := f.Count()
	return &onPanels{formulas: f, rows: rows, values: make([][2]quadrature.Values, n), perturbed: make([][2]quadrature.Values, n), parts: make([]quadrature.Part, n)}
}

// Load implements quadrature.Integrands.
func (o *onPanels) Load(panels []quadrature.Panel) error {
	points := make([]float64, 0, len(panels)*quadrature.Order)
	o.panels, o.starts = panels, o.starts[:0]
	for k := range panels {
		o.starts, points = append(o.starts, len(points)), append(points, panels[k].Nodes()...)
	}
	return o.load(o.rows, points)
}

func (o *onPanels) keep(into [][2]quadrature.Values) {
	for formula := range into {
		re, im := o.Result(formula)
		if into[formula][0] = *re; im != nil {
			into[formula][1] = *im
		}
	}
}

// change returns the integral of the modulus of what the last run has changed in a formula.
func (o *onPanels) change(p *quadrature.Panel, formula int) float64 {
	change := &o.perturbed[formula]
	for part := range change {
		for j, value := range &o.values[formula][part] {
			change[part][j] -= value
		}
	}
	return p.Measure(&change[0], &change[1]).Size
}

// typicalChange is change, but with the median in place of the mean. A jump that has crossed a node does not count.
func (o *onPanels) typicalChange(p *quadrature.Panel, formula int) float64 {
	var changes quadrature.Values
	before, after, sizes := &o.values[formula], &o.perturbed[formula], changes[:len(p.Nodes())]
	for j := range sizes {
		sizes[j] = math.Abs(after[0][j]-before[0][j]) + math.Abs(after[1][j]-before[1][j])
	}
	slices.Sort(sizes)
	return (p.Hi - p.Lo) * sizes[len(sizes)/2]
}

// perturbation is the relative change of the inputs by which the rounding error of a formula is measured. Tuned: it is
// some ten times their own error, from point to point.
const perturbation = 0x1p-46

// measureRow sets values and parts for the k-th row on a panel, which has been placed.
//
// Where w has underflowed it is given the largest size that it may have, and the effect of halving that is
// the doubt. So exp(x²)·u² is not taken for 0 where u is merely too small to be known.
func (o *onPanels) measureRow(panel, k int) {
	p, first := &o.panels[panel], o.starts[panel]
	underflowed := o.run(k, first, len(p.Nodes()), func(complex128, scaled) complex128 { return underflowBelow })
	o.keep(o.values)
	rough := false
	for formula := range o.parts {
		o.parts[formula] = p.Measure(o.Result(formula))
		rough = rough || !o.parts[formula].Resolved()
	}
	if underflowed {
		o.run(k, first, len(p.Nodes()), func(complex128, scaled) complex128 { return underflowBelow / 2 })
		o.keep(o.perturbed)
		for formula := range o.parts {
			part := &o.parts[formula]
			// Once doubt is all there is, halving the panel is of no use.
			if part.Doubt = 2 * o.change(p, formula); part.Doubt >= part.Size/2 {
				part.Error = 0
			}
		}
		return
	}
	if !rough {
		return
	}
	// Terms that cancel leave noise, which no panel resolves. Its size shows when the inputs are perturbed.
	o.runPerturbed(k, first, len(p.Nodes()))
	o.keep(o.perturbed)
	for formula := range o.parts {
		switch part, noise := &o.parts[formula], o.typicalChange(p, formula); {
		case !num.Finite(noise):
		case part.Size <= noise:
			*part, o.values[formula] = quadrature.Part{}, [2]quadrature.Values{}
		case part.Error <= noise:
			part.Error = 0
		}
	}
}

// runPerturbed repeats the last run with inputs that are changed by more than their errors. Those of a system are
// relative to its largest component, so that one which should vanish is all noise.
func (o *onPanels) runPerturbed(k, first, count int) {
	if o.problem.System != nil {
		o.floor = perturbation
		o.run(k, first, count, nil)
		o.floor = 0
		return
	}
	for symbol, in := range o.Inputs {
		factor := 1 + perturbation*math.Cos(float64(symbol))
		for j := range integrand.Lanes {
			in.Re[j], in.Im[j] = factor*in.Re[j], factor*in.Im[j]
		}
	}
	o.Run()
}

// integrals are those of each formula for each row.
type integrals struct{ *onPanels }

// Count implements quadrature.Integrands.
func (s integrals) Count() int { return len(s.rows) * len(s.parts) }

// Measure implements quadrature.Integrands.
func (s integrals) Measure(panel int, parts []quadrature.Part) error {
	if err := s.Place(s.panels[panel].Segment, s.panels[panel].Nodes()); err != nil {
		return err
	}
	for k := range s.rows {
		s.measureRow(panel, k)
		copy(parts[k*len(s.parts):], s.parts)
	}
	return nil
}

// integrate emits the integral from a to b of each formula for each row, with that of its modulus. The rows must be in the
// order of the modes.
func (f *formulas) integrate(rows []int, a, b float64, emit func(formula, row int, value complex128, size float64)) error {
	lo, hi, count := min(a, b), max(a, b), f.Count()
	for batch := range slices.Chunk(rows, batchRows) {
		s := integrals{f.onPanels(batch)}
		parts := make([]quadrature.Part, s.Count())
		if lo < hi {
			var err error
			if parts, err = f.quadrature(s, batch, lo, hi); err != nil {
				return err
			}
			if err := f.atMasses(batch, lo, hi, func(formula, k int, _ float64, value complex128) {
				part := &parts[k*count+formula]
				part.Value, part.Size = part.Value+value, part.Size+cmplx.Abs(value)
			}); err != nil {
				return err
			}
		}
		for i, part := range parts {
			emit(i%count, batch[i/count], num.Scale(math.Copysign(1, b-a), part.Value), part.Size)
		}
	}
	return nil
}

// maxPanels bounds the panels of one integration. Derived: each has twice the nodes of the solver's, and every
// node becomes a panel of the solver for a moment.
func (c *computation) maxPanels() int { return c.limits.Panels / 4 }

// mostFarBreaks caps the break points that are sought all the way to infinity. Tuned: more are taken to be endless.
const mostFarBreaks = 256

// quadrature integrates some functions of the modes of a batch of rows.
func (f *formulas) quadrature(of quadrature.Integrands, rows []int, lo, hi float64) ([]quadrature.Part, error) {
	grid, err := f.grid(rows, lo, hi)
	if err != nil {
		return nil, err
	}
	// A factor may be switched on beyond where the modes are seen. If its break points have no end, the tail
	// finds them as it goes.
	for _, factor := range f.Factors() {
		if math.IsInf(hi-lo, 0) {
			if far, err := breaks.Find(f.ctx, factor, lo, hi, false, mostFarBreaks, f.limits.Terms); err == nil && len(far) > 0 {
				grid = append(grid, far[0], far[len(far)-1])
			}
		}
	}
	slices.Sort(grid)
	var waves [2]quadrature.Waves
	a, b := f.problem.Interval()
	for side, reached := range [2]bool{lo == a, hi == b} {
		if reached && f.modes.Waves[side] != nil {
			waves[side] = f.modes.Waves[side]
		}
	}
	return quadrature.Integrate(f.ctx, of, lo, hi, quadrature.Settings{
		Grid: grid, Waves: waves, Noise: f.noise, Batch: f.pointsPerLoad(len(rows)) / quadrature.Order, MaxPanels: f.maxPanels(),
	})
}
