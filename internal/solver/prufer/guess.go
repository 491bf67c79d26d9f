package prufer

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/paneltree"
)

// highestOrder is that of the differences used to extrapolate. Tuned: beyond it their rounding, which
// doubles with each order, outweighs the gain.
const highestOrder = 6

// weyl returns eigenvalue n of the uniform problem with the same means.
func (s *Search) weyl(n int) float64 { return real(s.totals.Mean) + float64(n+1)*float64(n+1)*s.scale }

// prepare builds the staircase of q/r for the first guesses, and cuts the panels for the range of the
// eigenvalues from first to last.
func (s *Search) prepare(first, last int) {
	lo, hi := s.weyl(first), s.weyl(last)
	if s.outline = paneltree.NewOutline(s.mesh, lo-real(s.totals.Mean)); s.outline != nil {
		lo, hi = s.outline.Level(first, s.outline.Floor), s.outline.Level(last, s.outline.Floor)
	}
	if s.prepared = math.Inf(-1); !s.totals.Unbounded && lo <= hi {
		// Probes fall on both sides of an eigenvalue, so add half a mean gap at each end.
		spare := (hi - lo) / float64(2*(last-first+1))
		s.prepared = paneltree.Prepare(s.mesh, lo-spare, hi+spare)
	}
}

// guess predicts the eigenvalues from n on from those just before. Nothing but speed depends on it.
func (s *Search) guess(n int, before, levels []Level) {
	if len(before) == 0 {
		s.guessFirst(n, levels)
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

// guessFirst predicts them from the outline as far as that can, and then by Weyl's law.
func (s *Search) guessFirst(n int, levels []Level) {
	last := math.Inf(-1)
	for i := range levels {
		next := math.NaN()
		if s.outline != nil {
			next = s.outline.Level(n+i, last)
		}
		switch {
		case next > last:
			last = next
		case i == 0:
			last = s.weyl(n)
		default:
			last += s.weyl(n+i) - s.weyl(n+i-1)
		}
		levels[i].Value = last
	}
}
