-- q14: auto
WITH joined AS MATERIALIZED (
  SELECT lineitem.ctid AS lineitem_row, part.p_partkey
  FROM public.lineitem, public.part
  WHERE lineitem.l_partkey = part.p_partkey
    AND lineitem.l_shipdate >= '1995-09-01'::date
    AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
),
found_part AS MATERIALIZED (
  SELECT DISTINCT joined.p_partkey
  FROM joined
)
SELECT 0 AS part,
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
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
));

-- q14: minimized
WITH selected (promo_revenue) AS MATERIALIZED (
  VALUES ('1995'::numeric)
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1995-09-01'::date
    AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
    AND EXISTS (
      SELECT
      FROM selected, public.part
      WHERE lineitem.l_partkey = part.p_partkey
    )
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM selected, public.lineitem
    WHERE lineitem.l_partkey = part.p_partkey
      AND lineitem.l_shipdate >= '1995-09-01'::date
      AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part;

-- q14: naive
WITH selected (promo_revenue) AS MATERIALIZED (
  VALUES ('1995'::numeric)
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1995-09-01'::date
    AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
    AND EXISTS (
      SELECT
      FROM selected, public.part
      WHERE lineitem.l_partkey = part.p_partkey
    )
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM selected, public.lineitem
    WHERE lineitem.l_partkey = part.p_partkey
      AND lineitem.l_shipdate >= '1995-09-01'::date
      AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part;

-- q14: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (promo_revenue, row_number) AS MATERIALIZED (
  VALUES ('1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, part.p_partkey
  FROM result, public.lineitem, public.part
  WHERE lineitem.l_partkey = part.p_partkey
    AND lineitem.l_shipdate >= '1995-09-01'::date
    AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
),
derivations AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber, joined.p_partkey AS part_p_partkey
  FROM joined
)
SELECT result.promo_revenue, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber, derivations.part_p_partkey AS p_partkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q14: hybrid
WITH found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.promo_revenue = '1995'::numeric
    AND rk.l_orderkey IS NOT NULL
    AND rk.l_linenumber IS NOT NULL
),
found_part AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.promo_revenue = '1995'::numeric
    AND rk.p_partkey IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
)
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
));

-- q14: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (promo_revenue, row_number) AS MATERIALIZED (
  VALUES ('1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment, part.p_partkey, part.p_name, part.p_mfgr,
    part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice,
    part.p_comment
  FROM result, public.lineitem, public.part
  WHERE lineitem.l_partkey = part.p_partkey
    AND lineitem.l_shipdate >= '1995-09-01'::date
    AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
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
    joined.l_comment AS lineitem_l_comment, joined.p_partkey AS part_p_partkey,
    joined.p_name AS part_p_name, joined.p_mfgr AS part_p_mfgr, joined.p_brand AS part_p_brand,
    joined.p_type AS part_p_type, joined.p_size AS part_p_size,
    joined.p_container AS part_p_container, joined.p_retailprice AS part_p_retailprice,
    joined.p_comment AS part_p_comment
  FROM joined
)
SELECT result.promo_revenue, derivations.lineitem_l_orderkey AS l_orderkey,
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
  derivations.part_p_partkey AS p_partkey, derivations.part_p_name AS p_name,
  derivations.part_p_mfgr AS p_mfgr, derivations.part_p_brand AS p_brand,
  derivations.part_p_type AS p_type, derivations.part_p_size AS p_size,
  derivations.part_p_container AS p_container,
  derivations.part_p_retailprice AS p_retailprice, derivations.part_p_comment AS p_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q14: eager
WITH found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.promo_revenue = '1995'::numeric
    AND rk.l_orderkey IS NOT NULL
    AND rk.l_linenumber IS NOT NULL
),
found_part AS MATERIALIZED (
  SELECT DISTINCT ON (rk.p_partkey) rk.p_partkey, rk.p_name, rk.p_mfgr, rk.p_brand, rk.p_type, rk.p_size, rk.p_container,
    rk.p_retailprice, rk.p_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.promo_revenue = '1995'::numeric
    AND rk.p_partkey IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part;

-- q14: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT part.p_type, lineitem.l_extendedprice, lineitem.l_discount, lineitem.ctid AS lineitem_row,
    part.p_partkey
  FROM public.lineitem, public.part
  WHERE lineitem.l_partkey = part.p_partkey
    AND lineitem.l_shipdate >= '1995-09-01'::date
    AND lineitem.l_shipdate < ('1995-09-01'::date + '1'::interval month)
),
found_part AS MATERIALIZED (
  SELECT DISTINCT joined.p_partkey
  FROM joined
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
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment, part.xmin)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT (100.00 * grouped.sum) / grouped.sum_2 AS promo_revenue
      FROM (
        SELECT sum(CASE WHEN joined.p_type LIKE 'PROMO%' THEN joined.l_extendedprice * (1 - joined.l_discount) ELSE 0 END) AS sum,
          sum(joined.l_extendedprice * (1 - joined.l_discount)) AS sum_2
        FROM joined
        GROUP BY ()
      ) AS grouped
    ) AS result
    WHERE result.promo_revenue = '1995'::numeric
  )
  LIMIT 1
);

