SELECT c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, sum(l_quantity) AS total_qty
FROM customer, orders, q18_tmp, lineitem l1
WHERE c_custkey = o_custkey AND o_orderkey = q18_tmp.l_orderkey AND o_orderkey = l1.l_orderkey AND t_sum_quantity > 300
GROUP BY c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice
ORDER BY o_totalprice DESC, o_orderdate
LIMIT 100

-- keyed
-- table customer
SELECT * FROM customer WHERE c_custkey = {c_custkey}
-- table orders
SELECT * FROM orders WHERE o_orderkey = {o_orderkey}
-- table q18_tmp.lineitem
SELECT * FROM lineitem WHERE l_orderkey = {o_orderkey}
-- table l1
SELECT * FROM lineitem WHERE l_orderkey = {o_orderkey}
