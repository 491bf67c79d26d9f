package panels

import (
	"spps/internal/simd"
	"spps/internal/solver/gauss"
)

// run is the indices first + k·step for k < count.
type run struct{ first, step, count int }

// with returns the shortest run that also holds an index.
func (r run) with(index int) run {
	if r.count == 0 {
		return run{index, 0, 1}
	}
	first, last, step := min(r.first, index), max(r.first+(r.count-1)*r.step, index), r.step
	for rest := max(index-r.first, r.first-index); rest != 0; {
		step, rest = rest, step%rest
	}
	return run{first, step, (last-first)/max(step, 1) + 1}
}

// sparseProduct is out = a·b row by row, without the entries of a that are always 0. Its views are made once, since that takes
// longer than a small product.
type sparseProduct []rowProduct

// rowProduct holds a row of out, the entries of that row of a which may not be 0, and the rows of b that they multiply.
type rowProduct struct{ out, entries, others simd.Matrix }

func newSparseProduct(out, a, b *simd.Matrix, rows []run) sparseProduct {
	p := make(sparseProduct, len(rows))
	for i, r := range rows {
		p[i] = rowProduct{out.Part(i, 0, 1, out.Columns), a.Part(i, r.first, 1, max(r.count, 1)), b.Part(r.first, 0, max(r.count, 1), b.Columns)}
		p[i].entries.ColumnStep *= r.step
		p[i].others.RowStep *= r.step
	}
	return p
}

func (p sparseProduct) multiply() {
	for i := range p {
		simd.Multiply(&p[i].out, &p[i].entries, &p[i].others, simd.Plain, gauss.Order)
	}
}
