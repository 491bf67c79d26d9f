package tail

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"spps/internal/formula/eval"
	"spps/internal/formula/interval"
	"spps/internal/num"
	"spps/internal/num/cmat"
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
	return max(cutMargin*min(o.length, cmp.Or(o.Span, o.length)), math.Ldexp(math.Abs(o.origin), nearestOctave))
}

// closeOn returns the cut at which the solutions have parted along a path.
func (o *outlook) closeOn(ctx context.Context, along *path, demand system.Demand, probes []probe) (*Cut, error) {
	if o.IsConstant() && demand.Purpose != system.ForModes {
		return o.cutAt(along, o.margin(), demand, probes)
	}
	at, growth, err := o.newMarch(along, demand, probes).run(ctx)
	if err != nil {
		return nil, err
	}
	cut, err := o.cutAt(along, at, demand, probes)
	if err == nil {
		cut.Growth = growth
	}
	return cut, err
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

const (
	// partedEfolds is the exponent by which an error of the subspace at the cut must fall on the way back. Derived: to a tenth of
	// a rounding. For a mode, it is by how much that must have decayed.
	partedEfolds = 39
	// roughEfolds takes its place in a Rough demand. Tuned.
	roughEfolds = 7
	// mostGrowth bounds the exponent by which a solution grows or turns on the way to the cut. Tuned: some 10 000 steps. A contour
	// also needs about that many samples, so it is allowed less.
	mostGrowth, mostContourGrowth = 3e4, 6e3
	// mostStrides caps those of a march, each of which adds up to strideShare to the distance. Derived: they span a survey.
	mostStrides, strideShare = 600, 0.25
	// steepShare is the share of its steepness far out that an exponent must have, for the solutions to count as parting. Tuned.
	steepShare = 0.25
)

// march finds a cut along a path. It starts beyond the last sample at which the solutions may fail to part, as they do in a well.
type march struct {
	*outlook
	*path
	demand system.Demand
	probes []marchProbe
}

type marchProbe struct {
	lambda complex128
	// far holds the exponents far out along the path, and here those at the last point.
	far, here exponents
	// limit is G far out, in the balance of those exponents. deviations holds, by sample, the most that G differs from it from there
	// on, and integrals a bound of the integral of that.
	limit                 cmat.Matrix
	balance               []int
	deviations, integrals []float64
	// efolds counts those by which the solutions have parted.
	efolds float64
}

func (o *outlook) newMarch(along *path, demand system.Demand, probes []probe) *march {
	m := &march{outlook: o, path: along, demand: demand}
	far := o.far
	if !o.Settled && along.direction != 1 {
		far = along.samples[len(along.samples)-1].terms
	}
	for _, p := range probes {
		limit := o.g.matrix(p.lambda, far)
		balance := o.balance(nil, limit)
		m.probes = append(m.probes, marchProbe{
			lambda: p.lambda, far: o.exponentsOf(limit.Clone(), along.direction), limit: limit.Balance(balance), balance: balance,
			deviations: make([]float64, len(along.samples)+1), integrals: make([]float64, len(along.samples)+1),
		})
	}
	return m
}

// inspect sets the exponents of all probes for some terms, and reports whether the solutions part there as they do far out. It
// passes the distance of G from its limit to a function.
func (m *march) inspect(terms []complex128, deviation func(p *marchProbe, distance float64)) (parting bool) {
	// Tuned: a matrix that is nearer to its limit than this share of the least rate has the same exponents, for all that matters here.
	const near = 1.0 / 64
	parting = true
	for k := range m.probes {
		p := &m.probes[k]
		g, distance := m.g.matrix(p.lambda, terms), math.Inf(1)
		if m.Settled {
			difference := g.Clone().Balance(p.balance)
			for j, z := range p.limit.Data {
				difference.Data[j] -= z
			}
			distance = difference.Peak()
		}
		if deviation(p, distance); distance*p.far.peak <= near*p.far.gap()*p.far.gap()/4 {
			p.here = p.far
			continue
		}
		p.here = m.exponentsOf(g, m.direction)
		parting = parting && p.here.decaying == p.far.decaying && p.here.steepness > steepShare*p.far.steepness
	}
	// An exponent that crosses the imaginary axis between two probes does so in the box.
	for k := 0; k < len(m.probes) && parting && m.demand.Purpose == system.ForContours; k++ {
		parting = m.probes[k].here.keepsSides(&m.probes[(k+1)%len(m.probes)].here)
	}
	return parting
}

// run returns the distance of the cut, and the Growth on the way.
func (m *march) run(ctx context.Context) (at, growth float64, err error) {
	samples := m.path.samples
	next := len(samples) - 1
	for ; next > 0; next-- {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		if !m.inspect(samples[next].terms, func(p *marchProbe, distance float64) {
			p.deviations[next] = max(distance, p.deviations[next+1])
			if next+1 < len(samples) {
				p.integrals[next] = p.integrals[next+1] + interval.Product(p.deviations[next], samples[next+1].at-samples[next].at)
			}
		}) {
			break
		}
	}
	if next == len(samples)-1 && next > 0 {
		return 0, 0, fmt.Errorf("%w: they are not seen to do so as far as it was surveyed", system.ErrTooFar)
	}
	allowed, wanted := mostGrowth, float64(partedEfolds)
	if m.demand.Rough {
		wanted = roughEfolds
	}
	if m.demand.Purpose == system.ForContours {
		allowed = mostContourGrowth
	}
	terms, rates := m.valuesOf(m.G.Terms), make([]float64, len(m.probes))
	at, stride := max(samples[next].at, m.margin()), 0.0
	for _, p := range m.probes {
		growth = max(growth, at*min(p.here.peak, p.far.peak))
	}
	for count := 0; count < mostStrides && growth < allowed && ctx.Err() == nil; count, at = count+1, at+stride {
		for next < len(samples) && samples[next].at <= at {
			next++
		}
		var doubts []float64
		parting := m.inspect(terms(at), func(p *marchProbe, distance float64) {
			// The relative error of the subspace is the integral of the deviation, as far as the solutions have not parted.
			deviation := max(distance, p.deviations[next])
			doubt := deviation / p.far.gap()
			if next < len(samples) {
				doubt = min(doubt, deviation*(samples[next].at-at)+p.integrals[next])
			}
			doubts = append(doubts, min(1, doubt*p.far.peak/p.far.least))
		})
		var peak, needed float64
		for k := range m.probes {
			p := &m.probes[k]
			rate, credit := p.here.gap(), -math.Log(doubts[k])
			if m.demand.Purpose == system.ForModes && m.direction == 1 {
				rate, credit = cmp.Or(p.here.decay, p.here.growth), 0
			}
			if p.efolds += stride * min(rate, rates[k]); !parting {
				p.efolds, rate, credit = 0, 0, 0
			}
			rates[k], peak = rate, max(peak, p.here.peak)
			if missing := wanted - p.efolds - credit; !(missing <= 0) {
				needed = max(needed, (1+missing/2)/rate)
			}
		}
		if growth += stride * peak; needed == 0 {
			return at, growth, nil
		}
		stride = min(needed, strideShare*max(at, m.length))
	}
	return 0, 0, cmp.Or(ctx.Err(), system.ErrTooFar)
}
