// Package web is the hangar's page: a client of package voltplan and its register,
// with no rule of its own. Its pages are plain forms, with no script.
package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"os"
	"sync"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
)

// Options say what is served, and to whom.
type Options struct {
	// Plan has the register and the terms of its plans. Its Start, if given, stands for today.
	Plan voltplan.ScheduleOptions
	// Token, unless empty, must be shown by every visitor.
	Token string
	// Hosts are the names under which the page is reached, beside the machine's own addresses.
	Hosts []string
	// Speller names the options that the page has no field for.
	Speller notice.Speller
}

// Server serves the page. Close it to stop its work and remove its files.
type Server struct {
	Options
	http.Handler
	ctx     context.Context
	stop    context.CancelFunc
	scratch string // a folder for uploads and the simulated fleet
	working sync.WaitGroup

	mutex     sync.Mutex
	own, tour *hangar // tour is the simulated fleet, once somebody has asked for it
	flashes   map[string]*flash
	uploads   map[string]*upload
}

// New returns a server whose background work ends with ctx.
func New(ctx context.Context, o Options) (*Server, error) {
	scratch, err := os.MkdirTemp("", "voltplan-serve")
	if err != nil {
		return nil, err
	}
	s := &Server{Options: o, scratch: scratch, own: newHangar(o.Plan), flashes: map[string]*flash{}, uploads: map[string]*upload{}}
	s.ctx, s.stop = context.WithCancel(ctx)
	mux := http.NewServeMux()
	for pattern, handle := range map[string]func(*visit) error{
		"GET /{$}":               (*visit).today,
		"GET /week":              (*visit).week,
		"GET /week/{file}":       (*visit).download,
		"GET /calendar.ics":      (*visit).calendar,
		"GET /fleet":             (*visit).fleet,
		"GET /pack":              (*visit).pack,
		"GET /data":              (*visit).data,
		"POST /enter/{form}":     (*visit).enter,
		"POST /data/upload":      (*visit).upload,
		"POST /data/{id}/{step}": (*visit).settleUpload,
		"POST /training/{step}":  (*visit).train,
		"POST /tour/{step}":      (*visit).takeTour,
		"POST /who":              (*visit).introduce,
		"/":                      func(*visit) error { return errNotFound },
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) { s.visit(w, r).serve(handle) })
	}
	s.Handler = s.guard(mux)
	return s, nil
}

// Close stops any training, and removes what was uploaded.
func (s *Server) Close() error {
	s.stop()
	s.working.Wait()
	return os.RemoveAll(s.scratch)
}

// hangar is one register, with what has been worked out from it.
type hangar struct {
	options voltplan.ScheduleOptions

	planning sync.Mutex
	plan     *voltplan.ScheduleResult

	mutex    sync.Mutex
	training *training
}

func newHangar(o voltplan.ScheduleOptions) *hangar {
	o.Cache, o.Draft, o.Progress = &voltplan.Cache{}, true, nil
	return &hangar{options: o}
}

// date is today's.
func (h *hangar) date() string { return cmp.Or(h.options.Start, time.Now().Format(time.DateOnly)) }

// draft has the options of a plan from today on.
func (h *hangar) draft() voltplan.ScheduleOptions {
	o := h.options
	o.Start = h.date()
	return o
}

// current is the plan as the register now stands. It is made again only after an
// entry, by anyone, or on a new day.
func (h *hangar) current(ctx context.Context, speller notice.Speller) (*voltplan.ScheduleResult, error) {
	h.planning.Lock()
	defer h.planning.Unlock()
	last, err := voltplan.LastEvent(ctx, h.options.Register)
	if err != nil || h.plan != nil && h.plan.LastEvent == last && h.plan.Start.Format(time.DateOnly) == h.date() {
		return h.plan, err
	}
	if h.plan, err = voltplan.Schedule(ctx, h.draft()); err == nil {
		h.plan.Spell(speller)
	}
	return h.plan, err
}

var errNotFound = errors.New("there is no such page")
