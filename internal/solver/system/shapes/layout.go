package shapes

import (
	"sort"

	"spps/internal/solver/system/panels"
)

// layout is a chain without its series: where the nodes lie, and how the components are scaled there.
type layout struct {
	// segments are in rising order.
	segments []segment
	// exponents holds those of each node.
	exponents [][]int
	// kept says that a mode which is kept has it.
	kept bool
}

// segment is a panel of a step, or a run of equal steps across a constant panel.
type segment struct {
	// panel is the first of a run.
	panel *panels.Panel
	// node is the one before the step, and count the number of steps in the run.
	node, count int
	// inner says that the segment starts inside a step of merged panels.
	inner  bool
	lo, hi float64
}

func newLayout(chain *panels.Chain, end float64) *layout {
	c := &layout{exponents: [][]int{chain.Start}}
	for k, step := range chain.Steps {
		c.exponents = append(c.exponents, step.Exponents)
		if k > 0 && step == chain.Steps[k-1] {
			c.segments[len(c.segments)-1].count++
			continue
		}
		for j := range step.Panels {
			p := &step.Panels[j]
			c.segments = append(c.segments, segment{panel: p, node: k, count: 1, inner: j > 0, lo: p.Anchor + p.Lo})
		}
	}
	for k := len(c.segments) - 1; k >= 0; k-- {
		c.segments[k].hi, end = end, c.segments[k].lo
	}
	return c
}

// bytes estimates the memory of a layout, with the panels that it keeps alive: a slice for each node, and for each
// segment itself, its panel and what that holds of each term.
func (c *layout) bytes(terms int) int { return 24*len(c.exponents) + (128+32*terms)*len(c.segments) }

// segmentAt returns the segment that holds x, or that starts there.
func (c *layout) segmentAt(x float64) int {
	return sort.Search(len(c.segments)-1, func(k int) bool { return x < c.segments[k].hi })
}

// locate returns the step of the run that holds x, and the coordinate of x in that.
func (l *segment) locate(x float64) (repeat int, s float64) {
	if l.count == 1 {
		return 0, min(max(l.panel.Coordinate(x), 0), 1)
	}
	s = float64(l.count) * ((x - l.lo) / (l.hi - l.lo))
	repeat = min(max(int(s), 0), l.count-1)
	return repeat, s - float64(repeat)
}
