package features

import (
	"math"
	"slices"
)

// jumpShare is a change between two readings that neither wear nor scatter explains.
const jumpShare = 0.05

// levelChanges gathers how readings move from row to row, by whether a label changes too.
type levelChanges struct{ within, across []float64 }

func (c *levelChanges) add(rows int, at func(i int) (label string, level float64)) {
	lastLabel, last := "", math.NaN()
	for i := range rows {
		label, level := at(i)
		if !(level > 0) {
			continue
		}
		if change := (level - last) / max(level, last); label == lastLabel && last > 0 {
			c.within = append(c.within, math.Abs(change))
		} else if last > 0 {
			c.across = append(c.across, change)
		}
		lastLabel, last = label, level
	}
}

// rises reports whether the readings jump up at some change of label.
func (c levelChanges) rises() bool {
	const timesUsual = 3
	return len(c.across) > 0 && slices.Max(c.across) > jumpShare && !(slices.Max(c.across) < timesUsual*medianKnown(c.within))
}

// followLabel reports whether they jump both ways, and at most changes of label.
func (c levelChanges) followLabel() bool {
	const timesUsual = 5
	sizes := make([]float64, len(c.across))
	for i, change := range c.across {
		sizes[i] = math.Abs(change)
	}
	return c.rises() && slices.Min(c.across) < -jumpShare && median(sizes) > jumpShare && !(median(sizes) < timesUsual*medianKnown(c.within))
}
