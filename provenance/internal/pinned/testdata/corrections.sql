-- dependency_through_a_dropped_table: auto
SELECT 0 AS part, NULL::bigint AS total, ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE EXISTS (
  SELECT
  FROM public.book AS b
  WHERE b.id = '10'::integer
    AND b.author = a.id
)
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = '10'::integer;

-- dependency_through_a_dropped_table: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS b
    WHERE b.id = selected.id
      AND b.author = a.id
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (SELECT FROM selected WHERE b.id = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- dependency_through_a_dropped_table: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS b
    WHERE b.id = selected.id
      AND b.author = a.id
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected, public.author AS a
    WHERE b.id = selected.id
      AND b.author = a.id
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- dependency_through_a_dropped_table: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, b.id AS id_2
  FROM result, public.author AS a, public.book AS b
  WHERE b.id = '10'::integer
    AND b.author = a.id
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.id_2 AS b_id
  FROM joined
)
SELECT result.id, derivations.a_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- dependency_through_a_dropped_table: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.a_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
found_b AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.a_id
  FROM found_a
  ORDER BY found_a.a_id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(SELECT found_b.id FROM found_b ORDER BY found_b.id LIMIT 50));

-- dependency_through_a_dropped_table: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, a.name, a.land, b.id AS id_2, b.author, b.price
  FROM result, public.author AS a, public.book AS b
  WHERE b.id = '10'::integer
    AND b.author = a.id
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    joined.id_2 AS b_id, joined.author AS b_author, joined.price AS b_price
  FROM joined
)
SELECT result.id, derivations.a_id, derivations.a_name AS name, derivations.a_land AS land,
  derivations.b_id, derivations.b_author AS author, derivations.b_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- dependency_through_a_dropped_table: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.a_id) rk.a_id AS id, rk.name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
),
found_b AS MATERIALIZED (
  SELECT DISTINCT ON (rk.b_id) rk.b_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- dependency_through_a_dropped_table: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT b.id, a.id AS id_2
  FROM public.author AS a, public.book AS b
  WHERE b.id = '10'::integer
    AND b.author = a.id
)
SELECT 0 AS part, NULL::bigint AS total, ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id IN (SELECT joined.id_2 AS id FROM joined)
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(b.id, b.author, b.price, b.xmin)::text AS source_row
FROM public.book AS b
WHERE b.id = '10'::integer
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.id FROM joined) AS result
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- predicate_is_an_atom: auto
WITH found_y AS MATERIALIZED (
  SELECT y.id
  FROM public.book AS x, public.book AS y
  WHERE x.id = '10'::integer
    AND y.price < x.price
)
SELECT 0 AS part, NULL::bigint AS total, ROW(x.id, x.author, x.price)::text AS source_row
FROM public.book AS x
WHERE x.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM public.book AS y
WHERE y.id = ANY (ARRAY(SELECT found_y.id FROM found_y ORDER BY found_y.id LIMIT 50));

-- predicate_is_an_atom: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_x AS MATERIALIZED (
  SELECT x.*
  FROM public.book AS x
  WHERE EXISTS (SELECT FROM selected WHERE x.id = selected.id)
),
found_y AS MATERIALIZED (
  SELECT y.*
  FROM public.book AS y
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS x
    WHERE x.id = selected.id
      AND y.price < x.price
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM (SELECT found_x.* FROM found_x ORDER BY found_x.id LIMIT 50) AS x
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM (SELECT found_y.* FROM found_y ORDER BY found_y.id LIMIT 50) AS y;

-- predicate_is_an_atom: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_x AS MATERIALIZED (
  SELECT x.*
  FROM public.book AS x
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS y
    WHERE x.id = selected.id
      AND y.price < x.price
  )
),
found_y AS MATERIALIZED (
  SELECT y.*
  FROM public.book AS y
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS x
    WHERE x.id = selected.id
      AND y.price < x.price
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM (SELECT found_x.* FROM found_x ORDER BY found_x.id LIMIT 50) AS x
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM (SELECT found_y.* FROM found_y ORDER BY found_y.id LIMIT 50) AS y;

-- predicate_is_an_atom: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, x.id, y.id AS id_2
  FROM result, public.book AS x, public.book AS y
  WHERE x.id = '10'::integer
    AND y.price < x.price
),
derivations AS (
  SELECT joined.row_number, joined.id AS x_id, joined.id_2 AS y_id
  FROM joined
)
SELECT result.id, derivations.y_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- predicate_is_an_atom: hybrid
WITH found_x AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
),
found_y AS MATERIALIZED (
  SELECT DISTINCT rk.y_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM public.book AS x
WHERE x.id = ANY (ARRAY(SELECT found_x.id FROM found_x ORDER BY found_x.id LIMIT 50))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM public.book AS y
WHERE y.id = ANY (ARRAY(
  SELECT found_y.y_id
  FROM found_y
  ORDER BY found_y.y_id
  LIMIT 50
));

-- predicate_is_an_atom: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, x.id, x.author, x.price, y.id AS id_2, y.author AS author_2,
    y.price AS price_2
  FROM result, public.book AS x, public.book AS y
  WHERE x.id = '10'::integer
    AND y.price < x.price
),
derivations AS (
  SELECT joined.row_number, joined.id AS x_id, joined.author AS x_author, joined.price AS x_price,
    joined.id_2 AS y_id, joined.author_2 AS y_author, joined.price_2 AS y_price
  FROM joined
)
SELECT result.id, derivations.x_id, derivations.x_author AS author, derivations.x_price AS price,
  derivations.y_id, derivations.y_author, derivations.y_price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- predicate_is_an_atom: eager
WITH found_x AS MATERIALIZED (
  SELECT DISTINCT ON (rk.x_id) rk.x_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
),
found_y AS MATERIALIZED (
  SELECT DISTINCT ON (rk.y_id) rk.y_id AS id, rk.y_author AS author, rk.y_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM (SELECT found_x.* FROM found_x ORDER BY found_x.id LIMIT 50) AS x
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM (SELECT found_y.* FROM found_y ORDER BY found_y.id LIMIT 50) AS y;

-- predicate_is_an_atom: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT x.id, y.id AS id_2
  FROM public.book AS x, public.book AS y
  WHERE x.id = '10'::integer
    AND y.price < x.price
)
SELECT 0 AS part, NULL::bigint AS total, ROW(x.id, x.author, x.price, x.xmin)::text AS source_row
FROM public.book AS x
WHERE x.id = '10'::integer
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_y
) AS total,
  ROW(y.id, y.author, y.price, y.xmin)::text AS source_row
