package towing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/plan"
)

// Rules supply what a layout and a table of flights leave open.
type Rules struct {
	// Land and TakeOff are the runways that flights without one take in turn.
	Land, TakeOff []RunwayUse
	// Chargers names the stands, gates or the layout's chargers that have a
	// charger, the depot first. Without it the layout's own are used, and
	// without those ChargerCount are placed (zero for five).
	Chargers     []string
	ChargerCount int
	// Aircraft holds the types' figures; nil for the built-in table.
	Aircraft flights.AircraftTable
}

// NewDay makes a tow of each movement, or names it in Day.Untowed with the
// reason. Stands and runways are assigned by the schedule, never by actual times.
func NewDay(layout *airport.Layout, movements []flights.Movement, rules Rules, settings Settings) (*Day, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if len(movements) == 0 || len(movements) > MaxTows {
		return nil, data.Invalidf("the day has %d movements: want 1 to %d", len(movements), MaxTows)
	}
	movements = slices.Clone(movements)
	slices.SortStableFunc(movements, func(a, b flights.Movement) int { return a.Scheduled.Compare(b.Scheduled) })
	network, err := layout.Network(runwaysInUse(layout, movements, rules))
	if err != nil {
		return nil, err
	}
	noon := movements[len(movements)/2].Scheduled
	p := preparer{
		Day: &Day{
			Start:    time.Date(noon.Year(), noon.Month(), noon.Day(), 0, 0, 0, 0, noon.Location()),
			Settings: settings, Airport: network,
		},
		land: rota{uses: rules.Land}, takeOff: rota{uses: rules.TakeOff},
		aircraft: rules.Aircraft, found: map[[2]string]flights.Aircraft{}, stopAt: map[int]int{}, ways: map[airport.Passage]airport.Taxiways{}, spans: map[float64]float64{},
	}
	if p.aircraft == nil {
		p.aircraft = flights.AircraftTypes()
	}
	if err := p.addTows(movements); err != nil {
		return nil, err
	}
	if err := p.addChargers(rules); err != nil {
		return nil, err
	}
	p.dividePaths()
	p.Warnings = slices.Concat(layout.Warnings, p.Notices.Messages())
	p.Notices = slices.Concat(layout.Notices, p.Notices)
	return p.Day, p.Validate()
}

func runwaysInUse(layout *airport.Layout, movements []flights.Movement, rules Rules) []string {
	var names []string
	for _, use := range slices.Concat(rules.Land, rules.TakeOff) {
		names = append(names, use.Runway)
	}
	for _, m := range movements {
		if !slices.Contains(names, m.Runway) && layout.HasRunway(m.Runway) {
			names = append(names, m.Runway)
		}
	}
	return names
}

// preparer builds a day.
type preparer struct {
	*Day
	land, takeOff rota
	aircraft      flights.AircraftTable
	found         map[[2]string]flights.Aircraft // by type and family
	stopAt        map[int]int                    // by node
	ways          map[airport.Passage]airport.Taxiways
	spans         map[float64]float64 // see spanClass
	unknownTypes  bool                // some flight is not towed for that reason
}

const noType = "it has no aircraft type"

// draft is a tow that still lacks its stand and path.
type draft struct {
	Tow
	stand string // as the table names it
}

