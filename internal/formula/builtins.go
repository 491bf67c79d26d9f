package formula

import (
	"math"
	"strings"
)

// builtin is a function of the language.
type builtin struct {
	fewest, most int  // arguments
	realOnly     bool // complex arguments are refused
	make         func(c *algebra, args []pair) pair
}

func ofOne(f func(c *algebra, z pair) pair) builtin {
	return builtin{fewest: 1, most: 1, make: func(c *algebra, args []pair) pair { return f(c, args[0]) }}
}

func ofReals(fewest, most int, f func(c *algebra, args []pair) ref) builtin {
	return builtin{fewest, most, true, func(c *algebra, args []pair) pair { return pair{re: f(c, args)} }}
}

func primitive(op opcode) builtin {
	return ofReals(1, 1, func(c *algebra, args []pair) ref { return c.unary(op, args[0].re) })
}

var builtins = map[string]builtin{
	"sin": ofOne(func(c *algebra, z pair) pair { return c.overI(c.sinh(c.timesI(z))) }),
	"cos": ofOne(func(c *algebra, z pair) pair { return c.cosh(c.timesI(z)) }),
	"tan": ofOne(func(c *algebra, z pair) pair { return c.overI(c.tanh(c.timesI(z))) }),
	"cot": ofOne(func(c *algebra, z pair) pair { return c.timesI(c.coth(c.timesI(z))) }),
	"sec": ofOne(func(c *algebra, z pair) pair { return c.sech(c.timesI(z)) }),
	"csc": ofOne(func(c *algebra, z pair) pair { return c.timesI(c.csch(c.timesI(z))) }),

	"sinh": ofOne((*algebra).sinh), "cosh": ofOne((*algebra).cosh), "tanh": ofOne((*algebra).tanh),
	"coth": ofOne((*algebra).coth), "sech": ofOne((*algebra).sech), "csch": ofOne((*algebra).csch),

	"asin": ofOne((*algebra).asin), "acos": ofOne((*algebra).acos), "atan": ofOne((*algebra).atan),
	"asinh": ofOne((*algebra).asinh), "acosh": ofOne((*algebra).acosh), "atanh": ofOne((*algebra).atanh),

	"exp": ofOne((*algebra).exp), "expm1": ofOne((*algebra).expm1),
	"log": ofOne((*algebra).log), "log1p": ofOne((*algebra).log1p),
	"log10": logarithm(10, math.Ln10), "log2": logarithm(2, math.Ln2),

	"sqrt": ofOne((*algebra).sqrt),
	"cbrt": primitive(opCbrt),
	"pow":  {fewest: 2, most: 2, make: func(c *algebra, args []pair) pair { return c.raised(args[0], args[1]) }},

	"erf": primitive(opErf), "erfc": primitive(opErfc), "gamma": primitive(opGamma),

	"re":   ofOne(func(_ *algebra, z pair) pair { return pair{re: z.re} }),
	"im":   ofOne(func(_ *algebra, z pair) pair { return pair{re: z.im} }),
	"conj": ofOne((*algebra).conjugate),
	"abs":  ofOne(func(c *algebra, z pair) pair { return pair{re: c.modulus(z)} }),
	"sign": ofOne((*algebra).direction),

	"floor":     ofReals(1, 1, func(c *algebra, args []pair) ref { return c.floor(args[0].re) }),
	"ceil":      ofReals(1, 1, func(c *algebra, args []pair) ref { return c.neg(c.floor(c.neg(args[0].re))) }),
	"mod":       ofReals(2, 2, (*algebra).mod),
	"min":       ofReals(2, math.MaxInt, (*algebra).least),
	"max":       ofReals(2, math.MaxInt, (*algebra).greatest),
	"heaviside": ofReals(1, 2, (*algebra).heaviside),
	"if":        {fewest: 3, most: 3, make: func(c *algebra, args []pair) pair { return c.either(args[0], args[1], args[2]) }},

	"square":   ofOne(func(c *algebra, z pair) pair { return c.product(z, z) }),
	"exp2":     ofOne(func(c *algebra, z pair) pair { return c.raised(c.number(2), z) }),
	"hypot":    ofReals(2, 2, func(c *algebra, args []pair) ref { return c.modulus(pair{args[0].re, args[1].re}) }),
	"atan2":    ofReals(2, 2, func(c *algebra, args []pair) ref { return c.argument(pair{args[1].re, args[0].re}) }),
	"clip":     ofReals(3, 3, func(c *algebra, args []pair) ref { return c.least([]pair{{re: c.greatest(args[:2])}, args[2]}) }),
	"unitstep": ofReals(1, 1, func(c *algebra, args []pair) ref { return c.heaviside([]pair{args[0], c.number(1)}) }),
	"boole":    ofOne((*algebra).truth),

	"logical_and": {fewest: 2, most: 2, make: func(c *algebra, args []pair) pair { return c.and(args[0], args[1]) }},
	"logical_or":  {fewest: 2, most: 2, make: func(c *algebra, args []pair) pair { return c.or(args[0], args[1]) }},
	"logical_not": ofOne((*algebra).not),
	"ones_like":   ofOne(func(c *algebra, _ pair) pair { return c.number(1) }),
	"zeros_like":  ofOne(func(*algebra, pair) pair { return pair{} }),
	// NumPy 2 prints its numbers as np.float64(0.5).
	"float64": ofOne(func(_ *algebra, z pair) pair { return z }),
}

