package hamilton

import (
	"cmp"
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/system"
	"spps/internal/solver/system/panels"
)

// structure is what makes a system self-adjoint.
type structure struct {
	split
	form []entry
	// inverse is D⁻¹.
	inverse dense
	ends    [2]end
	// sign is that of λ in μ.
	sign float64
}

// conjugates returns the partners that the form joins.
func (s *structure) conjugates() (pairs []panels.Conjugate) {
	for k, q := range s.q {
		if size := num.Abs(s.inverse[k][k].value); size > 0 {
			pairs = append(pairs, panels.Conjugate{Position: q, Momentum: s.p[k], Log: -math.Log2(size)})
		}
	}
	return pairs
}

// mostUnpaired is the number of positions up to which a full D is tried. Tuned: the work grows as its sixth power.
const mostUnpaired = 8

// detect returns the structure of a system, or ErrDoubt. Only the checks need be sound: a bad guess fails them.
func detect(m *panels.Mesh) (*structure, *graph, error) {
	given := m.Conditions
	if separated, ok := given.(*system.Separated); ok {
		given = separated.Given
	}
	conditions, ok := given.(system.Polynomial)
	if !ok || m.Tied != 0 || 2*m.Left != m.Order {
		return nil, nil, ErrDoubt
	}
	return detectWith(m, func(*split) system.Polynomial { return conditions })
}

// Form returns the rows of Ω, or nil if none is found. Where the ends are tied it judges the equation alone, so
// that the problem need not be self-adjoint.
func Form(m *panels.Mesh) []complex128 {
	n := m.Order
	found, _, err := detect(m)
	if conditions, _ := m.Conditions.(system.Polynomial); m.Tied > 0 && len(conditions) == 1 && n%2 == 0 {
		found, _, err = detectWith(m, func(s *split) system.Polynomial {
			clamped := make([]complex128, 2*n*n)
			for k, q := range s.q {
				clamped[2*n*k+q], clamped[2*n*(n/2+k)+n+q] = 1, 1
			}
			return system.Polynomial{clamped}
		})
	}
	if err != nil {
		return nil
	}
	form := make([]complex128, n*n)
	for _, e := range found.form {
		form[e.Row*n+e.Column] += e.value
	}
	return form
}

// detectWith is detect under some separated conditions, which may depend on the split.
func detectWith(m *panels.Mesh, conditionsOf func(*split) system.Polynomial) (*structure, *graph, error) {
	if m.General != nil || m.Degree != 1 {
		return nil, nil, ErrDoubt
	}
	g := newGraph(m)
	var tried split
	for _, slopes := range [...]bool{false, true} {
		s, ok := g.split(slopes)
		if !ok || slices.Equal(s.q, tried.q) {
			continue
		}
		tried = s
		c := &checker{structure: &structure{split: s}, mesh: m}
		for side := 0; side < len(c.ends) && ok; side++ {
			if separated, open := m.Conditions.(*system.Separated); open && separated.Closures[side] != nil {
				c.ends[side] = newOpenEnd(separated.Closures[side], &s)
			} else {
				c.ends[side], ok = newEnd(conditionsOf(&s), side, &s)
			}
		}
		if !ok || slices.ContainsFunc(m.Jumps, c.isNoLoad) {
			continue
		}
		if c.prepare(); c.findForm() && c.invert() {
			m.Conjugates = c.conjugates()
			return c.structure, g, nil
		}
	}
	return nil, nil, cmp.Or(m.Context().Err(), ErrDoubt)
}

// checker tests forms for one split.
type checker struct {
	*structure
	mesh   *panels.Mesh
	sample *panels.Sample
	// a holds A₀ and A₁ on the nodes of a panel, or the loads of a jump, and sizes the scales of their roundings.
	a     [2]simd.Matrix
	sizes [2][]float64
	// fitted holds them at the node that a form is first fitted to.
	fitted [2]dense
	// products holds ΩA₀ and ΩA₁.
	products     [2]simd.Matrix
	productSizes []float64
	definite     *definiteTest
	// masses says whether a positive and a negative one were seen.
	masses [2]bool
}

