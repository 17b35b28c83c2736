package saved_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

var samples = []string{"towing-plan-v1.json", "towing-dispatch-v1.json", "towing-plan-v2.json", "towing-dispatch-v2.json"}

func sample(tb testing.TB, name string) []byte {
	return towtest.Must(os.ReadFile(fixture.Format(tb, name)))
}

func Example() {
	const path = "../../../testdata/formats/towing-plan-v1.json"
	content, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	days, err := saved.Parse(path, content)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(days[0].Day.Tows), "tows; fault:", days[0].Check())
	// Output:
	// 5 tows; fault: <nil>
}

func TestStoredPlansOpenWhole(t *testing.T) {
	for _, name := range samples {
		days := towtest.Must(saved.Parse(name, sample(t, name)))
		var written bytes.Buffer
		var before, after any
		err := errors.Join(days[0].Check(), saved.Write(&written, days...), json.Unmarshal(sample(t, name), &before), json.Unmarshal(written.Bytes(), &after))
		if err != nil || !reflect.DeepEqual(before, after) {
			t.Errorf("%s is not written as it was read: %v", name, err)
		}
	}
}

// The clocks go back in the night after this day, which gives the vehicles an hour more.
func TestADayKeepsItsTimeZone(t *testing.T) {
	days := towtest.Must(saved.Parse("", sample(t, samples[0])))
	days[0].Day.Start = time.Date(2025, 10, 25, 0, 0, 0, 0, towtest.Must(time.LoadLocation("Europe/Amsterdam")))
	var written bytes.Buffer
	if err := saved.Write(&written, days...); err != nil {
		t.Fatal(err)
	}
	if hours := towtest.Must(saved.Parse("", written.Bytes()))[0].Day.DeadlineS() / 3600; hours != 31 {
		t.Errorf("the deadline is after %v hours, want 31", hours)
	}
}

func TestDamagedPlansAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{`"version":1`, `"version":3`, "newer"},
		{`"kind":"towing"`, `"kind":"swap"`, "not a towing plan"},
		{`"route":`, `"road":`, "lacks"},
		{`"path":[`, `"path":[99,`, "no path"},
		{`"chargers":[`, `"chargers":{`, "damaged"},
		{`"health":1`, `"health":0`, "health"},
		{`"time_s":`, `"time_s":1e30,"was":`, "not on the day"},
	} {
		_, err := saved.Parse("plan.json", bytes.Replace(sample(t, samples[0]), []byte(c[0]), []byte(c[1]), 1))
		if !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %q", c[1], err, c[2])
		}
	}
}

// A plan that passes its check must pass it again once it is written and read.
func FuzzParse(f *testing.F) {
	for _, name := range samples {
		f.Add(sample(f, name))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		days, err := saved.Parse("plan.json", content)
		if err != nil || days[0].Check() != nil {
			return
		}
		var written bytes.Buffer
		if err := saved.Write(&written, days[0]); err != nil {
			t.Fatal(err)
		}
		if err := towtest.Must(saved.Parse("plan.json", written.Bytes()))[0].Check(); err != nil {
			t.Error(err)
		}
	})
}
