package handlers

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"spps/internal/render"
	"spps/internal/solver"
	"spps/internal/spec"
)

const smallRequest = `{"interval":[0,"pi"],"q":"2*cos(2*x)","count":10}`

// BenchmarkSmallRequest times what a small request costs besides its solve, which is done once
// beforehand: decoding, encoding, and the whole route without the network and the log.
func BenchmarkSmallRequest(b *testing.B) {
	service := newBareService(b)
	request, err := spec.Decode([]byte(smallRequest), spec.DefaultLimits)
	if err != nil {
		b.Fatal(err)
	}
	result, err := solver.Solve(b.Context(), request.Problem, request.Query)
	if err != nil {
		b.Fatal(err)
	}
	service.solve = func(context.Context, *solver.Problem, solver.Query) (*solver.Result, error) { return result, nil }

	b.Run("decode", func(b *testing.B) {
		body := []byte(smallRequest)
		for b.Loop() {
			if _, err := spec.Decode(body, spec.DefaultLimits); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("encode", func(b *testing.B) {
		for b.Loop() {
			if _, err := (render.Spectrum{Result: result}).JSON(render.Timing{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("route", func(b *testing.B) {
		handler, body := service.Handler(), strings.NewReader(smallRequest)
		request := httptest.NewRequest(http.MethodPost, "/eigenvalues", body)
		for b.Loop() {
			body.Reset(smallRequest)
			response := httptest.NewRecorder()
			if handler.ServeHTTP(response, request); response.Code != http.StatusOK {
				b.Fatal(response.Body)
			}
		}
	})
}
