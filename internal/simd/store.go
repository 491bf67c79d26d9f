package simd

import "sync"

// storedBlocks is the size of a Store, which is 2 MiB. Tuned: that holds a short solve, of which the collector's work on fresh
// memory would be a tenth.
const storedBlocks = 1 << 14

// Store hands out zeros from memory that passes from one solve to the next, and then from the heap. So does a nil Store from the start.
type Store struct{ blocks []Block }

var stores = sync.Pool{New: func() any { return &Store{make([]Block, 0, storedBlocks)} }}

// BorrowStore returns one for a single goroutine.
func BorrowStore() *Store {
	s, _ := stores.Get().(*Store)
	return s
}

// Release gives it back. Nothing that it handed out may be used afterwards.
func (s *Store) Release() {
	s.blocks = s.blocks[:0]
	stores.Put(s)
}

// Blocks returns so many.
func (s *Store) Blocks(count int) []Block {
	if s == nil || len(s.blocks)+count > cap(s.blocks) {
		return make([]Block, count)
	}
	used := len(s.blocks)
	s.blocks = s.blocks[:used+count]
	clear(s.blocks[used:])
	return s.blocks[used : used+count : used+count]
}

// Numbers returns so many.
func (s *Store) Numbers(count int) []float64 {
	return Values(s.Blocks((count + len(Block{}) - 1) / len(Block{})))[:count:count]
}

// Matrix returns one that is stored row after row.
func (s *Store) Matrix(rows, columns int, isComplex bool) Matrix {
	return MatrixIn(s.Blocks(MatrixSize(rows, columns, isComplex)), rows, columns, isComplex)
}
