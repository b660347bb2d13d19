package frame

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// Set is a kernel's frames. A statement's result is numbered, as _3 or _3_2, and keeps its number when it is named.
type Set struct {
	*Storage

	entries  []entry // oldest first
	byName   map[string]*provenance.Frame
	count    int // the execution count of the last result
	sequence int // how many results had that count
}

type entry struct {
	frame  *provenance.Frame
	number string // empty unless a SQL statement made the frame
}

// NewSet makes an empty set.
func NewSet(storage *Storage) *Set {
	return &Set{Storage: storage, byName: map[string]*provenance.Frame{}}
}

// AddResult keeps and numbers the result of a statement in the cell with that execution count.
func (s *Set) AddResult(frame *provenance.Frame, count int) {
	if count != s.count {
		s.count, s.sequence = count, 0
	}
	frame.Name = fmt.Sprintf("_%d", count)
	if s.sequence++; s.sequence > 1 {
		frame.Name += fmt.Sprintf("_%d", s.sequence)
	}
	s.entries, s.byName[frame.Name] = append(s.entries, entry{frame, frame.Name}), frame
}

// Name gives a frame, kept or new, a name from ParseName. A frame that had the name goes back
// to its number; if it has none, it is dropped and returned.
func (s *Set) Name(frame *provenance.Frame, name string) (dropped *provenance.Frame) {
	if old := s.byName[name]; old != nil {
		if number := s.entries[s.index(old)].number; number != "" {
			old.Name = number
		} else {
			s.Drop(old)
			dropped = old
		}
	}
	if s.index(frame) < 0 {
		s.entries = append(s.entries, entry{frame: frame})
	}
	frame.Name, s.byName[name] = name, frame
	return dropped
}

func (s *Set) index(frame *provenance.Frame) int {
	return slices.IndexFunc(s.entries, func(e entry) bool { return e.frame == frame })
}

// Drop forgets a kept frame under all its names.
func (s *Set) Drop(frame *provenance.Frame) {
	i := s.index(frame)
	delete(s.byName, frame.Name)
	delete(s.byName, s.entries[i].number)
	s.entries, s.garbage = slices.Delete(s.entries, i, i+1), true
}

// Lookup returns the frame with exactly that name, or nil.
func (s *Set) Lookup(name string) *provenance.Frame { return s.byName[name] }

// Find returns the frame that a user means by a name. No name means the latest that a SQL statement made.
func (s *Set) Find(typed string) (*provenance.Frame, error) {
	if typed == "" {
		for _, entry := range slices.Backward(s.entries) {
			if entry.number != "" {
				return entry.frame, nil
			}
		}
		return nil, usage.Errorf("There is no frame yet. Run a query first; each result is kept as a frame.")
	}
	if frame := s.byName[cell.Fold(typed)]; frame != nil {
		return frame, nil
	}
	var names []string
	for _, frame := range s.All() {
		names = append(names, frame.Name)
	}
	return nil, usage.Unknown("frame", typed, names)
}

// All returns the frames, oldest first.
func (s *Set) All() []*provenance.Frame {
	frames := make([]*provenance.Frame, len(s.entries))
	for i, entry := range s.entries {
		frames[i] = entry.frame
	}
	return frames
}

var (
	plainName    = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)
	quotedName   = regexp.MustCompile(`^"([^"]|"")+"$`)
	numberedName = regexp.MustCompile(`^_\d+(_\d+)?$`)
)

// ParseName checks a name that a user has chosen for a frame, and folds it as SQL will.
func ParseName(typed string) (string, error) {
	const longest = 63 // the server cuts a longer name
	name := cell.Fold(typed)
	switch {
	case !plainName.MatchString(typed) && !quotedName.MatchString(typed), len(name) > longest:
		return "", usage.Errorf("%q cannot name a frame. Use up to %d letters, digits and underscores, as in big_orders.", usage.Shorten(typed), longest)
	case numberedName.MatchString(name):
		return "", usage.Errorf("Names such as %s are kept for the numbered results. Begin with a letter.", name)
	case cell.IsReserved(typed):
		return "", usage.Errorf("%s is a reserved word, so SQL could not refer to the frame. Try %s_rows.", typed, name)
	}
	return name, nil
}
