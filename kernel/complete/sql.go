package complete

import (
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/cell"
)

// maxLookups bounds the work for one key press, however the CTEs multiply.
const maxLookups = 200

// columnsOf follows a source through CTEs, subqueries and stars.
func (r *request) columnsOf(s source) (columns []catalog.Entry) {
	if r.lookups++; r.lookups > maxLookups {
		return nil
	}
	if cte, found := findSource(s.ctes, s.relation.Object); found && s.relation.Schema == "" {
		columns = r.columnsOf(cte)
	} else if s.query != nil {
		columns = r.outputsOf(s.query, s.ctes)
	} else if s.relation.Object != "" {
		columns = r.relationColumns(s.relation)
	}
	for i, name := range s.renamed {
		if i == len(columns) {
			columns = append(columns, catalog.Entry{Kind: "column"})
		}
		columns[i].Name = name
	}
	return columns
}

// relationColumns tries the database first, because a real relation wins over a frame.
func (r *request) relationColumns(name catalog.Name) []catalog.Entry {
	if columns, _ := r.Catalog.Columns(r.ctx, name); len(columns) > 0 || name.Schema != "" {
		return columns
	}
	return ColumnEntries(r.Frames.Lookup(name.Object))
}

func (r *request) outputsOf(query []*node, ctes []source) (columns []catalog.Entry) {
	ctes = withCTEs(query, ctes)
	query = split(query, isSetOperator)[0]
	sources, items := sourcesOf(query, ctes), selectList(query)
	if at(query, 0).isAny("table") {
		items = [][]*node{{{Token: cell.Token{Text: "*"}}}}
	}
	for _, item := range items {
		last := len(item) - 1
		if at(item, last).Text != "*" {
			columns = append(columns, catalog.Entry{Name: outputName(item), Kind: "column"})
			continue
		}
		names, _ := qualifier(item, last)
		for _, s := range sources {
			if len(names) == 0 || s.alias == names[len(names)-1] {
				columns = append(columns, r.columnsOf(s)...)
			}
		}
	}
	return columns
}

// completeSQL offers what may stand at the cursor, the likeliest first.
func (r *request) completeSQL(s scope) {
	names, start := qualifier(s.nodes, cursorIndex(s.nodes))
	previous := at(s.nodes, start-1)
	inQuery := cursorIndex(s.query) >= 0 && s.query[cursorIndex(s.query)] == s.nodes[cursorIndex(s.nodes)]
	switch {
	case previous.Text == ":":
		r.offerFound(r.Catalog.Types(r.ctx, relationName(append(names, r.prefix))))
	case startsSource(s.nodes, start) && (inQuery || !previous.isAny("from")): // not extract(year FROM ...)
		r.offerRelations(names, s.ctes)
		r.offerKeywords(names, "LATERAL ONLY")
		if clauseAt(s.nodes, start) == "from" {
			r.offerFunctions(names)
		}
	case len(names) > 0:
		r.offerMembers(names, s)
	case previous == nothing && inQuery:
		r.Offer(keywords(statementWords, r.prefix)...)
		r.offerColumns(s)
	case endsOperand(s.nodes, start-1):
		r.Offer(keywords(clauseWords, r.prefix)...)
		r.offerKeywords(names, expressionWords+statementWords)
	default:
		r.offerColumns(s)
		r.offerKeywords(names, expressionWords)
		r.offerFunctions(names)
		if len(s.sources) == 0 && r.prefix != "" {
			r.offerRelations(names, s.ctes)
		}
		r.offerKeywords(names, clauseWords+statementWords)
	}
}

// endsOperand reports whether nodes[i] completes a value or a name, so that only a keyword can follow.
func endsOperand(nodes []*node, i int) bool {
	switch n := at(nodes, i); {
	case n.Text == "*":
		return !endsOperand(nodes, i-1) // a star, and not a multiplication
	case n.isGroup():
		return !at(nodes, i-1).isAny("on")
	case n.isAny("by", "set", "between", "zone", "escape", "drop", "alter", "rename"):
		return false
	default:
		return n.isName() || n.Kind == cell.Number || n.Kind == cell.String || n.isAny("null", "true", "false", "end")
	}
}

func (r *request) offerColumns(s scope) {
	if clause := clauseAt(s.query, cursorIndex(s.query)); clause == "order" || clause == "group" {
		for _, item := range selectList(s.query) {
			r.offerNames(catalog.Entry{Name: outputName(item), Kind: "column"})
		}
	}
	for _, source := range s.sources {
		r.offerNames(r.columnsOf(source)...)
	}
	for _, source := range s.sources {
		r.offerNames(catalog.Entry{Name: source.alias, Kind: "alias"})
	}
}

