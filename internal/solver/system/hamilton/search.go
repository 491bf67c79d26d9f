package hamilton

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/panels"
)

// ErrDoubt says that a system is not shown to be self-adjoint, or that its counts cannot be relied on: the spectrum may have no
// lowest point within reach, or every value may be an eigenvalue.
var ErrDoubt = errors.New("the eigenvalues cannot be counted on the real line")

// Search finds the eigenvalues μ of one mesh, which are numbered from 0 in rising order. It serves one goroutine.
type Search struct {
	mesh    *panels.Mesh
	sweeper *sweeper
	weyl    *weyl
	bands   []band
	// floor has no eigenvalue below it, once grounded. presumed says that its noise has not been measured yet.
	floor              probe
	grounded, presumed bool
	// ceiling is the highest probe that may be taken.
	ceiling probe
	// brackets holds all eigenvalues between bottom and top, in rising order, and spare is room for the next ones.
	brackets, spare []bracket
	bottom, top     probe
}

// New returns the search of a mesh.
func New(m *panels.Mesh) (*Search, error) {
	structure, graph, err := detect(m)
	if err != nil {
		return nil, err
	}
	w := newWeyl(m, graph, structure)
	if !num.Finite(w.scale) || w.scale == 0 {
		return nil, ErrDoubt
	}
	return &Search{mesh: m, sweeper: newSweeper(m, structure), weyl: w, ceiling: probe{at: math.Inf(1), count: math.MaxInt}}, nil
}

// Sign returns that of λ in μ.
func (s *Search) Sign() float64 { return s.sweeper.sign }

// Scale returns the typical size of the lowest eigenvalues.
func (s *Search) Scale() float64 { return s.weyl.scale }

// A chain serves a μ if the growth over the interval at its radius is at most spareGrowth times that at μ, plus freeGrowth.
// Tuned: a longer chain than that costs more time, and more roundings, than a new one.
const spareGrowth, freeGrowth = 2, 96

// band is the range of |μ| that a chain serves.
type band struct{ least, radius float64 }

// headroom is the ratio of the radius of a new chain to the μ that it is made for. Tuned.
const headroom = 1 + 1.0/64

// radiusFor returns that of the chain for a μ, which stays the same for the whole search.
func (s *Search) radiusFor(mu float64) float64 {
	mu = max(math.Abs(mu), s.weyl.scale)
	for _, b := range s.bands {
		if b.least <= mu && mu <= b.radius {
			return b.radius
		}
	}
	b := band{mu, headroom * mu}
	for enough := (s.weyl.growth(b.radius) - freeGrowth) / spareGrowth; num.Finite(enough) && b.least > s.weyl.scale && s.weyl.growth(b.least/2) >= enough; {
		b.least /= 2
	}
	s.bands = append(s.bands, b)
	return b.radius
}

// evaluate fills in probes, which are in rising order. It starts at the top, so that the chains there serve those below.
func (s *Search) evaluate(probes []probe, task task) error {
	for end := len(probes); end > 0; {
		if !num.Finite(probes[end-1].at) {
			return ErrDoubt
		}
		start, radius := end-1, s.radiusFor(probes[end-1].at)
		for start > 0 && end-start < frames.Lanes && s.radiusFor(probes[start-1].at) == radius {
			start--
		}
		chain, err := s.mesh.ChainWithin(radius)
		if err == nil {
			err = s.sweeper.sweep(chain, probes[start:end], task)
		}
		if err != nil {
			return err
		}
		end = start
	}
	return nil
}

// isOdd reports whether Φ has changed its sign between the floor and a probe. Its phase is otherwise constant.
func (s *Search) isOdd(p *probe) bool { return real(p.phase*cmplx.Conj(s.floor.phase)) < 0 }

// isSound reports whether the count of a probe agrees with Φ.
func (s *Search) isSound(p *probe) bool { return num.Finite(p.log) && s.isOdd(p) == (p.count%2 == 1) }

const (
	// deepestGrowth bounds the growth at which the floor is looked for. Tuned: it takes some tenths of a second.
	deepestGrowth = 3e4
	// mostFloorNoise is the relative error of Φ at the floor beyond which it may vanish everywhere. Tuned.
	mostFloorNoise = 1e-3
	// offCentre keeps probes away from round numbers, at which simple problems have their eigenvalues.
	offCentre = math.Phi - 1
)

// floorAt returns the place of a floor at some depth below the first eigenvalues.
func (s *Search) floorAt(depth float64) float64 { return min(s.Guess(0), s.ceiling.at) - depth }

