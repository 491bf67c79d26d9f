package handlers

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"spps/internal/spec"
)

func TestRefusalsOfRoughProblems(t *testing.T) {
	const unit = `{"x": [0, 1], "y": [1, 2]}`
	f := newFixture(t)
	for _, test := range []struct{ fields, code, pointer, detail string }{
		{`"w": ` + unit, "ill_posed", "/w", "/w covers 0 to 1, but is used for x from 1 to 2"},
		{`"q": {"breaks": [1.5], "pieces": [` + unit + `, 0]}`, "ill_posed", "/q", "/q/pieces/0 covers 0 to 1, but is used for x from 1 to 1.5"},
		{`"p": "1/N2", "functions": {"N2": ` + unit + `}`, "ill_posed", "/p", "/functions/N2 covers 0 to 1"},
		{`"q": {"y": [0, 1], "x": [0` + strings.Repeat(",1", spec.DefaultLimits.Rows) + `]}`, "limit_exceeded", "/q/x", "limit of 250000"},
		{`"q": "sign(sin(1e6*x))"`, "limit_exceeded", "/q", "limit of 250000"},
		{`"q": "mod(x, 1e-6)"`, "limit_exceeded", "/q", "limit of 250000"},
		{`"interfaces": [{"x": 1, "matrix": [[1, 2], [2, 4]]}]`, "ill_posed", "/interfaces/0/matrix", "singular"},
		{`"coupling": {"matrix": [[1, 2], [2, 4]]}`, "ill_posed", "/coupling/matrix", "singular"},
	} {
		got := f.expectRefusal(f.post("/eigenvalues", `{"interval": [0, 2], `+test.fields+`}`), http.StatusUnprocessableEntity, test.code)
		if len(got.Errors) != 1 || got.Errors[0].Pointer != test.pointer || !strings.Contains(got.Detail, test.detail) {
			t.Errorf("%.80s: got %+v, want %q at %s", test.fields, got, test.detail, test.pointer)
		}
	}
}

func TestLimitsAdmitThreeLongComplexTables(t *testing.T) {
	const rows, longest = 100_000, "-1.2345678901234567e-05"
	var x strings.Builder
	for k := range rows - 1 {
		fmt.Fprintf(&x, "%.16e, ", float64(k-rows))
	}
	y := `{"re": ` + longest + `, "im": ` + longest + `}`
	table := `{"x": [` + x.String() + `0], "y": [` + strings.Repeat(y+", ", rows-1) + y + `]}`
	body := fmt.Appendf(nil, `{"interval": [-1, 0], "p": %s, "q": %[1]s, "r": %[1]s}`, table)
	if _, err := spec.Decode(body, spec.DefaultLimits); err != nil || len(body) > DefaultMaxBody {
		t.Errorf("a body of %d bytes: %v", len(body), err)
	}
}
