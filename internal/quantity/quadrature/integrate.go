// Package quadrature integrates many functions at once, on panels that they share.
//
// A panel is halved until the last Legendre coefficients of every function are negligible on it. Where that
// fails beside a break point, and towards an infinite end, the rest is cut into levels of geometric size.
// Their integrals are summed until they are negligible, or else extrapolated. An integral that diverges, or
// whose error cannot be brought below a small share of the integral of its modulus, is NaN.
package quadrature

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
)

// Integrands are the functions to be integrated.
type Integrands interface {
	// Count returns their number.
	Count() int
	// Breaks lists in rising order the points strictly between two finite ones where any may not be analytic.
	Breaks(lo, hi float64) ([]float64, error)
	// Hides reports whether a feature may lie between the nodes of a panel.
	Hides(p *Panel) (bool, error)
	// Load prepares some panels, which lie in rising order. Measure then sets the parts on one of them.
	Load(panels []Panel) error
	Measure(panel int, parts []Part) error
}

// Settings are what an integration needs to know beforehand.
type Settings struct {
	// Grid holds, in rising order, ends of panels that will probably do. It must span all that happens at
	// a finite distance, with at least two points.
	Grid []float64
	// Waves describes each end at which the functions oscillate ever faster, and is nil for any other.
	Waves [2]Waves
	// Noise is the relative error of the functions, if that is above rounding.
	Noise float64
	// Batch is the number of panels that are prepared at once, and MaxPanels bounds all that are measured,
	// besides a few for each break point.
	Batch, MaxPanels int
}

// The errors of Integrate, besides those of the integrands and the context.
var (
	ErrTooManyPanels = errors.New("too many panels")
	// ErrOutOfReach may be wrapped by an error of Load. A series of levels then ends with what it has.
	ErrOutOfReach = errors.New("out of reach")
)

// All are tuned.
const (
	// resolvedTail is the size of the last coefficients, relative to a function, at which it is resolved. The
	// rule has twice their degree, so a smooth function is then integrated to rounding. After some halvings
	// noisyTail will do: what has not fallen by then is noise, or a tiny kink on a short panel.
	resolvedTail, noisyTail = 1e-11, 1e-9
	noisyDepth              = 4
	// negligible is the share of the integral of the modulus that a panel, or the rest of a series, may be off by.
	negligible = num.Eps
	// mostDoubt is the share of it that may be in doubt in an integral that is reported.
	mostDoubt = 1e-9
	// A panel at a break point is cut into levels after gradingDepth halvings. One that may hide a feature is
	// halved without being measured, up to mostHidden times in all.
	gradingDepth, mostHidden = 3, 1 << 13
	// A panel that is off by poleShare of the whole after poleDepth halvings holds a pole.
	poleDepth, poleShare = 24, 1e-4
	// From longTable break points on, a whole segment gets the short rule first.
	longTable = 256
	// narrowestUlps is the width below which a panel is not halved.
	narrowestUlps = 64
)

// cell is a panel that is yet to be measured.
type cell struct {
	Segment
	lo, hi float64
	// depth counts the halvings after a measurement, and hidden those before.
	depth, hidden int
	// level says which sum it adds to.
	level int
	// short says that the short rule is to be tried first.
	short bool
}

// anchor returns the end of its segment that a cell touches, if it touches just one.
func (c *cell) anchor() (x float64, ok bool) {
	if c.lo == c.Lo {
		return c.lo, c.hi != c.Hi
	}
	return c.hi, c.hi == c.Hi
}

func (c *cell) divisible() bool {
	return c.hi-c.lo > narrowestUlps*num.Eps*max(math.Abs(c.lo), math.Abs(c.hi))+tiny
}

// tiny is the least width of a panel. Derived: its nodes are still normal numbers.
const tiny = 1e-280

func (c cell) halves() (first, second cell) {
	c.short = false
	first, second = c, c
	first.hi = 0.5*c.lo + 0.5*c.hi
	second.lo = first.hi
	return first, second
}

type integrator struct {
	Integrands
	Settings
	ctx context.Context
	// scale holds the integral of each modulus over the panels that have been accepted.
	scale []float64
	// hiddenHalvings counts those that were made for a feature that may hide.
	hiddenHalvings int
	// weight, unless it is nil, multiplies the functions. skipped counts the levels of waves that are not taken apart.
	weight  func(x float64) float64
	skipped [2]int
	panels  []Panel
	parts   []Part
}

// Integrate returns the integrals from lo to hi > lo, either of which may be infinite.
func Integrate(ctx context.Context, f Integrands, lo, hi float64, settings Settings) ([]Part, error) {
	q := &integrator{Integrands: f, Settings: settings, ctx: ctx, scale: make([]float64, f.Count()), parts: make([]Part, f.Count())}
	ends := [2]float64{lo, hi}
	if err := q.stopAtWaves(&ends); err != nil {
		return nil, err
	}
	lo, hi = ends[0], ends[1]
	first, last := q.Grid[0], q.Grid[len(q.Grid)-1]
	from, to, width := lo, hi, last-first
	if math.IsInf(lo, 0) {
		from = min(first, hi-width)
	}
	if math.IsInf(hi, 0) {
		to = max(last, lo+width)
	}
	sums, err := q.span(from, to, make([]bool, f.Count()))
	for side, end := range [2]float64{lo, hi} {
		if err == nil && math.IsInf(end, 0) {
			err = q.addTail(sums, [2]float64{from, to}[side], math.Copysign(to/2-from/2, end))
		}
	}
	for side, w := range q.Waves {
		if err == nil && w != nil {
			err = q.addWaves(sums, side)
		}
	}
	for k, sum := range sums {
		if !sum.finite() || sum.Doubt > max(mostDoubt, q.Noise)*sum.Size {
			sums[k].Value = complex(math.NaN(), math.NaN())
		}
	}
	return sums, err
}

