-- q16: auto
WITH joined AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, part.p_partkey
  FROM public.partsupp, public.part
  WHERE part.p_brand = 'x'::bpchar
    AND part.p_type = 'x'::character varying
    AND part.p_size = '1995'::integer
    AND part.p_partkey = partsupp.ps_partkey
    AND NOT (partsupp.ps_suppkey IN (
      SELECT supplier.s_suppkey
      FROM public.supplier
      WHERE supplier.s_comment LIKE '%Customer%Complaints%'
    ))
),
found_part AS MATERIALIZED (
  SELECT DISTINCT joined.p_partkey
  FROM joined
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.partsupp_row FROM joined) AS found_partsupp
) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM (SELECT joined.partsupp_row FROM joined) AS found_partsupp
  ORDER BY found_partsupp.partsupp_row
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

-- q16: minimized
WITH selected (p_brand, p_type, p_size, supplier_cnt) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying, '1995'::integer, '1995'::bigint)
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE NOT (partsupp.ps_suppkey IN (
    SELECT supplier.s_suppkey
    FROM public.supplier
    WHERE supplier.s_comment LIKE '%Customer%Complaints%'
  ))
    AND EXISTS (
      SELECT
      FROM selected, public.part
      WHERE part.p_brand = selected.p_brand
        AND part.p_type = selected.p_type
        AND part.p_size = selected.p_size
        AND part.p_partkey = partsupp.ps_partkey
    )
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM selected, public.partsupp
    WHERE part.p_brand = selected.p_brand
      AND part.p_type = selected.p_type
      AND part.p_size = selected.p_size
      AND part.p_partkey = partsupp.ps_partkey
      AND NOT (partsupp.ps_suppkey IN (
        SELECT supplier.s_suppkey
        FROM public.supplier
        WHERE supplier.s_comment LIKE '%Customer%Complaints%'
      ))
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part;

-- q16: naive
WITH selected (p_brand, p_type, p_size, supplier_cnt) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying, '1995'::integer, '1995'::bigint)
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE NOT (partsupp.ps_suppkey IN (
    SELECT supplier.s_suppkey
    FROM public.supplier
    WHERE supplier.s_comment LIKE '%Customer%Complaints%'
  ))
    AND EXISTS (
      SELECT
      FROM selected, public.part
      WHERE part.p_brand = selected.p_brand
        AND part.p_type = selected.p_type
        AND part.p_size = selected.p_size
        AND part.p_partkey = partsupp.ps_partkey
        AND part.p_brand <> 'Brand#45'
        AND part.p_type NOT LIKE 'MEDIUM POLISHED%'
        AND part.p_size IN (49, 14, 23, 45, 19, 3, 36, 9)
    )
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE part.p_brand <> 'Brand#45'
    AND part.p_type NOT LIKE 'MEDIUM POLISHED%'
    AND part.p_size IN (49, 14, 23, 45, 19, 3, 36, 9)
    AND EXISTS (
      SELECT
      FROM selected, public.partsupp
      WHERE part.p_brand = selected.p_brand
        AND part.p_type = selected.p_type
        AND part.p_size = selected.p_size
        AND part.p_partkey = partsupp.ps_partkey
        AND NOT (partsupp.ps_suppkey IN (
          SELECT supplier.s_suppkey
          FROM public.supplier
          WHERE supplier.s_comment LIKE '%Customer%Complaints%'
        ))
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part;

-- q16: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (p_brand, p_type, p_size, supplier_cnt, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying, '1995'::integer, '1995'::bigint, 0)
),
joined AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, part.p_partkey
  FROM result, public.partsupp, public.part
  WHERE part.p_brand = 'x'::bpchar
    AND part.p_type = 'x'::character varying
    AND part.p_size = '1995'::integer
    AND part.p_partkey = partsupp.ps_partkey
    AND NOT (partsupp.ps_suppkey IN (
      SELECT supplier.s_suppkey
      FROM public.supplier
      WHERE supplier.s_comment LIKE '%Customer%Complaints%'
    ))
),
derivations AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.p_partkey AS part_p_partkey
  FROM joined
)
SELECT result.p_brand, result.p_type, result.p_size, result.supplier_cnt,
  derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey, derivations.part_p_partkey AS p_partkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q16: hybrid
WITH found_partsupp AS MATERIALIZED (
  SELECT DISTINCT rk.ps_partkey, rk.ps_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.p_brand = 'x'::bpchar
    AND rk.p_type = 'x'::character varying
    AND rk.p_size = '1995'::integer
),
found_part AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.p_brand = 'x'::bpchar
    AND rk.p_type = 'x'::character varying
    AND rk.p_size = '1995'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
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

