package reduce

import (
	"cmp"
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver"
)

// mostDrift bounds the exponent of the factor between coupled ends. Derived: its square is then in range. A
// stronger drift is solved as a system.
const mostDrift = 300

// block holds the factors of w and of a w' at one end in two conditions. Both are times y/w.
type block [2][2]complex128

// det returns the determinant, with 0 for what is only rounding.
func (b block) det() complex128 { return num.Difference(b[0][0]*b[1][1], b[0][1]*b[1][0]) }

// periodic restates a coupling of y and z, which are w and a w' + shift·w times y/w.
func (r reduction) periodic(form *standardForm) (*solver.Coupling, error) {
	if form.b == zero && form.c == zero {
		return r.Coupling, nil
	}
	var blocks [2]block
	for side, factor := range [2]complex128{-r.Coupling.Matrix[0][0], 1} {
		shift, err := r.numberAt(form.shift, side)
		if err != nil {
			return nil, err
		}
		blocks[side] = block{{factor, 0}, {factor * shift, factor}}
	}
	return r.coupling(form, blocks, r.Coupling.Phase)
}

// numberAt returns the value at an end of a function that must be finite there.
func (r reduction) numberAt(z expr.Complex, side int) (complex128, error) {
	value, err := r.AtEnd(z, side)
	if err == nil && (!num.Finite(value) || !num.Finite(r.Space.Ends[side])) {
		err = fault.Refuse(fault.Unsupported, "", "the end at %v is singular, and only regular ends can be tied to each other; give one condition at each end", r.Space.Ends[side])
	}
	return value, err
}

// tie sets two conditions of which one at least holds both ends.
func (r reduction) tie(problem *solver.Problem, form *standardForm, list []condition) error {
	if len(list) < 2 {
		return fault.Refuse(fault.Unsupported, "", "a condition that ties both ends needs a second one, and two regular ends; give both as texts")
	}
	var blocks [2]block
	for side := range blocks {
		for row, c := range list {
			f, err := r.inTermsOfW(form, c.jet, side)
			if err != nil {
				return fault.At(c.field, err)
			}
			for column, z := range [2]expr.Complex{f.value, r.Over(f.slope, form.a)} {
				if r.Has(z, expr.Spectral) {
					return errNotStandard
				}
				if blocks[side][row][column], err = r.numberAt(r.Over(z, form.h), side); err != nil {
					return fault.At(c.field, err)
				}
			}
		}
	}
	var err error
	switch left, right := blocks[0].det(), blocks[1].det(); {
	case left != 0 && right != 0:
		problem.Left, problem.Right = solver.Condition{}, solver.Condition{}
		problem.Coupling, err = r.coupling(form, blocks, 0)
	case left == 0 && right == 0:
		// Each end enters by one combination, and two independent conditions make both 0.
		for side, end := range [2]*solver.Condition{&problem.Left, &problem.Right} {
			row := blocks[side][0]
			if row == [2]complex128{} {
				row = blocks[side][1]
			}
			a, errA := r.numberAt(form.a, side)
			*end, err = simplest(solver.Condition{Kind: solver.Robin, U: term(row[0], 0), DU: term(a*row[1], 0)}), cmp.Or(err, errA)
		}
	default:
		err = errNotStandard
	}
	return err
}

// coupling solves exp(i·phase)·left·(w, a w')(Lo) + right·(w, a w')(Hi) = 0 for the right end.
//
// The matrix is given determinant 1 and, if it can be, real entries. The solver then sees from the phase
// alone whether the problem is self-adjoint. What the determinant leaves of m and of y/w is exp ∫ (b + c)/2a dx.
func (r reduction) coupling(form *standardForm, blocks [2]block, phase complex128) (*solver.Coupling, error) {
	left, right := blocks[0], blocks[1]
	inverse := block{{right[1][1], -right[0][1]}, {-right[1][0], right[0][0]}}
	var k block
	for i := range k {
		for j := range k {
			k[i][j] = num.Difference(-inverse[i][0]*left[0][j], inverse[i][1]*left[1][j]) / right.det()
		}
	}
	root := cmplx.Sqrt(left.det() / right.det())
	drift, err := r.Integral(r.Over(r.Sum(form.b, form.c), r.Times(r.Number(2), form.a)))
	mLo, errLo := r.numberAt(form.m, 0)
	mHi, errHi := r.numberAt(form.m, 1)
	if err = cmp.Or(err, errLo, errHi); err != nil {
		return nil, err
	}
	if !(math.Abs(real(drift)) <= mostDrift) || !symbolic.InRange(mLo) || !symbolic.InRange(mHi) {
		return nil, fault.Refuse(fault.Unsupported, "", "the factor of the first derivative is too strong, singular or rough to be integrated from one end to the other; give one condition at each end")
	}
	ratio := complex(math.Sqrt(real(mHi/mLo)), 0)
	units := block{{1 / ratio, 1 / (mLo * ratio)}, {mHi / ratio, ratio}}
	coupling := &solver.Coupling{}
	for i := range k {
		for j := range k {
			entry := k[i][j] / root * units[i][j]
			coupling.Matrix[i][j] = complex(real(entry), num.Cancelled(imag(entry), cmplx.Abs(entry)))
		}
	}
	// The logarithm of a rounded 1 is a rounding of 1.
	growth := num.Cancelled(math.Log(cmplx.Abs(root))+real(drift), 1+math.Abs(real(drift)))
	coupling.Phase = phase + complex(cmplx.Phase(root)+imag(drift), -growth)
	return coupling, nil
}
