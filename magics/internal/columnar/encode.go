package columnar

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/decimal128"
	"github.com/apache/arrow-go/v18/arrow/decimal256"
	"github.com/apache/arrow-go/v18/arrow/extensions"
	"github.com/google/uuid"

	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
)

// encoder turns the text of one SQL type into Arrow values.
type encoder struct {
	// observe, if not nil, must see every value before dataType is asked. It reports whether that type can hold the value.
	observe  func(text string) bool
	dataType func() arrow.DataType
	add      func(to array.Builder, text string) bool
}

// simple makes the encoder for a type that does not depend on the values.
func simple[T any](dataType arrow.DataType, parse func(string) (T, bool)) encoder {
	return encoder{
		dataType: func() arrow.DataType { return dataType },
		add: func(to array.Builder, text string) bool {
			value, ok := parse(text)
			if extension, wrapped := to.(interface{ StorageBuilder() array.Builder }); wrapped {
				to = extension.StorageBuilder()
			}
			to.(interface{ Append(T) }).Append(value)
			return ok
		},
	}
}

// partial is simple for a type that cannot hold every value, such as infinity.
func partial[T any](dataType arrow.DataType, parse func(string) (T, bool)) encoder {
	e := simple(dataType, parse)
	e.observe = func(text string) bool {
		_, ok := parse(text)
		return ok
	}
	return e
}

// dated is partial that need not read a value twice if its year has four digits.
func dated[T any](dataType arrow.DataType, parse func(string) (T, bool)) encoder {
	e := partial(dataType, parse)
	fits := e.observe
	e.observe = func(text string) bool { return len(text) > 4 && text[4] == '-' || fits(text) }
	return e
}

func parseInteger[T int16 | int32 | int64](text string) (T, bool) {
	value, err := strconv.ParseInt(text, 10, 64)
	return T(value), err == nil
}

func asText(dataType arrow.DataType) encoder {
	return simple(dataType, func(text string) (string, bool) { return text, true })
}

func (w *writer) encoderFor(sqlType string) encoder {
	if element, isArray := strings.CutSuffix(sqlType, "[]"); isArray && element != "box" { // whose elements are parted by ;
		return listEncoder(w.encoderFor(element))
	}
	switch layout := pgtext.Layout(sqlType); layout {
	case pgtext.DateLayout:
		return dated(arrow.FixedWidthTypes.Date32, func(text string) (arrow.Date32, bool) {
			at, ok := pgtext.Style{}.Moment(text)
			return arrow.Date32(at.Unix() / 86400), ok
		})
	case pgtext.TimestampLayout, pgtext.ZonedLayout:
		dataType := &arrow.TimestampType{Unit: arrow.Microsecond}
		if layout == pgtext.ZonedLayout {
			dataType.TimeZone = "UTC"
		}
		return dated(dataType, func(text string) (arrow.Timestamp, bool) {
			at, ok := pgtext.Style{}.Moment(text)
			return arrow.Timestamp(at.UnixMicro()), ok && at.Unix() < math.MaxInt64/int64(1e6)
		})
	}
	switch name, _, _ := strings.Cut(sqlType, "("); {
	case name == "boolean":
		return simple(arrow.FixedWidthTypes.Boolean, func(text string) (bool, bool) { return text == "t", true })
	case name == "smallint":
		return simple(arrow.PrimitiveTypes.Int16, parseInteger[int16])
	case name == "integer":
		return simple(arrow.PrimitiveTypes.Int32, parseInteger[int32])
	case name == "bigint", name == "oid":
		return simple(arrow.PrimitiveTypes.Int64, parseInteger[int64])
	case name == "real":
		return simple(arrow.PrimitiveTypes.Float32, func(text string) (float32, bool) {
			value, err := strconv.ParseFloat(text, 32)
			return float32(value), err == nil
		})
	case name == "double precision":
		return simple(arrow.PrimitiveTypes.Float64, func(text string) (float64, bool) {
			value, err := strconv.ParseFloat(text, 64)
			return value, err == nil
		})
	case name == "numeric":
		return decimalEncoder(sqlType)
	case name == "bytea":
		return simple(arrow.BinaryTypes.Binary, pgtext.Bytes)
	case name == "json", name == "jsonb":
		dataType, _ := extensions.NewJSONType(arrow.BinaryTypes.String) // which only checks its argument
		return asText(dataType)
	case name == "uuid":
		return simple(extensions.NewUUIDType(), func(text string) ([]byte, bool) {
			id, err := uuid.Parse(text)
			return id[:], err == nil
		})
	case (name == "time" || strings.HasPrefix(name, "time ")) && strings.HasSuffix(sqlType, "without time zone"):
		return partial(arrow.FixedWidthTypes.Time64us, func(text string) (arrow.Time64, bool) {
			micros, ok := pgtext.Clock(text)
			return arrow.Time64(micros), ok && micros < pgtext.DayMicros
		})
	case pgtext.IsInterval(sqlType):
		return w.intervalEncoder()
	}
	return asText(arrow.BinaryTypes.String)
}

