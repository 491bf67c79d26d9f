package jobs

import "testing"

func TestBudget(t *testing.T) {
	// The small claims get 2 units, the large ones 6.
	const unit = SmallClaim
	budget := NewBudget(8 * unit)
	a, b, c, d := budget.Claim(), budget.Claim(), budget.Claim(), budget.Claim()
	for _, step := range []struct {
		what    string
		claim   *Claim
		size    int64
		granted bool
		used    int64
	}{
		{"a large claim", a, 4 * unit, true, 4 * unit},
		{"a small one", b, unit, true, 5 * unit},
		{"growth past the large share", b, 3 * unit, false, 5 * unit},
		{"growth that fills it", b, 2 * unit, true, 6 * unit},
		{"a small claim beside the full share", c, unit, true, 7 * unit},
		{"the last small one", d, unit, true, 8 * unit},
		{"one byte too many", budget.Claim(), 1, false, 8 * unit},
		{"a release", b, 0, true, 6 * unit},
		{"a claim past the limit, alone in its share", a, 20 * unit, true, 22 * unit},
		{"a large claim beside that", b, 2 * unit, false, 22 * unit},
	} {
		if granted := step.claim.Resize(step.size); granted != step.granted || budget.Used() != step.used {
			t.Fatalf("%s: granted is %v, and %d bytes are used", step.what, granted, budget.Used())
		}
	}
	for _, claim := range []*Claim{a, b, c, d, a} {
		claim.Release()
	}
	if budget.Used() != 0 {
		t.Errorf("%d bytes are never given back", budget.Used())
	}
}
