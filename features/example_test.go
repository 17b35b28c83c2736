package features_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/voltplan/voltplan/features"
)

func Example() {
	dir, err := os.MkdirTemp("", "cells")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	const tests = "cell;mission;capacity (mAh)\nA7;0;3000\nA7;200;2700\nA7;400;2500\nB2;0;3000\nB2;200;2800\n"
	if err := os.WriteFile(filepath.Join(dir, "tests.csv"), []byte(tests), 0o600); err != nil {
		log.Fatal(err)
	}

	histories, _, err := features.Load(context.Background(), []string{dir}, features.LoadOptions{}) // raw logs would do too
	if err != nil {
		log.Fatal(err)
	}
	cells, _, err := features.EndOfLife{Health: 0.85}.Label(histories)
	if err != nil {
		log.Fatal(err)
	}
	for _, cell := range cells {
		fmt.Printf("%s: %v Ah, life %.0f, failed %t\n", cell.Cell, cell.CapacityAh, cell.Life, cell.Failed)
	}
	// Output:
	// A7: [3 2.7 2.5] Ah, life 350, failed true
	// B2: [3 2.8] Ah, life 200, failed false
}
