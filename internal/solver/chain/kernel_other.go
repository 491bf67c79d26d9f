//go:build !amd64 || noasm

package chain

func (b *Batch) run(p pass) { twins[p](b) }

// wronskianLanes is called only if a set is Active, which here none is.
func wronskianLanes(*ComplexBatch) {}

// runCoupled is called only if a set of instructions is Active, which here none is.
func (*Batch) runCoupled(coupledPass) {}
