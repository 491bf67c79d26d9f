package hamilton

import (
	"math"
	"slices"
)

// Level is an eigenvalue. A multiple one comes once for each unit of its multiplicity.
type Level struct {
	Value, Error float64
	// Multiplicity counts the eigenvalues that their errors do not tell from this one.
	Multiplicity int
}

// Find returns the eigenvalues of indices start to start + count - 1.
func (s *Search) Find(start, count int) ([]Level, error) {
	if count <= 0 {
		return nil, nil
	}
	// The range grows by a bracket at a time, until it cuts no multiple eigenvalue in two.
	for from, to, try := start, start+count, 0; try < mostWidenings; try++ {
		if err := s.enclose(from, to); err != nil {
			return nil, err
		}
		if err := s.locate(from, to); err != nil {
			return nil, err
		}
		first, last := s.bracketOf(from), s.bracketOf(to-1)
		from, to = s.brackets[first].lo.count, s.brackets[last].hi.count
		lo, _ := s.isolation(first)
		_, hi := s.isolation(last)
		// The errors are measured once no other eigenvalue lies near those that are located, or too many have been added for that.
		lowest, highest := s.brackets[first].value, s.brackets[last].value
		openBelow, openAbove := lowest-lo <= likeErrors*firstOffset*s.size(lowest), hi-highest <= likeErrors*firstOffset*s.size(highest)
		if openAbove = openAbove && to < s.ceiling.count; !openBelow && !openAbove || try >= mostWidenings/2 {
			if err := s.measure(first, last); err != nil {
				return nil, err
			}
			if slices.ContainsFunc(s.brackets[first:last+1], func(b bracket) bool { return b.state == open }) {
				continue
			}
			levels := merge(s.brackets[first : last+1])[start-from:][:count]
			openBelow, openAbove = levels[0].Value-lo <= likeErrors*levels[0].Error, hi-levels[count-1].Value <= likeErrors*levels[count-1].Error
			if openAbove = openAbove && to < s.ceiling.count; !openBelow && !openAbove {
				return levels, nil
			}
		}
		if openBelow {
			from = min(from-1, s.brackets[max(first-1, 0)].lo.count)
		}
		if openAbove {
			to = max(to+1, s.brackets[min(last+1, len(s.brackets)-1)].hi.count)
		}
	}
	return nil, ErrDoubt
}

// likeErrors is the number of its errors, and of its offsets, beyond which an eigenvalue is told from one whose error is not yet known. Tuned.
const likeErrors = 8

const (
	// firstOffset is the relative distance from an eigenvalue at which its error is measured. Tuned: it is far above the
	// usual error, and far below the usual gap.
	firstOffset = 0x1p-32 * offCentre
	// offsetErrors is the number of errors that the offset must exceed, and offsetGrowth the factor by which it grows until
	// it does, up to a share of mostOffset. Tuned.
	offsetErrors, offsetGrowth, mostOffset = 16, 1 << 8, 1.0 / 16
)

// measure sets the errors of the brackets from first to last. One that was provisional may be left open.
//
// Near k eigenvalues the relative noise of Φ is the sum of their errors over the distance, so a probe a little way off gives
// that sum.
func (s *Search) measure(first, last int) error {
	waiting, probes := make([]int, 0, last-first+1), make([]probe, 0, last-first+2)
	for offset := firstOffset; ; offset *= offsetGrowth {
		waiting, probes = waiting[:0], probes[:0]
		for k := first; k <= last; k++ {
			if b := &s.brackets[k]; b.state == located {
				distance := offset * s.size(b.value)
				if !(distance <= mostOffset*max(math.Abs(b.value), s.weyl.scale)) {
					return ErrDoubt
				}
				waiting, probes = append(waiting, k), append(probes, probe{at: s.beside(k, distance)})
			}
		}
		if len(waiting) == 0 {
			return nil
		}
		if s.presumed {
			probes = slices.Insert(probes, 0, probe{at: s.floor.at})
		}
		if err := s.evaluate(probes, withNoise); err != nil {
			return err
		}
		if s.presumed {
			if !(probes[0].noise < mostFloorNoise) {
				return ErrDoubt
			}
			probes, s.presumed = probes[1:], false
		}
		for j, k := range waiting {
			b, p := &s.brackets[k], &probes[j]
			if b.provisional {
				s.conclude(k, *p)
			}
			distance := math.Abs(p.at - b.value)
			_, opposed := s.crowding(k, p.at)
			b.noise = distance*p.noise*(1+2*min(opposed, 1)) + b.doubt
		}
		if err := s.confirm(waiting, probes); err != nil {
			return err
		}
	}
}

// conclude narrows bracket k, which is provisional, by the probe of its error. It is then located or open.
func (s *Search) conclude(k int, p probe) {
	b := &s.brackets[k]
	b.state, b.provisional, b.reopened = open, false, true
	if s.countBySign(&p, b); s.isSound(&p) && p.at > b.lo.at && p.at < b.hi.at {
		b.narrow(p)
		s.settle(k)
	}
}

// around returns the places of bracket k and of those whose eigenvalues may be felt near it.
func (s *Search) around(k int) (from, to int) {
	reach := max(neighbours, len(s.sweeper.q))
	return max(0, k-reach), min(len(s.brackets), k+reach+1)
}

