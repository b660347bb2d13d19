SELECT l_orderkey, sum(l_extendedprice * (1 - l_discount)) AS revenue, o_orderdate, o_shippriority
FROM customer, orders, lineitem
WHERE c_mktsegment = 'BUILDING' AND c_custkey = o_custkey AND l_orderkey = o_orderkey
  AND o_orderdate < date '1995-03-15' AND l_shipdate > date '1995-03-15'
GROUP BY l_orderkey, o_orderdate, o_shippriority
ORDER BY revenue DESC, o_orderdate
LIMIT 10

-- keyed
-- table customer
SELECT * FROM customer WHERE c_custkey = (SELECT o_custkey FROM orders WHERE o_orderkey = {l_orderkey})
-- table orders
SELECT * FROM orders WHERE o_orderkey = {l_orderkey}
-- table lineitem
SELECT * FROM lineitem WHERE l_orderkey = {l_orderkey} AND l_shipdate > date '1995-03-15'
