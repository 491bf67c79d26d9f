package describe_test

import (
	"encoding/json"
	"fmt"
	"html"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"spps/internal/describe"
	"spps/internal/spec"
)

func described(t *testing.T, body string) *describe.Description {
	t.Helper()
	request, err := spec.DecodeWithFiles(t.Context(), []byte(body), nil, spec.Description, spec.Limits{})
	if err != nil {
		t.Fatalf("%.300s: %v", body, err)
	}
	d, err := request.Description.Describe(t.Context())
	if err != nil {
		t.Fatalf("%.300s: %v", body, err)
	}
	return d
}

var tags = regexp.MustCompile(`<[^>]*>`)

// text returns what some math elements say.
func text(markup ...string) string {
	return strings.ReplaceAll(html.UnescapeString(tags.ReplaceAllString(strings.Join(markup, "; "), "")), "\u00a0", " ")
}

func TestEnds(t *testing.T) {
	for body, want := range map[string][2]string{
		`"interval": [-1, 1], "p": "1 - x^2"`:                                          {"singular principal", "singular principal"},
		`"interval": [-1, 1], "p": "sqrt(1 - x^2)", "right": "neumann"`:                {"regular conditions u=0", "regular conditions u′=0"},
		`"interval": [0, "pi/2"], "q": "log(x) + 1/cos(x)^2"`:                          {"regular conditions u=0", "singular principal"},
		`"interval": [0, "inf"], "q": "x", "left": {"u": "-lambda", "pdu": 1}`:         {"regular conditions −λu+pu′=0", "infinite principal"},
		`"interval": [0, 1], "equation": "u'' + u'/x + lambda*u = 0"`:                  {"singular principal", "regular conditions u=0"},
		`"interval": [0, 1], "left": "p*u' = 2*u", "right": "outgoing"`:                {"regular conditions pu′=2u", "regular outgoing"},
		`"interval": [0, 1], "equation": "(x*((x*w')'/x)')'/x = lambda*w"`:             {"singular principal", "regular conditions w=0; w′=0"},
		`"interval": [0, 1], "q": "-3/(16*x^2)", "left": {"like": "x^0.25"}`:           {"singular like x0.25", "regular conditions u=0"},
		`"interval": [0, 1], "coupling": "periodic"`:                                   {"regular coupling", "regular coupling"},
		`"interval": [0, 1], "left": ["u(0) = u(1)", "u'(0) = u'(1)"]`:                 {"regular conditions u(0)=u(1); u′(0)=u′(1)", "regular none"},
		`"interval": [0, 2], "q": {"x": [0, 1], "y": [1, 2]}`:                          {"unknown conditions u=0", "unknown conditions u=0"},
		`"interval": [0, 1], "equation": "w'''' = lambda*w", "right": ["w''", "w'''"]`: {"regular conditions w=0; w′=0", "regular conditions w′′=0; w′′′=0"},
	} {
		d := described(t, "{"+body+"}")
		for side, end := range [2]describe.End{d.Left, d.Right} {
			if got := strings.TrimSpace(end.Kind + " " + end.Takes + " " + text(end.Conditions...)); got != want[side] {
				t.Errorf("%s: end %d is %q, want %q", body, side, got, want[side])
			}
		}
	}
}

