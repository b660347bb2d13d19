-- q15: auto
WITH found_lineitem AS MATERIALIZED (
  SELECT lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_suppkey = '1995'::integer
    AND lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = '1995'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
));

-- q15: minimized
WITH selected (s_suppkey, s_name, s_address, s_phone, total_revenue) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, '1995'::numeric)
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE supplier.s_suppkey = selected.s_suppkey
  )
),
selected_revenue0 AS MATERIALIZED (
  SELECT DISTINCT revenue0.supplier_no, revenue0.total_revenue
  FROM selected, public.revenue0
  WHERE revenue0.supplier_no = selected.s_suppkey
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
    AND EXISTS (
      SELECT
      FROM selected_revenue0
      WHERE lineitem.l_suppkey = selected_revenue0.supplier_no
    )
),
selected_revenue0_2 AS MATERIALIZED (
  SELECT DISTINCT revenue0.supplier_no, revenue0.total_revenue
  FROM selected, public.revenue0
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
    AND EXISTS (
      SELECT
      FROM selected_revenue0_2 AS selected_revenue0
      WHERE lineitem.l_suppkey = selected_revenue0.supplier_no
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q15: naive
WITH selected (s_suppkey, s_name, s_address, s_phone, total_revenue) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, '1995'::numeric)
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE EXISTS (
    SELECT
    FROM selected, public.revenue0
    WHERE supplier.s_suppkey = selected.s_suppkey
      AND revenue0.supplier_no = selected.s_suppkey
      AND supplier.s_name = selected.s_name
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND revenue0.total_revenue = selected.total_revenue
      AND revenue0.total_revenue = (
        SELECT max(revenue0_2.total_revenue) AS max
        FROM public.revenue0 AS revenue0_2
        GROUP BY ()
      )
  )
),
selected_revenue0 AS MATERIALIZED (
  SELECT DISTINCT revenue0.supplier_no, revenue0.total_revenue
  FROM selected, public.supplier, public.revenue0
  WHERE supplier.s_suppkey = selected.s_suppkey
    AND revenue0.supplier_no = selected.s_suppkey
    AND supplier.s_name = selected.s_name
    AND supplier.s_address = selected.s_address
    AND supplier.s_phone = selected.s_phone
    AND revenue0.total_revenue = selected.total_revenue
    AND revenue0.total_revenue = (
      SELECT max(revenue0_2.total_revenue) AS max
      FROM public.revenue0 AS revenue0_2
      GROUP BY ()
    )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
    AND EXISTS (
      SELECT
      FROM selected_revenue0
      WHERE lineitem.l_suppkey = selected_revenue0.supplier_no
    )
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM selected, public.supplier, public.revenue0
  WHERE supplier.s_suppkey = selected.s_suppkey
    AND revenue0.supplier_no = selected.s_suppkey
    AND supplier.s_name = selected.s_name
    AND supplier.s_address = selected.s_address
    AND supplier.s_phone = selected.s_phone
    AND revenue0.total_revenue = selected.total_revenue
    AND revenue0.total_revenue = (
      SELECT max(revenue0_2.total_revenue) AS max
      FROM public.revenue0 AS revenue0_2
      GROUP BY ()
    )
  LIMIT 1
),
selected_revenue0_2 AS MATERIALIZED (
  SELECT DISTINCT revenue0.supplier_no, revenue0.total_revenue
  FROM outer_rows, public.revenue0
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
    AND EXISTS (
      SELECT
      FROM selected_revenue0_2 AS selected_revenue0
      WHERE lineitem.l_suppkey = selected_revenue0.supplier_no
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q15: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (s_suppkey, s_name, s_address, s_phone, total_revenue, row_number) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, supplier.s_suppkey
  FROM result, public.supplier
  WHERE supplier.s_suppkey = '1995'::integer
),
joined_2 AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber
  FROM result, public.lineitem
  WHERE lineitem.l_suppkey = '1995'::integer
    AND lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
),
derivations_2 AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey, derivations.lineitem_l_orderkey,
    derivations.lineitem_l_linenumber
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.s_suppkey, result.s_name, result.s_address, result.s_phone, result.total_revenue,
  derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q15: hybrid
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_suppkey = '1995'::integer
    AND rk.s_suppkey IS NOT NULL
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_suppkey = '1995'::integer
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
);

