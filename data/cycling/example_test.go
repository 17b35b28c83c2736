package cycling_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
)

// Maccor writes minutes, and a current whose sign stands in another column.
func Example() {
	dir, err := os.MkdirTemp("", "logs")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "A7.001")
	const export = "Rec#\tTest (Min)\tmAmps\tVolts\tState\n1\t0\t0\t4.1\tR\n2\t6\t500\t3.9\tD\n3\t12\t500\t3.8\tD\n"
	if err := os.WriteFile(path, []byte(export), 0o600); err != nil {
		log.Fatal(err)
	}

	_, err = cycling.Read(context.Background(), []string{path}, data.Options{}, func(_ string, record arrow.Record) error {
		samples := cycling.SamplesOf(record)
		fmt.Println(samples.IntervalS, "s", samples.CurrentA, "A", samples.DischargeAh, "Ah")
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: [0 360 360] s [0 -0.5 -0.5] A [0 0.05 0.05] Ah
}
