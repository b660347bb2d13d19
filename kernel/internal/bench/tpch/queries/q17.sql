SELECT sum(l_extendedprice) / 7.0 AS avg_yearly
FROM lineitem, part
WHERE p_partkey = l_partkey AND p_brand = 'Brand#23' AND p_container = 'MED BOX'
  AND l_quantity < (SELECT 0.2 * avg(l_quantity) FROM lineitem WHERE l_partkey = p_partkey)

-- define parts
FROM part, LATERAL (SELECT min(l_quantity) AS smallest, 0.2 * avg(l_quantity) AS bound FROM lineitem WHERE l_partkey = p_partkey) sold
WHERE p_brand = 'Brand#23' AND p_container = 'MED BOX' AND smallest < bound

-- table lineitem#1
SELECT lineitem.* FROM (SELECT p_partkey, bound {parts} OFFSET 0) parts JOIN lineitem ON l_partkey = p_partkey WHERE l_quantity < bound
-- table part
SELECT part.* {parts}
-- table lineitem#2
SELECT * FROM lineitem WHERE l_partkey = ANY (ARRAY(SELECT p_partkey {parts}))
