SELECT s_name, s_address
FROM supplier, nation
WHERE s_suppkey IN (
    SELECT ps_suppkey FROM partsupp
    WHERE ps_partkey IN (SELECT p_partkey FROM part WHERE p_name LIKE 'forest%')
      AND ps_availqty > (
        SELECT 0.5 * sum(l_quantity) FROM lineitem
        WHERE l_partkey = ps_partkey AND l_suppkey = ps_suppkey
          AND l_shipdate >= date '1994-01-01' AND l_shipdate < date '1994-01-01' + interval '1' year))
  AND s_nationkey = n_nationkey AND n_name = 'CANADA'
ORDER BY s_name

-- define shipped
l_partkey = ps_partkey AND l_suppkey = ps_suppkey AND l_shipdate >= date '1994-01-01' AND l_shipdate < date '1995-01-01'
-- define named
FROM supplier WHERE s_nationkey = (SELECT n_nationkey FROM nation WHERE n_name = 'CANADA') AND s_name = {s_name}
-- define excess
FROM (
  SELECT partsupp.* FROM partsupp JOIN part ON p_partkey = ps_partkey
  WHERE ps_suppkey = (SELECT s_suppkey {named}) AND p_name LIKE 'forest%' OFFSET 0) forest
WHERE ps_availqty > (SELECT 0.5 * sum(l_quantity) FROM lineitem WHERE {shipped})

-- table supplier
SELECT * {named}
-- table nation
SELECT * FROM nation WHERE n_name = 'CANADA'
-- table partsupp
SELECT * {excess}
-- table part
SELECT * FROM part WHERE p_partkey IN (SELECT ps_partkey {excess})
-- table lineitem
SELECT lineitem.* FROM (SELECT * {excess}) excess JOIN lineitem ON {shipped}
