-- A shop whose monthly report does not match the money that came in.
CREATE TABLE products (product_id integer PRIMARY KEY, product text NOT NULL, price numeric(8,2) NOT NULL);
CREATE TABLE sales (sale_id integer PRIMARY KEY, sold_on date NOT NULL, channel text NOT NULL);
CREATE TABLE sale_lines (sale_id integer REFERENCES sales, product_id integer REFERENCES products, quantity integer NOT NULL, PRIMARY KEY (sale_id, product_id));
CREATE TABLE shipments (shipment_id integer PRIMARY KEY, sale_id integer NOT NULL REFERENCES sales, shipped_on date NOT NULL);
CREATE TABLE payments (payment_id integer PRIMARY KEY, sale_id integer NOT NULL REFERENCES sales, paid_on date NOT NULL, amount numeric(8,2) NOT NULL);

INSERT INTO products VALUES (1, 'mug', 8), (2, 'kettle', 35), (3, 'lamp', 50), (4, 'chair', 120), (5, 'desk', 300);

INSERT INTO sales VALUES
  (101, '2025-01-06', 'web'), (102, '2025-01-14', 'phone'), (103, '2025-01-21', 'web'), (104, '2025-01-27', 'web'),
  (105, '2025-02-03', 'web'), (106, '2025-02-11', 'web'), (107, '2025-02-18', 'phone'), (108, '2025-02-24', 'web'),
  (109, '2025-03-04', 'web'), (110, '2025-03-10', 'phone'), (111, '2025-03-17', 'web'), (112, '2025-03-25', 'web'), (113, '2025-03-31', 'web');

INSERT INTO sale_lines VALUES
  (101, 1, 4), (101, 2, 1), (102, 5, 1), (103, 3, 2), (104, 4, 1), (104, 1, 2),
  (105, 2, 2), (106, 4, 2), (106, 3, 1), (107, 1, 6), (108, 5, 1),
  (109, 3, 1), (110, 5, 1), (110, 4, 2), (111, 2, 1), (111, 1, 2), (112, 3, 2), (113, 2, 1);

INSERT INTO shipments VALUES
  (1, 101, '2025-01-07'), (2, 102, '2025-01-16'), (3, 103, '2025-01-22'), (4, 104, '2025-01-28'),
  (5, 105, '2025-02-04'), (6, 106, '2025-02-13'), (7, 107, '2025-02-19'), (8, 108, '2025-02-26'),
  (9, 109, '2025-03-05'), (10, 110, '2025-03-11'), (11, 110, '2025-03-12'), (12, 110, '2025-03-19'),
  (13, 111, '2025-03-18'), (14, 112, '2025-03-26'), (15, 112, '2025-03-27');

-- A sale is paid for when its first parcel leaves.
INSERT INTO payments
SELECT row_number() OVER (ORDER BY sale_id), sale_id, paid_on, sum(quantity * price)
FROM sale_lines JOIN products USING (product_id)
  JOIN (SELECT sale_id, min(shipped_on) AS paid_on FROM shipments GROUP BY sale_id) AS first_parcel USING (sale_id)
GROUP BY sale_id, paid_on;

CREATE VIEW shipped_lines AS
SELECT sale_id, sold_on, product, quantity * price AS amount
FROM sales JOIN sale_lines USING (sale_id) JOIN products USING (product_id) JOIN shipments USING (sale_id);

CREATE VIEW monthly_report AS
SELECT to_char(sold_on, 'YYYY-MM') AS month, sum(amount) AS revenue
FROM shipped_lines
GROUP BY month;

ANALYZE products, sales, sale_lines, shipments, payments;
