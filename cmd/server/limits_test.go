package main

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func unitProblem(fields string) string { return `{"interval": [0, 1], ` + fields + `}` }

// joined lists item(1) to item(n).
func joined(n int, separator string, item func(k int) string) string {
	items := make([]string, n)
	for k := range items {
		items[k] = item(k + 1)
	}
	return strings.Join(items, separator)
}

// innerPoints lists n even points strictly between 0 and 1.
func innerPoints(n int) string {
	return joined(n, ",", func(k int) string { return fmt.Sprint(float64(k) / float64(n+1)) })
}

func TestEachLimitIsASettingAndIsNamed(t *testing.T) {
	for _, test := range []struct {
		name, value, fields string
	}{
		{"max-body", "25", `"count": 10`},
		{"max-json-depth", "2", `"q": {"re": {"re": 1}}`},
		{"max-json-values", "5", `"p": 1, "q": 1`},
		{"max-formula-depth", "2", `"q": "sin(sin(sin(x)))"`},
		{"max-formula-length", "9", `"q": "f(f(x))", "functions": {"f": "1+sin(x)"}`},
		{"max-formula-bytes", "12", `"q": "f+f", "functions": {"f": "1+sin(x)"}`},
		{"max-terms", "50", `"q": "sin(x)*floor(20*x)"`},
		{"max-terms", "300", `"p": "1e-250*(1 + mod(20*x, 1))", "r": 1e-250, "q": "1e-250*(sin(x) + sin(2*x) + sin(3*x) + sin(4*x))"`},
		{"max-definitions", "1", `"parameters": {"a": 1, "b": 2}`},
		{"max-order", "3", `"equation": "w_xxxx = lambda*w", "count": 1`},
		{"max-equations", "1", `"equation": ["u_xx + v", "v = lambda*u"], "count": 1`},
		{"max-degree", "1", `"left": {"u": "1 + lambda^2", "du": 1}, "count": 1`},
		{"max-rows", "2", `"q": {"x": [0, 0.5, 1], "y": [1, 2, 1]}`},
		{"max-breaks", "1", `"q": {"breaks": [0.2, 0.4], "pieces": [1, 2, 3]}`},
		{"max-breaks", "3", `"q": "floor(5*x)"`},
		{"max-eigenvalues", "3", `"count": 4`},
		{"max-eigenvalues", "3", `"range": [0, 200]`},
		{"max-eigenvalues", "3", `"q": "i*x", "region": {"re": [0, 200], "im": [-1, 2]}`},
		{"max-start", "3", `"start": 4`},
		{"max-samples", "19", `"eigenfunctions": {"points": 2}`},
		{"max-samples", "8", `"grid": {"re": [0, 1], "im": [0, 1], "points": 3}`},
		{"max-panels", "5", `"q": "sin(200*x)"`},
		{"timeout", "1ns", `"count": 1`},
	} {
		request := unitProblem(test.fields)
		if status, _, stderr := execute(t, request, "solve", "-"); status != exitOK {
			t.Errorf("%s is refused by default: %s", request, stderr)
		}
		status, _, stderr := execute(t, request, "solve", "-", "-"+test.name, test.value)
		named := regexp.MustCompile(`"(limit_exceeded|body_too_large|time_limit)".*limit of ` + test.value + `\b`)
		if status != exitRefused || !named.MatchString(stderr) {
			t.Errorf("%s with -%s %s: status %d, %s", request, test.name, test.value, status, stderr)
		}
	}
}

func TestLimitsTakeOnlyWholeNumbersInRange(t *testing.T) {
	if s, _, err := parseSettings(nil, environment(map[string]string{"SPPS_MAX_BODY": "1e+06"})); err != nil || s.service.MaxBody != 1e6 {
		t.Errorf("got %d, %v", s.service.MaxBody, err)
	}
	for _, value := range []string{"0", "-1", "2.5", "NaN", "10001", "1k"} {
		if _, _, err := parseSettings(nil, environment(map[string]string{"SPPS_MAX_JSON_DEPTH": value})); err == nil ||
			!strings.Contains(err.Error(), "from 1 to 10000") {
			t.Errorf("%s: got %v", value, err)
		}
	}
}

