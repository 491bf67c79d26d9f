//go:build noasm || !amd64

package panel

// Kernel names the kernels in use.
func Kernel() string { return "go" }

func realPowers(r *recursion, ends [][2]float64)            { realPowersGo(r, ends) }
func complexPowers(r *recursion, ends [][2]float64)         { complexPowersGo(r, ends) }
func analyze(f *[Order]float64, out *[analysisRows]float64) { analyzeGo(f, out) }
