package frame

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance"
)

// Passing makes the results that follow last only until end is called, which frees their numbers too.
// One that was given a name stays under it. End returns those that it dropped.
func (s *Set) Passing() (end func() []*provenance.Frame) {
	before, count, sequence := s.All(), s.count, s.sequence
	return func() (dropped []*provenance.Frame) {
		s.count, s.sequence = count, sequence
		for _, frame := range slices.Backward(s.All()) {
			entry := &s.entries[s.index(frame)]
			switch {
			case entry.number == "": // not a statement's result
			case slices.Contains(before, frame):
				return dropped
			case frame.Name == entry.number:
				s.Drop(frame)
				dropped = append(dropped, frame)
			default:
				delete(s.byName, entry.number)
				entry.number = ""
			}
		}
		return dropped
	}
}
