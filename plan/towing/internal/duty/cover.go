package duty

import (
	"math"
	"slices"
)

// Cover finds the cheapest disjoint paths through tasks that are sorted by time,
// for one vehicle more at each step. It is a minimum-cost flow, solved as an
// assignment by shortest augmenting paths: O(n²) a vehicle.
//
// Each task is assigned its successor, the end of the day, or itself if it is
// left out.
type Cover struct {
	// First[j] is the cost of starting with task j, and Last[i] of ending with i.
	First, Last []float64
	// Next[i][j-i] is the cost of going from task i to a later task j, or +Inf.
	// Next[i][0] is the cost of leaving task i out.
	Next [][]float64

	before []int     // what each task is assigned to: a task, or byVehicle
	price  []float64 // the dual of each task, and last that of the end of the day
}

const byVehicle = -1

// NewCover makes a cover of n tasks, whose costs are all zero.
func NewCover(n int) *Cover {
	c := &Cover{First: make([]float64, n), Last: make([]float64, n), Next: make([][]float64, n), before: make([]int, n), price: make([]float64, n+1)}
	for i := range c.Next {
		c.Next[i] = make([]float64, n-i)
	}
	return c
}

// Reset takes all vehicles away. Call it whenever the costs have been set.
func (c *Cover) Reset() {
	n := len(c.First)
	clear(c.price)
	for i, row := range c.Next {
		c.before[i] = i
		base := c.price[i] - row[0]
		for k := 1; k < len(row); k++ {
			c.price[i+k] = min(c.price[i+k], base+row[k])
		}
		c.price[n] = min(c.price[n], base+c.Last[i])
	}
}

// AddVehicle adds a path, which stays empty if that is cheapest.
func (c *Cover) AddVehicle() {
	n := len(c.First)
	distance, from, done := make([]float64, n), slices.Repeat([]int{byVehicle}, n), make([]bool, n)
	for j := range distance {
		distance[j] = c.First[j] - c.price[j]
	}
	endDistance, endFrom := -c.price[n], byVehicle
	for {
		nearest, least := -1, endDistance
		for j, d := range distance {
			if d < least && !done[j] {
				nearest, least = j, d
			}
		}
		if nearest < 0 {
			break
		}
		done[nearest] = true
		i := c.before[nearest]
		if i == byVehicle {
			continue
		}
		base := least - c.Next[i][nearest-i] + c.price[nearest]
		for k, cost := range c.Next[i] {
			if d := base + cost - c.price[i+k]; d < distance[i+k] && !done[i+k] {
				distance[i+k], from[i+k] = d, nearest
			}
		}
		if d := base + c.Last[i] - c.price[n]; d < endDistance {
			endDistance, endFrom = d, nearest
		}
	}
	for j := range done {
		if done[j] {
			c.price[j] += distance[j] - endDistance
		}
	}
	for j := endFrom; j != byVehicle; j = from[j] {
		c.before[j] = byVehicle
		if from[j] != byVehicle {
			c.before[j] = c.before[from[j]]
		}
	}
}

// Paths returns the paths that are not empty, the number of tasks left out, and
// the cost of it all.
func (c *Cover) Paths() (paths [][]int, left int, cost float64) {
	pathOf := make([]int, len(c.before))
	for j, i := range c.before {
		switch i {
		case j:
			left++
			cost += c.Next[j][0]
			continue
		case byVehicle:
			pathOf[j], paths = len(paths), append(paths, nil)
			cost += c.First[j]
		default:
			pathOf[j] = pathOf[i]
			cost += c.Next[i][j-i]
		}
		paths[pathOf[j]] = append(paths[pathOf[j]], j)
	}
	for _, path := range paths {
		cost += c.Last[path[len(path)-1]]
	}
	return paths, left, cost
}

var unreachable = math.Inf(1)
