//go:build !noasm

package chain

import "spps/internal/simd"

var kernels = [...][4]func(steps, nodes, batchData *float64, count, lanes int){
	simd.AVX2:   {sweepAVX2, matchAVX2, joinAVX2, inspectAVX2},
	simd.AVX512: {sweepAVX512, matchAVX512, joinAVX512, inspectAVX512},
}

func (b *Batch) run(p pass) {
	if simd.Active == simd.None {
		twins[p](b)
		return
	}
	kernels[simd.Active][p](&b.steps[0].M[0][0], &b.nodes[0].fromLeft.u[0], &b.lambda[0], len(b.steps), b.At.Count)
}

func wronskianLanes(b *ComplexBatch) {
	steps, nodes, sums := &b.Steps[0].M[0].Re[0], &b.nodes[0].fromLeft.u.Re[0], &b.sums.lambda.Re[0]
	if simd.Active == simd.AVX512 {
		wronskianLanesAVX512(steps, nodes, sums, len(b.Steps), b.Count)
	} else {
		wronskianLanesAVX2(steps, nodes, sums, len(b.Steps), b.Count)
	}
}

var coupledKernels = [...][3]func(steps, nodes, frames, batchData *float64, count, lanes int){
	simd.AVX2:   {framesAVX2, monodromySumsAVX2, monodromyNoiseAVX2},
	simd.AVX512: {framesAVX512, monodromySumsAVX512, monodromyNoiseAVX512},
}

func (b *Batch) runCoupled(p coupledPass) {
	coupledKernels[simd.Active][p](&b.steps[0].M[0][0], &b.nodes[0].fromLeft.u[0], &b.frames[0].sweeps[0].along[0], &b.lambda[0], len(b.steps), b.At.Count)
}
