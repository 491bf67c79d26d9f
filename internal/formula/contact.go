package formula

// How the cells that meet a level become points.

// contact is a run of cells that meet one level.
type contact struct {
	open     bool
	level    float64 // its index
	from, to sample
	inner    float64 // a point close to the level, if the contact does not cross it
}

// meet records that the cell from a to b meets the levels within value, in rising or falling order.
func (s *scanner) meet(a, b sample, value interval, rising bool) error {
	first, last := s.levels.within(value)
	const atEnds = 2 // contacts that may yet prove to be the ends of the interval
	if first <= last && !(last-first < float64(s.room-len(s.cuts))+atEnds+1) {
		return tooManyBreaks(s.limit)
	}
	for k := 0.0; first <= last && k <= last-first; k++ {
		level := first + k
		if !rising {
			level = last - k
		}
		if s.contact.open && s.contact.level == level {
			s.contact.to = b
			continue
		}
		s.closeContact()
		s.contact = contact{open: true, level: level, from: a, to: b, inner: b.x}
		if err := s.ctx.Err(); err != nil {
			return err
		}
	}
	s.leave(b)
	return nil
}

// leave ends the open contact if the expression has moved clear of its level at p.
func (s *scanner) leave(p sample) {
	if s.contact.open && p.isClearOf(s.levels.at(s.contact.level).hi) {
		s.closeContact()
	}
}

func (s *scanner) closeContact() {
	c := &s.contact
	if !c.open {
		return
	}
	c.open = false
	level := s.levels.at(c.level)
	if c.from.x == s.start && c.from.value.holds(level.hi) || s.seekWitness {
		return
	}
	s.cut(s.locate(c, level))
	s.budget += cellsPerRoot * len(s.code.nodes)
}

func (s *scanner) cut(x float64) {
	if apart(s.lo, x) && apart(x, s.hi) {
		s.cuts = append(s.cuts, x)
	}
}