FROM public.book AS y
WHERE y.id = ANY (ARRAY(
  SELECT found_y.id
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_y
  ORDER BY found_y.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.id FROM joined) AS result
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- computed_column_is_an_atom: auto
WITH found_book AS MATERIALIZED (
  SELECT book.id
  FROM public.book
  WHERE (book.price / 4) = '0'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
));

-- computed_column_is_an_atom: minimized
WITH selected ("?column?") AS MATERIALIZED (
  VALUES ('0'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE (book.price / 4) = selected."?column?"
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- computed_column_is_an_atom: naive
WITH selected ("?column?") AS MATERIALIZED (
  VALUES ('0'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE (book.price / 4) = selected."?column?"
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- computed_column_is_an_atom: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result ("?column?", row_number) AS MATERIALIZED (
  VALUES ('0'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE (book.price / 4) = '0'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result."?column?", derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- computed_column_is_an_atom: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk."?column?" = '0'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
));

-- computed_column_is_an_atom: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result ("?column?", row_number) AS MATERIALIZED (
  VALUES ('0'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE (book.price / 4) = '0'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result."?column?", derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- computed_column_is_an_atom: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk."?column?" = '0'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- computed_column_is_an_atom: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT book.price, book.id
  FROM public.book
  WHERE (book.price / 4) = '0'::integer
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_book
) AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM (SELECT joined.id FROM joined) AS found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.price / 4 AS "?column?" FROM joined) AS result
    WHERE result."?column?" = '0'::integer
  )
  LIMIT 1
);

-- aggregate_value_determines_nothing: auto
WITH joined AS MATERIALIZED (
  SELECT a.id, b.id AS id_2
  FROM public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_b
) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(
  SELECT found_b.id
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_b
  ORDER BY found_b.id
  LIMIT 50
));

-- aggregate_value_determines_nothing: minimized
WITH selected (land, min) AS MATERIALIZED (
  VALUES ('FR'::text, '13'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS b
    WHERE a.land = selected.land
      AND b.author = a.id
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected, public.author AS a
    WHERE a.land = selected.land
      AND b.author = a.id
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- aggregate_value_determines_nothing: naive
WITH selected (land, min) AS MATERIALIZED (
  VALUES ('FR'::text, '13'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS b
    WHERE a.land = selected.land
      AND b.author = a.id
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected, public.author AS a
    WHERE a.land = selected.land
      AND b.author = a.id
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- aggregate_value_determines_nothing: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (land, min, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, '13'::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, b.id AS id_2
  FROM result, public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.id_2 AS b_id
  FROM joined
)
SELECT result.land, result.min, derivations.a_id AS id, derivations.b_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- aggregate_value_determines_nothing: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.land = 'FR'::text
),
found_b AS MATERIALIZED (
  SELECT DISTINCT rk.b_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.land = 'FR'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(
  SELECT found_b.b_id
  FROM found_b
  ORDER BY found_b.b_id
  LIMIT 50
));

-- aggregate_value_determines_nothing: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (land, min, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, '13'::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, a.name, a.land, b.id AS id_2, b.author, b.price
  FROM result, public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    joined.id_2 AS b_id, joined.author AS b_author, joined.price AS b_price
  FROM joined
)
SELECT result.land, result.min, derivations.a_id AS id, derivations.a_name AS name,
  derivations.a_land, derivations.b_id, derivations.b_author AS author,
  derivations.b_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- aggregate_value_determines_nothing: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.name, rk.a_land AS land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.land = 'FR'::text
),
found_b AS MATERIALIZED (
  SELECT DISTINCT ON (rk.b_id) rk.b_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.land = 'FR'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- aggregate_value_determines_nothing: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.land, b.id, a.id AS id_2
  FROM public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
UNION ALL
SELECT 1 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_b
) AS total,
  ROW(b.id, b.author, b.price, b.xmin)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(
  SELECT found_b.id
  FROM (SELECT joined.id FROM joined) AS found_b
  ORDER BY found_b.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.land, grouped.min
      FROM (
        SELECT joined.land, min(joined.id) AS min
        FROM joined
        GROUP BY joined.land
      ) AS grouped
    ) AS result
    WHERE result.land = 'FR'::text
      AND result.min = '13'::integer
  )
  LIMIT 1
);

-- hidden_groups_are_found_with_having: auto
WITH selected_grouped AS MATERIALIZED (
  SELECT DISTINCT grouped.id
  FROM (
    SELECT a.land, a.id, count(*) AS count
    FROM public.author AS a, public.book AS b
    WHERE b.author = a.id
    GROUP BY a.land, a.id
  ) AS grouped
  WHERE grouped.land = 'UK'::text
    AND grouped.count > 1
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected_grouped
    WHERE a.id = selected_grouped.id
  )
),
found_b AS MATERIALIZED (
  SELECT DISTINCT b.id
  FROM selected_grouped, public.book AS b
  WHERE b.author = selected_grouped.id
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(SELECT found_b.id FROM found_b ORDER BY found_b.id LIMIT 50));

