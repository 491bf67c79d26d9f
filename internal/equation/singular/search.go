package singular

import (
	"context"
	"math"
	"math/cmplx"

	"spps/internal/formula/analytic"
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// outcome says how a search ended.
type outcome int

const (
	cleared outcome = iota
	met
	undecided
)

const (
	// mostCells caps those of one search, and cellsPerStretch adds to it. Tuned: a box whose edge comes within a
	// millionth of a curve takes some thousand cells, and a cell takes a few microseconds.
	mostCells, cellsPerStretch = 100_000, 16
	// finest is the least relative width of a cell. Tuned: far above rounding, and far below the nearest that a
	// contour comes to the set.
	finest = 1e-11
	// nearZero is the share of the box's size within which a cell counts as at 0. Tuned: it places a point of the
	// set to four digits if that is a ten-billionth of the box from 0.
	nearZero = 1e-4
	// alternation is the number of splits in which one narrows the part that is furthest from being clear, lest a poor
	// choice be repeated for ever. Tuned.
	alternation = 5
)

// The dimensions of a cell.
const (
	alongRe = iota
	alongIm
	alongX
	dimensions
)

// cell is a part of the box and of the interval.
type cell struct {
	lambda analytic.Box
	on     *span
	depth  int
}

func middle(a interval.Interval) float64 { return 0.5*a.Lo + 0.5*a.Hi }

func centre(b analytic.Box) complex128 { return complex(middle(b.Re), middle(b.Im)) }

func halves(a interval.Interval) (lower, upper interval.Interval) {
	return interval.Interval{Lo: a.Lo, Hi: middle(a)}, interval.Interval{Lo: middle(a), Hi: a.Hi}
}

func (c cell) split(dimension int) (a, b cell) {
	c.depth++
	switch a, b = c, c; dimension {
	case alongRe:
		a.lambda.Re, b.lambda.Re = halves(c.lambda.Re)
	case alongIm:
		a.lambda.Im, b.lambda.Im = halves(c.lambda.Im)
	default:
		parts := c.on.split()
		a.on, b.on = parts[0], parts[1]
	}
	return a, b
}

// search looks for a point of the hazard in a box, depth first. It is undecided if ctx ends.
func (h *hazard) search(ctx context.Context, box analytic.Box) (at complex128, _ outcome) {
	onCell, onCentre := make([]analytic.Enclosure, len(h.program)), make([]analytic.Enclosure, len(h.program))
	floor := nearZero * max(box.Re.Width(), box.Im.Width())
	stack := []cell{{lambda: box, on: h.whole}}
	for budget := mostCells + cellsPerStretch*h.stretches; len(stack) > 0; budget-- {
		c := stack[len(stack)-1]
		stack, at = stack[:len(stack)-1], centre(c.lambda)
		if h.avoided(c, onCell, onCentre) {
			continue
		}
		if budget <= 0 || ctx.Err() != nil {
			return at, undecided
		}
		least := finest * max(cmplx.Abs(at), floor)
		open := [dimensions]bool{c.lambda.Re.Width() > least, c.lambda.Im.Width() > least, c.on.isDivisible()}
		dimension, ok := h.widest(c, open, onCell, onCentre)
		switch {
		case open[alongX] && !c.on.isBounded():
			dimension = alongX
		case c.on.isBlank():
			return at, undecided
		case !ok:
			return complex(snappedToZero(real(at), least), snappedToZero(imag(at), least)), met
		}
		a, b := c.split(dimension)
		stack = append(stack, b, a)
	}
	return 0, cleared
}

// snappedToZero returns 0 for a coordinate that a few cells of the least width cannot tell from it.
func snappedToZero(x, least float64) float64 {
	const cells = 16
	if math.Abs(x) <= cells*least {
		return 0
	}
	return x
}

// avoided reports whether a node is clear on the cell. Its plain enclosure is narrowed by the mean value form
// f(λ) ∈ f(centre) + f'(box)·(λ - centre), which holds for an analytic f because the box is convex.
func (h *hazard) avoided(c cell, onCell, onCentre []analytic.Enclosure) bool {
	h.program.Enclose(c.lambda, c.on.term, onCell)
	for _, u := range h.nodes {
		if onCell[u].Value.Avoids(h.kind) {
			return true
		}
	}
	at := analytic.Point(centre(c.lambda))
	h.program.Enclose(at, c.on.term, onCentre)
	for _, u := range h.nodes {
		if onCentre[u].Value.Add(onCell[u].Slope.Mul(c.lambda.Sub(at))).Intersect(onCell[u].Value).Avoids(h.kind) {
			return true
		}
	}
	return false
}

// widest returns the dimension to split, or false if no split can help. Of the real and imaginary parts of the
// nodes it takes the one that is nearest to being clear, and then the dimension that adds most to its width. A cell
// along a straight part of the set thus stays long.
func (h *hazard) widest(c cell, open [dimensions]bool, onCell, onCentre []analytic.Enclosure) (dimension int, ok bool) {
	var best float64
	for _, u := range h.nodes {
		slope, value := onCell[u].Slope, onCentre[u].Value
		re, im := c.lambda.Re.Width(), c.lambda.Im.Width()
		for part, widths := range [2][dimensions]float64{
			{interval.Product(slope.Re.Mag(), re), interval.Product(slope.Im.Mag(), im), value.Re.Width()},
			{interval.Product(slope.Im.Mag(), re), interval.Product(slope.Re.Mag(), im), value.Im.Width()},
		} {
			total, clearance := widths[alongRe]+widths[alongIm]+widths[alongX], middle([2]interval.Interval{value.Re, value.Im}[part])
			if !num.Finite(total) {
				return nextOpen(open, c.depth)
			}
			if part == 0 && h.kind == analytic.Cut && onCell[u].Value.Re.Hi < 0 {
				continue
			}
			if part == 1 || h.kind == analytic.Zero {
				clearance = math.Abs(clearance)
			}
			most := alongRe
			for k, width := range widths {
				if width > widths[most] {
					most = k
				}
			}
			promise := clearance / total
			if c.depth%alternation == alternation-1 {
				promise = -promise
			}
			if open[most] && total > 0 && (!ok || promise > best) {
				dimension, best, ok = most, promise, true
			}
		}
	}
	return dimension, ok
}

// nextOpen takes the dimensions in turn, for a cell on which nothing is bounded yet.
func nextOpen(open [dimensions]bool, depth int) (dimension int, ok bool) {
	for k := range dimensions {
		if dimension = (depth + k) % dimensions; open[dimension] {
			return dimension, true
		}
	}
	return 0, false
}
