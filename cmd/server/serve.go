package main

import (
	"context"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"go.uber.org/zap"

	"spps/internal/handlers"
	"spps/internal/solver"
)

const (
	// idleTimeout outlasts the 60 to 90 s for which gateways keep a connection, so that they close it first.
	idleTimeout = 2 * time.Minute
	// maxHeaderBytes leaves room for a gateway's tokens and cookies.
	maxHeaderBytes = 64 << 10
	// drainMargin is the time to write an answer that was finished at the last moment.
	drainMargin = 5 * time.Second
)

// serve runs the HTTP server until ctx ends or a signal comes.
func serve(ctx context.Context, p process, s settings, service *handlers.Service, log *zap.Logger) int {
	spareThread(s.service.Pool.Workers)
	ctx, stopSignals := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stopSignals()

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.addr)
	if err != nil {
		return p.fail(exitFailed, "%v; choose another address with -addr or SPPS_ADDR", err)
	}
	longestJob := s.service.Pool.Wait + max(s.service.Pool.Timeout, s.service.BatchTimeout)
	server := &http.Server{
		Handler:           service.Handler(),
		ReadHeaderTimeout: s.service.StallTimeout,
		ReadTimeout:       s.service.TransferTimeout,
		// This clock starts at the headers, so it spans the body, the job and the answer.
		WriteTimeout:   longestJob + 2*s.service.TransferTimeout,
		IdleTimeout:    idleTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		ErrorLog:       zap.NewStdLog(log),
	}
	log.Info("listening",
		zap.Stringer("addr", listener.Addr()),
		zap.String("version", buildVersion()),
		zap.String("kernel", solver.Kernel()),
		zap.Int("workers", s.service.Pool.Workers),
		zap.Int("queue", s.service.Pool.Queue),
	)
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		log.Error("the listener failed", zap.Error(err))
		return exitFailed
	case <-ctx.Done():
	}

	// From here on a signal has its default effect, so a second one ends the process at once.
	stopSignals()
	service.Drain()
	log.Info("shutting down", zap.Duration("pause", s.shutdownPause))
	time.Sleep(s.shutdownPause)
	service.Close()

	draining, cancel := context.WithTimeout(context.WithoutCancel(ctx), longestJob+drainMargin)
	defer cancel()
	if err := server.Shutdown(draining); err != nil {
		// Every admitted job has had its time, so those who are left have stalled.
		log.Warn("dropping stalled connections", zap.Error(err))
		_ = server.Close()
	}
	log.Info("stopped")
	return exitOK
}
