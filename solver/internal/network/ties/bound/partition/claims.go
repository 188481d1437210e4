package partition

// claims lists which free blocks each source could still take. A region is
// connected, so a block can join it only along a path of free blocks that are not
// barred, and whose weights fit its room. A block with no claim is out of its reach.
type claims struct {
	list []claim
	// The claims of a source are list[first[source]:first[source+1]], each after the one that leads to it.
	first []int32
	// Those on a block are chained from list[latest[block]].
	latest []int32

	// distance and queue are the working space of the search for paths.
	distance []int64
	queue    []int32
}

type claim struct {
	block, source int32
	// earlier is the previous claim on the same block, or noClaim.
	earlier int32
	// shipped is the part of the block that the transport sends to this source.
	shipped int64
}

const noClaim = -1

func newClaims(b *Blocks) claims {
	return claims{first: make([]int32, b.Sources()+1), latest: make([]int32, b.Len()), distance: make([]int64, b.Len())}
}

func (c *claims) of(source int32) []claim { return c.list[c.first[source]:c.first[source+1]] }

func (c *claims) add(block, source int32) {
	c.list = append(c.list, claim{block: block, source: source, earlier: c.latest[block]})
	c.latest[block] = int32(len(c.list) - 1)
}

func (e *Explorer) findClaims() {
	c := &e.claims
	c.list = c.list[:0]
	for block := range c.latest {
		c.latest[block] = noClaim
	}
	for source := range int32(len(e.regions)) {
		c.queue = c.queue[:0]
		for block, owner := range e.owner {
			c.distance[block] = unlimited
			if owner == source {
				c.distance[block] = 0
				c.queue = append(c.queue, int32(block))
			}
		}
		e.work += len(e.owner) / 4
		e.lowerOutlet(source, c.queue)
		e.claimPaths(source)
		c.first[source+1] = int32(len(c.list))
	}
}

// lowerOutlet bounds a region by its ratings: all that it will yet take is supplied over the ways that now leave it.
func (e *Explorer) lowerOutlet(source int32, owned []int32) {
	region, barred := &e.regions[source], e.barredFrom(source)
	outlet := region.weight
	for _, block := range owned {
		for _, n := range e.blocks.neighbours[block] {
			if e.owner[n.block] == free && !barred[n.block] {
				outlet = min(outlet+n.rating, unlimited)
			}
		}
	}
	if outlet < region.outlet {
		e.lowerings = append(e.lowerings, lowering{source, len(e.trail), region.outlet})
		region.outlet = outlet
	}
}

// claimPaths finds the lightest paths from the queued blocks, and claims all that the region has room to reach.
func (e *Explorer) claimPaths(source int32) {
	c, weight, barred := &e.claims, e.blocks.weight, e.barredFrom(source)
	room := e.regions[source].room()
	for next := 0; next < len(c.queue) && !e.interrupted(); next++ {
		from := c.queue[next]
		neighbours := e.blocks.neighbours[from]
		e.work += 1 + len(neighbours)/neighboursPerWork
		for _, n := range neighbours {
			distance := c.distance[from] + weight[n.block]
			if distance >= c.distance[n.block] || distance > room || e.owner[n.block] != free || barred[n.block] {
				continue
			}
			if c.distance[n.block] == unlimited {
				c.add(n.block, source)
			}
			c.distance[n.block] = distance
			c.queue = append(c.queue, n.block)
		}
	}
}

// neighboursPerWork is how many neighbours can be looked through in one unit of work. It matters at hubs.
const neighboursPerWork = 32

// giveUncontested gives each block that has a single claim, and lies beside that
// source's region, to that source. In the order of the claims, a whole path goes at once.
func (e *Explorer) giveUncontested() {
	for i, c := range e.claims.list {
		uncontested := c.earlier == noClaim && e.claims.latest[c.block] == int32(i)
		if uncontested && e.isBeside(c) {
			e.give(decision{block: c.block, source: c.source})
		}
	}
	e.work += 2 * len(e.claims.list)
}

// isBeside reports whether a claimed block touches the source's region as it now is.
func (e *Explorer) isBeside(c claim) bool {
	for _, n := range e.blocks.neighbours[c.block] {
		if e.owner[n.block] == c.source {
			return true
		}
	}
	return false
}

// frontier counts the free blocks that a source claims, and the exits: those of them beside its region.
// A region can grow only through an exit, and while a claimed block is free, the first free one on its path is an exit.
func (e *Explorer) frontier(source int32) (claimed, exits int, heaviestExit int32) {
	for _, c := range e.claims.of(source) {
		if e.owner[c.block] != free {
			continue
		}
		claimed++
		if !e.isBeside(c) {
			continue
		}
		if exits == 0 || e.blocks.weight[c.block] > e.blocks.weight[heaviestExit] {
			heaviestExit = c.block
		}
		exits++
	}
	return claimed, exits, heaviestExit
}
