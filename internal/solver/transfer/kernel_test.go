package transfer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"unsafe"

	"spps/internal/num"
	"spps/internal/simd/simdtest"
	"spps/internal/solver/gauss"
)

func TestMain(m *testing.M) { simdtest.EachSet(m) }

// flat returns the words of a value that holds nothing but float64.
func flat[E any](value *E) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(value)), unsafe.Sizeof(*value)/8)
}

func randomRecursion(random *rand.Rand) (r recursion) {
	for _, p := range []*pair{&r.power, &r.weight[0], &r.weight[1], &r.sum[0], &r.sum[1]} {
		for i := range flat(p) {
			flat(p)[i] = 1 + random.Float64()
		}
	}
	return r
}

func TestRealPowerKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for offset := 1; offset <= 8; offset++ {
		for count := 1; count < 10; count++ {
			var weights pair
			tilt := random.NormFloat64()
			for j, s := range gauss.Nodes {
				weights[0][j], weights[1][j] = 2+math.Sin(tilt+s), math.Exp(tilt*s/2)
			}
			got, sumsIntact := simdtest.Padded[pair](offset)
			ends, endsIntact := simdtest.Padded[[10][4]float64](offset)
			var want pair
			wantEnds := *ends
			realPowers(&weights[0], &weights[1], got, ends[:count])
			realPowersGo(&weights[0], &weights[1], &want, wantEnds[:count])
			if !sumsIntact() || !endsIntact() || ends[count] != wantEnds[count] {
				t.Fatalf("%d terms at offset %d: a stray write", count, offset)
			}
			simdtest.AssertClose(t, "even sum", got[0][:], want[0][:], 1e-14)
			simdtest.AssertClose(t, "odd sum", got[1][:], want[1][:], 1e-14)
			ends[0], wantEnds[0] = [4]float64{1: ends[0][1]}, [4]float64{1: wantEnds[0][1]}
			simdtest.AssertClose(t, "terms", atLongest(ends[:count]), atLongest(wantEnds[:count]), 1e-15)
		}
	}
}

func TestComplexPowerKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for offset := 1; offset <= 8; offset++ {
		for steps := range 10 {
			want := randomRecursion(random)
			got, stateIntact := simdtest.Padded[recursion](offset)
			ends, endsIntact := simdtest.Padded[[10][2]float64](offset)
			*got = want
			var wantEnds [10][2]float64
			complexPowers(got, ends[:steps])
			complexPowersGo(&want, wantEnds[:steps])
			if !stateIntact() || !endsIntact() || ends[steps] != [2]float64{simdtest.Sentinel, simdtest.Sentinel} || got.weight != want.weight {
				t.Fatalf("%d steps at offset %d: a stray write", steps, offset)
			}
			simdtest.AssertClose(t, "power", flat(&got.power), flat(&want.power), 1e-14)
			simdtest.AssertClose(t, "odd sum", flat(&got.sum[0]), flat(&want.sum[0]), 1e-14)
			simdtest.AssertClose(t, "even sum", flat(&got.sum[1]), flat(&want.sum[1]), 1e-14)
			for n := range steps {
				simdtest.AssertClose(t, "end", ends[n][:], wantEnds[n][:], 1e-14)
			}
		}
	}
}

func TestMomentKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for offset := 1; offset <= 8; offset++ {
		s, _ := simdtest.Padded[Sample[float64]](offset)
		for i := range flat(s) {
			flat(s)[i] = 2 + random.NormFloat64()
		}
		if offset == 8 {
			s.B = gauss.Values[float64]{}
		}
		got, intact := simdtest.Padded[moments[float64]](offset)
		var want moments[float64]
		realMoments(s, got)
		momentsGo(s, &want)
		if !intact() {
			t.Fatalf("a stray write at offset %d", offset)
		}
		for i := range flat(got) {
			simdtest.AssertClose(t, fmt.Sprint("moment ", i), flat(got)[i:i+1], flat(&want)[i:i+1], 1e-13)
		}
	}
}

func TestConvolutionKernelMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	var y []gauss.Values[float64]
	for count := 1; count < 2*maxWKBTerms; count++ {
		y = append(y, randomRecursion(random).power[0])
		got, intact := simdtest.Padded[gauss.Values[float64]](1 + count%8)
		var want gauss.Values[float64]
		realConvolve(y, got)
		convolveGo(y, &want)
		if !intact() {
			t.Fatalf("a stray write with %d terms", count)
		}
		simdtest.AssertClose(t, "products", got[:], want[:], 1e-14)
	}
}

func TestHornerKernelsMatchTheirTwin(t *testing.T) {
	checkHorner(t, realHorner)
	checkHorner(t, complexHorner)
}

func checkHorner[T num.Scalar](t *testing.T, kernel func([][4]T, T, float64, *[8]T)) {
	t.Helper()
	random, at := rand.New(rand.NewPCG(4, 4)), num.Make[T](3, -1)
	var terms [][4]T
	for count := range maxTerms {
		got, intact := simdtest.Padded[[8]T](1 + count%8)
		var want, term [8]T
		kernel(terms, at, 0.25, got)
		hornerGo(terms, at, 0.25, &want)
		if !intact() {
			t.Fatalf("a stray write with %d terms", count)
		}
		simdtest.AssertClose(t, "sums", flat(got), flat(&want), 1e-14)
		for i := range flat(&term) {
			flat(&term)[i] = random.Float64()
		}
		terms = append(terms, [4]T(term[:4]))
	}
}

// With unit weights the n-th formal power is sⁿ/n!.
func TestFormalPowersOfUnitWeights(t *testing.T) {
	var one gauss.Values[float64]
	one.Fill(1)
	var p powers[float64]
	var singly, paired, want [maxTerms][4]float64
	p.computeSingly(&one, &one, singly[:])
	p.compute(&one, &one, paired[:])
	for k := range want {
		for i, n := range [4]int{2 * k, 2*k + 1, 2*k - 1, 2 * k} {
			if n > 0 {
				want[k][i] = 1 / math.Gamma(float64(n+1))
			}
			if n > 0 && n <= gauss.Order {
				simdtest.AssertClose(t, "power", singly[k][i:i+1], want[k][i:i+1], 1e-14)
			}
		}
	}
	simdtest.AssertClose(t, "terms", atLongest(paired[:]), atLongest(want[:]), 1e-15)
}

// atLongest returns the terms of a series with the sizes that they have on the longest panel.
func atLongest(terms [][4]float64) (sized []float64) {
	for k := range terms {
		for _, entry := range terms[k] {
			sized = append(sized, entry*math.Pow(sturmLimit, float64(k)))
		}
	}
	return sized
}

// The first term that is left out is negligible, and the tables waste at most one before it.
func TestTermsReachRoundingAndNoFurther(t *testing.T) {
	for square := 1e-30; square < 9; square *= 1.07 {
		for count, bound := range map[int]func(k float64) float64{
			termsFor(square, math.Inf(1)): func(k float64) float64 { return math.Pow(square, k) / math.Gamma(k+1) / math.Gamma(k+2) },
			-termsFor(math.NaN(), square): func(k float64) float64 { return math.Pow(square, k) / math.Gamma(2*k+2) },
		} {
			if k := math.Abs(float64(count)) - 1; !(bound(k) < negligible) || k > 1 && bound(k-2) < negligible {
				t.Errorf("z² = %g has %v terms", square, k+1)
			}
		}
	}
}
