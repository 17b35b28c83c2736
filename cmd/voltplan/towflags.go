package main

import (
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
)

// towFlags are the flags that all tow commands share.
type towFlags struct {
	airport, edges, aircraft string
	flights                  []string
	date, timeZone           string
	nearDate                 string // stands in for date where the flights span several
	land, takeOff            []string
	rules                    towing.Rules

	settings  towing.Settings
	charging  string
	minCharge time.Duration
	fullBy    string
	byClass   []*classFlag

	solver solverFlags
	seed   uint64
	dir    string
}

// classFlag sets one figure of some classes of vehicle.
type classFlag struct {
	name   string
	values map[string]string
	field  func(*towing.Class) *float64
}

func (f *towFlags) add(cmd *cobra.Command) {
	f.settings = towing.DefaultSettings()
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.airport, "airport", "", "the layout: a `FILE` of OpenStreetMap or apt.dat, or a folder with nodes and edges tables")
	flags.StringVar(&f.edges, "edges", "", "the `FILE` of edges, if --airport is a table of nodes")
	flags.StringArrayVar(&f.flights, "flights", nil, "the `FILE` of flights: Schiphol's export or a plain table; may be repeated")
	flags.StringSliceVar(&f.land, "land", nil, "`RUNWAYS` that arrivals without one take in turn, such as 18R,18C@07:00-22:00")
	flags.StringSliceVar(&f.takeOff, "take-off", nil, "`RUNWAYS` for departures, likewise")
	flags.StringVar(&f.date, "date", "", "the `DATE` to plan, such as 2025-10-29, if the flights span several")
	flags.StringVar(&f.timeZone, "time-zone", "", "the airport's `ZONE`, such as Europe/Zurich (default that of the flights)")
	flags.StringVar(&f.aircraft, "aircraft", "", "a `FILE` of aircraft figures, added to the built-in ones")
	flags.StringSliceVar(&f.rules.Chargers, "chargers", nil, "`STANDS` that have a charger, the depot first (default placed by rule)")
	flags.IntVar(&f.rules.ChargerCount, "charger-count", 5, "how many chargers to place, if none are named")
	flags.Float64Var(&f.settings.MinKmh, "min-speed", f.settings.MinKmh, "the lowest speed of a tow, in `KMH`")
	flags.Float64Var(&f.settings.AccelerationMPerS2, "acceleration", f.settings.AccelerationMPerS2, "the `LIMIT` on a tow's change of speed, in m/s²")
	flags.Float64Var(&f.settings.Traction.Rolling, "rolling-resistance", f.settings.Traction.Rolling, "the resistance at a crawl, as a `SHARE` of the weight")
	f.addByClass(flags, "top-speed", "top towing speed, as `CLASS=KMH`", func(c *towing.Class) *float64 { return &c.TopKmh })
	f.addByClass(flags, "separation", "distance kept behind a tow, as `CLASS=M`", func(c *towing.Class) *float64 { return &c.SeparationM })
	f.charging, f.minCharge, f.fullBy = string(f.settings.Charging), towing.Duration(f.settings.MinChargeS), "06:00"
	f.solver.addChoice(cmd)
	seedFlag(cmd, &f.seed)
	outputFlag(cmd, &f.dir)
	require(cmd, "airport")
	require(cmd, "flights")
}

// addBatteries adds the flags of the commands that plan vehicles.
func (f *towFlags) addBatteries(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.charging, "charging", f.charging, "`POLICY` for charging by day: night (never), full or partial")
	minutesFlag(flags, &f.minCharge, "min-charge", f.minCharge, "the shortest gap worth charging in under partial")
	flags.StringVar(&f.fullBy, "full-by", f.fullBy, "the `TIME` next morning by which all are back and full")
	flags.Float64Var(&f.settings.Health, "health", f.settings.Health, "the `SHARE` of their capacity that the batteries still have")
	flags.Float64Var(&f.settings.DriveKmh, "drive-speed", f.settings.DriveKmh, "the speed of a vehicle alone, in `KMH`")
	f.addByClass(flags, "battery", "battery size, as `CLASS=KWH`, such as narrow=320", func(c *towing.Class) *float64 { return &c.Battery.CapacityKWh })
	f.addByClass(flags, "power", "charging power, as `CLASS=KW`", func(c *towing.Class) *float64 { return &c.Battery.ChargeKW })
	f.addByClass(flags, "vehicle-mass", "a vehicle's own mass, as `CLASS=KG`", func(c *towing.Class) *float64 { return &c.VehicleKg })
	completeFrom(cmd, "charging", []towing.Charging{towing.Night, towing.Full, towing.Partial})
}

func (f *towFlags) addByClass(flags *pflag.FlagSet, name, usage string, field func(*towing.Class) *float64) {
	flag := &classFlag{name: name, field: field}
	f.byClass = append(f.byClass, flag)
	flags.StringToStringVar(&flag.values, name, nil, usage)
	flags.Lookup(name).DefValue = ""
}

// settle turns the flags' texts into the rules and settings.
func (f *towFlags) settle() (err error) {
	if f.rules.Land, err = towing.ParseRunwayUses(f.land); err != nil {
		return err
	}
	if f.rules.TakeOff, err = towing.ParseRunwayUses(f.takeOff); err != nil {
		return err
	}
	if f.rules.ChargerCount < 1 {
		return data.Invalidf("--charger-count %d: want at least 1, the depot", f.rules.ChargerCount)
	}
	fullBy, ok := data.ParseClock(f.fullBy)
	if !ok {
		return data.Invalidf("--full-by %s: want a time of day such as 06:00", f.fullBy)
	}
	f.settings.Charging, f.settings.MinChargeS, f.settings.FullByS = towing.Charging(f.charging), f.minCharge.Seconds(), fullBy.Seconds()
	for _, flag := range f.byClass {
		for _, name := range slices.Sorted(maps.Keys(flag.values)) {
			class, err := f.settings.Class(name)
			if err != nil {
				return err
			}
			if *flag.field(&f.settings.Classes[class]), err = strconv.ParseFloat(flag.values[name], 64); err != nil {
				return data.Invalidf("--%s %s=%s: want a number", flag.name, name, flag.values[name])
			}
		}
	}
	return f.settings.Validate()
}
