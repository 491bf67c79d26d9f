package harness

import (
	"io"
	"net/http"
	"strings"
)

// Client goes through no proxy, and keeps a connection for each caller of a load test. It never
// sends a POST twice, so it hides no loss.
var Client = &http.Client{Timeout: Patience, Transport: &http.Transport{MaxIdleConnsPerHost: 64, ExpectContinueTimeout: Patience}}

// Reply is a response that was read to its end.
type Reply struct {
	Status int
	Header http.Header
	Body   string
}

// Send makes one request.
func Send(client *http.Client, method, url, body string, header http.Header) (Reply, error) {
	request, err := http.NewRequest(method, url, strings.NewReader(body))
	if err != nil {
		return Reply{}, err
	}
	request.Header = header.Clone()
	if header == nil {
		request.Header = http.Header{}
	}
	response, err := client.Do(request)
	if err != nil {
		return Reply{}, err
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	return Reply{response.StatusCode, response.Header, string(text)}, err
}
