package train

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"sync"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

const (
	stateKind    = "tune-state"
	stateVersion = 1
)

// TuneState keeps the scores that a grid search has finished, so that it can be
// resumed or its grid widened. A score is filed under a digest of its fold's
// cells and of all its settings, so it is never reused for other data.
type TuneState struct {
	path   string
	mutex  sync.Mutex
	stored stateFile
}

type stateFile struct {
	Kind    string                 `json:"kind"`
	Version int                    `json:"version"`
	Scores  map[string]storedScore `json:"scores"`
}

// storedScore is one trial on one fold. It leaves out what is not known, since
// JSON has no NaN.
type storedScore struct {
	Measures map[string]float64 `json:"measures"`
	Warnings []string           `json:"warnings,omitempty"`
}

func (s *Score) measures() map[string]*float64 {
	return map[string]*float64{
		"mae": &s.MAE, "rmse": &s.RMSE, "crps": &s.CRPS, "coverage90": &s.Coverage90,
		"cost_rmse": &s.CostRMSE, "regret": &s.Regret,
	}
}

func store(score Score, warnings []string) storedScore {
	stored := storedScore{Measures: map[string]float64{}, Warnings: warnings}
	for name, value := range score.measures() {
		if !math.IsNaN(*value) && !math.IsInf(*value, 0) {
			stored.Measures[name] = *value
		}
	}
	return stored
}

func (s storedScore) score() (score Score) {
	for _, field := range score.fields() {
		*field = math.NaN()
	}
	for name, field := range score.measures() {
		if value, ok := s.Measures[name]; ok {
			*field = value
		}
	}
	return score
}

// OpenTuneState reads the state at path, or starts one if there is no such
// file.
func OpenTuneState(path string) (*TuneState, error) {
	s := &TuneState{path: path, stored: stateFile{stateKind, stateVersion, map[string]storedScore{}}}
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	} else if err != nil {
		return nil, err
	}
	s.stored = stateFile{}
	switch err := json.Unmarshal(content, &s.stored); {
	case s.stored.Kind == stateKind && s.stored.Version > stateVersion:
		return nil, &data.Error{File: path, Cause: fmt.Sprintf("the state has version %d, newer than this voltplan reads (%d); upgrade voltplan", s.stored.Version, stateVersion)}
	case err != nil || s.stored.Kind != stateKind || s.stored.Scores == nil:
		return nil, &data.Error{File: path, Cause: "not the state of a grid search, or a damaged one: delete it, or choose another `State`"}
	}
	return s, nil
}

// Len is the number of scores kept, each of one trial on one fold.
func (s *TuneState) Len() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.stored.Scores)
}

// remembered returns the score filed under a key, working it out and saving it
// if there is none.
func (s *TuneState) remembered(ctx context.Context, key string, work func() (storedScore, error)) (storedScore, error) {
	if s == nil {
		return work()
	}
	s.mutex.Lock()
	score, ok := s.stored.Scores[key]
	s.mutex.Unlock()
	if ok {
		return score, nil
	}
	score, err := work()
	if err != nil {
		return score, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.stored.Scores[key] = score
	// Finished work is saved even if an interruption has just come.
	return score, data.WriteFile(context.WithoutCancel(ctx), s.path, func(w io.Writer) error { return json.NewEncoder(w).Encode(s.stored) })
}

// foldDigest changes with any value of any of the fold's cells.
func foldDigest(fold Fold) []byte {
	digest := sha256.New()
	for _, cells := range [][]features.Cell{fold.Train, fold.Test} {
		for _, c := range cells {
			fmt.Fprintf(digest, "%q %v %v %v %v %q %v\n", c.Cell, c.Life, c.Failed, c.Cycles, c.CapacityAh, c.Names, c.Values)
			if c.Health != nil || c.NewCapacityAh != 0 { // else the digest stays that of stored states
				fmt.Fprintln(digest, c.Health, c.NewCapacityAh)
			}
		}
		fmt.Fprintln(digest, fold.LastOnly)
	}
	return digest.Sum(nil)
}

func scoreKey(fold []byte, t Trial, o Options) (string, error) {
	settings, err := json.Marshal([]any{fold, t, o.EndOfLife, o.Features, o.Cap, o.Stakes, o.Seed})
	digest := sha256.Sum256(settings)
	return fmt.Sprintf("%x", digest[:16]), err
}
