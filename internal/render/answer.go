package render

import "spps/internal/solver"

// Answer is the result of one request, not yet in any format: a Spectrum, a *Series or a *Grid.
type Answer interface {
	// JSON returns one line of JSON, whose numbers read back exactly, or ErrNotFinite.
	JSON(timing Timing) ([]byte, error)
}

// Spectrum is the answer to a request for eigenvalues.
type Spectrum struct{ *solver.Result }

// JSON returns the eigenvalues as one line of JSON.
func (s Spectrum) JSON(timing Timing) ([]byte, error) { return JSON(s.Result, timing) }
