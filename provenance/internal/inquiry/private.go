package inquiry

import "github.com/rowtrace/rowtrace/provenance/internal/rule"

// Private returns a copy of the frame's bound query that the caller may change. Its views are written out, not named.
// Replace, if not nil, is given each occurrence of a stored table. It returns the query to read in the table's place,
// with an output for each of its columns, or nil to leave it. That query may read the source that Replace is given.
func (in *Inquiry) Private(replace func(table *rule.Source) *rule.Query) *rule.Query {
	bound, _ := in.Session.BindAnew(in.Origin)
	bound.Query.Expect(in.Origin.Types)
	var sources []*rule.Source
	bound.Query.Walk(func(q *rule.Query) {
		q.Keys, q.KeysKnown, sources = nil, false, append(sources, q.Sources()...)
	})
	for _, source := range sources {
		if source.Definition != nil {
			source.Definition.ByName = false
		}
		if source.Table == nil || replace == nil {
			continue
		}
		if q := replace(source.Another()); q != nil {
			source.Table, source.Sample, source.Query = nil, nil, q
			for _, c := range source.Columns {
				c.NotNull = false
			}
		}
	}
	return bound.Query
}
