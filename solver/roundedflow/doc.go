// Package roundedflow is the approximation scheme of Section 5 of Barth,
// Mautor, Watel and Weisser, "Configuring an heterogeneous smartgrid network:
// complexity and approximations for tree topologies"
// (doi:10.1007/s10898-023-01338-0), in exact arithmetic.
//
// It is a reference, for small networks, and shares no search code with the
// interval method. To run it whole, call solver.Solve with Method set to
// solver.RoundedFlow. To study its parts, make a [Scheme].
//
// The files follow the paper:
//
//	rounding.go  Definitions 4 and 5: a(f) and ⊕
//	flow.go      Definitions 6 and 7: the rounded flow and the rounded loads
//	semi.go      Definitions 8 to 11 and Lemmas 8 to 13: the functions i and o
//	ways.go      Lemmas 11 and 13, and their remarks: one node's choices
//	table.go     Lemma 14: the table H
//	search.go    Theorem 5: the search over windows
//	solve.go     Lemmas 4 and 5: from the rounded optimum to a bound
//
// The numbering 𝒩 of the nodes is their index in the network. docs/paper.md
// lists every departure from the paper.
package roundedflow
