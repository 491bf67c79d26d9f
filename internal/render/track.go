package render

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/render/chart"
	"spps/internal/solver"
)

// track is the eigenvalues of one index along a sweep.
type track struct {
	// index is solver.NoIndex for rows that have none; they go by their place in each result.
	index int
	steps []step
}

func (t track) unnamed() bool { return t.index == solver.NoIndex }

// step is the value of a track at one place of the sweep.
type step struct {
	place int
	value complex128
	// joined says that the value continues that of the place before.
	joined bool
}

// mostMatched bounds the rows that are matched by their distances, which costs their square.
const mostMatched = 64

// follow returns the first tracks through results, up to limit. If join is not set, no step is joined.
func follow(results []*solver.Result, join bool, limit int) (tracks []track) {
	byKey := map[int]*track{}
	var before *solver.Result
	var rowBefore map[int]int
	for place, result := range results {
		rowNow := map[int]int{}
		if result == nil {
			before, rowBefore = nil, rowNow
			continue
		}
		ordered := before != nil && isLadder(before.Eigenvalues) && isLadder(result.Eigenvalues)
		for k, row := range result.Eigenvalues {
			key := row.Index
			if key == solver.NoIndex {
				key = math.MinInt + k
			}
			if byKey[key] == nil {
				if len(byKey) == limit {
					continue
				}
				byKey[key] = &track{index: row.Index}
			}
			j, present := rowBefore[key]
			joined := join && present && (ordered || nearestBothWays(before.Eigenvalues, j, result.Eigenvalues, k))
			byKey[key].steps, rowNow[key] = append(byKey[key].steps, step{place, row.Value, joined}), k
		}
		before, rowBefore = result, rowNow
	}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		tracks = append(tracks, *byKey[key])
	}
	return tracks
}

// isLadder reports whether the rows are real and monotone in their index, so that each index moves
// continuously with a parameter. In any other order, two eigenvalues may trade their indices.
func isLadder(rows []solver.Eigenvalue) bool {
	rises, falls := true, true
	for k := 1; k < len(rows); k++ {
		gap, noise := real(rows[k].Value-rows[k-1].Value), rows[k].Error+rows[k-1].Error
		rises, falls = rises && gap >= -noise, falls && gap <= noise
	}
	return (rises || falls) && allReal(rows) && allIndexed(rows)
}

// rivalry is how much nearer a rival must be to break a join. Where two branches meet, each is about
// as near to either continuation.
const rivalry = 1.5

// nearestBothWays reports whether no row of either list is much nearer to before[j] or now[k] than
// they are to each other.
func nearestBothWays(before []solver.Eigenvalue, j int, now []solver.Eigenvalue, k int) bool {
	if max(len(before), len(now)) > mostMatched {
		return false
	}
	distance := cmplx.Abs(before[j].Value-now[k].Value) - before[j].Error - now[k].Error
	rival := func(of complex128) func(solver.Eigenvalue) bool {
		return func(row solver.Eigenvalue) bool { return rivalry*cmplx.Abs(row.Value-of)+row.Error < distance }
	}
	return !slices.ContainsFunc(now, rival(before[j].Value)) && !slices.ContainsFunc(before, rival(now[k].Value))
}

// layers draws one part of the track over x, in the style of line.
func (t track) layers(x []float64, imaginary bool, line chart.Line) []chart.Layer {
	dots := chart.Dots{Colour: line.Colour}
	for _, s := range t.steps {
		point := chart.Point{X: x[s.place], Y: real(s.value)}
		if imaginary {
			point.Y = imag(s.value)
		}
		if dots.Small = dots.Small || s.joined; !s.joined {
			line.Points = append(line.Points, chart.Point{X: math.NaN(), Y: math.NaN()})
		}
		line.Points, dots.Points = append(line.Points, point), append(dots.Points, point)
	}
	switch {
	case !dots.Small:
		return []chart.Layer{dots}
	case len(x) <= mostMarked && !line.Thin:
		return []chart.Layer{line, dots}
	}
	return []chart.Layer{line}
}
