package spec

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"spps/internal/formula"
)

func refusal(t *testing.T, body string, limits Limits) *Error {
	t.Helper()
	request, err := Decode([]byte(body), limits)
	refused, ok := errors.AsType[*Error](err)
	if !ok || request != nil {
		t.Fatalf("%.80s: got %v, %v; want a refusal", body, request, err)
	}
	return refused
}

func pointers(refused *Error) (all []string) {
	for _, fault := range refused.Faults {
		all = append(all, fault.Pointer)
	}
	slices.Sort(all)
	return all
}

// TestSingleFaults also shows that one mistake never gives a second fault.
func TestSingleFaults(t *testing.T) {
	with := onUnitInterval
	for _, test := range []struct {
		body            string
		code            Code
		pointer, phrase string
	}{
		{`[1]`, InvalidRequest, "", "this is a list; give an object"},
		{`"{\"interval\": [0, 1]}"`, InvalidRequest, "", "encoded once too often"},
		{with(`"q": "#N/A"`), InvalidRequest, "/q", "marks a missing value"},
		{with(`"q": "μ", "parameters": {"µ": "1 +"}`), InvalidRequest, "/parameters/µ", "ends early"},
		{with(`"parameters": {"ｘ": 1}`), InvalidRequest, "/parameters/ｘ", "already has a meaning"},
		{`{"q": "x"}`, InvalidRequest, "/interval", "interval is required"},
		{`{"interval": [1, 0], "q": {"breaks": [5], "pieces": [1, 2]}}`, InvalidRequest, "/interval", "lower one first"},
		{`{"interval": ["inf", "inf"]}`, InvalidRequest, "/interval", "a < b"},
		{`{"interval": [-1e308, 1e308]}`, InvalidRequest, "/interval", "change the units of x"},
		{with(`"Series": {"terms": 0}`), InvalidRequest, "/Series", "POST /characteristic"},
		{`{"interval": [0, 1,5]}`, InvalidRequest, "/interval", "decimal comma"},
		{`{"interval": [0, "1+i"]}`, InvalidRequest, "/interval/1", "give a real one"},
		{`{"interval": [0, null]}`, InvalidRequest, "/interval/1", "this is null"},
		{`{"interval": [0, 1e999]}`, InvalidRequest, "/interval/1", "too large"},
		{`{"interval": [0, "x"]}`, InvalidRequest, "/interval/1", "column 1"},
		{with(`"q": 1, "Q": 2`), DuplicateKey, "/Q", "given twice"},
		{with(`"Cuont": 3`), InvalidRequest, "/Cuont", `the nearest known one is "count"`},
		{with(`"r": 1, "w": 1`), InvalidRequest, "/w", `together with "r"`},
		{with(`"form": "sps"`), InvalidRequest, "/form", `the nearest known one is "spps"`},
		{with(`"Q": "cos(2x)"`), InvalidRequest, "/Q", "2*x"},
		{with(`"q": "1 + beta"`), InvalidRequest, "/q", "column 5"},
		{with(`"q": Infinity`), InvalidRequest, "/q", "give a finite number"},
		{with(`"q": [1, 2]`), InvalidRequest, "/q", "this is a list"},
		{with(`"q": {"x": [0, 1], "y": [0, 1, 2]}`), InvalidRequest, "/q", "x has 2 entries and y has 3"},
		{with(`"q": {"x": [0, 1]}`), InvalidRequest, "/q/y", "y is required"},
		{with(`"q": {"x": [], "y": []}`), InvalidRequest, "/q", "fewer than two different x"},
		{with(`"q": {"x": [1, 1], "y": [0, 1]}`), InvalidRequest, "/q", "fewer than two different x"},
		{with(`"q": {"x": [0, 2, 1], "y": [0, 1, 2]}`), InvalidRequest, "/q/x/2", "1 is out of order after 2"},
		{with(`"q": {"x": [0, 1, 1, 1, 2], "y": [0, 1, 2, 3, 4]}`), InvalidRequest, "/q/x/3", "three times"},
		{with(`"q": {"x": [0, "1i"], "y": [0, 1]}`), InvalidRequest, "/q/x/1", "give a real one"},
		{with(`"q": {"x": [0, 1], "y": [0, "inf"]}`), InvalidRequest, "/q/y/1", "give a finite number"},
		{with(`"q": {"x": [0, 1], "y": [0, null]}`), InvalidRequest, "/q", "left out (index 1), and the table has fewer than two"},
		{with(`"q": {"x": [0, 1], "y": [-1e308, 1e308]}`), InvalidRequest, "/q", "too steep"},
		{with(`"q": {"x": [0, 1], "y": [0, 1], "interpolation": "cubik"}`), InvalidRequest, "/q/interpolation", `"cubic"`},
		{with(`"functions": {"c": {"x": [0, 1], "y": [0, 1]}}, "q": "x*c(2)"`), InvalidRequest, "/q", "/functions/c covers 0 to 1, but is used at 2"},
		{with(`"functions": {"Gamma": "x"}, "q": "Gamma(x)"`), InvalidRequest, "/functions/Gamma", "built-in"},
		{with(`"q": {"pieces": [1]}`), InvalidRequest, "/q/breaks", "required"},
		{with(`"q": {"breaks": [0.5], "pieces": [1]}`), InvalidRequest, "/q/pieces", "2, not 1"},
		{with(`"q": {"breaks": [0.5, 0.5], "pieces": [1, 2, 3]}`), InvalidRequest, "/q/breaks/1", "rising order"},
		{with(`"q": {"breaks": [1], "pieces": [1, 2]}`), InvalidRequest, "/q/breaks/0", "strictly between 0 and 1"},
		{with(`"q": {"breaks": [0.5], "pieces": [1, "x +"]}`), InvalidRequest, "/q/pieces/1", "column"},
		{with(`"q": "a*x", "parameters": {"a": "b", "b": "2*a"}`), InvalidRequest, "/parameters/a", "a → b → a"},
		{with(`"left": {"u": "a"}, "parameters": {"a": true}`), InvalidRequest, "/parameters/a", "this is a boolean"},
		{with(`"parameters": {"x": 1}`), InvalidRequest, "/parameters/x", "x"},
		{with(`"q": "f", "functions": {"f": "f + 1"}`), InvalidRequest, "/functions/f", "f → f"},
		{with(`"parameters": {"f": 1}, "functions": {"f": "x"}`), InvalidRequest, "/functions/f", "also a parameter"},
		{with(`"left": "nuemann"`), InvalidRequest, "/left", `"neumann"`},
		{with(`"left": {"u": 0, "du": "0*lambda"}`), IllPosed, "/left", "0 = 0"},
		{with(`"left": {"ud": 1}`), InvalidRequest, "/left/ud", "unknown field"},
		{with(`"left": {"du": 1, "pdu": 1}`), InvalidRequest, "/left/du", `together with "pdu"`},
		{with(`"left": {"u": "sqrt(lambda)"}`), InvalidRequest, "/left/u", "polynomial"},
		{with(`"left": {"u": "lambda^17"}`), LimitExceeded, "/left/u", "16"},
		{with(`"right": "neumann", "coupling": "periodic"`), InvalidRequest, "/right", `together with "coupling"`},
		{with(`"coupling": {"matrix": [[1, 0], [1]]}`), InvalidRequest, "/coupling/matrix/1", "length 1"},
		{with(`"interfaces": [{"x": 0.5}]`), InvalidRequest, "/interfaces/0/matrix", "required"},
		{with(`"interfaces": [{"x": 2, "matrix": [[1, 0], [0, 1]]}]`), InvalidRequest, "/interfaces/0/x", "not inside"},
		{with(`"interfaces": [{"x": 0.5, "matrix": [[1, 0], [0, 1]]}, {"x": "1/2", "matrix": [[1, 0], [0, 1]]}]`), InvalidRequest, "/interfaces/1/x", "already"},
		{with(`"count": 0`), InvalidRequest, "/count", "whole number from 1"},
		{with(`"count": 2.5`), InvalidRequest, "/count", "whole number"},
		{with(`"count": 1e12`), LimitExceeded, "/count", "limit of 100000"},
		{with(`"start": -1`), InvalidRequest, "/start", "whole number from 0"},
		{with(`"start": 1000000001`), LimitExceeded, "/start", "limit of 1000000000"},
		{with(`"start": 1, "near": 5`), InvalidRequest, "/start", `together with "near"`},
		{with(`"count": 1, "range": [0, 1]`), InvalidRequest, "/count", `together with "range"`},
		{with(`"range": [2, 1]`), InvalidRequest, "/range", "lower one first"},
		{with(`"near": "inf"`), InvalidRequest, "/near", "finite"},
		{with(`"region": {"center": 0, "radius": 0}`), InvalidRequest, "/region/radius", "above 0"},
		{with(`"region": {"re": [0, 1]}`), InvalidRequest, "/region/im", "required"},
		{with(`"region": {"re": [0, 1], "radius": 1}`), InvalidRequest, "/region/re", `together with "radius"`},
		{with(`"tolerance": 0`), InvalidRequest, "/tolerance", "above 0 and below 1"},
		{with(`"eigenfunctions": {"points": 1}`), InvalidRequest, "/eigenfunctions/points", "from 2"},
		{with(`"eigenfunctions": {"points": 3, "x": [0]}`), InvalidRequest, "/eigenfunctions/points", `together with "x"`},
		{with(`"eigenfunctions": {"x": []}`), InvalidRequest, "/eigenfunctions/x", "empty"},
		{with(`"eigenfunctions": {"x": [0, 1.5]}`), InvalidRequest, "/eigenfunctions/x/1", "outside the interval"},
	} {
		got := refusal(t, test.body, Limits{})
		if got.Code != test.code || !slices.Equal(pointers(got), []string{test.pointer}) || !strings.Contains(got.Faults[0].Detail, test.phrase) {
			t.Errorf("%s:\n got %s %v\nwant %s at %q with %q", test.body, got.Code, got.Faults, test.code, test.pointer, test.phrase)
		}
	}
}

