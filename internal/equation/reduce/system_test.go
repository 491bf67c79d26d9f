package reduce_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spps/internal/equation"
	"spps/internal/formula/symbolic"
	"spps/internal/solver"
	"spps/internal/solver/system"
	"spps/internal/spec"
)

// reduced returns the problem of a request on (0, 1), which must be a system.
func reduced(tb testing.TB, fields string) *equation.Problem {
	tb.Helper()
	request, err := spec.Decode([]byte(`{"interval": [0, 1], `+fields+`}`), spec.Limits{})
	if err != nil || request.Equation.System == nil {
		tb.Fatalf("%s: no system, %v", fields, err)
	}
	return request.Equation
}

// matrixAt returns A and its derivative by λ, row after row.
func matrixAt(t *testing.T, s *solver.System, x float64, lambda complex128) (a, slope []complex128) {
	t.Helper()
	terms := make([]system.Nodes, len(s.Terms))
	for k, term := range s.Terms {
		piece, err := term.Piece(x-1e-9, x+1e-9)
		if err != nil {
			t.Fatal(err)
		}
		terms[k].Fill(piece.ValueNear(x, 0))
	}
	a, slope = make([]complex128, s.Order*s.Order), make([]complex128, s.Order*s.Order)
	for _, e := range s.Entries {
		value, power := e.Factor*terms[e.Term][0], complex(float64(e.Power), 0)
		a[e.Row*s.Order+e.Column] += value * cmplx.Pow(lambda, power)
		slope[e.Row*s.Order+e.Column] += value * power * cmplx.Pow(lambda, power-1)
	}
	if s.General != nil {
		places := s.General.Places()
		values, slopes := make([]system.Nodes, len(places)), make([]system.Nodes, len(places))
		s.General.Evaluator()(lambda, terms, values, slopes, make([]float64, len(places)))
		for k, place := range places {
			a[place.Row*s.Order+place.Column] += values[k][3]
			slope[place.Row*s.Order+place.Column] += slopes[k][3]
		}
	}
	return a, slope
}

func near(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-13*(1+cmplx.Abs(b)) }

func TestStateHoldsTheDifferentiatedSums(t *testing.T) {
	t.Parallel()
	const x, s = 0.25, 2 + 1i
	for _, c := range []struct {
		fields       string
		want         []complex128
		power, terms int
	}{
		{`"equation": "((1 + x)*w'')'' - (x*w')' + 3*w = lambda*w"`, []complex128{0, 1, 0, 0, 0, 0, 1 / (1 + x), 0, 0, x, 0, 1, s - 3, 0, 0, 0}, 1, 3},
		{`"equation": "2*w'''' - 5*w'' = k^4*w", "eigenvalue": "k"`, []complex128{0, 1, 0, 0, 0, 0, 0.5, 0, 0, 5, 0, 1, s, 0, 0, 0}, 4, 1},
		{`"equation": ["-(exp(x)*u')' + 2*x*v = u/c^2", "-3*v'' + 2*u*x = x*v/c^2"], "eigenvalue": "c"`, []complex128{0, 0, complex(math.Exp(-x), 0), 0, 0, 0, 0, 1. / 3, -s, 2 * x, 0, 0, 2 * x, -s * x, 0, 0}, -2, 3},
		{`"equation": ["(S*(w' - p))' + lambda*w", "p'' + S*(w' - p) + lambda*p"], "functions": {"S": "2 + x"}`, []complex128{0, 1, 1 / (2 + x), 0, 0, 0, 0, 1, -s, 0, 0, 0, 0, -s, -1, 0}, 1, 2},
		{`"equation": ["u'' + b", "(x + 1)*b = lambda*u"]`, []complex128{0, 1, -s / (1 + x), 0}, 1, 2},
	} {
		p := reduced(t, c.fields)
		if got, _ := matrixAt(t, p.System, x, s); !slices.EqualFunc(got, c.want, near) || p.Power != c.power || len(p.System.Terms) != c.terms || !p.System.Real || p.System.General != nil || p.System.Singular != nil {
			t.Errorf("%s: got %v in the power %d from %d terms, want %v", c.fields, got, p.Power, len(p.System.Terms), c.want)
		}
	}
}

