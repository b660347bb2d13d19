package plot

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

// frameOf reads columns such as "city text, n numeric", and rows such as "Rome|5" in which ∅ is NULL.
func frameOf(columns string, rows ...string) *provenance.Frame {
	store := &provenance.MemoryStore{}
	frame := &provenance.Frame{Name: "_1", Rows: store}
	for column := range strings.SplitSeq(columns, ", ") {
		name, sqlType, _ := strings.Cut(column, " ")
		numeric := strings.Contains("integer numeric real double precision", sqlType)
		frame.Columns = append(frame.Columns, provenance.Column{Name: name, Type: sqlType, Numeric: numeric})
	}
	for _, line := range rows {
		var row provenance.Row
		for value := range strings.SplitSeq(line, "|") {
			if row = append(row, &value); value == "∅" {
				row[len(row)-1] = nil
			}
		}
		*store = append(*store, row)
	}
	return frame
}

func mustDraw(t *testing.T, request Request) (drawn *Plot, values []object) {
	t.Helper()
	drawn, err := Draw(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return drawn, drawn.Spec["data"].(object)["values"].([]object)
}

func TestDefaultAxes(t *testing.T) {
	wide := frameOf("id integer, city text, day date, price numeric, sold integer", "1|Rome|2026-01-31|2.5|3")
	for _, c := range []struct {
		request Request
		want    string
	}{
		{Request{Kind: "bar", Frame: wide}, "city nominal, price quantitative"},
		{Request{Kind: "bar", Frame: wide, Y: "CITY", X: "sold"}, "sold quantitative, city nominal"},
		{Request{Kind: "bar", Frame: wide, Y: "city"}, "price quantitative, city nominal"},
		{Request{Kind: "line", Frame: wide}, "day temporal, price quantitative"},
		{Request{Kind: "line", Frame: frameOf("total numeric, month text", "5|May")}, "month nominal, total quantitative"},
		{Request{Kind: "scatter", Frame: wide}, "price quantitative, sold quantitative"},
		{Request{Kind: "bar", Frame: frameOf("year integer, n integer", "2026|4")}, "year nominal, n quantitative"},
		{Request{Kind: "bar", Frame: frameOf("n integer", "4")}, "row ordinal, n quantitative"},
		{Request{Kind: "bar", Frame: frameOf("image text, a.b[0] integer", "x|4")}, "image_2 nominal, a_b_0_ quantitative"},
	} {
		drawn, _ := mustDraw(t, c.request)
		x, y := drawn.Spec["encoding"].(object)["x"].(object), drawn.Spec["encoding"].(object)["y"].(object)
		if got := fmt.Sprint(x["field"], " ", x["type"], ", ", y["field"], " ", y["type"]); got != c.want {
			t.Errorf("%s: got %s, want %s", drawn.Summary, got, c.want)
		}
	}
}

func TestMarksKeepTheirRowNumbers(t *testing.T) {
	drawn, values := mustDraw(t, Request{Kind: "bar", Frame: frameOf("row text, n numeric", "a|NaN", "∅|1.5", "c|∅", "d|2")})
	got, _ := json.Marshal(values)
	if want := `[{"n":1.5,"row":1,"row_2":"NULL"},{"n":2,"row":3,"row_2":"d"}]`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if len(drawn.Notes) != 1 || !strings.Contains(drawn.Notes[0], "2 row(s)") {
		t.Errorf("the rows left out are not reported: %q", drawn.Notes)
	}
}

func TestRefusals(t *testing.T) {
	frame := frameOf("city text, n integer", "a|1", "b|2")
	for want, request := range map[string]Request{
		"scatter":       {Kind: "pie", Frame: frame},
		"city, n":       {Kind: "bar", Frame: frame, X: "town"},
		"GROUP BY":      {Kind: "hist", Frame: frame, X: "city"},
		"raise limit=":  {Kind: "bar", Frame: frame, Limit: 1},
		"no rows":       {Kind: "bar", Frame: frameOf("n integer")},
		"of numbers on": {Kind: "line", Frame: frameOf("a text", "x")},
		"two columns":   {Kind: "hist", Frame: frameOf("n integer, n integer", "1|2")},
	} {
		if _, err := Draw(t.Context(), request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestEachBinsConditionSelectsItsRows(t *testing.T) {
	url := pgtest.Database(t)
	conn, err := pgconn.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close(t.Context()) }()
	for _, sqlType := range []string{"numeric", "real", "double precision", "integer"} {
		// Many of the values lie on an edge.
		query := `SELECT (i / 20.0)::` + sqlType + ` AS "Order", (ARRAY['it''s', 'a\"b'])[1 + abs(i) % 3] AS tag FROM generate_series(-20, 45) i`
		frame, _, err := provenance.NewSession(conn).Run(t.Context(), provenance.Statement{SQL: query})
		if err != nil {
			t.Fatal(err)
		}
		_, values := mustDraw(t, Request{Kind: "hist", Frame: frame, Color: "tag", Bins: 35})
		var total int64
		for _, bin := range values {
			quoted := strings.TrimPrefix(bin["where"].(string), "where=")
			condition := strings.ReplaceAll(quoted[1:len(quoted)-1], `""`, `"`)
			selected := conn.ExecParams(t.Context(), "SELECT FROM ("+query+") f WHERE "+condition, nil, nil, nil, nil).Read()
			if total += bin["rows"].(int64); selected.CommandTag.RowsAffected() != bin["rows"] {
				t.Errorf("%s: %s gives %v, %v, but the bar has %d", sqlType, condition, selected.CommandTag, selected.Err, bin["rows"])
			}
		}
		if total != 66 {
			t.Errorf("%s: the bars hold %d rows of 66", sqlType, total)
		}
	}
}
