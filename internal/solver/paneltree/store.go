package paneltree

import (
	"sync"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/transfer"
)

// storedPanels is the number of panels that a store has room for. The collector's work on their
// memory would be a quarter of a short solve; a larger mesh takes the rest from the heap. Tuned.
const storedPanels = 512

// store is memory for the first panels of a mesh. It passes from one mesh to the next, but nothing
// that is computed does.
type store[T num.Scalar] struct {
	scratch    scratch[T]
	nodes      slab[node[T]]
	parts      slab[*node[T]]
	samples    slab[transfer.Sample[T]]
	terms      slab[[4]T]
	expansions slab[transfer.WKB[T]]
}

// slab hands out the elements of one allocation in order, and then new ones. They may hold old values.
type slab[E any] []E

func (s *slab[E]) take(n int) []E {
	used := len(*s)
	if used+n > cap(*s) {
		return make([]E, n)
	}
	*s = (*s)[:used+n]
	return (*s)[used : used+n : used+n]
}

var realStores, complexStores sync.Pool

func stores[T num.Scalar]() *sync.Pool {
	if num.IsReal[T]() {
		return &realStores
	}
	return &complexStores
}

func borrowStore[T num.Scalar]() *store[T] {
	if s, ok := stores[T]().Get().(*store[T]); ok {
		return s
	}
	return &store[T]{
		nodes: make([]node[T], 0, storedPanels), parts: make([]*node[T], 0, storedPanels),
		samples: make([]transfer.Sample[T], 0, storedPanels), terms: make([][4]T, 0, storedPanels*gauss.Order),
		expansions: make([]transfer.WKB[T], 0, storedPanels/8),
	}
}

// Release gives the memory of a mesh to the next one. Neither it nor any mesh or chain derived from
// it may be used afterwards.
func (m *Tree[T]) Release() {
	if m.batch != nil {
		m.batch.release()
	}
	m.ends.Release()
	s := m.store
	clear(s.nodes)
	clear(s.parts)
	s.nodes, s.parts, s.samples, s.terms, s.expansions = s.nodes[:0], s.parts[:0], s.samples[:0], s.terms[:0], s.expansions[:0]
	s.scratch, m.scratch = scratch[T]{}, nil
	stores[T]().Put(s)
}
