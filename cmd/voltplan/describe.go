package main

import (
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// describeVerb is the hidden command from which the Python package's functions are made.
const describeVerb = "__describe"

type commandDescription struct {
	Name  string            `json:"name"` // such as "tow size"
	Use   string            `json:"use"`
	Short string            `json:"short"`
	Long  string            `json:"long"`
	Flags []flagDescription `json:"flags"`
}

type flagDescription struct {
	Name        string `json:"name"`
	Type        string `json:"type"` // pflag's name for it
	Placeholder string `json:"placeholder"`
	Usage       string `json:"usage"`
	Default     string `json:"default"`
	Required    bool   `json:"required"`
	Table       bool   `json:"table"` // it names a table to be read
}

// describe writes every command that does work, with its flags, as JSON.
func describe(w io.Writer) error {
	return json.NewEncoder(w).Encode(describeUnder(new(app).rootCommand()))
}

func describeUnder(parent *cobra.Command) (all []commandDescription) {
	for _, cmd := range parent.Commands() {
		if cmd.Annotations[onlyHolds] == "" {
			all = append(all, describeCommand(cmd))
		}
		all = append(all, describeUnder(cmd)...)
	}
	return all
}

func describeCommand(cmd *cobra.Command) commandDescription {
	d := commandDescription{Name: strings.TrimPrefix(cmd.CommandPath(), "voltplan "), Use: cmd.Use, Short: cmd.Short, Long: cmd.Long}
	add := func(flag *pflag.Flag) {
		if flag.Hidden || flag.Name == "json" {
			return
		}
		placeholder, usage := pflag.UnquoteUsage(flag)
		d.Flags = append(d.Flags, flagDescription{
			Name: flag.Name, Type: flag.Value.Type(), Placeholder: placeholder, Usage: usage, Default: flag.DefValue,
			Required: flag.Annotations[cobra.BashCompOneRequiredFlag] != nil,
			Table:    strings.Contains(placeholder, "FILE") && !namesOtherFile(d.Name, flag.Name),
		})
	}
	cmd.LocalFlags().VisitAll(add)
	cmd.InheritedFlags().VisitAll(add)
	return d
}

// namesOtherFile knows the flags whose file is written, or is no table.
func namesOtherFile(command, flag string) bool {
	return slices.Contains([]string{"output", "config", "register", "model", "grid", "ageing"}, flag) ||
		strings.HasPrefix(flag, "write-") || command == "tune" && flag == "state"
}
