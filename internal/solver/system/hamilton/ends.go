package hamilton

import (
	"slices"

	"spps/internal/solver/system"
)

// end holds the values of y that the conditions of one end allow, as the columns of frame[0] + λ·frame[1].
type end struct {
	frame [2]dense
	// free holds the positions that may be chosen at will, by their places in the split. Each has one of the first
	// columns, in which it is 1 and the others are 0. In the remaining columns all positions are 0.
	free []int
	// closure, if not nil, gives the momenta.
	closure system.Closure
}

// newEnd solves the conditions of a side. It fails unless λ stands only before positions, in conditions that hold a momentum.
func newEnd(conditions system.Polynomial, side int, s *split) (e end, ok bool) {
	m := len(s.q)
	n := 2 * m
	// The unknowns are y, and then λy.
	var solved echelon
	row := make([]number, 2*n)
	for i := range m {
		clear(row)
		for power, term := range conditions {
			for j, entry := range term[(side*m+i)*2*n+side*n:][:n] {
				if entry != 0 && (power > 1 || power == 1 && !slices.Contains(s.q, j)) {
					return e, false
				} else if entry != 0 {
					row[power*n+j] = exact(entry)
				}
			}
		}
		if !solved.add(row, s.p, s.q) {
			return e, false
		}
	}
	e.frame = [2]dense{newDense(n, m), newDense(n, m)}
	column := 0
	for k, j := range slices.Concat(s.q, s.p) {
		if !solved.isFree(j) {
			continue
		}
		if k < m {
			e.free = append(e.free, k)
		}
		y := solved.solution(j, n)
		for i := range n {
			e.frame[0][i][column] = y[i]
		}
		for r, row := range solved.rows {
			load := &e.frame[1][solved.pivots[r]][column]
			for i, factor := range row[n:] {
				if factor.size != 0 {
					*load = load.plus(factor.negative().times(y[i]))
				}
			}
			if *load = load.clean(); load.value != 0 && slices.Contains(s.q, solved.pivots[r]) {
				return e, false
			}
		}
		column++
	}
	return e, true
}
