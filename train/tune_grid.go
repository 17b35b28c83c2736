package train

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
)

const (
	gridVersion = 1
	maxTrials   = 10_000
)

// Trial is one point of a grid search.
type Trial struct {
	Kind    models.Kind    `json:"model"`
	Top     int            `json:"top,omitempty"`
	Network NetworkOptions `json:"network"`
}

// gridKeys sets each key of a grid in a trial, or reports what it wants instead.
var gridKeys = map[string]func(t *Trial, value any) error{
	"model": func(t *Trial, value any) (err error) {
		t.Kind, err = models.ParseKind(fmt.Sprint(value))
		return err
	},
	"backbone":   func(t *Trial, value any) error { return setName(&t.Network.Backbone, value) },
	"loss":       func(t *Trial, value any) error { return setName(&t.Network.Loss, value) },
	"top":        func(t *Trial, value any) error { return setCount(&t.Top, value, 0) },
	"components": func(t *Trial, value any) error { return setCount(&t.Network.Components, value, 1) },
	"lag":        func(t *Trial, value any) error { return setCount(&t.Network.Lag, value, 1) },
	"batch":      func(t *Trial, value any) error { return setCount(&t.Network.Batch, value, 1) },
	"steps":      func(t *Trial, value any) error { return setCount(&t.Network.Steps, value, 1) },
	"rate": func(t *Trial, value any) error {
		if err := setNumber(&t.Network.Rate, value); err != nil || t.Network.Rate == 0 {
			return errors.New("want a number above 0")
		}
		return nil
	},
	"dropout": func(t *Trial, value any) error {
		t.Network.Dropout = new(float64)
		return setNumber(t.Network.Dropout, value)
	},
	"hidden": func(t *Trial, value any) error {
		widths, _ := value.([]any)
		if len(widths) == 0 {
			return errors.New("want a list of widths for each network, as in [[64, 64], [32, 32, 32]]")
		}
		t.Network.Hidden = make([]int, len(widths))
		for i, width := range widths {
			if err := setCount(&t.Network.Hidden[i], width, 1); err != nil {
				return err
			}
		}
		return nil
	},
}

func setCount(count *int, value any, least int64) error {
	whole, ok := value.(int64)
	if !ok || whole < least {
		return fmt.Errorf("want a whole number from %d up", least)
	}
	*count = int(whole)
	return nil
}

func setName(name *string, value any) error {
	if *name, _ = value.(string); *name == "" {
		return errors.New("want a name in quotes")
	}
	return nil
}

func setNumber(number *float64, value any) error {
	switch value := value.(type) {
	case float64:
		*number = value
	case int64:
		*number = float64(value)
	default:
		return errors.New("want a number")
	}
	return nil
}

// ReadGrid reads a TOML file in which each key lists the values to try, and
// returns every combination. The keys are model, top, and those of
// [NetworkOptions] in lower case. What the file leaves out is as in base.
// Combinations that differ only in what their model ignores count once.
func ReadGrid(path string, base Trial) ([]Trial, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var grid map[string]any
	if err = toml.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &grid); err == nil {
		var trials []Trial
		if trials, err = expandGrid(grid, base); err == nil {
			return trials, nil
		}
	}
	fault := &data.Error{File: path, Cause: err.Error()}
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		fault.Line, _ = syntax.Position()
	}
	return nil, fault
}

func expandGrid(grid map[string]any, base Trial) ([]Trial, error) {
	if version, ok := grid["version"]; ok && version != int64(gridVersion) {
		return nil, fmt.Errorf("grid version %v is not one that this voltplan reads (%d)", version, gridVersion)
	}
	delete(grid, "version")
	if len(grid) == 0 {
		return nil, errors.New("the grid is empty: list values to try, as in rate = [0.001, 0.01]")
	}
	trials := []Trial{base}
	for _, key := range slices.Sorted(maps.Keys(grid)) {
		var err error
		if trials, err = cross(trials, key, grid[key]); err != nil {
			return nil, err
		}
	}
	var distinct []Trial
	for _, t := range trials {
		var err error
		if t.Network, err = t.Network.settled(t.Kind); err != nil {
			return nil, err
		}
		if t.Kind != trials[0].Kind && (givesCosts(t.Kind) || givesCosts(trials[0].Kind)) {
			lifeless := t.Kind
			if !givesCosts(lifeless) {
				lifeless = trials[0].Kind
			}
			return nil, fmt.Errorf("%s predicts no life, so it cannot be ranked with other models: give it a grid of its own", lifeless)
		}
		if !slices.ContainsFunc(distinct, func(other Trial) bool { return reflect.DeepEqual(t, other) }) {
			distinct = append(distinct, t)
		}
	}
	return distinct, nil
}

// cross repeats each trial with each of a key's values.
func cross(trials []Trial, key string, listed any) (crossed []Trial, err error) {
	values, isList := listed.([]any)
	if !isList {
		values = []any{listed}
	}
	switch {
	case gridKeys[key] == nil:
		return nil, fmt.Errorf("%q cannot be tuned: choose from %s", key, strings.Join(slices.Sorted(maps.Keys(gridKeys)), ", "))
	case len(values) == 0:
		return nil, fmt.Errorf("%s lists no value", key)
	case len(trials)*len(values) > maxTrials:
		return nil, fmt.Errorf("the grid has more than the limit of %d combinations", maxTrials)
	}
	for _, t := range trials {
		for _, value := range values {
			if err := gridKeys[key](&t, value); err != nil {
				return nil, fmt.Errorf("%s has %v: %w", key, value, err)
			}
			crossed = append(crossed, t)
		}
	}
	return crossed, nil
}

// Setting is one setting of a [Trial]. Its key is also the name of its flag.
type Setting struct {
	Key   string
	Value any // a string, an int, a float64 or a []int
}

// Settings lists what the trial sets.
func (t Trial) Settings() []Setting {
	n := t.Network
	all := slices.DeleteFunc([]Setting{
		{"model", string(t.Kind)}, {"top", t.Top}, {"hidden", n.Hidden}, {"components", n.Components},
		{"lag", n.Lag}, {"rate", n.Rate}, {"batch", n.Batch}, {"steps", n.Steps}, {"backbone", n.Backbone}, {"loss", n.Loss},
	}, func(s Setting) bool { return reflect.ValueOf(s.Value).IsZero() })
	if n.Dropout != nil {
		all = append(all, Setting{"dropout", *n.Dropout})
	}
	return all
}

// Text is the value as a command line spells it.
func (s Setting) Text() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Value), "[]"), " ", ",")
}
