-- q01: auto
WITH found_lineitem AS MATERIALIZED (
  SELECT lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_returnflag = 'x'::bpchar
    AND lineitem.l_linestatus = 'x'::bpchar
    AND lineitem.l_shipdate <= ('1998-12-01'::date - '90'::interval day)
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
));

-- q01: minimized
WITH selected (l_returnflag, l_linestatus, sum_qty, sum_base_price, sum_disc_price, sum_charge, avg_qty, avg_price, avg_disc, count_order) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::bigint)
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate <= ('1998-12-01'::date - '90'::interval day)
    AND EXISTS (
      SELECT
      FROM selected
      WHERE lineitem.l_returnflag = selected.l_returnflag
        AND lineitem.l_linestatus = selected.l_linestatus
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q01: naive
WITH selected (l_returnflag, l_linestatus, sum_qty, sum_base_price, sum_disc_price, sum_charge, avg_qty, avg_price, avg_disc, count_order) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::bigint)
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate <= ('1998-12-01'::date - '90'::interval day)
    AND EXISTS (
      SELECT
      FROM selected
      WHERE lineitem.l_returnflag = selected.l_returnflag
        AND lineitem.l_linestatus = selected.l_linestatus
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q01: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (l_returnflag, l_linestatus, sum_qty, sum_base_price, sum_disc_price, sum_charge, avg_qty, avg_price, avg_disc, count_order, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::bigint, 0)
),
joined AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber
  FROM result, public.lineitem
  WHERE lineitem.l_returnflag = 'x'::bpchar
    AND lineitem.l_linestatus = 'x'::bpchar
    AND lineitem.l_shipdate <= ('1998-12-01'::date - '90'::interval day)
),
derivations AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber
  FROM joined
)
SELECT result.l_returnflag, result.l_linestatus, result.sum_qty, result.sum_base_price,
  result.sum_disc_price, result.sum_charge, result.avg_qty, result.avg_price,
  result.avg_disc, result.count_order, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q01: hybrid
WITH found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.l_returnflag = 'x'::bpchar
    AND rk.l_linestatus = 'x'::bpchar
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
);

-- q01: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (l_returnflag, l_linestatus, sum_qty, sum_base_price, sum_disc_price, sum_charge, avg_qty, avg_price, avg_disc, count_order, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::numeric, '1995'::bigint, 0)
),
joined AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.lineitem
  WHERE lineitem.l_returnflag = 'x'::bpchar
    AND lineitem.l_linestatus = 'x'::bpchar
    AND lineitem.l_shipdate <= ('1998-12-01'::date - '90'::interval day)
),
derivations AS (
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
  FROM joined
)
SELECT result.l_returnflag, result.l_linestatus, result.sum_qty, result.sum_base_price,
  result.sum_disc_price, result.sum_charge, result.avg_qty, result.avg_price,
  result.avg_disc, result.count_order, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber,
  derivations.lineitem_l_partkey AS l_partkey, derivations.lineitem_l_suppkey AS l_suppkey,
  derivations.lineitem_l_quantity AS l_quantity,
  derivations.lineitem_l_extendedprice AS l_extendedprice,
  derivations.lineitem_l_discount AS l_discount, derivations.lineitem_l_tax AS l_tax,
  derivations.lineitem_l_returnflag, derivations.lineitem_l_linestatus,
  derivations.lineitem_l_shipdate AS l_shipdate,
  derivations.lineitem_l_commitdate AS l_commitdate,
  derivations.lineitem_l_receiptdate AS l_receiptdate,
  derivations.lineitem_l_shipinstruct AS l_shipinstruct,
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q01: eager
WITH found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.lineitem_l_returnflag AS l_returnflag,
    rk.lineitem_l_linestatus AS l_linestatus, rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate,
    rk.l_shipinstruct, rk.l_shipmode, rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.l_returnflag = 'x'::bpchar
    AND rk.l_linestatus = 'x'::bpchar
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q01: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_quantity,
    lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax,
    lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_returnflag = 'x'::bpchar
    AND lineitem.l_linestatus = 'x'::bpchar
    AND lineitem.l_shipdate <= ('1998-12-01'::date - '90'::interval day)
)
SELECT 0 AS part,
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
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.l_returnflag, grouped.l_linestatus, grouped.sum AS sum_qty,
        grouped.sum_2 AS sum_base_price, grouped.sum_3 AS sum_disc_price,
        grouped.sum_4 AS sum_charge, grouped.avg AS avg_qty, grouped.avg_2 AS avg_price,
        grouped.avg_3 AS avg_disc, grouped.count AS count_order
      FROM (
        SELECT joined.l_returnflag, joined.l_linestatus, sum(joined.l_quantity) AS sum,
          sum(joined.l_extendedprice) AS sum_2,
          sum(joined.l_extendedprice * (1 - joined.l_discount)) AS sum_3,
          sum((joined.l_extendedprice * (1 - joined.l_discount)) * (1 + joined.l_tax)) AS sum_4,
          avg(joined.l_quantity) AS avg, avg(joined.l_extendedprice) AS avg_2,
          avg(joined.l_discount) AS avg_3, count(*) AS count
        FROM joined
        GROUP BY joined.l_returnflag, joined.l_linestatus
      ) AS grouped
    ) AS result
    WHERE result.l_returnflag = 'x'::bpchar
      AND result.l_linestatus = 'x'::bpchar
      AND result.sum_qty = '1995'::numeric
      AND result.sum_base_price = '1995'::numeric
      AND result.sum_disc_price = '1995'::numeric
      AND result.sum_charge = '1995'::numeric
      AND result.avg_qty = '1995'::numeric
      AND result.avg_price = '1995'::numeric
      AND result.avg_disc = '1995'::numeric
      AND result.count_order = '1995'::bigint
  )
  LIMIT 1
);

