package web

import (
	"context"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/synth"
)

// training is a new model on its way. Its hangar's mutex guards it.
type training struct {
	ID          string
	Stage       string
	Done, Total int
	Running     bool
	Result      *voltplan.FleetTrainResult
	Error       string
	cancel      context.CancelFunc
}

type dataPage struct {
	// Model is the event by which the one in use was adopted, or nil. Fixed says
	// that the server was given one of its own.
	Model    *voltplan.Event
	Fixed    bool
	Training *training
}

func (v *visit) data() (err error) {
	p := dataPage{Fixed: v.options.Model != ""}
	if p.Model, err = voltplan.AdoptedModel(v.r.Context(), v.options.Register); err != nil {
		return err
	}
	v.hangar.mutex.Lock()
	if v.training != nil {
		p.Training, v.page.Refresh = new(*v.training), v.training.Running
	}
	v.hangar.mutex.Unlock()
	return v.show("data", "Data", p)
}

// startTraining scores a model in the background, after training it if it is nil.
func (v *visit) startTraining(candidate *models.Model) error {
	h := v.hangar
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.training != nil && h.training.Running {
		return notice.Invalidf("a model is being trained or scored already: wait for it, or cancel it")
	}
	ctx, cancel := context.WithCancel(v.ctx)
	t := &training{ID: rand.Text(), Stage: "Reading", Running: true, cancel: cancel}
	o := voltplan.FleetTrainOptions{FleetOptions: h.options.FleetOptions, Candidate: candidate}
	o.Progress = func(stage string, done, total int) {
		h.mutex.Lock()
		defer h.mutex.Unlock()
		t.Stage, t.Done, t.Total = stage, done, total
	}
	h.training = t
	v.working.Go(func() {
		defer cancel()
		result, err := voltplan.FleetTrain(ctx, o)
		h.mutex.Lock()
		defer h.mutex.Unlock()
		t.Running = false
		if err != nil {
			t.Error = v.sentence(err.Error())
		} else {
			result.Spell(v.spell)
			t.Result = result
		}
	})
	return v.redirect("/data", nil)
}

// train starts a training, drops it, or adopts its model.
func (v *visit) train() error {
	step := v.r.PathValue("step")
	if step == "start" {
		return v.startTraining(nil)
	}
	v.hangar.mutex.Lock()
	defer v.hangar.mutex.Unlock()
	t, told := v.training, &flash{Summary: "The model in use stays."}
	if t == nil || t.ID != v.r.PostFormValue("id") || step == "adopt" && t.Result == nil {
		return notice.Invalidf("somebody has settled that model meanwhile")
	}
	if step == "adopt" {
		if _, err := voltplan.FleetImport(v.r.Context(), voltplan.FleetImportOptions{Entry: v.entry(0), Trained: t.Result.Trained}); err != nil {
			return err
		}
		told.Summary = "The new model is in use."
	}
	t.cancel()
	v.training = nil
	return v.redirect("/data", told)
}

// takeTour shows this visitor a simulated fleet, in a register of its own, or their own again.
func (v *visit) takeTour() error {
	if v.r.PathValue("step") != "start" {
		v.setCookie(tourCookie, "")
		return v.redirect("/", nil)
	}
	dir, err := os.MkdirTemp(v.scratch, "tour")
	if err != nil {
		return err
	}
	v.Server.mutex.Lock()
	made := v.tour != nil
	v.Server.mutex.Unlock()
	if !made {
		var o voltplan.ScheduleOptions
		o.Register, o.Start = filepath.Join(dir, "fleet.db"), synth.FleetMonday.Format(time.DateOnly)
		files := voltplan.FleetImportOptions{Entry: voltplan.Entry{Register: o.Register, Who: "simulator", On: synth.FleetMonday.AddDate(0, 0, -1).Format(time.DateOnly)}}
		files.Files = []string{filepath.Join(dir, "fleet"), filepath.Join(dir, "fleet.csv"), filepath.Join(dir, "calendar.csv")}
		if err = synth.WriteFleet(v.r.Context(), dir, 1); err == nil {
			_, err = voltplan.FleetImport(v.r.Context(), files)
		}
		if err != nil {
			return errors.Join(err, os.RemoveAll(dir))
		}
		v.Server.mutex.Lock()
		v.tour = newHangar(o)
		v.Server.mutex.Unlock()
	}
	v.setCookie(tourCookie, "on")
	return v.redirect("/", nil)
}
