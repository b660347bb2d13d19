SELECT supp_nation, cust_nation, l_year, sum(volume) AS revenue
FROM (
  SELECT n1.n_name AS supp_nation, n2.n_name AS cust_nation, extract(year FROM l_shipdate) AS l_year,
    l_extendedprice * (1 - l_discount) AS volume
  FROM supplier, lineitem, orders, customer, nation n1, nation n2
  WHERE s_suppkey = l_suppkey AND o_orderkey = l_orderkey AND c_custkey = o_custkey
    AND s_nationkey = n1.n_nationkey AND c_nationkey = n2.n_nationkey
    AND (n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY' OR n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE')
    AND l_shipdate BETWEEN date '1995-01-01' AND date '1996-12-31') AS shipping
GROUP BY supp_nation, cust_nation, l_year
ORDER BY supp_nation, cust_nation, l_year

-- define shipments
FROM nation n1 JOIN supplier ON s_nationkey = n1.n_nationkey JOIN lineitem ON l_suppkey = s_suppkey
  JOIN orders ON o_orderkey = l_orderkey JOIN customer ON c_custkey = o_custkey JOIN nation n2 ON n2.n_nationkey = c_nationkey
WHERE n1.n_name = {supp_nation} AND n2.n_name = {cust_nation}
  AND l_shipdate BETWEEN make_date({l_year}, 1, 1) AND make_date({l_year}, 12, 31)

-- table shipping.supplier
SELECT * FROM supplier WHERE s_suppkey IN (SELECT s_suppkey {shipments})
-- table shipping.lineitem
SELECT lineitem.* {shipments}
-- table shipping.orders
SELECT * FROM orders WHERE o_orderkey IN (SELECT o_orderkey {shipments})
-- table shipping.customer
SELECT * FROM customer WHERE c_custkey IN (SELECT c_custkey {shipments})
-- table shipping.n1
SELECT * FROM nation WHERE n_name = {supp_nation}
-- table shipping.n2
SELECT * FROM nation WHERE n_name = {cust_nation}
