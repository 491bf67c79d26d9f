//go:build !noasm

package panel

import "golang.org/x/sys/cpu"

//go:generate go -C asm run . -out ../avx2_amd64.s -stubs ../avx2_amd64.go -pkg panel

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Kernel names the kernels in use.
func Kernel() string {
	if hasAVX2 {
		return "avx2+fma"
	}
	return "go"
}

func realPowers(r *recursion, ends [][2]float64) {
	if hasAVX2 {
		realPowersAVX2(&integration, &r.power[0], ends)
		return
	}
	realPowersGo(r, ends)
}

func complexPowers(r *recursion, ends [][2]float64) {
	if hasAVX2 {
		complexPowersAVX2(&integration, &r.power[0], ends)
		return
	}
	complexPowersGo(r, ends)
}

func analyze(f *[Order]float64, out *[analysisRows]float64) {
	if hasAVX2 {
		analyzeAVX2(&analysis, f, out)
		return
	}
	analyzeGo(f, out)
}

func realHorner(terms [][4]float64, t, unit float64, out *[8]float64) {
	if hasAVX2 {
		hornerAVX2(terms, t, unit, out)
		return
	}
	hornerGo(terms, t, unit, out)
}
