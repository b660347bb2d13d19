-- q18: auto
WITH found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_orderkey = '1995'::integer
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_orderkey = '1995'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = '1995'::integer
UNION ALL
SELECT 1 AS part, NULL::bigint AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = '1995'::integer
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q18: minimized
WITH selected (c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, total_qty) AS MATERIALIZED (
  VALUES ('x'::character varying, '1995'::integer, '1995'::integer, '1995-03-01'::date, '1995'::numeric, '1995'::numeric)
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE customer.c_custkey = selected.c_custkey
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE orders.o_orderkey = selected.o_orderkey
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE lineitem.l_orderkey = selected.o_orderkey
  )
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE lineitem.l_orderkey = selected.o_orderkey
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
) AS orders
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q18: naive
WITH selected (c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, total_qty) AS MATERIALIZED (
  VALUES ('x'::character varying, '1995'::integer, '1995'::integer, '1995-03-01'::date, '1995'::numeric, '1995'::numeric)
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_custkey IN (
    SELECT customer.c_custkey
    FROM selected, public.customer, public.orders, public.lineitem
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND orders.o_orderkey = selected.o_orderkey
      AND lineitem.l_orderkey = selected.o_orderkey
      AND customer.c_name = selected.c_name
      AND orders.o_orderdate = selected.o_orderdate
      AND orders.o_totalprice = selected.o_totalprice
      AND orders.o_orderkey IN (
        SELECT lineitem_2.l_orderkey
        FROM public.lineitem AS lineitem_2
        GROUP BY lineitem_2.l_orderkey
        HAVING sum(lineitem_2.l_quantity) > 300
      )
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected, public.customer, public.orders, public.lineitem
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND orders.o_orderkey = selected.o_orderkey
      AND lineitem.l_orderkey = selected.o_orderkey
      AND customer.c_name = selected.c_name
      AND orders.o_orderdate = selected.o_orderdate
      AND orders.o_totalprice = selected.o_totalprice
      AND orders.o_orderkey IN (
        SELECT lineitem_2.l_orderkey
        FROM public.lineitem AS lineitem_2
        GROUP BY lineitem_2.l_orderkey
        HAVING sum(lineitem_2.l_quantity) > 300
      )
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
    SELECT lineitem.l_orderkey, lineitem.l_linenumber
    FROM selected, public.customer, public.orders, public.lineitem
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND orders.o_orderkey = selected.o_orderkey
      AND lineitem.l_orderkey = selected.o_orderkey
      AND customer.c_name = selected.c_name
      AND orders.o_orderdate = selected.o_orderdate
      AND orders.o_totalprice = selected.o_totalprice
      AND orders.o_orderkey IN (
        SELECT lineitem_2.l_orderkey
        FROM public.lineitem AS lineitem_2
        GROUP BY lineitem_2.l_orderkey
        HAVING sum(lineitem_2.l_quantity) > 300
      )
  )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT orders.o_orderkey
  FROM selected, public.customer, public.orders, public.lineitem
  WHERE customer.c_custkey = selected.c_custkey
    AND orders.o_custkey = selected.c_custkey
    AND orders.o_orderkey = selected.o_orderkey
    AND lineitem.l_orderkey = selected.o_orderkey
    AND customer.c_name = selected.c_name
    AND orders.o_orderdate = selected.o_orderdate
    AND orders.o_totalprice = selected.o_totalprice
    AND orders.o_orderkey IN (
      SELECT lineitem_2.l_orderkey
      FROM public.lineitem AS lineitem_2
      GROUP BY lineitem_2.l_orderkey
      HAVING sum(lineitem_2.l_quantity) > 300
    )
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE EXISTS (
    SELECT
    FROM outer_rows
    WHERE lineitem.l_orderkey = outer_rows.o_orderkey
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
) AS orders
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q18: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, total_qty, row_number) AS MATERIALIZED (
  VALUES ('x'::character varying, '1995'::integer, '1995'::integer, '1995-03-01'::date, '1995'::numeric, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, customer.c_custkey, orders.o_orderkey, lineitem.l_orderkey,
    lineitem.l_linenumber
  FROM result, public.customer, public.orders, public.lineitem
  WHERE customer.c_custkey = '1995'::integer
    AND orders.o_orderkey = '1995'::integer
    AND lineitem.l_orderkey = '1995'::integer
),
joined_2 AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber
  FROM result, public.lineitem
  WHERE lineitem.l_orderkey = '1995'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey,
    joined.o_orderkey AS orders_o_orderkey, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber,
    derivations.lineitem_l_orderkey AS lineitem_l_orderkey_2,
    derivations.lineitem_l_linenumber AS lineitem_l_linenumber_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.c_name, result.c_custkey, result.o_orderkey, result.o_orderdate,
  result.o_totalprice, result.total_qty, derivations.lineitem_l_linenumber AS l_linenumber,
  derivations.lineitem_l_linenumber_2 AS lineitem_l_linenumber
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q18: hybrid
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT rk.c_custkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.o_orderkey = '1995'::integer
    AND rk.c_custkey IS NOT NULL
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.o_orderkey = '1995'::integer
    AND rk.o_orderkey IS NOT NULL
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.o_orderkey = '1995'::integer
    AND rk.o_orderkey IS NOT NULL
),
found_lineitem_2 AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey, rk.lineitem_l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.o_orderkey = '1995'::integer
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
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.o_orderkey, found_lineitem.l_linenumber
  LIMIT 50
)
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.o_orderkey, found_lineitem.lineitem_l_linenumber
  LIMIT 50
);

