package handlers

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"spps/internal/jobs"
	"spps/internal/render"
	"spps/internal/spec"
)

// The reasons for which a batch stops early.
var (
	errBatchTime = errors.New("the batch ran into its time limit")
	errBatchSize = errors.New("the batch's answer is past its limit")
)

// batchRun is one batch under way.
type batchRun struct {
	*Service
	batch   *spec.Batch
	call    Call
	arrived time.Time
	output  *render.Batch
	stop    context.CancelCauseFunc
	// ended has room for the number of every item, so that no worker waits for a slow reader.
	ended chan int

	mu sync.Mutex
	// bytes is the size of the items so far, and writing the most that those being written will take.
	// claim holds both and the reserve, less what has been streamed.
	bytes, writing, reserve, streamed int64
	claim                             *jobs.Claim
	// firstFault is that of the lowest item, number firstFailed, among so many that have failed.
	firstFault          *render.Problem
	firstFailed, failed int
}

// answerBatch runs the items of an admitted batch. The caller must hold no worker.
func (s *Service) answerBatch(ctx context.Context, batch *spec.Batch, call Call, arrived time.Time) (Reply, *render.Problem) {
	claim, reserve := s.answers.Claim(), reserveFor(batch)
	defer claim.Release()
	if reserve > s.config.MaxBatchBytes {
		return Reply{}, problem(http.StatusUnprocessableEntity, string(spec.LimitExceeded),
			"the answer to %d items would pass the limit of %d bytes; send fewer, or raise SPPS_MAX_BATCH_BYTES", batch.Total, s.config.MaxBatchBytes)
	}
	if !claim.Resize(reserve) {
		return Reply{}, s.refusalFor(ctx, errAnswersFull)
	}
	timed, cancel := context.WithDeadlineCause(ctx, arrived.Add(s.config.BatchTimeout), errBatchTime)
	defer cancel()
	running, stop := context.WithCancelCause(timed)
	defer stop(nil)
	r := &batchRun{
		Service: s, batch: batch, call: call, arrived: arrived, stop: stop, claim: claim, reserve: reserve,
		output: newOutput(batch, call), ended: make(chan int, batch.Total),
	}
	go func() {
		defer close(r.ended)
		s.pool.Each(running, batch.Total, r.solveItem, func(item int, err error) { r.endItem(ctx, item, err) })
	}()
	err := cmp.Or(r.follow(), ctx.Err())
	reply := Reply{Failed: r.failed}
	encode := func(ctx context.Context) (err error) {
		reply.Body, err = r.output.Encode(ctx)
		return err
	}
	switch cause := context.Cause(running); {
	case err != nil, r.streams():
	case errors.Is(cause, errAnswersFull):
		err = cause
	case !call.Format.IsPicture():
		if err = r.chargePadding(); err == nil {
			err = encode(ctx) // this only joins the parts
		}
	case r.failed == batch.Total:
		// A picture has no place for the reason.
		return Reply{}, r.firstFault
	default:
		err = s.pool.Resume(ctx, encode)
	}
	if err != nil {
		return Reply{}, s.refusalFor(ctx, err)
	}
	return reply, nil
}

// reserveFor returns the bytes that a batch takes even if it stops at once, and each item has only
// its parameters and the reason.
func reserveFor(batch *spec.Batch) int64 {
	const faultBytes, valueBytes = 256, 32
	item := faultBytes
	for _, swept := range batch.Sweep {
		item += len(swept.Name) + valueBytes
	}
	return int64(item) * int64(batch.Total)
}

func newOutput(batch *spec.Batch, call Call) *render.Batch {
	sweep := make([]render.Swept, len(batch.Sweep))
	for k, swept := range batch.Sweep {
		sweep[k] = render.Swept(swept)
	}
	return render.NewBatch(call.Format, render.Layout{Total: batch.Total, Sweep: sweep, Functions: batch.Eigenfunctions, Plot: call.Plot})
}

func (r *batchRun) streams() bool { return r.call.Format == render.AsNDJSON && r.call.Stream != nil }

