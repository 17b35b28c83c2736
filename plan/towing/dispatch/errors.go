package dispatch

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
)

// fewSamples is the least that a bin must keep after ruling out the past.
const fewSamples = 8

// leadEdgesS divide the time left to an estimate into bins.
var leadEdgesS = [...]float64{0, 10 * 60, 20 * 60, 40 * 60, 60 * 60, 120 * 60}

const (
	hours   = 24
	leads   = len(leadEdgesS) + 1
	anyLead = -1 // a schedule is the estimate however much time is left
)

// Errors are the distributions of actual minus estimated time, by direction, hour
// of the day and time left to the estimate.
type Errors struct {
	// Arrivals and Departures count the errors that were learned from.
	Arrivals, Departures int
	Warnings             []string
	Notices              notice.List // the warnings, with their codes

	bins map[bin][]sample // each with what it borrows, sorted
	all  map[bool][]sample
}

type bin struct {
	arrival    bool
	hour, lead int
}

type sample struct {
	errorS float64
	flight string // only of the day itself, whose flights must not learn from their own time
}

func bySize(a, b sample) int { return cmp.Compare(a.errorS, b.errorS) }

func leadBin(leftS float64) int {
	lead, _ := slices.BinarySearch(leadEdgesS[:], leftS)
	return lead
}

// Quantile is the error that a share of the flights stay below, of those with an
// estimate in a given hour of the day and a given time left until then.
func (e *Errors) Quantile(arrival bool, hour int, left time.Duration, share float64) time.Duration {
	errorS := e.of("", arrival, hour, left.Seconds(), math.Inf(-1)).quantile(min(max(share, 0), 1))
	return time.Duration(errorS * float64(time.Second))
}

// of is the distribution of a flight's error, given that it is above floorS.
// hour is that of its estimate, and leftS the time left until then.
func (e *Errors) of(flight string, arrival bool, hour int, leftS, floorS float64) distribution {
	if e == nil {
		return distribution{max(floorS, 0)}
	}
	var errorsS []float64
	for _, pool := range [][]sample{e.bins[bin{arrival, hour, leadBin(leftS)}], e.all[arrival]} {
		errorsS = errorsS[:0]
		first, _ := slices.BinarySearchFunc(pool, sample{errorS: floorS}, bySize)
		for _, s := range pool[first:] {
			if s.flight == "" || s.flight != flight {
				errorsS = append(errorsS, s.errorS)
			}
		}
		if len(errorsS) >= fewSamples {
			break
		}
	}
	if len(errorsS) == 0 {
		return distribution{max(floorS, 0)}
	}
	return thinned(errorsS)
}
