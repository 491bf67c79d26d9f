package solver

import (
	"context"
	"errors"
	"fmt"
	"math"

	"spps/internal/fault"
	"spps/internal/solver/prufer"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
	"spps/internal/solver/system/hamilton"
)

// openLine counts and finds the eigenvalues μ of a self-adjoint system with a singular or infinite end. A truncation serves
// those below a ceiling, so the ceiling is raised, towards the continuum if there is one, until it holds all that are wanted.
type openLine struct {
	ctx     context.Context
	problem *System
	limits  Limits
	sign    float64
	// edge is the μ at which the continuum starts, or +Inf. base lies below the lowest eigenvalues or near them, and depth is
	// their distance from the edge, or else from each other.
	edge, base, depth float64
	ceilings          []ceiling
	// stalled says that the next ceiling is beyond the limits, and reached that the answer depends on the last one.
	// dropped says that eigenvalues above that one were counted roughly, but are beyond the limits.
	stalled, reached, dropped bool
	// tooHigh is the lowest ceiling that was beyond the limits where there is no continuum, and retreats counts such ones.
	tooHigh  float64
	retreats int
}

// ceiling is a μ with the number of eigenvalues below it. That is rough until it has a search.
type ceiling struct {
	at     float64
	count  int
	search *hamilton.Search
	// halfBound says that Φ is seen from here to vanish at the edge.
	halfBound bool
}

// newOpenLine returns that of a problem, given the search of its core.
func newOpenLine(ctx context.Context, problem *System, core *hamilton.Search, limits Limits) (*openLine, error) {
	l := &openLine{ctx: ctx, problem: problem, limits: limits, sign: core.Sign(), base: core.Guess(0), depth: core.Scale(), tooHigh: math.Inf(1)}
	var err error
	if l.edge, err = problem.Open.Continuum(ctx, l.sign, l.depth); err != nil {
		return nil, err
	} else if math.IsInf(l.edge, -1) {
		return nil, hamilton.ErrDoubt
	}
	if !math.IsInf(l.edge, 1) {
		l.depth = max(l.depth, l.edge-l.base)
	}
	return l, nil
}

// edgeOctaves holds those by which the ceilings lie nearer to the edge than the depth. Tuned: a tail like Coulomb's needs four times
// the length for each of the first, and the last is a few hundred roundings.
var edgeOctaves = [...]int{2, 4, 6, 8, 10, 12, 14, 18, 24, 32, 44}

const (
	// offRound keeps ceilings away from round numbers, at which simple problems have their eigenvalues.
	offRound = math.Phi - 1
	// mostCeilings caps those of a problem without a continuum. Derived: each is four times as high as the last.
	mostCeilings = 100
	// mostRetreats caps those that are beyond the limits. Tuned.
	mostRetreats = 8
	// resolvedOctaves is how near to the edge the eigenvalues must have been counted, for the count to be complete. Tuned.
	resolvedOctaves = 32
)

// raise adds the next ceiling, and reports whether there is one.
func (l *openLine) raise() (bool, error) {
	raise := l.raiseToEdge
	if math.IsInf(l.edge, 1) {
		raise = l.raiseFreely
	}
	next, raised, err := raise()
	if k := len(l.ceilings); raised && k > 0 && next.count < l.ceilings[k-1].count {
		return false, hamilton.ErrDoubt
	}
	if raised {
		l.ceilings = append(l.ceilings, next)
	}
	return raised, err
}

func isOverLimit(err error) bool {
	refusal, refused := errors.AsType[*fault.Refusal](err)
	return refused && refusal.Code == fault.LimitExceeded
}

// raiseFreely returns the next ceiling where there is no continuum. One that is beyond the limits is brought halfway back.
func (l *openLine) raiseFreely() (next ceiling, raised bool, err error) {
	last, k := l.base, len(l.ceilings)
	if k > 0 {
		last = l.ceilings[k-1].at
	}
	for k < mostCeilings {
		at := min(l.base+math.Ldexp(offRound*l.depth, 2*k+2), last/2+l.tooHigh/2)
		if next, err = l.ceilingAt(at, false); !isOverLimit(err) || l.retreats == mostRetreats {
			return next, err == nil, err
		}
		l.tooHigh, l.retreats = at, l.retreats+1
	}
	return next, false, fault.Refuse(fault.LimitExceeded, "", "the eigenvalues that are asked for lie beyond the limit of steps; ask for lower ones")
}

// raiseToEdge returns the next ceiling below the continuum, unless that is beyond the limits or the last was within rounding of it.
func (l *openLine) raiseToEdge() (next ceiling, raised bool, err error) {
	k := len(l.ceilings)
	if l.stalled || k == len(edgeOctaves) {
		return next, false, nil
	}
	distance := max(math.Ldexp(l.depth, -edgeOctaves[k]), math.Ldexp(math.Abs(l.edge), -edgeOctaves[len(edgeOctaves)-1]))
	next, err = l.ceilingAt(l.edge-offRound*distance, true)
	if l.stalled = k > 0 && (errors.Is(err, hamilton.ErrDoubt) || isOverLimit(err)); l.stalled {
		return next, false, nil
	}
	return next, err == nil, err
}

