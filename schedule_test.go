package voltplan_test

import (
	"os"
	"testing"

	"github.com/voltplan/voltplan"
)

// BenchmarkScheduleFromRegister needs VOLTPLAN_REGISTER, a file that bench/register wrote.
func BenchmarkScheduleFromRegister(b *testing.B) {
	o := voltplan.ScheduleOptions{Draft: true, Slots: new(5)}
	o.Register, o.Start = os.Getenv("VOLTPLAN_REGISTER"), "2027-01-04"
	if o.Register == "" {
		b.Skip("VOLTPLAN_REGISTER is not set")
	}
	for b.Loop() {
		if _, err := voltplan.Schedule(b.Context(), o); err != nil {
			b.Fatal(err)
		}
	}
}
