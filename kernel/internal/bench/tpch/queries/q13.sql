SELECT c_count, count(*) AS custdist
FROM (
  SELECT c_custkey, count(o_orderkey)
  FROM customer LEFT OUTER JOIN orders ON c_custkey = o_custkey AND o_comment NOT LIKE '%special%requests%'
  GROUP BY c_custkey) AS c_orders (c_custkey, c_count)
GROUP BY c_count
ORDER BY custdist DESC, c_count DESC

-- define ordinary
FROM orders WHERE o_comment NOT LIKE '%special%requests%'

-- table c_orders.customer
SELECT customer.* FROM customer LEFT JOIN (SELECT o_custkey, count(*) AS n {ordinary} GROUP BY o_custkey) counted ON o_custkey = c_custkey
WHERE coalesce(n, 0) = {c_count}
-- table c_orders.orders
SELECT * {ordinary} AND o_custkey IN (SELECT o_custkey {ordinary} GROUP BY o_custkey HAVING count(*) = {c_count})