func TestFunctionsOfTheEigenvalueAreAnalytic(t *testing.T) {
	t.Parallel()
	const x = 0.25
	for text, f := range map[string]func(z complex128) complex128{
		"1/(3 - z^2 - 2i*z)":               func(z complex128) complex128 { return 1 / (3 - z*z - 2i*z) },
		"(1 + i*x)/(z + i*x)^2":            func(z complex128) complex128 { return (1 + 1i*x) / (z + 1i*x) / (z + 1i*x) },
		"sqrt(x*z) + (x^2*z)^0.3":          func(z complex128) complex128 { return cmplx.Sqrt(x*z) + cmplx.Pow(x*x*z, 0.3) },
		"sqrt(z^2)":                        func(z complex128) complex128 { return cmplx.Sqrt(z * z) },
		"sqrt(z*(1 + i) + x + 0i)":         func(z complex128) complex128 { return cmplx.Sqrt(z*(1+1i) + x) },
		"log(i*z) + log1p(z)":              func(z complex128) complex128 { return cmplx.Log(1i*z) + cmplx.Log(1+z) },
		"exp(12i*z)*1e13":                  func(z complex128) complex128 { return cmplx.Exp(12i*z) * 1e13 },
		"(z + i)^1.5 + 2^z + z^z":          func(z complex128) complex128 { return cmplx.Pow(z+1i, 1.5) + cmplx.Pow(2, z) + cmplx.Pow(z, z) },
		"(i*z)^(x + i)":                    func(z complex128) complex128 { return cmplx.Pow(1i*z, x+1i) },
		"tan(z + i) + coth(x*z)":           func(z complex128) complex128 { return cmplx.Tan(z+1i) + 1/cmplx.Tanh(x*z) },
		"sec(z) + sinh(z*(2 + i))":         func(z complex128) complex128 { return 1/cmplx.Cos(z) + cmplx.Sinh(z*(2+1i)) },
		"asin(z + i) + atanh(z)":           func(z complex128) complex128 { return cmplx.Asin(z+1i) + cmplx.Atanh(z) },
		"acosh(i*z) + atan(z)":             func(z complex128) complex128 { return cmplx.Acosh(1i*z) + cmplx.Atan(z) },
		"(sqrt(z + i*x))'":                 func(z complex128) complex128 { return 0.5i / cmplx.Sqrt(z+1i*x) },
		"1/(z + 1)/(x < 0.5 ? 1 + i : 2)":  func(z complex128) complex128 { return 1 / (z + 1) / (1 + 1i) },
		"x > 0.5 ? log(x - 0.5)/z : 1/z^2": func(z complex128) complex128 { return 1 / z / z },
	} {
		s := reduced(t, `"eigenvalue": "z", "equation": "u'' = (z + (`+text+`))*u"`).System
		for _, z := range [...]complex128{0.7 + 2.5i, -1.3 - 0.4i, -0.6 + 1.1i} {
			const h = 1e-6
			a, slope := matrixAt(t, s, x, z)
			if want := 1 + (f(z+h)-f(z-h))/(2*h); !near(a[2], z+f(z)) || cmplx.Abs(slope[2]-want) > 1e-7*(1+cmplx.Abs(want)) {
				t.Errorf("%s at %v: got %v with the slope %v, want %v and %v", text, z, a[2], slope[2], z+f(z), want)
			}
		}
	}
}

// matches reports whether the rows, each counted once, are the values wanted.
func matches(rows []solver.Eigenvalue, want []complex128) bool {
	want = slices.Clone(want)
	for _, row := range rows {
		k := slices.IndexFunc(want, func(z complex128) bool { return cmplx.Abs(z-row.Value) <= 1e-10*max(1, cmplx.Abs(z)) })
		if k < 0 {
			return false
		}
		want = slices.Delete(want, k, k+1)
	}
	return len(want) == 0
}

