-- q13: auto
WITH selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.c_custkey
  FROM (
    SELECT customer.c_custkey, count(orders.o_orderkey) AS count
    FROM public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    GROUP BY customer.c_custkey
  ) AS groups
  WHERE groups.count = '1995'::bigint
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE EXISTS (
    SELECT
    FROM selected_groups
    WHERE customer.c_custkey = selected_groups.c_custkey
  )
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT orders.o_orderkey
  FROM selected_groups, public.customer, public.orders
  WHERE customer.c_custkey = selected_groups.c_custkey
    AND customer.c_custkey = orders.o_custkey
    AND orders.o_comment NOT LIKE '%special%requests%'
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
SELECT 1 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
));

-- q13: minimized
WITH selected (c_count, custdist) AS MATERIALIZED (
  VALUES ('1995'::bigint, '1995'::bigint)
),
selected_c_orders AS MATERIALIZED (
  SELECT DISTINCT c_orders.c_custkey, c_orders.c_count
  FROM selected,
    (
    SELECT customer.c_custkey, count(orders.o_orderkey) AS count
    FROM public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    GROUP BY customer.c_custkey
  ) AS c_orders (c_custkey, c_count)
  WHERE c_orders.c_count = selected.c_count
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE EXISTS (
    SELECT
    FROM selected_c_orders
    WHERE customer.c_custkey = selected_c_orders.c_custkey
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_comment NOT LIKE '%special%requests%'
    AND EXISTS (
      SELECT
      FROM selected_c_orders, public.customer
      WHERE customer.c_custkey = selected_c_orders.c_custkey
        AND customer.c_custkey = orders.o_custkey
    )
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
SELECT 1 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders;

-- q13: naive
WITH selected (c_count, custdist) AS MATERIALIZED (
  VALUES ('1995'::bigint, '1995'::bigint)
),
selected_c_orders AS MATERIALIZED (
  SELECT DISTINCT c_orders.c_custkey, c_orders.c_count
  FROM selected,
    (
    SELECT customer.c_custkey, count(orders.o_orderkey) AS count
    FROM public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    GROUP BY customer.c_custkey
  ) AS c_orders (c_custkey, c_count)
  WHERE c_orders.c_count = selected.c_count
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_custkey IN (
    SELECT customer.c_custkey
    FROM selected_c_orders
      CROSS JOIN public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    WHERE customer.c_custkey = selected_c_orders.c_custkey
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_comment NOT LIKE '%special%requests%'
    AND EXISTS (
      SELECT
      FROM selected_c_orders, public.customer
      WHERE customer.c_custkey = selected_c_orders.c_custkey
        AND customer.c_custkey = orders.o_custkey
    )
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
SELECT 1 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders;

-- q13: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (c_count, custdist, row_number) AS MATERIALIZED (
  VALUES ('1995'::bigint, '1995'::bigint, 0)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.c_custkey, result.row_number
  FROM result,
    (
    SELECT customer.c_custkey, count(orders.o_orderkey) AS count
    FROM public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    GROUP BY customer.c_custkey
  ) AS groups
  WHERE groups.count = '1995'::bigint
),
joined AS (
  SELECT DISTINCT ON (selected_groups.row_number, customer.c_custkey, orders.o_orderkey) selected_groups.row_number, customer.c_custkey, orders.o_orderkey
  FROM selected_groups
    CROSS JOIN public.customer
    LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
  WHERE customer.c_custkey = selected_groups.c_custkey
),
derivations AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey,
    joined.o_orderkey AS orders_o_orderkey
  FROM joined
)
SELECT result.c_count, result.custdist, derivations.customer_c_custkey AS c_custkey,
  derivations.orders_o_orderkey AS o_orderkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q13: hybrid
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT rk.c_custkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.c_count = '1995'::bigint
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.c_count = '1995'::bigint
    AND rk.o_orderkey IS NOT NULL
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
SELECT 1 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
));

-- q13: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (c_count, custdist, row_number) AS MATERIALIZED (
  VALUES ('1995'::bigint, '1995'::bigint, 0)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.c_custkey, result.row_number
  FROM result,
    (
    SELECT customer.c_custkey, count(orders.o_orderkey) AS count
    FROM public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    GROUP BY customer.c_custkey
  ) AS groups
  WHERE groups.count = '1995'::bigint
),
joined AS (
  SELECT DISTINCT ON (selected_groups.row_number, customer.c_custkey, orders.o_orderkey) selected_groups.row_number, customer.c_custkey, customer.c_name, customer.c_address,
    customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment,
    customer.c_comment, orders.o_orderkey, orders.o_custkey, orders.o_orderstatus,
    orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk,
    orders.o_shippriority, orders.o_comment
  FROM selected_groups
    CROSS JOIN public.customer
    LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
  WHERE customer.c_custkey = selected_groups.c_custkey
),
derivations AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey,
    joined.c_name AS customer_c_name, joined.c_address AS customer_c_address,
    joined.c_nationkey AS customer_c_nationkey, joined.c_phone AS customer_c_phone,
    joined.c_acctbal AS customer_c_acctbal, joined.c_mktsegment AS customer_c_mktsegment,
    joined.c_comment AS customer_c_comment, joined.o_orderkey AS orders_o_orderkey,
    joined.o_custkey AS orders_o_custkey, joined.o_orderstatus AS orders_o_orderstatus,
    joined.o_totalprice AS orders_o_totalprice, joined.o_orderdate AS orders_o_orderdate,
    joined.o_orderpriority AS orders_o_orderpriority, joined.o_clerk AS orders_o_clerk,
    joined.o_shippriority AS orders_o_shippriority, joined.o_comment AS orders_o_comment
  FROM joined
)
SELECT result.c_count, result.custdist, derivations.customer_c_custkey AS c_custkey,
  derivations.customer_c_name AS c_name, derivations.customer_c_address AS c_address,
  derivations.customer_c_nationkey AS c_nationkey, derivations.customer_c_phone AS c_phone,
  derivations.customer_c_acctbal AS c_acctbal,
  derivations.customer_c_mktsegment AS c_mktsegment,
  derivations.customer_c_comment AS c_comment, derivations.orders_o_orderkey AS o_orderkey,
  derivations.orders_o_custkey AS o_custkey,
  derivations.orders_o_orderstatus AS o_orderstatus,
  derivations.orders_o_totalprice AS o_totalprice,
  derivations.orders_o_orderdate AS o_orderdate,
  derivations.orders_o_orderpriority AS o_orderpriority,
  derivations.orders_o_clerk AS o_clerk, derivations.orders_o_shippriority AS o_shippriority,
  derivations.orders_o_comment AS o_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q13: eager
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT ON (rk.c_custkey) rk.c_custkey, rk.c_name, rk.c_address, rk.c_nationkey, rk.c_phone, rk.c_acctbal,
    rk.c_mktsegment, rk.c_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.c_count = '1995'::bigint
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.o_orderkey) rk.o_orderkey, rk.o_custkey, rk.o_orderstatus, rk.o_totalprice, rk.o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.c_count = '1995'::bigint
    AND rk.o_orderkey IS NOT NULL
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
SELECT 1 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders;

