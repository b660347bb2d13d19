-- q22: auto
WITH found_customer AS MATERIALIZED (
  SELECT customer.c_custkey
  FROM public.customer
  WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND customer.c_acctbal > (
      SELECT avg(customer_2.c_acctbal) AS avg
      FROM public.customer AS customer_2
      WHERE customer_2.c_acctbal > 0.00
        AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      GROUP BY ()
    )
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND substring(customer.c_phone, 1, 2) = 'x'::text
),
found_customer_2 AS MATERIALIZED (
  SELECT customer.c_custkey
  FROM public.customer
  WHERE customer.c_acctbal > 0.00
    AND substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
)
SELECT 0 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_customer_2 AS found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM found_customer_2 AS found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
));

-- q22: minimized
WITH selected (cntrycode, numcust, totacctbal) AS MATERIALIZED (
  VALUES ('x'::text, '1995'::bigint, '1995'::numeric)
),
selected_custsale AS MATERIALIZED (
  SELECT DISTINCT custsale.cntrycode, custsale.c_acctbal
  FROM selected,
    (
    SELECT substring(customer.c_phone, 1, 2) AS cntrycode, customer.c_acctbal
    FROM public.customer
    WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      AND customer.c_acctbal > (
        SELECT avg(customer_2.c_acctbal) AS avg
        FROM public.customer AS customer_2
        WHERE customer_2.c_acctbal > 0.00
          AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
        GROUP BY ()
      )
      AND NOT EXISTS (
        SELECT
        FROM public.orders
        WHERE orders.o_custkey = customer.c_custkey
      )
  ) AS custsale
  WHERE custsale.cntrycode = selected.cntrycode
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND EXISTS (
      SELECT
      FROM selected_custsale
      WHERE customer.c_acctbal = selected_custsale.c_acctbal
        AND substring(customer.c_phone, 1, 2) = selected_custsale.cntrycode
    )
),
found_customer_2 AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_acctbal > 0.00
    AND substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND EXISTS (SELECT FROM selected_custsale)
)
SELECT 0 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_customer_2 AS found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer_2 AS found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer;

-- q22: naive
WITH selected (cntrycode, numcust, totacctbal) AS MATERIALIZED (
  VALUES ('x'::text, '1995'::bigint, '1995'::numeric)
),
selected_custsale AS MATERIALIZED (
  SELECT DISTINCT custsale.cntrycode, custsale.c_acctbal
  FROM selected,
    (
    SELECT substring(customer.c_phone, 1, 2) AS cntrycode, customer.c_acctbal
    FROM public.customer
    WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      AND customer.c_acctbal > (
        SELECT avg(customer_2.c_acctbal) AS avg
        FROM public.customer AS customer_2
        WHERE customer_2.c_acctbal > 0.00
          AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
        GROUP BY ()
      )
      AND NOT EXISTS (
        SELECT
        FROM public.orders
        WHERE orders.o_custkey = customer.c_custkey
      )
  ) AS custsale
  WHERE custsale.cntrycode = selected.cntrycode
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND customer.c_acctbal > (
      SELECT avg(customer_2.c_acctbal) AS avg
      FROM public.customer AS customer_2
      WHERE customer_2.c_acctbal > 0.00
        AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      GROUP BY ()
    )
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND EXISTS (
      SELECT
      FROM selected_custsale
      WHERE customer.c_acctbal = selected_custsale.c_acctbal
        AND substring(customer.c_phone, 1, 2) = selected_custsale.cntrycode
    )
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM selected_custsale, public.customer
  WHERE customer.c_acctbal = selected_custsale.c_acctbal
    AND substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND customer.c_acctbal > (
      SELECT avg(customer_2.c_acctbal) AS avg
      FROM public.customer AS customer_2
      WHERE customer_2.c_acctbal > 0.00
        AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      GROUP BY ()
    )
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND substring(customer.c_phone, 1, 2) = selected_custsale.cntrycode
  LIMIT 1
),
found_customer_2 AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_acctbal > 0.00
    AND substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND EXISTS (SELECT FROM outer_rows)
)
SELECT 0 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_customer_2 AS found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer_2 AS found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer;

-- q22: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (cntrycode, numcust, totacctbal, row_number) AS MATERIALIZED (
  VALUES ('x'::text, '1995'::bigint, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, customer.c_custkey
  FROM result, public.customer
  WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND customer.c_acctbal > (
      SELECT avg(customer_2.c_acctbal) AS avg
      FROM public.customer AS customer_2
      WHERE customer_2.c_acctbal > 0.00
        AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      GROUP BY ()
    )
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND substring(customer.c_phone, 1, 2) = 'x'::text
),
derivations AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey
  FROM joined
)
SELECT result.cntrycode, result.numcust, result.totacctbal,
  derivations.customer_c_custkey AS c_custkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q22: hybrid
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT rk.c_custkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.cntrycode = 'x'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
));

