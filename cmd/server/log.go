package main

import (
	"io"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"spps/internal/handlers"
)

// logDelay is how long a line may wait for others. A system call for each would cost more than all
// the rest of the logging.
const logDelay = 100 * time.Millisecond

// newLogger writes one JSON object a line. It does not sample, so that every request id can be found.
// Only the lines of requests wait; stop writes the last of them.
func newLogger(out io.Writer, level zapcore.Level) (log *zap.Logger, stop func()) {
	encoding := zap.NewProductionEncoderConfig()
	encoding.EncodeTime = zapcore.RFC3339NanoTimeEncoder
	// The bare writer hides the Sync of a file, which would wait for the disk.
	buffer := &zapcore.BufferedWriteSyncer{WS: zapcore.AddSync(struct{ io.Writer }{out}), FlushInterval: logDelay}
	urgent := zap.Hooks(func(entry zapcore.Entry) error {
		if entry.Message == handlers.RequestMessage {
			return nil
		}
		return buffer.Sync()
	})
	return zap.New(zapcore.NewCore(zapcore.NewJSONEncoder(encoding), buffer, level), urgent), func() { _ = buffer.Stop() }
}
