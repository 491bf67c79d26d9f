package quadrature

import (
	"math"
	"slices"
)

// The way to an end at which the functions oscillate ever faster. No panels can follow them all the way, and sharp
// levels would leave an oscillating remainder. So the levels overlap, with smooth weights that add up to 1 and average
// the waves out. What is left of each level is a sum of geometric series in the phase, and is extrapolated.

// Waves describes such an end.
type Waves interface {
	// Least returns the phase from which the others are defined.
	Least() float64
	// Phase returns the radians at x, which grow without bound towards the end, or 0 before the least.
	Phase(x float64) float64
	// Place is the inverse of Phase.
	Place(phase float64) float64
}

// All are tuned.
const (
	// A weight changes as erfc over edgeWidth in the logarithm of the phase, and is 0 or 1 beyond edgeReach such widths.
	edgeWidth, edgeReach = 0.08, 5.6
	// The first edge lies at firstEdge radians or more, where it leaves exp(-(phase·edgeWidth)²/4) of a wave. Each
	// further one lies levelWidth on in the logarithm.
	firstEdge, levelWidth = 160, 0.27
	// There are at most waveLevels, on panels of panelPhase radians.
	waveLevels, panelPhase = 11, 6
)

// edge returns the phase at which level k takes over from the one before.
func edge(w Waves, k int) float64 {
	return max(firstEdge, w.Least()*math.Exp(edgeWidth*edgeReach)) * math.Exp(levelWidth*float64(k))
}

// before returns the weight of all that precedes an edge, at a phase.
func before(edge, phase float64) float64 { return math.Erfc(math.Log(phase/edge)/edgeWidth) / 2 }

// gridOf returns the places of phases that are panelPhase apart, from before one edge to past another, in rising order.
func gridOf(w Waves, first, last float64) (grid []float64) {
	for phase := first * math.Exp(-edgeWidth*edgeReach); phase < last*math.Exp(edgeWidth*edgeReach)+panelPhase; phase += panelPhase {
		grid = append(grid, w.Place(phase))
	}
	slices.Sort(grid)
	return grid
}

// stopAtWaves moves the ends that have waves in to the first edge, and weighs what lies before that.
func (q *integrator) stopAtWaves(ends *[2]float64) error {
	var edges [2]float64
	for side, w := range q.Waves {
		if w == nil {
			continue
		}
		// The other end may lie among the waves, and the edge must be beyond it.
		for edges[side] = edge(w, 0); w.Phase(ends[1-side]) > edges[side]*math.Exp(-edgeWidth*edgeReach); edges[side] = edge(w, q.skipped[side]) {
			q.skipped[side]++
		}
		if !q.affords(edges[side]) {
			return ErrTooManyPanels
		}
		grid := gridOf(w, edges[side], edges[side])
		ends[side] = grid[side*(len(grid)-1)]
		q.Grid = slices.Sorted(slices.Values(slices.Concat(q.Grid, grid)))
		q.weight = func(x float64) float64 {
			weight := 1.0
			for side, w := range q.Waves {
				if w != nil {
					weight *= before(edges[side], w.Phase(x))
				}
			}
			return weight
		}
	}
	return nil
}

// affords reports whether the panels that are left can follow the waves up to a phase.
func (q *integrator) affords(phase float64) bool { return phase/panelPhase < float64(q.MaxPanels) }

// addWaves adds the integrals from the first edge to the end on one side.
func (q *integrator) addWaves(sums []Part, side int) error {
	w, all, idle := q.Waves[side], q.newSeries(), make([]bool, len(sums))
	for k := range idle {
		idle[k] = !sums[k].finite()
	}
	for level := q.skipped[side]; level < q.skipped[side]+waveLevels && slices.Contains(idle, false); level++ {
		first, last := edge(w, level), edge(w, level+1)
		if !q.affords(last) {
			return ErrTooManyPanels
		}
		q.Grid, q.weight = gridOf(w, first, last), func(x float64) float64 {
			phase := w.Phase(x)
			return before(last, phase) - before(first, phase)
		}
		parts, err := q.span(q.Grid[0], q.Grid[len(q.Grid)-1], idle)
		if err != nil {
			return err
		}
		for k := range all {
			if s := &all[k]; !idle[k] {
				if level == q.skipped[side] {
					s.levels = nil // all that went before is no guide to the size of the first level
				}
				s.add(parts[k])
				idle[k] = s.closed || s.sum(q.scale[k]).Doubt <= settledWaves*q.scale[k]
			}
		}
	}
	for k := range all {
		sums[k].add(all[k].sum(q.scale[k]))
	}
	return nil
}

// settledWaves is the share of an integral that may be in doubt when no further level is taken. Tuned: the phases of
// the nodes are rounded by about as much.
const settledWaves = 1e-13
