package gauss

import (
	"math"
	"math/rand/v2"
	"testing"

	"spps/internal/simd/simdtest"
)

func TestMain(m *testing.M) { simdtest.EachSet(m) }

func TestAnalysisKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for offset := 1; offset <= 8; offset++ {
		f, _ := simdtest.Padded[[Order]float64](offset)
		for j := range f {
			f[j] = random.NormFloat64()
		}
		got, intact := simdtest.Padded[[analysisSize]float64](offset)
		var want [analysisSize]float64
		analyze(f, got)
		analyzeGo(f, &want)
		if !intact() {
			t.Fatalf("a stray write at offset %d", offset)
		}
		simdtest.AssertClose(t, "analysis", got[:rowPeak], want[:rowPeak], 1e-14)
		simdtest.AssertClose(t, "peak", got[rowPeak:rowPeak+1], want[rowPeak:rowPeak+1], 0)
	}
}

func TestAnalysisOfAnExponential(t *testing.T) {
	var f Values[float64]
	for j, s := range Nodes {
		f[j] = math.Exp(s)
	}
	var a Analysis[float64]
	f.Analyze(&a)
	simdtest.AssertClose(t, "slope", a.Slope[:], f[:], 1e-13)
	simdtest.AssertClose(t, "ends and integral", []float64{a.Left, a.Right, f.Integral()}, []float64{1, math.E, math.E - 1}, 1e-15)
	if a.Tail() > 4e-15 {
		t.Errorf("tail = %g, want rounding", a.Tail())
	}
}

// Far from the origin the points are off by 1e-10 of the width, and the misplacement says by how much.
func TestEvenPlacementKnowsItsRounding(t *testing.T) {
	const lo, width = 1e6, 0.75
	var p Placement
	p.Even(lo, width)
	for j, node := range Nodes {
		if s := (p.Points[j]-lo)/width + p.Misplacement[j]; math.Abs(s-node) > 3e-16 || p.Jacobian[j] != width || math.Abs(p.Misplacement[j]) > 1e-10 {
			t.Errorf("node %d is at s = %v, want %v; Jacobian %v, misplacement %v", j, s, node, p.Jacobian[j], p.Misplacement[j])
		}
	}
}

func BenchmarkAnalysis(b *testing.B) {
	f, out := Values[float64](Nodes), new(Analysis[float64])
	simdtest.Share(b, (Order-1)*analysisRows, func() { f.Analyze(out) })
}
