package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestHealth(t *testing.T) {
	healthy := strings.TrimPrefix(startServer(t), "http://")
	sick := httptest.NewServer(http.NotFoundHandler())
	defer sick.Close()
	mute := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer mute.Close()
	for addr, complaint := range map[string]string{
		healthy: "",
		strings.Replace(healthy, "127.0.0.1", "0.0.0.0", 1): "",
		strings.TrimPrefix(healthy, "127.0.0.1"):            "",
		sick.Listener.Addr().String():                       "404",
		mute.Listener.Addr().String():                       "does not answer",
		"no port":                                           "SPPS_ADDR",
	} {
		want := exitOK
		if complaint != "" {
			want = exitRefused
		}
		if status, _, stderr := execute(t, "", "health", "-addr", addr); status != want || !strings.Contains(stderr, complaint) {
			t.Errorf("%s: status %d, stderr %q", addr, status, stderr)
		}
	}
}

func TestWorkersFollowTheCPULimit(t *testing.T) {
	for limit, want := range map[float64]int{0.1: 1, 1: 1, 1.5: 2, 4: 4, 64: 8} {
		if got := coresWithin(limit, 8); got != want {
			t.Errorf("a limit of %v on 8 cores gives %d workers, want %d", limit, got, want)
		}
	}
}
