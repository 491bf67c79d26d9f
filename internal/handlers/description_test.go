package handlers

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
)

// expectDescribed sends a request that the contract must allow, and returns its equations.
func (f *fixture) expectDescribed(body string) string {
	f.t.Helper()
	if err := f.conforms("/describe", body); err != nil {
		f.t.Errorf("%s breaks the contract: %v", body, err)
	}
	var description struct{ Equations []string }
	got := f.post("/describe", body, "Accept", "text/csv")
	if json.Unmarshal(got.body, &description) != nil || len(description.Equations) == 0 || got.header.Get("Content-Type") != jsonType {
		f.t.Errorf("%s: got %d %.300s", body, got.status, got.body)
	}
	return strings.Join(description.Equations, "")
}

func TestDescribeRunsInThePoolAndSolvesNothing(t *testing.T) {
	f := newFixture(t)
	got := f.expectDescribed(`{"equation": "psi'' + (lambda - V)*psi = 0", "interval": [0, "inf"], "parameters": {"a": "inf"}, "region": {"center": 0, "radius": 1},
		"functions": {"V": "i*(x < 1)"}, "plane": {"re": [-1, 1], "im": [-1, 1]}, "scalars": ["a", "b"], "samples": {"x": [0, 2], "points": 3}}`)
	if !strings.Contains(got, "<mi>ψ</mi>") {
		t.Errorf("got %s", got)
	}
	f.expectMetrics("spps_queue_duration_seconds_count 1", "spps_solve_duration_seconds_count 0")
}

func TestDescribeWarnsOfSkippedRows(t *testing.T) {
	f := newFixture(t)
	for y, want := range map[string]bool{"2": false, "null": true} {
		got := f.post("/describe", `{"interval": [0, 1], "q": {"x": [0, 0.5, 1], "y": [1, `+y+`, 3]}}`)
		if f.expectOK(got); strings.Contains(string(got.body), `"warnings":[{"code":"rows_skipped"`) != want {
			t.Errorf("with y = %s, got %.100s…%s", y, got.body, got.body[len(got.body)-200:])
		}
	}
}

func TestDescribePointsAtEachFault(t *testing.T) {
	f := newFixture(t)
	for fields, pointer := range map[string]string{
		`"q": "<b>"`:                          "/q",
		`"samples": {"x": [2, 3]}`:            "/samples/x",
		`"samples": {"points": 1}`:            "/samples/points",
		`"plane": {"center": 0, "radius": 1}`: "/plane",
		`"plane": {"re": [0, 1]}`:             "/plane/im",
		`"scalars": [{}]`:                     "/scalars/0",
	} {
		got := f.post("/describe", `{"interval": [0, 1], `+fields+"}")
		if f.expectRefusal(got, http.StatusUnprocessableEntity, "invalid_request"); !strings.Contains(string(got.body), `"pointer":"`+pointer+`"`) {
			t.Errorf("%s: got %s", fields, got.body)
		}
	}
	f.expectRefusal(f.post("/eigenvalues", `{"interval": [0, 1], "scalars": []}`), http.StatusUnprocessableEntity, "invalid_request")
}
