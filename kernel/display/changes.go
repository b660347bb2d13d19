package display

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

type changesJSON struct {
	Kind           string       `json:"kind"`
	Frame          string       `json:"frame"`
	Summary        string       `json:"summary"`
	Columns        []ColumnJSON `json:"columns"`
	Key            []string     `json:"key"`
	ChangeCount    int64        `json:"change_count"`
	UnchangedCount int64        `json:"unchanged_count"`
	Touched        []int64      `json:"touched"`
	TouchedCount   int64        `json:"touched_count"`
	Written        []string     `json:"written"`
	Deleted        []string     `json:"deleted"`
	Notes          []string     `json:"notes"`
	Changes        []changeJSON `json:"changes"`
	SQL            string       `json:"sql"`
	MS             float64      `json:"ms"`
}

type changeJSON struct {
	Change string          `json:"change"`
	Row    *int64          `json:"row"`
	Before json.RawMessage `json:"before"`
	After  json.RawMessage `json:"after"`
}

// mostListedRows bounds a list of row numbers in the JSON.
const mostListedRows = 10_000

// Changes shows the answer of %impact or %diff: only the rows that differ, with their changed cells marked.
func Changes(title string, frame *provenance.Frame, changes *provenance.Changes, settings *settings.Settings) (*Document, error) {
	data := newChangesJSON(frame, changes)
	document := &Document{Data: data}
	document.Title(title, Duration(changes.Elapsed))
	document.opening(changes.Summary)
	document.Notes(changes.Notes...)
	if err := document.changedRows(data, frame, changes, settings); err != nil {
		return nil, err
	}
	if data.TouchedCount > 0 {
		document.Paragraph("Those source rows are in the provenance of " + rowNumbers(data.Touched, data.TouchedCount) + " of " + frame.Name + ".")
	}
	if len(changes.Written) > 0 {
		document.Paragraph("Source rows inserted or updated since: " + strings.Join(changes.Written, ", ") + ".")
	}
	if len(changes.Deleted) > 0 {
		document.Paragraph("Source rows deleted since: " + strings.Join(changes.Deleted, ", ") + ".")
	}
	document.SQL("SQL that was run for this answer", changes.SQL)
	return document, nil
}

// opening adds the sentence that answers a question.
func (d *Document) opening(sentence string) {
	d.Raw(printable(sentence)+"\n", `<div style="margin:2px 0 4px;max-width:56em;font-size:1.15em;line-height:1.4">`+Escape(sentence)+"</div>")
}

func newChangesJSON(frame *provenance.Frame, changes *provenance.Changes) *changesJSON {
	data := &changesJSON{
		Kind: "changes", Frame: frame.Name, Summary: changes.Summary, Columns: []ColumnJSON{}, Key: orEmpty(changes.Key),
		ChangeCount: changes.Count(), UnchangedCount: changes.Unchanged, Touched: firstNumbers(changes.Touched), TouchedCount: Total(changes.Touched),
		Written: orEmpty(changes.Written), Deleted: orEmpty(changes.Deleted), Notes: orEmpty(changes.Notes), Changes: []changeJSON{},
		SQL: changes.SQL, MS: milliseconds(changes.Elapsed),
	}
	for _, column := range frame.Columns {
		data.Columns = append(data.Columns, ColumnJSON{column.Name, column.Type})
	}
	return data
}

// orEmpty keeps a list from being null in the JSON.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }

