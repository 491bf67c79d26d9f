package spec

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"spps/internal/fault"
)

func decodeBatch(t *testing.T, body string) *Batch {
	t.Helper()
	request, err := DecodeWithFiles(t.Context(), []byte(body), nil, AnyKind, Limits{})
	if err != nil || request.Batch == nil {
		t.Fatalf("%s: %v", body, err)
	}
	return request.Batch
}

// sweepOf returns a sweep of a problem that uses b and c, and defines a and d.
func sweepOf(sweep string) string {
	return `{"problem": {"interval": [0, 1], "q": "b*x", "r": "c", "parameters": {"a": 4, "c": 1, "d": "2*b"}}, "sweep": ` + sweep + `}`
}

func TestValuesOfASweep(t *testing.T) {
	for values, want := range map[string][]complex128{
		`[3, "pi/a", {"im": 2}, 3]`:                                   {3, math.Pi / 4, 2i, 3},
		`{"from": 0, "to": 0.5, "points": 6}`:                         {0, 0.1, 0.2, 0.3, 0.4, 0.5},
		`{"From": 1, "to": -1, "points": "3", "spacing": "Linear"}`:   {1, 0, -1},
		`{"from": "1+2i", "to": 3, "points": 3}`:                      {1 + 2i, 2 + 1i, 3},
		`{"from": 2, "to": 2, "points": 1}`:                           {2},
		`{"from": -1e308, "to": 1e308, "points": 3}`:                  {-1e308, 0, 1e308},
		`{"from": 1e-35, "to": 1e-31, "points": 5, "spacing": "log"}`: {1e-35, 1e-34, 1e-33, 1e-32, 1e-31},
		`{"from": -1000, "to": -0.1, "points": 3, "spacing": "log"}`:  {-1000, -10, -0.1},
	} {
		if got := decodeBatch(t, sweepOf(`{"b": `+values+`}`)); got.Total != len(want) || !slices.Equal(got.Sweep[0].Values, want) {
			t.Errorf("%s gives %v, want %v", values, got.Sweep, want)
		}
	}
	doubling := decodeBatch(t, sweepOf(`{"b": {"from": 3, "to": "3*2^50", "spacing": "log"}}`)).Sweep[0]
	for k, z := range doubling.Values {
		if math.Abs(real(z)/math.Ldexp(3, k)-1) > 1e-14 || !doubling.Log || len(doubling.Values) != defaultSweepPoints {
			t.Errorf("value %d is %v", k, z)
		}
	}
}

func TestItemsAreTheProductOfASweep(t *testing.T) {
	batch := decodeBatch(t, sweepOf(`{"c": [5, 7], "a": null, "b": [0.1, "2i", 3]}`))
	want := [][2]complex128{{5, 0.1}, {5, 2i}, {5, 3}, {7, 0.1}, {7, 2i}, {7, 3}}
	if batch.Total != len(want) {
		t.Fatalf("there are %d items", batch.Total)
	}
	for k, values := range want {
		request, parameters, err := batch.Item(t.Context(), k)
		if err != nil || !slices.Equal(parameters, []Parameter{{"c", values[0]}, {"b", values[1]}}) {
			t.Fatalf("item %d: %v, %v", k, parameters, err)
		}
		if r, q := valueAt(t, request.Problem.R, 0.5), valueAt(t, request.Problem.Q, 0.5); r != values[0] || q != values[1]/2 {
			t.Errorf("item %d has r = %v and q = %v", k, r, q)
		}
	}
}