// aliases are the spellings of NumPy, MATLAB and Mathematica, in lower case.
var aliases = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan",
	"arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	"ln": "log", "power": "pow", "cuberoot": "cbrt",
	"real": "re", "imag": "im", "conjugate": "conj",
	"fabs": "abs", "absolute": "abs", "sgn": "sign", "ceiling": "ceil",
	"minimum": "min", "maximum": "max", "fmin": "min", "fmax": "max",
	"heavisidetheta": "heaviside", "where": "if", "arctan2": "atan2",
	"complex128": "float64",
}

func findBuiltin(name string) (builtin, bool) {
	name = strings.ToLower(name)
	if standard, ok := aliases[name]; ok {
		name = standard
	}
	f, ok := builtins[name]
	return f, ok
}

// logarithm is exact for a constant that is a whole power of the base.
func logarithm(base, logOfBase float64) builtin {
	return ofOne(func(c *algebra, z pair) pair {
		if v, ok := c.known(z.re); ok && z.isReal() && v > 0 {
			if n := math.Round(log(v) / logOfBase); pow(base, n) == v {
				return pair{re: c.constant(n)}
			}
		}
		return c.quotient(c.log(z), pair{re: c.constant(logOfBase)})
	})
}

func (c *algebra) direction(z pair) pair {
	if z.isReal() {
		return pair{re: c.sign(z.re)}
	}
	return c.either(z, c.quotient(z, pair{re: c.modulus(z)}), pair{})
}

// mod takes the sign of the divisor, as in Python.
func (c *algebra) mod(args []pair) ref {
	u, v := args[0].re, args[1].re
	dividend, knownU := c.known(u)
	divisor, knownV := c.known(v)
	if !knownU || !knownV {
		return c.sub(u, c.mul(v, c.floor(c.div(u, v))))
	}
	rest := math.Mod(dividend, divisor)
	if rest != 0 && (rest < 0) != (divisor < 0) {
		rest += divisor
	}
	return c.constant(rest)
}

func (c *algebra) least(args []pair) ref {
	best := args[0].re
	for _, z := range args[1:] {
		best = c.choose(c.gap(best, z.re), best, best, z.re)
	}
	return best
}

func (c *algebra) greatest(args []pair) ref {
	best := args[0].re
	for _, z := range args[1:] {
		best = c.choose(c.gap(best, z.re), z.re, best, best)
	}
	return best
}

func (c *algebra) heaviside(args []pair) ref {
	atZero := c.constant(0.5)
	if len(args) == 2 {
		atZero = args[1].re
	}
	return c.choose(args[0].re, zero, atZero, c.constant(1))
}

// either makes condition ? yes : no.
func (c *algebra) either(condition, yes, no pair) pair {
	test := condition.re
	if !condition.isReal() {
		test = c.modulus(condition)
	}
	return c.pick(test, yes, no, yes)
}

func (c *algebra) not(z pair) pair { return c.either(z, pair{}, c.number(1)) }

func (c *algebra) truth(z pair) pair { return c.either(z, c.number(1), pair{}) }

// and is a product of gates, so that either side being false hides a fault in the other.
func (c *algebra) and(z, w pair) pair { return pair{re: c.term(c.truth(z).re, c.truth(w).re)} }

func (c *algebra) or(z, w pair) pair { return c.not(c.and(c.not(z), c.not(w))) }

// comparisons give the outcome where the left side is below, at and above the right.
var comparisons = map[string][3]float64{
	"<": {1, 0, 0}, "<=": {1, 1, 0}, ">": {0, 0, 1}, ">=": {0, 1, 1}, "==": {0, 1, 0}, "!=": {1, 0, 1},
}

func (c *algebra) compare(outcome [3]float64, z, w pair) pair {
	gap := pair{c.gap(z.re, w.re), c.gap(z.im, w.im)}
	test := gap.re
	if !gap.isReal() {
		test = c.modulus(gap)
	}
	return pair{re: c.choose(test, c.constant(outcome[0]), c.constant(outcome[1]), c.constant(outcome[2]))}
}
