// Package integrand evaluates formulas in x and in a mode, on many points and for many modes.
//
// The largest parts of a formula that depend on x alone are its factors. They are ordinary formulas, with break
// points and bounds, and are evaluated once for all modes. What joins them to the mode is run for each mode, on
// a block of points at a time, and with a separate exponent where the values leave the range of a float64.
package integrand

import (
	"math"

	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/quantity/quadrature"
)

// Lanes is the number of points that are evaluated at once.
const Lanes = quadrature.Order

// Values is a real function on those points.
type Values = quadrature.Values

// Input is the value of a symbol on the points: (Re + i Im)·2^Exp.
type Input struct {
	Re, Im Values
	Exp    [Lanes]int
}

// Fill sets an input to a constant.
func (in *Input) Fill(z complex128) {
	for j := range Lanes {
		in.Re[j], in.Im[j], in.Exp[j] = real(z), imag(z), 0
	}
}

// Program evaluates some formulas together. It serves one goroutine.
type Program struct {
	builder expr.ComplexBuilder
	// Inputs holds the symbols that the formulas use. The caller sets them before Run.
	Inputs map[syntax.Symbol]*Input
	// Strict makes 0 times NaN be NaN. If not, a factor of 0 switches the other off, as in (x > 0)*u*sqrt(x).
	Strict bool

	factors      []*factor
	instructions []instruction
	// slots holds the place in rows of each node that has one.
	slots      map[expr.Ref]int
	rows       []Values
	scaledRows []scaled
	results    [][2]int
	scratch    expr.Builder
	points
}

// instruction sets one row, from other rows, from a factor or from an input.
type instruction struct {
	expr.Node
	operands [4]int
	factor   *factor
	input    *Input
	// imaginary selects the part of the input.
	imaginary bool
}

// New returns a program without formulas.
func New() *Program {
	p := &Program{Inputs: map[syntax.Symbol]*Input{}, slots: map[expr.Ref]int{}}
	p.builder.Reset()
	p.slot(expr.Zero)
	return p
}

// Binding says what is known of a symbol: its value if it is fixed, and else whether it is real.
type Binding struct {
	Value       complex128
	Fixed, Real bool
}

// Bound makes f with what is known of its symbols.
func Bound(b *expr.Builder, f *expr.Function, bind func(syntax.Symbol) Binding) expr.Complex {
	return b.SubstituteSymbols(f, expr.X, func(n *expr.Node) expr.Ref {
		symbol, imaginary := syntax.SymbolOf(n)
		switch known := bind(symbol); {
		case known.Fixed && imaginary:
			return b.Constant(imag(known.Value) + 0) // adding 0 puts -0 above a branch cut
		case known.Fixed:
			return b.Constant(real(known.Value))
		case known.Real && imaginary:
			return expr.Zero
		}
		return expr.None
	})
}

// Add appends a formula. Formulas are numbered from 0, and share what they have in common.
func (p *Program) Add(f *expr.Function, bind func(syntax.Symbol) Binding) {
	z := Bound(&p.builder.Builder, f, bind)
	for _, u := range p.builder.Needed(z) {
		if p.builder.Nodes[u].Is(expr.Unknown) {
			p.slot(u)
		}
	}
	p.results = append(p.results, [2]int{p.slot(z.Re), p.slot(z.Im)})
}

// Count returns the number of formulas.
func (p *Program) Count() int { return len(p.results) }

// Size returns the number of operations so far.
func (p *Program) Size() int { return len(p.builder.Nodes) }

// slot returns the row of a node, whose operands that hold symbols have theirs already.
func (p *Program) slot(u expr.Ref) int {
	if k, ok := p.slots[u]; ok {
		return k
	}
	b := &p.builder
	in := instruction{Node: b.Nodes[u]}
	var row Values
	switch {
	case in.Op == expr.OpConstant:
		for j := range row {
			row[j] = in.Value
		}
	case !in.Is(expr.Unknown):
		in.factor = &factor{Function: expr.Function{Code: b.Extract(expr.Complex{Re: u}, nil)}}
		p.factors = append(p.factors, in.factor)
	case in.Op == expr.OpUnknown:
		symbol, imaginary := syntax.SymbolOf(&in.Node)
		if p.Inputs[symbol] == nil {
			p.Inputs[symbol] = new(Input)
		}
		in.input, in.imaginary = p.Inputs[symbol], imaginary
	default:
		// A condition or a divisor in x alone becomes a factor that has break points at its zeros.
		isFactor := func(v expr.Ref) bool { return b.Varies(v) && !b.Nodes[v].Is(expr.Unknown) }
		if in.Op == expr.OpChoose && isFactor(in.Args[0]) {
			in.Args[0] = b.Rebuild(&in.Node, [4]expr.Ref{in.Args[0], b.Constant(-1), expr.Zero, b.Constant(1)})
		} else if in.Op == expr.OpDiv && isFactor(in.Args[1]) {
			in.Op, in.Args[1] = expr.OpMul, b.Div(b.Constant(1), in.Args[1])
		}
		for k, arg := range in.Args {
			in.operands[k] = p.slot(arg)
		}
	}
	p.slots[u] = len(p.rows)
	p.instructions, p.rows, p.scaledRows = append(p.instructions, in), append(p.rows, row), append(p.scaledRows, scaled{})
	return p.slots[u]
}

