package handlers

import (
	"bytes"
	"encoding/json"
	"math"
	"net/http"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/getkin/kin-openapi/openapi3filter"

	"spps/api"
	"spps/internal/solver"
	"spps/internal/spec"
)

type answer struct {
	Eigenvalues []struct {
		Index  int
		Re, Im float64
	}
	Complete bool
}

// conforms returns the contract's objection to a request's body, if any.
func (f *fixture) conforms(path, body string) error {
	request := f.request(f.t.Context(), http.MethodPost, path, body, "Content-Type", jsonType)
	return openapi3filter.ValidateRequest(f.t.Context(), f.inContract(request))
}

// expectSolved sends a request that the contract must allow and the service must answer in full.
func (f *fixture) expectSolved(body string) (solved answer) {
	f.t.Helper()
	if err := f.conforms("/eigenvalues", body); err != nil {
		f.t.Errorf("%s breaks the contract: %v", body, err)
	}
	got := f.post("/eigenvalues", body)
	if json.Unmarshal(got.body, &solved) != nil || len(solved.Eigenvalues) == 0 || !solved.Complete {
		f.t.Errorf("%s: got %d %.300s", body, got.status, got.body)
	}
	return solved
}

// expectAnswered is expectSolved for any route but that of batches.
func (f *fixture) expectAnswered(path, body string) {
	f.t.Helper()
	switch path {
	case "/eigenvalues":
		f.expectSolved(body)
	case "/describe":
		f.expectDescribed(body)
	default:
		f.characteristic(body)
	}
}

func TestContractIsValidAndServed(t *testing.T) {
	f := newFixture(t)
	if err := f.contract.Validate(t.Context()); err != nil {
		t.Error(err)
	}
	if !bytes.Equal(f.get("/openapi.yaml").body, api.OpenAPI) {
		t.Error("/openapi.yaml is not the embedded file")
	}
	for path, item := range f.contract.Paths.Map() {
		if item.Get != nil {
			f.expectOK(f.get(path))
		}
	}
}

func TestContractStatesTheDefaultLimits(t *testing.T) {
	schemas := newFixture(t).contract.Components.Schemas
	fields := schemas["Request"].Value.Properties
	fields["terms"], fields["points"] = schemas["Series"].Value.Properties["terms"], schemas["GridPoints"]
	limits := spec.DefaultLimits
	for name, want := range map[string]int{"count": limits.Solver.Eigenvalues, "start": limits.Start, "terms": solver.MaxTerms, "points": limits.Solver.Samples} {
		if got := *fields[name].Value.OneOf[0].Value.Max; got != float64(want) {
			t.Errorf("the maximum of %s is %v, want %d", name, got, want)
		}
	}
	fields["x"] = schemas["Table"].Value.Properties["x"]
	for name, want := range map[string]int{"x": limits.Rows, "interfaces": limits.Solver.Breaks} {
		if got := *fields[name].Value.MaxItems; got != uint64(want) {
			t.Errorf("%s may have %d items, want %d", name, got, want)
		}
	}
}

func TestContractAndServiceRefuseAlike(t *testing.T) {
	f := newFixture(t)
	for _, body := range []string{
		`{}`,
		`{"interval": [0]}`,
		`{"interval": [0, 1], "cuont": 1}`,
		`{"interval": [0, 1], "count": 0}`,
		`{"interval": [0, 1], "tolerance": 1}`,
		`{"interval": [0, 1], "left": {"du": 1, "pdu": 1}}`,
		`{"interval": [0, 1], "q": {"breaks": [0.5]}}`,
		`{"interval": [0, 1], "q": {"x": [0, 1]}}`,
		`{"interval": [0, 1], "q": {"x": [0, 1], "y": [0, 1], "interpolation": "akima"}}`,
		`{"interval": [0, 1], "interfaces": [{"x": 0.5}]}`,
		`{"interval": [0, 1], "coupling": {"matrix": [[1, 0]]}}`,
		`{"interval": [0, 1], "equation": 1}`,
		`{"interval": [0, 1], "equation": []}`,
		`{"interval": [0, 1], "variable": 1}`,
		`{"interval": [0, 1], "eigenvalue": ["k"]}`,
		`{"interval": [0, 1], "equation": "u'' + lambda*u", "unknowns": []}`,
		`{"interval": [0, 1], "left": [0]}`,
		`{"interval": [0, 1], "columns": ["lambda"]}`,
		`{"interval": [0, 1], "matrices": {"X": []}}`,
		`{"interval": [0, 1], "eigenfunctions": {"points": 2, "x": [0]}}`,
	} {
		if f.conforms("/eigenvalues", body) == nil {
			t.Errorf("the contract allows %s", body)
		}
		f.expectRefusal(f.post("/eigenvalues", body), http.StatusUnprocessableEntity, "invalid_request")
	}
}

