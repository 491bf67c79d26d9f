package expr

import (
	"math"

	"spps/internal/formula/ball"
	"spps/internal/formula/doubledouble"
	"spps/internal/formula/interval"
	"spps/internal/formula/realmath"
	"spps/internal/num"
	"spps/internal/simd"
)

// definitions is the table of operators; [Operator] explains the columns. To add a function, append
// a row. Only rows that other code refers to need an opcode constant, and they come first.
var definitions = []Operator{
	OpConstant: {Sign: signOfConstant},
	OpX:        {Roundoff: fixedRoundoff(correctlyRounded)},

	OpAdd: {
		Ball:         ballOfTwo(ball.Precision.Add),
		Value:        func(u, v, _ float64) float64 { return u + v },
		Partials:     func(_, _, _, _ float64) (float64, float64) { return 1, 1 },
		Block:        func(w, u, v *Block, _ int, _ float64) { simd.Combine(simd.Add, u, v, w) },
		DoubleDouble: func(u, v doubledouble.Number, _ float64) (doubledouble.Number, bool) { return u.Add(v), true },
		Roundoff:     fixedRoundoff(correctlyRounded),
		Enclose:      func(u, v *Jet, _ float64) Jet { return Jet{Value: u.Value.Add(v.Value), Slope: u.Slope.Add(v.Slope)} },
		Box:          func(u, v interval.Box, _ float64) (interval.Box, bool) { return u.Add(v), true },
		Change:       func(d Displacement) float64 { return d.DU + d.DV },
		Sign:         signOfSum,

		Symbolic: constantPartials(1, 1),
	},
	OpSub: {
		Ball:         ballOfTwo(ball.Precision.Sub),
		Value:        func(u, v, _ float64) float64 { return u - v },
		Partials:     func(_, _, _, _ float64) (float64, float64) { return 1, -1 },
		Block:        func(w, u, v *Block, _ int, _ float64) { simd.Combine(simd.Sub, u, v, w) },
		DoubleDouble: func(u, v doubledouble.Number, _ float64) (doubledouble.Number, bool) { return u.Sub(v), true },
		Roundoff:     fixedRoundoff(correctlyRounded),
		Enclose:      func(u, v *Jet, _ float64) Jet { return Jet{Value: u.Value.Sub(v.Value), Slope: u.Slope.Sub(v.Slope)} },
		Box:          func(u, v interval.Box, _ float64) (interval.Box, bool) { return u.Add(v.Neg()), true },
		Change:       func(d Displacement) float64 { return d.DU - d.DV },

		Symbolic: constantPartials(1, -1),
	},
	OpMul: {
		Ball:         ballOfTwo(ball.Precision.Mul),
		Value:        func(u, v, _ float64) float64 { return u * v },
		Partials:     func(u, v, _, _ float64) (float64, float64) { return v, u },
		Block:        func(w, u, v *Block, _ int, _ float64) { simd.Combine(simd.Mul, u, v, w) },
		DoubleDouble: func(u, v doubledouble.Number, _ float64) (doubledouble.Number, bool) { return u.Mul(v), true },
		Roundoff:     fixedRoundoff(correctlyRounded),
		Enclose: func(u, v *Jet, _ float64) Jet {
			if u.Value == interval.Point(0) && !v.Value.IsBounded() || v.Value == interval.Point(0) && !u.Value.IsBounded() {
				return Jet{Value: interval.Entire, Slope: interval.Entire} // an underflow times an overflow
			}
			return Jet{Value: u.Value.Mul(v.Value), Slope: u.Slope.Mul(v.Value).Add(u.Value.Mul(v.Slope))}
		},
		Box:    func(u, v interval.Box, _ float64) (interval.Box, bool) { return u.Mul(v), true },
		Change: changeOfProduct,
		Sign:   signOfProduct,

		Symbolic: func(_ *Builder, u, v, _ Ref, _ float64) (Ref, Ref) { return v, u },
	},
	OpDiv: {
		Ball:         ballOfTwo(ball.Precision.Div),
		Value:        func(u, v, _ float64) float64 { return u / v },
		Partials:     func(_, v, w, _ float64) (float64, float64) { return 1 / v, -w / v },
		Block:        func(w, u, v *Block, _ int, _ float64) { simd.Combine(simd.Div, u, v, w) },
		DoubleDouble: func(u, v doubledouble.Number, _ float64) (doubledouble.Number, bool) { return u.Div(v), true },
		Roundoff:     fixedRoundoff(correctlyRounded),
		Noise:        func(v, w, du, dv float64) float64 { return (du + math.Abs(w)*dv) / math.Abs(v) },
		Enclose: func(u, v *Jet, _ float64) Jet {
			w := u.Value.Div(v.Value)
			return Jet{w, u.Slope.Sub(w.Mul(v.Slope)).Div(v.Value), 1 / v.Value.Mig()}
		},
		Box: func(u, v interval.Box, _ float64) (interval.Box, bool) {
			return u.Mul(v.Reciprocal()), v.Modulus.Lo > 0
		},
		Change:     changeOfQuotient,
		SingularAt: AtZero, SingularOperand: 1, ZerosAt: AtZero, Sign: signOfProduct,

		Symbolic: func(b *Builder, _, v, w Ref, _ float64) (Ref, Ref) { return b.reciprocal(v), b.Neg(b.Div(w, v)) },
	},
	OpNeg: {
		Ball:     ballOfOne(ball.Precision.Neg),
		Value:    func(u, _, _ float64) float64 { return -u },
		Partials: func(_, _, _, _ float64) (float64, float64) { return -1, 0 },
		Block:    func(w, u, _ *Block, _ int, _ float64) { simd.Scale(-1, u, w) },
		Roundoff: fixedRoundoff(0),
		Enclose:  func(u, _ *Jet, _ float64) Jet { return Jet{Value: u.Value.Neg(), Slope: u.Slope.Neg()} },
		Box:      func(u, _ interval.Box, _ float64) (interval.Box, bool) { return u.Neg(), true },
		Change:   func(d Displacement) float64 { return -d.DU },
		ZerosAt:  AtZero,

		Symbolic: constantPartials(-1, 0),
	},
	// The modulus is singular at its own zeros, not at fixed values of an operand, so it has no SingularAt.
	OpHypot: {
		Ball:  ballOfTwo(ball.Precision.Hypot),
		Value: func(u, v, _ float64) float64 { return math.Hypot(u, v) },
		Partials: func(u, v, w, _ float64) (float64, float64) {
			if w == 0 {
				return 0, 0
			}
			return u / w, v / w
		},
		Noise: func(_, _, du, dv float64) float64 { return math.Hypot(du, dv) },
		Enclose: func(u, v *Jet, _ float64) Jet {
			w := interval.Interval{
				Lo: math.Hypot(u.Value.Mig(), v.Value.Mig()),
				Hi: math.Hypot(u.Value.Mag(), v.Value.Mag()),
			}.Widened(0)
			term := func(part *Jet) interval.Interval {
				return part.Value.Div(w).Intersect(interval.Interval{Lo: -1, Hi: 1}).Mul(part.Slope)
			}
			return Jet{w, term(u).Add(term(v)), 1 / w.Lo}
		},
		Box: func(u, v interval.Box, _ float64) (interval.Box, bool) { return u.Hypot(v) },
		Change: func(d Displacement) float64 {
			sum := d.W0 + math.Hypot(d.U, d.V)
			return d.DU*((d.U0+d.U)/sum) + d.DV*((d.V0+d.V)/sum)
		},
		Sign: func(u, v Traits, _ float64) Traits { return NonNegative | (u|v)&Positive },

		Symbolic: func(b *Builder, u, v, w Ref, _ float64) (Ref, Ref) { return b.Div(u, w), b.Div(v, w) },
	},
	OpIntegerPower: {
		Ball:       func(bits ball.Precision, u, _, p ball.Ball) ball.Ball { return bits.IntegerPower(u, p.Float()) },
		Elasticity: elasticityOfPower,
		Value:      func(u, _, p float64) float64 { return realmath.IntegerPower(u, p) },
		Partials:   func(u, _, _, p float64) (float64, float64) { return p * realmath.IntegerPower(u, p-1), 0 },
		Block: func(w, u, _ *Block, n int, p float64) {
			if p == 2 {
				simd.Combine(simd.Mul, u, u, w)
				return
			}
			for k := range w[:n] {
				w[k] = realmath.IntegerPower(u[k], p)
			}
		},
		DoubleDouble: func(u, _ doubledouble.Number, p float64) (doubledouble.Number, bool) {
			if p < realmath.MaxWhole {
				return u.Pow(p), true
			}
			return doubledouble.Number{}, false
		},
		Roundoff: func(p float64) float64 { return min(p-1, realmath.MaxProductPower) * num.Eps / 2 },
		Box:      func(u, _ interval.Box, p float64) (interval.Box, bool) { return u.IntegerPower(p), true },
		Change:   changeOfPower,
		ZerosAt:  AtZero, Sign: signOfIntegerPower,

		Symbolic: symbolicOfPower,
	},
	OpRealPower: {
		Ball:       func(bits ball.Precision, u, _, p ball.Ball) ball.Ball { return bits.Pow(u, p) },
		Elasticity: elasticityOfPower,
		Value:      func(u, _, p float64) float64 { return realmath.Pow(u, p) },
		Partials:   func(u, _, _, p float64) (float64, float64) { return p * realmath.Pow(u, p-1), 0 },
		// The rounding of the logarithm inside pow is magnified by the exponent.
		Roundoff: func(p float64) float64 { return libraryRoundoff + math.Abs(p)*correctlyRounded },
		Box:      func(u, _ interval.Box, p float64) (interval.Box, bool) { return u.Power(p), u.AvoidsBranchPoint() },
		Change:   changeOfPower,
		Domain:   atLeast(0), SingularAt: AtZero, ZerosAt: AtZero, Sign: signOfRoot,

		Symbolic: symbolicOfPower,
	},
	OpSqrt: {
		Name: "sqrt", Func: math.Sqrt, Derivative: sqrtDerivative,
		Ball:       ballOfOne(ball.Precision.Sqrt),
		Elasticity: fixedElasticity(0.5),
		Block:      func(w, u, _ *Block, _ int, _ float64) { simd.Sqrt(u, w) },
		DoubleDouble: func(u, _ doubledouble.Number, _ float64) (doubledouble.Number, bool) {
			root := doubledouble.Number{Hi: math.Sqrt(u.Hi)} // then one step of Newton's method
			return root.PlusCorrection(sqrtDerivative(u.Hi) * u.Sub(root.Mul(root)).Hi), true
		},
		Roundoff: fixedRoundoff(correctlyRounded),
		Box:      func(u, _ interval.Box, _ float64) (interval.Box, bool) { return u.Power(0.5), u.AvoidsBranchPoint() },
		Change:   func(d Displacement) float64 { return d.DU / (d.W0 + math.Sqrt(d.U)) },
		Domain:   atLeast(0), SingularAt: AtZero, KeepsSign: true, Sign: signOfRoot,

		Symbolic: ofOperand(func(b *Builder, _, w Ref) Ref { return b.Div(b.Constant(0.5), w) }),
	},
	OpExp: {
		Name: "exp", Func: math.Exp, Derivative: math.Exp,
		Ball:       ballOfOne(ball.Precision.Exp),
		Elasticity: func(u, _, _ float64) float64 { return u },
		Block:      vectorized(simd.Exp, math.Exp),
		Box:        func(u, _ interval.Box, _ float64) (interval.Box, bool) { return u.Exp(), true },
		Change:     changeOfExp,
		Sign:       alwaysPositive,

		Symbolic: multipleOf(1, OpExp),
	},
	OpExpm1: {
		Name: "expm1", Func: math.Expm1, Derivative: math.Exp,
		Ball:       ballOfOne(ball.Precision.Expm1),
		Elasticity: elasticityOfGrowth,
		Box: func(u, _ interval.Box, _ float64) (interval.Box, bool) {
			if u.Modulus.Hi > cancellationRadius {
				return u.Exp().Plus(-1), true
			}
			return meanValueBox(u, u.Re.Image(math.Expm1), math.Exp(u.Re.Hi))
		},
		Change:    changeOfExp,
		KeepsSign: true,

		Symbolic: multipleOf(1, OpExp),
	},
	OpLog: {
		Name: "log", Func: realmath.Log,
		Ball:       ballOfOne(ball.Precision.Log),
		Elasticity: func(_, w, _ float64) float64 { return 1 / w },
		Derivative: func(u float64) float64 { return 1 / math.Abs(u) }, // +Inf at -0 too
		Box:        func(u, _ interval.Box, _ float64) (interval.Box, bool) { return u.Log(), u.AvoidsBranchPoint() },
		Change:     func(d Displacement) float64 { return math.Log1p(d.DU / d.U0) },
		Domain:     atLeast(0), SingularAt: AtZero, ZerosAt: atOne, IllConditioned: true, SnapsToZero: true,

		Symbolic: ofOperand(func(b *Builder, u, _ Ref) Ref { return b.reciprocal(u) }),
	},
	OpLog1p: {
		Name: "log1p", Func: math.Log1p,
		Ball:       ballOfOne(ball.Precision.Log1p),
		Derivative: func(u float64) float64 { return 1 / (1 + u) },
		Box: func(u, _ interval.Box, _ float64) (interval.Box, bool) {
			shifted := u.Plus(1)
			if u.Modulus.Hi > cancellationRadius {
				return shifted.Log(), shifted.AvoidsBranchPoint()
			}
			return meanValueBox(u, u.Re.Image(math.Log1p), 1/shifted.Modulus.Lo)
		},
		Change: func(d Displacement) float64 { return math.Log1p(d.DU / (1 + d.U0)) },
		Domain: atLeast(-1), SingularAt: atMinusOne, KeepsSign: true, SnapsOperandToOne: true,

		Symbolic: ofOperand(func(b *Builder, u, _ Ref) Ref { return b.reciprocal(b.shift(u, 1)) }),
	},
	OpSin: {
		Name: "sin", Func: math.Sin, Derivative: math.Cos,
		Ball:    ballOfOne(ball.Precision.Sin),
		Block:   vectorized(simd.Sin, math.Sin),
		Range:   func(u interval.Interval, _ float64) (value, slope interval.Interval) { return u.SinCos() },
		Box:     func(u, _ interval.Box, _ float64) (interval.Box, bool) { return u.Sin(), true },
		Change:  func(d Displacement) float64 { return changeOfSinusoid(d, math.Cos(d.U0)) },
		ZerosAt: atSineZeros, Periodic: true, IllConditioned: true, SnapsToZero: true,

		Symbolic: multipleOf(1, OpCos),
	},
	OpCos: {
		Name: "cos", Func: math.Cos,
		Ball:       ballOfOne(ball.Precision.Cos),
		Derivative: func(u float64) float64 { return -math.Sin(u) },
		Block:      vectorized(simd.Cos, math.Cos),
		Range: func(u interval.Interval, _ float64) (value, slope interval.Interval) {
			sin, cos := u.SinCos()
			return cos, sin.Neg()
		},
		Box:     func(u, _ interval.Box, _ float64) (interval.Box, bool) { return u.Cos(), true },
		Change:  func(d Displacement) float64 { return changeOfSinusoid(d, -math.Sin(d.U0)) },
		ZerosAt: atCosineZeros, Periodic: true, IllConditioned: true, SnapsToZero: true,

		Symbolic: multipleOf(-1, OpSin),
	},
	OpAsin: {
		Name: "asin", Func: realmath.Asin,
		Ball:       ballOfOne(ball.Precision.Asin),
		Derivative: func(u float64) float64 { return 1 / realmath.CosineOf(u) },
		MaxSlope:   maxSlopeOfAsin,
		Change:     changeOfAsin,
		Domain:     interval.Interval{Lo: -1, Hi: 1}, SingularAt: atPlusMinusOne, KeepsSign: true,
		IllConditioned: true, SnapsOperandToOne: true,

		Symbolic: symbolicOfAsin(1),
	},
	OpAcos: {
		Name: "acos", Func: realmath.Acos,
		Ball:       ballOfOne(ball.Precision.Acos),
		Derivative: func(u float64) float64 { return -1 / realmath.CosineOf(u) },
		MaxSlope:   maxSlopeOfAsin,
		Change:     func(d Displacement) float64 { return -changeOfAsin(d) },
		Domain:     interval.Interval{Lo: -1, Hi: 1}, SingularAt: atPlusMinusOne, ZerosAt: atOne,
		IllConditioned: true, SnapsOperandToOne: true,

		Symbolic: symbolicOfAsin(-1),
	},
	OpAtan: {
		Name: "atan", Func: math.Atan,
		Ball:       ballOfOne(ball.Precision.Atan),
		Derivative: func(u float64) float64 { return 1 / (1 + u*u) },
		MaxSlope:   func(u interval.Box) float64 { return 1 / u.Square().Plus(1).Modulus.Lo },
		Change:     func(d Displacement) float64 { return math.Atan2(d.DU, 1+d.U0*d.U) },
		KeepsSign:  true,

		Symbolic: ofOperand(func(b *Builder, u, _ Ref) Ref { return b.reciprocal(b.shift(b.Raise(u, 2), 1)) }),
	},
	OpSinh: {
		Name: "sinh", Func: math.Sinh, Derivative: math.Cosh,
		Ball:       ballOfOne(ball.Precision.Sinh),
		Elasticity: elasticityOfGrowth,
		Box: func(u, _ interval.Box, _ float64) (interval.Box, bool) {
			sinh, _ := u.SinhCosh()
			return sinh, true
		},
		Change:    func(d Displacement) float64 { return 2 * math.Cosh(d.U0+d.DU/2) * math.Sinh(d.DU/2) },
		KeepsSign: true,

		Symbolic: multipleOf(1, OpCosh),
	},
	OpCosh: {
		Name: "cosh", Func: math.Cosh, Derivative: math.Sinh,
		Ball:       ballOfOne(ball.Precision.Cosh),
		Elasticity: elasticityOfGrowth,
		Box: func(u, _ interval.Box, _ float64) (interval.Box, bool) {
			_, cosh := u.SinhCosh()
			return cosh, true
		},
		Change: func(d Displacement) float64 { return 2 * math.Sinh(d.U0+d.DU/2) * math.Sinh(d.DU/2) },
		Sign:   alwaysPositive,

		Symbolic: multipleOf(1, OpSinh),
	},
	OpTanh: {
		Name: "tanh", Func: math.Tanh,
		Ball: ballOfOne(ball.Precision.Tanh),
		Derivative: func(u float64) float64 {
			sech := 1 / math.Cosh(u)
			return sech * sech
		},
		MaxSlope: func(u interval.Box) float64 {
			_, cosh := u.SinhCosh()
			return 1 / (cosh.Modulus.Lo * cosh.Modulus.Lo)
		},
		Change:    func(d Displacement) float64 { return math.Sinh(d.DU) / math.Cosh(d.U0) / math.Cosh(d.U) },
		KeepsSign: true,

		Symbolic: ofOperand(func(b *Builder, u, _ Ref) Ref { return b.Raise(b.Unary(OpCosh, u), -2) }),
	},
	OpAsinh: {
		Name: "asinh", Func: math.Asinh,
		Ball:       ballOfOne(ball.Precision.Asinh),
		Derivative: func(u float64) float64 { return 1 / math.Hypot(1, u) },
		MaxSlope:   func(u interval.Box) float64 { return 1 / math.Sqrt(u.Square().Plus(1).Modulus.Lo) },
		Change: func(d Displacement) float64 {
			return math.Asinh(crossDifference(d, math.Hypot(1, d.U0), math.Hypot(1, d.U)))
		},
		KeepsSign: true,

		Symbolic: ofOperand(func(b *Builder, u, _ Ref) Ref { return b.Raise(b.shift(b.Raise(u, 2), 1), -0.5) }),
	},
	OpAcosh: {
		Name: "acosh", Func: math.Acosh,
		Ball:       ballOfOne(ball.Precision.Acosh),
		Derivative: func(u float64) float64 { return 1 / (math.Sqrt(u-1) * math.Sqrt(u+1)) },
		MaxSlope:   maxSlopeOfAsin,
		Change: func(d Displacement) float64 {
			return math.Asinh(crossDifference(d, math.Sqrt((d.U0-1)*(d.U0+1)), math.Sqrt(((d.U0-1)+d.DU)*(d.U+1))))
		},
		Domain: atLeast(1), SingularAt: atOne, ZerosAt: atOne, IllConditioned: true, SnapsOperandToOne: true,

		Symbolic: ofOperand(func(b *Builder, u, _ Ref) Ref {
			return b.reciprocal(b.Mul(b.Raise(b.shift(u, -1), 0.5), b.Raise(b.shift(u, 1), 0.5)))
		}),
	},
	OpPolygamma: {
		Value:    func(u, _, p float64) float64 { return polygamma(u, p) },
		Partials: func(u, _, _, p float64) (float64, float64) { return polygamma(u, p+1), 0 },
		Roundoff: fixedRoundoff(8 * num.Eps), // tuned: it is a sum of many rounded terms
		Range: func(u interval.Interval, p float64) (value, slope interval.Interval) {
			return enclosePolygamma(u, p), enclosePolygamma(u, p+1)
		},
		Box:        boxOfPolygamma,
		Change:     changeOfPolygamma,
		SingularAt: atGammaPoles,

		Symbolic: func(b *Builder, u, _, _ Ref, p float64) (Ref, Ref) { return b.polygamma(u, p+1), Zero },
	},
	{
		Name: "cbrt", Func: math.Cbrt,
		Ball:       ballOfOne(ball.Precision.Cbrt),
		Elasticity: fixedElasticity(1.0 / 3),
		Derivative: func(u float64) float64 {
			root := math.Cbrt(u)
			return 1 / (3 * root * root)
		},
		Box: func(u, _ interval.Box, _ float64) (interval.Box, bool) {
			if u.Re.Hi < 0 {
				return u.Neg().Power(1.0 / 3).Neg(), true
			}
			return u.Power(1.0 / 3), u.AvoidsBranchPoint()
		},
		Change:     func(d Displacement) float64 { return d.W0 * math.Expm1(math.Log1p(d.DU/d.U0)/3) },
		SingularAt: AtZero, KeepsSign: true,

		Symbolic: ofOperand(func(b *Builder, _, w Ref) Ref { return b.Div(b.Constant(1.0/3), b.Raise(w, 2)) }),
	},
	{
		Name: "erf", Func: math.Erf,
		Ball:       ballOfOne(ball.Precision.Erf),
		Derivative: func(u float64) float64 { return 2 / math.SqrtPi * math.Exp(-u*u) },
		MaxSlope:   maxSlopeOfErf, LengthScale: lengthScaleOfErf,
		KeepsSign: true,

		Symbolic: symbolicOfErf(1),
	},
	{
		Name: "erfc", Func: math.Erfc,
		Ball:       ballOfOne(ball.Precision.Erfc),
		Elasticity: func(u, _, _ float64) float64 { return -2 * u * max(u, 0) },
		Derivative: func(u float64) float64 { return -2 / math.SqrtPi * math.Exp(-u*u) },
		MaxSlope:   maxSlopeOfErf, LengthScale: lengthScaleOfErf,
		Sign: alwaysPositive,

		Symbolic: symbolicOfErf(-1),
	},
	{
		Name: "gamma", Func: math.Gamma,
		Ball:       ballOfOne(ball.Precision.Gamma),
		Elasticity: func(u, _, _ float64) float64 { return u * digamma(u) },
		Derivative: func(u float64) float64 { return math.Gamma(u) * digamma(u) },
		Roundoff:   fixedRoundoff(8 * num.Eps), // tuned: math.Gamma multiplies many rounded factors
		Range: func(u interval.Interval, _ float64) (value, slope interval.Interval) {
			value, logSlope := encloseGamma(u)
			return value, value.Mul(logSlope)
		},
		MaxSlope: func(u interval.Box) float64 {
			// |Γ(a + ib)| ≤ |Γ(a)|, and |ψ(a + ib) - ψ(a)| ≤ |b| Σ 1/(a + k)² ≤ |b| (2/d² + 4) at a
			// distance d from the poles.
			value, logSlope := encloseGamma(u.Re)
			d := gammaPoleDistance(u.Re)
			return value.Mag() * (logSlope.Mag() + u.Height/d*2/d + 4*u.Height)
		},
		// A quarter of the distance to a pole (tuned), since the derivatives grow factorially there.
		LengthScale: func(u float64) float64 { return min(1, gammaPoleDistance(interval.Point(u))) / 4 },
		SingularAt:  atGammaPoles,
		NeverZero:   true,

		Symbolic: ofOperand(func(b *Builder, u, w Ref) Ref { return b.Mul(w, b.polygamma(u, 0)) }),
	},
}
