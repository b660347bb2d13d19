package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/names"
	"github.com/rowtrace/rowtrace/magics/internal/records"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	progressEvery = 4096
	maxFileNotes  = 20
	absent        = math.MaxInt
)

// source is one of the files that make the table.
type source struct {
	*records.File
	path    string
	columns []int // for each of its columns, that among the loader's headings
	places  []int // the other way round, or absent
}

func isPattern(path string) bool {
	_, err := os.Stat(path)
	return err != nil && strings.ContainsAny(path, "*?[")
}

// matches lists a pattern's files in name order, without hidden ones and those with which Excel marks a workbook as open.
func matches(pattern string) ([]string, error) {
	if !isPattern(pattern) {
		return []string{pattern}, nil
	}
	paths, _ := filepath.Glob(pattern) // a bad pattern matches nothing
	paths = slices.DeleteFunc(paths, func(path string) bool {
		info, err := os.Stat(path)
		name := filepath.Base(path)
		return err == nil && info.IsDir() || (name[0] == '.' || strings.HasPrefix(name, "~$")) && name[0] != filepath.Base(pattern)[0]
	})
	if slices.Sort(paths); len(paths) == 0 {
		absolute, _ := filepath.Abs(pattern)
		return nil, usage.Errorf("No file matches %s.", absolute)
	}
	return paths, nil
}

// stem is what to name the table after.
func (l *loader) stem() string {
	stem := records.Stem(l.Path)
	if at := strings.IndexAny(stem, "*?["); at >= 0 && isPattern(l.Path) {
		return strings.Trim(stem[:at]+stem[strings.LastIndexAny(stem, "*?[]")+1:], "_- ")
	}
	return stem
}

func (l *loader) openSources(ctx context.Context) error {
	paths, err := matches(l.Path)
	for _, path := range paths {
		file, err := records.Open(ctx, path, l.Layout)
		if err != nil {
			return l.blame(path, err)
		}
		l.sources = append(l.sources, &source{File: file, path: path})
	}
	return err
}

func (l *loader) closeSources() {
	for _, from := range l.sources {
		from.Close()
	}
}

// blame says which of a pattern's files an error is about.
func (l *loader) blame(path string, err error) error {
	if own, ok := errors.AsType[*provenance.Error](err); ok && path != l.Path {
		return &provenance.Error{Kind: own.Kind, Message: path + ": " + own.Message}
	}
	return err
}

// scan reads the files' rows and reports progress.
func (l *loader) scan(ctx context.Context, stage string, visit func(from *source, line int64, cells []records.Cell) error) error {
	var rows int64
	for i, from := range l.sources {
		err := from.Scan(ctx, func(line int64, cells []records.Cell) error {
			if rows++; rows%progressEvery == 0 && l.Progress != nil {
				l.Progress(stage, rows, (float64(i)+from.Done())/float64(len(l.sources)))
			}
			return visit(from, line, cells)
		})
		if err != nil {
			return l.blame(from.path, err)
		}
	}
	return nil
}

// matchColumns pairs a file's new headings with those of the files before it. The second price goes with the second.
func (l *loader) matchColumns(from *source) {
	if len(from.columns) == len(from.Header) {
		return
	}
	// A sign that the name drops still tells Price (€) from Price ($).
	key := func(heading string) string {
		return strings.ToLower(strings.Join(strings.FieldsFunc(heading, isSpacing), ""))
	}
	free, taken := map[string][]int{}, make([]bool, len(l.headings))
	for _, at := range from.columns {
		taken[at] = true
	}
	for at, heading := range l.headings {
		if !taken[at] {
			free[key(heading)] = append(free[key(heading)], at)
		}
	}
	for _, heading := range from.Header[len(from.columns):] {
		if same := free[key(heading)]; len(same) > 0 {
			from.columns, free[key(heading)] = append(from.columns, same[0]), same[1:]
		} else {
			from.columns, l.headings = append(from.columns, len(l.headings)), append(l.headings, heading)
		}
	}
}

func isSpacing(r rune) bool { return strings.ContainsRune(" _-\u00a0\t\n", r) }

// placeColumns is called when all headings are known.
func (l *loader) placeColumns() {
	for _, from := range l.sources {
		from.places = slices.Repeat([]int{absent}, len(l.headings))
		for place, at := range from.columns {
			from.places[at] = place
		}
	}
	for _, column := range l.columns {
		if at := slices.IndexFunc(l.sources, func(from *source) bool { return from.places[column.index] == absent }); at >= 0 {
			l.notes = append(l.notes, fmt.Sprintf("%s: NULL for the files that have no such column, first %s.", column.Name, l.sources[at].path))
		}
	}
}

// declare gives a column a type that holds the values of one more file.
func (l *loader) declare(column *infer.Column, from *source, place int) {
	had, has := column.Declared, from.Types[place]
	if had == "" || has == "" || had == has {
		column.Declared = cmp.Or(had, has)
		return
	}
	column.Declared = commonType(had, has)
	if column.Declared != had {
		l.notes = append(l.notes, fmt.Sprintf("%s: loaded as %s, since it is %s in %s and %s before that.",
			names.Typable(from.Header[place], columnPrefix), column.Declared, has, from.path, had))
	}
}

// commonType returns a type that holds the values of both.
func commonType(a, b string) string {
	rank := func(family ...string) (least, most int) {
		index := func(sqlType string) int {
			name, modifier, _ := strings.Cut(strings.TrimSuffix(sqlType, " without time zone"), "(")
			if modifier != "" && !strings.HasSuffix(modifier, ")") {
				return -1
			}
			return slices.Index(family, name)
		}
		return min(index(a), index(b)), max(index(a), index(b))
	}
	exact := []string{"smallint", "integer", "bigint", "numeric"}
	if least, most := rank(exact...); least >= 0 {
		return exact[most]
	} else if least, _ := rank("smallint", "integer", "real", "double precision"); least >= 0 {
		return "double precision"
	} else if least, _ := rank(append(exact, "real", "double precision")...); least >= 0 {
		return "numeric"
	} else if least, _ := rank("date", "timestamp"); least >= 0 {
		return "timestamp"
	} else if least, _ := rank("timestamptz", "timestamp with time zone"); least >= 0 {
		return "timestamptz"
	}
	return "text"
}

// sourceNotes says once what holds for several files.
func (l *loader) sourceNotes() (notes []string) {
	if l.sources[0].path == l.Path {
		return l.sources[0].Notes()
	}
	var order, paths []string
	about := map[string][]string{}
	for _, from := range l.sources {
		paths = append(paths, from.path)
		for _, note := range from.Notes() {
			if about[note] = append(about[note], from.path); len(about[note]) == 1 {
				order = append(order, note)
			}
		}
	}
	if len(paths) > 4 {
		paths = []string{paths[0], paths[1], "…", paths[len(paths)-1]}
	}
	notes = append(notes, fmt.Sprintf("Read %d file(s) in name order: %s.", len(l.sources), strings.Join(paths, ", ")))
	for i, note := range order {
		switch files := about[note]; {
		case i == maxFileNotes:
			return append(notes, fmt.Sprintf("There are %d more notes like these. Load a file alone to see its own.", len(order)-i))
		case len(files) > 1:
			notes = append(notes, fmt.Sprintf("%s and %d more: %s", files[0], len(files)-1, note))
		default:
			notes = append(notes, files[0]+": "+note)
		}
	}
	return notes
}
