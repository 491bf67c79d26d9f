package handlers

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"math"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"

	"spps/internal/solver"
)

// layers on (0, 3) is r = 1 up to 2 and 4 beyond. The travel times are equal, so λ₀ = (π/4)².
const layers = "depth;r\r\n0;1,0\r\n1;\r\n2;1,0\r\n2;4,0\r\n3;4,0\r\n"

func onLayers(table string) string {
	return `{"interval": [0, 3], "count": 1, "functions": {"depth": ` + table + `}, "r": "depth"}`
}

// formOf returns a form and its type. fields holds a name, a file name and a content for each part.
func formOf(fields ...string) (body, contentType string) {
	var buffer bytes.Buffer
	writer := multipart.NewWriter(&buffer)
	for k := 0; k < len(fields); k += 3 {
		part, _ := writer.CreateFormFile(fields[k], fields[k+1])
		_, _ = part.Write([]byte(fields[k+2]))
	}
	_ = writer.Close()
	return buffer.String(), writer.FormDataContentType()
}

func (f *fixture) postForm(path string, fields ...string) reply {
	f.t.Helper()
	body, contentType := formOf(fields...)
	return f.post(path, body, "Content-Type", contentType)
}

func inGzip(text string) string {
	var buffer bytes.Buffer
	writer := gzip.NewWriter(&buffer)
	_, _ = writer.Write([]byte(text))
	_ = writer.Close()
	return buffer.String()
}

type layersAnswer struct {
	Eigenvalues []struct{ Re float64 }
	Warnings    []solver.Warning
}

func (a layersAnswer) check(t *testing.T, scale float64, warning string) {
	t.Helper()
	if len(a.Eigenvalues) != 1 || !(math.Abs(a.Eigenvalues[0].Re*scale-math.Pi*math.Pi/16) < 1e-13) {
		t.Errorf("got %+v, want (π/4)²/%v", a, scale)
	}
	if (warning == "") != (len(a.Warnings) == 0) || warning != "" && a.Warnings[0] != (solver.Warning{Code: "rows_skipped", Detail: warning}) {
		t.Errorf("got the warnings %v, want %q", a.Warnings, warning)
	}
}

func TestEveryFormOfTableGivesTheSameAnswer(t *testing.T) {
	f := newFixture(t)
	text, _ := json.Marshal(layers)
	const line3 = "/functions/depth: 1 row lacks a value and was left out (line 3)"
	unlabelled, _ := formOf("request", "", onLayers(`{"file": "t"}`), "t", "", layers)
	for _, test := range []struct {
		got     reply
		warning string
	}{
		{f.post("/eigenvalues", onLayers(`{"csv": `+string(text)+`, "x": "depth", "y": 1}`)), line3},
		{f.post("/eigenvalues", onLayers(`{"x": [1, 2, 2, 2.5], "y": [1, 1, 4, 4], "extend": "constant", "interpolation": "pchip"}`)), ""},
		{f.post("/eigenvalues", onLayers(`{"x": [1, 2], "y": [1, 4], "extend": "constant", "interpolation": "step"}`)), ""},
		{f.post("/eigenvalues", onLayers(`{"x": [0, NaN, 1, 1.5, 2, 2, 3], "y": [1, 9, null, "", 1, 4, 4]}`)), "/functions/depth: 3 rows lack a value and were left out (indices 1, 2, 3)"},
		{f.postForm("/eigenvalues", "request", "", onLayers(`{"file": "table"}`), "table", "cast.csv", layers), line3},
		{f.postForm("/eigenvalues", "table", "cast.csv", inGzip(layers), "request", "r.json", onLayers(`{"file": "data/cast.csv"}`)), line3},
		{f.post("/eigenvalues", inGzip(unlabelled)), line3},
		{f.post("/eigenvalues", onLayers(`{"csv": `+string(text)+`}`), "Content-Type", "multipart/form-data; boundary=x"), line3},
	} {
		f.expectOK(test.got)
		var answer layersAnswer
		_ = json.Unmarshal(test.got.body, &answer)
		answer.check(t, 1, test.warning)
	}
}

func TestCharacteristicFunctionWarnsOfSkippedRows(t *testing.T) {
	f := newFixture(t)
	for _, question := range []string{`"series": {}`, `"grid": {"re": [0, 1], "im": [0, 0]}`} {
		got := f.postForm("/characteristic", "t", "", layers, "request", "", `{"interval": [0, 3], "r": {"file": "t"}, `+question+`}`)
		if f.expectOK(got); !bytes.Contains(got.body, []byte(`"warnings":[{"code":"rows_skipped"`)) {
			t.Errorf("%s: there is no warning", question)
		}
	}
}

