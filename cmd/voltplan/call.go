package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/apache/arrow/go/v17/arrow/ipc"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/report"
)

// callVerb runs a command for the Python package, which ships with the binary
// and so needs no stable protocol:
//
//	voltplan __call DIR COMMAND...
//
// Stdout has the result's JSON, and stderr an [event] on each line. DIR gets the
// result's text, page and tables. The work stops when stdin ends,
// which needs no signals and also happens if the caller dies.
const callVerb = "__call"

func isCall(args []string) bool { return len(args) > 2 && args[0] == callVerb }

func (a *app) call(ctx context.Context, dir string, args []string) (err error) {
	a.callDir, a.events = dir, &events{out: a.stderr}
	a.stderr = a.events
	if a.frames, err = readFrameNames(dir); err != nil {
		return err
	}
	if a.tables.Arrow, err = namedTables(dir); err != nil {
		return err
	}
	return a.execute(ctx, append([]string{"--json"}, args...))
}

// namedTables reads the Arrow streams that the caller has left in dir. Each goes
// by the name in its metadata, where a result would otherwise show a temporary path.
func namedTables(dir string) (data.ArrowTables, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	tables := data.ArrowTables{}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".arrows" {
			continue
		}
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		stream, err := ipc.NewReader(bytes.NewReader(content))
		if err != nil {
			return nil, err
		}
		name, _ := stream.Schema().Metadata().GetValue("name")
		tables[name] = nil
		for stream.Next() {
			stream.Record().Retain()
			tables[name] = append(tables[name], stream.Record())
		}
		if err := stream.Err(); err != nil {
			return nil, err
		}
	}
	if len(tables) == 0 {
		return nil, nil // as on the command line, so that shards and stored state match
	}
	return tables, nil
}

// event is one of: a step of a stage, text for the user, the names of the
// result's tables, or the error that ends the run.
type event struct {
	Stage  string   `json:"stage,omitempty"`
	Done   int      `json:"done,omitempty"`
	Total  int      `json:"total,omitempty"`
	Text   string   `json:"text,omitempty"`
	Tables []string `json:"tables,omitempty"`
	Error  string   `json:"error,omitempty"`
}

// events stands in for stderr during a call. Goroutines may share it.
type events struct {
	mutex sync.Mutex
	out   io.Writer
	drawn time.Time
}

func (e *events) send(message event) error {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if message.Done < message.Total {
		if time.Since(e.drawn) < redrawEvery {
			return nil
		}
		e.drawn = time.Now()
	}
	return json.NewEncoder(e.out).Encode(message)
}

func (e *events) Write(text []byte) (int, error) {
	return len(text), e.send(event{Text: string(text)})
}

// handOver gives a result to the caller. Its report is composed here unless -o has had it saved.
func (a *app) handOver(ctx context.Context, result lib.Result, full *report.Report) (err error) {
	if full == nil {
		if full, err = report.New(ctx, result); err != nil && !errors.Is(err, report.ErrNoPage) {
			return err
		}
	}
	files := []report.File{{Name: "result.txt", Write: func(w io.Writer) error { return report.WriteText(w, result) }}}
	var sheets []data.Sheet
	if full != nil {
		files, sheets = append(files, report.File{Name: "report.html", Write: full.Page.Write}), full.Sheets
	}
	if table, ok := result.(*lib.FeaturesResult); ok {
		sheets = []data.Sheet{features.StreamedSheet(table.Histories)}
	}
	var names []string
	for _, sheet := range sheets {
		files, names = append(files, report.File{Name: sheet.Name + ".parquet", Write: sheet.WriteParquet}), append(names, sheet.Name)
	}
	for _, file := range files {
		out, err := os.Create(filepath.Join(a.callDir, file.Name))
		if err != nil {
			return err
		}
		if err := errors.Join(file.Write(out), out.Close()); err != nil {
			return err
		}
	}
	return errors.Join(a.events.send(event{Tables: names}), report.WriteJSON(a.stdout, result))
}
