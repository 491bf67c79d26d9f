package gateway

import (
	"strings"
	"syscall"
	"testing"

	"spps/e2e/harness"
)

func TestRestartsAndAKillLoseNoRequest(t *testing.T) {
	binary := harness.Build(t)
	var addrs [replicaCount]string
	var replicas [replicaCount]*harness.Process
	// No pause before the drain: nginx does not read /readyz, so it has to cope without warning.
	start := func(i int) { replicas[i] = harness.Serve(t, binary, addrs[i], "SPPS_WORKERS=1") }
	for i := range replicas {
		addrs[i] = harness.FreeAddr(t)
		start(i)
	}
	g := startGateway(t, addrs)
	traffic := startLoad(t, g.base)
	awaitWork := func(i int) {
		harness.Await(t, "a request to reach "+addrs[i], func() bool {
			return strings.Contains(replicas[i].Log(t), `"route":"/eigenvalues"`)
		})
		traffic.flow(t)
	}

	for i := range replicas {
		awaitWork(i)
		if status := replicas[i].Stop(t, syscall.SIGTERM); status != 0 {
			t.Errorf("replica %d exited with %d after SIGTERM", i, status)
		}
		traffic.flow(t)
		start(i)
		awaitWork(i)
	}

	// A frozen replica gathers requests, so the kill is sure to catch some in flight.
	const victim = 1
	replicas[victim].Signal(t, syscall.SIGSTOP)
	traffic.flow(t)
	beforeKill := len(g.accessLog(t))
	replicas[victim].Stop(t, syscall.SIGKILL)
	traffic.flow(t)
	start(victim)
	awaitWork(victim)
	traffic.stop()

	var resent, caught int
	for i, line := range g.accessLog(t) {
		if first, _, again := strings.Cut(line.Upstream, ","); again {
			resent++
			// A refused connection has a dash for its time.
			if i >= beforeKill && first == addrs[victim] && !strings.HasPrefix(line.Connect, "-") {
				caught++
			}
		}
	}
	if caught == 0 {
		t.Error("the kill caught no request in flight")
	}
	t.Logf("%d requests, %d lost; nginx sent %d to another replica, %d of them cut off by the kill",
		traffic.sent.Load(), traffic.lost.Load(), resent, caught)
}
