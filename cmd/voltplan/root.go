package main

import (
	"context"
	"io"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
)

// app is what every command shares: where output goes, and the global flags.
type app struct {
	stdout, stderr io.Writer
	json           bool
	config         string
	tables         data.Options
	inputs         inputFiles
	// callDir, frames and events are set under [callVerb].
	callDir string
	frames  frameNames
	events  *events
}

// commands lists the commands under their headings in the help.
func (a *app) commands() []commandGroup {
	return []commandGroup{
		{"Start here", []*cobra.Command{
			a.demoCommand(),
		}},
		{"Battery life and replacement", []*cobra.Command{
			a.inspectCommand(),
			a.featuresCommand(),
			a.trainCommand(),
			a.predictCommand(),
			a.scheduleCommand(),
			a.fleetCommand(),
			a.serveCommand(),
			a.evaluateCommand(),
			a.compareCommand(),
			a.explainCommand(),
			a.tuneCommand(),
		}},
		{"Airports and airlines", []*cobra.Command{
			a.towCommand(),
			a.swapCommand(),
		}},
		{"Tools", []*cobra.Command{
			a.checkCommand(),
			a.solverCommand(),
		}},
	}
}

type commandGroup struct {
	title    string
	commands []*cobra.Command
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "voltplan",
		Short: "Plan the batteries of electric aviation",
		Long: `Voltplan predicts battery life from cycling logs, schedules replacements, and
sizes electric towing fleets and battery-swap hubs.

Results go to stdout, progress and warnings to stderr. The exit code is 0 when
done, 1 on failure, 2 for bad usage or input, and 3 when no plan is feasible.`,
		Example:       "  voltplan demo",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON object")
	flags.StringVar(&a.config, "config", "", "read settings from a TOML `FILE`; flags override it")
	addTableFlags(flags, &a.tables)
	for _, group := range a.commands() {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title + ":"})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	putEverydayFlagsFirst(root)
	root.SetHelpCommandGroupID("Tools")
	root.SetCompletionCommandGroupID("Tools")
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return root
}

func init() { cobra.EnableCommandSorting = false }

// execute runs a command line. An error from before the command's own work
// begins is bad usage.
func (a *app) execute(ctx context.Context, args []string) error {
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...))
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := applyConfig(cmd, a.config); err != nil {
			return err
		}
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		if err := cmd.ValidateFlagGroups(); err != nil {
			return err
		}
		started, a.inputs = true, findInputs(cmd)
		for _, name := range []string{"output", "write-mps"} {
			path, _ := cmd.Flags().GetString(name) // empty if the command has no such flag
			if err := a.inputs.protect(path); err != nil {
				return err
			}
		}
		if err := checkOutputs(cmd); err != nil {
			return err
		}
		return a.tables.Validate()
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		return data.Invalidf("%v\nSee %q.", err, cmd.CommandPath()+" --help")
	}
	return err
}

// onlyHolds marks a command that does no work of its own.
const onlyHolds = "parent"

// parentCommand makes cmd a command that only holds others, such as "tow".
func parentCommand(cmd *cobra.Command, children ...*cobra.Command) *cobra.Command {
	cmd.Args, cmd.Annotations = cobra.NoArgs, map[string]string{onlyHolds: "yes"}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	cmd.AddCommand(children...)
	return cmd
}

// release is set when a release archive is built.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
