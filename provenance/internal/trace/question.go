package trace

import (
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Strategy is a way to compute provenance. All strategies give the same rows.
type Strategy string

// The strategies, with the paper's names for them.
const (
	Auto      Strategy = "auto"      // the fastest correct way known
	Naive     Strategy = "naive"     // W: the whole rule body
	Minimized Strategy = "minimized" // O1: Algorithm 1
	Hybrid    Strategy = "hybrid"    // O2: through RK
	Eager     Strategy = "eager"     // G: look-ups in PView
)

// AllRows as a Question's Limit fetches every row.
const AllRows = -1

// Question asks where some rows of a frame came from.
type Question struct {
	Frame *session.Frame
	// Rows selects the frame's rows.
	Rows []kept.Range
	// Tables holds names or paths as a user types them. None means every base table.
	Tables []string
	// Filter and Order, if not empty, are a SQL condition and a sort order on the rows of the one table that is asked about.
	// Only Trace heeds them.
	Filter, Order string
	// Strategy is Auto if empty.
	Strategy Strategy
	// Limit is the most rows to fetch of each table, or AllRows. Rows are always counted in full.
	Limit int64
	// NewStore makes the place for one table's rows. If nil, they are kept in memory.
	NewStore func() kept.Store
	// Early, if not nil, may be given a few rows of some tables while a slow answer is found. They are unchecked and
	// uncounted, and mean nothing if the question then fails.
	Early func(*Answer)
}

// Answer is the provenance of the selected rows.
type Answer struct {
	Strategy Strategy
	Tables   []Table
	// Notes are whole sentences on what the answer does and does not say.
	Notes []string
	// RanSQL is the statement that was run, where that is more than the tables' own SQL.
	RanSQL  string
	Elapsed time.Duration

	notes inquiry.Notes
}

// Table is the provenance in one occurrence of a table or view.
type Table struct {
	Occurrence string // the path of aliases, such as "q18_tmp.lineitem" or "emp#2"
	Relation   string // such as "public.lineitem"
	View       bool
	Columns    []kept.Column
	Count      int64 // all the rows, fetched or not
	Rows       kept.Rows
	SQL        string
	Joins      int
	NaiveJoins int
	// Key and Read are positions in Columns: those of a key, if there is one, and those that the query shows or tests.
	Key, Read []int

	types []rule.Type
	// settings are those that Rows was written under. exact, if not nil, has the digits that it has lost.
	settings map[string]string
	exact    kept.Rows
}

// Frame keeps an answer, fetched with AllRows, as a frame of its own. In later SQL it stands for those rows.
func (t Table) Frame(name string) *session.Frame {
	return session.Keep(session.Frame{Name: name, Columns: t.Columns, Rows: t.Rows, SQL: t.SQL}, t.types, t.settings, t.exact)
}
