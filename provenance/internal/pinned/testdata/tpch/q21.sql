-- q21: auto
WITH joined AS MATERIALIZED (
  SELECT supplier.s_suppkey, l1.ctid AS l1_row, orders.o_orderkey, nation.n_nationkey,
    l1.l_orderkey, l1.l_suppkey
  FROM public.supplier, public.lineitem AS l1, public.orders, public.nation
  WHERE orders.o_orderstatus = 'F'::bpchar
    AND nation.n_name = 'SAUDI ARABIA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_suppkey = l1.l_suppkey
    AND orders.o_orderkey = l1.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (
      SELECT
      FROM public.lineitem AS l2
      WHERE l2.l_orderkey = l1.l_orderkey
        AND l2.l_suppkey <> l1.l_suppkey
    )
    AND NOT EXISTS (
      SELECT
      FROM public.lineitem AS l3
      WHERE l3.l_orderkey = l1.l_orderkey
        AND l3.l_suppkey <> l1.l_suppkey
        AND l3.l_receiptdate > l3.l_commitdate
    )
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.l_orderkey, joined.l_suppkey
  FROM joined
),
found_l2 AS MATERIALIZED (
  SELECT DISTINCT l2.ctid AS l2_row
  FROM outer_rows, public.lineitem AS l2
  WHERE l2.l_orderkey = outer_rows.l_orderkey
    AND l2.l_suppkey <> outer_rows.l_suppkey
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.l1_row FROM joined) AS found_l1
) AS total,
  ROW(l1.l_orderkey, l1.l_partkey, l1.l_suppkey, l1.l_linenumber, l1.l_quantity, l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus, l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode, l1.l_comment)::text AS source_row
