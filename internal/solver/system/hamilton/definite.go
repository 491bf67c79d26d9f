package hamilton

import (
	"slices"
	"sync"

	"spps/internal/simd"
	"spps/internal/solver/gauss"
)

// definiteTest decides whether a Hermitian matrix that is known at the nodes of a panel is positive between them too. Its
// polynomial is a mean of its coefficients in Bernstein's basis, which come near its values as the panel is halved.
type definiteTest struct {
	values, work []simd.Block
	isComplex    bool
	factoriser   *factoriser
	margins      []float64
	halvings     int
}

const (
	// nodeMargin is the share of a diagonal entry by which a matrix may miss being semidefinite at a node, and by which it
	// must exceed that to be definite. Derived: it covers the roundings of a factorisation of order 16.
	nodeMargin = 0x1p-46
	// panelMargin is the same between the nodes, as a share of the entry's peak. Derived: the change of basis magnifies
	// roundings by about 2¹⁷.
	panelMargin = 0x1p-32
	// mostHalvings caps those of one panel. Tuned: each place where the matrix is singular takes about 16.
	mostHalvings = 256
)

func newDefiniteTest(store *simd.Store, m int, isComplex bool) *definiteTest {
	size := simd.MatrixSize(m, m, isComplex)
	return &definiteTest{store.Blocks(size), store.Blocks(size), isComplex, newFactoriser(store, m, isComplex), make([]float64, m), 0}
}

// bernstein holds the coefficients of the Lagrange polynomial of each node.
var bernstein = sync.OnceValue(func() []simd.Block {
	basis := make([]simd.Block, gauss.Order)
	for k, node := range gauss.Nodes {
		b, degree := &basis[k], 0
		b[0] = 1
		for j, other := range gauss.Nodes {
			if j == k {
				continue
			}
			// The factor s - other is -other at 0, and 1 - other at 1.
			degree++
			for i := degree; i >= 0; i-- {
				share := float64(i) / float64(degree)
				b[i] = ((1-share)*-other*b[i] + share*(1-other)*b[max(i-1, 0)]) / (node - other)
			}
		}
	}
	return basis
})

// holds reports whether a factor times the part of a matrix in some rows and columns is semidefinite, and, if strictly,
// definite at the nodes.
func (d *definiteTest) holds(m *simd.Matrix, part []int, factor float64, strictly bool) bool {
	size := len(part)
	values, work := simd.MatrixIn(d.values, size, size, d.isComplex), simd.MatrixIn(d.work, size, size, d.isComplex)
	gather(&values, m, part, part)
	constant := true
	for k := range values.Data {
		entry := &values.Data[k]
		simd.Scale(factor, entry, entry)
		constant = constant && slices.Equal(entry[1:], entry[:gauss.Order-1])
	}
	copy(work.Data, values.Data)
	widening := 1 + nodeMargin
	if strictly {
		widening = 1 - nodeMargin
	}
	for i := range size {
		d.margins[i] = panelMargin * (*gauss.Values[float64])(values.Re(i, i)).Peak()
		simd.Scale(widening, work.Re(i, i), work.Re(i, i))
	}
	var negatives counts
	if d.factoriser.addNegatives(&negatives, &work, strictly, gauss.Order); negatives != (counts{}) || constant {
		return negatives == counts{}
	}
	simd.Weigh(work.Data, 1, simd.Values(values.Data), bernstein(), gauss.Order)
	copy(values.Data, work.Data)
	d.halvings = 0
	return d.between(&values)
}

// between tests a polynomial by its coefficients, which it overwrites.
func (d *definiteTest) between(coefficients *simd.Matrix) bool {
	work := simd.MatrixIn(d.work, coefficients.Rows, coefficients.Rows, d.isComplex)
	copy(work.Data, coefficients.Data)
	for i := range work.Rows {
		for k := range gauss.Order {
			work.Re(i, i)[k] += d.margins[i]
		}
	}
	var negatives counts
	if d.factoriser.addNegatives(&negatives, &work, false, gauss.Order); negatives == (counts{}) {
		return true
	}
	// The first and the last coefficient are values.
	if d.halvings++; negatives[0] > 0 || negatives[gauss.Order-1] > 0 || d.halvings > mostHalvings {
		return false
	}
	// De Casteljau's scheme leaves the right half in place.
	left := simd.NewMatrix(work.Rows, work.Rows, d.isComplex)
	for k := range left.Data {
		right := &coefficients.Data[k]
		for level := range gauss.Order {
			left.Data[k][level] = right[0]
			for i := range gauss.Order - 1 - level {
				right[i] = (right[i] + right[i+1]) / 2
			}
		}
	}
	return d.between(&left) && d.between(coefficients)
}