// decimalEncoder takes a numeric's precision and scale from its type or, if that has none, from its values.
func decimalEncoder(sqlType string) encoder {
	var precision, scale int
	if _, err := fmt.Sscanf(sqlType, "numeric(%d,%d)", &precision, &scale); err != nil || scale < 0 || scale > precision || precision > decimal256.MaxPrecision {
		precision, scale = 0, 0
	}
	whole := precision - scale
	return encoder{
		observe: func(text string) bool {
			before, after, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
			whole, scale = max(whole, len(strings.TrimPrefix(before, "0"))), max(scale, len(after))
			return before[0] <= '9' && whole+scale <= decimal256.MaxPrecision
		},
		dataType: func() arrow.DataType {
			switch {
			case whole+scale > decimal128.MaxPrecision:
				return &arrow.Decimal256Type{Precision: int32(whole + scale), Scale: int32(scale)}
			case precision == 0:
				return &arrow.Decimal128Type{Precision: decimal128.MaxPrecision, Scale: int32(scale)}
			}
			return &arrow.Decimal128Type{Precision: int32(precision), Scale: int32(scale)}
		},
		add: func(to array.Builder, text string) bool {
			before, after, _ := strings.Cut(text, ".")
			digits := before + after + strings.Repeat("0", scale-len(after))
			narrow, isNarrow := to.(*array.Decimal128Builder)
			if isNarrow && len(digits) <= 18 {
				value, ok := parseInteger[int64](digits)
				narrow.Append(decimal128.FromI64(value))
				return ok
			}
			value, ok := new(big.Int).SetString(digits, 10)
			if ok && isNarrow {
				narrow.Append(decimal128.FromBigInt(value))
			} else if ok {
				to.(*array.Decimal256Builder).Append(decimal256.FromBigInt(value))
			}
			return ok
		},
	}
}

// intervalEncoder prefers a duration, which data frames can compute with, wherever no value has months.
func (w *writer) intervalEncoder() encoder {
	durations, nanoseconds := true, true
	return encoder{
		observe: func(text string) bool {
			value, ok := pgtext.ParseInterval(text)
			_, isDuration := value.Duration()
			durations = durations && isDuration
			nanoseconds = nanoseconds && max(value.Micros, -value.Micros) < math.MaxInt64/1000
			return ok && (durations || nanoseconds && w.format == Arrow)
		},
		dataType: func() arrow.DataType {
			if durations {
				return arrow.FixedWidthTypes.Duration_us
			}
			return arrow.FixedWidthTypes.MonthDayNanoInterval
		},
		add: func(to array.Builder, text string) bool {
			value, ok := pgtext.ParseInterval(text)
			micros, _ := value.Duration()
			switch to := to.(type) {
			case *array.Int64Builder:
				to.Append(micros)
			case *array.DurationBuilder:
				to.Append(arrow.Duration(micros))
			case *array.MonthDayNanoIntervalBuilder:
				to.Append(arrow.MonthDayNanoInterval{Months: int32(value.Months), Days: int32(value.Days), Nanoseconds: value.Micros * int64(time.Microsecond)})
			}
			return ok
		},
	}
}

// listEncoder holds arrays that all have the same number of dimensions.
func listEncoder(element encoder) encoder {
	dimensions := 0
	var observe func(text string, depth int) bool
	observe = func(text string, depth int) bool {
		elements, nested, ok := pgtext.Elements(text)
		if !nested && len(elements) > 0 {
			ok, dimensions = ok && (dimensions == 0 || dimensions == depth), depth
		}
		for _, inner := range elements {
			if nested {
				ok = ok && observe(*inner, depth+1)
			} else if inner != nil && element.observe != nil {
				ok = ok && element.observe(*inner)
			}
		}
		return ok
	}
	var add func(to array.Builder, text string) bool
	add = func(to array.Builder, text string) bool {
		elements, nested, ok := pgtext.Elements(text)
		list := to.(*array.ListBuilder)
		list.Append(true)
		for _, inner := range elements {
			switch {
			case inner == nil:
				list.ValueBuilder().AppendNull()
			case nested:
				ok = ok && add(list.ValueBuilder(), *inner)
			default:
				ok = ok && element.add(list.ValueBuilder(), *inner)
			}
		}
		return ok
	}
	return encoder{
		observe: func(text string) bool { return observe(text, 1) },
		dataType: func() arrow.DataType {
			dataType := element.dataType()
			for range max(dimensions, 1) {
				dataType = arrow.ListOf(dataType)
			}
			return dataType
		},
		add: add,
	}
}