func TestSystemsWithClosedForms(t *testing.T) {
	t.Parallel()
	const (
		pi2     = math.Pi * math.Pi
		hinged  = `, "left": ["u = 0", "u'' = 0"], "right": ["u = 0", "u'' = 0"]`
		turning = `"functions": {"c": "cos(5*x)", "s": "sin(5*x)"}, "unknowns": ["u", "v"], "count": 4, `
	)
	for _, c := range []struct {
		fields string
		want   []complex128
	}{
		{`"equation": "u' = i*lambda*u", "left": "u(0) = 2*u(1)", "count": 3`, []complex128{math.Ln2 * 1i, math.Ln2*1i + 2*math.Pi, math.Ln2*1i - 2*math.Pi}},
		{`"equation": "u''' = lambda*u", "coupling": "antiperiodic", "count": 2`, []complex128{pi2 * math.Pi * 1i, -pi2 * math.Pi * 1i}},
		{`"equation": "u'' + lambda*u' + u", "count": 2`, []complex128{complex(0, 2*math.Sqrt(pi2-1)), complex(0, -2*math.Sqrt(pi2-1))}},
		{`"equation": "u'' + exp(lambda)*u", "count": 2`, []complex128{complex(math.Log(pi2), 0), complex(math.Log(4*pi2), 0)}},
		{`"equation": "c^2*u'''' = u", "eigenvalue": "c", "count": 2` + hinged, []complex128{1 / pi2, 0.25 / pi2}},
		{`"equation": "u'''' + lambda*u'' = 0", "count": 2` + hinged, []complex128{pi2, 4 * pi2}},
		{`"equation": "(1 - w^2/100)*u'' + w^2*u", "eigenvalue": "w", "count": 1`, []complex128{complex(math.Sqrt(pi2/(1+pi2/100)), 0)}},
		{`"equation": "u'' + k^2*u", "eigenvalue": "k", "right": "u' = k*tan(k)*u", "range": [0.1, 4]`, []complex128{math.Pi / 4, 3 * math.Pi / 4, 5 * math.Pi / 4}},
		// Every entry of the leading matrix vanishes somewhere in these two.
		{turning + `"equation": ["-(c*u + s*v)'' = lambda*(c*u + s*v)", "-2*(c*v - s*u)'' = lambda*(c*v - s*u)"]`, []complex128{pi2, 2 * pi2, 4 * pi2, 8 * pi2}},
		{turning + `"equation": ["c*(u'' + lambda*u) + s*(2*v'' + lambda*v)", "c*(2*v'' + lambda*v) - s*(u'' + lambda*u)"]`, []complex128{pi2, 2 * pi2, 4 * pi2, 8 * pi2}},
		// Here one entry vanishes at λ = 5, but the determinant is constant.
		{`"equation": ["(lambda - 5)*(u'' + lambda*u) + 2*v'' + lambda*v", "(lambda - 6)*(u'' + lambda*u) + 2*v'' + lambda*v"], "range": [0, 30]`, []complex128{pi2, 2 * pi2}},
		{`"equation": ["(3 + x)*(u'' + lambda*u) + x*(2*v'' + lambda*v)", "x*(u'' + lambda*u) + exp(x)*(2*v'' + lambda*v)"], "count": 3`, []complex128{pi2, 2 * pi2, 4 * pi2}},
		// The denominators cancel, within a condition and between two.
		{`"right": "(lambda^2 - 4)/(lambda - 2)*u = lambda*u", "range": [-9, 30]`, []complex128{pi2}},
		{`"right": "(lambda - 2)^2/(lambda^2 - 4*lambda + 4)*u = 0", "range": [-9, 30]`, []complex128{pi2}},
		{`"right": "(lambda^2 + 1)/(2*lambda^2 + 2)*u = 0", "count": 1`, []complex128{pi2}},
		{`"equation": "u'''' = lambda*u", "left": ["u = 0", "u'' = 0"], "right": ["u + u''/(lambda - 3) = 0", "2*u + u''/(lambda - 3) = 0"], "range": [-9, 200]`, []complex128{pi2 * pi2}},
	} {
		result, err := solve(t, `{"interval": [0, 1], `+c.fields+`}`)
		if err != nil || !matches(result.Eigenvalues, c.want) {
			t.Errorf("%s: got %+v, %v, want %v", c.fields, result, err, c.want)
		}
	}
}