func TestSweptNameStandsAnywhere(t *testing.T) {
	for _, parameters := range []string{``, `"parameters": null,`, `"Parameters": {"s": 99},`} {
		batch := decodeBatch(t, `{"sweep": {"s": [2]}, "problem": {`+parameters+`
			"interval": [0, "2*s"], "q": {"breaks": ["s"], "pieces": [0, "s"]}, "coupling": {"phase": "s/4"}, "count": "s"}}`)
		request, _, err := batch.Item(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		if p := request.Problem; p.B != 4 || valueAt(t, p.Q, 1.9) != 0 || valueAt(t, p.Q, 2.1) != 2 || p.Coupling.Phase != 0.5 || request.Query.Count != 2 {
			t.Errorf("%s: got %+v", parameters, p)
		}
	}
}

func TestFaultsOfABatch(t *testing.T) {
	for _, test := range []struct {
		body            string
		code            Code
		pointer, phrase string
	}{
		{`[]`, InvalidRequest, "", `give {"problems"`},
		{`{}`, InvalidRequest, "/problems", "no problem"},
		{`{"interval": [0, 1]}`, InvalidRequest, "", "POST /eigenvalues"},
		{`{"problems": []}`, InvalidRequest, "/problems", "empty"},
		{`{"problems": [{}], "sweep": {}}`, InvalidRequest, "/sweep", "together"},
		{`{"problems": [{}], "swep": {}}`, InvalidRequest, "/swep", `"sweep"`},
		{`{"problems": [{}` + strings.Repeat(",{}", 100) + `]}`, LimitExceeded, "/problems", "limit of 100"},
		{`{"problem": {}}`, InvalidRequest, "/sweep", "required"},
		{`{"sweep": {}}`, InvalidRequest, "/problem", "required"},
		{`{"problem": 1, "sweep": {}}`, InvalidRequest, "/problem", "an object"},
		{sweepOf(`{}`), InvalidRequest, "/sweep", "no parameter"},
		{sweepOf(`{"B": [1]}`), InvalidRequest, "/sweep/B", "letter case"},
		{sweepOf(`{"=1+1": [1]}`), InvalidRequest, "/sweep/=1+1", "cannot be written"},
		{sweepOf(`{"b": 1}`), InvalidRequest, "/sweep/b", "a list of values"},
		{sweepOf(`{"b": []}`), InvalidRequest, "/sweep/b", "empty"},
		{sweepOf(`{"b": [1, "inf"]}`), InvalidRequest, "/sweep/b/1", "finite"},
		{sweepOf(`{"b": ["d"]}`), InvalidRequest, "/sweep/b/0", "unknown"},
		{sweepOf(`{"b": {"from": 0}}`), InvalidRequest, "/sweep/b/to", "required"},
		{sweepOf(`{"b": {"from": 0, "to": 1, "points": 1}}`), InvalidRequest, "/sweep/b/points", "at least 2"},
		{sweepOf(`{"b": {"from": 0, "to": 1, "spacing": "log"}}`), InvalidRequest, "/sweep/b/spacing", "one sign"},
		{sweepOf(`{"b": {"from": 0, "to": 1, "points": 1e30}}`), LimitExceeded, "/sweep/b/points", "limit of 100"},
		{sweepOf(`{"b": {"from": 0, "to": 1}, "c": [1, 2]}`), LimitExceeded, "/sweep", "limit of 100"},
	} {
		_, err := DecodeWithFiles(t.Context(), []byte(test.body), nil, Many, Limits{Items: 100})
		got, ok := errors.AsType[*Error](err)
		if !ok || got.Code != test.code || !slices.Equal(pointers(got), []string{test.pointer}) || !strings.Contains(got.Detail, test.phrase) {
			t.Errorf("%.200s: got %+v", test.body, got)
		}
	}
	if got := refusal(t, `{"problems": []}`, Limits{}); !strings.Contains(got.Detail, "/eigenvalues/batch") {
		t.Errorf("a batch at the wrong route gets %q", got.Detail)
	}
}

func TestFaultsOfItemsPointIntoTheBatch(t *testing.T) {
	for body, want := range map[string]string{
		`{"Problems": [{"interval": [0, 1]}, {"interval": [0, 1], "Q": "x+"}]}`:                 "/Problems/1/Q",
		`{"problems": [{"interval": [0, 1]}, null]}`:                                            "/problems/1",
		`{"problems": [{"interval": [0, 1]}, {}]}`:                                              "/problems/1/interval",
		`{"problems": [{"interval": [0, 1]}, {"interval": [0, 1], "series": {}}]}`:              "/problems/1/series",
		`{"sweep": {"b": [1, -1]}, "problem": {"interval": [0, "b"]}}`:                          "/problem/interval",
		`{"problem": {"interval": [0, 1], "parameters": {"c": "b/b"}}, "sweep": {"b": [1, 0]}}`: "/problem/parameters/c",
	} {
		batch := decodeBatch(t, body)
		good, _, err := batch.Item(t.Context(), 0)
		if err != nil {
			t.Fatalf("%s: %v", body, err)
		}
		if located := good.Locate(&fault.Refusal{Field: "q"}).Faults[0].Pointer; !slices.Contains([]string{"/problems/0/q", "/problem/q"}, strings.ToLower(located)) {
			t.Errorf("%s: the solver's fault is at %s", body, located)
		}
		_, _, err = batch.Item(t.Context(), 1)
		if got, ok := errors.AsType[*Error](err); !ok || !slices.Equal(pointers(got), []string{want}) {
			t.Errorf("%s: got %+v, want %s", body, got, want)
		}
	}
}
