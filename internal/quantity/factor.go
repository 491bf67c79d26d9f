package quantity

import (
	"math"

	"spps/internal/formula"
	"spps/internal/formula/breaks"
	"spps/internal/formula/expr"
	"spps/internal/num"
	"spps/internal/quantity/integrand"
)

// unknownFactor is G = Factor·exp(∫ Rate dx), by which the solver's w is multiplied to give the user's unknown.
type unknownFactor struct {
	computation *computation
	// drift is made when it is first needed.
	drift *drift
}

// functions returns those of Factor and Rate that there are.
func (g *unknownFactor) functions() (functions []*expr.Function) {
	unknown := &g.computation.problem.Unknown
	for _, f := range [...]*formula.Formula{unknown.Factor, unknown.Rate} {
		if f != nil {
			functions = append(functions, f.Function())
		}
	}
	return functions
}

func (g *unknownFactor) isReal() bool {
	unknown := &g.computation.problem.Unknown
	return (unknown.Factor == nil || unknown.Factor.IsReal()) && (unknown.Rate == nil || unknown.Rate.IsReal())
}

// at returns G at rising finite points, or nil if it is 1 throughout.
func (g *unknownFactor) at(points []float64) (values []scaled, err error) {
	c := g.computation
	unknown := &c.problem.Unknown
	if unknown.Factor == nil && unknown.Rate == nil {
		return nil, nil
	}
	values = make([]scaled, len(points))
	for j := range values {
		values[j].value = 1
	}
	if unknown.Rate != nil {
		if g.drift == nil {
			if g.drift, err = newDrift(c, unknown.Rate.Function()); err != nil {
				return nil, err
			}
		}
		if err := g.drift.cover(points[0], points[len(points)-1]); err != nil {
			return nil, err
		}
		for j, x := range points {
			values[j] = scaledExp(g.drift.at(x))
		}
	}
	if unknown.Factor != nil {
		err = c.multiply(values, unknown.Factor.Function(), points)
	}
	return values, err
}

// multiply multiplies some values by those of a function at rising points.
func (c *computation) multiply(values []scaled, f *expr.Function, points []float64) error {
	blocks, err := c.blocksOf(points, func(lo, hi float64) ([]float64, error) {
		return c.breaksOf([]*expr.Function{f}, lo, hi, nil)
	})
	if err != nil {
		return err
	}
	var piece *formula.Piece
	var offsets integrand.Values
	var estimates [integrand.Lanes]num.Estimate
	for k, b := range blocks {
		if k == 0 || b.on != blocks[k-1].on {
			if piece, err = breaks.Resolve(f, b.on.Lo, b.on.Hi); err != nil {
				return err
			}
		}
		anchor := integrand.AnchorOf(b.on, points[b.first])
		for j := range b.count {
			offsets[j] = points[b.first+j] - anchor
		}
		piece.Accurate(anchor, offsets[:b.count], 0, estimates[:b.count])
		for j, e := range estimates[:b.count] {
			if math.IsInf(e.Error, 1) {
				e.Value = noValue // a pole
			}
			values[b.first+j] = values[b.first+j].times(newScaled(e.Value, e.Exp))
		}
		if err := c.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
