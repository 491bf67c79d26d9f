package reference

// Matrix acts on (u, pu'), rows first.
type Matrix [2][2]complex128

// Identity returns the unit matrix.
func Identity() Matrix { return Matrix{{1, 0}, {0, 1}} }

// Apply returns m (u, flux).
func (m Matrix) Apply(u, flux complex128) (complex128, complex128) {
	return m[0][0]*u + m[0][1]*flux, m[1][0]*u + m[1][1]*flux
}

// Times returns m n.
func (m Matrix) Times(n Matrix) (product Matrix) {
	for j := range 2 {
		product[0][j], product[1][j] = m.Apply(n[0][j], n[1][j])
	}
	return product
}

func (m Matrix) determinant() complex128 { return m[0][0]*m[1][1] - m[0][1]*m[1][0] }

// Joint is the matrix of an interface, as its coefficients of 1, λ, λ², …
type Joint []Matrix

func (j Joint) entry(row, column int) (coefficients []complex128) {
	for _, m := range j {
		coefficients = append(coefficients, m[row][column])
	}
	return coefficients
}

// At returns the matrix at λ, in float64.
func (j Joint) At(lambda complex128) (m Matrix) {
	for k := range 4 {
		m[k/2][k%2] = roundedHorner(j.entry(k/2, k%2), lambda)
	}
	return m
}

func (j Joint) step(lambda Number) (t step) {
	for k := range 4 {
		t.matrix[k/2][k%2] = horner(j.entry(k/2, k%2), lambda)
	}
	return t
}

func (j Joint) formulas() (m [2][2]string) {
	for k := range 4 {
		m[k/2][k%2] = formulaInLambda(j.entry(k/2, k%2))
	}
	return m
}
