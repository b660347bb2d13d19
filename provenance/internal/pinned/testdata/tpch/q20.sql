-- q20: auto
WITH joined AS MATERIALIZED (
  SELECT supplier.s_suppkey, nation.n_nationkey
  FROM public.supplier, public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_nationkey = nation.n_nationkey
    AND supplier.s_suppkey IN (
      SELECT partsupp.ps_suppkey
      FROM public.partsupp
      WHERE partsupp.ps_partkey IN (
        SELECT part.p_partkey
        FROM public.part
        WHERE part.p_name LIKE 'forest%'
      )
        AND partsupp.ps_availqty > (
          SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
          FROM public.lineitem
          WHERE lineitem.l_partkey = partsupp.ps_partkey
            AND lineitem.l_suppkey = partsupp.ps_suppkey
            AND lineitem.l_shipdate >= '1994-01-01'::date
            AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
          GROUP BY ()
        )
    )
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, partsupp.ps_partkey, partsupp.ps_suppkey
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT joined.partsupp_row
  FROM joined_2 AS joined
),
outer_rows_2 AS MATERIALIZED (
  SELECT DISTINCT joined.ps_partkey
  FROM joined_2 AS joined
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM outer_rows_2 AS outer_rows
    WHERE part.p_partkey = outer_rows.ps_partkey
  )
),
outer_rows_3 AS MATERIALIZED (
  SELECT DISTINCT joined.ps_partkey, joined.ps_suppkey
  FROM joined_2 AS joined
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT lineitem.ctid AS lineitem_row
  FROM outer_rows_3 AS outer_rows, public.lineitem
  WHERE lineitem.l_partkey = outer_rows.ps_partkey
    AND lineitem.l_suppkey = outer_rows.ps_suppkey
    AND lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
)
SELECT 0 AS part,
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
SELECT 1 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM found_partsupp
  ORDER BY found_partsupp.partsupp_row
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
));

