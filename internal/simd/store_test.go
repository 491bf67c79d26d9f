package simd

import "testing"

func TestStoreHandsOutZerosThatDoNotOverlap(t *testing.T) {
	for range 3 {
		s := BorrowStore()
		for _, count := range []int{1, 17, 16 * storedBlocks / 2, 16 * storedBlocks, 5} {
			numbers := s.Numbers(count)
			for k, x := range numbers {
				if numbers[k] = 1; x != 0 || len(numbers) != count {
					t.Fatalf("number %d of %d is %v, where %d were asked for", k, len(numbers), x, count)
				}
			}
		}
		s.Release()
	}
}
