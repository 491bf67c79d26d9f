package panels

import (
	"math"
	"slices"

	"spps/internal/num"
)

// A chain serves a λ if the growth over the whole interval at its radius is at most spareGrowth times that at λ,
// plus freeGrowth. Tuned: a longer chain than that costs more time, and more roundings, than a new one.
const spareGrowth, freeGrowth = 1.5, 3 * mostGrowth

// mostDoublings caps how far beyond a λ the radius of its chain is chosen. Tuned: it matters only if the growth
// hardly depends on λ.
const mostDoublings = 24

// ChainFor returns a chain that serves λ and, unless its disc is a point, all of a like modulus.
func (m *Mesh) ChainFor(lambda complex128) (*Chain, error) {
	if m.General != nil {
		return m.build(Disc{Centre: lambda, Unit: 1, Point: true})
	}
	if m.inFocus(lambda) {
		return m.focusedChain()
	}
	for _, chain := range m.chains {
		if m.Serves(chain, lambda) {
			return chain, nil
		}
	}
	level := m.levelOf(lambda)
	radius := level
	for radius < level+mostDoublings && m.suits(radius+1, level) {
		radius++
	}
	return m.ChainWithin(math.Ldexp(1, radius))
}

// ChainWithin returns the chain for |λ| ≤ radius, where A is a polynomial in λ.
func (m *Mesh) ChainWithin(radius float64) (*Chain, error) {
	disc := Disc{Unit: radius}
	for _, chain := range m.chains {
		if chain.Disc == disc {
			return chain, nil
		}
	}
	chain, err := m.build(disc)
	if err != nil {
		return nil, err
	}
	kept := chain.numbers
	m.chains = append(slices.DeleteFunc(m.chains, func(old *Chain) bool {
		kept += old.numbers
		return kept > mostNumbers
	}), chain)
	return chain, nil
}

// Serves reports whether a chain may be used at λ.
func (m *Mesh) Serves(chain *Chain, lambda complex128) bool {
	switch {
	case chain.Point:
		return lambda == chain.Centre
	case m.Degree == 0:
		return true
	case chain.Centre != 0:
		return chain == m.focused && m.inFocus(lambda)
	}
	radius, level := math.Ilogb(chain.Unit), m.levelOf(lambda)
	return level <= radius && m.suits(radius, level)
}

// levelOf returns the binary exponent of a radius that holds λ, and that is not far below the scale of the eigenvalues.
func (m *Mesh) levelOf(lambda complex128) int {
	if m.Degree == 0 {
		return 0
	}
	return math.Ilogb(max(num.Abs(lambda), m.wavesOf().least)) + 1
}

func (m *Mesh) suits(radius, level int) bool {
	return m.Degree > 0 && m.wavesOf().growthAt(radius) <= spareGrowth*m.wavesOf().growthAt(level)+freeGrowth
}

// ChainAt returns a new chain for a disc, where A is a polynomial in λ. The centre must be real if A is.
func (m *Mesh) ChainAt(disc Disc) (*Chain, error) { return m.build(disc) }
