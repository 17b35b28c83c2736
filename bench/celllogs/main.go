// Command celllogs writes simulated eVTOL logs for the features benchmark.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"

	"github.com/voltplan/voltplan/synth"
)

func main() {
	dir := flag.String("o", "logs", "folder for the logs")
	cells := flag.Int("cells", 22, "number of cells")
	missions := flag.Int("missions", 330, "missions a cell; 0 runs each past its end of life")
	coarse := flag.Bool("coarse", false, "sample coarsely")
	faults := flag.Bool("faults", false, "add the faults of the real logs")
	flag.Parse()
	logs := make([]synth.CellLog, *cells)
	for i := range logs {
		logs[i] = synth.CellLog{Seed: uint64(i), Missions: *missions, Coarse: *coarse, Faults: *faults}
	}
	truths, err := synth.WriteCellLogs(context.Background(), *dir, "cell", logs)
	if err != nil {
		log.Fatal(err)
	}
	rows := 0
	for _, truth := range truths {
		rows += truth.Rows
	}
	fmt.Println(rows)
}
