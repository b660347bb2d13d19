SELECT s_name, count(*) AS numwait
FROM supplier, lineitem l1, orders, nation
WHERE s_suppkey = l1.l_suppkey AND o_orderkey = l1.l_orderkey AND o_orderstatus = 'F' AND l1.l_receiptdate > l1.l_commitdate
  AND EXISTS (SELECT * FROM lineitem l2 WHERE l2.l_orderkey = l1.l_orderkey AND l2.l_suppkey <> l1.l_suppkey)
  AND NOT EXISTS (
    SELECT * FROM lineitem l3
    WHERE l3.l_orderkey = l1.l_orderkey AND l3.l_suppkey <> l1.l_suppkey AND l3.l_receiptdate > l3.l_commitdate)
  AND s_nationkey = n_nationkey AND n_name = 'SAUDI ARABIA'
GROUP BY s_name
ORDER BY numwait DESC, s_name
LIMIT 100

-- define named
FROM supplier WHERE s_nationkey = (SELECT n_nationkey FROM nation WHERE n_name = 'SAUDI ARABIA') AND s_name = {s_name}
-- define waits
FROM lineitem l1 JOIN orders ON o_orderkey = l1.l_orderkey
WHERE l1.l_suppkey = (SELECT s_suppkey {named}) AND o_orderstatus = 'F' AND l1.l_receiptdate > l1.l_commitdate
  AND NOT EXISTS (
    SELECT FROM lineitem l3
    WHERE l3.l_orderkey = l1.l_orderkey AND l3.l_suppkey <> l1.l_suppkey AND l3.l_receiptdate > l3.l_commitdate)
-- define shared
EXISTS (SELECT FROM lineitem l2 WHERE l2.l_orderkey = l1.l_orderkey AND l2.l_suppkey <> l1.l_suppkey)

-- table supplier
SELECT * {named}
-- table l1
SELECT l1.* {waits} AND {shared}
-- table orders
SELECT DISTINCT orders.* {waits} AND {shared}
-- table nation
SELECT * FROM nation WHERE n_name = 'SAUDI ARABIA'
-- table l2
SELECT l2.* FROM (SELECT DISTINCT l_orderkey, l_suppkey {waits}) l1
  JOIN lineitem l2 ON l2.l_orderkey = l1.l_orderkey AND l2.l_suppkey <> l1.l_suppkey
-- table l3
