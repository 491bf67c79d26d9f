package handlers

import (
	"math"
	"net/http"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// Every example keeps to the contract and is answered. One that a block of text follows must give that text, in
// which "…" stands for anything and white space does not count.
func TestExamplesOfTheManualAreSolved(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	pages, _ := filepath.Glob("../../docs/*.md") // the pattern is well formed
	packed := func(text string) string { return strings.Join(strings.Fields(text), "") }
	sent := 0
	for _, page := range append(pages, "../../README.md") {
		for _, example := range examplesOf(t, page) {
			sent++
			if err := f.conforms(example.path(), example.body); err != nil {
				t.Errorf("%s breaks the contract: %v", example.body, err)
			}
			got := f.post(example.target, example.body)
			text, quoted := packed(string(got.body)), packed(example.quoted)
			matches := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(quoted), "…", ".*")).MatchString(text)
			failedItem := strings.Contains(text, "about:blank") != strings.Contains(quoted, `"error":{`)
			empty := strings.Contains(text, `"eigenvalues":[]`) || strings.Contains(text, `"complete":false`) || strings.Contains(text, ",false,")
			if got.status != http.StatusOK || !matches || failedItem || empty {
				t.Errorf("%s: %s: got %d %.1000q", page, example.body, got.status, got.body)
			}
		}
	}
	if sent == 0 {
		t.Error("the manual has no examples")
	}
}

func square(x float64) float64 { return x * x }

// Each truth is found by the words that introduce its example.
func TestEigenvaluesQuotedInTheManual(t *testing.T) {
	truths := map[string]float64{
		"Chebyshev":    1,
		"linear table": 1.0187929716474711,             // the first zero of Ai'(-λ)
		"cubic table":  square(2 * 2.7808877239949776), // from the first zero of J_{1/4}
		// With c = c₀ + g x this is Euler's equation.
		"speed of sound": square(0.4) * (0.25 + square(math.Pi/math.Log1p(40.0/1500))),
		// Both layers turn by θ = 2√λ, and a period by π/1000: cos(π/1000) = 1 - (9/4) sin²θ.
		"1000 periods":        square(math.Asin(math.Sqrt(8.0/9)*math.Sin(math.Pi/2000)) / 2),
		"delta barrier":       square(3 * math.Pi / 4),
		"Mathieu":             -0.45513860410741355, // a₀(1)
		"drum":                square(2.404825557695773),
		"harmonic oscillator": 1,
		"three bound states":  -9, // -ν(ν + 1) sech² x has the levels -(ν - n)²
		"Hydrogen":            -0.5,
	}
	lowest := regexp.MustCompile(`(.*)λ₀ = ([-+.e\d]+)`)
	f := newFixture(t)
	var examples []example
	for _, page := range []string{"formulas", "coefficients", "singular", "tables"} {
		examples = append(examples, examplesOf(t, "../../docs/"+page+".md")...)
	}
	for _, example := range examples {
		claim := lowest.FindStringSubmatch(example.introduction)
		if claim == nil {
			continue
		}
		want := math.NaN()
		for words, truth := range truths {
			if strings.Contains(claim[1], words) {
				want = truth
				delete(truths, words)
			}
		}
		if quoted, err := strconv.ParseFloat(claim[2], 64); err != nil || !(math.Abs(quoted/want-1) < 1e-9) {
			t.Errorf("%s: the page says %s, want %v", claim[1], claim[2], want)
		}
		if rows := f.expectSolved(example.body).Eigenvalues; len(rows) != 3 || !(math.Abs(rows[0].Re/want-1) < 1e-12) {
			t.Errorf("%s: got %v, want three rows from %v", claim[1], rows, want)
		}
	}
	if len(truths) > 0 {
		t.Errorf("the manual has no example for %v", truths)
	}
}
