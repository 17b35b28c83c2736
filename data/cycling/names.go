package cycling

import (
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// The columns of every maker's exports. Earlier names win: Neware's "Time" is
// the step's, and only the test's where there is no "Total Time".
var (
	seconds = map[string]float64{"s": 1, "sec": 1, "secs": 1, "second": 1, "seconds": 1, "ms": 1e-3, "millisecond": 1e-3,
		"milliseconds": 1e-3, "msec": 1e-3, "us": 1e-6, "usec": 1e-6, "microsecond": 1e-6, "microseconds": 1e-6, "ns": 1e-9, "nanosecond": 1e-9, "nanoseconds": 1e-9,
		"min": 60, "mins": 60, "minute": 60, "minutes": 60, "h": 3600, "hr": 3600, "hrs": 3600, "hour": 3600, "hours": 3600,
		"d": 86400, "day": 86400, "days": 86400, "hminsms": 1, "hmsms": 1, "hhmmss": 1, "hhmmssms": 1, "hmins": 1, "hms": 1}
	ampereHours = map[string]float64{"ah": 1, "ahr": 1, "amperehour": 1, "mah": 1e-3, "mahr": 1e-3, "uah": 1e-6}

	testTime = data.Measure{Units: seconds, Implied: map[string]float64{"testsec": 1, "tests": 1, "testmin": 60, "testhr": 3600},
		Names: []string{"time", "test_time", "total_time", "cumulative_time", "elapsed_time", "run_time", "prog_time", "flight_time", "time_boot", "总时间", "测试时间"}}
	// stamp is a time since power-on or since 1970.
	stamp    = data.Measure{Units: seconds, Names: []string{"timestamp"}}
	stepTime = data.Measure{Units: seconds, Implied: map[string]float64{"stepsec": 1, "stepmin": 60},
		Names: []string{"step_time", "relative_time", "state_time", "时间", "相对时间"}}
	voltage = data.Measure{
		Units:   map[string]float64{"v": 1, "volt": 1, "volts": 1, "mv": 1e-3, "millivolt": 1e-3},
		Implied: map[string]float64{"volts": 1, "mvolts": 1e-3, "uv": 1, "umv": 1e-3},
		Names: []string{"voltage", "ecell", "ewe-ece", "ewe", "cell_voltage", "vol", "volt", "potential", "voltage_measured", "电压",
			"battery_voltage", "pack_voltage", "voltage_battery", "vbat"}}
	current = data.Measure{
		Units:   map[string]float64{"a": 1, "amp": 1, "amps": 1, "ampere": 1, "ma": 1e-3, "milliampere": 1e-3, "ua": 1e-6},
		Implied: map[string]float64{"amps": 1, "mamps": 1e-3, "uamps": 1e-6, "ia": 1, "ima": 1e-3, "iua": 1e-6},
		Names:   []string{"current", "cur", "cell_current", "current_measured", "电流", "battery_current", "pack_current", "current_battery", "curr"}}
	// increment is BioLogic's charge since the row before, which some of its exports have for a current.
	increment   = data.Measure{Units: ampereHours, Names: []string{"dq"}}
	temperature = data.Measure{
		Units: map[string]float64{"c": 1, "cc": 1, "oc": 1, "degc": 1, "celsius": 1, "k": 1, "kelvin": 1,
			"f": fahrenheit, "of": fahrenheit, "degf": fahrenheit, "fahrenheit": fahrenheit},
		Names: []string{"temperature", "cell_temperature", "temperature_t1", "surface_temperature_t1", "surface_temperature",
			"aux_temperature_1", "aux_temperature(C)_1", "aux_temperature", "temperature(C)_1", "temperature_1", "temp_1", "t1", "temp",
			"temperature_measured", "logtemp001", "温度", "battery_temperature", "battery_temp", "pack_temperature", "pack_temp"}}
	chamberTemperature = data.Measure{Units: temperature.Units, Names: []string{"ambient_temperature", "environment_temperature", "ev_temp"}}
	chargeCounter      = data.Measure{Units: ampereHours, Names: []string{"charge_capacity", "q_charge", "chg_cap", "chg_capacity",
		"charging_capacity", "capacitance_chg", "cycle_charging_capacity", "step_charging_capacity", "充电容量"}}
	dischargeCounter = data.Measure{Units: ampereHours, Names: []string{"discharge_capacity", "q_discharge", "dchg_cap", "dchg_capacity",
		"discharging_capacity", "capacitance_dchg", "cycle_discharging_capacity", "step_discharging_capacity", "放电容量"}}
	// sharedCounter counts whichever way the current flows.
	sharedCounter = data.Measure{Units: ampereHours, Implied: map[string]float64{"amphr": 1, "mamphr": 1e-3},
		Names: []string{"capacity", "cap", "step_cumulative_capacity", "step_capacity", "q_charge/discharge", "容量"}}
	// usedCounter is an autopilot's own count, which is good enough to tell a unit by.
	usedCounter   = data.Measure{Units: ampereHours, Implied: map[string]float64{"currtot": 1e-3}, Names: []string{"discharged", "consumed", "current_consumed", "used"}}
	stateOfCharge = data.Measure{Units: map[string]float64{"pct": 100, "percent": 100, "percentage": 100, "fraction": 1},
		Implied: map[string]float64{"batterypercent": 100, "batterypercentage": 100, "batterypct": 100, "rempct": 100},
		Names:   []string{"soc", "state_of_charge", "battery_soc", "pack_soc", "bms_soc", "battery_level", "battery_remaining", "remaining", "charge_level"}}

	cycleNames = []string{"cycle", "cycle_index", "cycle_number", "cycle_count", "cycle_count/1", "cycle_dimensionless", "cycle_id", "cycle_no",
		"cyc#", "cycle_c", "cycle_p", "mission", "循环号", "循环序号", "循环"}
	stepNames = []string{"step", "step_count", "step_count/1", "step_index", "step_index/1", "step_dimensionless", "step_id", "ns",
		"step_number", "steps", "工步号", "工步序号"}
	stateNames = []string{"state", "md", "status", "step_type", "step_name", "mode", "工步类型", "状态"}
	dateNames  = []string{"date", "date_time", "dpt_time", "absolute_time", "realtime", "real_time(h:min:s.ms)", "unix_time_second", "unix_time/s",
		"date_time_millisecond", "timestamp", "date_and_time", "绝对时间", "date_time_utc", "date_time_local", "timestamp_utc", "time_utc", "utc"}
	// startNames give, on each row, the date at which its test or flight began.
	startNames = []string{"start_time", "start_date"}
	cellNames  = []string{"cell", "cell_id", "battery", "battery_id", "cell_name", "pack", "pack_id"}
	// channelNames tell cells apart too, where one export holds several.
	channelNames = []string{"barcode", "serial", "serial_number", "battery_serial", "battery_sn", "sample_id", "channel", "channel_id", "channel_number", "channel_no",
		"channel_index", "chan", "chl", "ch", "circuit", "test_id", "test_name", "通道", "通道号", "条码"}

	// evtolColumns are the keys of the header of the eVTOL logs.
	evtolColumns = strings.Fields("times ecellv ima energychargewh qchargemah energydischargewh qdischargemah temperaturec cyclenumber ns")

	// signalNames tell the header of the samples from those of the summaries of
	// cycles and steps, which have all the other columns too.
	signalNames = slices.Concat(testTime.Spellings(), stepTime.Spellings(), voltage.Spellings(), current.Spellings(), stamp.Spellings(), dateNames)
)
