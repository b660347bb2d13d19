package columnar

import (
	"encoding/json"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"

	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
)

// through spells values that only point to those of s.
func (s spelling) through(find func(arrow.Array, int) (arrow.Array, int)) spelling {
	for _, write := range []*appender{&s.text, &s.json, &s.array} {
		if inner := *write; inner != nil {
			*write = func(out []byte, values arrow.Array, i int) []byte {
				values, i = find(values, i)
				return inner(out, values, i)
			}
		}
	}
	return s
}

func appendJSONString(out, text []byte) []byte {
	quoted, _ := json.Marshal(string(text)) // a string always encodes
	return append(out, quoted...)
}

func (s spelling) appendJSON(out []byte, values arrow.Array, i int) []byte {
	switch {
	case isNull(values, i):
		return append(out, "null"...)
	case s.json != nil:
		return s.json(out, values, i)
	}
	return appendJSONString(out, s.text(nil, values, i))
}

// joined writes a list's elements between a pair of brackets.
func joined(brackets string, element appender) appender {
	return func(out []byte, values arrow.Array, i int) []byte {
		list := values.(array.ListLike)
		start, end := list.ValueOffsets(i)
		out = append(out, brackets[0])
		for at := start; at < end; at++ {
			if at > start {
				out = append(out, ',')
			}
			out = element(out, list.ListValues(), int(at))
		}
		return append(out, brackets[1])
	}
}

func (d *decoder) planList(t arrow.ListLikeType) (spelling, error) {
	element, err := d.planField(t.ElemField())
	var text []byte
	list := bare("jsonb", joined("[]", element.appendJSON))
	list.array = joined("{}", func(out []byte, values arrow.Array, i int) []byte {
		switch {
		case isNull(values, i):
			return append(out, "NULL"...)
		case element.array != nil:
			return element.array(out, values, i)
		}
		text = element.text(text[:0], values, i)
		return pgtext.AppendElement(out, text)
	})
	if _, nested := t.Elem().(arrow.NestedType); !nested && !strings.HasSuffix(element.sqlType, "[]") {
		list.sqlType, list.text = element.sqlType+"[]", list.array
	}
	return list, err
}

func (d *decoder) planMap(t *arrow.MapType) (spelling, error) {
	key, err := d.plan(t.KeyType())
	if err != nil {
		return key, err
	}
	item, err := d.plan(t.ItemType())
	return bare("jsonb", joined("{}", func(out []byte, values arrow.Array, i int) []byte {
		pairs := values.(*array.Struct)
		out = appendJSONString(out, key.text(nil, pairs.Field(0), i))
		return item.appendJSON(append(out, ':'), pairs.Field(1), i)
	})), err
}

func (d *decoder) planStruct(t *arrow.StructType) (_ spelling, err error) {
	members, keys := make([]spelling, t.NumFields()), make([][]byte, t.NumFields())
	for n, field := range t.Fields() {
		if members[n], err = d.planField(field); err != nil {
			return spelling{}, err
		}
		keys[n] = append(appendJSONString(nil, []byte(field.Name)), ':')
	}
	return bare("jsonb", func(out []byte, values arrow.Array, i int) []byte {
		out = append(out, '{')
		for n, member := range members {
			if n > 0 {
				out = append(out, ',')
			}
			out = member.appendJSON(append(out, keys[n]...), values.(*array.Struct).Field(n), i)
		}
		return append(out, '}')
	}), nil
}
