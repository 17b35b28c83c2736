package flights

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

func TestTheWaysOfWritingCancelled(t *testing.T) {
	for column, values := range map[string][2]string{
		"cancelled": {"1|1.00|X|C|ja|Y|cancelled|TRUE|Canceled|CNL", "|0|0.00|N|nein|False|not cancelled"},
		"status":    {"CNL|CX|CNX|Cancelled|Annulé|geannuleerd|DIV|Diverted to BRU", "|ARR|Landed|Scheduled|individual|not cancelled|Scan"},
	} {
		for towed, list := range values {
			for value := range strings.SplitSeq(list, "|") {
				m, err := MovementOptions{}.Read(movementFile(t, "flight,direction,time,type,"+column+"\nXY1,A,2026-05-04 07:00,A320,"+value+"\n"))
				if err != nil || len(m.List) != towed {
					t.Errorf("%s %q: %+v, %v", column, value, m, err)
				}
			}
		}
	}
	if _, err := (MovementOptions{}).Read(movementFile(t, "flight,direction,time,type,cancelled\nXY1,A,2026-05-04 07:00,A320,maybe\n")); err == nil || !strings.Contains(err.Error(), "neither yes nor no") {
		t.Errorf("an unreadable value: %v", err)
	}
}

func TestFlightsAsTheirSourcesWriteThem(t *testing.T) {
	const page = `{"flights":[{"flightName":"XY1","mainFlight":"XY1","flightDirection":"A","scheduleDateTime":"2026-05-04T07:00:00.000+02:00",
		"aircraftType":{"iataSub":"73H"},"publicFlightState":{"flightStates":["ARR"]}},{"flightName":"XY2","mainFlight":"XY2","flightDirection":"D",
		"scheduleDateTime":"2026-05-04T08:00:00.000+02:00","publicFlightState":{"flightStates":["SCH","CNX"]}}]}`
	for content, want := range map[string]string{
		"flight,direction,date,time,actual,type\nXY1,A,2026-05-04,830,0835,A320\nXY2,D,2026-05-04,2400,5,A320\nXY3,D,2026-05-04,45.0,2359,A320\n": "XY3 false 05-04 00:45Z -46m0s A320; XY1 true 05-04 08:30Z 5m0s A320; XY2 false 05-05 00:00Z 5m0s A320",
		"flight,direction,date,time,type\nXY1,A,2026-05-04,06.30,A320\nXY2,A,2026-05-04,00:10+1,A320\n\n SOURCE: an office":                       "XY1 true 05-04 06:30Z 0s A320; XY2 true 05-05 00:10Z 0s A320",
		// The second lands after midnight. The third was diverted after it had left.
		"year,month,day,carrier,flight,origin,dest,sched_dep_time,dep_time,sched_arr_time,arr_time,diverted,type\n" +
			"2013,1,28,XY,1,AAA,BBB,600,550,709,649,0,E190\n2013,1,28,XY,2,CCC,AAA,2300,2310,15,2400,0,E190\n2013,1,28,XY,3,AAA,DDD,900,900,1000,NA,1,E190\n": "XY1 false 01-28 06:00Z -10m0s E190; XY3 false 01-28 09:00Z 0s E190; XY2 true 01-29 00:15Z -15m0s E190",
		"callsign,typecode,origin,destination,firstseen,lastseen\nXY1,B738,EGLL,EHAM,2019-01-01 07:03,2019-01-01 07:46\nXY2,B738,EHAM,,2019-01-01 09:03,2019-01-01 09:50\n": "XY1 true 01-01 07:46Z 0s B738; XY2 false 01-01 09:03Z 0s B738",
		"flight,direction,time,type\nXY1,A,2026-05-04 07:00,E190\nXY1,A,2026-05-05 07:00,\n":                                                                                "XY1 true 05-04 07:00Z 0s E190; XY1 true 05-05 07:00Z 0s E190",
		page: "XY1 true 05-04 07:00+02 0s 73H", "[" + page + "," + page + "]": "XY1 true 05-04 07:00+02 0s 73H", page + "\n" + page: "XY1 true 05-04 07:00+02 0s 73H",
	} {
		if m, err := (MovementOptions{}).Read(movementFile(t, content)); err != nil {
			t.Errorf("%s: %v", content, err)
		} else if got := movementLines(m); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	dir := t.TempDir()
	for i := range 2 {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".json")), []byte(strings.ReplaceAll(page, "XY", fmt.Sprint("X", i))), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if m, err := (MovementOptions{}).Read(dir); err != nil || len(m.List) != 2 || len(m.Cancelled) != 2 || !m.List[0].ScheduledInBlock || m.List[0].ActualInBlock {
		t.Errorf("a folder of pages: %+v, %v", m, err)
	}
	if _, err := (MovementOptions{}).Read(movementFile(t, "flight,direction,date,time,type\nXY1,A,2026-05-04,875,A320\n")); err == nil {
		t.Error("875 was read as a time")
	}
}

