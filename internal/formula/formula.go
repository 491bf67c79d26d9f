package formula

import (
	"fmt"
	"math"
)

// Limits bound the cost of a formula. A zero field stands for its value in DefaultLimits.
type Limits struct {
	Depth  int // levels of brackets, calls, signs and exponents
	Length int // numbers, names and operators, with every use of a function written out
}

// DefaultLimits are far above what people write: they admit a series of ten thousand terms.
var DefaultLimits = Limits{Depth: 200, Length: 100_000}

// Scope holds the names that a formula may use. A nil Scope holds none.
type Scope struct {
	Parameters map[string]complex128
	Functions  map[string]*Formula // written f, or f(u) for any real u
	Limits     Limits

	spellings map[string]string // see Declare
}

// Formula is a real or complex function of x. It is immutable, and safe to share between goroutines.
type Formula struct {
	whole Piece      // the program, which is a true Piece if it does not branch
	parts *piecewise // set by Piecewise alone
	size  int        // as Limits.Length counts it
}

// Parse compiles a formula in x. Its error is an *Error.
func Parse(src string, scope *Scope) (*Formula, error) {
	code, size, err := compile(src, scope, coefficientMode)
	if err != nil {
		return nil, err
	}
	return &Formula{whole: Piece{code}, size: size}, nil
}

// Scalar evaluates a formula without x. The value may be infinite but is never NaN. Its error is an
// *Error.
func Scalar(src string, scope *Scope) (complex128, error) {
	code, _, err := compile(src, scope, scalarMode)
	if err != nil {
		return 0, err
	}
	return complex(code.nodes[code.re].value, code.nodes[code.im].value), nil
}

// Constant returns the formula that has one value everywhere.
func Constant(value complex128) *Formula {
	code := program{nodes: make([]node, 1, 2)}
	code.nodes[zero].traits = nonNegative | affine
	put := func(part float64) ref {
		if part == 0 {
			return zero
		}
		n := node{op: opConstant, value: part}
		n.traits = deriveTraits(&n, code.nodes)
		code.nodes = append(code.nodes, n)
		return ref(len(code.nodes) - 1)
	}
	code.re, code.im = put(real(value)), put(imag(value))
	return &Formula{whole: Piece{code}, size: 1}
}

// Size returns the length of the formula as Limits.Length counts it, which bounds its operations.
func (f *Formula) Size() int { return f.size }

// IsReal reports whether the formula is real by construction, on every branch.
func (f *Formula) IsReal() bool { return f.whole.im == zero }

// Piece returns the formula on (lo, hi), which must hold none of its break points, with every branch
// decided. Either end may be infinite.
func (f *Formula) Piece(lo, hi float64) (*Piece, error) {
	if err := checkInterval(lo, hi); err != nil {
		return nil, err
	}
	for f.parts != nil {
		f = f.parts.pieces[f.parts.breaks.upTo(probe(lo, hi, 0))]
	}
	if !f.whole.has(branching) {
		return f.whole.factored(lo).factored(hi), nil
	}
	r := newResolver()
	defer r.release()
	z := r.resolve(f, lo, hi)
	if r.err != nil {
		return nil, r.err
	}
	piece := &Piece{r.extract(z, nil)}
	return piece.factored(lo).factored(hi), nil
}

func checkInterval(lo, hi float64) error {
	if lo <= hi && !math.IsInf(lo, 1) && !math.IsInf(hi, -1) {
		return nil
	}
	return fmt.Errorf("(%g, %g) is not an interval", lo, hi)
}