-- q18: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, total_qty, row_number) AS MATERIALIZED (
  VALUES ('x'::character varying, '1995'::integer, '1995'::integer, '1995-03-01'::date, '1995'::numeric, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, customer.c_custkey, customer.c_name, customer.c_address,
    customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment,
    customer.c_comment, orders.o_orderkey, orders.o_custkey, orders.o_orderstatus,
    orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk,
    orders.o_shippriority, orders.o_comment, lineitem.l_orderkey, lineitem.l_linenumber,
    lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice,
    lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus,
    lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate,
    lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.customer, public.orders, public.lineitem
  WHERE customer.c_custkey = '1995'::integer
    AND orders.o_orderkey = '1995'::integer
    AND lineitem.l_orderkey = '1995'::integer
),
joined_2 AS (
  SELECT result.row_number, lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey,
    lineitem.l_suppkey, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount,
    lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate,
    lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct,
    lineitem.l_shipmode, lineitem.l_comment
  FROM result, public.lineitem
  WHERE lineitem.l_orderkey = '1995'::integer
),
derivations_2 AS (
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
  FROM joined_2 AS joined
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
    joined.l_comment AS lineitem_l_comment,
    derivations.lineitem_l_orderkey AS lineitem_l_orderkey_2,
    derivations.lineitem_l_linenumber AS lineitem_l_linenumber_2,
    derivations.lineitem_l_partkey AS lineitem_l_partkey_2,
    derivations.lineitem_l_suppkey AS lineitem_l_suppkey_2,
    derivations.lineitem_l_quantity AS lineitem_l_quantity_2,
    derivations.lineitem_l_extendedprice AS lineitem_l_extendedprice_2,
    derivations.lineitem_l_discount AS lineitem_l_discount_2,
    derivations.lineitem_l_tax AS lineitem_l_tax_2,
    derivations.lineitem_l_returnflag AS lineitem_l_returnflag_2,
    derivations.lineitem_l_linestatus AS lineitem_l_linestatus_2,
    derivations.lineitem_l_shipdate AS lineitem_l_shipdate_2,
    derivations.lineitem_l_commitdate AS lineitem_l_commitdate_2,
    derivations.lineitem_l_receiptdate AS lineitem_l_receiptdate_2,
    derivations.lineitem_l_shipinstruct AS lineitem_l_shipinstruct_2,
    derivations.lineitem_l_shipmode AS lineitem_l_shipmode_2,
    derivations.lineitem_l_comment AS lineitem_l_comment_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.c_name, result.c_custkey, result.o_orderkey, result.o_orderdate,
  result.o_totalprice, result.total_qty, derivations.customer_c_custkey,
  derivations.customer_c_name, derivations.customer_c_address AS c_address,
  derivations.customer_c_nationkey AS c_nationkey, derivations.customer_c_phone AS c_phone,
  derivations.customer_c_acctbal AS c_acctbal,
  derivations.customer_c_mktsegment AS c_mktsegment,
  derivations.customer_c_comment AS c_comment, derivations.orders_o_orderkey,
  derivations.orders_o_custkey AS o_custkey,
  derivations.orders_o_orderstatus AS o_orderstatus, derivations.orders_o_totalprice,
  derivations.orders_o_orderdate, derivations.orders_o_orderpriority AS o_orderpriority,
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
  derivations.lineitem_l_shipinstruct AS l_shipinstruct,
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment,
  derivations.lineitem_l_orderkey_2 AS lineitem_l_orderkey,
  derivations.lineitem_l_linenumber_2 AS lineitem_l_linenumber,
  derivations.lineitem_l_partkey_2 AS lineitem_l_partkey,
  derivations.lineitem_l_suppkey_2 AS lineitem_l_suppkey,
  derivations.lineitem_l_quantity_2 AS lineitem_l_quantity,
  derivations.lineitem_l_extendedprice_2 AS lineitem_l_extendedprice,
  derivations.lineitem_l_discount_2 AS lineitem_l_discount,
  derivations.lineitem_l_tax_2 AS lineitem_l_tax,
  derivations.lineitem_l_returnflag_2 AS lineitem_l_returnflag,
  derivations.lineitem_l_linestatus_2 AS lineitem_l_linestatus,
  derivations.lineitem_l_shipdate_2 AS lineitem_l_shipdate,
  derivations.lineitem_l_commitdate_2 AS lineitem_l_commitdate,
  derivations.lineitem_l_receiptdate_2 AS lineitem_l_receiptdate,
  derivations.lineitem_l_shipinstruct_2 AS lineitem_l_shipinstruct,
  derivations.lineitem_l_shipmode_2 AS lineitem_l_shipmode,
  derivations.lineitem_l_comment_2 AS lineitem_l_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q18: eager
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT ON (rk.customer_c_custkey) rk.customer_c_custkey AS c_custkey, rk.customer_c_name AS c_name, rk.c_address,
    rk.c_nationkey, rk.c_phone, rk.c_acctbal, rk.c_mktsegment, rk.c_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.o_orderkey = '1995'::integer
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.orders_o_orderkey) rk.orders_o_orderkey AS o_orderkey, rk.o_custkey, rk.o_orderstatus,
    rk.orders_o_totalprice AS o_totalprice, rk.orders_o_orderdate AS o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.o_orderkey = '1995'::integer
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.o_orderkey = '1995'::integer
),
found_lineitem_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.lineitem_l_orderkey, rk.lineitem_l_linenumber) rk.lineitem_l_orderkey AS l_orderkey, rk.lineitem_l_partkey AS l_partkey,
    rk.lineitem_l_suppkey AS l_suppkey, rk.lineitem_l_linenumber AS l_linenumber,
    rk.lineitem_l_quantity AS l_quantity, rk.lineitem_l_extendedprice AS l_extendedprice,
    rk.lineitem_l_discount AS l_discount, rk.lineitem_l_tax AS l_tax,
    rk.lineitem_l_returnflag AS l_returnflag, rk.lineitem_l_linestatus AS l_linestatus,
    rk.lineitem_l_shipdate AS l_shipdate, rk.lineitem_l_commitdate AS l_commitdate,
    rk.lineitem_l_receiptdate AS l_receiptdate, rk.lineitem_l_shipinstruct AS l_shipinstruct,
    rk.lineitem_l_shipmode AS l_shipmode, rk.lineitem_l_comment AS l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.o_orderkey = '1995'::integer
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
) AS orders
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem;

