package main

import (
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"go.uber.org/zap"

	"spps/internal/handlers"
)

// parentCheck is how often a private server looks whether the process that started it still lives. The end of
// its input tells it at once, unless a fork of that process holds the pipe open too.
const parentCheck = time.Second

// servePipe serves one HTTP connection, which is standard input and output. No other process can reach it. It
// ends with its input or its parent, in the middle of a solve too.
func servePipe(ctx context.Context, p process, s settings, service *handlers.Service, log *zap.Logger) int {
	spareThread(s.service.Pool.Workers)

	// The standard streams have no deadlines, which net/http needs and this pair supplies.
	client, connection := net.Pipe()
	listener := &singleListener{waiting: make(chan net.Conn, 1), address: connection.LocalAddr()}
	listener.waiting <- connection
	server := &http.Server{Handler: service.Handler(), MaxHeaderBytes: maxHeaderBytes, ErrorLog: zap.NewStdLog(log)}
	defer func() { _ = server.Close() }()
	go func() { _ = server.Serve(listener) }()
	go func() {
		_, _ = io.Copy(client, p.stdin)
		_ = client.Close()
	}()
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_, _ = io.Copy(p.stdout, client)
	}()

	ticker := time.NewTicker(parentCheck)
	defer ticker.Stop()
	for parent := os.Getppid(); os.Getppid() == parent; {
		select {
		case <-ticker.C:
		case <-ended:
			return exitOK
		case <-ctx.Done():
			return exitOK
		}
	}
	return exitOK
}

// singleListener accepts the connection that is waiting, and no other. The server closes it once.
type singleListener struct {
	waiting chan net.Conn
	address net.Addr
}

func (l *singleListener) Accept() (net.Conn, error) {
	if connection, ok := <-l.waiting; ok {
		return connection, nil
	}
	return nil, net.ErrClosed
}

func (l *singleListener) Close() error {
	close(l.waiting)
	return nil
}

func (l *singleListener) Addr() net.Addr { return l.address }