FROM public.lineitem AS l1
WHERE l1.ctid = ANY (ARRAY(
  SELECT found_l1.l1_row
  FROM (SELECT joined.l1_row FROM joined) AS found_l1
  ORDER BY found_l1.l1_row
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_l2) AS total,
  ROW(l2.l_orderkey, l2.l_partkey, l2.l_suppkey, l2.l_linenumber, l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag, l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct, l2.l_shipmode, l2.l_comment)::text AS source_row
FROM public.lineitem AS l2
WHERE l2.ctid = ANY (ARRAY(
  SELECT found_l2.l2_row
  FROM found_l2
  ORDER BY found_l2.l2_row
  LIMIT 50
));

-- q21: minimized
WITH selected (s_name, numwait) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint)
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
found_l1 AS MATERIALIZED (
  SELECT l1.*
  FROM public.lineitem AS l1
  WHERE (l1.l_orderkey, l1.l_linenumber) IN (
    SELECT l1.l_orderkey, l1.l_linenumber
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT l1.l_orderkey, l1.l_suppkey
  FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
  WHERE orders.o_orderstatus = 'F'::bpchar
    AND nation.n_name = 'SAUDI ARABIA'::bpchar
    AND supplier.s_name = selected.s_name
    AND supplier.s_suppkey = l1.l_suppkey
    AND orders.o_orderkey = l1.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (
      SELECT
      FROM public.lineitem AS l2
      WHERE l2.l_orderkey = l1.l_orderkey
        AND l2.l_suppkey <> l1.l_suppkey
    )
    AND NOT EXISTS (
      SELECT
      FROM public.lineitem AS l3
      WHERE l3.l_orderkey = l1.l_orderkey
        AND l3.l_suppkey <> l1.l_suppkey
        AND l3.l_receiptdate > l3.l_commitdate
    )
),
found_l2 AS MATERIALIZED (
  SELECT l2.*
  FROM public.lineitem AS l2
  WHERE EXISTS (
    SELECT
    FROM outer_rows
    WHERE l2.l_orderkey = outer_rows.l_orderkey
      AND l2.l_suppkey <> outer_rows.l_suppkey
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_l1) AS total,
  ROW(l1.l_orderkey, l1.l_partkey, l1.l_suppkey, l1.l_linenumber, l1.l_quantity, l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus, l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode, l1.l_comment)::text AS source_row
FROM (
  SELECT found_l1.*
  FROM found_l1
  ORDER BY found_l1.l_orderkey, found_l1.l_linenumber
  LIMIT 50
) AS l1
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_l2) AS total,
  ROW(l2.l_orderkey, l2.l_partkey, l2.l_suppkey, l2.l_linenumber, l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag, l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct, l2.l_shipmode, l2.l_comment)::text AS source_row
FROM (
  SELECT found_l2.*
  FROM found_l2
  ORDER BY found_l2.l_orderkey, found_l2.l_linenumber
  LIMIT 50
) AS l2;

-- q21: naive
WITH selected (s_name, numwait) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint)
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
found_l1 AS MATERIALIZED (
  SELECT l1.*
  FROM public.lineitem AS l1
  WHERE (l1.l_orderkey, l1.l_linenumber) IN (
    SELECT l1.l_orderkey, l1.l_linenumber
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
    WHERE orders.o_orderstatus = 'F'::bpchar
      AND nation.n_name = 'SAUDI ARABIA'::bpchar
      AND supplier.s_name = selected.s_name
      AND supplier.s_suppkey = l1.l_suppkey
      AND orders.o_orderkey = l1.l_orderkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND l1.l_receiptdate > l1.l_commitdate
      AND EXISTS (
        SELECT
        FROM public.lineitem AS l2
        WHERE l2.l_orderkey = l1.l_orderkey
          AND l2.l_suppkey <> l1.l_suppkey
      )
      AND NOT EXISTS (
        SELECT
        FROM public.lineitem AS l3
        WHERE l3.l_orderkey = l1.l_orderkey
          AND l3.l_suppkey <> l1.l_suppkey
          AND l3.l_receiptdate > l3.l_commitdate
      )
  )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT l1.l_orderkey, l1.l_suppkey
  FROM selected, public.supplier, public.lineitem AS l1, public.orders, public.nation
  WHERE orders.o_orderstatus = 'F'::bpchar
    AND nation.n_name = 'SAUDI ARABIA'::bpchar
    AND supplier.s_name = selected.s_name
    AND supplier.s_suppkey = l1.l_suppkey
    AND orders.o_orderkey = l1.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (
      SELECT
      FROM public.lineitem AS l2
      WHERE l2.l_orderkey = l1.l_orderkey
        AND l2.l_suppkey <> l1.l_suppkey
    )
    AND NOT EXISTS (
      SELECT
      FROM public.lineitem AS l3
      WHERE l3.l_orderkey = l1.l_orderkey
        AND l3.l_suppkey <> l1.l_suppkey
        AND l3.l_receiptdate > l3.l_commitdate
    )
),
found_l2 AS MATERIALIZED (
  SELECT l2.*
  FROM public.lineitem AS l2
  WHERE EXISTS (
    SELECT
    FROM outer_rows
    WHERE l2.l_orderkey = outer_rows.l_orderkey
      AND l2.l_suppkey <> outer_rows.l_suppkey
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_l1) AS total,
  ROW(l1.l_orderkey, l1.l_partkey, l1.l_suppkey, l1.l_linenumber, l1.l_quantity, l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus, l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode, l1.l_comment)::text AS source_row
FROM (
  SELECT found_l1.*
  FROM found_l1
  ORDER BY found_l1.l_orderkey, found_l1.l_linenumber
  LIMIT 50
) AS l1
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_l2) AS total,
  ROW(l2.l_orderkey, l2.l_partkey, l2.l_suppkey, l2.l_linenumber, l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag, l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct, l2.l_shipmode, l2.l_comment)::text AS source_row
FROM (
  SELECT found_l2.*
  FROM found_l2
  ORDER BY found_l2.l_orderkey, found_l2.l_linenumber
  LIMIT 50
) AS l2;