func TestAllFaultsComeAtOnce(t *testing.T) {
	got := refusal(t, `{"p": "1 +", "q": {"x": [], "y": []}, "left": 3, "count": 1e9, "colour": "red"}`, Limits{})
	want := []string{"/colour", "/count", "/interval", "/left", "/p", "/q"}
	if got.Code != InvalidRequest || !slices.Equal(pointers(got), want) {
		t.Errorf("got %s at %v, want %v", got.Code, pointers(got), want)
	}
}

func TestRefusalOfALargeRequestStaysSmall(t *testing.T) {
	got := refusal(t, onUnitInterval(`"eigenfunctions": {"x": [`+strings.Repeat("7, ", 4999)+`7]}`), Limits{})
	if len(got.Faults) != maxFaults || !strings.Contains(got.Detail, "100 or more faults") {
		t.Errorf("%d faults, with the detail %q", len(got.Faults), got.Detail)
	}
	if got := refusal(t, onUnitInterval(`"left": "`+strings.Repeat("n", 100_000)+`"`), Limits{}); len(got.Detail) > 200 {
		t.Errorf("the detail has %d bytes", len(got.Detail))
	}
}

func TestLimitsAreSettings(t *testing.T) {
	for members, limits := range map[string]Limits{
		`"q": {"re": {"re": 1}}`:                          {Nesting: 2},
		`"p": 1, "q": 1`:                                  {Values: 5},
		`"parameters": {"a": 1, "b": 2}`:                  {Definitions: 1},
		`"p": "f", "q": "f+f", "functions": {"f": "1+x"}`: {Text: 15},
		`"p": "2+sin(x)", "q": "asin(x+i)", "r": "1+x"`:   {Terms: 20},
		`"q": "((x))"`:                                    {Formula: formula.Limits{Depth: 1}},
		`"q": "1+x+x"`:                                    {Formula: formula.Limits{Length: 4}},
		`"start": 6`:                                      {Start: 5},
	} {
		decode(t, onUnitInterval(members))
		if got := refusal(t, onUnitInterval(members), limits); got.Code != LimitExceeded {
			t.Errorf("%s: got %s: %s", members, got.Code, got.Detail)
		}
	}
}

func TestDecodingHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if request, err := DecodeWithFiles(ctx, []byte(onUnitInterval(`"q": "x"`)), nil, Eigenvalues, Limits{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", request, err)
	}
}

func TestLongestChainOfParameters(t *testing.T) {
	var chain strings.Builder
	last := DefaultLimits.Definitions - 1
	for k := range last {
		fmt.Fprintf(&chain, `"a%d": "a%d + 1", `, k, k+1)
	}
	request := decode(t, fmt.Sprintf(`{"interval": [0, "a0"], "parameters": {%s"a%d": 0}}`, &chain, last))
	if request.Problem.B != float64(last) {
		t.Errorf("a0 = %v, want %d", request.Problem.B, last)
	}
}
