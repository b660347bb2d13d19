package catalog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// On a live server some transaction has always ended since the cache was filled. The cache is kept for as long as
// the catalog rows that it came from have the same versions, and the role has the same rights.
const watchQuery = `SELECT %[2]s, ARRAY(
		SELECT xmin FROM pg_catalog.pg_attribute WHERE attrelid = ANY (%[1]s) AND attnum > 0
		UNION ALL SELECT xmin FROM pg_catalog.pg_attrdef WHERE adrelid = ANY (%[1]s)
		UNION ALL SELECT xmin FROM pg_catalog.pg_index WHERE indrelid = ANY (%[1]s)
		UNION ALL SELECT xmin FROM pg_catalog.pg_constraint WHERE conrelid = ANY (%[1]s) OR contypid >= 16384
		UNION ALL SELECT xmin FROM pg_catalog.pg_rewrite WHERE ev_class = ANY (%[1]s)
		UNION ALL SELECT xmin FROM pg_catalog.pg_trigger WHERE tgrelid = ANY (%[1]s)
		UNION ALL SELECT xmin FROM pg_catalog.pg_inherits WHERE inhparent = ANY (%[2]s)
		UNION ALL SELECT xmin FROM pg_catalog.pg_type WHERE oid = ANY (%[3]s)
		UNION ALL SELECT xmin FROM pg_catalog.pg_namespace WHERE NOT pg_catalog.starts_with(nspname, 'pg_t')
		UNION ALL SELECT xmin FROM pg_catalog.pg_auth_members
		UNION ALL SELECT xmin FROM pg_catalog.pg_enum
		UNION ALL SELECT xmin FROM pg_catalog.pg_proc WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_catalog.pg_operator WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_catalog.pg_opclass WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_catalog.pg_collation WHERE oid >= 16384
		UNION ALL SELECT xmin FROM pg_catalog.pg_cast WHERE oid >= 16384)::text,
	ARRAY(SELECT (xmin, reltuples, pg_catalog.row_security_active(oid)) FROM pg_catalog.pg_class WHERE oid = ANY (%[2]s))::text,
	(SELECT (rolname, rolsuper, rolinherit)::text FROM pg_catalog.pg_roles WHERE rolname = current_user)`

// watch is a query for the versions of all that is cached, and what it gave when the cache was filled.
type watch struct {
	sql, versions string
	prepared      server.Prepared
}

func (c *Catalog) watchStep(versions *string) server.Step {
	step := server.Step{SQL: c.watch.sql, Visit: func(row server.Row) error { *versions = kept.Key(row); return nil }}
	if !c.Pooled {
		step.Kept = &c.watch.prepared
	}
	return step
}

// Watch notes the versions of what has been loaded since the last call. In the user's transaction it cannot:
// a row may have changed since it was loaded, or change again under the same xmin.
func (c *Catalog) Watch() {
	const mostWatched = 500
	if !c.loaded {
		return
	}
	c.watch.sql = ""
	if c.unwatchable || c.Work.Nested() {
		return
	}
	var own, members, types []uint32
	for _, relation := range c.relations {
		own, members = append(append(own, relation.OID), relation.Parts...), append(members, relation.Members...)
		for _, column := range relation.Columns {
			if column.OID >= firstUserOID {
				types = append(types, column.OID)
			}
		}
	}
	if len(own) <= mostWatched {
		c.watch.sql, c.watch.versions = fmt.Sprintf(watchQuery, oids(own), oids(members), oids(types)), ""
		fault.Check(c.Work.Run(c.watchStep(&c.watch.versions)))
	}
	c.loaded = false
}

// Rewatch has the next Watch note the versions anew, for a cache that is otherwise known to hold.
func (c *Catalog) Rewatch() { c.loaded, c.watch.prepared = true, server.Prepared{} }

func oids(numbers []uint32) string {
	var texts []string
	for _, number := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		texts = append(texts, strconv.FormatUint(uint64(number), 10))
	}
	return "'{" + strings.Join(texts, ",") + "}'::pg_catalog.oid[]"
}

// Unchanged returns steps for the start of some work, after which the function reports whether the cache still holds.
func (c *Catalog) Unchanged() ([]server.Step, func() bool) {
	if c.loaded || c.watch.sql == "" || c.Work.Nested() {
		return nil, func() bool { return false }
	}
	var versions string
	return []server.Step{c.watchStep(&versions)}, func() bool { return versions == c.watch.versions }
}

// Rewritten is a query for those of the relations whose rows have moved to a new file since the snapshot was taken.
func Rewritten(relations []*Relation) string {
	var members []uint32
	for _, relation := range relations {
		members = append(members, relation.Members...)
	}
	return "SELECT relname FROM pg_catalog.pg_class WHERE oid = ANY (" + oids(members) + ") AND NULLIF(relfilenode, 0) <> pg_catalog.pg_relation_filenode(oid)"
}

// Altered reports whether the definition of any of the relations may have changed since a horizon. A renamed enum label,
// a new expression for a virtual column and an attached partition each change what is read, and write no row.
func Altered(relations []*Relation, since server.Horizon) bool {
	return slices.ContainsFunc(relations, func(relation *Relation) bool { return slices.ContainsFunc(relation.Versions, since.New) })
}
