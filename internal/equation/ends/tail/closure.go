package tail

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
)

// subspace is that of the solutions v which are wanted at a cut.
type subspace interface {
	// rows returns those that vanish on it and their derivatives. Entry j of each, unless it is 0, is uncertain by the j-th size times num.Eps.
	rows(lambda complex128) (rows, slope cmat.Matrix, sizes []float64)
	count() int
}

// closure is the system.Closure of a cut.
type closure struct {
	subspace
	gauge      evaluator
	gaugeTerms []complex128
}

func (c *closure) Rows() int { return c.count() }

func (c *closure) At(lambda complex128, values, slopes []complex128, sizes []float64) {
	rows, slope, bounds := c.rows(lambda)
	gauge := c.gauge.matrix(lambda, c.gaugeTerms)
	gaugeSizes := c.gauge.sizes()
	copy(values, rows.Times(gauge).Data)
	copy(slopes, slope.Times(gauge).AddProduct(1, rows, c.gauge.slope()).Data)
	clear(sizes)
	for i := range rows.Rows {
		for _, at := range c.gauge.At {
			if rows.At(i, at.Row) == 0 {
				continue
			}
			sizes[i*gauge.Rows+at.Column] += bounds[at.Row]*num.Size(gauge.At(at.Row, at.Column)) + num.Size(rows.At(i, at.Row))*real(gaugeSizes.At(at.Row, at.Column))
		}
	}
}

// limitWave is the solution exp(ikt) of the normal form, with the k of its limit.
type limitWave struct{ wavenumber evaluator }

func (*limitWave) count() int { return 1 }

func (w *limitWave) rows(lambda complex128) (rows, slope cmat.Matrix, sizes []float64) {
	k := w.wavenumber.matrix(lambda, nil).Data[0]
	rows = cmat.Matrix{Rows: 1, Columns: 2, Data: []complex128{1i * k, -1}}
	slope = cmat.Matrix{Rows: 1, Columns: 2, Data: []complex128{1i * w.wavenumber.slope().Data[0], 0}}
	return rows, slope, []float64{real(w.wavenumber.sizes().Data[0]) + num.Size(k), 0}
}

// frozen is the subspace on which the eigenvalues of G at the cut decay along the path.
type frozen struct {
	*analyst
	terms     []complex128
	direction complex128
	decaying  int
	// inner balances G on the way to the cut. It sets the scales of components that are hardly coupled there.
	inner []int
	// For a box, the rows are a graph over the subspace at its centre, so that they are analytic. basis is then the adjoint of
	// the Schur vectors there, and balance is fixed. Otherwise they are a graph over some components, and so are real if G is.
	basis   cmat.Matrix
	balance []int
	order   []int
}

// freeze returns the subspace at a distance along a path.
func (o *outlook) freeze(along *path, at float64, demand system.Demand, probes []probe) (*frozen, error) {
	terms, direction := along.valuesOf(o.G.Terms)(at), along.direction
	peaks := slices.Clone(terms)
	for _, here := range along.samples {
		for k := 0; k < len(peaks) && here.at <= at && here.at >= min(at, o.length)/4 && !here.bound; k++ {
			if num.Size(here.terms[k]) > num.Size(peaks[k]) {
				peaks[k] = here.terms[k]
			}
		}
	}
	f := &frozen{analyst: o.analyst, terms: terms, direction: direction, inner: o.balance(nil, o.g.matrix(probes[0].lambda, peaks))}
	if f.decaying = o.exponentsAt(probes[0].lambda, terms, direction).decaying; demand.Purpose != system.ForContours {
		return f, nil
	}
	var matrices []cmat.Matrix
	for _, p := range probes {
		matrices = append(matrices, o.g.matrix(p.lambda, terms))
	}
	f.balance = o.balance(f.inner, matrices...)
	schur, _, _ := f.split(demand.Box.Centre())
	f.basis = schur.Q.Adjoint()
	for i := range o.Order {
		f.order = append(f.order, i)
	}
	// The graph has a pole where this minor of the projector on the subspace vanishes. That is analytic, so its winding counts them.
	polygon := make([]complex128, len(probes))
	for k, p := range probes {
		polygon[k] = p.lambda
	}
	if !num.HasNoZeros(f.minor, polygon) {
		return nil, &spectrum.SingularError{Set: "values at which the solutions that decay differ too much from those at its centre", OfEquation: true, OfWholeBox: true}
	}
	return f, nil
}

