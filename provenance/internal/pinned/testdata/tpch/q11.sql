-- q11: auto
WITH joined AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, supplier.s_suppkey, nation.n_nationkey
  FROM public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_partkey = '1995'::integer
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, supplier.s_suppkey, nation.n_nationkey
  FROM public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined_2 AS joined
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined_2 AS joined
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
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.s_suppkey FROM joined) AS found_supplier
) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM (SELECT joined.s_suppkey FROM joined) AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.partsupp_row FROM joined_2 AS joined) AS found_partsupp
) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM (SELECT joined.partsupp_row FROM joined_2 AS joined) AS found_partsupp
  ORDER BY found_partsupp.partsupp_row
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
));

-- q11: minimized
WITH selected (ps_partkey, value) AS MATERIALIZED (
  VALUES ('1995'::integer, '1995'::numeric)
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_partkey = selected.ps_partkey
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_partkey = selected.ps_partkey
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_partkey = selected.ps_partkey
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_partsupp_2 AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_supplier_2 AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_nation_2 AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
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
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q11: naive
WITH selected (ps_partkey, value) AS MATERIALIZED (
  VALUES ('1995'::integer, '1995'::numeric)
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_partkey = selected.ps_partkey
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_partkey = selected.ps_partkey
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_partkey = selected.ps_partkey
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM selected,
    (
    SELECT partsupp.ps_partkey, sum(partsupp.ps_supplycost * partsupp.ps_availqty) AS sum
    FROM public.partsupp, public.supplier, public.nation
    WHERE partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_name = 'GERMANY'
    GROUP BY partsupp.ps_partkey
  ) AS grouped
  WHERE grouped.ps_partkey = selected.ps_partkey
    AND grouped.sum = selected.value
    AND grouped.sum > (
      SELECT sum(partsupp.ps_supplycost * partsupp.ps_availqty) * 0.0001 AS "?column?"
      FROM public.partsupp, public.supplier, public.nation
      WHERE partsupp.ps_suppkey = supplier.s_suppkey
        AND supplier.s_nationkey = nation.n_nationkey
        AND nation.n_name = 'GERMANY'
      GROUP BY ()
    )
  LIMIT 1
),
found_partsupp_2 AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_supplier_2 AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
  )
),
found_nation_2 AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation
    WHERE nation.n_name = 'GERMANY'::bpchar
      AND partsupp.ps_suppkey = supplier.s_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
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
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q11: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (ps_partkey, value, row_number) AS MATERIALIZED (
  VALUES ('1995'::integer, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, supplier.s_suppkey,
    nation.n_nationkey
  FROM result, public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_partkey = '1995'::integer
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
derivations AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.s_suppkey AS supplier_s_suppkey,
    joined.n_nationkey AS nation_n_nationkey
  FROM joined
)
SELECT result.ps_partkey, result.value, derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.nation_n_nationkey AS n_nationkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q11: hybrid
WITH found_partsupp AS MATERIALIZED (
  SELECT DISTINCT rk.ps_partkey, rk.ps_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.ps_partkey = '1995'::integer
    AND rk.ps_partkey IS NOT NULL
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.ps_partkey = '1995'::integer
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.ps_partkey = '1995'::integer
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
SELECT 2 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
));

