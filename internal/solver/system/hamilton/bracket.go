package hamilton

import (
	"math"

	"spps/internal/num"
)

// bracket holds the eigenvalues whose indices run from the count of lo to that of hi.
type bracket struct {
	lo, hi probe
	// outer is the nearest earlier end, if hasOuter.
	outer    probe
	hasOuter bool
	// value estimates their mean, and doubt how far off that is.
	value, doubt float64
	// stalls counts the rounds since the width was last halved, to halved.
	stalls int
	halved float64
	// miscounted says that a count of the last round made no sense, and zone is the distance from value within which they may not.
	miscounted bool
	zone       float64
	// fresh says that value is still the estimate from the bracket that this one was cut from.
	fresh bool
	// provisional says that value lacks one probe, for which that of its error is to serve, and reopened that this has been tried.
	provisional, reopened bool
	state                 state
	// noise is the error of value, once it is measured.
	noise float64
}

// state says how far a bracket has come.
type state int

const (
	open state = iota
	located
	measured
)

func (b *bracket) size() int { return b.hi.count - b.lo.count }

func (b *bracket) width() float64 { return b.hi.at - b.lo.at }

// newBracket returns the one between two probes, where Φ behaves like a power of the distance from its value, times exp(trend·μ).
func newBracket(lo, hi probe, power int, trend float64) bracket {
	b := bracket{lo: lo, hi: hi, halved: hi.at - lo.at, fresh: true}
	b.value = b.point(math.Exp((lo.log - hi.log + trend*b.width()) / float64(power)))
	b.doubt = min(b.value-lo.at, hi.at-b.value)
	return b
}

// bracketAmong returns the one from probe k to the next. The probes around them give the trend of Φ, by a line that is fitted to
// their logarithms, and the outer probe if one of them lies before the next eigenvalue.
func bracketAmong(probes []probe, k int) bracket {
	// Tuned: with so many more on each side the zeros of Φ average out.
	const reach = 3
	lo, hi, around := probes[k], probes[k+1], probes[max(k-reach, 0):min(k+2+reach, len(probes))]
	var x, y, xx, xy float64
	for i := range around {
		offset, log := (around[i].at-lo.at)/(hi.at-lo.at), around[i].log
		x, y, xx, xy = x+offset, y+log, xx+offset*offset, xy+offset*log
	}
	count, trend := float64(len(around)), 0.0
	if slope := (count*xy - x*y) / (count*xx - x*x) / (hi.at - lo.at); len(around) > reach && num.Finite(slope) {
		trend = slope
	}
	b := newBracket(lo, hi, hi.count-lo.count, trend)
	b.doubt = min(b.doubt, b.width()/4)
	for _, j := range [...]int{k - 1, k + 2} {
		if j >= 0 && j < len(probes) && (probes[j].count == lo.count || probes[j].count == hi.count) {
			b.outer, b.hasOuter, b.fresh = probes[j], true, false
		}
	}
	return b
}

// point returns the one whose distances from the lower and the upper end have some ratio.
func (b *bracket) point(ratio float64) float64 {
	if ratio < 1 {
		return b.lo.at + b.width()*ratio/(1+ratio)
	}
	return b.hi.at - b.width()/(1+ratio)
}

// narrow moves an end to a probe that has its count.
func (b *bracket) narrow(p probe) {
	end := &b.hi
	if p.count == b.lo.count {
		end = &b.lo
	}
	old := *end
	*end, b.fresh = p, false
	if distance := func(q *probe) float64 { return math.Abs(q.at - p.at) }; !b.hasOuter || distance(&old) < distance(&b.outer) {
		b.outer, b.hasOuter = old, true
	}
}

// newtonSteps caps those of estimate, which end with one below lastStep. Tuned: the equation is convex, and nearly linear.
const newtonSteps, lastStep = 6, 0x1p-10

