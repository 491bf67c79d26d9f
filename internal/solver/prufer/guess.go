package prufer

import (
	"math"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/paneltree"
)

// highestOrder is that of the differences used to extrapolate. Tuned: beyond it their rounding, which
// doubles with each order, outweighs the gain.
const highestOrder = 6

// shortestRun is the fewest levels that are extrapolated from. Derived: eigenvalues grow as the square of the index.
const shortestRun = 3

// halfWaves returns the phase of eigenvalue n of a uniform problem, over π.
func (s *Search) halfWaves(n int) float64 { return float64(n) + s.phases[n%2] }

// weyl returns eigenvalue n of the uniform problem with the same means.
func (s *Search) weyl(n int) float64 {
	return real(s.totals.Mean) + s.halfWaves(n)*s.halfWaves(n)*s.scale
}

// prepare builds the staircase of q/r for the first guesses, and cuts the panels for the range of the
// eigenvalues from first to last.
func (s *Search) prepare(first, last int) {
	lo, hi := s.weyl(first), s.weyl(last)
	if s.outline = paneltree.NewOutline(s.mesh, lo-real(s.totals.Mean)); s.outline != nil && !s.outline.Open() {
		lo, hi = s.outline.Level(s.halfWaves(first), s.outline.Floor), s.outline.Level(s.halfWaves(last), s.outline.Floor)
	}
	if s.prepared = math.Inf(-1); !s.totals.Unbounded && lo <= hi {
		// Probes fall on both sides of an eigenvalue, so add half a mean gap at each end.
		spare := (hi - lo) / float64(2*(last-first+1))
		s.prepared = paneltree.Prepare(s.mesh, lo-spare, hi+spare)
	}
}

// guess predicts the levels from place begun on, of which the first is eigenvalue start. Nothing but speed
// depends on it.
func (s *Search) guess(start, begun int, levels []Level) {
	// Extrapolate from the latest run of levels that have settled, unless it lies far back.
	from, to := 0, begun
	for i := len(s.active) - 1; i >= 0; i-- {
		switch b := s.active[i]; {
		case b.settled():
		case to-(b.n-start) <= shortestRun*s.period:
			to = b.n - start
		default:
			from, i = b.n-start+1, 0
		}
	}
	// Eigenvalues that crowd towards a continuum follow the phase in the tails better than any polynomial.
	crowded := s.totals.Continuum != nil && s.totals.Continuum.Endless && s.outline != nil && s.outline.Open()
	if crowded || to-from < shortestRun*s.period || begun-to > simd.Width {
		s.guessRoughly(start, begun, levels)
		return
	}
	for branch := range s.period {
		if !extrapolate(levels[from:], to-from-1-branch, begun-from, s.period) {
			s.guessRoughly(start, begun, levels)
			return
		}
	}
}

// extrapolate continues every stride-th level up to place last, and sets those from place begun on. It reports false if
// they do not rise.
func extrapolate(levels []Level, last, begun, stride int) bool {
	// Keep the backward differences for as long as they shrink and stand clear of rounding.
	var table, differences [highestOrder + 1]float64
	known, value := min(last/stride+1, len(table)), levels[last].Value
	for k := range known {
		table[k] = levels[last-k*stride].Value
	}
	order, previous, rounding := 0, math.Inf(1), num.Eps*math.Abs(value)
	for ; order+1 < known; order++ {
		for k := range known - order - 1 {
			table[k] -= table[k+1]
		}
		if rounding *= 2; math.Abs(table[0]) >= previous || math.Abs(table[0]) < rounding {
			break
		}
		differences[order+1], previous = table[0], math.Abs(table[0])
	}
	for i := last + stride; i < len(levels); i += stride {
		for k := order - 1; k > 0; k-- {
			differences[k] += differences[k+1]
		}
		if !(differences[1] > 0) {
			return false
		}
		if value += differences[1]; i >= begun {
			levels[i].Value = value
		}
	}
	return true
}

// guessRoughly predicts the levels from the outline as far as that can, and then by Weyl's law.
func (s *Search) guessRoughly(start, begun int, levels []Level) {
	last := math.Inf(-1)
	if begun > 0 {
		last = levels[begun-1].Value
	}
	for i := begun; i < len(levels); i++ {
		n, next := start+i, math.NaN()
		if s.outline != nil {
			next = s.outline.Level(s.halfWaves(n), last)
		}
		switch {
		case next > last:
			last = next
		case i == 0:
			last = s.weyl(n)
		default:
			last += s.weyl(n) - s.weyl(n-1)
		}
		levels[i].Value = last
	}
}