func TestExamplesOfTheContractAreSolved(t *testing.T) {
	f := newFixture(t)
	for _, path := range []string{"/eigenvalues", "/characteristic", "/describe"} {
		examples := f.contract.Paths.Value(path).Post.RequestBody.Value.Content[jsonType].Examples
		if len(examples) == 0 {
			t.Fatalf("%s has no examples", path)
		}
		for _, example := range examples {
			body, err := json.Marshal(example.Value.Value)
			if err != nil {
				t.Fatal(err)
			}
			f.expectAnswered(path, string(body))
		}
	}
}

func TestADefaultExcludesNothing(t *testing.T) {
	f := newFixture(t)
	// The range and the region hold more eigenvalues than the default count.
	for field, defaults := range map[string]string{
		`"near": 400`:       `"start": 0, "count": 10`,
		`"range": [0, 200]`: `"start": 0.0, "count": 1e1`,
		`"region": {"center": 0, "radius": 200}, "q": "i"`: `"start": 0, "count": 10`,
		`"coupling": "periodic"`:                           `"left": "dirichlet", "right": "dirichlet"`,
	} {
		body := `{"interval": [0, "pi"], ` + field
		if got, want := f.expectSolved(body+", "+defaults+"}"), f.expectSolved(body+"}"); !slices.Equal(got.Eigenvalues, want.Eigenvalues) {
			t.Errorf("%s beside %s: got %v, want %v", defaults, field, got, want)
		}
	}
}

func TestContractAndManualListEveryCode(t *testing.T) {
	listed := newFixture(t).contract.Components.Schemas["Problem"].Value.Properties["code"].Value.Enum
	source, sourceErr := os.ReadFile("refusal.go")
	manual, manualErr := os.ReadFile("../../docs/errors.md")
	codes := regexp.MustCompile(`\b[cC]ode\w+ += "(\w+)"`).FindAllSubmatch(source, -1)
	if sourceErr != nil || manualErr != nil || len(codes) == 0 {
		t.Fatalf("found %d codes: %v, %v", len(codes), sourceErr, manualErr)
	}
	for _, match := range codes {
		if code := string(match[1]); !slices.Contains(listed, any(code)) || !bytes.Contains(manual, []byte("`"+code+"`")) {
			t.Errorf("the contract or the manual leaves out %s", code)
		}
	}
}

func TestEigenvaluesOfAString(t *testing.T) {
	f := newFixture(t)
	// -u'' + 2 u = λ u on (0, π) has λ = (index + 1)² + 2.
	for selection, indices := range map[string][]int{
		`"count": 3`:                  {0, 1, 2},
		`"start": 99999, "count": 1`:  {99999},
		`"near": 20, "count": 2`:      {3, 4},
		`"range": [5, 20]`:            {1, 2, 3},
		`"count": 1, "w": "2 - 1"`:    {0},
		`"count": 1, "left": {"u":2}`: {0},
	} {
		var got []int
		for _, row := range f.expectSolved(`{"interval": [0, "pi"], "q": 2, ` + selection + `}`).Eigenvalues {
			got = append(got, row.Index)
			if want := math.Pow(float64(row.Index+1), 2) + 2; math.Abs(row.Re-want) > 1e-14*want || row.Im != 0 {
				t.Errorf("%s: got %+v, want %v", selection, row, want)
			}
		}
		if !slices.Equal(got, indices) {
			t.Errorf("%s: indices %v, want %v", selection, got, indices)
		}
	}
}

func TestSolversRefusalPointsIntoTheRequest(t *testing.T) {
	f := newFixture(t)
	got := f.post("/eigenvalues", `{"interval": [0, 2], "w": "1/(x-1)^2"}`)
	var refusal struct{ Errors []struct{ Pointer string } }
	if json.Unmarshal(got.body, &refusal) != nil || got.status != http.StatusUnprocessableEntity ||
		len(refusal.Errors) != 1 || refusal.Errors[0].Pointer != "/w" {
		t.Errorf("got %d %s, want a 422 at /w", got.status, got.body)
	}
}
