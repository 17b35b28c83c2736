package register

import "time"

// Kind says what happened.
type Kind string

// The kinds of event.
const (
	Installed Kind = "installed" // a battery went into an aircraft, and out of any other
	Removed   Kind = "removed"
	Delivered Kind = "delivered" // a battery, or a Count of unnamed ones, is a spare
	Scrapped  Kind = "scrapped"
	Tested    Kind = "tested" // its capacity or health was read
	Flown     Kind = "flown"  // its counters were read
	Corrected Kind = "corrected"
	Listed    Kind = "listed"   // its Particulars were given
	Imported  Kind = "imported" // a fleet sheet was read
	Arranged  Kind = "arranged" // the hangar's calendar was given, or added to
	Adopted   Kind = "adopted"  // the document is the model to plan with
	Ruled     Kind = "ruled"    // life ends at this Health, as a share of any CapacityAh; Adopted may say so too
	Issued    Kind = "issued"   // the document is a plan
)

// Event is one line of the register's log.
type Event struct {
	// ID rises in the order of entry. Entry is that of the first event that was
	// entered together with this one. The register sets both.
	ID, Entry int64
	Kind      Kind
	// Date is when it happened, as a local clock showed it, and Entered when it was written.
	Date, Entered     time.Time
	Who               string
	Battery, Aircraft string
	// Cycles and Hours are counted since the battery was new.
	Cycles                    *int
	Hours, CapacityAh, Health *float64
	Detail
	// Source, unless empty, identifies what was imported, so that it is taken only once.
	Source string
	// Document is written with the event, and read by [Tx.Document].
	Document []byte
	// UndoneBy is the correction that makes it void, or 0.
	UndoneBy int64
}

// Detail is what only some events have. Its JSON is part of the file's format.
type Detail struct {
	Note string `json:"note,omitempty"`
	// Undated says that Date is only that of the import, and Estimated that
	// Cycles follow from the battery's pace.
	Undated   bool `json:"undated,omitempty"`
	Estimated bool `json:"estimated,omitempty"`
	// Features, CutOffV and NewCapacityAh come from a log.
	Features      map[string]float64 `json:"features,omitempty"`
	CutOffV       float64            `json:"cut_off_v,omitempty"`
	NewCapacityAh float64            `json:"new_capacity_ah,omitempty"`
	// Count is the unnamed spares that are delivered, or that an installation uses up.
	Count       int          `json:"count,omitempty"`
	Particulars *Particulars `json:"particulars,omitempty"`
	// Replaces is the battery whose place an installed one takes.
	Replaces string `json:"replaces,omitempty"`
	// Stated is where a fleet sheet put the battery, which need not be where it is.
	Stated *Place `json:"stated,omitempty"`
	// Calendar adds to the hangar's. If Whole, it replaces the last whole one.
	Calendar []Arrangement `json:"calendar,omitempty"`
	Whole    bool          `json:"whole,omitempty"`
	// Undoes are the first and last of the events that a correction makes void.
	Undoes [2]int64 `json:"undoes,omitzero"`
}

// Place is where a battery is: the last event that moved it, and its aircraft.
// The zero value says that nothing has placed it.
type Place struct {
	By       Kind   `json:"by,omitempty"`
	Aircraft string `json:"aircraft,omitempty"`
}

// Particulars are a battery's pace and limits. What is not known is zero or nil.
type Particulars struct {
	PerDay          *float64  `json:"missions_per_day,omitempty"`
	HoursPerMission float64   `json:"hours_per_mission,omitempty"`
	NewCapacityAh   float64   `json:"new_capacity_ah,omitempty"`
	MaxCycles       int       `json:"max_cycles,omitempty"`
	MaxHours        float64   `json:"max_hours,omitempty"`
	Expiry          time.Time `json:"expiry_date,omitzero"`
}

// Arrangement is a row of the hangar's calendar.
type Arrangement struct {
	Kind     ArrangementKind `json:"kind"`
	Weekdays []time.Weekday  `json:"weekdays,omitempty"`
	From     time.Time       `json:"from,omitzero"`
	Until    time.Time       `json:"until,omitzero"`
	Count    int             `json:"count,omitempty"`
	// Name is that of the aircraft or the battery.
	Name string `json:"name,omitempty"`
}

// ArrangementKind says what an [Arrangement] sets.
type ArrangementKind string

// The kinds of arrangement.
const (
	Slots       ArrangementKind = "slots"
	Unavailable ArrangementKind = "unavailable"
	Spares      ArrangementKind = "spares" // in stock, if it has no date
	Pin         ArrangementKind = "pin"    // lifted, if it has no date
)
