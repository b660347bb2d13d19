package changes

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

// sums finds, for each output of a result that shows its groups as they are, the output of the Group if that is a count
// or an exact sum, and otherwise -1. It returns nil if the result is not of that form.
func sums(root *rule.Query, keys []int) (group *rule.Query, outputs []int) {
	q := root
	if q.Kind == rule.Top && !q.Cuts() {
		q = q.Input().Query
	}
	if q.Kind != rule.Rule || q.Distinct || len(q.Where) > 0 || len(q.Items) != 1 || q.Input() == nil || q.Input().Query == nil {
		return nil, nil
	}
	if group = q.Input().Query; group.Kind != rule.Group {
		return nil, nil
	}
	for n, out := range q.Out[:len(root.Out)] {
		c := out.Expr.Column
		switch {
		case c == nil || c.Index < 0:
			return nil, nil
		case slices.Contains(keys, n):
			outputs = append(outputs, -1)
		case isAdditive(group.Out[c.Index].Expr, root.Type(n)):
			outputs = append(outputs, c.Index)
		default:
			return nil, nil
		}
	}
	return group, outputs
}

func isAdditive(e *rule.Expr, typ rule.Type) bool {
	// A share is computed from copies of the rows, which lack their table's type and system columns.
	if e.Op != rule.Aggregate || slices.ContainsFunc(rule.Reads(e), func(c *rule.Column) bool { return c.Index < 0 }) {
		return false
	}
	call := strings.TrimPrefix(e.Parts[0], "pg_catalog.")
	plain := call == "sum(" || call == "count(" || strings.HasPrefix(call, "count(*)")
	return plain && (typ.Name == "bigint" || typ.Name == "numeric")
}

// adjusted works out the groups in scope from the frame's own sums and counts, less the named rows' share, and with
// the updated rows'. It returns nil where that cannot tell, as when a group may have lost its last row.
func (i *impact) adjusted(ctx context.Context, s *scope, before side) kept.Store {
	if !s.narrow || !s.sure || len(s.tuples) == 0 || len(s.tuples) > len(s.holding) || s.old.linear == nil {
		return nil
	}
	group, outputs := sums(i.Query, s.columns)
	if group != s.old.linear.group || i.Query.FindServer().Shadowed["sum("] || i.Query.FindServer().Shadowed["count("] {
		return nil
	}
	lost, gained := i.shares(s, s.old, outputs), map[digest]kept.Row{}
	if s.fresh != nil {
		gained = i.shares(s, s.fresh, outputs)
	}
	after, possible := new(kept.MemoryStore), true
	before.each(ctx, func(_ int64, row kept.Row) {
		key, remains := i.pairing.digest(row, s.columns), false
		row = slices.Clone(row)
		for n, output := range outputs {
			if output < 0 || lost[key] == nil {
				continue
			}
			// A sum that has nothing left is 0 here, but NULL on the server.
			rest, isZero := add(row[n], lost[key][n], -1)
			possible = possible && rest != nil && (!isZero || group.Out[output].Expr.Function == "count")
			if row[n], remains = rest, remains || !isZero; rest != nil && gained[key] != nil {
				row[n], _ = add(rest, gained[key][n], 1)
				possible = possible && row[n] != nil
			}
		}
		possible, *after = possible && remains, append(*after, row)
	})
	if !possible || after.Len() != int64(len(s.tuples)) {
		return nil
	}
	return after
}

// shares computes the aggregates over just the rows that a reach brings to each group.
func (i *impact) shares(s *scope, r *reach, outputs []int) map[digest]kept.Row {
	shown := i.Query
	if shown.Kind == rule.Top {
		shown = shown.Input().Query
	}
	q := *r.linear.rows
	q.Kind, q.Out = rule.Group, nil
	for n := range outputs {
		q.Add(shown.Out[n].Name, r.linear.group.Out[shown.Out[n].Expr.Column.Index].Expr)
	}
	shares := map[digest]kept.Row{}
	i.stream(&q, func(row kept.Row) error { shares[i.pairing.digest(row, s.columns)] = row; return nil })
	return shares
}

// add adds a share, times a sign, to a total. It returns nil unless both are finite numbers; a NULL share is none.
func add(total, share *string, sign int64) (sum *string, isZero bool) {
	if total == nil {
		return nil, false
	}
	if share == nil {
		share = new("0")
	}
	a, isNumber := new(big.Rat).SetString(*total)
	b, isOtherNumber := new(big.Rat).SetString(*share)
	if !isNumber || !isOtherNumber {
		return nil, false
	}
	_, digitsA, _ := strings.Cut(*total, ".")
	_, digitsB, _ := strings.Cut(*share, ".")
	a.Add(a, b.Mul(b, big.NewRat(sign, 1)))
	return new(a.FloatString(max(len(digitsA), len(digitsB)))), a.Sign() == 0
}
