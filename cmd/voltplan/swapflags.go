package main

import (
	"errors"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

// addSwapFlags adds the flags that both swap commands share.
func (a *app) addSwapFlags(cmd *cobra.Command, o *lib.SwapOptions) {
	cmd.Flags().SortFlags = false
	addTimetableFlags(cmd, o)
	addAircraftFlags(cmd, o)
	addStationFlags(cmd, o.Rules)
	bind(cmd, &o.Tariff.DayEURPerKWh, "day-price", "`EUR` a kWh from 07:00 to 20:00")
	bind(cmd, &o.Tariff.NightEURPerKWh, "night-price", "`EUR` a kWh at other times")
	bind(cmd, &o.Prices, "prices", "`FILE` of electricity prices, such as an ENTSO-E download")
	bind(cmd, &o.PricesFrom, "prices-from", "give the first day of flights the prices of this `DATE`, and so on")
	bind(cmd, &o.PriceArea, "price-area", "the `AREA` to take, such as DK2, where the prices have several")
	cmd.MarkFlagsMutuallyExclusive("prices", "day-price")
	cmd.MarkFlagsMutuallyExclusive("prices", "night-price")
	addSolvingFlags(cmd, &o.Solver, &o.TimeLimit)
	a.addCommonFlags(cmd, &o.Common)
}

func addTimetableFlags(cmd *cobra.Command, o *lib.SwapOptions) {
	bind(cmd, &o.Flights, "flights", "`FILE` of legs: from, to, departure, arrival, and if known flight and tail")
	bind(cmd, &o.Airports, "airports", "`FILE` of airports: code, lat, lon and tz")
	bind(cmd, &o.Hubs, "hubs", "the `AIRPORTS` at which batteries are swapped, or a number for the busiest")
	bind(cmd, &o.Airlines, "airline", "keep only the legs of these `CODES`, such as WF")
	bind(cmd, &o.Exclude, "exclude", "leave out the tails and flights that match these `PATTERNS`, such as 'LN-WI*'")
	bind(cmd, &o.TimeZone, "time-zone", "`ZONE` of times without an offset: local, UTC or such as Europe/Oslo")
	bind(cmd, &o.KeepShuttles, "keep-shuttles", "keep the tails that are as slow as buses")
	bind(cmd, o.MinTurn, "min-turn", "shortest turnaround when legs without a tail are chained")
	bind(cmd, o.Traffic, "traffic", "scale the hubs' flights by this `FACTOR`")
	require(cmd, "flights")
	require(cmd, "airports")
}

func addAircraftFlags(cmd *cobra.Command, o *lib.SwapOptions) {
	a := o.Aircraft
	bind(cmd, o.RangeKm, "range", "range on a new battery, in `KM`; the capacity grows with it")
	bind(cmd, &a.Health, "health", "`SHARE` of their capacity that the batteries have left")
	bind(cmd, &a.ChargeKW, "charge-power", "most power into one battery, in `KW`")
	bind(cmd, &a.TakeOffKWh, "take-off-energy", "energy for take-off and climb, in `KWH`")
	bind(cmd, &a.CruiseKWhPerKm, "cruise-energy", "energy for each km, in `KWH`").DefValue = display.Number(a.CruiseKWhPerKm, 3)
	bind(cmd, &a.ReserveKWh, "reserve", "energy on board at every landing, in `KWH`")
}

func addStationFlags(cmd *cobra.Command, r *swap.Rules) {
	parsedFlag(cmd, "step", strconv.Itoa(r.StepMin), "length of a time step, in `MINUTES`", func(text string) error {
		step, err := parseDuration(text, "m")
		if err != nil || step%time.Minute != 0 {
			return errors.New("want whole minutes")
		}
		r.StepMin = int(step.Minutes())
		return nil
	})
	minutesFlag(cmd, "move-time", r.MoveMin, "time between stand and station, each way", func(d time.Duration) { r.MoveMin = d.Minutes() })
	minutesFlag(cmd, "max-delay", 0, "allow no departure a longer delay than this", func(d time.Duration) { r.MaxDelayMin = new(d.Minutes()) })
	var rates []float64 // which, as a list, settings may give
	bind(cmd, &rates, "delay-cost", "`EUR` a minute of delay, and what is added beyond 45 and 75 minutes").DefValue = "9.05,10.90,10.95"
	afterParsing(cmd, func() error {
		if len(rates) > len(r.DelayRates) {
			return notice.Invalidf("--delay-cost takes at most %d rates", len(r.DelayRates))
		}
		if len(rates) > 0 {
			r.DelayRates = r.DelayRates[:len(rates)]
		}
		for i, eur := range rates {
			r.DelayRates[i].EURPerMin = eur
		}
		return nil
	})
	bind(cmd, &r.UnchargedEURPerKWh, "uncharged-cost", "`EUR` for each kWh still uncharged when a day ends")
}
