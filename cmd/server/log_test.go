package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"spps/internal/handlers"
)

func TestOnlyTheLinesOfRequestsWaitAndNoneIsLost(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		writes := make(logLines, 10)
		log, stop := newLogger(writes, zap.InfoLevel)
		expectWrite := func(when string, lines int) {
			t.Helper()
			if synctest.Wait(); len(writes) != 1 || strings.Count(string(<-writes), "\n") != lines {
				t.Fatalf("%s: want one write of %d lines", when, lines)
			}
		}
		log.Info(handlers.RequestMessage)
		log.Info(handlers.RequestMessage)
		time.Sleep(logDelay)
		expectWrite("after the delay", 2)
		log.Info(handlers.RequestMessage)
		log.Error("internal error")
		expectWrite("after an error", 2)
		log.Info(handlers.RequestMessage)
		stop()
		expectWrite("at the end", 1)
	})
}
