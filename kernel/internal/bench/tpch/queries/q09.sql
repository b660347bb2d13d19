SELECT nation, o_year, sum(amount) AS sum_profit
FROM (
  SELECT n_name AS nation, extract(year FROM o_orderdate) AS o_year,
    l_extendedprice * (1 - l_discount) - ps_supplycost * l_quantity AS amount
  FROM part, supplier, lineitem, partsupp, orders, nation
  WHERE s_suppkey = l_suppkey AND ps_suppkey = l_suppkey AND ps_partkey = l_partkey AND p_partkey = l_partkey
    AND o_orderkey = l_orderkey AND s_nationkey = n_nationkey AND p_name LIKE '%green%') AS profit
GROUP BY nation, o_year
ORDER BY nation, o_year DESC

-- define sales
FROM nation JOIN supplier ON s_nationkey = n_nationkey JOIN partsupp ON ps_suppkey = s_suppkey JOIN part ON p_partkey = ps_partkey
  JOIN lineitem ON l_partkey = ps_partkey AND l_suppkey = ps_suppkey JOIN orders ON o_orderkey = l_orderkey
WHERE n_name = {nation} AND p_name LIKE '%green%'
  AND o_orderdate BETWEEN make_date({o_year}, 1, 1) AND make_date({o_year}, 12, 31)

-- table profit.part
SELECT DISTINCT part.* {sales}
-- table profit.supplier
SELECT DISTINCT supplier.* {sales}
-- table profit.lineitem
SELECT lineitem.* {sales}
-- table profit.partsupp
SELECT DISTINCT partsupp.* {sales}
-- table profit.orders
SELECT DISTINCT orders.* {sales}
-- table profit.nation
SELECT * FROM nation WHERE n_name = {nation}
