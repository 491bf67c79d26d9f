package solver

// Selection says how a Query picks eigenvalues.
type Selection int

// The ways to pick eigenvalues.
const (
	// ByIndex picks Count eigenvalues from index Start.
	ByIndex Selection = iota
	// Nearest picks the Count eigenvalues nearest to Near.
	Nearest
	// InRange picks every real eigenvalue in Range.
	InRange
	// InRegion picks every eigenvalue in Region.
	InRegion
)

// Order is the order of the rows, and the one that indices go by.
type Order string

// The orders. The empty Order asks for the problem's natural one.
const (
	Ascending Order = "ascending"
	Modulus   Order = "modulus"
)

// DefaultTolerance gets all the digits that double precision gives.
const DefaultTolerance = 1e-12

// Query says which eigenvalues are wanted. Only the fields of its Selection are read.
type Query struct {
	Selection    Selection
	Start, Count int
	Near         complex128
	Range        [2]float64
	Region       Region

	Order Order
	// Tolerance is the wanted error relative to max(|λ|, scale); 0 means DefaultTolerance.
	Tolerance float64
	// Eigenfunctions, if not nil, asks for them too.
	Eigenfunctions *Sampling
	Limits         Limits
	// Share, if not nil, runs the parts of a long search, in any order and on any goroutines, and
	// returns when all have ended. The result has the same bits either way.
	Share func(parts int, run func(part int))
}

// Region is a closed disc if Radius > 0, and else the closed box Re × Im.
type Region struct {
	Re, Im [2]float64
	Center complex128
	Radius float64
}

// Sampling says where eigenfunctions are wanted: at X (finite, inside the closed interval, in any
// order) or, if X is nil, at Points even points.
type Sampling struct {
	Points int
	X      []float64
}

// Limits bounds the work of one solve. A zero field takes its value from DefaultLimits.
type Limits struct {
	// Eigenvalues bounds the rows of an answer.
	Eigenvalues int
	// Samples bounds rows × points of the eigenfunctions.
	Samples int
	// Breaks bounds the break points of one coefficient.
	Breaks int
	// Panels bounds the panels of one mesh.
	Panels int
}

// DefaultLimits lie well above real use, yet keep one solve within a few hundred megabytes.
var DefaultLimits = Limits{Eigenvalues: 100_000, Samples: 2_000_000, Breaks: 250_000, Panels: 500_000}
