package mesh

import (
	"slices"

	"gridbalance/solver/internal/network/model"
	"gridbalance/solver/internal/random"
)

// Walker holds an orientation that feeds every node, and changes it by random moves.
//
// A meeting is a node with several supplies. A move turns round a path that leads
// to one, so that the supplies meet elsewhere. From one open switch to another,
// that is a branch exchange. The walker knows nothing of flows: its owner weighs
// each move, checks it for circuits and closed loops, and calls Keep or Undo.
type Walker struct {
	// Head holds the end that each edge points to, and Supplies counts those of each node.
	Head, Supplies []int32
	// Meetings is up to date as of the last move that was kept.
	Meetings []int32
	// Turned lists the edges that the move under way has turned round.
	Turned []int32
	// Homing makes half of the moves go all the way back to a tie that is open as stored.
	Homing bool
	// Work counts the steps that the owner has yet to charge to its meter.
	Work int

	mesh   *Mesh
	random *random.Source
	// place holds 1 + a node's index in Meetings.
	place []int32
}

// noLink is what pick returns when there is nothing to pick.
var noLink = Link{-1, -1}

// NewWalker returns a walker, which needs a Reset before its first move.
func NewWalker(m *Mesh, r *random.Source) *Walker {
	return &Walker{
		mesh: m, random: r,
		Head: make([]int32, len(m.Edges)), Supplies: make([]int32, len(m.Nodes)), place: make([]int32, len(m.Nodes)),
	}
}

// Reset starts from an orientation that feeds every node.
func (w *Walker) Reset(orientation model.Orientation) {
	clear(w.Supplies)
	clear(w.place)
	for i, edge := range w.mesh.Edges {
		_, head := edge.Ends(orientation[i])
		w.Head[i] = head
		w.Supplies[head]++
	}
	for _, source := range w.mesh.Sources {
		w.Supplies[source]++
	}
	w.Meetings, w.Turned = w.Meetings[:0], w.Turned[:0]
	for _, node := range w.mesh.Core {
		w.updateMeetings(node)
	}
}

// Pointing returns the orientation in which each edge points to the given head.
func (m *Mesh) Pointing(heads []int32) model.Orientation {
	orientation := make(model.Orientation, len(heads))
	for i, edge := range m.Edges {
		orientation[i] = heads[i] == edge.From
	}
	return orientation
}

// AnyMeeting returns a random meeting. There must be one.
func (w *Walker) AnyMeeting() int32 { return w.Meetings[w.random.Below(len(w.Meetings))] }

// MeetingBelow returns a random meeting that a node feeds, or else any.
func (w *Walker) MeetingBelow(node int32) int32 {
	for w.Supplies[node] < 2 || w.oneIn(4) {
		link := w.pickLeaving(node, -1)
		if link == noLink {
			break
		}
		node = link.Node
	}
	if w.Supplies[node] < 2 {
		return w.AnyMeeting()
	}
	return node
}

// Move shifts a meeting upstream, and reports whether every node is still fed.
// A radial move is a branch exchange, and so are half of the others.
func (w *Walker) Move(meeting int32, radial bool) bool {
	w.Turned = w.Turned[:0]
	if radial || w.oneIn(2) {
		return w.exchange(meeting)
	}
	return w.climb(meeting, false) >= 0
}

// Keep accepts the move under way.
func (w *Walker) Keep() {
	for _, edge := range w.Turned {
		w.updateMeetings(w.mesh.Edges[edge].From)
		w.updateMeetings(w.mesh.Edges[edge].To)
	}
}

// Undo takes back the move under way.
func (w *Walker) Undo() {
	for _, edge := range slices.Backward(w.Turned) {
		w.reverse(edge)
	}
}

