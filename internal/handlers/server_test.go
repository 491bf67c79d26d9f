package handlers

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"spps/api"
	"spps/internal/jobs"
	"spps/internal/render"
)

// patience only keeps a broken test from hanging; nothing is timed against it.
const patience = time.Minute

const plainProblem = `{"interval": [0, "pi"], "count": 3}`

// fixture is a service on loopback. Every response that it gets is checked against the contract.
type fixture struct {
	*Service
	t        *testing.T
	server   *httptest.Server
	contract *openapi3.T
	logs     *observer.ObservedLogs
}

// newFixture starts a service with one worker and one place in the queue, unless adjust says otherwise.
func newFixture(t *testing.T, adjust ...func(*Config)) *fixture {
	t.Helper()
	config := Config{Pool: jobs.Config{Workers: 1, Queue: 1, Wait: patience, Timeout: patience}, MaxBody: DefaultMaxBody}
	for _, change := range adjust {
		change(&config)
	}
	core, logs := observer.New(zap.InfoLevel)
	service, err := New(config, zap.New(core))
	if err != nil {
		t.Fatal(err)
	}
	contract, err := openapi3.NewLoader().LoadFromData(api.OpenAPI)
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(service.Handler())
	server.Client().Timeout = patience
	t.Cleanup(server.Close)
	return &fixture{Service: service, t: t, server: server, contract: contract, logs: logs}
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

// request builds a request; header holds names and values in turn.
func (f *fixture) request(ctx context.Context, method, path, body string, header ...string) *http.Request {
	request, err := http.NewRequestWithContext(ctx, method, f.server.URL+path, strings.NewReader(body))
	if err != nil {
		f.t.Fatal(err)
	}
	for k := 0; k < len(header); k += 2 {
		request.Header.Set(header[k], header[k+1])
	}
	return request
}

// inContract returns request as the validator wants it, or nil if the contract has no such operation.
func (f *fixture) inContract(request *http.Request) *openapi3filter.RequestValidationInput {
	item := f.contract.Paths.Value(request.URL.Path)
	if item == nil || item.GetOperation(request.Method) == nil {
		return nil
	}
	return &openapi3filter.RequestValidationInput{
		Request: request,
		Route:   &routers.Route{Spec: f.contract, PathItem: item, Operation: item.GetOperation(request.Method)},
		Options: &openapi3filter.Options{SkipSettingDefaults: true},
	}
}

// do sends a request. The reply is empty if its context ends first.
func (f *fixture) do(request *http.Request) reply {
	f.t.Helper()
	response, err := f.server.Client().Do(request)
	if err != nil {
		if request.Context().Err() == nil {
			f.t.Error(err)
		}
		return reply{}
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		f.t.Error(err)
	}
	if input := f.inContract(request); input != nil {
		err := openapi3filter.ValidateResponse(request.Context(), &openapi3filter.ResponseValidationInput{
			RequestValidationInput: input,
			Status:                 response.StatusCode,
			Header:                 response.Header,
			Body:                   io.NopCloser(bytes.NewReader(body)),
			Options:                &openapi3filter.Options{IncludeResponseStatus: true},
		})
		if err != nil {
			f.t.Errorf("the response %.200s breaks the contract: %v", body, err)
		}
	}
	return reply{response.StatusCode, response.Header, body}
}

func (f *fixture) get(path string, header ...string) reply {
	f.t.Helper()
	return f.do(f.request(f.t.Context(), http.MethodGet, path, "", header...))
}

func (f *fixture) post(path, body string, header ...string) reply {
	f.t.Helper()
	return f.do(f.request(f.t.Context(), http.MethodPost, path, body, header...))
}

func (f *fixture) expectOK(got reply) {
	f.t.Helper()
	if got.status != http.StatusOK {
		f.t.Fatalf("status %d: %s", got.status, got.body)
	}
}

func (f *fixture) expectRefusal(got reply, status int, code string) (refusal render.Problem) {
	f.t.Helper()
	err := json.Unmarshal(got.body, &refusal)
	if err != nil || got.status != status || refusal.Status != status || refusal.Code != code || got.header.Get("Content-Type") != problemType {
		f.t.Errorf("got %d %.300s, want %d %s", got.status, got.body, status, code)
	}
	return refusal
}

func (f *fixture) expectMetrics(lines ...string) {
	f.t.Helper()
	metrics := string(f.get("/metrics").body)
	for _, line := range lines {
		if !strings.Contains(metrics, "\n"+line) {
			f.t.Errorf("/metrics lacks %s", line)
		}
	}
}

// await returns once another goroutine has made condition true.
func (f *fixture) await(what string, condition func() bool) {
	f.t.Helper()
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			f.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// awaitLogs returns the first n request lines, which are written just after their responses.
func (f *fixture) awaitLogs(n int) []observer.LoggedEntry {
	f.t.Helper()
	f.await("the log", func() bool { return f.logs.FilterMessage("request").Len() >= n })
	return f.logs.FilterMessage("request").All()[:n]
}
