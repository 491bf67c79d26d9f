package spec

import (
	"math"

	"spps/internal/solver"
	"spps/internal/spec/jsontree"
)

// The contract's defaults.
const (
	defaultCount     = 10
	defaultPoints    = 201
	defaultCondition = "dirichlet"
)

func (d *decoder) query(request fields, interval span) solver.Query {
	query := solver.Query{
		Start:          d.whole(request.get("start"), 0, 0, d.limits.Start),
		Count:          d.whole(request.get("count"), defaultCount, 1, d.limits.Solver.Eigenvalues),
		Order:          solver.Order(d.keyword(request.get("order"), string(solver.Ascending), string(solver.Modulus), string(solver.Mode))),
		Tolerance:      d.tolerance(request.get("tolerance")),
		Eigenfunctions: d.sampling(request.get("eigenfunctions"), interval),
		Limits:         d.limits.Solver,
	}
	if v := request.get("near"); v != nil {
		query.Selection = solver.Nearest
		query.Near, _ = d.finite(v)
	}
	if v := request.get("range"); v != nil {
		ends, _ := d.span(v, "two ends, such as [0, 100]", d.extendedReal)
		if ends.lo == ends.hi && math.IsInf(ends.lo, 0) {
			d.fail(v, "both ends are %v, so the range holds no number; make one finite", ends.lo)
		}
		query.Selection, query.Range = solver.InRange, [2]float64{ends.lo, ends.hi}
	}
	if v := request.get("region"); v != nil {
		query.Selection, query.Region = solver.InRegion, d.region(v)
	}
	return query
}

func (d *decoder) tolerance(v value) float64 {
	if v == nil {
		return solver.DefaultTolerance
	}
	x, ok := d.finiteReal(v)
	if ok && (x <= 0 || x >= 1) {
		d.fail(v, "this is %v; give a relative error above 0 and below 1, such as 1e-8", x)
	}
	return x
}

func (d *decoder) region(v value) (region solver.Region) {
	members, ok := d.object(v, `{"re": [lo, hi], "im": [lo, hi]} or {"center": z, "radius": ρ}`, "re", "im", "center", "radius")
	choices := regionChoices{Re: members.has("re"), Im: members.has("im"), Center: members.has("center"), Radius: members.has("radius")}
	if !ok || !d.exclude(members, choices) {
		return region
	}
	if !choices.Center && !choices.Radius {
		return solver.Region{Re: d.boxSide(v, members, "re"), Im: d.boxSide(v, members, "im")}
	}
	if choices.Center {
		region.Center, _ = d.finite(members.get("center"))
	} else {
		d.missing(v, "center", "0")
	}
	if !choices.Radius {
		d.missing(v, "radius", "10")
	} else if region.Radius, ok = d.finiteReal(members.get("radius")); ok && region.Radius <= 0 {
		d.fail(members.get("radius"), "this is %v; give a radius above 0", region.Radius)
	}
	return region
}

func (d *decoder) boxSide(region value, members fields, name string) [2]float64 {
	if !members.has(name) {
		d.missing(region, name, "[lo, hi]")
		return [2]float64{}
	}
	side, _ := d.span(members.get(name), "two ends, such as [-10, 10]", d.finiteReal)
	return [2]float64{side.lo, side.hi}
}

// sampling reads where eigenfunctions are wanted. It is nil if they are not.
func (d *decoder) sampling(v value, interval span) *solver.Sampling {
	switch {
	case v == nil:
		return nil
	case v.Kind == jsontree.Bool:
		return evenSampling(v.Text)
	case v.Kind == jsontree.String:
		return evenSampling(d.keyword(v, "true", "false"))
	}
	members, _ := d.object(v, `true, {"points": n} or {"x": [...]}`, "points", "x")
	d.exclude(members, samplingChoices{Points: members.has("points"), X: members.has("x")})
	// Even points include both ends, so there are at least two.
	points := d.whole(members.get("points"), defaultPoints, 2, d.limits.Solver.Samples)
	if members.has("x") {
		return &solver.Sampling{X: d.samplePoints(members.get("x"), interval)}
	}
	return &solver.Sampling{Points: points}
}

func evenSampling(wanted string) *solver.Sampling {
	if wanted != "true" {
		return nil
	}
	return &solver.Sampling{Points: defaultPoints}
}

func (d *decoder) samplePoints(v value, interval span) []float64 {
	if !d.list(v, d.limits.Solver.Samples, "a list of points in the interval") {
		return nil
	}
	if len(v.Items) == 0 {
		d.fail(v, "this list is empty; give at least one point")
	}
	points := make([]float64, len(v.Items))
	for k := range points {
		x, ok := d.finiteReal(&v.Items[k])
		if ok && (x < interval.lo || x > interval.hi) {
			d.fail(&v.Items[k], "%v lies outside the interval; give a point from %v to %v", x, interval.lo, interval.hi)
		}
		points[k] = x
	}
	return points
}
