//go:build !amd64 || noasm

package chain

func (b *Batch) run(p pass) { twins[p](b) }
