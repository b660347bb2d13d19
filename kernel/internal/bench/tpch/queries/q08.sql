SELECT o_year, sum(CASE WHEN nation = 'BRAZIL' THEN volume ELSE 0 END) / sum(volume) AS mkt_share
FROM (
  SELECT extract(year FROM o_orderdate) AS o_year, l_extendedprice * (1 - l_discount) AS volume, n2.n_name AS nation
  FROM part, supplier, lineitem, orders, customer, nation n1, nation n2, region
  WHERE p_partkey = l_partkey AND s_suppkey = l_suppkey AND l_orderkey = o_orderkey AND o_custkey = c_custkey
    AND c_nationkey = n1.n_nationkey AND n1.n_regionkey = r_regionkey AND r_name = 'AMERICA' AND s_nationkey = n2.n_nationkey
    AND o_orderdate BETWEEN date '1995-01-01' AND date '1996-12-31' AND p_type = 'ECONOMY ANODIZED STEEL') AS all_nations
GROUP BY o_year
ORDER BY o_year

-- define sales
FROM part JOIN lineitem ON l_partkey = p_partkey JOIN orders ON o_orderkey = l_orderkey JOIN customer ON c_custkey = o_custkey
  JOIN nation ON n_nationkey = c_nationkey JOIN region ON r_regionkey = n_regionkey
WHERE p_type = 'ECONOMY ANODIZED STEEL' AND r_name = 'AMERICA'
  AND o_orderdate BETWEEN make_date({o_year}, 1, 1) AND make_date({o_year}, 12, 31)

-- table all_nations.part
SELECT DISTINCT part.* {sales}
-- table all_nations.supplier
SELECT * FROM supplier WHERE s_suppkey IN (SELECT l_suppkey {sales})
-- table all_nations.lineitem
SELECT lineitem.* {sales}
-- table all_nations.orders
SELECT DISTINCT orders.* {sales}
-- table all_nations.customer
SELECT DISTINCT customer.* {sales}
-- table all_nations.n1
SELECT DISTINCT nation.* {sales}
-- table all_nations.n2
SELECT * FROM nation WHERE n_nationkey IN (SELECT s_nationkey FROM supplier WHERE s_suppkey IN (SELECT l_suppkey {sales}))
-- table all_nations.region
SELECT * FROM region WHERE r_name = 'AMERICA'
