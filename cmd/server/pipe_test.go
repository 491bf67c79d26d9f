package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestPipeAnswersUntilItsInputEnds(t *testing.T) {
	stdin, requests := io.Pipe()
	answers, stdout := io.Pipe()
	status := make(chan int)
	go func() {
		status <- run(t.Context(), process{[]string{"pipe"}, environment(nil), stdin, stdout, io.Discard})
	}()
	send := func(path, body string) {
		_, _ = fmt.Fprintf(requests, "POST %s HTTP/1.1\r\nHost: spps\r\nContent-Length: %d\r\n\r\n%s", path, len(body), body)
	}
	reader := bufio.NewReader(answers)
	for body, want := range map[string]string{`{"interval": [0, 1]}`: `"re":9.8696044010893`, `{}`: "interval is required"} {
		send("/eigenvalues", body)
		response, err := http.ReadResponse(reader, nil)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := io.ReadAll(response.Body)
		if _ = response.Body.Close(); !strings.Contains(string(got), want) {
			t.Errorf("%s: got %.200s", body, got)
		}
	}
	// This is hours of work, which the check for leaked goroutines shows to have stopped.
	send("/eigenvalues/batch", `{"problem": {"interval": [0, 1], "q": "a*x", "count": 100000}, "sweep": {"a": {"from": 0, "to": 1, "points": 100000}}}`)
	_ = requests.Close()
	if got := <-status; got != exitOK {
		t.Errorf("status %d", got)
	}
}
