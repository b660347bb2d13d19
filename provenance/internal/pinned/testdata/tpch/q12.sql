-- q12: auto
WITH joined AS MATERIALIZED (
  SELECT orders.o_orderkey, lineitem.ctid AS lineitem_row
  FROM public.orders, public.lineitem
  WHERE lineitem.l_shipmode = 'x'::bpchar
    AND orders.o_orderkey = lineitem.l_orderkey
    AND lineitem.l_commitdate < lineitem.l_receiptdate
    AND lineitem.l_shipdate < lineitem.l_commitdate
    AND lineitem.l_receiptdate >= '1994-01-01'::date
    AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part,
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
));

-- q12: minimized
WITH selected (l_shipmode, high_line_count, low_line_count) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint, '1995'::bigint)
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE EXISTS (
    SELECT
    FROM selected, public.lineitem
    WHERE lineitem.l_shipmode = selected.l_shipmode
      AND orders.o_orderkey = lineitem.l_orderkey
      AND lineitem.l_commitdate < lineitem.l_receiptdate
      AND lineitem.l_shipdate < lineitem.l_commitdate
      AND lineitem.l_receiptdate >= '1994-01-01'::date
      AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_commitdate < lineitem.l_receiptdate
    AND lineitem.l_shipdate < lineitem.l_commitdate
    AND lineitem.l_receiptdate >= '1994-01-01'::date
    AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
    AND EXISTS (
      SELECT
      FROM selected, public.orders
      WHERE lineitem.l_shipmode = selected.l_shipmode
        AND orders.o_orderkey = lineitem.l_orderkey
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q12: naive
WITH selected (l_shipmode, high_line_count, low_line_count) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint, '1995'::bigint)
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE EXISTS (
    SELECT
    FROM selected, public.lineitem
    WHERE lineitem.l_shipmode = selected.l_shipmode
      AND orders.o_orderkey = lineitem.l_orderkey
      AND lineitem.l_shipmode IN ('MAIL', 'SHIP')
      AND lineitem.l_commitdate < lineitem.l_receiptdate
      AND lineitem.l_shipdate < lineitem.l_commitdate
      AND lineitem.l_receiptdate >= '1994-01-01'::date
      AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipmode IN ('MAIL', 'SHIP')
    AND lineitem.l_commitdate < lineitem.l_receiptdate
    AND lineitem.l_shipdate < lineitem.l_commitdate
    AND lineitem.l_receiptdate >= '1994-01-01'::date
    AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
    AND EXISTS (
      SELECT
      FROM selected, public.orders
      WHERE lineitem.l_shipmode = selected.l_shipmode
        AND orders.o_orderkey = lineitem.l_orderkey
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q12: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (l_shipmode, high_line_count, low_line_count, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint, '1995'::bigint, 0)
),
joined AS (
  SELECT result.row_number, orders.o_orderkey, lineitem.l_orderkey, lineitem.l_linenumber
  FROM result, public.orders, public.lineitem
  WHERE lineitem.l_shipmode = 'x'::bpchar
    AND orders.o_orderkey = lineitem.l_orderkey
    AND lineitem.l_commitdate < lineitem.l_receiptdate
    AND lineitem.l_shipdate < lineitem.l_commitdate
    AND lineitem.l_receiptdate >= '1994-01-01'::date
    AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
),
derivations AS (
  SELECT joined.row_number, joined.o_orderkey AS orders_o_orderkey,
    joined.l_orderkey AS lineitem_l_orderkey, joined.l_linenumber AS lineitem_l_linenumber
  FROM joined
)
SELECT result.l_shipmode, result.high_line_count, result.low_line_count,
  derivations.orders_o_orderkey AS o_orderkey, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q12: hybrid
WITH found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.l_shipmode = 'x'::bpchar
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.l_shipmode = 'x'::bpchar
)
SELECT 0 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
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

-- q12: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (l_shipmode, high_line_count, low_line_count, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, '1995'::bigint, '1995'::bigint, 0)
),
joined AS (
  SELECT result.row_number, orders.o_orderkey, orders.o_custkey, orders.o_orderstatus,
    orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk,
    orders.o_shippriority, orders.o_comment, lineitem.l_orderkey, lineitem.l_linenumber,
    lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice,
    lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus,
    lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate,
    lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.orders, public.lineitem
  WHERE lineitem.l_shipmode = 'x'::bpchar
    AND orders.o_orderkey = lineitem.l_orderkey
    AND lineitem.l_commitdate < lineitem.l_receiptdate
    AND lineitem.l_shipdate < lineitem.l_commitdate
    AND lineitem.l_receiptdate >= '1994-01-01'::date
    AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
),
derivations AS (
  SELECT joined.row_number, joined.o_orderkey AS orders_o_orderkey,
    joined.o_custkey AS orders_o_custkey, joined.o_orderstatus AS orders_o_orderstatus,
    joined.o_totalprice AS orders_o_totalprice, joined.o_orderdate AS orders_o_orderdate,
    joined.o_orderpriority AS orders_o_orderpriority, joined.o_clerk AS orders_o_clerk,
    joined.o_shippriority AS orders_o_shippriority, joined.o_comment AS orders_o_comment,
    joined.l_orderkey AS lineitem_l_orderkey, joined.l_linenumber AS lineitem_l_linenumber,
    joined.l_partkey AS lineitem_l_partkey, joined.l_suppkey AS lineitem_l_suppkey,
    joined.l_quantity AS lineitem_l_quantity,
    joined.l_extendedprice AS lineitem_l_extendedprice,
    joined.l_discount AS lineitem_l_discount, joined.l_tax AS lineitem_l_tax,
    joined.l_returnflag AS lineitem_l_returnflag, joined.l_linestatus AS lineitem_l_linestatus,
    joined.l_shipdate AS lineitem_l_shipdate, joined.l_commitdate AS lineitem_l_commitdate,
    joined.l_receiptdate AS lineitem_l_receiptdate,
    joined.l_shipinstruct AS lineitem_l_shipinstruct, joined.l_shipmode AS lineitem_l_shipmode,
    joined.l_comment AS lineitem_l_comment
  FROM joined
)
SELECT result.l_shipmode, result.high_line_count, result.low_line_count,
  derivations.orders_o_orderkey AS o_orderkey, derivations.orders_o_custkey AS o_custkey,
  derivations.orders_o_orderstatus AS o_orderstatus,
  derivations.orders_o_totalprice AS o_totalprice,
  derivations.orders_o_orderdate AS o_orderdate,
  derivations.orders_o_orderpriority AS o_orderpriority,
  derivations.orders_o_clerk AS o_clerk, derivations.orders_o_shippriority AS o_shippriority,
  derivations.orders_o_comment AS o_comment, derivations.lineitem_l_orderkey AS l_orderkey,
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
  derivations.lineitem_l_shipinstruct AS l_shipinstruct, derivations.lineitem_l_shipmode,
  derivations.lineitem_l_comment AS l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q12: eager
