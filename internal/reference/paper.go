package reference

// The problems of the tables in Blancarte, Campos and Khmelnytskaya, "Spectral parameter power
// series method for discontinuous coefficients", with the sign of p that this project uses.

// Table1 has a step in q, λ in both conditions, and a negative eigenvalue.
func Table1() Problem {
	return Problem{
		Layers: []Layer{Slab(-1, 0, 1, -1, 1), Slab(0, 1, 1, -2, 1)},
		Left:   Condition{U: []complex128{0, 1}, PDU: []complex128{1}},
		Right:  Condition{U: []complex128{0, 1}, PDU: []complex128{-1}},
	}
}

// Table2 is heat conduction in three layers.
func Table2() Problem {
	return Clamped(Slab(-4, -2, 11, 0, 3), Slab(-2, 0, 0.5, 0, 7), Slab(0, 2, 22, 0, 1))
}

// Table3 has complex layers, and two branches of eigenvalues.
func Table3() Problem {
	return Clamped(Slab(-4, -2, 11+1i, 0, 3+2i), Slab(-2, 0, 0.5+2i, 0, 7+1i), Slab(0, 2, 22+1i, 0, 1-2i))
}

// Table4 has a step and a ramp in q, and λ in both conditions with a sign that admits a complex pair.
func Table4() Problem {
	ramp := Layer{0, 1, Constant(1), Polynomial{Terms: []float64{0, 1}}, Constant(1)}
	end := Condition{U: []complex128{1}, PDU: []complex128{0, 1}}
	return Problem{[]Layer{Slab(-1, 0, 1, -2, 1), ramp}, end, end}
}

// Table5 has no weight on its left half.
func Table5() Problem { return Clamped(Slab(0, 0.5, 1, 1, 0), Slab(0.5, 1, 1, 1, 1)) }
