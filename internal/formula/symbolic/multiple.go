package symbolic

import (
	"spps/internal/formula/expr"
	"spps/internal/num"
)

// Arithmetic that keeps a constant factor in front, so that multiples of one function are known as such and cancel.

// factored returns u as a number times the rest, which is the constant 1 if u is a constant.
func (s *Space) factored(u expr.Ref) (factor float64, base expr.Ref) {
	n := &s.Nodes[u]
	if n.Op == expr.OpConstant {
		return n.Value, s.one()
	}
	first, firstKnown := s.ConstantValue(n.Args[0])
	second, secondKnown := s.ConstantValue(n.Args[1])
	switch {
	case n.Op == expr.OpNeg:
		factor, base = s.factored(n.Args[0])
		return -factor, base
	case n.Op == expr.OpMul && firstKnown:
		factor, base = s.factored(n.Args[1])
		return first * factor, base
	case n.Op == expr.OpDiv && secondKnown && second != 0:
		factor, base = s.factored(n.Args[0])
		return factor / second, base
	case n.Op == expr.OpDiv && firstKnown && !secondKnown:
		factor, base = s.factored(n.Args[1])
		return first / factor, s.Div(s.one(), base)
	}
	return 1, u
}

// Factored returns z as a number times the rest, which is real if both parts are multiples of one function.
func (s *Space) Factored(z expr.Complex) (factor complex128, base expr.Complex) {
	re, ofRe := s.factored(z.Re)
	im, ofIm := 0.0, s.one()
	if !z.IsReal() {
		im, ofIm = s.factored(z.Im)
	}
	switch {
	case im == 0, ofRe == ofIm:
		return complex(re, im), expr.Complex{Re: ofRe}
	case re == 0:
		return complex(0, im), expr.Complex{Re: ofIm}
	}
	return 1, z
}

// Scaled makes factor·z.
func (s *Space) Scaled(factor complex128, z expr.Complex) expr.Complex {
	own, base := s.Factored(z)
	if factor *= own; factor == 0 {
		return expr.Complex{}
	}
	if factor == 1 && base.IsReal() {
		return base
	}
	return s.Product(s.Number(factor), base)
}

// Plus makes z + w, which is 0 if they are multiples of one function that cancel within rounding.
func (s *Space) Plus(z, w expr.Complex) expr.Complex {
	a, ofZ := s.Factored(z)
	b, ofW := s.Factored(w)
	if ofZ != ofW || a == 0 || b == 0 {
		return s.Sum(z, w)
	}
	return s.Scaled(num.Difference(a, -b), ofZ)
}

// Multiplied makes z w, in which a factor that is the divisor of the other cancels.
func (s *Space) Multiplied(z, w expr.Complex) expr.Complex {
	a, ofZ := s.Factored(z)
	b, ofW := s.Factored(w)
	if a == 0 || b == 0 {
		return expr.Complex{}
	}
	// Equal products get one node, in whichever order their factors come.
	if ofW.Re < ofZ.Re {
		ofZ, ofW = ofW, ofZ
	}
	if n := s.Nodes[ofW.Re]; n.Op == expr.OpDiv && ofW.IsReal() {
		if c, divisor := s.factored(n.Args[1]); ofZ == (expr.Complex{Re: divisor}) {
			return s.Scaled(a*b/complex(c, 0), expr.Complex{Re: n.Args[0]})
		}
	}
	return s.Scaled(a*b, s.Product(ofZ, ofW))
}

// Divided makes z/w, which is a number if they are multiples of one function.
func (s *Space) Divided(z, w expr.Complex) expr.Complex {
	a, ofZ := s.Factored(z)
	b, ofW := s.Factored(w)
	if a == 0 {
		return expr.Complex{}
	}
	ratio, _ := s.ValueOf(s.Quotient(s.Number(a), s.Number(b)))
	if ofZ == ofW {
		return s.Number(ratio)
	}
	if n := s.Nodes[ofW.Re]; n.Op == expr.OpDiv && ofW.IsReal() && n.Args[0] == s.one() && !n.Is(expr.Spectral) {
		return s.Scaled(ratio, s.Multiplied(ofZ, expr.Complex{Re: n.Args[1]}))
	}
	return s.Scaled(ratio, s.Quotient(ofZ, ofW))
}

// DependsOnX reports whether z is written with x.
func (s *Space) DependsOnX(z expr.Complex) bool {
	if _, constant := s.ValueOf(z); constant {
		return false
	}
	// X comes right after Zero.
	needed := s.Needed(z)
	return len(needed) > 1 && needed[1] == expr.X
}
