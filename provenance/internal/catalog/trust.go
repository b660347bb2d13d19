package catalog

import "slices"

// Trust says what the engine may rely on for a relation.
type Trust struct {
	// Rows means that ctid tells its rows apart, and that xmin is a transaction of this server.
	Rows bool
	// Snapshot means that its rows change only when a transaction of this server ends.
	Snapshot bool
	// Constraints means that its keys and NOT NULL hold.
	Constraints bool
}

// trusted lists the kinds of storage that are known. Nothing is trusted of any other: a foreign table, a sequence,
// another table access method, or a table that another extension has taken over.
var trusted = map[string]Trust{
	"heap": {Rows: true, Snapshot: true, Constraints: true},
	"view": {Snapshot: true, Constraints: true},
	// Each shard numbers its own rows and transactions. Citus allows a key only if it holds across them.
	"citus": {Constraints: true},
}

// An extension that takes a table over makes it depend on itself, or gives it a trigger that its owner did not make.
const keepersQuery = `ARRAY(SELECT CASE WHEN relkind = 'v' THEN 'view' WHEN relkind = 'p' OR relkind IN ('r', 'm', 't') AND relam = 2 THEN 'heap' ELSE 'other' END
			FROM pg_class WHERE oid = ANY (members)
		UNION SELECT extname FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
			WHERE classid = 'pg_class'::regclass AND objid = ANY (members) AND refclassid = 'pg_extension'::regclass AND deptype = 'n'
		UNION SELECT COALESCE(extname, 'other') FROM pg_trigger
			LEFT JOIN pg_depend ON classid = 'pg_proc'::regclass AND objid = tgfoid AND deptype = 'e' LEFT JOIN pg_extension e ON e.oid = refobjid
			WHERE tgrelid = ANY (members) AND tgisinternal AND tgfoid >= 16384 AND tgparentid = 0)`

// Trust is what holds for the relation and all its partitions and children.
func (r *Relation) Trust() Trust {
	all := trusted["heap"]
	for _, keeper := range r.Keepers {
		own := trusted[keeper]
		all = Trust{all.Rows && own.Rows, all.Snapshot && own.Snapshot, all.Constraints && own.Constraints}
	}
	return all
}

// Distributed reports whether Citus has its rows on other servers.
func (r *Relation) Distributed() bool { return slices.Contains(r.Keepers, "citus") }
