// Package continuity says, in the user's own terms, what typed equations keep continuous.
//
// An equation c F' + d G' + … = 0 holds in the sense of distributions. If d/c is constant, the two terms are one
// derivative, so F + (d/c) G is continuous wherever no delta stands. That sum is taken apart in the same way, and
// so on down to the unknowns. Package reduce builds its state by this rule too, but from graphs, which have no names.
//
// Factors count as in proportion only if they are written alike, but for their order and for constants.
package continuity

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"spps/internal/formula/tree"
)

// factor multiplies a term, or divides it.
type factor struct {
	*tree.Node
	divides bool
}

// term is ± the product of some factors and of an unknown or a derivative that holds one.
type term struct {
	negative bool
	factors  []factor
	core     *tree.Node
}

// quantity is a continuous sum. Its first term has the highest derivative, and depth counts the derivatives that
// the equation takes of it.
type quantity struct {
	terms []term
	depth int
}

// mostQuantities caps the search. Derived: a few for each order of the largest system that a setting allows.
const mostQuantities = 2048

// longest bounds the bytes of a quantity, in which a factor is repeated for each term. Tuned to what a page can show.
const longest = 2048

type search struct {
	orders map[string]int
	found  []quantity
}

// Of returns the continuous quantities of some equations, the smoothest first. orders holds that of each unknown.
func Of(equations []*tree.Node, orders map[string]int) (list []*tree.Node) {
	s := &search{orders: orders}
	for _, equation := range equations {
		s.descend(terms(equation, term{}), 0)
	}
	slices.SortStableFunc(s.found, func(a, b quantity) int { return cmp.Or(b.depth-a.depth, len(a.terms)-len(b.terms)) })
	known := map[string]bool{}
	for _, q := range s.found {
		// What is continuous by itself can be left out of a sum.
		rest := slices.DeleteFunc(q.terms[1:], func(t term) bool { return known[t.core.String()] })
		n := written(q.terms[:1+len(rest)])
		key := n.String()
		if len(key) > longest {
			n = tree.New(tree.Words, "a long sum")
		}
		if !known[key] {
			list, known[key] = append(list, n), true
		}
	}
	return list
}

// terms multiplies out the parts of n that hold an unknown, each with the sign and the factors of outer.
func terms(n *tree.Node, outer term) []term {
	flipped := term{negative: !outer.negative, factors: outer.factors}
	switch {
	case !n.Unknown:
		return nil
	case n.Is(tree.Binary, "+"):
		return append(terms(n.Operands[0], outer), terms(n.Operands[1], outer)...)
	case n.Is(tree.Binary, "-", "="):
		return append(terms(n.Operands[0], outer), terms(n.Operands[1], flipped)...)
	case n.Is(tree.Prefix, "-"):
		return terms(n.Operands[0], flipped)
	case n.Is(tree.Binary, "*") && n.Operands[1].Unknown:
		return terms(n.Operands[1], outer.times(n.Operands[0], false))
	case n.Is(tree.Binary, "*", "/"):
		return terms(n.Operands[0], outer.times(n.Operands[1], n.Text == "/"))
	case n.Kind == tree.Name, n.Kind == tree.Derivative:
		outer.core = n
		return []term{outer}
	}
	// Each branch of a choice has a factor of its own.
	var list []term
	for k, operand := range n.Operands {
		if operand.Unknown {
			branch := &tree.Node{Kind: tree.Words, Text: fmt.Sprintf("%p %d", n, k), Varies: true}
			list = append(list, terms(operand, outer.times(branch, false))...)
		}
	}
	return list
}

// times returns t multiplied or divided by n, which is taken apart into its factors.
func (t term) times(n *tree.Node, divides bool) term {
	switch {
	case n.Is(tree.Binary, "*", "/"):
		return t.times(n.Operands[0], divides).times(n.Operands[1], divides != (n.Text == "/"))
	case n.Is(tree.Prefix, "-"):
		t.negative = !t.negative
		return t.times(n.Operands[0], divides)
	}
	t.factors = append(slices.Clip(t.factors), factor{n, divides})
	return t
}

// height returns how many more derivatives the equations take of the unknowns in n.
func (s *search) height(n *tree.Node) int {
	least := math.MaxInt
	if n.Kind == tree.Name {
		least = s.orders[n.Text]
	}
	for _, operand := range n.Operands {
		if operand.Unknown {
			least = min(least, s.height(operand)-n.Order)
		}
	}
	return least
}

// descend notes what is differentiated in a sum that stands within depth derivatives.
func (s *search) descend(sum []term, depth int) {
	sum = slices.DeleteFunc(sum, func(t term) bool { return t.core.Kind != tree.Derivative })
	slices.SortStableFunc(sum, func(a, b term) int { return s.height(a.core) - s.height(b.core) })
	var keys []string
	groups := map[string][]term{}
	for _, t := range sum {
		key := t.varying()
		if groups[key] == nil {
			// Only the highest derivatives have to be functions; a lower one may hold deltas.
			if s.height(t.core) > depth {
				continue
			}
			keys = append(keys, key)
		}
		t.factors = slices.DeleteFunc(slices.Clone(t.factors), func(f factor) bool { return f.Varies })
		t.core = t.core.Differentiated(-1)
		groups[key] = append(groups[key], t)
	}
	for _, key := range keys {
		if len(s.found) < mostQuantities {
			s.found = append(s.found, quantity{groups[key], depth + 1})
			s.descend(terms(written(groups[key]), term{}), depth+1)
		}
	}
}

// varying returns a text that is the same for terms whose factors are in proportion.
func (t term) varying() string {
	var parts []string
	for _, f := range t.factors {
		if f.Varies && f.divides {
			parts = append(parts, "/"+f.String())
		} else if f.Varies {
			parts = append(parts, "*"+f.String())
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, "")
}

// written returns a multiple of a sum that starts without a sign. One term alone needs no factors.
func written(sum []term) *tree.Node {
	if len(sum) == 1 {
		return sum[0].core
	}
	n := sum[0].product()
	for _, t := range sum[1:] {
		sign := "+"
		if t.negative != sum[0].negative {
			sign = "-"
		}
		n = tree.New(tree.Binary, sign, n, t.product())
	}
	return n
}

func (t term) product() *tree.Node {
	n := t.core
	for _, f := range slices.Backward(t.factors) {
		if !f.divides {
			n = tree.New(tree.Binary, "*", f.Node, n)
		}
	}
	for _, f := range t.factors {
		if f.divides {
			n = tree.New(tree.Binary, "/", n, f.Node)
		}
	}
	return n
}
