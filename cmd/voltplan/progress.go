package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	lib "github.com/voltplan/voltplan"
)

const redrawEvery = 100 * time.Millisecond

// stages draws a bar for each stage of a job in turn.
func (a *app) stages() lib.Progress {
	var (
		current string
		bar     func(done, total int)
	)
	return func(stage string, done, total int) {
		if stage != current {
			current, bar = stage, a.progress(stage)
		}
		bar(done, total)
	}
}

// progress returns a callback that draws a bar if stderr is a terminal. The
// bar clears itself once done reaches total. Goroutines may share the callback.
func (a *app) progress(label string) func(done, total int) {
	if caller, ok := a.stderr.(*events); ok {
		return func(done, total int) { _ = caller.send(event{Stage: label, Done: done, Total: total}) }
	}
	file, ok := a.stderr.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return func(int, int) {}
	}
	var (
		mutex sync.Mutex
		bar   *progressbar.ProgressBar
	)
	return func(done, total int) {
		mutex.Lock()
		defer mutex.Unlock()
		if total <= 0 {
			return
		}
		if bar == nil || bar.GetMax() != total {
			bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(file),
				progressbar.OptionSetDescription(label),
				progressbar.OptionThrottle(redrawEvery),
				progressbar.OptionClearOnFinish())
		}
		_ = bar.Set(done) // a bar that cannot be drawn is no reason to stop
	}
}
