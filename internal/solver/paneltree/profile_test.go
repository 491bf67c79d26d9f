package paneltree_test

import (
	"math"
	"testing"

	"spps/internal/solver/paneltree"
	"spps/internal/solver/treetest"
)

// The least values lie between nodes, at an end, and far out in a tail.
func TestTheFloorIsJustBelowTheLeastValue(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		problem      treetest.Problem
		slope, least float64
	}{
		{treetest.Problem{A: 0, B: 1, Q: "10*(x-0.37)^2+1i"}, 2, 2},
		{treetest.Problem{A: 0, B: 1, Q: "(3+5i)*x", R: "1+x"}, -1, -1},
		{treetest.Problem{A: 0, B: 3, Q: "1i*cos(40*x)"}, 1, -1},
		{treetest.Problem{A: -inf, B: inf, Q: "x^2+6i*x"}, 1, -9},
		{treetest.Problem{A: -inf, B: inf, Q: "x^2+6i*x"}, -0.5, -2.25},
		{treetest.Problem{A: 0, B: inf, Q: "x^2+1i*(-x^2-7)*exp(-(x-5)^2)"}, 1, -7},
	} {
		profile := paneltree.NewProfile(treetest.New[complex128](t, c.problem))
		if profile == nil {
			t.Fatalf("%s has no profile", c.problem.Q)
		}
		if floor, ok := profile.Floor(complex(1, -c.slope), 10); !ok || floor > c.least || floor < c.least-0.2 {
			t.Errorf("%s with the slope %v: got %v, %v, want a little below %v", c.problem.Q, c.slope, floor, ok, c.least)
		}
	}
}

func TestThereIsNoFloorWhereThePotentialMayFallWithoutBound(t *testing.T) {
	inf := math.Inf(1)
	for _, p := range []treetest.Problem{
		{A: -inf, B: inf, Q: "x^2+1e-20i*x^3"},
		{A: 0, B: 1, Q: "-1i/sqrt(x)"},
		{A: 0, B: 1, Q: "-1i", R: "x"},
		{A: 0, B: inf, Q: "x^2-1i/x"},
	} {
		if profile := paneltree.NewProfile(treetest.New[complex128](t, p)); profile != nil {
			if floor, ok := profile.Floor(1-1i, 10); ok {
				t.Errorf("%s has the floor %v", p.Q, floor)
			}
		}
	}
}
