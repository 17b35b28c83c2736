package flights

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
)

var (
	priceTimeColumns = []string{"time", "MTU (CET/CEST)", "MTU (UTC)", "MTU (EET/EEST)", "MTU (WET/WEST)", "MTU (CET)", "MTU (EET)", "MTU (WET)",
		"MTU", "start", "datetime", "timestamp", "time_utc"}
	priceColumns = []string{"price", "Day-ahead Price (EUR/MWh)", "price_eur_per_mwh", "price_eur_per_kwh", "price_eur_mwh", "price_eur_kwh",
		"eur_per_mwh", "eur_per_kwh"}
	priceAreaColumns = []string{"area", "price_area", "bidding_zone", "map_code", "country"}

	// priceUnit matches money over energy in a text that unitKey has made.
	priceUnit = regexp.MustCompile(`(eurocents?|eurct|eurc|ceur|cents?|ct|euros?|eur)(?:per|pro|par)?([mk])wh`)
	// otherMoney matches a price of energy in another currency.
	otherMoney = regexp.MustCompile(`(nok|sek|dkk|gbp|usd|chf|pln|czk|huf|ron|aud|cad|nzd|kr|øre|öre|ore|pence)(?:per|pro)?[mk]wh`)
	unitKey    = strings.NewReplacer("€", "eur", "£", "gbp", "$", "usd")

	// marketZones are the zones that a header may name.
	marketZones = map[string]string{
		"cest": "Europe/Brussels", "cet": "Europe/Brussels", "mez": "Europe/Brussels", "mesz": "Europe/Brussels",
		"eest": "Europe/Helsinki", "eet": "Europe/Helsinki", "west": "Europe/Lisbon", "wet": "Europe/Lisbon",
	}
	headerZone = regexp.MustCompile(`(?i)(?:utc|gmt) ?(?:([+-]\d\d?)(?::?(\d\d))?)?(?:[^a-z]|$)|(ces?t|mes?z|ees?t|wes?t)(?:[^a-z]|$)`)
	// seasonNote is how ENTSO-E marks the times around a clock change.
	seasonNote = regexp.MustCompile(`\s*\([CEW]ES?T\)`)
	spanDash   = regexp.MustCompile(` [-–] `)
	endName    = regexp.MustCompile(`(?i)(^|[^a-z])(end|ende|bis|to|until)([^a-z]|$)|End([^a-z]|$)`)
)

// kWhPerEUR is by how much a price is divided to be in € a kWh, if a text gives
// its unit in euros or cents. Otherwise it is 0.
func kWhPerEUR(text string) float64 {
	parts := priceUnit.FindStringSubmatch(data.Key(unitKey.Replace(text)))
	if parts == nil {
		return 0
	}
	divisor := map[string]float64{"m": 1000, "k": 1}[parts[2]]
	if strings.Contains(parts[1], "c") {
		divisor *= 100
	}
	return divisor
}

// heading is all that stands above a column's values.
func (r *priceReader) heading(column *data.Column) string {
	heading := column.Name + " " + r.table.Units[slices.Index(r.table.Columns, column)]
	for row := range r.first {
		heading += " " + column.Text(row)
	}
	return heading
}

// skipUnits passes over rows of units that the table took for values: they hold no digit
// in any first column, and name a unit of energy.
func (r *priceReader) skipUnits() {
	for ; r.first < min(r.table.Len(), 2) && !strings.ContainsAny(r.table.Columns[0].Text(r.first), "0123456789"); r.first++ {
		if !slices.ContainsFunc(r.table.Columns, func(c *data.Column) bool { return strings.Contains(strings.ToLower(c.Text(r.first)), "wh") }) {
			return
		}
	}
}

