//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestSolveReadsOnlyRegularFilesUnderTheRequestsFolder(t *testing.T) {
	top := t.TempDir()
	at := func(name string) string { return filepath.Join(top, name) }
	const table = "x,r\n0,4\n1,4\n" // λ₀ = π²/4
	err := errors.Join(
		os.MkdirAll(at("job/data"), 0o700),
		os.WriteFile(at("job/data/r.csv"), []byte(table), 0o600),
		os.WriteFile(at("job/long.csv"), []byte(table+strings.Repeat("\n", 1000)), 0o600),
		os.WriteFile(at("outside.csv"), []byte(table), 0o600),
		os.Symlink("data/r.csv", at("job/inner.csv")),
		os.Symlink("../outside.csv", at("job/outer.csv")),
		syscall.Mkfifo(at("job/pipe"), 0o600),
	)
	if err != nil {
		t.Fatal(err)
	}
	for name, refusal := range map[string]string{
		"data/r.csv": "", `data\r.csv`: "", "inner.csv": "", at("job/data/r.csv"): "",
		"../outside.csv": "outside the request's folder", at("outside.csv"): "outside the request's folder", "outer.csv": "cannot be read",
		"pipe": "a pipe", "data": "a folder", "r.csv": "there is no file", "long.csv": "SPPS_MAX_BODY",
	} {
		request := fmt.Sprintf(`{"interval": [0, 1], "count": 1, "r": {"file": %q}}`, name)
		if err := os.WriteFile(at("job/request.json"), []byte(request), 0o600); err != nil {
			t.Fatal(err)
		}
		status, stdout, stderr := execute(t, "", "solve", "--max-body=1000", at("job/request.json"))
		if refusal == "" && !strings.Contains(stdout, `"re":2.467401100272`) || refusal != "" && (status != exitRefused || !strings.Contains(stderr, refusal)) {
			t.Errorf("%s: status %d, stdout %.100q, stderr %q", name, status, stdout, stderr)
		}
	}
}
