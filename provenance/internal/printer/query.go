package printer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

func (p *Printer) query(q *rule.Query) string {
	p.Server.Yield()
	if p.pinned(q) && len(q.Free()) == 0 && p.pinning != q {
		outer := p.pinning
		p.pinning = q
		s := p.hoist(pinKey{q}, "settled", q)
		p.pinning, s.materialized = outer, true
		return "SELECT * FROM " + sqltext.Name(s.name)
	}
	if !p.relaxed {
		p.refuse(q.Volatile)
	}
	defer func(outer *scope) { p.scope = outer }(p.scope)
	p.scope = &scope{outer: p.scope, values: q.Params}
	switch q.Kind {
	case rule.SetOp:
		return p.setOperation(q)
	case rule.Recursive:
		return p.localRecursion(q)
	case rule.Values:
		rows := make([]string, len(q.Rows))
		for i, row := range q.Rows {
			rows[i] = "(" + strings.Join(p.exprs(row), ", ") + ")"
		}
		return "VALUES " + list(rows)
	case rule.Function:
		return "SELECT * FROM " + p.expr(q.Call)
	}
	return p.selection(q)
}

type pinKey struct{ *rule.Query }

func (p *Printer) setOperation(q *rule.Query) string {
	if p.relaxed && q.Operator == "EXCEPT" && q.Branches[1].Volatility() != "" {
		return p.query(q.Branches[0]) // more rows on the right would take away some that the query had
	}
	operator := q.Operator
	if q.All {
		operator += " ALL"
	}
	branches := make([]string, len(q.Branches))
	for i, branch := range q.Branches {
		branches[i] = p.query(branch)
		chained := i == 0 && branch.Kind == rule.SetOp && branch.Operator == q.Operator
		if !chained && (branch.Kind != rule.Rule || branch.Limit != nil) {
			branches[i] = Enclose(branches[i])
		}
	}
	return strings.Join(branches, "\n"+operator+"\n")
}

// chain is the queries that one SELECT stands for. top and middle may be the same query, and so may middle and base.
type chain struct{ top, middle, base *rule.Query }

// merge folds a Top, a Rule and a Group back into one SELECT where it can.
func (p *Printer) merge(q *rule.Query) chain {
	c := chain{q, q, q}
	if inner := p.foldable(q, rule.Top, rule.Rule); inner != nil && !inner.Distinct {
		p.scope.substitute(q.Input())
		c.middle, c.base = inner, inner
	}
	if inner := p.foldable(c.middle, rule.Rule, rule.Group); inner != nil && !slices.ContainsFunc(inner.GroupBy, hasSubquery) {
		p.scope.substitute(c.middle.Input())
		c.base = inner
	}
	return c
}

// showsTotal reports whether an aggregate in the select list is enough to make all the rows one group.
func (c chain) showsTotal() bool {
	aggregated := func(column *rule.Column) bool { return column.Source.Query == c.base && column.Volatility() == "" }
	for _, out := range c.base.Out {
		if out.Expr.Op != rule.Aggregate || out.Volatile != "" {
			return false
		}
	}
	return c.base.Sets == nil && c.top == c.middle && (c.top == c.base && c.base.Out != nil || slices.ContainsFunc(rule.Reads(c.top.Exprs()...), aggregated))
}

func hasSubquery(e *rule.Expr) bool { return e.Has(rule.Subquery) }

func (p *Printer) foldable(q *rule.Query, outer, inner rule.Kind) *rule.Query {
	if q.Kind != outer || q.Generated || len(q.Items) != 1 || q.Items[0].Source == nil {
		return nil
	}
	if input := q.Input(); input.Hidden && input.Query.Kind == inner && !input.Query.Generated && !p.pinned(input.Query) {
		return input.Query
	}
	return nil
}

func (p *Printer) selection(q *rule.Query) string {
	defer func(carrying bool) { p.carrying = carrying }(p.carrying)
	p.carrying = false
	c, tested := p.merge(q), p.tested == q
	p.tested = nil
	from := p.from(&c.base.Body)
	clauses := []string{"SELECT"}
	if !tested || q.Kind != rule.Rule || q.Distinct {
		clauses[0] = p.selectList(c)
	}
	if p.Server.Distributed() && clauses[0] == "SELECT" {
		clauses[0] = "SELECT 1" // a result with no column cannot pass between servers
	}
	add := func(keyword, text string) {
		if text != "" {
			clauses = append(clauses, keyword+" "+text)
		}
	}
	add("FROM", from)
	add("WHERE", p.conditions(c.base.Where))
	// Citus takes GROUP BY () for a grouping set.
	if c.base.Kind == rule.Group && (tested || !p.Server.Distributed() || !c.showsTotal()) {
		add("GROUP BY", p.grouping(c.base))
	}
	add("HAVING", p.having(c))
	if p.cuts(q) {
		p.Found.Arbitrary = p.Found.Arbitrary || p.Unbound == nil && !q.Generated && deps.Arbitrary(q)
		add("ORDER BY", p.order(q.Order))
		add("OFFSET", p.operand(q.Offset))
		if q.WithTies {
			add("FETCH FIRST", "("+p.expr(q.Limit)+") ROWS WITH TIES")
		} else {
			add("LIMIT", p.operand(q.Limit))
		}
	}
	return strings.Join(clauses, "\n")
}

