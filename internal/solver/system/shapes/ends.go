package shapes

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// A component that a condition sets to 0 is a power of the distance beside that end. An integrand may divide by such
// a power, so there the mode is carried inwards from the end itself, on panels that shrink with the distance.

const (
	// layerShare is the share of the outermost step that is treated so. Tuned: further in, a square keeps 12 digits.
	layerShare = 1.0 / 32
	// zoom is the factor by which the panels shrink. Tuned.
	zoom = 4
	// roundedZero is the most that a balanced component may be, if it is 0 but for rounding. Tuned.
	roundedZero = 1e-10
)

// vanishingOrders returns, for each component, the least number of integrations that lead to it from one that is not 0.
func vanishingOrders(problem *system.Problem, y []complex128) []int {
	var places []system.Place
	for _, e := range problem.Entries {
		places = append(places, e.Place)
	}
	if problem.General != nil {
		places = append(places, problem.General.Places()...)
	}
	orders := make([]int, len(y))
	for order, reached := 1, true; reached; order++ {
		reached = false
		for _, at := range places {
			from := y[at.Column] != 0 || orders[at.Column] > 0 && orders[at.Column] < order
			if from && y[at.Row] == 0 && orders[at.Row] == 0 {
				orders[at.Row], reached = order, true
			}
		}
	}
	return orders
}

// layer is the work beside one end.
type layer struct {
	*sampling
	side       mesh.Side
	end, width float64
	orders     []int
}

// fillLayer sets the samples beside an end, among those from point from up to point to. It returns their number.
func (s *Set) fillLayer(w *sampling, c *layout, m *mode, side mesh.Side, from, to int) (count int, err error) {
	l, segments := layer{sampling: w, side: side, end: s.mesh.Lo}, c.segments
	outer, node := 0, segments[0].node
	// point returns the k-th from the end.
	point := func(k int) int { return from + k }
	if side == mesh.Right {
		last := &segments[len(segments)-1]
		l.end, outer, node, point = s.mesh.Hi, len(c.exponents)-1, last.node+last.count, func(k int) int { return to - 1 - k }
		segments = segments[sort.Search(len(segments), func(k int) bool { return segments[k].node == last.node }):]
	} else {
		segments = segments[:sort.Search(len(segments), func(k int) bool { return segments[k].node > node })]
	}
	l.width = layerShare * (segments[len(segments)-1].hi - segments[0].lo) / float64(segments[0].count)
	within := func() bool { return count < to-from && math.Abs(w.points[point(count)]-l.end) < l.width }
	if !within() {
		return 0, nil
	}
	state := slices.Clone(m.nodes.at(node)[:s.mesh.Order])
	for i, z := range state {
		if m.nodes.at(outer)[i] == 0 && num.Size(z) < roundedZero {
			state[i] = 0
		}
	}
	if l.orders = vanishingOrders(s.mesh.Problem, state); slices.Max(l.orders) == 0 {
		return 0, nil
	}
	w.exponents, w.exp = c.exponents[node], m.nodes.exps[node]
	for k := 0; k < len(segments) && within() && err == nil; k++ {
		at := &segments[k]
		if side == mesh.Right {
			at = &segments[len(segments)-1-k]
		}
		var points []int
		for ; within() && at.lo <= w.points[point(count)] && w.points[point(count)] <= at.hi; count++ {
			points = append(points, point(count))
		}
		err = cmp.Or(l.cross(at, state, points), s.mesh.Context().Err())
	}
	return count, err
}

// cross carries a state inwards across a segment, and sets the samples at some of its points, which run inwards too.
func (l *layer) cross(at *segment, state []complex128, points []int) error {
	if err := l.load(at.panel, l.exponents); err != nil {
		return err
	}
	a, start := &l.Powers[0], slices.Clone(state)
	l.taken = nil
	// Gauss's nodes are symmetric, so the equation in 1 - s has them in the reverse order.
	for k := 0; l.side == mesh.Right && k < len(a.Data); k++ {
		slices.Reverse(a.Data[k][:])
		simd.Scale(-1, &a.Data[k], &a.Data[k])
	}
	// A high power may be negligible beside 1, but is wanted to its own digits.
	leastTerms := slices.Max(l.orders) + gauss.Order
	l.solve(start, leastTerms)
	copy(state, l.picard.end)
	for length, solved := 1.0, true; len(points) > 0; {
		j := points[len(points)-1]
		s := l.coordinate(at, l.points[j]) / length
		if 0 < s && s < 1.0/zoom {
			l.shrink()
			length, solved = length/zoom, false
			continue
		}
		if !solved {
			l.solve(start, leastTerms)
		}
		// The exponent of a component falls with its power of the distance, as its error does.
		depth := math.Ilogb(math.Abs(l.points[j]-l.end) / l.width)
		l.interpolate(s, l.components, func(i int, value complex128) {
			l.set(i, j, num.Ldexp(value, -depth*l.orders[i]))
			l.Exps[i][j] += depth * l.orders[i]
		})
		points, solved = points[:len(points)-1], true
	}
	return nil
}

// coordinate returns that of a point in the outermost step of a segment, counted inwards.
func (l *layer) coordinate(at *segment, x float64) float64 {
	switch {
	case at.lo == l.end || at.hi == l.end:
		return min(math.Abs(x-l.end)/(at.hi-at.lo)*float64(at.count), 1)
	case l.side == mesh.Right:
		_, s := at.locate(x)
		return 1 - s
	}
	_, s := at.locate(x)
	return s
}

// shrunk maps a function on the nodes to itself on those of the first 1/zoom of the panel, times that share.
var shrunk = sync.OnceValue(func() (basis *[gauss.Order]simd.Block) {
	basis = new([gauss.Order]simd.Block)
	for k, own := range &gauss.Nodes {
		for j, node := range &gauss.Nodes {
			basis[k][j] = 1.0 / zoom
			for _, other := range &gauss.Nodes {
				if other != own {
					basis[k][j] *= (node/zoom - other) / (own - other)
				}
			}
		}
	}
	return basis
})

// shrink replaces the sample by that of the first 1/zoom of its panel.
func (l *layer) shrink() {
	blocks := l.Powers[0].Data
	for k := range blocks {
		if block := blocks[k]; block != (simd.Block{}) {
			simd.Weigh(blocks[k:], 1, block[:], shrunk()[:], gauss.Order)
		}
	}
}