// ground finds the floor, or makes sure of one that was presumed. Where some positions have no mass, only that shows that the
// count starts at 0.
func (s *Search) ground() error {
	if s.grounded && !s.presumed {
		return nil
	}
	for depth := offCentre * s.weyl.scale; s.weyl.growth(depth) < deepestGrowth; depth *= math.Exp2(s.weyl.order) {
		probes := []probe{{at: s.floorAt(depth)}}
		if err := s.evaluate(probes, withCount|withNoise); err != nil && (depth < s.weyl.scale || s.mesh.Context().Err() != nil) {
			return err
		} else if err != nil {
			break // only the floor lies beyond the limits
		}
		if probes[0].count > 0 {
			continue
		}
		if !(probes[0].noise < mostFloorNoise) {
			break
		}
		s.floor, s.grounded, s.presumed = probes[0], true, false
		return nil
	}
	return ErrDoubt
}

// clearance is the relative distance on each side of a point at which Below counts. Tuned: it is far above rounding, and
// seldom holds an eigenvalue.
const clearance = 1e-7 * offCentre

// Below returns the number of eigenvalues below μ, as Find gives them. That of +Inf is math.MaxInt.
func (s *Search) Below(mu float64) (int, error) {
	if math.IsInf(mu, 1) {
		return math.MaxInt, nil
	}
	if mu > 0 {
		s.radiusFor(mu)
	}
	if err := s.ground(); err != nil || mu <= s.floor.at {
		return 0, err
	}
	reach := min(clearance*max(math.Abs(mu), s.weyl.scale), (s.ceiling.at-mu)/2)
	probes := []probe{{at: mu - reach}, {at: mu + reach}}
	if err := s.evaluate(probes, withCount); err != nil {
		return 0, err
	}
	below, above := probes[0].count, probes[1].count
	if below > above || !s.isSound(&probes[0]) || !s.isSound(&probes[1]) {
		return 0, ErrDoubt
	}
	levels, err := s.Find(below, above-below)
	for _, level := range levels {
		if level.Value < mu {
			below++
		}
	}
	return below, err
}

// mostWidenings caps the tries to enclose some indices. Tuned: each at least doubles the reach.
const mostWidenings = 40

// begin replaces the brackets by some from about an index up to a point.
func (s *Search) begin(start, end int, margin, highest float64) error {
	if err := s.ground(); err != nil {
		return err
	}
	if s.brackets, s.bottom = nil, s.floor; float64(start) > margin+1 {
		probes := []probe{{at: max(s.floor.at, min(s.weyl.where(float64(start)-margin), highest))}}
		if err := s.evaluate(probes, withCount); err != nil {
			return err
		}
		if s.isSound(&probes[0]) {
			s.bottom = probes[0]
		}
	}
	s.top = s.bottom
	return s.extend(max(highest, s.bottom.at+s.weyl.scale), end-start)
}

// presume is begin from index 0 in the usual case, where the first floor that ground would try is one. It spares the sweeps
// for that point alone, and reports whether it succeeded.
func (s *Search) presume(highest float64, expected int) bool {
	depth := offCentre * s.weyl.scale
	if !(s.weyl.growth(depth) < deepestGrowth) {
		return false
	}
	s.floor = probe{at: s.floorAt(depth)}
	probes := s.spread(s.floor.at, min(max(highest, s.floor.at+s.weyl.scale), s.ceiling.at), (expected/frames.Lanes+1)*frames.Lanes-1)
	if probes = slices.Insert(probes, 0, s.floor); s.evaluate(probes, withCount) != nil || probes[0].count > 0 {
		return false
	}
	s.floor, s.bottom, s.top = probes[0], probes[0], probes[0]
	s.presumed = s.add(slices.Delete(probes, 0, 1), false) == nil
	s.grounded = s.presumed
	return s.presumed
}

