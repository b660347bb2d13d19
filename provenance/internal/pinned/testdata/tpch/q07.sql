-- q07: auto
WITH joined AS MATERIALIZED (
  SELECT supplier.s_suppkey, lineitem.ctid AS lineitem_row, orders.o_orderkey, customer.c_custkey,
    n1.n_nationkey, n2.n_nationkey AS n_nationkey_2
  FROM public.supplier, public.lineitem, public.orders, public.customer, public.nation AS n1,
    public.nation AS n2
  WHERE n1.n_name = 'x'::bpchar
    AND n2.n_name = 'x'::bpchar
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND customer.c_custkey = orders.o_custkey
    AND supplier.s_nationkey = n1.n_nationkey
    AND customer.c_nationkey = n2.n_nationkey
    AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
    AND lineitem.l_shipdate >= '1995-01-01'::date AND lineitem.l_shipdate < '1996-01-01'::date
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
),
found_customer AS MATERIALIZED (
  SELECT DISTINCT joined.c_custkey
  FROM joined
),
found_n1 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
found_n2 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey_2 AS n_nationkey
  FROM joined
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
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_n1) AS total,
  ROW(n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment)::text AS source_row
FROM public.nation AS n1
WHERE n1.n_nationkey = ANY (ARRAY(
  SELECT found_n1.n_nationkey
  FROM found_n1
  ORDER BY found_n1.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_n2) AS total,
  ROW(n2.n_nationkey, n2.n_name, n2.n_regionkey, n2.n_comment)::text AS source_row
FROM public.nation AS n2
WHERE n2.n_nationkey = ANY (ARRAY(
  SELECT found_n2.n_nationkey
  FROM found_n2
  ORDER BY found_n2.n_nationkey
  LIMIT 50
));

-- q07: minimized
WITH selected (supp_nation, cust_nation, l_year, revenue) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric)
),
selected_shipping AS MATERIALIZED (
  SELECT DISTINCT shipping.supp_nation, shipping.cust_nation, shipping.l_year, shipping.volume
  FROM selected,
    (
    SELECT n1.n_name AS supp_nation, n2.n_name AS cust_nation,
      EXTRACT('year' FROM lineitem.l_shipdate) AS l_year,
      lineitem.l_extendedprice * (1 - lineitem.l_discount) AS volume
    FROM public.supplier, public.lineitem, public.orders, public.customer, public.nation AS n1,
      public.nation AS n2
    WHERE supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
  ) AS shipping
  WHERE shipping.supp_nation = selected.supp_nation
    AND shipping.cust_nation = selected.cust_nation
    AND shipping.l_year = selected.l_year
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
    SELECT lineitem.l_orderkey, lineitem.l_linenumber
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_custkey IN (
    SELECT customer.c_custkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_n1 AS MATERIALIZED (
  SELECT n1.*
  FROM public.nation AS n1
  WHERE n1.n_nationkey IN (
    SELECT n1.n_nationkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_n2 AS MATERIALIZED (
  SELECT n2.*
  FROM public.nation AS n2
  WHERE n2.n_nationkey IN (
    SELECT n2.n_nationkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_n1) AS total,
  ROW(n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment)::text AS source_row
FROM (
  SELECT found_n1.*
  FROM found_n1
  ORDER BY found_n1.n_nationkey
  LIMIT 50
) AS n1
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_n2) AS total,
  ROW(n2.n_nationkey, n2.n_name, n2.n_regionkey, n2.n_comment)::text AS source_row
FROM (
  SELECT found_n2.*
  FROM found_n2
  ORDER BY found_n2.n_nationkey
  LIMIT 50
) AS n2;

-- q07: naive
WITH selected (supp_nation, cust_nation, l_year, revenue) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric)
),
selected_shipping AS MATERIALIZED (
  SELECT DISTINCT shipping.supp_nation, shipping.cust_nation, shipping.l_year, shipping.volume
  FROM selected,
    (
    SELECT n1.n_name AS supp_nation, n2.n_name AS cust_nation,
      EXTRACT('year' FROM lineitem.l_shipdate) AS l_year,
      lineitem.l_extendedprice * (1 - lineitem.l_discount) AS volume
    FROM public.supplier, public.lineitem, public.orders, public.customer, public.nation AS n1,
      public.nation AS n2
    WHERE supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
  ) AS shipping
  WHERE shipping.supp_nation = selected.supp_nation
    AND shipping.cust_nation = selected.cust_nation
    AND shipping.l_year = selected.l_year
),
found_supplier AS MATERIALIZED (
  SELECT supplier.*
  FROM public.supplier
  WHERE supplier.s_suppkey IN (
    SELECT supplier.s_suppkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_lineitem AS MATERIALIZED (
  SELECT lineitem.*
  FROM public.lineitem
  WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
    SELECT lineitem.l_orderkey, lineitem.l_linenumber
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_orders AS MATERIALIZED (
  SELECT orders.*
  FROM public.orders
  WHERE orders.o_orderkey IN (
    SELECT orders.o_orderkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_customer AS MATERIALIZED (
  SELECT customer.*
  FROM public.customer
  WHERE customer.c_custkey IN (
    SELECT customer.c_custkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_n1 AS MATERIALIZED (
  SELECT n1.*
  FROM public.nation AS n1
  WHERE n1.n_nationkey IN (
    SELECT n1.n_nationkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
  )
),
found_n2 AS MATERIALIZED (
  SELECT n2.*
  FROM public.nation AS n2
  WHERE n2.n_nationkey IN (
    SELECT n2.n_nationkey
    FROM selected_shipping, public.supplier, public.lineitem, public.orders, public.customer,
      public.nation AS n1, public.nation AS n2
    WHERE n1.n_name = selected_shipping.supp_nation
      AND n2.n_name = selected_shipping.cust_nation
      AND supplier.s_suppkey = lineitem.l_suppkey
      AND orders.o_orderkey = lineitem.l_orderkey
      AND customer.c_custkey = orders.o_custkey
      AND supplier.s_nationkey = n1.n_nationkey
      AND customer.c_nationkey = n2.n_nationkey
      AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
      AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
      AND EXTRACT('year' FROM lineitem.l_shipdate) = selected_shipping.l_year
      AND ARRAY[lineitem.l_extendedprice * (1 - lineitem.l_discount)] = ARRAY[selected_shipping.volume]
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_n1) AS total,
  ROW(n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment)::text AS source_row
FROM (
  SELECT found_n1.*
  FROM found_n1
  ORDER BY found_n1.n_nationkey
  LIMIT 50
) AS n1
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_n2) AS total,
  ROW(n2.n_nationkey, n2.n_name, n2.n_regionkey, n2.n_comment)::text AS source_row
FROM (
  SELECT found_n2.*
  FROM found_n2
  ORDER BY found_n2.n_nationkey
  LIMIT 50
) AS n2;

-- q07: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (supp_nation, cust_nation, l_year, revenue, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, supplier.s_suppkey, lineitem.l_orderkey, lineitem.l_linenumber,
    orders.o_orderkey, customer.c_custkey, n1.n_nationkey, n2.n_nationkey AS n_nationkey_2
  FROM result, public.supplier, public.lineitem, public.orders, public.customer,
    public.nation AS n1, public.nation AS n2
  WHERE n1.n_name = 'x'::bpchar
    AND n2.n_name = 'x'::bpchar
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND customer.c_custkey = orders.o_custkey
    AND supplier.s_nationkey = n1.n_nationkey
    AND customer.c_nationkey = n2.n_nationkey
    AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
    AND lineitem.l_shipdate >= '1995-01-01'::date AND lineitem.l_shipdate < '1996-01-01'::date
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.l_orderkey AS lineitem_l_orderkey, joined.l_linenumber AS lineitem_l_linenumber,
    joined.o_orderkey AS orders_o_orderkey, joined.c_custkey AS customer_c_custkey,
    joined.n_nationkey AS n1_n_nationkey, joined.n_nationkey_2 AS n2_n_nationkey
  FROM joined
)
SELECT result.supp_nation, result.cust_nation, result.l_year, result.revenue,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.lineitem_l_orderkey AS l_orderkey,
  derivations.lineitem_l_linenumber AS l_linenumber,
  derivations.orders_o_orderkey AS o_orderkey, derivations.customer_c_custkey AS c_custkey,
  derivations.n1_n_nationkey AS n_nationkey, derivations.n2_n_nationkey
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q07: hybrid
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT rk.s_suppkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT rk.l_orderkey, rk.l_linenumber
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT rk.o_orderkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_customer AS MATERIALIZED (
  SELECT DISTINCT rk.c_custkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_n1 AS MATERIALIZED (
  SELECT DISTINCT rk.n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_n2 AS MATERIALIZED (
  SELECT DISTINCT rk.n2_n_nationkey
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM public.lineitem
WHERE (lineitem.l_orderkey, lineitem.l_linenumber) IN (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
)
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_n1) AS total,
  ROW(n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment)::text AS source_row
FROM public.nation AS n1
WHERE n1.n_nationkey = ANY (ARRAY(
  SELECT found_n1.n_nationkey
  FROM found_n1
  ORDER BY found_n1.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_n2) AS total,
  ROW(n2.n_nationkey, n2.n_name, n2.n_regionkey, n2.n_comment)::text AS source_row
FROM public.nation AS n2
WHERE n2.n_nationkey = ANY (ARRAY(
  SELECT found_n2.n2_n_nationkey
  FROM found_n2
  ORDER BY found_n2.n2_n_nationkey
  LIMIT 50
));

-- q07: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (supp_nation, cust_nation, l_year, revenue, row_number) AS MATERIALIZED (
  VALUES ('x'::bpchar, 'x'::bpchar, '1995'::numeric, '1995'::numeric, 0)
),
joined AS (
  SELECT result.row_number, supplier.s_suppkey, supplier.s_name, supplier.s_address,
    supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment,
    lineitem.l_orderkey, lineitem.l_linenumber, lineitem.l_partkey, lineitem.l_suppkey,
    lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax,
    lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate,
    lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment,
    orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice,
    orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority,
    orders.o_comment, customer.c_custkey, customer.c_name, customer.c_address,
    customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment,
    customer.c_comment, n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment,
    n2.n_nationkey AS n_nationkey_2, n2.n_name AS n_name_2, n2.n_regionkey AS n_regionkey_2,
    n2.n_comment AS n_comment_2
  FROM result, public.supplier, public.lineitem, public.orders, public.customer,
    public.nation AS n1, public.nation AS n2
  WHERE n1.n_name = 'x'::bpchar
    AND n2.n_name = 'x'::bpchar
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND customer.c_custkey = orders.o_custkey
    AND supplier.s_nationkey = n1.n_nationkey
    AND customer.c_nationkey = n2.n_nationkey
    AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
    AND lineitem.l_shipdate >= '1995-01-01'::date AND lineitem.l_shipdate < '1996-01-01'::date
),
derivations AS (
  SELECT joined.row_number, joined.s_suppkey AS supplier_s_suppkey,
    joined.s_name AS supplier_s_name, joined.s_address AS supplier_s_address,
    joined.s_nationkey AS supplier_s_nationkey, joined.s_phone AS supplier_s_phone,
    joined.s_acctbal AS supplier_s_acctbal, joined.s_comment AS supplier_s_comment,
    joined.l_orderkey AS lineitem_l_orderkey, joined.l_linenumber AS lineitem_l_linenumber,
    joined.l_partkey AS lineitem_l_partkey, joined.l_suppkey AS lineitem_l_suppkey,
    joined.l_quantity AS lineitem_l_quantity,
    joined.l_extendedprice AS lineitem_l_extendedprice,
    joined.l_discount AS lineitem_l_discount, joined.l_tax AS lineitem_l_tax,
    joined.l_returnflag AS lineitem_l_returnflag, joined.l_linestatus AS lineitem_l_linestatus,
    joined.l_shipdate AS lineitem_l_shipdate, joined.l_commitdate AS lineitem_l_commitdate,
    joined.l_receiptdate AS lineitem_l_receiptdate,
    joined.l_shipinstruct AS lineitem_l_shipinstruct, joined.l_shipmode AS lineitem_l_shipmode,
    joined.l_comment AS lineitem_l_comment, joined.o_orderkey AS orders_o_orderkey,
    joined.o_custkey AS orders_o_custkey, joined.o_orderstatus AS orders_o_orderstatus,
    joined.o_totalprice AS orders_o_totalprice, joined.o_orderdate AS orders_o_orderdate,
    joined.o_orderpriority AS orders_o_orderpriority, joined.o_clerk AS orders_o_clerk,
    joined.o_shippriority AS orders_o_shippriority, joined.o_comment AS orders_o_comment,
    joined.c_custkey AS customer_c_custkey, joined.c_name AS customer_c_name,
    joined.c_address AS customer_c_address, joined.c_nationkey AS customer_c_nationkey,
    joined.c_phone AS customer_c_phone, joined.c_acctbal AS customer_c_acctbal,
    joined.c_mktsegment AS customer_c_mktsegment, joined.c_comment AS customer_c_comment,
    joined.n_nationkey AS n1_n_nationkey, joined.n_name AS n1_n_name,
    joined.n_regionkey AS n1_n_regionkey, joined.n_comment AS n1_n_comment,
    joined.n_nationkey_2 AS n2_n_nationkey, joined.n_name_2 AS n2_n_name,
    joined.n_regionkey_2 AS n2_n_regionkey, joined.n_comment_2 AS n2_n_comment
  FROM joined
)
SELECT result.supp_nation, result.cust_nation, result.l_year, result.revenue,
  derivations.supplier_s_suppkey AS s_suppkey, derivations.supplier_s_name AS s_name,
  derivations.supplier_s_address AS s_address,
  derivations.supplier_s_nationkey AS s_nationkey, derivations.supplier_s_phone AS s_phone,
  derivations.supplier_s_acctbal AS s_acctbal, derivations.supplier_s_comment AS s_comment,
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
  derivations.lineitem_l_shipmode AS l_shipmode, derivations.lineitem_l_comment AS l_comment,
  derivations.orders_o_orderkey AS o_orderkey, derivations.orders_o_custkey AS o_custkey,
  derivations.orders_o_orderstatus AS o_orderstatus,
  derivations.orders_o_totalprice AS o_totalprice,
  derivations.orders_o_orderdate AS o_orderdate,
  derivations.orders_o_orderpriority AS o_orderpriority,
  derivations.orders_o_clerk AS o_clerk, derivations.orders_o_shippriority AS o_shippriority,
  derivations.orders_o_comment AS o_comment, derivations.customer_c_custkey AS c_custkey,
  derivations.customer_c_name AS c_name, derivations.customer_c_address AS c_address,
  derivations.customer_c_nationkey AS c_nationkey, derivations.customer_c_phone AS c_phone,
  derivations.customer_c_acctbal AS c_acctbal,
  derivations.customer_c_mktsegment AS c_mktsegment,
  derivations.customer_c_comment AS c_comment, derivations.n1_n_nationkey AS n_nationkey,
  derivations.n1_n_name AS n_name, derivations.n1_n_regionkey AS n_regionkey,
  derivations.n1_n_comment AS n_comment, derivations.n2_n_nationkey, derivations.n2_n_name,
  derivations.n2_n_regionkey, derivations.n2_n_comment
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- q07: eager
WITH found_supplier AS MATERIALIZED (
  SELECT DISTINCT ON (rk.s_suppkey) rk.s_suppkey, rk.s_name, rk.s_address, rk.s_nationkey, rk.s_phone, rk.s_acctbal,
    rk.s_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_lineitem AS MATERIALIZED (
  SELECT DISTINCT ON (rk.l_orderkey, rk.l_linenumber) rk.l_orderkey, rk.l_partkey, rk.l_suppkey, rk.l_linenumber, rk.l_quantity,
    rk.l_extendedprice, rk.l_discount, rk.l_tax, rk.l_returnflag, rk.l_linestatus,
    rk.l_shipdate, rk.l_commitdate, rk.l_receiptdate, rk.l_shipinstruct, rk.l_shipmode,
    rk.l_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT ON (rk.o_orderkey) rk.o_orderkey, rk.o_custkey, rk.o_orderstatus, rk.o_totalprice, rk.o_orderdate,
    rk.o_orderpriority, rk.o_clerk, rk.o_shippriority, rk.o_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_customer AS MATERIALIZED (
  SELECT DISTINCT ON (rk.c_custkey) rk.c_custkey, rk.c_name, rk.c_address, rk.c_nationkey, rk.c_phone, rk.c_acctbal,
    rk.c_mktsegment, rk.c_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_n1 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n_nationkey) rk.n_nationkey, rk.n_name, rk.n_regionkey, rk.n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
),
found_n2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.n2_n_nationkey) rk.n2_n_nationkey AS n_nationkey, rk.n2_n_name AS n_name, rk.n2_n_regionkey AS n_regionkey,
    rk.n2_n_comment AS n_comment
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.supp_nation = 'x'::bpchar
    AND rk.cust_nation = 'x'::bpchar
    AND rk.l_year = '1995'::numeric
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
SELECT 1 AS part, (SELECT count(*) FROM found_lineitem) AS total,
  ROW(lineitem.l_orderkey, lineitem.l_partkey, lineitem.l_suppkey, lineitem.l_linenumber, lineitem.l_quantity, lineitem.l_extendedprice, lineitem.l_discount, lineitem.l_tax, lineitem.l_returnflag, lineitem.l_linestatus, lineitem.l_shipdate, lineitem.l_commitdate, lineitem.l_receiptdate, lineitem.l_shipinstruct, lineitem.l_shipmode, lineitem.l_comment)::text AS source_row
FROM (
  SELECT found_lineitem.*
  FROM found_lineitem
  ORDER BY found_lineitem.l_orderkey, found_lineitem.l_linenumber
  LIMIT 50
) AS lineitem
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment)::text AS source_row
FROM (
  SELECT found_orders.*
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
) AS orders
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment)::text AS source_row
FROM (
  SELECT found_customer.*
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
) AS customer
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_n1) AS total,
  ROW(n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment)::text AS source_row
FROM (
  SELECT found_n1.*
  FROM found_n1
  ORDER BY found_n1.n_nationkey
  LIMIT 50
) AS n1
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_n2) AS total,
  ROW(n2.n_nationkey, n2.n_name, n2.n_regionkey, n2.n_comment)::text AS source_row
FROM (
  SELECT found_n2.*
  FROM found_n2
  ORDER BY found_n2.n_nationkey
  LIMIT 50
) AS n2;

-- q07: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT n1.n_name, n2.n_name AS n_name_2, lineitem.l_shipdate, lineitem.l_extendedprice,
    lineitem.l_discount, supplier.s_suppkey, lineitem.ctid AS lineitem_row, orders.o_orderkey,
    customer.c_custkey, n1.n_nationkey, n2.n_nationkey AS n_nationkey_2
  FROM public.supplier, public.lineitem, public.orders, public.customer, public.nation AS n1,
    public.nation AS n2
  WHERE n1.n_name = 'x'::bpchar
    AND n2.n_name = 'x'::bpchar
    AND supplier.s_suppkey = lineitem.l_suppkey
    AND orders.o_orderkey = lineitem.l_orderkey
    AND customer.c_custkey = orders.o_custkey
    AND supplier.s_nationkey = n1.n_nationkey
    AND customer.c_nationkey = n2.n_nationkey
    AND ((n1.n_name = 'FRANCE' AND n2.n_name = 'GERMANY') OR (n1.n_name = 'GERMANY' AND n2.n_name = 'FRANCE'))
    AND lineitem.l_shipdate BETWEEN '1995-01-01'::date AND '1996-12-31'::date
    AND lineitem.l_shipdate >= '1995-01-01'::date AND lineitem.l_shipdate < '1996-01-01'::date
),
found_supplier AS MATERIALIZED (
  SELECT DISTINCT joined.s_suppkey
  FROM joined
),
found_orders AS MATERIALIZED (
  SELECT DISTINCT joined.o_orderkey
  FROM joined
),
found_customer AS MATERIALIZED (
  SELECT DISTINCT joined.c_custkey
  FROM joined
),
found_n1 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey
  FROM joined
),
found_n2 AS MATERIALIZED (
  SELECT DISTINCT joined.n_nationkey_2 AS n_nationkey
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_supplier) AS total,
  ROW(supplier.s_suppkey, supplier.s_name, supplier.s_address, supplier.s_nationkey, supplier.s_phone, supplier.s_acctbal, supplier.s_comment, supplier.xmin)::text AS source_row
FROM public.supplier
WHERE supplier.s_suppkey = ANY (ARRAY(
  SELECT found_supplier.s_suppkey
  FROM found_supplier
  ORDER BY found_supplier.s_suppkey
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
SELECT 2 AS part, (SELECT count(*) FROM found_orders) AS total,
  ROW(orders.o_orderkey, orders.o_custkey, orders.o_orderstatus, orders.o_totalprice, orders.o_orderdate, orders.o_orderpriority, orders.o_clerk, orders.o_shippriority, orders.o_comment, orders.xmin)::text AS source_row
FROM public.orders
WHERE orders.o_orderkey = ANY (ARRAY(
  SELECT found_orders.o_orderkey
  FROM found_orders
  ORDER BY found_orders.o_orderkey
  LIMIT 50
))
UNION ALL
SELECT 3 AS part, (SELECT count(*) FROM found_customer) AS total,
  ROW(customer.c_custkey, customer.c_name, customer.c_address, customer.c_nationkey, customer.c_phone, customer.c_acctbal, customer.c_mktsegment, customer.c_comment, customer.xmin)::text AS source_row
FROM public.customer
WHERE customer.c_custkey = ANY (ARRAY(
  SELECT found_customer.c_custkey
  FROM found_customer
  ORDER BY found_customer.c_custkey
  LIMIT 50
))
UNION ALL
SELECT 4 AS part, (SELECT count(*) FROM found_n1) AS total,
  ROW(n1.n_nationkey, n1.n_name, n1.n_regionkey, n1.n_comment, n1.xmin)::text AS source_row
FROM public.nation AS n1
WHERE n1.n_nationkey = ANY (ARRAY(
  SELECT found_n1.n_nationkey
  FROM found_n1
  ORDER BY found_n1.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT 5 AS part, (SELECT count(*) FROM found_n2) AS total,
  ROW(n2.n_nationkey, n2.n_name, n2.n_regionkey, n2.n_comment, n2.xmin)::text AS source_row
FROM public.nation AS n2
WHERE n2.n_nationkey = ANY (ARRAY(
  SELECT found_n2.n_nationkey
  FROM found_n2
  ORDER BY found_n2.n_nationkey
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.supp_nation, grouped.cust_nation, grouped.l_year, grouped.sum AS revenue
      FROM (
        SELECT shipping.supp_nation, shipping.cust_nation, shipping.l_year, sum(shipping.volume) AS sum
        FROM (
          SELECT joined.n_name AS supp_nation, joined.n_name_2 AS cust_nation,
            EXTRACT('year' FROM joined.l_shipdate) AS l_year,
            joined.l_extendedprice * (1 - joined.l_discount) AS volume
          FROM joined
        ) AS shipping
        GROUP BY shipping.supp_nation, shipping.cust_nation, shipping.l_year
      ) AS grouped
    ) AS result
    WHERE result.supp_nation = 'x'::bpchar
      AND result.cust_nation = 'x'::bpchar
      AND COALESCE(result.l_year = '1995'::numeric, false)
      AND result.revenue = '1995'::numeric
  )
  LIMIT 1
);

