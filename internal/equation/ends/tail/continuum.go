package tail

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"spps/internal/equation/singular"
	"spps/internal/num"
	"spps/internal/solver/zeros"
)

// The continuous spectrum is where G has an imaginary eigenvalue iκ far out. The λ with that eigenvalue leave any box as κ
// grows, so a box is clear of it if its boundary is.

// outlook is the tail as the λ of one demand see it.
type outlook struct {
	*analyst
	*survey
	origin, length float64
	// far holds the terms far out.
	far []complex128
}

// look returns the outlook from an origin, for λ of the size of one that is given.
func (t *Tail) look(ctx context.Context, origin float64, lambda complex128) (*outlook, error) {
	o := &outlook{analyst: t.analyst(), origin: origin, far: t.Limits}
	o.length = o.anyLength(origin, lambda)
	found, err := t.survey(ctx, origin, o.length)
	if o.survey = found; err != nil || t.Settled {
		return o, err
	}
	// Where some channels grow and others do not, the eigenvalues of the second kind drown in the end.
	const spread = 1e-9
	last := len(found.samples) - 1
	for ; last > 0; last-- {
		if here := found.samples[last]; !here.bound {
			if e := o.exponentsAt(lambda, here.terms, 1); e.least > spread*e.peak {
				break
			}
		}
	}
	o.survey, o.far = &survey{found.samples[:last+1], found.feature}, found.samples[last].terms
	return o, nil
}

// anyLength is length or, where that is 0, one of the problem.
func (a *analyst) anyLength(origin float64, lambda complex128) float64 {
	return cmp.Or(a.length(origin, lambda), a.Span, math.Abs(origin), 1)
}

// typical returns a point of a box that is far from 0 and off the axes.
func typical(box zeros.Rect) complex128 {
	corners := []complex128{box.Lo, box.Hi, complex(real(box.Lo), imag(box.Hi)), complex(real(box.Hi), imag(box.Lo))}
	return slices.MaxFunc(corners, func(a, b complex128) int { return cmp.Compare(num.Abs(a), num.Abs(b)) })
}

// NeedsCheck reports whether the end may have a continuous spectrum that is not known in closed form.
func (t *Tail) NeedsCheck() bool { return !t.Outgoing && t.Wavenumber.Roots == nil }

// Check returns nil if a box is clear of the continuous spectrum of a system, or of an equation whose Q has no limit. Its
// error is else a *singular.Meeting, or that of ctx.
func (t *Tail) Check(ctx context.Context, box zeros.Rect) error {
	if !t.NeedsCheck() {
		return nil
	}
	o, err := t.look(ctx, t.Origin, typical(box))
	if err == nil {
		_, err = o.boundary(ctx, box)
	}
	return err
}

// probe is a λ with the exponents far out.
type probe struct {
	lambda complex128
	far    exponents
}

func (o *outlook) probe(lambda complex128) probe {
	return probe{lambda, o.exponentsAt(lambda, o.far, 1)}
}

const (
	// Between neighbours on a boundary an exponent may change by mostChange of itself, and its real part by mostApproach
	// of that. Tuned: it then cannot cross the imaginary axis and come back.
	mostChange, mostApproach = 0.5, 0.7
	// deepestProbe caps the halvings of a side, and mostProbes the probes. Tuned: the first places a crossing to 1e-12.
	deepestProbe, mostProbes = 40, 4000
)

// boundary returns probes round a box, so close that the exponents far out can be followed from each to the next.
func (o *outlook) boundary(ctx context.Context, box zeros.Rect) (probes []probe, err error) {
	levels := []float64{imag(box.Lo), imag(box.Centre()), imag(box.Hi)}
	if imag(box.Lo) < 0 && imag(box.Hi) > 0 {
		levels[1] = 0
	}
	left, middle, right := real(box.Lo), real(box.Centre()), real(box.Hi)
	ahead := make([]probe, 0, deepestProbe)
	probes = []probe{o.probe(box.Lo)}
	for _, corner := range [...]complex128{
		complex(middle, levels[0]), complex(right, levels[0]), complex(right, levels[1]), complex(right, levels[2]),
		complex(middle, levels[2]), complex(left, levels[2]), complex(left, levels[1]), box.Lo,
	} {
		for ahead = append(ahead, o.probe(corner)); len(ahead) > 0; {
			from, to := &probes[len(probes)-1], ahead[len(ahead)-1]
			switch {
			case ctx.Err() != nil:
				return nil, ctx.Err()
			case !o.Outgoing && !to.far.parted():
				return nil, o.meeting(to.lambda, box)
			case o.follows(&from.far, &to.far) && o.follows(&to.far, &from.far):
				probes, ahead = append(probes, to), ahead[:len(ahead)-1]
			case len(ahead) > deepestProbe || len(probes) > mostProbes || !o.Outgoing && !from.far.parted():
				return nil, o.meeting(from.lambda, box)
			default:
				ahead = append(ahead, o.probe(from.lambda/2+to.lambda/2))
			}
		}
	}
	return probes[1:], nil
}