-- hidden_groups_are_found_with_having: minimized
WITH selected (land) AS MATERIALIZED (
  VALUES ('UK'::text)
),
selected_grouped AS MATERIALIZED (
  SELECT DISTINCT grouped.id
  FROM selected,
    (
    SELECT a.land, a.id, count(*) AS count
    FROM public.author AS a, public.book AS b
    WHERE b.author = a.id
    GROUP BY a.land, a.id
  ) AS grouped
  WHERE grouped.land = selected.land
    AND grouped.count > 1
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected_grouped
    WHERE a.id = selected_grouped.id
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected_grouped
    WHERE b.author = selected_grouped.id
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- hidden_groups_are_found_with_having: naive
WITH selected (land) AS MATERIALIZED (
  VALUES ('UK'::text)
),
selected_grouped AS MATERIALIZED (
  SELECT DISTINCT grouped.id
  FROM selected,
    (
    SELECT a.land, a.id, count(*) AS count
    FROM public.author AS a, public.book AS b
    WHERE b.author = a.id
    GROUP BY a.land, a.id
  ) AS grouped
  WHERE grouped.land = selected.land
    AND grouped.count > 1
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected_grouped, public.book AS b
    WHERE b.author = selected_grouped.id
      AND a.id = selected_grouped.id
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected_grouped, public.author AS a
    WHERE b.author = selected_grouped.id
      AND a.id = selected_grouped.id
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- hidden_groups_are_found_with_having: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (land, row_number) AS MATERIALIZED (
  VALUES ('UK'::text, 0)
),
joined AS MATERIALIZED (
  SELECT DISTINCT ON (result.row_number, dense_rank() OVER (ORDER BY grouped.id)) result.row_number, grouped.id, dense_rank() OVER (ORDER BY grouped.id) AS row_number_2
  FROM result,
    (
    SELECT a.land, a.id, count(*) AS count
    FROM public.author AS a, public.book AS b
    WHERE b.author = a.id
    GROUP BY a.land, a.id
  ) AS grouped
  WHERE grouped.land = 'UK'::text
    AND grouped.count > 1
),
selected_grouped AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_grouped.row_number, a.id, b.id AS id_2
  FROM selected_grouped, public.author AS a, public.book AS b
  WHERE b.author = selected_grouped.id
    AND a.id = selected_grouped.id
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS a_id, joined.id_2 AS b_id
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, derivations.a_id, derivations.b_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.land, repeated.id, repeated.b_id
FROM (
  SELECT result.land, derivations.a_id AS id, derivations.b_id, derivations.a_id AS identity,
    derivations.b_id AS identity_2, result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- hidden_groups_are_found_with_having: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.land = 'UK'::text
),
found_b AS MATERIALIZED (
  SELECT DISTINCT rk.b_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.land = 'UK'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(
  SELECT found_b.b_id
  FROM found_b
  ORDER BY found_b.b_id
  LIMIT 50
));

-- hidden_groups_are_found_with_having: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (land, row_number) AS MATERIALIZED (
  VALUES ('UK'::text, 0)
),
joined AS MATERIALIZED (
  SELECT DISTINCT ON (result.row_number, dense_rank() OVER (ORDER BY grouped.id)) result.row_number, grouped.id, dense_rank() OVER (ORDER BY grouped.id) AS row_number_2
  FROM result,
    (
    SELECT a.land, a.id, count(*) AS count
    FROM public.author AS a, public.book AS b
    WHERE b.author = a.id
    GROUP BY a.land, a.id
  ) AS grouped
  WHERE grouped.land = 'UK'::text
    AND grouped.count > 1
),
selected_grouped AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_grouped.row_number, a.id, a.name, a.land, b.id AS id_2, b.author, b.price
  FROM selected_grouped, public.author AS a, public.book AS b
  WHERE b.author = selected_grouped.id
    AND a.id = selected_grouped.id
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    joined.id_2 AS b_id, joined.author AS b_author, joined.price AS b_price
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, derivations.a_id, derivations.a_name, derivations.a_land,
    derivations.b_id, derivations.b_author, derivations.b_price
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.land, repeated.id, repeated.name, repeated.a_land, repeated.b_id, repeated.author,
  repeated.price
FROM (
  SELECT result.land, derivations.a_id AS id, derivations.a_name AS name, derivations.a_land,
    derivations.b_id, derivations.b_author AS author, derivations.b_price AS price,
    derivations.a_id AS identity, derivations.b_id AS identity_2,
    result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- hidden_groups_are_found_with_having: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.name, rk.a_land AS land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.land = 'UK'::text
),
found_b AS MATERIALIZED (
  SELECT DISTINCT ON (rk.b_id) rk.b_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.land = 'UK'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- hidden_groups_are_found_with_having: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT grouped.land, grouped.id
  FROM (
    SELECT a.land, a.id, count(*) AS count
    FROM public.author AS a, public.book AS b
    WHERE b.author = a.id
    GROUP BY a.land, a.id
  ) AS grouped
  WHERE grouped.land = 'UK'::text
    AND grouped.count > 1
),
selected_grouped AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_a AS MATERIALIZED (
  SELECT a.id, a.name, a.land, a.xmin AS row_version
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected_grouped
    WHERE a.id = selected_grouped.id
  )
),
found_b AS MATERIALIZED (
  SELECT DISTINCT b.id
  FROM selected_grouped, public.book AS b
  WHERE b.author = selected_grouped.id
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land, a.row_version)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price, b.xmin)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(SELECT found_b.id FROM found_b ORDER BY found_b.id LIMIT 50))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.land FROM joined) AS result
    WHERE result.land = 'UK'::text
  )
  LIMIT 1
);

