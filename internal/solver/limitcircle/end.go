package limitcircle

import (
	"context"
	"math"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// Like is the condition that p (u f' - u' f) tend to 0, for f = F exp(-∫ Rate dx). A nil Rate is 0.
type Like struct {
	F, Rate mesh.Coefficient
}

// IsReal reports whether f is.
func (l *Like) IsReal() bool { return l.F.IsReal() && (l.Rate == nil || l.Rate.IsReal()) }

// Ray is the way to a singular end: inwards to the anchor, or outwards from it to infinity.
type Ray struct {
	Ratios   *normalform.Ratios
	Side     mesh.Side
	Anchor   float64
	Infinite bool
	// Start is the distance at which it begins, and Samples are those of its survey, in order towards the end.
	Start   float64
	Samples []Sample
}

// Sample is the equation at one distance: Δ, R and the weight of the sample in a quadrature over s.
type Sample struct {
	Distance, DS         float64
	Discriminant, Weight complex128
}

// SampleAt returns the equation at a distance, with the weight ds.
func (r *Ray) SampleAt(distance, ds float64) Sample {
	return Sample{distance, ds, r.discriminantAt(distance), r.weightAt(distance)}
}

// growth returns d log ρ/ds.
func (r *Ray) growth() float64 {
	if r.Infinite {
		return 1
	}
	return -1
}

// offset returns x - Anchor at a distance.
func (r *Ray) offset(distance float64) float64 {
	if (r.Side == mesh.Right) == r.Infinite {
		return distance
	}
	return -distance
}

// moved returns the distance that lies a stretch of s nearer to the end.
func (r *Ray) moved(distance, by float64) float64 { return distance * math.Exp(r.growth()*by) }

// between returns the stretch of s from one distance to another.
func (r *Ray) between(from, to float64) float64 { return r.growth() * math.Log(to/from) }

// at returns a formula at a distance.
func (r *Ray) at(piece mesh.Piece, distance float64) num.Estimate {
	return normalform.At(piece, r.Anchor, r.offset(distance))
}

// slopeAt returns a derivative in x at a distance as one in s.
func (r *Ray) slopeAt(piece mesh.Piece, distance float64) complex128 {
	e := r.at(piece, distance)
	return num.Ldexp(num.Scale(r.growth()*r.offset(distance), e.Value), e.Exp)
}

// End is the solution that a condition selects, on the part of a ray where its series in λ serve.
type End struct {
	Ray
	ctx context.Context
	// waves are those of f that matter in the limit, and rate is the piece of Like.Rate, or nil.
	waves []*wave
	rate  mesh.Piece
	// wkb says that the series are those of log w and μ, and not of w and w'.
	wkb bool
	// cells are in order towards the end, and fill whole steps.
	cells []*cell
	// Oscillates says that the solutions have endless zeros, if the equation is real.
	Oscillates bool
	// lead is a wave whose phase grows, and leadPhase is added to its running phase to give that of all such waves.
	lead      int
	leadPhase float64
	// points holds the places at which the solution has been asked for.
	points map[float64]*point
}

// New solves for the condition on a ray, or refuses it. isReal says that the equation and f are real.
func New(ctx context.Context, ray Ray, like *Like, isReal bool) (*End, error) {
	e := &End{Ray: ray, ctx: ctx, points: map[float64]*point{}}
	if !ray.SquareIntegrable() {
		return nil, RefuseLimitPoint(ray.Side)
	}
	deepest := e.chooseForm()
	f, err := e.outerPiece(like)
	if err != nil {
		return nil, err
	}
	if e.between(e.Start, deepest) <= 0 {
		return nil, e.refuse(fault.Unresolved, "f has a jump, kink or pole nearer to the %s end than that can be followed; give a formula that is smooth there")
	}
	if err := e.findWaves(f, deepest); err != nil {
		return nil, err
	}
	if isReal {
		if err := e.checkSign(deepest); err != nil {
			return nil, err
		}
	}
	if err := e.cover(deepest); err != nil {
		return nil, err
	}
	if err := e.solve(); err != nil {
		return nil, err
	}
	return e, e.checkSum()
}

// outerPiece returns F beyond its last break point, and moves the start of the ray there.
func (e *End) outerPiece(like *Like) (f mesh.Piece, err error) {
	start := e.Anchor + e.offset(e.Start)
	ends := [2]float64{start, start}
	if ends[e.Side] = e.Anchor; e.Infinite {
		ends[e.Side] = e.offset(math.Inf(1))
	}
	if f, e.rate, err = like.pieces(e.ctx, &ends, e.Side); err != nil {
		return nil, err
	}
	if distance := math.Abs(ends[1-e.Side] - e.Anchor); e.between(e.Start, distance) > 0 {
		e.Start = distance
	}
	return f, nil
}

// mostBreaks caps the break points of f beside an end. Tuned: only the last one matters.
const mostBreaks = 4096

// pieces returns F and Rate beside one end of an interval, and moves the other end to their nearest break point.
func (l *Like) pieces(ctx context.Context, ends *[2]float64, side mesh.Side) (f, rate mesh.Piece, err error) {
	var pieces [2]mesh.Piece
	for k, c := range [2]mesh.Coefficient{l.F, l.Rate} {
		if c == nil {
			continue
		}
		breaks, err := c.Breaks(ctx, ends[0], ends[1], false, mostBreaks)
		if len(breaks) > 0 {
			ends[1-side] = breaks[int(side)*(len(breaks)-1)]
		}
		if err == nil {
			pieces[k], err = c.Piece(ends[0], ends[1])
		}
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		} else if err != nil {
			return nil, nil, fault.Refuse(fault.Unresolved, field(side), "f must be smooth beside the %s end, with no jumps, kinks or poles that go on for ever: %v", side, err)
		}
	}
	return pieces[0], pieces[1], nil
}

