package solver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/paneltree"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/zeros"
)

// numericalRange bounds the spectrum of a problem with real p > 0 and r ≥ 0 but complex q or impedances.
//
// Multiplying the equation by ū and integrating shows that Re λ + s·Im λ is at least the lowest
// eigenvalue μ(s) of the self-adjoint problem with Re q + s·Im q, and likewise for the impedances.
// So μ(0) is a left edge, and any two slopes s of opposite signs close a triangle with it. All of this
// holds in an orientation; only the ranking speaks of λ as given.
type numericalRange struct {
	*preparedProblem
	orientation
	totals *paneltree.Totals
	// pointwise, unless it is nil, gives bounds that spare those solves.
	pointwise *pointwiseRange
	// lowest holds μ(s), less its error, for the slopes tried so far.
	lowest map[float64]bound
	// slopes are those to try, steepest first.
	slopes []float64
	// rows is the number of eigenvalues to be counted.
	rows int
}

// bound is μ(s), or why there is none.
type bound struct {
	mu  float64
	err error
}

const (
	// Slopes above 1 are powers of steepStep, up to the number of rows to be counted over rowsPerSlope: long
	// contours repay more bounds, until the box is as tall as a few gaps. Both are tuned; the step is no
	// simple fraction, so that Re q + s·Im q does not cancel to rounding.
	steepStep, rowsPerSlope = 7.3, 2.5
	// marginGaps bounds the margin of a cover, in mean gaps between the rows. Tuned.
	marginGaps = 4
	// boundAccuracy is the relative accuracy to which μ(s) is computed. Tuned: a bound needs few digits.
	boundAccuracy = 1e-8
	// boundErrors is the number of its errors by which μ(s) is lowered. Tuned: an error is only an estimate.
	boundErrors = 4
	// slopeStep is the ratio of successive slopes, and slopeTries their number. Tuned: they reach 1e-21.
	slopeStep, slopeTries = 8, 24
	// coverMargin widens a cover by this share of its width. Tuned: it keeps the contour off an eigenvalue
	// that attains a bound.
	coverMargin = 0.1
	// firstWidth is the width of the first cover, in units of the problem's scale. Tuned: it is no simple
	// fraction, so that the right side misses the eigenvalues of a uniform string.
	firstWidth = 1.37
)

// newNumericalRange returns the bounds for counting a number of rows. The mesh is that of the problem as given.
func (s *preparedProblem) newNumericalRange(o orientation, m *paneltree.Tree[complex128], rows int) *numericalRange {
	e := &numericalRange{preparedProblem: s, orientation: o, totals: &m.Totals, rows: rows, lowest: map[float64]bound{}}
	if e.pointwise = s.newPointwiseRange(o, m, rows); e.pointwise != nil {
		e.lowest[0] = bound{mu: e.pointwise.left}
	}
	for slope := steepStep; slope*rowsPerSlope <= float64(rows); slope *= steepStep {
		e.slopes = slices.Insert(e.slopes, 0, slope)
	}
	for k := range slopeTries {
		e.slopes = append(e.slopes, math.Pow(slopeStep, -float64(k)))
	}
	return e
}

// noBound returns spectrum.ErrNoBound with its cause.
func noBound(cause string) error { return fmt.Errorf("%w, because %s", spectrum.ErrNoBound, cause) }

// lowerBound returns μ(slope) less its error, or spectrum.ErrNoBound if the quadratic form is not bounded
// below or the problem has none.
func (e *numericalRange) lowerBound(slope float64) (float64, error) {
	b, known := e.lowest[slope]
	if !known {
		b.mu, b.err = e.solveTilted(slope)
		e.lowest[slope] = b
	}
	return b.mu, b.err
}

