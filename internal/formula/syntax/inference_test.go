package syntax_test

import (
	"reflect"
	"strings"
	"testing"

	"spps/internal/formula"
)

func TestInferenceAgreesWithTwoReadings(t *testing.T) {
	// The unknowns are "" where one reading must not settle them.
	for equations, want := range map[string]string{
		"y'' + lambda*k*V*y":                     "y",
		"psi_xx + i*sin(x)*psi = lambda*psi":     "psi",
		"d^2f/dx^2 = lambda*f(x)":                "f",
		"(e*w')' + delta(x - 1)*w = lambda*w":    "w",
		"b + a' = lambda*a; b' + d/4; d'' = a/2": "b a d",
		"u'' + e''*u":                            "",
		"u'' + e_x":                              "",
		"E'' + lambda*E":                         "",
		"u'' + c*u":                              "",
		"u' = v; v = lambda*u":                   "",
		"u' = gamma(x)*u; gamma' = u":            "",
		"diff(diff, x)":                          "",
		"u'' )":                                  "",
	} {
		var (
			in       formula.Inference
			compiled []formula.Relation
		)
		texts := strings.Split(equations, ";")
		for _, src := range texts {
			r, ok := formula.Infer(src, relationScope(t), &in)
			if !ok {
				break
			}
			compiled = append(compiled, r)
		}
		if len(compiled) < len(texts) || !in.Settled(len(texts)) {
			in.Unknowns, compiled = nil, nil
		}
		if got := strings.Join(in.Unknowns, " "); got != want {
			t.Errorf("%s: got the unknowns %q, want %q", equations, got, want)
		}
		for k, got := range compiled {
			if want, err := formula.ParseRelation(texts[k], relationScope(t), formula.Setting{Unknowns: in.Unknowns}); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %+v, want %+v, %v", texts[k], got, want, err)
			}
		}
	}
}
