package main

// cvec is a vector of complex numbers. Its methods take no care of the range: the squares of the parts must be finite.
type cvec struct{ re, im vec }

// complexRow returns the numbers whose real parts are in row i, and whose imaginary parts are in the next.
func (r record) complexRow(i int) cvec { return cvec{r.row(i), r.row(i + 1)} }

func (a cvec) loaded() cvec     { return cvec{a.re.loaded(), a.im.loaded()} }
func (a cvec) add(b cvec) cvec  { return cvec{a.re.add(b.re), a.im.add(b.im)} }
func (a cvec) sub(b cvec) cvec  { return cvec{a.re.sub(b.re), a.im.sub(b.im)} }
func (a cvec) times(s vec) cvec { return cvec{s.mul(a.re), s.mul(a.im)} }
func (a cvec) half() cvec       { return a.times(constant(0.5)) }
func (a cvec) size() vec        { return a.re.abs().add(a.im.abs()) }
func (a cvec) squared() vec     { return a.re.square().accumulate(a.im, a.im) }
func (a cvec) abs() vec         { return a.squared().sqrt() }

func (a cvec) set(b cvec) {
	a.re.set(b.re)
	a.im.set(b.im)
}

func (a cvec) mul(b cvec) cvec {
	a = a.loaded()
	return cvec{a.re.mul(b.re).deduct(a.im, b.im), a.re.mul(b.im).accumulate(a.im, b.re)}
}

// addProduct returns a + b·c, and subProduct a - b·c.
func (a cvec) addProduct(b, c cvec) cvec {
	b = b.loaded()
	return cvec{a.re.addProduct(b.re, c.re).deduct(b.im, c.im), a.im.addProduct(b.re, c.im).accumulate(b.im, c.re)}
}

func (a cvec) subProduct(b, c cvec) cvec {
	b = b.loaded()
	return cvec{a.re.subProduct(b.re, c.re).accumulate(b.im, c.im), a.im.subProduct(b.re, c.im).deduct(b.im, c.re)}
}

func (a cvec) inv() cvec {
	a = a.loaded()
	return cvec{a.re, a.im.neg()}.times(a.squared().inv())
}

// sqrt is num.Sqrt of a number that is not 0.
func (a cvec) sqrt() cvec {
	a = a.loaded()
	large := a.abs().add(a.re.abs()).scale(0.5).sqrt()
	small := a.im.scale(0.5).div(large)
	return a.re.below(constant(0)).chooseComplex(cvec{small.abs(), large.or(a.im.and(bits(signBit)))}, cvec{large, small})
}

func (m mask) chooseComplex(yes, no cvec) cvec {
	return cvec{m.choose(yes.re, no.re), m.choose(yes.im, no.im)}
}

// scratch hands out the rows of a record, for values that must outlive their registers.
type scratch struct {
	record
	used, rows int
}

func (s *scratch) keep(a vec) vec {
	if s.used++; s.used > s.rows {
		panic("the scratch has too few rows")
	}
	s.row(s.used - 1).set(a)
	return s.row(s.used - 1)
}

func (s *scratch) keepComplex(a cvec) cvec { return cvec{s.keep(a.re), s.keep(a.im)} }
