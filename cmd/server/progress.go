package main

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	// quietStart spares quick work a bar that would only flicker.
	quietStart = 500 * time.Millisecond
	redraw     = 100 * time.Millisecond
)

// isTerminal is a variable so that a test can have a terminal.
var isTerminal = func(out io.Writer) bool {
	file, ok := out.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progress shows that work goes on: as a bar once items are reported, and until then as a spinner.
type progress struct {
	terminal    io.Writer
	done, total atomic.Int64
	// stopped is nil unless the drawing runs.
	stopped chan struct{}
	drawing sync.WaitGroup
}

func (p *progress) report(done, total int) {
	p.total.Store(int64(total))
	p.done.Store(int64(done))
}

func (p *progress) start() {
	if p.stopped == nil {
		p.stopped = make(chan struct{})
		p.drawing.Go(p.draw)
	}
}

// stop erases what was shown.
func (p *progress) stop() {
	if p.stopped != nil {
		close(p.stopped)
		p.drawing.Wait()
	}
}

// draw ignores errors of the terminal, which are no reason to stop the work.
func (p *progress) draw() {
	const unknown = -1
	newBar := func(total int64) *progressbar.ProgressBar {
		options := []progressbar.Option{
			progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription("solving"), progressbar.OptionSetWidth(30),
			// Without an interval the spinner starts no goroutine, and turns when it is drawn.
			progressbar.OptionSetSpinnerChangeInterval(0),
		}
		if total != unknown {
			options = append(options, progressbar.OptionShowCount())
		}
		return progressbar.NewOptions64(total, options...)
	}
	bar, counting := newBar(unknown), false
	for pause := quietStart; ; pause = redraw {
		select {
		case <-p.stopped:
			if pause != quietStart {
				_ = bar.Clear()
			}
			return
		case <-time.After(pause):
		}
		if total := p.total.Load(); total > 0 && !counting {
			_ = bar.Clear()
			bar, counting = newBar(total), true
		}
		if !counting {
			_ = bar.RenderBlank()
			continue
		}
		// A bar that is full would draw no more, and so could not be erased.
		_ = bar.Set64(min(p.done.Load(), p.total.Load()-1))
	}
}
