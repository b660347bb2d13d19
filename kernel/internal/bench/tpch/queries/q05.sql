SELECT n_name, sum(l_extendedprice * (1 - l_discount)) AS revenue
FROM customer, orders, lineitem, supplier, nation, region
WHERE c_custkey = o_custkey AND l_orderkey = o_orderkey AND l_suppkey = s_suppkey AND c_nationkey = s_nationkey
  AND s_nationkey = n_nationkey AND n_regionkey = r_regionkey AND r_name = 'ASIA'
  AND o_orderdate >= date '1994-01-01' AND o_orderdate < date '1994-01-01' + interval '1' year
GROUP BY n_name
ORDER BY revenue DESC

-- define sales
FROM nation JOIN customer ON c_nationkey = n_nationkey JOIN orders ON o_custkey = c_custkey
  JOIN lineitem ON l_orderkey = o_orderkey JOIN supplier ON s_suppkey = l_suppkey AND s_nationkey = n_nationkey
WHERE n_name = {n_name} AND o_orderdate >= date '1994-01-01' AND o_orderdate < date '1995-01-01'

-- table customer
SELECT * FROM customer WHERE c_custkey IN (SELECT c_custkey {sales})
-- table orders
SELECT * FROM orders WHERE o_orderkey IN (SELECT o_orderkey {sales})
-- table lineitem
SELECT lineitem.* {sales}
-- table supplier
SELECT * FROM supplier WHERE s_suppkey IN (SELECT s_suppkey {sales})
-- table nation
SELECT * FROM nation WHERE n_name = {n_name}
-- table region
SELECT * FROM region WHERE r_name = 'ASIA'
