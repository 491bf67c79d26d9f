package k8s

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"k8s.io/apimachinery/pkg/api/resource"

	"spps/e2e/harness"
)

// memoryOfAWorker reads the figure from the manual's rule, so that the two cannot drift apart.
func memoryOfAWorker(t *testing.T) int64 {
	t.Helper()
	rule := regexp.MustCompile(`workers × ([\d.]+) ([MG]i)B`).FindStringSubmatch(harness.Read(t, harness.Path(t, "docs/operations.md")))
	if rule == nil {
		t.Fatal("docs/operations.md has no rule for memory")
	}
	return bytesOf(t, rule[1]+rule[2])
}

func bytesOf(t *testing.T, text string) int64 {
	t.Helper()
	quantity, err := resource.ParseQuantity(text)
	harness.Must(t, err)
	return quantity.Value()
}

func checkMemory(t *testing.T, b *base, settings map[string]string) {
	t.Helper()
	limits := b.container().Resources.Limits
	// Value rounds up, as the service does.
	workers := limits.Cpu().Value()
	if workers == 0 {
		t.Fatal("without a CPU limit there is a worker for each core of the node")
	}
	need := workers * memoryOfAWorker(t)
	for _, name := range []string{"SPPS_BODY_BUDGET", "SPPS_ANSWER_BUDGET"} {
		budget, err := strconv.ParseInt(settings[name], 10, 64)
		harness.Must(t, err)
		need += budget
	}
	soft, hard := bytesOf(t, strings.TrimSuffix(settings["GOMEMLIMIT"], "B")), limits.Memory().Value()
	if need > soft || soft > hard*9/10 {
		t.Errorf("%d workers need %d MiB; GOMEMLIMIT is %d MiB, and must lie between that and 90%% of %d MiB",
			workers, need>>20, soft>>20, hard>>20)
	}
}
