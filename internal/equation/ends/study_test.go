package ends_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spps/internal/num"
	"spps/internal/solver"
	"spps/internal/spec"
)

// The study restates problems of known spectrum with another origin, unit and direction of x, another unit of λ, a weight, and a
// break point at which nothing happens. That moves the cuts, and a random region moves the rays. No row may move beyond its error.

var (
	trials = flag.Int("trials", 2, "rewritings of each problem")
	seed   = flag.Uint64("seed", 1, "seed of the rewritings")
	report = flag.Bool("report", false, "print a row of the study's table for each problem")
)

type fields = map[string]any

func solve(tb testing.TB, body string) (*solver.Result, error) {
	tb.Helper()
	request, err := spec.Decode([]byte(body), spec.Limits{})
	if err != nil {
		return nil, err
	}
	result, err := request.Equation.Solve(tb.Context(), solver.Solve, request.Query)
	return result.Result, err
}

// base is a problem in the variable X and the eigenvalue Z, with h as the unit of x: each derivative has a factor h. G is a
// weight that an unknown may take without a change of the spectrum.
type base struct {
	equations []string
	lo, hi    float64
	outgoing  [2]bool
	// spectrum holds all eigenvalues in the box from corner[0] to corner[1], which is clear of the singular set. A self-adjoint
	// problem has no box, and is asked for so many.
	spectrum []complex128
	corners  [2]complex128
	edge     *float64
}

type generator struct{ *rand.Rand }

// between returns a short binary fraction, so that the request states it exactly.
func (g generator) between(lo, hi float64) float64 {
	return math.Round(64*(lo+(hi-lo)*g.Float64())) / 64
}

func series(count int, term func(n float64) complex128) (list []complex128) {
	for n := range count {
		list = append(list, term(float64(n)))
	}
	return list
}

func lowest(count int, lists ...[]complex128) []complex128 {
	all := slices.Concat(lists...)
	slices.SortFunc(all, func(a, b complex128) int { return int(math.Copysign(1, real(a-b))) })
	return all[:min(count, len(all))]
}

// mixed returns two channels whose potentials V and W are mixed by a fixed rotation with the cosine 3/5.
func mixed(v, w string) []string {
	return []string{
		fmt.Sprintf("-h^2*a'' + (9*(%[1]s) + 16*(%[2]s))/25*a + 12*((%[1]s) - (%[2]s))/25*b = Z*a", v, w),
		fmt.Sprintf("-h^2*b'' + (16*(%[1]s) + 9*(%[2]s))/25*b + 12*((%[1]s) - (%[2]s))/25*a = Z*b", v, w),
	}
}

var (
	inf  = math.Inf(1)
	both = [2]bool{true, true}
)

func barrierModes(root float64) []complex128 {
	return series(8, func(n float64) complex128 { return complex(root, -n-0.5) })
}