// findPrice takes the column that the options or a known name point to, or else
// the only one whose heading gives a price's unit.
func (r *priceReader) findPrice() error {
	t := r.table
	if r.price = t.Find(priceColumns...); r.price == nil {
		var priced, inEuros []*data.Column
		for _, column := range t.Columns {
			key := data.Key(unitKey.Replace(r.heading(column)))
			if kWhPerEUR(key) > 0 {
				priced = append(priced, column)
			} else if strings.HasSuffix(key, "eur") {
				inEuros = append(inEuros, column)
			}
		}
		if len(priced) == 0 {
			priced = inEuros
		}
		if len(priced) != 1 || t.Given("price") != "" {
			return r.noSinglePrice(priced)
		}
		r.price = priced[0]
	}
	return r.findUnit()
}

func (r *priceReader) noSinglePrice(priced []*data.Column) error {
	if len(priced) > 1 && r.table.Given("price") == "" {
		var names []string
		for _, column := range priced {
			names = append(names, column.Name)
		}
		return r.table.Errorf(-1, "%d columns hold prices: %s; choose one with `Columns` price=NAME", len(names), words.List(names, words.Quoted))
	}
	for _, column := range r.table.Columns {
		if err := r.inOtherMoney(column); err != nil && len(priced) == 0 {
			return err
		}
	}
	return r.table.Missing(priceColumns[0])
}

func (r *priceReader) inOtherMoney(column *data.Column) error {
	key := data.Key(unitKey.Replace(r.heading(column)))
	if parts := otherMoney.FindStringSubmatch(key); parts != nil && kWhPerEUR(key) == 0 {
		return column.Errorf(-1, "prices are in %q, and must be in EUR: convert them", strings.ToUpper(parts[1]))
	}
	return nil
}

// findUnit goes by the heading, or by the name under which the options give the column.
func (r *priceReader) findUnit() error {
	heading := r.heading(r.price)
	r.kWhPerUnit = kWhPerEUR(heading)
	for _, name := range priceColumns[1:] {
		if given := r.table.Given(name); given == "" || r.table.Named(given) != r.price {
			continue
		}
		if r.kWhPerUnit != 0 && r.kWhPerUnit != kWhPerEUR(name) {
			return r.price.Errorf(-1, "`Columns` gives this column as %s, and its heading has another unit; give it as price", name)
		}
		r.kWhPerUnit = kWhPerEUR(name)
	}
	if err := r.inOtherMoney(r.price); err != nil || r.kWhPerUnit != 0 {
		return err
	}
	switch key := data.Key(unitKey.Replace(heading)); {
	case strings.HasSuffix(key, "mwh"):
		r.kWhPerUnit = 1000
	case strings.HasSuffix(key, "kwh"):
		r.kWhPerUnit = 1
	case strings.HasSuffix(key, "eur") && r.meanPrice() > dearestKWh:
		r.kWhPerUnit = 1000
		r.notices.Aboutf("unit-assumed", r.table.File, "%q is taken as € a MWh, since no kWh costs so much", r.price.Name)
	default:
		return r.price.Errorf(-1, "the unit is not known: give `Columns` 'price_eur_per_mwh=%s', or the same with price_eur_per_kwh", r.price.Name)
	}
	return nil
}

// dearestKWh is a mean price in € that no kWh has.
const dearestKWh = 5

func (r *priceReader) meanPrice() (mean float64) {
	for row := r.first; row < r.table.Len(); row++ {
		if price, err := r.price.Float(row); err == nil {
			mean += math.Abs(price) / float64(r.table.Len())
		}
	}
	return mean
}

// findTime takes the column that the options or a known name point to, or else
// one that holds dates: in UTC if there is one, as that has no doubtful hour.
func (r *priceReader) findTime() error {
	var dated, clocks []*data.Column
	for _, column := range r.table.Columns {
		switch text := r.firstText(column); {
		case column == r.price || endName.MatchString(column.Name):
		case r.isDate(column, text):
			dated = append(dated, column)
		case isClockText(text) || isOneOf(column, "hour", "stunde", "hora", "heure"):
			clocks = append(clocks, column)
		}
	}
	span := r.table.Find(priceTimeColumns...)
	if len(dated) > 0 && (span == nil && r.table.Given("time") == "" || slices.Contains(clocks, span)) {
		if span != nil {
			clocks = []*data.Column{span}
		}
		span = dated[max(slices.IndexFunc(dated, func(c *data.Column) bool { return strings.Contains(data.Key(c.Name), "utc") }), 0)]
	}
	if span == nil {
		return r.table.Missing(priceTimeColumns[0])
	}
	part := func(i int) *data.Column {
		return span.Derive(func(row int) string { return spanPart(span.Text(row), i) })
	}
	r.start, r.end = part(0), part(1)
	heading := r.heading(span)
	if len(clocks) > 0 && span.Kind() == data.KindText && !strings.Contains(r.firstText(span), ":") {
		r.start, heading = r.atClock(r.start, clocks[0]), heading+" "+r.heading(clocks[0])
	}
	return r.findZone(span, heading)
}

