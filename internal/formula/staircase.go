package formula

import (
	"context"
	"math"
	"slices"
)

// A sum of K switches has K stretches, and deciding every switch on each would cost K². The terms
// that only step from one constant to another are therefore added up once, into a look-up.
const (
	// fewestStairs is the number of such terms from which that pays (tuned).
	fewestStairs = 16

	// maxStairSteps bounds the steps of one such term, and so the work of finding them.
	maxStairSteps = 16
)

// addend is a term of a sum.
type addend struct {
	pair
	subtracted bool
}

func (c *algebra) plus(z pair, term addend) pair {
	if term.subtracted {
		return c.difference(z, term.pair)
	}
	return c.sum(z, term.pair)
}

// staircase is the function that is values[k] between knot k-1 and knot k.
type staircase struct {
	knots  []float64
	values []complex128
}

// gathered returns the sum of terms with its staircases in one look-up, if there are enough of them.
func (c *algebra) gathered(terms []addend) (z pair, ok bool) {
	if len(terms) < fewestStairs {
		return z, false
	}
	var stairs []staircase
	isStair := make([]bool, len(terms))
	for k, term := range terms {
		if s, ok := c.staircaseOf(term); ok {
			stairs, isStair[k] = append(stairs, s), true
		}
	}
	if len(stairs) < fewestStairs {
		return z, false
	}
	var written pair
	for k, term := range terms {
		if isStair[k] {
			written = c.plus(written, term)
		} else {
			z = c.plus(z, term)
		}
	}
	total := addStaircases(stairs)
	if len(total.knots) == 0 {
		return z, false
	}
	parts := &piecewise{breaks: levels{list: total.knots}, written: &Formula{whole: Piece{c.extract(written, nil)}}}
	for _, value := range total.values {
		parts.pieces = append(parts.pieces, Constant(value))
	}
	steps := pair{re: c.lookUp(parts, 0, variable)}
	if !written.isReal() {
		steps.im = c.lookUp(parts, 1, variable)
	}
	return c.sum(z, steps), true
}

// staircaseOf returns a term as a staircase, if x enters it only through switches on a x + b.
func (c *algebra) staircaseOf(term addend) (s staircase, ok bool) {
	if !c.nodes[term.re].is(branching) && !c.nodes[term.im].is(branching) {
		return s, false
	}
	f := &Formula{whole: Piece{c.extract(term.pair, nil)}}
	if !f.whole.onlySteps() {
		return s, false
	}
	knots, err := f.Breaks(context.Background(), math.Inf(-1), math.Inf(1), false, maxStairSteps)
	if err != nil {
		return s, false
	}
	ends := slices.Concat([]float64{math.Inf(-1)}, knots, []float64{math.Inf(1)})
	for k := range len(knots) + 1 {
		piece, err := f.Piece(ends[k], ends[k+1])
		if err != nil {
			return s, false
		}
		value, _ := piece.Constant()
		if term.subtracted {
			value = -value
		}
		s.values = append(s.values, value)
	}
	s.knots = knots
	return s, true
}

func (p *program) onlySteps() bool {
	steps := make([]bool, len(p.nodes))
	steps[zero] = true
	for i := range p.nodes {
		n := &p.nodes[i]
		first := steps[n.args[0]] || n.op == opChoose && p.nodes[n.args[0]].is(affine)
		steps[i] = n.op != opX && first && steps[n.args[1]] && steps[n.args[2]] && steps[n.args[3]]
	}
	return steps[p.re] && steps[p.im]
}

// addStaircases adds by halves, in K log K. Unlike a running sum of the steps, that gives exactly 0
// wherever every term is 0.
func addStaircases(stairs []staircase) (sum staircase) {
	if len(stairs) == 1 {
		return stairs[0]
	}
	a, b := addStaircases(stairs[:len(stairs)/2]), addStaircases(stairs[len(stairs)/2:])
	for i, j := 0, 0; ; {
		sum.values = append(sum.values, a.values[i]+b.values[j])
		next := min(a.knot(i), b.knot(j))
		if math.IsInf(next, 1) {
			return sum
		}
		sum.knots = append(sum.knots, next)
		if a.knot(i) == next {
			i++
		}
		if b.knot(j) == next {
			j++
		}
	}
}

// knot returns knot k, or +Inf past the last.
func (s staircase) knot(k int) float64 {
	if k == len(s.knots) {
		return math.Inf(1)
	}
	return s.knots[k]
}