-- q11: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (ps_partkey, value, row_number) AS MATERIALIZED (
  VALUES ('1995'::integer, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number
  FROM result
),
joined_2 AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty,
    partsupp.ps_supplycost, partsupp.ps_comment, supplier.s_suppkey, supplier.s_name,
    supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal,
    supplier.s_comment, nation.n_nationkey, nation.n_name, nation.n_regionkey,
    nation.n_comment
  FROM result, public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_partkey = '1995'::integer
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
derivations_2 AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.ps_availqty AS partsupp_ps_availqty,
    joined.ps_supplycost AS partsupp_ps_supplycost, joined.ps_comment AS partsupp_ps_comment,
    joined.s_suppkey AS supplier_s_suppkey, joined.s_name AS supplier_s_name,
    joined.s_address AS supplier_s_address, joined.s_nationkey AS supplier_s_nationkey,
    joined.s_phone AS supplier_s_phone, joined.s_acctbal AS supplier_s_acctbal,
    joined.s_comment AS supplier_s_comment, joined.n_nationkey AS nation_n_nationkey,
    joined.n_name AS nation_n_name, joined.n_regionkey AS nation_n_regionkey,
    joined.n_comment AS nation_n_comment
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty,
    partsupp.ps_supplycost, partsupp.ps_comment, supplier.s_suppkey, supplier.s_name,
    supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal,
    supplier.s_comment, nation.n_nationkey, nation.n_name, nation.n_regionkey,
    nation.n_comment
  FROM result, public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
derivations_3 AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.ps_availqty AS partsupp_ps_availqty,
    joined.ps_supplycost AS partsupp_ps_supplycost, joined.ps_comment AS partsupp_ps_comment,
    joined.s_suppkey AS supplier_s_suppkey, joined.s_name AS supplier_s_name,
    joined.s_address AS supplier_s_address, joined.s_nationkey AS supplier_s_nationkey,
    joined.s_phone AS supplier_s_phone, joined.s_acctbal AS supplier_s_acctbal,
    joined.s_comment AS supplier_s_comment, joined.n_nationkey AS nation_n_nationkey,
    joined.n_name AS nation_n_name, joined.n_regionkey AS nation_n_regionkey,
    joined.n_comment AS nation_n_comment
  FROM joined_3 AS joined
),
derivations AS (
  SELECT joined.row_number, derivations.partsupp_ps_partkey, derivations.partsupp_ps_suppkey,
    derivations.partsupp_ps_availqty, derivations.partsupp_ps_supplycost,
    derivations.partsupp_ps_comment, derivations.supplier_s_suppkey,
    derivations.supplier_s_name, derivations.supplier_s_address,
    derivations.supplier_s_nationkey, derivations.supplier_s_phone,
    derivations.supplier_s_acctbal, derivations.supplier_s_comment,
    derivations.nation_n_nationkey, derivations.nation_n_name, derivations.nation_n_regionkey,
    derivations.nation_n_comment, derivations_2.partsupp_ps_partkey AS partsupp_ps_partkey_2,
    derivations_2.partsupp_ps_suppkey AS partsupp_ps_suppkey_2,
    derivations_2.partsupp_ps_availqty AS partsupp_ps_availqty_2,
    derivations_2.partsupp_ps_supplycost AS partsupp_ps_supplycost_2,
    derivations_2.partsupp_ps_comment AS partsupp_ps_comment_2,
    derivations_2.supplier_s_suppkey AS supplier_s_suppkey_2,
    derivations_2.supplier_s_name AS supplier_s_name_2,
    derivations_2.supplier_s_address AS supplier_s_address_2,
    derivations_2.supplier_s_nationkey AS supplier_s_nationkey_2,
    derivations_2.supplier_s_phone AS supplier_s_phone_2,
    derivations_2.supplier_s_acctbal AS supplier_s_acctbal_2,
    derivations_2.supplier_s_comment AS supplier_s_comment_2,
    derivations_2.nation_n_nationkey AS nation_n_nationkey_2,
    derivations_2.nation_n_name AS nation_n_name_2,
    derivations_2.nation_n_regionkey AS nation_n_regionkey_2,
    derivations_2.nation_n_comment AS nation_n_comment_2
  FROM ((joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number) FULL JOIN derivations_3 AS derivations_2 ON derivations_2.row_number = joined.row_number)
)
SELECT result.ps_partkey, result.value, derivations.partsupp_ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.partsupp_ps_availqty AS ps_availqty,
  derivations.partsupp_ps_supplycost AS ps_supplycost,
  derivations.partsupp_ps_comment AS ps_comment, derivations.supplier_s_suppkey AS s_suppkey,
  derivations.supplier_s_name AS s_name, derivations.supplier_s_address AS s_address,
  derivations.supplier_s_nationkey AS s_nationkey, derivations.supplier_s_phone AS s_phone,
  derivations.supplier_s_acctbal AS s_acctbal, derivations.supplier_s_comment AS s_comment,
  derivations.nation_n_nationkey AS n_nationkey, derivations.nation_n_name AS n_name,
  derivations.nation_n_regionkey AS n_regionkey, derivations.nation_n_comment AS n_comment,
  derivations.partsupp_ps_partkey_2,
  derivations.partsupp_ps_suppkey_2 AS partsupp_ps_suppkey,
  derivations.partsupp_ps_availqty_2 AS partsupp_ps_availqty,
  derivations.partsupp_ps_supplycost_2 AS partsupp_ps_supplycost,
  derivations.partsupp_ps_comment_2 AS partsupp_ps_comment,
  derivations.supplier_s_suppkey_2 AS supplier_s_suppkey,
  derivations.supplier_s_name_2 AS supplier_s_name,
  derivations.supplier_s_address_2 AS supplier_s_address,
  derivations.supplier_s_nationkey_2 AS supplier_s_nationkey,
  derivations.supplier_s_phone_2 AS supplier_s_phone,
  derivations.supplier_s_acctbal_2 AS supplier_s_acctbal,
  derivations.supplier_s_comment_2 AS supplier_s_comment,
  derivations.nation_n_nationkey_2 AS nation_n_nationkey,
  derivations.nation_n_name_2 AS nation_n_name,
  derivations.nation_n_regionkey_2 AS nation_n_regionkey,
  derivations.nation_n_comment_2 AS nation_n_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q11: eager