-- q21: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (s_name, numwait, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, supplier.s_suppkey, l1.l_orderkey, l1.l_linenumber, orders.o_orderkey,
    nation.n_nationkey, l1.l_suppkey,
    dense_rank() OVER (ORDER BY l1.l_orderkey, l1.l_suppkey) AS row_number_2
  FROM result, public.supplier, public.lineitem AS l1, public.orders, public.nation
  WHERE orders.o_orderstatus = 'F'::bpchar
    AND nation.n_name = 'SAUDI ARABIA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_suppkey = l1.l_suppkey
    AND orders.o_orderkey = l1.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (
      SELECT
      FROM public.lineitem AS l2
      WHERE l2.l_orderkey = l1.l_orderkey
        AND l2.l_suppkey <> l1.l_suppkey
    )
    AND NOT EXISTS (
      SELECT
      FROM public.lineitem AS l3
      WHERE l3.l_orderkey = l1.l_orderkey
        AND l3.l_suppkey <> l1.l_suppkey
        AND l3.l_receiptdate > l3.l_commitdate
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.l_orderkey, joined.l_suppkey, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT outer_rows.row_number, l2.l_orderkey, l2.l_linenumber
  FROM outer_rows, public.lineitem AS l2
  WHERE l2.l_orderkey = outer_rows.l_orderkey
    AND l2.l_suppkey <> outer_rows.l_suppkey
),
derivations_2 AS (
  SELECT joined.row_number, joined.l_orderkey AS l2_l_orderkey,
    joined.l_linenumber AS l2_l_linenumber
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.l_orderkey AS l1_l_orderkey, joined.l_linenumber AS l1_l_linenumber,
    joined.o_orderkey AS orders_o_orderkey, joined.n_nationkey AS nation_n_nationkey,
    derivations.l2_l_orderkey, derivations.l2_l_linenumber
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.s_name, result.numwait, derivations.supplier_s_suppkey AS s_suppkey,
  derivations.l1_l_orderkey AS l_orderkey, derivations.l1_l_linenumber AS l_linenumber,
  derivations.orders_o_orderkey AS o_orderkey, derivations.nation_n_nationkey AS n_nationkey,
  derivations.l2_l_orderkey, derivations.l2_l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q21: hybrid
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_l1 AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_l2 AS MATERIALIZED (
  SELECT DISTINCT rk.l2_l_orderkey, rk.l2_l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_l1) AS total,
  ROW(l1.l_orderkey, l1.l_partkey, l1.l_suppkey, l1.l_linenumber, l1.l_quantity, l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus, l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode, l1.l_comment)::text AS source_row
FROM public.lineitem AS l1
WHERE (l1.l_orderkey, l1.l_linenumber) IN (
  SELECT found_l1.*
  FROM found_l1
  ORDER BY found_l1.l_orderkey, found_l1.l_linenumber
  LIMIT 50
)
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_l2) AS total,
  ROW(l2.l_orderkey, l2.l_partkey, l2.l_suppkey, l2.l_linenumber, l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag, l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct, l2.l_shipmode, l2.l_comment)::text AS source_row
FROM public.lineitem AS l2
WHERE (l2.l_orderkey, l2.l_linenumber) IN (
  SELECT found_l2.*
  FROM found_l2
  ORDER BY found_l2.l2_l_orderkey, found_l2.l2_l_linenumber
  LIMIT 50
);

-- q21: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (s_name, numwait, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, supplier.s_suppkey, supplier.s_name, supplier.s_address,
    supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment,
    l1.l_orderkey, l1.l_linenumber, l1.l_partkey, l1.l_suppkey, l1.l_quantity,
    l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus,
    l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode,
    l1.l_comment, orders.o_orderkey, orders.o_custkey, orders.o_orderstatus,
    orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk,
    orders.o_shippriority, orders.o_comment, nation.n_nationkey, nation.n_name,
    nation.n_regionkey, nation.n_comment,
    dense_rank() OVER (ORDER BY l1.l_orderkey, l1.l_suppkey) AS row_number_2
  FROM result, public.supplier, public.lineitem AS l1, public.orders, public.nation
  WHERE orders.o_orderstatus = 'F'::bpchar
    AND nation.n_name = 'SAUDI ARABIA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_suppkey = l1.l_suppkey
    AND orders.o_orderkey = l1.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (
      SELECT
      FROM public.lineitem AS l2
      WHERE l2.l_orderkey = l1.l_orderkey
        AND l2.l_suppkey <> l1.l_suppkey
    )
    AND NOT EXISTS (
      SELECT
      FROM public.lineitem AS l3
      WHERE l3.l_orderkey = l1.l_orderkey
        AND l3.l_suppkey <> l1.l_suppkey
        AND l3.l_receiptdate > l3.l_commitdate
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.l_orderkey, joined.l_suppkey, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT outer_rows.row_number, l2.l_orderkey, l2.l_linenumber, l2.l_partkey, l2.l_suppkey,
    l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag,
    l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct,
    l2.l_shipmode, l2.l_comment
  FROM outer_rows, public.lineitem AS l2
  WHERE l2.l_orderkey = outer_rows.l_orderkey
    AND l2.l_suppkey <> outer_rows.l_suppkey
),
derivations_2 AS (
  SELECT joined.row_number, joined.l_orderkey AS l2_l_orderkey,
    joined.l_linenumber AS l2_l_linenumber, joined.l_partkey AS l2_l_partkey,
    joined.l_suppkey AS l2_l_suppkey, joined.l_quantity AS l2_l_quantity,
    joined.l_extendedprice AS l2_l_extendedprice, joined.l_discount AS l2_l_discount,
    joined.l_tax AS l2_l_tax, joined.l_returnflag AS l2_l_returnflag,
    joined.l_linestatus AS l2_l_linestatus, joined.l_shipdate AS l2_l_shipdate,
    joined.l_commitdate AS l2_l_commitdate, joined.l_receiptdate AS l2_l_receiptdate,
    joined.l_shipinstruct AS l2_l_shipinstruct, joined.l_shipmode AS l2_l_shipmode,
    joined.l_comment AS l2_l_comment
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.s_name AS supplier_s_name, joined.s_address AS supplier_s_address,
    joined.s_nationkey AS supplier_s_nationkey, joined.s_phone AS supplier_s_phone,
    joined.s_acctbal AS supplier_s_acctbal, joined.s_comment AS supplier_s_comment,
    joined.l_orderkey AS l1_l_orderkey, joined.l_linenumber AS l1_l_linenumber,
    joined.l_partkey AS l1_l_partkey, joined.l_suppkey AS l1_l_suppkey,
    joined.l_quantity AS l1_l_quantity, joined.l_extendedprice AS l1_l_extendedprice,
    joined.l_discount AS l1_l_discount, joined.l_tax AS l1_l_tax,
    joined.l_returnflag AS l1_l_returnflag, joined.l_linestatus AS l1_l_linestatus,
    joined.l_shipdate AS l1_l_shipdate, joined.l_commitdate AS l1_l_commitdate,
    joined.l_receiptdate AS l1_l_receiptdate, joined.l_shipinstruct AS l1_l_shipinstruct,
    joined.l_shipmode AS l1_l_shipmode, joined.l_comment AS l1_l_comment,
    joined.o_orderkey AS orders_o_orderkey, joined.o_custkey AS orders_o_custkey,
    joined.o_orderstatus AS orders_o_orderstatus, joined.o_totalprice AS orders_o_totalprice,
    joined.o_orderdate AS orders_o_orderdate, joined.o_orderpriority AS orders_o_orderpriority,
    joined.o_clerk AS orders_o_clerk, joined.o_shippriority AS orders_o_shippriority,
    joined.o_comment AS orders_o_comment, joined.n_nationkey AS nation_n_nationkey,
    joined.n_name AS nation_n_name, joined.n_regionkey AS nation_n_regionkey,
    joined.n_comment AS nation_n_comment, derivations.l2_l_orderkey,
    derivations.l2_l_linenumber, derivations.l2_l_partkey, derivations.l2_l_suppkey,
    derivations.l2_l_quantity, derivations.l2_l_extendedprice, derivations.l2_l_discount,
    derivations.l2_l_tax, derivations.l2_l_returnflag, derivations.l2_l_linestatus,
    derivations.l2_l_shipdate, derivations.l2_l_commitdate, derivations.l2_l_receiptdate,
    derivations.l2_l_shipinstruct, derivations.l2_l_shipmode, derivations.l2_l_comment
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.s_name, result.numwait, derivations.supplier_s_suppkey AS s_suppkey,
  derivations.supplier_s_name, derivations.supplier_s_address AS s_address,
  derivations.supplier_s_nationkey AS s_nationkey, derivations.supplier_s_phone AS s_phone,
  derivations.supplier_s_acctbal AS s_acctbal, derivations.supplier_s_comment AS s_comment,
  derivations.l1_l_orderkey AS l_orderkey, derivations.l1_l_linenumber AS l_linenumber,
  derivations.l1_l_partkey AS l_partkey, derivations.l1_l_suppkey AS l_suppkey,
  derivations.l1_l_quantity AS l_quantity, derivations.l1_l_extendedprice AS l_extendedprice,
  derivations.l1_l_discount AS l_discount, derivations.l1_l_tax AS l_tax,
  derivations.l1_l_returnflag AS l_returnflag, derivations.l1_l_linestatus AS l_linestatus,
  derivations.l1_l_shipdate AS l_shipdate, derivations.l1_l_commitdate AS l_commitdate,
  derivations.l1_l_receiptdate AS l_receiptdate,
  derivations.l1_l_shipinstruct AS l_shipinstruct, derivations.l1_l_shipmode AS l_shipmode,
  derivations.l1_l_comment AS l_comment, derivations.orders_o_orderkey AS o_orderkey,
  derivations.orders_o_custkey AS o_custkey,
  derivations.orders_o_orderstatus AS o_orderstatus,
  derivations.orders_o_totalprice AS o_totalprice,
  derivations.orders_o_orderdate AS o_orderdate,
  derivations.orders_o_orderpriority AS o_orderpriority,
  derivations.orders_o_clerk AS o_clerk, derivations.orders_o_shippriority AS o_shippriority,
  derivations.orders_o_comment AS o_comment, derivations.nation_n_nationkey AS n_nationkey,
  derivations.nation_n_name AS n_name, derivations.nation_n_regionkey AS n_regionkey,
  derivations.nation_n_comment AS n_comment, derivations.l2_l_orderkey,
  derivations.l2_l_linenumber, derivations.l2_l_partkey, derivations.l2_l_suppkey,
  derivations.l2_l_quantity, derivations.l2_l_extendedprice, derivations.l2_l_discount,
  derivations.l2_l_tax, derivations.l2_l_returnflag, derivations.l2_l_linestatus,
  derivations.l2_l_shipdate, derivations.l2_l_commitdate, derivations.l2_l_receiptdate,
  derivations.l2_l_shipinstruct, derivations.l2_l_shipmode, derivations.l2_l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q21: eager
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.s_suppkey) rk.s_suppkey, rk.supplier_s_name AS s_name, rk.s_address, rk.s_nationkey, rk.s_phone,
    rk.s_acctbal, rk.s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_l1 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.o_orderkey) rk.o_orderkey, rk.o_custkey, rk.o_orderstatus, rk.o_totalprice, rk.o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
),
found_l2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l2_l_orderkey, rk.l2_l_linenumber) rk.l2_l_orderkey AS l_orderkey, rk.l2_l_partkey AS l_partkey, rk.l2_l_suppkey AS l_suppkey,
    rk.l2_l_linenumber AS l_linenumber, rk.l2_l_quantity AS l_quantity,
    rk.l2_l_extendedprice AS l_extendedprice, rk.l2_l_discount AS l_discount,
    rk.l2_l_tax AS l_tax, rk.l2_l_returnflag AS l_returnflag,
    rk.l2_l_linestatus AS l_linestatus, rk.l2_l_shipdate AS l_shipdate,
    rk.l2_l_commitdate AS l_commitdate, rk.l2_l_receiptdate AS l_receiptdate,
    rk.l2_l_shipinstruct AS l_shipinstruct, rk.l2_l_shipmode AS l_shipmode,
    rk.l2_l_comment AS l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_l1) AS total,
  ROW(l1.l_orderkey, l1.l_partkey, l1.l_suppkey, l1.l_linenumber, l1.l_quantity, l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus, l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode, l1.l_comment)::text AS source_row
