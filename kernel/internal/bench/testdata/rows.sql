-- A few rows in TPC-H's schema, so that the harness can be tested without the generator. Every tenth order is large.
INSERT INTO region VALUES (0, 'ASIA', ''), (1, 'EUROPE', '');
INSERT INTO nation VALUES (0, 'CHINA', 0, ''), (1, 'GERMANY', 1, ''), (2, 'FRANCE', 1, '');
INSERT INTO supplier SELECT n, 'Supplier ' || n, '', n % 3, '13', n, '' FROM generate_series(0, 4) n;
INSERT INTO customer SELECT n, 'Customer ' || n, '', n % 3, '13', n, 'BUILDING', '' FROM generate_series(0, 19) n;
INSERT INTO part SELECT n, 'green', '', 'Brand#23', 'PLATED BRASS', 15, 'MED BOX', n, '' FROM generate_series(0, 6) n;
INSERT INTO partsupp SELECT p_partkey, s_suppkey, 100, 1 + s_suppkey, '' FROM part, supplier;
INSERT INTO orders SELECT n, n % 20, 'F', n, date '1993-07-01' + 7 * n, '1-URGENT', '', 0, '' FROM generate_series(1, 100) n;
INSERT INTO lineitem
SELECT o_orderkey, n - 1, (o_orderkey + n) % 5, n, CASE WHEN o_orderkey % 10 = 0 THEN 50 ELSE n END, o_orderkey, 0.06, 0, 'R', 'F',
  o_orderdate + 30, o_orderdate + 31, o_orderdate + 32, 'DELIVER IN PERSON', 'MAIL', ''
FROM orders, generate_series(1, 7) n;