// Result returns the values of a formula from the last Run, until the next. im is nil if it is real.
func (p *Program) Result(formula int) (re, im *Values) {
	at := p.results[formula]
	if re = &p.rows[at[0]]; at[1] != 0 {
		im = &p.rows[at[1]]
	}
	return re, im
}

// Run evaluates the formulas on the points that were placed last.
func (p *Program) Run() {
	for i := range p.instructions {
		in, row := &p.instructions[i], &p.rows[i]
		switch {
		case in.factor != nil:
			*row = in.factor.values
		case in.input != nil && in.imaginary:
			*row = in.input.Im
		case in.input != nil:
			*row = in.input.Re
		case in.Op >= expr.OpAdd:
			block, u, v := in.Op.Operator().Block, &p.rows[in.operands[0]], &p.rows[in.operands[1]]
			for j := 0; j < p.count; j += expr.BlockSize {
				block((*expr.Block)(row[j:]), (*expr.Block)(u[j:]), (*expr.Block)(v[j:]), expr.BlockSize, in.Value)
			}
		case in.Op != expr.OpConstant:
			for j := range p.count {
				row[j] = p.branch(in, func(k int) float64 { return p.rows[in.operands[k]][j] })
			}
		}
	}
	// A lane is sound if no input has an exponent there, and the sum of its results is finite.
	var sums Values
	for _, at := range p.results {
		for j := range sums {
			sums[j] += p.rows[at[0]][j] + p.rows[at[1]][j]
		}
	}
	for _, in := range p.Inputs {
		for j, exp := range &in.Exp {
			if exp != 0 {
				sums[j] = math.NaN()
			}
		}
	}
	for j, sum := range sums[:p.count] {
		if !num.Finite(sum) {
			p.runScaled(j)
		}
	}
}

// branch applies an operation that is not analytic, at one point.
func (p *Program) branch(in *instruction, operand func(int) float64) float64 {
	switch u := operand(0); {
	case math.IsNaN(u):
		return u
	case in.Op == expr.OpChoose:
		return operand(branchOf(u))
	case in.Op == expr.OpFloor:
		return math.Floor(u)
	case in.Op == expr.OpLookup:
		b := &p.scratch
		b.Reset()
		value, _ := b.ConstantValue(b.LookUp(p.builder.Tables[in.Table], in.Value, b.Constant(u)))
		return value
	case in.Op == expr.OpPendingPower:
		return math.Pow(u, operand(1))
	}
	return math.NaN() // a delta at a zero of the mode
}

// branchOf returns the operand of a choice that is taken if its condition has the value u.
func branchOf(u float64) int {
	switch {
	case u < 0:
		return 1
	case u == 0:
		return 2
	}
	return 3
}

// MixesXAndRow reports whether some part of f depends on x and on the row, but not on the mode. Its break
// points and narrow features show only once the numbers of one row are put in.
func MixesXAndRow(f *expr.Function) bool {
	const onX, onRow, onMode = 1, 2, 4
	depends := make([]uint8, len(f.Code.Nodes))
	for i := range f.Code.Nodes {
		n := &f.Code.Nodes[i]
		switch symbol, _ := syntax.SymbolOf(n); {
		case n.Op == expr.OpX:
			depends[i] = onX
		case n.Op == expr.OpUnknown && symbol.Varies():
			depends[i] = onMode
		case n.Op == expr.OpUnknown:
			depends[i] = onRow
		}
		for _, arg := range n.Args {
			depends[i] |= depends[arg]
		}
		// A sum or a product has no features but those of its operands.
		plain := n.Op == expr.OpAdd || n.Op == expr.OpSub || n.Op == expr.OpMul || n.Op == expr.OpNeg || n.Op == expr.OpIntegerPower
		operand := n.Args[0]
		if n.Op == expr.OpDiv {
			operand = n.Args[1]
		}
		if !plain && (depends[operand] == onX|onRow || n.Op != expr.OpDiv && depends[i] == onX|onRow) {
			return true
		}
	}
	return false
}

// Uses reports whether f holds a symbol that passes a test.
func Uses(f *expr.Function, test func(syntax.Symbol) bool) bool {
	for i := range f.Code.Nodes {
		if n := &f.Code.Nodes[i]; n.Op == expr.OpUnknown {
			if symbol, _ := syntax.SymbolOf(n); test(symbol) {
				return true
			}
		}
	}
	return false
}
