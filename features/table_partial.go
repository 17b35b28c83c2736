package features

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
)

// leastSpan is the share of a full charge below which a gauge's error swamps the estimate.
const leastSpan = 0.2

var (
	deliveredColumn = data.Measure{Units: ampereHours, Names: []string{"delivered", "charge_delivered", "delivered_charge", "charge_added", "added", "charged", "charge"}}

	socStartColumn = data.Measure{Units: healthUnits, Names: []string{"soc_start", "start_soc", "soc_before", "soc_from", "initial_soc"}}
	socEndColumn   = data.Measure{Units: healthUnits, Names: []string{"soc_end", "end_soc", "soc_after", "soc_to", "final_soc"}}
	socSpanColumn  = data.Measure{Units: healthUnits, Names: []string{"soc_span", "delta_soc", "soc_delta", "soc_change"}}

	windowName = regexp.MustCompile(`\bsoc window\b`)
	windowText = regexp.MustCompile(`^(\d{1,3}) ?[-–] ?(\d{1,3}) ?%?$`)
)

// socSpans returns the rise in state of charge of each row as a share, with the
// columns that gave it, or nil. A window such as "40-90" wins, since a table has
// one only if its ampere-hours were counted within it.
func (t *recordTable) socSpans() (spans []float64, source string, err error) {
	spans = slices.Repeat([]float64{math.NaN()}, t.Len())
	if i := slices.IndexFunc(t.Names, func(name string) bool { return windowName.MatchString(wordsOf(name)) }); i >= 0 && !isNumeric(t.Table, t.Columns[i]) {
		for row := range spans {
			ends := windowText.FindStringSubmatch(t.Columns[i].Text(row))
			if ends == nil && !t.Columns[i].Empty(row) {
				return nil, "", t.Columns[i].Errorf(row, "%.40q is not a window of the state of charge, such as 40-90", t.Columns[i].Text(row))
			} else if ends != nil {
				from, _ := strconv.Atoi(ends[1]) // the pattern has only digits
				to, _ := strconv.Atoi(ends[2])
				spans[row] = float64(to-from) * percent
			}
		}
		return spans, words.Quoted(t.Names[i]), nil
	}
	start, end := locate(t.Table, socStartColumn).Column, locate(t.Table, socEndColumn).Column
	if start != nil && end != nil {
		source = words.Quoted(end.Name) + " less " + words.Quoted(start.Name)
		start = withoutPercent(start)
	} else if start, end = nil, locate(t.Table, socSpanColumn).Column; end != nil {
		source = words.Quoted(end.Name)
	} else {
		return nil, "", nil
	}
	end = withoutPercent(end)
	for row := range spans {
		from := 0.0
		if start != nil {
			if from, err = start.FloatOrNaN(row); err != nil {
				return nil, "", err
			}
		}
		to, err := end.FloatOrNaN(row)
		if err != nil {
			return nil, "", err
		}
		spans[row] = to - from
	}
	if medianKnown(spans) > 1 {
		for row := range spans {
			spans[row] *= percent
		}
	}
	return spans, source, nil
}

// readCapacitiesOrCharges reads the capacities. A table of partial charges that
// has neither these nor a health gives them as ampere-hours over the span.
func (t *recordTable) readCapacitiesOrCharges() ([]float64, error) {
	capacities, err := readCapacities(t.Table, t.capacity)
	if err != nil || t.isStored() {
		return capacities, err
	}
	delivered := locate(t.Table, deliveredColumn)
	if t.capacity.Column != nil {
		return capacities, t.checkWhole(capacities, delivered)
	}
	if delivered.Column == nil || t.health.Column != nil && t.Given("delivered") == "" {
		return capacities, nil
	}
	spans, source, err := t.socSpans()
	if err != nil || spans == nil {
		return capacities, err
	}
	charges, err := readCharges(t.Table, delivered)
	if err != nil {
		return nil, err
	}
	short := 0
	for row, span := range spans {
		if span > 1 {
			return nil, t.Errorf(row, "%s is a rise of %.4g%% in the state of charge, which is more than a full charge", source, span/percent)
		} else if span >= leastSpan-1e-9 && charges[row] > 0 {
			capacities[row] = charges[row] / span
		} else {
			short++
		}
	}
	note := ""
	if short > 0 {
		note = "; there is none in " + words.Count(short, "row") + " with no charge of 20% or more"
	}
	t.Notef("capacity-estimated", "the capacity is estimated as %q over the rise in state of charge, %s%s", delivered.Name, source, note)
	t.estimated = true
	return capacities, nil
}

// checkWhole refuses a capacity that is only the ampere-hours of a partial charge,
// which shows in its following the span.
func (t *recordTable) checkWhole(capacities []float64, delivered scaledColumn) error {
	const fewestSteps = 4
	spans, source, err := t.socSpans()
	if err != nil || spans == nil {
		return nil // they are not needed
	}
	var plain, scaled levelChanges
	for _, rows := range t.members {
		plain.add(len(rows), func(i int) (string, float64) { return "", capacities[rows[i]] })
		scaled.add(len(rows), func(i int) (string, float64) { return "", capacities[rows[i]] / max(spans[rows[i]], leastSpan) })
	}
	scatter := medianKnown(plain.within)
	if delivered.Column != t.capacity.Column && !(len(plain.within) >= fewestSteps && scatter > jumpShare && scatter > 2*medianKnown(scaled.within)) {
		return nil
	}
	return t.capacity.Errorf(-1, "this is the charge over a part of the state of charge (%s), and not a capacity; give it as `Columns` delivered=%s, and not as the capacity",
		source, quoted(t.capacity.Name))
}
