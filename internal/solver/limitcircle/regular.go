package limitcircle

import (
	"context"
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// AtRegularEnd returns the limits of f and p f' at a finite end, up to a common factor. If 1/p, q and r are integrable
// there, every solution has such limits too, and the condition says that they are in this ratio.
func (l *Like) AtRegularEnd(ctx context.Context, layout *mesh.Layout, side mesh.Side) (u, flux complex128, err error) {
	segment := layout.Outer(side)
	ends := [2]float64{segment.Lo, segment.Hi}
	f, rate, err := l.pieces(ctx, &ends, side)
	if err != nil {
		return 0, 0, err
	}
	slope := f.Derivative()
	if rate != nil {
		slope = slope.Plus(rate.Times(f).Scaled(-1))
	}
	inwards := float64(1 - 2*side)
	u, okU := limit(f, ends[side], inwards)
	flux, okFlux := limit(slope.Times(segment.Pieces[normalform.P]), ends[side], inwards)
	if !okU || !okFlux || u == 0 && flux == 0 {
		return 0, 0, fault.Refuse(fault.IllPosed, field(side), `the %s end is regular, since 1/p, q and r are integrable there, so f and p f' must settle to finite values that are not both 0; give another f, or "dirichlet", "neumann" or a Robin condition`, side)
	}
	return u, flux, nil
}

// limit returns that of a formula at a point from one side, if it has settled to rounding or fades as a power.
func limit(piece mesh.Piece, x, inwards float64) (complex128, bool) {
	const (
		// Tuned: the distances are the least that are used, and one that is far above it.
		nearest, before = mesh.Tiny, 1e-200
		roundings       = 16 * num.Eps
	)
	near, far := normalform.At(piece, x, inwards*nearest).Rounded(), normalform.At(piece, x, inwards*before).Rounded()
	if cmplx.Abs(near) <= cmplx.Abs(far)*math.Pow(nearest/before, leastDecay) && num.Finite(far) {
		return 0, true
	}
	return near, num.Finite(near) && cmplx.Abs(near-far) <= roundings*cmplx.Abs(near)
}
