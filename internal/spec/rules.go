package spec

import (
	"errors"
	"strconv"
	"strings"
	"sync"

	"github.com/go-playground/validator/v10"

	"spps/internal/spec/jsontree"
)

// rules checks exclusions. It caches the tags that it has parsed, and is safe to share.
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
	tableChoices struct {
		CSV  bool
		File bool `validate:"excluded_with=CSV"`
	}
	samplingChoices struct {
		X      bool
		Points bool `validate:"excluded_with=X"`
	}
)

// hasOtherWord reports whether the field is present and is anything but the keyword.
func (f fields) hasOtherWord(name, keyword string) bool {
	v := f.get(name)
	return v != nil && (v.Kind != jsontree.String || plainWord(v.Text) != keyword)
}

// hasOtherNumber reports whether the field is present and is anything but the number.
func (f fields) hasOtherNumber(name string, number float64) bool {
	v := f.get(name)
	if v == nil {
		return false
	}
	x, err := strconv.ParseFloat(v.Text, 64)
	return err != nil || x != number
}

// exclude records a fault for each field that choices rules out, and reports whether there is none.
func (d *decoder) exclude(present fields, choices any) bool {
	clashes := clashesOf(choices)
	for _, clash := range clashes {
		var rivals []string
		for rival := range strings.FieldsSeq(strings.ToLower(clash.Param())) {
			if present.has(rival) {
				rivals = append(rivals, rival)
			}
		}
		name := strings.ToLower(clash.Field())
		d.fail(present.get(name), "%q cannot be given together with %s; keep one", name, quoted(rivals))
	}
	return len(clashes) == 0
}

// knownClashes remembers the clashes of each value of a choices type, since the validator's reflection
// would be a fifth of the decoding of a small request. A few flags have at most some thousand values.
var knownClashes sync.Map

func clashesOf(choices any) validator.ValidationErrors {
	if known, ok := knownClashes.Load(choices); ok {
		return known.(validator.ValidationErrors)
	}
	clashes, _ := errors.AsType[validator.ValidationErrors](rules.Struct(choices))
	knownClashes.Store(choices, clashes)
	return clashes
}