-- q16: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (p_brand, p_type, p_size, supplier_cnt, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying, '1995'::integer, '1995'::bigint, 0)
),
joined AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty,
    partsupp.ps_supplycost, partsupp.ps_comment, part.p_partkey, part.p_name, part.p_mfgr,
    part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice,
    part.p_comment
  FROM result, public.partsupp, public.part
  WHERE part.p_brand = 'x'::bpchar
    AND part.p_type = 'x'::character varying
    AND part.p_size = '1995'::integer
    AND part.p_partkey = partsupp.ps_partkey
    AND NOT (partsupp.ps_suppkey IN (
      SELECT supplier.s_suppkey
      FROM public.supplier
      WHERE supplier.s_comment LIKE '%Customer%Complaints%'
    ))
),
derivations AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.ps_availqty AS partsupp_ps_availqty,
    joined.ps_supplycost AS partsupp_ps_supplycost, joined.ps_comment AS partsupp_ps_comment,
    joined.p_partkey AS part_p_partkey, joined.p_name AS part_p_name,
    joined.p_mfgr AS part_p_mfgr, joined.p_brand AS part_p_brand, joined.p_type AS part_p_type,
    joined.p_size AS part_p_size, joined.p_container AS part_p_container,
    joined.p_retailprice AS part_p_retailprice, joined.p_comment AS part_p_comment
  FROM joined
)
SELECT result.p_brand, result.p_type, result.p_size, result.supplier_cnt,
  derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.partsupp_ps_availqty AS ps_availqty,
  derivations.partsupp_ps_supplycost AS ps_supplycost,
  derivations.partsupp_ps_comment AS ps_comment, derivations.part_p_partkey AS p_partkey,
  derivations.part_p_name AS p_name, derivations.part_p_mfgr AS p_mfgr,
  derivations.part_p_brand, derivations.part_p_type, derivations.part_p_size,
  derivations.part_p_container AS p_container,
  derivations.part_p_retailprice AS p_retailprice, derivations.part_p_comment AS p_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q16: eager
WITH found_partsupp AS MATERIALIZED (
  SELECT DISTINCT ON (rk.ps_partkey, rk.ps_suppkey) rk.ps_partkey, rk.ps_suppkey, rk.ps_availqty, rk.ps_supplycost, rk.ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.p_brand = 'x'::bpchar
    AND rk.p_type = 'x'::character varying
    AND rk.p_size = '1995'::integer
),
found_part AS MATERIALIZED (
  SELECT DISTINCT ON (rk.p_partkey) rk.p_partkey, rk.p_name, rk.p_mfgr, rk.part_p_brand AS p_brand, rk.part_p_type AS p_type,
    rk.part_p_size AS p_size, rk.p_container, rk.p_retailprice, rk.p_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.p_brand = 'x'::bpchar
    AND rk.p_type = 'x'::character varying
    AND rk.p_size = '1995'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part;

-- q16: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT part.p_brand, part.p_type, part.p_size, partsupp.ps_suppkey, partsupp.ctid AS partsupp_row,
    part.p_partkey
  FROM public.partsupp, public.part
  WHERE part.p_brand = 'x'::bpchar
    AND part.p_type = 'x'::character varying
    AND part.p_size = '1995'::integer
    AND part.p_partkey = partsupp.ps_partkey
    AND part.p_brand <> 'Brand#45'
    AND part.p_type NOT LIKE 'MEDIUM POLISHED%'
    AND part.p_size IN (49, 14, 23, 45, 19, 3, 36, 9)
    AND NOT (partsupp.ps_suppkey IN (
      SELECT supplier.s_suppkey
      FROM public.supplier
      WHERE supplier.s_comment LIKE '%Customer%Complaints%'
    ))
),
found_part AS MATERIALIZED (
  SELECT DISTINCT joined.p_partkey
  FROM joined
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.partsupp_row FROM joined) AS found_partsupp
) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment, partsupp.xmin)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM (SELECT joined.partsupp_row FROM joined) AS found_partsupp
  ORDER BY found_partsupp.partsupp_row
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
      SELECT grouped.p_brand, grouped.p_type, grouped.p_size, grouped.count AS supplier_cnt
      FROM (
        SELECT joined.p_brand, joined.p_type, joined.p_size, count(DISTINCT joined.ps_suppkey) AS count
        FROM joined
        GROUP BY joined.p_brand, joined.p_type, joined.p_size
      ) AS grouped
    ) AS result
    WHERE result.p_brand = 'x'::bpchar
      AND result.p_type = 'x'::character varying
      AND result.p_size = '1995'::integer
      AND result.supplier_cnt = '1995'::bigint
  )
  LIMIT 1
);

