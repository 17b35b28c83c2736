package dispatch

import (
	"math"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
)

const (
	// tickS is the time between two looks at the feed.
	tickS = 60
	// sameFlightS is how far an estimate may be from a flight's schedule to be its own.
	sameFlightS = 12 * 3600
)

// Feed is what is known of the flights' times as the day goes on. A flight's
// estimate is its schedule, then each update, and at last its actual time.
type Feed struct {
	// NoticeS is how long ahead an actual time becomes known. However short
	// that is, an aircraft calls a minute before it needs its vehicle.
	NoticeS float64 `json:"notice_s"`
	// Updates lists each tow's estimates as they were seen. It may be nil.
	Updates [][]Update `json:"updates,omitempty"`
}

// Update is one estimate of a landing or off-block time.
type Update struct {
	SeenS     float64 `json:"seen_s"`
	EstimateS float64 `json:"estimate_s"`
}

// NewFeed gives each tow its estimates from a log that is sorted by when they
// were seen. It also counts the tows for which the log has any.
func NewFeed(day *towing.Day, log []flights.MovementEstimate, noticeS float64) (feed Feed, matched int) {
	feed = Feed{NoticeS: noticeS, Updates: make([][]Update, len(day.Tows))}
	named := map[string][]int{}
	for i, tow := range day.Tows {
		named[tow.Flight] = append(named[tow.Flight], i)
	}
	for _, e := range log {
		update := Update{e.SeenAt.Sub(day.Start).Seconds(), e.Estimate.Sub(day.Start).Seconds()}
		nearest, nearestS := -1, float64(sameFlightS)
		for _, i := range named[e.Flight] {
			if offS := math.Abs(update.EstimateS - day.Tows[i].ScheduledS); offS < nearestS && (!e.HasDirection || e.Arrival == day.Tows[i].Arrival) {
				nearest, nearestS = i, offS
			}
		}
		if nearest < 0 {
			continue
		}
		feed.Updates[nearest] = append(feed.Updates[nearest], update)
		if len(feed.Updates[nearest]) == 1 {
			matched++
		}
	}
	return feed, matched
}

// pickUpAfterS is the time from a flight's landing or off-block to its pick-up.
func pickUpAfterS(day *towing.Day, tow towing.Tow) float64 {
	return day.ReadyS(tow) - day.HandlingS(tow) - tow.TimeS
}

// noticeS is how long ahead a tow's actual time becomes known.
func (f Feed) noticeS(day *towing.Day, tow towing.Tow) float64 {
	return max(f.NoticeS, tickS-pickUpAfterS(day, tow))
}

// at is the estimate of one of a day's tows at a time, and whether that is its
// actual time. It is the only way by which a planner other than the oracle
// learns an actual time.
func (f Feed) at(day *towing.Day, tow int, nowS float64) (estimateS float64, known bool) {
	if t := day.Tows[tow]; nowS >= t.TimeS-f.noticeS(day, t) {
		return t.TimeS, true
	}
	return f.latest(day, tow, nowS), false
}

func (f Feed) latest(day *towing.Day, tow int, nowS float64) (estimateS float64) {
	estimateS = day.Tows[tow].ScheduledS
	if f.Updates != nil {
		for _, update := range f.Updates[tow] {
			if update.SeenS <= nowS {
				estimateS = update.EstimateS
			}
		}
	}
	return estimateS
}
