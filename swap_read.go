package voltplan

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/swap"
)

// swapInput is what a swap job has read.
type swapInput struct {
	SwapAccount
	options SwapOptions
	hubs    []string
	tariff  swap.Tariff
	ageing  ageing
}

// read reads the files and builds the network. A firstHub goes before Hubs.
func (o SwapOptions) read(firstHub string) (*swapInput, error) {
	switch {
	case o.Flights == "" || o.Airports == "":
		return nil, notice.Invalidf("give the files of `Flights` and `Airports`")
	case o.PriceArea != "" && o.Prices == "":
		return nil, notice.Invalidf("`PriceArea` needs `Prices`")
	case o.PricesFrom != "" && o.Prices == "":
		return nil, notice.Invalidf("`PricesFrom` needs `Prices`")
	}
	in := &swapInput{options: o, tariff: *o.Tariff}
	in.Remarks, in.Rules = newRemarks(o.Flights, o.Airports, o.Prices), *o.Rules
	in.Rules.ChargeKW = o.Aircraft.ChargeKW
	airports, err := flights.ReadAirports(o.Airports, o.Tables)
	if err != nil {
		return nil, err
	}
	legs := flights.LegOptions{Options: o.Tables, Airlines: o.Airlines, Exclude: o.Exclude, TimeZone: o.TimeZone, KeepShuttles: o.KeepShuttles}
	if in.Timetable, err = flights.ReadLegs(o.Flights, airports, legs); err != nil {
		return nil, err
	}
	if err := in.findHubs(airports, firstHub); err != nil {
		return nil, err
	}
	if in.Network, err = in.network(in.hubs, *o.RangeKm, o.Aircraft.Health); err != nil {
		return nil, err
	}
	in.hubs, in.Simulated, in.Times = in.Network.HubCodes(), in.Timetable.Simulated, in.Timetable.Times
	in.note(airports.Notices, in.Timetable.Notices)
	return in, in.readPrices()
}

// adopt makes a network the one that the result accounts for.
func (in *swapInput) adopt(n *swap.Network) {
	in.Network = n
	in.Legs = SwapLegs{Read: n.Legs, Skipped: len(in.Timetable.Skipped), Dropped: n.Dropped(), Merged: n.Merged(), Rotations: n.Rotations, Gaps: n.Gaps}
	in.note(n.Notices)
}

func (in *swapInput) findHubs(airports *flights.Airports, first string) error {
	named := in.options.Hubs
	if n, err := strconv.Atoi(strings.Join(named, ",")); err == nil {
		named = swap.Busiest(in.Timetable.Legs, n)
	}
	if first != "" {
		named = append([]string{first}, named...)
	}
	for _, code := range named {
		hub, ok, err := airports.Find(strings.TrimSpace(code))
		if !ok {
			return cmp.Or[error](err, &notice.Error{File: in.options.Airports, Cause: fmt.Sprintf("hub %q is not among these airports", code)})
		}
		in.hubs = append(in.hubs, hub.Code) // as the legs name it, whichever code was typed
	}
	return nil
}

func (in *swapInput) network(hubs []string, rangeKm, health float64) (*swap.Network, error) {
	if !(rangeKm > 0) {
		return nil, notice.Invalidf("the range is %g km, and must be above 0", rangeKm)
	}
	aircraft := in.options.Aircraft.WithRange(rangeKm)
	aircraft.Health = health
	return swap.NewNetwork(in.Timetable.Legs, swap.NetworkOptions{Aircraft: aircraft, Hubs: hubs, MinTurn: *in.options.MinTurn})
}

func (in *swapInput) readPrices() error {
	o := in.options
	if o.Prices == "" {
		return nil
	}
	prices, err := flights.ReadAreaPrices(o.Prices, o.Tables, in.Network.Hubs[0].Zone, o.PriceArea)
	if err != nil {
		return err
	}
	market := swap.Market{Prices: prices}
	if o.PricesFrom != "" {
		from, err := parseDate("`PricesFrom`", o.PricesFrom)
		if err != nil {
			return err
		}
		first, _ := in.Network.Span()
		market.ShiftDays = int((from.Unix() - first.Unix()) / (24 * 3600))
	}
	in.tariff = market
	in.note(prices.Notices)
	return nil
}

// scaled applies a traffic factor. Each day has a random source of its own, so
// that it is the same whether it is planned alone or among others.
func (in *swapInput) scaled(days []swap.Day, traffic float64) ([]swap.Day, error) {
	var scaled []swap.Day
	for _, day := range days {
		one, err := swap.ScaleTraffic([]swap.Day{day}, traffic, rand.New(rand.NewPCG(*in.options.Seed, uint64(day.Start.Unix()))))
		if err != nil {
			return nil, err
		}
		scaled = append(scaled, one...)
	}
	return scaled, nil
}

// noteStandIns says where the days rest on more than the files hold.
func (in *swapInput) noteStandIns(days []swap.Day) {
	o := in.options
	if market, ok := in.tariff.(swap.Market); ok && slices.ContainsFunc(days, market.Borrows) {
		in.notef("prices-borrowed", o.Prices, "%s: days that these prices do not cover take those of the same date in another year; `PricesFrom` chooses other dates", o.Prices)
	}
	if *o.Traffic != 1 {
		in.notef("traffic-scaled", "", "the traffic is simulated from the timetable, by copying or leaving out aircraft")
	}
}
