//go:build !noasm

package gauss

import "spps/internal/simd"

func analyze(f *[Order]float64, out *[analysisSize]float64) {
	switch simd.Active {
	case simd.AVX512:
		analyzeAVX512(analysis, f, out)
	case simd.AVX2:
		analyzeAVX2(analysis, f, out)
	default:
		analyzeGo(f, out)
	}
}

func place(lo, width float64, p *Placement) {
	switch simd.Active {
	case simd.AVX512:
		placeAVX512(&Nodes, lo, width, &p.Points[0])
	case simd.AVX2:
		placeAVX2(&Nodes, lo, width, &p.Points[0])
	default:
		placeGo(lo, width, p)
	}
}
