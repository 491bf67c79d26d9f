package handlers

import (
	"cmp"
	"errors"
	"time"

	"spps/internal/jobs"
	"spps/internal/spec"
)

// The defaults of a Config.
const (
	// DefaultMaxBody holds p, q and r as complex tables of 100 000 rows, every number written in full.
	DefaultMaxBody = 32 << 20
	// DefaultBodyBudget has room for two of the largest bodies, and for 30 000 typical ones beside them.
	DefaultBodyBudget = 128 << 20
	// DefaultAnswerBudget has room for the largest answer that the default limits allow.
	DefaultAnswerBudget = 256 << 20
	// DefaultMaxBatchBytes holds 50 000 items of ten eigenvalues, and lets three such batches run at once.
	DefaultMaxBatchBytes = 64 << 20
	// DefaultStallTimeout outlasts several retransmissions on a poor link.
	DefaultStallTimeout = 10 * time.Second
	// DefaultTransferTimeout lets the largest default body through at 4.5 Mbit/s.
	DefaultTransferTimeout = time.Minute
)

// Config holds the settings of a Service. A budget or a timeout of 0 stands for its default.
type Config struct {
	Pool jobs.Config
	// MaxBody bounds a request, in bytes.
	MaxBody int64
	Limits  spec.Limits

	// BatchTimeout bounds a batch, from the end of its body; 0 stands for the pool's Timeout.
	BatchTimeout time.Duration
	// MaxBatchBytes bounds the answer of a batch; 0 stands for its default.
	MaxBatchBytes int64

	// BodyBudget bounds the bytes of all bodies being read, queued or solved, and AnswerBudget those
	// of all answers being sent.
	BodyBudget, AnswerBudget int64
	// StallTimeout bounds a pause in a body or an answer, and TransferTimeout the whole of either.
	StallTimeout, TransferTimeout time.Duration

	// PathPrefix is a path under which the routes are served too.
	PathPrefix string
	// CORSOrigins lists, with commas, the origins whose pages may call the service.
	CORSOrigins string
}

// checked fills in the defaults, or says which setting is out of range.
func (c Config) checked() (Config, error) {
	switch {
	case c.MaxBody < 1:
		return c, errors.New("the body's limit must be at least 1 byte")
	case c.BodyBudget < 0 || c.AnswerBudget < 0:
		return c, errors.New("a budget must not be negative")
	case c.MaxBatchBytes < 0:
		return c, errors.New("the limit of a batch's answer must not be negative")
	case c.BatchTimeout < 0 || c.StallTimeout < 0 || c.TransferTimeout < 0:
		return c, errors.New("a timeout must not be negative")
	}
	c.BatchTimeout = cmp.Or(c.BatchTimeout, c.Pool.Timeout)
	c.MaxBatchBytes = cmp.Or(c.MaxBatchBytes, DefaultMaxBatchBytes)
	c.BodyBudget = cmp.Or(c.BodyBudget, DefaultBodyBudget)
	c.AnswerBudget = cmp.Or(c.AnswerBudget, DefaultAnswerBudget)
	c.StallTimeout = cmp.Or(c.StallTimeout, DefaultStallTimeout)
	c.TransferTimeout = cmp.Or(c.TransferTimeout, DefaultTransferTimeout)
	return c, nil
}
