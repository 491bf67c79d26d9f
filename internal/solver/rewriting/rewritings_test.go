package rewriting_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"
)

// maxDilation is safely below π/4, where the oscillator's modes stop decaying.
const maxDilation = 0.6

// A rewriting reports false if it does not apply to the problem. The rewritings of a trial are applied
// in the order of their stages, and only stage changeOfCoordinates is used twice.
type rewriting struct {
	name  string
	stage int
	apply func(*problem) bool
}

const (
	complexScaling = iota
	changeOfCoordinates
	algebra
	motion
	units
	spelling
)

// rewritings holds families, which are drawn with equal odds; so are the members of each. A family
// is repeated to raise its odds: half of the substitutions do not apply to a given interval.
var rewritings = [][]rewriting{
	weights, weights, weights, disguises, disguises,
	substitutions, substitutions, substitutions, substitutions, substitutions,
	{{"shift", motion, shift}, {"reflection", motion, reflection}},
	{{"SI units", units, siUnits}},
	{
		{"form, -r", spelling, formWithNegativeWeight},
		{"form, by mode", spelling, func(pr *problem) bool { return formRunningLeft(pr, byMode) }},
		{"form, by range", spelling, func(pr *problem) bool { return formRunningLeft(pr, byRange) }},
	},
	{{"complex scaling", complexScaling, dilation}, {"complex factor", spelling, complexFactor}},
}

// weight is g² for the change of unknown u = g v, with h = g'/g and its derivative.
type weight struct {
	formula string
	h, dh   sum
}

func (w weight) fill(names ...string) weight {
	filled := weight{formula: fill(w.formula, names...)}
	for _, term := range w.h {
		filled.h = append(filled.h, fill(term, names...))
	}
	for _, term := range w.dh {
		filled.dh = append(filled.dh, fill(term, names...))
	}
	return filled
}

var weights = []rewriting{
	{"weight x^a", changeOfCoordinates, func(pr *problem) bool {
		return (pr.interval == halfLine || pr.interval == unit) && pr.conditions[0].u == "" &&
			pr.changeUnknown(weight{"x^#1", sum{"#1/(2*x)"}, sum{"-#1/(2*x^2)"}}.fill(pr.drawSigned(0.5, 30)))
	}},
	{"weight (1+x^2)^a", changeOfCoordinates, func(pr *problem) bool {
		w := weight{"(1+x^2)^#1", sum{"#1*x/(1+x^2)"}, sum{"#1/(1+x^2)", "-2*#1*x^2/(1+x^2)^2"}}
		return pr.changeUnknown(w.fill(pr.drawSigned(0.5, 20)))
	}},
	{"weight exp(a*x)", changeOfCoordinates, func(pr *problem) bool {
		return pr.changeUnknown(weight{"exp(#1*x)", sum{"#1/2"}, nil}.fill(pr.drawSigned(1/pr.reach(), 300/pr.reach())))
	}},
	{"weight exp(a*x^2)", changeOfCoordinates, func(pr *problem) bool {
		area := pr.reach() * pr.reach()
		return pr.changeUnknown(weight{"exp(#1*x^2)", sum{"#1*x"}, sum{"#1"}}.fill(pr.drawSigned(1/area, 300/area)))
	}},
	{"weight exp(-x^n)", changeOfCoordinates, func(pr *problem) bool {
		width, _ := pr.draw(0.6*pr.reach(), 1.5*pr.reach())
		w := weight{"exp(-(x/#1)^#2)", sum{"-#2*(x/#1)^(#2-1)/(2*#1)"}, sum{"-#2*(#2-1)*(x/#1)^(#2-2)/(2*#1^2)"}}
		return pr.changeUnknown(w.fill(width, strconv.Itoa(2*(2+pr.random.IntN(13)))))
	}},
	{"weight sech(x)^a", changeOfCoordinates, func(pr *problem) bool {
		w := weight{"sech(x)^#1", sum{"-#1*tanh(x)/2"}, sum{"-#1*" + pr.sechSquared() + "/2"}}
		return pr.changeUnknown(w.fill(pr.drawSigned(1, 40)))
	}},
	{"weight exp(-V/D)", changeOfCoordinates, func(pr *problem) bool {
		width, _ := pr.draw(0.5*pr.reach(), pr.reach())
		noise, _ := pr.draw(0.005, 1)
		w := weight{
			"exp(-((x/#1)^4-2*(x/#1)^2)/#2)",
			sum{"-2*x^3/(#1^4*#2)", "2*x/(#1^2*#2)"}, sum{"-6*x^2/(#1^4*#2)", "2/(#1^2*#2)"},
		}
		return pr.changeUnknown(w.fill(width, noise))
	}},
}