// solveTilted computes what lowerBound returns.
func (e *numericalRange) solveTilted(slope float64) (float64, error) {
	if e.coupling != nil && !e.coupling.unitGain {
		return 0, noBound("the ends are coupled and the determinants of the interfaces do not multiply to 1")
	}
	tilt := complex(1, -slope) // Re(tilt·z) = Re z + slope·Im z
	plan := meshPlan[float64](e.preparedProblem, e.orientation)
	plan.View[1] *= tilt
	for side, b := range e.boundaries {
		if b.U.Degree() == 0 && b.V.Degree() <= 0 {
			plan.Boundaries[side] = paneltree.Boundary[float64]{U: num.Polynomial[float64]{1}, V: num.Polynomial[float64]{e.flux * real(tilt*b.V.Term(0)/b.U[0])}}
		}
	}
	m, err := paneltree.New(e.ctx, plan)
	if err != nil {
		return 0, err
	}
	defer m.Release()
	search, err := e.pruferSearch(m, e.orientation)
	if refusal := (*fault.Refusal)(nil); errors.As(err, &refusal) && m.Singular() {
		if slope == 0 {
			return 0, noBound("the real part of q alone leaves a singular end without a lowest state")
		}
		return 0, noBound("Im q outgrows Re q towards a singular end")
	}
	if err != nil {
		return 0, err
	}
	if !search.Bounded() {
		return 0, noBound("r is 0 on a stretch where q alone makes the solutions oscillate")
	}
	levels, err := search.Find(0, 1, boundAccuracy)
	if err != nil {
		return 0, err
	}
	if len(levels) == 0 {
		return search.Edge(), nil
	}
	return levels[0].Value - boundErrors*levels[0].Error, nil
}

// height returns a bound of -sign·Im λ for the eigenvalues with Re λ ≤ right. A steep slope suits a
// complex q; a large impedance needs a shallow one, so ever shallower slopes are tried while the bound improves.
func (e *numericalRange) height(sign, right float64) (float64, error) {
	best, failure := math.Inf(1), spectrum.ErrNoBound
	if e.pointwise != nil {
		if height, tight := e.pointwise.height(sign, right, e.slopes[0]); tight {
			return height, nil
		}
	}
	for _, slope := range e.slopes {
		mu, err := e.lowerBound(sign * slope)
		if refusal := (*fault.Refusal)(nil); errors.Is(err, spectrum.ErrNoBound) || slope > 1 && errors.As(err, &refusal) {
			failure = err
			continue
		}
		if err != nil {
			return 0, err
		}
		height := (right - mu) / slope
		if height >= best {
			break
		}
		if best = height; height <= slopeStep*(right-e.lowest[0].mu)/max(slope, 1) {
			break // the next slope would give about that or more
		}
	}
	if math.IsInf(best, 1) {
		return 0, failure
	}
	return best, nil
}

// ranking ranks by the real part in the orientation, with covers that start at the edge μ(0).
func (e *numericalRange) ranking() (zeros.Ranking, error) {
	left, err := e.lowerBound(0)
	if err != nil {
		return zeros.Ranking{}, err
	}
	bulk, scale := e.lambda*real(e.totals.Mean), e.totals.Scale()
	by := zeros.Ranking{
		Span: func(r zeros.Rect) (lo, hi float64) { r = e.turn(r); return real(r.Lo), real(r.Hi) },
		Cover: func(right float64) (zeros.Rect, error) {
			below, err := e.height(1, right)
			if err != nil {
				return zeros.Rect{}, err
			}
			above, err := e.height(-1, right)
			margin := min(coverMargin, marginGaps/float64(e.rows)) * (right - left)
			return e.turn(zeros.Rect{Lo: complex(left-margin, min(-below, above)-margin), Hi: complex(right, max(above, -below)+margin)}), err
		},
		Start: left,
		Reach: left + max(firstWidth*scale, boundAccuracy*math.Abs(left)),
		// A state bound to an end may lie far left of the others, which start near the mean of q/r.
		// Past that mean the reach grows from there, so that it does not take in too many at once.
		Grow: func(right, factor float64) float64 {
			return min(left+factor*(right-left), max(bulk, left)+factor*max(right-max(bulk, left), scale))
		},
	}
	if e.pointwise != nil {
		by.Aim = e.pointwise.aim
	}
	return by, nil
}

// turn takes a rectangle from the orientation to λ as given, or back.
func (e *numericalRange) turn(r zeros.Rect) zeros.Rect {
	if e.lambda < 0 {
		return zeros.Rect{Lo: -r.Hi, Hi: -r.Lo}
	}
	return r
}
