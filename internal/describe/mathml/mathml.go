// Package mathml typesets the tree of a formula as MathML Core, with brackets wherever its structure needs them.
//
// Every tag and attribute is a constant of this package. Whatever comes from a tree is escaped, and is only ever
// the content of a token element.
package mathml

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"

	"spps/internal/formula/tree"
)

// binding says how tightly a typeset part holds together.
type binding int

const (
	loose binding = iota
	disjunction
	conjunction
	relation
	sum
	product
	power
	atom
)

// part is the markup of a formula: one or more elements in a row.
type part struct {
	markup  string
	binding binding
	// tall says that brackets round it have to grow, and numeric that it must not follow a number without a sign.
	tall, numeric bool
}

// Of returns the math element of a formula.
func Of(n *tree.Node) string {
	return `<math xmlns="http://www.w3.org/1998/Math/MathML">` + typeset(n).markup + "</math>"
}

// Matrix is the name of a tree.Call whose operands are its rows, each a call of any name.
const Matrix = "matrix"

// token returns an element whose content is text.
func token(tag, text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder does not fail
	return wrap(tag, out.String())
}

func wrap(tag, markup string) string { return "<" + tag + ">" + markup + "</" + tag + ">" }

// words keeps the spaces at the ends of a text, which MathML would drop.
func words(text string) string { return token("mtext", strings.ReplaceAll(text, " ", "\u00a0")) }

func (p part) row() string { return wrap("mrow", p.markup) }

// fenced sets brackets, which grow only round what is tall: the first larger size is too large for a power.
func (p part) fenced(opening, closing string) part {
	bracket := `<mo lspace="0" rspace="0" stretchy="` + strconv.FormatBool(p.tall) + `">`
	return part{markup: wrap("mrow", bracket+opening+"</mo>"+p.row()+bracket+closing+"</mo>"), binding: atom, tall: p.tall}
}

// atLeast puts p in brackets if it binds less tightly.
func (p part) atLeast(least binding) part {
	if p.binding < least {
		return p.fenced("(", ")")
	}
	return p
}

// joined sets two parts side by side.
func joined(left part, between string, right part, binds binding) part {
	return part{left.markup + between + right.markup, binds, left.tall || right.tall, left.numeric}
}

func typeset(n *tree.Node) part {
	switch n.Kind {
	case tree.Number:
		return number(n.Value)
	case tree.Name, tree.Constant:
		return part{markup: name(n.Text), binding: atom}
	case tree.Binary, tree.Link:
		return binary(n)
	case tree.Prefix:
		if n.Text == "not" {
			return joined(part{}, words("not "), typeset(n.Operands[0]).atLeast(atom), conjunction)
		}
		return negated(typeset(n.Operands[0]))
	case tree.Call:
		return call(n)
	case tree.At:
		return joined(typeset(n.Operands[0]).atLeast(primed(n.Operands[0])), "", typeset(n.Operands[1]).fenced("(", ")"), atom)
	case tree.Derivative:
		return derivative(n)
	case tree.Cases:
		return cases(n)
	}
	return part{markup: words(n.Text), binding: atom}
}

// primed returns the binding that n needs before an argument: u′(0) takes no brackets.
func primed(n *tree.Node) binding {
	if n.Kind == tree.Derivative {
		return power
	}
	return atom
}

func negated(p part) part {
	p = p.atLeast(product)
	return part{markup: wrap("mrow", "<mo>−</mo>"+p.markup), binding: sum, tall: p.tall}
}

// Numbers from leastPlain to below mostPlain are written without a power of ten. Tuned to the eye.
const leastPlain, mostPlain = 1e-4, 1e6

func number(z complex128) part {
	x := real(z) + imag(z)
	p := part{binding: atom, numeric: true}
	switch digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e"); {
	case math.IsInf(x, 0):
		p.markup = name("inf")
	case x == 0 || leastPlain <= x && x < mostPlain:
		p.markup = token("mn", strconv.FormatFloat(x, 'f', -1, 64))
	default:
		n, _ := strconv.Atoi(exponent) // strconv has written it
		p.markup, p.binding = wrap("msup", "<mn>10</mn>"+token("mn", strings.Replace(strconv.Itoa(n), "-", "−", 1))), power
		if digits != "1" {
			p.markup, p.binding = token("mn", digits)+"<mo>×</mo>"+p.markup, product
		}
	}
	if imag(z) != 0 {
		p.markup, p.binding = p.markup+name("i"), product
	}
	return p
}

var letters = map[string]string{
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eps": "ε", "zeta": "ζ", "eta": "η", "theta": "θ",
	"kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ",
	"chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Sigma": "Σ", "Phi": "Φ",
	"Psi": "Ψ", "Omega": "Ω", "hbar": "ℏ", "ell": "ℓ", "inf": "∞",
}

// Symbol returns the letter that a name such as "beta" spells, or else the name.
func Symbol(name string) string {
	if letter, ok := letters[name]; ok {
		return letter
	}
	return name
}

var subscripted = regexp.MustCompile(`^(\pL+)(?:(\d+)|_(.+))$`)

// split returns the elements of a name and of its subscript, if it has one: final digits, or what follows an underscore.
func split(text string) (stem, subscript string) {
	switch m := subscripted.FindStringSubmatch(text); {
	case m == nil:
		return token("mi", Symbol(text)), ""
	case m[2] != "":
		return token("mi", Symbol(m[1])), token("mn", m[2])
	default:
		return token("mi", Symbol(m[1])), words(m[3])
	}
}

