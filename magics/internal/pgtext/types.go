package pgtext

import (
	"regexp"
	"sync"
)

var builtIn = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(numeric|character( varying)?|bpchar|bit( varying)?|date|time|timestamp|` +
		`interval( (year|month|day|hour|minute|second|to))*|jsonb?|jsonpath|xml|inet|cidr|macaddr8?|uuid|oid|bytea|boolean|text|smallint|integer|` +
		`bigint|real|double precision|point|line|lseg|box|path|polygon|circle|tsvector|tsquery|(int4|int8|num)range)` +
		`(\(\d{1,8}(,\d{1,4})?\))?( with(out)? time zone)?(\[\])?$`)
})

// IsBuiltIn matches the types that a file may ask for by name: every server has them, and reads their text alike.
// All that it matches is safe in SQL.
func IsBuiltIn(sqlType string) bool { return builtIn().MatchString(sqlType) }
