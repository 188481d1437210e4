// Package union keeps track of which nodes are joined.
package union

import "slices"

// Sets is a union-find structure. A leader holds minus the size of its set.
type Sets []int32

// New returns the given number of nodes, each on its own.
func New(count int) Sets { return slices.Repeat(Sets{-1}, count) }

// Find returns the leader of a node's set.
func (s Sets) Find(node int32) int32 {
	for s[node] >= 0 {
		node = s[node]
	}
	return node
}

// Join merges two sets, and reports false if they were one already.
func (s Sets) Join(a, b int32) bool {
	if a, b = s.Find(a), s.Find(b); a == b {
		return false
	}
	if s[b] < s[a] {
		a, b = b, a
	}
	s[a], s[b] = s[a]+s[b], a
	return true
}
