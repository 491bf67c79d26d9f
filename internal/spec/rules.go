package spec

import (
	"errors"
	"strings"

	"github.com/go-playground/validator/v10"
)

// rules checks ranges and exclusions. It caches the tags that it has parsed, and is safe to share.
var rules = validator.New()

// The choices types say which fields of an object are present, and which exclude each other. Each
// field bears the contract's name.
type (
	requestChoices struct {
		R, Coupling, Region, Series bool

		W     bool `validate:"excluded_with=R"`
		Left  bool `validate:"excluded_with=Coupling"`
		Right bool `validate:"excluded_with=Coupling"`
		Count bool `validate:"excluded_with=Range Region"`
		Start bool `validate:"excluded_with=Near Range Region"`
		Near  bool `validate:"excluded_with=Range Region"`
		Range bool `validate:"excluded_with=Region"`
		Grid  bool `validate:"excluded_with=Series"`
	}
	conditionChoices struct {
		PDU bool
		DU  bool `validate:"excluded_with=PDU"`
	}
	regionChoices struct {
		Center, Radius bool

		Re bool `validate:"excluded_with=Center Radius"`
		Im bool `validate:"excluded_with=Center Radius"`
	}
	samplingChoices struct {
		X      bool
		Points bool `validate:"excluded_with=X"`
	}
)

// exclude records a fault for each field that choices rules out, and reports whether there is none.
func (d *decoder) exclude(present fields, choices any) bool {
	clashes, _ := errors.AsType[validator.ValidationErrors](rules.Struct(choices))
	for _, clash := range clashes {
		var rivals []string
		for rival := range strings.FieldsSeq(strings.ToLower(clash.Param())) {
			if present.has(rival) {
				rivals = append(rivals, rival)
			}
		}
		name := strings.ToLower(clash.Field())
		d.fail(present[name], "%q cannot be given together with %s; keep one", name, quoted(rivals))
	}
	return len(clashes) == 0
}

// brokenRule returns the name of the first of the validator tags that x breaks, or "".
func brokenRule(x float64, tags string) string {
	if broken, ok := errors.AsType[validator.ValidationErrors](rules.Var(x, tags)); ok {
		return broken[0].Tag()
	}
	return ""
}
