package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/report"
)

// demoPart is one story of the demo. It writes its simulated inputs into dir,
// and returns the command lines to run on them. In those, an argument that
// starts with "./" is a path inside dir.
type demoPart struct {
	title   string
	prepare func(ctx context.Context, dir string, seed uint64) (commands []string, err error)
}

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
main commands on them. It leaves every input and report in one folder. All of it
is simulated: it shows how voltplan works, and is no evidence of accuracy.`,
		Example: "  voltplan demo -o voltplan-demo",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.demo(cmd.Context(), o) },
	}
	cmd.Flags().StringVarP(&o.dir, "output", "o", "voltplan-demo", "write the files to `DIR`")
	seedFlag(cmd, &o.seed)
	return cmd
}

func (a *app) demo(ctx context.Context, o demoOptions) error {
	stdout := a.stdout
	if a.json {
		stdout = io.Discard
	}
	var ran []string
	for _, part := range demoParts {
		if _, err := fmt.Fprintf(stdout, "== %s (simulated data) ==\n\n", part.title); err != nil {
			return err
		}
		commands, err := part.prepare(ctx, o.dir, o.seed)
		if err != nil {
			return err
		}
		for _, line := range commands {
			shown, err := (&app{stdout: stdout, stderr: a.stderr}).demoStep(ctx, o.dir, line)
			if err != nil {
				return fmt.Errorf("%s: %w", shown, err)
			}
			ran = append(ran, shown)
		}
	}
	if a.json {
		return report.WriteJSON(a.stdout, &demoResult{o.dir, true, ran, lib.Remarks{Warnings: []string{}, Notices: notice.List{}}})
	}
	_, err := fmt.Fprintf(a.stdout, "The files are in %s: go there to try the commands above, and open each report.html in a browser.\n", o.dir)
	return err
}

type demoResult struct {
	Folder    string   `json:"folder"`
	Simulated bool     `json:"simulated"`
	Commands  []string `json:"commands"`
	lib.Remarks
}

// demoStep runs a command line, and returns it as typed from inside dir.
func (a *app) demoStep(ctx context.Context, dir, line string) (shown string, err error) {
	args := strings.Fields(line)
	for i, arg := range args {
		if strings.HasPrefix(arg, "./") {
			args[i] = filepath.Join(dir, filepath.FromSlash(arg))
		}
	}
	shown = "voltplan " + strings.ReplaceAll(line, " ./", " ")
	if _, err := fmt.Fprintf(a.stdout, "$ %s\n", shown); err != nil {
		return shown, err
	}
	if err := a.execute(ctx, args); err != nil {
		return shown, err
	}
	_, err = fmt.Fprintln(a.stdout)
	return shown, err
}
