package models

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
)

// storedModels has every kind, in each version that it was written in.
var storedModels = []string{"auto-v1", "mdn-v1", "lstm-v1", "lstm-mc-v1", "spo-v1", "age-v1", "auto-v2", "fade-v2", "two-stage-v2", "end-to-end-v2"}

func storedFile(tb testing.TB, name string) []byte {
	content, err := os.ReadFile(fixture.Format(tb, name+".model"))
	if err != nil {
		tb.Fatal(err)
	}
	return content
}

// midLife has the features of every stored model.
var midLife = features.History{
	Cell: "b", Cycles: []int{0, 100, 200, 300}, CapacityAh: []float64{1, 0.97, 0.94, 0.91},
	Names: []string{"gauge"}, Values: [][]float64{{5}, {4}, {3}, {2}},
}

func TestStoredModelsOpenWhole(t *testing.T) {
	for _, kind := range storedModels {
		var again bytes.Buffer
		m, err := decode(storedFile(t, kind))
		if err == nil {
			err = m.Write(&again)
		}
		if err != nil || !bytes.Equal(again.Bytes(), storedFile(t, kind)) {
			t.Errorf("%s is not written back as it was read (error %v)", kind, err)
		}
	}
}

// The figures are those that each model gave when its file was written.
func TestStoredModelsPredictAsTheyDid(t *testing.T) {
	for kind, want := range map[string]float64{"auto-v1": 180.29475, "age-v1": 180.00038, "auto-v2": 208.14988, "fade-v2": 201.73221, "two-stage-v2": 180.80048, "end-to-end-v2": 182.46470} {
		m, err := decode(storedFile(t, kind))
		if err != nil {
			t.Fatal(err)
		}
		forecasts, err := m.Predict(midLife, []int{320})
		if err == nil && m.Kind == EndToEnd {
			forecasts[0].Life = forecasts[0].Due
		}
		if err != nil || math.Abs(forecasts[0].Life.Mean()/want-1) > 1e-6 {
			t.Errorf("%s predicts %v (error %v), want %v", kind, forecasts[0].Life.Mean(), err, want)
		}
	}
}

func TestUnsoundFilesAreRefusedWithTheReason(t *testing.T) {
	sound := string(storedFile(t, "age-v1"))
	for content, want := range map[string]string{
		"":                    "not a voltplan model",
		"cell,cycle\n":        "not a voltplan model",
		sound[:len(sound)-20]: "checksum",
		strings.Replace(sound, "0.85", "0.95", 1):         "checksum",
		strings.Replace(sound, "model 1 ", "model 3 ", 1): "newer than this voltplan",
	} {
		path := filepath.Join(t.TempDir(), "fleet.model")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Load(path)
		if fault, ok := errors.AsType[*data.Error](err); !ok || fault.File != path || !strings.Contains(fault.Cause, want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

// FuzzModel goes behind the checksum: whatever is accepted must predict without a panic.
func FuzzModel(f *testing.F) {
	for _, kind := range storedModels {
		_, body, _ := bytes.Cut(storedFile(f, kind), []byte("\n"))
		f.Add(body, strings.HasSuffix(kind, "-v1"))
	}
	f.Fuzz(func(t *testing.T, body []byte, first bool) {
		version := fileVersion
		if first {
			version = 1
		}
		m, err := decodeBody(body, version)
		if err != nil {
			return
		}
		if conditions, _, err := m.Assess(t.Context(), []features.History{midLife}); err == nil && conditions[0].Life.Quantile(0.5) < 0 {
			t.Errorf("a negative life: %+v", conditions[0])
		}
	})
}