var bases = []struct {
	name string
	draw func(g generator) base
}{
	{"the barrier sech²", func(g generator) base {
		root := g.between(1.5, 4)
		return base{equations: []string{fmt.Sprintf("h^2*(G*u)'' + (Z^2 - %v*sech(X)^2)*G*u", root*root+0.25)}, lo: -inf, hi: inf, outgoing: both,
			spectrum: barrierModes(root), corners: [2]complex128{1.2 - 3i, 5 + 0.5i}}
	}},
	{"that barrier between two horizons", func(g generator) base {
		root := g.between(1, 4)
		return base{equations: []string{fmt.Sprintf("h^2*(1 - X^2)*((1 - X^2)*u')' + (Z^2 - %v*(1 - X^2))*u", root*root+0.25)}, lo: -1, hi: 1, outgoing: both,
			spectrum: barrierModes(root), corners: [2]complex128{0.4 - 4i, 5 + 0.5i}}
	}},
	{"a hilltop", func(g generator) base {
		root := g.between(0.5, 2)
		return base{equations: []string{fmt.Sprintf("h^2*(G*u)'' + (Z + %v*X^2)*G*u", root*root)}, lo: -inf, hi: inf, outgoing: both,
			spectrum: series(12, func(n float64) complex128 { return complex(0, -root*(2*n+1)) }), corners: [2]complex128{-2 - 8i, 2 + 1i}}
	}},
	{"a hard sphere", func(generator) base {
		return base{equations: []string{"h^2*u'' + 2*h*u'/X + (Z^2 - 6/X^2)*u"}, lo: 1, hi: inf, outgoing: [2]bool{false, true},
			spectrum: []complex128{complex(math.Sqrt(3)/2, -1.5)}, corners: [2]complex128{0.3 - 2.5i, 3 + 1i}}
	}},
	{"a slab", func(g generator) base {
		index := g.between(1.5, 4)
		return base{equations: []string{fmt.Sprintf("h^2*u'' + Z^2*(abs(X) < 0.5 ? %v : 1)*u", index*index)}, lo: -inf, hi: inf, outgoing: both,
			spectrum: append(series(30, func(n float64) complex128 { return complex((n-5)*math.Pi/index, math.Log((index-1)/(index+1))/index) }), 0), corners: [2]complex128{-2 - 2i, 12 + 1i}}
	}},
	{"Klein and Gordon's atom", func(g generator) base {
		charge := g.between(0.2, 0.45)
		return base{equations: []string{fmt.Sprintf("h^2*(G*u)'' + ((Z + %v/X)^2 - 1)*G*u", charge)}, hi: inf, corners: [2]complex128{0.3 - 0.05i, 0.995 + 0.05i},
			spectrum: series(12, func(n float64) complex128 {
				return complex(1/math.Hypot(1, charge/(n+0.5+math.Sqrt(0.25-charge*charge))), 0)
			})}
	}},
	{"Dirac's atom", func(g generator) base {
		charge := g.between(0.2, 0.9)
		return base{equations: []string{fmt.Sprintf("h*a' - a/X = (Z + 1 + %v/X)*b", charge), fmt.Sprintf("h*b' + b/X = -(Z - 1 + %v/X)*a", charge)}, hi: inf,
			corners:  [2]complex128{-0.1i, 0.99 + 0.1i},
			spectrum: series(12, func(n float64) complex128 { return complex(1/math.Hypot(1, charge/(n+math.Sqrt(1-charge*charge))), 0) })}
	}},
	{"solitons", func(g generator) base {
		height := g.between(1, 4)
		return base{equations: []string{fmt.Sprintf("h*a' = -i*Z*a + %v*sech(X)*b", height), fmt.Sprintf("h*b' = i*Z*b - %v*sech(X)*a", height)}, lo: -inf, hi: inf,
			spectrum: series(5, func(n float64) complex128 { return complex(0, height-0.5-n) }), corners: [2]complex128{-2 + 0.05i, 2 + 4i}}
	}},
	{"Legendre's degree", func(g generator) base {
		order := g.between(0, 3) * float64(g.IntN(2))
		return base{equations: []string{fmt.Sprintf("h^2*((1 - X^2)*u')' + (Z*(Z + 1) - %v/(1 - X^2))*u", order*order)}, lo: -1, hi: 1,
			spectrum: series(14, func(n float64) complex128 { return complex(order+n, 0) }), corners: [2]complex128{-0.3 - 1i, 12 + 1i}}
	}},
	{"a clamped plate", func(generator) base {
		// These are the fourth powers of the zeros of J₀I₁ + I₀J₁, by mpmath.
		return base{equations: []string{"h^4*(X*u'')'' - h^2*(u'/X)' = Z*X*u"}, hi: 1,
			spectrum: []complex128{104.36310555884430692, 1581.7442320462432526, 7939.5484733338658173, 25022.245921501415096}}
	}},
	{"two wells sech², mixed", func(g generator) base {
		s, t := float64(g.IntN(4))+g.between(0.25, 1), float64(g.IntN(4))+g.between(0.25, 1)
		levels := func(l float64) []complex128 {
			return series(int(math.Ceil(l)), func(n float64) complex128 { return complex(-(l-n)*(l-n), 0) })
		}
		return base{equations: mixed(fmt.Sprintf("%v*sech(X)^2", -s*(s+1)), fmt.Sprintf("%v*sech(X)^2", -t*(t+1))), lo: -inf, hi: inf,
			spectrum: lowest(8, levels(s), levels(t)), edge: new(0.0)}
	}},
	{"two atoms, mixed", func(g generator) base {
		channel := func() (string, []complex128) {
			charge, l := g.between(1, 4), float64(g.IntN(3))
			return fmt.Sprintf("%v/X^2 - %v/X", l*(l+1), charge), series(6, func(n float64) complex128 { return complex(-charge*charge/(4*(n+l+1)*(n+l+1)), 0) })
		}
		v, first := channel()
		w, second := channel()
		return base{equations: mixed(v, w), hi: inf, spectrum: lowest(6, first, second), edge: new(0.0)}
	}},
	{"two oscillators, mixed", func(g generator) base {
		root, l := g.between(0.5, 2), g.between(1.25, 2)
		return base{equations: mixed(fmt.Sprintf("%v*X^2", root*root), fmt.Sprintf("%v*X^2 + %v", l*l, -l)), lo: -inf, hi: inf,
			spectrum: lowest(8, series(8, func(n float64) complex128 { return complex(root*(2*n+1), 0) }), series(8, func(n float64) complex128 { return complex(2*l*n, 0) }))}
	}},
}

