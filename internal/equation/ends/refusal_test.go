package ends_test

import (
	"strings"
	"testing"
)

func TestRefusalsSayWhatToGiveInstead(t *testing.T) {
	t.Parallel()
	const half, line, unit = `"interval": [0, "inf"], `, `"interval": ["-inf", "inf"], `, `"interval": [0, 1], `
	for request, words := range map[string]string{
		half + `"equation": "u'' + (lambda^2 + lambda + exp(-x))*u", "range": [1, 2]`:                                                   `give that end as "outgoing"`,
		half + `"equation": "u'' + (lambda^2 - exp(-x))*u", "right": "outgoing", "near": {"re": 0, "im": -1}`:                           "the cut of the outgoing wave",
		half + `"equation": "u'' + (lambda^2 + lambda + sin(x))*u", "range": [1, 2]`:                                                    "neither settles nor grows",
		half + `"equation": ["-a'' - a/x + b = lambda*a", "-b'' - b/x + a = lambda*b"], "range": [-9, 0]`:                               "infinitely many eigenvalues accumulate",
		half + `"equation": "u'''' = lambda*u", "left": "u = 0", "near": -4`:                                                            "the left end gives 1 conditions and the right end 2",
		half + `"equation": "u'''' = lambda*u", "right": "u(0) = u", "near": -4`:                                                        "cannot be tied",
		line + `"equation": ["a' = -i*lambda*a + sech(x)*b", "b' = i*lambda*b - sech(x)*a"], "range": [1, 2]`:                           `on the continuous spectrum`,
		unit + `"equation": "(x^3*w'')'' = lambda*x*w", "left": ["w' = 0", "w'' = 0"]`:                                                  "do not meet its conditions",
		unit + `"equation": "u'' + u'/x + (lambda^2 - 1/x^2)*u", "left": "outgoing", "near": 1`:                                         "no wave travels",
		unit + `"equation": ["-a'' + a/x^6 + b = lambda*a", "-b'' + a = lambda*b"]`:                                                     "only some channels have a wall",
		half + `"equation": "u'' + ((lambda + 1/x)^2 - 1)*u", "left": {"like": "x^(1/2 + i*sqrt(3)/2)"}, "near": 0.5`:                   "a polynomial times one function",
		line + `"equation": ["-a'' + x^2*a + b = lambda*a", "-b'' + cos(x)*b + a = lambda*b"]`:                                          "neither settles nor grows",
		unit + `"equation": "u'' + (lambda^2 + lambda + 1/x^2)*u"`:                                                                      "oscillates for ever",
		half + `"equation": "u''' + u''/x = lambda*u", "left": [], "near": 1`:                                                           "the order is odd",
		half + `"equation": "u'' + (lambda^2 - sin(9*x)/(1 + x^2))*u", "right": "outgoing", "region": {"re": [1, 2], "im": [-1, 0]}`:    "no ray into the complex plane",
		half + `"equation": ["-a'' + 400*(1/x^12 - 2/x^6)*a + exp(-x)*b = lambda*a", "-b'' + exp(-x)*a = lambda*b"]`:                    "only some channels have a wall",
		half + `"equation": "u'' + (lambda + 10*erfc(x)/x - 2/x^2)*u", "right": "outgoing", "region": {"re": [0.5, 10], "im": [-4, 0]}`: "no ray into the complex plane",
	} {
		if _, err := solve(t, "{"+request+"}"); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want %q", request, err, words)
		}
	}
}

// Three states are bound, and with the greater depth a fourth, just below the edge: J₀(2√depth) then has just passed a zero. The tail
// of the closed channel makes that one too long to follow.
func TestACountBesideAClosedChannelIsCompleteOnlyIfItReachesTheEdge(t *testing.T) {
	t.Parallel()
	for depth, complete := range map[string]bool{"30": true, "34.761": false} {
		got, err := solve(t, `{"interval": [0, "inf"], "equation": ["-a'' - `+depth+`*exp(-x)*a = lambda*a", "-b'' + (9 + 2/x^2)*b = lambda*b"], "count": 9}`)
		if err != nil || got.Complete != complete || len(got.Eigenvalues) != 3 || !complete && got.Warnings[0].Code != "state_at_edge" {
			t.Errorf("depth %s: got %+v, %v", depth, got, err)
		}
	}
}
