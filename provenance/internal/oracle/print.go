package oracle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// SQL prints a query on one line.
func (q *Query) SQL() string {
	var sql string
	if len(q.With) > 0 {
		recursive := slices.ContainsFunc(q.With, func(d *Definition) bool { return d.Recursive })
		sql = "WITH " + when(recursive, "RECURSIVE ") + join(q.With, ", ", func(d *Definition) string {
			return d.Name + " AS " + when(d.Hint != "", d.Hint+" ") + "(" + d.Query.SQL() + ")"
		}) + " "
	}
	if q.SetOp != "" {
		sql += q.Left.branchSQL() + " " + q.SetOp + when(q.All, " ALL") + " " + q.Right.branchSQL()
	} else {
		sql += q.selectSQL()
	}
	return sql + when(len(q.Order) > 0, " "+q.orderSQL(q.Order)) + q.Limit.sql()
}

func (q *Query) branchSQL() string {
	if q.SetOp != "" || len(q.With) > 0 || len(q.Order) > 0 || q.Limit != nil {
		return "(" + q.SQL() + ")"
	}
	return q.SQL()
}

func (q *Query) selectSQL() string {
	sql := "SELECT " + when(q.Distinct, "DISTINCT ")
	if q.DistinctOn > 0 {
		sql += "DISTINCT ON (" + join(q.Order[:q.DistinctOn], ", ", func(key SortKey) string { return q.exprSQL(key.Expr) }) + ") "
	}
	if q.Star {
		sql += "*"
	} else {
		for i, item := range q.Items {
			sql += when(i > 0, ", ") + q.exprSQL(item) + " AS " + OutputName(i)
		}
	}
	sql += when(len(q.From) > 0, " FROM ") + join(q.From, ", ", q.sourceSQL)
	if q.Where != nil {
		sql += " WHERE " + q.exprSQL(q.Where)
	}
	if q.Group != nil && len(q.Group.Keys) > 0 {
		sql += " GROUP BY " + q.groupSQL()
	}
	if q.Having != nil {
		sql += " HAVING " + q.exprSQL(q.Having)
	}
	return sql
}

func (q *Query) groupSQL() string {
	keys := mapped(q.Group.Keys, q.exprSQL)
	for position, item := range q.Items {
		// Printed twice, a subquery would be two occurrences.
		if item.Op == GroupKey && strings.Contains(keys[item.Index], "SELECT") {
			keys[item.Index] = strconv.Itoa(position + 1)
		}
	}
	switch q.Group.Form {
	case "":
		return strings.Join(keys, ", ")
	case "GROUPING SETS":
		keys = mapped(q.Group.Sets, func(set []int) string {
			return "(" + join(set, ", ", func(key int) string { return keys[key] }) + ")"
		})
	}
	return q.Group.Form + " (" + strings.Join(keys, ", ") + ")"
}

func (q *Query) orderSQL(keys []SortKey) string {
	return "ORDER BY " + join(keys, ", ", func(key SortKey) string {
		return q.exprSQL(key.Expr) + when(key.Desc, " DESC") +
			when(key.NullsFirst && !key.Desc, " NULLS FIRST") + when(!key.NullsFirst && key.Desc, " NULLS LAST")
	})
}

func (l *Limit) sql() string {
	if l == nil {
		return ""
	}
	offset := when(l.Offset > 0, fmt.Sprintf(" OFFSET %d", l.Offset))
	if l.WithTies {
		return fmt.Sprintf("%s FETCH FIRST %d ROWS WITH TIES", offset, l.Count)
	}
	return when(l.Count >= 0, fmt.Sprintf(" LIMIT %d", l.Count)) + offset
}

func (q *Query) sourceSQL(s *Source) string {
	switch s.Kind {
	case Named:
		return s.Name + when(s.Alias != s.Name, " "+s.Alias)
	case Subquery:
		return when(s.Lateral, "LATERAL ") + "(" + s.Query.SQL() + ") " + s.Alias
	case Values:
		rows := join(s.Rows, ", ", func(row []*Expr) string { return "(" + join(row, ", ", q.exprSQL) + ")" })
		return fmt.Sprintf("(VALUES %s) %s (%s)", rows, s.Alias, strings.Join(outputNames(len(s.Rows[0])), ", "))
	case Function:
		return fmt.Sprintf("%s WITH ORDINALITY %s (c0, c1)", q.exprSQL(s.Call), s.Alias)
	}
	right := q.sourceSQL(s.Right)
	if s.Right.Kind == Join {
		right = "(" + right + ")"
	}
	sql := q.sourceSQL(s.Left) + when(s.Join != "INNER", " "+s.Join) + " JOIN " + right
	if s.On != nil {
		return sql + " ON " + q.exprSQL(s.On)
	}
	return sql + when(s.Using != "", " USING ("+s.Using+")")
}

