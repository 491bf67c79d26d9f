package breaks

import (
	"spps/internal/formula/interval"
	"spps/internal/num"
)

// cluster is a run of adjacent subintervals in which the expression may equal one level. It yields one
// point.
type cluster struct {
	open     bool
	level    float64 // its index
	from, to sample
	inner    float64 // a point close to the level, if the cluster does not cross it
}

// addToCluster records that the expression may equal each level within value between a and b; rising
// gives their order. A level that is already open extends its cluster, and any other starts a new one.
func (s *scanner) addToCluster(a, b sample, value interval.Interval, rising bool) error {
	first, last := s.levels.Within(value)
	const atEnds = 2 // derived: two clusters may turn out to be the ends of the interval
	if first <= last && !(last-first < float64(s.remaining-len(s.points))+atEnds+1) {
		return tooManyBreaks(s.limit)
	}
	for k := 0.0; first <= last && k <= last-first; k++ {
		level := first + k
		if !rising {
			level = last - k
		}
		if s.cluster.open && s.cluster.level == level {
			s.cluster.to = b
			continue
		}
		s.closeCluster()
		s.cluster = cluster{open: true, level: level, from: a, to: b, inner: b.x}
		if err := s.ctx.Err(); err != nil {
			return err
		}
	}
	s.closeIfClear(b)
	return nil
}

// closeIfClear ends the open cluster if the expression has moved clear of its level at p.
func (s *scanner) closeIfClear(p sample) {
	if s.cluster.open && p.isClearOf(s.levels.At(s.cluster.level).Hi) {
		s.closeCluster()
	}
}

// closeCluster ends the open cluster and adds its point, unless that is the left end of the interval.
func (s *scanner) closeCluster() {
	c := &s.cluster
	if !c.open {
		return
	}
	c.open = false
	level := s.levels.At(c.level)
	if c.from.x == s.start && c.from.value.Contains(level.Hi) || s.seekingSide {
		return
	}
	x := s.locate(c, level)
	if s.isSpurious(c, x) {
		s.sampled, s.sincePoint = true, max(s.sincePoint, samplesAskedAfter)
		return
	}
	s.addPoint(x)
	s.budget += budgetPerPoint * len(s.code.Nodes)
	s.sincePoint = 0
}

// addPoint records x, unless it is within rounding of an end of the interval.
func (s *scanner) addPoint(x float64) {
	if num.Apart(s.lo, x) && num.Apart(x, s.hi) {
		s.points = append(s.points, x)
	}
}
