package load

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

const (
	maxColumns    = 1600 // PostgreSQL's limit
	progressEvery = 4096
	columnPrefix  = "c_"
)

// scan reads the file's rows and reports progress.
func (l *loader) scan(ctx context.Context, stage string, visit records.Visitor) error {
	var rows int64
	return l.file.Scan(ctx, func(line int64, cells []records.Cell) error {
		if rows++; rows%progressEvery == 0 && l.Progress != nil {
			l.Progress(stage, rows, l.file.Done())
		}
		return visit(line, cells)
	})
}

// plan reads the whole file once, and settles the columns.
func (l *loader) plan(ctx context.Context) (notes []string, err error) {
	values, err := l.observe(ctx)
	if err != nil {
		return nil, err
	}
	if err := l.nameColumns(values); err != nil {
		return nil, err
	}
	if err := l.applyOptions(); err != nil {
		return nil, err
	}
	if l.Mode == Append {
		if err := l.matchTarget(); err != nil {
			return nil, err
		}
	}
	if notes, err = infer.Settle(values); err != nil {
		return nil, err
	}
	for i, column := range l.columns {
		switch {
		case column.values == nil:
		case l.Mode != Append:
			l.columns[i].Type = column.values.Type
		case column.values.Misfit() != nil:
			return nil, column.values.Misfit()
		}
	}
	return notes, l.checkHeader()
}

var totalLabel = regexp.MustCompile(`^(?i)((grand )?totals?|sum|summe|gesamt):?$`)

func (l *loader) observe(ctx context.Context) (values []*infer.Column, err error) {
	l.Values.Delimiter = l.file.Delimiter
	widen := func() error {
		if len(l.file.Header) > maxColumns {
			return usage.Errorf("The file has %d columns, and a PostgreSQL table can have %d.", len(l.file.Header), maxColumns)
		}
		for len(values) < len(l.file.Header) {
			values = append(values, infer.NewColumn(l.Values))
		}
		return nil
	}
	if l.file.Types != nil {
		err = widen()
		for i := range values {
			values[i].Declared = l.file.Types[i]
		}
		return values, err
	}
	var lastLine int64
	var lastLabel []byte
	err = l.scan(ctx, "Choosing types", func(line int64, cells []records.Cell) error {
		if err := widen(); err != nil {
			return err
		}
		for i, cell := range cells {
			values[i].Observe(line, cell)
		}
		if len(cells) > 1 {
			lastLine, lastLabel = line, append(lastLabel[:0], cells[0].Text...)
		}
		return nil
	})
	if totalLabel.Match(lastLabel) {
		l.notes = append(l.notes, fmt.Sprintf("Line %d starts with %q and was loaded like any other. "+
			"If it adds up the rows above, sums will count them twice.", lastLine, lastLabel))
	}
	if err == nil {
		err = widen()
	}
	return values, err
}

func (l *loader) nameColumns(values []*infer.Column) error {
	var wanted []string
	for i, heading := range l.file.Header {
		if heading == "" && values[i].Empty() { // a spreadsheet's margin, or a delimiter at each line's end
			continue
		}
		l.columns = append(l.columns, Column{Heading: heading, values: values[i], index: i})
		wanted = append(wanted, cmp.Or(names.Typable(heading, columnPrefix), fmt.Sprint("column_", len(l.columns))))
	}
	if len(l.columns) == 0 {
		return usage.Errorf("The file is empty.")
	}
	for i, name := range names.Distinct(wanted) {
		l.columns[i].Name, l.columns[i].values.Name = name, name
	}
	if l.Line == "" {
		return nil
	}
	name := cmp.Or(names.Typable(l.Line, columnPrefix), "line")
	if _, err := l.column("line", name); err == nil {
		return usage.Errorf("The file already has a column %s. Give line= another name, such as file_%s.", name, name)
	}
	l.columns = append(l.columns, Column{Name: name, Type: "bigint", Heading: "(line number)"})
	return nil
}

// column finds a column by its name or by its heading.
func (l *loader) column(option, typed string) (*Column, error) {
	var all []string
	for i, column := range l.columns {
		if column.Name == names.Typable(typed, columnPrefix) {
			return &l.columns[i], nil
		}
		all = append(all, column.Name)
	}
	return nil, usage.Errorf("%s= names %s, but the file's columns are %s.", option, typed, strings.Join(all, ", "))
}

func (l *loader) applyOptions() error {
	l.Key = slices.Clone(l.Key)
	for i, typed := range l.Key {
		column, err := l.column("key", typed)
		if err != nil {
			return err
		}
		column.Key, l.Key[i] = true, column.Name
	}
	if slices.Equal(l.Text, []string{"all"}) {
		l.Text = nil
		for _, column := range l.columns {
			l.Text = append(l.Text, column.Name)
		}
	}
	for _, typed := range l.Text {
		column, err := l.column("text", typed)
		if err != nil {
			return err
		}
		if column.values != nil {
			column.values.KeepText = true
		}
	}
	return nil
}

// matchTarget pairs the file's columns with the table's: by name, or by position if the file has no header.
func (l *loader) matchTarget() error {
	var all []string
	for _, existing := range l.target.columns {
		all = append(all, existing.name)
	}
	keyed := 0
	for i := range l.columns {
		column := &l.columns[i]
		at := slices.Index(all, column.Heading)
		switch {
		case column.values != nil && l.Layout.HeaderLine == records.NoHeader && column.index < len(all):
			at = column.index
		case at < 0 || slices.Index(l.file.Header, column.Heading) != column.index:
			at = slices.IndexFunc(all, func(name string) bool { return names.Typable(name, columnPrefix) == column.Name })
		}
		if at < 0 {
			return usage.Errorf("%s has no column %s to append to. Its columns are %s.", l.target.shown, column.Name, strings.Join(all, ", "))
		}
		existing := l.target.columns[at]
		if existing.key && column.Key {
			keyed++
		}
		column.Name, column.Type, column.Key = existing.name, existing.sqlType, existing.key
		if column.values != nil && existing.textual {
			column.values.KeepText = true
		}
	}
	if keyed != len(l.Key) {
		return usage.Errorf("key= is not the primary key of %s, and append does not change a table's key.", l.target.shown)
	}
	return nil
}

var year = regexp.MustCompile(`^(19|20)\d\d$`)

// checkHeader refuses to lose a row of data by taking it for the header. Years are common as real headings.
func (l *loader) checkHeader() error {
	if l.Layout.HeaderLine != 0 || l.file.HeaderLine == 0 {
		return nil
	}
	for _, column := range l.columns {
		if column.values != nil && column.values.Reads(column.Heading) && !year.MatchString(column.Heading) {
			return usage.Errorf("Line %d looks like data and not like a header: it has %s above values of the same type. "+
				"Add header=none if the file has no header, or header=%[1]d if this is it.", l.file.HeaderLine, column.Heading)
		}
	}
	return nil
}
