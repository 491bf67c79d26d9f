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

// Table5 has no weight on its left half.
func Table5() Problem { return Clamped(Slab(0, 0.5, 1, 1, 0), Slab(0.5, 1, 1, 1, 1)) }