WITH found_partsupp AS MATERIALIZED (
  SELECT DISTINCT ON (rk.partsupp_ps_partkey, rk.ps_suppkey) rk.partsupp_ps_partkey AS ps_partkey, rk.ps_suppkey, rk.ps_availqty, rk.ps_supplycost,
    rk.ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.ps_partkey = '1995'::integer
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.s_suppkey) rk.s_suppkey, rk.s_name, rk.s_address, rk.s_nationkey, rk.s_phone, rk.s_acctbal,
    rk.s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.ps_partkey = '1995'::integer
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.ps_partkey = '1995'::integer
),
found_partsupp_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.partsupp_ps_partkey_2, rk.partsupp_ps_suppkey) rk.partsupp_ps_partkey_2 AS ps_partkey, rk.partsupp_ps_suppkey AS ps_suppkey,
    rk.partsupp_ps_availqty AS ps_availqty, rk.partsupp_ps_supplycost AS ps_supplycost,
    rk.partsupp_ps_comment AS ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.ps_partkey = '1995'::integer
    AND rk.partsupp_ps_partkey_2 IS NOT NULL
    AND rk.partsupp_ps_suppkey IS NOT NULL
),
found_supplier_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.supplier_s_suppkey) rk.supplier_s_suppkey AS s_suppkey, rk.supplier_s_name AS s_name,
    rk.supplier_s_address AS s_address, rk.supplier_s_nationkey AS s_nationkey,
    rk.supplier_s_phone AS s_phone, rk.supplier_s_acctbal AS s_acctbal,
    rk.supplier_s_comment AS s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.ps_partkey = '1995'::integer
    AND rk.supplier_s_suppkey IS NOT NULL
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.nation_n_nationkey) rk.nation_n_nationkey AS n_nationkey, rk.nation_n_name AS n_name,
    rk.nation_n_regionkey AS n_regionkey, rk.nation_n_comment AS n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.ps_partkey = '1995'::integer
    AND rk.nation_n_nationkey IS NOT NULL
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
SELECT 1 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q11: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT partsupp.ps_partkey, partsupp.ps_supplycost, partsupp.ps_availqty,
    partsupp.ctid AS partsupp_row, supplier.s_suppkey, nation.n_nationkey
  FROM public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_partkey = '1995'::integer
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT partsupp.ps_supplycost, partsupp.ps_availqty, partsupp.ctid AS partsupp_row,
    supplier.s_suppkey, nation.n_nationkey
  FROM public.partsupp, public.supplier, public.nation
  WHERE nation.n_name = 'GERMANY'::bpchar
    AND partsupp.ps_suppkey = supplier.s_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined_2 AS joined
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined_2 AS joined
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
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.s_suppkey FROM joined) AS found_supplier
) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM (SELECT joined.s_suppkey FROM joined) AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.partsupp_row FROM joined_2 AS joined) AS found_partsupp
) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment, partsupp.xmin)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM (SELECT joined.partsupp_row FROM joined_2 AS joined) AS found_partsupp
  ORDER BY found_partsupp.partsupp_row
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation_2 AS found_nation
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
      SELECT grouped.ps_partkey, grouped.sum AS value
      FROM (
        SELECT joined.ps_partkey, sum(joined.ps_supplycost * joined.ps_availqty) AS sum
        FROM joined
        GROUP BY joined.ps_partkey
      ) AS grouped
      WHERE grouped.sum > (
        SELECT grouped_2.sum * 0.0001 AS "?column?"
        FROM (
          SELECT sum(joined.ps_supplycost * joined.ps_availqty) AS sum
          FROM joined_2 AS joined
          GROUP BY ()
        ) AS grouped_2
      )
    ) AS result
    WHERE result.ps_partkey = '1995'::integer
      AND result.value = '1995'::numeric
  )
  LIMIT 1
);

