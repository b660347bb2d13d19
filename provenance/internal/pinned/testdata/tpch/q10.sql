-- q10: auto
WITH joined AS MATERIALIZED (
  SELECT orders.o_orderkey, lineitem.ctid AS lineitem_row
  FROM public.orders, public.lineitem
  WHERE orders.o_custkey = '1995'::integer
    AND lineitem.l_returnflag = 'R'::bpchar
    AND lineitem.l_orderkey = orders.o_orderkey
    AND orders.o_orderdate >= '1993-10-01'::date
    AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = '1995'::integer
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
SELECT 2 AS part,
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
SELECT 3 AS part, NULL::bigint AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM public.nation
WHERE nation.n_name = 'x'::bpchar
  AND EXISTS (
    SELECT
    FROM public.customer
    WHERE customer.c_custkey = '1995'::integer
      AND customer.c_nationkey = nation.n_nationkey
  );

-- q10: minimized
WITH selected (c_custkey, c_name, revenue, c_acctbal, n_name, c_address, c_phone, c_comment) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::character varying, '1995'::numeric, '1995'::numeric, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying)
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
  WHERE orders.o_orderdate >= '1993-10-01'::date
    AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
    AND EXISTS (
      SELECT
      FROM selected, public.lineitem
      WHERE orders.o_custkey = selected.c_custkey
        AND lineitem.l_returnflag = 'R'::bpchar
        AND lineitem.l_orderkey = orders.o_orderkey
    )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE lineitem.l_returnflag = 'R'::bpchar
    AND EXISTS (
      SELECT
      FROM selected, public.orders
      WHERE orders.o_custkey = selected.c_custkey
        AND lineitem.l_orderkey = orders.o_orderkey
        AND orders.o_orderdate >= '1993-10-01'::date
        AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
    )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE EXISTS (
    SELECT
    FROM selected, public.customer
    WHERE customer.c_custkey = selected.c_custkey
      AND nation.n_name = selected.n_name
      AND customer.c_nationkey = nation.n_nationkey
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
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q10: naive
WITH selected (c_custkey, c_name, revenue, c_acctbal, n_name, c_address, c_phone, c_comment) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::character varying, '1995'::numeric, '1995'::numeric, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying)
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_custkey IN (
    SELECT customer.c_custkey
    FROM selected, public.customer, public.orders, public.lineitem, public.nation
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND lineitem.l_returnflag = 'R'::bpchar
      AND customer.c_name = selected.c_name
      AND customer.c_acctbal = selected.c_acctbal
      AND customer.c_phone = selected.c_phone
      AND nation.n_name = selected.n_name
      AND customer.c_address = selected.c_address
      AND customer.c_comment = selected.c_comment
      AND lineitem.l_orderkey = orders.o_orderkey
      AND customer.c_nationkey = nation.n_nationkey
      AND orders.o_orderdate >= '1993-10-01'::date
      AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected, public.customer, public.orders, public.lineitem, public.nation
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND lineitem.l_returnflag = 'R'::bpchar
      AND customer.c_name = selected.c_name
      AND customer.c_acctbal = selected.c_acctbal
      AND customer.c_phone = selected.c_phone
      AND nation.n_name = selected.n_name
      AND customer.c_address = selected.c_address
      AND customer.c_comment = selected.c_comment
      AND lineitem.l_orderkey = orders.o_orderkey
      AND customer.c_nationkey = nation.n_nationkey
      AND orders.o_orderdate >= '1993-10-01'::date
      AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
    SELECT lineitem.l_orderkey, lineitem.l_linenumber
    FROM selected, public.customer, public.orders, public.lineitem, public.nation
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND lineitem.l_returnflag = 'R'::bpchar
      AND customer.c_name = selected.c_name
      AND customer.c_acctbal = selected.c_acctbal
      AND customer.c_phone = selected.c_phone
      AND nation.n_name = selected.n_name
      AND customer.c_address = selected.c_address
      AND customer.c_comment = selected.c_comment
      AND lineitem.l_orderkey = orders.o_orderkey
      AND customer.c_nationkey = nation.n_nationkey
      AND orders.o_orderdate >= '1993-10-01'::date
      AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
  )
),
found_nation AS MATERIALIZED (
  SELECT nation.*
  FROM public.nation
  WHERE nation.n_nationkey IN (
    SELECT nation.n_nationkey
    FROM selected, public.customer, public.orders, public.lineitem, public.nation
    WHERE customer.c_custkey = selected.c_custkey
      AND orders.o_custkey = selected.c_custkey
      AND lineitem.l_returnflag = 'R'::bpchar
      AND customer.c_name = selected.c_name
      AND customer.c_acctbal = selected.c_acctbal
      AND customer.c_phone = selected.c_phone
      AND nation.n_name = selected.n_name
      AND customer.c_address = selected.c_address
      AND customer.c_comment = selected.c_comment
      AND lineitem.l_orderkey = orders.o_orderkey
      AND customer.c_nationkey = nation.n_nationkey
      AND orders.o_orderdate >= '1993-10-01'::date
      AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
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
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q10: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (c_custkey, c_name, revenue, c_acctbal, n_name, c_address, c_phone, c_comment, row_number) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::character varying, '1995'::numeric, '1995'::numeric, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying, 0)
),
joined AS (
  SELECT result.row_number, customer.c_custkey, orders.o_orderkey, lineitem.l_orderkey,
    lineitem.l_linenumber, nation.n_nationkey
  FROM result, public.customer, public.orders, public.lineitem, public.nation
  WHERE customer.c_custkey = '1995'::integer
    AND orders.o_custkey = '1995'::integer
    AND lineitem.l_returnflag = 'R'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND lineitem.l_orderkey = orders.o_orderkey
    AND customer.c_nationkey = nation.n_nationkey
    AND orders.o_orderdate >= '1993-10-01'::date
    AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
),
derivations AS (
  SELECT joined.row_number, joined.c_custkey AS customer_c_custkey,
    joined.o_orderkey AS orders_o_orderkey, joined.l_orderkey AS lineitem_l_orderkey,
    joined.l_linenumber AS lineitem_l_linenumber, joined.n_nationkey AS nation_n_nationkey
  FROM joined
)
SELECT result.c_custkey, result.c_name, result.revenue, result.c_acctbal, result.n_name,
  result.c_address, result.c_phone, result.c_comment,
  derivations.orders_o_orderkey AS o_orderkey, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber,
  derivations.nation_n_nationkey AS n_nationkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q10: hybrid
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT rk.c_custkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.c_custkey = '1995'::integer
    AND rk.c_custkey IS NOT NULL
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.c_custkey = '1995'::integer
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.c_custkey = '1995'::integer
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.c_custkey = '1995'::integer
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
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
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
));