-- q15: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (s_suppkey, s_name, s_address, s_phone, total_revenue, row_number) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, supplier.s_suppkey, supplier.s_name, supplier.s_address,
    supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment
  FROM result, public.supplier
  WHERE supplier.s_suppkey = '1995'::integer
),
joined_2 AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.lineitem
  WHERE lineitem.l_suppkey = '1995'::integer
    AND lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
),
derivations_2 AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber, joined.l_partkey AS lineitem_l_partkey,
    joined.l_suppkey AS lineitem_l_suppkey, joined.l_quantity AS lineitem_l_quantity,
    joined.l_extendedprice AS lineitem_l_extendedprice,
    joined.l_discount AS lineitem_l_discount, joined.l_tax AS lineitem_l_tax,
    joined.l_returnflag AS lineitem_l_returnflag, joined.l_linestatus AS lineitem_l_linestatus,
    joined.l_shipdate AS lineitem_l_shipdate, joined.l_commitdate AS lineitem_l_commitdate,
    joined.l_receiptdate AS lineitem_l_receiptdate,
    joined.l_shipinstruct AS lineitem_l_shipinstruct, joined.l_shipmode AS lineitem_l_shipmode,
    joined.l_comment AS lineitem_l_comment
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
),
derivations_3 AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber, joined.l_partkey AS lineitem_l_partkey,
    joined.l_suppkey AS lineitem_l_suppkey, joined.l_quantity AS lineitem_l_quantity,
    joined.l_extendedprice AS lineitem_l_extendedprice,
    joined.l_discount AS lineitem_l_discount, joined.l_tax AS lineitem_l_tax,
    joined.l_returnflag AS lineitem_l_returnflag, joined.l_linestatus AS lineitem_l_linestatus,
    joined.l_shipdate AS lineitem_l_shipdate, joined.l_commitdate AS lineitem_l_commitdate,
    joined.l_receiptdate AS lineitem_l_receiptdate,
    joined.l_shipinstruct AS lineitem_l_shipinstruct, joined.l_shipmode AS lineitem_l_shipmode,
    joined.l_comment AS lineitem_l_comment
  FROM joined_3 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.s_name AS supplier_s_name, joined.s_address AS supplier_s_address,
    joined.s_nationkey AS supplier_s_nationkey, joined.s_phone AS supplier_s_phone,
    joined.s_acctbal AS supplier_s_acctbal, joined.s_comment AS supplier_s_comment,
    derivations.lineitem_l_orderkey, derivations.lineitem_l_linenumber,
    derivations.lineitem_l_partkey, derivations.lineitem_l_suppkey,
    derivations.lineitem_l_quantity, derivations.lineitem_l_extendedprice,
    derivations.lineitem_l_discount, derivations.lineitem_l_tax,
    derivations.lineitem_l_returnflag, derivations.lineitem_l_linestatus,
    derivations.lineitem_l_shipdate, derivations.lineitem_l_commitdate,
    derivations.lineitem_l_receiptdate, derivations.lineitem_l_shipinstruct,
    derivations.lineitem_l_shipmode, derivations.lineitem_l_comment,
    derivations_2.lineitem_l_orderkey AS lineitem_l_orderkey_2,
    derivations_2.lineitem_l_linenumber AS lineitem_l_linenumber_2,
    derivations_2.lineitem_l_partkey AS lineitem_l_partkey_2,
    derivations_2.lineitem_l_suppkey AS lineitem_l_suppkey_2,
    derivations_2.lineitem_l_quantity AS lineitem_l_quantity_2,
    derivations_2.lineitem_l_extendedprice AS lineitem_l_extendedprice_2,
    derivations_2.lineitem_l_discount AS lineitem_l_discount_2,
    derivations_2.lineitem_l_tax AS lineitem_l_tax_2,
    derivations_2.lineitem_l_returnflag AS lineitem_l_returnflag_2,
    derivations_2.lineitem_l_linestatus AS lineitem_l_linestatus_2,
    derivations_2.lineitem_l_shipdate AS lineitem_l_shipdate_2,
    derivations_2.lineitem_l_commitdate AS lineitem_l_commitdate_2,
    derivations_2.lineitem_l_receiptdate AS lineitem_l_receiptdate_2,
    derivations_2.lineitem_l_shipinstruct AS lineitem_l_shipinstruct_2,
    derivations_2.lineitem_l_shipmode AS lineitem_l_shipmode_2,
    derivations_2.lineitem_l_comment AS lineitem_l_comment_2
  FROM ((joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number) FULL JOIN derivations_3 AS derivations_2 ON derivations_2.row_number = joined.row_number)
)
SELECT result.s_suppkey, result.s_name, result.s_address, result.s_phone, result.total_revenue,
  derivations.supplier_s_suppkey, derivations.supplier_s_name,
  derivations.supplier_s_address, derivations.supplier_s_nationkey AS s_nationkey,
  derivations.supplier_s_phone, derivations.supplier_s_acctbal AS s_acctbal,
  derivations.supplier_s_comment AS s_comment, derivations.lineitem_l_orderkey AS l_orderkey,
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
  derivations.lineitem_l_orderkey_2 AS lineitem_l_orderkey,
  derivations.lineitem_l_linenumber_2 AS lineitem_l_linenumber,
  derivations.lineitem_l_partkey_2 AS lineitem_l_partkey,
  derivations.lineitem_l_suppkey_2 AS lineitem_l_suppkey,
  derivations.lineitem_l_quantity_2 AS lineitem_l_quantity,
  derivations.lineitem_l_extendedprice_2 AS lineitem_l_extendedprice,
  derivations.lineitem_l_discount_2 AS lineitem_l_discount,
  derivations.lineitem_l_tax_2 AS lineitem_l_tax,
  derivations.lineitem_l_returnflag_2 AS lineitem_l_returnflag,
  derivations.lineitem_l_linestatus_2 AS lineitem_l_linestatus,
  derivations.lineitem_l_shipdate_2 AS lineitem_l_shipdate,
  derivations.lineitem_l_commitdate_2 AS lineitem_l_commitdate,
  derivations.lineitem_l_receiptdate_2 AS lineitem_l_receiptdate,
  derivations.lineitem_l_shipinstruct_2 AS lineitem_l_shipinstruct,
  derivations.lineitem_l_shipmode_2 AS lineitem_l_shipmode,
  derivations.lineitem_l_comment_2 AS lineitem_l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q15: eager
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.supplier_s_suppkey) rk.supplier_s_suppkey AS s_suppkey, rk.supplier_s_name AS s_name,
    rk.supplier_s_address AS s_address, rk.s_nationkey, rk.supplier_s_phone AS s_phone,
    rk.s_acctbal, rk.s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_suppkey = '1995'::integer
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_suppkey = '1995'::integer
),
found_lineitem_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.lineitem_l_orderkey, rk.lineitem_l_linenumber) rk.lineitem_l_orderkey AS l_orderkey, rk.lineitem_l_partkey AS l_partkey,
    rk.lineitem_l_suppkey AS l_suppkey, rk.lineitem_l_linenumber AS l_linenumber,
    rk.lineitem_l_quantity AS l_quantity, rk.lineitem_l_extendedprice AS l_extendedprice,
    rk.lineitem_l_discount AS l_discount, rk.lineitem_l_tax AS l_tax,
    rk.lineitem_l_returnflag AS l_returnflag, rk.lineitem_l_linestatus AS l_linestatus,
    rk.lineitem_l_shipdate AS l_shipdate, rk.lineitem_l_commitdate AS l_commitdate,
    rk.lineitem_l_receiptdate AS l_receiptdate, rk.lineitem_l_shipinstruct AS l_shipinstruct,
    rk.lineitem_l_shipmode AS l_shipmode, rk.lineitem_l_comment AS l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_suppkey = '1995'::integer
    AND rk.lineitem_l_orderkey IS NOT NULL
    AND rk.lineitem_l_linenumber IS NOT NULL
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q15: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT lineitem.l_suppkey, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_suppkey = '1995'::integer
    AND lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
),
joined_2 AS MATERIALIZED (
  SELECT lineitem.l_suppkey, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1996-01-01'::date
    AND lineitem.l_shipdate < ('1996-01-01'::date + 'P3M'::interval month)
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = '1995'::integer
UNION ALL
SELECT 1 AS part,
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
SELECT 2 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.lineitem_row FROM joined_2 AS joined) AS found_lineitem
) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, lineitem.xmin)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM (SELECT joined.lineitem_row FROM joined_2 AS joined) AS found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_phone,
        revenue0.total_revenue
      FROM public.supplier,
        (
        SELECT grouped.supplier_no, grouped.sum AS total_revenue
        FROM (
          SELECT joined.l_suppkey AS supplier_no,
            sum(joined.l_extendedprice * (1::numeric - joined.l_discount)) AS sum
          FROM joined
          GROUP BY joined.l_suppkey
        ) AS grouped
      ) AS revenue0
      WHERE supplier.s_suppkey = revenue0.supplier_no
        AND revenue0.total_revenue = (
          SELECT grouped.max
          FROM (
            SELECT max(revenue0_2.total_revenue) AS max
            FROM (
              SELECT grouped.supplier_no, grouped.sum AS total_revenue
              FROM (
                SELECT joined.l_suppkey AS supplier_no,
                  sum(joined.l_extendedprice * (1::numeric - joined.l_discount)) AS sum
                FROM joined_2 AS joined
                GROUP BY joined.l_suppkey
              ) AS grouped
            ) AS revenue0_2
            GROUP BY ()
          ) AS grouped
        )
    ) AS result
    WHERE result.s_suppkey = '1995'::integer
      AND result.s_name = 'x'::bpchar
      AND result.s_address = 'x'::character varying
      AND result.s_phone = 'x'::bpchar
      AND result.total_revenue = '1995'::numeric
  )
  LIMIT 1
);

