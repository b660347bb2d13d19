SELECT c_custkey, c_name, sum(l_extendedprice * (1 - l_discount)) AS revenue, c_acctbal, n_name, c_address, c_phone, c_comment
FROM customer, orders, lineitem, nation
WHERE c_custkey = o_custkey AND l_orderkey = o_orderkey AND l_returnflag = 'R' AND c_nationkey = n_nationkey
  AND o_orderdate >= date '1993-10-01' AND o_orderdate < date '1993-10-01' + interval '3' month
GROUP BY c_custkey, c_name, c_acctbal, c_phone, n_name, c_address, c_comment
ORDER BY revenue DESC
LIMIT 20

-- keyed
-- define chosen
o_custkey = {c_custkey} AND o_orderdate >= date '1993-10-01' AND o_orderdate < date '1994-01-01'

-- table customer
SELECT * FROM customer WHERE c_custkey = {c_custkey}
-- table orders
SELECT * FROM orders WHERE {chosen} AND EXISTS (SELECT FROM lineitem WHERE l_orderkey = o_orderkey AND l_returnflag = 'R')
-- table lineitem
SELECT lineitem.* FROM orders JOIN lineitem ON l_orderkey = o_orderkey WHERE {chosen} AND l_returnflag = 'R'
-- table nation
SELECT * FROM nation WHERE n_name = {n_name}
