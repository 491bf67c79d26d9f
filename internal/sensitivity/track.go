package sensitivity

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation"
	"spps/internal/solver"
)

const (
	// mostTogether rows share their solves. It bounds the samples that are kept to a few megabytes.
	mostTogether = 1024
	// mostRegions bounds the regions that are tried for so many rows, if their modes do not serve.
	mostRegions = 48
	// neighbours is how many eigenvalues on each side of a row are looked at, for its gaps and its cluster.
	neighbours = 8
	// tight is the most that the width of a cluster may be, beside its distance from the rest. Tuned.
	tight = 0.01
	// leeway is the part of the gap to a neighbour by which a row may move and still be told from it. Derived:
	// if both move so far, each is still nearer to its own place than to the other's.
	leeway = 1.0 / 3
	// sameErrors is how many times the sum of their errors two solves may differ in one eigenvalue. Tuned.
	sameErrors = 4
)

// tracker finds the rows of an answer again as the parameter moves, and has each differentiated.
type tracker struct {
	ctx    context.Context
	rows   equation.Result
	power  int
	limits solver.Limits
	// solve answers a query at a step from the parameter's value, or returns nil if it is refused.
	solve func(step float64, query solver.Query) *solver.Result
	// magnitude is the modulus of that value, and origin that of the part which the steps are added to.
	origin, magnitude float64
	// regions is how many more may be tried.
	regions int
	slopes  []slope
}

// follower finds one row among the eigenvalues of a neighbouring problem.
type follower struct {
	row     int
	centre  solver.Eigenvalue
	spacing float64
	find    func(*solver.Result) sample
}

func (t *tracker) run() {
	all := make([]int, len(t.slopes))
	for k := range all {
		all[k] = k
	}
	for rows := range slices.Chunk(all, mostTogether) {
		t.byMode(rows)
		t.regions = mostRegions
		t.byValue(slices.DeleteFunc(rows, func(k int) bool { return t.slopes[k].found }), 1)
	}
}

// differentiate seeks the slope of each follower, from solves of one query.
func (t *tracker) differentiate(query solver.Query, followers []follower) {
	table := newStepTable(t.origin, t.magnitude, func(step float64) []sample {
		samples := make([]sample, len(followers))
		if result := t.solve(step, query); result != nil {
			for k, f := range followers {
				samples[k] = f.find(result)
			}
		}
		return samples
	})
	for k, f := range followers {
		if t.ctx.Err() != nil {
			return
		}
		t.slopes[f.row] = newSearch(t.ctx, table, k, f.centre, f.spacing).run()
	}
}

// byMode follows rows by their place from the spectrum's edge, which lets them move any distance. It fails
// where an eigenvalue comes in from infinity, or complex ones change places.
func (t *tracker) byMode(rows []int) {
	first, last := math.MaxInt, solver.NoIndex
	for _, k := range rows {
		first, last = min(first, t.rows.ModeOf(k)), max(last, t.rows.ModeOf(k))
	}
	if first == solver.NoIndex || last-first > 2*len(rows)+neighbours {
		return
	}
	// Two more on each side show the gap beyond a double eigenvalue.
	query := solver.Query{Order: solver.Mode, Start: max(first-2, 0), Limits: t.limits}
	query.Count = last + 3 - query.Start
	query.Limits.Eigenvalues = query.Count
	centre := t.solve(0, query)
	query.Start, query.Count = first, last+1-first
	if centre == nil { // as where a complex spectrum ends at the continuum
		if centre = t.solve(0, query); centre == nil {
			return
		}
	}
	var followers []follower
	for _, k := range rows {
		mode := t.rows.ModeOf(k)
		place, present := placeOf(centre, mode)
		if !present || !isSame(centre.Eigenvalues[place], t.rows.Powers[k]) {
			continue
		}
		row := centre.Eigenvalues[place]
		followers = append(followers, follower{k, row, spacingAt(centre, place), func(result *solver.Result) sample {
			place, present := placeOf(result, mode)
			switch {
			case !present && (len(result.Eigenvalues) == 0 || result.ModeOf(0) != solver.NoIndex):
				return sample{state: absent}
			// The order of complex eigenvalues may follow one branch through a crossing, and so hide it.
			case !present, row.Multiplicity > 1 && imag(result.Eigenvalues[place].Value) != 0:
				return sample{state: lost}
			}
			return sampleOf(row, result.Eigenvalues[place])
		}})
	}
	t.differentiate(query, followers)
}

