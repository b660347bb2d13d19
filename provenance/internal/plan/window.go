package plan

import (
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/deps"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// extent holds the outputs that say which rows one window function read.
type extent struct {
	partition int
	// These are set for a frame. Peers numbers the peer groups, where the frame excludes them.
	position, first, last, peers int
	framed, excludesPeers        bool
}

// window returns the selection on a Window's input: the selected rows, and their frames or partitions.
func (p *planner) window(q *rule.Query, sel *Selection) *Selection {
	input := q.Input()
	if sel.Sure && deps.Covered(q, sel.fixes) {
		sel = sel.with(sel.Values[:min(len(sel.Values), len(input.Columns))])
	}
	bounded, extents := p.bounds(q, sel)
	definition := &rule.Definition{Name: "windows"}
	over := func(alias string) *rule.Source {
		source := rule.Hide(alias, bounded)
		source.Definition = definition
		return source
	}
	rows := identity(input)
	outputs := slices.Clone(rows)
	for _, x := range extents {
		outputs = append(outputs, x.partition)
		if x.framed {
			outputs = append(outputs, x.first, x.last, x.peers)
		}
	}
	chosen := p.resolveSource(over("windows"), sel, outputs, false)

	member := over("member")
	body := rule.From(member)
	j := p.join(&block{body: &body}, chosen.with(nil))
	result := j.draft(&edge{source: member, inner: bounded}, member.Pick(rows), false)
	if result.Trail = chosen.Trail; chosen.Tag != nil {
		result.Tag = column(result.Rel, "row_number", chosen.Tag)
	}
	outs := result.Rel.Query
	if len(outs.Out) == 0 {
		column(result.Rel, "found", yes)
	}
	branch := func(body rule.Body) *rule.Query {
		part := chosen.query(body)
		part.Out = outs.Out
		return part
	}
	all := branch(rule.Body{})
	for _, i := range rows {
		all.Params[member.Columns[i]] = chosen.Values[i].Expr
	}
	for _, x := range extents {
		body.Where = x.covers(member, chosen)
		all = unionAll(all, branch(body))
	}
	result.Rel.Query = distinctRows(all, outs)
	return result
}

func unionAll(left, right *rule.Query) *rule.Query {
	union := &rule.Query{Kind: rule.SetOp, Operator: "UNION", All: true, Generated: true, Branches: []*rule.Query{left, right}}
	for _, name := range left.Names() {
		union.Add(name, nil)
	}
	return union
}

// distinctRows removes the repeats in a union whose branches have the outputs of draft.
func distinctRows(union, draft *rule.Query) *rule.Query {
	if len(draft.Exact) == 0 {
		union.All = false
		return union
	}
	source := rule.Hide("members", union)
	q := rule.Select(rule.Rule, source)
	q.Generated, q.Params = true, map[*rule.Column]*rule.Expr{}
	for i, out := range draft.Out {
		out.Expr.Walk(func(e *rule.Expr) {
			if e.Op == rule.Ref {
				q.Params[e.Column] = source.Columns[i].Ref()
			}
		})
	}
	q.DistinctOn, _ = identifying(draft)
	return q
}

func (x extent) covers(member *rule.Source, chosen *Selection) []*rule.Expr {
	own, its := func(i int) *rule.Expr { return member.Columns[i].Ref() }, func(i int) *rule.Expr { return chosen.Values[i].Expr }
	conditions := []*rule.Expr{rule.Equals(own(x.partition), its(x.partition))}
	if x.framed {
		conditions = append(conditions, rule.Operator(own(x.position), " >= ", its(x.first)), rule.Operator(own(x.position), " <= ", its(x.last)))
	}
	if x.excludesPeers {
		conditions = append(conditions, rule.Operator(own(x.peers), " <> ", its(x.peers)))
	}
	return conditions
}

// bounds returns q with more outputs: for each window, a number for the row's partition and the ends of its frame.
func (p *planner) bounds(q *rule.Query, sel *Selection) (*rule.Query, []extent) {
	source := rule.Hide("windowed", q)
	bounded := rule.Select(rule.Rule, source)
	lift := func(e *rule.Expr) *rule.Expr { return source.Columns[e.Column.Index].Ref() }
	inEveryPartition := rule.Indexes(len(q.Input().Columns))
	var extents []extent
	var seen []string
	for _, call := range q.Exprs() {
		if call.Op != rule.WindowCall || call.Window.Helper {
			continue
		}
		var partition []*rule.Expr
		var byPartition, order []rule.Sort
		for _, key := range call.Partition() {
			partition, byPartition = append(partition, lift(key)), append(byPartition, rule.Sort{Expr: lift(key)})
		}
		for _, sort := range call.Order() {
			order = append(order, rule.Sort{Expr: lift(sort.Expr), Direction: sort.Direction})
		}
		inEveryPartition = slices.DeleteFunc(inEveryPartition, func(i int) bool { return !slices.Contains(rule.Reads(partition...), source.Columns[i]) })
		shape := windowShape(call)
		if slices.Contains(seen, shape) {
			continue
		}
		seen = append(seen, shape)
		add := func(name string, e *rule.Expr) int {
			i := bounded.Add(name, e)
			bounded.ExpectAt(i, rule.Bigint)
			return i
		}
		x := extent{partition: add("partition_number", rule.CallOver(rule.Call("dense_rank()"), nil, byPartition, nil))}
		if window := call.Window; window.Framed {
			x.framed, x.position = true, window.Position
			x.excludesPeers = window.Exclusion == " EXCLUDE GROUP" || window.Exclusion == " EXCLUDE TIES"
			x.peers = add("peer_group", rule.CallOver(rule.Call("rank()"), partition, order, nil))
			position := source.Columns[x.position].Ref()
			if window.Rows {
				order = []rule.Sort{{Expr: position}}
			}
			x.first = add("frame_start", rule.CallOver(rule.Call("first_value(", position, ")"), partition, order, call.Args[1]))
			x.last = add("frame_end", rule.CallOver(rule.Call("last_value(", position, ")"), partition, order, call.Args[1]))
			if window.Rows && deps.Tied(q, call) {
				p.note("A ROWS frame is ordered with ties, so running the query again may put other tied rows in it.")
			}
		}
		extents = append(extents, x)
	}
	// Other partitions cannot matter, and the server can skip them.
	for _, i := range inEveryPartition {
		if value := sel.value(i); value.Expr != nil && !value.Varies && !value.Text && !p.inline {
			bounded.Where = append(bounded.Where, value.match(source.Columns[i].Ref(), source.Columns[i].Type))
		}
	}
	return bounded.Seal(), extents
}

// windowShape is equal for two window functions that read the same rows.
func windowShape(call *rule.Expr) string {
	if !call.Window.Framed {
		return printer.Fingerprint(rule.Call("(", call.Partition(), ")"))
	}
	return printer.Fingerprint(rule.Call("(", call.Partition(), ") (", call.Order(), ") ", call.Args[1], call.Window.Exclusion))
}

func (p *planner) note(note string) {
	if !slices.Contains(*p.notes, note) {
		*p.notes = append(*p.notes, note)
	}
}
