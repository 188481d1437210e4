package partition

// transport is the working space for sharing the free blocks as if they could be split.
// Any partition is such a sharing, so where there is none, there is no partition.
type transport struct {
	// room is what each source may still be sent.
	room []int64
	// arrivals holds how the last search for a path reached each source.
	arrivals []arrival
	queue    []int32
}

// arrival is a step of an augmenting path: a source takes over part of a block.
type arrival struct {
	// taken is the source's claim on that block, or noClaim if the search has not reached it.
	taken int32
	// relieved is the claim that gives way, or noClaim at the start of the path.
	relieved int32
}

const noSource = -1

func newTransport(b *Blocks) transport {
	return transport{room: make([]int64, b.Sources()), arrivals: make([]arrival, b.Sources())}
}

// canBalance reports whether the free blocks, split among the sources that
// claim them, could fit under the upper limits, and could fill the lower ones.
func (e *Explorer) canBalance() bool {
	var freeWeight, needed int64
	for block, owner := range e.owner {
		if owner != free {
			continue
		}
		if e.claims.latest[block] == noClaim {
			return false
		}
		freeWeight += e.blocks.weight[block]
	}
	for i := range e.regions {
		region := &e.regions[i]
		if region.room() < region.need() {
			region.failures++
			return false
		}
		needed += region.need()
		if needed > freeWeight {
			return false
		}
	}

	// Too much demand is the fault of the sources that it can reach, and too little that of the others.
	fits := e.ship((*region).room, 0)
	if !fits {
		e.countFailure(true)
		return false
	}
	if needed == 0 {
		return true
	}
	fills := e.ship((*region).need, freeWeight-needed)
	if !fills {
		e.countFailure(false)
	}
	return fills
}

// countFailure counts a dead end against the sources that the last search reached, or did not.
func (e *Explorer) countFailure(reached bool) {
	for source, arrival := range e.transport.arrivals {
		if (arrival.taken != noClaim) == reached {
			e.regions[source].failures++
		}
	}
}

// ship sends as much of the free blocks as the sources have room for, and reports whether at
// most the spare units are left. It is a maximum flow: a block with no augmenting path never gains one.
func (e *Explorer) ship(roomOf func(*region) int64, spare int64) bool {
	for source := range e.regions {
		e.transport.room[source] = roomOf(&e.regions[source])
	}
	for i := range e.claims.list {
		e.claims.list[i].shipped = 0
	}
	for block, owner := range e.owner {
		if owner == free {
			spare -= e.shipBlock(int32(block))
		}
		if spare < 0 {
			return false
		}
	}
	return true
}

// shipBlock returns the units of a block for which there is no room.
func (e *Explorer) shipBlock(block int32) (left int64) {
	left = e.blocks.weight[block]
	for left > 0 && !e.interrupted() {
		last := e.augmentingPath(block)
		if last == noSource {
			break
		}
		left -= e.augment(last, left)
	}
	return left
}

// augmentingPath returns a source with room that can take more of a block, if others make way, or noSource.
func (e *Explorer) augmentingPath(block int32) int32 {
	t, c := &e.transport, &e.claims
	for source := range t.arrivals {
		t.arrivals[source].taken = noClaim
	}
	t.queue = t.queue[:0]
	e.work += 1 + len(t.arrivals)/8
	found := e.offerBlock(block, noClaim)
	for next := 0; found == noSource && next < len(t.queue); next++ {
		full := t.queue[next]
		for i := c.first[full]; found == noSource && i < c.first[full+1]; i++ {
			e.work++
			if c.list[i].shipped > 0 {
				found = e.offerBlock(c.list[i].block, i)
			}
		}
	}
	return found
}

// offerBlock reaches the sources that claim a block. It returns the first with room, and queues the full ones before it.
func (e *Explorer) offerBlock(block, relieved int32) int32 {
	t, c := &e.transport, &e.claims
	for i := c.latest[block]; i != noClaim; i = c.list[i].earlier {
		source := c.list[i].source
		if t.arrivals[source].taken != noClaim {
			continue
		}
		t.arrivals[source] = arrival{taken: i, relieved: relieved}
		if t.room[source] > 0 {
			return source
		}
		t.queue = append(t.queue, source)
	}
	return noSource
}

// augment sends up to the given units along the path that ends at a source, and returns how many went.
func (e *Explorer) augment(last int32, units int64) int64 {
	t, list := &e.transport, e.claims.list
	units = min(units, t.room[last])
	for step := t.arrivals[last]; step.relieved != noClaim; step = t.arrivals[list[step.relieved].source] {
		units = min(units, list[step.relieved].shipped)
	}
	t.room[last] -= units
	step := t.arrivals[last]
	for ; step.relieved != noClaim; step = t.arrivals[list[step.relieved].source] {
		list[step.taken].shipped += units
		list[step.relieved].shipped -= units
	}
	list[step.taken].shipped += units
	return units
}
