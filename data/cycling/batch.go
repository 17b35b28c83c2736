package cycling

// Batch is a run of samples from one file, with what only some logs have.
type Batch struct {
	Samples
	File string
	// Origin plus a sample's line is its place, which rises through all the
	// files and sheets of a log. [LineOf] gives the line back.
	Origin float64
	// StateOfCharge is what the battery reported at each sample, as a share or
	// NaN. It is nil if the file has no such column.
	StateOfCharge []float64
	// Resumes are the rows, in order, at which logging begins or goes on after
	// a break: a new file, a gap, a clock set back or, where nothing is charged,
	// a new cycle number. Such a row's interval is 0 unless the gap was short.
	Resumes []int
}

// placesPerFile is more than any file has lines.
const placesPerFile = 1 << 36

// LineOf is the line in its file of the sample at a place.
func LineOf(place float64) int { return int(int64(place) % placesPerFile) }
