package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models/battery"
)

// addWearFlags adds the flags of the commands that price their packs' wear.
func addWearFlags(cmd *cobra.Command, o *lib.WearOptions) {
	bind(cmd, &o.Ageing, "ageing", "plan for the packs' whole life and their wear, by this `MODEL`: nmc, lfp or a trained model's file")
	bind(cmd, o.BatteryPrice, "battery-price", "`EUR` for each kWh of a new pack")
	bind(cmd, o.PackTemperature, "pack-temperature", "the packs' mean temperature, in `CELSIUS`")
	optional(cmd, &o.RetireAt, battery.DefaultWear().EndHealth, "retire-at", "the `SHARE` of its capacity at which a pack is replaced; a trained model has its own")
}

// addPackFlags adds the flags that give each pack its own health.
func addPackFlags(cmd *cobra.Command, o *lib.PackOptions) {
	bind(cmd, &o.Register, "register", "take each pack's health from this register `FILE`")
	bind(cmd, &o.Predictions, "predictions", "take it from this `FILE`: a predictions.csv, or any table of asset and health")
}
