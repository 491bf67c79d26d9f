package integrand

import (
	"math"

	"spps/internal/formula/expr"
	"spps/internal/num"
)

// scaled is the number value·2^exp. The value is 0, not finite, or between 1/2 and 1 in modulus.
type scaled struct {
	value float64
	exp   int
}

func normalised(value float64, exp int) scaled {
	if value == 0 || !num.Finite(value) {
		return scaled{value, 0}
	}
	fraction, shift := math.Frexp(value)
	return scaled{fraction, exp + shift}
}

func (s scaled) rounded() float64 { return math.Ldexp(s.value, s.exp) }

// farthestExponent bounds the exponent of a power of two. Derived: a sum of a few stays a 32-bit integer.
const farthestExponent = 1 << 27

// SplitExp returns exp(x) as value·2^exp.
func SplitExp(x float64) (value float64, exp int) {
	// The first part of ln 2 has 21 bits, so that its product with the exponent is exact.
	const leading = 0x1.62e42p-1
	whole := math.Round(x / math.Ln2)
	if !(math.Abs(whole) < farthestExponent) {
		return math.Exp(x), 0
	}
	return math.Exp((x - whole*leading) - whole*(math.Ln2-leading)), int(whole)
}

// runScaled evaluates one lane again, with an exponent of its own for every value.
func (p *Program) runScaled(lane int) {
	for i := range p.instructions {
		switch in := &p.instructions[i]; {
		case in.Op == expr.OpConstant:
			p.scaledRows[i] = normalised(in.Value, 0)
		case in.factor != nil:
			p.scaledRows[i] = p.estimate(in.factor, lane)
		case in.input != nil && in.imaginary:
			p.scaledRows[i] = normalised(in.input.Im[lane], in.input.Exp[lane])
		case in.input != nil:
			p.scaledRows[i] = normalised(in.input.Re[lane], in.input.Exp[lane])
		default:
			p.scaledRows[i] = p.applyScaled(in)
		}
	}
	for _, at := range p.results {
		for _, slot := range at {
			p.rows[slot][lane] = p.scaledRows[slot].rounded()
		}
	}
}

func (p *Program) applyScaled(in *instruction) scaled {
	u, v := p.scaledRows[in.operands[0]], p.scaledRows[in.operands[1]]
	switch in.Op {
	case expr.OpAdd, expr.OpSub, expr.OpHypot:
		exp := max(u.exp, v.exp)
		if u.value == 0 || v.value == 0 {
			exp = u.exp + v.exp
		}
		return normalised(in.At(math.Ldexp(u.value, u.exp-exp), math.Ldexp(v.value, v.exp-exp)), exp)
	case expr.OpMul:
		if !p.Strict && (u.value == 0 || v.value == 0) {
			return scaled{}
		}
		return normalised(u.value*v.value, u.exp+v.exp)
	case expr.OpDiv:
		return normalised(u.value/v.value, u.exp-v.exp)
	case expr.OpNeg:
		return scaled{-u.value, u.exp}
	case expr.OpSqrt, expr.OpIntegerPower, expr.OpRealPower:
		power := in.Value
		if in.Op == expr.OpSqrt {
			power = 0.5
		}
		if whole, fraction := math.Modf(power * float64(u.exp)); math.Abs(whole) < farthestExponent {
			return normalised(in.At(u.value, 0)*math.Exp2(fraction), int(whole))
		}
	case expr.OpLog:
		return normalised(math.Log(u.value)+float64(u.exp)*math.Ln2, 0)
	case expr.OpExp:
		return normalised(SplitExp(u.rounded()))
	case expr.OpChoose:
		if !math.IsNaN(u.value) {
			return p.scaledRows[in.operands[branchOf(u.value)]]
		}
	default:
	}
	if in.Op >= expr.OpAdd {
		return normalised(in.At(u.rounded(), v.rounded()), 0)
	}
	return normalised(p.branch(in, func(k int) float64 { return p.scaledRows[in.operands[k]].rounded() }), 0)
}
