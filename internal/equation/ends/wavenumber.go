package ends

import (
	"fmt"
	"math"
	"math/cmplx"

	"spps/internal/equation/ends/tail"
	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver/mesh"
)

// wavenumber returns the root k of the solution that is wanted, and adds where it is singular. In a constant medium an
// outgoing wave has no cut but that of the root.
func (p *preparation) wavenumber(square expr.Complex, constantMedium bool) (k expr.Complex, err error) {
	l, note := p.Lowering(), ""
	if p.Outgoing[p.side] {
		k, note = OutgoingRoot(p.Space, square), "the cut of the outgoing wave towards the "+mesh.Side(p.side).String()+" end"
		if !constantMedium {
			l.Lower(p.Sqrt(p.Times(p.Number(-1i), k)))
		}
	} else {
		if value, constant := p.ValueOf(square); constant && imag(value) == 0 && real(value) > 0 {
			return k, fault.Refuse(fault.IllPosed, "", `every solution oscillates for ever towards this end, whatever the eigenvalue is; give "outgoing", or end the interval sooner`)
		}
		k, note = p.Times(p.Number(1i), p.Sqrt(p.Negative(square))), fmt.Sprintf(tail.NoDecay, mesh.Side(p.side).String())+tail.OrOutgoing
	}
	l.Lower(k)
	return k, p.Singular.AddNamed(p.Space, l, note)
}

// OutgoingRoot returns the k of an outgoing wave from its square: a positive multiple of λ if it can be, and else the root with
// Re k + Im k > 0.
func OutgoingRoot(s *symbolic.Space, square expr.Complex) expr.Complex {
	if monomials, err := s.Powers(square); err == nil && len(monomials) == 1 && monomials[0].Power == 2 {
		if factor, _ := s.ValueOf(monomials[0].Coefficient); real(factor) > 0 && num.Cancelled(imag(factor), real(factor)) == 0 {
			return s.Times(s.Number(complex(math.Sqrt(real(factor)), 0)), expr.Complex{Re: s.Eigenvalue()})
		}
	}
	return s.Times(s.Number(cmplx.Sqrt(1i)), s.Sqrt(s.Times(s.Number(-1i), square)))
}

// normalForm returns the Q of v″ + Q v = 0 for a matrix A of order 2, and the matrix that takes y to v and v' but for a common factor.
func normalForm(s *symbolic.Space, a []expr.Complex) (q expr.Complex, gauge []expr.Complex) {
	half := s.Collected(s.Times(s.Number(0.5), s.Difference(s.Difference(a[0], a[3]), logSlope(s, a[1]))))
	q = s.Negative(s.Sum(s.Sum(s.Times(half, half), s.Times(a[1], a[2])), s.Slope(half, nil)))
	return s.Collected(q), []expr.Complex{s.Number(1), {}, half, a[1]}
}

func logSlope(s *symbolic.Space, z expr.Complex) expr.Complex { return s.Over(s.Slope(z, nil), z) }
