-- q06: auto
WITH found_lineitem AS MATERIALIZED (
  SELECT lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND lineitem.l_discount BETWEEN (0.06 - 0.01) AND (0.06 + 0.01)
    AND lineitem.l_quantity < 24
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

-- q06: minimized
WITH selected (revenue) AS MATERIALIZED (
  VALUES ('1995'::numeric)
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND lineitem.l_discount BETWEEN (0.06 - 0.01) AND (0.06 + 0.01)
    AND lineitem.l_quantity < 24
    AND EXISTS (SELECT FROM selected)
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q06: naive
WITH selected (revenue) AS MATERIALIZED (
  VALUES ('1995'::numeric)
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND lineitem.l_discount BETWEEN (0.06 - 0.01) AND (0.06 + 0.01)
    AND lineitem.l_quantity < 24
    AND EXISTS (SELECT FROM selected)
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q06: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (revenue, row_number) AS MATERIALIZED (
  VALUES ('1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber
  FROM result, public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND lineitem.l_discount BETWEEN (0.06 - 0.01) AND (0.06 + 0.01)
    AND lineitem.l_quantity < 24
),
derivations AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber
  FROM joined
)
SELECT result.revenue, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q06: hybrid
WITH found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.revenue = '1995'::numeric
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

-- q06: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (revenue, row_number) AS MATERIALIZED (
  VALUES ('1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND lineitem.l_discount BETWEEN (0.06 - 0.01) AND (0.06 + 0.01)
    AND lineitem.l_quantity < 24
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
SELECT result.revenue, derivations.lineitem_l_orderkey AS l_orderkey,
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
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q06: eager
WITH found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.revenue = '1995'::numeric
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q06: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT lineitem.l_extendedprice, lineitem.l_discount, lineitem.ctid AS lineitem_row
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND lineitem.l_discount BETWEEN (0.06 - 0.01) AND (0.06 + 0.01)
    AND lineitem.l_quantity < 24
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
      SELECT grouped.sum AS revenue
      FROM (
        SELECT sum(joined.l_extendedprice * joined.l_discount) AS sum
        FROM joined
        GROUP BY ()
      ) AS grouped
    ) AS result
    WHERE result.revenue = '1995'::numeric
  )
  LIMIT 1
);

