package oscillation

import (
	"math"

	"spps/internal/simd"
	"spps/internal/solver/mesh"
	"spps/internal/solver/num"
)

// curvature bounds half the second derivative of Θ over the first, times the gap to the nearest other
// eigenvalue. It is of order 1; the margin covers a meeting point whose impedance is far from that of
// the wave.
const curvature = 512

// sequence finds eigenvalues a band at a time, from guesses made of those before.
//
// From a good guess one Newton step is right to the last digit, and is taken without a check. It
// is off by about step²/gap, and the gaps are known only afterwards: where a neighbour turns out
// to be close, the eigenvalue is found again with every step checked.
func (s *Search) sequence(start, count int, accuracy float64) ([]Level, error) {
	accuracy = max(accuracy, num.Eps/2)
	levels := make([]Level, count)
	s.known = s.known[:0]
	if s.banding != nil && count > 0 {
		s.band, _ = bands.Get().(*banded)
		defer func() { bands.Put(s.band); s.band = nil }()
		s.prepare(start, start+count-1)
	}
	for done, width := 0, 1; done < count; done += width {
		if width = 1; s.banding != nil {
			width = min(simd.Width, count-done)
		}
		s.guess(start+done, levels[:done], levels[done:done+width])
		for i := max(done, 1); i < min(done+width, count-1); i++ {
			guess := levels[i].Value
			levels[i].leap = math.Sqrt(accuracy * s.yardstick(guess) * math.Abs(guess-levels[i-1].Value) / (2 * curvature))
		}
		s.forgetBelow(start + done)
		if err := s.locate(start+done, levels[done:done+width]); err != nil {
			return nil, err
		}
	}
	for i := range levels {
		l := &levels[i]
		if l.leap == 0 {
			continue
		}
		gap := min(l.Value-levels[i-1].Value, levels[i+1].Value-l.Value, s.Edge()-l.Value)
		if miss := curvature * l.leap * l.leap / gap; gap > 0 && miss <= accuracy*s.yardstick(l.Value) {
			l.Error += miss
			continue
		}
		s.known, l.leap = s.known[:0], 0
		if err := s.locate(start+i, levels[i:i+1]); err != nil {
			return nil, err
		}
	}
	for i := range levels {
		if l := &levels[i]; math.Abs(l.Value) <= min(l.Error, 4*num.Eps*s.size(0)) {
			l.Value, l.Error = 0, l.Error+math.Abs(l.Value) // no digit of it is known to differ from 0
		}
	}
	Sort(levels)
	return levels, nil
}

// Sort makes successive levels rise. Inside a cluster rounding may have swapped two values; each
// still covers the other.
func Sort(levels []Level) {
	for i := 1; i < len(levels); i++ {
		if levels[i].Value < levels[i-1].Value {
			levels[i].Value = levels[i-1].Value
		}
	}
}

// highestOrder is that of the differences used to extrapolate; beyond it their rounding, which
// doubles with each order, outweighs the gain.
const highestOrder = 6

// weyl returns eigenvalue n of the uniform problem with the same means.
func (s *Search) weyl(n int) float64 { return real(s.totals.Mean) + float64(n+1)*float64(n+1)*s.scale }

// prepare readies the mesh for the eigenvalues from first to last, where Weyl's law can place them.
func (s *Search) prepare(first, last int) {
	if s.totals.Unbounded {
		return
	}
	mesh.Prepare(s.banding, s.weyl(first)-real(s.totals.Mean)+mesh.Floor(s.banding), s.weyl(last))
}

// guess predicts the eigenvalues from n on from those just before. Nothing but speed depends on it.
func (s *Search) guess(n int, before, levels []Level) {
	if len(before) == 0 {
		for i := range levels {
			levels[i].Value = s.weyl(n + i)
		}
		return
	}
	// Keep the backward differences for as long as they shrink and stand clear of rounding.
	var table, differences [highestOrder + 1]float64
	known, last := min(len(before), len(table)), before[len(before)-1].Value
	for k := range known {
		table[k] = before[len(before)-1-k].Value
	}
	order, previous, rounding := 0, math.Inf(1), num.Eps*math.Abs(last)
	for ; order+1 < known; order++ {
		for k := range known - order - 1 {
			table[k] -= table[k+1]
		}
		if rounding *= 2; math.Abs(table[0]) >= previous || math.Abs(table[0]) < rounding {
			break
		}
		differences[order+1], previous = table[0], math.Abs(table[0])
	}
	for i := range levels {
		for k := order - 1; k > 0; k-- {
			differences[k] += differences[k+1]
		}
		if !(differences[1] > 0) {
			order, differences[1] = 0, float64(2*(n+i)+1)*s.scale
		}
		last += differences[1]
		levels[i].Value = last
	}
}
