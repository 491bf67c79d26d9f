package prufer

// CountFrom makes the search number the eigenvalues from the first one above a floor, and forget those below it.
// That is the only way to count a spectrum that has no lowest eigenvalue.
func (s *Search) CountFrom(floor float64) error {
	if floor >= s.highestResolvable() {
		floor = s.highestResolvable() - s.scale
	}
	s.offset, s.total, s.stateAtEdge = 0, -1, false
	p, err := s.probe(floor)
	if s.offset = p.nearest; p.residual > 0 {
		s.offset++
	}
	p.nearest -= s.offset
	s.floor, s.highestProbe = &p, p
	s.floorPhase = s.mesh.TailPhase(floor)
	return err
}
