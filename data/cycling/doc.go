// Package cycling turns the exports of battery cyclers, and flight logs, into
// one stream of samples, in Arrow records and in bounded memory.
//
// It knows the eVTOL logs of Bills et al., Arbin, Maccor, BioLogic, Neware,
// Battery Archive and the Battery Data Format by the names of their columns,
// and any other table of time, voltage and current. Whatever the source, the
// samples are in seconds, volts, amperes (positive in charge) and degrees
// Celsius. [Read] repairs what has one possible meaning and says so in its
// warnings; it refuses the rest.
package cycling
