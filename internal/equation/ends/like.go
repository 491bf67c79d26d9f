package ends

import (
	"spps/internal/coefficient"
	"spps/internal/equation/ends/circle"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/num"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

func refuseLike() error {
	return fault.Refuse(fault.Unsupported, "", `beside an "outgoing" end, or with the eigenvalue in several powers, "like" needs a finite end with a pole no stronger than 1/x², beside which the eigenvalue stands only in a polynomial times one function of x; give "bounded", or move this end inwards`)
}

// circle returns a regular singular point of one equation of second order as a limit circle.
func (p *preparation) circle() (*circle.Circle, error) {
	a := p.outer
	monomials, err := p.Powers(p.Times(a[1], a[2]))
	if err != nil || p.chart.Infinite() || a[0] != (expr.Complex{}) || p.Has(a[1], expr.Spectral) || p.Has(a[3], expr.Spectral) {
		return nil, refuseLike()
	}
	var q, r expr.Complex
	h := num.Polynomial[complex128]{0}
	for _, m := range monomials {
		if m.Power == 0 {
			q = m.Coefficient
			continue
		}
		if r == (expr.Complex{}) {
			r = p.Negative(m.Coefficient)
		}
		share, constant := p.ValueOf(p.Simplified(p.Over(m.Coefficient, r)))
		if !constant || m.Power < 0 {
			return nil, refuseLike()
		}
		h = append(append(h, make([]complex128, m.Power-len(h))...), -share)
	}
	drift, like := p.Negative(p.Sum(logSlope(p.Space, a[1]), a[3])), p.Likes[p.side]
	c := &circle.Circle{Chart: p.chart, Side: mesh.Side(p.side), H: h, Like: &limitcircle.Like{F: coefficient.Of(like, p.Limits.Terms)}, Real: like.IsReal()}
	var pieces []mesh.Piece
	for _, z := range [...]expr.Complex{p.Number(1), q, r, drift, a[1]} {
		z = p.Simplified(z)
		piece, err := coefficient.Of(formula.Of(*p.Function(z)), p.Limits.Terms).Piece(min(p.inner, p.chart.End), max(p.inner, p.chart.End))
		if err != nil {
			return nil, err
		}
		pieces, c.Real = append(pieces, piece), c.Real && z.IsReal()
	}
	c.Ratios, c.Compliance = normalform.Of(&mesh.Segment{Pieces: pieces[:3]}, []complex128{1, 1, 1}).WithDrift(pieces[3]), pieces[4]
	return c, nil
}