-- nullable_unique_is_no_key: auto
WITH joined AS MATERIALIZED (
  SELECT item.ctid AS item_row, kind.id
  FROM public.item, public.kind
  WHERE item.code IS NULL
    AND kind.id = item.kind
),
found_item AS MATERIALIZED (
  SELECT DISTINCT joined.item_row
  FROM joined
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM public.item
WHERE item.ctid = ANY (ARRAY(
  SELECT found_item.item_row
  FROM found_item
  ORDER BY found_item.item_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- nullable_unique_is_no_key: minimized
WITH selected (code) AS MATERIALIZED (
  VALUES (NULL::integer)
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE item.code IS NULL
    AND EXISTS (SELECT FROM selected, public.kind WHERE kind.id = item.kind)
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE EXISTS (
    SELECT
    FROM selected, public.item
    WHERE item.code IS NULL
      AND kind.id = item.kind
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- nullable_unique_is_no_key: naive
WITH selected (code) AS MATERIALIZED (
  VALUES (NULL::integer)
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE item.code IS NULL
    AND EXISTS (SELECT FROM selected, public.kind WHERE kind.id = item.kind)
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE EXISTS (
    SELECT
    FROM selected, public.item
    WHERE item.code IS NULL
      AND kind.id = item.kind
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- nullable_unique_is_no_key: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (code, row_number) AS MATERIALIZED (
  VALUES (NULL::integer, 0)
),
joined AS (
  SELECT DISTINCT ON (result.row_number, kind.id) result.row_number, kind.id
  FROM result, public.item, public.kind
  WHERE item.code IS NULL
    AND kind.id = item.kind
),
derivations AS (
  SELECT joined.row_number, joined.id AS kind_id
  FROM joined
)
SELECT result.code, derivations.kind_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- nullable_unique_is_no_key: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.code IS NULL
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE item.code IS NULL
    AND EXISTS (SELECT FROM selected_keys WHERE item.kind = selected_keys.id)
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.code IS NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- nullable_unique_is_no_key: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (code, row_number) AS MATERIALIZED (
  VALUES (NULL::integer, 0)
),
joined AS (
  SELECT result.row_number, item.ctid AS item_row, item.code, item.kind, kind.id
  FROM result, public.item, public.kind
  WHERE item.code IS NULL
    AND kind.id = item.kind
),
derivations AS (
  SELECT joined.row_number, joined.item_row AS item_ctid, joined.code AS item_code,
    joined.kind AS item_kind, joined.id AS kind_id
  FROM joined
)
SELECT result.code, derivations.item_ctid, derivations.item_code, derivations.item_kind AS kind,
  derivations.kind_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- nullable_unique_is_no_key: eager
WITH found_item AS MATERIALIZED (
  SELECT DISTINCT ON (rk.item_ctid) rk.item_code AS code, rk.kind
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.code IS NULL
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.code IS NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- nullable_unique_is_no_key: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT item.code, item.ctid AS item_row, kind.id
  FROM public.item, public.kind
  WHERE item.code IS NULL
    AND kind.id = item.kind
),
found_item AS MATERIALIZED (
  SELECT DISTINCT joined.item_row
  FROM joined
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind, item.xmin)::text AS source_row
FROM public.item
WHERE item.ctid = ANY (ARRAY(
  SELECT found_item.item_row
  FROM found_item
  ORDER BY found_item.item_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total,
  ROW(kind.id, kind.xmin)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.code FROM joined) AS result
    WHERE result.code IS NULL
  )
  LIMIT 1
);

-- partial_index_is_no_key: auto
WITH joined AS MATERIALIZED (
  SELECT item.ctid AS item_row, kind.id
  FROM public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
found_item AS MATERIALIZED (
  SELECT DISTINCT joined.item_row
  FROM joined
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM public.item
WHERE item.ctid = ANY (ARRAY(
  SELECT found_item.item_row
  FROM found_item
  ORDER BY found_item.item_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- partial_index_is_no_key: minimized
WITH selected (code) AS MATERIALIZED (
  VALUES ('7'::integer)
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE EXISTS (
    SELECT
    FROM selected, public.kind
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE EXISTS (
    SELECT
    FROM selected, public.item
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- partial_index_is_no_key: naive
WITH selected (code) AS MATERIALIZED (
  VALUES ('7'::integer)
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE EXISTS (
    SELECT
    FROM selected, public.kind
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE EXISTS (
    SELECT
    FROM selected, public.item
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- partial_index_is_no_key: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (code, row_number) AS MATERIALIZED (
  VALUES ('7'::integer, 0)
),
joined AS (
  SELECT DISTINCT ON (result.row_number, kind.id) result.row_number, kind.id
  FROM result, public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
derivations AS (
  SELECT joined.row_number, joined.id AS kind_id
  FROM joined
)
SELECT result.code, derivations.kind_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- partial_index_is_no_key: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.code = '7'::integer
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE EXISTS (
    SELECT
    FROM selected_keys
    WHERE item.kind = selected_keys.id
      AND item.code = selected_keys.code
  )
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.code = '7'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- partial_index_is_no_key: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (code, row_number) AS MATERIALIZED (
  VALUES ('7'::integer, 0)
),
joined AS (
  SELECT result.row_number, item.ctid AS item_row, item.code, item.kind, kind.id
  FROM result, public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
derivations AS (
  SELECT joined.row_number, joined.item_row AS item_ctid, joined.code AS item_code,
    joined.kind AS item_kind, joined.id AS kind_id
  FROM joined
)
SELECT result.code, derivations.item_ctid, derivations.item_code, derivations.item_kind AS kind,
  derivations.kind_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- partial_index_is_no_key: eager
WITH found_item AS MATERIALIZED (
  SELECT DISTINCT ON (rk.item_ctid) rk.item_code AS code, rk.kind
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.code = '7'::integer
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.code = '7'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- partial_index_is_no_key: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT item.code, item.ctid AS item_row, kind.id
  FROM public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
found_item AS MATERIALIZED (
  SELECT DISTINCT joined.item_row
  FROM joined
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind, item.xmin)::text AS source_row
FROM public.item
WHERE item.ctid = ANY (ARRAY(
  SELECT found_item.item_row
  FROM found_item
  ORDER BY found_item.item_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total,
  ROW(kind.id, kind.xmin)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.code FROM joined) AS result
    WHERE result.code = '7'::integer
  )
  LIMIT 1
);

-- key_of_an_inheritance_parent_is_no_key: auto
WITH joined AS MATERIALIZED (
  SELECT item.tableoid AS item_row, item.ctid AS item_row_2, kind.id
  FROM public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
found_item AS MATERIALIZED (
  SELECT DISTINCT joined.item_row, joined.item_row_2
  FROM joined
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM public.item
WHERE (item.tableoid, item.ctid) IN (
  SELECT found_item.*
  FROM found_item
  ORDER BY found_item.item_row, found_item.item_row_2
  LIMIT 50
)
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- key_of_an_inheritance_parent_is_no_key: minimized
WITH selected (code) AS MATERIALIZED (
  VALUES ('7'::integer)
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE EXISTS (
    SELECT
    FROM selected, public.kind
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE EXISTS (
    SELECT
    FROM selected, public.item
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- key_of_an_inheritance_parent_is_no_key: naive
WITH selected (code) AS MATERIALIZED (
  VALUES ('7'::integer)
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE EXISTS (
    SELECT
    FROM selected, public.kind
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE EXISTS (
    SELECT
    FROM selected, public.item
    WHERE item.code = selected.code
      AND kind.id = item.kind
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- key_of_an_inheritance_parent_is_no_key: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (code, row_number) AS MATERIALIZED (
  VALUES ('7'::integer, 0)
),
joined AS (
  SELECT DISTINCT ON (result.row_number, kind.id) result.row_number, kind.id
  FROM result, public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
derivations AS (
  SELECT joined.row_number, joined.id AS kind_id
  FROM joined
)
SELECT result.code, derivations.kind_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- key_of_an_inheritance_parent_is_no_key: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.code = '7'::integer
),
found_item AS MATERIALIZED (
  SELECT item.*
  FROM public.item
  WHERE EXISTS (
    SELECT
    FROM selected_keys
    WHERE item.kind = selected_keys.id
      AND item.code = selected_keys.code
  )
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.code = '7'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- key_of_an_inheritance_parent_is_no_key: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (code, row_number) AS MATERIALIZED (
  VALUES ('7'::integer, 0)
),
joined AS (
  SELECT result.row_number, item.tableoid AS item_row, item.ctid AS item_row_2, item.code,
    item.kind, kind.id
  FROM result, public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
derivations AS (
  SELECT joined.row_number, joined.item_row AS item_tableoid, joined.item_row_2 AS item_ctid,
    joined.code AS item_code, joined.kind AS item_kind, joined.id AS kind_id
  FROM joined
)
SELECT result.code, derivations.item_tableoid, derivations.item_ctid, derivations.item_code,
  derivations.item_kind AS kind, derivations.kind_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- key_of_an_inheritance_parent_is_no_key: eager
WITH found_item AS MATERIALIZED (
  SELECT DISTINCT ON (rk.item_tableoid, rk.item_ctid) rk.item_code AS code, rk.kind
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.code = '7'::integer
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.code = '7'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind)::text AS source_row
FROM (SELECT found_item.* FROM found_item LIMIT 50) AS item
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- key_of_an_inheritance_parent_is_no_key: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT item.code, item.tableoid AS item_row, item.ctid AS item_row_2, kind.id
  FROM public.item, public.kind
  WHERE item.code = '7'::integer
    AND kind.id = item.kind
),
found_item AS MATERIALIZED (
  SELECT DISTINCT joined.item_row, joined.item_row_2
  FROM joined
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_item) AS total,
  ROW(item.code, item.kind, item.xmin)::text AS source_row
FROM public.item
WHERE (item.tableoid, item.ctid) IN (
  SELECT found_item.*
  FROM found_item
  ORDER BY found_item.item_row, found_item.item_row_2
  LIMIT 50
)
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_kind) AS total,
  ROW(kind.id, kind.xmin)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.code FROM joined) AS result
    WHERE result.code = '7'::integer
  )
  LIMIT 1
);

-- equality_across_types_may_carry_no_dependency: auto
WITH joined AS MATERIALIZED (
  SELECT exact.id, kind.id AS id_2
  FROM public.rough, public.exact, public.kind
  WHERE rough.id = '1'::integer
    AND kind.id = exact.kind
    AND exact.id = rough.size
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
)
SELECT 0 AS part, NULL::bigint AS total, ROW(rough.id, rough.size)::text AS source_row
FROM public.rough
WHERE rough.id = '1'::integer
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_exact
) AS total,
  ROW(exact.id, exact.kind)::text AS source_row
FROM public.exact
WHERE exact.id = ANY (ARRAY(
  SELECT found_exact.id
  FROM (SELECT joined.id FROM joined) AS found_exact
  ORDER BY found_exact.id
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
));

-- equality_across_types_may_carry_no_dependency: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('1'::integer)
),
found_rough AS MATERIALIZED (
  SELECT rough.*
  FROM public.rough
  WHERE EXISTS (SELECT FROM selected WHERE rough.id = selected.id)
),
found_exact AS MATERIALIZED (
  SELECT exact.*
  FROM public.exact
  WHERE exact.id IN (
    SELECT exact.id
    FROM selected, public.rough, public.exact, public.kind
    WHERE rough.id = selected.id
      AND kind.id = exact.kind
      AND exact.id = rough.size
  )
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE kind.id IN (
    SELECT kind.id
    FROM selected, public.rough, public.exact, public.kind
    WHERE rough.id = selected.id
      AND kind.id = exact.kind
      AND exact.id = rough.size
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_rough) AS total,
  ROW(rough.id, rough.size)::text AS source_row
FROM (
  SELECT found_rough.*
  FROM found_rough
  ORDER BY found_rough.id
  LIMIT 50
) AS rough
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_exact) AS total,
  ROW(exact.id, exact.kind)::text AS source_row
FROM (
  SELECT found_exact.*
  FROM found_exact
  ORDER BY found_exact.id
  LIMIT 50
) AS exact
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- equality_across_types_may_carry_no_dependency: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('1'::integer)
),
found_rough AS MATERIALIZED (
  SELECT rough.*
  FROM public.rough
  WHERE rough.id IN (
    SELECT rough.id
    FROM selected, public.rough, public.exact, public.kind
    WHERE rough.id = selected.id
      AND kind.id = exact.kind
      AND exact.id = rough.size
  )
),
found_exact AS MATERIALIZED (
  SELECT exact.*
  FROM public.exact
  WHERE exact.id IN (
    SELECT exact.id
    FROM selected, public.rough, public.exact, public.kind
    WHERE rough.id = selected.id
      AND kind.id = exact.kind
      AND exact.id = rough.size
  )
),
found_kind AS MATERIALIZED (
  SELECT kind.id
  FROM public.kind
  WHERE kind.id IN (
    SELECT kind.id
    FROM selected, public.rough, public.exact, public.kind
    WHERE rough.id = selected.id
      AND kind.id = exact.kind
      AND exact.id = rough.size
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_rough) AS total,
  ROW(rough.id, rough.size)::text AS source_row
FROM (
  SELECT found_rough.*
  FROM found_rough
  ORDER BY found_rough.id
  LIMIT 50
) AS rough
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_exact) AS total,
  ROW(exact.id, exact.kind)::text AS source_row
FROM (
  SELECT found_exact.*
  FROM found_exact
  ORDER BY found_exact.id
  LIMIT 50
) AS exact
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- equality_across_types_may_carry_no_dependency: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, 0)
),
joined AS (
  SELECT result.row_number, rough.id, exact.id AS id_2, kind.id AS id_3
  FROM result, public.rough, public.exact, public.kind
  WHERE rough.id = '1'::integer
    AND kind.id = exact.kind
    AND exact.id = rough.size
),
derivations AS (
  SELECT joined.row_number, joined.id AS rough_id, joined.id_2 AS exact_id, joined.id_3 AS kind_id
  FROM joined
)
SELECT result.id, derivations.exact_id, derivations.kind_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- equality_across_types_may_carry_no_dependency: hybrid
WITH found_rough AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '1'::integer
    AND rk.id IS NOT NULL
),
found_exact AS MATERIALIZED (
  SELECT DISTINCT rk.exact_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '1'::integer
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT rk.kind_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '1'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_rough) AS total,
  ROW(rough.id, rough.size)::text AS source_row
FROM public.rough
WHERE rough.id = ANY (ARRAY(
  SELECT found_rough.id
  FROM found_rough
  ORDER BY found_rough.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_exact) AS total,
  ROW(exact.id, exact.kind)::text AS source_row
FROM public.exact
WHERE exact.id = ANY (ARRAY(
  SELECT found_exact.exact_id
  FROM found_exact
  ORDER BY found_exact.exact_id
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.kind_id
  FROM found_kind
  ORDER BY found_kind.kind_id
  LIMIT 50
));

-- equality_across_types_may_carry_no_dependency: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, 0)
),
joined AS (
  SELECT result.row_number, rough.id, rough.size, exact.id AS id_2, exact.kind, kind.id AS id_3
  FROM result, public.rough, public.exact, public.kind
  WHERE rough.id = '1'::integer
    AND kind.id = exact.kind
    AND exact.id = rough.size
),
derivations AS (
  SELECT joined.row_number, joined.id AS rough_id, joined.size AS rough_size,
    joined.id_2 AS exact_id, joined.kind AS exact_kind, joined.id_3 AS kind_id
  FROM joined
)
SELECT result.id, derivations.rough_id, derivations.rough_size AS size, derivations.exact_id,
  derivations.exact_kind AS kind, derivations.kind_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- equality_across_types_may_carry_no_dependency: eager
WITH found_rough AS MATERIALIZED (
  SELECT DISTINCT ON (rk.rough_id) rk.rough_id AS id, rk.size
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '1'::integer
),
found_exact AS MATERIALIZED (
  SELECT DISTINCT ON (rk.exact_id) rk.exact_id AS id, rk.kind
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '1'::integer
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT ON (rk.kind_id) rk.kind_id AS id
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '1'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_rough) AS total,
  ROW(rough.id, rough.size)::text AS source_row
FROM (
  SELECT found_rough.*
  FROM found_rough
  ORDER BY found_rough.id
  LIMIT 50
) AS rough
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_exact) AS total,
  ROW(exact.id, exact.kind)::text AS source_row
FROM (
  SELECT found_exact.*
  FROM found_exact
  ORDER BY found_exact.id
  LIMIT 50
) AS exact
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_kind) AS total, ROW(kind.id)::text AS source_row
FROM (
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
) AS kind;

-- equality_across_types_may_carry_no_dependency: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT rough.id, exact.id AS id_2, kind.id AS id_3
  FROM public.rough, public.exact, public.kind
  WHERE rough.id = '1'::integer
    AND kind.id = exact.kind
    AND exact.id = rough.size
),
found_kind AS MATERIALIZED (
  SELECT DISTINCT joined.id_3 AS id
  FROM joined
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(rough.id, rough.size, rough.xmin)::text AS source_row
FROM public.rough
WHERE rough.id = '1'::integer
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_exact
) AS total,
  ROW(exact.id, exact.kind, exact.xmin)::text AS source_row
FROM public.exact
WHERE exact.id = ANY (ARRAY(
  SELECT found_exact.id
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_exact
  ORDER BY found_exact.id
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_kind) AS total,
  ROW(kind.id, kind.xmin)::text AS source_row
FROM public.kind
WHERE kind.id = ANY (ARRAY(
  SELECT found_kind.id
  FROM found_kind
  ORDER BY found_kind.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.id FROM joined) AS result
    WHERE result.id = '1'::integer
  )
  LIMIT 1
);

-- no_join_at_all_loses_duplicates: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- no_join_at_all_loses_duplicates: minimized
WITH selected (book, shop) AS MATERIALIZED (
  VALUES ('10'::integer, 'east'::text)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE sale.book = selected.book
      AND sale.shop = selected.shop
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- no_join_at_all_loses_duplicates: naive
WITH selected (book, shop) AS MATERIALIZED (
  VALUES ('10'::integer, 'east'::text)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE sale.book = selected.book
      AND sale.shop = selected.shop
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- no_join_at_all_loses_duplicates: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (book, shop, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 'east'::text, 0)
)
SELECT result.book, result.shop
FROM result
LIMIT 10000001;

-- no_join_at_all_loses_duplicates: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.book = '10'::integer
    AND rk.shop = 'east'::text
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected_keys
    WHERE sale.book = selected_keys.book
      AND sale.shop = selected_keys.shop
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- no_join_at_all_loses_duplicates: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (book, shop, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 'east'::text, 0)
),
joined AS (
  SELECT result.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM result, public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
),
derivations AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined
)
SELECT result.book, result.shop, derivations.sale_ctid, derivations.sale_book,
  derivations.sale_shop
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- no_join_at_all_loses_duplicates: eager
WITH found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.sale_book AS book, rk.sale_shop AS shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.book = '10'::integer
    AND rk.shop = 'east'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- no_join_at_all_loses_duplicates: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT sale.book, sale.shop, sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.sale_row FROM joined) AS found_sale
) AS total,
  ROW(sale.book, sale.shop, sale.xmin)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM (SELECT joined.sale_row FROM joined) AS found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT DISTINCT joined.book, joined.shop FROM joined) AS result
    WHERE result.book = '10'::integer
      AND result.shop = 'east'::text
  )
  LIMIT 1
);

-- aggregate_over_no_rows: auto
WITH joined AS MATERIALIZED (
  SELECT author.id, book.id AS id_2
  FROM public.author, public.book
  WHERE book.price > 100
),
found_author AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
));

-- aggregate_over_no_rows: minimized
WITH selected (count) AS MATERIALIZED (
  VALUES ('0'::bigint)
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (SELECT FROM selected, public.book WHERE book.price > 100)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > 100
    AND EXISTS (SELECT FROM selected, public.author)
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- aggregate_over_no_rows: naive
WITH selected (count) AS MATERIALIZED (
  VALUES ('0'::bigint)
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (SELECT FROM selected, public.book WHERE book.price > 100)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > 100
    AND EXISTS (SELECT FROM selected, public.author)
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- aggregate_over_no_rows: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (count, row_number) AS MATERIALIZED (
  VALUES ('0'::bigint, 0)
),
joined AS (
  SELECT counted.row_number, counted.id, counted.id_2
  FROM (
    SELECT result.row_number, author.id, book.id AS id_2,
      pg_catalog.row_number() OVER () AS row_count
    FROM result, public.author, public.book
    WHERE book.price > 100
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, joined.id_2 AS book_id
  FROM joined
)
SELECT counted.count, counted.author_id AS id, counted.book_id
FROM (
  SELECT result.count, derivations.author_id, derivations.book_id,
    pg_catalog.row_number() OVER () AS row_count
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
) AS counted
WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
LIMIT 10000001;

-- aggregate_over_no_rows: hybrid
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.count = '0'::bigint
    AND rk.id IS NOT NULL
),
found_book AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.count = '0'::bigint
    AND rk.book_id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.book_id
  FROM found_book
  ORDER BY found_book.book_id
  LIMIT 50
));

-- aggregate_over_no_rows: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (count, row_number) AS MATERIALIZED (
  VALUES ('0'::bigint, 0)
),
joined AS (
  SELECT counted.row_number, counted.id, counted.name, counted.land, counted.id_2, counted.author,
    counted.price
  FROM (
    SELECT result.row_number, author.id, author.name, author.land, book.id AS id_2, book.author,
      book.price, pg_catalog.row_number() OVER () AS row_count
    FROM result, public.author, public.book
    WHERE book.price > 100
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, joined.name AS author_name,
    joined.land AS author_land, joined.id_2 AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT counted.count, counted.author_id AS id, counted.author_name AS name,
  counted.author_land AS land, counted.book_id, counted.book_author AS author,
  counted.book_price AS price
FROM (
  SELECT result.count, derivations.author_id, derivations.author_name, derivations.author_land,
    derivations.book_id, derivations.book_author, derivations.book_price,
    pg_catalog.row_number() OVER () AS row_count
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
) AS counted
WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
LIMIT 10000001;

-- aggregate_over_no_rows: eager
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.count = '0'::bigint
    AND rk.id IS NOT NULL
),
found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.count = '0'::bigint
    AND rk.book_id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- aggregate_over_no_rows: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT author.id, book.id AS id_2
  FROM public.author, public.book
  WHERE book.price > 100
),
found_author AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land, author.xmin)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.count
      FROM (SELECT count(*) AS count FROM joined GROUP BY ()) AS grouped
    ) AS result
    WHERE result.count = '0'::bigint
  )
  LIMIT 1
);

-- padded_side_is_not_the_null_group: auto
WITH joined AS MATERIALIZED (
  SELECT author.id, num_nonnulls(COALESCE(shelf.*)) = 1 AS reached
  FROM public.author
    LEFT JOIN public.shelf ON shelf.author = author.id
  WHERE author.name = 'Austen'::text
    AND shelf.author = '1'::integer
),
selected_shelf AS MATERIALIZED (
  SELECT
  FROM joined
  WHERE joined.reached
  LIMIT 1
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_shelf, public.book
  WHERE book.author = '1'::integer
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_author
) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM (SELECT joined.id FROM joined) AS found_author
  ORDER BY found_author.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
));

