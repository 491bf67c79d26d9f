package simd

import (
	"math"
	"unsafe"
)

// Matrix is a view of a matrix whose entries are Blocks: one matrix for each of their sixteen places. The
// imaginary part of a complex entry is the Block after its real part.
type Matrix struct {
	Rows, Columns int
	Complex       bool
	// Data starts at the first entry, and the steps are in Blocks.
	Data                []Block
	RowStep, ColumnStep int
}

// NewMatrix returns a matrix of zeros, stored row after row.
func NewMatrix(rows, columns int, isComplex bool) Matrix {
	return MatrixIn(make([]Block, MatrixSize(rows, columns, isComplex)), rows, columns, isComplex)
}

// MatrixSize returns the number of Blocks in a matrix.
func MatrixSize(rows, columns int, isComplex bool) int {
	if isComplex {
		return 2 * rows * columns
	}
	return rows * columns
}

// MatrixIn returns the matrix that is stored row after row at the start of data.
func MatrixIn(data []Block, rows, columns int, isComplex bool) Matrix {
	step := MatrixSize(1, 1, isComplex)
	return Matrix{rows, columns, isComplex, data[:rows*columns*step], columns * step, step}
}

// Re returns the real part of an entry.
func (m *Matrix) Re(row, column int) *Block { return &m.Data[row*m.RowStep+column*m.ColumnStep] }

// Im returns the imaginary part of an entry of a complex matrix.
func (m *Matrix) Im(row, column int) *Block { return &m.Data[row*m.RowStep+column*m.ColumnStep+1] }

// Entry returns the real and any imaginary part of one.
func (m *Matrix) Entry(row, column int) []Block {
	return m.Data[row*m.RowStep+column*m.ColumnStep:][:MatrixSize(1, 1, m.Complex)]
}

// At returns an entry at one place of the Blocks.
func (m *Matrix) At(row, column, place int) complex128 {
	if m.Complex {
		return complex(m.Re(row, column)[place], m.Im(row, column)[place])
	}
	return complex(m.Re(row, column)[place], 0)
}

// Set sets an entry at one place of the Blocks. A real matrix takes the real part.
func (m *Matrix) Set(row, column, place int, z complex128) {
	m.Re(row, column)[place] = real(z)
	if m.Complex {
		m.Im(row, column)[place] = imag(z)
	}
}

// Part returns the view of so many rows and columns from an entry on.
func (m *Matrix) Part(row, column, rows, columns int) Matrix {
	return *m.View(row, column, rows, columns)
}

// View is Part without the copy, which stalls the processor for as long as a small product takes.
func (m *Matrix) View(row, column, rows, columns int) *Matrix {
	return &Matrix{rows, columns, m.Complex, m.Data[min(row*m.RowStep+column*m.ColumnStep, len(m.Data)):], m.RowStep, m.ColumnStep}
}

// Transposed returns the view with rows and columns exchanged.
func (m *Matrix) Transposed() Matrix {
	return Matrix{m.Columns, m.Rows, m.Complex, m.Data, m.ColumnStep, m.RowStep}
}

// Flat returns the entries of a matrix that is stored without gaps as one column.
func (m *Matrix) Flat() Matrix { return MatrixIn(m.Data, m.Rows*m.Columns, 1, m.Complex) }

// Mode says what Multiply does with a product. Its values may be combined.
type Mode int

// The modes. The plain one overwrites.
const (
	Plain Mode = 0
	// Accumulate adds to what is there, Negate changes the sign of the product, and Conjugate conjugates its first factor.
	Accumulate Mode = 1 << (iota - 1)
	Negate
	Conjugate
	// TransposeA and TransposeB transpose a factor. That is quicker than a view of it.
	TransposeA
	TransposeB
	// Adjoint takes that of the first factor.
	Adjoint = Conjugate | TransposeA
)

// product holds the operands of a kernel, which knows the offsets of these fields. The steps are in bytes.
type product struct {
	out, a, b                                     *float64
	rows, inner, columns                          int
	outRow, outColumn, aRow, aInner, bInner, bCol int
	accumulate                                    int
	sign, conjugate                               float64
}

const blockBytes = int(unsafe.Sizeof(Block{}))