// minor returns the determinant of the spectral projector Q [I R; 0 0] Qᴴ between the first vectors of the basis.
func (f *frozen) minor(lambda complex128) complex128 {
	n, m := f.Order, f.decaying
	schur, _, _ := f.split(lambda)
	overlap := f.basis.Block(0, 0, m, n).Times(schur.Q)
	first, rest := overlap.Block(0, 0, m, m), overlap.Block(0, m, m, n-m)
	r := cmat.Sylvester(schur.T.Block(0, 0, m, m), schur.T.Block(m, m, n-m, n-m), schur.T.Block(0, m, m, n-m))
	return cmat.Factor(first.Times(first.Adjoint().AddProduct(1, r, rest.Adjoint())), 0).Determinant()
}

// split returns the Schur form of the balanced G with the decaying solutions first, the balance, and the number of those.
func (f *frozen) split(lambda complex128) (schur cmat.Schur, balance []int, decaying int) {
	g := f.g.matrix(lambda, f.terms)
	if balance = f.balance; balance == nil {
		balance = f.analyst.balance(f.inner, g)
	}
	schur = cmat.Triangulate(g.Balance(balance))
	return schur, balance, schur.Reorder(func(mu complex128) bool { return real(mu*f.direction) < 0 })
}

func (f *frozen) count() int { return f.Order - f.decaying }

func (f *frozen) rows(lambda complex128) (rows, slope cmat.Matrix, sizes []float64) {
	n, m := f.Order, f.decaying
	schur, balance, decaying := f.split(lambda)
	frame, others := schur.Q.Block(0, 0, n, m), schur.Q.Block(0, m, n, n-m)
	// The frame moves by -others·Z, where T₂₂ Z - Z T₁₁ is the part of G' that leads out of it.
	t11, t22 := schur.T.Block(0, 0, m, m), schur.T.Block(m, m, n-m, n-m)
	z := cmat.Sylvester(t22, t11, others.Adjoint().Times(f.g.slope().Balance(balance)).Times(frame))
	// The same equation with a right side of ones shows by how much a rounding of G moves it.
	ones := cmat.Matrix{Rows: n - m, Columns: m, Data: slices.Repeat([]complex128{1}, (n-m)*m)}
	size := 1 + (schur.T.Peak()+f.g.sizes().Balance(balance).Peak())*cmat.Sylvester(t22, t11, ones).Peak()
	if decaying != m {
		size = math.Inf(1)
	}
	moved := cmat.New(n, m).AddProduct(-1, others, z)
	var w cmat.Annihilator
	if f.basis.Rows == 0 {
		w = cmat.Annihilate(frame, moved, cmat.Factor(frame.Clone(), 0).RowOrder)
	} else {
		w = cmat.Annihilate(f.basis.Times(frame), f.basis.Times(moved), f.order)
		w.Rows, w.Slope = w.Rows.Times(f.basis), w.Slope.Times(f.basis)
	}
	rows, slope, size = w.Rows, w.Slope, size*max(1, w.Gain)
	for j, exponent := range balance {
		for i := range rows.Rows {
			rows.Row(i)[j], slope.Row(i)[j] = num.Ldexp(rows.At(i, j), -exponent), num.Ldexp(slope.At(i, j), -exponent)
		}
		sizes = append(sizes, math.Ldexp(size, -exponent))
	}
	return rows, slope, sizes
}
