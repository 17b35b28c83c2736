package voltplan

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Common are the options that every job takes.
type Common struct {
	// Tables settles what the files of tables leave open.
	Tables data.Options
	// Seed is that of the random draws; nil for 1.
	Seed *uint64
	// Progress, unless nil, hears how far the job is.
	Progress Progress `json:"-"`
}

func (c *Common) setDefaults() { orDefault(&c.Seed, 1) }

// Progress hears that done of the total steps of a stage, such as "Sizing hubs",
// are over. Calls may come from any goroutine, but one at a time.
type Progress func(stage string, done, total int)

// of is the callback of one stage, as the packages below take it.
func (p Progress) of(stage string) func(done, total int) {
	if p == nil {
		return func(int, int) {}
	}
	return func(done, total int) { p(stage, done, total) }
}

// orDefault gives a value to an option that has none.
func orDefault[T any](option **T, value T) {
	if *option == nil {
		*option = &value
	}
}

// valueOr is an option's value, or another if it has none.
func valueOr[T any](option *T, other T) T {
	if option == nil {
		return other
	}
	return *option
}

// distinct returns the values of a sweep in order, each once.
func distinct[T cmp.Ordered](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

// maxSweepValues bounds one sweep, whose results are all held in memory.
const maxSweepValues = 50

// parseDate reads an option that is a date.
func parseDate(option, text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return date, notice.Invalidf("%s %s: want a date as year-month-day, such as 2025-10-01", option, text)
	}
	return date, nil
}
