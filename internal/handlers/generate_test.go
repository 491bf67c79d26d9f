package handlers

import (
	"fmt"
	"strings"
)

// choices spells a request from a fuzzer's bytes. Each byte picks one option, and the first option,
// which is the plainest, is taken once they run out. Nearly every request so made decodes.
type choices []byte

func (c *choices) below(n int) int {
	if len(*c) == 0 {
		return 0
	}
	k := int((*c)[0]) % n
	*c = (*c)[1:]
	return k
}

func (c *choices) pick(options ...string) string { return options[c.below(len(options))] }

// fill picks a template and expands its marks: # a real number, § a scalar, @ an expression in x,
// $ a coefficient, ¶ a polynomial in λ, and ¤ a point inside the interval.
func (c *choices) fill(depth int, templates ...string) string {
	var text strings.Builder
	for _, mark := range c.pick(templates...) {
		switch mark {
		case '#':
			text.WriteString(c.number())
		case '§':
			text.WriteString(c.fill(depth, "#", "#", "#", "#", "#", "(# + #*i)"))
		case '@':
			text.WriteString(c.expression(depth - 1))
		case '$':
			text.WriteString(c.coefficient(depth - 1))
		case '¶':
			text.WriteString(c.fill(depth, "§", "§", "0", "§*lambda", "§ + §*lambda", "(lambda - §)^2"))
		case '¤':
			text.WriteString(c.pick("0.5", "0.25", "0.3", "1e-9", "0.999999"))
		default:
			text.WriteRune(mark)
		}
	}
	return text.String()
}

func (c *choices) number() string {
	if k := c.below(8); k < 7 {
		return [...]string{"1", "2", "0.5", "(-1)", "10", "0.25", "(-3)"}[k]
	}
	return c.pick("0", "100", "(-100)", "pi", "(-0.25)", "1e-3", "1e4", "1e-9", "1e9", "(-1e9)", "1e-30", "1e30", "1e-160", "1e160", "1e308", "5e-324")
}

func (c *choices) expression(depth int) string {
	if depth <= 0 {
		return c.fill(0, "§", "x", "x", "x^2", "(x - ¤)", "(1 - x^2)", "k")
	}
	return c.fill(depth, "§", "x", "x^2", "(@ + @)", "(@ - @)", "@*@", "@/@", "abs(@)^#", "(x < ¤ ? @ : @)", "(1 + @^2)",
		"sin(@)", "cos(#*x)", "exp(@)", "exp(-x^2)", "sech(@)^2", "tanh(@)", "tan(@)", "sqrt(abs(@))", "log(abs(@))",
		"sign(re(@))", "floor(#*x)", "mod(x, #)", "max(re(@), #)", "#/x", "#/x^2", "T(tanh(x))")
}

func (c *choices) coefficient(depth int) string {
	if depth <= 0 {
		return `"` + c.expression(0) + `"`
	}
	return c.fill(depth, `"§"`, `"@"`, `"@"`, `"@"`, `"1 + abs(@)"`, `{"breaks": [¤], "pieces": [$, $]}`,
		`{"x": [-2, 0.1, 0.6, 0.6, 4], "y": ["§", "#", "#", "#", "#"], "interpolation": "`+c.pick("linear", "cubic", "step")+`"}`)
}

func (c *choices) request() string {
	const depth = 4
	condition := func() string {
		return c.fill(0, `"dirichlet"`, `"dirichlet"`, `"dirichlet"`, `"neumann"`, `{"u": "¶", "du": "§"}`, `{"u": "§", "pdu": "¶"}`, `null`, `"bounded"`)
	}
	// Every interval holds (0, 1), where the inner points lie.
	fields := []string{
		`"interval": ` + c.pick(`[0, 1]`, `[0, "pi"]`, `[-1, 1]`, `[0, 1]`, `[-2, 4]`, `[0, "inf"]`, `["-inf", "inf"]`, `["-inf", 1]`, `[0, 1e6]`),
		c.fill(depth, `"q": $`),
		c.fill(depth, `"p": 1`, `"p": $`),
		c.fill(depth, `"r": 1`, `"r": $`, `"r": 1`, `"r": $`, `"r": 0`),
	}
	if c.below(4) == 3 {
		fields = append(fields, c.fill(0, `"coupling": "periodic"`, `"coupling": "antiperiodic"`, `"coupling": {"phase": "§"}`,
			`"coupling": {"matrix": [["§", "#"], ["#", "§"]]}`, `"coupling": {"matrix": [[1, 0], ["#", 1]], "phase": "#"}`))
	} else {
		fields = append(fields, fmt.Sprintf(`"left": %s, "right": %s`, condition(), condition()))
	}
	return "{" + strings.Join(append(fields,
		c.fill(0, `"count": 3`, `"count": 1`, `"count": 2, "start": 7`, `"count": 2, "start": 1000000`, `"count": 2, "near": "§"`,
			`"range": ["-abs(#)", "10*abs(#)"]`, `"region": {"center": "§", "radius": "20*abs(#)"}`,
			`"region": {"re": [-10, "20*abs(#)"], "im": ["-abs(#)", 1]}`, `"series": {"center": "§", "terms": 6}`,
			`"grid": {"re": ["-abs(#)", 50], "im": [0, "abs(#)"], "points": 3}`),
		`"interfaces": `+c.fill(0, `null`, `null`, `null`, `[{"x": ¤, "matrix": [[1, 0], ["¶", 1]]}]`,
			`[{"x": ¤, "matrix": [["§", "¶"], ["#", "§"]]}, {"x": 0.75, "matrix": [[1, "#"], [0, 1]]}]`),
		`"eigenfunctions": `+c.fill(0, `false`, `{"points": 5}`, `{"x": [1, ¤, 0]}`),
		c.pick(`"order": null`, `"order": "modulus"`, `"tolerance": 1e-4`, `"tolerance": 1e-15`, `"form": "spps"`, `"order": "ascending"`),
		c.fill(0, `"parameters": {"k": "§"}, "functions": {"T": {"x": [-1, 0.2, 1], "y": [1, "#", 2]}}`),
	), ", ") + "}"
}
