package trace

import (
	"cmp"
	"context"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/explain"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/inquiry"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Explanation says how a question would be answered.
type Explanation struct {
	Strategy Strategy
	// Rules is the query in the paper's notation. The last rule, R, is the result.
	Rules  []string
	Tables []ExplainedTable
	Notes  []string
}

// ExplainedTable is the way to the rows of one occurrence.
type ExplainedTable struct {
	Occurrence        string
	Joins, NaiveJoins int
	SQL, NaiveSQL     string
	// Stages has an entry for each rule on the way. Where there is none, Remark says why.
	Stages []explain.Stage
	Remark string
}

// Explain plans a question, by Minimized unless it names a strategy, and fetches no provenance.
// With asPrinted it plans by the paper's unsound Theorem 1, so that the SQL can serve as a counterexample.
func Explain(ctx context.Context, s *session.Session, question Question, asPrinted bool) (*Explanation, error) {
	explanation := &Explanation{Strategy: cmp.Or(question.Strategy, Minimized)}
	if err := explanation.Strategy.check(); err != nil {
		return nil, err
	}
	if asPrinted && explanation.Strategy != Minimized {
		return nil, fault.New(fault.Usage, "The printed theorem is a way to minimize, so it goes with strategy=minimized alone.")
	}
	if err := inquiry.Ask(ctx, s, question.Frame, func(in *inquiry.Inquiry) { tracer{in}.explainPlans(question, asPrinted, explanation) }); err != nil {
		return nil, err
	}
	return explanation, nil
}

func (in tracer) explainPlans(question Question, asPrinted bool, into *Explanation) {
	targets, picked := in.Targets(question.Tables), in.PickMany(question.Rows)
	naive := in.lazy(Naive, picked, targets).shown()
	question.Strategy = into.Strategy
	chosen := in.route(question, picked, targets).shown()
	narrator := explain.Narrator{Program: explain.NewProgram(in.Query), Naive: into.Strategy == Naive, Constraint: in.constraintNamer()}
	sound := chosen
	if asPrinted {
		options := in.Options(plan.Minimized)
		options.AsPrinted = true
		chosen, _ = in.Tree.Plan(picked.Selection(false), targets, options)
		in.Note("This plan follows Theorem 1 as the paper prints it, which is unsound. %%provenance never uses it.")
	}
	into.Tables = nil
	for i, retrieval := range chosen {
		table := ExplainedTable{Occurrence: retrieval.Name(), Joins: retrieval.Joins(), NaiveJoins: retrieval.NaiveJoins, SQL: in.Statement(retrieval.Query())}
		if err := fault.Try(func() { table.NaiveSQL = in.Statement(naive[i].Query()) }); err != nil {
			in.Note("The naive strategy has no SQL for %s. %s", table.Occurrence, err)
		}
		switch {
		case retrieval.Rows == nil:
			table.Remark = "No row of it can contribute, because " + cmp.Or(retrieval.WhyEmpty, "no derivation reads it") + "."
		case !slices.ContainsFunc(retrieval.Trail, func(stage *plan.Stage) bool { return stage.Graph != nil }):
			table.Remark = "The materialization holds its rows or their keys, so it is a look-up and no rule is read (Case 1)."
		default:
			table.Stages = narrator.Stages(retrieval)
		}
		if asPrinted && table.SQL != in.Statement(sound[i].Query()) {
			in.Note("For %s it differs from the corrected plan, and its SQL may return rows that did not contribute.", table.Occurrence)
		}
		into.Tables = append(into.Tables, table)
	}
	if len(targets) == 0 && !in.HiddenReads {
		in.Note("The query reads no table.")
	}
	if !in.Unchanged {
		in.Note("The data may have changed since the frame was computed. These plans assume that the selected rows are still in the result, " +
			"which %%provenance checks.")
	}
	into.Rules, into.Notes = narrator.Rules, in.Notes.Texts()
}

// constraintNamer returns a function that names the index behind a key. It reads the catalog once for each key.
func (in tracer) constraintNamer() func(*rule.Table, []int) string {
	named := map[string]string{}
	return func(table *rule.Table, key []int) string {
		columns := make([]string, len(key))
		for i, position := range key {
			columns[i] = table.Columns[position]
		}
		sql := `SELECT CASE WHEN i.indisprimary THEN 'the primary key ' ELSE 'the unique index ' END || pg_catalog.quote_ident(c.relname)
			FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid
			WHERE i.indrelid = pg_catalog.to_regclass(` + sqltext.Literal(table.SQL()) + `)
				AND i.indisunique AND i.indisvalid AND i.indimmediate AND i.indpred IS NULL AND i.indexprs IS NULL
				AND ARRAY(SELECT a.attname::text FROM pg_catalog.pg_attribute a
					WHERE a.attrelid = i.indrelid AND a.attnum = ANY (i.indkey[0:i.indnkeyatts - 1])) <@ ` + sqltext.Array(columns) + `::text[]
			ORDER BY i.indisprimary DESC, c.relname LIMIT 1`
		if named[sql] == "" {
			rows, err := in.Work.Rows(sql)
			fault.Check(err)
			if named[sql] = "a key of " + table.SQL(); len(rows) > 0 {
				named[sql] = *rows[0][0]
			}
		}
		return named[sql]
	}
}
