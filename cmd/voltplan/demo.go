package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/report/display"
)

// demoPart is one story of the demo. It writes its simulated inputs into dir,
// and returns the steps to run on them.
type demoPart struct {
	title   string
	prepare func(ctx context.Context, dir string, seed uint64) ([]demoStep, error)
}

// demoStep is a command line, in which an argument that starts with "./" is a
// path inside the demo's folder.
type demoStep struct{ title, line string }

// The files that tell of the demo as a whole.
const demoIndex, demoTranscript = "index.html", "transcript.txt"

var demoParts = []demoPart{
	{"Battery life and replacement", prepareFleetDemo},
	{"Electric towing", prepareTowDemo},
	{"Battery swapping", prepareSwapDemo},
}

type demoOptions struct {
	dir  string
	seed uint64
}

func (a *app) demoCommand() *cobra.Command {
	var o demoOptions
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Run everything on simulated data, and leave the files to try",
		Long: `Demo simulates battery logs, an airport and a regional network, and runs the
main commands on them. It leaves every input and report in one folder, where
index.html leads to them. All of it is simulated: it shows how voltplan works,
and is no evidence of accuracy.`,
		Example: "  voltplan demo -o voltplan-demo",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.demo(cmd.Context(), o) },
	}
	cmd.Flags().StringVarP(&o.dir, "output", "o", "voltplan-demo", "write the files to `DIR`")
	seedFlag(cmd, &o.seed)
	return cmd
}

func (a *app) demo(ctx context.Context, o demoOptions) error {
	run := demoRun{demoOptions: o, screen: a.stdout}
	if a.json {
		run.screen = io.Discard
	}
	page := display.Page{Title: "A tour of voltplan", Answer: "Each link leads to the report of one command.", Simulated: true}
	for _, part := range demoParts {
		links, err := run.part(ctx, part)
		if err != nil {
			return err
		}
		page.Sections = append(page.Sections, display.Section{Heading: part.title, Blocks: []display.Block{links}})
	}
	page.Sections = append(page.Sections, display.Section{Heading: "Next", Blocks: []display.Block{display.Links{
		{Name: "The transcript", URL: demoTranscript, Text: "Every command, with all that it printed. Try them in this folder, and then on your own files."},
		{Name: "The hangar's web page", URL: "http://" + defaultAddress, Text: "First run “voltplan serve --register fleet.db”. It offers a look round the simulated fleet."},
	}}})
	index := filepath.Join(o.dir, demoIndex)
	transcript := func(w io.Writer) error { _, err := run.transcript.WriteTo(w); return err }
	if err := data.WriteFiles(ctx, data.Output{Path: index, Write: page.Write}, data.Output{Path: filepath.Join(o.dir, demoTranscript), Write: transcript}); err != nil {
		return err
	}
	if a.json {
		return report.WriteJSON(a.stdout, &demoResult{o.dir, true, run.commands, lib.Remarks{Warnings: []string{}, Notices: notice.List{}}})
	}
	_, err := fmt.Fprintf(a.stdout, "\nOpen %s in a browser.\n", index)
	return err
}

type demoResult struct {
	Folder    string   `json:"folder"`
	Simulated bool     `json:"simulated"`
	Commands  []string `json:"commands"`
	lib.Remarks
}

// demoRun gives the screen a line for each step, and the transcript all the rest.
type demoRun struct {
	demoOptions
	screen     io.Writer
	transcript bytes.Buffer
	commands   []string // as typed from inside the folder
}

// part runs a part's steps, and returns links to their reports.
func (r *demoRun) part(ctx context.Context, part demoPart) (links display.Links, err error) {
	if _, err := fmt.Fprintf(io.MultiWriter(r.screen, &r.transcript), "%s (simulated data)\n", part.title); err != nil {
		return nil, err
	}
	steps, err := part.prepare(ctx, r.dir, r.seed)
	if err != nil {
		return nil, err
	}
	for _, step := range steps {
		if _, err := fmt.Fprintf(r.screen, "  %s\n", step.title); err != nil {
			return nil, err
		}
		answer, err := r.step(ctx, step.line)
		if err != nil {
			return nil, err
		}
		if _, output, writes := strings.Cut(step.line, " -o ./"); writes && path.Ext(output) == "" {
			links = append(links, display.Link{Name: step.title, URL: output + "/report.html", Text: answer})
		}
	}
	return links, nil
}

// step runs a command line, and returns the first line that it prints.
func (r *demoRun) step(ctx context.Context, line string) (answer string, err error) {
	args := strings.Fields(line)
	for i, arg := range args {
		if strings.HasPrefix(arg, "./") {
			args[i] = filepath.Join(r.dir, filepath.FromSlash(arg))
		}
	}
	typed := "voltplan " + strings.ReplaceAll(line, " ./", " ")
	var stdout, stderr strings.Builder
	if err := (&app{stdout: &stdout, stderr: &stderr}).execute(ctx, args); err != nil {
		return "", fmt.Errorf("%s: %w", typed, err)
	}
	r.commands = append(r.commands, typed)
	r.transcript.WriteString("\n$ " + typed + "\n" + stdout.String() + stderr.String() + "\n")
	answer, _, _ = strings.Cut(stdout.String(), "\n")
	return answer, nil
}
