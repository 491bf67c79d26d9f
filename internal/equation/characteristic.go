package equation

import (
	"context"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver"
)

// Series is solver.Series in powers of λ - centre.
func (p *Problem) Series(ctx context.Context, centre complex128, terms int, limits solver.Limits) ([]complex128, error) {
	k := power(p.Power)
	if !num.Finite(k.of(centre)) {
		return nil, p.refuseZero("series/center")
	}
	var inS []complex128
	var err error
	if p.System != nil {
		inS, err = solver.SeriesOfSystem(ctx, p.System, k.of(centre), terms, limits)
	} else {
		inS, err = solver.Series(ctx, p.Standard, k.of(centre), terms, limits)
		err = p.restate(err)
	}
	if err != nil || k == 1 {
		return inS, err
	}
	// step is (centre + t)^k - centre^k by the binomial series, which ends if k > 0.
	step, binomial := make([]complex128, terms), 1.0
	for j := 1; j < terms && j-1 != p.Power; j++ {
		binomial *= float64(p.Power-j+1) / float64(j)
		step[j] = num.Scale(binomial, (k - power(j)).of(centre))
	}
	// Horner's rule. The product is formed in place from its top, since step has no constant term.
	inLambda := make([]complex128, terms)
	for _, coefficient := range slices.Backward(inS) {
		for n := terms - 1; n > 0; n-- {
			inLambda[n] = 0
			for j := 1; j <= n; j++ {
				inLambda[n] += step[j] * inLambda[n-j]
			}
		}
		inLambda[0] = coefficient
	}
	if n := slices.IndexFunc(inLambda, func(z complex128) bool { return !num.Finite(z) }); n >= 0 {
		return nil, fault.Refuse(fault.Unresolved, "series", "coefficient %d is beyond the range of double precision; ask for fewer terms or another centre", n)
	}
	return inLambda, nil
}

// Grid is solver.Grid at values of λ.
func (p *Problem) Grid(ctx context.Context, re, im []float64, limits solver.Limits) (logAbs, arg [][]float64, err error) {
	if p.Power < 0 && slices.Contains(re, 0) && slices.Contains(im, 0) {
		return nil, nil, p.refuseZero("grid")
	}
	if p.System != nil {
		return solver.GridOfSystem(ctx, p.System, re, im, power(p.Power).of, limits)
	}
	logAbs, arg, err = solver.GridThrough(ctx, p.Standard, re, im, power(p.Power).of, limits)
	return logAbs, arg, p.restate(err)
}
