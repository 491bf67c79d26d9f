package solver

import (
	"cmp"
	"math/cmplx"
	"slices"
)

// key is one step of an order.
type key func(complex128) float64

func realPart(z complex128) float64      { return real(z) }
func imaginaryPart(z complex128) float64 { return imag(z) }

func distanceTo(centre complex128) key {
	return func(z complex128) float64 { return cmplx.Abs(z - centre) }
}

// keys returns the steps of an order.
func (o Order) keys() []key {
	if o == Ascending {
		return []key{realPart, imaginaryPart}
	}
	return nearestKeys(0)
}

func nearestKeys(centre complex128) []key { return []key{distanceTo(centre), realPart, imaginaryPart} }

// compareParts orders by the real part and then the imaginary one, with no regard to errors.
func compareParts(a, b complex128) int {
	return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
}

// sortRows sorts by the first key, and each run of rows that agree in it within their errors by the
// next. Rows that agree in all keys keep the order of the first.
func sortRows(rows []Eigenvalue, keys []key) {
	first := keys[0]
	slices.SortStableFunc(rows, func(a, b Eigenvalue) int { return cmp.Compare(first(a.Value), first(b.Value)) })
	for len(keys) > 1 && len(rows) > 0 {
		run := 1
		for run < len(rows) && first(rows[run].Value)-first(rows[run-1].Value) <= rows[run].Error+rows[run-1].Error {
			run++
		}
		if run > 1 {
			sortRows(rows[:run], keys[1:])
		}
		rows = rows[run:]
	}
}

// contains reports whether a row lies in the region, as far as its error can tell.
func (r *Region) contains(row Eigenvalue) bool {
	if r.Radius > 0 {
		return cmplx.Abs(row.Value-r.Center) <= r.Radius+row.Error
	}
	re, im := real(row.Value), imag(row.Value)
	return re >= r.Re[0]-row.Error && re <= r.Re[1]+row.Error && im >= r.Im[0]-row.Error && im <= r.Im[1]+row.Error
}

// area returns what a query by range or region covers.
func (q *Query) area() Region {
	if q.Selection == InRange {
		return Region{Re: q.Range}
	}
	return q.Region
}

// field names the part of the query that decides how many rows there are.
func (q *Query) field() string {
	return [...]string{ByIndex: "count", Nearest: "count", InRange: "range", InRegion: "region"}[q.Selection]
}
