package zeros

import (
	"slices"

	"spps/internal/num"
)

// polynomialFit is the monic polynomial p of degree n whose ratios p'/p are given at n nodes zⱼ.
//
// Written as Π(z - zⱼ)·(1 + Σ wⱼ/(z - zⱼ)), it has weights that solve the linear equations
//
//	wₖ (p'/p(zₖ) - Σⱼ 1/(zₖ - zⱼ)) - Σⱼ wⱼ/(zₖ - zⱼ) = 1,   j ≠ k.
//
// Their diagonal alone gives Aberth's step -wₖ, which nears a close pair of roots only by a third at a time.
type polynomialFit struct {
	nodes, ratios []complex128

	matrix, weights, found []complex128
	settled                []bool
}

const (
	// mostSweeps caps the sweeps of Aberth's method on p. Tuned.
	mostSweeps = 24
	// settledShare is the share of its way from the node below which the step of a root ends its iteration. Tuned: the
	// convergence is cubic.
	settledShare = 0.01
)

// roots returns those of p, which are valid until the next call. If the nodes are near the roots, they are in the same order.
func (p *polynomialFit) roots() []complex128 {
	n := len(p.nodes)
	p.matrix, p.found, p.settled = slices.Grow(p.matrix[:0], n*(n+1))[:n*(n+1)], p.found[:0], append(p.settled[:0], make([]bool, n)...)
	for k, z := range p.nodes {
		row, diagonal := p.matrix[k*(n+1):][:n+1], p.ratios[k]
		for j, other := range p.nodes {
			if j != k {
				row[j] = -over(z - other)
				diagonal += row[j]
			}
		}
		step := num.Inv(diagonal)
		for j := range row {
			row[j] *= step
		}
		row[k], row[n], p.found = 1, step, append(p.found, z-step)
	}
	if !p.solve() {
		return p.found
	}
	for sweep, moved := 0, true; moved && sweep < mostSweeps; sweep++ {
		moved = false
		for k := range p.found {
			if !p.settled[k] {
				p.improve(k)
				moved = true
			}
		}
	}
	return p.found
}

// improve takes one step of Aberth's method for root k. The factor of its own node is multiplied out, since it may lie on that.
func (p *polynomialFit) improve(k int) {
	x := p.found[k]
	rest, slope, field := complex(1, 0), complex(0, 0), complex(0, 0)
	for j, z := range p.nodes {
		if j != k {
			kernel := over(x - z)
			term := p.weights[j] * kernel
			rest, slope, field = rest+term, slope-term*kernel, field+kernel-over(x-p.found[j])
		}
	}
	way := x - p.nodes[k]
	value := way*rest + p.weights[k]
	step := -value * num.Inv(rest+way*slope+value*field)
	if p.settled[k] = !(num.Size(step) > settledShare*num.Size(way)); num.Finite(step) {
		p.found[k] += step
	}
}

// solve sets the weights by elimination with partial pivoting, and reports whether they are finite.
func (p *polynomialFit) solve() bool {
	n := len(p.nodes)
	row := func(i int) []complex128 { return p.matrix[i*(n+1):][:n+1] }
	for j := range n {
		best := j
		for i := j + 1; i < n; i++ {
			if num.Size(row(i)[j]) > num.Size(row(best)[j]) {
				best = i
			}
		}
		top, other := row(j)[j:], row(best)[j:]
		inverse := num.Inv(other[0])
		for k := range top {
			other[k], top[k] = top[k], inverse*other[k]
		}
		for i := j + 1; i < n; i++ {
			below := row(i)[j:][:len(top)]
			factor := below[0]
			for k, entry := range top {
				below[k] -= factor * entry
			}
		}
	}
	p.weights = slices.Grow(p.weights[:0], n)[:n]
	for i := n - 1; i >= 0; i-- {
		sum := row(i)[n]
		for j := i + 1; j < n; j++ {
			sum -= row(i)[j] * p.weights[j]
		}
		if p.weights[i] = sum; !num.Finite(sum) {
			return false
		}
	}
	return true
}