FROM (
  SELECT found_l1.*
  FROM found_l1
  ORDER BY found_l1.l_orderkey, found_l1.l_linenumber
  LIMIT 50
) AS l1
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_l2) AS total,
  ROW(l2.l_orderkey, l2.l_partkey, l2.l_suppkey, l2.l_linenumber, l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag, l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct, l2.l_shipmode, l2.l_comment)::text AS source_row
FROM (
  SELECT found_l2.*
  FROM found_l2
  ORDER BY found_l2.l_orderkey, found_l2.l_linenumber
  LIMIT 50
) AS l2;

-- q21: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT supplier.s_name, supplier.s_suppkey, l1.ctid AS l1_row, orders.o_orderkey,
    nation.n_nationkey, l1.l_orderkey, l1.l_suppkey
  FROM public.supplier, public.lineitem AS l1, public.orders, public.nation
  WHERE orders.o_orderstatus = 'F'::bpchar
    AND nation.n_name = 'SAUDI ARABIA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_suppkey = l1.l_suppkey
    AND orders.o_orderkey = l1.l_orderkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND l1.l_receiptdate > l1.l_commitdate
    AND EXISTS (
      SELECT
      FROM public.lineitem AS l2
      WHERE l2.l_orderkey = l1.l_orderkey
        AND l2.l_suppkey <> l1.l_suppkey
    )
    AND NOT EXISTS (
      SELECT
      FROM public.lineitem AS l3
      WHERE l3.l_orderkey = l1.l_orderkey
        AND l3.l_suppkey <> l1.l_suppkey
        AND l3.l_receiptdate > l3.l_commitdate
    )
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.l_orderkey, joined.l_suppkey
  FROM joined
),
found_l2 AS MATERIALIZED (
  SELECT DISTINCT l2.ctid AS l2_row
  FROM outer_rows, public.lineitem AS l2
  WHERE l2.l_orderkey = outer_rows.l_orderkey
    AND l2.l_suppkey <> outer_rows.l_suppkey
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.l1_row FROM joined) AS found_l1
) AS total,
  ROW(l1.l_orderkey, l1.l_partkey, l1.l_suppkey, l1.l_linenumber, l1.l_quantity, l1.l_extendedprice, l1.l_discount, l1.l_tax, l1.l_returnflag, l1.l_linestatus, l1.l_shipdate, l1.l_commitdate, l1.l_receiptdate, l1.l_shipinstruct, l1.l_shipmode, l1.l_comment, l1.xmin)::text AS source_row
FROM public.lineitem AS l1
WHERE l1.ctid = ANY (ARRAY(
  SELECT found_l1.l1_row
  FROM (SELECT joined.l1_row FROM joined) AS found_l1
  ORDER BY found_l1.l1_row
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment, orders.xmin)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_l2) AS total,
  ROW(l2.l_orderkey, l2.l_partkey, l2.l_suppkey, l2.l_linenumber, l2.l_quantity, l2.l_extendedprice, l2.l_discount, l2.l_tax, l2.l_returnflag, l2.l_linestatus, l2.l_shipdate, l2.l_commitdate, l2.l_receiptdate, l2.l_shipinstruct, l2.l_shipmode, l2.l_comment, l2.xmin)::text AS source_row
FROM public.lineitem AS l2
WHERE l2.ctid = ANY (ARRAY(
  SELECT found_l2.l2_row
  FROM found_l2
  ORDER BY found_l2.l2_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.s_name, grouped.count AS numwait
      FROM (
        SELECT joined.s_name, count(*) AS count
        FROM joined
        GROUP BY joined.s_name
      ) AS grouped
    ) AS result
    WHERE result.s_name = 'x'::bpchar
      AND result.numwait = '1995'::bigint
  )
  LIMIT 1
);