func (l *openLine) ceilingAt(at float64, rough bool) (c ceiling, err error) {
	// Tuned: the floor of the search lies no further down.
	const deepest = 4
	lowest := min(at, l.base) - deepest*max(l.depth, math.Abs(l.base))
	t, err := l.problem.Open.Truncate(l.ctx, system.Demand{Purpose: system.ForCounts, Rough: rough, Points: []complex128{complex(l.sign*at, 0), complex(l.sign*lowest, 0)}})
	if errors.Is(err, system.ErrTooFar) {
		return c, fault.Refuse(fault.LimitExceeded, "interval", "%v to be followed within the limit of steps; ask for eigenvalues further from the continuum, or end the interval sooner", err)
	} else if _, singular := errors.AsType[*spectrum.SingularError](err); singular {
		return c, hamilton.ErrDoubt
	} else if err != nil {
		return c, err
	}
	m, err := meshOfSystem(l.ctx, t.Problem, l.limits)
	if err != nil {
		return c, err
	}
	if c.search, err = hamilton.New(m); err != nil {
		return c, err
	}
	if c.at = at; t.Beyond[0].Rough || t.Beyond[1].Rough {
		c.search.ExpectAbove(lowest)
	}
	if c.count, err = c.search.Limit(at); err == nil && l.edge-at < math.Ldexp(max(l.depth, math.Abs(l.edge)), -resolvedOctaves) {
		c.halfBound, err = c.search.VanishesAt(l.edge)
	}
	if rough {
		c.search = nil
	}
	return c, err
}

// lowest returns the lowest ceiling that is high enough or, if there is none, the highest.
func (l *openLine) lowest(enough func(ceiling) bool) (c ceiling, found bool, err error) {
	for k := 0; ; k++ {
		if k == len(l.ceilings) {
			if raised, err := l.raise(); !raised {
				l.reached = true
				return c, false, err
			}
		}
		if c = l.ceilings[k]; enough(c) && c.search == nil {
			if c, err = l.ceilingAt(c.at, false); isOverLimit(err) && k > 0 {
				l.ceilings, l.stalled, l.reached, l.dropped = l.ceilings[:k], true, true, true
				return l.ceilings[k-1], false, nil
			} else if err != nil {
				return c, false, err
			}
			l.ceilings[k] = c
		}
		if enough(c) {
			return c, true, nil
		}
	}
}

// below is that of a realSearch.
func (l *openLine) below(mu float64) (int, error) {
	if math.IsInf(mu, 1) && math.IsInf(l.edge, 1) {
		return math.MaxInt, nil
	}
	// Tuned: the probes on each side of μ stay below the ceiling.
	const room = 1e-6
	c, found, err := l.lowest(func(c ceiling) bool { return c.at-mu > room*min(math.Abs(mu), l.edge-c.at) })
	switch {
	case err != nil:
		return 0, err
	case found:
		return c.search.Below(mu)
	case l.accumulates():
		return prufer.Endless, nil
	}
	return c.count, nil
}

// accumulates reports whether each of the last ceilings has added eigenvalues.
func (l *openLine) accumulates() bool {
	n := len(l.ceilings)
	return n > 2 && l.ceilings[n-1].count > l.ceilings[n-2].count && l.ceilings[n-2].count > l.ceilings[n-3].count
}

// find returns those of count eigenvalues from index start that exist.
func (l *openLine) find(start, count int) ([]hamilton.Level, error) {
	// Each round that finds no ceiling lowers the count.
	for count > 0 {
		c, found, err := l.lowest(func(c ceiling) bool { return c.count >= start+count })
		if err != nil {
			return nil, err
		} else if found {
			return c.search.Find(start, count)
		}
		count = min(count-1, c.count-start)
	}
	return nil, nil
}

// annotate adds the continuum to a result, and says if the eigenvalues next to it could not be counted.
func (l *openLine) annotate(r *Result) {
	if math.IsInf(l.edge, 1) {
		return
	}
	r.Continuum = new(l.sign*l.edge + 0)
	if n := len(l.ceilings); l.reached && (l.dropped || edgeOctaves[n-1] < resolvedOctaves || l.accumulates()) {
		r.Complete = false
		r.Warnings = append(r.Warnings, Warning{StateAtEdge, fmt.Sprintf(
			"states within %.1e of the edge of the continuum are not counted, since their tails are too long to be followed; ask for fewer rows, or end the interval", l.edge-l.ceilings[n-1].at)})
	} else if l.reached && l.ceilings[n-1].halfBound {
		r.Warnings = append(r.Warnings, Warning{StateAtEdge, oneMoreAtEdge})
	}
}
