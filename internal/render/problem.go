package render

import (
	"bytes"
	"encoding/json"
)

// Problem is a refusal, as the problem details of RFC 9457. Its Type is about:blank, so Title is
// the phrase of the status; Code tells refusals apart.
type Problem struct {
	Type   string       `json:"type"`
	Title  string       `json:"title"`
	Status int          `json:"status"`
	Code   string       `json:"code"`
	Detail string       `json:"detail"`
	Errors []FieldFault `json:"errors,omitempty"`
}

// FieldFault is one entry of a Problem's errors.
type FieldFault struct {
	Pointer string `json:"pointer"`
	Detail  string `json:"detail"`
}

// JSON returns the problem as one line of JSON.
func (p *Problem) JSON() []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	// Details hold formulas such as "a < b", which people read in a terminal.
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(p) // strings and integers always have an encoding, and a Buffer takes it
	return out.Bytes()
}
