package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/internal/swapreport"
)

// swapInput is what the swap commands have read.
type swapInput struct {
	*swapFlags
	swapreport.Source
	hubCodes []string
	tariff   swap.Tariff
}

// read reads the files and builds the network. Any firstHubs go before --hubs.
func (f *swapFlags) read(firstHubs ...string) (*swapInput, error) {
	if err := f.settle(); err != nil {
		return nil, err
	}
	in := &swapInput{swapFlags: f, tariff: f.twoRate}
	directory, err := flights.ReadAirports(f.airports, f.legs.Options)
	if err != nil {
		return nil, err
	}
	if in.Timetable, err = flights.ReadLegs(f.flights, directory, f.legs); err != nil {
		return nil, err
	}
	named := f.hubs
	if n, err := strconv.Atoi(strings.Join(f.hubs, ",")); err == nil {
		named = swap.Busiest(in.Timetable.Legs, n)
	}
	for _, code := range slices.Concat(firstHubs, named) {
		hub, ok, err := directory.Find(strings.TrimSpace(code))
		if !ok {
			return nil, cmp.Or[error](err, &data.Error{File: f.airports, Cause: fmt.Sprintf("hub %q is not among these airports", code)})
		}
		in.hubCodes = append(in.hubCodes, hub.Code) // as the legs name it, whichever code was typed
	}
	if in.Network, err = in.network(f.rangeKm); err != nil {
		return nil, err
	}
	in.Warnings = slices.Concat(directory.Warnings, in.Timetable.Warnings, in.Network.Warnings)
	if f.prices != "" {
		err = in.readPrices()
	}
	return in, err
}

func (in *swapInput) network(rangeKm float64) (*swap.Network, error) {
	if !(rangeKm > 0) {
		return nil, data.Invalidf("the range is %g km, and must be above 0", rangeKm)
	}
	return swap.NewNetwork(in.Timetable.Legs, swap.NetworkOptions{Aircraft: in.aircraft.WithRange(rangeKm), Hubs: in.hubCodes, MinTurn: in.minTurn})
}

func (in *swapInput) readPrices() error {
	prices, err := flights.ReadPrices(in.prices, in.legs.Options, in.Network.Hubs[0].Zone)
	if err != nil {
		return err
	}
	market := swap.Market{Prices: prices}
	if in.pricesFrom != "" {
		from, err := swapDate("--prices-from", in.pricesFrom)
		if err != nil {
			return err
		}
		first, _ := in.Network.Span()
		market.ShiftDays = int((from.Unix() - first.Unix()) / (24 * 3600))
	}
	in.tariff, in.Warnings = market, append(in.Warnings, prices.Warnings...)
	return nil
}

func swapDate(flag, text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return date, data.Invalidf("%s %s: want a date such as 2025-10-01", flag, text)
	}
	return date, nil
}

// scaled applies a traffic factor. Each day has a random source of its own, so
// that it is the same whether it is planned alone or among others.
func (in *swapInput) scaled(days []swap.Day, traffic float64) ([]swap.Day, error) {
	var scaled []swap.Day
	for _, day := range days {
		one, err := swap.ScaleTraffic([]swap.Day{day}, traffic, rand.New(rand.NewPCG(in.seed, uint64(day.Start.Unix()))))
		if err != nil {
			return nil, err
		}
		scaled = append(scaled, one...)
	}
	return scaled, nil
}

// warnOfStandIns says where the days rest on more than the files hold.
func (in *swapInput) warnOfStandIns(days []swap.Day) {
	if market, ok := in.tariff.(swap.Market); ok && slices.ContainsFunc(days, market.Borrows) {
		in.Warnings = append(in.Warnings, in.prices+": days that these prices do not cover take those of the same date in another year; --prices-from chooses other dates")
	}
	if in.traffic != 1 {
		in.Warnings = append(in.Warnings, "the traffic is simulated from the timetable, by copying or leaving out aircraft")
	}
}
