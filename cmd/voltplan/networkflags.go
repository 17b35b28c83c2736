package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models/paired"
)

// addNetworkFlags adds the settings that tune can search to a command.
func addNetworkFlags(cmd *cobra.Command, o *lib.Learning) {
	flags, n := cmd.Flags(), &o.Network
	flags.IntVar(&o.Top, "top", 0, "keep only the `N` features of highest Shapley importance in the training cells")
	flags.IntSliceVar(&n.Hidden, "hidden", nil, "networks: `WIDTHS` of the hidden layers (default 64,64,64,64,64; mdn 24,122,116,116,90,38; two-stage, end-to-end 32)")
	flags.Var(positive[int]{&n.Components}, "components", "mdn, two-stage: `N` normals in the mixture (default 3; two-stage 2)")
	flags.Var(optionalNumber{&n.Dropout}, "dropout", "networks: `SHARE` dropped between layers (default 0.2; mdn, two-stage, end-to-end 0)")
	flags.Var(positive[int]{&n.Lag}, "lag", "networks: `CYCLES` between the moments that are read (default 50; the lstm backbone a fortieth of a life)")
	flags.Var(positive[float64]{&n.Rate}, "rate", "networks: the learning `RATE` (default 0.005; mdn, two-stage, end-to-end 0.01)")
	flags.Var(positive[int]{&n.Batch}, "batch", "networks: `N` examples in a step (default 32; two-stage, end-to-end 64)")
	flags.Var(positive[int]{&n.Steps}, "steps", "networks: train for at most `N` steps (default 6000; two-stage, end-to-end 1000)")
	bind(cmd, &n.Backbone, "backbone", "two-stage, end-to-end: the `NETWORK`, linear, mlp or lstm (default mlp)")
	bind(cmd, &n.Loss, "loss", "end-to-end: the decision `LOSS`, spo+, pg or expected (default spo+)")
	completeFrom(cmd, "backbone", paired.Backbones())
	completeFrom(cmd, "loss", paired.Losses())
}

// positive is a flag whose zero stands for "not given", and so cannot be given.
type positive[T int | float64] struct{ value *T }

func (p positive[T]) Set(text string) error {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !(number > 0) || float64(T(number)) != number {
		if _, whole := any(p.value).(*int); whole {
			return errors.New("want a whole number above 0")
		}
		return errors.New("want a number above 0")
	}
	*p.value = T(number)
	return nil
}

func (p positive[T]) String() string { return fmt.Sprint(*p.value) }
func (positive[T]) Type() string     { return "number" }

// optionalNumber is a flag that is nil until it is given.
type optionalNumber struct{ value **float64 }

func (o optionalNumber) Set(text string) error {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return errors.New("want a number")
	}
	*o.value = &number
	return nil
}

func (o optionalNumber) String() string {
	if *o.value == nil {
		return ""
	}
	return fmt.Sprint(**o.value)
}

func (optionalNumber) Type() string { return "number" }