// The channels -cⱼ wⱼ″ = λ wⱼ are hidden by a varying change of the unknowns, and by combining the equations with
// factors that may vanish, jump or hold λ. Both changes are made of turns and shears, so neither is singular.
func TestMixedChannelsKeepTheirSpectrum(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(4, 4))
	mixed := func(parts, shears []string) []string {
		for range 2 {
			pair := random.Perm(len(parts))
			a, b := parts[pair[0]], parts[pair[1]]
			if k := random.IntN(len(shears) + 1); k < len(shears) {
				parts[pair[0]] = fmt.Sprintf("(%s + %s*%s)", a, shears[k], b)
				continue
			}
			angle := fmt.Sprintf("(%d*x)", 1+random.IntN(6))
			parts[pair[0]], parts[pair[1]] = fmt.Sprintf("(cos%s*%s + sin%[1]s*%[3]s)", angle, a, b), fmt.Sprintf("(cos%s*%[3]s - sin%[1]s*%[2]s)", angle, a, b)
		}
		return parts
	}
	for range 40 {
		channels := mixed([]string{"u", "v", "w"}, []string{"3", "(x - 0.5)", "(2i*x)", "(x < 0.3 ? 0 : 2)"})
		for j, stiffness := range []string{"1", "2.5", "3"} {
			channels[j] = fmt.Sprintf("(%s*%s'' + lambda*%[2]s)", stiffness, channels[j])
		}
		equations := mixed(channels, []string{"(-2)", "(4*x - 1)", "(x < 0.6 ? 5 : 0)", "(lambda/9 - 1)", "exp(i*x)"})
		body := `{"interval": [0, 1], "unknowns": ["u", "v", "w"], "region": {"re": [1, 45], "im": [-3, 3]}, "equation": ["` + strings.Join(equations, `", "`) + `"]}`
		const pi2 = math.Pi * math.Pi
		if result, err := solve(t, body); err != nil || !matches(result.Eigenvalues, []complex128{pi2, 2.5 * pi2, 3 * pi2, 4 * pi2}) {
			t.Errorf("%s: got %+v, %v", body, result, err)
		}
	}
}