// Multiply sets out to a·b at the first width places, and may overwrite the others. All three are real, or
// all complex. out may share storage with a factor only if each of its entries is read for that entry alone.
func Multiply(out, a, b *Matrix, mode Mode, width int) {
	inner, aRow, aInner, bInner, bColumn := a.Columns, a.RowStep, a.ColumnStep, b.RowStep, b.ColumnStep
	if mode&TransposeA != 0 {
		inner, aRow, aInner = a.Rows, aInner, aRow
	}
	if mode&TransposeB != 0 {
		bInner, bColumn = bColumn, bInner
	}
	if out.Rows == 0 || out.Columns == 0 || inner == 0 && mode&Accumulate != 0 {
		return
	}
	if Active == None || inner == 0 {
		multiplyGo(out, a, b, mode, width)
		return
	}
	// The kernels do not check their bounds.
	last := MatrixSize(1, 1, out.Complex) - 1
	_ = out.Data[(out.Rows-1)*out.RowStep+(out.Columns-1)*out.ColumnStep+last]
	_ = a.Data[(out.Rows-1)*aRow+(inner-1)*aInner+last]
	_ = b.Data[(inner-1)*bInner+(out.Columns-1)*bColumn+last]
	// A literal would be built elsewhere and copied.
	var p product
	p.out, p.a, p.b = &out.Data[0][0], &a.Data[0][0], &b.Data[0][0]
	p.rows, p.inner, p.columns, p.accumulate, p.sign, p.conjugate = out.Rows, inner, out.Columns, int(mode&Accumulate), 1, 1
	p.outRow, p.outColumn = out.RowStep*blockBytes, out.ColumnStep*blockBytes
	p.aRow, p.aInner, p.bInner, p.bCol = aRow*blockBytes, aInner*blockBytes, bInner*blockBytes, bColumn*blockBytes
	if mode&Negate != 0 {
		p.sign = -1
	}
	if mode&Conjugate != 0 {
		p.conjugate = -1
	}
	multiply(&p, out.Complex, width)
}

func multiplyGo(out, a, b *Matrix, mode Mode, width int) {
	left, right := *a, *b
	if a = &left; mode&TransposeA != 0 {
		left = left.Transposed()
	}
	if b = &right; mode&TransposeB != 0 {
		right = right.Transposed()
	}
	sign, conjugate := 1.0, 1.0
	if mode&Negate != 0 {
		sign = -1
	}
	if mode&Conjugate != 0 {
		conjugate = -1
	}
	for i := range out.Rows {
		for j := range out.Columns {
			var sum [2]Block
			re, im := sum[0][:width], sum[1][:width]
			for k := range a.Columns {
				aRe, bRe := a.Re(i, k), b.Re(k, j)
				if !out.Complex {
					for p := range re {
						re[p] += aRe[p] * bRe[p]
					}
					continue
				}
				aIm, bIm := a.Im(i, k), b.Im(k, j)
				for p := range re {
					y := conjugate * aIm[p]
					re[p] += aRe[p]*bRe[p] - y*bIm[p]
					im[p] += aRe[p]*bIm[p] + y*bRe[p]
				}
			}
			for part := range MatrixSize(1, 1, out.Complex) {
				to := out.Data[i*out.RowStep+j*out.ColumnStep+part][:width]
				if mode&Accumulate == 0 {
					clear(to)
				}
				for p := range to {
					to[p] += sign * sum[part][p]
				}
			}
		}
	}
}

// Weigh sets every step-th Block of out to a linear combination of the basis, at the first width places.
// weights holds the len(basis) coefficients of each in turn. The other places may be overwritten.
func Weigh(out []Block, step int, weights []float64, basis []Block, width int) {
	rows := len(weights) / len(basis)
	if rows == 0 {
		return
	}
	if _ = out[(rows-1)*step]; Active == None {
		weighGo(out, step, weights, basis, width)
		return
	}
	weigh(&out[0], step*blockBytes, &weights[0], &basis[0], rows, len(basis), max(width-Width, 0))
}

func weighGo(out []Block, step int, weights []float64, basis []Block, width int) {
	for row := range len(weights) / len(basis) {
		coefficients, to := weights[row*len(basis):][:len(basis)], out[row*step][:width]
		for p := range to {
			var sum float64
			for k, c := range coefficients {
				sum += c * basis[k][p]
			}
			to[p] = sum
		}
	}
}

// Dots sets one place of each Block of out to the scalar product of the weights and that Block of from.
func Dots(out []Block, place int, from []Block, weights *Block) {
	if out = out[:len(from)]; len(from) > 0 && Active != None {
		dots(&out[0][place], &from[0], weights, len(from))
		return
	}
	for k := range from {
		var sum float64
		for p, weight := range weights {
			sum += weight * from[k][p]
		}
		out[k][place] = sum
	}
}

