package solver

import (
	"fmt"
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/paneltree"
)

// scaleAt returns the unit in which row i is measured if it is small: (π/∫sqrt|r/p|)² or, where that
// integral is 0 or infinite, the widest gap to a neighbour or the continuum.
func (r *Result) scaleAt(i int, t *paneltree.Totals) float64 {
	if t.LiouvilleLength > 0 && !t.Unbounded {
		return t.Scale()
	}
	return r.gapAt(i, t.Scale())
}

// gapAt returns the widest gap from row i to a neighbour or the continuum, or else the scale.
func (r *Result) gapAt(i int, scale float64) (gap float64) {
	rows := r.Eigenvalues
	for _, other := range rows[max(i-1, 0):min(i+2, len(rows))] {
		gap = max(gap, cmplx.Abs(other.Value-rows[i].Value))
	}
	if r.Continuum != nil && i == len(rows)-1 {
		return max(gap, cmplx.Abs(complex(*r.Continuum, r.ContinuumIm)-rows[i].Value))
	}
	if gap <= tieErrors*rows[i].Error {
		return max(scale, leastError/num.Eps)
	}
	return gap
}

// roughEdge is the relative uncertainty of the continuum's edge from which it is warned of. Tuned: the edge
// is extrapolated, and has no error of its own in the answer.
const roughEdge = 1e-10

// edgeGap returns the distance from the first row to the continuum, or the scale if there is no row.
func (r *Result) edgeGap(t *paneltree.Totals) float64 {
	if len(r.Eigenvalues) == 0 {
		return t.Scale()
	}
	return cmplx.Abs(complex(*r.Continuum, r.ContinuumIm) - r.Eigenvalues[0].Value)
}

// annotate adds the continuum, and the warnings that the rows call for. It refuses rows that overflowed.
func (r *Result) annotate(q *Query, t *paneltree.Totals, o orientation) error {
	if t.Continuum != nil {
		r.Continuum, r.ContinuumIm = new(o.lambda*real(t.Continuum.Edge)+0), imag(t.Continuum.Edge)
	}
	if err := r.warnOfRows(q, func(row int) float64 { return r.scaleAt(row, t) }); err != nil {
		return err
	}
	if c := t.Continuum; c != nil && c.Uncertainty > roughEdge*max(cmplx.Abs(c.Edge), r.edgeGap(t)) {
		r.Warnings = append(r.Warnings, Warning{ToleranceMissed, fmt.Sprintf(
			"the edge of the continuum is known only to %.1e, because q/r settles too slowly or its terms cancel far out; simplify the formulas if they do", c.Uncertainty)})
	}
	return nil
}

// warnOfRows adds the warnings that the errors and the number of the rows call for, given the unit of each.
func (r *Result) warnOfRows(q *Query, scaleAt func(row int) float64) error {
	missed, worst := 0, 0.0
	for i, row := range r.Eigenvalues {
		if !num.Finite(row.Value) || !num.Finite(row.Error) {
			return fault.Refuse(fault.Unresolved, "", "an eigenvalue or its error is beyond the range of double precision; change the units or, "+fault.HardWallRemedy)
		}
		if row.Error <= q.Tolerance*math.Abs(real(row.Value)) {
			continue
		}
		if size := max(cmplx.Abs(row.Value), scaleAt(i)); row.Error > q.Tolerance*size {
			missed, worst = missed+1, max(worst, row.Error/size)
		}
	}
	if missed > 0 {
		r.Warnings = append(r.Warnings, Warning{ToleranceMissed, fmt.Sprintf(
			"the error of %d of the eigenvalues exceeds the tolerance %.1e, the worst at %.1e relative: the problem's conditioning allows no more in double precision", missed, q.Tolerance, worst)})
	}
	if r.Complete && q.counted() && len(r.Eigenvalues) < q.Count {
		r.Warnings = append(r.Warnings, Warning{FewerEigenvalues, fmt.Sprintf(
			"only %d of the %d eigenvalues asked for exist", len(r.Eigenvalues), q.Count)})
	}
	return nil
}

const oneMoreAtEdge = "one more state, bound or half-bound, may lie at the edge of the continuum or too near to be told from it, and has no row; deepen the well a little to see it"

// warnOfEdge says that a state may be missing at the edge of the continuum. The count stands unless the
// stretch of λ in which it may lie is far wider than rounding.
func (r *Result) warnOfEdge(c *endpoint.Continuum) {
	detail := oneMoreAtEdge
	if c.Unsettled {
		r.Complete = false
		detail = "a tail oscillates for ever or settles too slowly, and whether more states lie just below the edge of the continuum depends on more of it than can be followed; ask for fewer rows, or damp the tail"
	}
	r.Warnings = append(r.Warnings, Warning{StateAtEdge, detail})
}
