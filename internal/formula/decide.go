package formula

import "math"

// probeFractions place the probes in an interval. They avoid simple ratios, where a switch is most
// likely to touch zero.
var probeFractions = [...]float64{0.4812, 0.7291, 0.1377, 0.9413, 0.0171}

// probe returns inner point number k of an interval.
func probe(lo, hi float64, k int) float64 {
	t := probeFractions[k]
	switch {
	case math.IsInf(lo, -1) && math.IsInf(hi, 1):
		return (t - 0.3) / (t * (1 - t))
	case math.IsInf(hi, 1):
		return min(lo+max(1, math.Abs(lo))*t/(1-t), math.MaxFloat64)
	case math.IsInf(lo, -1):
		return -probe(-hi, -lo, k)
	}
	x := lo*(1-t) + hi*t
	if x >= hi {
		return lo // a point on a break belongs to the piece that starts there
	}
	return max(x, lo)
}

// load gives the scanner the program of u.
func (r *resolver) load(u ref) *scanner {
	s := &r.scanner
	s.code = r.extract(pair{re: u}, s.code.nodes)
	s.lo, s.hi = r.lo, r.hi
	return s
}

// typical returns a value that u takes in the interval, or NaN if it has none.
func (r *resolver) typical(u ref) float64 {
	if v, ok := r.known(u); ok || r.stopped() {
		return v
	}
	s := r.load(u)
	v := math.NaN()
	for k := 0; k < len(probeFractions) && !isFinite(v); k++ {
		v = s.precise(probe(r.lo, r.hi, k)).value.hi
	}
	return v
}

// side returns the sign of u - level, which must not change in the interval: 0 if the two cannot be
// told apart anywhere in it, and NaN if u has no value.
func (r *resolver) side(u ref, level float64) float64 {
	if v, ok := r.known(u); ok {
		if math.IsNaN(v) {
			return v
		}
		return float64(point(v).side(level))
	}
	if r.stopped() {
		return math.NaN()
	}
	s := r.load(u)
	for k := range probeFractions {
		value := s.sample(probe(r.lo, r.hi, k)).value
		side := value.side(level)
		switch {
		case value.isEmpty():
			return math.NaN()
		case side == 0 && level == 0:
			side = s.signFromFactors()
		}
		if side != 0 {
			return float64(side)
		}
	}
	side, err := s.findWitness(level)
	r.err = err
	return side
}

// signFromFactors returns the sign of the latest sample where it has underflowed, or 0 if the signs
// of its parts do not tell.
func (s *scanner) signFromFactors() int {
	signs := sized(&s.signs, len(s.code.nodes))
	for i := range s.code.nodes {
		n := &s.code.nodes[i]
		sign := s.jets[i].value.side(0)
		a, b := signs[n.args[0]], signs[n.args[1]]
		switch {
		case sign != 0:
		case n.is(positive):
			sign = 1
		case n.op == opNeg:
			sign = -a
		case n.op == opMul || n.op == opDiv:
			sign = a * b
		case n.op == opAdd && a == b, n.op == opSub && a == -b:
			sign = a
		case n.op == opIntegerPower && isEven(n.value), n.op == opHypot:
			sign = max(a*a, b*b)
		case n.op == opIntegerPower, n.op == opRealPower, n.op.keepsSign():
			sign = a
		}
		signs[i] = sign
	}
	return signs[s.code.re]
}
