// Package balance scales the components of a linear system y' = A y, from the moduli of the entries of A alone.
//
// With y = 2^d ŷ, entry (i, j) becomes 2^(dⱼ - dᵢ) times itself. The geometric mean of the entries round a cycle
// of indices does not change, so no scaling brings all of them below the greatest such mean; and one does bring
// them down to it. For w⁗ = k⁴ w that gives w, w′/k, w″/k², w‴/k³.
package balance

import (
	"math"
	"slices"

	"spps/internal/num"
)

// Balancer works on one matrix at a time.
type Balancer struct {
	n     int
	sizes []float64
	edges []edge
	// mean is the binary logarithm of the greatest cycle mean.
	mean            float64
	walks, up, down []float64
}

// edge is an entry that is not 0, with its binary logarithm.
type edge struct {
	row, column int
	log         float64
}

// New returns a balancer of n×n matrices.
func New(n int) *Balancer {
	room := make([]float64, (n+3)*n)
	return &Balancer{n: n, up: room[:n], down: room[n : 2*n], walks: room[2*n:], edges: make([]edge, 0, 2*n)}
}

// Load takes the moduli of the entries, row after row, times the length over which they act. They must be
// finite, and are kept.
func (b *Balancer) Load(sizes []float64) {
	n := b.n
	b.sizes, b.edges = sizes, b.edges[:0]
	for row := range n {
		for column, size := range sizes[row*n:][:n] {
			if size > 0 {
				b.edges = append(b.edges, edge{row, column, math.Log2(size)})
			}
		}
	}
	// Karp's theorem gives the greatest cycle mean from the heaviest walks of each length.
	for k := n; k < len(b.walks); k++ {
		b.walks[k] = math.Inf(-1)
	}
	for length := range n {
		from, to := b.walks[length*n:], b.walks[(length+1)*n:]
		for _, e := range b.edges {
			if weight := from[e.column] + e.log; weight > to[e.row] {
				to[e.row] = weight
			}
		}
	}
	b.mean = math.Inf(-1)
	for i, longest := range b.walks[n*n:] {
		if math.IsInf(longest, -1) {
			continue
		}
		least := math.Inf(1)
		for length := range n {
			least = min(least, (longest-b.walks[length*n+i])/float64(n-length))
		}
		b.mean = max(b.mean, least)
	}
}

// Fresh sets the exponents d. Where the cycles leave a choice, each component is as large as the entries by
// which it feeds the others allow, so that a derivative is measured against the length. Only the first component
// of a loosely coupled part is put in the middle of its range.
func (b *Balancer) Fresh(d []int) {
	bound, x := max(b.mean, 0), b.down
	for i := range x {
		x[i] = math.Inf(1)
	}
	for root := range x {
		if !math.IsInf(x[root], 1) {
			continue
		}
		least := math.Inf(-1)
		for _, e := range b.edges {
			if e.row == root && !math.IsInf(x[e.column], 1) {
				least = max(least, e.log+x[e.column]-bound)
			}
		}
		if x[root] = least; math.IsInf(least, -1) {
			x[root] = 0
		}
		b.relax(x, bound, false)
	}
	b.centreParts(x, bound)
	for i := range d {
		d[i] = int(math.Round(x[i] - x[0]))
	}
}

// looser is the binary logarithm of the factor by which the cycles through two components must be weaker than the
// best through one of them, for that to belong to another part. Tuned: it need only be above rounding.
const looser = 1

