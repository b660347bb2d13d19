package changes

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// pairing says when two rows are the same, and when they are versions of one row.
type pairing struct {
	columns []kept.Column
	// key is nil if there is none. It is empty for a query of one row.
	key []int
	// digits is how many are compared of a float whose last ones depend on the order of rows, or 0.
	digits []int
	// ignored marks the columns that cannot be computed again.
	ignored []bool
	notes   inquiry.Notes
	// doubts are notes that matter only if something differs.
	doubts inquiry.Notes
	// tiedLimit means that rows may swap at the edge of the outermost LIMIT.
	tiedLimit bool
	// rowsPerPass bounds the memory of a comparison: each pass over the stores takes the keys that hash to its share.
	rowsPerPass int64
	seeds       [2]maphash.Seed
}

func newPairing(request Comparing) *pairing {
	columns := request.Frame.Columns
	p := &pairing{columns: columns, digits: make([]int, len(columns)), ignored: make([]bool, len(columns)),
		rowsPerPass: 1 << 20, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}}
	names := sqltext.Distinct(p.names(rule.Indexes(len(columns))))
	for _, typed := range request.Key {
		i := slices.IndexFunc(names, func(name string) bool { return slices.Equal(sqltext.Path(typed), []string{name}) })
		if i < 0 {
			i = slices.Index(names, strings.Trim(typed, `"`))
		}
		if i < 0 {
			fault.Throw(fault.New(fault.Usage, "key= names %.100s, which is not a column of the frame: %s.", typed, sqltext.Names(names, ", ")))
		}
		p.key = append(p.key, i)
	}
	return p
}

func (p *pairing) names(indexes []int) []string {
	names := make([]string, len(indexes))
	for i, index := range indexes {
		names[i] = p.columns[index].Name
	}
	return names
}

const aboutTies = "A LIMIT or DISTINCT ON has no total order, so rows that tie at its edge may swap for no other reason. Add a key to its ORDER BY to settle them."

// learn takes a key from the frame's query, and finds what in it may differ though the data does not.
func (p *pairing) learn(q *rule.Query, runsAgain bool) {
	if keys := deps.Keys(q); p.key == nil && len(keys) > 0 {
		p.key = append([]int{}, keys[0]...)
	}
	for i, column := range p.columns {
		switch cause := deps.UnrepeatableOutput(q, i); {
		case q.Out[i].Volatile != "" && runsAgain:
			p.ignored[i] = true
			p.notes.Add(inquiry.General, "%s is volatile, so it is neither computed again nor compared.", column.Name)
		case strings.HasSuffix(cause, "of floats") && column.Numeric:
			if p.digits[i] = 10; column.Type == "real" {
				p.digits[i] = 5
			}
			p.notes.Add(inquiry.General, "%s is compared to %d significant digits, because %s depends on the order of rows.", column.Name, p.digits[i], cause)
		case cause != "":
			p.doubts.Add(inquiry.General, "%s may differ for another reason too: %s depends on the order in which rows arrive.", column.Name, cause)
		}
	}
	q.Walk(func(inner *rule.Query) {
		if inner == q && q.DistinctOn == nil {
			p.tiedLimit = deps.Arbitrary(q)
		} else if deps.Arbitrary(inner) {
			p.doubts.Add(inquiry.General, aboutTies)
		}
	})
}

// compared is the text that stands for a value.
func (p *pairing) compared(i int, value string) string {
	if p.digits[i] > 0 {
		if number, err := strconv.ParseFloat(value, 64); err == nil {
			return strconv.FormatFloat(number, 'e', p.digits[i]-1, 64)
		}
	}
	return kept.Compared(p.columns[i], value)
}

// digest stands for some values of a row. Two that differ have the same one with a chance of 2⁻¹²⁸.
type digest [2]uint64

// digest reads the given columns, or all if they are nil.
func (p *pairing) digest(row kept.Row, columns []int) digest {
	text := make([]byte, 0, 512)
	add := func(i int) {
		if row[i] != nil && !p.ignored[i] {
			text = append(append(text, 1), p.compared(i, *row[i])...)
		}
		text = append(text, 0)
	}
	for _, i := range columns {
		add(i)
	}
	for i := 0; columns == nil && i < len(row); i++ {
		add(i)
	}
	return digest{maphash.Bytes(p.seeds[0], text), maphash.Bytes(p.seeds[1], text)}
}

// cells lists the columns in which two rows differ.
func (p *pairing) cells(before, after kept.Row) []int {
	return slices.DeleteFunc(rule.Indexes(len(before)), func(i int) bool { return p.digest(before, []int{i}) == p.digest(after, []int{i}) })
}

// among returns a test for the rows that agree in some columns with one of the given rows.
func (p *pairing) among(rows []kept.Row, columns []int) func(kept.Row) bool {
	digests := map[digest]bool{}
	for _, row := range rows {
		digests[p.digest(row, columns)] = true
	}
	return func(row kept.Row) bool { return digests[p.digest(row, columns)] }
}
