package duty

import (
	"fmt"

	"github.com/voltplan/voltplan/plan/mip"
)

// Program is a MILP over vehicles' days, with a start for each of its columns.
type Program struct {
	mip.Model
	Start []float64
	Rules *Model
}

// Choice adds a binary, which is 1 at the start if taken.
func (p *Program) Choice(name string, cost float64, taken bool) mip.Var {
	p.Start = append(p.Start, 0)
	if taken {
		p.Start[len(p.Start)-1] = 1
	}
	return p.Binary(name, cost)
}

// Level is a charge: a column less a constant, with the range that it can take.
type Level struct {
	Column          mip.Var
	LessKWh         float64
	LowKWh, HighKWh float64 // of the column
}

// Level adds a column for a charge between two bounds.
func (p *Program) Level(name string, lowKWh, highKWh, startKWh float64) Level {
	p.Start = append(p.Start, min(max(startKWh, lowKWh), highKWh))
	return Level{Column: p.Continuous(name, 0, lowKWh, highKWh), LowKWh: lowKWh, HighKWh: highKWh}
}

// Less is the level after using some energy.
func (l Level) Less(kWh float64) Level {
	l.LessKWh += kWh
	return l
}

// Arc adds the choice to cross a gap, which ties the charge after it to the
// charge before. It returns the binaries, of which at most one may be 1: to drive
// straight, to charge, and to charge from above the point where the power drops.
// The study's two bounds on the bilinear curve undercount that last case.
func (p *Program) Arc(name string, cost float64, gap Gap, before, after Level, taken bool) []mip.Var {
	pack := p.Rules.Pack
	startKWh := p.Start[before.Column] - before.LessKWh
	_, charges := p.Rules.After(gap, startKWh)
	straight := p.Choice(name, cost, taken && !charges)
	p.limit(straight, after, before, 1, -gap.DriveKWh)
	if gap.ChargeS == 0 {
		return []mip.Var{straight}
	}
	plugged, unplugged := before.Less(gap.ToKWh), after.Less(-gap.FromKWh)
	offeredKWh := pack.ChargeKW * gap.ChargeS / hourS
	tapers := pack.TaperFrom < 1
	slowly := tapers && startKWh-gap.ToKWh > pack.TaperKWh()
	fast := p.Choice(name+"_charge", cost, taken && charges && !slowly)
	p.AtLeastIf(fast, plugged, 0)
	p.limit(fast, unplugged, plugged, 1, offeredKWh)
	p.limit(fast, unplugged, plugged, 0, pack.CapacityKWh)
	if !tapers {
		return []mip.Var{straight, fast}
	}
	p.limit(fast, unplugged, plugged, pack.TaperPower, pack.TaperKWh()+pack.TaperPower*(offeredKWh-pack.TaperKWh()))
	slow := p.Choice(name+"_top_up", cost, taken && charges && slowly)
	p.AtLeastIf(slow, plugged, 0)
	p.limit(slow, unplugged, plugged, 1, pack.TaperPower*offeredKWh)
	p.limit(slow, unplugged, plugged, 0, pack.CapacityKWh)
	return []mip.Var{straight, fast, slow}
}

// limit adds: if chosen, then after ≤ slope·before + plusKWh.
func (p *Program) limit(chosen mip.Var, after, before Level, slope, plusKWh float64) {
	rightKWh := plusKWh + after.LessKWh - slope*before.LessKWh
	if slackKWh := after.HighKWh - slope*before.LowKWh - rightKWh; slackKWh > 0 {
		p.AtMost(fmt.Sprintf("charge_%d", chosen), rightKWh+slackKWh, after.Column.Times(1), before.Column.Times(-slope), chosen.Times(slackKWh))
	}
}

// AtLeastIf adds: if chosen, then level ≥ kWh.
func (p *Program) AtLeastIf(chosen mip.Var, level Level, kWh float64) {
	if slackKWh := kWh + level.LessKWh - level.LowKWh; slackKWh > 0 {
		p.AtLeast(fmt.Sprintf("enough_%d", chosen), level.LowKWh, level.Column.Times(1), chosen.Times(-slackKWh))
	}
}

// AtMostIf adds: if chosen, then level ≤ kWh.
func (p *Program) AtMostIf(chosen mip.Var, level Level, kWh float64) {
	p.limit(chosen, level, level, 0, kWh)
}

// Sum is the terms that add up some columns, times a sign.
func Sum(sign float64, columns ...mip.Var) []mip.Term {
	terms := make([]mip.Term, len(columns))
	for i, column := range columns {
		terms[i] = column.Times(sign)
	}
	return terms
}
