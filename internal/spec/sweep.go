package spec

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"spps/internal/spec/jsontree"
)

// defaultSweepPoints cuts a range into 50 steps: round values, and enough for a curve.
const defaultSweepPoints = 51

const aRange = `a list of values, or {"from": 0, "to": 10, "points": 51}`

// Swept is a parameter of a sweep, with its values, which are finite.
type Swept struct {
	Name   string
	Values []complex128
	// Log says that the values are evenly spaced in their logarithm.
	Log bool
}

// sweep reads the names and values of v, and counts their combinations.
func (d *decoder) sweep(v, problem value) (sweep []Swept, total int) {
	if !d.definitions(v, `an object such as {"beta": [1, 2, 3]}`, "sweep") {
		return nil, 0
	}
	d.adoptNames(v, problem)
	known := map[string]bool{}
	d.gatherNames(problem, known)
	total = 1
	for _, member := range members(v) {
		if err := d.scope.CheckName(member.Key); err != nil {
			d.fail(member, "%v", err)
		} else if !known[member.Key] {
			d.fail(member, "the problem neither uses nor defines %q; write it in a formula, in the same letter case, or leave it out", member.Key)
		}
		swept := d.swept(member)
		sweep = append(sweep, swept)
		count := max(len(swept.Values), 1)
		if count > d.limits.Items/total {
			d.refuse(LimitExceeded, v, "", "the values combine to more than the limit of %d items; give fewer", d.limits.Items)
			return nil, 0
		}
		total *= count
	}
	if len(sweep) == 0 {
		d.fail(v, `no parameter is named; give one such as {"beta": [1, 2, 3]}`)
	}
	return sweep, total
}

// adoptNames takes from the problem the names of its variable and its eigenvalue, and those parameters that
// do not depend on the sweep. Their faults are for the items to report.
func (d *decoder) adoptNames(sweep, problem value) {
	trial := newDecoder(d.ctx, d.document, d.sources, d.limits)
	trial.nameRoles(memberOf(problem, "variable"), memberOf(problem, "eigenvalue"))
	if parameters := memberOf(problem, "parameters"); parameters != nil {
		fixed := *parameters
		fixed.Items = notSwept(parameters.Items, sweep)
		trial.define(&fixed, nil, false)
	}
	d.scope.Variable, d.scope.Eigenvalue, d.scope.Parameters = trial.scope.Variable, trial.scope.Eigenvalue, trial.scope.Parameters
}

// notSwept returns a copy of definitions, without those that the sweep replaces.
func notSwept(definitions []jsontree.Value, sweep value) []jsontree.Value {
	swept := map[string]bool{}
	for _, member := range sweep.Items {
		swept[member.Key] = member.Kind != jsontree.Null
	}
	return slices.DeleteFunc(slices.Clone(definitions), func(definition jsontree.Value) bool { return swept[definition.Key] })
}

// gatherNames adds the names that the formulas of a problem use, and the parameters that it defines.
func (d *decoder) gatherNames(problem value, names map[string]bool) {
	if parameters := memberOf(problem, "parameters"); parameters != nil {
		for _, member := range parameters.Items {
			names[member.Key] = true
		}
	}
	var visit func(value)
	visit = func(v value) {
		if v.Kind == jsontree.String && d.ctx.Err() == nil {
			for word := range strings.FieldsFuncSeq(v.Text, separatesNames) {
				names[strings.TrimLeft(word, "0123456789")] = true // 2beta is a fault of the formula
			}
		}
		for k := range v.Items {
			visit(&v.Items[k])
		}
	}
	visit(problem)
}

// swept has no values if it is at fault.
func (d *decoder) swept(v value) Swept {
	swept := Swept{Name: v.Key}
	if v.Kind != jsontree.List {
		swept.Values, swept.Log = d.spaced(v)
		return swept
	}
	if !d.list(v, d.limits.Items, aRange) {
		return swept
	}
	if len(v.Items) == 0 {
		d.fail(v, "this list is empty; give at least one value")
	}
	swept.Values = make([]complex128, len(v.Items))
	for k := range v.Items {
		swept.Values[k], _ = d.finite(&v.Items[k])
	}
	return swept
}