// isNoLoad reports whether a jump does more than add multiples of positions, and of λ times them, to momenta.
func (c *checker) isNoLoad(jump system.Jump) bool {
	terms, ok := jump.Matrix.(system.Polynomial)
	n := c.mesh.Order
	for power, term := range terms {
		for k, value := range term {
			if power == 0 && k%(n+1) == 0 {
				value--
			}
			ok = ok && (value == 0 || power <= 1 && c.isLoad(system.Place{Row: k / n, Column: k % n}))
		}
	}
	return !ok
}

func (c *checker) prepare() {
	n := c.mesh.Order
	c.sample = c.mesh.NewSample(false)
	c.sample.SetDisc(panels.Disc{Unit: 1})
	isComplex := isComplex(c.mesh)
	for power := range c.a {
		c.a[power], c.products[power], c.sizes[power] = c.mesh.Store.Matrix(n, n, isComplex), c.mesh.Store.Matrix(n, n, isComplex), c.mesh.Store.Numbers(n*n)
	}
	c.productSizes, c.definite = c.mesh.Store.Numbers(n*n), newDefiniteTest(c.mesh.Store, n/2, isComplex)
}

// isComplex reports whether a system needs complex arithmetic at real λ.
func isComplex(m *panels.Mesh) bool { return !m.Real || !m.RealTerms() }

// innerNode is the one that a form is fitted to. Tuned: it is neither near an end nor in the middle.
const innerNode = 5

// findForm tries a D that joins only partners, then a full one, and then one without the entries that came out as 0,
// which is free of their roundings.
func (c *checker) findForm() bool {
	if !c.load(0) {
		return false
	}
	c.fitted = [...]dense{c.at(0, innerNode), c.at(1, innerNode)}
	c.choosePartners(c.fitted[0])
	if c.tryForms(func(at system.Place) bool { return c.p[slices.Index(c.q, at.Row)] == at.Column }) {
		return true
	}
	if len(c.q) > mostUnpaired {
		return false
	}
	if c.tryForms(func(system.Place) bool { return true }) {
		return true
	}
	found := c.form
	return found != nil && c.tryForms(func(at system.Place) bool {
		return slices.ContainsFunc(found, func(e entry) bool { return e.Place == at })
	})
}

// tryForms fits a form to one node and the ends, and tests it everywhere. A node at which it fails is added to the fit.
// Each round lowers the dimension of the forms that are left.
func (c *checker) tryForms(allowed func(system.Place) bool) bool {
	f := newFormFinder(&c.split, !c.a[0].Complex, allowed)
	c.form = nil
	f.require(nil, c.fitted[0])
	f.require(nil, c.fitted[1])
	for _, e := range c.ends {
		if e.closure == nil {
			f.require(e.frame[0], e.frame[0])
			f.require(e.frame[0], e.frame[1])
		}
	}
	for range len(f.unknowns) {
		if c.form = f.candidate(c.fitted[0]); c.form == nil {
			return false
		}
		holds, failed := c.check()
		if holds || failed == nil || !f.require(nil, failed) {
			return holds
		}
	}
	return false
}

// load takes the k-th of the panels and then the jumps. It takes the real part of the trace out of A₀, since that only
// stands for a scalar weight, such as r in u″ + u'/r.
func (c *checker) load(k int) bool {
	m, n := c.mesh, c.mesh.Order
	if m.Context().Err() != nil || k < len(m.Panels) && c.sample.Take(&m.Panels[k]) != nil {
		return false
	}
	for power := range c.a {
		a := &c.a[power]
		clear(a.Data)
		if clear(c.sizes[power]); k < len(m.Panels) {
			for j, size := range c.sample.Doubts(power) {
				if c.sizes[power][j] = size; size != 0 {
					copy(a.Entry(j/n, j%n), c.sample.Powers[power].Entry(j/n, j%n))
				}
			}
		} else if terms, _ := m.Jumps[k-len(m.Panels)].Matrix.(system.Polynomial); power < len(terms) {
			for j, value := range terms[power] {
				if value != 0 && j%(n+1) != 0 {
					fill(a, j/n, j%n, value)
					c.sizes[power][j] = num.Size(value)
				}
			}
		}
	}
	var drift simd.Block
	var size float64
	for i := range n {
		simd.Combine(simd.Add, &drift, c.a[0].Re(i, i), &drift)
		size += c.sizes[0][i*(n+1)] / float64(n)
	}
	simd.Scale(1/float64(n), &drift, &drift)
	for i := range n {
		simd.Combine(simd.Sub, c.a[0].Re(i, i), &drift, c.a[0].Re(i, i))
		c.sizes[0][i*(n+1)] += size
	}
	return true
}

