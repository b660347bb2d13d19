// Package sqltext quotes and scans SQL text, without parsing it.
package sqltext

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
)

// Name writes an identifier for a statement, and Literal a string constant.
var Name, Literal = sqlname.Portable, sqlname.Literal

// Step writes an identifier for a path in a magic's argument, where keywords need no quotes.
func Step(name string) string {
	if quoted := Name(name); quoted != `"`+name+`"` || !sqlname.IsKeyword(name) {
		return quoted
	}
	return name
}

// Names writes identifiers with a separator between them.
func Names(names []string, separator string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Name(name)
	}
	return strings.Join(quoted, separator)
}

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
	var array ArrayBuilder
	for _, value := range values {
		array.Add(value)
	}
	return Literal(string(array.Bytes()))
}

// ArrayBuilder writes the server's text for an array.
type ArrayBuilder struct{ text []byte }

// Add appends an element, or NULL for nil.
func (a *ArrayBuilder) Add(value *string) {
	if a.text = append(a.text, ','); value == nil {
		a.text = append(a.text, "NULL"...)
	} else {
		a.text = append(append(append(a.text, '"'), elementEscapes.Replace(*value)...), '"')
	}
}

// Bytes ends the array.
func (a *ArrayBuilder) Bytes() []byte {
	if a.text == nil {
		return []byte("{}")
	}
	a.text[0] = '{'
	return append(a.text, '}')
}

// Fresh returns name, or name with a number after it, such that taken is false of the result.
func Fresh(name string, taken func(string) bool) string {
	n := 1
	for taken(numbered(name, n)) {
		n++
	}
	return numbered(name, n)
}

func numbered(name string, n int) string {
	const maxBytes = 63 // the server cuts longer names
	if n == 1 {
		return cut(name, maxBytes)
	}
	suffix := "_" + strconv.Itoa(n)
	return cut(name, maxBytes-len(suffix)) + suffix
}

// Namer is Fresh for many names, none of which is ever given up. For each that is taken it holds the last number tried with it.
type Namer map[string]int

// Fresh takes the name, or else the first of name_2, name_3 and so on that is free.
func (taken Namer) Fresh(name string) string {
	name = numbered(name, 1)
	fresh := name
	for taken[fresh] > 0 {
		taken[name]++
		fresh = numbered(name, taken[name])
	}
	taken[fresh] = 1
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
	namer, distinct := make(Namer, len(names)), make([]string, len(names))
	for i, name := range names {
		distinct[i] = namer.Fresh(name)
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