// rewrite returns a request for a base, and the rows that it must give.
func (g generator) rewrite(b base) (request fields, want []complex128) {
	// The units are 3 times a power of 2, so that the ends are exact and the arithmetic is not that of the base.
	unit := func() float64 { return math.Ldexp(float64(1+2*g.IntN(2)), g.IntN(2)*(g.IntN(61)-30)) }
	h, z := math.Copysign(unit(), g.Float64()-0.3), unit()
	origin := h * g.between(-8, 8) * float64(g.IntN(3))
	ends, outgoing := []float64{origin + h*b.lo, origin + h*b.hi}, b.outgoing
	if h < 0 {
		ends[0], ends[1], outgoing = ends[1], ends[0], [2]bool{outgoing[1], outgoing[0]}
	}
	weight := [...]string{"1", "exp(X/4)", "(2 + tanh(X))"}[g.IntN(3)]
	equations := slices.Clone(b.equations)
	if g.IntN(2) == 0 {
		at := max(b.lo, -1) + g.between(0.2, 0.8)*(min(b.hi, 2)-max(b.lo, -1))
		equations[0] = fmt.Sprintf("(X < %v ? 2 : 1)*(%s)", at, strings.Replace(equations[0], " = ", " - (", 1)+strings.Repeat(")", strings.Count(equations[0], " = ")))
	}
	for k := range equations {
		equations[k] = strings.NewReplacer("X", "((x - x0)/h)", "Z", "(s/z)").Replace(strings.ReplaceAll(equations[k], "G", weight))
	}
	request = fields{"equation": equations, "eigenvalue": "s", "parameters": fields{"h": h, "x0": origin, "z": z}, "interval": []string{fmt.Sprint(ends[0]), fmt.Sprint(ends[1])}}
	for side, name := range [...]string{"left", "right"} {
		if outgoing[side] {
			request[name] = "outgoing"
		}
	}
	query, want := g.query(b, z)
	maps.Copy(request, query)
	return request, want
}

// query returns a count, or a part of the base's box whose edges keep off the eigenvalues.
func (g generator) query(b base, unit float64) (query fields, want []complex128) {
	for _, value := range b.spectrum {
		want = append(want, num.Scale(unit, value))
	}
	if b.corners[0] == b.corners[1] {
		return fields{"count": len(want)}, want
	}
	size := b.corners[1] - b.corners[0]
	inwards := func() complex128 {
		return complex(real(size)*math.Pow(g.Float64(), 3), imag(size)*math.Pow(g.Float64(), 3)) / 3
	}
	lo, hi := num.Scale(unit, b.corners[0]+inwards()), num.Scale(unit, b.corners[1]-inwards())
	return fields{"region": fields{"re": []float64{real(lo), real(hi)}, "im": []float64{imag(lo), imag(hi)}}}, slices.DeleteFunc(want, func(z complex128) bool {
		return real(z) < real(lo) || real(z) > real(hi) || imag(z) < imag(lo) || imag(z) > imag(hi)
	})
}

const (
	// closedFormRoundings covers the errors of the references, and usefulError is the relative error beyond which an estimate is useless.
	closedFormRoundings, usefulError = 3, 1e-7
)

func TestRewritingsMoveNoRowBeyondItsError(t *testing.T) {
	t.Parallel()
	for k, kind := range bases {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			var errors, shares []float64
			for trial := range *trials {
				g := generator{rand.New(rand.NewPCG(*seed, uint64(k)<<32+uint64(trial)))}
				b := kind.draw(g)
				request, want := g.rewrite(b)
				body, _ := json.Marshal(request)
				got, err := solve(t, string(body))
				if err != nil || !got.Complete || len(got.Eigenvalues) != len(want) || (got.Continuum == nil) != (b.edge == nil) || b.edge != nil && *got.Continuum != *b.edge {
					t.Errorf("%s: got %+v, %v, want %v", body, got, err, want)
					continue
				}
				size := request["parameters"].(fields)["z"].(float64)
				for _, row := range got.Eigenvalues {
					nearest := slices.MinFunc(want, func(a, b complex128) int { return int(math.Copysign(1, cmplx.Abs(a-row.Value)-cmplx.Abs(b-row.Value))) })
					want = slices.Delete(want, slices.Index(want, nearest), slices.Index(want, nearest)+1)
					off, size := cmplx.Abs(row.Value-nearest), max(size, cmplx.Abs(nearest))
					if !(off <= row.Error+closedFormRoundings*num.Eps*cmplx.Abs(nearest)) || row.Error > usefulError*size {
						t.Errorf("%s: row %+v is off by %.1e", body, row, off)
					}
					errors, shares = append(errors, off/size), append(shares, off/max(row.Error, math.SmallestNonzeroFloat64))
				}
			}
			if n := len(errors); *report && n > 0 {
				slices.Sort(errors)
				fmt.Printf("| %s | %d | %.0e | %.0e | %.2g |\n", kind.name, n, errors[n/2], errors[n-1], slices.Max(shares))
			}
		})
	}
}