// placeOf returns the row of a mode, in a result whose modes are consecutive.
func placeOf(result *solver.Result, mode int) (place int, present bool) {
	if len(result.Eigenvalues) == 0 {
		return 0, false
	}
	place = mode - result.ModeOf(0)
	return place, place >= 0 && place < len(result.Eigenvalues) && result.ModeOf(place) == mode
}

func isSame(a, b solver.Eigenvalue) bool {
	return cmplx.Abs(a.Value-b.Value) <= sameErrors*(a.Error+b.Error)
}

func sampleOf(centre, moved solver.Eigenvalue) sample {
	return sample{state: seen, change: moved.Value - centre.Value, error: moved.Error}
}

// spacingAt returns the gap between a row, or the cluster that it lies in, and the rest of the spectrum.
func spacingAt(result *solver.Result, place int) (gap float64) {
	rows := result.Eigenvalues
	near := rows[max(place-2, 0):min(place+3, len(rows))]
	for k := 1; k < len(near); k++ {
		if !isSame(near[k], near[k-1]) {
			gap = max(gap, cmplx.Abs(near[k].Value-near[k-1].Value))
		}
	}
	if distance := toContinuum(result, rows[place].Value); place+3 > len(rows) && !math.IsInf(distance, 1) {
		gap = max(gap, distance)
	}
	return cmp.Or(gap, sizeOf(rows[place]))
}

func toContinuum(result *solver.Result, z complex128) float64 {
	if result.Continuum == nil {
		return math.Inf(1)
	}
	return cmplx.Abs(complex(*result.Continuum, result.ContinuumIm) - z)
}

// sizeOf returns the modulus of a row or, for one near 0, the size that its error suggests.
func sizeOf(row solver.Eigenvalue) float64 {
	return max(cmplx.Abs(row.Value), row.Error/solver.DefaultTolerance)
}

// byValue follows rows within a box around them, whose margins are scaled by shrink. If the box is refused,
// as when it meets the continuum or holds too many other eigenvalues, it tries smaller ones.
func (t *tracker) byValue(rows []int, shrink float64) {
	if len(rows) == 0 || t.regions == 0 || t.ctx.Err() != nil {
		return
	}
	t.regions--
	query := solver.Query{Selection: solver.InRegion, Region: t.boxAround(rows, shrink), Order: solver.Mode, Limits: t.limits}
	query.Limits.Eigenvalues = 4*len(rows) + 2*neighbours
	centre := t.solve(0, query)
	switch {
	case centre != nil:
		var followers []follower
		for _, k := range rows {
			if place, ok := placeIn(centre.Eigenvalues, t.rows.Powers[k]); ok {
				c := newCluster(centre.Eigenvalues, place, query.Region)
				followers = append(followers, follower{k, c.row, c.clearance, c.find})
			}
		}
		t.differentiate(query, followers)
	case len(rows) > 1:
		t.byValue(rows[:len(rows)/2], shrink)
		t.byValue(rows[len(rows)/2:], shrink)
	case shrink > promised: // within less, a row cannot move far enough for 8 digits
		t.byValue(rows, shrink/16)
	}
}

// boxAround returns a box with room for each row to move. The room stops short of the continuum.
func (t *tracker) boxAround(rows []int, shrink float64) solver.Region {
	inPowers := &solver.Result{Eigenvalues: t.rows.Powers}
	if t.rows.Continuum != nil {
		edge := cmplx.Pow(complex(*t.rows.Continuum, t.rows.ContinuumIm), complex(float64(t.power), 0))
		inPowers.Continuum, inPowers.ContinuumIm = new(real(edge)), imag(edge)
	}
	box := solver.Region{Re: [2]float64{math.Inf(1), math.Inf(-1)}, Im: [2]float64{math.Inf(1), math.Inf(-1)}}
	for _, k := range rows {
		z := t.rows.Powers[k].Value
		// The factor keeps the sides away from the neighbours in an even spectrum.
		room := 0.6 * shrink * min(spacingAt(inPowers, k), toContinuum(inPowers, z))
		box.Re = [2]float64{min(box.Re[0], real(z)-room), max(box.Re[1], real(z)+room)}
		box.Im = [2]float64{min(box.Im[0], imag(z)-room), max(box.Im[1], imag(z)+room)}
	}
	return box
}

