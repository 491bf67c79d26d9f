package endpoint

import (
	"cmp"
	"context"
	"sync"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// The places of the coefficients among the terms of a layout.
const (
	P = normalform.P
	Q = normalform.Q
	R = normalform.R
)

// NegligibleQ is the ∫|δq| ∫|1/p| below which δq does not matter. Tuned: it moves no eigenvalue by a part
// in 1e17 of the scale, even on thousands of panels' worth of a decaying tail.
const NegligibleQ = num.Eps / 64

// Surveyor sets up the tails of a layout whose terms are p, q and r.
type Surveyor[T num.Scalar] struct {
	*mesh.Sampler[T]
	ctx context.Context
	// Tails holds the tail at each end, or nil while the end is not known to be singular.
	Tails [2]*Tail[T]
	// Likes holds the condition at each end, if it is one for a limit circle.
	Likes [2]*limitcircle.Like
	// Length is the least that a condition or an interface sets, or 0.
	Length float64

	estimates *[gauss.Order]num.Estimate
	borrowed  []*[]sample[T]
	tables    []*[]float64
}

// These pass the memory of surveys from one solve to the next, but nothing that is computed.
var realSamples, complexSamples, tables sync.Pool

func samplePool[T num.Scalar]() *sync.Pool {
	if num.IsReal[T]() {
		return &realSamples
	}
	return &complexSamples
}

// borrow returns an empty list with some room from a pool, and records it.
func borrow[E any](pool *sync.Pool, borrowed *[]*[]E, room int) []E {
	list, _ := pool.Get().(*[]E)
	if list == nil || cap(*list) < room {
		list = new(make([]E, 0, room))
	}
	*borrowed = append(*borrowed, list)
	return *list
}

// borrowTable returns room for a number for each sample of a tail. It may hold old values.
func (m *Surveyor[T]) borrowTable(t *Tail[T]) []float64 {
	return borrow(&tables, &m.tables, len(t.samples))[:len(t.samples)]
}

// Release gives up the memory of the surveys. No tail may be used afterwards.
func (m *Surveyor[T]) Release() {
	for _, list := range m.borrowed {
		samplePool[T]().Put(list)
	}
	for _, table := range m.tables {
		tables.Put(table)
	}
	m.borrowed, m.tables = nil, nil
}

// NewSurveyor returns a surveyor that evaluates with a sampler.
func NewSurveyor[T num.Scalar](ctx context.Context, sampler *mesh.Sampler[T]) Surveyor[T] {
	return Surveyor[T]{Sampler: sampler, ctx: ctx}
}

// constants returns the coefficients of a segment, if none depends on x.
func (m *Surveyor[T]) constants(on *mesh.Segment) (values [3]T, ok bool) {
	ok = m.Constants(on, values[:])
	return values, ok
}

// newRay returns a ray on a segment. Its ratios are nil if no coefficient depends on x.
func (m *Surveyor[T]) newRay(on *mesh.Segment, side mesh.Side, anchor float64, infinite bool) ray {
	r := ray{segment: on, side: side, anchor: anchor, infinite: infinite}
	if _, uniform := m.constants(on); !uniform {
		r.ratios, m.estimates = normalform.Of(on, m.Factors), cmp.Or(m.estimates, new([gauss.Order]num.Estimate))
	}
	return r
}
