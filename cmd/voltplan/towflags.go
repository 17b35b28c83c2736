package main

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/report/display"
)

// addTowFlags adds the flags that all tow commands share.
func (a *app) addTowFlags(cmd *cobra.Command, o *lib.TowOptions) {
	cmd.Flags().SortFlags = false
	var layers fileList
	bind(cmd, &layers, "airport", "the layout: a `FILE` of OpenStreetMap or apt.dat, or a folder with nodes and edges tables; repeat it for a map in layers")
	afterParsing(cmd, func() error {
		if len(layers) > 0 {
			o.Airport, o.Layers = layers[0], layers[1:]
		}
		return nil
	})
	bind(cmd, &o.AirportCodes, "airport-code", "the airport's `CODES`, such as EHAM,AMS, where the map or the flights have several")
	bind(cmd, &o.Edges, "edges", "the `FILE` of edges, if --airport is a table of nodes")
	bind(cmd, (*fileList)(&o.Flights), "flights", "the `FILE` of flights: Schiphol's export or a plain table; may be repeated")
	bind(cmd, &o.Land, "land", "`RUNWAYS` that arrivals without one take in turn, such as 18R,18C@07:00-22:00")
	bind(cmd, &o.TakeOff, "take-off", "`RUNWAYS` for departures, likewise")
	bind(cmd, &o.Date, "date", "the `DATE` to plan, such as 2025-10-29, if the flights span several")
	bind(cmd, &o.TimeZone, "time-zone", "the airport's `ZONE`, such as Europe/Zurich (default that of the flights)")
	bind(cmd, &o.Aircraft, "aircraft", "a `FILE` of aircraft figures, added to the built-in ones")
	bind(cmd, &o.DefaultType, "default-type", "the aircraft `TYPE` of flights that have none")
	bind(cmd, &o.InBlock, "in-block", "the times of arrivals are those at the stand, not of landing")
	bind(cmd, &o.Chargers, "chargers", "`STANDS` that have a charger, the depot first (default placed by rule)")
	bind(cmd, o.ChargerCount, "charger-count", "how many chargers to place, if none are named")
	s := o.Settings
	bind(cmd, &s.MinKmh, "min-speed", "the lowest speed of a tow, in `KMH`")
	bind(cmd, &s.AccelerationMPerS2, "acceleration", "the `LIMIT` on a tow's change of speed, in m/s²")
	bind(cmd, &s.SidewaysMPerS2, "sideways-acceleration", "the `LIMIT` that sets a tow's speed in a bend, in m/s²")
	bind(cmd, &s.MaxTurnDeg, "max-turn", "the sharpest turn of a tow, in `DEGREES`")
	for _, t := range []struct {
		seconds     *float64
		name, usage string
	}{
		{&s.ConnectS, "connect-time", "the time to connect to an aircraft"},
		{&s.DisconnectS, "disconnect-time", "the time to disconnect"},
		{&s.PushBackS, "push-back-time", "the time to push a departure back"},
		{&s.CoolS, "cool-time", "the time for which engines cool after landing"},
		{&s.WarmS, "warm-time", "the time for which engines warm up before take-off"},
		{&s.TaxiInS, "taxi-in-time", "the time from landing to the stand, for in-block times"},
	} {
		minutesFlag(cmd, t.name, *t.seconds/60, t.usage, func(d time.Duration) { *t.seconds = d.Seconds() })
	}
	bind(cmd, &s.DriveEfficiency, "drive-efficiency", "the `SHARE` of a battery's energy that reaches the wheels")
	bind(cmd, &s.Traction.Rolling, "rolling-resistance", "the resistance at a crawl, as a `SHARE` of the weight")
	classFlag(cmd, s, "top-speed", "top towing speed, as `CLASS=KMH`", func(c *towing.Class, kmh float64) { c.TopKmh = kmh })
	classFlag(cmd, s, "separation", "distance kept from other moving tows, as `CLASS=M`", func(c *towing.Class, m float64) { c.SeparationM = m })
	addSolvingFlags(cmd, &o.Solver, &o.TimeLimit)
	a.addCommonFlags(cmd, &o.Common)
	require(cmd, "airport")
	require(cmd, "flights")
}

// addBatteryFlags adds the flags of the commands that plan vehicles.
func addBatteryFlags(cmd *cobra.Command, s *towing.Settings) {
	bind(cmd, (*string)(&s.Charging), "charging", "`POLICY` for charging by day: night (never), full or partial")
	minutesFlag(cmd, "min-charge", s.MinChargeS/60, "the shortest gap worth charging in under partial", func(d time.Duration) { s.MinChargeS = d.Seconds() })
	parsedFlag(cmd, "full-by", display.Clock(s.FullByS/3600), "the `TIME` next morning by which all are back and full", func(text string) error {
		clock, ok := data.ParseClock(text)
		if !ok {
			return errors.New("want a time of day such as 06:00")
		}
		s.FullByS = clock.Seconds()
		return nil
	})
	bind(cmd, &s.ReserveShare, "reserve-share", "the `SHARE` of its capacity below which no battery may fall, such as 0.1")
	bind(cmd, &s.Plugs, "plugs", "how many vehicles each charger serves at once (default any number)")
	bind(cmd, &s.SiteKW, "site-power", "the most that all chargers together draw from the grid, in `KW` (default no limit)")
	bind(cmd, &s.ChargerEfficiency, "charger-efficiency", "the `SHARE` of the grid's energy that reaches a battery")
	classFlag(cmd, s, "taper-from", "the charge at which the power drops, as `CLASS=SHARE` (default 0.9)", func(c *towing.Class, share float64) { c.Battery.TaperFrom = share })
	classFlag(cmd, s, "taper-power", "what is left of the power after that, as `CLASS=SHARE` (default 0.1)", func(c *towing.Class, share float64) { c.Battery.TaperPower = share })
	bind(cmd, &s.Health, "health", "the `SHARE` of their capacity that the batteries still have")
	bind(cmd, &s.DriveKmh, "drive-speed", "the speed of a vehicle alone, in `KMH`")
	classFlag(cmd, s, "battery", "battery size, as `CLASS=KWH`, such as narrow=320", func(c *towing.Class, kWh float64) { c.Battery.CapacityKWh = kWh })
	classFlag(cmd, s, "power", "charging power, as `CLASS=KW`", func(c *towing.Class, kW float64) { c.Battery.ChargeKW = kW })
	classFlag(cmd, s, "vehicle-mass", "a vehicle's own mass, as `CLASS=KG`", func(c *towing.Class, kg float64) { c.VehicleKg = kg })
	completeFrom(cmd, "charging", []towing.Charging{towing.Night, towing.Full, towing.Partial})
}

// classFlag sets one figure of some classes of vehicle, as in narrow=320,wide=900.
func classFlag(cmd *cobra.Command, s *towing.Settings, name, usage string, set func(*towing.Class, float64)) {
	parsedFlag(cmd, name, "", usage, func(text string) error {
		for pair := range strings.SplitSeq(text, ",") {
			className, figure, _ := strings.Cut(strings.Trim(pair, `"`), "=")
			value, err := strconv.ParseFloat(figure, 64)
			if err != nil {
				return errors.New("want a class and a number, such as narrow=40")
			}
			class, err := s.Class(className)
			if err != nil {
				return err
			}
			set(&s.Classes[class], value)
		}
		return nil
	})
}
