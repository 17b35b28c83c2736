// Command register writes a simulated register of a large fleet, to time
// "voltplan schedule" and "voltplan serve" on: packs that fly every day for five
// years up to 2027-01-03, and are tested every 50 cycles.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"time"

	"github.com/voltplan/voltplan/data/register"
)

const days = 5 * 365

func main() {
	packs := flag.Int("packs", 1000, "how many packs")
	flag.Parse()
	r, err := register.Create(cmp.Or(flag.Arg(0), "fleet.db"))
	if err == nil {
		err = r.Update(context.Background(), func(tx *register.Tx) error { return write(tx, *packs) })
	}
	if err != nil {
		log.Fatal(err)
	}
}

func write(tx *register.Tx, packs int) (err error) {
	rng, first := rand.New(rand.NewPCG(1, 1)), time.Date(2027, 1, 3-days, 0, 0, 0, 0, time.UTC)
	lives := make([]float64, packs)
	for day := 0; day <= days && err == nil; day++ {
		for i := range lives {
			add := func(e register.Event) {
				e.Battery, e.Date, e.Who = fmt.Sprintf("SIM-%04d", i), first.AddDate(0, 0, day), "simulator"
				_, failure := tx.Add(e)
				err = cmp.Or(err, failure)
			}
			if day == 0 {
				lives[i] = days * (1 + rng.Float64())
				add(register.Event{Kind: register.Installed, Aircraft: fmt.Sprintf("EV-%03d", i/2)})
			}
			add(register.Event{Kind: register.Flown, Cycles: &day})
			if day%50 == 0 {
				add(register.Event{Kind: register.Tested, Cycles: &day, CapacityAh: new(3*(1-0.15*math.Pow(float64(day)/lives[i], 0.7)) + 0.004*rng.NormFloat64())})
			}
		}
	}
	return err
}
