package harness

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
)

const (
	// jobCount keeps an answer within one write of the server, so a killed replica sends all of it or none.
	jobCount = 10
	// jobTolerance is relative: far above rounding, and far below the difference between two jobs.
	jobTolerance = 1e-11
)

// Job is the problem -(x² u')' + j u = λ u on (1, e) with fixed ends. Its eigenvalues are
// j + 1/4 + (n + 1)²π², so the answer to one job is never right for another.
type Job int

// Request returns the job as JSON.
func (j Job) Request() string {
	return fmt.Sprintf(`{"interval": [1, "exp(1)"], "p": "x^2", "q": %d, "count": %d}`, j, jobCount)
}

// Check compares an answer with the closed form.
func (j Job) Check(text string) error {
	var answer struct {
		Eigenvalues []struct{ Re, Im float64 }
		Complete    bool
	}
	if err := json.Unmarshal([]byte(text), &answer); err != nil {
		return fmt.Errorf("job %d: %w in %q", j, err, text)
	}
	if !answer.Complete || len(answer.Eigenvalues) != jobCount {
		return fmt.Errorf("job %d: want all of %d eigenvalues, got %s", j, jobCount, text)
	}
	for n, got := range answer.Eigenvalues {
		want := float64(j) + 0.25 + math.Pow(float64(n+1)*math.Pi, 2)
		if math.Hypot(got.Re-want, got.Im) > jobTolerance*want {
			return fmt.Errorf("job %d: eigenvalue %d is %v, want %v", j, n, got, want)
		}
	}
	return nil
}

// Ask sends the job to the service at base, and checks the answer.
func (j Job) Ask(base string) error {
	reply, err := Send(Client, http.MethodPost, base+"/eigenvalues", j.Request(), nil)
	if err != nil {
		return fmt.Errorf("job %d: %w", j, err)
	}
	if reply.Status != http.StatusOK {
		return fmt.Errorf("job %d: status %d: %s", j, reply.Status, reply.Body)
	}
	return j.Check(reply.Body)
}