func TestTheAirportOfOriginsAndDestinations(t *testing.T) {
	path := movementFile(t, "flight,from,to,std,sta,type\nXY1,SYR,JFK,07:00,08:00,A320\nXY2,JFK,BOS,09:00,10:00,A320\nXY3,BOS,SYR,11:00,12:00,A320\n")
	if _, err := (MovementOptions{}).Read(path); err == nil || !strings.Contains(err.Error(), "`AirportCodes`") {
		t.Errorf("no airport is in every row: %v", err)
	}
	for _, o := range []MovementOptions{{MapName: "KSYR"}, {MapName: "KJFK", AirportCodes: []string{"syr"}}} {
		if m, err := o.Read(path); err != nil || m.Elsewhere != 1 || movementLines(m) != "XY1 false 01-01 07:00Z 0s A320; XY3 true 01-01 12:00Z 0s A320" {
			t.Errorf("%+v: %+v, %v", o, m, err)
		}
	}
}

func TestStatesInAListColumnCancelFlights(t *testing.T) {
	fields := []arrow.Field{{Name: "publicFlightState.flightStates", Type: arrow.ListOf(arrow.BinaryTypes.String), Nullable: true}}
	for _, name := range []string{"flight", "direction", "time", "type"} {
		fields = append(fields, arrow.Field{Name: name, Type: arrow.BinaryTypes.String})
	}
	const row = `{"flight":%q,"direction":"D","time":"2026-05-04 07:00","type":"A320","publicFlightState.flightStates":%s}`
	table, err := array.TableFromJSON(memory.DefaultAllocator, arrow.NewSchema(fields, nil), []string{fmt.Sprintf("["+row+","+row+"]", "XY1", `["DEP"]`, "XY2", `["SCH","CNX"]`)})
	if err != nil {
		t.Fatal(err)
	}
	var content bytes.Buffer
	if err := pqarrow.WriteTable(table, &content, 1, nil, pqarrow.DefaultWriterProps()); err != nil {
		t.Fatal(err)
	}
	if m, err := (MovementOptions{}).Read(movementFile(t, content.String())); err != nil || len(m.List) != 1 || m.Cancelled[0] != "XY2" || len(m.Warnings) != 0 {
		t.Errorf("%+v: %v", m, err)
	}
}

func TestTypesAsPeopleTypeThem(t *testing.T) {
	types := AircraftTypes()
	for name, want := range map[string]string{
		"Airbus A320": "A320", "a-320": "A320", "A320-214": "A320", "A320neo": "A20N", "A321-271NX": "A21N", "Airbus A330-343": "A333", "A350-941": "A359",
		"B737-800": "B738", "Boeing 737-8K2": "B738", "737-800 (winglets)": "B738", "B737 MAX 8": "B38M", "737-8 MAX": "B38M", "777-300ER": "B77W", "Boeing 787-9": "B789",
		"DH8A": "DH8A", "Dash 8 Q400": "DH8D", "DHC-8-402": "DH8D", "Embraer ERJ-190": "E190", "E195-E2": "E295", "EMB-145": "E145", "CRJ-900": "CRJ9", "ATR 72": "AT76",
		"DC-9-32": "DC93", "MD-88": "MD88", "Fokker 100": "F100", "Beech 1900D": "B190",
		"ZZ99": "", "Boeing": "", "Airbus A400M": "", "Cessna 172": "", "Boeing 707": "", "Fokker 28": "", "DC-3": "", "": "",
	} {
		if got, _ := types.Find(name); got.Type != want {
			t.Errorf("%q is %q, want %q", name, got.Type, want)
		}
	}
	for _, aircraft := range types {
		if got, _ := types.Find(aircraft.Name); got != aircraft {
			t.Errorf("%q is %s", aircraft.Name, got.Type)
		}
	}
}
