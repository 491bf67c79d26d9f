package handlers

import (
	"net/http"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	f := newFixture(t)
	for _, test := range []struct {
		path, body string
		status     int
		code       string
		phrase     string
	}{
		{"/eigenvalues", ``, 400, "invalid_json", "empty"},
		{"/eigenvalues", "{\n\"interval\": [0, 1],}", 400, "invalid_json", "line 2, column 19"},
		{"/eigenvalues", `{"q": 1, "q": 2}`, 400, "duplicate_key", "twice"},
		{"/eigenvalues", `{"interval": [0, 1], "cuont": 3}`, 422, "invalid_request", "count"},
		{"/eigenvalues", `{"interval": [0, 1], "count": 1e12}`, 422, "limit_exceeded", "100000"},
		{"/eigenvalues", strings.Repeat("[", 10_000), 422, "limit_exceeded", "nest"},
		{"/eigenvalues?format=xlsx", plainProblem, 422, "invalid_request", "csv, svg or png"},
		{"/eigenvalues/batch", `{"problems": []}`, 422, "invalid_request", "empty"},
		{"/eigenvalues", `{"interval": [0, 1], "q": "x*exp(1e4*x)/(1+exp(1e4*x)) > 0.7"}`, 422, "unresolved", "cannot be resolved"},
		{"/eigenvalues", `{"interval": [0, 1], "q": "sign(sin(1e12*x))"}`, 422, "limit_exceeded", "break points"},
		{"/eigenvalues", `{"interval": [0, 1], "r": 0, "left": "neumann", "right": "neumann"}`, 422, "ill_posed", "every λ"},
		{"/eigenvalues", `{"interval": [-1, 1], "r": "x", "order": "ascending"}`, 422, "ill_posed", "left edge"},
		{"/characteristic", plainProblem, 422, "invalid_request", "series or grid"},
		{"/characteristic", `{"interval": [0, 1], "series": {"center": -1e7}}`, 422, "unresolved", "ask for a grid"},
		{"/eigenvalue", plainProblem, 404, "not_found", "POST /eigenvalues"},
	} {
		if got := f.expectRefusal(f.post(test.path, test.body), test.status, test.code); !strings.Contains(got.Detail, test.phrase) {
			t.Errorf("%s %.40s: the detail %q lacks %q", test.path, test.body, got.Detail, test.phrase)
		}
	}
}

func TestWrongMethodNamesTheRightOne(t *testing.T) {
	f := newFixture(t)
	for want, got := range map[string]reply{"POST": f.get("/eigenvalues"), "GET, HEAD": f.post("/healthz", "")} {
		f.expectRefusal(got, http.StatusMethodNotAllowed, "method_not_allowed")
		if allow := got.header.Get("Allow"); allow != want {
			t.Errorf("Allow is %q, want %q", allow, want)
		}
	}
	f.expectOK(f.do(f.request(t.Context(), http.MethodHead, "/healthz", "")))
}

func TestAnyContentTypeIsRead(t *testing.T) {
	f := newFixture(t)
	for _, contentType := range []string{"", "application/x-www-form-urlencoded", "text/plain; charset=latin1"} {
		f.expectOK(f.post("/eigenvalues", plainProblem, "Content-Type", contentType))
	}
}

func TestBodyLimit(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.MaxBody = int64(len(plainProblem)) })
	f.expectRefusal(f.post("/eigenvalues", plainProblem+" "), http.StatusRequestEntityTooLarge, "body_too_large")
	f.expectOK(f.post("/eigenvalues", plainProblem))
}

func TestRequestID(t *testing.T) {
	f := newFixture(t)
	for k, test := range []struct {
		sent string
		kept bool
	}{{"9f1c-42.a", true}, {"", false}, {`a" <b>`, false}, {strings.Repeat("a", 129), false}} {
		id := f.post("/eigenvalues", "{", requestIDHeader, test.sent).header.Get(requestIDHeader)
		if (id == test.sent) != test.kept || !plainID.MatchString(id) {
			t.Errorf("sent %q, got %q", test.sent, id)
		}
		if line := f.awaitLogs(k + 1)[k].ContextMap(); line["request_id"] != id || line["outcome"] != "invalid_json" {
			t.Errorf("the log line of %q is %v", id, line)
		}
	}
}

func TestMetrics(t *testing.T) {
	f := newFixture(t)
	f.post("/eigenvalues", plainProblem)
	f.post("/eigenvalues", "{")
	f.get("/no/such/page")
	f.awaitLogs(3)
	f.expectMetrics(
		`spps_requests_total{outcome="ok",route="/eigenvalues"} 1`,
		`spps_requests_total{outcome="invalid_json",route="/eigenvalues"} 1`,
		`spps_requests_total{outcome="not_found",route="other"} 1`,
		`spps_request_duration_seconds_count{route="/eigenvalues"} 2`,
		`spps_queue_duration_seconds_count 2`,
		`spps_solve_duration_seconds_count 1`,
		`spps_solve_duration_seconds_bucket{le="5e-05"}`,
		`spps_solve_duration_seconds_bucket{le="30"}`,
		`spps_workers 1`,
	)
}
