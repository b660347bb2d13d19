package sqlname

import "strings"

// reserved is the words that PostgreSQL does not take as a table's name without quotes.
var reserved = wordSet(`all analyse analyze and any array as asc asymmetric authorization binary both case cast
	check collate collation column concurrently constraint create cross current_catalog current_date current_role
	current_schema current_time current_timestamp current_user default deferrable desc distinct do else end except
	false fetch for foreign freeze from full grant group having ilike in initially inner intersect into is isnull join
	lateral leading left like limit localtime localtimestamp natural not notnull null offset on only or order outer
	overlaps placing primary references returning right select session_user similar some symmetric system_user table
	tablesample then to trailing true union unique user using variadic verbose when where window with`)

// restricted is the further words that cannot stand everywhere that a name can, in PostgreSQL 13 to 18.
var restricted = wordSet(`between bigint bit boolean char character coalesce dec decimal exists extract float greatest
	grouping inout int integer interval json json_array json_arrayagg json_exists json_object json_objectagg json_query
	json_scalar json_serialize json_table json_value least merge_action national nchar none normalize nullif numeric out
	overlay position precision real row setof smallint substring time timestamp treat trim values varchar xmlattributes
	xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(words) {
		set[word] = true
	}
	return set
}

// IsReserved reports whether a word, in any case, needs quotes to be a table's name.
func IsReserved(word string) bool { return reserved[strings.ToLower(word)] }

// IsKeyword reports whether a name in lower case needs quotes in any place at all.
func IsKeyword(name string) bool { return reserved[name] || restricted[name] }
