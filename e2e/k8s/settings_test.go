package k8s

import (
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"

	"spps/e2e/harness"
)

// drainMargin is what cmd/server adds to the longest job when it drains.
const drainMargin = 5 * time.Second

func TestTheManifestFitsTheBinary(t *testing.T) {
	b, binary := load(t), harness.Build(t)
	container := b.container()
	settings := harness.Defaults(t, binary)
	var environment []string
	for _, variable := range container.Env {
		if _, known := settings[variable.Name]; !known && strings.HasPrefix(variable.Name, "SPPS_") {
			t.Errorf("spps does not read %s", variable.Name)
		}
		settings[variable.Name] = variable.Value
		environment = append(environment, variable.Name+"="+variable.Value)
	}

	t.Run("the grace period covers the pause and the drain", func(t *testing.T) {
		of := func(name string) time.Duration {
			duration, err := time.ParseDuration(settings[name])
			harness.Must(t, err)
			return duration
		}
		need := of("SPPS_SHUTDOWN_PAUSE") + of("SPPS_QUEUE_WAIT") + max(of("SPPS_TIMEOUT"), of("SPPS_BATCH_TIMEOUT")) + drainMargin
		if grace := time.Duration(*b.deployment.Spec.Template.Spec.TerminationGracePeriodSeconds) * time.Second; grace <= need {
			t.Errorf("it is %v, and shutting down may take %v", grace, need)
		}
	})

	t.Run("the memory covers the worst request on every worker", func(t *testing.T) { checkMemory(t, b, settings) })

	t.Run("an ending pod is alive and serving but not ready", func(t *testing.T) {
		addr := harness.FreeAddr(t)
		// The pause is stretched so that it cannot end under the test.
		pod := harness.Serve(t, binary, addr, append(environment, "SPPS_SHUTDOWN_PAUSE=1h")...)
		passes := func(probe *corev1.Probe) bool {
			if got, want := probe.HTTPGet.Port.String(), container.Ports[0].Name; got != want {
				t.Fatalf("a probe asks port %s, want %s", got, want)
			}
			reply, err := harness.Send(harness.Client, http.MethodGet, "http://"+addr+probe.HTTPGet.Path, "", nil)
			harness.Must(t, err)
			return reply.Status == http.StatusOK
		}
		if !passes(container.ReadinessProbe) {
			t.Fatal("a new pod is not ready")
		}
		pod.Signal(t, syscall.SIGTERM)
		harness.Await(t, "the readiness probe to fail", func() bool { return !passes(container.ReadinessProbe) })
		if !passes(container.LivenessProbe) {
			t.Error("the liveness probe fails")
		}
		harness.Must(t, harness.Job(1).Ask("http://"+addr))
	})
}