// enclose adds brackets until they hold the indices from start up to end.
func (s *Search) enclose(start, end int) error {
	// Each position moves the count from Weyl's by up to about 1.
	margin := float64(len(s.sweeper.q)) + offCentre/2
	if len(s.brackets) == 0 || start > s.top.count+frames.Lanes || end < s.bottom.count-frames.Lanes {
		highest := min(s.weyl.where(float64(end)+margin), s.ceiling.at)
		s.radiusFor(highest)
		if s.grounded || float64(start) > margin+1 || !s.presume(highest, end) {
			if err := s.begin(start, end, margin, highest); err != nil {
				return err
			}
		}
	}
	for try := range mostWidenings {
		var err error
		switch stretch := math.Ldexp(1, try); {
		case s.top.count < end:
			missing := end - s.top.count
			err = s.extend(max(s.weyl.where(s.weyl.count(s.top.at)+stretch*margin+float64(missing)), s.top.at+s.weyl.scale), missing)
		case s.bottom.count > start:
			missing, to := s.bottom.count-start, s.floor.at
			if count := s.weyl.count(s.bottom.at) - stretch*margin - float64(missing); count > 1 {
				to = max(to, s.weyl.where(count))
			}
			err = s.extend(to, missing)
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
	return ErrDoubt
}

// extend adds the brackets up or down to a point, from probes that are spaced like so many eigenvalues.
func (s *Search) extend(to float64, expected int) error {
	from, to := s.top.at, min(to, s.ceiling.at)
	if from == to {
		return nil
	}
	if to < from {
		from = s.bottom.at
	}
	probes := s.spread(from, to, (expected/frames.Lanes+1)*frames.Lanes)
	if err := s.evaluate(probes, withCount); err != nil {
		return err
	}
	return s.add(probes, to < from)
}

// spread returns so many probes beyond one point, of which the last is at another. They are in rising order.
func (s *Search) spread(from, to float64, count int) []probe {
	near, far := root(from-s.floor.at, s.weyl.order), root(to-s.floor.at, s.weyl.order)
	probes := make([]probe, count, count+1)
	for k := range probes {
		probes[k].at = s.floor.at + math.Pow(near+(far-near)*(float64(k)+offCentre)/float64(count), s.weyl.order)
	}
	if probes[count-1].at = to; to < from {
		slices.Reverse(probes)
	}
	return probes
}

// add adds the brackets between probes, which lie above all earlier ones or below them.
func (s *Search) add(probes []probe, below bool) error {
	probes = slices.DeleteFunc(probes, func(p probe) bool { return !s.isSound(&p) })
	if below {
		probes = append(probes, s.bottom)
	} else {
		probes = slices.Insert(probes, 0, s.top)
	}
	added := make([]bracket, 0, min(len(probes), max(probes[len(probes)-1].count-probes[0].count, 0)))
	for k, hi := range probes[1:] {
		if lo := probes[k]; hi.count < lo.count || hi.count > lo.count && hi.at <= lo.at {
			return ErrDoubt
		} else if hi.count > lo.count {
			added = append(added, bracketAmong(probes, k))
		}
	}
	lower, upper := s.brackets, added
	if below {
		lower, upper, s.bottom = added, s.brackets, probes[0]
	} else {
		s.top = probes[len(probes)-1]
	}
	if s.brackets = upper; len(lower) > 0 {
		s.brackets = append(lower, upper...)
	}
	return nil
}

// size returns that against which an eigenvalue near μ is measured.
func (s *Search) size(mu float64) float64 {
	// Tuned: an eigenvalue this far below the scale still gets all its digits, if the problem allows.
	const deepest = 0x1p-24
	return max(math.Abs(mu), deepest*s.weyl.scale)
}

// tolerance returns the distance to which an eigenvalue near μ is located.
func (s *Search) tolerance(mu float64) float64 { return num.Eps / 2 * s.size(mu) }

// clear returns the points between which bracket k holds all eigenvalues.
func (s *Search) clear(k int) (lo, hi float64) {
	lo, hi = s.bottom.at, s.top.at
	if k > 0 {
		lo = s.brackets[k-1].hi.at
	} else if s.bottom.count == 0 {
		lo = math.Inf(-1)
	}
	if k+1 < len(s.brackets) {
		hi = s.brackets[k+1].lo.at
	}
	return lo, hi
}

const (
	// mostRounds caps those of locate. Derived: every five halve a bracket.
	mostRounds = 1000
	// usualRounds is the number after which Φ is suspected of being noise everywhere. Tuned.
	usualRounds = 16
	// neighbours is the number of brackets on each side whose factors are taken out of Φ. Tuned.
	neighbours = 4
	// mostProposals is the number of probes of a bracket in one round, if there are places to spare. Tuned.
	mostProposals = 5
)

// locate narrows all brackets that hold one of the indices from start up to end, round by round.
func (s *Search) locate(start, end int) error {
	single, multiple, probes := make([]int, 0, len(s.brackets)), []int(nil), make([]probe, 0, len(s.brackets)+frames.Lanes)
	for round := range mostRounds {
		if round == usualRounds && s.presumed {
			if err := s.ground(); err != nil {
				return err
			}
		}
		single, multiple = single[:0], multiple[:0]
		for k := s.bracketOf(start); k < len(s.brackets) && s.brackets[k].lo.count < end; k++ {
			switch b := &s.brackets[k]; {
			case b.state != open || s.settle(k):
			case b.size() == 1:
				single = append(single, k)
			default:
				multiple = append(multiple, k)
			}
		}
		if len(single)+len(multiple) == 0 {
			return nil
		}
		// A count costs more than Φ, so single brackets go with the others only if that spares a sweep.
		if moved := (frames.Lanes - len(multiple)%frames.Lanes) % frames.Lanes; moved >= len(single)%frames.Lanes {
			kept := max(0, len(single)-min(moved, len(single)%frames.Lanes))
			single, multiple = single[:kept], append(multiple, single[kept:]...)
			slices.Sort(multiple)
		}
		var err error
		if probes, err = s.probe(probes[:0], single, phiAlone); err != nil {
			return err
		}
		if probes, err = s.probe(probes, multiple, withCount); err != nil {
			return err
		}
		if len(single) > 0 && len(multiple) > 0 {
			slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.at, b.at) })
		}
		s.divide(probes)
	}
	return ErrDoubt
}