// The first of each pair is a system, and the second has Sturm–Liouville form or is another system.
func TestSystemsAgreeWithOtherForms(t *testing.T) {
	t.Parallel()
	const (
		common = `{"interval": [0, 1], "functions": {"k": "x < 0.5 ? 1 : 4 + x", "b": "x < 0.3 ? 2 : -x", "h": "x < 0.7 ? 1 : 3"}, "region": {"re": [0.5, 900], "im": [-50, 50]}, `
		hinged = `"left": ["u = 0", "u'' = 0"], "right": ["u = 0", "u'' = 0"]`
	)
	for _, pair := range [][2]string{
		{`"equation": ["(k*(u/h)')' + (b*u)' + x*(u/h)' + v", "v = lambda*u"]`, `"equation": "(k*(u/h)')' + (b*u)' + x*(u/h)' + lambda*u"`},
		{`"equation": ["(1 + x)*(k*u')' + (b*u)' + v", "v = lambda*u"], "right": "u'' = u'"`, `"equation": "(1 + x)*(k*u')' + (b*u)' + lambda*u", "right": "u'' = u'"`},
		{`"equation": ["k*u' = v", "v' = (3 - lambda)*delta(x - 0.4)*u - lambda*u"], "left": "u = 0", "right": "v = 2*u"`, `"equation": "(k*u')' + (lambda - 3)*delta(x - 0.4)*u + lambda*u", "right": "k*u' = 2*u"`},
		{`"equation": ["u'' + b*u' + v", "v = lambda*u"], "coupling": {"phase": 0.7}`, `"equation": "u'' + b*u' + lambda*u", "coupling": {"phase": 0.7}`},
		{`"equation": ["(sqrt(x)*u')' + v", "v = lambda*u"], "left": "u' = 0"`, `"p": "sqrt(x)", "left": "neumann"`},
		{`"p": "k", "q": "b", "form": "spps", "r": -1, "interfaces": [{"x": 0.2, "matrix": [[2, 0], ["lambda", 0.5]]}], "right": "exp(log(lambda + 1))*u = pdu"`, `"p": "k", "q": "b", "form": "spps", "r": -1, "interfaces": [{"x": 0.2, "matrix": [[2, 0], ["lambda", 0.5]]}], "right": "(lambda + 1)*u = pdu"`},
		{`"right": "u' + lambda/(lambda - 20)*u = 0"`, `"right": "(lambda - 20)*u' + lambda*u = 0"`},
		{`"equation": "u'' + (sqrt(lambda + 1)^2 - 1)*(1 + delta(x - 0.4))*u"`, `"equation": "u'' + lambda*(1 + delta(x - 0.4))*u"`},
		{`"equation": "u'' + (sqrt((lambda + 900)^2*h^2))'*u/500 + lambda*u"`, `"equation": "u'' + 2*(lambda + 900)*delta(x - 0.7)*u/500 + lambda*u"`},
		{`"equation": "(k*u'')'' - (9*delta(x - 0.4)*u')' = lambda*u", ` + hinged, `"equation": ["u' = p", "k*p' = m", "m' = q + 9*delta(x - 0.4)*p", "q' = lambda*u"], "left": ["u = 0", "m = 0"], "right": ["u = 0", "m = 0"]`},
		{`"equation": "(1 + x)*(k*u'')'' - (b*u')' = lambda*u", ` + hinged, `"equation": ["(1 + x)*m'' - (b*u')' = lambda*u", "m = k*u''"]`},
	} {
		var results [2]*solver.Result
		for k, fields := range pair {
			var err error
			if results[k], err = solve(t, common+fields+`}`); err != nil || len(results[k].Eigenvalues) == 0 {
				t.Fatalf("%s: %+v, %v", fields, results[k], err)
			}
		}
		var want []complex128
		for _, row := range results[1].Eigenvalues {
			want = append(want, row.Value)
		}
		if !matches(results[0].Eigenvalues, want) {
			t.Errorf("%s: got %+v, want %v", pair[0], results[0].Eigenvalues, want)
		}
	}
}

func TestFaultsOfSystems(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ fields, code, pointer, words string }{
		{`"equation": ["u'' + v'' = lambda*u", "2*u'' + 2*v'' = v"]`, "unsupported", "/equation", "highest derivative"},
		{`"equation": ["u'' + x*v'' = lambda*u", "(1 + x)*u'' + (x + x^2)*v'' = v"]`, "unsupported", "/equation", "highest derivative"},
		{`"equation": ["u'' - p = lambda*u", "w'' - p' = lambda*w", "u + w' = 0"]`, "unsupported", "/equation", "constraint"},
		{`"equation": ["u' = lambda*v + delta(x - 0.5)*v", "v' = -u*delta(x - 0.5)"], "left": "u = 0", "right": "v = 0"`, "ill_posed", "/equation", "x = 0.5"},
		{`"equation": "w'''' + delta(x - 0.5)*w''' = lambda*w"`, "ill_posed", "/equation", "x = 0.5"},
		{`"equation": "(delta(x - 0.5)*w'')'' + w'''' = lambda*w"`, "ill_posed", "/equation", "x = 0.5"},
		{`"equation": "(lambda + (x < 0.5 ? 1 : 2))*u'' + delta(x - 0.5)*u"`, "ill_posed", "/equation", "x = 0.5"},
		{`"equation": "w'''' = w"`, "ill_posed", "/equation", "does not occur"},
		{`"equation": "u' = lambda*u"`, "ill_posed", "/left", "the order is 1"},
		{`"equation": "w'''' = lambda*w", "left": ["w = 0", "w'''' = 0"]`, "ill_posed", "/left/1", "follows from the others"},
		{`"equation": ["diff(u, x, 20) = lambda*v", "diff(v, x, 20) = u"]`, "limit_exceeded", "/equation", "limit of 32"},
	} {
		_, err := spec.Decode([]byte(`{"interval": [0, 1], `+c.fields+`}`), spec.Limits{})
		got, ok := errors.AsType[*spec.Error](err)
		if !ok || string(got.Code) != c.code || got.Faults[0].Pointer != c.pointer || !strings.Contains(got.Detail, c.words) {
			t.Errorf("%s: got %#v, want %s at %s with %q", c.fields, err, c.code, c.pointer, c.words)
		}
	}
	if _, err := solve(t, `{"interval": [0, 1], "left": ["u = 0", "u' = 0"]}`); err == nil || !strings.Contains(err.Error(), "one at each end") {
		t.Errorf("a count with initial values gave %v", err)
	}
}

