package solver

import (
	"context"
	"errors"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/zeros"
)

// truncatedCharacteristic is that of a system with a singular or infinite end. On each box it is that of another truncation.
type truncatedCharacteristic struct {
	ctx     context.Context
	problem *System
	limits  Limits
	// forSearch is as for frames.Characteristic.
	forSearch bool
	// core is the mesh of the stretch on which the lowest modes live.
	core *panels.Mesh

	// truncation is nil unless it serves the box, which is then clear of the singular set.
	box        zeros.Rect
	truncation *system.Truncation
	// onBox is nil until Φ is first evaluated on the box, since a search tries several.
	onBox *frames.Characteristic
	// spent sums the squares of the Growth of the truncations that were evaluated.
	spent float64
}

func newTruncatedCharacteristic(ctx context.Context, problem *System, limits Limits) (*truncatedCharacteristic, error) {
	var err error
	// The problem may be singular at 0, and only a scale is wanted.
	for _, lambda := range [...]complex128{0, 1 + 1i} {
		var core *system.Truncation
		var m *panels.Mesh
		if core, err = problem.Open.Truncate(ctx, system.Demand{Purpose: system.ForScale, Points: []complex128{lambda}}); err != nil {
			continue
		}
		if !holdsEigenvalue(problem) {
			core.Conditions = problem.Conditions // the closures are constant, so these decide whether Φ is a polynomial
		}
		if m, err = meshOfSystem(ctx, core.Problem, limits); err == nil {
			return &truncatedCharacteristic{ctx: ctx, problem: problem, limits: limits, core: m}, nil
		}
	}
	return nil, err
}

// holdsEigenvalue reports whether A does.
func holdsEigenvalue(problem *System) bool {
	return problem.General != nil || slices.ContainsFunc(problem.Entries, func(e system.Entry) bool { return e.Power > 0 })
}

// Fix implements spectrum.Characteristic.
func (c *truncatedCharacteristic) Fix(box zeros.Rect) error {
	inside := c.truncation != nil && c.box.Nearest(box.Lo) == box.Lo && c.box.Nearest(box.Hi) == box.Hi
	if inside && c.onBox == nil && c.truncation.Growth == 0 {
		c.box = box // no tail would get shorter
		return nil
	}
	if c.problem.Singular != nil && !inside {
		if err := c.problem.Singular(c.ctx, box); err != nil {
			return err
		}
	}
	return c.truncate(box, true)
}

// fixGrid is Fix for the λ that a function makes of the points of a grid. They may lie on both sides of a cut whose tail is constant.
func (c *truncatedCharacteristic) fixGrid(re, im []float64, inner func(complex128) complex128) error {
	box := zeros.Square(inner(complex(re[0], im[0])), 0)
	for _, y := range im {
		for _, x := range re {
			z := inner(complex(x, y))
			box.Lo, box.Hi = complex(min(real(box.Lo), real(z)), min(imag(box.Lo), imag(z))), complex(max(real(box.Hi), real(z)), max(imag(box.Hi), imag(z)))
		}
	}
	err := c.truncate(box, false)
	if singular, ok := errors.AsType[*spectrum.SingularError](err); ok {
		return fault.Refuse(fault.Unsupported, "grid", "the grid meets %s; keep it to one side of that, or make it smaller", singular.Set)
	}
	return err
}

// truncate makes the truncation for a box. mayCut says that the caller can do with its parts instead.
func (c *truncatedCharacteristic) truncate(box zeros.Rect, mayCut bool) (err error) {
	c.box, c.onBox = box, nil
	c.truncation, err = c.problem.Open.Truncate(c.ctx, system.Demand{Purpose: system.ForContours, Box: box})
	// Tuned: a search that creeps up to a continuum is stopped after a second or two, unless its tails stay short. The λ nearest to
	// the continuum sets their length and the farthest the steps, so a box whose rates differ by more than wide is cheaper in parts.
	const budget, short, wide = 2e7, 300, 16
	long := err == nil && c.truncation.Growth > short
	if graded := errors.Is(err, system.ErrTooFar) || long && mayCut && c.truncation.Spread > wide; graded || long && c.spent > budget {
		c.truncation = nil
		return &spectrum.SingularError{
			Set:        "values so near the continuous spectrum that " + system.ErrTooFar.Error() + " to be followed over so wide a search (a narrow one gets nearer)",
			OfEquation: true, OfWholeBox: true, Graded: graded && c.spent <= budget,
		}
	}
	return err
}

// Evaluate implements zeros.Function.
func (c *truncatedCharacteristic) Evaluate(points []complex128, samples []zeros.Sample) (int, error) {
	if c.onBox == nil {
		m, err := meshOfSystem(c.ctx, c.truncation.Problem, c.limits)
		if err != nil {
			return 0, err
		}
		c.onBox, c.spent = frames.NewCharacteristic(m), c.spent+c.truncation.Growth*c.truncation.Growth
		c.onBox.ForSearch = c.forSearch
		if err := c.onBox.Fix(c.box); err != nil {
			return 0, err
		}
	}
	return c.onBox.Evaluate(points, samples)
}

// openSpacing is the most that the spacing of eigenvalues is taken to be, relative to them. Tuned: a contour that strays further
// from its region needs longer tails, and they crowd towards a continuum.
const openSpacing = 1.0 / 16

// Spacing implements spectrum.Characteristic.
func (c *truncatedCharacteristic) Spacing(lambda complex128) (float64, error) {
	spacing, err := frames.NewCharacteristic(c.core).Spacing(lambda)
	if lambda != 0 {
		spacing = min(spacing, openSpacing*num.Abs(lambda))
	}
	return spacing, err
}

// Traits implements spectrum.Characteristic.
func (c *truncatedCharacteristic) Traits() spectrum.Traits {
	traits := frames.NewCharacteristic(c.core).Traits()
	traits.RoughScale, traits.Symmetric = true, c.problem.Real
	return traits
}
