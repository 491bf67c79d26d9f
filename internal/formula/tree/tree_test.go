package tree

import "testing"

func TestANumberHasItsSignsOutside(t *testing.T) {
	for z, want := range map[complex128]string{0: "0", -1.5: "(- 1.5)", -2i: "(- 2i)", 1 - 2i: "(1 - 2i)", -1 + 1e-9i: "((- 1) + 1e-09i)"} {
		if got := Of(z).String(); got != want {
			t.Errorf("%v is %s, want %s", z, got, want)
		}
	}
}

func TestDerivativesMergeAndKeepTheirMarks(t *testing.T) {
	u := &Node{Kind: Name, Text: "u", Unknown: true}
	third := u.Differentiated(1).Differentiated(2)
	if third.Order != 3 || third.Operands[0] != u || !third.Unknown || third.Varies || third.Differentiated(-3) != u {
		t.Errorf("got %+v", third)
	}
}