func TestFormulasOfEachForm(t *testing.T) {
	for body, want := range map[string]string{
		`"interval": [0, "pi"], "q": {"breaks": [1], "pieces": [{"im": -2}, "x"]}, "w": {"x": [0, 4], "y": [1, 2]}, "coupling": {"phase": 1}`: `
			sturm_liouville 1 [{u 2}] 0<x<π | −(pu′)′+qu=λru | p=1; q={−2iif x<1xotherwise; r=a table of 2 rows | u; pu′ | u(π)=ei⋅1u(0); (pu′)(π)=ei⋅1(pu′)(0) | `,
		`"interval": [0, 2], "form": "spps", "interfaces": [{"x": 1, "matrix": [[1, 0], ["-lambda", 1]]}]`: `
			sturm_liouville 1 [{u 2}] 0<x<2 | (pu′)′+qu=λru | p=1; q=0; r=1 | u; pu′ |  | (upu′)(1+0)=(10−λ1)(upu′)(1−0)`,
		`"interval": [0, 1], "equation": "d/dz(k*dw/dz) + w/c^2", "variable": "z", "eigenvalue": "c", "functions": {"k": "1 + z"}, "coupling": "antiperiodic"`: `
			sturm_liouville -2 [{w 2}] 0<z<1 | (kw′)′+wc2=0 | k=1+z | w; kw′ | w(1)=−w(0); (kw′)(1)=−(kw′)(0) | `,
		`"interval": [0, 1], "equation": ["(w' - phi)' + omega^2*w = 0", "phi'' + w' - phi + omega^2*phi = 0"], "eigenvalue": "omega"`: `
			system 2 [{w 2} {phi 2}] 0<x<1 | (w′−φ)′+ω2w=0; φ′′+w′−φ+ω2φ=0 |  | w; φ; w′−φ; φ′ |  | `,
	} {
		d := described(t, "{"+body+"}")
		var definitions []string
		for _, definition := range d.Definitions {
			definitions = append(definitions, definition.MathML)
		}
		parts := []string{text(d.Domain), text(d.Equations...), text(definitions...), text(d.Continuous...), text(d.Coupling...), text(d.Interfaces...)}
		if got := fmt.Sprint(d.Form, " ", d.Power, " ", d.Unknowns, " ", strings.Join(parts, " | ")); got != strings.TrimLeft(want, "\n\t") {
			t.Errorf("%s:\ngot %s%s", body, got, want)
		}
	}
}