// solveItem runs on a worker.
func (r *batchRun) solveItem(ctx context.Context, number int) error {
	waited := time.Since(r.arrived)
	request, parameters, err := r.batch.Item(ctx, number)
	if err != nil {
		return err
	}
	if r.call.Format.IsPicture() {
		request.Query.Eigenfunctions = nil
		if err := prepareForPicture(request, r.call.Plot); err != nil {
			return err
		}
	}
	answer, took, err := r.compute(ctx, request)
	if err != nil {
		return err
	}
	return r.put(render.Item{
		Number: number, Parameters: forRender(parameters),
		Spectrum: answer.(render.Spectrum), Timing: render.Timing{Queue: waited, Solve: took},
	})
}

// put writes the result of an item, unless it is sure to pass the limit or the budget has no room for it.
func (r *batchRun) put(item render.Item) error {
	size := r.output.SizeOf(item)
	if err := r.charge(size.Least, 0, size.Most); err != nil {
		return err
	}
	written, err := r.output.Put(item)
	return cmp.Or(r.charge(written, written, -size.Most), err)
}

func forRender(parameters []spec.Parameter) []render.Parameter {
	converted := make([]render.Parameter, len(parameters))
	for k, parameter := range parameters {
		converted[k] = render.Parameter(parameter)
	}
	return converted
}

// charge adds to the bytes that are written and to those being written, if the limit leaves room for
// so many needed ones and the budget for all. If not, it stops the batch and says why.
func (r *batchRun) charge(needed, written, writing int) (err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.bytes+int64(needed) > r.config.MaxBatchBytes:
		err = errBatchSize
	// A claim that shrinks may be refused too, when it changes its share; it then stays as it was.
	case !r.claim.Resize(r.held()+int64(written+writing)) && written+writing > 0:
		err = errAnswersFull
	default:
		r.bytes, r.writing = r.bytes+int64(written), r.writing+int64(writing)
		return nil
	}
	r.writing += int64(min(writing, 0))
	r.stop(err)
	return err
}

// chargePadding claims the cells that the items of a table lack. They are known only once all have ended, so they
// have a limit of their own: a batch that has reached the other still gets its answer.
func (r *batchRun) chargePadding() error {
	switch padding := int64(r.output.Padding()); {
	case padding > r.config.MaxBatchBytes:
		return errBatchSize
	case padding > 0:
		return r.charge(0, 0, int(padding))
	}
	return nil
}

// held returns the bytes that the batch must claim. The caller must hold mu.
func (r *batchRun) held() int64 { return r.reserve + r.bytes + r.writing - r.streamed }

// endItem records the fault of an item, if it has one, and announces its end.
func (r *batchRun) endItem(ctx context.Context, number int, err error) {
	defer func() { r.ended <- number }()
	if err == nil {
		r.metrics.items.WithLabelValues(outcomeOK).Inc()
		return
	}
	item := render.Item{Number: number, Parameters: forRender(r.batch.Swept(number)), Fault: r.refusalFor(ctx, err)}
	if ctx.Err() == nil {
		size, _ := r.output.Put(item) // only a result can be refused
		// Once the batch has stopped, the reserve pays for the faults.
		if !errors.Is(err, errBatchSize) && !errors.Is(err, errAnswersFull) && !errors.Is(err, errBatchTime) {
			if err := r.charge(size, size, 0); err != nil {
				item.Fault = r.refusalFor(ctx, err)
				_, _ = r.output.Put(item)
			}
		}
	}
	r.metrics.items.WithLabelValues(item.Fault.Code).Inc()
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.failed++; r.failed == 1 || number < r.firstFailed {
		r.firstFault, r.firstFailed = item.Fault, number
	}
}

// follow reports progress and streams lines until every item has ended. If the stream breaks, it
// stops the batch and returns context.Canceled: the reader has left.
func (r *batchRun) follow() (err error) {
	done := 0
	var lines []byte
	for number := range r.ended {
		if done++; r.call.Progress != nil {
			r.call.Progress(done, r.batch.Total)
		}
		if !r.streams() || err != nil {
			continue
		}
		// Lines that are ready together go out together.
		if lines = append(lines, r.output.Take(number)...); len(r.ended) > 0 && len(lines) < writeStep {
			continue
		}
		if r.call.Stream(lines) != nil {
			err = context.Canceled
			r.stop(err)
		}
		r.mu.Lock()
		r.streamed = min(r.streamed+int64(len(lines)), r.bytes)
		r.claim.Resize(r.held())
		r.mu.Unlock()
		lines = lines[:0]
	}
	return err
}