// Values returns the numbers in some Blocks, without copying them.
func Values(blocks []Block) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(blocks))), len(blocks)*len(Block{}))
}

// Sizes sets the entries of the real matrix out to |re| + |im| of those of m, at the first width places at
// least. Both are stored without gaps.
func Sizes(out, m *Matrix, width int) {
	count, step := m.Rows*m.Columns, MatrixSize(1, 1, m.Complex)
	to, from := out.Data[:count], m.Data[:count*step]
	if count > 0 && Active != None {
		sizes(&to[0], &from[0], count, step-1)
		return
	}
	for k := range to {
		for p := range width {
			if to[k][p] = math.Abs(from[k*step][p]); m.Complex {
				to[k][p] += math.Abs(from[k*step+1][p])
			}
		}
	}
}

// AddTo adds some Blocks to as many others.
func AddTo(sums, terms []Block) {
	if terms = terms[:len(sums)]; len(sums) > 0 && Active != None {
		addTo(&sums[0], &terms[0], len(sums))
		return
	}
	for k := range sums {
		combineGo(Add, &sums[k], &terms[k], &sums[k])
	}
}

// AddMultiple adds a multiple of one entry to another. Each is its real part and, if it is complex, its imaginary part.
// A real sum takes the real part of the product.
func AddMultiple(sum []Block, factor complex128, x []Block) {
	add := func(to int, factor float64, from int) {
		if factor != 0 && to < len(sum) && from < len(x) {
			Axpy(factor, &x[from], &sum[to], &sum[to])
		}
	}
	add(0, real(factor), 0)
	add(0, -imag(factor), 1)
	add(1, real(factor), 1)
	add(1, imag(factor), 0)
}

// Peak returns the greatest modulus of the numbers in some Blocks. It is not finite unless they all are.
func Peak(blocks []Block) float64 {
	if len(blocks) == 0 || Active == None {
		return peakGo(blocks)
	}
	var out [2]float64
	peak(&out, &blocks[0], len(blocks))
	return out[0] + out[1]
}

func peakGo(blocks []Block) (most float64) {
	for _, x := range Values(blocks) {
		if size := math.Abs(x); size > most || math.IsNaN(size) {
			most = size
		}
	}
	return most
}

// Orthonormalise replaces a frame by the Q of frame = Q R, in so many passes of the modified method of Gram and
// Schmidt. It sets the upper part of triangle to R, with the reciprocals of its diagonal, and multiplies volume by
// det R. Both matrices are stored without gaps.
func Orthonormalise(frame, triangle *Matrix, passes int, volume *Block, width int) {
	if Active == None || frame.Columns == 0 {
		orthonormaliseGo(frame, triangle, passes, volume, width)
		return
	}
	_, _ = frame.Data[MatrixSize(frame.Rows, frame.Columns, frame.Complex)-1], triangle.Data[MatrixSize(frame.Columns, frame.Columns, frame.Complex)-1]
	orthonormalise(frame, triangle, volume, passes)
}

func orthonormaliseGo(frame, triangle *Matrix, passes int, volume *Block, width int) {
	var room [2]Block
	share := MatrixIn(room[:], 1, 1, frame.Complex)
	for c := range frame.Columns {
		column := frame.Part(0, c, frame.Rows, 1)
		for k := range passes * c {
			earlier, total := frame.Part(0, k%c, frame.Rows, 1), triangle.Part(k%c, c, 1, 1).Data[:len(share.Data)]
			multiplyGo(&share, &earlier, &column, Adjoint, width)
			multiplyGo(&column, &earlier, &share, Accumulate|Negate, width)
			if k < c {
				clear(total)
			}
			for part := range total {
				combineGo(Add, &total[part], &room[part], &total[part])
			}
		}
		factor := triangle.Part(c, c, 1, 1)
		multiplyGo(&share, &column, &column, Adjoint, width)
		for p := range width {
			root := math.Sqrt(max(room[0][p], LeastSquare))
			volume[p] *= root
			factor.Set(0, 0, p, complex(1/root, 0))
		}
		multiplyGo(&column, &column, &factor, Plain, width)
	}
}

// LeastSquare keeps a vector that has vanished from being divided by 0. Derived: it is far below any rounding
// error of a unit vector, and far above underflow.
const LeastSquare = 0x1p-400
