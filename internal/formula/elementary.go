package formula

import "math"

const (
	// epsilon is the distance from 1 to the next float64, and twice the largest relative error of
	// one rounding.
	epsilon = 0x1p-52

	// maxProductPower is the highest power taken by plain multiplication, which loses up to half a
	// unit in the last place for each factor.
	maxProductPower = 6

	// maxWhole is the size from which every float64 is a whole number.
	maxWhole = 0x1p52
)

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func isWhole(v float64) bool { return isFinite(v) && v == math.Trunc(v) }

func isEven(v float64) bool { return isWhole(v / 2) }

// at returns the value of an analytic operation on the operands u and v.
func (n *node) at(u, v float64) float64 {
	switch n.op {
	case opConstant:
		return n.value
	case opAdd:
		return u + v
	case opSub:
		return u - v
	case opMul:
		return u * v
	case opDiv:
		return u / v
	case opNeg:
		return -u
	case opHypot:
		return math.Hypot(u, v)
	case opIntegerPower:
		return integerPower(u, n.value)
	case opRealPower:
		return pow(u, n.value)
	default:
		return functions[n.op](u)
	}
}

var functions = [...]func(float64) float64{
	opSqrt: math.Sqrt, opCbrt: math.Cbrt,
	opExp: math.Exp, opExpm1: math.Expm1, opLog: log, opLog1p: math.Log1p,
	opSin: math.Sin, opCos: math.Cos, opAsin: asin, opAcos: acos, opAtan: math.Atan,
	opSinh: math.Sinh, opCosh: math.Cosh, opTanh: math.Tanh, opAsinh: math.Asinh, opAcosh: math.Acosh,
	opErf: math.Erf, opErfc: math.Erfc, opGamma: math.Gamma,
}

// slope returns the derivative at u of a function of one operand.
func (n *node) slope(u float64) float64 {
	switch n.op {
	case opIntegerPower:
		return n.value * integerPower(u, n.value-1)
	case opRealPower:
		return n.value * pow(u, n.value-1)
	case opSqrt:
		return 0.5 / math.Sqrt(math.Abs(u))
	case opCbrt:
		root := math.Cbrt(u)
		return 1 / (3 * root * root)
	case opExp, opExpm1:
		return math.Exp(u)
	case opLog:
		return 1 / math.Abs(u)
	case opLog1p:
		return 1 / (1 + u)
	case opSin:
		return math.Cos(u)
	case opCos:
		return -math.Sin(u)
	case opAsin:
		return 1 / cosineOf(u)
	case opAcos:
		return -1 / cosineOf(u)
	case opAtan:
		return 1 / (1 + u*u)
	case opSinh:
		return math.Cosh(u)
	case opCosh:
		return math.Sinh(u)
	case opTanh:
		sech := 1 / math.Cosh(u)
		return sech * sech
	case opAsinh:
		return 1 / math.Hypot(1, u)
	case opAcosh:
		return 1 / (math.Sqrt(u-1) * math.Sqrt(u+1))
	case opErf:
		return 2 / math.SqrtPi * math.Exp(-u*u)
	case opErfc:
		return -2 / math.SqrtPi * math.Exp(-u*u)
	case opGamma:
		return math.Gamma(u) * digamma(u)
	default:
		return math.NaN()
	}
}

// partials returns the derivatives of n with respect to its operands u and v, where its value is w.
func (n *node) partials(u, v, w float64) (byU, byV float64) {
	switch n.op {
	case opConstant, opX:
		return 0, 0
	case opAdd:
		return 1, 1
	case opSub:
		return 1, -1
	case opMul:
		return v, u
	case opDiv:
		return 1 / v, -w / v
	case opNeg:
		return -1, 0
	case opHypot:
		if w == 0 {
			return 0, 0
		}
		return u / w, v / w
	default:
		return n.slope(u), 0
	}
}

// domain returns the operands for which a function of one operand has a real value or a pole.
func (n *node) domain() interval {
	switch n.op {
	case opRealPower, opSqrt, opLog:
		return interval{0, math.Inf(1)}
	case opLog1p:
		return interval{-1, math.Inf(1)}
	case opAsin, opAcos:
		return interval{-1, 1}
	case opAcosh:
		return interval{1, math.Inf(1)}
	default:
		return everything
	}
}

// roundoff returns the relative error to allow for one evaluation of n. Arithmetic is correctly
// rounded; the library functions are allowed a unit and a half in the last place, and gamma more.
func (n *node) roundoff() float64 {
	switch n.op {
	case opConstant, opNeg:
		return 0
	case opX, opAdd, opSub, opMul, opDiv, opSqrt:
		return epsilon / 2
	case opIntegerPower:
		return min(n.value-1, maxProductPower) * epsilon / 2
	case opRealPower:
		return (1.5 + math.Abs(n.value)/2) * epsilon
	case opGamma:
		return 8 * epsilon
	default:
		return 1.5 * epsilon
	}
}

// log is math.Log, with subnormal numbers scaled first: not every assembly version handles them.
func log(u float64) float64 {
	if 0 < u && u < 0x1p-1022 {
		return math.Log(u*0x1p64) - 64*math.Ln2
	}
	return math.Log(u)
}

// cosineOf returns sqrt(1 - u²) without cancellation near ±1, which math.Asin and math.Acos suffer.
func cosineOf(u float64) float64 { return math.Sqrt((1 - u) * (1 + u)) }

func asin(u float64) float64 { return math.Atan2(u, cosineOf(u)) }

func acos(u float64) float64 { return math.Atan2(cosineOf(u), u) }

// integerPower returns uⁿ for a whole n ≥ 1.
func integerPower(u, n float64) float64 {
	if n > maxProductPower {
		return pow(u, n)
	}
	product := u
	for range int(n) - 1 {
		product *= u
	}
	return product
}

// pow returns uᵖ. math.Pow loses about |p| + |log u| units in the last place; here whole powers are
// taken in double-double arithmetic, and the binary exponent of u is raised separately.
func pow(u, p float64) float64 {
	rough := math.Pow(u, p)
	size := math.Abs(rough)
	const safe = 0x1p960 // leaves room for the low part of a double-double
	switch {
	case !(1/safe < size && size < safe) || !(math.Abs(p) < maxWhole) || !isFinite(u) || u == 0 || p == 0.5:
		return rough
	case isWhole(p) && p < 0:
		return wide{hi: 1}.div(wide{hi: u}.raise(-p)).hi
	case isWhole(p):
		return wide{hi: u}.raise(p).hi
	}
	mantissa, exponent := math.Frexp(u)
	if mantissa < math.Sqrt2/2 {
		mantissa, exponent = 2*mantissa, exponent-1
	}
	twos := exactProduct(p, float64(exponent))
	whole := math.Round(twos.hi)
	return math.Ldexp(math.Exp(p*math.Log(mantissa)+(twos.hi-whole+twos.lo)*math.Ln2), int(whole))
}

// digamma returns Γ'/Γ to about twelve digits: by reflection, the recurrence, and Stirling's series
// from 12 up.
func digamma(u float64) float64 {
	sum := 0.0
	if u < 0 {
		sum, u = -math.Pi/math.Tan(math.Pi*(u-math.Round(u))), 1-u
	}
	for ; u < 12; u++ {
		sum -= 1 / u
	}
	t := 1 / (u * u)
	return sum + math.Log(u) - 0.5/u - t*(1.0/12-t*(1.0/120-t*(1.0/252-t*(1.0/240-t/132))))
}
