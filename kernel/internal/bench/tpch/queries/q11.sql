SELECT ps_partkey, sum(ps_supplycost * ps_availqty) AS value
FROM partsupp, supplier, nation
WHERE ps_suppkey = s_suppkey AND s_nationkey = n_nationkey AND n_name = 'GERMANY'
GROUP BY ps_partkey
HAVING sum(ps_supplycost * ps_availqty) > (
  SELECT sum(ps_supplycost * ps_availqty) * 0.0001 FROM partsupp, supplier, nation
  WHERE ps_suppkey = s_suppkey AND s_nationkey = n_nationkey AND n_name = 'GERMANY')
ORDER BY value DESC

-- define stock
FROM partsupp JOIN supplier ON s_suppkey = ps_suppkey JOIN nation ON n_nationkey = s_nationkey WHERE n_name = 'GERMANY'

-- table partsupp#1
SELECT partsupp.* {stock} AND ps_partkey = {ps_partkey}
-- table supplier#1
SELECT supplier.* {stock} AND ps_partkey = {ps_partkey}
-- table nation#1
SELECT * FROM nation WHERE n_name = 'GERMANY'
-- table partsupp#2
SELECT partsupp.* {stock}
-- table supplier#2
SELECT supplier.* FROM supplier JOIN nation ON n_nationkey = s_nationkey
WHERE n_name = 'GERMANY' AND EXISTS (SELECT FROM partsupp WHERE ps_suppkey = s_suppkey)
-- table nation#2
SELECT * FROM nation WHERE n_name = 'GERMANY'
