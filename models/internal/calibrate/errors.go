// Package calibrate learns how the truth fell around a model's estimates on
// cells that it had not seen, and turns an estimate into a distribution of life.
package calibrate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Errors is a calibration, on the scale log(cycles left + an offset). Each side
// of the centre is half of a Student's t, with a scale that follows the life
// left and the model's own doubt, such as the dissent of its members.
type Errors struct {
	// Middle and Width turn an estimate into a stage, about −1 at end of life and 1 when new.
	Middle float64 `json:"middle"`
	Width  float64 `json:"width"`
	// Bias is a line in the stage that is added to the estimate.
	Bias [2]float64 `json:"bias"`
	// LogScale is a cubic in the stage.
	LogScale [4]float64 `json:"log_scale"`
	// Skew is a line in the stage: half the log of the scale above over that below.
	Skew [2]float64 `json:"skew"`
	// Dissent is how much of the members' dissent adds to the scale, in squares.
	Dissent float64 `json:"dissent"`
	// Freedom is the degrees of freedom below the centre and above it.
	Freedom [2]float64 `json:"freedom"`
}

// At returns the median of the truth for an estimate, and the scales below and
// above it.
func (e Errors) At(mean, dissent float64) (centre, below, above float64) {
	stage := min(max((mean-e.Middle)/e.Width, -1), 1)
	logScale := e.LogScale[0] + stage*(e.LogScale[1]+stage*(e.LogScale[2]+stage*e.LogScale[3]))
	scale := math.Hypot(math.Exp(logScale), e.Dissent*dissent)
	skew := math.Exp(e.Skew[0] + stage*e.Skew[1])
	return mean + e.Bias[0] + stage*e.Bias[1], scale / skew, scale * skew
}

// standard returns quantiles of the unscaled error and their probabilities.
// They reach furthest into the lower tail, on which replacement is decided.
func (e Errors) standard() (errs, probabilities []float64) {
	const lowest, highest, perUnit = -5, 3, 8 // in standard deviations of a normal
	for i := lowest * perUnit; i <= highest*perUnit; i++ {
		p := distuv.UnitNormal.CDF(float64(i) / perUnit)
		student := distuv.StudentsT{Sigma: 1, Nu: e.Freedom[min(max(i, 0), 1)]}
		errs, probabilities = append(errs, student.Quantile(p)), append(probabilities, p)
	}
	return errs, probabilities
}

// Tracer traces the distributions of some errors.
type Tracer struct {
	Errors
	errs, probabilities []float64
}

// Tracer works out once what all the distributions share.
func (e Errors) Tracer() Tracer {
	errs, probabilities := e.standard()
	return Tracer{e, errs, probabilities}
}

// Quantiles returns those of the cycles left plus the offset, for an estimate.
// The probabilities are the same in every call, and must not be changed.
func (t Tracer) Quantiles(mean, dissent float64) (cycles, probabilities []float64) {
	centre, below, above := t.At(mean, dissent)
	cycles = make([]float64, len(t.errs))
	for i, err := range t.errs {
		scale := above
		if err < 0 {
			scale = below
		}
		cycles[i] = math.Exp(centre + scale*err)
	}
	return cycles, t.probabilities
}

// Sound tells whether the errors can be traced, as those of a damaged file may not.
func (e Errors) Sound() bool { return min(e.Freedom[0], e.Freedom[1]) >= 1 && e.Width > 0 }