// centreParts lowers the greatest exponents x, so that parts which are weakly coupled both ways feed each other
// equally. Along a row of such channels the exponents would otherwise grow with every one.
func (b *Balancer) centreParts(x []float64, bound float64) {
	// Floyd's method gives the most by which exponent j may exceed exponent i. On the diagonal that is the slack of
	// the best cycle through other components.
	n, room := b.n, b.walks[b.n:]
	for k := range room {
		room[k] = math.Inf(1)
	}
	for _, e := range b.edges {
		if e.row != e.column {
			room[e.row*n+e.column] = bound - e.log
		}
	}
	for k := range n {
		for i := range n {
			first, row := room[i*n+k], room[i*n:][:n]
			for j := 0; j < n && !math.IsInf(first, 1); j++ {
				if through := first + room[k*n+j]; through < row[j] {
					row[j] = through
				}
			}
		}
	}
	for j := 1; j < n; j++ {
		least, apart := math.Inf(-1), true
		for i := 0; i < j && apart; i++ {
			isDerivative := b.sizes[i*n+j] > 0 && b.sizes[j*n+i] == 0
			apart = !isDerivative && room[i*n+j]+room[j*n+i] > room[j*n+j]+looser
			if !math.IsInf(room[i*n+j], 1) {
				least = max(least, x[i]-room[j*n+i])
			}
		}
		if apart && num.Finite(least) {
			x[j] = (least + x[j]) / 2
			b.relax(x, bound, false)
		}
	}
}

// slack is the binary logarithm of the factor by which an entry may exceed its bound before the scaling is
// changed. Derived: rounding two exponents costs up to 1. Tuned: the rest keeps changes rare.
const slack = 1.5

// Adjust changes the exponents d as little as is needed, and reports whether it did.
func (b *Balancer) Adjust(d []int) bool {
	// Entries below 1/2 do no harm however they are scaled.
	bound := max(b.mean, -1)
	if !slices.ContainsFunc(b.edges, func(e edge) bool { return e.log+float64(d[e.column]-d[e.row]) > bound+slack }) {
		return false
	}
	// The scalings that meet the bound are a convex set, so the middle between the nearest above and below is one.
	for i := range d {
		b.up[i], b.down[i] = float64(d[i]), float64(d[i])
	}
	b.relax(b.up, bound, true)
	b.relax(b.down, bound, false)
	for i := range d {
		d[i] = int(math.Round((b.up[i] + b.down[i]) / 2))
	}
	return true
}

// relax moves exponents one way until no entry exceeds the bound, by Bellman and Ford's method.
func (b *Balancer) relax(x []float64, bound float64, upwards bool) {
	// Derived: it is far above the rounding of a sum of logarithms, and far below a step of d.
	const negligible = 1e-6
	for pass, moved := 0, true; moved && pass < b.n; pass++ {
		moved = false
		for _, e := range b.edges {
			switch excess := e.log + x[e.column] - x[e.row] - bound; {
			case !(excess > negligible):
			case upwards:
				x[e.row], moved = x[e.row]+excess, true
			default:
				x[e.column], moved = x[e.row]-e.log+bound, true
			}
		}
	}
}

// powerSteps is the number of steps of the power method in Growth. Tuned: the bound is then within some per cent.
const powerSteps = 6

// Growth bounds the spectral radius of the matrix, and so the exponent by which a solution grows or turns. The
// bound is good if the exponents d suit the matrix.
func (b *Balancer) Growth(d []int) float64 {
	if math.IsInf(b.mean, -1) {
		return 0
	}
	// For any positive v, the greatest ratio of M v to v is such a bound, by Collatz and Wielandt. Starting from a
	// scaling that meets the cycle mean makes it exact for a single cycle.
	v, product := b.up, b.down
	for i := range v {
		v[i] = float64(d[i] - d[0])
	}
	b.relax(v, b.mean, true)
	for i := range v {
		v[i] = math.Exp2(v[i])
	}
	mean, growth := math.Exp2(b.mean), math.Inf(1)
	for range powerSteps {
		clear(product)
		for _, e := range b.edges {
			product[e.row] += b.sizes[e.row*b.n+e.column] * v[e.column]
		}
		var ratio float64
		for i := range v {
			ratio, v[i] = max(ratio, product[i]/v[i]), v[i]+product[i]/mean
		}
		if !num.Finite(ratio) {
			// The scaling is out of range, but no row has more than n entries at the cycle mean.
			return min(growth, float64(b.n)*mean)
		}
		if growth = min(growth, ratio); growth < nearEnough*mean {
			break
		}
	}
	return growth
}

// nearEnough is the ratio to its lower bound at which Growth is not improved. Tuned.
const nearEnough = 1.05