WITH found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.o_orderkey) rk.o_orderkey, rk.o_custkey, rk.o_orderstatus, rk.o_totalprice, rk.o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.l_shipmode = 'x'::bpchar
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct,
    rk.lineitem_l_shipmode AS l_shipmode, rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.l_shipmode = 'x'::bpchar
)
SELECT 0 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q12: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT lineitem.l_shipmode, orders.o_orderpriority, orders.o_orderkey,
    lineitem.ctid AS lineitem_row
  FROM public.orders, public.lineitem
  WHERE lineitem.l_shipmode = 'x'::bpchar
    AND orders.o_orderkey = lineitem.l_orderkey
    AND lineitem.l_shipmode IN ('MAIL', 'SHIP')
    AND lineitem.l_commitdate < lineitem.l_receiptdate
    AND lineitem.l_shipdate < lineitem.l_commitdate
    AND lineitem.l_receiptdate >= '1994-01-01'::date
    AND lineitem.l_receiptdate < ('1994-01-01'::date + '1'::interval year)
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment, orders.xmin)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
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
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.l_shipmode, grouped.sum AS high_line_count, grouped.sum_2 AS low_line_count
      FROM (
        SELECT joined.l_shipmode,
          sum(CASE WHEN joined.o_orderpriority = '1-URGENT' OR joined.o_orderpriority = '2-HIGH' THEN 1 ELSE 0 END) AS sum,
          sum(CASE WHEN joined.o_orderpriority <> '1-URGENT' AND joined.o_orderpriority <> '2-HIGH' THEN 1 ELSE 0 END) AS sum_2
        FROM joined
        GROUP BY joined.l_shipmode
      ) AS grouped
    ) AS result
    WHERE result.l_shipmode = 'x'::bpchar
      AND result.high_line_count = '1995'::bigint
      AND result.low_line_count = '1995'::bigint
  )
  LIMIT 1
);

