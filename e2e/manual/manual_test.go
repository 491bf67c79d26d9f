// Package manual checks docs/operations.md and the example alerts against the binary.
package manual

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"spps/e2e/harness"
)

// found returns the set of what a pattern's first group matches, which must not be empty.
func found(t *testing.T, pattern, text string) map[string]bool {
	t.Helper()
	set := map[string]bool{}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		set[match[1]] = true
	}
	if len(set) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	return set
}

func read(t *testing.T, name string) string {
	t.Helper()
	return harness.Read(t, harness.Path(t, name))
}

func TestSettings(t *testing.T) {
	defaults := harness.Defaults(t, harness.Build(t))
	page, limits := read(t, "docs/operations.md"), read(t, "docs/errors.md")
	for name := range found(t, `\b(SPPS_[A-Z_]*[A-Z])\b`, page+read(t, "deploy/nginx/spps.conf")) {
		if _, known := defaults[name]; !known {
			t.Errorf("spps does not read %s", name)
		}
	}
	for name, value := range defaults {
		row := regexp.MustCompile("(?m)^\\| `" + name + "` \\| ([^|]*) \\|").FindStringSubmatch(page)
		switch {
		case row == nil && !strings.Contains(limits, name):
			t.Errorf("%s is neither among the settings nor among the limits", name)
		// The number of workers depends on the machine.
		case row != nil && name != "SPPS_WORKERS" && strings.Trim(row[1], "`") != value:
			t.Errorf("the page gives %s as the default of %s, want %s", row[1], name, value)
		}
	}
}

func TestMetricsAndAlerts(t *testing.T) {
	addr := harness.FreeAddr(t)
	harness.Serve(t, harness.Build(t), addr)
	// A metric with labels shows only once it has counted something.
	harness.Must(t, harness.Job(1).Ask("http://"+addr))
	_, err := harness.Send(harness.Client, http.MethodPost, "http://"+addr+"/eigenvalues/batch", `{"problems": [`+harness.Job(1).Request()+`]}`, nil)
	harness.Must(t, err)
	var scrape string
	harness.Await(t, "the request to be counted", func() bool {
		reply, err := harness.Send(harness.Client, http.MethodGet, "http://"+addr+"/metrics", "", nil)
		harness.Must(t, err)
		scrape = reply.Body
		return strings.Contains(scrape, "spps_request_duration_seconds_count")
	})
	families, series := found(t, `(?m)^# TYPE (spps_\w+)`, scrape), found(t, `(?m)^(\w+)`, scrape)
	page, alerts := read(t, "docs/operations.md"), read(t, "deploy/prometheus/alerts.yaml")

	for name := range families {
		if !strings.Contains(page, "`"+name) {
			t.Errorf("the page leaves out %s", name)
		}
	}
	// After a dollar sign, the name is a variable of nginx.
	for name := range found(t, `[^$]\b(spps_[a-z_]+)\b`, page) {
		if !families[name] && !series[name] {
			t.Errorf("the page names %s, which is not exported", name)
		}
	}
	for name := range found(t, `\b((?:spps|process)_\w+)`, alerts) {
		if !series[name] {
			t.Errorf("an alert reads %s, which is not exported", name)
		}
	}
	// Scraping by annotation, which the manifests ask for, gives the job a name of the cluster's choosing.
	if matcher := regexp.MustCompile(`\bjob *[=!]\S+`).FindString(page + alerts); matcher != "" {
		t.Errorf("a query depends on %s", matcher)
	}
	if !strings.Contains(alerts, `spps_batch_items_total{outcome="time_limit"}`) {
		t.Error("no alert counts the items of batches that run out of time")
	}
	codes := found(t, `\b([a-z]+_[a-z_]+)\b`, read(t, "api/openapi.yaml"))
	for outcomes := range found(t, `outcome=~?"([^"]+)"`, alerts) {
		for code := range strings.SplitSeq(outcomes, "|") {
			if !codes[code] {
				t.Errorf("an alert counts %s, which the contract does not know", code)
			}
		}
	}
	for name := range found(t, `alert: (\w+)`, alerts) {
		if !strings.Contains(page, "`"+name+"`") {
			t.Errorf("the page does not say what to do about %s", name)
		}
	}
}