// estimate sets value and doubt. It divides Φ by the factors of the neighbours, and takes the rest for
// |μ - value|^size·exp(a + bμ), which makes multiple eigenvalues and clusters as quick to find as simple ones.
func (b *bracket) estimate(neighbours ...[]bracket) {
	// rise returns the logarithm of that root of the rest at p, less that at hi.
	rise := func(p *probe) float64 {
		product, log := 1.0, p.log-b.hi.log
		for _, list := range neighbours {
			for k := range list {
				other := &list[k]
				// A neighbour that is less well known than it is near would do harm.
				if min(math.Abs(p.at-other.value), math.Abs(b.hi.at-other.value), math.Abs(b.lo.at-other.value)) <= other.doubt/2 {
					continue
				}
				if ratio := math.Abs((p.at - other.value) / (b.hi.at - other.value)); other.size() == 1 {
					product *= ratio
				} else {
					log -= float64(other.size()) * math.Log(ratio)
				}
			}
		}
		return (log - math.Log(product)) / float64(b.size())
	}
	secant := rise(&b.lo)
	ratio := math.Exp(secant)
	if b.value, b.doubt = b.point(ratio), b.width()/4; !b.hasOuter {
		return
	}
	// Let the outer probe lie u widths beyond the nearer end, and let exp(z) be the ratio of the distances from the other end and
	// from that one. The model says that log(1 + u + u·exp(z)) + u·(z - secant) is the rise from that end to the outer probe.
	u, target, below := (b.outer.at-b.hi.at)/b.width(), rise(&b.outer), b.outer.at < b.hi.at
	if below {
		u, target, ratio = (b.lo.at-b.outer.at)/b.width(), target-secant, 1/ratio
	}
	var shift float64
	for range newtonSteps {
		sum := 1 + u + u*ratio
		step := (math.Log(sum) + u*shift - target) / (u*ratio/sum + u)
		if !(math.Abs(step) > lastStep) {
			ratio *= 1 - step + step*step/2
			break
		}
		shift, ratio = shift-step, ratio*math.Exp(-step)
	}
	if below {
		ratio = 1 / ratio
	}
	if better := b.point(ratio); !math.IsNaN(better) {
		b.value, b.doubt = better, math.Abs(better-b.value)
	}
}

// isNarrow reports whether value is within a tolerance of the eigenvalues, given the distance within which there is no
// other. The secant is off by about the product of its distances from the ends over that gap.
func (b *bracket) isNarrow(tolerance, gap float64) bool {
	// Tuned: within this share of the gap the curvature of Φ is steady.
	const steady = 1.0 / 64
	// The doubt is the difference of two rounded values, and so may be twice the tolerance for nothing.
	return b.size() == 1 && b.hasOuter && b.width() <= steady*gap && b.doubt <= 2*tolerance && (b.value-b.lo.at)*(b.hi.at-b.value) <= tolerance*gap
}

// lacksOneProbe reports whether a probe at an offset from value, away from the nearer end, is likely to make the bracket narrow.
func (b *bracket) lacksOneProbe(offset, tolerance, gap float64) bool {
	// Tuned: no other eigenvalue is felt at this share of the gap.
	const faint = 0x1p-12
	near := min(b.value-b.lo.at, b.hi.at-b.value)
	return b.size() == 1 && b.hasOuter && b.zone == 0 && !b.miscounted && b.doubt <= offset && offset <= faint*gap &&
		near+2*offset < b.width() && near <= faint*gap && 2*near*offset <= tolerance*gap
}

// inwards returns the sign of the way from value to the further end.
func (b *bracket) inwards() float64 { return math.Copysign(1, (b.hi.at-b.value)-(b.value-b.lo.at)) }

// propose appends up to so many points at which to probe next.
func (b *bracket) propose(points []float64, most int, tolerance, gap float64) []float64 {
	if b.stalls++; b.width() <= b.halved/2 {
		b.stalls, b.halved = 0, b.width()
	}
	if b.miscounted {
		// Tuned: a few rounds get out of the noise, and not far beyond it.
		const widening = 3
		b.miscounted, b.zone = false, widening*max(b.zone, tolerance)
	}
	if b.zone > 0 && b.stalls < 4 {
		return b.zoneEnds(points, most)
	}
	// Points are given by their distance from the end that is nearer to value.
	end, inwards, width := b.lo.at, b.inwards(), b.width()
	if inwards < 0 {
		end = b.hi.at
	}
	near := math.Abs(b.value - end)
	first := near
	switch {
	case b.stalls >= 4:
		first = width / 2
	case b.stalls == 3:
		first = math.Sqrt(max(near, tolerance)) * math.Sqrt(width/2)
	case b.size() == 1 && 4*near*near <= tolerance*gap:
		first = 2 * near // one probe on the other side ends the search
	case b.stalls == 2:
		first = near + min(near, b.doubt)
	}
	spread := max(min(b.doubt, near)/2, 1.5*tolerance)
	start := len(points)
	for k := range most {
		distance := first
		switch {
		case k%3 == 1:
			distance = near + spread/float64(1+k*k/3)
		case k%3 == 2:
			distance = near - spread/float64(1+(k-1)*(k-1)/3)
		case k > 0:
			distance = width * float64(k) / float64(most+1)
		}
		margin := min(max(1.5*tolerance, b.zone), width/2)
		distance = min(max(distance, margin), width-margin)
		if point := end + inwards*distance; len(points) == start || point != points[len(points)-1] {
			points = append(points, point)
		}
	}
	return points
}

// zoneEnds appends the ends of the zone, first that on the wider side.
func (b *bracket) zoneEnds(points []float64, most int) []float64 {
	offset := b.inwards() * min(b.zone, b.width()/4)
	if points = append(points, b.value+offset); most > 1 && b.value-offset > b.lo.at && b.value-offset < b.hi.at {
		points = append(points, b.value-offset)
	}
	return points
}
