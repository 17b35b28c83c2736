package maintenance

// move is the extra cost of giving a battery another choice.
type move struct {
	cost    float64
	battery int
}

// moveHeap has the cheapest move first. Package container/heap would allocate
// for each of the hundreds of millions that a comparison pushes.
type moveHeap []move

func (h *moveHeap) push(m move) {
	*h = append(*h, m)
	moves := *h
	for i := len(moves) - 1; i > 0 && moves[i].cost < moves[(i-1)/2].cost; i = (i - 1) / 2 {
		moves[i], moves[(i-1)/2] = moves[(i-1)/2], moves[i]
	}
}

func (h *moveHeap) pop() {
	moves := *h
	last := len(moves) - 1
	moves[0], *h = moves[last], moves[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && moves[child+1].cost < moves[child].cost {
			child++
		}
		if moves[i].cost <= moves[child].cost {
			return
		}
		moves[i], moves[child] = moves[child], moves[i]
	}
}
