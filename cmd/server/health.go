package main

import (
	"context"
	"net"
	"net/http"
	"time"
)

// healthTimeout is far above the time of /healthz under full load, and below a container's usual patience.
const healthTimeout = 3 * time.Second

// health asks the server at addr for /healthz, for images that have neither a shell nor curl.
// Every failure is exitRefused, the one status that Docker reads as unhealthy.
func health(ctx context.Context, p process, addr string) int {
	host, port, err := net.SplitHostPort(addr)
	if err != nil {
		return p.fail(exitRefused, "%v; give the server's address with -addr or SPPS_ADDR", err)
	}
	// Go listens on both IP versions when given either wildcard.
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	ctx, cancel := context.WithTimeout(ctx, healthTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+net.JoinHostPort(host, port)+"/healthz", nil)
	if err != nil {
		return p.fail(exitRefused, "%v", err)
	}
	// A bare transport follows no redirect and ignores HTTP_PROXY.
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	if err != nil {
		return p.fail(exitRefused, "%s does not answer: %v", request.URL, err)
	}
	_ = response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return p.fail(exitRefused, "%s answers %s", request.URL, response.Status)
	}
	return exitOK
}
