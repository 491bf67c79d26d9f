package frames

import "spps/internal/simd"

// Orthonormaliser replaces the columns of a frame by orthonormal ones with the same span, by the method of Gram
// and Schmidt.
type Orthonormaliser struct {
	// Triangle is the upper triangular R of frame = Q R, with the reciprocals of its diagonal.
	Triangle simd.Matrix
}

// NewOrthonormaliser returns one for frames of so many columns.
func NewOrthonormaliser(store *simd.Store, columns int, isComplex bool) *Orthonormaliser {
	return &Orthonormaliser{store.Matrix(columns, columns, isComplex)}
}

// Apply works in place on a frame that is stored without gaps, and multiplies volume by det R, which is positive. Columns
// that may be nearly dependent, as they are after anything but the transfer matrix of panels, need a second pass.
func (o *Orthonormaliser) Apply(frame *simd.Matrix, twice bool, volume *simd.Block, width int) {
	passes := 1
	if twice {
		passes = 2
	}
	simd.Orthonormalise(frame, &o.Triangle, passes, volume, width)
}

// SizeShares sets out to the sizes of the last R, with 0 on its diagonal. |Q| times that bounds the roundings that a column
// takes on from the earlier ones; its own are in the error of the step.
func (o *Orthonormaliser) SizeShares(out *simd.Matrix, width int) {
	simd.Sizes(out, &o.Triangle, width)
	for j := range out.Rows {
		*out.Re(j, j) = simd.Block{}
	}
}
