package acceptance_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"spps/internal/reference"
	"spps/internal/solver"
)

const (
	// wellConditioned is twice the condition of a uniform string.
	wellConditioned = 4
	// nudge is far above rounding, and below the relative gaps even at index 1e8.
	nudge = 0x1p-30
)

// measureConditions sets the condition of each finding of a request: the sum, over p, q and r on each
// of their pieces, of |∂λ/∂ log c| / max(|λ|, scale) for a factor c on that piece. It takes differences
// of the solver's answers, of which it needs two digits, and makes no use of their errors.
func measureConditions(t *testing.T, request fields, findings []finding) {
	t.Helper()
	for _, nudged := range nudges(request) {
		problem := decode(t, encode(t, nudged))
		// If so small a change gets a refusal, the condition is infinite.
		var rows []solver.Eigenvalue
		if result, err := solver.Solve(t.Context(), problem.Problem, problem.Query); err == nil {
			rows = result.Eigenvalues
		}
		for k, f := range findings {
			moved := math.Inf(1)
			for _, row := range rows {
				moved = min(moved, cmplx.Abs(row.Value-f.Value))
			}
			findings[k].condition += moved / (nudge * f.size)
		}
	}
}

// nudges returns the request with each piece of each coefficient changed in turn. The signs keep a
// critical end from oscillating.
func nudges(request fields) (all []fields) {
	request = merged(fields{"p": "1", "q": "0", "r": "1"}, request)
	for _, c := range []struct {
		name   string
		factor float64
	}{{"p", 1 + nudge}, {"q", 1 - nudge}, {"r", 1 + nudge}} {
		times := func(formula any) string { return fmt.Sprintf("%v*(%v)", c.factor, formula) }
		piecewise, ok := request[c.name].(fields)
		if !ok {
			all = append(all, merged(request, fields{c.name: times(request[c.name])}))
			continue
		}
		given := piecewise["pieces"].([]string)
		for k := range given {
			pieces := slices.Clone(given)
			pieces[k] = times(given[k])
			all = append(all, merged(request, fields{c.name: merged(piecewise, fields{"pieces": pieces})}))
		}
	}
	return all
}

// With q = 10 on the unit string, λ = π² + 10 moves by π² with p, by 10 with q and by λ with r. With
// q = -20 it is π² - 20, and the three add up to 40.
func TestConditionOfAUniformString(t *testing.T) {
	t.Parallel()
	for q, want := range map[float64]float64{10: 2, -20: 40 / (20 - math.Pi*math.Pi)} {
		p, s := reference.Clamped(slab(0, 0.5, 1, q, 1), slab(0.5, 1, 1, q, 1)), new(study)
		s.judgeBand(t, p, 0, 1)
		measureConditions(t, p.Fields(), s.findings)
		if got := s.findings[0].condition; math.Abs(got-want) > 1e-3 {
			t.Errorf("with q = %v the condition is %v, want %v", q, got, want)
		}
	}
}
