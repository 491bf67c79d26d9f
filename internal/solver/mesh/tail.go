package mesh

import (
	"math"
	"slices"
	"sort"

	"spps/internal/solver/chain"
	"spps/internal/solver/num"
)

// tail is the part of the interval between the roots and a singular end. It gets panels only as far
// out as some λ needs them.
type tail[T num.Scalar] struct {
	ray
	survey[T]
	// start is the distance at which the roots end.
	start float64

	Singularity
	power     *power[T]
	flat      *flat[T]
	continuum *Continuum
	// floor[i] is the least real λ at which solutions oscillate at station i or beyond.
	floor []float64

	// ladder holds the panels so far, in rising order of x, and steps says where its rungs end.
	ladder []*node[T]
	steps  []ladderStep
}

// ladderStep gives the stations and the panels from the start of a tail to the end of a rung.
type ladderStep struct{ stations, panels int }

// ending is the way in which the principal solution is started at a cut.
type ending int

const (
	// byWall is u = 0, where the principal solution has decayed too far for its slope to matter.
	byWall ending = iota
	// byPower is the limiting power of the distance.
	byPower
	// byFlat is the decaying exponential of a flat tail.
	byFlat
	// byGuess is the local exponential, where the survey ran out before anything else would do.
	byGuess
)

// cut is where a tail is cut off, counted in stations, and how.
type cut struct {
	stations int
	ending
	// decay is the e-folds from the last turning point to the cut.
	decay float64
}

// demand says what a cut must serve.
type demand[T num.Scalar] struct {
	// turning counts the stations up to the last at which solutions may oscillate.
	turning int
	// rate returns the least Re √Δ at a station, and size is the largest |λ|.
	rate func(*station[T]) float64
	size float64
	// whole asks for the eigenfunction itself, with relative accuracy out to the distance given.
	whole    bool
	distance float64
}

const (
	// enoughDecay is the e-folds after which a wrong start has faded to e⁻⁴⁰ < 1e-17, with two to
	// spare for the roughness of the sum.
	enoughDecay = 22
	// underflowDecay is the e-folds after which an eigenfunction is 0 in double precision.
	underflowDecay = 780
	// logNegligibleDrift is log₂ of a drift that cannot move an eigenvalue, even if it fades slowly.
	logNegligibleDrift = -58
)

func (t *tail[T]) setFloor() {
	t.floor = make([]float64, len(t.stations))
	floor := math.Inf(1)
	for i := len(t.stations) - 1; i >= 0; i-- {
		s := &t.stations[i]
		if here := (num.Re(s.level) + derivativeNoise) / num.Abs(s.weight); here < floor {
			floor = here
		}
		t.floor[i] = floor
	}
}

// demandAt returns the demand of one λ.
func (t *tail[T]) demandAt(lambda T) demand[T] {
	d := demand[T]{size: num.Abs(lambda), rate: func(s *station[T]) float64 { return decayRate(s.level - lambda*s.weight) }}
	if num.IsReal[T]() {
		d.turning = sort.SearchFloat64s(t.floor, num.Re(lambda))
	} else {
		d.turning = t.lastWhere(func(s *station[T]) bool { return oscillatory(s.level + derivativeNoise - lambda*s.weight) })
	}
	return d
}

// lastWhere counts the stations up to the last that satisfies a condition.
func (t *tail[T]) lastWhere(holds func(*station[T]) bool) int {
	n := len(t.stations)
	for n > 0 && !holds(&t.stations[n-1]) {
		n--
	}
	return n
}

// cutFor walks out from the last turning point until some start of the principal solution will do.
func (t *tail[T]) cutFor(d *demand[T]) cut {
	c, needed, limit := cut{stations: d.turning}, float64(enoughDecay), len(t.stations)
	if t.flat != nil {
		limit = t.flat.stations
	}
	for before := 0.0; c.stations < limit; {
		s := &t.stations[c.stations]
		// The sum starts at the first station past the turning point, which may be just before it.
		rate := d.rate(s)
		if c.stations > d.turning {
			c.decay += 0.25 * (before + rate) * (s.ds + t.stations[c.stations-1].ds)
		}
		c.stations, before = c.stations+1, rate
		covered := !d.whole || !t.beyond(d.distance, s.distance)
		if t.power != nil {
			logDrift := num.RoughLog2(t.power.drift[c.stations-1] + d.size*t.power.weight[c.stations-1])
			if !d.whole {
				logDrift -= 2 * c.decay / math.Ln2
			}
			if covered && logDrift <= logNegligibleDrift {
				break
			}
			continue
		}
		if !covered {
			needed = min(c.decay, underflowDecay) + enoughDecay
		}
		if c.decay >= needed {
			return c
		}
	}
	switch {
	case t.power != nil:
		c.ending = byPower
	case t.flat != nil:
		c.ending, c.stations = byFlat, limit
	default:
		c.ending = byGuess
	}
	return c
}

func (t *tail[T]) distanceOf(stations int) float64 {
	if stations == 0 {
		return t.start
	}
	return t.stations[stations-1].distance
}

// steepest is the factor by which Δ may grow across a rung, so that little is built inside a wall.
const steepest = 8