// at returns A₀ or A₁ at a node.
func (c *checker) at(power, node int) dense {
	n := c.mesh.Order
	a := newDense(n, n)
	for i, row := range a {
		for j, size := range c.sizes[power][i*n:][:n] {
			if size != 0 {
				row[j] = number{c.a[power].At(i, j, node), size}.clean()
			}
		}
	}
	return a
}

// check tests the form on all panels, jumps and ends. If it is not conserved at a node, failed is the matrix there.
func (c *checker) check() (holds bool, failed dense) {
	m := c.mesh
	c.masses = [2]bool{}
	signed, alike := true, len(m.Panels) > 1 && c.arePanelsAlike()
	for k := range len(m.Panels) + len(m.Jumps) {
		if alike && k > 0 && k < len(m.Panels) {
			continue
		}
		if !c.load(k) {
			return false, nil
		}
		for power := range c.a {
			if node := c.asymmetry(power); node >= 0 {
				return false, c.at(power, node)
			}
		}
		// A wrong sign may be the fault of a form that a later node will mend.
		signed = signed && (k >= len(m.Panels) || c.isCompliant()) && c.isMass(&c.products[1], c.q, -1)
	}
	if c.sign = 1; c.masses[1] {
		c.sign = -1
	}
	return signed && c.endHolds(0) && c.endHolds(1) && c.masses[0] != c.masses[1], nil
}

// arePanelsAlike reports whether the test of one panel stands for all. It does if only the springs vary with x, so that the signs
// are the same everywhere, and if the constant matrix that multiplies each term conserves the form by itself.
func (c *checker) arePanelsAlike() bool {
	m := c.mesh
	entries := slices.Clone(m.Entries)
	slices.SortFunc(entries, func(a, b system.Entry) int { return cmp.Or(a.Term-b.Term, a.Power-b.Power) })
	product := newDense(m.Order, m.Order)
	for len(entries) > 0 {
		count, onlySprings := 0, true
		for ; count < len(entries) && entries[count].Term == entries[0].Term && entries[count].Power == entries[0].Power; count++ {
			a := entries[count]
			onlySprings = onlySprings && a.Power == 0 && c.isLoad(a.Place)
			for _, e := range c.form {
				if e.Column == a.Row {
					product[e.Row][a.Column] = product[e.Row][a.Column].plus(exact(e.value).times(exact(a.Factor)))
				}
			}
		}
		if !onlySprings && !m.IsConstant(entries[0].Term) || !product.isHermitian() {
			return false
		}
		for _, row := range product {
			clear(row)
		}
		entries = entries[count:]
	}
	return true
}

// asymmetry sets a product ΩA, and returns a node at which it is not Hermitian, or -1. Each entry is held against its own terms.
func (c *checker) asymmetry(power int) (node int) {
	n, a, product := c.mesh.Order, &c.a[power], &c.products[power]
	clear(product.Data)
	clear(c.productSizes)
	for _, e := range c.form {
		for j, size := range c.sizes[power][e.Column*n:][:n] {
			if size > 0 {
				c.productSizes[e.Row*n+j] += num.Size(e.value) * size
				simd.AddMultiple(product.Entry(e.Row, j), e.value, a.Entry(e.Column, j))
			}
		}
	}
	for i := range n {
		for j := range i + 1 {
			bound := slack * (c.productSizes[i*n+j] + c.productSizes[j*n+i])
			if bound == 0 {
				continue
			}
			var re, im simd.Block
			if simd.Combine(simd.Sub, product.Re(i, j), product.Re(j, i), &re); product.Complex {
				simd.Combine(simd.Add, product.Im(i, j), product.Im(j, i), &im)
			}
			for node := range &re {
				if !(math.Abs(re[node])+math.Abs(im[node]) <= bound) || bound > math.MaxFloat64 {
					return node
				}
			}
		}
	}
	return -1
}

