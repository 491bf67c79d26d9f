package rewriting_test

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

const (
	// rounding, times the size of the terms, allows for the rounding of the request's constants and of
	// the closed forms. It is tuned: a few dozen operations, each good to half a unit in the last place.
	rounding = 32 * 0x1p-52
	// maxMagnification bounds how far a trial may magnify that rounding, so that the allowance stays a
	// tenth of uselessError.
	maxMagnification = 1e5
	// clearance, times the scale, parts the border of a range or a region from the whole spectrum.
	clearance = 1e-3
	// maxDraws caps the search for rewritings that apply.
	maxDraws = 1000
)

// selection is how a trial asks for its rows.
type selection int

const (
	byCount selection = iota
	byMode
	byRange
	byRegion
	lowestOnly
)

// trial is a request and the answer that it must get.
type trial struct {
	base       string
	rewritings []string
	request    fields
	// want holds the rows, fundamental first. Only if ordered must the answer list them so.
	want    []complex128
	ordered bool
	edge    *complex128
	// mayBind says that rounding may add one row at the edge.
	mayBind bool
	// allowance is the effect of rounding the request's constants, beyond a relative one.
	scale, allowance float64
}

// newTrial returns nil if no draw applied.
func newTrial(bases []base, seed uint64, number int) *trial {
	random := rand.New(rand.NewPCG(seed, uint64(number)))
	b, steps := bases[random.IntN(len(bases))], 1+random.IntN(3)
	for range maxDraws {
		pr := &problem{
			random: random, parameters: map[string]float64{},
			interval: wholeLine, p: "1", r: "1", diffusivity: "1", factor: 1, scale: 1,
		}
		b.build(pr)
		t := &trial{base: b.name}
		if t.rewrite(pr, steps) && t.ask(pr) {
			return t
		}
	}
	return nil
}

// rewrite reports whether all of the rewritings that it drew applied, and left a well-conditioned problem.
func (t *trial) rewrite(pr *problem, steps int) bool {
	var chosen []rewriting
	for range steps {
		next := pick(pr, pick(pr, rewritings...)...)
		if next.stage != changeOfCoordinates && slices.ContainsFunc(chosen, func(r rewriting) bool { return r.stage == next.stage }) {
			return false
		}
		chosen = append(chosen, next)
	}
	slices.SortStableFunc(chosen, func(a, b rewriting) int { return cmp.Compare(a.stage, b.stage) })
	for _, r := range chosen {
		// The last two tests fail on a NaN.
		if !r.apply(pr) || !(pr.reach() < math.Inf(1)) || !(pr.magnification() <= maxMagnification) {
			return false
		}
		t.rewritings = append(t.rewritings, r.name)
	}
	return true
}

func (pr *problem) magnification() float64 { return (1 + pr.cancelled/pr.scale) * (1 + pr.offset) }

// ask adds a query, and reports whether its answer is beyond doubt.
func (t *trial) ask(pr *problem) bool {
	count := 1 + pr.random.IntN(maxCount)
	if pr.selection == lowestOnly {
		count = 1
	}
	t.request, t.want = pr.request(), slices.Clone(pr.values[:min(count, len(pr.values))])
	switch pr.selection {
	case byRange, byRegion:
		if !t.askWithin(pr) {
			return false
		}
	case byMode:
		t.request["order"] = "mode"
		fallthrough
	default:
		t.request["count"], t.ordered, t.mayBind = count, true, pr.halfBound && count > len(pr.values)
	}
	for k := range t.want {
		t.want[k] *= pr.factor
	}
	if pr.edge != nil {
		t.edge = new(*pr.edge * pr.factor)
	}
	t.scale = pr.scale * cmplx.Abs(pr.factor)
	t.allowance = rounding * pr.magnification() * max(t.scale, cmplx.Abs(t.want[0]))
	return true
}

// askWithin asks for a disc, or for its diameter, that ends halfway from the last row to what follows.
func (t *trial) askWithin(pr *problem) bool {
	var next float64
	if len(t.want) < len(pr.values) {
		next = real(pr.values[len(t.want)])
	} else {
		next = real(*pr.edge)
	}
	lo, hi := real(t.want[0])-pr.scale, (real(t.want[len(t.want)-1])+next)/2
	center, radius, gap := complex((lo+hi)/2, 0), (hi-lo)/2, clearance*pr.scale
	for k, value := range pr.values {
		depth := radius - cmplx.Abs(value-center)
		if !(math.Abs(depth) > gap) || depth > 0 != (k < len(t.want)) {
			return false
		}
	}
	if pr.edge != nil && real(*pr.edge) < hi+gap {
		return false
	}
	// A lossy state beside the edge is not known well enough to be asked for.
	if pr.edge != nil && imag(*pr.edge) != 0 && real(*pr.edge-t.want[len(t.want)-1]) < 4*math.Abs(imag(*pr.edge)) {
		return false
	}
	center, radius = center*pr.factor, radius*cmplx.Abs(pr.factor)
	if pr.selection == byRange {
		t.request["range"] = []float64{real(center) - radius, real(center) + radius}
	} else {
		t.request["region"] = fields{"center": fields{"re": real(center), "im": imag(center)}, "radius": radius}
	}
	return true
}
