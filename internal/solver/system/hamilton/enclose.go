package hamilton

import (
	"math"
	"slices"

	"spps/internal/solver/system/frames"
)

const (
	// deepestGrowth bounds the growth at which the floor is looked for. Tuned: it takes some tenths of a second.
	deepestGrowth = 3e4
	// mostFloorNoise is the relative error of Φ at the floor beyond which it may vanish everywhere. Tuned.
	mostFloorNoise = 1e-3
	// offCentre keeps probes away from round numbers, at which simple problems have their eigenvalues.
	offCentre = math.Phi - 1
)

// floorAt returns the place of a floor at some depth below the first eigenvalues.
func (s *Search) floorAt(depth float64) float64 { return min(s.Guess(0), s.ceiling.at) - depth }

// ground finds the floor, or makes sure of one that was presumed. Where some positions have no mass, only that shows that the
// count starts at 0.
func (s *Search) ground() error {
	if s.grounded && !s.presumed {
		return nil
	}
	for depth := offCentre * s.weyl.scale; s.weyl.growth(depth) < deepestGrowth; depth *= math.Exp2(s.weyl.order) {
		probes := []probe{{at: s.floorAt(depth)}}
		if err := s.evaluate(probes, withCount|withNoise); err != nil && (depth < s.weyl.scale || s.mesh.Context().Err() != nil) {
			return err
		} else if err != nil {
			break // only the floor lies beyond the limits
		}
		if probes[0].count > 0 {
			continue
		}
		if !(probes[0].noise < mostFloorNoise) {
			break
		}
		s.floor, s.grounded, s.presumed = probes[0], true, false
		return nil
	}
	return ErrDoubt
}

// mostWidenings caps the tries to enclose some indices. Tuned: each at least doubles the reach.
const mostWidenings = 40

// begin replaces the brackets by some from about an index up to a point.
func (s *Search) begin(start, end int, margin, highest float64) error {
	if err := s.ground(); err != nil {
		return err
	}
	if s.brackets, s.bottom = nil, s.floor; float64(start) > margin+1 {
		probes := []probe{{at: max(s.floor.at, min(s.weyl.where(float64(start)-margin), highest))}}
		if err := s.evaluate(probes, withCount); err != nil {
			return err
		}
		if s.isSound(&probes[0]) {
			s.bottom = probes[0]
		}
	}
	s.top = s.bottom
	return s.extend(max(highest, s.bottom.at+s.weyl.scale), end-start)
}

// presume is begin from index 0 in the usual case, where the first floor that ground would try is one. It spares the sweeps
// for that point alone, and reports whether it succeeded.
func (s *Search) presume(highest float64, expected int) bool {
	depth := offCentre * s.weyl.scale
	if !(s.weyl.growth(depth) < deepestGrowth) {
		return false
	}
	s.floor = probe{at: s.floorAt(depth)}
	probes := s.spread(s.floor.at, min(max(highest, s.floor.at+s.weyl.scale), s.ceiling.at), (expected/frames.Lanes+1)*frames.Lanes-1)
	if probes = slices.Insert(probes, 0, s.floor); s.evaluate(probes, withCount) != nil || probes[0].count > 0 {
		return false
	}
	s.floor, s.bottom, s.top = probes[0], probes[0], probes[0]
	s.presumed = s.add(slices.Delete(probes, 0, 1), false) == nil
	s.grounded = s.presumed
	return s.presumed
}

// enclose adds brackets until they hold the indices from start up to end.
func (s *Search) enclose(start, end int) error {
	// Each position moves the count from Weyl's by up to about 1.
	margin := float64(len(s.sweeper.q)) + offCentre/2
	if len(s.brackets) == 0 || start > s.top.count+frames.Lanes || end < s.bottom.count-frames.Lanes {
		highest := min(s.weyl.where(float64(end)+margin), s.ceiling.at)
		s.radiusFor(highest)
		if s.grounded || float64(start) > margin+1 || !s.presume(highest, end) {
			if err := s.begin(start, end, margin, highest); err != nil {
				return err
			}
		}
	}
	for try := range mostWidenings {
		var err error
		switch stretch := math.Ldexp(1, try); {
		case s.top.count < end:
			missing := end - s.top.count
			err = s.extend(max(s.weyl.where(s.weyl.count(s.top.at)+stretch*margin+float64(missing)), s.top.at+s.weyl.scale), missing)
		case s.bottom.count > start:
			missing, to := s.bottom.count-start, s.floor.at
			if count := s.weyl.count(s.bottom.at) - stretch*margin - float64(missing); count > 1 {
				to = max(to, s.weyl.where(count))
			}
			err = s.extend(to, missing)
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
	return ErrDoubt
}

// extend adds the brackets up or down to a point, from probes that are spaced like so many eigenvalues.
func (s *Search) extend(to float64, expected int) error {
	from, to := s.top.at, min(to, s.ceiling.at)
	if from == to {
		return nil
	}
	if to < from {
		from = s.bottom.at
	}
	probes := s.spread(from, to, (expected/frames.Lanes+1)*frames.Lanes)
	if err := s.evaluate(probes, withCount); err != nil {
		return err
	}
	return s.add(probes, to < from)
}

// spread returns so many probes beyond one point, of which the last is at another. They are in rising order.
func (s *Search) spread(from, to float64, count int) []probe {
	near, far := root(from-s.floor.at, s.weyl.order), root(to-s.floor.at, s.weyl.order)
	probes := make([]probe, count, count+1)
	for k := range probes {
		probes[k].at = s.floor.at + math.Pow(near+(far-near)*(float64(k)+offCentre)/float64(count), s.weyl.order)
	}
	if probes[count-1].at = to; to < from {
		slices.Reverse(probes)
	}
	return probes
}

// add adds the brackets between probes, which lie above all earlier ones or below them.
func (s *Search) add(probes []probe, below bool) error {
	probes = slices.DeleteFunc(probes, func(p probe) bool { return !s.isSound(&p) })
	if below {
		probes = append(probes, s.bottom)
	} else {
		probes = slices.Insert(probes, 0, s.top)
	}
	added := make([]bracket, 0, min(len(probes), max(probes[len(probes)-1].count-probes[0].count, 0)))
	for k, hi := range probes[1:] {
		if lo := probes[k]; hi.count < lo.count || hi.count > lo.count && hi.at <= lo.at {
			return ErrDoubt
		} else if hi.count > lo.count {
			added = append(added, bracketAmong(probes, k))
		}
	}
	lower, upper := s.brackets, added
	if below {
		lower, upper, s.bottom = added, s.brackets, probes[0]
	} else {
		s.top = probes[len(probes)-1]
	}
	if s.brackets = upper; len(lower) > 0 {
		s.brackets = slices.Concat(lower, upper)
	}
	return nil
}
