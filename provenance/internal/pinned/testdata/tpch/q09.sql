-- q09: auto
WITH joined AS MATERIALIZED (
  SELECT part.p_partkey, supplier.s_suppkey, lineitem.ctid AS lineitem_row,
    partsupp.ctid AS partsupp_row, orders.o_orderkey, nation.n_nationkey
  FROM public.part, public.supplier, public.lineitem, public.partsupp, public.orders,
    public.nation
  WHERE nation.n_name = 'x'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND part.p_partkey = partsupp.ps_partkey
    AND partsupp.ps_partkey = lineitem.l_partkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND part.p_name LIKE '%green%'
    AND orders.o_orderdate >= '1995-01-01'::date AND orders.o_orderdate < '1996-01-01'::date
),
found_part AS MATERIALIZED (
  SELECT DISTINCT joined.p_partkey
  FROM joined
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT joined.partsupp_row
  FROM joined
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.lineitem_row FROM joined) AS found_lineitem
) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM (SELECT joined.lineitem_row FROM joined) AS found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM found_partsupp
  ORDER BY found_partsupp.partsupp_row
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
));

-- q09: minimized
WITH selected (nation, o_year, sum_profit) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::numeric, '1995'::numeric)
),
selected_profit AS MATERIALIZED (
  SELECT DISTINCT profit.nation, profit.o_year, profit.amount
  FROM selected,
    (
    SELECT nation.n_name AS nation, EXTRACT('year' FROM orders.o_orderdate) AS o_year,
      (lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity) AS amount
    FROM public.part, public.supplier, public.lineitem, public.partsupp, public.orders,
      public.nation
    WHERE supplier.s_suppkey = lineitem.l_suppkey
      AND partsupp.ps_suppkey = lineitem.l_suppkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND part.p_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
  ) AS profit
  WHERE profit.nation = selected.nation
    AND profit.o_year = selected.o_year
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE part.p_partkey IN (
    SELECT part.p_partkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
    SELECT lineitem.l_orderkey, lineitem.l_linenumber
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q09: naive
WITH selected (nation, o_year, sum_profit) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::numeric, '1995'::numeric)
),
selected_profit AS MATERIALIZED (
  SELECT DISTINCT profit.nation, profit.o_year, profit.amount
  FROM selected,
    (
    SELECT nation.n_name AS nation, EXTRACT('year' FROM orders.o_orderdate) AS o_year,
      (lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity) AS amount
    FROM public.part, public.supplier, public.lineitem, public.partsupp, public.orders,
      public.nation
    WHERE supplier.s_suppkey = lineitem.l_suppkey
      AND partsupp.ps_suppkey = lineitem.l_suppkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND part.p_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
  ) AS profit
  WHERE profit.nation = selected.nation
    AND profit.o_year = selected.o_year
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE part.p_partkey IN (
    SELECT part.p_partkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
    SELECT lineitem.l_orderkey, lineitem.l_linenumber
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected_profit, public.part, public.supplier, public.lineitem, public.partsupp,
      public.orders, public.nation
    WHERE nation.n_name = selected_profit.nation
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND part.p_partkey = partsupp.ps_partkey
      AND partsupp.ps_partkey = lineitem.l_partkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND part.p_name LIKE '%green%'
      AND EXTRACT('year' FROM orders.o_orderdate) = selected_profit.o_year
      AND ARRAY[(lineitem.l_extendedprice * (1 - lineitem.l_discount)) - (partsupp.ps_supplycost * lineitem.l_quantity)] = ARRAY[selected_profit.amount]
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q09: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (nation, o_year, sum_profit, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::numeric, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, part.p_partkey, supplier.s_suppkey, lineitem.l_orderkey,
    lineitem.l_linenumber, partsupp.ps_partkey, partsupp.ps_suppkey, orders.o_orderkey,
    nation.n_nationkey
  FROM result, public.part, public.supplier, public.lineitem, public.partsupp, public.orders,
    public.nation
  WHERE nation.n_name = 'x'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND part.p_partkey = partsupp.ps_partkey
    AND partsupp.ps_partkey = lineitem.l_partkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND part.p_name LIKE '%green%'
    AND orders.o_orderdate >= '1995-01-01'::date AND orders.o_orderdate < '1996-01-01'::date
),
derivations AS (
  SELECT joined.row_number, joined.p_partkey AS part_p_partkey,
    joined.s_suppkey AS supplier_s_suppkey, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.o_orderkey AS orders_o_orderkey,
    joined.n_nationkey AS nation_n_nationkey
  FROM joined
)
SELECT result.nation, result.o_year, result.sum_profit, derivations.part_p_partkey AS p_partkey,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber,
  derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey, derivations.orders_o_orderkey AS o_orderkey,
  derivations.nation_n_nationkey AS n_nationkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q09: hybrid
WITH found_part AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT rk.ps_partkey, rk.ps_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
)
SELECT 0 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
)
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
)
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
));

