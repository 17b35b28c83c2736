// Package features turns what is on record about batteries into what a model
// learns from.
//
// [Load] reads raw cycler logs and per-cycle tables into a [History] for each
// cell. It cuts a log into charges, rests and discharges by the current, and
// finds flights, cycles and capacity tests from the signals, since a cycler's
// own numbers restart, stand still and flicker. [Sheet] is the histories as one
// table, which Load reads back.
//
// [EndOfLife] labels each history with its life, and [Trends] and [Window] are
// the inputs of the models. No input depends on a later row, and a column that
// gives the answer away is never a feature.
package features
