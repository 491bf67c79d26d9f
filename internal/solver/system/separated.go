package system

// Closure holds the conditions that stand for a singular or infinite end, with a column for each component.
type Closure interface {
	Matrix
	Rows() int
}

// Separated is the Conditions of a Truncation: those Given, with the rows of a left Closure first and of a right one last.
type Separated struct {
	Given    Matrix
	Closures [2]Closure
	Order    int

	// recent holds the closures at the last values of λ, since a search asks for each twice.
	recent [recentClosures]closureAt
	next   int
}

// recentClosures is the number of values of λ whose closures are kept. Derived: a sweep carries so many together.
const recentClosures = 16

// closureAt holds the rows of both closures at one λ, in a square matrix.
type closureAt struct {
	lambda         complex128
	values, slopes []complex128
	sizes          []float64
}

// At implements Matrix.
func (s *Separated) At(lambda complex128, values, slopes []complex128, sizes []float64) {
	s.Given.At(lambda, values, slopes, sizes)
	n, at := s.Order, s.closuresAt(lambda)
	for side, closure := range s.Closures {
		for i := 0; closure != nil && i < closure.Rows(); i++ {
			row := side*(n-closure.Rows()) + i
			from, to := row*n, (2*row+side)*n
			copy(values[to:to+n], at.values[from:])
			copy(slopes[to:to+n], at.slopes[from:])
			copy(sizes[to:to+n], at.sizes[from:])
		}
	}
}

func (s *Separated) closuresAt(lambda complex128) *closureAt {
	for k := range s.recent {
		if at := &s.recent[k]; at.values != nil && at.lambda == lambda {
			return at
		}
	}
	n, at := s.Order, &s.recent[s.next]
	if s.next = (s.next + 1) % recentClosures; at.values == nil {
		at.values, at.slopes, at.sizes = make([]complex128, n*n), make([]complex128, n*n), make([]float64, n*n)
	}
	at.lambda = lambda
	for side, closure := range s.Closures {
		if closure != nil {
			from := side * (n - closure.Rows()) * n
			to := from + closure.Rows()*n
			closure.At(lambda, at.values[from:to], at.slopes[from:to], at.sizes[from:to])
		}
	}
	return at
}
