package models_test

import (
	"fmt"
	"log"

	"github.com/voltplan/voltplan/models"
)

func ExampleLoad() {
	model, err := models.Load("../testdata/formats/age-v1.model")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, trained on %d cells with a mean life of %.0f cycles\n", model.Kind, len(model.Training.Cells), model.MeanLife())
	// Output: age, trained on 4 cells with a mean life of 500 cycles
}
