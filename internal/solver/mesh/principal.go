package mesh

import (
	"math"

	"spps/internal/solver/chain"
	"spps/internal/solver/num"
)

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
