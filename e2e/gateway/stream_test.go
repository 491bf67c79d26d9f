package gateway

import (
	"bufio"
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"spps/e2e/harness"
)

const (
	// slowProblem needs a very fine mesh for an answer of one row.
	slowProblem = `{"interval": [0, 1], "q": "i*sin(2e5*x)", "count": 1, "tolerance": 1e-10}`
	// slowItems keep the whole answer within nginx's first buffer, of 4 kB.
	slowItems = 12
)

func TestABatchStreamsThroughTheGateway(t *testing.T) {
	addr := harness.FreeAddr(t)
	replica := harness.Serve(t, harness.Build(t), addr, "SPPS_WORKERS=1", "SPPS_TIMEOUT=1h")
	g := startGateway(t, only(addr))
	url := g.base + "/eigenvalues/batch?format=ndjson"
	metric := func(pattern string) int {
		reply, err := harness.Send(harness.Client, http.MethodGet, "http://"+addr+"/metrics", "", nil)
		harness.Must(t, err)
		match := regexp.MustCompile(`(?m)^` + pattern + ` (\d+)$`).FindStringSubmatch(reply.Body)
		if match == nil {
			t.Fatalf("the replica has no metric %s", pattern)
		}
		value, err := strconv.Atoi(match[1])
		harness.Must(t, err)
		return value
	}

	t.Run("the first line comes before the batch ends, and a caller who leaves ends it", func(t *testing.T) {
		job := harness.Job(1)
		batch := `{"problems": [` + job.Request() + strings.Repeat(","+slowProblem, slowItems) + `]}`
		response, err := harness.Client.Post(url, "application/json", strings.NewReader(batch))
		harness.Must(t, err)
		line, err := bufio.NewReader(response.Body).ReadString('\n')
		harness.Must(t, err)
		harness.Must(t, response.Body.Close())
		harness.Must(t, job.Check(line))

		harness.Await(t, "the batch to end", func() bool {
			return strings.Contains(replica.Log(t), `"route":"/eigenvalues/batch"`) && metric("spps_workers_busy") == 0
		})
		if solved := metric(`spps_batch_items_total\{outcome="ok"\}`); solved > slowItems {
			t.Errorf("all %d items were solved, although the caller left after the first line", solved)
		}
	})

	t.Run("every line arrives", func(t *testing.T) {
		const total = 200
		var problems []string
		for item := range total {
			problems = append(problems, harness.Job(item).Request())
		}
		reply, err := harness.Send(harness.Client, http.MethodPost, url, `{"problems": [`+strings.Join(problems, ",")+`]}`, nil)
		harness.Must(t, err)
		seen := map[int]bool{}
		for line := range strings.Lines(reply.Body) {
			var item int
			if _, err := fmt.Sscanf(line, `{"item":%d,`, &item); err != nil {
				t.Fatalf("%v in %s", err, line)
			}
			harness.Must(t, harness.Job(item).Check(line))
			seen[item] = true
		}
		if len(seen) != total {
			t.Errorf("got %d items of %d", len(seen), total)
		}
	})
}
