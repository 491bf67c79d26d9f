//go:build !amd64 || noasm

package simd

func detect() Set { return None }

// Combine sets out to x op y.
func Combine(op Operation, x, y, out *Block) { combineGo(op, x, y, out) }

// Scale sets out to s x.
func Scale(s float64, x, out *Block) { scaleGo(s, x, out) }

func shiftedSin(_, _ *Block, _ float64) bool { return false }

func exp(_, _ *Block) bool { return false }

// The kernels of matrix.go are called only if a set is Active, which here none is.

func multiply(*product, bool, int)                       {}
func weigh(*Block, int, *float64, *Block, int, int, int) {}
func sizes(*Block, *Block, int, int)                     {}
func addTo(_, _ *Block, _ int)                           {}
func peak(*[2]float64, *Block, int)                      {}
func orthonormalise(_, _ *Matrix, _ *Block, _ int)       {}
func dots(*float64, *Block, *Block, int)                 {}