-- padded_side_is_not_the_null_group: minimized
WITH selected (name, author) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::integer)
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE author.id IN (
    SELECT author.id
    FROM selected
      CROSS JOIN public.author
      LEFT JOIN public.shelf ON shelf.author = author.id
    WHERE author.name = selected.name
      AND shelf.author = selected.author
  )
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT shelf.author, shelf.worth
  FROM selected, public.author, public.shelf
  WHERE author.name = selected.name
    AND shelf.author = selected.author
    AND shelf.author = author.id
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_shelf
    WHERE book.author = selected_shelf.author
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- padded_side_is_not_the_null_group: naive
WITH selected (name, author) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::integer)
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE author.id IN (
    SELECT author.id
    FROM selected
      CROSS JOIN public.author
      LEFT JOIN public.shelf ON shelf.author = author.id
    WHERE author.name = selected.name
      AND shelf.author = selected.author
  )
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT shelf.author, shelf.worth
  FROM selected, public.author, public.shelf
  WHERE author.name = selected.name
    AND shelf.author = selected.author
    AND shelf.author = author.id
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_shelf
    WHERE book.author = selected_shelf.author
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- padded_side_is_not_the_null_group: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, author, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, author.id,
    CASE WHEN num_nonnulls(COALESCE(shelf.*)) = 1 THEN dense_rank() OVER () ELSE NULL END AS row_number_2,
    num_nonnulls(COALESCE(shelf.*)) = 1 AS reached
  FROM result
    CROSS JOIN public.author
    LEFT JOIN public.shelf ON shelf.author = author.id
  WHERE author.name = 'Austen'::text
    AND shelf.author = '1'::integer
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.row_number_2 AS row_number
  FROM joined
  WHERE joined.reached
),
joined_2 AS (
  SELECT selected_shelf.row_number, book.id
  FROM selected_shelf, public.book
  WHERE book.author = '1'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, derivations.book_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result.author, derivations.author_id AS id, derivations.book_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- padded_side_is_not_the_null_group: hybrid
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.author = '1'::integer
),
found_book AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.author = '1'::integer
    AND rk.book_id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.book_id
  FROM found_book
  ORDER BY found_book.book_id
  LIMIT 50
));

