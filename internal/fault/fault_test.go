package fault_test

import (
	"errors"
	"fmt"
	"testing"

	"spps/internal/fault"
)

func TestRefusalSurvivesWrapping(t *testing.T) {
	err := fault.Refuse(fault.IllPosed, "q", "q has no value at x = %g", 0.5)
	want := fault.Refusal{Code: fault.IllPosed, Field: "q", Detail: "q has no value at x = 0.5"}
	if err.Error() != want.Detail {
		t.Errorf("the message is %q, want %q", err, want.Detail)
	}
	var got *fault.Refusal
	if !errors.As(fmt.Errorf("solving: %w", err), &got) || *got != want {
		t.Errorf("unwrapped %+v, want %+v", got, want)
	}
}

func TestCodesAreThoseOfTheContract(t *testing.T) {
	for code, want := range map[fault.Code]string{
		fault.IllPosed: "ill_posed", fault.Unsupported: "unsupported",
		fault.LimitExceeded: "limit_exceeded", fault.Unresolved: "unresolved",
	} {
		if string(code) != want {
			t.Errorf("got %q, want %q", code, want)
		}
	}
}

func TestAtNamesOnlyARefusalWithoutAField(t *testing.T) {
	for given, want := range map[string]string{"": "left", "q": "q"} {
		got, _ := errors.AsType[*fault.Refusal](fault.At("left", fault.Refuse(fault.IllPosed, given, "no")))
		if got.Field != want {
			t.Errorf("the field %q became %q, want %q", given, got.Field, want)
		}
	}
}