-- q22: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (cntrycode, numcust, totacctbal, row_number) AS MATERIALIZED (
  VALUES ('x'::text, '1995'::bigint, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, customer.c_custkey, customer.c_name, customer.c_address,
    customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment,
    customer.c_comment
  FROM result, public.customer
  WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND customer.c_acctbal > (
      SELECT avg(customer_2.c_acctbal) AS avg
      FROM public.customer AS customer_2
      WHERE customer_2.c_acctbal > 0.00
        AND substring(customer_2.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
      GROUP BY ()
    )
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND substring(customer.c_phone, 1, 2) = 'x'::text
),
joined_2 AS (
  SELECT result.row_number, customer.c_custkey, customer.c_name, customer.c_address,
    customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment,
    customer.c_comment
  FROM result, public.customer
  WHERE customer.c_acctbal > 0.00
    AND substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
),
derivations_2 AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey,
    joined.c_name AS customer_c_name, joined.c_address AS customer_c_address,
    joined.c_nationkey AS customer_c_nationkey, joined.c_phone AS customer_c_phone,
    joined.c_acctbal AS customer_c_acctbal, joined.c_mktsegment AS customer_c_mktsegment,
    joined.c_comment AS customer_c_comment
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey,
    joined.c_name AS customer_c_name, joined.c_address AS customer_c_address,
    joined.c_nationkey AS customer_c_nationkey, joined.c_phone AS customer_c_phone,
    joined.c_acctbal AS customer_c_acctbal, joined.c_mktsegment AS customer_c_mktsegment,
    joined.c_comment AS customer_c_comment,
    derivations.customer_c_custkey AS customer_c_custkey_2,
    derivations.customer_c_name AS customer_c_name_2,
    derivations.customer_c_address AS customer_c_address_2,
    derivations.customer_c_nationkey AS customer_c_nationkey_2,
    derivations.customer_c_phone AS customer_c_phone_2,
    derivations.customer_c_acctbal AS customer_c_acctbal_2,
    derivations.customer_c_mktsegment AS customer_c_mktsegment_2,
    derivations.customer_c_comment AS customer_c_comment_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.cntrycode, result.numcust, result.totacctbal,
  derivations.customer_c_custkey AS c_custkey, derivations.customer_c_name AS c_name,
  derivations.customer_c_address AS c_address,
  derivations.customer_c_nationkey AS c_nationkey, derivations.customer_c_phone AS c_phone,
  derivations.customer_c_acctbal AS c_acctbal,
  derivations.customer_c_mktsegment AS c_mktsegment,
  derivations.customer_c_comment AS c_comment,
  derivations.customer_c_custkey_2 AS customer_c_custkey,
  derivations.customer_c_name_2 AS customer_c_name,
  derivations.customer_c_address_2 AS customer_c_address,
  derivations.customer_c_nationkey_2 AS customer_c_nationkey,
  derivations.customer_c_phone_2 AS customer_c_phone,
  derivations.customer_c_acctbal_2 AS customer_c_acctbal,
  derivations.customer_c_mktsegment_2 AS customer_c_mktsegment,
  derivations.customer_c_comment_2 AS customer_c_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q22: eager
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT ON (rk.c_custkey) rk.c_custkey, rk.c_name, rk.c_address, rk.c_nationkey, rk.c_phone, rk.c_acctbal,
    rk.c_mktsegment, rk.c_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.cntrycode = 'x'::text
),
found_customer_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.customer_c_custkey) rk.customer_c_custkey AS c_custkey, rk.customer_c_name AS c_name,
    rk.customer_c_address AS c_address, rk.customer_c_nationkey AS c_nationkey,
    rk.customer_c_phone AS c_phone, rk.customer_c_acctbal AS c_acctbal,
    rk.customer_c_mktsegment AS c_mktsegment, rk.customer_c_comment AS c_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.cntrycode = 'x'::text
    AND rk.customer_c_custkey IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_customer_2 AS found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer_2 AS found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer;

-- q22: auto, after a commit
WITH joined_2 AS MATERIALIZED (
  SELECT customer.c_acctbal, customer.c_custkey
  FROM public.customer
  WHERE customer.c_acctbal > 0.00
    AND substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
),
joined AS MATERIALIZED (
  SELECT customer.c_phone, customer.c_acctbal, customer.c_custkey
  FROM public.customer
  WHERE substring(customer.c_phone, 1, 2) IN ('13', '31', '23', '29', '30', '18', '17')
    AND customer.c_acctbal > (
      SELECT grouped.avg
      FROM (
        SELECT avg(joined.c_acctbal) AS avg
        FROM joined_2 AS joined
        GROUP BY ()
      ) AS grouped
    )
    AND NOT EXISTS (
      SELECT
      FROM public.orders
      WHERE orders.o_custkey = customer.c_custkey
    )
    AND substring(customer.c_phone, 1, 2) = 'x'::text
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.c_custkey FROM joined) AS found_customer
) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment, customer.xmin)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM (SELECT joined.c_custkey FROM joined) AS found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
))
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.c_custkey FROM joined_2 AS joined) AS found_customer
) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment, customer.xmin)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM (SELECT joined.c_custkey FROM joined_2 AS joined) AS found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.cntrycode, grouped.count AS numcust, grouped.sum AS totacctbal
      FROM (
        SELECT custsale.cntrycode, count(*) AS count, sum(custsale.c_acctbal) AS sum
        FROM (
          SELECT substring(joined.c_phone, 1, 2) AS cntrycode, joined.c_acctbal
          FROM joined
        ) AS custsale
        GROUP BY custsale.cntrycode
      ) AS grouped
    ) AS result
    WHERE result.cntrycode = 'x'::text
      AND result.numcust = '1995'::bigint
      AND result.totacctbal = '1995'::numeric
  )
  LIMIT 1
);

