package gauss

// analyzeGo applies the analysis operator to f - f[0], so that a constant gives exactly 0. It is
// the twin of the assembly kernels, and is compiled on every platform.
func analyzeGo(f *[Order]float64, out *[analysisSize]float64) {
	clear(out[:analysisRows])
	for j := 1; j <= Order-5; j += 5 { // five columns at a time, whose factors stay in registers
		x0, x1, x2, x3, x4 := f[j]-f[0], f[j+1]-f[0], f[j+2]-f[0], f[j+3]-f[0], f[j+4]-f[0]
		m0, m1, m2, m3, m4 := &analysis[j], &analysis[j+1], &analysis[j+2], &analysis[j+3], &analysis[j+4]
		for i := range analysisRows {
			out[i] += m0[i]*x0 + m1[i]*x1 + m2[i]*x2 + m3[i]*x3 + m4[i]*x4
		}
	}
	out[rowPeak] = (*Values[float64])(f).Peak()
}