func TestParametersAndScalars(t *testing.T) {
	d := described(t, `{"interval": [0, "L"], "parameters": {"L": "2*a", "a": 1, "b": "3i", "idle": "inf"},
		"functions": {"V": "b*x", "eV": 4, "spare": "idle*x"}, "q": "V", "scalars": ["-a/eV", "V", "1 +"], "near": "L + i"}`)
	got, err := json.Marshal([]any{d.Parameters, d.Scalars, d.Search})
	want := `[[{"name":"L","re":2,"im":0,"used":true,"derived":true},{"name":"a","re":1,"im":0,"used":true,"derived":false},` +
		`{"name":"b","re":0,"im":3,"used":true,"derived":false},{"name":"idle","re":"inf","im":0,"used":false,"derived":false}],` +
		`[{"re":-0.25,"im":0},null,null],{"near":{"re":2,"im":1}}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestBreaksAndSamples(t *testing.T) {
	d := described(t, `{"interval": [0, 4], "equation": "u'' + (omega^2 - V + delta(x - 2.5))*u = 0", "eigenvalue": "omega", "samples": {"points": 3},
		"functions": {"V": "x < 1 ? 4 : (abs(x - 3) + 1)^2", "short": {"x": [0, 2.5], "y": [0, "5i"]}, "spectral": "omega*x"}}`)
	got, err := json.Marshal([]any{d.Breaks, d.AllBreaks, d.Samples})
	want := `[[{"x":1,"kind":"jump"},{"x":2.5,"kind":"interface"},{"x":3,"kind":"kink"}],true,{"x":[0,1,1,2,2.5,2.5,3,3,4],` +
		`"re":{"V":[4,4,9,4,2.25,2.25,1,1,4],"short":[0,0,0,0,0,null,null,null,null]},"im":{"short":[0,2,2,4,5,null,null,null,null]},` +
		`"potential":[2,2,3,2,1.5,1.5,1,1,2]}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
	endless := described(t, `{"interval": [0, "inf"], "q": "floor(x)", "samples": {"x": [-1, 2], "points": 2}}`)
	if endless.AllBreaks || !slices.Equal(endless.Samples.Re["q"], []describe.Number{0, 0, 1, 1}) {
		t.Errorf("got %+v", endless)
	}
}

func TestCellsCoverTheSingularSetAndLittleElse(t *testing.T) {
	for body, curve := range map[string]func(t float64) complex128{
		// Rayleigh's equation is singular where c is a value of U.
		`"interval": [0, 1], "equation": "(x^2 - lambda)*(u'' - u) = 2*u"`:                 func(t float64) complex128 { return complex(t, 0) },
		`"interval": [0, 1], "equation": "u'' + lambda/(lambda - 1 - i)*u + lambda*u = 0"`: func(float64) complex128 { return 1 + 1i },
		// The continuum of k² starts at 1.
		`"interval": [0, "inf"], "equation": "u'' + (k^2 - (x > 1))*u = 0", "eigenvalue": "k"`: func(t float64) complex128 { return complex(1+2*t, 0) },
		`"interval": [0, "inf"], "q": "x < 1 ? -9 : 0.5i"`:                                     func(t float64) complex128 { return complex(3*t, 0.5) },
		// The cut of an outgoing wave lies where k² = λ - 1 is negative imaginary.
		`"interval": [0, 1], "q": 1, "right": "outgoing"`: func(t float64) complex128 { return complex(1, -2*t) },
	} {
		cells := described(t, `{"plane": {"re": [-1.1, 3], "im": [-2, 1.7]}, `+body+"}").SingularSet.Cells
		distance := func(c [4]float64, z complex128) float64 {
			return math.Hypot(max(c[0]-real(z), 0, real(z)-c[1]), max(c[2]-imag(z), 0, imag(z)-c[3]))
		}
		nearest := slices.Repeat([]float64{math.Inf(1)}, len(cells))
		for k := range 201 {
			z, least := curve(float64(k)/200), math.Inf(1)
			for j, c := range cells {
				least, nearest[j] = min(least, distance(c, z)), min(nearest[j], distance(c, z))
			}
			if least > 0 {
				t.Fatalf("%s: %v is not covered", body, z)
			}
		}
		if farthest := slices.Max(nearest); farthest > 0.05 || cells[0][1]-cells[0][0] > 0.02 {
			t.Errorf("%s: cells such as %v lie up to %v from the set", body, cells[0], farthest)
		}
	}
	if set := described(t, `{"interval": ["-inf", "inf"], "q": "i*x^3"}`).SingularSet; set != nil {
		t.Errorf("a discrete spectrum has the set %v", set)
	}
}

func TestATableFromATextNamesItsColumns(t *testing.T) {
	d := described(t, `{"interval": [0, 1], "parameters": {"T": 1}, "q": {"csv": "z;T;<b>\n2;1;5\n1;2;\n0;3;7", "x": "z", "y": 2}}`)
	if got := fmt.Sprint(text(d.Definitions[1].MathML), *d.Definitions[1].File, d.Parameters[0].Used); got != "q=a table of 2 rows{2 [0 2] [z T <b>]} false" {
		t.Errorf("got %s", got)
	}
}

func TestALongFormulaIsOnlyNamed(t *testing.T) {
	d := described(t, `{"interval": [0, 1], "equation": "u'' + (lambda`+strings.Repeat(" + x", 2000)+`)*u"}`)
	if got := text(d.Equations...); got != "a formula of 8016 bytes" {
		t.Errorf("got %.100s", got)
	}
}

func TestEveryReferenceCaseIsDescribed(t *testing.T) {
	files, _ := filepath.Glob("../../testdata/cases/*.json") // the pattern is well formed
	count := 0
	for _, file := range files {
		var cases []struct {
			Name    string
			Request json.RawMessage
			Expect  struct{ Rows int }
		}
		if content, err := os.ReadFile(file); err != nil || json.Unmarshal(content, &cases) != nil {
			t.Fatalf("%s cannot be read: %v", file, err)
		}
		for _, c := range cases {
			if c.Request == nil || c.Expect.Rows == 0 {
				continue
			}
			d, order := described(t, string(c.Request)), 0
			for _, u := range d.Unknowns {
				order += u.Order
			}
			written, err := json.Marshal(d)
			if count++; err != nil || strings.Contains(string(written), "a\u00a0formula") || len(d.Continuous) != order {
				t.Errorf("%s: %v, %s keeps %s continuous", c.Name, err, text(d.Equations...), text(d.Continuous...))
			}
		}
	}
	if count < 100 {
		t.Errorf("only %d cases were found", count)
	}
}
