package main

import (
	"reflect"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/models"
)

const tuneLine = "tune --grid grid.toml --model lstm --steps 200 --folds 2"

func TestTuneShardsMergeToTheWholeRun(t *testing.T) {
	inGaugeFolder(t)
	putText(t, "grid.toml", "hidden = [[8, 8]]\nrate = [0.0001, 0.02]\ndropout = [0, 0.5]")
	whole, _ := onGauges(t, exitDone, tuneLine+" --json")
	for _, shard := range []string{"1/3", "2/3", "3/3"} {
		onGauges(t, exitDone, tuneLine+" --shard "+shard)
	}
	if merged, _ := onGauges(t, exitDone, tuneLine+" --merge 3 --json"); merged != whole {
		t.Errorf("merged: %s\nwhole: %s", merged, whole)
	}
	if resumed, stderr := onGauges(t, exitDone, tuneLine+" --json"); resumed != whole || !strings.Contains(stderr, "8 scores") {
		t.Errorf("resumed: %s%s\nwhole: %s", stderr, resumed, whole)
	}
	putText(t, "grid.toml", "hidden = [[8, 8]]\nrate = [0.0001, 0.03]\ndropout = [0, 0.5]")
	onGauges(t, exitBadInput, tuneLine+" --merge 3")
}

func TestTheBestSettingsKeepWhatTheyWereTunedFor(t *testing.T) {
	putStraightCells(t)
	putText(t, "grid.toml", "dropout = [0, 0.5]")
	stdout, _ := voltplan(t, exitDone, "tune cells.csv --grid grid.toml --model end-to-end --steps 10 --folds 2 --eol 0.9 --failure-cost 5000 -o out")
	if !strings.HasPrefix(stdout, "The best of 1 setting ") {
		t.Errorf("one layer has no dropout to tune: %s", stdout)
	}
	_, advice, _ := strings.Cut(stdout, "To use it: voltplan ")
	advice, _, _ = strings.Cut(advice, "\n")
	for _, line := range []string{advice, "train --config out/best.toml"} {
		voltplan(t, exitDone, line+" cells.csv -o tuned.model")
		if m, err := models.Load("tuned.model"); err != nil || m.EndOfLife.Health != 0.9 || m.Stakes.Failure != 5000 {
			t.Errorf("%s trains for something else: %v", line, err)
		}
	}
}

func TestTrainReadsTheBestSettings(t *testing.T) {
	inGaugeFolder(t)
	putText(t, "grid.toml", "hidden = [[8, 8]]\nrate = [0.0001, 0.02]\ndropout = 0")
	if stdout, _ := onGauges(t, exitDone, tuneLine+" -o out"); !strings.HasPrefix(stdout, "The best of 2 settings is model lstm, rate 0.02,") {
		t.Errorf("got %s", stdout)
	}
	onGauges(t, exitDone, "train --config out/best.toml -o tuned.model")
	onGauges(t, exitDone, "train --model lstm --steps 200 --hidden 8,8 --rate 0.02 --dropout 0 -o typed.model")
	tuned, err := models.Load("tuned.model")
	if typed, _ := models.Load("typed.model"); err != nil || !reflect.DeepEqual(tuned, typed) {
		t.Errorf("best.toml trains another model: %v", err)
	}
}
