// Package tree holds a formula as the parser has read it, with its names and in its order. It serves to show a
// formula. What is computed is the graph of package expr, in which names and constants are folded away.
package tree

import (
	"slices"
	"strconv"
	"strings"
)

// Kind says what a Node is.
type Kind uint8

// The kinds of node.
const (
	// Number has a Value, which is real or imaginary and not negative.
	Number Kind = iota
	// Name is an unknown, a parameter, a named function, the variable or the eigenvalue.
	Name
	// Constant is built in. Its Text is pi, e, i or inf.
	Constant
	// Binary joins two operands by one of + - * / % ^ < <= > >= == != = and or.
	Binary
	// Link is a Binary comparison that continues the one in its first operand, as in a < b < c.
	Link
	// Prefix is - or not.
	Prefix
	// Call applies a built-in function.
	Call
	// At takes its first operand at the place that the second gives.
	At
	// Derivative has an Order above 0, and an operand that is no Derivative.
	Derivative
	// Cases holds a condition and a value for each case, and then the value otherwise.
	Cases
	// Words stand for what has no formula, such as a table.
	Words
)

// Node is a formula. It is not changed once it is made, so trees may share it.
type Node struct {
	Kind     Kind
	Text     string
	Value    complex128
	Order    int
	Operands []*Node
	// Unknown says that it holds an unknown, and Varies that it holds another function of the variable.
	Unknown, Varies bool
}

// New returns a node that inherits the marks of its operands.
func New(kind Kind, text string, operands ...*Node) *Node {
	n := &Node{Kind: kind, Text: text, Operands: slices.Clone(operands)}
	for _, operand := range operands {
		n.Unknown, n.Varies = n.Unknown || operand.Unknown, n.Varies || operand.Varies
	}
	return n
}

// Of returns the formula of a number that is not NaN.
func Of(z complex128) *Node {
	switch re, im := real(z), imag(z); {
	case re != 0 && im < 0:
		return New(Binary, "-", Of(complex(re, 0)), Of(complex(0, -im)))
	case re != 0 && im > 0:
		return New(Binary, "+", Of(complex(re, 0)), Of(complex(0, im)))
	case re < 0 || im < 0:
		return New(Prefix, "-", Of(-z))
	case z == 0:
		z = 0 // drops the sign
	}
	return &Node{Kind: Number, Value: z}
}

// Differentiated returns a derivative of n. The order may be negative if n is a derivative of at least its size.
func (n *Node) Differentiated(order int) *Node {
	if n.Kind == Derivative {
		n, order = n.Operands[0], order+n.Order
	}
	if order == 0 {
		return n
	}
	derivative := New(Derivative, "", n)
	derivative.Order = order
	return derivative
}

// Is reports whether n is of a kind and has one of the texts.
func (n *Node) Is(kind Kind, texts ...string) bool {
	return n.Kind == kind && slices.Contains(texts, n.Text)
}

// Holds reports whether n or any node below it passes a test.
func (n *Node) Holds(test func(*Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Operands, func(operand *Node) bool { return operand.Holds(test) })
}

// String writes n as a formula with every operation in brackets. Equal trees give equal texts.
func (n *Node) String() string {
	var out strings.Builder
	n.write(&out)
	return out.String()
}

func (n *Node) write(out *strings.Builder) {
	// between writes the operands with the separators in turn.
	between := func(before, after string, separators ...string) {
		out.WriteString(before)
		for k, operand := range n.Operands {
			if k > 0 {
				out.WriteString(separators[(k-1)%len(separators)])
			}
			operand.write(out)
		}
		out.WriteString(after)
	}
	switch n.Kind {
	case Number:
		out.WriteString(strconv.FormatFloat(real(n.Value)+imag(n.Value), 'g', -1, 64))
		if imag(n.Value) != 0 {
			out.WriteByte('i')
		}
	case Binary:
		between("(", ")", " "+n.Text+" ")
	case Link:
		out.WriteString(strings.TrimSuffix(n.Operands[0].String(), ")") + " " + n.Text + " " + n.Operands[1].String() + ")")
	case Prefix:
		between("("+n.Text+" ", ")")
	case Call:
		between(n.Text+"(", ")", ", ")
	case At:
		between("", ")", "(")
	case Derivative:
		between("", strings.Repeat("'", n.Order))
	case Cases:
		between("(", ")", " ? ", " : ")
	default:
		out.WriteString(n.Text)
	}
}