func firstNumbers(spans []provenance.Range) []int64 {
	numbers := []int64{}
	for _, span := range Head(spans, mostListedRows) {
		for number := span.From; number < span.To; number++ {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// rowNumbers writes the first few of count row numbers.
func rowNumbers(numbers []int64, count int64) string {
	const few = 20
	var texts []string
	for _, number := range numbers[:min(few, len(numbers))] {
		texts = append(texts, strconv.FormatInt(number, 10))
	}
	switch more := count - int64(len(texts)); {
	case more > 0:
		return "rows " + strings.Join(texts, ", ") + " and " + Number(more) + " more"
	case count > 1:
		return "rows " + strings.Join(texts, ", ")
	}
	return "row " + texts[0]
}

// changedRows draws a line for each change, and adds to the JSON those that there is room for.
func (d *Document) changedRows(data *changesJSON, frame *provenance.Frame, changes *provenance.Changes, settings *settings.Settings) error {
	var versions provenance.MemoryStore
	for _, change := range changes.Changes {
		versions = append(versions, slices.DeleteFunc([]provenance.Row{change.Before, change.After}, func(row provenance.Row) bool { return row == nil })...)
	}
	excerpt, err := NewBudget(settings).Excerpt(frame.Columns, &versions, First(versions.Len()))
	if err != nil {
		return err
	}
	var encoded []json.RawMessage
	if err := json.Unmarshal(excerpt.JSON.Rows, &encoded); err != nil {
		return err
	}
	table := &Table{Columns: append([]provenance.Column{{Name: "change"}}, excerpt.Columns...), Highlighted: map[[2]int]bool{}, Labels: []string{}}
	next := 0
	for _, change := range changes.Changes {
		first, last := next, next
		if change.Before != nil && change.After != nil {
			last++
		}
		if next = last + 1; last >= len(encoded) {
			break
		}
		data.Changes = append(data.Changes, newChangeJSON(change, encoded[first], encoded[last]))
		if last < len(excerpt.Rows) {
			table.addChange(change, excerpt.Rows[first], excerpt.Rows[last])
		}
	}
	if changes.Count() == 0 {
		return nil
	}
	if len(table.Rows) > 0 {
		d.Table(table)
	}
	facts := []string{Count(changes.Count(), "change"), Count(changes.Unchanged, "row") + " unchanged"}
	if drawn := int64(len(table.Rows)); drawn < changes.Count() {
		facts[0] = "first " + Number(drawn) + " of " + facts[0] + "; limit= shows more"
	}
	if len(changes.Key) > 0 {
		facts = append(facts, "paired by "+strings.Join(changes.Key, ", "))
	}
	d.Caption(append(facts, excerpt.Omissions...)...)
	return nil
}

func newChangeJSON(change provenance.Change, before, after json.RawMessage) changeJSON {
	entry := changeJSON{Change: change.Kind()}
	if change.Row >= 0 {
		entry.Row = &change.Row
	}
	if change.Before != nil {
		entry.Before = before
	}
	if change.After != nil {
		entry.After = after
	}
	return entry
}

func (t *Table) addChange(change provenance.Change, before, after provenance.Row) {
	line, label := append(provenance.Row{new(change.Kind())}, before...), ""
	for _, cell := range change.Cells {
		if cell < len(before) {
			line[cell+1] = new(plainValue(before[cell]) + " → " + plainValue(after[cell]))
			t.Highlighted[[2]int{len(t.Rows), cell + 1}] = true
		}
	}
	if change.Row >= 0 {
		label = strconv.FormatInt(change.Row, 10)
	}
	t.Highlighted[[2]int{len(t.Rows), 0}] = change.Cells == nil
	t.Rows, t.Labels = append(t.Rows, line), append(t.Labels, label)
}

// FrameImpact is the answer of %impact for one of several frames, or why there is none.
type FrameImpact struct {
	Frame   *provenance.Frame
	Changes *provenance.Changes
	Problem string
}

type impactsJSON struct {
	Kind    string            `json:"kind"`
	Summary string            `json:"summary"`
	Frames  []frameImpactJSON `json:"frames"`
}

type frameImpactJSON struct {
	Frame   string `json:"frame"`
	Summary string `json:"summary"`
	// ChangeCount is null if the frame could not be asked.
	ChangeCount *int64   `json:"change_count"`
	Touched     []int64  `json:"touched"`
	Notes       []string `json:"notes"`
}

// Impacts shows a line for each frame.
func Impacts(table string, impacts []FrameImpact) *Document {
	data, lines := &impactsJSON{Kind: "impacts", Frames: []frameImpactJSON{}}, NewTable("frame", ">changes", "answer")
	var changing, unknown []string
	for _, impact := range impacts {
		entry, count := frameImpactJSON{impact.Frame.Name, impact.Problem, nil, []int64{}, []string{}}, "?"
		if changes := impact.Changes; changes == nil {
			unknown = append(unknown, impact.Frame.Name)
		} else {
			entry = frameImpactJSON{impact.Frame.Name, changes.Summary, new(changes.Count()), firstNumbers(changes.Touched), orEmpty(changes.Notes)}
			if count = Number(changes.Count()); changes.Count() > 0 {
				changing = append(changing, impact.Frame.Name)
			}
		}
		data.Frames = append(data.Frames, entry)
		lines.Add(entry.Frame, count, strings.Join(append([]string{entry.Summary}, entry.Notes...), " "))
	}
	data.Summary = fmt.Sprintf("%s of %s would change", Number(len(changing)), Count(len(impacts), "frame"))
	if changing != nil {
		data.Summary += ": " + strings.Join(changing, ", ")
	}
	if unknown != nil {
		data.Summary += "; there is no answer for " + strings.Join(unknown, ", ")
	}
	data.Summary += "."
	document := &Document{Data: data}
	document.Title("Impact of " + table + " on every frame")
	document.opening(data.Summary)
	document.Table(lines)
	return document
}