-- q09: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (nation, o_year, sum_profit, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::numeric, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type,
    part.p_size, part.p_container, part.p_retailprice, part.p_comment, supplier.s_suppkey,
    supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone,
    supplier.s_acctbal, supplier.s_comment, lineitem.l_orderkey, lineitem.l_linenumber,
    lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice,
    lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus,
    lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate,
    lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, partsupp.ps_partkey,
    partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment,
    orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice,
    orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority,
    orders.o_comment, nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment
  FROM result, public.part, public.supplier, public.lineitem, public.partsupp, public.orders,
    public.nation
  WHERE nation.n_name = 'x'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND part.p_partkey = partsupp.ps_partkey
    AND partsupp.ps_partkey = lineitem.l_partkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND part.p_name LIKE '%green%'
    AND orders.o_orderdate >= '1995-01-01'::date AND orders.o_orderdate < '1996-01-01'::date
),
derivations AS (
  SELECT joined.row_number, joined.p_partkey AS part_p_partkey, joined.p_name AS part_p_name,
    joined.p_mfgr AS part_p_mfgr, joined.p_brand AS part_p_brand, joined.p_type AS part_p_type,
    joined.p_size AS part_p_size, joined.p_container AS part_p_container,
    joined.p_retailprice AS part_p_retailprice, joined.p_comment AS part_p_comment,
    joined.s_suppkey AS supplier_s_suppkey, joined.s_name AS supplier_s_name,
    joined.s_address AS supplier_s_address, joined.s_nationkey AS supplier_s_nationkey,
    joined.s_phone AS supplier_s_phone, joined.s_acctbal AS supplier_s_acctbal,
    joined.s_comment AS supplier_s_comment, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber, joined.l_partkey AS lineitem_l_partkey,
    joined.l_suppkey AS lineitem_l_suppkey, joined.l_quantity AS lineitem_l_quantity,
    joined.l_extendedprice AS lineitem_l_extendedprice,
    joined.l_discount AS lineitem_l_discount, joined.l_tax AS lineitem_l_tax,
    joined.l_returnflag AS lineitem_l_returnflag, joined.l_linestatus AS lineitem_l_linestatus,
    joined.l_shipdate AS lineitem_l_shipdate, joined.l_commitdate AS lineitem_l_commitdate,
    joined.l_receiptdate AS lineitem_l_receiptdate,
    joined.l_shipinstruct AS lineitem_l_shipinstruct, joined.l_shipmode AS lineitem_l_shipmode,
    joined.l_comment AS lineitem_l_comment, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.ps_availqty AS partsupp_ps_availqty,
    joined.ps_supplycost AS partsupp_ps_supplycost, joined.ps_comment AS partsupp_ps_comment,
    joined.o_orderkey AS orders_o_orderkey, joined.o_custkey AS orders_o_custkey,
    joined.o_orderstatus AS orders_o_orderstatus, joined.o_totalprice AS orders_o_totalprice,
    joined.o_orderdate AS orders_o_orderdate, joined.o_orderpriority AS orders_o_orderpriority,
    joined.o_clerk AS orders_o_clerk, joined.o_shippriority AS orders_o_shippriority,
    joined.o_comment AS orders_o_comment, joined.n_nationkey AS nation_n_nationkey,
    joined.n_name AS nation_n_name, joined.n_regionkey AS nation_n_regionkey,
    joined.n_comment AS nation_n_comment
  FROM joined
)
SELECT result.nation, result.o_year, result.sum_profit, derivations.part_p_partkey AS p_partkey,
  derivations.part_p_name AS p_name, derivations.part_p_mfgr AS p_mfgr,
  derivations.part_p_brand AS p_brand, derivations.part_p_type AS p_type,
  derivations.part_p_size AS p_size, derivations.part_p_container AS p_container,
  derivations.part_p_retailprice AS p_retailprice, derivations.part_p_comment AS p_comment,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.supplier_s_name AS s_name,
  derivations.supplier_s_address AS s_address,
  derivations.supplier_s_nationkey AS s_nationkey, derivations.supplier_s_phone AS s_phone,
  derivations.supplier_s_acctbal AS s_acctbal, derivations.supplier_s_comment AS s_comment,
  derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber,
  derivations.lineitem_l_partkey AS l_partkey, derivations.lineitem_l_suppkey AS l_suppkey,
  derivations.lineitem_l_quantity AS l_quantity,
  derivations.lineitem_l_extendedprice AS l_extendedprice,
  derivations.lineitem_l_discount AS l_discount, derivations.lineitem_l_tax AS l_tax,
  derivations.lineitem_l_returnflag AS l_returnflag,
  derivations.lineitem_l_linestatus AS l_linestatus,
  derivations.lineitem_l_shipdate AS l_shipdate,
  derivations.lineitem_l_commitdate AS l_commitdate,
  derivations.lineitem_l_receiptdate AS l_receiptdate,
  derivations.lineitem_l_shipinstruct AS l_shipinstruct,
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment,
  derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.partsupp_ps_availqty AS ps_availqty,
  derivations.partsupp_ps_supplycost AS ps_supplycost,
  derivations.partsupp_ps_comment AS ps_comment, derivations.orders_o_orderkey AS o_orderkey,
  derivations.orders_o_custkey AS o_custkey,
  derivations.orders_o_orderstatus AS o_orderstatus,
  derivations.orders_o_totalprice AS o_totalprice,
  derivations.orders_o_orderdate AS o_orderdate,
  derivations.orders_o_orderpriority AS o_orderpriority,
  derivations.orders_o_clerk AS o_clerk, derivations.orders_o_shippriority AS o_shippriority,
  derivations.orders_o_comment AS o_comment, derivations.nation_n_nationkey AS n_nationkey,
  derivations.nation_n_name AS n_name, derivations.nation_n_regionkey AS n_regionkey,
  derivations.nation_n_comment AS n_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q09: eager
