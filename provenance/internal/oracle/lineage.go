package oracle

import (
	"fmt"
	"slices"
)

// lineage is a set of facts, one bit each. It is never changed in place.
type lineage []uint64

func (l lineage) has(fact int) bool { return fact/64 < len(l) && l[fact/64]&(1<<(fact%64)) != 0 }

func (l lineage) union(other lineage) lineage {
	if len(l) < len(other) {
		l, other = other, l
	}
	if len(other) == 0 {
		return l
	}
	merged := slices.Clone(l)
	for i, word := range other {
		merged[i] |= word
	}
	return merged
}

func (l *lineage) add(other lineage) { *l = l.union(other) }

// fact says that an occurrence read a row. The number tells equal rows apart.
type fact struct {
	occurrence *occurrence
	row        string
	number     int
}

// OccurrenceKind says how the rows of an occurrence can be compared.
type OccurrenceKind string

// The kinds of occurrence.
const (
	BaseTable OccurrenceKind = "table" // a bag of rows, spelled as they are stored
	View      OccurrenceKind = "view"  // a bag of values: also a CTE, subquery or frame
	// Correlated is a view that may be computed again for each outer row, so only its set of values is defined.
	Correlated OccurrenceKind = "correlated"
)

// occurrence is one use of a relation, reached by one path.
type occurrence struct {
	path     string
	kind     OccurrenceKind
	children map[*Source]*occurrence
}

// unfold finds the occurrences in a query, in text order. Within names the definitions that are being unfolded.
func (e *evaluator) unfold(q *Query, parent *occurrence, within []string, correlated bool) {
	inExpression := map[*Source]bool{}
	Visitor{
		SkipWith: true,
		Query: func(place **Query) bool {
			for _, cte := range (*place).With {
				e.definitions[cte.Name] = cte
			}
			return true
		},
		Expr: func(place **Expr) bool {
			Visitor{Source: func(s **Source) bool { inExpression[*s] = true; return true }}.Walk(&(*place).Query)
			return true
		},
		Source: func(place **Source) bool {
			s := *place
			if s.Kind == Join || s.Kind == Function {
				return true
			}
			if !slices.Contains(within, s.Name) {
				e.addOccurrence(s, parent, within, correlated || s.Lateral || inExpression[s])
			}
			return false
		},
	}.Walk(&q)
}

func (e *evaluator) addOccurrence(s *Source, parent *occurrence, within []string, correlated bool) {
	child := &occurrence{path: when(parent.path != "", parent.path+".") + s.Alias, kind: View, children: map[*Source]*occurrence{}}
	parent.children[s] = child
	if s.Kind == Values {
		// VALUES is a step on the path to its subqueries, but no occurrence itself.
		e.unfold(&Query{Items: slices.Concat(s.Rows...)}, child, within, correlated)
		return
	}
	e.occurrences = append(e.occurrences, child)
	body := s.Query
	if s.Kind == Named {
		if e.tables[s.Name] != nil {
			child.kind = BaseTable
			return
		}
		definition := e.definitions[s.Name]
		require(definition != nil, "no relation is named %s", s.Name)
		body, within = definition.Query, append(slices.Clip(within), s.Name)
		correlated = correlated && !slices.Contains(e.outermost.ctes, definition)
	}
	if correlated {
		child.kind = Correlated
	}
	e.unfold(body, child, within, correlated)
}

// numberRepeatedPaths turns two paths "emp" into "emp#1" and "emp#2".
func numberRepeatedPaths(occurrences []*occurrence) {
	for _, same := range partition(occurrences, func(o *occurrence) string { return o.path }) {
		for i, o := range same {
			o.path += when(len(same) > 1, fmt.Sprintf("#%d", i+1))
		}
	}
}

// read returns the lineage that holds one fact.
func (e *evaluator) read(f fact) lineage {
	bit, known := e.facts[f]
	if !known {
		bit = len(e.facts)
		e.facts[f] = bit
	}
	l := make(lineage, bit/64+1)
	l[bit/64] = 1 << (bit % 64)
	return l
}

// shareAmongEqual gives rows that are equal in every column one lineage, since a selection picks values.
func shareAmongEqual(rows []row) []row {
	shared := lineageByValue(rows)
	return mapped(rows, func(r row) row { return row{r.values, shared[r.key()], r.leaves} })
}

func lineageByValue(rows []row) map[string]lineage {
	shared := map[string]lineage{}
	for _, r := range rows {
		key := r.key()
		shared[key] = shared[key].union(r.lineage)
	}
	return shared
}
