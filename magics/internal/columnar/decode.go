package columnar

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/parquet/schema"
	"github.com/google/uuid"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
)

// appender writes a value that is not NULL.
type appender func(out []byte, values arrow.Array, i int) []byte

// spelling is how the values of one Arrow type are written for PostgreSQL.
type spelling struct {
	sqlType string
	text    appender
	json    appender // nil if that is the text as a string
	array   appender // of a list of lists, whose text is JSON since they need not be equally long
}

// decoder reads one column.
type decoder struct {
	name    string
	value   spelling
	leaves  *[]leaf // those of a Parquet file's columns that are not yet planned
	rounded bool
	unknown string // an extension type
}

// typeKey is the field's metadata that holds the SQL type from which it was written.
const typeKey = "postgresql.type"

// sqlType honours the type that a column was exported from, unless the column has since been given another.
func (d *decoder) sqlType(field arrow.Field) string {
	if field.Type.ID() == arrow.NULL {
		return ""
	}
	tag, _ := field.Metadata.GetValue(typeKey)
	written, stored, _ := strings.Cut(tag, " as ")
	if stored != d.value.sqlType || !pgtext.IsBuiltIn(written) {
		return d.value.sqlType
	}
	if d.value.array != nil && strings.HasSuffix(written, "[]") {
		d.value.text = d.value.array
	}
	return written
}

func isNull(values arrow.Array, i int) bool {
	switch values := values.(type) {
	case *array.Null:
		return true
	case *array.Dictionary:
		return values.IsNull(i) || isNull(values.Dictionary(), values.GetValueIndex(i))
	case *array.RunEndEncoded:
		return isNull(values.Values(), values.GetPhysicalIndex(i))
	}
	return values.IsNull(i)
}

func valueOf[T any](values arrow.Array, i int) T { return values.(interface{ Value(int) T }).Value(i) }

func integer[T int8 | int16 | int32 | int64 | uint8 | uint16 | uint32](sqlType string) spelling {
	return bare(sqlType, func(out []byte, values arrow.Array, i int) []byte {
		return strconv.AppendInt(out, int64(valueOf[T](values, i)), 10)
	})
}

// bare is for values that are JSON as they stand.
func bare(sqlType string, text appender) spelling {
	return spelling{sqlType: sqlType, text: text, json: text}
}

func float(sqlType string, bits int, value func(arrow.Array, int) float64) spelling {
	text := func(out []byte, values arrow.Array, i int) []byte {
		switch number := value(values, i); {
		case math.IsInf(number, 1):
			return append(out, "Infinity"...)
		case math.IsInf(number, -1):
			return append(out, "-Infinity"...)
		case math.Abs(number) >= 1 && math.Abs(number) < 1e15: // which an integer column can then take too
			return strconv.AppendFloat(out, number, 'f', -1, bits)
		default:
			return strconv.AppendFloat(out, number, 'g', -1, bits)
		}
	}
	return spelling{sqlType: sqlType, text: text, json: func(out []byte, values arrow.Array, i int) []byte {
		if number := value(values, i); math.IsNaN(number) || math.IsInf(number, 0) {
			return appendJSONString(out, text(nil, values, i))
		}
		return text(out, values, i)
	}}
}

func appendShown(out []byte, values arrow.Array, i int) []byte {
	return append(out, values.ValueStr(i)...)
}

func appendBytes(out []byte, values arrow.Array, i int) []byte {
	if texts, ok := values.(array.StringLike); ok {
		return append(out, texts.Value(i)...)
	}
	return append(out, valueOf[[]byte](values, i)...)
}

// planField also knows the extension types that the library has replaced with their storage.
func (d *decoder) planField(field arrow.Field) (spelling, error) {
	stored, err := d.plan(field.Type)
	if name, found := field.Metadata.GetValue(ipc.ExtensionTypeKeyName); name == "arrow.json" {
		return bare("jsonb", appendBytes), err
	} else if found && !strings.HasPrefix(name, "arrow.") {
		d.unknown = name
	}
	return stored, err
}

func (d *decoder) plan(dataType arrow.DataType) (spelling, error) {
	switch t := dataType.(type) {
	case arrow.ExtensionType:
		return d.planExtension(t)
	case *arrow.DictionaryType:
		inner, err := d.plan(t.ValueType)
		return inner.through(func(values arrow.Array, i int) (arrow.Array, int) {
			return values.(*array.Dictionary).Dictionary(), values.(*array.Dictionary).GetValueIndex(i)
		}), err
	case *arrow.RunEndEncodedType:
		inner, err := d.plan(t.Encoded())
		return inner.through(func(values arrow.Array, i int) (arrow.Array, int) {
			return values.(*array.RunEndEncoded).Values(), values.(*array.RunEndEncoded).GetPhysicalIndex(i)
		}), err
	case *arrow.MapType:
		return d.planMap(t)
	case arrow.ListLikeType:
		return d.planList(t)
	case *arrow.StructType:
		return d.planStruct(t)
	}
	var stored leaf
	if len(*d.leaves) > 0 {
		stored, *d.leaves = (*d.leaves)[0], (*d.leaves)[1:]
	}
	if meant, ok := stored.meant.(*arrow.DurationType); ok {
		return d.duration(meant.Unit, valueOf[int64]), nil
	}
	// The library gives these as bytes.
	switch stored.logical.(type) {
	case schema.JSONLogicalType:
		return bare("jsonb", appendBytes), nil
	case schema.EnumLogicalType:
		return spelling{sqlType: "text", text: appendBytes}, nil
	case schema.IntervalLogicalType:
		return interval(func(values arrow.Array, i int) pgtext.Interval {
			part := func(at int) int64 { return int64(binary.LittleEndian.Uint32(valueOf[[]byte](values, i)[at:])) }
			return pgtext.Interval{Months: part(0), Days: part(4), Micros: part(8) * 1000}
		}), nil
	}
	if found := scalar(dataType); found.text != nil {
		return found, nil
	}
	if found := d.temporal(dataType); found.text != nil {
		return found, nil
	}
	return spelling{}, usage.Errorf("Column %s has the type %s, and PostgreSQL has nothing like it. Save the file with that column as text.", d.name, dataType)
}

