// Command asm generates the vector kernels of the package named by -pkg, with avo. Each kernel is
// written once, and emitted for AVX2 with FMA and for AVX-512.
//
// The Go code here runs at generation time: a method of vec emits an instruction (vec.go), and repeat
// and either emit loops and branches (function.go). Each kernel names the Go function that it mirrors;
// the mathematics and the reasons for shared constants are given there. The offsets of fields are
// written out here, and must be kept in step with the structs that they name.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

var kernels = map[string][]func(){
	"simd":     {combine, scale, axpy, addProduct, sqrtKernel, norms, sinKernel, expKernel, multiply, complexMultiply, weigh, sizes, addTo, peak, dots, orthonormalise, complexOrthonormalise},
	"simdtest": {peakKernel},
	"gauss":    {analyze, place},
	"transfer": {realPowers, complexPowers, summarize, convolve, horner, complexHorner, seriesLanes, wkbLanes, complexSeriesLanes, complexWKBLanes},
	"chain":    {sweep, match, joinSweeps, inspect, frames, monodromySums, monodromyNoise, wronskianLanes},
}

func main() {
	flag.Parse()
	name := flag.Lookup("pkg").Value.String()
	if kernels[name] == nil {
		log.Fatalf("package %q has no kernels", name)
	}
	build.ConstraintExpr("!noasm")
	for _, kernel := range kernels[name] {
		for _, target = range []instructionSet{avx2, avx512} {
			kernel()
		}
	}
	build.Generate()
}
