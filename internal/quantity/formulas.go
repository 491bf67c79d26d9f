package quantity

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/breaks"
	"spps/internal/formula/expr"
	"spps/internal/formula/syntax"
	"spps/internal/num"
	"spps/internal/quantity/integrand"
	"spps/internal/quantity/quadrature"
	"spps/internal/solver"
)

// formulas are some functions of x and a mode, with the modes that they were last given.
type formulas struct {
	*computation
	*integrand.Program
	functions []*expr.Function
	bind      func(syntax.Symbol) integrand.Binding
	// mass is the value of syntax.Mass, before it is scaled as the density is.
	mass complex128
	// floor, for a system, is added to the balanced components, to show what their errors do.
	floor float64

	// shapes holds w and p w', or the components of a system, of the loaded rows at the points, and factors holds G there unless that is 1.
	loaded  []int
	points  []float64
	shapes  []solver.Samples
	factors []scaled
}

func (c *computation) newFormulas(bind func(syntax.Symbol) integrand.Binding, functions ...*expr.Function) (*formulas, error) {
	f := &formulas{computation: c, Program: integrand.New(), functions: functions, bind: bind}
	for _, function := range functions {
		f.Add(function, bind)
	}
	return f, f.checkFactors()
}

// own parses a formula of this package, in which the unknowns have their ownName.
func (c *computation) own(text string) (*expr.Function, error) {
	setting := c.setting
	setting.Unknowns, setting.Integrand = nil, true
	for k := range c.setting.Unknowns {
		setting.Unknowns = append(setting.Unknowns, ownName(k))
	}
	column, err := formula.ParseColumn(text, &formula.Scope{Limits: formula.Limits{Length: math.MaxInt32}}, setting)
	return &column.Function, err
}

// ownName returns u, u1, u2 and so on.
func ownName(unknown int) string {
	if unknown == 0 {
		return "u"
	}
	return "u" + strconv.Itoa(unknown)
}

// ownFormulas returns the formulas of some such texts.
func (c *computation) ownFormulas(texts ...string) (*formulas, error) {
	functions := make([]*expr.Function, len(texts))
	for k, text := range texts {
		var err error
		if functions[k], err = c.own(text); err != nil {
			return nil, err
		}
	}
	return c.newFormulas(c.forAllRows, functions...)
}

// samePoint reports whether two break points differ only by rounding.
func samePoint(x, y float64) bool { return !num.Apart(min(x, y), max(x, y)) }

// breaksOf adds the break points of some functions between lo and hi to a list, and puts that in rising order.
func (c *computation) breaksOf(functions []*expr.Function, lo, hi float64, points []float64) ([]float64, error) {
	for _, f := range functions {
		found, err := breaks.Find(c.ctx, f, lo, hi, false, c.limits.Breaks, c.limits.Terms)
		if err != nil {
			return nil, err
		}
		if points = append(points, found...); len(points) > c.limits.Breaks {
			slices.Sort(points)
			if points = slices.CompactFunc(points, samePoint); len(points) > 2*c.limits.Breaks {
				return nil, fmt.Errorf("%w: together the functions in this have more than %d; use fewer", breaks.ErrTooManyBreaks, 2*c.limits.Breaks)
			}
		}
	}
	slices.Sort(points)
	return slices.DeleteFunc(slices.CompactFunc(points, samePoint), func(x float64) bool {
		return x <= lo || x >= hi || samePoint(x, lo) || samePoint(x, hi)
	}), nil
}

// Breaks implements quadrature.Integrands: it lists the points at which a formula or a mode may not be analytic.
func (f *formulas) Breaks(lo, hi float64) ([]float64, error) {
	return f.breaksOf(append(f.Factors(), f.factor.functions()...), lo, hi, f.modes.Breaks(lo, hi))
}

