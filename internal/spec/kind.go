package spec

// Kind says which question a request may ask of its problem.
type Kind int

// The kinds of request.
const (
	// Eigenvalues asks for a part of the spectrum.
	Eigenvalues Kind = iota
	// Characteristic asks for a series or a grid of the characteristic function.
	Characteristic
	// Many is a batch of requests for eigenvalues.
	Many
	// Description asks how the problem was read.
	Description
	// AnyKind is whichever of the first three the fields of a request show it to be.
	AnyKind
)

// fields returns those that a request of the kind may have.
func (k Kind) fields() []string {
	if k == Description {
		return describingFields
	}
	return requestFields
}

// checkKind records a fault if the request asks a question of another kind. It returns the fields that are left to read.
func (d *decoder) checkKind(kind Kind, root value, request fields) fields {
	if kind == Eigenvalues {
		for _, name := range []string{"series", "grid"} {
			if request.has(name) {
				d.fail(request.get(name), "%q asks for the characteristic function; leave it out, or send the request to POST /characteristic", name)
				request = request.without(name) // its content would only add faults beside the point
			}
		}
	}
	if kind == Characteristic && !request.has("series") && !request.has("grid") {
		d.refuse(InvalidRequest, root, "/series",
			`series or grid is required; add "series": {"center": 0, "terms": 20} or "grid": {"re": [0, 100], "im": [-10, 10]}`)
	}
	return request
}
