package main

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const sweep = `{"problem": {"interval": [0, "L"], "count": 1}, "sweep": {"L": [1, 2]}}`

func TestSolveTakesBatchesAndFormats(t *testing.T) {
	for _, test := range []struct {
		format, stdin  string
		status         int
		stdout, stderr string
	}{
		{format: "json", stdin: sweep, stdout: `{"results":[{"parameters":{"L":1},"eigenvalues":[{"index":0,"re":9.8696044010893`},
		{format: "ndjson", stdin: sweep, stdout: `{"item":1,"total":2,`},
		{format: "CSV", stdin: sweep, stdout: "\n1,2.0,0,2.4674011002723"},
		{format: "svg", stdin: sweep, stdout: ">L</text>"},
		{format: "png", stdin: mathieu, stdout: "\x89PNG"},
		{format: "csv", stdin: `{"interval": [0, 1], "series": {}}`, stdout: "power,re,im\n"},
		{format: "csv", stdin: `{"problems": [{}, {"interval": [0, 1]}]}`, status: exitRefused, stdout: "\n1,9,", stderr: "1 of the items failed"},
		{format: "csv", stdin: `{"problems": []}`, status: exitRefused, stderr: `"pointer":"/problems"`},
		{format: "gif", status: exitUsage, stderr: "csv, svg or png"},
	} {
		status, stdout, stderr := execute(t, test.stdin, "solve", "-", "--format", test.format)
		matches := func(got, want string) bool { return strings.Contains(got, want) && (got == "") == (want == "") }
		if status != test.status || !matches(stdout, test.stdout) || !matches(stderr, test.stderr) {
			t.Errorf("%s as %s: status %d, stdout %.200q, stderr %q", test.stdin, test.format, status, stdout, stderr)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestStreamThatCannotBeWrittenFails(t *testing.T) {
	var stderr bytes.Buffer
	p := process{args: []string{"solve", "-", "--format=ndjson"}, getenv: environment(nil), stdin: strings.NewReader(sweep), stdout: fullDisk{}, stderr: &stderr}
	if status := run(t.Context(), p); status != exitFailed || !strings.Contains(stderr.String(), "no space left") {
		t.Errorf("status %d, stderr %q", status, &stderr)
	}
}

func TestPNGIsKeptOffATerminal(t *testing.T) {
	defer func(original func(io.Writer) bool) { isTerminal = original }(isTerminal)
	isTerminal = func(io.Writer) bool { return true }
	if status, stdout, stderr := execute(t, mathieu, "solve", "-", "--format=png"); status != exitUsage || stdout != "" || !strings.Contains(stderr, "> figure.png") {
		t.Errorf("status %d, stdout %.20q, stderr %q", status, stdout, stderr)
	}
}

func TestProgressShowsOnlyDuringLongWorkAndIsErased(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal bytes.Buffer
		quick := &progress{terminal: &terminal}
		quick.start()
		time.Sleep(quietStart / 2)
		if quick.stop(); terminal.Len() > 0 {
			t.Errorf("quick work shows %q", &terminal)
		}

		long := &progress{terminal: &terminal}
		long.start()
		for _, done := range []int{10, 40} {
			time.Sleep(2 * quietStart)
			long.report(done, 40)
		}
		time.Sleep(2 * quietStart)
		long.stop()
		spinner, bar, _ := strings.Cut(terminal.String(), "25%")
		frames := strings.Split(strings.TrimRight(bar, "\r"), "\r")
		if strings.Count(spinner, "solving") < 3 || !strings.Contains(bar, "(10/40)") || strings.TrimSpace(frames[len(frames)-1]) != "" {
			t.Errorf("long work shows %q", &terminal)
		}
	})
}
