package handlers

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"

	"spps/internal/render"
)

// These decoders make the contract's validator refuse a picture that does not parse, and check every
// line of a stream.
func init() {
	picture := func(parse func(body []byte) error) openapi3filter.BodyDecoder {
		return func(r io.Reader, _ http.Header, _ *openapi3.SchemaRef, _ openapi3filter.EncodingFn) (any, error) {
			body, _ := io.ReadAll(r)
			return string(body), parse(body)
		}
	}
	openapi3filter.RegisterBodyDecoder("image/svg+xml", picture(func(body []byte) error { return xml.Unmarshal(body, new(struct{})) }))
	openapi3filter.RegisterBodyDecoder("image/png", picture(func(body []byte) error {
		_, err := png.DecodeConfig(bytes.NewReader(body))
		return err
	}))
	openapi3filter.RegisterBodyDecoder("application/x-ndjson", func(r io.Reader, _ http.Header, schema *openapi3.SchemaRef, _ openapi3filter.EncodingFn) (value any, err error) {
		body, _ := io.ReadAll(r)
		for line := range bytes.Lines(body) {
			if value = nil; err == nil {
				err = json.Unmarshal(line, &value)
			}
			if err == nil {
				err = schema.Value.VisitJSON(value)
			}
		}
		return value, err
	})
}

func TestAcceptHeader(t *testing.T) {
	for header, want := range map[string]render.Format{
		"":                                     render.AsJSON,
		"*/*":                                  render.AsJSON,
		"application/xml":                      render.AsJSON,
		"text/html,image/webp,*/*;q=0.8":       render.AsJSON,
		"application/json, text/plain, */*":    render.AsJSON,
		"text/csv;q=0":                         render.AsJSON,
		"Text/CSV; q=0.9":                      render.AsCSV,
		"*/*, text/csv;charset=utf-8":          render.AsCSV,
		"image/png;q=0.5, image/svg+xml;q=0.6": render.AsSVG,
		"image/*":                              render.AsSVG,
		"image/png, image/svg+xml":             render.AsPNG,
		"application/json;q=0, */*":            render.AsNDJSON,
		"*/*, application/*;q=0":               render.AsCSV,
		"application/*;q=0.2, */*;q=0.5":       render.AsCSV,
		"image/*, image/svg+xml;q=0.5":         render.AsPNG,
		"image/*;q=0, image/png;q=0.1":         render.AsPNG,
		"image/*, */*":                         render.AsSVG,
		"*/*;q=0":                              render.AsJSON,
		"text/html, image/gif, *; q=.2":        render.AsJSON,
		"text/csv;header=present, */*;q=0.1":   render.AsCSV,
		"application/json;v=2;q=0, */*":        render.AsJSON,
		"text/csv, text/csv;charset=UTF-8;q=0, image/png;q=0.1": render.AsPNG,
		`text/csv;a="b,c";q=0.1, image/png;q=0.2`:               render.AsPNG,
		";;, application/x-ndjson":                              render.AsNDJSON,
	} {
		if got := accepted([]string{header}); got != want {
			t.Errorf("%q gives %v, want %v", header, got, want)
		}
	}
	f := newFixture(t)
	for path, want := range map[string]string{"/eigenvalues": "text/csv; charset=utf-8", "/eigenvalues?format=JSON": jsonType} {
		if got := f.post(path, plainProblem, "Accept", "text/csv").header.Get("Content-Type"); got != want {
			t.Errorf("%s gives %s", path, got)
		}
	}
}

func TestEveryExampleOfTheContractInEveryFormat(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	for _, path := range []string{"/eigenvalues", batchPath, "/characteristic"} {
		operation := f.contract.Paths.Value(path).Post
		for name, example := range operation.RequestBody.Value.Content[jsonType].Examples {
			body, err := json.Marshal(example.Value.Value)
			if err != nil || f.conforms(path, string(body)) != nil {
				t.Fatalf("%s breaks the contract", name)
			}
			for mediaType := range operation.Responses.Status(http.StatusOK).Value.Content {
				got := f.post(path, string(body), "Accept", mediaType)
				if !strings.HasPrefix(got.header.Get("Content-Type"), mediaType) || bytes.Contains(got.body, []byte("about:blank")) {
					t.Errorf("%s as %s: got %d %.300q", name, mediaType, got.status, got.body)
				}
			}
		}
	}
}

func TestTableHasTheDigitsOfJSON(t *testing.T) {
	f := newFixture(t)
	const body = `{"interval": [0, 70], "q": "0.001i*x", "count": 4}`
	rows, err := csv.NewReader(bytes.NewReader(f.post("/eigenvalues?format=csv", body).body)).ReadAll()
	if err != nil || len(rows) != 5 {
		t.Fatal(rows, err)
	}
	for k, want := range f.expectSolved(body).Eigenvalues {
		re, _ := strconv.ParseFloat(rows[k+1][1], 64)
		im, _ := strconv.ParseFloat(rows[k+1][2], 64)
		if re != want.Re || im != want.Im {
			t.Errorf("got %v, want %v", rows[k+1], want)
		}
	}
}

