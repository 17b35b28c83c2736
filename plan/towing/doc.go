// Package towing describes a day's work for electric towing vehicles, which move
// aircraft between stand and runway so that their engines stay off.
//
// [NewDay] turns an airport and its flights into tows, each with its path. Three
// packages then plan that day:
//
//   - [github.com/voltplan/voltplan/plan/towing/route] times the tows so that they never conflict.
//   - [github.com/voltplan/voltplan/plan/towing/fleet] finds the fewest vehicles that do them all.
//   - [github.com/voltplan/voltplan/plan/towing/dispatch] chooses what a small fleet tows while times slip.
//
// Times are seconds since the midnight at which the day starts.
//
// The models are those of S. van Oosterom, High Voltage Horizons (PhD thesis,
// TU Delft, 2025), chapters 2 to 4.
package towing
