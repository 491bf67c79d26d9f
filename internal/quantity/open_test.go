package quantity_test

import (
	"testing"
)

// Each column is 1 for every row.
func TestModesAtOpenEndsObeyIdentities(t *testing.T) {
	t.Parallel()
	for name, body := range map[string]string{
		"the energy of a plate, through its axis": `{"equation": "w'''' + 2*w'''/r - w''/r^2 + w'/r^3 = k^4*w", "variable": "r", "eigenvalue": "k", "interval": [0, 1],
			"count": 3, "norm_weight": "r", "columns": {"one": "integral(r*(w'' + w'/r)^2)/k^4"}}`,
		"the virial of Dirac's atom": `{"equation": ["G' - G/r = (E + 1 + Z/r)*F", "F' + F/r = -(E - 1 + Z/r)*G"], "variable": "r", "eigenvalue": "E",
			"parameters": {"Z": 0.5}, "interval": [0, "inf"], "range": [0.5, 0.97], "columns": {"one": "integral(G^2 - F^2)/E"}}`,
		"the virial of two oscillators": `{"equation": ["-a'' + x^2*(2*a + b) = E*a", "-b'' + x^2*(a + 2*b) = E*b"], "eigenvalue": "E", "interval": ["-inf", "inf"],
			"count": 4, "columns": {"one": "2*integral(a'^2 + b'^2)/E"}}`,
		"a logarithm in the series": `{"equation": ["-a'' + x^2*a - b/x = E*a", "-b'' + (x^2 + 6/x^2)*b - a/x = E*b"], "eigenvalue": "E", "interval": [0, "inf"],
			"count": 3, "columns": {"one": "integral(a'^2 + b'^2 + x^2*(a^2 + b^2) + 6*b^2/x^2 - 2*a*b/x)/E"}}`,
		// The modes are sech(x)^ν with ν = 1e-4. In the second, a closed channel is mixed in by a rotation.
		"a weakly bound state beside a closed channel": `{"equation": ["-a'' - 1.0001e-4*sech(x)^2*a = E*a", "-b'' + b = E*b"], "eigenvalue": "E", "interval": ["-inf", "inf"], "count": 1,
			"columns": {"one": "a(-3e4)/a(0)/exp(-3 + 1e-4*log(2))*integral(a^2)*integral(1.0001e-4*sech(x)^2*a^2 - a'^2)/1e-8"}}`,
		"the same in other channels": `{"equation": ["-(a'' + 1.0001e-4*sech(x)^2*(a + 2*b)/5) + (4*a - 2*b)/5 = E*a", "-(b'' + 1.0001e-4*sech(x)^2*(a + 2*b)*2/5) + (b - 2*a)/5 = E*b"],
			"eigenvalue": "E", "interval": ["-inf", "inf"], "count": 1, "columns": {"one": "b(2e4)/a(2e4)/2*integral(a^2 + b^2)"}}`,
		"a wave far from its slab": `{"equation": "E'' + omega^2*(abs(x) < 0.5 ? 9 : 1)*E = 0", "eigenvalue": "omega", "interval": ["-inf", "inf"], "left": "outgoing", "right": "outgoing",
			"region": {"re": [0.5, 3], "im": [-1, 0]}, "norm_weight": "abs(x) < 0.5 ? 1 : 0", "columns": {"one": "integral(abs(E)^2, -0.5, 0.5)*E(-40)/E(-1)/exp(39i*omega)"}}`,
		"a quasinormal mode on the real axis": `{"equation": "u'' + (omega^2 - 4*sech(x)^2)*u = 0", "eigenvalue": "omega", "interval": ["-inf", "inf"], "left": "outgoing", "right": "outgoing",
			"region": {"re": [1.5, 3], "im": [-1, 0]}, "columns": {"one": "u(3)/u(-1)/exp(i*omega*log(cosh(3)/cosh(1)))"}}`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			values := mustAsk(t, body).column(t, "one")
			for row, value := range values {
				if !agrees(value, 1, 1e-11) {
					t.Errorf("row %d has %v", row, value)
				}
			}
			if len(values) == 0 {
				t.Error("no rows")
			}
		})
	}
}
