package main

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// fileList is a list of paths, in which a comma separates nothing.
type fileList []string

// bind adds a flag that sets an option, whose present value is the default. A
// duration is typed in minutes.
func bind(cmd *cobra.Command, option any, name, usage string) *pflag.Flag {
	flags := cmd.Flags()
	switch p := option.(type) {
	case *bool:
		flags.BoolVar(p, name, *p, usage)
	case *int:
		flags.IntVar(p, name, *p, usage)
	case *float64:
		flags.Float64Var(p, name, *p, usage)
	case *string:
		flags.StringVar(p, name, *p, usage)
	case *time.Duration:
		minutesFlag(cmd, name, p.Minutes(), usage, func(d time.Duration) { *p = d })
	case *[]int:
		flags.IntSliceVar(p, name, *p, usage)
	case *[]float64:
		flags.Float64SliceVar(p, name, *p, usage)
	case *[]string:
		flags.StringSliceVar(p, name, *p, usage)
	case *fileList:
		flags.StringArrayVar((*[]string)(p), name, *p, usage)
	case *[]time.Duration:
		flags.DurationSliceVar(p, name, *p, usage)
	default:
		panic(fmt.Sprintf("--%s: no flag takes a %T", name, option))
	}
	flag := flags.Lookup(name)
	if _, isFloats := option.(*[]float64); isFloats && flag.DefValue == "[]" {
		flag.DefValue = "" // which the help would show
	}
	return flag
}

// optional adds a flag for an option that stays nil unless the flag is given.
// The help gives shown as its default.
func optional[T any](cmd *cobra.Command, option **T, shown T, name, usage string) {
	flag := bind(cmd, &shown, name, usage)
	afterParsing(cmd, func() error {
		if flag.Changed {
			*option = &shown
		}
		return nil
	})
}

// parsed is the value of a flag that has a syntax of its own.
type parsed struct {
	text  string
	parse func(text string) error
}

func (p *parsed) Set(text string) error {
	p.text = text
	return p.parse(text)
}

func (p *parsed) String() string { return p.text }
func (*parsed) Type() string     { return "value" }

// parsedFlag adds a flag whose text goes to parse. The help gives shown as its default.
func parsedFlag(cmd *cobra.Command, name, shown, usage string, parse func(text string) error) {
	cmd.Flags().Var(&parsed{shown, parse}, name, usage)
}

// minutesFlag adds a flag for a duration in which a bare number is minutes.
func minutesFlag(cmd *cobra.Command, name string, defaultMin float64, usage string, set func(time.Duration)) {
	parsedFlag(cmd, name, fmt.Sprint(defaultMin), usage+", in `MINUTES`", func(text string) error {
		d, err := parseDuration(text, "m")
		if err != nil || d < 0 {
			return errors.New("want minutes from 0 up, such as 45, or a time such as 1h30m")
		}
		set(d)
		return nil
	})
}

// parseDuration reads a duration, in which a bare number has the given unit.
func parseDuration(text, unit string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += unit
	}
	return time.ParseDuration(text)
}

// afterParsing has a step run once the flags and the settings are read.
func afterParsing(cmd *cobra.Command, step func() error) {
	earlier := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if earlier != nil {
			if err := earlier(cmd, args); err != nil {
				return err
			}
		}
		return step()
	}
}