// placeIn returns the eigenvalue that a row stands for, unless the row's error leaves that in doubt.
func placeIn(eigenvalues []solver.Eigenvalue, row solver.Eigenvalue) (place int, ok bool) {
	for k, candidate := range eigenvalues {
		switch {
		case cmplx.Abs(candidate.Value-row.Value) > candidate.Error+row.Error:
		case !ok:
			place, ok = k, true
		case !isSame(candidate, eigenvalues[place]):
			return 0, false
		}
	}
	return place, ok
}

// cluster is a row with those that lie so near that they are followed as one, and told apart afterwards.
type cluster struct {
	row solver.Eigenvalue
	// members counts them, and twins those that equal the row within their errors; both include the row.
	members, twins int
	mean           complex128
	// gap is the distance from the row to the nearest member that is no twin, and clearance that to the
	// nearest other eigenvalue or to the side of the box.
	gap, clearance float64
}

func newCluster(eigenvalues []solver.Eigenvalue, place int, box solver.Region) cluster {
	row := eigenvalues[place]
	z := row.Value
	side := min(real(z)-box.Re[0], box.Re[1]-real(z), imag(z)-box.Im[0], box.Im[1]-imag(z))
	near := nearest(eigenvalues, z, neighbours+1)
	distance := func(k int) float64 {
		if k >= len(near) {
			return side
		}
		return min(cmplx.Abs(near[k].Value-z), side)
	}
	c := cluster{row: row}
	for k := range min(len(near), neighbours) {
		if isSame(near[k], row) {
			c.twins = k + 1
		}
		if c.twins == k+1 || distance(k) <= tight*distance(k+1) {
			c.members = k + 1
		}
	}
	c.mean, c.gap, c.clearance = meanOf(near[:c.members]), distance(c.twins), distance(c.members)
	return c
}

// find returns where the row has moved. If twins have parted, their spread counts as error.
func (c cluster) find(result *solver.Result) sample {
	members, ok := alone(result.Eigenvalues, c.row.Value, c.members, c.clearance)
	if !ok {
		return sample{state: lost}
	}
	twins, ok := alone(members, c.row.Value+meanOf(members)-c.mean, c.twins, c.gap)
	if !ok {
		return sample{state: lost}
	}
	moved := solver.Eigenvalue{Value: meanOf(twins)}
	for _, twin := range twins {
		moved.Error = max(moved.Error, twin.Error+cmplx.Abs(twin.Value-moved.Value))
	}
	found := sampleOf(c.row, moved)
	found.parted = slices.ContainsFunc(twins, func(twin solver.Eigenvalue) bool { return !isSame(twin, twins[0]) })
	return found
}

// alone returns the n eigenvalues nearest to z, if they have stayed within the leeway of a gap and no other has come near.
func alone(eigenvalues []solver.Eigenvalue, z complex128, n int, gap float64) ([]solver.Eigenvalue, bool) {
	near := nearest(eigenvalues, z, n+1)
	if len(near) < n || cmplx.Abs(near[n-1].Value-z) > leeway*gap || len(near) > n && cmplx.Abs(near[n].Value-z) < (1-leeway)*gap {
		return nil, false
	}
	return near[:n], true
}

// nearest returns up to n eigenvalues, by their distance from z.
func nearest(eigenvalues []solver.Eigenvalue, z complex128, n int) []solver.Eigenvalue {
	near := make([]solver.Eigenvalue, 0, n+1)
	for _, candidate := range eigenvalues {
		place, distance := len(near), cmplx.Abs(candidate.Value-z)
		for place > 0 && distance < cmplx.Abs(near[place-1].Value-z) {
			place--
		}
		near = slices.Insert(near, place, candidate)
		near = near[:min(len(near), n)]
	}
	return near
}

func meanOf(eigenvalues []solver.Eigenvalue) (mean complex128) {
	for _, row := range eigenvalues {
		mean += row.Value
	}
	return mean / complex(float64(len(eigenvalues)), 0)
}
