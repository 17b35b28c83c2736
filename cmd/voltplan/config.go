package main

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
)

// configVersion is the newest version of the settings file.
const configVersion = 1

// applyConfig fills the flags that the command line left unset from a TOML
// file. Its keys are flag names. A key holds for every command below its table
// that has the flag, and the innermost table wins.
func applyConfig(cmd *cobra.Command, path string) error {
	if path == "" {
		return nil
	}
	settings, err := readConfig(path)
	if err != nil {
		return err
	}
	if err := checkKeys(cmd.Root(), settings); err != nil {
		return &data.Error{File: path, Cause: err.Error()}
	}
	for scope := cmd; scope != nil; scope = scope.Parent() {
		table := tableOf(scope, settings)
		for _, key := range slices.Sorted(maps.Keys(table)) {
			flag := cmd.Flags().Lookup(key)
			if _, isTable := table[key].(map[string]any); isTable || flag == nil || flag.Changed {
				continue
			}
			if err := setFlag(cmd.Flags(), key, table[key]); err != nil {
				return &data.Error{File: path, Cause: err.Error()}
			}
		}
	}
	return nil
}

func readConfig(path string) (map[string]any, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var settings map[string]any
	if err := toml.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &settings); err != nil {
		fault := &data.Error{File: path, Cause: err.Error()}
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			fault.Line, _ = syntax.Position()
		}
		return nil, fault
	}
	if version, ok := settings["version"]; ok && fmt.Sprint(version) != fmt.Sprint(configVersion) {
		return nil, &data.Error{File: path, Cause: fmt.Sprintf("settings version %v is not one that this voltplan reads (%d)", version, configVersion)}
	}
	delete(settings, "version")
	return settings, nil
}

// tableOf is the table of a command, such as [tow.size], or nil.
func tableOf(cmd *cobra.Command, settings map[string]any) map[string]any {
	if !cmd.HasParent() {
		return settings
	}
	table, _ := tableOf(cmd.Parent(), settings)[cmd.Name()].(map[string]any)
	return table
}

// checkKeys refuses a key that no command would read, which is a misspelling.
func checkKeys(cmd *cobra.Command, table map[string]any) error {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		inner, isTable := table[key].(map[string]any)
		if !isTable {
			if !hasFlag(cmd, key) {
				return fmt.Errorf("%q is no flag of %q or of a command under it", key, cmd.CommandPath())
			}
			continue
		}
		i := slices.IndexFunc(cmd.Commands(), func(c *cobra.Command) bool { return c.Name() == key })
		if i < 0 {
			return fmt.Errorf("[%s] is no command of %q", key, cmd.CommandPath())
		}
		if err := checkKeys(cmd.Commands()[i], inner); err != nil {
			return err
		}
	}
	return nil
}

func hasFlag(cmd *cobra.Command, name string) bool {
	return cmd.Flag(name) != nil || slices.ContainsFunc(cmd.Commands(), func(c *cobra.Command) bool { return hasFlag(c, name) })
}

// setFlag sets a flag to a value, or to each of a list as if it were repeated.
func setFlag(flags *pflag.FlagSet, name string, value any) error {
	items, isList := value.([]any)
	if !isList {
		return flags.Set(name, fmt.Sprint(value))
	}
	if _, takesList := flags.Lookup(name).Value.(pflag.SliceValue); !takesList && len(items) != 1 {
		return fmt.Errorf("%q takes one value here, not a list", name)
	}
	for _, item := range items {
		if err := flags.Set(name, fmt.Sprint(item)); err != nil {
			return err
		}
	}
	return nil
}
