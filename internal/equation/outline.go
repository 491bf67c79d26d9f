package equation

import (
	"context"

	"spps/internal/solver"
	"spps/internal/solver/zeros"
)

// Outline is what is known of a problem before any eigenvalue is sought. It serves one goroutine.
type Outline struct {
	// Known is false if the solver refuses to mesh the problem. Singular then says nothing.
	Known bool
	// Singular says of each finite end whether it is.
	Singular [2]bool

	power power
	// check, if not nil, refuses a box of s that meets the singular set.
	check    func(context.Context, zeros.Rect) error
	standard *solver.Outline
}

// Outline returns that of the problem. The caller must release it.
func (p *Problem) Outline(ctx context.Context, limits solver.Limits) *Outline {
	o := &Outline{power: power(p.Power)}
	if p.System != nil {
		o.Known, o.Singular, o.check = true, p.SingularEnds, p.System.Singular
	} else if standard, err := solver.NewOutline(ctx, p.Standard, limits); err == nil {
		o.Known, o.Singular, o.standard = true, standard.Singular, standard
		if standard.HasContinuum() {
			o.check = func(_ context.Context, box zeros.Rect) error { return standard.Check(box) }
		}
	}
	return o
}

// HasSingularSet reports whether any λ is a pole, or lies on a cut or a continuum.
func (o *Outline) HasSingularSet() bool { return o.check != nil }

// IsClear reports whether the rectangle of λ from lo to hi is shown to miss that set, which must exist. Where the
// rows are roots of a power, only those roots count.
func (o *Outline) IsClear(ctx context.Context, lo, hi complex128) bool {
	box := zeros.Rect{Lo: lo, Hi: hi}
	inS, found := o.power.image(box)
	if !found {
		return o.power > 0 || box.Nearest(0) != 0
	}
	return o.check(ctx, inS) == nil
}

// Release ends the use of the outline.
func (o *Outline) Release() {
	if o.standard != nil {
		o.standard.Release()
	}
}

// Root returns the λ that stands for a value of s.
func (p *Problem) Root(s complex128) complex128 { return power(p.Power).root(s) }
