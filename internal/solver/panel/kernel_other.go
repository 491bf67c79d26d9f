//go:build noasm || !amd64

package panel

// Kernel names the kernels in use.
func Kernel() string { return "go" }

func realPowers(r *recursion, ends [][2]float64)            { realPowersGo(r, ends) }
func complexPowers(r *recursion, ends [][2]float64)         { complexPowersGo(r, ends) }
func analyze(f *[Order]float64, out *[analysisRows]float64) { analyzeGo(f, out) }

func realHorner(terms [][4]float64, t, unit float64, out *[8]float64) { hornerGo(terms, t, unit, out) }
