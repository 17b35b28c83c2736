package swap

import (
	"math"
	"slices"
)

// cheapestAssignment matches the rows of a square matrix of finite costs to its
// columns at the least total, and returns each column's row. It adds the rows
// one by one along shortest augmenting paths (the Hungarian method), in O(n³).
func cheapestAssignment(costs [][]float64) []int {
	n := len(costs)
	rowOf := slices.Repeat([]int{-1}, n+1) // column n holds the row being added
	rowPrice, columnPrice := make([]float64, n), make([]float64, n+1)
	slack, cameFrom, reached := make([]float64, n), make([]int, n), make([]bool, n+1)
	for row := range n {
		rowOf[n] = row
		clear(reached)
		for j := range slack {
			slack[j] = math.Inf(1)
		}
		column := n
		for rowOf[column] >= 0 {
			reached[column] = true
			i, nearest := rowOf[column], -1
			for j, cost := range costs[i] {
				if reached[j] {
					continue
				}
				if reduced := cost - rowPrice[i] - columnPrice[j]; reduced < slack[j] {
					slack[j], cameFrom[j] = reduced, column
				}
				if nearest < 0 || slack[j] < slack[nearest] {
					nearest = j
				}
			}
			delta := slack[nearest]
			for j := range reached {
				if reached[j] {
					rowPrice[rowOf[j]] += delta
					columnPrice[j] -= delta
				} else {
					slack[j] -= delta
				}
			}
			column = nearest
		}
		for ; column != n; column = cameFrom[column] {
			rowOf[column] = rowOf[cameFrom[column]]
		}
	}
	return rowOf[:n]
}
