-- The running example of Mani, Singaraj and Liu (IPAW 2020): one customer and two orders.
CREATE TABLE customers (c_key text PRIMARY KEY, c_name text, c_address text);
CREATE TABLE orders (o_key text PRIMARY KEY, c_key text REFERENCES customers, o_date text);
CREATE TABLE lineitem (o_key text REFERENCES orders, linenum text, qty integer, PRIMARY KEY (o_key, linenum));

INSERT INTO customers VALUES ('c1', 'n1', 'a1');
INSERT INTO orders VALUES ('o1', 'c1', 'd1'), ('o2', 'c1', 'd2');
INSERT INTO lineitem VALUES ('o1', 'l1', 200), ('o1', 'l2', 150), ('o2', 'l1', 100), ('o2', 'l2', 160);

CREATE VIEW q18_tmp AS
SELECT o_key, sum(qty) AS t_sum_qty FROM lineitem GROUP BY o_key;

CREATE VIEW r18 AS
SELECT c_name, c_key, o_key, o_date, sum(qty) AS tot_qty
FROM customers NATURAL JOIN orders NATURAL JOIN lineitem NATURAL JOIN q18_tmp
WHERE t_sum_qty > 300
GROUP BY c_name, c_key, o_key, o_date;

ANALYZE customers, orders, lineitem;
