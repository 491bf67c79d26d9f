package render

// JSON returns the series as one line of JSON.
func (s *Series) JSON(timing Timing) ([]byte, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	out := make([]byte, 0, s.jsonSize().Most)
	out = appendComplex(append(out, `{"center":`...), s.Center)
	out = appendList(append(out, `,"coefficients":`...), s.Coefficients, appendComplex)
	return finish(appendAnyWarnings(out, s.Warnings), timing), nil
}

// JSON returns the grid as one line of JSON.
func (g *Grid) JSON(timing Timing) ([]byte, error) {
	if err := g.check(); err != nil {
		return nil, err
	}
	out := make([]byte, 0, g.jsonSize().Most)
	out = appendSamples(append(out, `{"re":`...), g.Re)
	out = appendSamples(append(out, `,"im":`...), g.Im)
	out = appendList(append(out, `,"log_abs":`...), g.LogAbs, appendSamples)
	out = appendList(append(out, `,"arg":`...), g.Arg, appendSamples)
	return finish(appendAnyWarnings(out, g.Warnings), timing), nil
}

func appendComplex(out []byte, z complex128) []byte {
	out = appendNumber(append(out, `{"re":`...), real(z))
	out = appendNumber(append(out, `,"im":`...), imag(z))
	return append(out, '}')
}
