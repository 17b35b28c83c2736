// Voltplan plans the batteries of electric aviation: it predicts their life
// from cycling logs, schedules their replacement, and sizes towing fleets and
// battery-swap hubs. Run "voltplan --help" for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"
	_ "time/tzdata" // airports' time zones, on systems that have none

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan"
)

// Exit codes.
const (
	exitDone       = 0
	exitFailed     = 1
	exitBadInput   = 2
	exitInfeasible = 3
)

// grace is how long work may take to heed a signal, before the program ends without it.
const grace = 2 * time.Second

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C ends the program at once
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "voltplan: interrupted")
		os.Exit(exitFailed)
	})
	if isCall(os.Args[1:]) {
		go func() {
			_, _ = os.Stdin.Read(make([]byte, 1)) // whatever comes, the caller has stopped waiting
			stop()
		}()
	}
	preferOwnPython()
	limitHeap()
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run runs one command line and returns its exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr}
	var err error
	switch {
	case len(args) == 1 && args[0] == describeVerb:
		err = describe(stdout)
	case isCall(args):
		err = a.call(ctx, args[1], args[2:])
	default:
		err = a.execute(ctx, args)
	}
	switch {
	case err == nil:
		return exitDone
	case ctx.Err() != nil:
		a.fail("interrupted")
		return exitFailed
	}
	a.fail(notice.Spell(err.Error(), flagFor))
	return exitCode(err)
}

func exitCode(err error) int {
	_, badInput := errors.AsType[*data.Error](err)
	switch {
	case errors.Is(err, plan.ErrInfeasible):
		return exitInfeasible
	case badInput, errors.Is(err, fs.ErrNotExist):
		return exitBadInput
	}
	return exitFailed
}

// fail says why the run ends.
func (a *app) fail(cause string) {
	if a.events == nil {
		a.logf("voltplan: %s", cause)
		return
	}
	_ = a.events.send(event{Error: a.frames.in(cause)}) // the exit code still tells
}

// logf writes a line to stderr. If that fails there is nowhere left to say so.
func (a *app) logf(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, format+"\n", args...)
}
