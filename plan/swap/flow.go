package swap

// flow spreads the batteries' energy over the time steps, within each battery's
// rate and deadline and the station's power. It is a maximum flow, kept up to
// date by shortest augmenting paths as deadlines change.
type flow struct {
	*grid
	until    []int     // the time at which each battery stops charging
	kWh      []float64 // by battery, then step
	shortKWh []float64 // what each battery is yet to be given
	roomKWh  []float64 // what each step can still give

	takes []bitset // for each battery, the steps in which it could take more
	draws []bitset // for each step, the batteries that charge in it
	roomy bitset   // the steps with room

	// The last search. After one that fails, these sets are a minimum cut.
	seenSteps, seenBatteries bitset
	viaBattery, viaStep      []int
	queue, fresh             []int
}

// newFlow returns a flow in which no battery wants energy and no step has any.
func newFlow(g *grid) *flow {
	n := len(g.batteries)
	return &flow{
		grid: g, until: make([]int, n), kWh: make([]float64, n*g.steps),
		shortKWh: make([]float64, n), roomKWh: make([]float64, g.steps),
		takes: newBitsets(n, g.steps), draws: newBitsets(g.steps, n), roomy: newBitset(g.steps),
		seenSteps: newBitset(g.steps), seenBatteries: newBitset(n),
		viaBattery: make([]int, g.steps), viaStep: make([]int, n),
	}
}

// reset returns the flow to its state when new.
func (f *flow) reset() {
	clear(f.until)
	clear(f.kWh)
	clear(f.shortKWh)
	clear(f.roomKWh)
	clear(f.roomy)
	for _, set := range f.takes {
		clear(set)
	}
	for _, set := range f.draws {
		clear(set)
	}
}

func (f *flow) addRoom(t int, kWh float64) {
	f.roomKWh[t] += kWh
	f.roomy.put(t, f.roomKWh[t] > dustKWh)
}

// want has battery b charged by the given time, or not at all if that is 0.
func (f *flow) want(b, until int) {
	n := f.batteries[b]
	for t := max(until, n.first); t < f.until[b]; t++ {
		if kWh := f.kWh[b*f.steps+t]; kWh != 0 {
			f.shift(b, t, -kWh)
			f.addRoom(t, kWh)
			f.shortKWh[b] += kWh
		}
		f.takes[b].put(t, false)
	}
	for t := max(f.until[b], n.first); t < until; t++ {
		f.takes[b].put(t, true)
	}
	if until == 0 {
		f.shortKWh[b] = 0
	} else if f.until[b] == 0 {
		f.shortKWh[b] = n.kWh
	}
	f.until[b] = until
}

func (f *flow) shift(b, t int, kWh float64) {
	kWh += f.kWh[b*f.steps+t]
	f.kWh[b*f.steps+t] = kWh
	f.draws[t].put(b, kWh > dustKWh)
	f.takes[b].put(t, f.limitKWh(b, t)-kWh > dustKWh)
}

// route places all the energy that fits, and returns how much does not. It
// never takes energy from a battery or lowers a step's load.
func (f *flow) route() (shortKWh float64) {
	for b := range f.batteries {
		f.viaStep[b] = -1
		for f.shortKWh[b] > dustKWh {
			t := f.takes[b].firstShared(f.roomy)
			if t < 0 {
				break
			}
			f.augment(b, t)
		}
	}
	for b, t := f.findPath(); t >= 0; b, t = f.findPath() {
		f.augment(b, t)
	}
	for _, kWh := range f.shortKWh {
		if kWh > dustKWh {
			shortKWh += kWh
		}
	}
	return shortKWh
}

// findPath looks for a battery that can move energy into a step with room, and
// so make way for one that is short. The step is -1 if there is none.
func (f *flow) findPath() (battery, step int) {
	clear(f.seenSteps)
	clear(f.seenBatteries)
	f.queue = f.queue[:0]
	for b, kWh := range f.shortKWh {
		if kWh > dustKWh {
			f.queue, f.viaStep[b] = append(f.queue, b), -1
			f.seenBatteries.put(b, true)
		}
	}
	for i := 0; i < len(f.queue); i++ {
		b := f.queue[i]
		if t := f.takes[b].firstShared(f.roomy); t >= 0 {
			return b, t
		}
		f.fresh = f.seenSteps.absorb(f.takes[b], f.fresh[:0])
		for _, t := range f.fresh {
			f.viaBattery[t] = b
			known := len(f.queue)
			f.queue = f.seenBatteries.absorb(f.draws[t], f.queue)
			for _, other := range f.queue[known:] {
				f.viaStep[other] = t
			}
		}
	}
	return -1, -1
}

// augment moves as much as it can along the path that ends with battery last
// charging in step end.
func (f *flow) augment(last, end int) {
	kWh := f.roomKWh[end]
	for b, t := last, end; ; b = f.viaBattery[t] {
		kWh = min(kWh, f.limitKWh(b, t)-f.kWh[b*f.steps+t])
		t = f.viaStep[b]
		if t < 0 {
			kWh = min(kWh, f.shortKWh[b])
			break
		}
		kWh = min(kWh, f.kWh[b*f.steps+t])
	}
	f.addRoom(end, -kWh)
	for b, t := last, end; ; b = f.viaBattery[t] {
		f.shift(b, t, kWh)
		t = f.viaStep[b]
		if t < 0 {
			f.shortKWh[b] -= kWh
			return
		}
		f.shift(b, t, -kWh)
	}
}

// bottleneck is a set of steps that are all used up, held as the number of the
// other steps before each time. Whatever the deadlines, the energy that the
// batteries need from it, less what it has, cannot be charged.
type bottleneck []int

// bottleneck is the one that stopped the last route, and all steps without power.
func (f *flow) bottleneck(into bottleneck) bottleneck {
	into = append(into[:0], 0)
	for t := range f.steps {
		free := into[t]
		if !f.seenSteps.has(t) && (f.roomy.has(t) || f.draws[t].firstShared(f.draws[t]) >= 0) {
			free++
		}
		into = append(into, free)
	}
	return into
}

// claimKWh is what battery b needs from a bottleneck to be full by a deadline.
func (g *grid) claimKWh(neck bottleneck, b, deadline int) float64 {
	n := &g.batteries[b]
	if deadline <= n.first {
		return n.kWh
	}
	elsewhere := n.firstKWh*float64(neck[n.first+1]-neck[n.first]) + g.chargeKWh*float64(neck[deadline]-neck[n.first+1])
	if elsewhere >= n.kWh {
		return 0
	}
	return n.kWh - elsewhere
}
