package num_test

import (
	"testing"

	"spps/internal/num"
)

func TestHasNoZerosTellsInsideFromOutside(t *testing.T) {
	square := []complex128{-1 - 1i, 1 - 1i, 1 + 1i, -1 + 1i}
	for zero, want := range map[complex128]bool{0: false, 0.99 + 0.3i: false, 1 + 0.3i: false, 1.01 + 0.3i: true, 9i: true} {
		if got := num.HasNoZeros(func(z complex128) complex128 { return z - zero }, square); got != want {
			t.Errorf("with a zero at %v, got %v", zero, got)
		}
	}
}
