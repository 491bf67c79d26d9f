package quantity

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/num"
	"spps/internal/solver"
)

// NotNormalised is the code of the warning that the norm of a mode diverges.
const NotNormalised = "not_normalised"

// normFormulas returns the integrand of the norm, and its logarithm.
func (c *computation) normFormulas() (density, logarithm *formulas, err error) {
	var squares []string
	for k := range c.setting.Unknowns {
		squares = append(squares, fmt.Sprintf("re(%[1]s)*re(%[1]s) + im(%[1]s)*im(%[1]s)", ownName(k)))
	}
	text := strings.Join(squares, " + ")
	if c.NormWeight == nil && !c.problem.Typed {
		text = "abs(r)*(" + text + ")"
	}
	sum, err := c.own(text)
	if err != nil {
		return nil, nil, err
	}
	var b expr.ComplexBuilder
	b.Reset()
	// The logarithm is taken of the whole, so that it has no break points but those of the weight.
	product := b.Substitute(sum, expr.X).Re
	if c.NormWeight != nil {
		product = b.Mul(b.Substitute(c.NormWeight.Function(), expr.X).Re, product)
	}
	of := func(z expr.Ref) (*formulas, error) {
		return c.newFormulas(c.forAllRows, &expr.Function{Code: b.Extract(expr.Complex{Re: z}, nil)})
	}
	if density, err = of(product); err != nil {
		return nil, nil, err
	}
	logarithm, err = of(b.Unary(expr.OpLog, product))
	return density, logarithm, err
}

// normalise sets the scales so that ∫ NormWeight·Σ|uⱼ|² = 1, and then their phases.
func (c *computation) normalise() error {
	// The solver's own norm, ∫|r||w|², needs no quadrature, and differs by a constant if r is one and u is w.
	if c.problem.System == nil && c.NormWeight == nil && c.factor.functions() == nil {
		if r, constant := (*formula.Piece)(&c.problem.R.Function().Code).Constant(); constant && r != 0 {
			for row := range c.scales {
				c.scales[row] = newScaled(complex(math.Sqrt(cmplx.Abs(r)), 0), 0)
			}
			return c.setPhases()
		}
	}
	density, logarithm, err := c.normFormulas()
	if err != nil {
		return err
	}
	c.unnormalised = make([]bool, len(c.scales))
	a, b := c.lo, c.hi
	for batch := range slices.Chunk(c.modes.Order, batchRows) {
		if err := c.bringIntoRange(batch, logarithm); err != nil {
			return err
		}
		var fails error
		err := density.integrate(batch, a, b, func(_, row int, value complex128, size float64) {
			const rounding = 1e-6 // tuned: the modulus is integrated more roughly than the value
			switch norm := real(value); {
			case math.IsNaN(norm):
				c.unnormalised[row] = true
			case norm < (1-rounding)*size || norm <= 0:
				fails = fault.Refuse(fault.IllPosed, "", "the weight of the norm is negative somewhere, or is 0 wherever the mode is not; give one that is positive, or take abs(...) of it")
			default:
				c.scales[row] = c.scales[row].times(newScaled(complex(1/math.Sqrt(norm), 0), 0))
			}
		})
		if err != nil {
			return err
		} else if fails != nil {
			return fails
		}
	}
	if row := slices.Index(c.unnormalised, true); row >= 0 {
		c.rows.Warnings = append(c.rows.Warnings, solver.Warning{Code: NotNormalised, Detail: fmt.Sprintf(
			"the norm of the mode has no finite value, first in row %d, so its largest sample is 1 and what depends on the norm is null; give a norm_weight that makes the integral converge", row)})
	}
	if c.problem.System != nil {
		return c.setSystemPhases()
	}
	return c.setPhases()
}