// changeUnknown multiplies p and r by the weight w, and turns q into w (q - p (h' + h² + h p'/p)).
func (pr *problem) changeUnknown(w weight) bool {
	for side, c := range pr.conditions {
		if c.like != "" {
			pr.conditions[side].like = factor(c.like) + "/sqrt(" + w.formula + ")"
		}
		if c.u == "" {
			continue
		}
		if pr.mapped {
			return false
		}
		// p u' = g (p v' + p h v), and the new flux is w p v'.
		end := pr.interval[side]
		pr.conditions[side] = condition{
			u:   sum{c.u, product(c.pdu, at(product(pr.p, w.h.String()), end))}.String(),
			pdu: product(c.pdu, "1/"+bracket(at(w.formula, end))),
		}
	}
	if d := pr.delta; d != nil {
		d.strength = product(d.strength, at(w.formula, d.at))
	}
	added := slices.Concat(w.dh, w.h.times(w.h...), w.h.times(pr.drift...))
	var largest float64
	for _, x := range pr.sites {
		for _, term := range added {
			largest = max(largest, cmplx.Abs(pr.evaluate(product(pr.diffusivity, term), x)))
		}
	}
	pr.cancelled += largest
	if pr.oneIn(2) {
		pr.q = slices.Concat(pr.q, sum{"-1"}.times(added.times(pr.p)...)).times(w.formula)
	} else {
		inner := slices.Concat(pr.q, sum{product("-1", product(pr.p, added.String()))})
		pr.q = sum{product(w.formula, inner.String())}
	}
	pr.p, pr.r = product(w.formula, pr.p), product(w.formula, pr.r)
	pr.drift = slices.Concat(pr.drift, sum{"2"}.times(w.h...))
	return true
}

// substitution is a change of variable: the old x is old(x), speed is |old'|, and bend is old″/old'.
type substitution struct {
	to                        interval
	old, inverse, speed, bend string
	falling                   bool
}

// substitute returns the rewriting that applies the substitution for the problem's interval; #1 is an
// exponent or a rate.
func substitute(name string, byInterval map[interval]substitution) rewriting {
	return rewriting{"variable " + name, changeOfCoordinates, func(pr *problem) bool {
		s, ok := byInterval[pr.interval]
		if !ok {
			return false
		}
		a, _ := pr.draw(0.3, 4)
		pr.mapped = true
		pr.changeVariable(substitution{s.to, fill(s.old, a), fill(s.inverse, a), fill(s.speed, a), fill(s.bend, a), s.falling})
		return true
	}}
}

