package bind

import (
	pg "github.com/pganalyze/pg_query_go/v5"
	"google.golang.org/protobuf/proto"
)

// SortKey describes one expression of a Fragment that is a sort order.
type SortKey struct {
	Direction string
	// Position is the column that a bare number stands for, from 1, or else 0.
	Position int
}

// ParseOrder returns nil unless the text is what may follow ORDER BY, and nothing more.
func ParseOrder(text string) (*Fragment, []SortKey) {
	tree, err := Parse("SELECT ORDER BY " + text)
	if err != nil || !tree.IsQuery() {
		return nil, nil
	}
	alone := &pg.SelectStmt{SortClause: tree.query.SortClause, Op: pg.SetOperation_SETOP_NONE, LimitOption: pg.LimitOption_LIMIT_OPTION_DEFAULT}
	if !proto.Equal(alone, tree.query) {
		return nil, nil
	}
	f := &Fragment{Tree: tree}
	var keys []SortKey
	for _, node := range alone.SortClause {
		sort := node.GetSortBy()
		f.nodes, keys = append(f.nodes, sort.Node), append(keys, SortKey{direction(sort), int(sort.Node.GetAConst().GetIval().GetIval())})
	}
	return f, keys
}
