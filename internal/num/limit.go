package num

import (
	"math"
	"math/cmplx"
)

// LongestTable is the number of terms that enter an extrapolation. Tuned: it removes four geometric series,
// and more only amplify rounding.
const LongestTable = 11

// Limit returns that of a sequence which tends to it as a sum of geometric series, times polynomials in the
// index, with an estimate of its error. It uses Wynn's epsilon algorithm on the last terms. The caller must
// know that the sequence converges, since one that grows geometrically is given a value too.
func Limit(sequence []complex128) (limit complex128, uncertainty float64) {
	n := min(len(sequence), LongestTable)
	column, before := append([]complex128(nil), sequence[len(sequence)-n:]...), make([]complex128, n+1)
	limit, uncertainty = column[n-1], math.Inf(1)
	for even := true; len(column) >= 3; even = !even {
		last := len(column) - 1
		if spread := cmplx.Abs(column[last]-column[last-1]) + cmplx.Abs(column[last]-column[last-2]); even && spread < uncertainty {
			limit, uncertainty = column[last], spread
		}
		next := make([]complex128, last)
		for k := range next {
			if next[k] = before[k+1] + 1/(column[k+1]-column[k]); !Finite(next[k]) {
				next[k] = cmplx.NaN()
			}
		}
		before, column = column, next
	}
	return limit, uncertainty
}
