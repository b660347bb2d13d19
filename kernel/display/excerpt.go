package display

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	// A browser slows down on more than this, so further rows that were asked for go into the JSON alone.
	maxDrawnRows  = 1000
	maxDrawnBytes = 1 << 20
	// longestJSONValue is in characters. A greater display_width raises it.
	longestJSONValue = 20_000
)

// Excerpt is the part of some rows that one output has room for.
type Excerpt struct {
	Table
	JSON RowsJSON
	// Omissions say what was asked for and left out, and how to see it.
	Omissions []string
}

// RowsJSON is the fields that every machine-readable table has.
type RowsJSON struct {
	Columns []ColumnJSON    `json:"columns"`
	Count   int64           `json:"row_count"`
	Rows    json.RawMessage `json:"rows"`
	// Truncated is true if a value was cut, or rows that were asked for did not fit.
	Truncated bool `json:"truncated,omitempty"`

	included int64
}

// ColumnJSON describes a column.
type ColumnJSON struct {
	Name string `json:"name"`
	Type string `json:"type"`
}

// Budget is the room left in one output, which its tables share.
type Budget struct {
	settings *settings.Settings
	bytes    int64
}

// NewBudget begins an output.
func NewBudget(settings *settings.Settings) *Budget {
	return &Budget{settings: settings, bytes: settings.OutputSize}
}

// First selects the first n rows.
func First(n int64) []provenance.Range { return []provenance.Range{{To: n}} }

var errNoRoom = errors.New("no room")

// Excerpt reads the rows of spans, as far as there is room. Rows may be nil.
func (b *Budget) Excerpt(columns []provenance.Column, rows provenance.Rows, spans []provenance.Range) (*Excerpt, error) {
	return b.reordered(columns, inOrder(len(columns)), rows, spans)
}

// inOrder returns 0 to n-1.
func inOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// pick returns the items at the given positions.
func pick[T any](items []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = items[position]
	}
	return picked
}

// reordered is Excerpt with the columns drawn in a given order.
func (b *Budget) reordered(columns []provenance.Column, order []int, rows provenance.Rows, spans []provenance.Range) (*Excerpt, error) {
	if rows == nil {
		rows = &provenance.MemoryStore{}
	}
	reader := excerptReader{Budget: b, Excerpt: b.emptyExcerpt(columns, rows.Len()), encoded: []byte{'['}}
	reader.order = order[:len(reader.Columns)]
	reader.Columns = pick(columns, reader.order)
	for _, span := range spans {
		reader.number = span.From
		if err := rows.Scan(span, reader.add); errors.Is(err, errNoRoom) {
			reader.JSON.Truncated = true
			reader.Omissions = append(reader.Omissions, fmt.Sprintf("output_size (%s) has room for %s",
				settings.FormatSize(b.settings.OutputSize), Count(reader.JSON.included, "row")))
			break
		} else if err != nil {
			return nil, err
		}
	}
	reader.JSON.Rows = append(reader.encoded, ']')
	if reader.JSON.included > int64(len(reader.Rows)) {
		reader.Omissions = append(reader.Omissions, "the JSON output has "+Count(reader.JSON.included, "row"))
	}
	if reader.clipped {
		reader.Omissions = append(reader.Omissions, fmt.Sprintf("values cut at display_width (%d)", b.settings.DisplayWidth))
	}
	return reader.Excerpt, nil
}

func (b *Budget) emptyExcerpt(columns []provenance.Column, count int64) *Excerpt {
	excerpt := &Excerpt{Table: Table{Columns: columns, expanded: b.settings.Expanded}, JSON: RowsJSON{Columns: []ColumnJSON{}, Count: count}}
	for _, column := range columns {
		excerpt.JSON.Columns = append(excerpt.JSON.Columns, ColumnJSON{column.Name, column.Type})
	}
	if most := int(b.settings.DisplayColumns); len(columns) > most {
		excerpt.Columns = columns[:most]
		excerpt.Omissions = append(excerpt.Omissions, fmt.Sprintf("first %d of %d columns (display_columns)", most, len(columns)))
	}
	return excerpt
}

type excerptReader struct {
	*Budget
	*Excerpt
	order      []int // of the columns that are drawn
	encoded    []byte
	number     int64 // of the next row
	drawnBytes int
	clipped    bool
}

func (r *excerptReader) add(row provenance.Row) error {
	kept, cut := clipRow(row, max(longestJSONValue, r.settings.DisplayWidth))
	encoded, err := json.Marshal(kept)
	if err != nil {
		return err
	}
	if r.bytes -= int64(len(encoded)) + 1; r.bytes < 0 {
		r.bytes = 0
		return errNoRoom
	}
	if needed := len(encoded) + 2; cap(r.encoded)-len(r.encoded) < needed { // append alone grows in steps that leave five times the garbage
		r.encoded = slices.Grow(r.encoded, needed+min(len(r.encoded), int(r.bytes)))
	}
	if r.JSON.included > 0 {
		r.encoded = append(r.encoded, ',')
	}
	r.encoded = append(r.encoded, encoded...)
	r.JSON.included++
	r.JSON.Truncated = r.JSON.Truncated || cut
	if int64(len(r.Rows)) < max(maxDrawnRows, r.settings.DisplayRows) && r.drawnBytes < maxDrawnBytes {
		r.draw(row)
	}
	r.number++
	return nil
}

func (r *excerptReader) draw(row provenance.Row) {
	const markupPerValue = 8
	drawn, cut := clipRow(pick(row, r.order), r.settings.DisplayWidth)
	for i, value := range drawn {
		if r.drawnBytes += markupPerValue; value != nil {
			r.drawnBytes += len(*value)
			drawn[i] = new(strings.Clone(*value)) // or it would keep its whole row in memory
		}
	}
	r.Rows, r.Labels, r.clipped = append(r.Rows, drawn), append(r.Labels, strconv.FormatInt(r.number, 10)), r.clipped || cut
}

// clipRow returns a copy of a row with its long values cut, and whether there were any.
func clipRow(row provenance.Row, characters int64) (provenance.Row, bool) {
	clipped, anyCut := append(provenance.Row{}, row...), false
	for i, value := range row {
		if value == nil {
			continue
		}
		if short, cut := clip(*value, characters); cut {
			clipped[i], anyCut = new(short+"…"), true
		}
	}
	return clipped, anyCut
}

// Extent says how many rows there are, and how many of them are drawn.
func (e *Excerpt) Extent() string {
	drawn := int64(len(e.Rows))
	switch {
	case drawn >= e.JSON.Count:
		return Count(e.JSON.Count, "row")
	case drawn > 0 && e.Labels[0] == "0" && e.Labels[drawn-1] == strconv.FormatInt(drawn-1, 10):
		return "first " + Number(drawn) + " of " + Count(e.JSON.Count, "row")
	}
	return Number(drawn) + " of " + Count(e.JSON.Count, "row")
}
