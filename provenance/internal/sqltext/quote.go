// Package sqltext quotes and scans SQL text, without parsing it.
package sqltext

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// keywords cannot stand everywhere that a name can, in PostgreSQL 13 to 18.
var keywords = wordSet(`all analyse analyze and any array as asc asymmetric authorization between bigint binary bit boolean
	both case cast char character check coalesce collate collation column concurrently constraint create cross
	current_catalog current_date current_role current_schema current_time current_timestamp current_user dec decimal
	default deferrable desc distinct do else end except exists extract false fetch float for foreign freeze from full
	grant greatest group grouping having ilike in initially inner inout int integer intersect interval into is isnull
	join json json_array json_arrayagg json_exists json_object json_objectagg json_query json_scalar json_serialize
	json_table json_value lateral leading least left like limit localtime localtimestamp merge_action national natural
	nchar none normalize not notnull null nullif numeric offset on only or order out outer overlaps overlay placing
	position precision primary real references returning right row select session_user setof similar smallint some
	substring symmetric system_user table tablesample then time timestamp to trailing treat trim true union unique user
	using values varchar variadic verbose when where window with xmlattributes xmlconcat xmlelement xmlexists xmlforest
	xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(words) {
		set[word] = true
	}
	return set
}

// Name writes an identifier, in quotes where it needs them.
func Name(name string) string {
	plain := name != "" && !keywords[name]
	for i := 0; plain && i < len(name); i++ {
		c := name[i]
		plain = c == '_' || 'a' <= c && c <= 'z' || i > 0 && isDigit(c)
	}
	if plain {
		return name
	}
	quoted := `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	if strings.Contains(name, "\n") {
		return "U&" + nameEscapes.Replace(quoted)
	}
	return quoted
}

// Step writes an identifier for a path in a magic's argument, where keywords need no quotes.
func Step(name string) string {
	if keywords[name] {
		return name
	}
	return Name(name)
}

var nameEscapes = strings.NewReplacer(`\`, `\\`, "\n", `\000A`)

// Names writes identifiers with a separator between them.
func Names(names []string, separator string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Name(name)
	}
	return strings.Join(quoted, separator)
}

// Literal writes a string constant that means the same under either setting of standard_conforming_strings.
// It holds no line break, so that indenting the SQL around it cannot change it.
func Literal(value string) string {
	if !strings.ContainsAny(value, "\\\n\r") {
		return "'" + strings.ReplaceAll(value, "'", "''") + "'"
	}
	return "E'" + escapes.Replace(value) + "'"
}

var escapes = strings.NewReplacer(`'`, `''`, `\`, `\\`, "\n", `\n`, "\r", `\r`)

var elementEscapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// Array writes a string constant that reads as an array of the values.
func Array(values []string) string {
	pointers := make([]*string, len(values))
	for i := range values {
		pointers[i] = &values[i]
	}
	return NullableArray(pointers)
}

// NullableArray is Array with nil for NULL.
func NullableArray(values []*string) string {
	quoted := make([]string, len(values))
	for i, value := range values {
		if quoted[i] = "NULL"; value != nil {
			quoted[i] = `"` + elementEscapes.Replace(*value) + `"`
		}
	}
	return Literal("{" + strings.Join(quoted, ",") + "}")
}

// Fresh returns name, or name with a number after it, such that taken is false of the result.
func Fresh(name string, taken func(string) bool) string {
	const maxBytes = 63 // the server cuts longer names
	fresh := cut(name, maxBytes)
	for n := 2; taken(fresh); n++ {
		suffix := "_" + strconv.Itoa(n)
		fresh = cut(name, maxBytes-len(suffix)) + suffix
	}
	return fresh
}

func cut(text string, size int) string {
	if len(text) <= size {
		return text
	}
	for !utf8.RuneStart(text[size]) {
		size--
	}
	return text[:size]
}

// Distinct renames repeated names.
func Distinct(names []string) []string {
	seen := make(map[string]bool, len(names))
	distinct := make([]string, len(names))
	for i, name := range names {
		distinct[i] = Fresh(name, func(n string) bool { return seen[n] })
		seen[distinct[i]] = true
	}
	return distinct
}

// Storable is Distinct for the columns of a table, which cannot have a system column's name.
func Storable(names []string) []string {
	system := []string{"tableoid", "ctid", "xmin", "xmax", "cmin", "cmax"}
	return Distinct(append(system, names...))[len(system):]
}

// Fields reads the server's text for a record. A NULL field is nil.
func Fields(record string) []*string {
	var fields []*string
	for at := 1; at < len(record); at++ {
		if record[at] != '"' {
			end := at + strings.IndexAny(record[at:], ",)")
			if end == at {
				fields = append(fields, nil)
			} else {
				fields = append(fields, new(record[at:end]))
			}
			at = end
			continue
		}
		var field strings.Builder
		for at++; record[at] != '"' || record[at+1] == '"'; at++ {
			if record[at] == '"' || record[at] == '\\' {
				at++
			}
			field.WriteByte(record[at])
		}
		at++
		fields = append(fields, new(field.String()))
	}
	return fields
}
