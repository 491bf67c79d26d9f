package transfer

import (
	"math/rand/v2"
	"testing"

	"spps/internal/simd"
	"spps/internal/simd/simdtest"
	"spps/internal/solver/gauss"
)

// BenchmarkPowers times 32 formal powers, about what one panel takes: of both families in real arithmetic,
// or of one in complex.
func BenchmarkPowers(b *testing.B) {
	const steps, multiplyAdds = 32, 2 * gauss.Order * (gauss.Order + 2)
	r := randomRecursion(rand.New(rand.NewPCG(3, 3)))
	start := r.power
	var terms [steps/2 + 1][4]float64
	var ends [steps][2]float64
	for _, c := range []struct {
		name     string
		products int
		run      func()
	}{
		{"real/kernel", steps / 2, func() { realPowers(&start[0], &start[1], &r.sum[0], terms[:]) }},
		{"real/twin", steps / 2, func() { realPowersGo(&start[0], &start[1], &r.sum[0], terms[:]) }},
		{"complex/kernel", steps, func() { r.power = start; complexPowers(&r, ends[:]) }},
		{"complex/twin", steps, func() { r.power = start; complexPowersGo(&r, ends[:]) }},
	} {
		b.Run(c.name, func(b *testing.B) { simdtest.Share(b, c.products*multiplyAdds, c.run) })
	}
}

// BenchmarkLanes times one panel at a row of λ. Only the sums of the series count as multiply-adds.
func BenchmarkLanes(b *testing.B) {
	var at Lambdas
	sample := euler[float64]()
	sum, steps := sample.Summarize(), new(Steps)
	b.Run("series", func(b *testing.B) {
		series := NewSeries(&sample, &sum, sum.Reach, room[float64])
		at.Set([]float64{1, 2, 3, 4, 5, 6, 7, 8})
		simdtest.Share(b, 8*simd.Width*(len(series.terms)-1), func() { steps.SetSeries(&series, &sum, &at, sum.Reach) })
	})
	b.Run("wkb", func(b *testing.B) {
		phase := new(WKB[float64])
		phase.Build(&sample, &sum, 0)
		at.Set([]float64{1e4, 2e4, 3e4, 4e4, 5e4, 6e4, 7e4, 8e4})
		terms := phase.termsAt(at.Lo * sum.P * sum.R)
		const sinCosTerms = 15
		simdtest.Share(b, simd.Width*(10*terms+sinCosTerms), func() { steps.SetWKB(phase, &sum, &at) })
	})
}