-- q10: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (c_custkey, c_name, revenue, c_acctbal, n_name, c_address, c_phone, c_comment, row_number) AS MATERIALIZED (
  VALUES ('1995'::integer, 'x'::character varying, '1995'::numeric, '1995'::numeric, 'x'::bpchar, 'x'::character varying, 'x'::bpchar, 'x'::character varying, 0)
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
    lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment, nation.n_nationkey,
    nation.n_name, nation.n_regionkey, nation.n_comment
  FROM result, public.customer, public.orders, public.lineitem, public.nation
  WHERE customer.c_custkey = '1995'::integer
    AND orders.o_custkey = '1995'::integer
    AND lineitem.l_returnflag = 'R'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND lineitem.l_orderkey = orders.o_orderkey
    AND customer.c_nationkey = nation.n_nationkey
    AND orders.o_orderdate >= '1993-10-01'::date
    AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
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
    joined.l_comment AS lineitem_l_comment, joined.n_nationkey AS nation_n_nationkey,
    joined.n_name AS nation_n_name, joined.n_regionkey AS nation_n_regionkey,
    joined.n_comment AS nation_n_comment
  FROM joined
)
SELECT result.c_custkey, result.c_name, result.revenue, result.c_acctbal, result.n_name,
  result.c_address, result.c_phone, result.c_comment, derivations.customer_c_custkey,
  derivations.customer_c_name, derivations.customer_c_address,
  derivations.customer_c_nationkey AS c_nationkey, derivations.customer_c_phone,
  derivations.customer_c_acctbal, derivations.customer_c_mktsegment AS c_mktsegment,
  derivations.customer_c_comment, derivations.orders_o_orderkey AS o_orderkey,
  derivations.orders_o_custkey AS o_custkey,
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
  derivations.lineitem_l_shipinstruct AS l_shipinstruct,
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment,
  derivations.nation_n_nationkey AS n_nationkey, derivations.nation_n_name,
  derivations.nation_n_regionkey AS n_regionkey, derivations.nation_n_comment AS n_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q10: eager
