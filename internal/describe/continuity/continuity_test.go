package continuity

import (
	"slices"
	"strings"
	"testing"

	"spps/internal/formula"
	"spps/internal/formula/formulatest"
	"spps/internal/formula/tree"
)

// Each list follows from integrating the equation across a jump of k, b and h.
func TestWhatIsDifferentiatedIsContinuous(t *testing.T) {
	step := formulatest.MustParse(t, "x < 0.5 ? 1 : 2", nil)
	scope := &formula.Scope{Parameters: map[string]complex128{"c": 3}, Functions: map[string]*formula.Formula{"k": step, "b": step, "h": step}}
	for _, test := range []struct {
		equations string
		u, v      int
		want      string
	}{
		{"(k*u')' + lambda*u", 2, 0, "u; k*u'"},
		{"k*u'' + c*u' = lambda*u", 2, 0, "u; u'"},
		{"-u''/2 + c*u' = lambda*u", 2, 0, "u; u'"},
		{"(k*u')' + (b*u)' = lambda*u", 2, 0, "u; k*u' + b*u"},
		{"(k*u')' + b*u' = lambda*u", 2, 0, "u; k*u'"},
		{"(k*(u/h)')' = lambda*u", 2, 0, "u/h; k*(u/h)'"},
		{"(k*u')'/h = c*(b*u)'/h + lambda*u", 2, 0, "u; k*u' - c*(b*u)"},
		{"(k*u')' = lambda*u''", 2, 0, "u; k*u' - lambda*u'"},
		{"(x < 0.5 ? u'' : 2*u'') = lambda*u", 2, 0, "u; u'"},
		{"(k*u'')'' - (b*u')' = lambda*u", 4, 0, "u; u'; k*u''; (k*u'')' - b*u'"},
		{"(k*u'')'' + u''' = lambda*u", 4, 0, "u; u'; k*u''; (k*u'')' + u''"},
		{"u'''' - 2*c*u'' = i*((x - lambda)*(u'' - u) - u)", 4, 0, "u; u'; u''; u'''"},
		{"(k*(u' - v))' + lambda*u; v'' + c*(u' - v) + lambda*v", 2, 2, "u; v; k*(u' - v); v'"},
		{"u' = lambda*v; (k*v)' = -lambda*u", 1, 1, "u; k*v"},
	} {
		read := func(texts string) (list []*tree.Node) {
			for text := range strings.SplitSeq(texts, ";") {
				n, err := formula.Read(text, scope, formula.Setting{Unknowns: []string{"u", "v"}})
				if err != nil {
					t.Fatalf("%s: %v", text, err)
				}
				list = append(list, n)
			}
			return list
		}
		got := Of(read(test.equations), map[string]int{"u": test.u, "v": test.v})
		if !slices.EqualFunc(got, read(test.want), func(got, want *tree.Node) bool { return got.String() == want.Operands[0].String() }) {
			t.Errorf("%s keeps %v continuous, want %s", test.equations, got, test.want)
		}
	}
}
