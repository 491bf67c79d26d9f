package syntax

import (
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/formula/tree"
)

// Read returns the tree of a function or, if the setting has unknowns, of a relation. A relation is always
// "left = right". The rules that compile a formula note its tree too, so the two cannot differ. Its error is an *Error.
func Read(src string, scope Scope, limits Limits, in Setting) (n *tree.Node, err error) {
	defer catch(&err)
	mode := FunctionMode
	if in.Unknowns != nil {
		mode = in.mode()
	}
	p := newParser(src, scope, limits, mode)
	defer p.release()
	p.reading = &reading{}
	if in.Unknowns != nil {
		p.relation = &relation{unknowns: in.Unknowns, ends: in.Ends}
		p.sides()
	} else {
		p.advance()
		p.conditional()
	}
	if p.token.kind != tokenEnd {
		p.unexpected("an operator or the end of the formula")
	}
	if n = p.reading.pop(); in.Unknowns != nil && !n.Is(tree.Binary, "=") {
		n = tree.New(tree.Binary, "=", n, tree.Of(0))
	}
	return n, nil
}

// reading is a stack with the tree of each operand that has been read and not yet used. A nil one notes nothing.
type reading struct{ stack []*tree.Node }

// mark returns the place of the next operand.
func (r *reading) mark() int {
	if r == nil {
		return 0
	}
	return len(r.stack)
}

func (r *reading) push(n *tree.Node) { r.stack = append(r.stack, n) }

func (r *reading) pop() *tree.Node {
	n := r.stack[len(r.stack)-1]
	r.stack = r.stack[:len(r.stack)-1]
	return n
}

// drop forgets the operands from a mark on.
func (r *reading) drop(mark int) {
	if r != nil {
		r.stack = r.stack[:mark]
	}
}

// join replaces the last operands by their node.
func (r *reading) join(count int, kind tree.Kind, text string) {
	if r != nil {
		r.gather(len(r.stack)-count, kind, text)
	}
}

// gather replaces the operands from a mark on by their node.
func (r *reading) gather(mark int, kind tree.Kind, text string) {
	if r != nil {
		r.stack = append(r.stack[:mark], tree.New(kind, text, r.stack[mark:]...))
	}
}

// swap exchanges the last two operands.
func (r *reading) swap() {
	if r != nil {
		slices.Reverse(r.stack[len(r.stack)-2:])
	}
}

func (r *reading) number(z complex128) {
	if r != nil {
		r.push(tree.Of(z))
	}
}

func (r *reading) differentiate(order int) {
	if r != nil {
		r.push(r.pop().Differentiated(order))
	}
}

// apply takes the last operand but one at the last. The variable as the argument of an unknown says nothing.
func (r *reading) apply(isVariable bool) {
	if r == nil {
		return
	}
	argument, f := r.pop(), r.pop()
	if !isVariable || !f.Unknown {
		f = tree.New(tree.At, "", f, argument)
		f.Varies = argument.Varies
	}
	r.push(f)
}

// call gathers the arguments of a built-in function, which has its standard name unless a dialect changes its meaning.
func (r *reading) call(mark int, name token, isVariant bool) {
	if r == nil {
		return
	}
	switch standard := standardName(name.text); {
	case isVariant && r.mark()-mark > 1:
		r.gather(mark, tree.Call, name.raw)
	case standard == "if":
		r.gather(mark, tree.Cases, "")
	case standard == "pow":
		r.gather(mark, tree.Binary, "^")
	default:
		r.gather(mark, tree.Call, standard)
	}
}

// noteName notes a name that stands for z.
func (p *parser) noteName(t token, z expr.Complex) {
	if p.reading == nil {
		return
	}
	n := &tree.Node{Kind: tree.Name, Text: t.text, Unknown: p.Has(z, expr.Unknown)}
	n.Varies = p.holds(z, func(node *expr.Node) bool { return node.Op == expr.OpX })
	if value, ok := constants[t.text]; ok && !n.Unknown && (t.qualified || !p.defines(t.raw)) {
		n.Kind, n.Text = tree.Constant, constantName(value)
	}
	p.reading.push(n)
}

func constantName(value complex128) string {
	for _, name := range [...]string{"pi", "e", "i"} {
		if constants[name] == value {
			return name
		}
	}
	return "inf"
}
