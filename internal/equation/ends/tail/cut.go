package tail

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"spps/internal/formula/eval"
	"spps/internal/num"
	"spps/internal/solver/system"
)

// Cut says where and how a tail is closed.
type Cut struct {
	// X is where the real axis is left. Ray is nil if the interval ends there.
	X       float64
	Ray     *Ray
	Closure system.Closure
	// Wave says that the solution does not decay on the real axis.
	Wave bool
	// Growth estimates the exponent by which a solution grows or turns on the way to the cut.
	Growth float64
	// Spread is that of a system.Truncation, and Series is that of a system.Continuation.
	Spread float64
	Series func(lambda complex128, y []complex128) func(x float64) []complex128
}

// cutMargin is the share of the layers' width, or of a wavelength, that is kept of a constant tail. Tuned: any would do that
// keeps the last jump inside, and a thin one costs nothing.
const cutMargin = 0x1p-10

// coreLengths is the number of lengths of a tail on which the lowest modes live. Tuned: about one wavelength.
const coreLengths = 4

// Close returns the cut for a demand, beyond a point that lies further in. That may be the other end, or infinite.
func (t *Tail) Close(ctx context.Context, demand system.Demand, inner float64) (*Cut, error) {
	origin, lambda := t.Origin, typical(demand.Box)
	if num.Finite(inner) {
		origin = t.T(inner)
	}
	if demand.Purpose != system.ForContours {
		lambda = demand.Points[0]
	}
	if demand.Purpose == system.ForScale {
		return &Cut{X: t.X(origin + coreLengths*t.analyst().anyLength(origin, lambda))}, nil
	}
	o, err := t.look(ctx, origin, lambda)
	if err != nil {
		return nil, err
	}
	if t.Free {
		return o.closeFree(demand)
	}
	probes, err := o.probes(ctx, demand)
	if err != nil {
		return nil, err
	}
	if t.Outgoing {
		return o.closeOutgoing(ctx, demand, probes)
	}
	for _, p := range probes {
		if !p.far.parted() && !t.IsConstant() {
			return nil, o.meeting(p.lambda, demand.Box)
		}
	}
	return o.closeOn(ctx, o.axis(), demand, probes)
}

// closeFree returns the cut beyond which Q·t² is below rounding. The solution that tends to a constant is then flat.
func (o *outlook) closeFree(demand system.Demand) (*Cut, error) {
	lambdas := demand.Points
	if demand.Purpose == system.ForContours {
		lambdas = []complex128{demand.Box.Lo, demand.Box.Hi, typical(demand.Box)}
	}
	last := len(o.samples) - 1
	for last > 0 && !slices.ContainsFunc(lambdas, func(lambda complex128) bool {
		here := o.samples[last-1]
		return !(num.Size(o.g.matrix(lambda, here.terms).At(1, 0))*here.at*here.at <= num.Eps)
	}) {
		last--
	}
	if last == len(o.samples)-1 && !o.IsConstant() {
		return nil, system.ErrTooFar
	}
	cut, err := o.cutAt(o.axis(), o.samples[last].at, demand, nil)
	if err == nil {
		cut.Wave = true
	}
	return cut, err
}

// probes returns the λ by which a demand is judged.
func (o *outlook) probes(ctx context.Context, demand system.Demand) (probes []probe, err error) {
	switch {
	case demand.Purpose == system.ForCounts:
		demand.Points = demand.Points[:1] // the solutions part faster at any lower λ
	case demand.Purpose != system.ForContours:
	case o.IsConstant() && o.Scalar:
		demand.Points = []complex128{demand.Box.Centre()}
	default:
		return o.boundary(ctx, demand.Box)
	}
	for _, lambda := range demand.Points {
		probes = append(probes, o.probe(lambda))
	}
	return probes, nil
}

// path is the line t = start + direction·s.
type path struct {
	start     float64
	direction complex128
	samples   []sample
	// valuesOf returns a function of s for some pieces in t, or nil if they have no values there.
	valuesOf func([]*eval.Piece) func(s float64) []complex128
}

// axis returns the real one from the origin.
func (o *outlook) axis() *path {
	return &path{o.origin, 1, o.samples, func(pieces []*eval.Piece) func(float64) []complex128 {
		return func(s float64) []complex128 { return valuesNear(pieces, o.origin, s) }
	}}
}

// margin returns the least distance of a cut from the origin.
func (o *outlook) margin() float64 {
	if o.FromSingular && o.IsConstant() {
		return o.length / 2 // the other end takes its room from this one, and may lose digits in a small one
	}
	return max(cutMargin*min(o.length, cmp.Or(o.Span, o.length)), math.Ldexp(math.Abs(o.origin), nearestOctave))
}

// closeOn returns the cut at which the solutions have parted along a path.
func (o *outlook) closeOn(ctx context.Context, along *path, demand system.Demand, probes []probe) (*Cut, error) {
	if o.IsConstant() && demand.Purpose != system.ForModes {
		return o.cutAt(along, o.margin(), demand, probes)
	}
	at, growth, err := o.newMarch(along, demand, probes).run(ctx)
	if errors.Is(err, system.ErrTooFar) && demand.Purpose == system.ForModes && o.Settled && o.Infinite() && !o.Scalar {
		return o.closeAtLimit(ctx, demand, probes)
	} else if err != nil {
		return nil, err
	}
	cut, err := o.cutAt(along, at, demand, probes)
	if err != nil {
		return nil, err
	}
	slowest, fastest := math.Inf(1), 0.0
	for _, p := range probes {
		slowest, fastest = min(slowest, p.far.peak), max(fastest, p.far.peak)
	}
	cut.Growth, cut.Spread = growth, fastest/slowest
	return cut, nil
}

// cutAt returns the cut at a distance along a path.
func (o *outlook) cutAt(along *path, at float64, demand system.Demand, probes []probe) (cut *Cut, err error) {
	cut = &Cut{X: o.X(along.start + at)}
	if along.direction != 1 {
		cut.X, cut.Ray = o.X(along.start), &Ray{Tail: o.Tail, start: along.start, direction: along.direction, length: at}
	} else if o.Infinite() {
		at = o.T(cut.X) - along.start
	}
	gauge := along.valuesOf(o.Gauge.Terms)
	if gauge == nil {
		return nil, errNoRay
	}
	c := &closure{gauge: o.Gauge.evaluator(o.Order), gaugeTerms: gauge(at)}
	if cut.Closure = c; o.Wavenumber.Roots != nil {
		c.subspace = &limitWave{o.Wavenumber.evaluator(1)}
		return cut, nil
	}
	c.subspace, err = o.freeze(along, at, demand, probes)
	return cut, err
}
