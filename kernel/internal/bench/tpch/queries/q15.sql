SELECT s_suppkey, s_name, s_address, s_phone, total_revenue
FROM supplier, revenue0
WHERE s_suppkey = supplier_no AND total_revenue = (SELECT max(total_revenue) FROM revenue0)
ORDER BY s_suppkey

-- define shipped
FROM lineitem WHERE l_shipdate >= date '1996-01-01' AND l_shipdate < date '1996-04-01'

-- table supplier
SELECT * FROM supplier WHERE s_suppkey = {s_suppkey}
-- table revenue0.lineitem#1
SELECT * {shipped} AND l_suppkey = {s_suppkey}
-- table revenue0.lineitem#2
SELECT * {shipped}