WITH found_customer AS MATERIALIZED (
  SELECT DISTINCT ON (rk.customer_c_custkey) rk.customer_c_custkey AS c_custkey, rk.customer_c_name AS c_name,
    rk.customer_c_address AS c_address, rk.c_nationkey, rk.customer_c_phone AS c_phone,
    rk.customer_c_acctbal AS c_acctbal, rk.c_mktsegment, rk.customer_c_comment AS c_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.c_custkey = '1995'::integer
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.o_orderkey) rk.o_orderkey, rk.o_custkey, rk.o_orderstatus, rk.o_totalprice, rk.o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.c_custkey = '1995'::integer
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.c_custkey = '1995'::integer
),
found_nation AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.nation_n_name AS n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.c_custkey = '1995'::integer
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
SELECT 3 AS part, (SELECT count(*) FROM found_nation) AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment)::text AS source_row
FROM (
  SELECT found_nation.*
  FROM found_nation
  ORDER BY found_nation.n_nationkey
  LIMIT 50
) AS nation;

-- q10: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT customer.c_custkey, customer.c_name, customer.c_acctbal, customer.c_phone, nation.n_name,
    customer.c_address, customer.c_comment, lineitem.l_extendedprice, lineitem.l_discount,
    orders.o_orderkey, lineitem.ctid AS lineitem_row, nation.n_nationkey
  FROM public.customer, public.orders, public.lineitem, public.nation
  WHERE customer.c_custkey = '1995'::integer
    AND orders.o_custkey = '1995'::integer
    AND lineitem.l_returnflag = 'R'::bpchar
    AND customer.c_name = 'x'::character varying
    AND customer.c_acctbal = '1995'::numeric
    AND customer.c_phone = 'x'::bpchar
    AND nation.n_name = 'x'::bpchar
    AND customer.c_address = 'x'::character varying
    AND customer.c_comment = 'x'::character varying
    AND lineitem.l_orderkey = orders.o_orderkey
    AND customer.c_nationkey = nation.n_nationkey
    AND orders.o_orderdate >= '1993-10-01'::date
    AND orders.o_orderdate < ('1993-10-01'::date + '3'::interval month)
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment, customer.xmin)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = '1995'::integer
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
SELECT 2 AS part,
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
SELECT 3 AS part, NULL::bigint AS total,
  ROW(nation.n_nationkey, nation.n_name, nation.n_regionkey, nation.n_comment, nation.xmin)::text AS source_row
FROM public.nation
WHERE nation.n_nationkey IN (SELECT joined.n_nationkey FROM joined)
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.c_custkey, grouped.c_name, grouped.sum AS revenue, grouped.c_acctbal,
        grouped.n_name, grouped.c_address, grouped.c_phone, grouped.c_comment
      FROM (
        SELECT joined.c_custkey, joined.c_name, joined.c_acctbal, joined.c_phone, joined.n_name,
          joined.c_address, joined.c_comment,
          sum(joined.l_extendedprice * (1 - joined.l_discount)) AS sum
        FROM joined
        GROUP BY joined.c_custkey, joined.c_name, joined.c_acctbal, joined.c_phone, joined.n_name,
          joined.c_address, joined.c_comment
      ) AS grouped
    ) AS result
    WHERE result.c_custkey = '1995'::integer
      AND result.c_name = 'x'::character varying
      AND result.revenue = '1995'::numeric
      AND result.c_acctbal = '1995'::numeric
      AND result.n_name = 'x'::bpchar
      AND result.c_address = 'x'::character varying
      AND result.c_phone = 'x'::bpchar
      AND result.c_comment = 'x'::character varying
  )
  LIMIT 1
);

