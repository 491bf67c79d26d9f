package system

import (
	"slices"
	"testing"
)

func at(m Matrix, lambda complex128, entries int) (values, slopes []complex128, sizes []float64) {
	values, slopes, sizes = make([]complex128, entries), make([]complex128, entries), make([]float64, entries)
	m.At(lambda, values, slopes, sizes)
	return values, slopes, sizes
}

func TestPolynomial(t *testing.T) {
	// The entries are λ² - 4 and 3iλ. The first is 0 at 2, but the sizes of its terms remain.
	values, slopes, sizes := at(Polynomial{{-4, 0}, {0, 3i}, {1, 0}}, 2, 2)
	if !slices.Equal(values, []complex128{0, 6i}) || !slices.Equal(slopes, []complex128{4, 3i}) || !slices.Equal(sizes, []float64{8, 6}) {
		t.Errorf("got the values %v, slopes %v and sizes %v", values, slopes, sizes)
	}
}

type oneRow struct{ Polynomial }

func (oneRow) Rows() int { return 1 }

func TestSeparatedPutsEachClosureAtItsEnd(t *testing.T) {
	s := Separated{
		Order:    3,
		Given:    Polynomial{{0, 0, 0, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}},
		Closures: [2]Closure{oneRow{Polynomial{{1, 0, 2}, {0, 1, 0}}}, oneRow{Polynomial{{3, 4, 0}, {0, 0, -1}}}},
	}
	// Each λ is asked for while it is kept, and again after it has been dropped.
	for k := range 4 * (recentClosures + 1) {
		lambda := complex(float64(k/2%(recentClosures+1)), 1)
		values, slopes, _ := at(&s, lambda, 18)
		if want := []complex128{1, lambda, 2, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0, 0, 0, 3, 4, -lambda}; !slices.Equal(values, want) || slopes[1] != 1 || slopes[17] != -1 {
			t.Fatalf("at %v: got %v with the slopes %v, want %v", lambda, values, slopes, want)
		}
	}
}