// Hides implements quadrature.Integrands.
func (f *formulas) Hides(p *quadrature.Panel) (bool, error) {
	err := f.Place(p.Segment, p.Nodes())
	return err == nil && f.Program.Hides(p), err
}

// components lists those of the modes that the formulas hold.
func (f *formulas) components() (list []int) {
	for symbol := range f.Inputs {
		if symbol.Varies() && symbol >= syntax.Unknown {
			list = append(list, int(symbol-syntax.Unknown))
		}
	}
	return list
}

// load samples the modes of some rows at rising points.
func (f *formulas) load(rows []int, points []float64) (err error) {
	f.loaded, f.points = rows, points
	components := f.components()
	if len(components) == 0 && f.Inputs[syntax.Density] == nil && f.Inputs[syntax.Mass] == nil {
		return nil
	}
	if f.shapes, err = f.modes.Sample(rows, points, components); err == nil {
		f.factors, err = f.factor.at(points)
	}
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok && refusal.Code == fault.Unresolved {
		return errors.Join(err, quadrature.ErrOutOfReach)
	}
	return err
}

// loadedValues is the number of rows × points that are loaded at once, at about 100 bytes each (tuned).
const loadedValues = 1 << 19

// pointsPerLoad returns how many points are loaded at once for so many rows. Tuned: each load also costs a pass
// over the solver's own panels, and a point takes 2 kB while it is a node. Four components of a system take the
// room of one value.
func (f *formulas) pointsPerLoad(rows int) int {
	return max(min(max(loadedValues/rows, 1<<11), 1<<15)/max(1, len(f.components())/4), integrand.Lanes)
}

// underflowBelow is the size below which w has lost digits to underflow, or is given as 0. Derived: the solver
// keeps 18 decades above underflow.
const underflowBelow = 0x1p-963

// underflowRule says what takes the place of a w that is below underflowBelow.
type underflowRule func(w complex128, factor scaled) complex128

// run evaluates the formulas for the k-th loaded row, on the placed points, which start with loaded point first.
// It reports whether w has underflowed at any.
func (f *formulas) run(k, first, count int, replace underflowRule) (underflowed bool) {
	row := f.loaded[k]
	for symbol, in := range f.Inputs {
		if !symbol.Varies() {
			in.Fill(f.numbers[symbol][row])
			continue
		}
		for lane := range count {
			j, factor := first+lane, f.scales[row]
			if f.factors != nil {
				factor = factor.times(f.factors[j])
			}
			var value scaled
			switch symbol {
			case syntax.Density:
				value = f.densityAt(row, factor, f.inverseDeterminant(f.points[j]))
			case syntax.Mass:
				value = f.densityAt(row, factor, f.mass)
			default:
				shape, i := &f.shapes[k], symbol-syntax.Unknown
				w := shape.Values[i][j]
				if shape.Exps != nil {
					factor.exp += shape.Exps[i][j]
				}
				if f.problem.System != nil {
					w += complex(f.floor*jitter(symbol), 0)
				} else if u := shape.Values[0][j]; max(num.Size(w), num.Size(u)) < underflowBelow && (u != 0 || num.Size(shape.Values[1][j]) < underflowBelow) {
					w, underflowed = replace(w, factor), true
				}
				value = factor.timesNumber(w)
			}
			in.Re[lane], in.Im[lane], in.Exp[lane] = real(value.value), imag(value.value), value.exp
		}
	}
	f.Run()
	return underflowed
}

// jitter is a number between 1 and 2 in modulus that differs from symbol to symbol, so that changes do not cancel.
func jitter(symbol syntax.Symbol) float64 {
	wave := math.Cos(float64(symbol - syntax.Unknown + 2))
	return wave + math.Copysign(1, wave)
}

// valueOf returns a formula on one lane of the last run.
func (f *formulas) valueOf(formula, lane int) complex128 {
	re, im := f.Result(formula)
	if im == nil {
		return complex(re[lane], 0)
	}
	return complex(re[lane], im[lane])
}
