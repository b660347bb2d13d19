-- q02: auto
WITH joined AS MATERIALIZED (
  SELECT supplier.s_suppkey, partsupp.ctid AS partsupp_row, nation.n_nationkey, region.r_regionkey
  FROM public.part, public.supplier, public.partsupp, public.nation, public.region,
    LATERAL (
    SELECT min(partsupp_2.ps_supplycost) AS min
    FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
      public.region AS region_2
    WHERE part.p_partkey = partsupp_2.ps_partkey
      AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
      AND supplier_2.s_nationkey = nation_2.n_nationkey
      AND nation_2.n_regionkey = region_2.r_regionkey
      AND region_2.r_name = 'EUROPE'
    GROUP BY ()
  ) AS aggregate
  WHERE part.p_partkey = '1995'::integer
    AND partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_acctbal = '1995'::numeric
    AND supplier.s_name = 'x'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_phone = 'x'::bpchar
    AND supplier.s_comment = 'x'::character varying
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
    AND partsupp.ps_supplycost = aggregate.min
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
found_region AS MATERIALIZED (
  SELECT DISTINCT joined.r_regionkey
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, supplier.s_suppkey, nation.n_nationkey, region.r_regionkey
  FROM public.partsupp, public.supplier, public.nation, public.region
  WHERE partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined_2 AS joined
),
found_region_2 AS MATERIALIZED (
  SELECT DISTINCT joined.r_regionkey
  FROM joined_2 AS joined
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM public.part
WHERE part.p_partkey = '1995'::integer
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
SELECT 2 AS part,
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
SELECT 4 AS part, (SELECT count(*) FROM found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM public.region
WHERE region.r_regionkey = ANY (ARRAY(
  SELECT found_region.r_regionkey
  FROM found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part,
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
SELECT 6 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.s_suppkey FROM joined_2 AS joined) AS found_supplier
) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM (SELECT joined.s_suppkey FROM joined_2 AS joined) AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 7 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 8 AS part, (SELECT count(*) FROM found_region_2 AS found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM public.region
WHERE region.r_regionkey = ANY (ARRAY(
  SELECT found_region.r_regionkey
  FROM found_region_2 AS found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
));

-- q02: minimized
WITH selected (s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment) AS MATERIALIZED (
  VALUES ('1995'::numeric, 'x'::bpchar, 'x'::bpchar, '1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying)
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE part.p_partkey = selected.p_partkey
  )
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_region AS MATERIALIZED (
  SELECT region.*
  FROM public.region
  WHERE region.r_regionkey IN (
    SELECT region.r_regionkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_partsupp_2 AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
  )
),
found_supplier_2 AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
  )
),
found_nation_2 AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
  )
),
found_region_2 AS MATERIALIZED (
  SELECT region.*
  FROM public.region
  WHERE region.r_regionkey IN (
    SELECT region.r_regionkey
    FROM selected, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = selected.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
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
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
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
SELECT 4 AS part, (SELECT count(*) FROM found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM (
  SELECT found_region.*
  FROM found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
) AS region
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 6 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 7 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 8 AS part, (SELECT count(*) FROM found_region_2 AS found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM (
  SELECT found_region.*
  FROM found_region_2 AS found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
) AS region;

-- q02: naive
WITH selected (s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment) AS MATERIALIZED (
  VALUES ('1995'::numeric, 'x'::bpchar, 'x'::bpchar, '1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying)
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE part.p_partkey IN (
    SELECT part.p_partkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND part.p_size = 15
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND part.p_mfgr = selected.p_mfgr
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND part.p_type LIKE '%BRASS'
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND part.p_size = 15
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND part.p_mfgr = selected.p_mfgr
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND part.p_type LIKE '%BRASS'
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND part.p_size = 15
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND part.p_mfgr = selected.p_mfgr
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND part.p_type LIKE '%BRASS'
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND part.p_size = 15
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND part.p_mfgr = selected.p_mfgr
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND part.p_type LIKE '%BRASS'
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
found_region AS MATERIALIZED (
  SELECT region.*
  FROM public.region
  WHERE region.r_regionkey IN (
    SELECT region.r_regionkey
    FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
    WHERE part.p_partkey = selected.p_partkey
      AND partsupp.ps_partkey = selected.p_partkey
      AND part.p_size = 15
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_acctbal = selected.s_acctbal
      AND supplier.s_name = selected.s_name
      AND nation.n_name = selected.n_name
      AND part.p_mfgr = selected.p_mfgr
      AND supplier.s_address = selected.s_address
      AND supplier.s_phone = selected.s_phone
      AND supplier.s_comment = selected.s_comment
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
      AND part.p_type LIKE '%BRASS'
      AND partsupp.ps_supplycost = (
        SELECT min(partsupp_2.ps_supplycost) AS min
        FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
          public.region AS region_2
        WHERE part.p_partkey = partsupp_2.ps_partkey
          AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
          AND supplier_2.s_nationkey = nation_2.n_nationkey
          AND nation_2.n_regionkey = region_2.r_regionkey
          AND region_2.r_name = 'EUROPE'
        GROUP BY ()
      )
  )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT part.p_partkey
  FROM selected, public.part, public.supplier, public.partsupp, public.nation, public.region
  WHERE part.p_partkey = selected.p_partkey
    AND partsupp.ps_partkey = selected.p_partkey
    AND part.p_size = 15
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_acctbal = selected.s_acctbal
    AND supplier.s_name = selected.s_name
    AND nation.n_name = selected.n_name
    AND part.p_mfgr = selected.p_mfgr
    AND supplier.s_address = selected.s_address
    AND supplier.s_phone = selected.s_phone
    AND supplier.s_comment = selected.s_comment
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
    AND part.p_type LIKE '%BRASS'
    AND partsupp.ps_supplycost = (
      SELECT min(partsupp_2.ps_supplycost) AS min
      FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
        public.region AS region_2
      WHERE part.p_partkey = partsupp_2.ps_partkey
        AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
        AND supplier_2.s_nationkey = nation_2.n_nationkey
        AND nation_2.n_regionkey = region_2.r_regionkey
        AND region_2.r_name = 'EUROPE'
      GROUP BY ()
    )
),
found_partsupp_2 AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
    SELECT partsupp.ps_partkey, partsupp.ps_suppkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = outer_rows.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
  )
),
found_supplier_2 AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = outer_rows.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
  )
),
found_nation_2 AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = outer_rows.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
  )
),
found_region_2 AS MATERIALIZED (
  SELECT region.*
  FROM public.region
  WHERE region.r_regionkey IN (
    SELECT region.r_regionkey
    FROM outer_rows, public.partsupp, public.supplier, public.nation, public.region
    WHERE partsupp.ps_partkey = outer_rows.p_partkey
      AND region.r_name = 'EUROPE'::bpchar
      AND supplier.s_suppkey = partsupp.ps_suppkey
      AND supplier.s_nationkey = nation.n_nationkey
      AND nation.n_regionkey = region.r_regionkey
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
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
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
SELECT 4 AS part, (SELECT count(*) FROM found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM (
  SELECT found_region.*
  FROM found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
) AS region
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 6 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 7 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 8 AS part, (SELECT count(*) FROM found_region_2 AS found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM (
  SELECT found_region.*
  FROM found_region_2 AS found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
) AS region;

-- q02: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment, row_number) AS MATERIALIZED (
  VALUES ('1995'::numeric, 'x'::bpchar, 'x'::bpchar, '1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying, 0)
),
joined AS (
  SELECT result.row_number, part.p_partkey, supplier.s_suppkey, partsupp.ps_partkey,
    partsupp.ps_suppkey, nation.n_nationkey, region.r_regionkey
  FROM result, public.part, public.supplier, public.partsupp, public.nation, public.region,
    LATERAL (
    SELECT min(partsupp_2.ps_supplycost) AS min
    FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
      public.region AS region_2
    WHERE part.p_partkey = partsupp_2.ps_partkey
      AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
      AND supplier_2.s_nationkey = nation_2.n_nationkey
      AND nation_2.n_regionkey = region_2.r_regionkey
      AND region_2.r_name = 'EUROPE'
    GROUP BY ()
  ) AS aggregate
  WHERE part.p_partkey = '1995'::integer
    AND partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_acctbal = '1995'::numeric
    AND supplier.s_name = 'x'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_phone = 'x'::bpchar
    AND supplier.s_comment = 'x'::character varying
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
    AND partsupp.ps_supplycost = aggregate.min
),
joined_2 AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, supplier.s_suppkey,
    nation.n_nationkey, region.r_regionkey
  FROM result, public.partsupp, public.supplier, public.nation, public.region
  WHERE partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
),
derivations_2 AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.s_suppkey AS supplier_s_suppkey,
    joined.n_nationkey AS nation_n_nationkey, joined.r_regionkey AS region_r_regionkey
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.p_partkey AS part_p_partkey,
    joined.s_suppkey AS supplier_s_suppkey, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.n_nationkey AS nation_n_nationkey,
    joined.r_regionkey AS region_r_regionkey,
    derivations.partsupp_ps_partkey AS partsupp_ps_partkey_2,
    derivations.partsupp_ps_suppkey AS partsupp_ps_suppkey_2,
    derivations.supplier_s_suppkey AS supplier_s_suppkey_2,
    derivations.nation_n_nationkey AS nation_n_nationkey_2,
    derivations.region_r_regionkey AS region_r_regionkey_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.s_acctbal, result.s_name, result.n_name, result.p_partkey, result.p_mfgr,
  result.s_address, result.s_phone, result.s_comment,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.nation_n_nationkey AS n_nationkey,
  derivations.region_r_regionkey AS r_regionkey,
  derivations.partsupp_ps_suppkey_2 AS partsupp_ps_suppkey,
  derivations.supplier_s_suppkey_2 AS supplier_s_suppkey,
  derivations.nation_n_nationkey_2 AS nation_n_nationkey,
  derivations.region_r_regionkey_2 AS region_r_regionkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q02: hybrid
WITH found_part AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.p_partkey IS NOT NULL
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey, rk.ps_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.p_partkey IS NOT NULL
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_region AS MATERIALIZED (
  SELECT DISTINCT rk.r_regionkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_partsupp_2 AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey, rk.partsupp_ps_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.p_partkey IS NOT NULL
    AND rk.partsupp_ps_suppkey IS NOT NULL
),
found_supplier_2 AS MATERIALIZED (
  SELECT DISTINCT rk.supplier_s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.supplier_s_suppkey IS NOT NULL
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT rk.nation_n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.nation_n_nationkey IS NOT NULL
),
found_region_2 AS MATERIALIZED (
  SELECT DISTINCT rk.region_r_regionkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.region_r_regionkey IS NOT NULL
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
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.p_partkey, found_partsupp.ps_suppkey
  LIMIT 50
)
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
SELECT 4 AS part, (SELECT count(*) FROM found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM public.region
WHERE region.r_regionkey = ANY (ARRAY(
  SELECT found_region.r_regionkey
  FROM found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.p_partkey, found_partsupp.partsupp_ps_suppkey
  LIMIT 50
)
UNION ALL
SELECT 6 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.supplier_s_suppkey
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.supplier_s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 7 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.nation_n_nationkey
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.nation_n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 8 AS part, (SELECT count(*) FROM found_region_2 AS found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM public.region
WHERE region.r_regionkey = ANY (ARRAY(
  SELECT found_region.region_r_regionkey
  FROM found_region_2 AS found_region
  ORDER BY found_region.region_r_regionkey
  LIMIT 50
));

-- q02: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment, row_number) AS MATERIALIZED (
  VALUES ('1995'::numeric, 'x'::bpchar, 'x'::bpchar, '1995'::integer, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying, 0)
),
joined AS (
  SELECT result.row_number, part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type,
    part.p_size, part.p_container, part.p_retailprice, part.p_comment, supplier.s_suppkey,
    supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone,
    supplier.s_acctbal, supplier.s_comment, partsupp.ps_partkey, partsupp.ps_suppkey,
    partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment, nation.n_nationkey,
    nation.n_name, nation.n_regionkey, nation.n_comment, region.r_regionkey, region.r_name,
    region.r_comment
  FROM result, public.part, public.supplier, public.partsupp, public.nation, public.region,
    LATERAL (
    SELECT min(partsupp_2.ps_supplycost) AS min
    FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
      public.region AS region_2
    WHERE part.p_partkey = partsupp_2.ps_partkey
      AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
      AND supplier_2.s_nationkey = nation_2.n_nationkey
      AND nation_2.n_regionkey = region_2.r_regionkey
      AND region_2.r_name = 'EUROPE'
    GROUP BY ()
  ) AS aggregate
  WHERE part.p_partkey = '1995'::integer
    AND partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_acctbal = '1995'::numeric
    AND supplier.s_name = 'x'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_phone = 'x'::bpchar
    AND supplier.s_comment = 'x'::character varying
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
    AND partsupp.ps_supplycost = aggregate.min
),
joined_2 AS (
  SELECT result.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty,
    partsupp.ps_supplycost, partsupp.ps_comment, supplier.s_suppkey, supplier.s_name,
    supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal,
    supplier.s_comment, nation.n_nationkey, nation.n_name, nation.n_regionkey,
    nation.n_comment, region.r_regionkey, region.r_name, region.r_comment
  FROM result, public.partsupp, public.supplier, public.nation, public.region
  WHERE partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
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
    joined.n_comment AS nation_n_comment, joined.r_regionkey AS region_r_regionkey,
    joined.r_name AS region_r_name, joined.r_comment AS region_r_comment
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.p_partkey AS part_p_partkey, joined.p_name AS part_p_name,
    joined.p_mfgr AS part_p_mfgr, joined.p_brand AS part_p_brand, joined.p_type AS part_p_type,
    joined.p_size AS part_p_size, joined.p_container AS part_p_container,
    joined.p_retailprice AS part_p_retailprice, joined.p_comment AS part_p_comment,
    joined.s_suppkey AS supplier_s_suppkey, joined.s_name AS supplier_s_name,
    joined.s_address AS supplier_s_address, joined.s_nationkey AS supplier_s_nationkey,
    joined.s_phone AS supplier_s_phone, joined.s_acctbal AS supplier_s_acctbal,
    joined.s_comment AS supplier_s_comment, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.ps_availqty AS partsupp_ps_availqty,
    joined.ps_supplycost AS partsupp_ps_supplycost, joined.ps_comment AS partsupp_ps_comment,
    joined.n_nationkey AS nation_n_nationkey, joined.n_name AS nation_n_name,
    joined.n_regionkey AS nation_n_regionkey, joined.n_comment AS nation_n_comment,
    joined.r_regionkey AS region_r_regionkey, joined.r_name AS region_r_name,
    joined.r_comment AS region_r_comment,
    derivations.partsupp_ps_partkey AS partsupp_ps_partkey_2,
    derivations.partsupp_ps_suppkey AS partsupp_ps_suppkey_2,
    derivations.partsupp_ps_availqty AS partsupp_ps_availqty_2,
    derivations.partsupp_ps_supplycost AS partsupp_ps_supplycost_2,
    derivations.partsupp_ps_comment AS partsupp_ps_comment_2,
    derivations.supplier_s_suppkey AS supplier_s_suppkey_2,
    derivations.supplier_s_name AS supplier_s_name_2,
    derivations.supplier_s_address AS supplier_s_address_2,
    derivations.supplier_s_nationkey AS supplier_s_nationkey_2,
    derivations.supplier_s_phone AS supplier_s_phone_2,
    derivations.supplier_s_acctbal AS supplier_s_acctbal_2,
    derivations.supplier_s_comment AS supplier_s_comment_2,
    derivations.nation_n_nationkey AS nation_n_nationkey_2,
    derivations.nation_n_name AS nation_n_name_2,
    derivations.nation_n_regionkey AS nation_n_regionkey_2,
    derivations.nation_n_comment AS nation_n_comment_2,
    derivations.region_r_regionkey AS region_r_regionkey_2,
    derivations.region_r_name AS region_r_name_2,
    derivations.region_r_comment AS region_r_comment_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.s_acctbal, result.s_name, result.n_name, result.p_partkey, result.p_mfgr,
  result.s_address, result.s_phone, result.s_comment, derivations.part_p_partkey,
  derivations.part_p_name AS p_name, derivations.part_p_mfgr,
  derivations.part_p_brand AS p_brand, derivations.part_p_type AS p_type,
  derivations.part_p_size AS p_size, derivations.part_p_container AS p_container,
  derivations.part_p_retailprice AS p_retailprice, derivations.part_p_comment AS p_comment,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.supplier_s_name,
  derivations.supplier_s_address, derivations.supplier_s_nationkey AS s_nationkey,
  derivations.supplier_s_phone, derivations.supplier_s_acctbal,
  derivations.supplier_s_comment, derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.partsupp_ps_availqty AS ps_availqty,
  derivations.partsupp_ps_supplycost AS ps_supplycost,
  derivations.partsupp_ps_comment AS ps_comment,
  derivations.nation_n_nationkey AS n_nationkey, derivations.nation_n_name,
  derivations.nation_n_regionkey AS n_regionkey, derivations.nation_n_comment AS n_comment,
  derivations.region_r_regionkey AS r_regionkey, derivations.region_r_name AS r_name,
  derivations.region_r_comment AS r_comment,
  derivations.partsupp_ps_partkey_2 AS partsupp_ps_partkey,
  derivations.partsupp_ps_suppkey_2 AS partsupp_ps_suppkey,
  derivations.partsupp_ps_availqty_2 AS partsupp_ps_availqty,
  derivations.partsupp_ps_supplycost_2 AS partsupp_ps_supplycost,
  derivations.partsupp_ps_comment_2 AS partsupp_ps_comment,
  derivations.supplier_s_suppkey_2 AS supplier_s_suppkey, derivations.supplier_s_name_2,
  derivations.supplier_s_address_2,
  derivations.supplier_s_nationkey_2 AS supplier_s_nationkey, derivations.supplier_s_phone_2,
  derivations.supplier_s_acctbal_2, derivations.supplier_s_comment_2,
  derivations.nation_n_nationkey_2 AS nation_n_nationkey, derivations.nation_n_name_2,
  derivations.nation_n_regionkey_2 AS nation_n_regionkey,
  derivations.nation_n_comment_2 AS nation_n_comment,
  derivations.region_r_regionkey_2 AS region_r_regionkey,
  derivations.region_r_name_2 AS region_r_name,
  derivations.region_r_comment_2 AS region_r_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q02: eager
WITH found_part AS MATERIALIZED (
  SELECT DISTINCT ON (rk.part_p_partkey) rk.part_p_partkey AS p_partkey, rk.p_name, rk.part_p_mfgr AS p_mfgr, rk.p_brand, rk.p_type,
    rk.p_size, rk.p_container, rk.p_retailprice, rk.p_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.s_suppkey) rk.s_suppkey, rk.supplier_s_name AS s_name, rk.supplier_s_address AS s_address,
    rk.s_nationkey, rk.supplier_s_phone AS s_phone, rk.supplier_s_acctbal AS s_acctbal,
    rk.supplier_s_comment AS s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT ON (rk.ps_partkey, rk.ps_suppkey) rk.ps_partkey, rk.ps_suppkey, rk.ps_availqty, rk.ps_supplycost, rk.ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.nation_n_name AS n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_region AS MATERIALIZED (
  SELECT DISTINCT ON (rk.r_regionkey) rk.r_regionkey, rk.r_name, rk.r_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
),
found_partsupp_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.partsupp_ps_partkey, rk.partsupp_ps_suppkey) rk.partsupp_ps_partkey AS ps_partkey, rk.partsupp_ps_suppkey AS ps_suppkey,
    rk.partsupp_ps_availqty AS ps_availqty, rk.partsupp_ps_supplycost AS ps_supplycost,
    rk.partsupp_ps_comment AS ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.partsupp_ps_partkey IS NOT NULL
    AND rk.partsupp_ps_suppkey IS NOT NULL
),
found_supplier_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.supplier_s_suppkey) rk.supplier_s_suppkey AS s_suppkey, rk.supplier_s_name_2 AS s_name,
    rk.supplier_s_address_2 AS s_address, rk.supplier_s_nationkey AS s_nationkey,
    rk.supplier_s_phone_2 AS s_phone, rk.supplier_s_acctbal_2 AS s_acctbal,
    rk.supplier_s_comment_2 AS s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.supplier_s_suppkey IS NOT NULL
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.nation_n_nationkey) rk.nation_n_nationkey AS n_nationkey, rk.nation_n_name_2 AS n_name,
    rk.nation_n_regionkey AS n_regionkey, rk.nation_n_comment AS n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.nation_n_nationkey IS NOT NULL
),
found_region_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.region_r_regionkey) rk.region_r_regionkey AS r_regionkey, rk.region_r_name AS r_name,
    rk.region_r_comment AS r_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_acctbal = '1995'::numeric
    AND rk.s_name = 'x'::bpchar
    AND rk.n_name = 'x'::bpchar
    AND rk.p_partkey = '1995'::integer
    AND rk.p_mfgr = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.s_phone = 'x'::bpchar
    AND rk.s_comment = 'x'::character varying
    AND rk.region_r_regionkey IS NOT NULL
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
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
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
SELECT 4 AS part, (SELECT count(*) FROM found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM (
  SELECT found_region.*
  FROM found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
) AS region
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_partsupp_2 AS found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM (
  SELECT found_partsupp.*
  FROM found_partsupp_2 AS found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
) AS partsupp
UNION ALL
SELECT 6 AS part, (SELECT count(*) FROM found_supplier_2 AS found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment)::text AS source_row
FROM (
  SELECT found_supplier.*
  FROM found_supplier_2 AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
) AS supplier
UNION ALL
SELECT 7 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
UNION ALL
SELECT 8 AS part, (SELECT count(*) FROM found_region_2 AS found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment)::text AS source_row
FROM (
  SELECT found_region.*
  FROM found_region_2 AS found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
) AS region;

-- q02: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT supplier.s_acctbal, supplier.s_name, nation.n_name, part.p_partkey, part.p_mfgr,
    supplier.s_address, supplier.s_phone, supplier.s_comment, supplier.s_suppkey,
    partsupp.ctid AS partsupp_row, nation.n_nationkey, region.r_regionkey
  FROM public.part, public.supplier, public.partsupp, public.nation, public.region,
    LATERAL (
    SELECT min(partsupp_2.ps_supplycost) AS min
    FROM public.partsupp AS partsupp_2, public.supplier AS supplier_2, public.nation AS nation_2,
      public.region AS region_2
    WHERE part.p_partkey = partsupp_2.ps_partkey
      AND supplier_2.s_suppkey = partsupp_2.ps_suppkey
      AND supplier_2.s_nationkey = nation_2.n_nationkey
      AND nation_2.n_regionkey = region_2.r_regionkey
      AND region_2.r_name = 'EUROPE'
    GROUP BY ()
  ) AS aggregate
  WHERE part.p_partkey = '1995'::integer
    AND partsupp.ps_partkey = '1995'::integer
    AND part.p_size = 15
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_acctbal = '1995'::numeric
    AND supplier.s_name = 'x'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND part.p_mfgr = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_phone = 'x'::bpchar
    AND supplier.s_comment = 'x'::character varying
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
    AND part.p_type LIKE '%BRASS'
    AND partsupp.ps_supplycost = aggregate.min
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
found_region AS MATERIALIZED (
  SELECT DISTINCT joined.r_regionkey
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, supplier.s_suppkey, nation.n_nationkey, region.r_regionkey
  FROM public.partsupp, public.supplier, public.nation, public.region
  WHERE partsupp.ps_partkey = '1995'::integer
    AND region.r_name = 'EUROPE'::bpchar
    AND supplier.s_suppkey = partsupp.ps_suppkey
    AND supplier.s_nationkey = nation.n_nationkey
    AND nation.n_regionkey = region.r_regionkey
),
found_nation_2 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined_2 AS joined
),
found_region_2 AS MATERIALIZED (
  SELECT DISTINCT joined.r_regionkey
  FROM joined_2 AS joined
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment, part.xmin)::text AS source_row
FROM public.part
WHERE part.p_partkey = '1995'::integer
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
SELECT 2 AS part,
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
SELECT 4 AS part, (SELECT count(*) FROM found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment, region.xmin)::text AS source_row
FROM public.region
WHERE region.r_regionkey = ANY (ARRAY(
  SELECT found_region.r_regionkey
  FROM found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part,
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
SELECT 6 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.s_suppkey FROM joined_2 AS joined) AS found_supplier
) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM (SELECT joined.s_suppkey FROM joined_2 AS joined) AS found_supplier
  ORDER BY found_supplier.s_suppkey
  LIMIT 50
))
UNION ALL
SELECT 7 AS part, (SELECT count(*) FROM found_nation_2 AS found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation_2 AS found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 8 AS part, (SELECT count(*) FROM found_region_2 AS found_region) AS total,
  ROW(region.r_regionkey, region.r_name, region.r_comment, region.xmin)::text AS source_row
FROM public.region
WHERE region.r_regionkey = ANY (ARRAY(
  SELECT found_region.r_regionkey
  FROM found_region_2 AS found_region
  ORDER BY found_region.r_regionkey
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT joined.s_acctbal, joined.s_name, joined.n_name, joined.p_partkey, joined.p_mfgr,
        joined.s_address, joined.s_phone, joined.s_comment
      FROM joined
    ) AS result
    WHERE result.s_acctbal = '1995'::numeric
      AND result.s_name = 'x'::bpchar
      AND result.n_name = 'x'::bpchar
      AND result.p_partkey = '1995'::integer
      AND result.p_mfgr = 'x'::bpchar
      AND result.s_address = 'x'::character varying
      AND result.s_phone = 'x'::bpchar
      AND result.s_comment = 'x'::character varying
  )
  LIMIT 1
);