// With a = 1 + x the state is (w, w', a w″, (a w″)'), and b is eliminated.
func TestReadoutGivesUnknownsAndDerivatives(t *testing.T) {
	t.Parallel()
	const x, s, a = 0.25, 3 + 1i, 1.25
	p := reduced(t, `"equation": ["((1 + x)*w'')'' = b", "b = x*k^2*w"], "eigenvalue": "k"`)
	if !slices.Equal(p.Readout.Names, []string{"w", "b"}) || !slices.Equal(p.Readout.Orders, []int{4, 0}) {
		t.Fatalf("got %+v", p.Readout)
	}
	space := symbolic.NewSpace(t.Context(), 0, 1, symbolic.Limits{Breaks: 10, Terms: 10_000})
	unknowns, slopes, err := p.Readout.Sums(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	sums := slices.Concat(unknowns, slopes)
	for k, want := range [][]complex128{{1, 0, 0, 0}, {x * s, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1 / a, 0}, {0, 0, 0, 1}, {x * s, 0, 0, 0}} {
		got := make([]complex128, len(want))
		for _, summand := range sums[k] {
			jet, errValue := space.ValueAt(space.Substitute(summand.Factor, space.Constant(x)), s)
			got[summand.Component], err = jet.Value, errors.Join(err, errValue)
		}
		if err != nil || !slices.EqualFunc(got, want, near) {
			t.Errorf("sum %d: got %v, %v, want %v", k, got, err, want)
		}
	}
}

// largeSystems returns some of the highest order.
func largeSystems() map[string]string {
	channels := func(term func(i, j int) string) string {
		var equations []string
		for i := range 16 {
			text := fmt.Sprintf("lambda*u%d", i)
			for j := range 16 {
				text += " + " + term(i, j)
			}
			equations = append(equations, `"`+text+`"`)
		}
		return `"equation": [` + strings.Join(equations, ", ") + "]"
	}
	single := "diff(u, x, 32) - lambda*u"
	for k := range 32 {
		single += fmt.Sprintf(" + cos(%d*x)*diff(u, x, %d)", k+1, k)
	}
	return map[string]string{
		"single":   `"equation": "` + single + `"`,
		"channels": channels(func(i, j int) string { return fmt.Sprintf("u%d''/32 + cos(%d*x)*u%d", i, i+j, j) }),
		"masses":   channels(func(i, j int) string { return fmt.Sprintf("u%d''/%d", j, 1+(i-j)*(i-j)) }),
		"varying":  channels(func(i, j int) string { return fmt.Sprintf("(u%d'/(1 + %d*(2 + x)))'", j, (i-j)*(i-j)) }),
	}
}

func TestLargeSystemsStaySmall(t *testing.T) {
	t.Parallel()
	for name, most := range map[string]int{"single": 33, "channels": 31, "masses": 1, "varying": 257} {
		if s := reduced(t, largeSystems()[name]).System; s.Order != 32 || len(s.Terms) > most || s.Left != 16 {
			t.Errorf("%s: the order is %d, with %d terms and %d conditions on the left", name, s.Order, len(s.Terms), s.Left)
		}
	}
}

func BenchmarkLargeSystems(b *testing.B) {
	for name, fields := range largeSystems() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				reduced(b, fields)
			}
		})
	}
}
