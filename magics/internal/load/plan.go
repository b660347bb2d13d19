package load

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

const (
	maxColumns   = 1600 // PostgreSQL's limit
	columnPrefix = "c_"
)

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

// observe shows every value to its column, unless the files say their types.
func (l *loader) observe(ctx context.Context) (values []*infer.Column, err error) {
	for _, from := range l.sources {
		if l.Values.Delimiter != ';' { // which alone makes 1.234 doubtful
			l.Values.Delimiter = from.Delimiter
		}
	}
	var seen observer
	// widen starts on a file, or follows a header that grows, as that of JSON does.
	widen := func(from *source) error {
		if err := seen.finish(values); err != nil {
			return err
		}
		if l.matchColumns(from); len(l.headings) > maxColumns {
			return usage.Errorf("The file has %d columns, and a PostgreSQL table can have %d.", len(l.headings), maxColumns)
		}
		for len(values) < len(l.headings) {
			values = append(values, infer.NewColumn(l.Values))
		}
		for i := 0; i < len(values) && len(l.sources) > 1; i++ {
			values[i].File = from.path
		}
		return nil
	}
	typed := !slices.ContainsFunc(l.sources, func(from *source) bool { return from.Types == nil })
	if !typed {
		err = l.scan(ctx, "Choosing types", func(from *source, line int64, cells []records.Cell) error {
			if len(cells) > len(from.columns) {
				if err := widen(from); err != nil {
					return err
				}
			}
			return seen.add(values, from.columns, line, cells)
		})
	}
	for _, from := range l.sources {
		if err = cmp.Or(err, widen(from)); err != nil {
			return nil, err
		}
		for i := 0; typed && i < len(from.Types); i++ {
			l.declare(values[from.columns[i]], from, i)
		}
	}
	return values, nil
}

func (l *loader) nameColumns(values []*infer.Column) error {
	var wanted []string
	for i, heading := range l.headings {
		if heading == "" && values[i].Empty() { // a spreadsheet's margin, or a delimiter at each line's end
			continue
		}
		l.columns = append(l.columns, Column{Heading: heading, values: values[i], index: i})
		if heading == "" && l.Layout.HeaderLine != records.NoHeader && len(l.columns) > 1 {
			l.notes = append(l.notes, fmt.Sprintf("Column %d has values but no heading.", len(l.columns)))
		}
		wanted = append(wanted, cmp.Or(names.Typable(heading, columnPrefix), fmt.Sprint("column_", len(l.columns))))
	}
	if len(l.columns) == 0 {
		return usage.Errorf("The file is empty.")
	}
	for i, name := range names.Distinct(wanted) {
		l.columns[i].Name, l.columns[i].values.Name = name, name
	}
	l.placeColumns()
	return cmp.Or(
		l.addColumn("file", l.File, Column{Type: "text", Heading: "(file name)", index: fileIndex}),
		l.addColumn("line", l.Line, Column{Type: "bigint", Heading: "(line number)", index: lineIndex}))
}

func (l *loader) addColumn(option, typed string, column Column) error {
	if typed == "" {
		return nil
	}
	column.Name = cmp.Or(names.Typable(typed, columnPrefix), option)
	if _, err := l.column(option, column.Name); err == nil {
		return usage.Errorf("The file already has a column %s. Give %s= another name, such as source_%[1]s.", column.Name, option)
	}
	l.columns = append(l.columns, column)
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
		case at < 0 || slices.Index(l.headings, column.Heading) != column.index:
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

// checkHeader refuses to lose a row of data by taking it for the header.
func (l *loader) checkHeader() error {
	for _, from := range l.sources {
		for _, column := range l.columns {
			if l.Layout.HeaderLine != 0 || from.HeaderLine == 0 || column.values == nil || from.places[column.index] >= len(from.Header) {
				continue
			}
			if heading := from.Header[from.places[column.index]]; column.values.Reads(heading) && !records.IsYear(heading) {
				return l.blame(from.path, records.LooksLikeData(from.HeaderLine, heading))
			}
		}
	}
	return nil
}
