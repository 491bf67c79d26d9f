package handlers

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"go.uber.org/zap"

	"spps/internal/jobs"
	"spps/internal/quantity"
	"spps/internal/render"
	"spps/internal/spec"
)

const (
	// fuzzTimeout is many times what a small problem needs, and keeps the hard ones from using up the run.
	fuzzTimeout = 100 * time.Millisecond
	// fuzzOverrun is how far past its deadline a solve may run, with room for a busy machine.
	fuzzOverrun = 5 * time.Second
)

// randomChoices returns the same n inputs on every run.
func randomChoices(n int) []choices {
	source := rand.NewChaCha8([32]byte{})
	inputs := make([]choices, n)
	for k := range inputs {
		inputs[k] = make(choices, 8+k%96)
		_, _ = source.Read(inputs[k]) // it never fails
	}
	return inputs
}

// FuzzSolve checks that a small problem of any kind ends in a finite answer or in a refusal with a reason.
func FuzzSolve(f *testing.F) {
	for _, seed := range randomChoices(96) {
		f.Add([]byte(seed))
	}
	service := newBareService(f)
	f.Fuzz(func(t *testing.T, input []byte) { checkSolve(t, service, (*choices)(&input).request(), fuzzTimeout) })
}

// TestFindsOfFuzzSolve keeps them as requests, which outlast a change to the meaning of the choices.
func TestFindsOfFuzzSolve(t *testing.T) {
	service := newBareService(t)
	for _, body := range []string{
		`{"interval": [0, 1], "q": 1, "left": {"u": 1e308, "pdu": 1}, "count": 3}`,
		`{"interval": [0, 1], "q": 7, "left": {"u": 1e308, "pdu": 2}, "count": 1, "eigenfunctions": {"points": 5}}`,
		`{"interval": [0, 1], "q": "1 + abs(tanh(1 + x^2))", "p": 5e-324, "count": 3}`,
		`{"interval": [-2, 4], "q": {"x": [-2, 0.1, 0.6, 0.6, 4], "y": [2, 1e308, 1, 1, 1], "interpolation": "step"}, "count": 3}`,
	} {
		checkSolve(t, service, body, patience)
	}
}

func newBareService(tb testing.TB) *Service {
	tb.Helper()
	service, err := New(Config{Pool: jobs.Config{Workers: 1, Wait: patience, Timeout: patience}, MaxBody: DefaultMaxBody}, zap.NewNop())
	if err != nil {
		tb.Fatal(err)
	}
	return service
}

func checkSolve(t *testing.T, service *Service, body string, timeout time.Duration) {
	t.Log(body)
	// An equation is reduced as it is decoded, which takes seconds if it has 100 000 jumps.
	decoding, stop := context.WithTimeout(t.Context(), timeout)
	defer stop()
	request, err := spec.DecodeWithFiles(decoding, []byte(body), nil, spec.AnyKind, spec.DefaultLimits)
	if err != nil {
		return
	}
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	defer cancel()
	answer, took, err := service.compute(ctx, request)
	// Only a fuzzing run judges by the clock. A replay of the seeds must pass on any machine.
	if fuzzing := flag.Lookup("test.fuzz").Value.String() != ""; fuzzing && took > timeout+fuzzOverrun {
		t.Errorf("the solve took %v under a limit of %v", took, timeout)
	}
	if err == nil {
		checkAnswer(t, answer)
	} else if refusal, ok := errors.AsType[*spec.Error](err); ctx.Err() == nil && (!ok || refusal.Code == "" || refusal.Detail == "") {
		t.Errorf("the error would be a 500: %v", err)
	}
}

func checkAnswer(t *testing.T, answer render.Answer) {
	if _, err := answer.JSON(render.Timing{}); err != nil {
		t.Errorf("the answer cannot be written: %v", err)
	}
	if table, err := render.Encode(t.Context(), answer, render.AsCSV, render.Timing{}); err != nil || len(table) > render.SizeOf(answer, render.AsCSV).Most {
		t.Errorf("the table has %d bytes: %v", len(table), err)
	} else if _, err := csv.NewReader(bytes.NewReader(table)).ReadAll(); err != nil {
		t.Errorf("the table is ragged: %v", err)
	}
	spectrum, ok := answer.(render.Spectrum)
	if !ok {
		return
	}
	for _, row := range spectrum.Eigenvalues {
		if row.Error < 0 || row.Multiplicity < 1 {
			t.Errorf("a row is %+v", row)
		}
	}
	if quantities := spectrum.Quantities; quantities != nil {
		rows := len(spectrum.Eigenvalues)
		if slices.ContainsFunc(quantities.Columns, func(c quantity.Column) bool { return len(c.Values) != rows }) ||
			slices.ContainsFunc(quantities.Matrices, func(m quantity.Matrix) bool { return len(m.Entries) != rows }) {
			t.Errorf("%+v does not fit %d rows", quantities, rows)
		}
	}
	if functions := spectrum.Eigenfunctions; functions != nil {
		if len(functions.U) != len(spectrum.Eigenvalues) {
			t.Errorf("%d eigenfunctions for %d rows", len(functions.U), len(spectrum.Eigenvalues))
		}
		for _, u := range slices.Concat(functions.U, functions.UIm) {
			// The first and the last sample may lie on a singular end, where NaN stands for infinity.
			if slices.ContainsFunc(u[1:len(u)-1], math.IsNaN) {
				t.Errorf("an eigenfunction is %v at %v", u, functions.X)
			}
		}
	}
}

func TestMostGeneratedRequestsDecode(t *testing.T) {
	inputs, decoded := randomChoices(1000), 0
	for _, input := range inputs {
		if _, err := spec.DecodeWithFiles(t.Context(), []byte(input.request()), nil, spec.AnyKind, spec.DefaultLimits); err == nil {
			decoded++
		}
	}
	if decoded < len(inputs)*9/10 {
		t.Errorf("only %d of %d decode, so FuzzSolve seldom reaches the solver", decoded, len(inputs))
	}
}