-- q20: minimized
WITH selected (s_name, s_address) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying)
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT partsupp.ps_suppkey
    FROM public.partsupp
    WHERE partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
      AND partsupp.ps_availqty > (
        SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
        FROM public.lineitem
        WHERE lineitem.l_partkey = partsupp.ps_partkey
          AND lineitem.l_suppkey = partsupp.ps_suppkey
          AND lineitem.l_shipdate >= '1994-01-01'::date
          AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
        GROUP BY ()
      )
  )
    AND EXISTS (
      SELECT
      FROM selected, public.nation
      WHERE nation.n_name = 'CANADA'::bpchar
        AND supplier.s_name = selected.s_name
        AND supplier.s_address = selected.s_address
        AND supplier.s_nationkey = nation.n_nationkey
    )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND EXISTS (
      SELECT
      FROM selected, public.supplier
      WHERE supplier.s_name = selected.s_name
        AND supplier.s_address = selected.s_address
        AND supplier.s_nationkey = nation.n_nationkey
        AND supplier.s_suppkey IN (
          SELECT partsupp.ps_suppkey
          FROM public.partsupp
          WHERE partsupp.ps_partkey IN (
            SELECT part.p_partkey
            FROM public.part
            WHERE part.p_name LIKE 'forest%'
          )
            AND partsupp.ps_availqty > (
              SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
              FROM public.lineitem
              WHERE lineitem.l_partkey = partsupp.ps_partkey
                AND lineitem.l_suppkey = partsupp.ps_suppkey
                AND lineitem.l_shipdate >= '1994-01-01'::date
                AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
              GROUP BY ()
            )
        )
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT supplier.s_suppkey
  FROM selected, public.supplier, public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND supplier.s_name = selected.s_name
    AND supplier.s_address = selected.s_address
    AND supplier.s_nationkey = nation.n_nationkey
    AND supplier.s_suppkey IN (
      SELECT partsupp.ps_suppkey
      FROM public.partsupp
      WHERE partsupp.ps_partkey IN (
        SELECT part.p_partkey
        FROM public.part
        WHERE part.p_name LIKE 'forest%'
      )
        AND partsupp.ps_availqty > (
          SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
          FROM public.lineitem
          WHERE lineitem.l_partkey = partsupp.ps_partkey
            AND lineitem.l_suppkey = partsupp.ps_suppkey
            AND lineitem.l_shipdate >= '1994-01-01'::date
            AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
          GROUP BY ()
        )
    )
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE partsupp.ps_partkey IN (
    SELECT part.p_partkey
    FROM public.part
    WHERE part.p_name LIKE 'forest%'
  )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
    AND EXISTS (
      SELECT
      FROM outer_rows
      WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    )
),
outer_rows_2 AS MATERIALIZED (
  SELECT DISTINCT partsupp.ps_partkey
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM outer_rows_2 AS outer_rows
    WHERE part.p_partkey = outer_rows.ps_partkey
  )
),
outer_rows_3 AS MATERIALIZED (
  SELECT DISTINCT partsupp.ps_partkey, partsupp.ps_suppkey
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND EXISTS (
      SELECT
      FROM outer_rows_3 AS outer_rows
      WHERE lineitem.l_partkey = outer_rows.ps_partkey
        AND lineitem.l_suppkey = outer_rows.ps_suppkey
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
SELECT 1 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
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
SELECT 3 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q20: naive
WITH selected (s_name, s_address) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying)
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT partsupp.ps_suppkey
    FROM public.partsupp
    WHERE partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
      AND partsupp.ps_availqty > (
        SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
        FROM public.lineitem
        WHERE lineitem.l_partkey = partsupp.ps_partkey
          AND lineitem.l_suppkey = partsupp.ps_suppkey
          AND lineitem.l_shipdate >= '1994-01-01'::date
          AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
        GROUP BY ()
      )
  )
    AND EXISTS (
      SELECT
      FROM selected, public.nation
      WHERE nation.n_name = 'CANADA'::bpchar
        AND supplier.s_name = selected.s_name
        AND supplier.s_address = selected.s_address
        AND supplier.s_nationkey = nation.n_nationkey
    )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND EXISTS (
      SELECT
      FROM selected, public.supplier
      WHERE supplier.s_name = selected.s_name
        AND supplier.s_address = selected.s_address
        AND supplier.s_nationkey = nation.n_nationkey
        AND supplier.s_suppkey IN (
          SELECT partsupp.ps_suppkey
          FROM public.partsupp
          WHERE partsupp.ps_partkey IN (
            SELECT part.p_partkey
            FROM public.part
            WHERE part.p_name LIKE 'forest%'
          )
            AND partsupp.ps_availqty > (
              SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
              FROM public.lineitem
              WHERE lineitem.l_partkey = partsupp.ps_partkey
                AND lineitem.l_suppkey = partsupp.ps_suppkey
                AND lineitem.l_shipdate >= '1994-01-01'::date
                AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
              GROUP BY ()
            )
        )
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT supplier.s_suppkey
  FROM selected, public.supplier, public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND supplier.s_name = selected.s_name
    AND supplier.s_address = selected.s_address
    AND supplier.s_nationkey = nation.n_nationkey
    AND supplier.s_suppkey IN (
      SELECT partsupp.ps_suppkey
      FROM public.partsupp
      WHERE partsupp.ps_partkey IN (
        SELECT part.p_partkey
        FROM public.part
        WHERE part.p_name LIKE 'forest%'
      )
        AND partsupp.ps_availqty > (
          SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
          FROM public.lineitem
          WHERE lineitem.l_partkey = partsupp.ps_partkey
            AND lineitem.l_suppkey = partsupp.ps_suppkey
            AND lineitem.l_shipdate >= '1994-01-01'::date
            AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
          GROUP BY ()
        )
    )
),
found_partsupp AS MATERIALIZED (
  SELECT partsupp.*
  FROM public.partsupp
  WHERE partsupp.ps_partkey IN (
    SELECT part.p_partkey
    FROM public.part
    WHERE part.p_name LIKE 'forest%'
  )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
    AND EXISTS (
      SELECT
      FROM outer_rows
      WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    )
),
outer_rows_2 AS MATERIALIZED (
  SELECT DISTINCT partsupp.ps_partkey
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
found_part AS MATERIALIZED (
  SELECT part.*
  FROM public.part
  WHERE part.p_name LIKE 'forest%'
    AND EXISTS (
      SELECT
      FROM outer_rows_2 AS outer_rows
      WHERE part.p_partkey = outer_rows.ps_partkey
    )
),
outer_rows_3 AS MATERIALIZED (
  SELECT DISTINCT partsupp.ps_partkey, partsupp.ps_suppkey
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
    AND EXISTS (
      SELECT
      FROM outer_rows_3 AS outer_rows
      WHERE lineitem.l_partkey = outer_rows.ps_partkey
        AND lineitem.l_suppkey = outer_rows.ps_suppkey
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
SELECT 1 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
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
SELECT 3 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q20: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (s_name, s_address, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, supplier.s_suppkey, nation.n_nationkey,
    dense_rank() OVER (ORDER BY supplier.s_suppkey) AS row_number_2
  FROM result, public.supplier, public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_nationkey = nation.n_nationkey
    AND supplier.s_suppkey IN (
      SELECT partsupp.ps_suppkey
      FROM public.partsupp
      WHERE partsupp.ps_partkey IN (
        SELECT part.p_partkey
        FROM public.part
        WHERE part.p_name LIKE 'forest%'
      )
        AND partsupp.ps_availqty > (
          SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
          FROM public.lineitem
          WHERE lineitem.l_partkey = partsupp.ps_partkey
            AND lineitem.l_suppkey = partsupp.ps_suppkey
            AND lineitem.l_shipdate >= '1994-01-01'::date
            AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
          GROUP BY ()
        )
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.s_suppkey, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT outer_rows.row_number, partsupp.ps_partkey, partsupp.ps_suppkey,
    dense_rank() OVER (ORDER BY partsupp.ps_partkey) AS row_number_2,
    dense_rank() OVER (ORDER BY partsupp.ps_partkey, partsupp.ps_suppkey) AS row_number_3
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
outer_rows_2 AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.ps_partkey, joined.row_number_2 AS row_number
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT outer_rows.row_number, part.p_partkey
  FROM outer_rows_2 AS outer_rows, public.part
  WHERE part.p_partkey = outer_rows.ps_partkey
),
derivations_3 AS (
  SELECT joined.row_number, joined.p_partkey AS part_p_partkey
  FROM joined_3 AS joined
),
outer_rows_3 AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_3) joined.ps_partkey, joined.ps_suppkey, joined.row_number_3 AS row_number
  FROM joined_2 AS joined
),
joined_4 AS (
  SELECT outer_rows.row_number, lineitem.l_orderkey, lineitem.l_linenumber
  FROM outer_rows_3 AS outer_rows, public.lineitem
  WHERE lineitem.l_partkey = outer_rows.ps_partkey
    AND lineitem.l_suppkey = outer_rows.ps_suppkey
    AND lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
),
derivations_4 AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber
  FROM joined_4 AS joined
),
derivations_2 AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, derivations.part_p_partkey,
    derivations_2.lineitem_l_orderkey, derivations_2.lineitem_l_linenumber
  FROM ((joined_2 AS joined FULL JOIN derivations_3 AS derivations ON derivations.row_number = joined.row_number_2) FULL JOIN derivations_4 AS derivations_2 ON derivations_2.row_number = joined.row_number_3)
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.n_nationkey AS nation_n_nationkey, derivations.partsupp_ps_partkey,
    derivations.partsupp_ps_suppkey, derivations.part_p_partkey,
    derivations.lineitem_l_orderkey, derivations.lineitem_l_linenumber
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.s_name, result.s_address, derivations.supplier_s_suppkey AS s_suppkey,
  derivations.nation_n_nationkey AS n_nationkey,
  derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey, derivations.part_p_partkey AS p_partkey,
  derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q20: hybrid
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT rk.ps_partkey, rk.ps_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_part AS MATERIALIZED (
  SELECT DISTINCT rk.p_partkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.l_orderkey IS NOT NULL
    AND rk.l_linenumber IS NOT NULL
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
SELECT 1 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment)::text AS source_row
FROM public.partsupp
WHERE (partsupp.ps_partkey, partsupp.ps_suppkey) IN (
  SELECT found_partsupp.*
  FROM found_partsupp
  ORDER BY found_partsupp.ps_partkey, found_partsupp.ps_suppkey
  LIMIT 50
)
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM public.part
WHERE part.p_partkey = ANY (ARRAY(
  SELECT found_part.p_partkey
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
);

-- q20: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (s_name, s_address, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::character varying, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, supplier.s_suppkey, supplier.s_name, supplier.s_address,
    supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment,
    nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment,
    dense_rank() OVER (ORDER BY supplier.s_suppkey) AS row_number_2
  FROM result, public.supplier, public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_nationkey = nation.n_nationkey
    AND supplier.s_suppkey IN (
      SELECT partsupp.ps_suppkey
      FROM public.partsupp
      WHERE partsupp.ps_partkey IN (
        SELECT part.p_partkey
        FROM public.part
        WHERE part.p_name LIKE 'forest%'
      )
        AND partsupp.ps_availqty > (
          SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
          FROM public.lineitem
          WHERE lineitem.l_partkey = partsupp.ps_partkey
            AND lineitem.l_suppkey = partsupp.ps_suppkey
            AND lineitem.l_shipdate >= '1994-01-01'::date
            AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
          GROUP BY ()
        )
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.s_suppkey, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT outer_rows.row_number, partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty,
    partsupp.ps_supplycost, partsupp.ps_comment,
    dense_rank() OVER (ORDER BY partsupp.ps_partkey) AS row_number_2,
    dense_rank() OVER (ORDER BY partsupp.ps_partkey, partsupp.ps_suppkey) AS row_number_3
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
outer_rows_2 AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.ps_partkey, joined.row_number_2 AS row_number
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT outer_rows.row_number, part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type,
    part.p_size, part.p_container, part.p_retailprice, part.p_comment
  FROM outer_rows_2 AS outer_rows, public.part
  WHERE part.p_partkey = outer_rows.ps_partkey
),
derivations_3 AS (
  SELECT joined.row_number, joined.p_partkey AS part_p_partkey, joined.p_name AS part_p_name,
    joined.p_mfgr AS part_p_mfgr, joined.p_brand AS part_p_brand, joined.p_type AS part_p_type,
    joined.p_size AS part_p_size, joined.p_container AS part_p_container,
    joined.p_retailprice AS part_p_retailprice, joined.p_comment AS part_p_comment
  FROM joined_3 AS joined
),
outer_rows_3 AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_3) joined.ps_partkey, joined.ps_suppkey, joined.row_number_3 AS row_number
  FROM joined_2 AS joined
),
joined_4 AS (
  SELECT outer_rows.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment
  FROM outer_rows_3 AS outer_rows, public.lineitem
  WHERE lineitem.l_partkey = outer_rows.ps_partkey
    AND lineitem.l_suppkey = outer_rows.ps_suppkey
    AND lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
),
derivations_4 AS (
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
  FROM joined_4 AS joined
),
derivations_2 AS (
  SELECT joined.row_number, joined.ps_partkey AS partsupp_ps_partkey,
    joined.ps_suppkey AS partsupp_ps_suppkey, joined.ps_availqty AS partsupp_ps_availqty,
    joined.ps_supplycost AS partsupp_ps_supplycost, joined.ps_comment AS partsupp_ps_comment,
    derivations.part_p_partkey, derivations.part_p_name, derivations.part_p_mfgr,
    derivations.part_p_brand, derivations.part_p_type, derivations.part_p_size,
    derivations.part_p_container, derivations.part_p_retailprice, derivations.part_p_comment,
    derivations_2.lineitem_l_orderkey, derivations_2.lineitem_l_linenumber,
    derivations_2.lineitem_l_partkey, derivations_2.lineitem_l_suppkey,
    derivations_2.lineitem_l_quantity, derivations_2.lineitem_l_extendedprice,
    derivations_2.lineitem_l_discount, derivations_2.lineitem_l_tax,
    derivations_2.lineitem_l_returnflag, derivations_2.lineitem_l_linestatus,
    derivations_2.lineitem_l_shipdate, derivations_2.lineitem_l_commitdate,
    derivations_2.lineitem_l_receiptdate, derivations_2.lineitem_l_shipinstruct,
    derivations_2.lineitem_l_shipmode, derivations_2.lineitem_l_comment
  FROM ((joined_2 AS joined FULL JOIN derivations_3 AS derivations ON derivations.row_number = joined.row_number_2) FULL JOIN derivations_4 AS derivations_2 ON derivations_2.row_number = joined.row_number_3)
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.s_name AS supplier_s_name, joined.s_address AS supplier_s_address,
    joined.s_nationkey AS supplier_s_nationkey, joined.s_phone AS supplier_s_phone,
    joined.s_acctbal AS supplier_s_acctbal, joined.s_comment AS supplier_s_comment,
    joined.n_nationkey AS nation_n_nationkey, joined.n_name AS nation_n_name,
    joined.n_regionkey AS nation_n_regionkey, joined.n_comment AS nation_n_comment,
    derivations.partsupp_ps_partkey, derivations.partsupp_ps_suppkey,
    derivations.partsupp_ps_availqty, derivations.partsupp_ps_supplycost,
    derivations.partsupp_ps_comment, derivations.part_p_partkey, derivations.part_p_name,
    derivations.part_p_mfgr, derivations.part_p_brand, derivations.part_p_type,
    derivations.part_p_size, derivations.part_p_container, derivations.part_p_retailprice,
    derivations.part_p_comment, derivations.lineitem_l_orderkey,
    derivations.lineitem_l_linenumber, derivations.lineitem_l_partkey,
    derivations.lineitem_l_suppkey, derivations.lineitem_l_quantity,
    derivations.lineitem_l_extendedprice, derivations.lineitem_l_discount,
    derivations.lineitem_l_tax, derivations.lineitem_l_returnflag,
    derivations.lineitem_l_linestatus, derivations.lineitem_l_shipdate,
    derivations.lineitem_l_commitdate, derivations.lineitem_l_receiptdate,
    derivations.lineitem_l_shipinstruct, derivations.lineitem_l_shipmode,
    derivations.lineitem_l_comment
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.s_name, result.s_address, derivations.supplier_s_suppkey AS s_suppkey,
  derivations.supplier_s_name, derivations.supplier_s_address,
  derivations.supplier_s_nationkey AS s_nationkey, derivations.supplier_s_phone AS s_phone,
  derivations.supplier_s_acctbal AS s_acctbal, derivations.supplier_s_comment AS s_comment,
  derivations.nation_n_nationkey AS n_nationkey, derivations.nation_n_name AS n_name,
  derivations.nation_n_regionkey AS n_regionkey, derivations.nation_n_comment AS n_comment,
  derivations.partsupp_ps_partkey AS ps_partkey,
  derivations.partsupp_ps_suppkey AS ps_suppkey,
  derivations.partsupp_ps_availqty AS ps_availqty,
  derivations.partsupp_ps_supplycost AS ps_supplycost,
  derivations.partsupp_ps_comment AS ps_comment, derivations.part_p_partkey AS p_partkey,
  derivations.part_p_name AS p_name, derivations.part_p_mfgr AS p_mfgr,
  derivations.part_p_brand AS p_brand, derivations.part_p_type AS p_type,
  derivations.part_p_size AS p_size, derivations.part_p_container AS p_container,
  derivations.part_p_retailprice AS p_retailprice, derivations.part_p_comment AS p_comment,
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
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q20: eager
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.s_suppkey) rk.s_suppkey, rk.supplier_s_name AS s_name, rk.supplier_s_address AS s_address,
    rk.s_nationkey, rk.s_phone, rk.s_acctbal, rk.s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT ON (rk.ps_partkey, rk.ps_suppkey) rk.ps_partkey, rk.ps_suppkey, rk.ps_availqty, rk.ps_supplycost, rk.ps_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_part AS MATERIALIZED (
  SELECT DISTINCT ON (rk.p_partkey) rk.p_partkey, rk.p_name, rk.p_mfgr, rk.p_brand, rk.p_type, rk.p_size, rk.p_container,
    rk.p_retailprice, rk.p_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.s_name = 'x'::bpchar
    AND rk.s_address = 'x'::character varying
    AND rk.l_orderkey IS NOT NULL
    AND rk.l_linenumber IS NOT NULL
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
SELECT 1 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation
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
SELECT 3 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q20: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT supplier.s_name, supplier.s_address, supplier.s_suppkey, nation.n_nationkey
  FROM public.supplier, public.nation
  WHERE nation.n_name = 'CANADA'::bpchar
    AND supplier.s_name = 'x'::bpchar
    AND supplier.s_address = 'x'::character varying
    AND supplier.s_nationkey = nation.n_nationkey
    AND supplier.s_suppkey IN (
      SELECT partsupp.ps_suppkey
      FROM public.partsupp
      WHERE partsupp.ps_partkey IN (
        SELECT part.p_partkey
        FROM public.part
        WHERE part.p_name LIKE 'forest%'
      )
        AND partsupp.ps_availqty > (
          SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
          FROM public.lineitem
          WHERE lineitem.l_partkey = partsupp.ps_partkey
            AND lineitem.l_suppkey = partsupp.ps_suppkey
            AND lineitem.l_shipdate >= '1994-01-01'::date
            AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
          GROUP BY ()
        )
    )
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT partsupp.ctid AS partsupp_row, partsupp.ps_partkey, partsupp.ps_suppkey
  FROM outer_rows, public.partsupp
  WHERE partsupp.ps_suppkey = outer_rows.s_suppkey
    AND partsupp.ps_partkey IN (
      SELECT part.p_partkey
      FROM public.part
      WHERE part.p_name LIKE 'forest%'
    )
    AND partsupp.ps_availqty > (
      SELECT 0.5 * sum(lineitem.l_quantity) AS "?column?"
      FROM public.lineitem
      WHERE lineitem.l_partkey = partsupp.ps_partkey
        AND lineitem.l_suppkey = partsupp.ps_suppkey
        AND lineitem.l_shipdate >= '1994-01-01'::date
        AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
      GROUP BY ()
    )
),
found_partsupp AS MATERIALIZED (
  SELECT DISTINCT joined.partsupp_row
  FROM joined_2 AS joined
),
outer_rows_2 AS MATERIALIZED (
  SELECT DISTINCT joined.ps_partkey
  FROM joined_2 AS joined
),
found_part AS MATERIALIZED (
  SELECT part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size,
    part.p_container, part.p_retailprice, part.p_comment, part.xmin AS row_version
  FROM public.part
  WHERE EXISTS (
    SELECT
    FROM outer_rows_2 AS outer_rows
    WHERE part.p_partkey = outer_rows.ps_partkey
  )
),
outer_rows_3 AS MATERIALIZED (
  SELECT DISTINCT joined.ps_partkey, joined.ps_suppkey
  FROM joined_2 AS joined
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT lineitem.ctid AS lineitem_row
  FROM outer_rows_3 AS outer_rows, public.lineitem
  WHERE lineitem.l_partkey = outer_rows.ps_partkey
    AND lineitem.l_suppkey = outer_rows.ps_suppkey
    AND lineitem.l_shipdate >= '1994-01-01'::date
    AND lineitem.l_shipdate < ('1994-01-01'::date + '1'::interval year)
)
SELECT 0 AS part,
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
SELECT 1 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey = ANY (ARRAY(
  SELECT found_nation.n_nationkey
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_partsupp) AS total,
  ROW(partsupp.ps_partkey, partsupp.ps_suppkey, partsupp.ps_availqty, partsupp.ps_supplycost, partsupp.ps_comment, partsupp.xmin)::text AS source_row
FROM public.partsupp
WHERE partsupp.ctid = ANY (ARRAY(
  SELECT found_partsupp.partsupp_row
  FROM found_partsupp
  ORDER BY found_partsupp.partsupp_row
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_part) AS total,
  ROW(part.p_partkey, part.p_name, part.p_mfgr, part.p_brand, part.p_type, part.p_size, part.p_container, part.p_retailprice, part.p_comment, part.row_version)::text AS source_row
FROM (
  SELECT found_part.*
  FROM found_part
  ORDER BY found_part.p_partkey
  LIMIT 50
) AS part
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, lineitem.xmin)::text AS source_row
FROM public.lineitem
WHERE lineitem.ctid = ANY (ARRAY(
  SELECT found_lineitem.lineitem_row
  FROM found_lineitem
  ORDER BY found_lineitem.lineitem_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.s_name, joined.s_address FROM joined) AS result
    WHERE result.s_name = 'x'::bpchar
      AND result.s_address = 'x'::character varying
  )
  LIMIT 1
);

