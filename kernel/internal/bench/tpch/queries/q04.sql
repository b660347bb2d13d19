SELECT o_orderpriority, count(*) AS order_count
FROM orders
WHERE o_orderdate >= date '1993-07-01' AND o_orderdate < date '1993-07-01' + interval '3' month
  AND EXISTS (SELECT * FROM lineitem WHERE l_orderkey = o_orderkey AND l_commitdate < l_receiptdate)
GROUP BY o_orderpriority
ORDER BY o_orderpriority

-- define chosen
o_orderdate >= date '1993-07-01' AND o_orderdate < date '1993-10-01' AND o_orderpriority = {o_orderpriority}

-- table orders
SELECT * FROM orders
WHERE {chosen} AND EXISTS (SELECT FROM lineitem WHERE l_orderkey = o_orderkey AND l_commitdate < l_receiptdate)
-- table lineitem
SELECT lineitem.* FROM orders JOIN lineitem ON l_orderkey = o_orderkey WHERE {chosen} AND l_commitdate < l_receiptdate
