package train

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/models"
)

func readGridText(t *testing.T, text string) ([]Trial, error) {
	path := filepath.Join(t.TempDir(), "grid.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadGrid(path, Trial{Kind: models.MDN})
}

// For each of two tops: 2·2·2 mdn, 2·2 lstm, which has no components, and one auto.
func TestGridHasEachCombinationOnce(t *testing.T) {
	trials, err := ReadGrid(fixture.Format(t, "tune-grid-v1.toml"), Trial{})
	if err != nil || len(trials) != 2*(8+4+1) {
		t.Fatalf("%d trials: %v", len(trials), err)
	}
	const want = "[{model mdn} {hidden [8 8]} {components 1} {lag 50} {rate 0.001} {batch 32} {steps 100} {dropout 0}]"
	if got := fmt.Sprint(trials[0].Settings()); got != want {
		t.Errorf("the first is %s, want %s", got, want)
	}
}

func TestBadGridsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "empty",
		"\nrate = [0.1":          "line 2",
		"rates = [0.1]":          "choose from",
		"rate = []":              "no value",
		"rate = [0]":             "above 0",
		"rate = [nan]":           "learning rate",
		"batch = [1.5]":          "whole number",
		"hidden = [64, 64]":      "list of widths",
		"dropout = 2":            "below 1",
		"model = ['tree']":       "no model",
		"model = ['spo', 'mdn']": "of its own",
		"version = 2\nlag = 1":   "version 2",
		"lag = [" + strings.Repeat("1,", maxTrials+1) + "]": "limit",
	} {
		_, err := readGridText(t, text)
		if _, ok := errors.AsType[*data.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func TestTuneResumesToTheSameResult(t *testing.T) {
	trials, err := readGridText(t, "hidden = [[8]]\nsteps = 200\nrate = [1e-6, 0.01, 1e-5]")
	folds, foldErr := SplitFolds(gaugedCells(10, 1), 2, 1)
	if err := errors.Join(err, foldErr); err != nil {
		t.Fatal(err)
	}
	path, o := filepath.Join(t.TempDir(), "state.json"), smallNetwork(models.MDN)
	tune := func(ctx context.Context, path string, o Options) (before, after int, scores []TrialScore, err error) {
		state, err := OpenTuneState(path)
		if err != nil {
			t.Fatal(err)
		}
		before = state.Len()
		scores, err = Tune(ctx, folds, trials, o, state)
		return before, state.Len(), scores, err
	}
	whole, err := Tune(t.Context(), folds, trials, o, nil)
	if err != nil || RankTrials(whole)[0].Trial.Network.Rate != 0.01 {
		t.Fatalf("the only rate that can learn did not win: %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupted := o
	interrupted.Progress = func(int, int) { cancel() }
	if _, _, _, err := tune(ctx, path, interrupted); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	before, after, resumed, err := tune(t.Context(), path, o)
	same := slices.EqualFunc(resumed, whole, func(a, b TrialScore) bool { return slices.Equal(a.Losses, b.Losses) && a.MAE == b.MAE })
	if err != nil || before == 0 || after != 6 || !same {
		t.Errorf("resumed from %d scores to %d, the same: %v, error %v", before, after, same, err)
	}

	folds[0].Train[0].Values[3][1]++
	if _, after, _, _ := tune(t.Context(), path, o); after != 12 {
		t.Errorf("after one value changed there are %d scores, want all six again", after)
	}
}

func TestTuneStateFiles(t *testing.T) {
	state, err := OpenTuneState(fixture.Format(t, "tune-state-v1.json"))
	if err != nil {
		t.Fatal(err)
	}
	kept, err := state.remembered(t.Context(), "0123456789abcdef0123456789abcdef", func() (storedScore, error) {
		return storedScore{}, errors.New("the stored score was not found")
	})
	if err != nil || kept.score().CRPS != 20.5 {
		t.Errorf("got %+v, %v", kept, err)
	}
	for text, want := range map[string]string{`{"kind":"tune-state","version":2}`: "newer", `{"kind":"tune-st`: "damaged", `{}`: "not the state"} {
		path := filepath.Join(t.TempDir(), "state.json")
		writeErr := os.WriteFile(path, []byte(text), 0o600)
		if _, err := OpenTuneState(path); writeErr != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func FuzzReadGrid(f *testing.F) {
	sample, err := os.ReadFile(fixture.Format(f, "tune-grid-v1.toml"))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(sample))
	f.Add("model = 'lstm-mc'\ndropout = [0.1, 0.5]")
	f.Fuzz(func(t *testing.T, text string) {
		trials, err := readGridText(t, text)
		if _, named := errors.AsType[*data.Error](err); named == (len(trials) > 0) {
			t.Fatalf("%d trials, and error %v", len(trials), err)
		}
		for _, trial := range trials {
			if err := trial.Network.validate(trial.Kind); err != nil {
				t.Errorf("%v cannot be trained: %v", trial.Settings(), err)
			}
		}
	})
}

func FuzzTuneState(f *testing.F) {
	f.Add(`{"kind":"tune-state","version":1,"scores":{"a":{"measures":{"crps":2},"warnings":["w"]}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		path := filepath.Join(t.TempDir(), "state.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		state, err := OpenTuneState(path)
		if _, named := errors.AsType[*data.Error](err); named {
			return
		}
		_, saveErr := state.remembered(t.Context(), "a new key", func() (storedScore, error) { return storedScore{}, nil })
		again, err := OpenTuneState(path)
		if err := errors.Join(saveErr, err); err != nil || again.Len() != state.Len() {
			t.Errorf("the state did not survive saving: %v", err)
		}
	})
}