-- q13: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT groups.c_custkey, groups.count
  FROM (
    SELECT customer.c_custkey, count(orders.o_orderkey) AS count
    FROM public.customer
      LEFT JOIN public.orders ON customer.c_custkey = orders.o_custkey AND orders.o_comment NOT LIKE '%special%requests%'
    GROUP BY customer.c_custkey
  ) AS groups
  WHERE groups.count = '1995'::bigint
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT joined.c_custkey
  FROM joined
),
found_customer AS MATERIALIZED (
  SELECT customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey,
    customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment,
    customer.xmin AS row_version
  FROM public.customer
  WHERE EXISTS (
    SELECT
    FROM selected_groups
    WHERE customer.c_custkey = selected_groups.c_custkey
  )
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT orders.o_orderkey
  FROM selected_groups, public.customer, public.orders
  WHERE customer.c_custkey = selected_groups.c_custkey
    AND customer.c_custkey = orders.o_custkey
    AND orders.o_comment NOT LIKE '%special%requests%'
)
SELECT 0 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment, customer.row_version)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment, orders.xmin)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.c_count, grouped.count AS custdist
      FROM (
        SELECT c_orders.count AS c_count, count(*) AS count
        FROM (
          SELECT grouped.c_custkey, grouped.count
          FROM (SELECT joined.c_custkey, joined.count FROM joined) AS grouped
        ) AS c_orders
        GROUP BY c_orders.count
      ) AS grouped
    ) AS result
    WHERE result.c_count = '1995'::bigint
      AND result.custdist = '1995'::bigint
  )
  LIMIT 1
);

