package maintenance_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// Three batteries share a hangar with one slot a day. A model's Assess method
// gives such conditions for a real fleet.
func ExamplePlan() {
	left := func(name string, missions float64) life.Condition {
		forecast := life.Forecast{Life: life.Mixture(life.Normal{Weight: 1, Mean: missions, StdDev: 8})}
		return life.Condition{Asset: name, Forecast: forecast}
	}
	schedule, err := maintenance.Plan(context.Background(), maintenance.Request{
		Assets:   maintenance.Assets([]life.Condition{left("B1", 62), left("B2", 66), left("B3", 400)}),
		Stakes:   life.DefaultStakes(),
		NewLife:  life.Point(500),
		Start:    time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC),
		Calendar: maintenance.Calendar{Slots: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, job := range schedule.Jobs {
		if job.Day != maintenance.Postponed {
			fmt.Printf("%s on %s, at a risk of %.2f%%\n", job.Asset, job.Date.Weekday(), 100*job.Risk)
		}
	}
	// Output:
	// B1 on Wednesday, at a risk of 0.00%
	// B2 on Thursday, at a risk of 0.06%
}

// Two batteries want day 2, which has one slot. The second minds less.
func ExampleProblem_Solve() {
	assignment, err := maintenance.Problem{
		Costs: [][]float64{{5, 0, 90}, {2, 0, 90}}, // day 1, day 2, postponing
		Slots: []int{1, 1},
	}.Solve()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(assignment.Days, assignment.Cost)
	// Output: [2 1] 2
}
