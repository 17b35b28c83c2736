package features

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

const (
	percent = 0.01
	// highestHealth leaves room for a pack that is better than its rating.
	highestHealth = 1.2
	// highestShare parts the numbers that may be shares from those that cannot.
	highestShare = 1.5
)

var (
	healthUnits  = map[string]float64{"pct": percent, "percent": percent, "share": 1, "fraction": 1, "frac": 1}
	healthColumn = data.Measure{Units: healthUnits, Names: []string{"health", "soh", "state_of_health"}}

	healthWords = regexp.MustCompile(`\b(soh|health|stateofhealth)\b`)
	// asideWords mark a column that says something about a quantity, and is not it.
	asideWords = regexp.MustCompile(`\b(iqr|span|std|sd|var|variance|range|spread|delta|diff|change|loss|drop|fade|rate|err|error|flag|raw|n|count|limit|threshold|target|new|rated|nominal|design|initial)\b`)
)

// namesHealth reports whether a column's name says that it holds a state of health.
func namesHealth(name string) bool {
	words := wordsOf(strings.NewReplacer("SoH", " soh ", "SOH", " soh ").Replace(name))
	return healthWords.MatchString(words) && !asideWords.MatchString(words)
}

// findHealth finds the column of reported health.
func (t *recordTable) findHealth() {
	if stored := t.Named(storedHealth); stored != nil && t.isStored() {
		t.health = scaledColumn{stored, 1}
		return
	}
	for _, name := range healthColumn.Names { // the option Columns takes each of them
		found := locate(t.Table, data.Measure{Units: healthUnits, Names: []string{name}})
		if found.Column == nil {
			continue
		}
		if t.isGiven(found.Column) {
			t.health = found
			break
		}
		mustBe := t.capacity.Column == nil && name != "health" // which may also be "good"
		if t.health.Column == nil && (mustBe || isNumeric(t.Table, withoutPercent(found.Column))) {
			t.health = found
		}
	}
	if t.capacity.Column != nil && namesHealth(t.capacity.Name) && t.capacity.scale == 0 {
		t.Notef("column-role-assumed", "%q is read as a state of health, and not as a capacity; give it as `Columns` health=%s", t.capacity.Name, quoted(t.capacity.Name))
		t.health, t.capacity = scaledColumn{Column: t.capacity.Column}, scaledColumn{}
	}
	if t.health.Column == nil || t.health.scale != 0 {
		return
	}
	words := wordsOf(t.health.Name)
	if unit := t.Units[slices.Index(t.Columns, t.health.Column)]; strings.Contains(t.health.Name+unit, "%") || strings.HasSuffix(words, " pct") {
		t.health.scale = percent
	}
}

// isGiven reports whether the option Columns names a column as the health.
func (t *recordTable) isGiven(column *data.Column) bool {
	return slices.ContainsFunc(healthColumn.Spellings(), func(name string) bool { return t.Given(name) != "" && t.Named(t.Given(name)) == column })
}

// healthIsFeature reports whether a column is a health that stands beside a
// capacity. Stored models may read it as a feature, so it stays one.
func (t *recordTable) healthIsFeature(column *data.Column) bool {
	return column == t.health.Column && t.capacity.Column != nil && column.Name != storedHealth && !t.isGiven(column) && isNumeric(t.Table, column)
}

func withoutPercent(column *data.Column) *data.Column {
	if column.Kind() != data.KindText {
		return column
	}
	return column.Derive(func(row int) string { return strings.Trim(column.Text(row), "%％") })
}

// readHealths reads the health of each row as a share, NaN where there is none.
func (t *recordTable) readHealths() ([]float64, error) {
	healths := slices.Repeat([]float64{math.NaN()}, t.Len())
	if t.health.Column == nil {
		return healths, nil
	}
	numbers, signed := withoutPercent(t.health.Column), make([]bool, t.Len())
	for row := range healths {
		var err error
		if healths[row], err = numbers.FloatOrNaN(row); err != nil {
			return nil, err
		}
		signed[row] = numbers.Text(row) != t.health.Text(row)
	}
	scale, err := t.healthScale(healths, signed)
	if err != nil {
		return nil, err
	}
	t.healthUnit = "share"
	if scale == percent || slices.Contains(signed, true) {
		t.healthUnit = "%"
	}
	for row := range healths {
		if signed[row] || scale == percent {
			healths[row] = math.Round(healths[row]*1e10) / 1e12 // 84.6 gives the very number that 0.846 does
		}
		if healths[row] < 0 || healths[row] > highestHealth {
			return nil, t.health.Errorf(row, "%s would be a health of %.4g%%, and a health is from 0 to %g%%. Mend or empty the value; %s",
				t.health.Text(row), healths[row]/percent, highestHealth/percent, t.adviceOnScale())
		}
	}
	return healths, nil
}

func (t *recordTable) adviceOnScale() string {
	name := quoted(t.health.Name)
	return "to state the column's unit give `Columns` health_pct=" + name + " or health_share=" + name + ", and if it is no health, `Ignore` " + name
}

// healthScale decides whether the numbers without a percent sign are percentages
// or shares. A column that holds both is refused at the odd one out.
func (t *recordTable) healthScale(values []float64, signed []bool) (float64, error) {
	var high, low []int
	for row, value := range values {
		if value > highestShare && !signed[row] {
			high = append(high, row)
		} else if value > 0 && !signed[row] {
			low = append(low, row)
		}
	}
	stated := t.health.scale == percent
	switch {
	case t.health.scale == 1:
		return 1, nil
	case len(high) == 0 && stated:
		if len(low) > 0 && !slices.Contains(signed, true) && t.Given("health_pct") == "" {
			t.Notef("unit-assumed", "%q is in percent by its name, and never above %g%%; if 1 means 100%%, give `Columns` health_share=%s", t.health.Name, highestShare, quoted(t.health.Name))
		}
		return percent, nil
	case len(high) == 0:
		if len(low) > 0 && slices.Contains(values, 0) && !slices.ContainsFunc(values, func(v float64) bool { return v > 0 && v != 1 }) {
			return 0, t.health.Errorf(-1, "the column holds only 0 and 1, which may be a flag, a share or a percentage; %s", t.adviceOnScale())
		}
		return 1, nil
	}
	odd := t.strayShare(values, low, stated)
	if odd < 0 && !stated && len(low) > 2*len(high) && !isWhole(values[low[0]]*values[low[len(low)-1]]) {
		odd = low[0]
	}
	if odd < 0 {
		return percent, nil
	}
	usual := high[0]
	if len(low) > len(high) {
		odd, usual = usual, odd
	}
	return 0, t.health.Errorf(odd, "%s is not on the scale of %s on line %d: one is a share and the other a percentage. Mend or empty the value; %s",
		t.health.Text(odd), t.health.Text(usual), t.Line(usual), t.adviceOnScale())
}

// strayShare returns one of the low rows that cannot be a percentage, because
// its battery's other readings come nowhere near it, or -1.
func (t *recordTable) strayShare(values []float64, low []int, stated bool) int {
	const nearlySpentPercent = 15
	if t.Given("health_pct") != "" {
		return -1
	}
	for _, members := range t.members {
		first := slices.IndexFunc(members, func(row int) bool {
			_, isLow := slices.BinarySearch(low, row)
			return isLow && (!stated || !isWhole(values[row]))
		})
		if first >= 0 && !slices.ContainsFunc(members, func(row int) bool { return values[row] > highestShare && values[row] <= nearlySpentPercent }) {
			return members[first]
		}
	}
	return -1
}

func isWhole(value float64) bool { return value == math.Trunc(value) }