var substitutions = []rewriting{
	substitute("x^a", map[interval]substitution{
		halfLine: {halfLine, "x^#1", "x^(1/#1)", "#1*x^(#1-1)", "(#1-1)/x", false},
		unit:     {unit, "x^#1", "x^(1/#1)", "#1*x^(#1-1)", "(#1-1)/x", false},
	}),
	substitute("1/x", map[interval]substitution{
		halfLine: {halfLine, "1/x", "1/x", "1/x^2", "-2/x", true},
		unit:     {interval{"1", "inf"}, "1/x", "1/x", "1/x^2", "-2/x", true},
	}),
	substitute("exp", map[interval]substitution{
		halfLine: {wholeLine, "exp(#1*x)", "log(x)/#1", "#1*exp(#1*x)", "#1", false},
		unit:     {halfLine, "exp(-#1*x)", "-log(x)/#1", "#1*exp(-#1*x)", "-#1", true},
	}),
	substitute("log", map[interval]substitution{
		wholeLine: {halfLine, "#1*log(x)", "exp(x/#1)", "#1/x", "-1/x", false},
		halfLine:  {unit, "-#1*log(x)", "exp(-x/#1)", "#1/x", "-1/x", true},
	}),
	substitute("sinh", map[interval]substitution{
		wholeLine: {wholeLine, "#1*sinh(x)", "asinh(x/#1)", "#1*cosh(x)", "tanh(x)", false},
		halfLine:  {halfLine, "#1*sinh(x)", "asinh(x/#1)", "#1*cosh(x)", "tanh(x)", false},
	}),
	substitute("asinh", map[interval]substitution{
		wholeLine: {wholeLine, "asinh(x)", "sinh(x)", "1/sqrt(1+x^2)", "-x/(1+x^2)", false},
	}),
	substitute("tan", map[interval]substitution{
		wholeLine: {interval{"-pi/2", "pi/2"}, "#1*tan(x)", "atan(x/#1)", "#1/cos(x)^2", "2*tan(x)", false},
		halfLine:  {interval{"0", "pi/2"}, "#1*tan(x)", "atan(x/#1)", "#1/cos(x)^2", "2*tan(x)", false},
	}),
	substitute("tanh", map[interval]substitution{
		centred: {wholeLine, "tanh(x)", "atanh(x)", "sech(x)^2", "-2*tanh(x)", false},
		unit:    {halfLine, "tanh(x)", "atanh(x)", "sech(x)^2", "-2*tanh(x)", false},
	}),
	substitute("atanh", map[interval]substitution{
		wholeLine: {centred, "#1*atanh(x)", "tanh(x/#1)", "#1/(1-x^2)", "2*x/(1-x^2)", false},
	}),
	substitute("cos", map[interval]substitution{
		centred: {interval{"0", "pi"}, "cos(x)", "acos(x)", "sin(x)", "cot(x)", true},
	}),
	substitute("rational", map[interval]substitution{
		unit:     {halfLine, "x/(1+x)", "x/(1-x)", "1/(1+x)^2", "-2/(1+x)", false},
		halfLine: {unit, "#1*x/(1-x)", "x/(#1+x)", "#1/(1-x)^2", "2/(1-x)", false},
	}),
}

// changeVariable divides p by the speed and multiplies q and r by it. That keeps the flux, but for its
// sign, and the integrals of 1/p, q and r, so an end that took a condition still takes it.
func (pr *problem) changeVariable(s substitution) {
	pr.interval = s.to
	pr.p, pr.q, pr.r = at(pr.p, s.old), pr.q.at(s.old).times(s.speed), product(at(pr.r, s.old), s.speed)
	pr.drift, pr.diffusivity = pr.drift.at(s.old).times(s.speed), at(pr.diffusivity, s.old)
	for side, c := range pr.conditions {
		pr.conditions[side].like = at(c.like, s.old)
	}
	if s.speed != "1" {
		pr.p = factor(pr.p) + "/" + bracket(s.speed)
		pr.diffusivity = factor(pr.diffusivity) + "/" + bracket(s.speed) + "^2"
	}
	if s.falling {
		pr.drift = sum{"-1"}.times(pr.drift...)
		pr.conditions[0], pr.conditions[1] = pr.conditions[1], pr.conditions[0]
		pr.scaleFlux("-1")
	}
	pr.drift = append(pr.drift, product("-1", s.bend))
	if pr.delta != nil {
		pr.delta.at = at(s.inverse, pr.delta.at)
	}
	for k, x := range pr.sites {
		pr.sites[k] = real(pr.evaluate(s.inverse, x))
	}
}

// scaleFlux restates the conditions for a flux that is so many times the old one.
func (pr *problem) scaleFlux(by string) {
	for side, c := range pr.conditions {
		if c.u != "" {
			pr.conditions[side].pdu = factor(c.pdu) + "/" + bracket(by)
		}
	}
}

// scaleSpectrum multiplies p and q, and so the eigenvalues, by a constant.
func (pr *problem) scaleSpectrum(by string, value complex128) {
	pr.p, pr.q, pr.factor = product(by, pr.p), sum{by}.times(pr.q...), pr.factor*value
	pr.scaleFlux(by)
	if pr.delta != nil {
		pr.delta.strength = product(by, pr.delta.strength)
	}
}

// endsAt applies a formula to the finite ends.
func (pr *problem) endsAt(f string) interval {
	ends := pr.interval
	for side, end := range ends {
		if end != wholeLine[side] {
			ends[side] = at(f, end)
		}
	}
	return ends
}

