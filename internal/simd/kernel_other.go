//go:build !amd64 || noasm

package simd

func detect() Set { return None }

// Combine sets out to x op y.
func Combine(op Operation, x, y, out *Block) { combineGo(op, x, y, out) }

// Scale sets out to s x.
func Scale(s float64, x, out *Block) { scaleGo(s, x, out) }

// Axpy sets out to s x + y, which the kernels round once.
func Axpy(s float64, x, y, out *Block) { axpyGo(s, x, y, out) }

// AddProduct sets out to x y + z, which the kernels round once.
func AddProduct(x, y, z, out *Block) { addProductGo(x, y, z, out) }

// Sqrt sets out to the roots of x.
func Sqrt(x, out *Block) { sqrtGo(x, out) }

func norms(x *Block, out *[2]float64) { normsGo(x, out) }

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
