package tail

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"spps/internal/formula/interval"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/system"
)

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
	// toLimit asks for the point from which on G is its limit, however little the solutions have parted.
	toLimit bool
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
	// distance is that of G from its limit at the last point, and rate that at which the solutions part there.
	distance, rate float64
	// efolds counts those by which they have parted since they last failed to, and fastest is the highest rate since then.
	efolds, fastest float64
	// open counts the exponents of the channels at whose edge λ lies, if the demand is Rough and all others are far greater.
	open int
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
		if p := &m.probes[len(m.probes)-1]; demand.Rough {
			p.open = p.far.slow()
		}
	}
	return m
}

// inspect sets the exponents of all probes for some terms, and reports whether the solutions part there as they do far out.
func (m *march) inspect(terms []complex128) (parting bool) {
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
		if p.distance = distance; p.open == 0 && distance*p.far.peak <= near*p.far.gap()*p.far.gap()/4 {
			p.here = p.far
			continue
		}
		p.here = m.exponentsOf(g, m.direction)
		if p.open > 0 {
			p.distance = min(p.distance, p.openDistance())
		}
		parting = parting && p.here.decaying == p.far.decaying && p.here.steepness > steepShare*p.far.steepness
	}
	// An exponent that crosses the imaginary axis between two probes does so in the box.
	for k := 0; k < len(m.probes) && parting && m.demand.Purpose == system.ForContours; k++ {
		parting = m.probes[k].here.keepsSides(&m.probes[(k+1)%len(m.probes)].here)
	}
	return parting
}

// openDistance returns what the distance would be if only the open channels changed, by as much as the squares of their exponents
// have. A closed channel follows its own tail at once, so a state at the edge feels that only through these.
func (p *marchProbe) openDistance() (distance float64) {
	for _, mu := range p.here.bySize()[:p.open] {
		limit := p.far.nearest(mu)
		distance = max(distance, num.Abs(mu*mu-limit*limit)/p.far.peak)
	}
	return distance
}

// closedLength returns the distance over which an error in the closed channels dies away, or 0 if they are not judged apart.
func (p *marchProbe) closedLength() (length float64) {
	for _, mu := range p.here.bySize()[p.open:] {
		if p.open > 0 {
			length = max(length, partedEfolds/2/math.Abs(real(mu)))
		}
	}
	return length
}

// lastWell goes through the samples inwards, and returns the first at which the solutions may fail to part, or else 0.
func (m *march) lastWell(ctx context.Context) (int, error) {
	samples := m.samples
	for j := len(samples) - 1; j > 0; j-- {
		parting := m.inspect(samples[j].terms)
		for k := range m.probes {
			p := &m.probes[k]
			p.deviations[j] = max(p.distance, p.deviations[j+1])
			p.integrals[j] = p.integrals[j+1] + interval.Product(p.deviations[j], samples[min(j+1, len(samples)-1)].at-samples[j].at)
		}
		switch {
		case !parting && j == len(samples)-1:
			return 0, fmt.Errorf("%w: they are not seen to do so as far as it was surveyed", system.ErrTooFar)
		case !parting || ctx.Err() != nil:
			return j, ctx.Err()
		}
	}
	return 0, nil
}

// run returns the distance of the cut, and the Growth on the way.
func (m *march) run(ctx context.Context) (at, growth float64, err error) {
	next, err := m.lastWell(ctx)
	if err != nil {
		return 0, 0, err
	}
	samples, terms, allowed := m.samples, m.valuesOf(m.G.Terms), mostGrowth
	if m.demand.Purpose == system.ForContours {
		allowed = mostContourGrowth
	}
	at = max(samples[next].at, m.margin())
	for _, p := range m.probes {
		growth = max(growth, at*min(p.here.peak, p.far.peak))
	}
	for count, stride := 0, 0.0; count < mostStrides && growth < allowed && ctx.Err() == nil; count, at = count+1, at+stride {
		for next < len(samples) && samples[next].at <= at {
			next++
		}
		var peak, needed float64
		parting := m.inspect(terms(at))
		for k := range m.probes {
			p := &m.probes[k]
			if m.advance(p, stride, parting); !parting {
				needed = math.Inf(1)
			} else if missing := m.missing(p, at, next); !(missing <= 0) {
				needed = max(needed, (1+missing/2)/p.rate)
			}
			peak = max(peak, p.here.peak)
		}
		if growth += stride * peak; needed == 0 {
			return at + m.probes[0].closedLength(), growth, nil
		}
		stride = min(needed, strideShare*max(at, m.length))
	}
	return 0, 0, cmp.Or(ctx.Err(), system.ErrTooFar)
}

// fades reports whether the mode itself is to decay, and not only an error of it.
func (m *march) fades() bool {
	return m.demand.Purpose == system.ForModes && m.direction == 1 && !m.toLimit
}

// advance adds a stride to the e-folds of a probe, at the lower of the rates at its ends.
func (m *march) advance(p *marchProbe, stride float64, parting bool) {
	rate := p.here.gap()
	if m.fades() {
		rate = cmp.Or(p.here.decay, p.here.growth)
	}
	if p.efolds, p.rate, p.fastest = p.efolds+stride*min(rate, p.rate), rate, max(rate, p.fastest); !parting {
		p.efolds, p.rate, p.fastest = 0, 0, 0
	}
}

// missing returns the e-folds that a probe still lacks at a distance, given the first sample beyond that.
func (m *march) missing(p *marchProbe, at float64, next int) float64 {
	if m.fades() {
		return partedEfolds - p.efolds
	}
	// The error of the subspace is the integral of the deviation, as far as the solutions have not parted. It is taken relative
	// to the slowest of them.
	deviation := max(p.distance, p.deviations[next])
	doubt := deviation / p.far.gap()
	if samples := m.samples; next < len(samples) {
		doubt = min(doubt, deviation*(samples[next].at-at)+p.integrals[next])
	}
	doubt *= p.far.peak / p.far.least
	if m.toLimit {
		return partedEfolds + math.Log(doubt)
	}
	missing := partedEfolds - p.efolds + math.Log(min(1, doubt))
	if slowest := min(p.rate, p.far.gap()); m.demand.Rough {
		// An eigenvalue moves by the error of u'/u times u²/∫u² at the cut, and its distance from the edge is about slowest².
		weight := min(p.rate, math.Exp(-p.efolds)*p.fastest)
		missing = min(missing, roughEfolds+math.Log(min(doubt, p.rate/slowest)*weight/slowest))
	}
	return missing
}
