package shapes

import (
	"slices"

	"spps/internal/solver/mesh"
	"spps/internal/solver/system/panels"
)

// Samples holds a mode: component i at point j is Values[i][j]·2^Exps[i][j]. The values are balanced, so that the
// largest at a point is about 1, and the rounding errors of all are about the same. Components that were not asked
// for are nil.
type Samples struct {
	Values [][]complex128
	Exps   [][]int
}

// sampling is the work on one mode at some points.
type sampling struct {
	*picard
	Samples
	points     []float64
	components []int
	real       bool
	// exponents and exp are those of the node before the step at hand.
	exponents []int
	exp       int
}

// sample returns some components of a mode at rising points.
func (s *Set) sample(c *layout, m *mode, points []float64, components []int) (Samples, error) {
	w := sampling{picard: s.picard, points: points, components: components, Samples: Samples{make([][]complex128, s.mesh.Order), make([][]int, s.mesh.Order)}}
	for _, i := range components {
		w.Values[i], w.Exps[i] = make([]complex128, len(points)), make([]int, len(points))
	}
	w.setLambda(m.lambda)
	w.real = s.mesh.Real && imag(m.Value) == 0
	// The ends are nodes, at which the conditions hold exactly.
	atNode := func(point, node int) {
		w.exponents, w.exp = c.exponents[node], m.nodes.exps[node]
		for _, i := range components {
			w.set(i, point, m.nodes.at(node)[i])
		}
	}
	from, end := 0, len(points)
	for ; from < end && points[from] <= s.mesh.Lo; from++ {
		atNode(from, 0)
	}
	for ; from < end && points[end-1] >= s.mesh.Hi; end-- {
		atNode(end-1, len(c.exponents)-1)
	}
	left, err := s.fillLayer(&w, c, m, mesh.Left, from, end)
	if err != nil {
		return Samples{}, err
	}
	right, err := s.fillLayer(&w, c, m, mesh.Right, from+left, end)
	if err != nil {
		return Samples{}, err
	}
	from, end = from+left, end-right
	// state is the solution at the start of the segment reached.
	state, reached := make([]complex128, s.mesh.Order), -1
	for from < end {
		if err := s.mesh.Context().Err(); err != nil {
			return Samples{}, err
		}
		at := c.segmentAt(points[from])
		l := &c.segments[at]
		repeat, _ := l.locate(points[from])
		w.exponents, w.exp = c.exponents[l.node], m.nodes.exps[l.node+repeat]
		first := at
		for c.segments[first].inner && first != reached {
			first--
		}
		if !c.segments[first].inner {
			copy(state, m.nodes.at(l.node+repeat))
		}
		for _, passed := range c.segments[first:at] {
			if err := w.cross(passed.panel, w.exponents, state); err != nil {
				return Samples{}, err
			}
			copy(state, w.end)
		}
		var places []float64
		for to := from; to < end && points[to] < l.hi; to++ {
			within, place := l.locate(points[to])
			if within != repeat {
				break
			}
			places = append(places, place)
		}
		if err := w.fill(l.panel, state, from, places, 0); err != nil {
			return Samples{}, err
		}
		copy(state, w.end)
		from, reached = from+len(places), at+1
	}
	return w.Samples, nil
}

func (w *sampling) set(component, point int, value complex128) {
	if w.real {
		value = complex(real(value), 0)
	}
	w.Values[component][point], w.Exps[component][point] = value, w.exponents[component]+w.exp
}

// mostHalvings caps those of a panel for interpolation. Derived: each divides the last coefficients by 2¹⁴, unless
// they are the noise of a term.
const mostHalvings = 2

// fill crosses a panel, and sets the samples from point first on, which lie at rising coordinates. It overwrites those.
func (w *sampling) fill(panel *panels.Panel, start []complex128, first int, places []float64, depth int) error {
	if err := w.cross(panel, w.exponents, start); err != nil {
		return err
	}
	if len(places) == 0 || depth == mostHalvings || w.resolved() || !panel.Divisible() {
		for j, s := range places {
			w.interpolate(s, w.components, func(i int, value complex128) { w.set(i, first+j, value) })
		}
		return nil
	}
	split, _ := slices.BinarySearch(places, 0.5)
	for j := range places {
		if places[j] *= 2; j >= split {
			places[j]--
		}
	}
	if err := w.fill(new(panel.Part(0, 1, 2)), w.start, first, places[:split], depth+1); err != nil {
		return err
	}
	return w.fill(new(panel.Part(1, 2, 2)), w.end, first+split, places[split:], depth+1)
}
