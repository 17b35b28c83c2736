// Package synth makes the simulated data of the demo and the tests: cell logs, a
// fleet's sheets, an airport and a regional network. None of it is evidence of accuracy.
package synth
