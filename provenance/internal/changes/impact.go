package changes

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/words"
)

// Suppose answers an Impact.
func Suppose(ctx context.Context, s *session.Session, request Impact) (*Changes, error) {
	if strings.TrimSpace(request.Where) == "" {
		return nil, fault.New(fault.Usage, `Say which rows of %s, with where="CONDITION". For all of them, write where=true.`, request.Table)
	}
	started := time.Now()
	var answer *Changes
	err := inquiry.Ask(ctx, s, request.Frame, func(in *inquiry.Inquiry) {
		if request.IfRead && fault.Try(func() { in.Tree.Stored(request.Table) }) != nil {
			answer = &Changes{Summary: "The query does not read " + request.Table + ".", Unchanged: in.Frame.Rows.Len(), Notes: in.Notes.Texts()}
			return
		}
		i := &impact{edit: newEdit(in, request), pairing: newPairing(request.Comparing), frame: request.Frame}
		answer = i.answer(ctx)
	})
	if err != nil {
		return nil, err
	}
	answer.Elapsed = time.Since(started)
	return answer, nil
}

type impact struct {
	*edit
	pairing *pairing
	frame   *session.Frame
	// named holds the keys of the first rows that the edit names.
	named []kept.Row
	ran   []string
}

func (i *impact) answer(ctx context.Context) *Changes {
	i.pairing.learn(i.Query, true)
	subject, count := i.subject()
	if count == 0 {
		i.Settle()
		return &Changes{Summary: subject + ", so nothing would change.", Key: i.pairing.names(i.pairing.key), Unchanged: i.frame.Rows.Len(),
			Notes: i.Notes.Texts(), SQL: i.ran[0]}
	}
	scope := i.scope()
	before, outdated := i.before(ctx, scope)
	after := i.adjusted(ctx, scope, before)
	if after == nil {
		after = i.run(scope.restrict(i.Private(i.standIn)))
	}
	answer := i.pairing.answer(ctx, before, side{Rows: after}, atLeast(i.Limit, 1))
	if outdated {
		i.renumber(ctx, answer.Changes)
		i.Note("The data has changed since the frame was computed, and so has the result. These changes are to what its query gives now; %%diff shows the rest.")
	}
	answer.Touched = i.touched(ctx, scope, before.Rows)
	i.Settle()
	if i.Unsteady != "" {
		i.Note("The query depends on %s. If that reads %s, it still sees the rows as they are stored.", i.Unsteady, i.table.Table.Name)
	}
	answer.Summary = subject + ", the result would not change."
	if answer.Count() > 0 {
		answer.Summary = subject + ", " + i.pairing.describe(answer, would) + "."
	}
	answer.Notes, answer.SQL = append(i.Notes.Texts(), answer.Notes...), strings.Join(i.ran, ";\n\n")
	answer.cut(i.Limit)
	return answer
}

// subject names the edit, as in "If emp(6) were deleted", and counts its rows.
func (i *impact) subject() (subject string, count int64) {
	const mostNamed = 3
	table, hit := i.whole()
	q := &rule.Query{Generated: true, Body: plan.RowsOf(table, hit).Body, Limit: plan.Whole(mostNamed)}
	q.Add("row_count", rule.CallOver(rule.Call("count(*)"), nil, nil, nil))
	for _, c := range derivation.NamedBy(table) {
		q.Add(c.Name, c.Ref())
	}
	fault.Check(blame("where=", fault.Try(func() {
		i.stream(q, func(row kept.Row) (err error) {
			count, err = strconv.ParseInt(*row[0], 10, 64)
			i.named = append(i.named, row[1:])
			return err
		})
	})))
	verb := "deleted"
	if i.Set != "" {
		verb = "updated"
		i.checkValues(edited{table, hit, i.Assignments(i.Set, table, i.aliases...)})
	}
	switch derivation.SortKeys(i.named); {
	case count == 0:
		return fmt.Sprintf("No row of %s meets %s", table.Alias, words.Short(i.Impact.Where)), 0
	case count > mostNamed:
		return fmt.Sprintf("If %s of %s were %s", words.Count(count, "row"), table.Alias, verb), count
	}
	return fmt.Sprintf("If %s were %s", words.Short(words.List(derivation.StoredNames(table, i.Tree.StoredSources(), i.named...))), verb), count
}

// checkValues computes each new value once, so that a mistake in set= is reported as one.
func (i *impact) checkValues(on edited) {
	q := &rule.Query{Generated: true, Kind: rule.Group, Body: on.before().Body}
	for _, value := range on.values {
		if value != nil {
			q.Add("assigned", rule.Call("count(", value, ")").As(rule.Aggregate))
		}
	}
	fault.Check(blame("set=", fault.Try(func() { i.Stream(q, nil) })))
}

func (i *impact) stream(q *rule.Query, visit func(kept.Row) error) {
	i.ran = append(i.ran, i.Stream(q, visit))
}

