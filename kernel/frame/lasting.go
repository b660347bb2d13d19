package frame

import (
	"cmp"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
)

// LastingName returns, as a user would type it, the number of the frame with that name, or else the name.
func (s *Set) LastingName(name string) string {
	if i := s.index(s.Lookup(name)); i >= 0 {
		name = cmp.Or(s.entries[i].number, name)
	}
	return sqlname.Quote(name)
}
