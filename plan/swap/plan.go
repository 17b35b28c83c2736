package swap

import "github.com/voltplan/voltplan/notice"

// Unserved is the battery of a departure that gets none before the day ends.
const Unserved = -1

// fullKWh is how much a battery may lack and still count as full.
const fullKWh = 1e-5

// Plan says when each battery charges and on which flight it leaves.
//
// Batteries are numbered from 0: first those of the day's arrivals, in their
// order, then the overnight batteries, then the spares.
type Plan struct {
	Outcome
	// LowerBoundEUR is a cost below which no plan lies, or nil if none was sought.
	LowerBoundEUR *float64    `json:"lower_bound_eur,omitempty"`
	Charges       []Charge    `json:"charges,omitempty"`
	Swaps         []Swap      `json:"swaps,omitempty"` // one for each departure
	Warnings      []string    `json:"warnings,omitempty"`
	Notices       notice.List `json:"-"` // the warnings, with their codes
}

// Charge is the energy that a battery takes in one time step.
type Charge struct {
	Battery int     `json:"battery"`
	Step    int     `json:"step"`
	KWh     float64 `json:"kwh"`
}

// Swap is the battery that a departure takes, and how long it waits for it.
type Swap struct {
	Battery  int `json:"battery"`
	DelayMin int `json:"delay_min"`
}

// Outcome is what a day costs, without the hub's power and spares.
type Outcome struct {
	CostEUR        float64 `json:"cost_eur"` // the sum of the next three
	ElectricityEUR float64 `json:"electricity_eur"`
	DelayEUR       float64 `json:"delay_eur"`
	UnchargedEUR   float64 `json:"uncharged_eur"`

	ChargedKWh   float64 `json:"charged_kwh"`
	UnchargedKWh float64 `json:"uncharged_kwh"`
	DelayMin     int     `json:"delay_min"` // of all departures together
	MaxDelayMin  int     `json:"max_delay_min"`
	Delayed      int     `json:"delayed"`
	Unserved     int     `json:"unserved"`
}

// plan reads a plan off a flow. Departures take batteries as these become full.
func (f *flow) plan() Plan {
	p := Plan{Charges: make([]Charge, 0, 8*len(f.batteries))}
	fullAt := make([]int, len(f.batteries))
	for b, n := range f.batteries {
		lacksKWh := n.kWh
		fullAt[b] = n.earliest
		for t := n.first; t < f.until[b]; t++ {
			if kWh := f.kWh[b*f.steps+t]; kWh > dustKWh {
				p.Charges = append(p.Charges, Charge{b, t, kWh})
				p.ChargedKWh += kWh
				p.ElectricityEUR += kWh * f.prices[t]
				lacksKWh -= kWh
				fullAt[b] = t + 1
			}
		}
		if lacksKWh > fullKWh {
			p.UnchargedKWh += lacksKWh
			fullAt[b] = f.steps
		}
	}
	f.handOut(&p, fullAt)
	p.UnchargedEUR = p.UnchargedKWh * f.rules.UnchargedEURPerKWh
	p.CostEUR = p.ElectricityEUR + p.DelayEUR + p.UnchargedEUR
	return p
}

func (g *grid) handOut(p *Plan, fullAt []int) {
	queue := ascending(len(fullAt), func(b int) int { return fullAt[b] })
	p.Swaps = make([]Swap, len(g.due))
	for j, due := range g.due {
		battery, ready := Unserved, g.steps
		switch {
		case j < g.stock:
			battery, ready = len(g.batteries)+j, 0
		case len(queue) > 0 && fullAt[queue[0]] < g.steps:
			battery, ready, queue = queue[0], fullAt[queue[0]], queue[1:]
		default:
			p.Unserved++
		}
		late := max(ready-due, 0)
		p.Swaps[j] = Swap{Battery: battery, DelayMin: late * g.rules.StepMin}
		if late > 0 {
			p.Delayed++
			p.DelayEUR += g.flightDelayEUR(late)
			p.DelayMin += p.Swaps[j].DelayMin
			p.MaxDelayMin = max(p.MaxDelayMin, p.Swaps[j].DelayMin)
		}
	}
}

func (g *grid) breaches(o Outcome) bool { return o.MaxDelayMin > g.allowedSteps()*g.rules.StepMin }

// fallsShort tells whether a day rules its size out.
func (g *grid) fallsShort(o Outcome) bool {
	return o.Unserved > 0 || g.breaches(o) || o.UnchargedKWh > g.unavoidableKWh()+fullKWh*float64(len(g.batteries))
}
