package symbolic

import (
	"math"

	"spps/internal/formula/expr"
)

// multiple is an unknown, by its number, times a real coefficient.
type multiple struct {
	number      int32
	coefficient expr.Ref
}

// Linear returns the coefficient of each of count unknowns in z, which the parser has shown to be linear
// and homogeneous in them.
func (s *Space) Linear(z expr.Complex, count int) ([]expr.Complex, error) {
	coefficients := make([]expr.Complex, count)
	if n := s.Nodes[z.Re]; n.Op == expr.OpUnknown && z.IsReal() {
		coefficients[int(n.Value)].Re = s.one()
		return coefficients, s.CheckSize()
	}
	// The multiples in each node that holds an unknown are a run of one list, in rising order of their numbers.
	s.multiples = s.multiples[:0]
	s.runs = append(s.runs, make([][2]int, len(s.Nodes)-len(s.runs))...)
	of := func(u expr.Ref) []multiple {
		if !s.Nodes[u].Is(expr.Unknown) {
			return nil
		}
		return s.multiples[s.runs[u][0]:s.runs[u][1]]
	}
	for _, u := range s.Needed(z) {
		n, start := s.Nodes[u], len(s.multiples)
		if !n.Is(expr.Unknown) {
			continue
		}
		if err := s.CheckSize(); err != nil {
			return nil, err
		}
		if n.Op == expr.OpUnknown {
			s.multiples = append(s.multiples, multiple{int32(n.Value), s.one()})
		} else {
			s.appendMultiples(&n, [...][]multiple{of(n.Args[0]), of(n.Args[1]), of(n.Args[2]), of(n.Args[3])})
		}
		s.runs[u] = [2]int{start, len(s.multiples)}
	}
	for _, m := range of(z.Re) {
		coefficients[m.number].Re = m.coefficient
	}
	for _, m := range of(z.Im) {
		coefficients[m.number].Im = m.coefficient
	}
	return coefficients, nil
}

// appendMultiples appends those in a node, from those in its operands.
func (s *Space) appendMultiples(n *expr.Node, operands [4][]multiple) {
	for {
		number := int32(math.MaxInt32)
		for _, rest := range &operands {
			if len(rest) > 0 {
				number = min(number, rest[0].number)
			}
		}
		if number == math.MaxInt32 {
			return
		}
		args := n.Args
		for k, rest := range &operands {
			if len(rest) > 0 && rest[0].number == number {
				args[k], operands[k] = rest[0].coefficient, rest[1:]
			} else if s.Nodes[args[k]].Is(expr.Unknown) {
				args[k] = expr.Zero
			}
		}
		if coefficient := s.Rebuild(n, args); coefficient != expr.Zero {
			s.multiples = append(s.multiples, multiple{number, coefficient})
		}
	}
}
