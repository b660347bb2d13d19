// Package pinned has only tests. They hold the SQL that the engine sends for the data cases and for TPC-H
// under each strategy, so that a change to the planner shows in a diff. To rewrite the files:
//
//	go test ./provenance/internal/pinned -rewrite
package pinned