// run keeps the rows of a query, which is nil if it has none.
func (i *impact) run(q *rule.Query) kept.Store {
	store := i.store()
	if q != nil {
		i.stream(q, store.Append)
	}
	return store
}

// before returns the rows in scope as they are now: the frame's own, unless it is outdated.
func (i *impact) before(ctx context.Context, scope *scope) (before side, outdated bool) {
	before = side{i.frame.Rows, scope.test(i.pairing)}
	if i.Unchanged && i.Unsteady == "" {
		return before, false
	}
	current := i.run(scope.restrict(i.Query))
	if i.pairing.compare(ctx, before, side{Rows: current}, 0).count() == 0 {
		return before, false
	}
	if scope.narrow {
		scope.narrow = false
		current = i.run(i.Query)
	}
	return side{Rows: current}, true
}

// renumber gives the changes to current rows the numbers that those rows have in the frame.
func (i *impact) renumber(ctx context.Context, changes []Change) {
	waiting := map[digest][]*Change{}
	for n := range changes {
		if change := &changes[n]; change.Before != nil {
			key := i.pairing.digest(change.Before, nil)
			change.Row, waiting[key] = -1, append(waiting[key], change)
		}
	}
	side{Rows: i.frame.Rows}.each(ctx, func(number int64, row kept.Row) {
		if key := i.pairing.digest(row, nil); len(waiting[key]) > 0 {
			waiting[key][0].Row, waiting[key] = number, waiting[key][1:]
		}
	})
}

// scope is the part of the result that the edit can affect.
type scope struct {
	// narrow means that only rows that agree in columns with one of tuples can change.
	narrow  bool
	columns []int
	tuples  []kept.Row
	// holding are the tuples of the rows whose provenance may hold a named row, if columns is not nil. If sure, it does.
	holding []kept.Row
	sure    bool

	// old and fresh are the reach of the named rows, and of their new versions if they have any.
	old, fresh *reach
	described  *plan.Picked
}

// mostTuples is how many groups are computed on their own before it is quicker to run the whole query.
const mostTuples = 1000

func (i *impact) scope() *scope {
	s := &scope{described: session.Describe(i.frame)}
	occurrences := i.occurrences()
	path := i.Query.PathTo(occurrences[0].Source)
	if len(occurrences) > 1 || path == nil || i.Splits || i.Options(plan.Auto).Careful {
		return s
	}
	on := i.on(occurrences[0].Source)
	old := follow(on.before(), path)
	if old == nil {
		return s
	}
	columns := []int{}
	for n, typ := range s.described.Types {
		if old.known[n] && !s.described.AsText(n) && (typ.Identical() || typ.Name == "numeric") && i.Query.Type(n).Collation == "" && deps.UnrepeatableOutput(i.Query, n) == "" {
			columns = append(columns, n)
		}
	}
	holding := i.tuples(old, columns)
	if len(holding) > mostTuples {
		return s
	}
	s.old, s.columns, s.holding, s.tuples = old, columns, holding, holding
	s.sure = old.exact && deps.Covered(i.Query, func(n int) bool { return slices.Contains(columns, n) })
	if on.values != nil {
		isOld := i.pairing.among(holding, columns)
		s.fresh = follow(on.after(), path)
		s.tuples = append(slices.DeleteFunc(i.tuples(s.fresh, columns), isOld), holding...)
	}
	s.narrow = len(s.tuples) == 0 || len(s.tuples) <= mostTuples && !old.cut && (len(columns) > 0 || s.sure)
	return s
}

// tuples returns rows as wide as the frame's, with the distinct values that a reach has in some columns.
func (i *impact) tuples(r *reach, columns []int) (tuples []kept.Row) {
	affected := rule.Hide("affected", r.rows)
	q := &rule.Query{Generated: true, Distinct: true, Body: rule.From(affected), Limit: plan.Whole(mostTuples + 1)}
	for _, c := range affected.Pick(columns) {
		q.Add(c.Name, rule.CastTo(c.Ref(), i.Origin.Types[c.Index].Name))
	}
	if len(columns) == 0 {
		q.Distinct, q.Limit = false, plan.Whole(1)
	}
	i.stream(q, func(values kept.Row) error {
		row := make(kept.Row, len(i.frame.Columns))
		for n, column := range columns {
			row[column] = values[n]
		}
		tuples = append(tuples, row)
		return nil
	})
	return tuples
}

func (s *scope) test(p *pairing) func(kept.Row) bool {
	if !s.narrow {
		return nil
	}
	return p.among(s.tuples, s.columns)
}

// restrict returns the query for a result's rows in scope, or nil if there are none.
func (s *scope) restrict(q *rule.Query) *rule.Query {
	switch {
	case !s.narrow:
		return q
	case len(s.tuples) == 0:
		return nil
	}
	picked := *s.described
	picked.Rows = s.tuples
	sel := picked.Selection(true).Only(s.columns)
	result := rule.Hide("result", q)
	restricted := sel.Join(result)
	restricted.Out = plan.SteadyOutputs(result)
	return restricted
}