func spanPart(text string, i int) string {
	return strings.TrimSpace(append(spanDash.Split(seasonNote.ReplaceAllString(text, ""), 2), "")[i])
}

func (r *priceReader) firstText(column *data.Column) string {
	if r.first == r.table.Len() {
		return ""
	}
	return spanPart(column.Text(r.first), 0)
}

func (r *priceReader) isDate(column *data.Column, text string) bool {
	const unixDigits = 10 // a shorter number may be anything
	_, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	isUnix := len(text) >= unixDigits && strings.Trim(text, "0123456789") == ""
	return column.Kind() == data.KindTime || (err != nil || isUnix) && len(r.table.Times(text)) > 0
}

func isClockText(text string) bool {
	_, ok := data.ParseClock(text)
	return ok
}

// atClock joins dates to times of day, or to hours that count from 0 or from 1.
func (r *priceReader) atClock(dates, clocks *data.Column) *data.Column {
	firstHour := 1
	for row := r.first; row < r.table.Len(); row++ {
		if hour, err := clocks.Int(row); err == nil {
			firstHour = min(firstHour, hour)
		}
	}
	return dates.Derive(func(row int) string {
		if hour, err := clocks.Int(row); err == nil && hour-firstHour < 24 {
			return fmt.Sprintf("%s %d:00", dates.Text(row), hour-firstHour)
		}
		return dates.Text(row) + " " + spanPart(clocks.Text(row), 0)
	})
}

func (r *priceReader) findZone(span *data.Column, heading string) error {
	parts := headerZone.FindStringSubmatch(heading)
	if parts == nil {
		return nil
	}
	if name := marketZones[strings.ToLower(parts[3])]; name != "" {
		if r.zone = zoneNamed(name); r.zone == nil {
			return span.Errorf(-1, "this system does not know the time zone %s", name)
		}
		return nil
	}
	hhmm, _ := strconv.Atoi(parts[1] + cmp.Or(parts[2], "00")) // 0 for plain UTC
	r.zone = time.UTC
	if hhmm != 0 {
		r.zone = time.FixedZone("", hhmm/100*3600+hhmm%100*60)
	}
	return nil
}

// dateOrder is the order of day and month that the table itself fixes, or "".
// Besides its dates, it does so by being ENTSO-E's, by running on from one day to
// the next in only one order, or by writing dates with points.
func (r *priceReader) dateOrder(given string) string {
	if order := ownOrder(r.table, given, r.start); order != "" {
		return order
	}
	first := openDate.FindStringSubmatch(r.firstText(r.start))
	if first == nil || given == "ymd" && len(first[4]) == 2 {
		return ""
	}
	if strings.HasPrefix(data.Key(r.start.Name), "mtu") || isOneOf(r.price, priceColumns[1]) {
		return "dmy"
	}
	firsts, seconds := map[string]bool{}, map[string]bool{}
	for row := range r.table.Len() {
		if p := openDate.FindStringSubmatch(r.start.Text(row)); p != nil {
			firsts[p[1]], seconds[p[3]] = true, true
		}
	}
	switch severalADay := r.table.Len() > 2*len(firsts)*len(seconds); {
	case severalADay && len(firsts) > 1 && len(seconds) == 1, first[2] == ".":
		return "dmy"
	case severalADay && len(seconds) > 1 && len(firsts) == 1:
		return "mdy"
	}
	return ""
}