// probe appends the probes that some brackets propose. Those of one sweep share its places.
func (s *Search) probe(probes []probe, brackets []int, task task) ([]probe, error) {
	for len(brackets) > 0 {
		radius, sharing := s.radiusFor(s.brackets[brackets[0]].value), 0
		for sharing < min(len(brackets), frames.Lanes) && s.radiusFor(s.brackets[brackets[sharing]].value) == radius {
			sharing++
		}
		points := make([]float64, 0, frames.Lanes)
		for i, k := range brackets[:sharing] {
			b := &s.brackets[k]
			points = b.propose(points, min(mostProposals, (frames.Lanes-len(points))/(sharing-i)), s.tolerance(b.value), s.gap(k))
		}
		slices.Sort(points)
		for _, point := range points {
			probes = append(probes, probe{at: point})
		}
		if err := s.evaluate(probes[len(probes)-len(points):], task); err != nil {
			return nil, err
		}
		brackets = brackets[sharing:]
	}
	return probes, nil
}

// gap returns a distance from the value of bracket k within which there is no other eigenvalue.
func (s *Search) gap(k int) float64 {
	lo, hi := s.clear(k)
	return min(s.brackets[k].value-lo, hi-s.brackets[k].value)
}

// settle renews the estimate of bracket k, and reports whether that is final.
func (s *Search) settle(k int) bool {
	b := &s.brackets[k]
	if !b.fresh {
		b.estimate(s.brackets[max(0, k-neighbours):k], s.brackets[k+1:min(len(s.brackets), k+1+neighbours)])
	}
	if !(b.value >= b.lo.at && b.value <= b.hi.at) {
		b.value = b.lo.at + b.width()/2
	}
	switch {
	case b.width() <= max(4*s.tolerance(b.value), 3*b.zone):
		b.state, b.doubt = located, max(b.value-b.lo.at, b.hi.at-b.value)
	case b.isNarrow(s.tolerance(b.value), s.gap(k)):
		b.state, b.doubt = located, s.tolerance(b.value)
	case !b.reopened && b.lacksOneProbe(firstOffset*s.size(b.value), s.tolerance(b.value), s.gap(k)):
		b.state, b.provisional = located, true
	}
	return b.state == located
}

// countBySign sets the count of a probe in a bracket of one eigenvalue, for which the sign of Φ is enough.
func (s *Search) countBySign(p *probe, b *bracket) {
	if p.count = b.lo.count; !s.isSound(p) {
		p.count++
	}
}

// divide narrows and cuts the brackets by probes inside them, which are in rising order.
func (s *Search) divide(probes []probe) {
	list := slices.Grow(s.spare[:0], len(s.brackets))
	for k := range s.brackets {
		list = append(list, s.brackets[k])
		for size := s.brackets[k].size(); len(probes) > 0 && probes[0].at < s.brackets[k].hi.at; probes = probes[1:] {
			b, p := &list[len(list)-1], probes[0]
			if size == 1 {
				s.countBySign(&p, b)
			}
			switch {
			case p.at <= b.lo.at || p.at >= b.hi.at:
			case !s.isSound(&p) || p.count < b.lo.count || p.count > b.hi.count:
				b.struck = true
			case p.count == b.lo.count || p.count == b.hi.count:
				b.narrow(p)
			default:
				upper := newBracket(p, b.hi, b.size(), 0)
				*b = newBracket(b.lo, p, b.size(), 0)
				list = append(list, upper)
			}
		}
	}
	s.brackets, s.spare = list, s.brackets
}

// bracketOf returns the place of the bracket that holds an index.
func (s *Search) bracketOf(index int) int {
	k, _ := slices.BinarySearchFunc(s.brackets, index+1, func(b bracket, count int) int { return cmp.Compare(b.hi.count, count) })
	return k
}