// isCompliant reports whether every position yields on a panel: DᴴB is positive on the momenta that it holds, and
// each position that they do not move has another one as its derivative, as a deflection has the slope.
func (c *checker) isCompliant() bool {
	n := c.mesh.Order
	var compliant, yielding []int
	for _, p := range c.p {
		for _, q := range c.q {
			if c.sizes[0][q*n+p] == 0 || *c.a[0].Re(q, p) == (simd.Block{}) && (!c.a[0].Complex || *c.a[0].Im(q, p) == (simd.Block{})) {
				continue
			}
			if !slices.Contains(compliant, p) {
				compliant = append(compliant, p)
			}
			if !slices.Contains(yielding, q) {
				yielding = append(yielding, q)
			}
		}
	}
	if len(compliant) != len(yielding) || !c.definite.holds(&c.products[0], compliant, -1, true) {
		return false
	}
	for k := 0; k < len(yielding); k++ {
		// Each may be the derivative of one more, which then holds no other that is not yet known to yield.
		next := slices.IndexFunc(c.q, func(q int) bool {
			rate := c.a[0].Re(q, yielding[k])[:]
			return !slices.Contains(yielding, q) && (slices.Min(rate) > 0 || slices.Max(rate) < 0) &&
				!slices.ContainsFunc(c.q, func(other int) bool { return other != q && other != yielding[k] && c.sizes[0][q*n+other] != 0 })
		})
		if next >= 0 {
			yielding = append(yielding, c.q[next])
		}
	}
	return len(yielding) == len(c.q)
}

// isMass reports whether a factor times part of a Hermitian matrix is of one sign, and notes which.
func (c *checker) isMass(m *simd.Matrix, part []int, factor float64) bool {
	var trace float64
	for _, i := range part {
		trace += factor * (*gauss.Values[float64])(m.Re(i, i)).Integral()
	}
	if c.masses[0], c.masses[1] = c.masses[0] || trace > 0, c.masses[1] || trace < 0; trace < 0 {
		factor = -factor
	}
	return c.definite.holds(m, part, factor, false)
}

// endHolds reports whether the form vanishes on the values that an end allows, and whether its masses are of one sign.
func (c *checker) endHolds(side int) bool {
	e, m := &c.ends[side], len(c.q)
	if e.closure != nil {
		return true // it is tested at each λ
	}
	var products [2]dense
	for power, frame := range e.frame {
		products[power] = newDense(m, m)
		for _, w := range c.form {
			for a, left := range e.frame[0][w.Row] {
				for b := 0; b < m && left.value != 0; b++ {
					products[power][a][b] = products[power][a][b].plus(left.conj().times(exact(w.value)).times(frame[w.Column][b]))
				}
			}
		}
	}
	for a := range m {
		for b := range m {
			if products[0][a][b].clean().value != 0 {
				return false
			}
			fill(&c.products[1], a, b, products[1][a][b].clean().value)
		}
	}
	return products[1].isHermitian() && c.isMass(&c.products[1], upTo(m), float64(2*side-1))
}

// invert sets D⁻¹, if there is one.
func (c *checker) invert() bool {
	m := len(c.q)
	rows := newDense(m, 2*m)
	for _, e := range c.form {
		if j := slices.Index(c.p, e.Column); j >= 0 {
			at := &rows[slices.Index(c.q, e.Row)][j]
			*at = at.plus(exact(e.value))
		}
	}
	var solved echelon
	for i, row := range rows {
		if row[m+i] = exact(1); !solved.add(row, upTo(m)) {
			return false
		}
	}
	c.inverse = make(dense, m)
	for k, pivot := range solved.pivots {
		c.inverse[pivot] = solved.rows[k][m:]
	}
	return true
}