// spaced reads {"from", "to", "points", "spacing"}. Both ends are included, exactly.
func (d *decoder) spaced(v value) (values []complex128, logarithmic bool) {
	before := d.found
	members, ok := d.object(v, aRange, "from", "to", "points", "spacing")
	if !ok {
		return nil, false
	}
	logarithmic = d.keyword(members.get("spacing"), "linear", "log") == "log"
	points := d.whole(members.get("points"), defaultSweepPoints, 1, d.limits.Items)
	var ends [2]complex128
	for k, name := range [...]string{"from", "to"} {
		if members.has(name) {
			ends[k], _ = d.finite(members.get(name))
		} else {
			d.missing(v, name, strconv.Itoa(1+9*k))
		}
	}
	from, to := ends[0], ends[1]
	switch {
	case d.found > before:
	case points == 1 && from != to:
		d.fail(members.get("points"), "one point cannot be both ends; give at least 2, or a list of one value")
	case logarithmic && !onOneRay(from, to):
		d.fail(members.get("spacing"), "a logarithmic spacing needs real ends of one sign, neither 0; change the ends, or give a list")
	case logarithmic:
		return pairUp(geometricPoints(real(from), real(to), points), make([]float64, points)), true
	default:
		return pairUp(pointsBetween(real(from), real(to), points), pointsBetween(imag(from), imag(to), points)), false
	}
	return nil, false
}

// onOneRay reports whether a and b are real, and both above 0 or both below.
func onOneRay(a, b complex128) bool {
	return imag(a) == 0 && imag(b) == 0 && (min(real(a), real(b)) > 0 || max(real(a), real(b)) < 0)
}

// pointsBetween is evenPoints for ends in either order.
func pointsBetween(from, to float64, n int) []float64 {
	points := evenPoints([2]float64{min(from, to), max(from, to)}, n)
	if from > to {
		slices.Reverse(points)
	}
	return points
}

// geometricPoints returns n points in equal ratios. Ends that are powers of ten give such powers exactly.
func geometricPoints(from, to float64, n int) []float64 {
	exponent := func(x float64) float64 {
		exact := math.Log10(math.Abs(x))
		if whole := math.Round(exact); powerOfTen(whole) == math.Abs(x) {
			return whole
		}
		return exact
	}
	points := pointsBetween(exponent(from), exponent(to), n)
	for k, e := range points {
		points[k] = min(max(math.Copysign(powerOfTen(e), from), min(from, to)), max(from, to))
	}
	points[0], points[n-1] = from, to
	return points
}

// powerOfTen is correctly rounded for a whole exponent, as math.Pow and math.Pow10 are not.
func powerOfTen(exponent float64) float64 {
	if exponent != math.Trunc(exponent) {
		return math.Pow(10, exponent)
	}
	power, _ := strconv.ParseFloat("1e"+strconv.Itoa(int(exponent)), 64) // infinite if out of range
	return power
}

func pairUp(re, im []float64) []complex128 {
	values := make([]complex128, len(re))
	for k := range values {
		values[k] = complex(re[k], im[k])
	}
	return values
}

// Swept returns the values that the sweep gives item k, in its order. A list has none.
func (b *Batch) Swept(k int) []Parameter {
	parameters := make([]Parameter, len(b.Sweep))
	for place, swept := range slices.Backward(b.Sweep) {
		parameters[place] = Parameter{swept.Name, swept.Values[k%len(swept.Values)]}
		k /= len(swept.Values)
	}
	return parameters
}

// withParameters returns a copy of the sweep's problem that defines the given values. Each new node
// is a copy of one of the sweep, so that its pointer leads there.
func (b *Batch) withParameters(values []Parameter) value {
	problem := *b.problem
	problem.Items = slices.DeleteFunc(slices.Clone(problem.Items), func(member jsontree.Value) bool {
		return member.Kind == jsontree.Null && plainWord(member.Key) == "parameters"
	})
	parameters := memberOf(&problem, "parameters")
	if parameters == nil {
		problem.Items = append(problem.Items, *b.sweep)
		parameters = &problem.Items[len(problem.Items)-1]
		parameters.Key, parameters.Items = "parameters", nil
	}
	parameters.Items = notSwept(parameters.Items, b.sweep)
	for k, member := range members(b.sweep) {
		parameters.Items = append(parameters.Items, redefined(*member, values[k].Value))
	}
	return &problem
}
