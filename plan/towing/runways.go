package towing

import (
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// RunwayUse is a runway and the hours in which it is used. Equal times mean all
// day, and From after To means through midnight.
type RunwayUse struct {
	Runway   string
	From, To time.Duration // since midnight
}

// ParseRunwayUses reads runways such as "18R", or "18C@06:30-22:30" for part of the day.
func ParseRunwayUses(texts []string) ([]RunwayUse, error) {
	uses := make([]RunwayUse, len(texts))
	for i, text := range texts {
		name, hours, timed := strings.Cut(text, "@")
		uses[i].Runway = strings.TrimSpace(name)
		from, to, _ := strings.Cut(hours, "-")
		fromOK, toOK := true, true
		if timed {
			uses[i].From, fromOK = data.ParseClock(strings.TrimSpace(from))
			uses[i].To, toOK = data.ParseClock(strings.TrimSpace(to))
		}
		if uses[i].Runway == "" || !fromOK || !toOK || max(uses[i].From, uses[i].To) > 24*time.Hour || min(uses[i].From, uses[i].To) < 0 {
			return nil, data.Invalidf("%q is not a runway such as 18R, or one with its hours such as 18R@06:30-22:30", text)
		}
	}
	return uses, nil
}

func sinceMidnight(t time.Time) time.Duration {
	return time.Duration(t.Hour())*time.Hour + time.Duration(t.Minute())*time.Minute
}

func (u RunwayUse) covers(t time.Time) bool {
	clock := sinceMidnight(t)
	if u.From < u.To {
		return clock >= u.From && clock < u.To
	}
	return clock >= u.From || clock < u.To
}

// rota hands out the runways that are open at the time, in turn.
type rota struct {
	uses []RunwayUse
	next int
}

func (r *rota) take(t time.Time) (runway string, ok bool) {
	for range r.uses {
		use := r.uses[r.next%len(r.uses)]
		r.next++
		if use.covers(t) {
			return use.Runway, true
		}
	}
	return "", false
}