// follows reports whether each of some exponents is near one of the next.
func (o *outlook) follows(from, to *exponents) bool {
	return (o.Outgoing || from.parted()) && !slices.ContainsFunc(from.mu, func(mu complex128) bool {
		change := to.nearest(mu) - mu
		return !(num.Abs(change) <= mostChange*num.Abs(mu)) || !o.Outgoing && math.Abs(real(change)) > mostApproach*math.Abs(real(mu))
	})
}

// NoDecay says what the continuous spectrum of an end is, and OrOutgoing how one equation of second order gets past it.
const (
	NoDecay    = "the continuous spectrum, where a solution towards the %s end neither decays nor grows"
	OrOutgoing = ` (give that end as "outgoing" for the resonances beyond it)`
)

func (o *outlook) meeting(at complex128, box zeros.Rect) error {
	// The walk ends within the least steepness of the set, which would read as a small number.
	const hidden = 16 * leastSteepness
	part := func(x float64) float64 {
		if math.Abs(x) <= hidden*box.Farthest(0) {
			return 0
		}
		return x
	}
	set := fmt.Sprintf(NoDecay, o.Side)
	if o.Outgoing {
		set = fmt.Sprintf("a value at which the wave towards the %s end has no direction", o.Side)
	} else if o.Scalar {
		set += OrOutgoing
	}
	return singular.MeetingAt(complex(part(real(at)), part(imag(at))), set)
}

const (
	// mostDoublings caps the search for a λ on either side of the edge. Derived: it spans 1e60 times the scale.
	mostDoublings = 200
	// edgeShare is that of the scale within which an edge is 0. Tuned: the exponents resolve no more.
	edgeShare = 0x1p-48
	// movingShare is the relative distance from which an edge that is found further in is another one. Tuned.
	movingShare = 1e-6
)

// Continuum is that of system.Open for one end.
func (t *Tail) Continuum(ctx context.Context, sign, scale float64) (float64, error) {
	if t.Free {
		return math.Inf(1), nil
	}
	o, err := t.look(ctx, t.Origin, complex(-sign*scale, 0))
	if err != nil {
		return 0, err
	}
	edge := o.edge(o.far, sign, scale)
	if !t.Settled && num.Finite(edge) {
		// An edge that rises with the distance is none.
		nearer := o.samples[len(o.samples)*3/4]
		if edge-o.edge(nearer.terms, sign, scale) > movingShare*max(math.Abs(edge), scale) {
			edge = math.Inf(1)
		}
	}
	return edge, ctx.Err()
}

// edge returns the least μ = sign·λ at which G has an imaginary eigenvalue for some terms. It is infinite if there is none,
// or if all μ are such.
func (o *outlook) edge(terms []complex128, sign, scale float64) float64 {
	parted := func(mu float64) bool {
		e := o.exponentsAt(complex(sign*mu, 0), terms, 1)
		return e.parted() && !slices.ContainsFunc(e.mu, e.isUnpaired)
	}
	lo, hi := -scale, scale
	for k := 0; !parted(lo); k++ {
		if lo, hi = 2*lo, lo; k == mostDoublings {
			return math.Inf(-1)
		}
	}
	for k := 0; parted(hi); k++ {
		if lo, hi = hi, 2*hi; k == mostDoublings {
			return math.Inf(1)
		}
	}
	for middle := lo/2 + hi/2; hi-lo > edgeShare*num.Eps*scale && lo < middle && middle < hi; middle = lo/2 + hi/2 {
		if parted(middle) {
			lo = middle
		} else {
			hi = middle
		}
	}
	// Beside a faster solution, an edge at 0 is found only to the square of the least steepness.
	atZero := o.exponentsAt(0, terms, 1)
	still := func(mu complex128) bool { return num.Abs(mu) <= leastSteepness*atZero.peak }
	wave := func(mu complex128) bool { return !still(mu) && math.Abs(real(mu)) <= leastSteepness*num.Abs(mu) }
	if math.Abs(hi) <= edgeShare*scale || math.Abs(hi) <= movingShare*scale && slices.ContainsFunc(atZero.mu, still) && !slices.ContainsFunc(atZero.mu, wave) {
		return 0
	}
	return hi
}
