SELECT s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment
FROM part, supplier, partsupp, nation, region
WHERE p_partkey = ps_partkey AND s_suppkey = ps_suppkey AND p_size = 15 AND p_type LIKE '%BRASS'
  AND s_nationkey = n_nationkey AND n_regionkey = r_regionkey AND r_name = 'EUROPE'
  AND ps_supplycost = (
    SELECT min(ps_supplycost) FROM partsupp, supplier, nation, region
    WHERE p_partkey = ps_partkey AND s_suppkey = ps_suppkey AND s_nationkey = n_nationkey
      AND n_regionkey = r_regionkey AND r_name = 'EUROPE')
ORDER BY s_acctbal DESC, n_name, s_name, p_partkey
LIMIT 100

-- keyed
-- define cheapest
FROM partsupp JOIN supplier ON s_suppkey = ps_suppkey WHERE ps_partkey = {p_partkey} AND s_name = {s_name}
-- define offers
FROM partsupp JOIN supplier ON s_suppkey = ps_suppkey JOIN nation ON n_nationkey = s_nationkey JOIN region ON r_regionkey = n_regionkey
WHERE ps_partkey = {p_partkey} AND r_name = 'EUROPE'

-- table part
SELECT * FROM part WHERE p_partkey = {p_partkey}
-- table supplier#1
SELECT supplier.* {cheapest}
-- table partsupp#1
SELECT partsupp.* {cheapest}
-- table nation#1
SELECT * FROM nation WHERE n_name = {n_name}
-- table region#1
SELECT * FROM region WHERE r_name = 'EUROPE'
-- table partsupp#2
SELECT partsupp.* {offers}
-- table supplier#2
SELECT supplier.* {offers}
-- table nation#2
SELECT DISTINCT nation.* {offers}
-- table region#2
SELECT * FROM region WHERE r_name = 'EUROPE'
