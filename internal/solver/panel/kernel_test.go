package panel

import (
	"math"
	"math/rand/v2"
	"testing"
	"unsafe"
)

const sentinel = -12345.678

// padded returns a value of type E at an offset of some words into a buffer of sentinels.
func padded[E any](offset int) (value *E, intact func() bool) {
	words := int(unsafe.Sizeof(*value)) / 8
	buffer := make([]float64, offset+words+8)
	for i := range buffer {
		buffer[i] = sentinel
	}
	return (*E)(unsafe.Pointer(&buffer[offset])), func() bool {
		for i, x := range buffer {
			if (i < offset || i >= offset+words) && x != sentinel {
				return false
			}
		}
		return true
	}
}

func randomRecursion(random *rand.Rand) (r recursion) {
	for _, p := range []*pair{&r.power, &r.weight[0], &r.weight[1], &r.sum[0], &r.sum[1]} {
		for i := range p {
			p[i] = 1 + random.Float64()
		}
	}
	return r
}

func assertClose(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	var size float64
	for _, x := range want {
		size = max(size, math.Abs(x))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*size) {
			t.Fatalf("%s[%d] = %v, want %v", name, i, got[i], want[i])
		}
	}
}

var powerKernels = map[string][2]func(*recursion, [][2]float64){
	"real":    {realPowers, realPowersGo},
	"complex": {complexPowers, complexPowersGo},
}

func TestPowerKernelsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, kernels := range powerKernels {
		for offset := 1; offset <= 8; offset++ {
			for steps := range 10 {
				want := randomRecursion(random)
				got, stateIntact := padded[recursion](offset)
				ends, endsIntact := padded[[10][2]float64](offset)
				*got = want
				var wantEnds [10][2]float64
				kernels[0](got, ends[:steps])
				kernels[1](&want, wantEnds[:steps])
				if !stateIntact() || !endsIntact() || ends[steps] != [2]float64{sentinel, sentinel} || got.weight != want.weight {
					t.Fatalf("%s, %d steps at offset %d: a stray write", name, steps, offset)
				}
				assertClose(t, name+" power", got.power[:], want.power[:], 1e-14)
				assertClose(t, name+" odd sum", got.sum[0][:], want.sum[0][:], 1e-14)
				assertClose(t, name+" even sum", got.sum[1][:], want.sum[1][:], 1e-14)
				for n := range steps {
					assertClose(t, name+" end", ends[n][:], wantEnds[n][:], 1e-14)
				}
			}
		}
	}
}

func TestAnalysisKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for offset := 1; offset <= 8; offset++ {
		f, _ := padded[[Order]float64](offset)
		for j := range f {
			f[j] = random.NormFloat64()
		}
		got, intact := padded[[analysisRows]float64](offset)
		var want [analysisRows]float64
		analyze(f, got)
		analyzeGo(f, &want)
		if !intact() {
			t.Fatalf("a stray write at offset %d", offset)
		}
		assertClose(t, "analysis", got[:], want[:], 1e-14)
	}
}

func TestHornerKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	var terms [][4]float64
	for count := range maxTerms {
		got, intact := padded[[8]float64](1 + count%8)
		var want [8]float64
		realHorner(terms, 3, 0.25, got)
		hornerGo(terms, 3, 0.25, &want)
		if !intact() {
			t.Fatalf("a stray write with %d terms", count)
		}
		assertClose(t, "sums", got[:], want[:], 1e-14)
		terms = append(terms, [4]float64{random.Float64(), random.Float64(), random.Float64(), random.Float64()})
	}
}

// With unit weights the n-th formal power is sⁿ/n!.
func TestFormalPowersOfUnitWeights(t *testing.T) {
	var one Values[float64]
	for j := range one {
		one[j] = 1
	}
	var p powers[float64]
	p.compute(&one, &one, 16)
	factorial := 1.0
	for n := range 16 {
		factorial *= float64(n + 1)
		assertClose(t, "power", p.ends[n][:], []float64{1 / factorial, 1 / factorial}, 1e-14)
	}
}

func TestAnalysisOfAnExponential(t *testing.T) {
	var f Values[float64]
	for j, s := range Nodes {
		f[j] = math.Exp(s)
	}
	var a Analysis[float64]
	f.Analyze(&a)
	assertClose(t, "slope", a.Slope[:], f[:], 1e-13)
	assertClose(t, "ends and integral", []float64{a.Left, a.Right, f.Integral()}, []float64{1, math.E, math.E - 1}, 1e-15)
	if a.Tail() > 4e-15 {
		t.Errorf("tail = %g, want rounding", a.Tail())
	}
}

// BenchmarkKernel times 32 steps of the recursion, about what one panel takes.
func BenchmarkKernel(b *testing.B) {
	for _, name := range []string{"real", "complex"} {
		for k, label := range []string{Kernel(), "twin"} {
			b.Run(name+"/"+label, func(b *testing.B) {
				start := randomRecursion(rand.New(rand.NewPCG(3, 3)))
				var ends [32][2]float64
				for b.Loop() {
					r := start
					powerKernels[name][k](&r, ends[:])
				}
			})
		}
	}
}