WITH found_part AS MATERIALIZED (
  SELECT DISTINCT ON (rk.p_partkey) rk.p_partkey, rk.p_name, rk.p_mfgr, rk.p_brand, rk.p_type, rk.p_size, rk.p_container,
    rk.p_retailprice, rk.p_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.s_suppkey) rk.s_suppkey, rk.s_name, rk.s_address, rk.s_nationkey, rk.s_phone, rk.s_acctbal,
    rk.s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT ON (rk.ps_partkey, rk.ps_suppkey) rk.ps_partkey, rk.ps_suppkey, rk.ps_availqty, rk.ps_supplycost, rk.ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.o_orderkey) rk.o_orderkey, rk.o_custkey, rk.o_orderstatus, rk.o_totalprice, rk.o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.nation = 'x'::bpchar
    AND rk.o_year = '1995'::numeric
)
SELECT 0 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q09: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT nation.n_name, orders.o_orderdate, lineitem.l_extendedprice, lineitem.l_discount,
    partsupp.ps_supplycost, lineitem.l_quantity, part.p_partkey, supplier.s_suppkey,
    lineitem.ctid AS lineitem_row, partsupp.ctid AS partsupp_row, orders.o_orderkey,
    nation.n_nationkey
  FROM public.part, public.supplier, public.lineitem, public.partsupp, public.orders,
    public.nation
  WHERE nation.n_name = 'x'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND part.p_partkey = partsupp.ps_partkey
    AND partsupp.ps_partkey = lineitem.l_partkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND part.p_name LIKE '%green%'
    AND orders.o_orderdate >= '1995-01-01'::date AND orders.o_orderdate < '1996-01-01'::date
),
found_part AS MATERIALIZED (
  SELECT DISTINCT joined.p_partkey
  FROM joined
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT joined.partsupp_row
  FROM joined
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment, part.xmin)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.lineitem_row FROM joined) AS found_lineitem
) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, lineitem.xmin)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM (SELECT joined.lineitem_row FROM joined) AS found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment, partsupp.xmin)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM found_partsupp
  ORDER BY found_partsupp.partsupp_row
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment, orders.xmin)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.nation, grouped.o_year, grouped.sum AS sum_profit
      FROM (
        SELECT profit.nation, profit.o_year, sum(profit.amount) AS sum
        FROM (
          SELECT joined.n_name AS nation, EXTRACT('year' FROM joined.o_orderdate) AS o_year,
            (joined.l_extendedprice * (1 - joined.l_discount)) - (joined.ps_supplycost * joined.l_quantity) AS amount
          FROM joined
        ) AS profit
        GROUP BY profit.nation, profit.o_year
      ) AS grouped
    ) AS result
    WHERE result.nation = 'x'::bpchar
      AND COALESCE(result.o_year = '1995'::numeric, false)
      AND result.sum_profit = '1995'::numeric
  )
  LIMIT 1
);

