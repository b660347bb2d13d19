package rk

import (
	"cmp"
	"encoding/binary"
	"io"
	"iter"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// lists is RK as the kernel keeps it: for each table, and each row of the frame, the keys of the table's rows side by side.
// So a count is known without reading, and the first keys are one short read.
type lists struct {
	// byTable is by occurrence path, which outlives a binding of the query.
	byTable map[string]*list
	spool   spool
	// waiting counts the bytes that are not in the spool yet.
	waiting int
}

// list is one table's entries. An entry is a record of the row's identity, and then what its form says.
type list struct {
	form
	shape []string
	// shared means that every row of the frame has the same entries, which are under tag 0.
	shared bool
	runs   []run
	open   map[int64]*gathered
}

type form int

const (
	keyAlone form = iota
	// withDigest adds a hash of the row, for a table whose xmin says nothing.
	withDigest
	// withRow adds the whole row, as PView has it.
	withRow
)

// run is some entries of one row of the frame, which follow each other in the spool.
type run struct{ tag, count, offset int64 }

type gathered struct {
	count int64
	data  []byte
}

// Digest is a hash of a table's row.
func Digest(source *rule.Source) *rule.Expr {
	return rule.Call("pg_catalog.md5(ROW(", rule.Refs(source.Readable()), ")::text)")
}

func formOf(source *rule.Source, eager bool) form {
	switch {
	case eager:
		return withRow
	case source.Table.Stored:
		return keyAlone
	}
	return withDigest
}

func (f form) entry(source *rule.Source) []*rule.Expr {
	exprs := rule.Refs(source.Identity())
	switch f {
	case withDigest:
		return append(exprs, Digest(source))
	case withRow:
		return append(exprs, rule.Call("ROW(", rule.Refs(source.Readable()), ")::text"))
	}
	return exprs
}

// add takes an entry. They come in any order, so some are gathered by tag before they are written.
func (l *lists) add(to *list, tag int64, entry string) error {
	const mostWaiting, overhead = 16 << 20, 100
	g := to.open[tag]
	if g == nil {
		g = &gathered{}
		to.open[tag], l.waiting = g, l.waiting+overhead
	}
	g.count, g.data = g.count+1, append(binary.AppendUvarint(g.data, uint64(len(entry))), entry...)
	if l.waiting += len(entry); l.waiting < mostWaiting {
		return nil
	}
	return l.flush()
}

func (l *lists) flush() error {
	for _, list := range l.byTable {
		for tag, g := range list.open {
			list.runs = append(list.runs, run{tag, g.count, l.spool.size()})
			if err := l.spool.append(g.data); err != nil {
				return err
			}
		}
		clear(list.open)
	}
	l.waiting = 0
	return nil
}

func (l *lists) finish() error {
	err := l.flush()
	for _, list := range l.byTable {
		slices.SortFunc(list.runs, func(a, b run) int { return cmp.Or(cmp.Compare(a.tag, b.tag), cmp.Compare(a.offset, b.offset)) })
	}
	return err
}

func (l *list) runsOf(tag int64) []run {
	first, _ := slices.BinarySearchFunc(l.runs, tag, func(r run, tag int64) int { return cmp.Compare(r.tag, tag) })
	end := first
	for end < len(l.runs) && l.runs[end].tag == tag {
		end++
	}
	return l.runs[first:end]
}

// entries yields a run's entries. It throws if the spool cannot be read.
func (l *lists) entries(r run) iter.Seq[string] {
	return func(yield func(string) bool) {
		reader := l.spool.from(r.offset)
		for range r.count {
			length, err := binary.ReadUvarint(reader)
			fault.Check(err)
			entry := make([]byte, length)
			_, err = io.ReadFull(reader, entry)
			if fault.Check(err); !yield(string(entry)) {
				return
			}
		}
	}
}