-- padded_side_is_not_the_null_group: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, author, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, author.id, author.name, author.land,
    CASE WHEN num_nonnulls(COALESCE(shelf.*)) = 1 THEN dense_rank() OVER () ELSE NULL END AS row_number_2,
    num_nonnulls(COALESCE(shelf.*)) = 1 AS reached
  FROM result
    CROSS JOIN public.author
    LEFT JOIN public.shelf ON shelf.author = author.id
  WHERE author.name = 'Austen'::text
    AND shelf.author = '1'::integer
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.row_number_2 AS row_number
  FROM joined
  WHERE joined.reached
),
joined_2 AS (
  SELECT selected_shelf.row_number, book.id, book.author, book.price
  FROM selected_shelf, public.book
  WHERE book.author = '1'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, joined.name AS author_name,
    joined.land AS author_land, derivations.book_id, derivations.book_author,
    derivations.book_price
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result.author, derivations.author_id AS id, derivations.author_name,
  derivations.author_land AS land, derivations.book_id, derivations.book_author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- padded_side_is_not_the_null_group: eager
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.author = '1'::integer
),
found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.book_author AS author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.author = '1'::integer
    AND rk.book_id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- padded_side_is_not_the_null_group: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT author.name, shelf.author, author.id, num_nonnulls(COALESCE(shelf.*)) = 1 AS reached
  FROM public.author
    LEFT JOIN public.shelf ON shelf.author = author.id
  WHERE author.name = 'Austen'::text
    AND shelf.author = '1'::integer
),
selected_shelf AS MATERIALIZED (
  SELECT
  FROM joined
  WHERE joined.reached
  LIMIT 1
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_shelf, public.book
  WHERE book.author = '1'::integer
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_author
) AS total,
  ROW(author.id, author.name, author.land, author.xmin)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM (SELECT joined.id FROM joined) AS found_author
  ORDER BY found_author.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.name, joined.author FROM joined) AS result
    WHERE result.name = 'Austen'::text
      AND result.author = '1'::integer
  )
  LIMIT 1
);

