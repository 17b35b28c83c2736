package main

import (
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/swap"
)

// swapFlags are the inputs that both swap commands take.
type swapFlags struct {
	set *pflag.FlagSet

	flights, airports string
	legs              flights.LegOptions
	hubs              []string
	minTurn           time.Duration
	traffic           float64

	aircraft battery.Aircraft
	rangeKm  float64

	rules          swap.Rules
	step, move     time.Duration
	maxDelay       time.Duration
	delayEURPerMin []float64

	twoRate            swap.TwoRate
	prices, pricesFrom string

	solver solverFlags
	seed   uint64
	dir    string
}

func (f *swapFlags) add(cmd *cobra.Command) {
	f.set = cmd.Flags()
	f.set.SortFlags = false
	f.addNetwork()
	f.addAircraft()
	f.addStation()
	seedFlag(cmd, &f.seed)
	outputFlag(cmd, &f.dir)
	addTableFlags(f.set, &f.legs.Options)
	cobra.CheckErr(cmd.MarkFlagRequired("flights"))
	cobra.CheckErr(cmd.MarkFlagRequired("airports"))
	cmd.MarkFlagsMutuallyExclusive("prices", "day-price")
	cmd.MarkFlagsMutuallyExclusive("prices", "night-price")
}

func (f *swapFlags) addNetwork() {
	f.set.StringVar(&f.flights, "flights", "", "`FILE` of legs: from, to, departure, arrival, and if known flight and tail")
	f.set.StringVar(&f.airports, "airports", "", "`FILE` of airports: code, lat, lon and tz")
	f.set.StringSliceVar(&f.hubs, "hubs", []string{"7"}, "the `AIRPORTS` at which batteries are swapped, or a number for the busiest")
	f.set.StringSliceVar(&f.legs.Airlines, "airline", nil, "keep only the legs of these `CODES`, such as WF")
	f.set.StringSliceVar(&f.legs.Exclude, "exclude", nil, "leave out the tails and flights that match these `PATTERNS`, such as 'LN-WI*'")
	f.set.StringVar(&f.legs.TimeZone, "time-zone", "", "`ZONE` of times without an offset: local, UTC or such as Europe/Oslo")
	f.set.BoolVar(&f.legs.KeepShuttles, "keep-shuttles", false, "keep the tails that are as slow as buses")
	minutesFlag(f.set, &f.minTurn, "min-turn", 10*time.Minute, "shortest turnaround when legs without a tail are chained")
	f.set.Float64Var(&f.traffic, "traffic", 1, "scale the hubs' flights by this `FACTOR`")
}

func (f *swapFlags) addAircraft() {
	f.aircraft = battery.Alice()
	a := &f.aircraft
	f.set.Float64Var(&f.rangeKm, "range", a.RangeKm(), "range on a new battery, in `KM`; the capacity grows with it")
	f.set.Float64Var(&a.Health, "health", a.Health, "`SHARE` of their capacity that the batteries have left")
	f.set.Float64Var(&a.ChargeKW, "charge-power", a.ChargeKW, "most power into one battery, in `KW`")
	f.set.Float64Var(&a.TakeOffKWh, "take-off-energy", a.TakeOffKWh, "energy for take-off and climb, in `KWH`")
	f.set.Float64Var(&a.CruiseKWhPerKm, "cruise-energy", a.CruiseKWhPerKm, "energy for each km, in `KWH`")
	f.set.Lookup("cruise-energy").DefValue = strconv.FormatFloat(a.CruiseKWhPerKm, 'f', 3, 64)
	f.set.Float64Var(&a.ReserveKWh, "reserve", a.ReserveKWh, "energy on board at every landing, in `KWH`")
}

func (f *swapFlags) addStation() {
	f.rules, f.twoRate = swap.DefaultRules(), swap.DefaultTariff()
	minutesFlag(f.set, &f.step, "step", f.rules.Step(), "length of a time step")
	minutesFlag(f.set, &f.move, "move-time", f.rules.Move(), "time between stand and station, each way")
	minutesFlag(f.set, &f.maxDelay, "max-delay", 0, "allow no departure a longer delay than this")
	f.set.Lookup("max-delay").DefValue = ""
	for _, rate := range f.rules.DelayRates {
		f.delayEURPerMin = append(f.delayEURPerMin, rate.EURPerMin)
	}
	f.set.Float64SliceVar(&f.delayEURPerMin, "delay-cost", f.delayEURPerMin, "`EUR` a minute of delay, and what is added beyond 45 and 75 minutes")
	f.set.Lookup("delay-cost").DefValue = "9.05,10.90,10.95"
	f.set.Float64Var(&f.rules.UnchargedEURPerKWh, "uncharged-cost", f.rules.UnchargedEURPerKWh, "`EUR` for each kWh still uncharged when a day ends")
	f.set.Float64Var(&f.twoRate.DayEURPerKWh, "day-price", f.twoRate.DayEURPerKWh, "`EUR` a kWh from 07:00 to 20:00")
	f.set.Float64Var(&f.twoRate.NightEURPerKWh, "night-price", f.twoRate.NightEURPerKWh, "`EUR` a kWh at other times")
	f.set.StringVar(&f.prices, "prices", "", "`FILE` of electricity prices, such as an ENTSO-E download")
	f.set.StringVar(&f.pricesFrom, "prices-from", "", "give the first day of flights the prices of this `DATE`, and so on")
}

// settle completes the rules from the flags that do not point into them.
func (f *swapFlags) settle() error {
	if f.step%time.Minute != 0 {
		return data.Invalidf("--step %v: want whole minutes", f.step)
	}
	f.rules.StepMin, f.rules.MoveMin, f.rules.ChargeKW = int(f.step.Minutes()), f.move.Minutes(), f.aircraft.ChargeKW
	if f.set.Changed("max-delay") {
		f.rules.MaxDelayMin = new(f.maxDelay.Minutes())
	}
	if len(f.delayEURPerMin) > len(f.rules.DelayRates) {
		return data.Invalidf("--delay-cost takes at most %d rates", len(f.rules.DelayRates))
	}
	f.rules.DelayRates = f.rules.DelayRates[:len(f.delayEURPerMin)]
	for i, eur := range f.delayEURPerMin {
		f.rules.DelayRates[i].EURPerMin = eur
	}
	if f.pricesFrom != "" && f.prices == "" {
		return data.Invalidf("--prices-from needs --prices")
	}
	return nil
}