// offerMembers completes after a dot: the columns of an alias or a table, or what a schema holds.
func (r *request) offerMembers(names []string, s scope) {
	source, found := findSource(s.sources, names[len(names)-1])
	if !found {
		source.relation, source.ctes = relationName(names), s.ctes
	}
	columns := r.columnsOf(source)
	if r.offerNames(columns...); len(columns) == 0 {
		r.offerRelations(names, nil)
		r.offerFunctions(names)
	}
}

func (r *request) offerRelations(schema []string, ctes []source) {
	if len(schema) == 0 {
		for _, cte := range ctes {
			r.offerNames(catalog.Entry{Name: cte.alias, Kind: "CTE"})
		}
	}
	r.offerFound(r.Catalog.Relations(r.ctx, relationName(append(schema, r.prefix))))
	if len(schema) == 0 {
		r.offerNames(FrameEntries(r.Frames)...)
		r.offerFound(r.Catalog.Schemas(r.ctx, r.prefix))
	}
}

// offerFunctions waits for a first letter, since the server has thousands.
func (r *request) offerFunctions(schema []string) {
	if r.prefix == "" && len(schema) == 0 {
		return
	}
	functions, _ := r.Catalog.Functions(r.ctx, relationName(append(schema, r.prefix)))
	for _, function := range functions {
		if cell.IsReserved(function.Name) { // left() and right() are called without quotes
			r.Offer(function)
		} else {
			r.offerNames(function)
		}
	}
}

func (r *request) offerKeywords(schema []string, words string) {
	if r.prefix != "" && len(schema) == 0 {
		r.Offer(keywords(words, r.prefix)...)
	}
}

// keywords follows the case in which the user has begun to type.
func keywords(words, typed string) (entries []catalog.Entry) {
	if typed != "" && typed == strings.ToLower(typed) {
		words = strings.ToLower(words)
	}
	for _, word := range slices.Sorted(strings.FieldsSeq(words)) {
		entries = append(entries, catalog.Entry{Name: word, Kind: "keyword"})
	}
	return entries
}

const (
	statementWords = ` ALTER ANALYZE BEGIN CALL CLOSE COMMENT COMMIT COPY CREATE DEALLOCATE DECLARE DELETE DISCARD DO DROP
		EXECUTE EXPLAIN FETCH GRANT INSERT LISTEN LOCK MERGE NOTIFY PREPARE REFRESH REINDEX RELEASE RESET REVOKE ROLLBACK
		SAVEPOINT SELECT SET SHOW TABLE TRUNCATE UPDATE VACUUM VALUES WITH `
	clauseWords = ` ADD AND AS ASC BETWEEN BIGINT BOOLEAN BY CASCADE CHECK COLLATE COLUMN CONCURRENTLY CONFLICT CONSTRAINT CROSS
		CURRENT DATABASE DATE DEFAULT DESC DOMAIN ELSE END EXCEPT EXTENSION FILTER FIRST FOLLOWING FOR FOREIGN FROM FULL
		FUNCTION GENERATED GROUP HAVING IDENTITY IF ILIKE IN INDEX INNER INTEGER INTERSECT INTO IS JOIN JSONB KEY LAST LEFT
		LIKE LIMIT MATERIALIZED NATURAL NOT NOTHING NULLS NUMERIC OFFSET ON OR ORDER OUTER OVER PARTITION PRECEDING PRIMARY
		PROCEDURE RANGE RECURSIVE REFERENCES RENAME REPLACE RETURNING RETURNS RIGHT ROLE ROWS SCHEMA SEQUENCE TABLESAMPLE
		TEMPORARY TEXT THEN TIMESTAMP TIMESTAMPTZ TO TRANSACTION TRIGGER TYPE UNBOUNDED UNION UNIQUE USING VARCHAR VIEW WHEN
		WHERE WINDOW WITHIN `
	expressionWords = ` ALL ANY ARRAY CASE CAST COALESCE CUBE CURRENT_DATE CURRENT_TIMESTAMP CURRENT_USER DISTINCT EXISTS
		EXTRACT FALSE GREATEST GROUPING INTERVAL LEAST NOT NULL NULLIF ROLLUP ROW SELECT SETS TRIM TRUE `
)