func TestSweepReadsAFile(t *testing.T) {
	f := newFixture(t)
	got := f.postForm("/eigenvalues/batch", "t", "cast.csv", layers, "request", "",
		`{"problem": {"interval": [0, 3], "count": 1, "functions": {"c": {"file": "cast.csv"}}, "r": "s*c"}, "sweep": {"s": [1, 2]}}`)
	f.expectOK(got)
	var answer struct{ Results []layersAnswer }
	if _ = json.Unmarshal(got.body, &answer); len(answer.Results) != 2 {
		t.Fatalf("got %s", got.body)
	}
	for k, result := range answer.Results {
		result.check(t, float64(k+1), "/functions/c: 1 row lacks a value and was left out (line 3)")
	}
}

func TestFaultsOfTablesAndForms(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.MaxBody, c.Limits.Values = 4000, 100 })
	const invalid, unprocessable = "invalid_request", http.StatusUnprocessableEntity
	request := onLayers(`{"file": "cast.csv"}`)
	whole, _ := formOf("request", "", request, "t", "cast.csv", layers)
	half := inGzip(strings.Repeat("\n", 2500))
	for _, test := range []struct {
		got          reply
		status       int
		code, phrase string
	}{
		{f.post("/eigenvalues", onLayers(`{"file": "table_test.go"}`)), unprocessable, invalid, "/functions/depth/file: no file came with the request"},
		{f.post("/eigenvalues", onLayers(`{"csv": "cast.csv"}`)), unprocessable, invalid, `the name of a file under "file"`},
		{f.post("/eigenvalues", onLayers(`{"csv": "0,1\n3,1", "file": "a"}`)), unprocessable, invalid, `"file" cannot be given together with "csv"`},
		{f.post("/eigenvalues", onLayers(`{"csv": "z,r\n0,1\n3,1", "y": "R2"}`)), unprocessable, invalid, `/functions/depth/y: no column is headed "R2"`},
		{f.post("/eigenvalues", onLayers(`{"csv": "z,r\n0,1\n3,1", "y": -1}`)), unprocessable, invalid, "/functions/depth/y: this chooses no column"},
		{f.post("/eigenvalues", onLayers(`{"csv": "z,r\n0,1\n1,\n3,1\n2,1"}`)), unprocessable, invalid, "/functions/depth/csv: line 5: 2 is out of order after 3"},
		{f.post("/eigenvalues", onLayers(`{"x": [0, null, 3, 2], "y": [1, 1, 1, 1]}`)), unprocessable, invalid, "/functions/depth/x/3: 2 is out of order"},
		{f.post("/eigenvalues", onLayers(`{"csv": "1,1\n3,1"}`)), unprocessable, "ill_posed", `add "extend": "constant"`},
		{f.post("/eigenvalues", onLayers(`{"csv": "0,\n1,1\n3,1"}`)), unprocessable, "ill_posed", "left out (line 1), covers 1 to 3"},
		{f.post("/eigenvalues", `{"interval": [0, 1], "q": NaN}`), http.StatusBadRequest, "invalid_json", "column 27: NaN is not"},
		{f.post("/eigenvalues", `{"interval": [0, 1], "eigenfunctions": {"x": [0, NaN]}}`), http.StatusBadRequest, "invalid_json", "column 50: NaN is not"},
		{f.postForm("/eigenvalues", "t", "cast.csv", layers), unprocessable, invalid, `0 parts named "request"`},
		{f.postForm("/eigenvalues", "request", "", request, "t", "other.csv", layers), unprocessable, invalid, `no part or file called "cast.csv" (it has "other.csv")`},
		{f.postForm("/eigenvalues", "request", "", request, "a", "cast.csv", layers, "b", "cast.csv", layers), unprocessable, invalid, "2 parts of the form"},
		{f.post("/eigenvalues", whole[:len(whole)-80]), http.StatusBadRequest, CodeUnreadable, "starts as a form"},
		{f.postForm("/eigenvalues", "request", "", request, "a", "", half, "b", "", half), http.StatusRequestEntityTooLarge, codeBodyTooLarge, "once unpacked"},
		{f.postForm("/eigenvalues", "request", "", `{"interval": [0, 3], "q": {"file": "t"}, "r": {"file": "t"}}`, "t", "", layers+strings.Repeat("4;\n", 25)),
			unprocessable, "limit_exceeded", "/r/file: the tables up to here hold more than the limit of 100 values"},
	} {
		if refusal := f.expectRefusal(test.got, test.status, test.code); !strings.Contains(refusal.Detail, test.phrase) {
			t.Errorf("got %q, want %q", refusal.Detail, test.phrase)
		}
	}
	if held := f.bodies.Used(); held != 0 {
		t.Errorf("%d bytes are still claimed", held)
	}
}