var disguises = []rewriting{
	disguise("cancelling roots", "(sqrt(x^2+1)-x)*(sqrt(x^2+1)+x)", "(hypot(x,1)-abs(x))*(hypot(x,1)+abs(x))"),
	disguise("cancelling powers", "(x+1)^2-x^2-2*x", "(x^2+1)^2-x^2*(x^2+2)"),
	disguise("cancelling exponentials", "cosh(x)^2-sinh(x)^2", "(1-tanh(x)^2)*cosh(x)^2", "(1+tanh(x))*(1+exp(-2*x))/2"),
	disguise("overflow", "exp(x)/(1+exp(x))+1/(1+exp(x))", "log(exp(1+x^2))/(1+x^2)", "((1+x^2)^8)^0.125/(1+x^2)", "exp(x^2)*exp(-x^2)"),
	disguise("0/0", "(exp(x)-1)/expm1(x)", "(1+1/x)^2-1/x^2-2/x", "(sqrt(1+x^2)-1)*(sqrt(1+x^2)+1)/x^2"),
}

// disguise returns the rewriting that multiplies one coefficient by a formula that equals 1, or adds
// that formula less 1 to q/r.
func disguise(name string, ones ...string) rewriting {
	return rewriting{name, algebra, func(pr *problem) bool {
		width, _ := pr.draw(pr.reach()/4, pr.reach())
		one := at(pick(pr, ones...), "x/"+width)
		switch choice := pr.random.IntN(4); {
		case choice == 0:
			pr.p = product(pr.p, one)
		case choice == 1:
			pr.r = product(pr.r, one)
		case choice == 2 && len(pr.q) > 0:
			pr.q[0] = product(pr.q[0], one)
		default:
			size, _ := pr.draw(pr.scale/10, pr.scale)
			pr.q = append(pr.q, product(product(size, pr.r), one+"-1"))
		}
		return true
	}}
}

// shift moves the problem by more than any finite end, so that no end is a difference that cancels.
func shift(pr *problem) bool {
	by := pr.drawSigned(5, 200)
	slices.Sort(pr.sites)
	for k := 1; k < len(pr.sites); k++ {
		pr.offset = max(pr.offset, math.Abs(pr.parameters[by])/(pr.sites[k]-pr.sites[k-1]))
	}
	pr.changeVariable(substitution{pr.endsAt("x+" + by), "x-" + by, "x+" + by, "1", "0", false})
	return true
}

func reflection(pr *problem) bool {
	ends := pr.endsAt("-x")
	for side, end := range ends {
		if end == wholeLine[side] {
			ends[side] = wholeLine[1-side]
		}
	}
	pr.changeVariable(substitution{interval{ends[1], ends[0]}, "-x", "-x", "1", "0", true})
	return true
}

func siUnits(pr *problem) bool {
	size := pick(pr, [2]float64{1e-15, 1e-13}, [2]float64{1e-10, 1e-19}, [2]float64{1e-6, 1e12}, [2]float64{1e9, 1e-6})
	length, _ := pr.draw(size[0], 10*size[0])
	energy, value := pr.draw(size[1], 10*size[1])
	pr.changeVariable(substitution{pr.endsAt(length + "*x"), "x/" + length, length + "*x", "1/" + length, "0", false})
	pr.scaleSpectrum(energy, complex(value, 0))
	return true
}

func formWithNegativeWeight(pr *problem) bool {
	pr.form, pr.q, pr.r = "spps", sum{"-1"}.times(pr.q...), product("-1", pr.r)
	if pr.selection == byCount {
		pr.selection = pick(pr, byCount, byRange)
	}
	return true
}

// formRunningLeft writes the problem as a waveguide's is written, which negates the eigenvalues.
func formRunningLeft(pr *problem, how selection) bool {
	if pr.selection == lowestOnly {
		return false
	}
	if pr.selection == byCount {
		pr.selection = how
	}
	pr.form, pr.q, pr.factor = "spps", sum{"-1"}.times(pr.q...), -pr.factor
	return true
}

// dilation turns x into exp(iθ) x, which swings the continuum about its edge and keeps the eigenvalues.
func dilation(pr *problem) bool {
	if !pr.analytic {
		return false
	}
	angle := pr.drawSigned(0.05, maxDilation)
	pr.p, pr.q, pr.selection = fill("exp(-2i*#1)", angle), pr.q.at(fill("exp(1i*#1)*x", angle)), byRegion
	return true
}

func complexFactor(pr *problem) bool {
	if pr.selection != byCount {
		return false
	}
	angle := pr.drawSigned(0.05, 1.2)
	pr.scaleSpectrum(fill("exp(1i*#1)", angle), cmplx.Rect(1, pr.parameters[angle]))
	pr.selection = byRegion
	return true
}
