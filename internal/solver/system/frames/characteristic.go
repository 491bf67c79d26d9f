package frames

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/zeros"
)

// Characteristic is the spectrum.Characteristic of a system: the determinant of all conditions on the solutions
// that start as the unit vectors, but for a constant sign.
type Characteristic struct {
	// ForSearch says that the samples which come with a Rate are those of a contour, and need only a few digits.
	ForSearch bool

	mesh *panels.Mesh
	// sweeper is made when it is first needed.
	sweeper *Sweeper
	scalar  scalarMatrix
	// coarse holds what is known of the chains that contours have used.
	coarse map[*panels.Chain]*coarseChain
}

// NewCharacteristic returns that of a mesh.
func NewCharacteristic(m *panels.Mesh) *Characteristic {
	return &Characteristic{mesh: m}
}

// Evaluate implements zeros.Function. Neighbours in the list that one chain serves are carried together.
func (c *Characteristic) Evaluate(points []complex128, samples []zeros.Sample) (done int, err error) {
	withRates := len(points) > 0 && !samples[0].SkipRate
	if withRates {
		defer func() { c.setRates(points[:done], samples) }()
	}
	if c.sweeper == nil {
		c.sweeper = NewSweeper(c.mesh)
	}
	for done < len(points) {
		chain, err := c.chainFor(points[done])
		if err != nil {
			return done, err
		}
		end := done + 1
		for end < min(len(points), done+Lanes) && (c.atOneEnd() || c.mesh.Serves(chain, points[end])) {
			end++
		}
		enough := false
		if withRates && c.ForSearch {
			enough, err = c.sweepCoarsely(chain, points[done:end], samples[done:end])
		}
		if err == nil && !enough {
			err = c.sweeper.Sweep(chain, points[done:end], samples[done:end])
		}
		if err != nil {
			return done, err
		}
		done = end
	}
	return done, nil
}

// setRates goes through the points from coarse to fine, since a rate between two that are known costs little.
func (c *Characteristic) setRates(points []complex128, samples []zeros.Sample) {
	for stride := Lanes; stride > 0; stride /= 2 {
		for k := stride - 1; k < len(points); k += stride {
			if stride == Lanes || (k+1)/stride%2 == 1 {
				samples[k].Rate = c.rate(points[k])
			}
		}
	}
}

// atOneEnd reports whether all conditions are at one end. The steps then only add a factor without zeros.
func (c *Characteristic) atOneEnd() bool {
	return c.mesh.Left == c.mesh.Order || c.mesh.Left+c.mesh.Tied == 0
}

func (c *Characteristic) chainFor(lambda complex128) (*panels.Chain, error) {
	if c.atOneEnd() {
		plain := make([]int, c.mesh.Order)
		return &panels.Chain{Disc: panels.Disc{Unit: 1}, Start: plain, End: plain}, c.mesh.Context().Err()
	}
	return c.mesh.ChainFor(lambda)
}

// rate is that of the mesh, plus that of conditions and jumps which may hold exponentials of λ.
func (c *Characteristic) rate(lambda complex128) (rate float64) {
	add := func(m system.Matrix, entries int) {
		if _, polynomial := m.(system.Polynomial); polynomial {
			return
		}
		at := &c.scalar
		at.load(m, entries, lambda)
		var fastest float64
		for k, size := range at.sizes {
			if size > 0 {
				fastest = max(fastest, num.Abs(at.slopes[k])/size)
			}
		}
		rate += fastest
	}
	n := c.mesh.Order
	if add(c.mesh.Conditions, 2*n*n); c.atOneEnd() {
		return rate
	}
	for _, jump := range c.mesh.Jumps {
		add(jump.Matrix, n*n)
	}
	return rate + c.mesh.Rate(lambda)
}

// Fix implements spectrum.Characteristic. Φ is the same function on every box that is clear of the singular set.
func (c *Characteristic) Fix(box zeros.Rect) error {
	clear(c.coarse) // it would keep the chain of the last box alive
	if c.mesh.Focus(box); c.mesh.Singular == nil {
		return nil
	}
	return c.mesh.Singular(c.mesh.Context(), box)
}

// Spacing implements spectrum.Characteristic.
func (c *Characteristic) Spacing(lambda complex128) (float64, error) {
	scale, _ := c.mesh.Scale()
	if spacing := math.Pi / c.rate(lambda); num.Finite(spacing) && spacing > 0 {
		return min(spacing, max(scale, num.Abs(lambda))), c.mesh.Context().Err()
	}
	return max(scale, num.Abs(lambda)/2), c.mesh.Context().Err()
}

// Traits implements spectrum.Characteristic.
func (c *Characteristic) Traits() spectrum.Traits {
	scale, reliable := c.mesh.Scale()
	traits := spectrum.Traits{Scale: scale, RoughScale: !reliable, Symmetric: c.mesh.Real, PolynomialDegree: c.degree(), Batch: 1}
	if c.mesh.General == nil {
		traits.Batch = Lanes
	}
	return traits
}

// degree returns 0 unless Φ is a polynomial, and else the highest power of λ in one condition or jump, or 1.
func (c *Characteristic) degree() int {
	conditions, ok := c.mesh.Conditions.(system.Polynomial)
	if !ok || !c.atOneEnd() && (c.mesh.General != nil || c.mesh.Degree > 0) {
		return 0
	}
	degree := max(1, len(conditions)-1)
	for k := 0; k < len(c.mesh.Jumps) && !c.atOneEnd(); k++ {
		jump, ok := c.mesh.Jumps[k].Matrix.(system.Polynomial)
		if !ok {
			return 0
		}
		// A frame squares its entries, and its volume takes a power for each column.
		degree = max(degree, 2*(len(jump)-1)*c.mesh.Order)
	}
	return degree
}