// climb returns the panels of the rungs that cover a number of stations, building any that are
// missing, and the number of stations that they do cover.
func (m *Mesh[T]) climb(t *tail[T], stations int) ([]*node[T], int, error) {
	if len(t.steps) == 0 {
		t.steps = []ladderStep{{}}
	}
	for from := t.steps[len(t.steps)-1].stations; from < stations; from = t.steps[len(t.steps)-1].stations {
		to, near := from+1, t.distanceOf(from)
		highest := steepest * (num.Abs(t.stations[from].level) + 1)
		for ; to < len(t.stations); to++ {
			s := &t.stations[to]
			if max(s.distance/near, near/s.distance) > rungRatio*(1+prominent) || num.Abs(s.level) > highest {
				break
			}
		}
		panels, err := m.resolve(nil, t.between(near, t.distanceOf(to)), evidence{})
		if m.culprit = -1; err != nil {
			return nil, 0, err
		}
		if t.side == Left {
			t.ladder = slices.Concat(panels, t.ladder)
		} else {
			t.ladder = append(t.ladder, panels...)
		}
		t.steps = append(t.steps, ladderStep{to, len(t.ladder)})
	}
	step := t.steps[sort.Search(len(t.steps), func(i int) bool { return t.steps[i].stations >= stations })]
	if t.side == Left {
		return t.ladder[len(t.ladder)-step.panels:], step.stations, nil
	}
	return t.ladder[:step.panels], step.stations, nil
}

// window is a range of offsets, outside which panels are left out.
type window struct{ lo, hi float64 }

var everything = window{math.Inf(-1), math.Inf(1)}

func (w window) misses(s *span) bool { return s.hi <= w.lo || s.lo >= w.hi }

// open returns the panels of a tail up to a cut, and the principal solution where they end.
func (m *Mesh[T]) open(t *tail[T], c cut, lambda T) (panels []*node[T], w window, end chain.End[T], err error) {
	panels, stations, err := m.climb(t, c.stations)
	if w = everything; err != nil {
		return nil, w, end, err
	}
	outwards := num.Make[T](float64(2*t.side-1), 0)
	end.U = 1
	switch c.ending {
	case byWall:
		if c.stations > 0 {
			s := &t.stations[c.stations-1]
			end.Doubt = s.distance / num.Abs(s.p) / (decayRate(s.level-lambda*s.weight) + 1)
		}
		// A wall can stand anywhere, so it need not wait for the end of a rung.
		if end.U, end.V = 0, 1; t.side == Left {
			w.lo = t.offset(t.distanceOf(c.stations))
		} else {
			w.hi = t.offset(t.distanceOf(c.stations))
		}
	case byFlat:
		f := t.flat
		if rate := num.Sqrt((f.q - lambda*f.r) / f.p); rate != 0 {
			end.V, end.DV = -outwards*f.p*rate, outwards*f.r/(2*rate)
		}
	case byPower:
		s := &t.stations[stations-1]
		impedance := num.Scale(1/s.distance, s.p)
		// A drift that outlasts the survey fades no faster than a power of the logarithm.
		drift := t.power.drift[stations-1] + num.Abs(lambda)*t.power.weight[stations-1]
		if stations == len(t.stations) {
			drift *= -math.Log(deepestShare)
		}
		end.V, end.Doubt = outwards*t.power.mu*impedance, (t.power.doubt+drift)*num.Abs(impedance)
	case byGuess:
		end, err = t.guess(lambda)
		end.V, end.DV = outwards*end.V, outwards*end.DV
	}
	end.TermsU, end.TermsV = num.Abs(end.U), num.Abs(end.V)
	return panels, w, end, err
}

// guess returns the local decaying exponential at the last station, with its outward flux. Its doubt
// is its change over the last rung's worth of stations.
func (t *tail[T]) guess(lambda T) (end chain.End[T], err error) {
	exponent := func(s *station[T]) (y, dy T) {
		half := s.delta / 2
		if t.infinite {
			half -= 0.5 // exponentials in x, not powers of it
		}
		root := num.Sqrt(half*half + s.load - lambda*s.weight)
		return half - root, s.weight / (2 * root)
	}
	if n := len(t.stations); n > 0 {
		last, before := &t.stations[n-1], &t.stations[max(n-len(t.rungs[0]), 0)]
		y, dy := exponent(last)
		earlier, _ := exponent(before)
		if t.infinite {
			earlier = num.Scale(last.distance/before.distance, earlier)
		}
		impedance := num.Scale(1/last.distance, last.p)
		end = chain.End[T]{U: 1, V: y * impedance, DV: dy * impedance, Doubt: num.Abs((y - earlier) * impedance)}
		if num.Finite(end.DV) && num.Finite(end.Doubt) {
			return end, nil
		}
	}
	return end, t.outOfRange()
}

func (t *tail[T]) outOfRange() error {
	return Refuse(Unresolved, t.side.String(), "these eigenfunctions reach further towards the %s end than the coefficients stay within the range of double precision; ask for lower eigenvalues, or remove an exponential weight by a change of variable", t.side)
}

// TailPhase estimates the phase that a solution gains in the tails at a real λ; it is +Inf if the
// solution oscillates to the end of a survey.
func (m *Mesh[T]) TailPhase(lambda float64) (phase float64) {
	for _, t := range m.tails {
		if t == nil {
			continue
		}
		turning := sort.SearchFloat64s(t.floor, lambda)
		if turning > 0 && turning == len(t.stations) && t.power == nil {
			return math.Inf(1)
		}
		for i := range turning {
			s := &t.stations[i]
			phase += s.ds * math.Sqrt(max(0, lambda*num.Re(s.weight)-num.Re(s.level)))
		}
	}
	return phase
}
