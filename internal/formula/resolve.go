package formula

import (
	"context"
	"math"
	"sync"
)

// resolver rebuilds a formula on one interval with its branches decided. It works from the result
// towards x, so a branch that is not taken is never looked at.
//
// While hunting for break points it also searches each switch and each singular operation, once
// those inside it are known to have none, and stops at the first that does.
type resolver struct {
	builder
	scanner scanner
	lo, hi  float64
	err     error

	hunting  bool
	searched map[search]interval // where each search has been made already
	factors  map[ref]bool
	hashes   []uint64

	progress []progress // one stretch for each formula being rebuilt
	pending  []ref
}

// progress is what is known of a node of the source.
type progress struct {
	result ref // in the builder, or none
	branch ref // of a choice that has been made, in the source, or none
}

var resolvers = sync.Pool{New: func() any {
	return &resolver{searched: map[search]interval{}, factors: map[ref]bool{}}
}}

func newResolver() *resolver {
	r := resolvers.Get().(*resolver)
	r.err, r.hunting = nil, false
	r.scanner.ctx, r.scanner.cuts = context.Background(), r.scanner.cuts[:0]
	return r
}

// maxPooled is the number of nodes or searches above which a resolver is not used again: clearing its
// maps would slow every small formula after it.
const maxPooled = 2048

func (r *resolver) release() {
	if max(cap(r.nodes), len(r.searched)) > maxPooled {
		return
	}
	r.scanner.ctx, r.scanner.levels = nil, nil
	clear(r.searched)
	resolvers.Put(r)
}

func (r *resolver) stopped() bool { return r.err != nil || len(r.scanner.cuts) > 0 }

// resolve rebuilds f on (lo, hi). The result has no meaning if the resolver has stopped.
func (r *resolver) resolve(f *Formula, lo, hi float64) pair {
	r.reset()
	r.lo, r.hi = lo, hi
	r.progress, r.pending = r.progress[:0], r.pending[:0]
	source := &f.whole.program
	state := r.begin(source)
	return pair{r.walk(source, state, source.re, variable), r.walk(source, state, source.im, variable)}
}

func (r *resolver) begin(source *program) []progress {
	start := len(r.progress)
	for range source.nodes {
		r.progress = append(r.progress, progress{none, none})
	}
	state := r.progress[start:]
	state[zero].result = zero
	return state
}

// walk rebuilds one node of source, with x in place of its variable. It keeps its own stack, for a
// flat sum is as deep as it is long.
func (r *resolver) walk(source *program, state []progress, root, x ref) ref {
	base := len(r.pending)
	r.pending = append(r.pending, root)
	for len(r.pending) > base {
		if r.stopped() {
			return zero
		}
		i := r.pending[len(r.pending)-1]
		if state[i].result == none {
			if missing := r.step(source, state, i, x); missing != none {
				r.pending = append(r.pending, missing)
				continue
			}
		}
		r.pending = r.pending[:len(r.pending)-1]
	}
	return state[root].result
}

// step either rebuilds node i, or returns an operand that has to come first.
func (r *resolver) step(source *program, state []progress, i, x ref) (missing ref) {
	n := &source.nodes[i]
	if n.op == opChoose {
		return r.stepChoice(n, state, &state[i])
	}
	first, second := n.args[0], n.args[1]
	if n.op == opMul && gateRank(&source.nodes[second]) > gateRank(&source.nodes[first]) {
		first, second = second, first
	}
	if state[first].result == none {
		return first
	}
	// A factor that a decision has made 0 hides the other one. Not so where the other may have become
	// infinite by the same decision, as in sin(u)/u with u = max(x, 0).
	hides := func(factor, other ref) bool {
		return state[factor].result == zero && (source.nodes[factor].is(gate) || !source.nodes[other].is(branching))
	}
	if (n.op == opMul || n.op == opDiv) && hides(first, second) || n.op == opMul && hides(second, first) {
		state[i].result = zero
		return none
	}
	if state[second].result == none {
		return second
	}

	u, v := state[n.args[0]].result, state[n.args[1]].result
	switch n.op {
	case opX:
		state[i].result = x
	case opFloor:
		state[i].result = r.constant(r.wholePart(u))
	case opLookup:
		state[i].result = r.enter(source.tables[n.table], n.value, u)
	default:
		made := len(r.nodes)
		state[i].result = r.rebuild(n, [4]ref{u, v})
		for k := made; r.hunting && k < len(r.nodes); k++ {
			r.watchSingularities(ref(k))
		}
	}
	return none
}

// gateRank orders factors by how likely a decision is to make them 0.
func gateRank(n *node) int {
	switch {
	case n.is(gate):
		return 2
	case n.is(branching):
		return 1
	}
	return 0
}

func (r *resolver) stepChoice(n *node, state []progress, own *progress) (missing ref) {
	if own.branch == none {
		u := state[n.args[0]].result
		if u == none {
			return n.args[0]
		}
		r.watch(u, atZero)
		side := r.side(u, 0)
		if math.IsNaN(side) {
			own.result = r.constant(side)
			return none
		}
		own.branch = n.args[2+int(side)]
	}
	if own.result = state[own.branch].result; own.result == none {
		return own.branch
	}
	return none
}

// wholePart returns the floor of u.
func (r *resolver) wholePart(u ref) float64 {
	r.watch(u, atIntegers)
	whole := math.Round(r.typical(u))
	if !isFinite(whole) {
		return whole
	}
	return whole + min(r.side(u, whole), 0)
}