// crowding returns what the other eigenvalues add to Φ'/Φ at a point, in units of what those of bracket k do. The part from those
// beyond the point is opposed: it may cancel their noise.
func (s *Search) crowding(k int, point float64) (aligned, opposed float64) {
	own := &s.brackets[k]
	for j, to := s.around(k); j < to; j++ {
		other := &s.brackets[j]
		share := float64(other.size()) / float64(own.size()) * (point - own.value) / (point - other.value)
		if other.state == open {
			// It may lie anywhere, but hardly at the point itself.
			share = math.Copysign(math.Abs(point-own.value)/max(other.lo.at-point, point-other.hi.at, other.width()/8), share)
		}
		if j != k {
			aligned, opposed = aligned+max(share, 0), opposed+max(-share, 0)
		}
	}
	return aligned, opposed
}

// beside returns a point within a distance of bracket k at which its neighbours are felt little.
func (s *Search) beside(k int, distance float64) (best float64) {
	// Tuned: below this they do no harm.
	const faint = 1.0 / 8
	if b := &s.brackets[k]; b.provisional {
		return b.value + b.inwards()*distance
	}
	best, least := s.brackets[k].value+distance, math.Inf(1)
	for _, factor := range [...]float64{1, -1, 1.0 / 7, -1.0 / 7, 1.0 / 49, -1.0 / 49} {
		point := s.brackets[k].value + factor*distance
		if aligned, opposed := s.crowding(k, point); aligned+opposed/faint < least*(1-faint) {
			if best, least = point, aligned+opposed/faint; least < faint {
				break
			}
		}
	}
	return best
}

// mostExcess bounds the logarithm of the product in confirm. Derived: one zero at half the radius makes it that large.
const mostExcess = 0.28

// confirm marks as measured those of some brackets whose error is far less than the distance of their probe. It overwrites both lists.
//
// The counts may be noisier than Φ, so Φ must show that a multiple eigenvalue has all its zeros within the error. With zeros at
// distances eⱼ, the product of Φ at a radius r on each side is Π|1 - eⱼ²/r²| times what it would be. The error grows until that is near 1
// at two radii, since at one it is also for zeros at √2 r.
func (s *Search) confirm(waiting []int, far []probe) error {
	const each = 4
	var sides []probe
	for len(waiting) > 0 {
		sides = sides[:0]
		for j, k := range waiting {
			switch b := &s.brackets[k]; {
			case b.state != located || !(offsetErrors*b.noise <= math.Abs(far[j].at-b.value)):
			case b.size() == 1:
				b.state = measured
			default:
				waiting[len(sides)/each], far[len(sides)/each] = k, far[j]
				for _, radius := range [...]float64{2 * b.noise, 3 * b.noise} {
					sides = append(sides, probe{at: b.value - radius}, probe{at: b.value + radius})
				}
			}
		}
		if err := s.evaluate(sides, phiAlone); err != nil {
			return err
		}
		waiting = waiting[:len(sides)/each]
		for j, k := range waiting {
			excess := func(pair []probe) float64 {
				return math.Abs(s.rest(k, &pair[0]) + s.rest(k, &pair[1]) - 2*s.rest(k, &far[j]))
			}
			if b := &s.brackets[k]; excess(sides[each*j:]) < mostExcess && excess(sides[each*j+2:]) < mostExcess {
				b.state = measured
			} else {
				b.noise *= 3
			}
		}
	}
	return nil
}

// rest returns the logarithm of Φ at a probe, without the factors of bracket k and of its neighbours.
func (s *Search) rest(k int, p *probe) float64 {
	log := p.log
	for j, to := s.around(k); j < to; j++ {
		if other := &s.brackets[j]; other.state != open {
			log -= float64(other.size()) * math.Log(math.Abs(p.at-other.value))
		}
	}
	return log
}

// merge returns the levels of measured brackets. Those whose errors overlap become one multiple eigenvalue, and one whose error
// reaches 0 becomes 0.
func merge(brackets []bracket) []Level {
	levels := make([]Level, 0, len(brackets))
	for len(brackets) > 0 {
		count, reach := 1, brackets[0].value+brackets[0].noise
		for ; count < len(brackets) && brackets[count].value-brackets[count].noise <= reach; count++ {
			reach = max(reach, brackets[count].value+brackets[count].noise)
		}
		level := Level{Value: brackets[0].value, Multiplicity: brackets[count-1].hi.count - brackets[0].lo.count}
		var shift float64
		for k := range brackets[:count] {
			shift += float64(brackets[k].size()) * (brackets[k].value - level.Value)
		}
		level.Value += shift / float64(level.Multiplicity)
		errorAbout := func(value float64) (most float64) {
			for k := range brackets[:count] {
				most = max(most, math.Abs(brackets[k].value-value)+brackets[k].noise)
			}
			return most
		}
		if math.Abs(level.Value) <= errorAbout(level.Value) {
			level.Value = 0
		}
		level.Error = errorAbout(level.Value)
		levels = slices.Grow(levels, level.Multiplicity)
		for range level.Multiplicity {
			levels = append(levels, level)
		}
		brackets = brackets[count:]
	}
	return levels
}
