package hamilton

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/system"
)

// entry is one of Ω that is not 0.
type entry struct {
	system.Place
	value complex128
}

// unknown is a real number in Ω: it adds itself times value to an entry, and what keeps Ω skew-Hermitian to the
// mirror image of that.
type unknown = entry

// mirror returns the entry that goes with one across the diagonal.
func (e entry) mirror() entry {
	return entry{system.Place{Row: e.Column, Column: e.Row}, complex(-real(e.value), imag(e.value))}
}

// formFinder solves for Ω. Every demand on it is linear.
type formFinder struct {
	*split
	unknowns []unknown
	solved   echelon
	// places and room are the storage of require.
	places []int
	room   []number
}

// newFormFinder returns one for a form whose G is full, and whose D has entries only where allowed. The entries between
// partners come last, so that they are the ones that stay free.
func newFormFinder(s *split, isReal bool, allowed func(at system.Place) bool) *formFinder {
	f := &formFinder{split: s}
	add := func(row, column int) {
		at := system.Place{Row: row, Column: column}
		if !isReal {
			f.unknowns = append(f.unknowns, unknown{at, 1i})
		}
		if row != column {
			f.unknowns = append(f.unknowns, unknown{at, 1})
		}
	}
	for i, q := range s.q {
		for _, other := range s.q[:i+1] {
			add(q, other)
		}
	}
	for _, partners := range [...]bool{false, true} {
		for i, q := range s.q {
			for j, p := range s.p {
				if (i == j) == partners && allowed(system.Place{Row: q, Column: p}) {
					add(q, p)
				}
			}
		}
	}
	return f
}

// require demands that LᴴΩR + RᴴΩL = 0, and reports whether that is new. A nil L is the identity.
func (f *formFinder) require(left, right dense) (isNew bool) {
	columns, count := len(right[0]), len(f.unknowns)
	// Entry (a, b) has two real equations, unless they are those of (b, a).
	// Each that is not empty has its coefficients in room, and places holds where they end.
	f.places, f.room = append(f.places[:0], make([]int, 2*columns*columns)...), f.room[:0]
	add := func(a, b, k int, z number) {
		if a < b {
			a, b, z = b, a, number{complex(-real(z.value), imag(z.value)), z.size}
		}
		for part, value := range [...]float64{real(z.value), imag(z.value)} {
			if end := &f.places[2*(a*columns+b)+part]; value != 0 && (a != b || part == 1) {
				if *end == 0 {
					f.room = append(f.room, make([]number, count)...)
					*end = len(f.room)
				}
				at := &f.room[*end-count+k]
				*at = at.plus(number{complex(value, 0), z.size})
			}
		}
	}
	for k, u := range f.unknowns {
		for _, e := range [...]entry{u, u.mirror()} {
			for b, z := range right[e.Column] {
				if z.value == 0 {
					continue
				}
				if left == nil {
					add(e.Row, b, k, exact(e.value).times(z))
					continue
				}
				for a, w := range left[e.Row] {
					if w.value != 0 {
						add(a, b, k, exact(e.value).times(w.conj()).times(z))
					}
				}
			}
		}
	}
	// Short equations go first, since they give exact zeros and ratios.
	type counted struct {
		row   []number
		terms int
	}
	list := make([]counted, 0, len(f.room)/max(count, 1))
	for _, end := range f.places {
		if end == 0 {
			continue
		}
		row, terms := f.room[end-count:end], 0
		for k := range row {
			if row[k] = row[k].clean(); row[k].value != 0 {
				terms++
			}
		}
		if terms > 0 {
			list = append(list, counted{row, terms})
		}
	}
	slices.SortStableFunc(list, func(a, b counted) int { return a.terms - b.terms })
	all := upTo(count)
	for k := 0; k < len(list) && len(f.solved.pivots) < count; k++ {
		isNew = f.solved.add(list[k].row, all) || isNew
	}
	return isNew
}

// candidate returns a form that meets the demands so far. It sums the free solutions, each with the sign that makes
// the trace of DᴴB positive for a sample of A₀, since parts that are not coupled have a factor each.
func (f *formFinder) candidate(a dense) (form []entry) {
	sum := make([]float64, len(f.unknowns))
	for free := range f.unknowns {
		if !f.solved.isFree(free) {
			continue
		}
		x, trace := f.solved.solution(free, len(sum)), number{}
		for k, u := range f.unknowns {
			if x[k].value != 0 && !slices.Contains(f.q, u.Column) {
				trace = trace.plus(x[k].times(exact(u.value)).conj().times(a[u.Row][u.Column]))
			}
		}
		for k := 0; k < len(x) && math.Abs(real(trace.value)) > slack*trace.size; k++ {
			sum[k] += math.Copysign(1, real(trace.value)) * real(x[k].value)
		}
	}
	for k, u := range f.unknowns {
		if u.value = num.Scale(sum[k], u.value); u.value != 0 {
			form = append(form, u, u.mirror())
		}
	}
	return form
}
