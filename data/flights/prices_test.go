package flights_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/fixture"
)

const (
	oldDownload = `"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|XX"` + "\n"
	newDownload = "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (CET/CEST),Intraday Price (EUR/MWh)\n"
)

// priceTables gives each table's periods as start in UTC, minutes and € per MWh.
var priceTables = []struct{ why, table, want string }{
	{"the old spring has a row for the skipped hour", oldDownload + `"26.03.2023 01:00 - 26.03.2023 02:00","10","EUR"
"26.03.2023 02:00 - 26.03.2023 03:00","99","EUR"
"26.03.2023 03:00 - 26.03.2023 04:00","-20","EUR"`, "03-26 00:00 60 10, 03-26 01:00 60 -20"},
	{"the old autumn names two hours alike", oldDownload + `"29.10.2023 02:00 - 29.10.2023 03:00","10","EUR"
"29.10.2023 02:00 - 29.10.2023 03:00","20","EUR"
"29.10.2023 03:00 - 29.10.2023 04:00","n/e",""`, "10-29 00:00 60 10, 10-29 01:00 60 20"},
	{"or has only one row for both", oldDownload + `"29.10.2023 02:00 - 29.10.2023 03:00","10","EUR"
"29.10.2023 03:00 - 29.10.2023 04:00","20","EUR"`, "10-29 00:00 120 10, 10-29 02:00 60 20"},
	{"the new spring spans the skipped hour", newDownload + `30/03/2025 01:00:00 (CET) - 30/03/2025 03:00:00 (CEST),BZN|XX,Without sequence,10,,
30/03/2025 03:00:00 - 30/03/2025 04:00:00,BZN|XX,Without sequence,20,,`, "03-30 00:00 60 10, 03-30 01:00 60 20"},
	{"the new autumn ends before it starts", newDownload + `26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET),BZN|XX,Without sequence,10,,
26/10/2025 02:00:00 (CET) - 26/10/2025 02:15:00 (CET),BZN|XX,Without sequence,20,,
26/10/2025 03:00:00 – 26/10/2025 03:15:00,BZN|XX,Without sequence,30,,`, "10-26 00:45 15 10, 10-26 01:00 15 20, 10-26 02:00 15 30"},
	{"the day comes first, and a second auction is left out", newDownload + `01/02/2025 01:00:00 - 01/02/2025 02:00:00,BZN|XX,Sequence Sequence 1,10,,
01/02/2025 01:00:00 - 01/02/2025 02:00:00,BZN|XX,Sequence Sequence 2,20,,`, "02-01 00:00 60 10"},
	{"a plain table, newest first, with a gap", "time,price_eur_per_kwh\n2025-01-01 05:00,0.03\n2025-01-01 01:00,0.02\n2025-01-01 00:00,0.01",
		"01-01 00:00 60 10, 01-01 01:00 60 20, 01-01 05:00 60 30"},
}

func TestPriceLayouts(t *testing.T) {
	for _, c := range priceTables {
		prices, err := flights.ReadPrices(tableFile(t, "prices.csv", c.table), data.Options{}, time.UTC)
		if err != nil {
			t.Errorf("%s: %v", c.why, err)
			continue
		}
		var got []string
		for _, p := range prices.Periods {
			got = append(got, fmt.Sprintf("%s %g %.0f", p.Start.UTC().Format("01-02 15:04"), p.End.Sub(p.Start).Minutes(), 1000*p.EURPerKWh))
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%s: got %q", c.why, got)
		}
	}
}

func TestMeanPriceWeighsByTime(t *testing.T) {
	at := func(minutes int) time.Time { return time.Unix(int64(60*minutes), 0) }
	prices := flights.Prices{Periods: []flights.PricePeriod{
		{Start: at(0), End: at(60), EURPerKWh: 1}, {Start: at(60), End: at(120), EURPerKWh: 5}, {Start: at(180), End: at(240)},
	}}
	if got, err := prices.Mean(at(45), at(65)); err != nil || math.Abs(got-2) > 1e-12 {
		t.Errorf("got %g, %v", got, err)
	}
	if _, err := prices.Mean(at(110), at(190)); err == nil {
		t.Error("a gap has a price")
	}
}

func TestBadPricesAreNamed(t *testing.T) {
	const hour = "01/02/2025 01:00:00 - 01/02/2025 02:00:00,"
	for want, table := range map[string]string{
		"unit":          "time,price\n2025-01-01 00:00,3",
		"keep one area": newDownload + hour + "BZN|XX,,1,,\n" + hour + "BZN|YY,,1,,",
		"overlaps":      newDownload + hour + "BZN|XX,,1,,\n" + hour + "BZN|XX,,2,,",
		`in "PLN"`:      oldDownload + hour + "3,PLN",
		"no prices":     oldDownload + hour + "-,EUR",
	} {
		if _, err := flights.ReadPrices(tableFile(t, "prices.csv", table), data.Options{}, nil); !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRealDownloadsHaveEveryHourOnce(t *testing.T) {
	for file, hours := range map[string]int{"prices/entsoe_NL_2023.csv": 365 * 24, "prices/entsoe_DK2_2025.csv": 107*24 - 1} {
		prices, err := flights.ReadPrices(fixture.Real(t, file), data.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		first := prices.Periods[0].Start
		end := first.Add(time.Duration(hours) * time.Hour)
		if _, err := prices.Mean(first, end); err != nil || !prices.Periods[len(prices.Periods)-1].End.Equal(end) || first.UTC().Hour() != 23 {
			t.Errorf("%s: %d periods from %v (%v)", file, len(prices.Periods), first, err)
		}
	}
}

func FuzzReadPrices(f *testing.F) {
	for _, c := range priceTables {
		f.Add(c.table)
	}
	f.Fuzz(func(t *testing.T, table string) {
		prices, err := flights.ReadPrices(tableFile(t, "prices.csv", table), data.Options{}, nil)
		if err != nil {
			if !errors.As(err, new(*data.Error)) {
				t.Errorf("not an input error: %v", err)
			}
			return
		}
		for i, p := range prices.Periods {
			if !p.End.After(p.Start) || i > 0 && p.Start.Before(prices.Periods[i-1].End) || math.IsNaN(p.EURPerKWh) {
				t.Errorf("period %d is %+v", i, p)
			}
		}
	})
}
