package main

import (
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
)

// minutes is a duration in which a bare number is minutes.
type minutes time.Duration

func minutesFlag(set *pflag.FlagSet, target *time.Duration, name string, value time.Duration, usage string) {
	*target = value
	set.Var((*minutes)(target), name, usage+", in `MINUTES`")
}

func (m *minutes) Set(text string) error {
	d, err := parseDuration(text, "m")
	if err != nil || d < 0 {
		return data.Invalidf("want minutes from 0 up, such as 45, or a time such as 1h30m")
	}
	*m = minutes(d)
	return nil
}

func (m *minutes) String() string {
	return strconv.FormatFloat(time.Duration(*m).Minutes(), 'f', -1, 64)
}

func (*minutes) Type() string { return "minutes" }

// parseDuration reads a duration, in which a bare number has the given unit.
func parseDuration(text, unit string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += unit
	}
	return time.ParseDuration(text)
}