// bringIntoRange scales some modes so that the integrand of the norm is about 1 at most.
func (c *computation) bringIntoRange(rows []int, logarithm *formulas) error {
	grid, err := c.grid(rows, c.lo, c.hi)
	if err != nil {
		return err
	}
	probes := make([]float64, len(grid)-1)
	for k := range probes {
		probes[k] = grid[k] + (grid[k+1]-grid[k])*(math.Phi-1)
	}
	peaks := map[int]float64{}
	err = logarithm.at(rows, slices.Compact(probes), func(_, row, _ int, value complex128) {
		if peak, seen := peaks[row]; num.Finite(value) && (!seen || real(value) > peak) {
			peaks[row] = real(value)
		}
	})
	for row, peak := range peaks {
		c.scales[row].exp = -int(peak / (2 * math.Ln2))
	}
	return err
}

// setPhases makes the first non-zero of u and u' at the left end positive. The solver has done so for w and p w',
// and at a singular end for w just inside.
func (c *computation) setPhases() error {
	if !c.problem.Typed {
		return nil
	}
	a, shown := c.lo, c.modes.Shown
	// A point just inside, at which G has a value even if the end is singular.
	const inwards = 0x1p-40
	inside := []float64{shown[0] + inwards*max(math.Abs(shown[0]), shown[1]-shown[0])}
	points := inside
	if num.Finite(a) {
		points = []float64{a, inside[0]}
	}
	factors, err := c.factor.at(points)
	if err != nil {
		return err
	}
	p := slices.Repeat([]scaled{{value: 1}}, len(points))
	if err := c.multiply(p, c.problem.P.Function(), points); err != nil {
		return err
	}
	first := func(values []scaled) complex128 {
		k := slices.IndexFunc(values, func(w scaled) bool { return w.value != 0 && num.Finite(w.value) })
		if k < 0 {
			return 1
		}
		return direction(values[k].value)
	}
	for batch := range slices.Chunk(c.modes.Order, batchRows) {
		var shapes []solver.Samples
		if c.modes.RegularLeft {
			if shapes, err = c.modes.Sample(batch, []float64{a}, []int{0}); err != nil {
				return err
			}
		}
		for k, row := range batch {
			turn := first(factors)
			if shapes != nil && shapes[k].Values[0][0] == 0 {
				turn /= first(p)
			}
			c.scales[row].value *= cmplx.Conj(turn)
		}
	}
	return nil
}

// negligibleShare is the share of the largest balanced component up to which a function counts as 0 when the phase
// is set. Tuned: it is far above the error of a mode.
const negligibleShare = 1e-8

// setSystemPhases makes the first of the sampled functions that is not 0 at the left end, or beside an open one, positive there.
func (c *computation) setSystemPhases() error {
	f, err := c.ownFormulas(functionNames(c.problem, ownName)...)
	if err != nil {
		return err
	}
	// A mode may be far below the range of double precision at the end, so it is scaled to be about 1 there.
	left, scales := []float64{c.modes.First}, c.scales
	shapes, err := c.modes.Sample(c.modes.Order, left, []int{0})
	if err != nil {
		return err
	}
	c.scales = make([]scaled, len(scales))
	defer func() { c.scales = scales }()
	values := make([][][2]complex128, len(scales))
	for k, row := range c.modes.Order {
		c.scales[row], values[row] = scaled{1, -shapes[k].Exps[0][0]}, make([][2]complex128, f.Count())
	}
	for pass, floor := range [...]float64{0, negligibleShare} {
		f.floor = floor
		if err := f.at(c.modes.Order, left, func(formula, row, _ int, value complex128) { values[row][formula][pass] = value }); err != nil {
			return err
		}
	}
	for row, pairs := range values {
		if k := slices.IndexFunc(pairs, func(pair [2]complex128) bool { return cmplx.Abs(pair[0]) > cmplx.Abs(pair[1]-pair[0]) }); k >= 0 {
			scales[row].value *= cmplx.Conj(direction(pairs[k][0]))
		}
	}
	return nil
}
