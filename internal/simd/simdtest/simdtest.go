// Package simdtest helps to test and to time the kernels.
package simdtest

import (
	"flag"
	"fmt"
	"os"
	"testing"
	"time"

	"spps/internal/simd"
)

// EachSet is a TestMain that runs the tests once for each set of instructions that the processor has.
// Benchmarks run once, on the best.
func EachSet(m *testing.M) {
	flag.Parse()
	for {
		if status := m.Run(); status != 0 {
			fmt.Println("with the kernels:", simd.Active)
			os.Exit(status)
		}
		if simd.Active == simd.None || flag.Lookup("test.bench").Value.String() != "" {
			return
		}
		simd.Active--
	}
}

// Share times a kernel that does a number of multiply-adds in a call, and reports their rate as a
// percentage of the core's peak, which it measures just before.
func Share(b *testing.B, multiplyAdds int, kernel func()) {
	b.Helper()
	const trials, rounds = 20, 100_000
	var best float64
	for range trials {
		began := time.Now()
		done := peak(rounds)
		best = max(best, float64(done)/time.Since(began).Seconds())
	}
	for b.Loop() {
		kernel()
	}
	if best > 0 {
		b.ReportMetric(100*float64(multiplyAdds)*float64(b.N)/b.Elapsed().Seconds()/best, "%peak")
		b.ReportMetric(best/1e9, "peak-GFMA/s")
	}
}
