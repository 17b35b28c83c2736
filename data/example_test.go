package data_test

import (
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

func Example() {
	const saved = "Capacity tests\n\nCell;Tested on;Capacity (Ah)\nA7;31/01/2025;2,95\nA7;01/03/2025;about 2,9\n"
	scanner, err := data.NewScanner("tests.csv", strings.NewReader(saved), data.Options{}, "cell", "capacity_ah")
	if err != nil {
		log.Fatal(err)
	}
	table, err := scanner.Table() // for a file, ReadTable does both steps
	if err != nil {
		log.Fatal(err)
	}
	tested, capacity := table.Find("date", "tested_on"), table.Find("capacity_ah")
	for row := range table.Len() {
		day, _ := tested.Time(row, time.UTC)
		capacityAh, err := capacity.Float(row)
		fmt.Println(day.Format(time.DateOnly), capacityAh, err)
	}
	// Output:
	// 2025-01-31 2.95 <nil>
	// 2025-03-01 0 tests.csv, line 5, column "Capacity (Ah)": "about 2,9" is not a number
}

func ExampleSheet_WriteCSV() {
	day := time.Date(2025, time.January, 31, 0, 0, 0, 0, time.UTC)
	sheet := data.Sheet{Header: []string{"asset", "date", "risk"}, Rows: [][]any{{"=A7", data.Date(day), 0.25}, {"B2", nil, -1}}}
	if err := sheet.WriteCSV(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// asset,date,risk
	// '=A7,2025-01-31,0.25
	// B2,,-1
}