func (d *decoder) planExtension(t arrow.ExtensionType) (spelling, error) {
	inner, err := d.plan(t.StorageType())
	switch t.ExtensionName() {
	case "arrow.json":
		inner = bare("jsonb", appendBytes)
	case "arrow.uuid":
		inner = spelling{sqlType: "uuid", text: func(out []byte, values arrow.Array, i int) []byte {
			return append(out, uuid.UUID(valueOf[[]byte](values, i)).String()...)
		}}
	case "arrow.bool8":
		inner = bare("boolean", func(out []byte, values arrow.Array, i int) []byte {
			return strconv.AppendBool(out, valueOf[int8](values, i) != 0)
		})
	default:
		d.unknown = t.ExtensionName()
	}
	return inner.through(func(values arrow.Array, i int) (arrow.Array, int) {
		return values.(array.ExtensionArray).Storage(), i
	}), err
}

func scalar(dataType arrow.DataType) spelling {
	switch dataType.ID() {
	case arrow.NULL, arrow.STRING, arrow.LARGE_STRING, arrow.STRING_VIEW:
		return spelling{sqlType: "text", text: appendBytes}
	case arrow.BINARY, arrow.LARGE_BINARY, arrow.BINARY_VIEW, arrow.FIXED_SIZE_BINARY:
		return spelling{sqlType: "bytea", text: func(out []byte, values arrow.Array, i int) []byte {
			return hex.AppendEncode(append(out, `\x`...), valueOf[[]byte](values, i))
		}}
	case arrow.BOOL:
		return bare("boolean", appendShown)
	case arrow.INT8:
		return integer[int8]("smallint")
	case arrow.UINT8:
		return integer[uint8]("smallint")
	case arrow.INT16:
		return integer[int16]("smallint")
	case arrow.UINT16:
		return integer[uint16]("integer")
	case arrow.INT32:
		return integer[int32]("integer")
	case arrow.UINT32:
		return integer[uint32]("bigint")
	case arrow.INT64:
		return integer[int64]("bigint")
	case arrow.UINT64:
		return bare("numeric(20,0)", appendShown)
	case arrow.FLOAT16:
		return float("real", 32, func(values arrow.Array, i int) float64 { return float64(values.(*array.Float16).Value(i).Float32()) })
	case arrow.FLOAT32:
		return float("real", 32, func(values arrow.Array, i int) float64 { return float64(valueOf[float32](values, i)) })
	case arrow.FLOAT64:
		return float("double precision", 64, valueOf[float64])
	case arrow.DECIMAL32, arrow.DECIMAL64, arrow.DECIMAL128, arrow.DECIMAL256:
		return decimalSpelling(dataType.(arrow.DecimalType))
	}
	return spelling{}
}

func decimalSpelling(t arrow.DecimalType) spelling {
	scale, sqlType := int(t.GetScale()), fmt.Sprintf("numeric(%d,%d)", t.GetPrecision(), t.GetScale())
	if scale < 0 || t.GetScale() > t.GetPrecision() { // which PostgreSQL takes only from version 15
		sqlType = "numeric"
	}
	var digits []byte
	return bare(sqlType, func(out []byte, values arrow.Array, i int) []byte {
		switch values := values.(type) {
		case *array.Decimal32:
			digits = strconv.AppendInt(digits[:0], int64(values.Value(i)), 10)
		case *array.Decimal64:
			digits = strconv.AppendInt(digits[:0], int64(values.Value(i)), 10)
		case *array.Decimal128:
			if number := values.Value(i); number.HighBits() == int64(number.LowBits())>>63 {
				digits = strconv.AppendInt(digits[:0], int64(number.LowBits()), 10)
			} else {
				digits = number.BigInt().Append(digits[:0], 10)
			}
		case *array.Decimal256:
			digits = values.Value(i).BigInt().Append(digits[:0], 10)
		}
		return appendScaled(out, digits, scale)
	})
}

// appendScaled writes an integer divided by ten to the power of scale.
func appendScaled(out, integer []byte, scale int) []byte {
	if integer[0] == '-' {
		out, integer = append(out, '-'), integer[1:]
	}
	switch whole := len(integer) - scale; {
	case scale == 0:
		return append(out, integer...)
	case scale < 0 || scale > 1000:
		return fmt.Appendf(out, "%se%d", integer, -scale)
	case whole > 0:
		return append(append(append(out, integer[:whole]...), '.'), integer[whole:]...)
	default:
		return append(append(append(out, "0."...), strings.Repeat("0", -whole)...), integer...)
	}
}
