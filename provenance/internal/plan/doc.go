// Package plan turns a selection on a query's result into queries for its source rows.
//
// There is one recursive step: from a [Selection] on a query's outputs, find the selection on each of its
// sources. Top, Window, Group, set operations and recursion each reduce to a selection on a block, a body with
// the expressions that the selection gives values for. The strategies differ only in which atoms of a block they keep.
//
// # An example
//
//	shop                     sale                   WITH total AS (
//	id | city | manager      id | shop | amount       SELECT shop, sum(amount) AS sum FROM sale GROUP BY shop)
//	1  | Lima | Ana          10 | 1    | 5          SELECT s.id, s.manager, t.sum
//	2  | Pune | NULL         11 | 1    | 7          FROM shop s LEFT JOIN total t ON t.shop = s.id
//	3  | Oslo | Ola          12 | 2    | 9
//
// The result is (1, Ana, 12), (2, NULL, 9) and (3, Ola, NULL). Say that the user selects all three. They become
// a relation, "selected", and a [Value] for each column says what is known of it:
//
//   - Strict: id is never NULL, so it is matched by s.id = selected.id, which an index can serve. manager is not
//     strict, since = would lose shop 2.
//   - Few: with just three tuples, manager may be matched by IS NOT DISTINCT FROM. With thousands it would be
//     ARRAY[s.manager] = ARRAY[selected.manager], which reads worse but can be hashed.
//   - Among: id is one of '{1,2,3}'. The server cannot push a join into a grouped view or to a shard, but it can
//     push id = ANY ('{1,2,3}'), so that is added there.
//
// The selection as a whole has two promises:
//
//   - Sure: each tuple matches a row of the query, because the frame showed it. So for shop, id alone fixes the
//     row, and total need not be read. Had the query been one branch of a UNION, (3, Ola, NULL) might have come from
//     the other branch. The selection on each branch is therefore not sure, and no join may be dropped there.
//   - Certain: each selected row of the frame has a tuple here. That holds for shop, so an empty answer for it would
//     show that something is wrong. The selection on total is the shops 1 and 2. It is sure, since both tuples are rows
//     of total, but not certain, since shop 3 was padded and has none.
//
// The step on total, a Group, passes its key down: the selection on sale is shop in (1, 2), the rows 10, 11 and 12.
package plan