func outputNames(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = OutputName(i)
	}
	return names
}

// exprSQL prints an expression that belongs to q.
func (q *Query) exprSQL(x *Expr) string {
	switch x.Op {
	case Literal:
		return x.Value.SQL()
	case ColumnRef:
		return when(!x.Bare, x.Table+".") + x.Name
	case Call:
		return fmt.Sprintf(functions[x.Name].format, mapped(x.Args, func(arg *Expr) any { return q.operandSQL(arg) })...)
	case When:
		return fmt.Sprintf("CASE WHEN %s THEN %s ELSE %s END", q.exprSQL(x.Args[0]), q.exprSQL(x.Args[1]), q.exprSQL(x.Args[2]))
	case Coalesce:
		return "coalesce(" + join(x.Args, ", ", q.exprSQL) + ")"
	case Exists:
		return "EXISTS (" + x.Query.SQL() + ")"
	case Any, All, CompareRow:
		return q.comparedSubquerySQL(x)
	case Scalar:
		return "(" + x.Query.SQL() + ")"
	case ArrayOf:
		return "ARRAY(" + x.Query.SQL() + ")"
	case Aggregate, Window:
		return q.aggregateSQL(x)
	case GroupKey:
		return q.exprSQL(q.Group.Keys[x.Index])
	case GroupingBit:
		return "grouping(" + q.exprSQL(q.Group.Keys[x.Index]) + ")"
	case Output:
		return strconv.Itoa(x.Index + 1)
	}
	return x.Name + "(" + join(x.Args, ", ", q.exprSQL) + ")"
}

func (q *Query) operandSQL(x *Expr) string {
	if x.Op == GroupKey {
		x = q.Group.Keys[x.Index]
	}
	isOperator := x.Op == Call && !strings.HasPrefix(functions[x.Name].format, x.Name+"(")
	if isOperator || x.Op == Any || x.Op == All || x.Op == CompareRow {
		return "(" + q.exprSQL(x) + ")"
	}
	return q.exprSQL(x)
}

func (q *Query) comparedSubquerySQL(x *Expr) string {
	left := join(x.Args, ", ", q.operandSQL)
	if len(x.Args) > 1 {
		left = "(" + left + ")"
	}
	operator := x.Name + when(x.Op == Any, " ANY") + when(x.Op == All, " ALL")
	switch operator {
	case "= ANY":
		operator = "IN"
	case "<> ALL":
		operator = "NOT IN"
	}
	return left + " " + operator + " (" + x.Query.SQL() + ")"
}

func (q *Query) aggregateSQL(x *Expr) string {
	args := when(x.Distinct, "DISTINCT ") + join(x.Args, ", ", q.exprSQL)
	sql := x.Name + "(" + args + ")"
	if known, ok := aggregates[x.Name]; ok {
		sql = fmt.Sprintf(known.format, args+when(args == "", "*"))
	}
	if x.Filter != nil {
		sql += " FILTER (WHERE " + q.exprSQL(x.Filter) + ")"
	}
	if x.Over == nil {
		return sql
	}
	window := when(len(x.Over.Partition) > 0, " PARTITION BY "+join(x.Over.Partition, ", ", q.exprSQL)) +
		when(len(x.Over.Order) > 0, " "+q.orderSQL(x.Over.Order))
	if f := x.Over.Frame; f != nil {
		window += fmt.Sprintf(" %s BETWEEN %s AND %s", f.Mode, boundSQL(f.Start), boundSQL(f.End)) + when(f.Exclude != "", " EXCLUDE "+f.Exclude)
	}
	return sql + " OVER (" + strings.TrimSpace(window) + ")"
}

func boundSQL(bound int) string {
	distance := strconv.Itoa(max(bound, -bound))
	switch bound {
	case 0:
		return "CURRENT ROW"
	case Unbounded, -Unbounded:
		distance = "UNBOUNDED"
	}
	return distance + when(bound < 0, " PRECEDING") + when(bound > 0, " FOLLOWING")
}
