package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
)

func (a *app) fleetCommand() *cobra.Command {
	return parentCommand(&cobra.Command{
		Use:   "fleet",
		Short: "Keep a register of the fleet's batteries from week to week",
		Long: `The register is one file with a log of dated events, which is only ever added to.
Each battery's place, counters and limits follow from it, and so does the stock.
A week takes one import, one command for each replacement, and one schedule.`,
		Example: `  voltplan fleet import logs/ fleet.xlsx calendar.csv --register fleet.db
  voltplan schedule --register fleet.db -o week
  voltplan fleet replace B04 B13 --register fleet.db`,
	}, a.importCommand(), a.replaceCommand(), a.installCommand(), a.removeCommand(), a.deliverCommand(), a.testCommand(), a.undoCommand(),
		a.registerCommand("show", "List the batteries and the stock", 0, func(cmd *cobra.Command, path string, _ []string) (lib.Result, error) {
			return lib.FleetShow(cmd.Context(), path)
		}),
		a.registerCommand("history BATTERY", "Tell one battery's story", 1, func(cmd *cobra.Command, path string, args []string) (lib.Result, error) {
			return lib.FleetHistory(cmd.Context(), path, args[0])
		}),
		a.exportCommand(), a.backupCommand())
}

func registerFlag(cmd *cobra.Command, path *string) {
	bind(cmd, path, "register", "the fleet's register, a `FILE`")
}

// registerCommand makes a command that reads a register.
func (a *app) registerCommand(use, short string, args int, run func(cmd *cobra.Command, path string, args []string) (lib.Result, error)) *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use: use, Short: short, Args: cobra.ExactArgs(args),
		Example: "  voltplan fleet " + strings.NewReplacer("BATTERY", "B04", "DIR", "tables", "FILE", "monday.db").Replace(use) + " --register fleet.db",
		RunE:    func(cmd *cobra.Command, args []string) error { return a.deliver(cmd)(run(cmd, path, args)) },
	}
	registerFlag(cmd, &path)
	require(cmd, "register")
	return cmd
}

// entryCommand completes a command that enters something in a register.
func (a *app) entryCommand(cmd *cobra.Command, o *lib.Entry, run func(args []string) (*lib.EntryResult, error)) *cobra.Command {
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.deliver(cmd)(run(args)) }
	cmd.Example = "  voltplan fleet " + cmd.Example + " --register fleet.db"
	registerFlag(cmd, &o.Register)
	bind(cmd, &o.On, "on", "the `DATE` on which it happened (default today)")
	bind(cmd, &o.Who, "who", "the `NAME` of whoever enters it (default: the user)")
	bind(cmd, &o.Note, "note", "a `TEXT` to keep with it")
	require(cmd, "register")
	return cmd
}

func (a *app) importCommand() *cobra.Command {
	var o lib.FleetImportOptions
	cmd := &cobra.Command{
		Use: "import FILE...", Short: "Enter logs, tests, the fleet sheet, the calendar and a model",
		Long: `Import tells the files apart by their columns, and starts the register if there is
none. What it has already is skipped, so it can be repeated. A row of the fleet
sheet moves a battery only if that row has changed.`,
		Example: "import logs/ tests.csv fleet.xlsx calendar.csv fleet.model",
	}
	a.addRecordFlags(cmd, &o.Records)
	cmd.Args = cobra.ArbitraryArgs
	bind(cmd, &o.Fleet, "fleet", "take this `FILE` as the fleet sheet, whatever its columns")
	bind(cmd, (*fileList)(&o.Calendars), "calendar", "take this `FILE` as a calendar, whatever its columns")
	bind(cmd, &o.Model, "model", "plan with this model `FILE` from now on")
	addLimitFlags(cmd, &o.Limit, "from now on, ")
	bind(cmd, &o.Draft, "draft", "enter nothing, and only say what would be")
	return a.entryCommand(cmd, &o.Entry, func([]string) (*lib.EntryResult, error) { return lib.FleetImport(cmd.Context(), o) })
}

func (a *app) replaceCommand() *cobra.Command {
	var o lib.FleetReplaceOptions
	cmd := &cobra.Command{Use: "replace OLD NEW", Short: "Put one battery in the place of another", Args: cobra.ExactArgs(2), Example: "replace B04 B13"}
	optional(cmd, &o.Cycles, 0, "cycles", "the new battery's counter, if it has flown `N` cycles")
	return a.entryCommand(cmd, &o.Entry, func(args []string) (*lib.EntryResult, error) {
		o.Old, o.New = args[0], args[1]
		return lib.FleetReplace(cmd.Context(), o)
	})
}