func (p *Printer) having(c chain) string {
	var conditions []*rule.Expr
	if c.middle != c.base {
		conditions = c.middle.Where
	}
	if c.base.Having != nil {
		// At the start, the parser would merge a key's ANDs with those around it.
		return p.expr(rule.AllOf(slices.Concat([]*rule.Expr{rule.AllOf()}, c.base.Having, conditions)...))
	}
	return p.conditions(conditions)
}

// cuts reports whether to write a query's order and limit. A volatile order that cuts nothing is left out.
func (p *Printer) cuts(q *rule.Query) bool {
	if p.Unbound != nil || q.Generated {
		return true
	}
	return q.Volatile == "" && !slices.ContainsFunc(q.Order, func(sort rule.Sort) bool { return sort.Expr.Volatility() != "" })
}

func (p *Printer) selectList(c chain) string {
	q := c.top
	head := "SELECT"
	if q.DistinctOn != nil && p.cuts(q) {
		head += " DISTINCT ON (" + list(p.keys(q.DistinctOn)) + ")"
	} else if c.middle.Distinct {
		head += " DISTINCT"
	}
	p.carrying = !q.Generated && !c.middle.Distinct
	defer func() { p.carrying = false }()
	names := sqltext.Distinct(q.Names())
	if alias := p.star(q, names); alias != "" {
		return head + " " + sqltext.Name(alias) + ".*"
	}
	items := make([]string, len(q.Out))
	for i, out := range q.Out {
		if out.Volatile != "" && p.Unbound == nil {
			// Whatever reads the column is refused, so its value cannot matter.
			items[i] = p.expr(rule.Typed(nil, q.Type(i).Name))
		} else {
			items[i] = p.expr(out.Expr)
		}
		if name := sqltext.Name(names[i]); out.Name != "" && (p.resolve(out.Expr).Op != rule.Ref || !strings.HasSuffix(items[i], "."+name)) {
			items[i] += " AS " + name
		}
	}
	return strings.TrimSuffix(head+" "+list(items), " ")
}

// star returns the alias of the table or step whose columns are exactly a generated query's outputs, or "".
func (p *Printer) star(q *rule.Query, names []string) string {
	if !q.Generated || len(q.Out) < 2 || q.Out[0].Expr.Op != rule.Ref {
		return ""
	}
	b, _, _ := p.scope.find(q.Out[0].Expr.Column)
	if b == nil || b.source.Table == nil && !b.source.Query.Generated || !slices.Equal(b.columns, names) {
		return ""
	}
	if !slices.EqualFunc(q.Out, b.source.Columns, func(out *rule.Output, c *rule.Column) bool { return out.Expr.Column == c }) {
		return ""
	}
	return b.alias
}

func (p *Printer) grouping(q *rule.Query) string {
	keys := p.keys(q.GroupBy)
	for i, key := range q.GroupBy {
		// The server does not always see that two copies of a subquery are the same. The keys come first in the select list.
		if hasSubquery(key) && q.Sets == nil {
			keys[i] = strconv.Itoa(i + 1)
		}
	}
	if q.Generated {
		keys = p.keys(slices.DeleteFunc(q.Exprs(), func(e *rule.Expr) bool { return e.Op == rule.Aggregate }))
	}
	if q.Sets == nil {
		if len(keys) == 0 {
			return "()" // one group, even if no aggregate is left in the select list
		}
		return list(keys)
	}
	sets := make([]string, len(q.Sets))
	for i, set := range q.Sets {
		members := make([]string, len(set))
		for j, key := range set {
			members[j] = keys[key]
		}
		sets[i] = "(" + strings.Join(members, ", ") + ")"
	}
	return "GROUPING SETS (" + list(sets) + ")"
}

// keys writes sort or group keys. A bare constant there would mean a position.
func (p *Printer) keys(exprs []*rule.Expr) []string {
	keys := p.exprs(exprs)
	for i, e := range exprs {
		if p.resolve(e).Op == rule.Const {
			keys[i] = "COALESCE(" + keys[i] + ")"
		}
	}
	return keys
}

func (p *Printer) order(order []rule.Sort) string {
	keys := make([]string, len(order))
	for i, sort := range order {
		keys[i] = p.keys([]*rule.Expr{sort.Expr})[0] + sort.Direction
	}
	return list(keys)
}

func (p *Printer) conditions(conditions []*rule.Expr) string {
	var texts []string
	for _, condition := range conditions {
		if p.relaxed && condition.Volatility() != "" {
			continue
		}
		text := p.expr(condition)
		if len(conditions) > 1 && p.resolve(condition).Op == rule.Or {
			text = "(" + text + ")"
		} else if len(conditions) > 1 && condition.Op == rule.Ref && p.resolve(condition).Op == rule.And {
			text = "(" + text + ") IS TRUE" // else the parser would merge the ANDs, and lose sight of the group key
		}
		if len(texts) > 0 {
			text = strings.ReplaceAll(text, "\n", "\n  ")
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "\n  AND ")
}