func TestManualListsEveryLimitWithItsDefault(t *testing.T) {
	page, err := os.ReadFile("../../docs/errors.md")
	if err != nil {
		t.Fatal(err)
	}
	table := strings.ReplaceAll(string(page), " ", "")
	new(settings).flags().VisitAll(func(f *flag.Flag) {
		isLimit := strings.HasPrefix(f.Name, "max-") || strings.HasSuffix(f.Name, "timeout") || strings.HasSuffix(f.Name, "budget")
		if row := "|`" + variableOf(f) + "`|" + f.DefValue + "|"; isLimit && !strings.Contains(table, row) {
			t.Errorf("the table of limits lacks %s", row)
		}
	})
}

// allocated solves a request, and returns all the bytes allocated meanwhile, which bound the peak.
func allocated(t *testing.T, request string) (bytes uint64, stderr string) {
	t.Helper()
	// Two collections empty every sync.Pool, so that no request lives on the memory of an earlier one.
	runtime.GC()
	runtime.GC()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, stderr = execute(t, request, "solve", "-")
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, stderr
}

func TestShortRequestsPastALimitTakeLittleMemory(t *testing.T) {
	const most = 64 << 20
	doubling := joined(60, ",", func(k int) string { return fmt.Sprintf(`"f%d": "f%d(f%[2]d(x))"`, k, k-1) })
	for _, fields := range []string{
		`"count": 1e12`,
		`"range": [0, 1e18]`,
		`"region": {"center": 0, "radius": 1e18}`,
		`"count": 10, "eigenfunctions": {"points": 2e6}`,
		`"grid": {"re": [0, 1], "im": [0, 1], "points": 2e6}`,
		`"q": "sin(1e12*x)"`,
		`"q": "floor(1e12*x)"`,
		`"left": {"u": "(1 + lambda)^1000"}`,
		`"q": "f60", "functions": {"f0": "sin(x)", ` + doubling + `}`,
		`"q": "` + strings.Repeat("(", 1e5) + `"`,
		`"q": ` + strings.Repeat("[", 1e5),
	} {
		if bytes, stderr := allocated(t, unitProblem(fields)); bytes > most || !strings.Contains(stderr, "limit") {
			t.Errorf("%.60s takes %d MiB, and gives %.300s", fields, bytes>>20, stderr)
		}
	}
}

func TestMemoryGrowsLinearly(t *testing.T) {
	// Slices grow in steps, so ten times the size may take somewhat over ten times the bytes.
	const small, most = 300, 20
	for name, fields := range map[string]func(n int) string{
		"count":   func(n int) string { return fmt.Sprintf(`"q": "x", "count": %d`, n) },
		"samples": func(n int) string { return fmt.Sprintf(`"q": "x", "count": 1, "eigenfunctions": {"points": %d}`, n) },
		"panels":  func(n int) string { return fmt.Sprintf(`"q": "sin(%d*x)", "count": 1`, n) },
		"jumps":   func(n int) string { return fmt.Sprintf(`"r": "1 + mod(%d*x, 1)", "count": 1`, n) },
		"rows": func(n int) string {
			return fmt.Sprintf(`"q": {"x": [0,%s,1], "y": [1,%[1]s,0], "interpolation": "cubic"}, "count": 1`, innerPoints(n))
		},
		"pieces": func(n int) string {
			return fmt.Sprintf(`"q": {"breaks": [%s], "pieces": [%s0]}, "count": 1`, innerPoints(n), strings.Repeat(`"2*x",`, n))
		},
		"terms": func(n int) string {
			return `"count": 1, "q": "` + joined(n, "+", func(k int) string { return fmt.Sprintf("%de-9*x", k) }) + `"`
		},
	} {
		few, _ := allocated(t, unitProblem(fields(small)))
		many, stderr := allocated(t, unitProblem(fields(10*small)))
		if stderr != "" || many > most*few {
			t.Errorf("ten times the %s takes %d bytes against %d; %s", name, many, few, stderr)
		}
	}
}
