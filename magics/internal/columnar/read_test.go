package columnar

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
)

// These are the types that other programs write, and Write does not.
func TestForeignTypes(t *testing.T) {
	integer, text := arrow.PrimitiveTypes.Int8, arrow.BinaryTypes.String
	for _, c := range []struct {
		dataType    arrow.DataType
		value, want string
	}{
		{arrow.Null, "null", " NULL"},
		{arrow.PrimitiveTypes.Uint64, `"18446744073709551615"`, "numeric(20,0) 18446744073709551615"},
		{&arrow.Decimal128Type{Precision: 5, Scale: 3}, `"-0.005"`, "numeric(5,3) -0.005"},
		{&arrow.DictionaryType{IndexType: integer, ValueType: text}, `"x"`, "text x"},
		{arrow.BinaryTypes.StringView, `""`, "text "},
		{arrow.FixedWidthTypes.Timestamp_ns, `"2026-01-31 10:00:00.123456789Z"`, "timestamptz 2026-01-31 10:00:00.123456+00:00 cut nanoseconds"},
		{arrow.FixedWidthTypes.Time32s, `"09:05:00"`, "time 09:05:00"},
		{arrow.FixedWidthTypes.Duration_s, `93600`, "interval 1 day 02:00:00"},
		{arrow.LargeListOf(text), `["a\"", null]`, `text[] {"a\"",NULL}`},
		{arrow.ListOf(arrow.ListOf(integer)), `[[1], [2, 3]]`, "jsonb [[1],[2,3]]"},
		{arrow.MapOf(integer, text), `[{"key": 1, "value": "a"}]`, `jsonb {"1":"a"}`},
		{arrow.StructOf(arrow.Field{Name: "f", Type: arrow.PrimitiveTypes.Float64}), `{"f": "NaN"}`, `jsonb {"f":"NaN"}`},
	} {
		// A recorded type that is stale, or is not a type, counts for nothing.
		stale := arrow.NewMetadata([]string{typeKey}, []string{"text); DROP TABLE t; -- as text"})
		fields := arrow.NewSchema([]arrow.Field{{Name: "a", Type: c.dataType, Nullable: true, Metadata: stale}}, nil)
		batch, _, err := array.RecordFromJSON(allocator, fields, strings.NewReader(`[{"a": `+c.value+`}]`))
		if err != nil {
			t.Fatal(c.dataType, err)
		}
		var file bytes.Buffer
		if stream := ipc.NewWriter(&file, ipc.WithSchema(fields)); stream.Write(batch) != nil || stream.Close() != nil {
			t.Fatal("cannot write ", c.dataType)
		}
		reader, err := Open(Detect(file.Bytes()), io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())))
		if err != nil {
			t.Fatal(err)
		}
		got := reader.Types[0] + " NULL"
		err = reader.Scan(t.Context(), func(values [][]byte, _ float64) error {
			if values[0] != nil {
				got = reader.Types[0] + " " + string(values[0])
			}
			return nil
		})
		if strings.Contains(strings.Join(reader.Notes(), ""), "cut nanoseconds") {
			got += " cut nanoseconds"
		}
		if got != c.want || err != nil {
			t.Errorf("%s: got %s, %v, want %s", c.dataType, got, err, c.want)
		}
	}
}