func (p *preparer) addTows(movements []flights.Movement) error {
	var drafts []draft
	for _, m := range movements {
		tow, err := p.newTow(p.Settings.Landed(m))
		if errors.As(err, new(*data.Error)) {
			return err
		} else if err != nil {
			p.Untowed = append(p.Untowed, Untowed{m.Flight, err.Error()})
			continue
		}
		drafts = append(drafts, draft{tow, m.Stand})
	}
	slices.SortStableFunc(drafts, func(a, b draft) int { return cmp.Compare(a.ScheduledS, b.ScheduledS) })
	apron := newApron(p.Airport, drafts)
	for i, d := range drafts {
		stand, assigned := apron.standFor(i, func(stand airport.Stop) bool { return p.findPath(&d.Tow, stand, p.Settings.MaxTurnDeg) })
		if stand == nil {
			p.Untowed = append(p.Untowed, Untowed{d.Flight, p.obstacle(d, apron.candidates(i))})
			continue
		}
		if assigned {
			p.Assigned.Stands++
		}
		p.Tows = append(p.Tows, p.withStops(d.Tow, *stand))
	}
	slices.SortStableFunc(p.Tows, func(a, b Tow) int { return cmp.Compare(a.TimeS, b.TimeS) })
	if len(apron.unknown) > 0 {
		p.Notices.Addf("stands-not-on-map", "", "the map lacks %s of the flights, which got others: %s", words.Count(len(apron.unknown), "stand"), words.FirstFew(apron.unknown))
	}
	return p.reportUntowed()
}

func (p *preparer) reportUntowed() error {
	var named []string
	for _, u := range p.Untowed {
		named = append(named, fmt.Sprintf("%s (%s)", u.Flight, u.Reason))
	}
	list := words.FirstFew(named)
	if p.unknownTypes {
		list += "; add unknown types with `Aircraft`"
	}
	if slices.ContainsFunc(p.Untowed, func(u Untowed) bool { return u.Reason == noType }) {
		list += "; give flights without a type one with `DefaultType`"
	}
	if len(p.Tows) == 0 {
		return fmt.Errorf("%w: no flight can be towed: %s", plan.ErrInfeasible, list)
	}
	if len(named) > 0 {
		p.Notices.Addf("flights-not-towed", "", "not towed, %d of %d flights: %s", len(named), len(named)+len(p.Tows), list)
	}
	return nil
}

// newTow fails with a *data.Error where the whole run must stop, and otherwise
// with the reason why this one flight is not towed.
func (p *preparer) newTow(m flights.Movement) (Tow, error) {
	codes := [2]string{m.Type, m.Family}
	if _, seen := p.found[codes]; !seen {
		p.found[codes], _ = p.aircraft.Find(m.Type, m.Family)
	}
	aircraft := p.found[codes]
	known := aircraft != flights.Aircraft{}
	class := slices.IndexFunc(p.Settings.Classes, func(c Class) bool { return aircraft.TakeOffKg <= c.UpToKg })
	switch {
	case !known && m.Type == "":
		return Tow{}, errors.New(noType)
	case !known:
		p.unknownTypes = true
		return Tow{}, fmt.Errorf("its type %s is unknown", m.Type)
	case class < 0:
		return Tow{}, fmt.Errorf("its type %s is too heavy for every class of vehicle", m.Type)
	}
	tow := Tow{
		Flight: m.Flight, Arrival: m.Arrival, Type: aircraft.Type, Class: class,
		TimeS: m.Time().Sub(p.Start).Seconds(), ScheduledS: m.Scheduled.Sub(p.Start).Seconds(), Actual: !m.Actual.IsZero(),
		MassKg: aircraft.TakeOffKg, IdleFuelKgPerS: aircraft.IdleFuelKgPerS, SpanM: aircraft.SpanM,
	}
	turns, option := &p.takeOff, "`TakeOff`"
	if m.Arrival {
		tow.MassKg, turns, option = aircraft.EmptyKg, &p.land, "`Land`"
	}
	if m.Runway == "" {
		if m.Runway, known = turns.take(m.Scheduled); !known {
			return tow, data.Invalidf("%s at %s has no runway: name one for that time with %s", m.Flight, m.Scheduled.Format("15:04"), option)
		}
		p.Assigned.Runways++
	}
	runway, known := p.Airport.Runway(m.Runway)
	tow.Runway = runway.Name
	if !known {
		return tow, fmt.Errorf("its runway %s is not on the map", m.Runway)
	}
	return tow, nil
}