var dashedUpright = regexp.MustCompile(`<path d="M([\d.]+),[\d.]+L([\d.]+),[\d.]+" style="[^"]*dasharray`)

func TestPictureMarksJumpsAndNoKinks(t *testing.T) {
	f := newFixture(t)
	svg := f.post("/eigenvalues?format=svg", `{"interval": [0, 10], "count": 1, "eigenfunctions": {"points": 2},
		"p": {"breaks": [1, 2], "pieces": [1, 3, "1.5*x"]}, "q": "abs(x - 3.3) + sqrt(abs(x - 4.1)) + 1/sqrt(abs(x - 5))",
		"r": {"x": [0, 6, 7, 7, 10], "y": [1, 2, 1, 4, 1]}, "interfaces": [{"x": 9, "matrix": [[1, 0], [1, 1]]}]}`).body
	var at []float64
	for _, match := range dashedUpright.FindAllSubmatch(svg, -1) {
		x, _ := strconv.ParseFloat(string(match[1]), 64)
		at = append(at, x)
	}
	// The last is in the legend.
	if len(at) != 4 || math.Abs((at[1]-at[0])/(at[2]-at[0])-6.0/8) > 1e-3 {
		t.Errorf("the marks are at %v, want them in proportion to 1, 7 and 9", at)
	}
	if segments := bytes.Count(svg, []byte("L")); segments < 500 {
		t.Errorf("the curve has %d segments", segments)
	}
}

func TestPictureKeepsToTheLimitOfSamples(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.Limits.Solver.Samples = 1000 })
	const body = `{"interval": [0, 1], "start": 500, "count": 2, "eigenfunctions": true}`
	for f, coarse := range map[*fixture]bool{f: true, newFixture(t): false} {
		got := f.post("/eigenvalues?format=svg", body)
		if f.expectOK(got); bytes.Contains(got.body, []byte("too few")) != coarse {
			t.Errorf("the note on too few points should be there: %v", coarse)
		}
	}
}

func TestMapMarksItsZerosOrSaysWhyNot(t *testing.T) {
	const body = `{"interval": [0, "pi"], "grid": {"re": [0, 10], "im": [-1, 1], "points": 11}}`
	svg := newFixture(t).post("/characteristic?format=svg", body).body
	// The page is white too.
	if zeros := bytes.Count(svg, []byte("fill:#FFFFFF")) - 1; zeros != 3 {
		t.Errorf("%d zeros are marked, want 1, 4 and 9", zeros)
	}
	limited := newFixture(t, func(c *Config) { c.Limits.Solver.Eigenvalues = 2 })
	if svg := limited.post("/characteristic?format=svg", body).body; !bytes.Contains(svg, []byte("not marked")) {
		t.Errorf("got %.300s", svg)
	}
}

func TestPicturesOfNextToNothing(t *testing.T) {
	f := newFixture(t)
	for body, path := range map[string]string{
		`{"interval": [0, 1], "range": [1, 2], "eigenfunctions": true}`:                                      "/eigenvalues",
		`{"interval": ["-inf", "inf"], "q": "exp(-x^2)"}`:                                                    "/eigenvalues",
		`{"interval": [0, 1], "count": 5, "eigenfunctions": {"x": [0]}}`:                                     "/eigenvalues",
		`{"interval": [0, 1], "q": "x < 0.5", "count": 1, "eigenfunctions": {"x": [0.5, 0.5]}}`:              "/eigenvalues",
		`{"interval": [0, 1], "grid": {"re": [1, 1], "im": [2, 2], "points": [3, 3]}}`:                       "/characteristic",
		`{"interval": [0, 1], "grid": {"re": [1, 1], "im": [0, 2]}}`:                                         "/characteristic",
		`{"interval": [0, 1], "r": 0, "grid": {"re": [0, 1], "im": [0, 1], "points": 2}}`:                    "/characteristic",
		`{"interval": [0, 1], "r": 0, "series": {}}`:                                                         "/characteristic",
		`{"problem": {"interval": [0, "a"], "range": [0, 1]}, "sweep": {"a": [1]}}`:                          batchPath,
		`{"problem": {"interval": [0, 1], "q": "a+b", "near": 3}, "sweep": {"a": [0, "1+1i"], "b": [1, 1]}}`: batchPath,
	} {
		got := f.post(path+"?format=svg", body)
		if got.status != http.StatusOK || bytes.Contains(got.body, []byte("NaN")) || bytes.Contains(got.body, []byte("Inf")) {
			t.Errorf("%s: got %d %.300s", body, got.status, got.body)
		}
	}
}