-- branch_of_a_union_that_gave_nothing: auto
WITH joined AS MATERIALIZED (
  SELECT b.id, a.id AS id_2
  FROM public.book AS b, public.author AS a
  WHERE a.land = 'FR'::text
    AND b.id = '10'::integer
    AND a.id = b.author
),
found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total, ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id IN (SELECT joined.id FROM joined)
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id IN (SELECT joined.id_2 AS id FROM joined)
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- branch_of_a_union_that_gave_nothing: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected, public.author AS a
    WHERE a.land = 'FR'::text
      AND b.id = selected.id
      AND a.id = b.author
  )
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.land = 'FR'::text
    AND EXISTS (
      SELECT
      FROM selected, public.book AS b
      WHERE b.id = selected.id
        AND a.id = b.author
    )
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- branch_of_a_union_that_gave_nothing: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE EXISTS (
    SELECT
    FROM selected, public.author AS a
    WHERE a.land = 'FR'::text
      AND b.id = selected.id
      AND a.id = b.author
  )
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.land = 'FR'::text
    AND EXISTS (
      SELECT
      FROM selected, public.book AS b
      WHERE b.id = selected.id
        AND a.id = b.author
    )
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- branch_of_a_union_that_gave_nothing: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, b.id, a.id AS id_2
  FROM result, public.book AS b, public.author AS a
  WHERE a.land = 'FR'::text
    AND b.id = '10'::integer
    AND a.id = b.author
),
derivations AS (
  SELECT joined.row_number, joined.id AS b_id, joined.id_2 AS a_id
  FROM joined
)
SELECT result.id, derivations.b_id, derivations.a_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- branch_of_a_union_that_gave_nothing: hybrid
WITH found_b AS MATERIALIZED (
  SELECT DISTINCT rk.b_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.b_id IS NOT NULL
),
found_a AS MATERIALIZED (
  SELECT DISTINCT rk.a_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.a_id IS NOT NULL
),
selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected_keys WHERE sale.book = selected_keys.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(
  SELECT found_b.b_id
  FROM found_b
  ORDER BY found_b.b_id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.a_id
  FROM found_a
  ORDER BY found_a.a_id
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- branch_of_a_union_that_gave_nothing: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, b.id, b.author, b.price, a.id AS id_2, a.name, a.land
  FROM result, public.book AS b, public.author AS a
  WHERE a.land = 'FR'::text
    AND b.id = '10'::integer
    AND a.id = b.author
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS b_id, joined.author AS b_author, joined.price AS b_price,
    joined.id_2 AS a_id, joined.name AS a_name, joined.land AS a_land
  FROM joined
),
joined_2 AS (
  SELECT result.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM result, public.sale
  WHERE sale.book = '10'::integer
),
derivations_3 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations (row_number, b_id, b_author, b_price, a_id, a_name, a_land, sale_ctid, sale_book, sale_shop) AS (
  SELECT derivations.row_number, derivations.b_id, derivations.b_author, derivations.b_price,
    derivations.a_id, derivations.a_name, derivations.a_land, NULL::tid AS sale_ctid,
    NULL::integer AS sale_book, NULL::text AS sale_shop
  FROM derivations_2 AS derivations
  UNION ALL
  SELECT derivations.row_number, NULL::integer AS b_id, NULL::integer AS b_author,
    NULL::integer AS b_price, NULL::integer AS a_id, NULL::text AS a_name,
    NULL::text AS a_land, derivations.sale_ctid, derivations.sale_book, derivations.sale_shop
  FROM derivations_3 AS derivations
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3, repeated.identity_4,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.b_id, repeated.author, repeated.price, repeated.a_id, repeated.name,
  repeated.land, repeated.sale_ctid, repeated.book, repeated.shop
FROM (
  SELECT result.id, derivations.b_id, derivations.b_author AS author, derivations.b_price AS price,
    derivations.a_id, derivations.a_name AS name, derivations.a_land AS land,
    derivations.sale_ctid, derivations.sale_book AS book, derivations.sale_shop AS shop,
    derivations.b_id AS identity, derivations.a_id AS identity_2,
    derivations.sale_ctid AS identity_3, result.row_number AS identity_4
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- branch_of_a_union_that_gave_nothing: eager
WITH found_b AS MATERIALIZED (
  SELECT DISTINCT ON (rk.b_id) rk.b_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.b_id IS NOT NULL
),
found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.a_id) rk.a_id AS id, rk.name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.a_id IS NOT NULL
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.sale_ctid IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- branch_of_a_union_that_gave_nothing: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT b.id, a.id AS id_2
  FROM public.book AS b, public.author AS a
  WHERE a.land = 'FR'::text
    AND b.id = '10'::integer
    AND a.id = b.author
),
found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total, ROW(b.id, b.author, b.price, b.xmin)::text AS source_row
FROM public.book AS b
WHERE b.id IN (SELECT joined.id FROM joined)
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id IN (SELECT joined.id_2 AS id FROM joined)
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop, sale.xmin)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT b.id
      FROM public.book AS b, public.author AS a
      WHERE a.id = b.author
        AND a.land = 'FR'
      UNION
      SELECT sale.book
      FROM public.sale
    ) AS result (id)
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