// exchange closes an open switch, and opens others upstream. A switch with
// more than two edges is closed when one of them points in, and open when all do.
func (w *Walker) exchange(meeting int32) bool {
	for {
		end := w.climb(meeting, true)
		if end < 0 {
			return false
		}
		if w.mesh.CanOpen(end) {
			opened := w.pointInward(end)
			if !opened {
				return false
			}
		}
		if w.Supplies[meeting] < 2 || !w.mesh.CanOpen(meeting) {
			return true
		}
	}
}

// climb turns round a path that leads to a node, and returns where that path began, or −1.
func (w *Walker) climb(node int32, toSwitch bool) int32 {
	// The path ends at each place that will do with a chance of 1 in reach. Short paths are the most common.
	reach := 2 << (w.random.Below(6) / 2 * w.random.Below(3))
	if w.Homing && w.oneIn(2) {
		reach = 1 << 20
	}
	last := int32(-1)
	for w.mayTurnMore() {
		link := w.pickEntering(node, last)
		if link == noLink {
			// The path has come to a source. An exchange seldom ends there, since that idles the source.
			if last < 0 || toSwitch && !w.oneIn(8) {
				return -1
			}
			return node
		}
		w.turn(link.Edge)
		node, last = link.Node, link.Edge
		if toSwitch && !w.mesh.CanOpen(node) {
			continue
		}
		if w.oneIn(reach) || w.mesh.Nodes[node].Open && w.oneIn(2) {
			return node
		}
	}
	return -1
}

// pointInward turns round each path from a node down to a meeting, and reports whether all had one.
func (w *Walker) pointInward(node int32) bool {
	for {
		link := w.pickLeaving(node, -1)
		if link == noLink {
			return true
		}
		reached := w.descend(link)
		if !reached {
			return false
		}
	}
}

func (w *Walker) descend(link Link) bool {
	for link != noLink && w.mayTurnMore() {
		w.turn(link.Edge)
		if w.Supplies[link.Node] > 0 {
			return true
		}
		link = w.pickLeaving(link.Node, link.Edge)
	}
	return false
}

// mayTurnMore ends a move that goes round in circles.
func (w *Walker) mayTurnMore() bool { return len(w.Turned) <= len(w.mesh.links) }

func (w *Walker) oneIn(n int) bool { return w.random.Below(n) == 0 }

func (w *Walker) pickEntering(node, except int32) Link { return w.pick(node, except, true) }

func (w *Walker) pickLeaving(node, except int32) Link { return w.pick(node, except, false) }

// pick returns a random arc that enters a node, or leaves it, other than the given edge.
func (w *Walker) pick(node, except int32, entering bool) Link {
	links := w.mesh.Links(node)
	w.Work++
	if len(links) == 0 {
		return noLink
	}
	first := w.random.Below(len(links))
	for i := range links {
		link := links[(first+i)%len(links)]
		if link.Edge != except && (w.Head[link.Edge] == node) == entering {
			w.Work += i / LinksPerStep
			return link
		}
	}
	w.Work += len(links) / LinksPerStep
	return noLink
}

// LinksPerStep is how many links can be looked through in one step of work. It matters at hubs.
const LinksPerStep = 16

func (w *Walker) turn(edge int32) {
	w.reverse(edge)
	w.Turned = append(w.Turned, edge)
}

func (w *Walker) reverse(edge int32) {
	old := w.Head[edge]
	head := w.mesh.Edges[edge].Other(old)
	w.Head[edge] = head
	w.Supplies[old]--
	w.Supplies[head]++
}

// updateMeetings adds a node to Meetings, or takes it out.
func (w *Walker) updateMeetings(node int32) {
	place := w.place[node]
	switch {
	case place == 0 && w.Supplies[node] > 1:
		w.Meetings = append(w.Meetings, node)
		w.place[node] = int32(len(w.Meetings))
	case place > 0 && w.Supplies[node] < 2:
		last := w.Meetings[len(w.Meetings)-1]
		w.Meetings[place-1] = last
		w.Meetings = w.Meetings[:len(w.Meetings)-1]
		w.place[last] = place
		w.place[node] = 0
	}
}
