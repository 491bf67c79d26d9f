package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"spps/internal/solver"
)

const (
	mathieu = `{"interval": [0, "pi"], "q": "2*cos(2*x)", "count": 5}`
	// mathieuLowest is the characteristic value b₁(1) of Mathieu's equation.
	mathieuLowest = -0.11024881699209521
	// patience only keeps a broken test from hanging; nothing is timed against it.
	patience = time.Minute
)

func environment(variables map[string]string) func(string) string {
	return func(name string) string { return variables[name] }
}

func execute(t *testing.T, stdin string, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	status = run(t.Context(), process{args, environment(nil), strings.NewReader(stdin), &out, &errs})
	return status, out.String(), errs.String()
}

func TestCommandLine(t *testing.T) {
	for _, test := range []struct {
		args           []string
		stdin          string
		status         int
		stdout, stderr string
	}{
		{args: []string{"--help"}, stdout: "SPPS_QUEUE_WAIT"},
		{args: []string{"solve", "-h"}, stdout: "spps solve [flags] FILE"},
		{args: []string{"--version"}, stdout: "kernel " + solver.Kernel()},
		{args: []string{"solve", "-"}, stdin: `{"interval": [1, 0]}`, status: exitRefused, stderr: `"pointer":"/interval"`},
		{args: []string{"solve", "-"}, stdin: `{`, status: exitRefused, stderr: "invalid_json"},
		{args: []string{"solve", "-", "--max-body", "5"}, stdin: mathieu, status: exitRefused, stderr: "body_too_large"},
		{args: []string{"solve", "-"}, stdin: `{"interval": [0, 1], "Series": {}}`, stdout: `"coefficients":[{"re":`},
		{args: []string{"solve", "-"}, stdin: `{"interval": [0, 1], "grid": {"re": [0, 2], "im": [0, 0], "points": 3}}`, stdout: `{"re":[0,1,2],"im":[0],"log_abs":[[`},
		{args: []string{"solve", "-"}, stdin: `{"interval": [0, 1], "series": null}`, stdout: `"eigenvalues"`},
		{args: []string{"solve"}, status: exitUsage, stderr: "one FILE"},
		{args: []string{"solve", filepath.Join(t.TempDir(), "absent.json")}, status: exitUsage, stderr: "absent.json"},
		{args: []string{"solve", t.TempDir()}, status: exitUsage, stderr: "unreadable_body"},
		{args: []string{"slove"}, status: exitUsage, stderr: "unknown command"},
		{args: []string{"-wrokers=1"}, status: exitUsage, stderr: "-wrokers"},
		{args: []string{"-workers=0"}, status: exitUsage, stderr: "at least 1"},
		{args: []string{"-addr=127.0.0.1"}, status: exitFailed, stderr: "SPPS_ADDR"},
	} {
		status, stdout, stderr := execute(t, test.stdin, test.args...)
		matches := func(got, want string) bool { return strings.Contains(got, want) && (got == "") == (want == "") }
		if status != test.status || !matches(stdout, test.stdout) || !matches(stderr, test.stderr) {
			t.Errorf("%q: status %d, stdout %q, stderr %q", test.args, status, stdout, stderr)
		}
	}
}

func TestFlagsOverrideVariables(t *testing.T) {
	variables := environment(map[string]string{"SPPS_WORKERS": "many", "SPPS_QUEUE_WAIT": "3s", "SPPS_VERSION": "1"})
	s, _, err := parseSettings([]string{"-workers", "7"}, variables)
	if pool := s.service.Pool; err != nil || pool.Workers != 7 || pool.Wait != 3*time.Second || pool.Timeout != 30*time.Second ||
		s.addr != "127.0.0.1:8080" || s.version {
		t.Errorf("got %+v, %v", s, err)
	}
	if _, _, err := parseSettings(nil, variables); err == nil || !strings.Contains(err.Error(), `SPPS_WORKERS is "many"`) {
		t.Errorf("got %v", err)
	}
}

// logLines passes on each line of the log; the logger writes one at a time.
type logLines chan []byte

func (l logLines) Write(line []byte) (int, error) {
	l <- bytes.Clone(line)
	return len(line), nil
}

// startServer runs the program without arguments, and returns its URL. It must stop cleanly after the test.
func startServer(t *testing.T) string {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	lines, ended := make(logLines, 100), make(chan int, 1)
	variables := environment(map[string]string{"SPPS_ADDR": "127.0.0.1:0"})
	go func() { ended <- run(ctx, process{getenv: variables, stderr: lines}) }()
	t.Cleanup(func() {
		stop()
		if status := <-ended; status != exitOK {
			t.Errorf("the server ended with status %d", status)
		}
	})
	var started struct{ Addr, Kernel string }
	if line := <-lines; json.Unmarshal(line, &started) != nil || started.Kernel != solver.Kernel() {
		t.Fatalf("the log starts with %s", line)
	}
	return "http://" + started.Addr
}

func TestServerAndSolveGiveTheSameAnswer(t *testing.T) {
	client := http.Client{Timeout: patience}
	response, err := client.Post(startServer(t)+"/eigenvalues", "application/x-www-form-urlencoded", strings.NewReader(mathieu))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	served, err := io.ReadAll(response.Body)
	var answer struct{ Eigenvalues []struct{ Re float64 } }
	if err != nil || json.Unmarshal(served, &answer) != nil || len(answer.Eigenvalues) != 5 ||
		math.Abs(answer.Eigenvalues[0].Re-mathieuLowest) > 1e-14 {
		t.Fatalf("got %s, %v", served, err)
	}

	path := filepath.Join(t.TempDir(), "mathieu.json")
	if err := os.WriteFile(path, []byte(mathieu), 0o600); err != nil {
		t.Fatal(err)
	}
	want, _, _ := strings.Cut(string(served), `"timing"`)
	for _, source := range []string{path, "-"} {
		if status, stdout, stderr := execute(t, mathieu, "solve", source); status != exitOK || !strings.HasPrefix(stdout, want) {
			t.Errorf("solve %s: status %d, stdout %s, stderr %s", source, status, stdout, stderr)
		}
	}
}