// All are tuned.
const (
	// The WKB form is used if the solutions at the end turn by wkbPhase radians while R/Δ changes by one e-fold,
	// or by wkbRate for each unit of s if that is more.
	wkbPhase, wkbRate = 28, 42
	// Frobenius's form is followed until the solutions have parted by mostDecay e-folds, which keeps F² in
	// range, or have turned by mostPhase radians, which keeps the cells few.
	mostDecay, mostPhase = 150, 1500
	// Where Δ grows faster than the power steepPower of the distance, the WKB form is followed until λ adds
	// only the share fadedPhase of what it has added to the phase.
	steepPower, fadedPhase = 32, 1e-40
)

// chooseForm sets the form of the series, and returns the distance up to which it is followed.
func (e *End) chooseForm() (deepest float64) {
	fast := func(s *Sample) bool {
		root := cmplx.Sqrt(s.Discriminant)
		return math.Abs(imag(root)) > max(wkbRate, real(root))
	}
	last := len(e.Samples) - 1
	e.wkb = fast(&e.Samples[last])
	if i := e.lastWeighted(); e.wkb && i > 0 {
		before, s := &e.Samples[i-1], &e.Samples[i]
		change := math.Log(cmplx.Abs(s.Weight/before.Weight) * cmplx.Abs(before.Discriminant/s.Discriminant))
		e.wkb = math.Sqrt(cmplx.Abs(s.Discriminant))*e.between(before.Distance, s.Distance) > wkbPhase*math.Abs(change)
	}
	if !e.wkb {
		var sum complex128
		for i := range e.Samples {
			root := cmplx.Sqrt(e.Samples[i].Discriminant)
			if sum += num.Scale(e.Samples[i].DS, complex(real(root), math.Abs(imag(root)))); real(sum) > mostDecay || imag(sum) > mostPhase {
				return e.Samples[i].Distance
			}
		}
		return e.Samples[last].Distance
	}
	first := last
	for first > 0 && fast(&e.Samples[first-1]) {
		first--
	}
	var peak float64
	for i := first + 1; i < last; i++ {
		before, s := &e.Samples[i-1], &e.Samples[i]
		share := cmplx.Abs(s.Weight) / math.Sqrt(cmplx.Abs(s.Discriminant))
		if peak = max(peak, share); share < fadedPhase*peak && math.Log(cmplx.Abs(s.Discriminant/before.Discriminant)) > steepPower*e.between(before.Distance, s.Distance) {
			return s.Distance
		}
	}
	return e.Samples[last].Distance
}

// field returns that of the condition at an end.
func field(side mesh.Side) string { return side.String() + "/like" }

// refuse returns a refusal of the condition, whose text has a place for the side.
func (e *End) refuse(code fault.Code, text string) error {
	return fault.Refuse(code, field(e.Side), text, e.Side)
}

// RefuseLimitPoint returns the refusal of the condition at an end that is no limit circle.
func RefuseLimitPoint(side mesh.Side) error {
	return fault.Refuse(fault.IllPosed, field(side), `"like" is for an end at which every solution is square integrable with the weight r, and at the %s end one is not (a limit point); give "bounded" for the solution that is least there, or "outgoing" for a wave that leaves`, side)
}

func (e *End) refuseNoLimit() error {
	return e.refuse(fault.IllPosed, "p (u f' - u' f) has no limit at the %s end for some solutions u, so this f states no condition; give a solution for any one λ, or the terms of one up to those that vanish faster than the least solution")
}

func (e *End) refuseTrivial() error {
	return e.refuse(fault.IllPosed, "p (u f' - u' f) tends to 0 at the %s end for every solution u, so this f states no condition; give a solution for any one λ, or its leading terms")
}

func (e *End) refuseUnresolved() error {
	return e.refuse(fault.Unresolved, "the limit of p (u f' - u' f) at the %s end cannot be taken in double precision: f or a coefficient has no value there, keeps rippling, or settles too slowly; give more terms of a solution as f, or simplify the formulas")
}