func name(text string) string {
	stem, subscript := split(text)
	if subscript == "" {
		return stem
	}
	return wrap("msub", stem+subscript)
}

var relations = map[string]string{"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}

func binary(n *tree.Node) part {
	a, b := n.Operands[0], n.Operands[1]
	// -a*b is read as (-a)*b, which equals -(a*b) and is set so.
	if n.Is(tree.Binary, "*", "/") && isNegative(a) {
		return negated(typeset(withoutSign(n)))
	}
	left, right := typeset(a), typeset(b)
	switch n.Text {
	case "+", "-":
		return joined(left.atLeast(sum), token("mo", strings.Replace(n.Text, "-", "−", 1)), right.atLeast(product), sum)
	case "*":
		// Side by side, 2*3 would read as 23, and 2*(1/2) as two and a half.
		between := `<mspace width="0.17em"/>`
		if right = right.atLeast(product); right.numeric {
			between = "<mo>⋅</mo>"
		}
		return joined(left.atLeast(product), between, right, product)
	case "/":
		return part{wrap("mfrac", left.row()+right.row()), power, true, left.numeric}
	case "%":
		return call(tree.New(tree.Call, "mod", a, b))
	case "^":
		if stem, subscript := split(a.Text); a.Kind == tree.Name && subscript != "" {
			return part{markup: wrap("msubsup", stem+subscript+right.row()), binding: power}
		}
		left = left.atLeast(atom)
		return part{wrap("msup", left.row()+right.row()), power, left.tall, left.numeric}
	case "and":
		return joined(left.atLeast(conjunction), words(" and "), right.atLeast(conjunction), conjunction)
	case "or":
		return joined(left.atLeast(conjunction), words(" or "), right.atLeast(conjunction), disjunction)
	case "=":
		return joined(left, "<mo>=</mo>", right, loose)
	}
	if n.Kind != tree.Link {
		left = left.atLeast(sum)
	}
	sign, ok := relations[n.Text]
	if !ok {
		sign = n.Text
	}
	return joined(left, token("mo", sign), right.atLeast(sum), relation)
}

// isNegative reports whether a product or a quotient starts with a minus sign.
func isNegative(n *tree.Node) bool {
	for n.Is(tree.Binary, "*", "/") {
		n = n.Operands[0]
	}
	return n.Is(tree.Prefix, "-")
}

func withoutSign(n *tree.Node) *tree.Node {
	if n.Kind == tree.Prefix {
		return n.Operands[0]
	}
	return tree.New(n.Kind, n.Text, withoutSign(n.Operands[0]), n.Operands[1])
}

// mostPrimes is the highest order that is written with primes.
const mostPrimes = 4

// derivative sets primes as text, since a font's own are raised already. At the top of a tall bracket they are lowered by as much.
func derivative(n *tree.Node) part {
	p := typeset(n.Operands[0]).atLeast(atom)
	primes := `<mtext class="primes">` + strings.Repeat("′", n.Order) + "</mtext>"
	switch p.binding = power; {
	case n.Order > mostPrimes:
		p.markup = wrap("msup", p.row()+number(complex(float64(n.Order), 0)).fenced("(", ")").markup)
	case p.tall:
		p.markup = wrap("msup", p.row()+`<mpadded scriptlevel="0" height="0.3em" voffset="-0.4em">`+primes+"</mpadded>")
	default:
		p.markup += primes
	}
	return p
}

var fences = map[string][2]string{"abs": {"|", "|"}, "floor": {"⌊", "⌋"}, "ceil": {"⌈", "⌉"}}

func call(n *tree.Node) part {
	if n.Text == Matrix {
		var rows string
		for _, row := range n.Operands {
			var cells string
			for _, cell := range row.Operands {
				cells += wrap("mtd", typeset(cell).markup)
			}
			rows += wrap("mtr", cells)
		}
		return part{markup: wrap("mtable", rows), tall: true}.fenced("(", ")")
	}
	list := typeset(n.Operands[0])
	for _, operand := range n.Operands[1:] {
		list = joined(list, "<mo>,</mo>", typeset(operand), loose)
	}
	if fence, ok := fences[n.Text]; ok {
		return list.fenced(fence[0], fence[1])
	}
	head := n.Text
	switch head {
	case "sqrt":
		return part{markup: wrap("msqrt", list.markup), binding: power, tall: list.tall}
	case "gamma":
		head = "Gamma"
	}
	return joined(part{markup: name(head)}, "", list.fenced("(", ")"), atom)
}

// cases sets a choice, and the choices in its last branch, behind one brace.
func cases(n *tree.Node) part {
	var rows strings.Builder
	add := func(value *tree.Node, condition string) {
		rows.WriteString(wrap("mtr", wrap("mtd", typeset(value).markup)+wrap("mtd", condition)))
	}
	for word := "if "; n.Kind == tree.Cases; n = n.Operands[len(n.Operands)-1] {
		for k := 0; k+1 < len(n.Operands); k, word = k+2, "else if " {
			add(n.Operands[k+1], words(word)+typeset(n.Operands[k]).atLeast(disjunction).markup)
		}
	}
	add(n, words("otherwise"))
	return part{markup: wrap("mrow", `<mo>{</mo><mtable class="cases" columnalign="left">`+rows.String()+"</mtable>"), tall: true}
}