func (a *app) installCommand() *cobra.Command {
	var o lib.FleetInstallOptions
	cmd := &cobra.Command{Use: "install BATTERY AIRCRAFT", Short: "Put a battery into an aircraft, or move it there", Args: cobra.ExactArgs(2), Example: "install B13 EV-104"}
	optional(cmd, &o.Cycles, 0, "cycles", "the battery's counter, if it has flown `N` cycles")
	return a.entryCommand(cmd, &o.Entry, func(args []string) (*lib.EntryResult, error) {
		o.Battery, o.Aircraft = args[0], args[1]
		return lib.FleetInstall(cmd.Context(), o)
	})
}

func (a *app) removeCommand() *cobra.Command {
	var o lib.FleetRemoveOptions
	cmd := &cobra.Command{Use: "remove BATTERY", Short: "Take a battery out of service", Args: cobra.ExactArgs(1), Example: "remove B04 --scrap"}
	bind(cmd, &o.Scrap, "scrap", "it is gone for good")
	bind(cmd, &o.Keep, "keep", "it is now a spare")
	return a.entryCommand(cmd, &o.Entry, func(args []string) (*lib.EntryResult, error) {
		o.Battery = args[0]
		return lib.FleetRemove(cmd.Context(), o)
	})
}

func (a *app) deliverCommand() *cobra.Command {
	var o lib.FleetDeliverOptions
	cmd := &cobra.Command{Use: "deliver [BATTERY...]", Short: "Add new spares to the stock", Example: "deliver --count 4 --on 2027-01-07"}
	bind(cmd, &o.Count, "count", "`N` spares that have no name yet")
	return a.entryCommand(cmd, &o.Entry, func(args []string) (*lib.EntryResult, error) {
		o.Batteries = args
		return lib.FleetDeliver(cmd.Context(), o)
	})
}

func (a *app) testCommand() *cobra.Command {
	var o lib.FleetTestOptions
	cmd := &cobra.Command{Use: "test BATTERY READING", Short: "Enter a capacity such as 2.61Ah, or a health such as 85.5%", Args: cobra.ExactArgs(2), Example: "test B07 2.61Ah --cycles 848"}
	optional(cmd, &o.Cycles, 0, "cycles", "the battery's counter at the test, `N` (default: from its pace)")
	return a.entryCommand(cmd, &o.Entry, func(args []string) (*lib.EntryResult, error) {
		o.Battery, o.Reading = args[0], args[1]
		return lib.FleetTest(cmd.Context(), o)
	})
}

func (a *app) undoCommand() *cobra.Command {
	var o lib.FleetUndoOptions
	cmd := &cobra.Command{Use: "undo [EVENT]", Short: "Make an event void, by default the whole last entry", Args: cobra.MaximumNArgs(1), Example: "undo 412"}
	return a.entryCommand(cmd, &o.Entry, func(args []string) (_ *lib.EntryResult, err error) {
		for _, arg := range args {
			if o.Event, err = strconv.ParseInt(arg, 10, 64); err != nil || o.Event < 1 {
				return nil, notice.Invalidf("%q is no event's number: \"voltplan fleet history\" lists those of a battery", arg)
			}
		}
		return lib.FleetUndo(cmd.Context(), o)
	})
}

func (a *app) exportCommand() *cobra.Command {
	cmd := a.registerCommand("export -o DIR", "Write the fleet, its records and all events as plain tables", 0, func(cmd *cobra.Command, path string, _ []string) (lib.Result, error) {
		return lib.FleetExport(cmd.Context(), path)
	})
	outputFlag(cmd)
	require(cmd, "output")
	return cmd
}

func (a *app) backupCommand() *cobra.Command {
	var output string
	cmd := a.registerCommand("backup FILE", "Make a whole copy, even while the register is in use", 0, func(cmd *cobra.Command, path string, args []string) (lib.Result, error) {
		if len(args) > 0 {
			output = args[0]
		}
		if output == "" {
			return nil, notice.Invalidf("give the file for the copy")
		}
		return lib.FleetBackup(cmd.Context(), path, output)
	})
	cmd.Args = cobra.MaximumNArgs(1)
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `FILE` for the copy, in place of the argument")
	return cmd
}
