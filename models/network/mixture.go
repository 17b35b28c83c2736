package network

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// OutputsPerComponent is how many outputs describe one normal of a mixture.
// The outputs are all the log-weights, then the means, then the log-spreads.
const OutputsPerComponent = 3

const (
	// minSpread keeps a component from collapsing onto one example, where the
	// likelihood has no bound. It suits targets scaled to about one.
	minSpread = 0.005
	// maxLogSpread keeps a spread finite.
	maxLogSpread = 20
	// farTail is where erfc nears underflow, and its expansion takes over.
	farTail      = 30
	logRootTwoPi = 0.9189385332046727
)

func spread(output float64) float64 { return minSpread + math.Exp(min(output, maxLogSpread)) }

// Mixture reads a network's outputs as a mixture of normal distributions.
func Mixture(outputs []float64) (weights, means, spreads []float64) {
	n := len(outputs) / OutputsPerComponent
	weights, means, spreads = make([]float64, n), make([]float64, n), make([]float64, n)
	total := floats.LogSumExp(outputs[:n])
	for i := range n {
		weights[i], means[i], spreads[i] = math.Exp(outputs[i]-total), outputs[n+i], spread(outputs[2*n+i])
	}
	return weights, means, spreads
}

// MixtureTarget is the target of [MixtureLoss] for a value that was observed,
// or, if censored, that the truth is only known to exceed.
func MixtureTarget(value float64, censored bool) []float64 {
	if censored {
		return []float64{value, 1}
	}
	return []float64{value, 0}
}

// MixtureLoss is the [Loss] of a [Mixture]: the negative logarithm of its
// density at an observed value, or of its probability beyond a censored one.
func MixtureLoss(outputs, target, gradient []float64) float64 {
	n, value, censored := len(outputs)/OutputsPerComponent, target[0], target[1] != 0
	// Until the last loop, these hold each component's joint log-likelihood
	// and the slopes of its own negative log-likelihood.
	joint, dMeans, dSpreads := gradient[:n], gradient[n:2*n], gradient[2*n:]
	for i := range n {
		sigma := spread(outputs[2*n+i])
		z := (value - outputs[n+i]) / sigma
		if censored {
			logTail, hazard := normalTail(z)
			joint[i], dMeans[i], dSpreads[i] = logTail, -hazard/sigma, -hazard*z/sigma
		} else {
			joint[i], dMeans[i], dSpreads[i] = -z*z/2-math.Log(sigma)-logRootTwoPi, -z/sigma, (1-z*z)/sigma
		}
		joint[i] += outputs[i]
		dSpreads[i] *= sigma - minSpread
	}
	prior, evidence := floats.LogSumExp(outputs[:n]), floats.LogSumExp(joint)
	for i := range n {
		posterior := math.Exp(joint[i] - evidence)
		gradient[i] = math.Exp(outputs[i]-prior) - posterior
		dMeans[i] *= posterior
		dSpreads[i] *= posterior
	}
	flushTiny(gradient)
	return prior - evidence
}

// normalTail is the log-probability that a standard normal exceeds z, and its
// density at z over that probability.
func normalTail(z float64) (logTail, hazard float64) {
	logDensity := -z*z/2 - logRootTwoPi
	if z > farTail {
		hazard = z + 1/(z+2/z)
		return logDensity - math.Log(hazard), hazard
	}
	logTail = math.Log(math.Erfc(z/math.Sqrt2) / 2)
	return logTail, math.Exp(logDensity - logTail)
}

// flushTiny zeroes the slopes of a component that explains nothing. In float32
// they would become subnormal, and slow every product that they enter.
func flushTiny(gradient []float64) {
	const tiny = 1e-15
	for i, slope := range gradient {
		if math.Abs(slope) < tiny {
			gradient[i] = 0
		}
	}
}
