package reduce

import (
	"cmp"
	"errors"
	"math/cmplx"
	"slices"

	"spps/internal/coefficient"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// placedMass is a delta in an entry of A.
type placedMass struct {
	symbolic.Mass
	system.Place
}

// assemble writes out A and the jumps, and takes the deltas out of the slopes and the unknowns.
func (f *firstOrderSystem) assemble() (err error) {
	var (
		masses  []placedMass
		general coefficient.Entries
	)
	l := f.Lowering()
	for i, slope := range f.slopes {
		f.slopes[i] = nil
		for _, t := range slope {
			place := system.Place{Row: i, Column: t.of}
			regular, found, err := f.Deltas(t.by)
			if err != nil {
				return err
			}
			regular = f.Tidied(regular)
			for _, m := range found {
				masses = append(masses, placedMass{m, place})
			}
			f.slopes[i] = f.combined(f.slopes[i], regular, f.only(t.of))
			monomials, polynomial, err := f.polynomialIn(regular)
			if err != nil {
				return err
			}
			if !polynomial {
				general.At, general.Roots = append(general.At, place), append(general.Roots, l.Lower(regular))
			}
			for _, m := range monomials {
				f.addEntries(l, place, m)
			}
		}
	}
	for j := range f.unknowns {
		if f.unknowns[j], err = f.withoutDeltas(f.unknowns[j]); err != nil {
			return err
		}
	}
	if general = f.extracted(l, general); len(general.Roots) > 0 {
		f.problem.General = general.General()
	}
	leading := f.Lowering()
	for _, divisor := range f.divisors {
		leading.Lower(f.Quotient(f.one, divisor))
	}
	if err := cmp.Or(f.singular.Add(f.Space, l), f.singular.Add(f.Space, leading)); err != nil {
		return err
	}
	if err := f.addTerms(l.Terms); err != nil {
		return err
	}
	return f.addJumps(masses)
}

// addTerms writes out the functions of x. Each gets its own copy of what they share, so their sum is limited.
func (f *firstOrderSystem) addTerms(terms []expr.Ref) error {
	length := 0
	f.terms = terms
	for _, term := range terms {
		if length += f.Length(expr.Complex{Re: term}); length > f.Space.Limits.Terms {
			return fault.Refuse(fault.LimitExceeded, "", "solved for their highest derivatives, the equations pass the limit of %d terms; couple fewer of these derivatives, or by simpler factors", f.Space.Limits.Terms)
		}
	}
	for _, term := range terms {
		if err := cmp.Or(f.addTerm(expr.Complex{Re: term}), f.CheckSize()); err != nil {
			return err
		}
	}
	return nil
}

func (r reduction) withoutDeltas(s sum) (out sum, err error) {
	return r.changed(s, func(z expr.Complex) expr.Complex {
		regular, _, errDeltas := r.Deltas(z)
		err = cmp.Or(err, errDeltas)
		return regular
	}), err
}

// polynomialIn returns the terms of z if it is a polynomial in λ.
func (r reduction) polynomialIn(z expr.Complex) (monomials []symbolic.Monomial, ok bool, err error) {
	monomials, err = r.Powers(z)
	if errors.Is(err, symbolic.ErrNotPolynomial) || len(monomials) > 0 && monomials[0].Power < 0 {
		return nil, false, nil
	}
	return monomials, err == nil, err
}

// extracted returns entries with a program of their own.
func (f *firstOrderSystem) extracted(l *symbolic.Lowering, entries coefficient.Entries) coefficient.Entries {
	entries.Program, entries.Roots = l.Program.Extract(entries.Roots...)
	f.problem.Real = f.problem.Real && entries.Program.IsReal()
	return entries
}

// addEntries adds a monomial to A, as multiples of one or two real terms.
func (f *firstOrderSystem) addEntries(l *symbolic.Lowering, place system.Place, m symbolic.Monomial) {
	parts := []expr.Complex{m.Coefficient}
	if _, base := f.Factored(m.Coefficient); !base.IsReal() {
		z := f.WithoutZeroPart(m.Coefficient)
		parts = []expr.Complex{{Re: z.Re}, {Im: z.Im}}
	}
	for _, part := range parts {
		if factor, base := f.Factored(part); factor != 0 {
			f.problem.Entries = append(f.problem.Entries, system.Entry{Place: place, Power: m.Power, Term: l.Term(base.Re), Factor: factor})
			f.problem.Real = f.problem.Real && imag(factor) == 0
		}
	}
}

// addTerm appends a function of x, and marks a finite end at which it is not integrable.
func (f *firstOrderSystem) addTerm(z expr.Complex) error {
	for side, end := range f.Space.Ends {
		if f.open[side] {
			continue
		}
		value, err := f.Limit(z, end, f.Space.Ends[1-side])
		if err == nil && !num.Finite(value) {
			value, err = f.AtEnd(f.Times(f.Distance(end), z), side)
			f.open[side] = cmplx.Abs(value) > 0
		}
		if err != nil {
			return err
		}
	}
	written := formula.Constant(1)
	if z != f.one {
		written = formula.Of(*f.Function(z)).MergedOn(f.Context, f.Lo, f.Hi)
	}
	f.formulas = append(f.formulas, written)
	f.problem.Terms = append(f.problem.Terms, mesh.Term{Coefficient: coefficient.Of(written, f.Space.Limits.Terms), Name: "equation"})
	return nil
}

// polynomialMatrix is a system.Polynomial that is being filled in.
type polynomialMatrix struct {
	terms         system.Polynomial
	rows, columns int
}

func newPolynomialMatrix(rows, columns int) *polynomialMatrix {
	return &polynomialMatrix{system.Polynomial{make([]complex128, rows*columns)}, rows, columns}
}

// addTo adds value·λ^power to an entry.
func (f *firstOrderSystem) addTo(m *polynomialMatrix, place system.Place, power int, value complex128) {
	if value == 0 {
		return
	}
	for len(m.terms) <= power {
		m.terms = append(m.terms, make([]complex128, m.rows*m.columns))
	}
	m.terms[power][place.Row*m.columns+place.Column] += value
	f.problem.Real = f.problem.Real && imag(value) == 0
}

// addJumps turns the deltas M δ(x - c) in A into the jumps I + M.
func (f *firstOrderSystem) addJumps(masses []placedMass) error {
	slices.SortStableFunc(masses, func(a, b placedMass) int { return cmp.Compare(a.X, b.X) })
	for entries := 0; len(masses) > 0; {
		count := 1
		for count < len(masses) && !num.Apart(masses[count-1].X, masses[count].X) {
			count++
		}
		matrix, err := f.addJump(masses[:count])
		if entries += len(matrix.terms) * f.order * f.order; err == nil && entries > f.Space.Limits.Terms {
			err = fault.Refuse(fault.LimitExceeded, "", "the matrices of the deltas pass the limit of %d terms; give fewer deltas", f.Space.Limits.Terms)
		}
		if err = cmp.Or(err, f.CheckSize()); err != nil {
			return err
		}
		masses = masses[count:]
	}
	return nil
}

// addJump appends that of the deltas at one point, and returns its polynomial part.
func (f *firstOrderSystem) addJump(masses []placedMass) (*polynomialMatrix, error) {
	matrix, l := newPolynomialMatrix(f.order, f.order), f.Lowering()
	for k := range f.order {
		f.addTo(matrix, system.Place{Row: k, Column: k}, 0, 1)
	}
	var general coefficient.Entries
	values := make([]complex128, len(masses))
	for k, m := range masses {
		if m.Factor == zero && m.Power >= 0 {
			f.addTo(matrix, m.Place, m.Power, m.Strength)
			values[k] = m.Strength * cmplx.Pow(symbolic.Generic, complex(float64(m.Power), 0))
			continue
		}
		z := f.Times(f.Number(m.Strength), f.raised(m.Power), cmp.Or(m.Factor, f.one))
		general.At, general.Roots = append(general.At, m.Place), append(general.Roots, l.Lower(z))
		at, err := f.ValueAt(z, symbolic.Generic)
		if values[k] = at.Value; err != nil {
			return matrix, err
		}
	}
	if !squareVanishes(masses, values) {
		return matrix, refuseDeltaOnJump(masses[0].X)
	}
	f.problem.Jumps = append(f.problem.Jumps, system.Jump{X: masses[0].X, Matrix: f.extracted(l, general).Plus(matrix.terms, f.order)})
	return matrix, f.singular.Add(f.Space, l)
}

// squareVanishes reports whether M² is 0 within rounding. Then M y, which the deltas multiply, does not jump.
func squareVanishes(masses []placedMass, values []complex128) bool {
	square, sizes := map[system.Place]complex128{}, map[system.Place]float64{}
	for i, a := range masses {
		for j, b := range masses {
			if a.Column == b.Row {
				place := system.Place{Row: a.Row, Column: b.Column}
				square[place] += values[i] * values[j]
				sizes[place] += cmplx.Abs(values[i] * values[j])
			}
		}
	}
	for place, value := range square {
		if !(cmplx.Abs(value) <= dependence*sizes[place]) {
			return false
		}
	}
	return true
}

// interfaces sets the jumps of a problem that was given as p, q and r.
func (f *firstOrderSystem) interfaces(given []solver.Interface) {
	for _, joint := range given {
		matrix := newPolynomialMatrix(f.order, f.order)
		for i, row := range joint.Matrix {
			for j, entry := range row {
				for power, value := range entry {
					f.addTo(matrix, system.Place{Row: i, Column: j}, power, value)
				}
			}
		}
		f.problem.Jumps = append(f.problem.Jumps, system.Jump{X: joint.X, Matrix: matrix.terms})
	}
	slices.SortFunc(f.problem.Jumps, func(a, b system.Jump) int { return cmp.Compare(a.X, b.X) })
}