-- q18: auto, after a commit
WITH found_lineitem AS MATERIALIZED (
  SELECT lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber,
    lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax,
    lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate,
    lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment,
    lineitem.xmin AS row_version
  FROM public.lineitem
  WHERE lineitem.l_orderkey = '1995'::integer
),
found_lineitem_2 AS MATERIALIZED (
  SELECT lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber,
    lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax,
    lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate,
    lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment,
    lineitem.xmin AS row_version
  FROM public.lineitem
  WHERE lineitem.l_orderkey = '1995'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment, customer.xmin)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = '1995'::integer
UNION ALL
SELECT 1 AS part, NULL::bigint AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment, orders.xmin)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = '1995'::integer
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, lineitem.row_version)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_lineitem_2 AS found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, lineitem.row_version)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem_2 AS found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE (
    SELECT count(*)
    FROM (
      SELECT customer.c_name, customer.c_custkey, orders.o_orderkey, orders.o_orderdate,
        orders.o_totalprice, sum(lineitem.l_quantity) AS total_qty
      FROM public.customer, public.orders, public.lineitem
      WHERE orders.o_orderkey IN (
        SELECT lineitem_2.l_orderkey
        FROM public.lineitem AS lineitem_2
        GROUP BY lineitem_2.l_orderkey
        HAVING sum(lineitem_2.l_quantity) > 300
      )
        AND customer.c_custkey = orders.o_custkey
        AND orders.o_orderkey = lineitem.l_orderkey
      GROUP BY customer.c_name, customer.c_custkey, orders.o_orderkey, orders.o_orderdate,
        orders.o_totalprice
    ) AS result
    WHERE result.c_name = 'x'::character varying
      AND result.c_custkey = '1995'::integer
      AND result.o_orderkey = '1995'::integer
      AND result.o_orderdate = '1995-03-01'::date
      AND result.o_totalprice = '1995'::numeric
      AND result.total_qty = '1995'::numeric
  ) = 0
  LIMIT 1
);

