package main

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/synth"
)

func (a *app) towCommand() *cobra.Command {
	return parentCommand(&cobra.Command{
		Use:   "tow",
		Short: "Plan electric towing vehicles at an airport",
		Long: `Tow plans vehicles that move aircraft between stand and runway with the engines
off: how the tows keep clear of each other, how many vehicles they take, and
whom a smaller fleet should tow while flights run early and late.`,
		Example: "  voltplan tow size " + towExampleInputs,
	}, a.towRouteCommand(), a.towSizeCommand(), a.towDispatchCommand())
}

const towExampleInputs = "--airport airport --flights airport/flights.csv --land 27R --take-off 27L"

func prepareTowDemo(ctx context.Context, dir string, seed uint64) ([]demoStep, error) {
	const inputs = "--airport ./airport --flights ./airport/flights.csv --land 27R --take-off 27L"
	return []demoStep{
		{"Size the fleet", "tow size " + inputs + " -o ./airport/size"},
		{"Dispatch it through a day", "tow dispatch " + inputs + " --history ./airport/past-flights.csv --vehicles 1,2 --replan 10m -o ./airport/dispatch"},
	}, synth.WriteAirport(ctx, filepath.Join(dir, "airport"), seed)
}
