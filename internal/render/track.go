package render

import (
	"cmp"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"spps/internal/render/chart"
	"spps/internal/solver"
)

// track is one mode along a sweep, or the rows of one index along a list.
type track struct {
	// index is the one that all its rows have, and mode their place from the spectrum's edge. Either is
	// solver.NoIndex if the rows have none or differ in it.
	index, mode int
	steps       []step
}

func (t track) unnamed() bool { return t.index == solver.NoIndex && t.mode == solver.NoIndex }

func (t track) name(symbol string) string {
	if t.index == solver.NoIndex {
		return "mode " + strconv.Itoa(t.mode)
	}
	return indexed(symbol, t.index)
}

// step is the value of a track at one place of the sweep.
type step struct {
	// row is its place among the rows there.
	place, row int
	value      complex128
	// joined says that the value continues that of the place before.
	joined bool
}

// mostMatched bounds the rows that are matched by their distances, which costs their square.
const mostMatched = 64

// follow returns the first tracks through results, up to limit. If join is set, a row goes on the track of
// the row that it continues, whatever their indices. Any other goes by its mode, its index or its place.
// Modes that may cross are followed by their headings along x, which is nil for any others.
func follow(results []*solver.Result, join bool, x []float64, limit int) (tracks []track) {
	byKey := map[int]*track{}
	var before *solver.Result
	var keysBefore []int
	var trends []trend
	spare := math.MaxInt / 2 // the next key for a row whose own is taken
	for place, result := range results {
		if result == nil {
			before, trends = nil, nil
			continue
		}
		from := slices.Repeat([]int{none}, len(result.Eigenvalues))
		var headings []complex128
		for _, t := range trends {
			headings = append(headings, t.at(x[place]))
		}
		if join && before != nil {
			from = predecessors(before, result, headings)
		}
		if join && x != nil {
			trends = advance(trends, from, result, x[place])
		}
		keys, taken := make([]int, len(from)), map[int]bool{}
		for k, j := range from {
			if j != none {
				keys[k], taken[keysBefore[j]] = keysBefore[j], true
			}
		}
		for k, row := range result.Eigenvalues {
			mode := result.ModeOf(k)
			if from[k] == none {
				if keys[k] = keyOf(result, k, join); taken[keys[k]] {
					keys[k], spare = spare, spare+1
				}
				taken[keys[k]] = true
			}
			t := byKey[keys[k]]
			if t == nil {
				if len(byKey) == limit {
					continue
				}
				t = &track{index: row.Index, mode: mode}
				byKey[keys[k]] = t
			}
			if t.index != row.Index {
				t.index = solver.NoIndex
			}
			if t.mode != mode {
				t.mode = solver.NoIndex
			}
			t.steps = append(t.steps, step{place, k, drawnValue(row), from[k] != none})
		}
		before, keysBefore = result, keys
	}
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		tracks = append(tracks, *byKey[key])
	}
	return tracks
}

// keyOf returns the key of the track for row k, if it continues no other row.
func keyOf(result *solver.Result, k int, byMode bool) int {
	if mode := result.ModeOf(k); byMode && mode != solver.NoIndex {
		return mode
	}
	if index := result.Eigenvalues[k].Index; index != solver.NoIndex {
		return index
	}
	return math.MinInt + k
}

// none is the predecessor of a row that continues no other.
const none = -1

// predecessors returns, for each row of now, the row of before that it continues. Unless they are nil, the headings
// say where the rows of before are expected now.
func predecessors(before, now *solver.Result, headings []complex128) []int {
	from := slices.Repeat([]int{none}, len(now.Eigenvalues))
	if isLadder(before) && isLadder(now) {
		rowOf := make(map[int]int, len(before.Eigenvalues))
		for j := range before.Eigenvalues {
			rowOf[before.ModeOf(j)] = j
		}
		for k := range from {
			if j, present := rowOf[now.ModeOf(k)]; present {
				from[k] = j
			}
		}
		if headings != nil {
			cross(from, now.Eigenvalues, headings)
		}
		return from
	}
	a, b := before.Eigenvalues, now.Eigenvalues
	if max(len(a), len(b)) > mostMatched {
		return from
	}
	if a = slices.Clone(a); headings != nil {
		for j := range a {
			a[j].Value = headings[j]
		}
	}
	// The nearest pairs go first.
	type pair struct {
		j, k     int
		distance float64
	}
	var pairs []pair
	for k := range b {
		for j := range a {
			if nearestBothWays(a, j, b, k) {
				pairs = append(pairs, pair{j, k, cmplx.Abs(a[j].Value - b[k].Value)})
			}
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(p.distance, q.distance) })
	for _, p := range pairs {
		if from[p.k] == none && !slices.Contains(from, p.j) {
			from[p.k] = p.j
		}
	}
	return from
}

// isLadder reports whether the rows are numbered from the spectrum's edge, and each lies further from the
// next along the real axis than across it. Such modes cannot pass each other without meeting,
// which only those of a system do.
func isLadder(result *solver.Result) bool {
	rows := result.Eigenvalues
	for k, row := range rows {
		if result.ModeOf(k) == solver.NoIndex {
			return false
		}
		if before := rows[max(k-1, 0)]; math.Abs(imag(row.Value-before.Value)) > math.Abs(real(row.Value-before.Value))+row.Error+before.Error {
			return false
		}
	}
	return true
}

// rivalry is how much nearer a rival must be to break a join. Where two branches meet, each is about
// as near to either continuation.
const rivalry = 1.5

// nearestBothWays reports whether no row of either list is much nearer to before[j] or now[k] than
// they are to each other.
func nearestBothWays(before []solver.Eigenvalue, j int, now []solver.Eigenvalue, k int) bool {
	distance := cmplx.Abs(before[j].Value-now[k].Value) - before[j].Error - now[k].Error
	rival := func(of complex128) func(solver.Eigenvalue) bool {
		return func(row solver.Eigenvalue) bool { return rivalry*cmplx.Abs(row.Value-of)+row.Error < distance }
	}
	return !slices.ContainsFunc(now, rival(before[j].Value)) && !slices.ContainsFunc(before, rival(now[k].Value))
}

// takeValues puts a column in place of the eigenvalues. A row without a value is left out, and breaks the curve.
func (t *track) takeValues(items []drawn) {
	for k := range t.steps {
		s := &t.steps[k]
		s.value = items[s.place].values[s.row]
		s.joined = s.joined && !notFinite(t.steps[k-1].value)
	}
	t.steps = slices.DeleteFunc(t.steps, func(s step) bool { return notFinite(s.value) })
}

// layers draws one part of the track over x, in the style of line.
func (t track) layers(x []float64, imaginary bool, line chart.Line) []chart.Layer {
	dots := chart.Dots{Colour: line.Colour}
	for _, s := range t.steps {
		point := chart.Point{X: x[s.place], Y: partOf(s.value, imaginary)}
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
