//go:build !amd64 || noasm

package gauss

func analyze(f *[Order]float64, out *[analysisSize]float64) { analyzeGo(f, out) }
func place(lo, width float64, p *Placement)                 { placeGo(lo, width, p) }
