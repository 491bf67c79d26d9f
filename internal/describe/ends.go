package describe

import (
	"math"

	"spps/internal/describe/mathml"
	"spps/internal/equation"
	"spps/internal/formula/tree"
)

// Given says in which way the condition at an end was written.
type Given int

// The ways to give a condition.
const (
	Absent Given = iota
	Dirichlet
	Neumann
	Bounded
	Outgoing
	// Like has one formula, and Robin the factors of u, u' and p u', of which any may be nil.
	Like
	Robin
	// Texts has a formula for each condition.
	Texts
)

// WrittenEnd is an end as the request has it.
type WrittenEnd struct {
	X        float64
	At       *tree.Node
	Given    Given
	Formulas []*tree.Node
}

// Matrix holds the rows of a 2×2 matrix.
type Matrix = [2][2]*tree.Node

// Coupling relates the ends. Its Phase and its Matrix may be nil.
type Coupling struct {
	Negated bool
	Phase   *tree.Node
	Matrix  *Matrix
}

// Interface is a jump of (u, p u').
type Interface struct {
	At     *tree.Node
	Matrix Matrix
}

// End says what kind of point an end is, and which solutions are taken there.
type End struct {
	X          Number   `json:"x"`
	At         string   `json:"at"`
	Kind       string   `json:"kind"`
	Takes      string   `json:"takes"`
	Conditions []string `json:"conditions"`
}

func (r *Request) end(side int, outline *equation.Outline, unknowns []Unknown) End {
	written := r.Ends[side]
	end := End{X: Number(written.X), At: mathml.Of(binary(name(r.Problem.Variable), "=", written.At)), Kind: "regular"}
	switch {
	case math.IsInf(written.X, 0):
		end.Kind = "infinite"
	case !outline.Known:
		end.Kind = "unknown"
	case outline.Singular[side]:
		end.Kind = "singular"
	}
	order := 0
	for _, u := range unknowns {
		order += u.Order
	}
	var conditions []*tree.Node
	switch other := r.Ends[1-side]; {
	case r.Coupling != nil:
		end.Takes = "coupling"
	case written.Given == Outgoing:
		end.Takes = "outgoing"
	case written.Given == Like:
		end.Takes, conditions = "like", written.Formulas
	case written.Given == Texts && len(written.Formulas) > 0:
		end.Takes, conditions = "conditions", written.Formulas
	case (end.Kind == "singular" || end.Kind == "infinite") && written.Given != Neumann && written.Given != Robin:
		end.Takes = "principal"
	case written.Given == Texts, written.Given == Bounded, written.Given == Absent && other.Given == Texts && len(other.Formulas) >= order:
		end.Takes = "none"
	default:
		end.Takes, conditions = "conditions", written.spelt(unknowns)
	}
	end.Conditions = mapped(conditions, mathml.Of)
	return end
}

// spelt returns the conditions that a keyword or an object stands for.
func (e WrittenEnd) spelt(unknowns []Unknown) (list []*tree.Node) {
	vanish := func(n *tree.Node) { list = append(list, binary(n, "=", tree.Of(0))) }
	for _, unknown := range unknowns {
		switch u := name(unknown.Name); {
		case e.Given == Absent || e.Given == Dirichlet:
			for k := range unknown.Order / 2 {
				vanish(u.Differentiated(k))
			}
		case unknown.Order != 2:
		case e.Given == Neumann:
			vanish(u.Differentiated(1))
		default:
			vanish(combination(e.Formulas, u, u.Differentiated(1), flux()))
		}
	}
	return list
}

// combination returns the sum of some quantities, each with its factor. Factors of 0 and 1 are not written.
func combination(factors []*tree.Node, quantities ...*tree.Node) (sum *tree.Node) {
	for k, factor := range factors {
		if factor == nil || factor.Kind == tree.Number && factor.Value == 0 {
			continue
		}
		sign, term := "+", quantities[k]
		if factor.Is(tree.Prefix, "-") {
			sign, factor = "-", factor.Operands[0]
		}
		if factor.Kind != tree.Number || factor.Value != 1 {
			term = binary(factor, "*", term)
		}
		switch {
		case sum != nil:
			sum = binary(sum, sign, term)
		case sign == "-":
			sum = tree.New(tree.Prefix, sign, term)
		default:
			sum = term
		}
	}
	if sum == nil {
		return tree.Of(0)
	}
	return sum
}

// coupled returns the relations between the ends: one for each continuous quantity, or one with a matrix.
func (r *Request) coupled(continuous []*tree.Node) (list []*tree.Node) {
	c := r.Coupling
	if c == nil {
		return nil
	}
	if c.Matrix != nil {
		continuous = []*tree.Node{state()}
	}
	for _, quantity := range continuous {
		left := tree.New(tree.At, "", quantity, r.Ends[0].At)
		if c.Matrix != nil {
			left = binary(matrix(c.Matrix[0][:], c.Matrix[1][:]), "*", left)
		}
		if c.Phase != nil {
			left = binary(binary(name("e"), "^", binary(name("i"), "*", c.Phase)), "*", left)
		}
		if c.Negated {
			left = tree.New(tree.Prefix, "-", left)
		}
		list = append(list, binary(tree.New(tree.At, "", quantity, r.Ends[1].At), "=", left))
	}
	return list
}

func (i Interface) typeset() string {
	side := func(sign string) *tree.Node { return tree.New(tree.At, "", state(), binary(i.At, sign, tree.Of(0))) }
	return mathml.Of(binary(side("+"), "=", binary(matrix(i.Matrix[0][:], i.Matrix[1][:]), "*", side("-"))))
}

// state is the column (u, p u').
func state() *tree.Node { return matrix([]*tree.Node{name("u")}, []*tree.Node{flux()}) }

func matrix(top, bottom []*tree.Node) *tree.Node {
	return tree.New(tree.Call, mathml.Matrix, tree.New(tree.Call, "", top...), tree.New(tree.Call, "", bottom...))
}
