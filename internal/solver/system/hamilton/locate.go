package hamilton

import (
	"cmp"
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/system/frames"
)

// size returns that against which an eigenvalue near μ is measured.
func (s *Search) size(mu float64) float64 {
	// Tuned: an eigenvalue this far below the scale still gets all its digits, if the problem allows.
	const deepest = 0x1p-24
	return max(math.Abs(mu), deepest*s.weyl.scale)
}

// tolerance returns the distance to which an eigenvalue near μ is located.
func (s *Search) tolerance(mu float64) float64 { return num.Eps / 2 * s.size(mu) }

// isolation returns the points between which bracket k holds all eigenvalues.
func (s *Search) isolation(k int) (lo, hi float64) {
	lo, hi = s.bottom.at, s.top.at
	if k > 0 {
		lo = s.brackets[k-1].hi.at
	} else if s.bottom.count == 0 {
		lo = math.Inf(-1)
	}
	if k+1 < len(s.brackets) {
		hi = s.brackets[k+1].lo.at
	}
	return lo, hi
}

const (
	// mostRounds caps those of locate. Derived: every five halve a bracket.
	mostRounds = 1000
	// usualRounds is the number after which Φ is suspected of being noise everywhere. Tuned.
	usualRounds = 16
	// neighbours is the number of brackets on each side whose factors are taken out of Φ. Tuned.
	neighbours = 4
	// mostProposals is the number of probes of a bracket in one round, if there are places to spare. Tuned.
	mostProposals = 5
)

// locate narrows all brackets that hold one of the indices from start up to end, round by round.
func (s *Search) locate(start, end int) error {
	single, multiple, probes := make([]int, 0, len(s.brackets)), []int(nil), make([]probe, 0, len(s.brackets)+frames.Lanes)
	for round := range mostRounds {
		if round == usualRounds && s.presumed {
			if err := s.ground(); err != nil {
				return err
			}
		}
		single, multiple = single[:0], multiple[:0]
		for k := s.bracketOf(start); k < len(s.brackets) && s.brackets[k].lo.count < end; k++ {
			switch b := &s.brackets[k]; {
			case b.state != open || s.settle(k):
			case b.size() == 1:
				single = append(single, k)
			default:
				multiple = append(multiple, k)
			}
		}
		if len(single)+len(multiple) == 0 {
			return nil
		}
		// A count costs more than Φ, so single brackets go with the others only if that spares a sweep.
		if moved := (frames.Lanes - len(multiple)%frames.Lanes) % frames.Lanes; moved >= len(single)%frames.Lanes {
			kept := max(0, len(single)-min(moved, len(single)%frames.Lanes))
			single, multiple = single[:kept], append(multiple, single[kept:]...)
			slices.Sort(multiple)
		}
		var err error
		if probes, err = s.probe(probes[:0], single, phiAlone); err != nil {
			return err
		}
		if probes, err = s.probe(probes, multiple, withCount); err != nil {
			return err
		}
		if len(single) > 0 && len(multiple) > 0 {
			slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.at, b.at) })
		}
		s.divide(probes)
	}
	return ErrDoubt
}

// probe appends the probes that some brackets propose. Those of one sweep share its places.
func (s *Search) probe(probes []probe, brackets []int, task task) ([]probe, error) {
	for len(brackets) > 0 {
		radius, sharing := s.radiusFor(s.brackets[brackets[0]].value), 0
		for sharing < min(len(brackets), frames.Lanes) && s.radiusFor(s.brackets[brackets[sharing]].value) == radius {
			sharing++
		}
		points := make([]float64, 0, frames.Lanes)
		for i, k := range brackets[:sharing] {
			b := &s.brackets[k]
			points = b.propose(points, min(mostProposals, (frames.Lanes-len(points))/(sharing-i)), s.tolerance(b.value), s.gap(k))
		}
		slices.Sort(points)
		for _, point := range points {
			probes = append(probes, probe{at: point})
		}
		if err := s.evaluate(probes[len(probes)-len(points):], task); err != nil {
			return nil, err
		}
		brackets = brackets[sharing:]
	}
	return probes, nil
}

// gap returns a distance from the value of bracket k within which there is no other eigenvalue.
func (s *Search) gap(k int) float64 {
	lo, hi := s.isolation(k)
	return min(s.brackets[k].value-lo, hi-s.brackets[k].value)
}

// settle renews the estimate of bracket k, and reports whether that is final.
func (s *Search) settle(k int) bool {
	b := &s.brackets[k]
	if !b.fresh {
		b.estimate(s.brackets[max(0, k-neighbours):k], s.brackets[k+1:min(len(s.brackets), k+1+neighbours)])
	}
	if !(b.value >= b.lo.at && b.value <= b.hi.at) {
		b.value = b.lo.at + b.width()/2
	}
	switch {
	case b.width() <= max(4*s.tolerance(b.value), 3*b.zone):
		b.state, b.doubt = located, max(b.value-b.lo.at, b.hi.at-b.value)
	case b.isNarrow(s.tolerance(b.value), s.gap(k)):
		b.state, b.doubt = located, s.tolerance(b.value)
	case !b.reopened && b.lacksOneProbe(firstOffset*s.size(b.value), s.tolerance(b.value), s.gap(k)):
		b.state, b.provisional = located, true
	}
	return b.state == located
}

// countBySign sets the count of a probe in a bracket of one eigenvalue, for which the sign of Φ is enough.
func (s *Search) countBySign(p *probe, b *bracket) {
	if p.count = b.lo.count; !s.isSound(p) {
		p.count++
	}
}

// divide narrows and cuts the brackets by probes inside them, which are in rising order.
func (s *Search) divide(probes []probe) {
	list := slices.Grow(s.spare[:0], len(s.brackets))
	for k := range s.brackets {
		list = append(list, s.brackets[k])
		for size := s.brackets[k].size(); len(probes) > 0 && probes[0].at < s.brackets[k].hi.at; probes = probes[1:] {
			b, p := &list[len(list)-1], probes[0]
			if size == 1 {
				s.countBySign(&p, b)
			}
			switch {
			case p.at <= b.lo.at || p.at >= b.hi.at:
			case !s.isSound(&p) || p.count < b.lo.count || p.count > b.hi.count:
				b.miscounted = true
			case p.count == b.lo.count || p.count == b.hi.count:
				b.narrow(p)
			default:
				upper := newBracket(p, b.hi, b.size(), 0)
				*b = newBracket(b.lo, p, b.size(), 0)
				list = append(list, upper)
			}
		}
	}
	s.brackets, s.spare = list, s.brackets
}

// bracketOf returns the place of the bracket that holds an index.
func (s *Search) bracketOf(index int) int {
	k, _ := slices.BinarySearchFunc(s.brackets, index+1, func(b bracket, count int) int { return cmp.Compare(b.hi.count, count) })
	return k
}
