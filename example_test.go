package voltplan_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/synth"
)

// From cycling logs to a saved week: its page, workbook, calendar and plan.
func Example() {
	ctx, dir := context.Background(), simulatedOperator()
	defer os.RemoveAll(dir)
	var lab voltplan.TrainOptions
	lab.Files = []string{filepath.Join(dir, "logs")}
	model, err := voltplan.Train(ctx, lab)
	if err != nil {
		log.Fatal(err)
	}
	var o voltplan.ScheduleOptions
	o.Files, o.Fleet = []string{filepath.Join(dir, "fleet")}, filepath.Join(dir, "fleet.xlsx")
	o.Trained, o.Start = model.Trained, "2027-01-04"
	week, err := voltplan.Schedule(ctx, o)
	if err != nil {
		log.Fatal(err)
	}
	files, err := report.Save(ctx, filepath.Join(dir, "week"), week)
	fmt.Println(len(week.DoNotFly), files[0], files[7:], err)
	// Output: 2 report.html [schedule.xlsx schedule.ics plan.json] <nil>
}

// simulatedOperator returns a new folder of simulated logs, with a fleet sheet.
func simulatedOperator() (dir string) {
	dir, err := os.MkdirTemp("", "voltplan")
	if err == nil {
		err = synth.WriteFleet(context.Background(), dir, 1)
	}
	if err != nil {
		log.Fatal(err)
	}
	return dir
}

// From an airline's timetable to a day's charging plan, saved and checked.
func ExampleSwapDay() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "voltplan")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if err := synth.WriteNetwork(ctx, dir, 1); err != nil { // a simulated airline
		log.Fatal(err)
	}

	o := voltplan.SwapDayOptions{Size: swap.Size{PowerKW: 560, Spares: 4}, Date: "2026-03-18"}
	o.Flights, o.Airports = filepath.Join(dir, "flights.csv"), filepath.Join(dir, "airports.csv")
	o.Hubs = []string{"HBN", "HBS"}
	day, err := voltplan.SwapDay(ctx, o)
	if err != nil {
		log.Fatal(err)
	}
	files, err := report.Save(ctx, filepath.Join(dir, "day"), day)
	if err != nil {
		log.Fatal(err)
	}
	checked, err := voltplan.Check(filepath.Join(dir, "day"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(day.Hub, day.Unserved, day.Notices[0].Code, files[:3], checked.Valid)
	// Output: HBN 0 legs-out-of-range [plan.json report.html swaps.csv] true
}