// span integrates over a finite stretch those functions that are not idle.
func (q *integrator) span(lo, hi float64, idle []bool) ([]Part, error) {
	breaks, err := q.Breaks(lo, hi)
	if err != nil {
		return nil, err
	}
	q.MaxPanels += 2 * len(breaks)
	var cells []cell
	start, _ := slices.BinarySearch(q.Grid, lo)
	grid := q.Grid[start:]
	for _, end := range append(breaks, hi) {
		on := Segment{lo, end}
		for ; len(grid) > 0 && grid[0] < end; grid = grid[1:] {
			// A point of the grid may be a break point that was rounded differently.
			if inner, outer := (cell{Segment: on, lo: lo, hi: grid[0]}), (cell{lo: grid[0], hi: end}); inner.divisible() && outer.divisible() {
				cells, lo = append(cells, inner), grid[0]
			}
		}
		cells, lo = append(cells, cell{Segment: on, lo: lo, hi: end, short: lo == on.Lo && len(breaks) >= longTable}), end
	}
	sums, singular, err := q.refine(cells, 1, idle)
	if err != nil {
		return nil, err
	}
	for _, c := range singular {
		if err := q.addGraded(sums[0], c, idle); err != nil {
			return nil, err
		}
	}
	return sums[0], nil
}

// refine sums cells by level, halving them as needed. It leaves out those that must be graded, and returns them.
// It ends, because a cell that is not divisible is never halved.
func (q *integrator) refine(cells []cell, levels int, idle []bool) (sums [][]Part, singular []cell, err error) {
	sums = make([][]Part, levels)
	for k := range sums {
		sums[k] = make([]Part, q.Count())
	}
	for len(cells) > 0 {
		if q.MaxPanels -= len(cells); q.MaxPanels < 0 {
			return nil, nil, ErrTooManyPanels
		}
		slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.lo, b.lo) })
		var next []cell
		halve := func(c cell, graded bool) {
			if graded && levelsIn(c) >= leastGradedLevels {
				singular = append(singular, c)
			} else {
				first, second := c.halves()
				next = append(next, first, second)
			}
		}
		size := q.Batch
		if cells[len(cells)/2].short {
			size *= Order / shortOrder
		}
		for batch := range slices.Chunk(cells, size) {
			if batch, err = q.load(batch, halve); err != nil {
				return nil, nil, err
			}
			for k, c := range batch {
				if err := q.ctx.Err(); err != nil {
					return nil, nil, err
				}
				if err := q.Measure(k, q.parts); err != nil {
					return nil, nil, err
				}
				switch {
				case q.accept(&c, sums[c.level], idle):
				case c.short:
					c.short = false
					next = append(next, c)
				default:
					c.depth++
					halve(c, c.depth > gradingDepth)
				}
			}
		}
		cells = next
	}
	return sums, singular, nil
}

// load prepares the cells that hide nothing and returns them. It passes the others to halve.
func (q *integrator) load(cells []cell, halve func(c cell, graded bool)) (loaded []cell, err error) {
	q.panels = slices.Grow(q.panels[:0], len(cells))
	for _, c := range cells {
		q.panels = q.panels[:len(loaded)+1]
		p, rule, hides := &q.panels[len(loaded)], fullRule, false
		if c.short {
			rule = shortRule
		}
		if p.place(rule, c.Segment, c.lo, c.hi); q.hiddenHalvings < mostHidden && c.divisible() {
			if hides, err = q.Hides(p); err != nil {
				return nil, err
			}
		}
		if !hides {
			p.weigh(q.weight)
			loaded = append(loaded, c)
			continue
		}
		c.hidden++
		q.hiddenHalvings++
		halve(c, c.hidden >= gradingDepth)
	}
	if q.panels = q.panels[:len(loaded)]; len(loaded) == 0 {
		return nil, q.ctx.Err()
	}
	return loaded, q.Load(q.panels)
}

// accept adds the parts of a cell to the sums, unless some function needs it halved.
func (q *integrator) accept(c *cell, sums []Part, idle []bool) bool {
	tail := resolvedTail
	if c.depth >= noisyDepth {
		tail = noisyTail
	}
	inner, divisible := c.lo != c.Lo && c.hi != c.Hi, c.divisible()
	for k := range q.parts {
		part := &q.parts[k]
		switch {
		case idle[k] || !sums[k].finite():
		case !part.finite() && inner, c.depth >= poleDepth && inner && q.scale[k] > 0 && part.Error > poleShare*q.scale[k]:
			sums[k].Value = cmplx.NaN()
		case part.finite() && part.Error <= tail*part.Size+max(negligible, q.Noise)*q.scale[k]+tiny:
		case divisible:
			return false
		default:
			part.Doubt += part.Error
		}
	}
	for k, part := range q.parts {
		if sums[k].add(part); part.finite() && part.Doubt < part.Size/2 {
			q.scale[k] += part.Size
		}
	}
	return true
}
