package voltplan

import (
	"time"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
)

// TowOptions are what every towing job takes. Airport and Flights must be given.
type TowOptions struct {
	// Airport is the layout: a file of OpenStreetMap or apt.dat, or a folder with
	// tables of nodes and edges. With Edges, it is the table of nodes.
	Airport, Edges string
	// Layers are further files of the same OpenStreetMap map.
	Layers []string
	// AirportCodes, such as EHAM and AMS, choose the airport of a map that has
	// several, and name it in flights that have origins and destinations.
	AirportCodes []string
	// DefaultType is the aircraft type of flights that have none.
	DefaultType string
	// InBlock says that the tables' times of arrival are those at the stand, not of landing.
	InBlock bool
	// Flights are Schiphol's exports or plain tables.
	Flights []string
	// Aircraft is a table of aircraft figures, added to the built-in ones.
	Aircraft string
	// Date is the day to plan, such as "2025-10-29", if the flights span several.
	// Without it, [TowSize] and [TowReplay] take them all.
	Date string
	// TimeZone is the airport's, such as "Europe/Zurich"; empty for that of the flights.
	TimeZone string
	// Land and TakeOff are the runways that flights without one take in turn,
	// such as "18R", or "18C@07:00-22:00" for part of the day.
	Land, TakeOff []string
	// Chargers are the stands that have a charger, the depot first. Without them
	// the layout's own are used, and without those ChargerCount are placed.
	Chargers     []string
	ChargerCount *int // nil for 5
	// Settings are the vehicles and their rules; nil for [towing.DefaultSettings].
	Settings *towing.Settings

	Common
	Solving
}

// WithDefaults returns the options with every default filled in.
func (o TowOptions) WithDefaults() TowOptions {
	orDefault(&o.ChargerCount, 5)
	orDefault(&o.Settings, towing.DefaultSettings())
	o.Common.setDefaults()
	o.Solving.setDefaults()
	return o
}

// defaultTowClass is the class that is swept or dispatched unless another is named.
const defaultTowClass = "narrow"

// TowAccount is the part of every towing result that says what became of the input.
type TowAccount struct {
	Airport   string `json:"airport"`
	Date      string `json:"date"` // of the first day
	Simulated bool   `json:"simulated"`

	// Each row of the flights on the days planned is one of these.
	Tows       int              `json:"tows"`
	Untowed    []towing.Untowed `json:"untowed"`
	Codeshares int              `json:"codeshares"`
	Cancelled  int              `json:"cancelled"`
	Duplicates int              `json:"duplicates"`
	Elsewhere  int              `json:"elsewhere"` // flights between other airports

	// What the flights or the layout left open, and was settled by rule.
	AssignedStands  int              `json:"assigned_stands"`
	AssignedRunways int              `json:"assigned_runways"`
	Repairs         []airport.Repair `json:"repairs"`

	// Day is the one of Days that a result shows in full.
	Day       *towing.Day        `json:"-"`
	Days      []*towing.Day      `json:"-"`
	Movements *flights.Movements `json:"-"`
	Remarks
}

// count sums up the days.
func (a *TowAccount) count() {
	first, read := a.Days[0], a.Movements
	a.Day = first
	a.Airport, a.Date, a.Simulated = first.Airport.Name, dateOf(first), read.Simulated
	a.Codeshares, a.Cancelled, a.Duplicates = read.Codeshares, len(read.Cancelled), read.Duplicates
	a.Elsewhere = read.Elsewhere
	a.Untowed, a.Repairs = []towing.Untowed{}, listOf(first.Airport.Repairs)
	for _, day := range a.Days {
		a.Tows += len(day.Tows)
		a.Untowed = append(a.Untowed, day.Untowed...)
		a.AssignedStands += day.Assigned.Stands
		a.AssignedRunways += day.Assigned.Runways
	}
}

func dateOf(day *towing.Day) string { return day.Start.Format(time.DateOnly) }

// advisedReserve is the share of a battery below which a plan without a reserve warns.
const advisedReserve = 0.1

func (a *TowAccount) noteLowCharge(s towing.Settings, lowest float64) {
	if s.ReserveShare == 0 && lowest < advisedReserve {
		a.notef("no-reserve", "", "the plan keeps no reserve, and takes a battery down to %.1f%% of its capacity: give `ReserveShare` %v", 100*lowest, advisedReserve)
	}
}
