SELECT c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, sum(l_quantity) AS total_qty
FROM customer, orders, lineitem
WHERE o_orderkey IN (SELECT l_orderkey FROM lineitem GROUP BY l_orderkey HAVING sum(l_quantity) > 300)
  AND c_custkey = o_custkey AND o_orderkey = l_orderkey
GROUP BY c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice
ORDER BY o_totalprice DESC, o_orderdate
LIMIT 100

-- keyed
-- table customer
SELECT * FROM customer WHERE c_custkey = {c_custkey}
-- table orders
SELECT * FROM orders WHERE o_orderkey = {o_orderkey}
-- table lineitem#1
SELECT * FROM lineitem WHERE l_orderkey = {o_orderkey}
-- table lineitem#2
SELECT * FROM lineitem WHERE l_orderkey = {o_orderkey}
