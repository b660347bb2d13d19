-- join: auto
WITH joined AS MATERIALIZED (
  SELECT a.id, b.id AS id_2
  FROM public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
    AND b.price > 5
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

-- join: minimized
WITH selected (land) AS MATERIALIZED (
  VALUES ('FR'::text)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS b
    WHERE a.land = selected.land
      AND b.author = a.id
      AND b.price > 5
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE b.price > 5
    AND EXISTS (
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

-- join: naive
WITH selected (land) AS MATERIALIZED (
  VALUES ('FR'::text)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected, public.book AS b
    WHERE a.land = selected.land
      AND b.author = a.id
      AND b.price > 5
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE b.price > 5
    AND EXISTS (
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

-- join: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (land, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, 0)
),
joined AS (
  SELECT result.row_number, a.id, b.id AS id_2
  FROM result, public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
    AND b.price > 5
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.id_2 AS b_id
  FROM joined
)
SELECT result.land, derivations.a_id AS id, derivations.b_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- join: hybrid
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

-- join: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (land, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, 0)
),
joined AS (
  SELECT result.row_number, a.id, a.name, a.land, b.id AS id_2, b.author, b.price
  FROM result, public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
    AND b.price > 5
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    joined.id_2 AS b_id, joined.author AS b_author, joined.price AS b_price
  FROM joined
)
SELECT result.land, derivations.a_id AS id, derivations.a_name AS name, derivations.a_land,
  derivations.b_id, derivations.b_author AS author, derivations.b_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- join: eager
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

-- join: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.land, a.id, b.id AS id_2
  FROM public.author AS a, public.book AS b
  WHERE a.land = 'FR'::text
    AND b.author = a.id
    AND b.price > 5
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
UNION ALL
SELECT 1 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_b
) AS total,
  ROW(b.id, b.author, b.price, b.xmin)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(
  SELECT found_b.id
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_b
  ORDER BY found_b.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.land FROM joined) AS result
    WHERE result.land = 'FR'::text
  )
  LIMIT 1
);

-- stored_duplicates_are_each_listed: auto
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

-- stored_duplicates_are_each_listed: minimized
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

-- stored_duplicates_are_each_listed: naive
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

-- stored_duplicates_are_each_listed: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (book, shop, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 'east'::text, 0)
)
SELECT result.book, result.shop
FROM result
LIMIT 10000001;

-- stored_duplicates_are_each_listed: hybrid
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

-- stored_duplicates_are_each_listed: %materialize mode=eager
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

-- stored_duplicates_are_each_listed: eager
WITH found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.sale_book AS book, rk.sale_shop AS shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.book = '10'::integer
    AND rk.shop = 'east'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- stored_duplicates_are_each_listed: auto, after a commit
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
    FROM (SELECT joined.book, joined.shop FROM joined) AS result
    WHERE result.book = '10'::integer
      AND result.shop = 'east'::text
  )
  LIMIT 1
);

-- max_and_filter_read_the_whole_group: auto
WITH found_book AS MATERIALIZED (
  SELECT book.id
  FROM public.book
  WHERE book.author = '1'::integer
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

-- max_and_filter_read_the_whole_group: minimized
WITH selected (author, max) AS MATERIALIZED (
  VALUES ('1'::integer, '8'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.author = selected.author)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- max_and_filter_read_the_whole_group: naive
WITH selected (author, max) AS MATERIALIZED (
  VALUES ('1'::integer, '8'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.author = selected.author)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- max_and_filter_read_the_whole_group: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (author, max, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, '8'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE book.author = '1'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.author, result.max, derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- max_and_filter_read_the_whole_group: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.author = '1'::integer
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

-- max_and_filter_read_the_whole_group: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (author, max, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, '8'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.author = '1'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.author, result.max, derivations.book_id AS id, derivations.book_author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- max_and_filter_read_the_whole_group: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.book_author AS author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.author = '1'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- max_and_filter_read_the_whole_group: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT book.author, book.price, book.id
  FROM public.book
  WHERE book.author = '1'::integer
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
    FROM (
      SELECT grouped.author, grouped.max
      FROM (
        SELECT joined.author, max(joined.price) FILTER (WHERE joined.id > 10) AS max, count(*) AS count
        FROM joined
        GROUP BY joined.author
      ) AS grouped
      WHERE grouped.count > 1
    ) AS result
    WHERE result.author = '1'::integer
      AND result.max = '8'::integer
  )
  LIMIT 1
);

-- rollup_total_and_null_group_differ: auto
WITH selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.land_rolled_up
  FROM (
    SELECT author.land, GROUPING(author.land) AS land_rolled_up, count(*) AS count
    FROM public.author
    GROUP BY GROUPING SETS ((author.land), ())
  ) AS groups
  WHERE groups.land = 'FR'::text
    AND groups.count = '1'::bigint
),
found_author AS MATERIALIZED (
  SELECT DISTINCT author.id
  FROM selected_groups, public.author
  WHERE selected_groups.land_rolled_up = 1 OR author.land = 'FR'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
));

-- rollup_total_and_null_group_differ: minimized
WITH selected (land, count) AS MATERIALIZED (
  VALUES ('FR'::text, '1'::bigint)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.land, groups.land_rolled_up
  FROM selected,
    (
    SELECT author.land, GROUPING(author.land) AS land_rolled_up, count(*) AS count
    FROM public.author
    GROUP BY GROUPING SETS ((author.land), ())
  ) AS groups
  WHERE groups.land = selected.land
    AND groups.count = selected.count
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected_groups
    WHERE selected_groups.land_rolled_up = 1 OR author.land = selected_groups.land
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- rollup_total_and_null_group_differ: naive
WITH selected (land, count) AS MATERIALIZED (
  VALUES ('FR'::text, '1'::bigint)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.land, groups.land_rolled_up
  FROM selected,
    (
    SELECT author.land, GROUPING(author.land) AS land_rolled_up, count(*) AS count
    FROM public.author
    GROUP BY GROUPING SETS ((author.land), ())
  ) AS groups
  WHERE groups.land = selected.land
    AND groups.count = selected.count
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected_groups
    WHERE selected_groups.land_rolled_up = 1 OR author.land = selected_groups.land
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- rollup_total_and_null_group_differ: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (land, count, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, '1'::bigint, 0)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.land_rolled_up, result.row_number
  FROM result,
    (
    SELECT author.land, GROUPING(author.land) AS land_rolled_up, count(*) AS count
    FROM public.author
    GROUP BY GROUPING SETS ((author.land), ())
  ) AS groups
  WHERE groups.land = 'FR'::text
    AND groups.count = '1'::bigint
),
joined AS (
  SELECT DISTINCT ON (selected_groups.row_number, author.id) selected_groups.row_number, author.id
  FROM selected_groups, public.author
  WHERE selected_groups.land_rolled_up = 1 OR author.land = 'FR'::text
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id
  FROM joined
)
SELECT result.land, result.count, derivations.author_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- rollup_total_and_null_group_differ: hybrid
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.land = 'FR'::text
    AND rk.count = '1'::bigint
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
));

-- rollup_total_and_null_group_differ: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (land, count, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, '1'::bigint, 0)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.land_rolled_up, result.row_number
  FROM result,
    (
    SELECT author.land, GROUPING(author.land) AS land_rolled_up, count(*) AS count
    FROM public.author
    GROUP BY GROUPING SETS ((author.land), ())
  ) AS groups
  WHERE groups.land = 'FR'::text
    AND groups.count = '1'::bigint
),
joined AS (
  SELECT DISTINCT ON (selected_groups.row_number, author.id) selected_groups.row_number, author.id, author.name, author.land
  FROM selected_groups, public.author
  WHERE selected_groups.land_rolled_up = 1 OR author.land = 'FR'::text
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, joined.name AS author_name,
    joined.land AS author_land
  FROM joined
)
SELECT result.land, result.count, derivations.author_id AS id, derivations.author_name AS name,
  derivations.author_land
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- rollup_total_and_null_group_differ: eager
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.name, rk.author_land AS land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.land = 'FR'::text
    AND rk.count = '1'::bigint
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- rollup_total_and_null_group_differ: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT groups.land, groups.land_rolled_up, groups.count
  FROM (
    SELECT author.land, GROUPING(author.land) AS land_rolled_up, count(*) AS count
    FROM public.author
    GROUP BY GROUPING SETS ((author.land), ())
  ) AS groups
  WHERE groups.land = 'FR'::text
    AND groups.count = '1'::bigint
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT joined.land_rolled_up
  FROM joined
),
found_author AS MATERIALIZED (
  SELECT DISTINCT author.id
  FROM selected_groups, public.author
  WHERE selected_groups.land_rolled_up = 1 OR author.land = 'FR'::text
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
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT grouped.land, grouped.count
      FROM (
        SELECT joined.land, joined.land_rolled_up, joined.count
        FROM joined
      ) AS grouped
    ) AS result
    WHERE result.land = 'FR'::text
      AND result.count = '1'::bigint
  )
  LIMIT 1
);

-- grouping_sets: auto
WITH selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.author_rolled_up, groups.price_rolled_up
  FROM (
    SELECT book.author, book.price, GROUPING(book.author) AS author_rolled_up,
      GROUPING(book.price) AS price_rolled_up, count(*) AS count
    FROM public.book
    GROUP BY GROUPING SETS ((book.author), (book.price))
  ) AS groups
  WHERE groups.author = '1'::integer
    AND groups.price IS NULL
    AND groups.count = '2'::bigint
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_groups, public.book
  WHERE (selected_groups.author_rolled_up = 1 OR book.author = '1'::integer)
    AND (selected_groups.price_rolled_up = 1 OR book.price IS NULL)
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

-- grouping_sets: minimized
WITH selected (author, price, count) AS MATERIALIZED (
  VALUES ('1'::integer, NULL::integer, '2'::bigint)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.author, groups.price, groups.author_rolled_up, groups.price_rolled_up
  FROM selected,
    (
    SELECT book.author, book.price, GROUPING(book.author) AS author_rolled_up,
      GROUPING(book.price) AS price_rolled_up, count(*) AS count
    FROM public.book
    GROUP BY GROUPING SETS ((book.author), (book.price))
  ) AS groups
  WHERE groups.author = selected.author
    AND groups.price IS NULL
    AND groups.count = selected.count
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_groups
    WHERE (selected_groups.author_rolled_up = 1 OR book.author = selected_groups.author)
      AND (selected_groups.price_rolled_up = 1 OR ARRAY[book.price] = ARRAY[selected_groups.price])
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

-- grouping_sets: naive
WITH selected (author, price, count) AS MATERIALIZED (
  VALUES ('1'::integer, NULL::integer, '2'::bigint)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.author, groups.price, groups.author_rolled_up, groups.price_rolled_up
  FROM selected,
    (
    SELECT book.author, book.price, GROUPING(book.author) AS author_rolled_up,
      GROUPING(book.price) AS price_rolled_up, count(*) AS count
    FROM public.book
    GROUP BY GROUPING SETS ((book.author), (book.price))
  ) AS groups
  WHERE groups.author = selected.author
    AND groups.price IS NULL
    AND groups.count = selected.count
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_groups
    WHERE (selected_groups.author_rolled_up = 1 OR book.author = selected_groups.author)
      AND (selected_groups.price_rolled_up = 1 OR ARRAY[book.price] = ARRAY[selected_groups.price])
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

-- grouping_sets: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (author, price, count, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, NULL::integer, '2'::bigint, 0)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.author_rolled_up, groups.price_rolled_up, result.row_number
  FROM result,
    (
    SELECT book.author, book.price, GROUPING(book.author) AS author_rolled_up,
      GROUPING(book.price) AS price_rolled_up, count(*) AS count
    FROM public.book
    GROUP BY GROUPING SETS ((book.author), (book.price))
  ) AS groups
  WHERE groups.author = '1'::integer
    AND groups.price IS NULL
    AND groups.count = '2'::bigint
),
joined AS (
  SELECT DISTINCT ON (selected_groups.row_number, book.id) selected_groups.row_number, book.id
  FROM selected_groups, public.book
  WHERE (selected_groups.author_rolled_up = 1 OR book.author = '1'::integer)
    AND (selected_groups.price_rolled_up = 1 OR book.price IS NULL)
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.author, result.price, result.count, derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- grouping_sets: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.author = '1'::integer
    AND rk.price IS NULL
    AND rk.count = '2'::bigint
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

-- grouping_sets: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (author, price, count, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, NULL::integer, '2'::bigint, 0)
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT groups.author_rolled_up, groups.price_rolled_up, result.row_number
  FROM result,
    (
    SELECT book.author, book.price, GROUPING(book.author) AS author_rolled_up,
      GROUPING(book.price) AS price_rolled_up, count(*) AS count
    FROM public.book
    GROUP BY GROUPING SETS ((book.author), (book.price))
  ) AS groups
  WHERE groups.author = '1'::integer
    AND groups.price IS NULL
    AND groups.count = '2'::bigint
),
joined AS (
  SELECT DISTINCT ON (selected_groups.row_number, book.id) selected_groups.row_number, book.id, book.author, book.price
  FROM selected_groups, public.book
  WHERE (selected_groups.author_rolled_up = 1 OR book.author = '1'::integer)
    AND (selected_groups.price_rolled_up = 1 OR book.price IS NULL)
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.author, result.price, result.count, derivations.book_id AS id,
  derivations.book_author, derivations.book_price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- grouping_sets: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.book_author AS author, rk.book_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.author = '1'::integer
    AND rk.price IS NULL
    AND rk.count = '2'::bigint
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- grouping_sets: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT groups.author, groups.price, groups.author_rolled_up, groups.price_rolled_up, groups.count
  FROM (
    SELECT book.author, book.price, GROUPING(book.author) AS author_rolled_up,
      GROUPING(book.price) AS price_rolled_up, count(*) AS count
    FROM public.book
    GROUP BY GROUPING SETS ((book.author), (book.price))
  ) AS groups
  WHERE groups.author = '1'::integer
    AND groups.price IS NULL
    AND groups.count = '2'::bigint
),
selected_groups AS MATERIALIZED (
  SELECT DISTINCT joined.author_rolled_up, joined.price_rolled_up
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_groups, public.book
  WHERE (selected_groups.author_rolled_up = 1 OR book.author = '1'::integer)
    AND (selected_groups.price_rolled_up = 1 OR book.price IS NULL)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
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
      SELECT grouped.author, grouped.price, grouped.count
      FROM (
        SELECT joined.author, joined.price, joined.author_rolled_up, joined.price_rolled_up, joined.count
        FROM joined
      ) AS grouped
    ) AS result
    WHERE result.author = '1'::integer
      AND result.price IS NULL
      AND result.count = '2'::bigint
  )
  LIMIT 1
);

-- distinct: auto
WITH found_book AS MATERIALIZED (
  SELECT book.id
  FROM public.book
  WHERE book.price = '2'::integer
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

-- distinct: minimized
WITH selected (price) AS MATERIALIZED (
  VALUES ('2'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.price = selected.price)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- distinct: naive
WITH selected (price) AS MATERIALIZED (
  VALUES ('2'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.price = selected.price)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- distinct: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (price, row_number) AS MATERIALIZED (
  VALUES ('2'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE book.price = '2'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.price, derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- distinct: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.price = '2'::integer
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

-- distinct: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (price, row_number) AS MATERIALIZED (
  VALUES ('2'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.price = '2'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.price, derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- distinct: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.book_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.price = '2'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- distinct: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT book.price, book.id
  FROM public.book
  WHERE book.price = '2'::integer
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
    FROM (SELECT DISTINCT joined.price FROM joined) AS result
    WHERE result.price = '2'::integer
  )
  LIMIT 1
);

-- distinct_on_takes_the_first: auto
WITH selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key
  FROM (
    SELECT numbered.land, numbered.sort_key
    FROM (
      SELECT sorted.land, sorted.sort_key,
        rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
      FROM (
        SELECT author.land, author.name AS sort_key
        FROM public.author
      ) AS sorted
    ) AS numbered
    WHERE numbered.place = 1
  ) AS first
  WHERE first.land = 'FR'::text
),
found_author AS MATERIALIZED (
  SELECT DISTINCT author.id
  FROM selected_first, public.author
  WHERE author.land = 'FR'::text
    AND author.name = selected_first.sort_key
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
));

-- distinct_on_takes_the_first: minimized
WITH selected (land) AS MATERIALIZED (
  VALUES ('FR'::text)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.land, first.sort_key
  FROM selected,
    (
    SELECT numbered.land, numbered.sort_key
    FROM (
      SELECT sorted.land, sorted.sort_key,
        rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
      FROM (
        SELECT author.land, author.name AS sort_key
        FROM public.author
      ) AS sorted
    ) AS numbered
    WHERE numbered.place = 1
  ) AS first
  WHERE first.land = selected.land
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected_first
    WHERE author.land = selected_first.land
      AND author.name = selected_first.sort_key
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- distinct_on_takes_the_first: naive
WITH selected (land) AS MATERIALIZED (
  VALUES ('FR'::text)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.land, first.sort_key
  FROM selected,
    (
    SELECT numbered.land, numbered.sort_key
    FROM (
      SELECT sorted.land, sorted.sort_key,
        rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
      FROM (
        SELECT author.land, author.name AS sort_key
        FROM public.author
      ) AS sorted
    ) AS numbered
    WHERE numbered.place = 1
  ) AS first
  WHERE first.land = selected.land
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected_first
    WHERE author.land = selected_first.land
      AND author.name = selected_first.sort_key
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- distinct_on_takes_the_first: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (land, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, 0)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key, result.row_number
  FROM result,
    (
    SELECT numbered.land, numbered.sort_key
    FROM (
      SELECT sorted.land, sorted.sort_key,
        rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
      FROM (
        SELECT author.land, author.name AS sort_key
        FROM public.author
      ) AS sorted
    ) AS numbered
    WHERE numbered.place = 1
  ) AS first
  WHERE first.land = 'FR'::text
),
joined AS (
  SELECT DISTINCT ON (selected_first.row_number, author.id) selected_first.row_number, author.id
  FROM selected_first, public.author
  WHERE author.land = 'FR'::text
    AND author.name = selected_first.sort_key
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id
  FROM joined
)
SELECT result.land, derivations.author_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- distinct_on_takes_the_first: hybrid
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.land = 'FR'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
));

-- distinct_on_takes_the_first: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (land, row_number) AS MATERIALIZED (
  VALUES ('FR'::text, 0)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key, result.row_number
  FROM result,
    (
    SELECT numbered.land, numbered.sort_key
    FROM (
      SELECT sorted.land, sorted.sort_key,
        rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
      FROM (
        SELECT author.land, author.name AS sort_key
        FROM public.author
      ) AS sorted
    ) AS numbered
    WHERE numbered.place = 1
  ) AS first
  WHERE first.land = 'FR'::text
),
joined AS (
  SELECT DISTINCT ON (selected_first.row_number, author.id) selected_first.row_number, author.id, author.name, author.land
  FROM selected_first, public.author
  WHERE author.land = 'FR'::text
    AND author.name = selected_first.sort_key
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, joined.name AS author_name,
    joined.land AS author_land
  FROM joined
)
SELECT result.land, derivations.author_id AS id, derivations.author_name AS name,
  derivations.author_land
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- distinct_on_takes_the_first: eager
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.name, rk.author_land AS land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.land = 'FR'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- distinct_on_takes_the_first: auto, after a commit
WITH selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key
  FROM (
    SELECT numbered.land, numbered.sort_key
    FROM (
      SELECT sorted.land, sorted.sort_key,
        rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
      FROM (
        SELECT author.land, author.name AS sort_key
        FROM public.author
      ) AS sorted
    ) AS numbered
    WHERE numbered.place = 1
  ) AS first
  WHERE first.land = 'FR'::text
),
found_author AS MATERIALIZED (
  SELECT DISTINCT author.id
  FROM selected_first, public.author
  WHERE author.land = 'FR'::text
    AND author.name = selected_first.sort_key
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
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT numbered.land, numbered.sort_key
      FROM (
        SELECT sorted.land, sorted.sort_key,
          rank() OVER (PARTITION BY sorted.land ORDER BY sorted.land, sorted.sort_key DESC) AS place
        FROM (
          SELECT author.land, author.name AS sort_key
          FROM public.author
        ) AS sorted
      ) AS numbered
      WHERE numbered.place = 1
    ) AS result
    WHERE result.land = 'FR'::text
  )
  LIMIT 1
);

-- distinct_on_tie: auto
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

-- distinct_on_tie: minimized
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

-- distinct_on_tie: naive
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

-- distinct_on_tie: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (book, shop, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 'east'::text, 0)
)
SELECT result.book, result.shop
FROM result
LIMIT 10000001;

-- distinct_on_tie: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.book = '10'::integer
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

-- distinct_on_tie: %materialize mode=eager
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

-- distinct_on_tie: eager
WITH found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.sale_book AS book, rk.sale_shop AS shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- distinct_on_tie: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT numbered.book, numbered.shop
      FROM (
        SELECT sorted.book, sorted.shop,
          rank() OVER (PARTITION BY sorted.book ORDER BY sorted.book, sorted.shop) AS place
        FROM (SELECT sale.book, sale.shop FROM public.sale) AS sorted
      ) AS numbered
      WHERE numbered.place = 1
    ) AS result
    WHERE result.book = '10'::integer
      AND result.shop = 'east'::text
  )
  LIMIT 1
);

-- limit_with_hidden_sort_key: auto
WITH selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key
  FROM (
    SELECT numbered.author, numbered.sort_key
    FROM (
      SELECT up_to_limit.author, up_to_limit.sort_key,
        count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
      FROM (
        SELECT book.author, book.price AS sort_key
        FROM public.book
        ORDER BY book.price
        FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
      ) AS up_to_limit
    ) AS numbered
    WHERE numbered.last_place > 1
  ) AS first
  WHERE first.author = '1'::integer
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_first, public.book
  WHERE book.author = '1'::integer
    AND ARRAY[book.price] = ARRAY[selected_first.sort_key]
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

-- limit_with_hidden_sort_key: minimized
WITH selected (author) AS MATERIALIZED (
  VALUES ('1'::integer)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.author, first.sort_key
  FROM selected,
    (
    SELECT numbered.author, numbered.sort_key
    FROM (
      SELECT up_to_limit.author, up_to_limit.sort_key,
        count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
      FROM (
        SELECT book.author, book.price AS sort_key
        FROM public.book
        ORDER BY book.price
        FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
      ) AS up_to_limit
    ) AS numbered
    WHERE numbered.last_place > 1
  ) AS first
  WHERE first.author = selected.author
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_first
    WHERE book.author = selected_first.author
      AND ARRAY[book.price] = ARRAY[selected_first.sort_key]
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

-- limit_with_hidden_sort_key: naive
WITH selected (author) AS MATERIALIZED (
  VALUES ('1'::integer)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.author, first.sort_key
  FROM selected,
    (
    SELECT numbered.author, numbered.sort_key
    FROM (
      SELECT up_to_limit.author, up_to_limit.sort_key,
        count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
      FROM (
        SELECT book.author, book.price AS sort_key
        FROM public.book
        ORDER BY book.price
        FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
      ) AS up_to_limit
    ) AS numbered
    WHERE numbered.last_place > 1
  ) AS first
  WHERE first.author = selected.author
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_first
    WHERE book.author = selected_first.author
      AND ARRAY[book.price] = ARRAY[selected_first.sort_key]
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

-- limit_with_hidden_sort_key: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (author, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, 0)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key, result.row_number
  FROM result,
    (
    SELECT numbered.author, numbered.sort_key
    FROM (
      SELECT up_to_limit.author, up_to_limit.sort_key,
        count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
      FROM (
        SELECT book.author, book.price AS sort_key
        FROM public.book
        ORDER BY book.price
        FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
      ) AS up_to_limit
    ) AS numbered
    WHERE numbered.last_place > 1
  ) AS first
  WHERE first.author = '1'::integer
),
joined AS (
  SELECT DISTINCT ON (selected_first.row_number, book.id) selected_first.row_number, book.id
  FROM selected_first, public.book
  WHERE book.author = '1'::integer
    AND ARRAY[book.price] = ARRAY[selected_first.sort_key]
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.author, derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- limit_with_hidden_sort_key: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.author = '1'::integer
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

-- limit_with_hidden_sort_key: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (author, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, 0)
),
selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key, result.row_number
  FROM result,
    (
    SELECT numbered.author, numbered.sort_key
    FROM (
      SELECT up_to_limit.author, up_to_limit.sort_key,
        count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
      FROM (
        SELECT book.author, book.price AS sort_key
        FROM public.book
        ORDER BY book.price
        FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
      ) AS up_to_limit
    ) AS numbered
    WHERE numbered.last_place > 1
  ) AS first
  WHERE first.author = '1'::integer
),
joined AS (
  SELECT DISTINCT ON (selected_first.row_number, book.id) selected_first.row_number, book.id, book.author, book.price
  FROM selected_first, public.book
  WHERE book.author = '1'::integer
    AND ARRAY[book.price] = ARRAY[selected_first.sort_key]
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.author, derivations.book_id AS id, derivations.book_author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- limit_with_hidden_sort_key: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.book_author AS author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.author = '1'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- limit_with_hidden_sort_key: auto, after a commit
WITH selected_first AS MATERIALIZED (
  SELECT DISTINCT first.sort_key
  FROM (
    SELECT numbered.author, numbered.sort_key
    FROM (
      SELECT up_to_limit.author, up_to_limit.sort_key,
        count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
      FROM (
        SELECT book.author, book.price AS sort_key
        FROM public.book
        ORDER BY book.price
        FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
      ) AS up_to_limit
    ) AS numbered
    WHERE numbered.last_place > 1
  ) AS first
  WHERE first.author = '1'::integer
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_first, public.book
  WHERE book.author = '1'::integer
    AND ARRAY[book.price] = ARRAY[selected_first.sort_key]
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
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
      SELECT numbered.author, numbered.sort_key
      FROM (
        SELECT up_to_limit.author, up_to_limit.sort_key,
          count(*) OVER (ORDER BY up_to_limit.sort_key) AS last_place
        FROM (
          SELECT book.author, book.price AS sort_key
          FROM public.book
          ORDER BY book.price
          FETCH FIRST (CASE WHEN 1 > 0 THEN 1 + 1 ELSE 0 END) ROWS WITH TIES
        ) AS up_to_limit
      ) AS numbered
      WHERE numbered.last_place > 1
    ) AS result
    WHERE result.author = '1'::integer
  )
  LIMIT 1
);

-- limit_tie_at_the_edge: auto
WITH found_book AS MATERIALIZED (
  SELECT book.id
  FROM public.book
  WHERE book.price = '8'::integer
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

-- limit_tie_at_the_edge: minimized
WITH selected (price) AS MATERIALIZED (
  VALUES ('8'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.price = selected.price)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- limit_tie_at_the_edge: naive
WITH selected (price) AS MATERIALIZED (
  VALUES ('8'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.price = selected.price)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- limit_tie_at_the_edge: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (price, row_number) AS MATERIALIZED (
  VALUES ('8'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE book.price = '8'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.price, derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- limit_tie_at_the_edge: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.price = '8'::integer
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

-- limit_tie_at_the_edge: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (price, row_number) AS MATERIALIZED (
  VALUES ('8'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.price = '8'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.price, derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- limit_tie_at_the_edge: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.book_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.price = '8'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- limit_tie_at_the_edge: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT book.price, book.id
  FROM public.book
  WHERE book.price = '8'::integer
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
    FROM (SELECT joined.price FROM joined) AS result
    WHERE result.price = '8'::integer
  )
  LIMIT 1
);

-- view: auto
WITH joined AS MATERIALIZED (
  SELECT author.id, shelf.author
  FROM public.author, public.shelf
  WHERE author.name = 'Austen'::text
    AND shelf.author = author.id
    AND shelf.worth > 10
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT joined.author
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_shelf, public.book
  WHERE book.author = selected_shelf.author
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

-- view: minimized
WITH selected (name) AS MATERIALIZED (
  VALUES ('Austen'::text)
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected, public.shelf
    WHERE author.name = selected.name
      AND shelf.author = author.id
      AND shelf.worth > 10
  )
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT shelf.author, shelf.worth
  FROM selected, public.author, public.shelf
  WHERE author.name = selected.name
    AND shelf.author = author.id
    AND shelf.worth > 10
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

-- view: naive
WITH selected (name) AS MATERIALIZED (
  VALUES ('Austen'::text)
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected, public.shelf
    WHERE author.name = selected.name
      AND shelf.author = author.id
      AND shelf.worth > 10
  )
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT shelf.author, shelf.worth
  FROM selected, public.author, public.shelf
  WHERE author.name = selected.name
    AND shelf.author = author.id
    AND shelf.worth > 10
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

-- view: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, author.id, shelf.author,
    dense_rank() OVER (ORDER BY shelf.author) AS row_number_2
  FROM result, public.author, public.shelf
  WHERE author.name = 'Austen'::text
    AND shelf.author = author.id
    AND shelf.worth > 10
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.author, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_shelf.row_number, book.id
  FROM selected_shelf, public.book
  WHERE book.author = selected_shelf.author
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, derivations.book_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, derivations.author_id AS id, derivations.book_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- view: hybrid
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
),
found_book AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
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

-- view: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, author.id, author.name, author.land, shelf.author,
    dense_rank() OVER (ORDER BY shelf.author) AS row_number_2
  FROM result, public.author, public.shelf
  WHERE author.name = 'Austen'::text
    AND shelf.author = author.id
    AND shelf.worth > 10
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.author, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_shelf.row_number, book.id, book.author, book.price
  FROM selected_shelf, public.book
  WHERE book.author = selected_shelf.author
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
SELECT result.name, derivations.author_id AS id, derivations.author_name,
  derivations.author_land AS land, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- view: eager
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
),
found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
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

-- view: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT author.name, author.id, shelf.author
  FROM public.author, public.shelf
  WHERE author.name = 'Austen'::text
    AND shelf.author = author.id
    AND shelf.worth > 10
),
selected_shelf AS MATERIALIZED (
  SELECT DISTINCT joined.author
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_shelf, public.book
  WHERE book.author = selected_shelf.author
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
    FROM (SELECT joined.name FROM joined) AS result
    WHERE result.name = 'Austen'::text
  )
  LIMIT 1
);

-- cte_used_twice: auto
WITH dear AS (
  SELECT book.id, book.price
  FROM public.book
  WHERE book.price > 5
),
selected_y AS MATERIALIZED (
  SELECT DISTINCT y.id
  FROM dear AS x, dear AS y
  WHERE x.id = '11'::integer
    AND y.price > x.price
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_y WHERE book.id = selected_y.id)
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '11'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- cte_used_twice: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('11'::integer)
),
dear AS (
  SELECT book.id, book.price
  FROM public.book
  WHERE book.price > 5
),
selected_x AS MATERIALIZED (
  SELECT DISTINCT x.id, x.price
  FROM selected, dear AS x
  WHERE x.id = selected.id
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_x WHERE book.id = selected_x.id)
),
selected_y AS MATERIALIZED (
  SELECT DISTINCT y.id, y.price
  FROM selected, dear AS x, dear AS y
  WHERE x.id = selected.id
    AND y.price > x.price
),
found_book_2 AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_y WHERE book.id = selected_y.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book_2 AS found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- cte_used_twice: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('11'::integer)
),
dear AS (
  SELECT book.id, book.price
  FROM public.book
  WHERE book.price > 5
),
selected_x AS MATERIALIZED (
  SELECT DISTINCT x.id, x.price
  FROM selected, dear AS x, dear AS y
  WHERE x.id = selected.id
    AND y.price > x.price
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > 5
    AND EXISTS (
      SELECT
      FROM selected_x
      WHERE book.id = selected_x.id
        AND ARRAY[book.price] = ARRAY[selected_x.price]
    )
),
selected_y AS MATERIALIZED (
  SELECT DISTINCT y.id, y.price
  FROM selected, dear AS x, dear AS y
  WHERE x.id = selected.id
    AND y.price > x.price
),
found_book_2 AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > 5
    AND EXISTS (
      SELECT
      FROM selected_y
      WHERE book.id = selected_y.id
        AND ARRAY[book.price] = ARRAY[selected_y.price]
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book_2 AS found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- cte_used_twice: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('11'::integer, 0)
),
dear AS (
  SELECT book.id, book.price
  FROM public.book
  WHERE book.price > 5
),
joined AS MATERIALIZED (
  SELECT DISTINCT ON (result.row_number, dense_rank() OVER (ORDER BY y.id)) result.row_number, y.id, dense_rank() OVER (ORDER BY y.id) AS row_number_2
  FROM result, dear AS x, dear AS y
  WHERE x.id = '11'::integer
    AND y.price > x.price
),
joined_2 AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE book.id = '11'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_2 AS joined
),
selected_y AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_3 AS (
  SELECT selected_y.row_number, book.id
  FROM selected_y, public.book
  WHERE book.id = selected_y.id
),
derivations_3 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_3 AS joined
),
derivations AS (
  SELECT joined.row_number, derivations.book_id, derivations_2.book_id AS book_id_2
  FROM ((joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number) FULL JOIN derivations_3 AS derivations_2 ON derivations_2.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.book_id
FROM (
  SELECT result.id, derivations.book_id_2 AS book_id, derivations.book_id_2 AS identity,
    result.row_number AS identity_2
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- cte_used_twice: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '11'::integer
    AND rk.id IS NOT NULL
),
found_book_2 AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '11'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.book_id
  FROM found_book_2 AS found_book
  ORDER BY found_book.book_id
  LIMIT 50
));

-- cte_used_twice: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('11'::integer, 0)
),
dear AS (
  SELECT book.id, book.price
  FROM public.book
  WHERE book.price > 5
),
joined AS MATERIALIZED (
  SELECT DISTINCT ON (result.row_number, dense_rank() OVER (ORDER BY y.id)) result.row_number, y.id, dense_rank() OVER (ORDER BY y.id) AS row_number_2
  FROM result, dear AS x, dear AS y
  WHERE x.id = '11'::integer
    AND y.price > x.price
),
joined_2 AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '11'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_2 AS joined
),
selected_y AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_3 AS (
  SELECT selected_y.row_number, book.id, book.author, book.price
  FROM selected_y, public.book
  WHERE book.id = selected_y.id
),
derivations_3 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_3 AS joined
),
derivations AS (
  SELECT joined.row_number, derivations.book_id, derivations.book_author, derivations.book_price,
    derivations_2.book_id AS book_id_2, derivations_2.book_author AS book_author_2,
    derivations_2.book_price AS book_price_2
  FROM ((joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number) FULL JOIN derivations_3 AS derivations_2 ON derivations_2.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.book_id, repeated.author, repeated.price, repeated.book_id_2,
  repeated.book_author, repeated.book_price
FROM (
  SELECT result.id, derivations.book_id, derivations.book_author AS author,
    derivations.book_price AS price, derivations.book_id_2,
    derivations.book_author_2 AS book_author, derivations.book_price_2 AS book_price,
    derivations.book_id AS identity, derivations.book_id_2 AS identity_2,
    result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- cte_used_twice: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '11'::integer
),
found_book_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id_2) rk.book_id_2 AS id, rk.book_author AS author, rk.book_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '11'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book_2 AS found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- cte_used_twice: auto, after a commit
WITH dear AS (
  SELECT book.id, book.price
  FROM public.book
  WHERE book.price > 5
),
joined AS MATERIALIZED (
  SELECT x.id, y.id AS id_2
  FROM dear AS x, dear AS y
  WHERE x.id = '11'::integer
    AND y.price > x.price
),
selected_y AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT book.id, book.author, book.price, book.xmin AS row_version
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_y WHERE book.id = selected_y.id)
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '11'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price, book.row_version)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.id FROM joined) AS result
    WHERE result.id = '11'::integer
  )
  LIMIT 1
);

-- equal_rows_of_a_subquery: auto
WITH found_book AS MATERIALIZED (
  SELECT book.id
  FROM public.book
  WHERE book.price = 8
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

-- equal_rows_of_a_subquery: minimized
WITH selected (count) AS MATERIALIZED (
  VALUES ('2'::bigint)
),
selected_p AS MATERIALIZED (
  SELECT DISTINCT p.price
  FROM selected, (SELECT book.price FROM public.book) AS p
  WHERE p.price = 8
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_p WHERE book.price = selected_p.price)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- equal_rows_of_a_subquery: naive
WITH selected (count) AS MATERIALIZED (
  VALUES ('2'::bigint)
),
selected_p AS MATERIALIZED (
  SELECT DISTINCT p.price
  FROM selected, (SELECT book.price FROM public.book) AS p
  WHERE p.price = 8
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_p WHERE book.price = selected_p.price)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- equal_rows_of_a_subquery: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (count, row_number) AS MATERIALIZED (
  VALUES ('2'::bigint, 0)
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE book.price = 8
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.count, derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- equal_rows_of_a_subquery: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.count = '2'::bigint
    AND rk.id IS NOT NULL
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

-- equal_rows_of_a_subquery: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (count, row_number) AS MATERIALIZED (
  VALUES ('2'::bigint, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.price = 8
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.count, derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- equal_rows_of_a_subquery: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.count = '2'::bigint
    AND rk.id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- equal_rows_of_a_subquery: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT book.price, book.id
  FROM public.book
  WHERE book.price = 8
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
    FROM (
      SELECT grouped.count
      FROM (
        SELECT count(*) AS count
        FROM (SELECT joined.price FROM joined) AS p
        WHERE p.price = 8
        GROUP BY ()
      ) AS grouped
    ) AS result
    WHERE result.count = '2'::bigint
  )
  LIMIT 1
);

-- lateral: auto
WITH joined AS MATERIALIZED (
  SELECT a.id
  FROM public.author AS a,
    LATERAL (
    SELECT book.price
    FROM public.book
    WHERE book.author = a.id
    ORDER BY book.price DESC
    LIMIT 1
  ) AS top
  WHERE a.name = 'Austen'::text
    AND top.price = '8'::integer
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
selected_top AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_top, public.book
  WHERE book.author = selected_top.id
    AND book.price = '8'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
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

-- lateral: minimized
WITH selected (name, price) AS MATERIALIZED (
  VALUES ('Austen'::text, '8'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.id IN (
    SELECT a.id
    FROM selected, public.author AS a,
      LATERAL (
      SELECT book.price
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.price DESC
      LIMIT 1
    ) AS top
    WHERE a.name = selected.name
      AND top.price = selected.price
  )
),
selected_top AS MATERIALIZED (
  SELECT DISTINCT a.id, top.price
  FROM selected, public.author AS a,
    LATERAL (
    SELECT book.price
    FROM public.book
    WHERE book.author = a.id
    ORDER BY book.price DESC
    LIMIT 1
  ) AS top
  WHERE a.name = selected.name
    AND top.price = selected.price
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_top
    WHERE book.author = selected_top.id
      AND book.price = selected_top.price
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- lateral: naive
WITH selected (name, price) AS MATERIALIZED (
  VALUES ('Austen'::text, '8'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.id IN (
    SELECT a.id
    FROM selected, public.author AS a,
      LATERAL (
      SELECT book.price
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.price DESC
      LIMIT 1
    ) AS top
    WHERE a.name = selected.name
      AND top.price = selected.price
  )
),
selected_top AS MATERIALIZED (
  SELECT DISTINCT a.id, top.price
  FROM selected, public.author AS a,
    LATERAL (
    SELECT book.price
    FROM public.book
    WHERE book.author = a.id
    ORDER BY book.price DESC
    LIMIT 1
  ) AS top
  WHERE a.name = selected.name
    AND top.price = selected.price
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_top
    WHERE book.author = selected_top.id
      AND book.price = selected_top.price
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- lateral: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, price, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '8'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT DISTINCT ON (result.row_number, a.id, dense_rank() OVER (ORDER BY a.id)) result.row_number, a.id, dense_rank() OVER (ORDER BY a.id) AS row_number_2
  FROM result, public.author AS a,
    LATERAL (
    SELECT book.price
    FROM public.book
    WHERE book.author = a.id
    ORDER BY book.price DESC
    LIMIT 1
  ) AS top
  WHERE a.name = 'Austen'::text
    AND top.price = '8'::integer
),
selected_top AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_top.row_number, book.id
  FROM selected_top, public.book
  WHERE book.author = selected_top.id
    AND book.price = '8'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, derivations.book_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.name, repeated.price, repeated.id, repeated.book_id
FROM (
  SELECT result.name, result.price, derivations.a_id AS id, derivations.book_id,
    derivations.a_id AS identity, derivations.book_id AS identity_2,
    result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- lateral: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '8'::integer
),
found_book AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '8'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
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

-- lateral: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, price, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '8'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT DISTINCT ON (result.row_number, a.id, dense_rank() OVER (ORDER BY a.id)) result.row_number, a.id, a.name, a.land, dense_rank() OVER (ORDER BY a.id) AS row_number_2
  FROM result, public.author AS a,
    LATERAL (
    SELECT book.price
    FROM public.book
    WHERE book.author = a.id
    ORDER BY book.price DESC
    LIMIT 1
  ) AS top
  WHERE a.name = 'Austen'::text
    AND top.price = '8'::integer
),
selected_top AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_top.row_number, book.id, book.author, book.price
  FROM selected_top, public.book
  WHERE book.author = selected_top.id
    AND book.price = '8'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    derivations.book_id, derivations.book_author, derivations.book_price
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.name, repeated.price, repeated.id, repeated.a_name, repeated.land,
  repeated.book_id, repeated.author, repeated.book_price
FROM (
  SELECT result.name, result.price, derivations.a_id AS id, derivations.a_name,
    derivations.a_land AS land, derivations.book_id, derivations.book_author AS author,
    derivations.book_price, derivations.a_id AS identity, derivations.book_id AS identity_2,
    result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- lateral: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.a_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '8'::integer
),
found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.book_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '8'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- lateral: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.name, top.price, a.id
  FROM public.author AS a,
    LATERAL (
    SELECT book.price
    FROM public.book
    WHERE book.author = a.id
    ORDER BY book.price DESC
    LIMIT 1
  ) AS top
  WHERE a.name = 'Austen'::text
    AND top.price = '8'::integer
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
selected_top AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_top, public.book
  WHERE book.author = selected_top.id
    AND book.price = '8'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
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
    FROM (SELECT joined.name, joined.price FROM joined) AS result
    WHERE result.name = 'Austen'::text
      AND result.price = '8'::integer
  )
  LIMIT 1
);

-- another_frame: auto
WITH sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
joined AS MATERIALIZED (
  SELECT book.id, sold.book
  FROM public.book, sold
  WHERE sold.book = book.id
    AND (book.price * sold.copies) = '15'::bigint
),
selected_sold AS MATERIALIZED (
  SELECT DISTINCT joined.book
  FROM joined
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT sale.ctid AS sale_row
  FROM selected_sold, public.sale
  WHERE sale.book = selected_sold.book
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_book
) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM (SELECT joined.id FROM joined) AS found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- another_frame: minimized
WITH selected ("?column?") AS MATERIALIZED (
  VALUES ('15'::bigint)
),
sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected, sold
    WHERE sold.book = book.id
      AND (book.price * sold.copies) = selected."?column?"
  )
),
selected_sold AS MATERIALIZED (
  SELECT DISTINCT sold.book, sold.copies
  FROM selected, public.book, sold
  WHERE sold.book = book.id
    AND (book.price * sold.copies) = selected."?column?"
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected_sold
    WHERE sale.book = selected_sold.book
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- another_frame: naive
WITH selected ("?column?") AS MATERIALIZED (
  VALUES ('15'::bigint)
),
sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected, sold
    WHERE sold.book = book.id
      AND (book.price * sold.copies) = selected."?column?"
  )
),
selected_sold AS MATERIALIZED (
  SELECT DISTINCT sold.book, sold.copies
  FROM selected, public.book, sold
  WHERE sold.book = book.id
    AND (book.price * sold.copies) = selected."?column?"
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected_sold
    WHERE sale.book = selected_sold.book
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- another_frame: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result ("?column?", row_number) AS MATERIALIZED (
  VALUES ('15'::bigint, 0)
),
sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book, sold
  WHERE sold.book = book.id
    AND (book.price * sold.copies) = '15'::bigint
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result."?column?", derivations.book_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- another_frame: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk."?column?" = '15'::bigint
),
selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk."?column?" = '15'::bigint
),
sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
selected_sold AS MATERIALIZED (
  SELECT DISTINCT sold.book, sold.copies
  FROM selected_keys, sold
  WHERE sold.book = selected_keys.id
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected_sold
    WHERE sale.book = selected_sold.book
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- another_frame: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result ("?column?", row_number) AS MATERIALIZED (
  VALUES ('15'::bigint, 0)
),
sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
joined AS MATERIALIZED (
  SELECT result.row_number, book.id, book.author, book.price, sold.book,
    dense_rank() OVER (ORDER BY sold.book) AS row_number_2
  FROM result, public.book, sold
  WHERE sold.book = book.id
    AND (book.price * sold.copies) = '15'::bigint
),
selected_sold AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.book, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT selected_sold.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM selected_sold, public.sale
  WHERE sale.book = selected_sold.book
),
derivations_2 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price, derivations.sale_ctid, derivations.sale_book,
    derivations.sale_shop
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result."?column?", derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price AS price, derivations.sale_ctid, derivations.sale_book AS book,
  derivations.sale_shop AS shop
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- another_frame: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk."?column?" = '15'::bigint
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk."?column?" = '15'::bigint
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- another_frame: auto, after a commit
WITH sold AS (
  SELECT sale.book, count(*) AS copies
  FROM public.sale
  GROUP BY sale.book
),
joined AS MATERIALIZED (
  SELECT book.price, sold.copies, book.id, sold.book
  FROM public.book, sold
  WHERE sold.book = book.id
    AND (book.price * sold.copies) = '15'::bigint
),
selected_sold AS MATERIALIZED (
  SELECT DISTINCT joined.book
  FROM joined
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT sale.ctid AS sale_row
  FROM selected_sold, public.sale
  WHERE sale.book = selected_sold.book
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
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT joined.price * joined.copies AS "?column?"
      FROM joined
    ) AS result
    WHERE result."?column?" = '15'::bigint
  )
  LIMIT 1
);

-- exists: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- exists: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE sale.shop = 'east'::text
    AND EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- exists: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM public.sale
    WHERE sale.book = book.id
      AND sale.shop = 'east'
  )
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected, public.book
  WHERE book.id = selected.id
    AND EXISTS (
      SELECT
      FROM public.sale
      WHERE sale.book = book.id
        AND sale.shop = 'east'
    )
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE sale.shop = 'east'::text
    AND EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- exists: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
)
SELECT result.id
FROM result
LIMIT 10000001;

-- exists: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
),
selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE sale.shop = 'east'::text
    AND EXISTS (SELECT FROM selected_keys WHERE sale.book = selected_keys.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- exists: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '10'::integer
),
joined_2 AS (
  SELECT result.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM result, public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
),
derivations_2 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price, derivations.sale_ctid, derivations.sale_book,
    derivations.sale_shop
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.id, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price, derivations.sale_ctid, derivations.sale_book AS book,
  derivations.sale_shop AS shop
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- exists: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- exists: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
    AND sale.shop = 'east'::text
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT book.id
      FROM public.book
      WHERE EXISTS (
        SELECT
        FROM public.sale
        WHERE sale.book = book.id
          AND sale.shop = 'east'
      )
    ) AS result
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- not_exists: auto
WITH found_a AS MATERIALIZED (
  SELECT a.id
  FROM public.author AS a
  WHERE a.name = 'Homer'::text
    AND NOT EXISTS (SELECT FROM public.book WHERE book.author = a.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50));

-- not_exists: minimized
WITH selected (name) AS MATERIALIZED (
  VALUES ('Homer'::text)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE NOT EXISTS (SELECT FROM public.book WHERE book.author = a.id)
    AND EXISTS (SELECT FROM selected WHERE a.name = selected.name)
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- not_exists: naive
WITH selected (name) AS MATERIALIZED (
  VALUES ('Homer'::text)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE NOT EXISTS (SELECT FROM public.book WHERE book.author = a.id)
    AND EXISTS (SELECT FROM selected WHERE a.name = selected.name)
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- not_exists: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, row_number) AS MATERIALIZED (
  VALUES ('Homer'::text, 0)
),
joined AS (
  SELECT result.row_number, a.id
  FROM result, public.author AS a
  WHERE a.name = 'Homer'::text
    AND NOT EXISTS (SELECT FROM public.book WHERE book.author = a.id)
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id
  FROM joined
)
SELECT result.name, derivations.a_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- not_exists: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Homer'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50));

-- not_exists: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, row_number) AS MATERIALIZED (
  VALUES ('Homer'::text, 0)
),
joined AS (
  SELECT result.row_number, a.id, a.name, a.land
  FROM result, public.author AS a
  WHERE a.name = 'Homer'::text
    AND NOT EXISTS (SELECT FROM public.book WHERE book.author = a.id)
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land
  FROM joined
)
SELECT result.name, derivations.a_id AS id, derivations.a_name, derivations.a_land AS land
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- not_exists: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.a_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Homer'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- not_exists: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.name, a.id
  FROM public.author AS a
  WHERE a.name = 'Homer'::text
    AND NOT EXISTS (SELECT FROM public.book WHERE book.author = a.id)
)
SELECT 0 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.name FROM joined) AS result
    WHERE result.name = 'Homer'::text
  )
  LIMIT 1
);

-- any: auto
WITH outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.price
  FROM public.book
  WHERE book.id = '11'::integer
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT book.price FROM public.book WHERE book.author = 1) AS compared
  WHERE outer_rows.price > compared.price
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_compared, public.book
  WHERE book.author = 1
    AND ARRAY[book.price] = ARRAY[selected_compared.price]
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '11'::integer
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

-- any: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('11'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.price
  FROM selected, public.book
  WHERE book.id = selected.id
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT book.price FROM public.book WHERE book.author = 1) AS compared
  WHERE outer_rows.price > compared.price
),
found_book_2 AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.author = 1
    AND EXISTS (
      SELECT
      FROM selected_compared
      WHERE ARRAY[book.price] = ARRAY[selected_compared.price]
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book_2 AS found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- any: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('11'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > ANY (
    SELECT book_2.price
    FROM public.book AS book_2
    WHERE book_2.author = 1
  )
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.price
  FROM selected, public.book
  WHERE book.id = selected.id
    AND book.price > ANY (
      SELECT book_2.price
      FROM public.book AS book_2
      WHERE book_2.author = 1
    )
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT book.price FROM public.book WHERE book.author = 1) AS compared
  WHERE outer_rows.price > compared.price
),
found_book_2 AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.author = 1
    AND EXISTS (
      SELECT
      FROM selected_compared
      WHERE ARRAY[book.price] = ARRAY[selected_compared.price]
    )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book_2 AS found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- any: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('11'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, book.id, book.price,
    dense_rank() OVER (ORDER BY book.price) AS row_number_2
  FROM result, public.book
  WHERE book.id = '11'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT DISTINCT ON (outer_rows.row_number, dense_rank() OVER (ORDER BY compared.price)) outer_rows.row_number, compared.price,
    dense_rank() OVER (ORDER BY compared.price) AS row_number_2
  FROM outer_rows, (SELECT book.price FROM public.book WHERE book.author = 1) AS compared
  WHERE outer_rows.price > compared.price
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT selected_compared.row_number, book.id
  FROM selected_compared, public.book
  WHERE book.author = 1
    AND ARRAY[book.price] = ARRAY[selected_compared.price]
),
derivations_3 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_3 AS joined
),
derivations_2 AS (
  SELECT joined.row_number, derivations.book_id
  FROM (joined_2 AS joined FULL JOIN derivations_3 AS derivations ON derivations.row_number = joined.row_number_2)
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, derivations.book_id AS book_id_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.book_id
FROM (
  SELECT result.id, derivations.book_id_2 AS book_id, derivations.book_id_2 AS identity,
    result.row_number AS identity_2
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- any: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '11'::integer
    AND rk.id IS NOT NULL
),
found_book_2 AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '11'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.book_id
  FROM found_book_2 AS found_book
  ORDER BY found_book.book_id
  LIMIT 50
));

-- any: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('11'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, book.id, book.author, book.price,
    dense_rank() OVER (ORDER BY book.price) AS row_number_2
  FROM result, public.book
  WHERE book.id = '11'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT DISTINCT ON (outer_rows.row_number, dense_rank() OVER (ORDER BY compared.price)) outer_rows.row_number, compared.price,
    dense_rank() OVER (ORDER BY compared.price) AS row_number_2
  FROM outer_rows, (SELECT book.price FROM public.book WHERE book.author = 1) AS compared
  WHERE outer_rows.price > compared.price
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT selected_compared.row_number, book.id, book.author, book.price
  FROM selected_compared, public.book
  WHERE book.author = 1
    AND ARRAY[book.price] = ARRAY[selected_compared.price]
),
derivations_3 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_3 AS joined
),
derivations_2 AS (
  SELECT joined.row_number, derivations.book_id, derivations.book_author, derivations.book_price
  FROM (joined_2 AS joined FULL JOIN derivations_3 AS derivations ON derivations.row_number = joined.row_number_2)
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price, derivations.book_id AS book_id_2,
    derivations.book_author AS book_author_2, derivations.book_price AS book_price_2
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.book_id, repeated.author, repeated.price, repeated.book_id_2,
  repeated.book_author, repeated.book_price
FROM (
  SELECT result.id, derivations.book_id, derivations.book_author AS author,
    derivations.book_price AS price, derivations.book_id_2,
    derivations.book_author_2 AS book_author, derivations.book_price_2 AS book_price,
    derivations.book_id AS identity, derivations.book_id_2 AS identity_2,
    result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- any: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '11'::integer
),
found_book_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id_2) rk.book_id_2 AS id, rk.book_author AS author, rk.book_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '11'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book_2 AS found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book_2 AS found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- any: auto, after a commit
WITH outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.price
  FROM public.book
  WHERE book.id = '11'::integer
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT book.price FROM public.book WHERE book.author = 1) AS compared
  WHERE outer_rows.price > compared.price
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_compared, public.book
  WHERE book.author = 1
    AND ARRAY[book.price] = ARRAY[selected_compared.price]
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '11'::integer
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
      SELECT book.id
      FROM public.book
      WHERE book.price > ANY (
        SELECT book_2.price
        FROM public.book AS book_2
        WHERE book_2.author = 1
      )
    ) AS result
    WHERE result.id = '11'::integer
  )
  LIMIT 1
);

-- not_in: auto
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '11'::integer;

-- not_in: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('11'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- not_in: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('11'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE NOT (book.id IN (SELECT sale.book FROM public.sale))
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- not_in: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('11'::integer, 0)
)
SELECT result.id
FROM result
LIMIT 10000001;

-- not_in: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '11'::integer
    AND rk.id IS NOT NULL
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

-- not_in: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('11'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '11'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.id, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- not_in: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '11'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- not_in: auto, after a commit
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '11'::integer
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT book.id
      FROM public.book
      WHERE NOT (book.id IN (SELECT sale.book FROM public.sale))
    ) AS result
    WHERE result.id = '11'::integer
  )
  LIMIT 1
);

-- all_gives_the_rows_that_make_it_false: auto
WITH outer_rows AS MATERIALIZED (
  SELECT DISTINCT x.price
  FROM public.book AS x
  WHERE x.id = '10'::integer
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT y.price FROM public.book AS y) AS compared
  WHERE NOT (outer_rows.price >= compared.price)
),
found_y AS MATERIALIZED (
  SELECT DISTINCT y.id
  FROM selected_compared, public.book AS y
  WHERE ARRAY[y.price] = ARRAY[selected_compared.price]
)
SELECT 0 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM public.book AS y
WHERE y.id = ANY (ARRAY(SELECT found_y.id FROM found_y ORDER BY found_y.id LIMIT 50))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(x.id, x.author, x.price)::text AS source_row
FROM public.book AS x
WHERE x.id = '10'::integer;

-- all_gives_the_rows_that_make_it_false: minimized
WITH selected (id, "?column?") AS MATERIALIZED (
  VALUES ('10'::integer, 'f'::boolean)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT x.price
  FROM selected, public.book AS x
  WHERE x.id = selected.id
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT y.price FROM public.book AS y) AS compared
  WHERE NOT (outer_rows.price >= compared.price)
),
found_y AS MATERIALIZED (
  SELECT y.*
  FROM public.book AS y
  WHERE EXISTS (
    SELECT
    FROM selected_compared
    WHERE ARRAY[y.price] = ARRAY[selected_compared.price]
  )
),
found_x AS MATERIALIZED (
  SELECT x.*
  FROM public.book AS x
  WHERE EXISTS (SELECT FROM selected WHERE x.id = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM (SELECT found_y.* FROM found_y ORDER BY found_y.id LIMIT 50) AS y
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM (SELECT found_x.* FROM found_x ORDER BY found_x.id LIMIT 50) AS x;

-- all_gives_the_rows_that_make_it_false: naive
WITH selected (id, "?column?") AS MATERIALIZED (
  VALUES ('10'::integer, 'f'::boolean)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT x.price
  FROM selected, public.book AS x
  WHERE x.id = selected.id
    AND (x.price >= ALL (SELECT y.price FROM public.book AS y)) = selected."?column?"
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT y.price FROM public.book AS y) AS compared
  WHERE NOT (outer_rows.price >= compared.price)
),
found_y AS MATERIALIZED (
  SELECT y.*
  FROM public.book AS y
  WHERE EXISTS (
    SELECT
    FROM selected_compared
    WHERE ARRAY[y.price] = ARRAY[selected_compared.price]
  )
),
found_x AS MATERIALIZED (
  SELECT x.*
  FROM public.book AS x
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE x.id = selected.id
      AND (x.price >= ALL (SELECT y.price FROM public.book AS y)) = selected."?column?"
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM (SELECT found_y.* FROM found_y ORDER BY found_y.id LIMIT 50) AS y
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM (SELECT found_x.* FROM found_x ORDER BY found_x.id LIMIT 50) AS x;

-- all_gives_the_rows_that_make_it_false: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, "?column?", row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 'f'::boolean, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, x.id, x.price, dense_rank() OVER (ORDER BY x.price) AS row_number_2
  FROM result, public.book AS x
  WHERE x.id = '10'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT DISTINCT ON (outer_rows.row_number, dense_rank() OVER (ORDER BY compared.price)) outer_rows.row_number, compared.price,
    dense_rank() OVER (ORDER BY compared.price) AS row_number_2
  FROM outer_rows, (SELECT y.price FROM public.book AS y) AS compared
  WHERE NOT (outer_rows.price >= compared.price)
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT selected_compared.row_number, y.id
  FROM selected_compared, public.book AS y
  WHERE ARRAY[y.price] = ARRAY[selected_compared.price]
),
derivations_3 AS (
  SELECT joined.row_number, joined.id AS y_id
  FROM joined_3 AS joined
),
derivations_2 AS (
  SELECT joined.row_number, derivations.y_id
  FROM (joined_2 AS joined FULL JOIN derivations_3 AS derivations ON derivations.row_number = joined.row_number_2)
),
derivations AS (
  SELECT joined.row_number, joined.id AS x_id, derivations.y_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated."?column?", repeated.y_id
FROM (
  SELECT result.id, result."?column?", derivations.y_id, derivations.y_id AS identity,
    result.row_number AS identity_2
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- all_gives_the_rows_that_make_it_false: hybrid
WITH found_y AS MATERIALIZED (
  SELECT DISTINCT rk.y_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.y_id IS NOT NULL
),
found_x AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM public.book AS y
WHERE y.id = ANY (ARRAY(
  SELECT found_y.y_id
  FROM found_y
  ORDER BY found_y.y_id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM public.book AS x
WHERE x.id = ANY (ARRAY(SELECT found_x.id FROM found_x ORDER BY found_x.id LIMIT 50));

-- all_gives_the_rows_that_make_it_false: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, "?column?", row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 'f'::boolean, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, x.id, x.author, x.price,
    dense_rank() OVER (ORDER BY x.price) AS row_number_2
  FROM result, public.book AS x
  WHERE x.id = '10'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS MATERIALIZED (
  SELECT DISTINCT ON (outer_rows.row_number, dense_rank() OVER (ORDER BY compared.price)) outer_rows.row_number, compared.price,
    dense_rank() OVER (ORDER BY compared.price) AS row_number_2
  FROM outer_rows, (SELECT y.price FROM public.book AS y) AS compared
  WHERE NOT (outer_rows.price >= compared.price)
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.price, joined.row_number_2 AS row_number
  FROM joined_2 AS joined
),
joined_3 AS (
  SELECT selected_compared.row_number, y.id, y.author, y.price
  FROM selected_compared, public.book AS y
  WHERE ARRAY[y.price] = ARRAY[selected_compared.price]
),
derivations_3 AS (
  SELECT joined.row_number, joined.id AS y_id, joined.author AS y_author, joined.price AS y_price
  FROM joined_3 AS joined
),
derivations_2 AS (
  SELECT joined.row_number, derivations.y_id, derivations.y_author, derivations.y_price
  FROM (joined_2 AS joined FULL JOIN derivations_3 AS derivations ON derivations.row_number = joined.row_number_2)
),
derivations AS (
  SELECT joined.row_number, joined.id AS x_id, joined.author AS x_author, joined.price AS x_price,
    derivations.y_id, derivations.y_author, derivations.y_price
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated."?column?", repeated.y_id, repeated.author, repeated.price,
  repeated.x_id, repeated.x_author, repeated.x_price
FROM (
  SELECT result.id, result."?column?", derivations.y_id, derivations.y_author AS author,
    derivations.y_price AS price, derivations.x_id, derivations.x_author, derivations.x_price,
    derivations.y_id AS identity, derivations.x_id AS identity_2,
    result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- all_gives_the_rows_that_make_it_false: eager
WITH found_y AS MATERIALIZED (
  SELECT DISTINCT ON (rk.y_id) rk.y_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.y_id IS NOT NULL
),
found_x AS MATERIALIZED (
  SELECT DISTINCT ON (rk.x_id) rk.x_id AS id, rk.x_author AS author, rk.x_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price)::text AS source_row
FROM (SELECT found_y.* FROM found_y ORDER BY found_y.id LIMIT 50) AS y
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_x) AS total,
  ROW(x.id, x.author, x.price)::text AS source_row
FROM (SELECT found_x.* FROM found_x ORDER BY found_x.id LIMIT 50) AS x;

-- all_gives_the_rows_that_make_it_false: auto, after a commit
WITH outer_rows AS MATERIALIZED (
  SELECT DISTINCT x.price
  FROM public.book AS x
  WHERE x.id = '10'::integer
),
selected_compared AS MATERIALIZED (
  SELECT DISTINCT compared.price
  FROM outer_rows, (SELECT y.price FROM public.book AS y) AS compared
  WHERE NOT (outer_rows.price >= compared.price)
),
found_y AS MATERIALIZED (
  SELECT DISTINCT y.id
  FROM selected_compared, public.book AS y
  WHERE ARRAY[y.price] = ARRAY[selected_compared.price]
)
SELECT 0 AS part, (SELECT count(*) FROM found_y) AS total,
  ROW(y.id, y.author, y.price, y.xmin)::text AS source_row
FROM public.book AS y
WHERE y.id = ANY (ARRAY(SELECT found_y.id FROM found_y ORDER BY found_y.id LIMIT 50))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(x.id, x.author, x.price, x.xmin)::text AS source_row
FROM public.book AS x
WHERE x.id = '10'::integer
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT x.id, x.price >= ALL (SELECT y.price FROM public.book AS y) AS "?column?"
      FROM public.book AS x
    ) AS result
    WHERE result.id = '10'::integer
      AND result."?column?" = 'f'::boolean
  )
  LIMIT 1
);

-- scalar_subquery: auto
WITH joined AS MATERIALIZED (
  SELECT a.id
  FROM public.author AS a
  WHERE a.name = 'Austen'::text
    AND (
      SELECT min(book.price) AS min
      FROM public.book
      WHERE book.author = a.id
      GROUP BY ()
    ) = '5'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
));

-- scalar_subquery: minimized
WITH selected (name, min) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT a.id
  FROM selected, public.author AS a
  WHERE a.name = selected.name
    AND (
      SELECT min(book.price) AS min
      FROM public.book
      WHERE book.author = a.id
      GROUP BY ()
    ) = selected.min
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM outer_rows WHERE book.author = outer_rows.id)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE a.name = selected.name
      AND (
        SELECT min(book.price) AS min
        FROM public.book
        WHERE book.author = a.id
        GROUP BY ()
      ) = selected.min
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- scalar_subquery: naive
WITH selected (name, min) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT a.id
  FROM selected, public.author AS a
  WHERE a.name = selected.name
    AND (
      SELECT min(book.price) AS min
      FROM public.book
      WHERE book.author = a.id
      GROUP BY ()
    ) = selected.min
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM outer_rows WHERE book.author = outer_rows.id)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE a.name = selected.name
      AND (
        SELECT min(book.price) AS min
        FROM public.book
        WHERE book.author = a.id
        GROUP BY ()
      ) = selected.min
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- scalar_subquery: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, min, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, a.id, dense_rank() OVER (ORDER BY a.id) AS row_number_2
  FROM result, public.author AS a
  WHERE a.name = 'Austen'::text
    AND (
      SELECT min(book.price) AS min
      FROM public.book
      WHERE book.author = a.id
      GROUP BY ()
    ) = '5'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT outer_rows.row_number, book.id
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, derivations.book_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result.min, derivations.book_id AS id, derivations.a_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- scalar_subquery: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.min = '5'::integer
    AND rk.id IS NOT NULL
),
found_a AS MATERIALIZED (
  SELECT DISTINCT rk.a_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.min = '5'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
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
));

-- scalar_subquery: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, min, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, a.id, a.name, a.land, dense_rank() OVER (ORDER BY a.id) AS row_number_2
  FROM result, public.author AS a
  WHERE a.name = 'Austen'::text
    AND (
      SELECT min(book.price) AS min
      FROM public.book
      WHERE book.author = a.id
      GROUP BY ()
    ) = '5'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT outer_rows.row_number, book.id, book.author, book.price
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    derivations.book_id, derivations.book_author, derivations.book_price
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result.min, derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price AS price, derivations.a_id, derivations.a_name,
  derivations.a_land AS land
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- scalar_subquery: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.min = '5'::integer
    AND rk.id IS NOT NULL
),
found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.a_id) rk.a_id AS id, rk.a_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.min = '5'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- scalar_subquery: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.name, a.id
  FROM public.author AS a
  WHERE a.name = 'Austen'::text
    AND (
      SELECT min(book.price) AS min
      FROM public.book
      WHERE book.author = a.id
      GROUP BY ()
    ) = '5'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT joined.name,
        (
        SELECT min(book.price) AS min
        FROM public.book
        WHERE book.author = joined.id
        GROUP BY ()
      ) AS min
      FROM joined
    ) AS result
    WHERE result.name = 'Austen'::text
      AND result.min = '5'::integer
  )
  LIMIT 1
);

-- array_subquery: auto
WITH joined AS MATERIALIZED (
  SELECT a.id
  FROM public.author AS a
  WHERE a.name = 'Austen'::text
    AND ARRAY(
      SELECT book.id
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.id
    ) = '{10,11}'::integer[]
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
));

-- array_subquery: minimized
WITH selected (name, "array") AS MATERIALIZED (
  VALUES ('Austen'::text, '{10,11}'::integer[])
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT a.id
  FROM selected, public.author AS a
  WHERE a.name = selected.name
    AND ARRAY(
      SELECT book.id
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.id
    ) = selected."array"
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM outer_rows WHERE book.author = outer_rows.id)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE a.name = selected.name
      AND ARRAY(
        SELECT book.id
        FROM public.book
        WHERE book.author = a.id
        ORDER BY book.id
      ) = selected."array"
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- array_subquery: naive
WITH selected (name, "array") AS MATERIALIZED (
  VALUES ('Austen'::text, '{10,11}'::integer[])
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT a.id
  FROM selected, public.author AS a
  WHERE a.name = selected.name
    AND ARRAY(
      SELECT book.id
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.id
    ) = selected."array"
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM outer_rows WHERE book.author = outer_rows.id)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE EXISTS (
    SELECT
    FROM selected
    WHERE a.name = selected.name
      AND ARRAY(
        SELECT book.id
        FROM public.book
        WHERE book.author = a.id
        ORDER BY book.id
      ) = selected."array"
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- array_subquery: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, "array", row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '{10,11}'::integer[], 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, a.id, dense_rank() OVER (ORDER BY a.id) AS row_number_2
  FROM result, public.author AS a
  WHERE a.name = 'Austen'::text
    AND ARRAY(
      SELECT book.id
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.id
    ) = '{10,11}'::integer[]
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT outer_rows.row_number, book.id
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, derivations.book_id
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result."array", derivations.book_id AS id, derivations.a_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- array_subquery: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk."array" = '{10,11}'::integer[]
    AND rk.id IS NOT NULL
),
found_a AS MATERIALIZED (
  SELECT DISTINCT rk.a_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk."array" = '{10,11}'::integer[]
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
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
));

-- array_subquery: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, "array", row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '{10,11}'::integer[], 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, a.id, a.name, a.land, dense_rank() OVER (ORDER BY a.id) AS row_number_2
  FROM result, public.author AS a
  WHERE a.name = 'Austen'::text
    AND ARRAY(
      SELECT book.id
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.id
    ) = '{10,11}'::integer[]
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.id, joined.row_number_2 AS row_number
  FROM joined
),
joined_2 AS (
  SELECT outer_rows.row_number, book.id, book.author, book.price
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    derivations.book_id, derivations.book_author, derivations.book_price
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result."array", derivations.book_id AS id, derivations.book_author AS author,
  derivations.book_price AS price, derivations.a_id, derivations.a_name,
  derivations.a_land AS land
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- array_subquery: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk."array" = '{10,11}'::integer[]
    AND rk.id IS NOT NULL
),
found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.a_id) rk.a_id AS id, rk.a_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk."array" = '{10,11}'::integer[]
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a;

-- array_subquery: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.name, a.id
  FROM public.author AS a
  WHERE a.name = 'Austen'::text
    AND ARRAY(
      SELECT book.id
      FROM public.book
      WHERE book.author = a.id
      ORDER BY book.id
    ) = '{10,11}'::integer[]
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM outer_rows, public.book
  WHERE book.author = outer_rows.id
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT joined.name,
        ARRAY(
        SELECT book.id
        FROM public.book
        WHERE book.author = joined.id
        ORDER BY book.id
      ) AS "array"
      FROM joined
    ) AS result
    WHERE result.name = 'Austen'::text
      AND result."array" = '{10,11}'::integer[]
  )
  LIMIT 1
);

-- subquery_under_or: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- subquery_under_or: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_under_or: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE (book.price = 8 OR book.id IN (SELECT sale.book FROM public.sale))
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected, public.book
  WHERE book.id = selected.id
    AND (book.price = 8 OR book.id IN (SELECT sale.book FROM public.sale))
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_under_or: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
)
SELECT result.id
FROM result
LIMIT 10000001;

-- subquery_under_or: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
),
selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected_keys WHERE sale.book = selected_keys.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_under_or: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '10'::integer
),
joined_2 AS (
  SELECT result.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM result, public.sale
  WHERE sale.book = '10'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price, derivations.sale_ctid, derivations.sale_book,
    derivations.sale_shop
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.id, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price, derivations.sale_ctid, derivations.sale_book AS book,
  derivations.sale_shop AS shop
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- subquery_under_or: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.sale_ctid IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_under_or: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT book.id
      FROM public.book
      WHERE book.price = 8 OR book.id IN (SELECT sale.book FROM public.sale)
    ) AS result
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- subquery_in_an_unused_column: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer;

-- subquery_in_an_unused_column: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
selected_b AS MATERIALIZED (
  SELECT DISTINCT b.id, b.copies
  FROM selected,
    (
    SELECT book.id,
      (
      SELECT count(*) AS count
      FROM public.sale
      WHERE sale.book = book.id
      GROUP BY ()
    ) AS copies
    FROM public.book
  ) AS b
  WHERE b.id = selected.id
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected_b WHERE sale.book = selected_b.id)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected_b WHERE book.id = selected_b.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- subquery_in_an_unused_column: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
selected_b AS MATERIALIZED (
  SELECT DISTINCT b.id, b.copies
  FROM selected,
    (
    SELECT book.id,
      (
      SELECT count(*) AS count
      FROM public.sale
      WHERE sale.book = book.id
      GROUP BY ()
    ) AS copies
    FROM public.book
  ) AS b
  WHERE b.id = selected.id
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_b, public.book
  WHERE book.id = selected_b.id
    AND ARRAY[(
      SELECT count(*) AS count
      FROM public.sale
      WHERE sale.book = book.id
      GROUP BY ()
    )] = ARRAY[selected_b.copies]
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_b
    WHERE book.id = selected_b.id
      AND ARRAY[(
        SELECT count(*) AS count
        FROM public.sale
        WHERE sale.book = book.id
        GROUP BY ()
      )] = ARRAY[selected_b.copies]
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- subquery_in_an_unused_column: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
)
SELECT result.id
FROM result
LIMIT 10000001;

-- subquery_in_an_unused_column: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
selected_b AS MATERIALIZED (
  SELECT DISTINCT b.id, b.copies
  FROM selected_keys,
    (
    SELECT book.id,
      (
      SELECT count(*) AS count
      FROM public.sale
      WHERE sale.book = book.id
      GROUP BY ()
    ) AS copies
    FROM public.book
  ) AS b
  WHERE b.id = selected_keys.id
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected_b WHERE sale.book = selected_b.id)
),
found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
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

-- subquery_in_an_unused_column: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '10'::integer
),
joined_2 AS (
  SELECT result.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM result, public.sale
  WHERE sale.book = '10'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price, derivations.sale_ctid, derivations.sale_book,
    derivations.sale_shop
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
)
SELECT result.id, derivations.sale_ctid, derivations.sale_book AS book,
  derivations.sale_shop AS shop, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- subquery_in_an_unused_column: eager
WITH found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.sale_ctid IS NOT NULL
),
found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- subquery_in_an_unused_column: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop, sale.xmin)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT b.id
      FROM (
        SELECT book.id,
          (
          SELECT count(*) AS count
          FROM public.sale
          WHERE sale.book = book.id
          GROUP BY ()
        ) AS copies
        FROM public.book
      ) AS b
    ) AS result
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- subquery_in_an_arm_not_reached: auto
WITH outer_rows AS MATERIALIZED (
  SELECT
  FROM public.book
  WHERE book.id = '10'::integer
    AND CASE WHEN book.price > 5 THEN true ELSE false END
  LIMIT 1
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT sale.ctid AS sale_row
  FROM outer_rows, public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer;

-- subquery_in_an_arm_not_reached: minimized
WITH selected (id, "case") AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected, public.book
  WHERE book.id = selected.id
    AND CASE WHEN book.price > 5 THEN true ELSE false END
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- subquery_in_an_arm_not_reached: naive
WITH selected (id, "case") AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint)
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected, public.book
  WHERE book.id = selected.id
    AND CASE WHEN book.price > 5 THEN (
      SELECT count(*) AS count
      FROM public.sale
      WHERE sale.book = book.id
      GROUP BY ()
    ) ELSE NULL END IS NULL
    AND CASE WHEN book.price > 5 THEN true ELSE false END
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE CASE WHEN book.price > 5 THEN (
    SELECT count(*) AS count
    FROM public.sale
    WHERE sale.book = book.id
    GROUP BY ()
  ) ELSE NULL END IS NULL
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- subquery_in_an_arm_not_reached: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, "case", row_number) AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint, 0)
)
SELECT result.id, result."case"
FROM result
LIMIT 10000001;

-- subquery_in_an_arm_not_reached: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM selected_keys, public.book
  WHERE book.id = selected_keys.id
    AND CASE WHEN book.price > 5 THEN true ELSE false END
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
),
found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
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

-- subquery_in_an_arm_not_reached: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, "case", row_number) AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, book.id, book.author, book.price,
    CASE WHEN CASE WHEN book.price > 5 THEN true ELSE false END THEN dense_rank() OVER () ELSE NULL END AS row_number_2,
    CASE WHEN book.price > 5 THEN true ELSE false END AS reached
  FROM result, public.book
  WHERE book.id = '10'::integer
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.row_number_2 AS row_number
  FROM joined
  WHERE joined.reached
),
joined_2 AS (
  SELECT outer_rows.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM outer_rows, public.sale
  WHERE sale.book = '10'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price, derivations.sale_ctid, derivations.sale_book,
    derivations.sale_shop
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.id, result."case", derivations.sale_ctid, derivations.sale_book AS book,
  derivations.sale_shop AS shop, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- subquery_in_an_arm_not_reached: eager
WITH found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.sale_ctid IS NOT NULL
),
found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- subquery_in_an_arm_not_reached: auto, after a commit
WITH outer_rows AS MATERIALIZED (
  SELECT
  FROM public.book
  WHERE book.id = '10'::integer
    AND CASE WHEN book.price > 5 THEN true ELSE false END
  LIMIT 1
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT sale.ctid AS sale_row
  FROM outer_rows, public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop, sale.xmin)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT book.id,
        CASE WHEN book.price > 5 THEN (
        SELECT count(*) AS count
        FROM public.sale
        WHERE sale.book = book.id
        GROUP BY ()
      ) ELSE NULL END AS "case"
      FROM public.book
    ) AS result
    WHERE result.id = '10'::integer
      AND result."case" IS NULL
  )
  LIMIT 1
);

-- outer_join: auto
WITH joined AS MATERIALIZED (
  SELECT a.id, b.id AS id_2, b.id IS NOT NULL AS reached
  FROM public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price < 9
  WHERE a.name = 'Austen'::text
    AND b.price = '5'::integer
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_b AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
  WHERE joined.reached
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id = ANY (ARRAY(SELECT found_b.id FROM found_b ORDER BY found_b.id LIMIT 50));

-- outer_join: minimized
WITH selected (name, price) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.id IN (
    SELECT a.id
    FROM selected
      CROSS JOIN public.author AS a
      LEFT JOIN public.book AS b ON b.author = a.id AND b.price < 9
    WHERE a.name = selected.name
      AND b.price = selected.price
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE b.price < 9
    AND EXISTS (
      SELECT
      FROM selected, public.author AS a
      WHERE a.name = selected.name
        AND b.price = selected.price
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

-- outer_join: naive
WITH selected (name, price) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.id IN (
    SELECT a.id
    FROM selected
      CROSS JOIN public.author AS a
      LEFT JOIN public.book AS b ON b.author = a.id AND b.price < 9
    WHERE a.name = selected.name
      AND b.price = selected.price
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE b.price < 9
    AND EXISTS (
      SELECT
      FROM selected, public.author AS a
      WHERE a.name = selected.name
        AND b.price = selected.price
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

-- outer_join: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, price, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, b.id AS id_2
  FROM result
    CROSS JOIN public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price < 9
  WHERE a.name = 'Austen'::text
    AND b.price = '5'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.id_2 AS b_id
  FROM joined
)
SELECT result.name, result.price, derivations.a_id AS id, derivations.b_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- outer_join: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '5'::integer
),
found_b AS MATERIALIZED (
  SELECT DISTINCT rk.b_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '5'::integer
    AND rk.b_id IS NOT NULL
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

-- outer_join: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, price, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '5'::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, a.name, a.land, b.id AS id_2, b.author, b.price
  FROM result
    CROSS JOIN public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price < 9
  WHERE a.name = 'Austen'::text
    AND b.price = '5'::integer
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    joined.id_2 AS b_id, joined.author AS b_author, joined.price AS b_price
  FROM joined
)
SELECT result.name, result.price, derivations.a_id AS id, derivations.a_name,
  derivations.a_land AS land, derivations.b_id, derivations.b_author AS author,
  derivations.b_price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- outer_join: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.a_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '5'::integer
),
found_b AS MATERIALIZED (
  SELECT DISTINCT ON (rk.b_id) rk.b_id AS id, rk.author, rk.b_price AS price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.price = '5'::integer
    AND rk.b_id IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b;

-- outer_join: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.name, b.price, a.id, b.id AS id_2, b.id IS NOT NULL AS reached
  FROM public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price < 9
  WHERE a.name = 'Austen'::text
    AND b.price = '5'::integer
),
found_a AS MATERIALIZED (
  SELECT DISTINCT joined.id
  FROM joined
),
found_b AS MATERIALIZED (
  SELECT DISTINCT joined.id_2 AS id
  FROM joined
  WHERE joined.reached
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(SELECT found_a.id FROM found_a ORDER BY found_a.id LIMIT 50))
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
    FROM (SELECT joined.name, joined.price FROM joined) AS result
    WHERE result.name = 'Austen'::text
      AND result.price = '5'::integer
  )
  LIMIT 1
);

-- subquery_in_on_counts_only_for_matches: auto
WITH joined AS MATERIALIZED (
  SELECT a.id, b.id AS id_2, b.id IS NOT NULL AS reached, b.id IS NOT NULL AS reached_2
  FROM public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price > 5 AND b.id IN (SELECT sale.book FROM public.sale)
  WHERE a.name = 'Austen'::text
    AND b.id IS NULL
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM joined
  WHERE joined.reached_2
  LIMIT 1
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT sale.ctid AS sale_row
  FROM outer_rows, public.sale
  WHERE sale.book = NULL::integer
)
SELECT 0 AS part, (
  SELECT count(*)
  FROM (SELECT joined.id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(b.id, b.author, b.price)::text AS source_row
FROM public.book AS b
WHERE b.id IN (SELECT joined.id_2 AS id FROM joined WHERE joined.reached)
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

-- subquery_in_on_counts_only_for_matches: minimized
WITH selected (name, id) AS MATERIALIZED (
  VALUES ('Austen'::text, NULL::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.id IN (
    SELECT a.id
    FROM selected
      CROSS JOIN public.author AS a
      LEFT JOIN public.book AS b ON b.author = a.id AND b.price > 5 AND b.id IN (SELECT sale.book FROM public.sale)
    WHERE a.name = selected.name
      AND b.id IS NULL
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE b.id IS NULL
    AND b.price > 5
    AND b.id IN (SELECT sale.book FROM public.sale)
    AND EXISTS (
      SELECT
      FROM selected, public.author AS a
      WHERE a.name = selected.name
        AND b.author = a.id
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT b.id
  FROM selected, public.author AS a, public.book AS b
  WHERE a.name = selected.name
    AND b.id IS NULL
    AND b.author = a.id
    AND b.price > 5
    AND b.id IN (SELECT sale.book FROM public.sale)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_in_on_counts_only_for_matches: naive
WITH selected (name, id) AS MATERIALIZED (
  VALUES ('Austen'::text, NULL::integer)
),
found_a AS MATERIALIZED (
  SELECT a.*
  FROM public.author AS a
  WHERE a.id IN (
    SELECT a.id
    FROM selected
      CROSS JOIN public.author AS a
      LEFT JOIN public.book AS b ON b.author = a.id AND b.price > 5 AND b.id IN (SELECT sale.book FROM public.sale)
    WHERE a.name = selected.name
      AND b.id IS NULL
  )
),
found_b AS MATERIALIZED (
  SELECT b.*
  FROM public.book AS b
  WHERE b.id IS NULL
    AND b.price > 5
    AND b.id IN (SELECT sale.book FROM public.sale)
    AND EXISTS (
      SELECT
      FROM selected, public.author AS a
      WHERE a.name = selected.name
        AND b.author = a.id
    )
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT b.id
  FROM selected, public.author AS a, public.book AS b
  WHERE a.name = selected.name
    AND b.id IS NULL
    AND b.author = a.id
    AND b.price > 5
    AND b.id IN (SELECT sale.book FROM public.sale)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_in_on_counts_only_for_matches: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, id, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, NULL::integer, 0)
),
joined AS (
  SELECT result.row_number, a.id, b.id AS id_2
  FROM result
    CROSS JOIN public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price > 5 AND b.id IN (SELECT sale.book FROM public.sale)
  WHERE a.name = 'Austen'::text
    AND b.id IS NULL
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.id_2 AS b_id
  FROM joined
)
SELECT result.name, result.id, derivations.a_id, derivations.b_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- subquery_in_on_counts_only_for_matches: hybrid
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT rk.a_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.id IS NULL
),
found_b AS MATERIALIZED (
  SELECT DISTINCT rk.b_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.id IS NULL
    AND rk.b_id IS NOT NULL
),
selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.*
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.id IS NULL
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT b.id
  FROM selected_keys, public.author AS a, public.book AS b
  WHERE b.id IS NULL
    AND a.id = selected_keys.a_id
    AND b.author = a.id
    AND b.price > 5
    AND b.id IN (SELECT sale.book FROM public.sale)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM outer_rows WHERE sale.book = outer_rows.id)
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
WHERE b.id = ANY (ARRAY(
  SELECT found_b.b_id
  FROM found_b
  ORDER BY found_b.b_id
  LIMIT 50
))
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_in_on_counts_only_for_matches: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, id, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, NULL::integer, 0)
),
joined AS MATERIALIZED (
  SELECT result.row_number, a.id, a.name, a.land, b.id AS id_2, b.author, b.price,
    CASE WHEN b.id IS NOT NULL THEN dense_rank() OVER () ELSE NULL END AS row_number_2,
    b.id IS NOT NULL AS reached
  FROM result
    CROSS JOIN public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price > 5 AND b.id IN (SELECT sale.book FROM public.sale)
  WHERE a.name = 'Austen'::text
    AND b.id IS NULL
),
outer_rows AS MATERIALIZED (
  SELECT DISTINCT ON (joined.row_number_2) joined.row_number_2 AS row_number
  FROM joined
  WHERE joined.reached
),
joined_2 AS (
  SELECT outer_rows.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM outer_rows, public.sale
  WHERE sale.book = NULL::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined_2 AS joined
),
derivations AS (
  SELECT joined.row_number, joined.id AS a_id, joined.name AS a_name, joined.land AS a_land,
    joined.id_2 AS b_id, joined.author AS b_author, joined.price AS b_price,
    derivations.sale_ctid, derivations.sale_book, derivations.sale_shop
  FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number_2)
)
SELECT result.name, result.id, derivations.a_id, derivations.a_name, derivations.a_land AS land,
  derivations.b_id, derivations.b_author AS author, derivations.b_price AS price,
  derivations.sale_ctid, derivations.sale_book AS book, derivations.sale_shop AS shop
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- subquery_in_on_counts_only_for_matches: eager
WITH found_a AS MATERIALIZED (
  SELECT DISTINCT ON (rk.a_id) rk.a_id AS id, rk.a_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.id IS NULL
),
found_b AS MATERIALIZED (
  SELECT DISTINCT ON (rk.b_id) rk.b_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.id IS NULL
    AND rk.b_id IS NOT NULL
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.id IS NULL
    AND rk.sale_ctid IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_a) AS total,
  ROW(a.id, a.name, a.land)::text AS source_row
FROM (SELECT found_a.* FROM found_a ORDER BY found_a.id LIMIT 50) AS a
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_b) AS total,
  ROW(b.id, b.author, b.price)::text AS source_row
FROM (SELECT found_b.* FROM found_b ORDER BY found_b.id LIMIT 50) AS b
UNION ALL
SELECT 2 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- subquery_in_on_counts_only_for_matches: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT a.name, b.id, a.id AS id_2, b.id IS NOT NULL AS reached, b.id IS NOT NULL AS reached_2
  FROM public.author AS a
    LEFT JOIN public.book AS b ON b.author = a.id AND b.price > 5 AND b.id IN (SELECT sale.book FROM public.sale)
  WHERE a.name = 'Austen'::text
    AND b.id IS NULL
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM joined
  WHERE joined.reached_2
  LIMIT 1
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT sale.ctid AS sale_row
  FROM outer_rows, public.sale
  WHERE sale.book = NULL::integer
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_a
) AS total,
  ROW(a.id, a.name, a.land, a.xmin)::text AS source_row
FROM public.author AS a
WHERE a.id = ANY (ARRAY(
  SELECT found_a.id
  FROM (SELECT joined.id_2 AS id FROM joined) AS found_a
  ORDER BY found_a.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, NULL::bigint AS total, ROW(b.id, b.author, b.price, b.xmin)::text AS source_row
FROM public.book AS b
WHERE b.id IN (SELECT joined.id FROM joined WHERE joined.reached)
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
    FROM (SELECT joined.name, joined.id FROM joined) AS result
    WHERE result.name = 'Austen'::text
      AND result.id IS NULL
  )
  LIMIT 1
);

-- union: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
  AND book.price > 5
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- union: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > 5
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- union: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.price > 5
    AND EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- union: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id
  FROM result, public.book
  WHERE book.id = '10'::integer
    AND book.price > 5
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.id, derivations.book_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- union: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.book_id IS NOT NULL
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
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.book_id
  FROM found_book
  ORDER BY found_book.book_id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- union: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '10'::integer
    AND book.price > 5
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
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
derivations (row_number, book_id, book_author, book_price, sale_ctid, sale_book, sale_shop) AS (
  SELECT derivations.row_number, derivations.book_id, derivations.book_author,
    derivations.book_price, NULL::tid AS sale_ctid, NULL::integer AS sale_book,
    NULL::text AS sale_shop
  FROM derivations_2 AS derivations
  UNION ALL
  SELECT derivations.row_number, NULL::integer AS book_id, NULL::integer AS book_author,
    NULL::integer AS book_price, derivations.sale_ctid, derivations.sale_book,
    derivations.sale_shop
  FROM derivations_3 AS derivations
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.book_id, repeated.author, repeated.price, repeated.sale_ctid,
  repeated.book, repeated.shop
FROM (
  SELECT result.id, derivations.book_id, derivations.book_author AS author,
    derivations.book_price AS price, derivations.sale_ctid, derivations.sale_book AS book,
    derivations.sale_shop AS shop, derivations.book_id AS identity,
    derivations.sale_ctid AS identity_2, result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- union: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.book_id IS NOT NULL
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
    AND rk.sale_ctid IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- union: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
  AND book.price > 5
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT book.id
      FROM public.book
      WHERE book.price > 5
      UNION
      SELECT sale.book
      FROM public.sale
    ) AS result (id)
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- intersect_all: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM public.sale
WHERE sale.ctid = ANY (ARRAY(
  SELECT found_sale.sale_row
  FROM found_sale
  ORDER BY found_sale.sale_row
  LIMIT 50
));

-- intersect_all: minimized
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- intersect_all: naive
WITH selected (id) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (SELECT FROM selected WHERE book.id = selected.id)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- intersect_all: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
)
SELECT result.id
FROM result
LIMIT 10000001;

-- intersect_all: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
    AND rk.id IS NOT NULL
),
selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected_keys WHERE sale.book = selected_keys.id)
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.id
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- intersect_all: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, book.id, book.author, book.price
  FROM result, public.book
  WHERE book.id = '10'::integer
),
derivations_2 AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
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
derivations AS (
  SELECT COALESCE(derivations.row_number, derivations_2.row_number) AS row_number,
    derivations.book_id, derivations.book_author, derivations.book_price,
    derivations_2.sale_ctid, derivations_2.sale_book, derivations_2.sale_shop
  FROM (derivations_2 AS derivations FULL JOIN derivations_3 AS derivations_2 ON derivations.row_number = derivations_2.row_number)
)
SELECT DISTINCT ON (repeated.identity, repeated.identity_2, repeated.identity_3,
  CASE WHEN count(*) OVER () = 20000000 THEN row_number() OVER () END) repeated.id, repeated.book_id, repeated.author, repeated.price, repeated.sale_ctid,
  repeated.book, repeated.shop
FROM (
  SELECT result.id, derivations.book_id, derivations.book_author AS author,
    derivations.book_price AS price, derivations.sale_ctid, derivations.sale_book AS book,
    derivations.sale_shop AS shop, derivations.book_id AS identity,
    derivations.sale_ctid AS identity_2, result.row_number AS identity_3
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
  LIMIT 20000000
) AS repeated
LIMIT 10000001;

-- intersect_all: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- intersect_all: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, NULL::bigint AS total,
  ROW(book.id, book.author, book.price, book.xmin)::text AS source_row
FROM public.book
WHERE book.id = '10'::integer
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT book.id
      FROM public.book
      INTERSECT ALL
      SELECT sale.book
      FROM public.sale
    ) AS result (id)
    WHERE result.id = '10'::integer
  )
  LIMIT 1
);

-- except_all: auto
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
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

-- except_all: minimized
WITH selected (book) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.book)
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- except_all: naive
WITH selected (book) AS MATERIALIZED (
  VALUES ('10'::integer)
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (SELECT FROM selected WHERE sale.book = selected.book)
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- except_all: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (book, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
)
SELECT result.book
FROM result
LIMIT 10000001;

-- except_all: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.book
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.book = '10'::integer
),
found_sale AS MATERIALIZED (
  SELECT sale.*
  FROM public.sale
  WHERE EXISTS (
    SELECT
    FROM selected_keys
    WHERE sale.book = selected_keys.book
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- except_all: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (book, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, 0)
),
joined AS (
  SELECT result.row_number, sale.ctid AS sale_row, sale.book, sale.shop
  FROM result, public.sale
  WHERE sale.book = '10'::integer
),
derivations AS (
  SELECT joined.row_number, joined.sale_row AS sale_ctid, joined.book AS sale_book,
    joined.shop AS sale_shop
  FROM joined
)
SELECT result.book, derivations.sale_ctid, derivations.sale_book, derivations.sale_shop AS shop
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- except_all: eager
WITH found_sale AS MATERIALIZED (
  SELECT DISTINCT ON (rk.sale_ctid) rk.sale_book AS book, rk.shop
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
  ROW(sale.book, sale.shop)::text AS source_row
FROM (SELECT found_sale.* FROM found_sale LIMIT 50) AS sale;

-- except_all: auto, after a commit
WITH found_sale AS MATERIALIZED (
  SELECT sale.ctid AS sale_row
  FROM public.sale
  WHERE sale.book = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_sale) AS total,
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
      SELECT sale.book
      FROM public.sale
      EXCEPT ALL
      SELECT book.id
      FROM public.book
    ) AS result (book)
    WHERE result.book = '10'::integer
  )
  LIMIT 1
);

-- window_frame: auto
WITH windows AS (
  SELECT windowed.id, windowed.price, windowed.sum, windowed."position",
    dense_rank() OVER () AS partition_number, rank() OVER (ORDER BY windowed.id) AS peer_group,
    first_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_start,
    last_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_end
  FROM (
    SELECT input.id, input.price,
      sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
      row_number() OVER (ORDER BY input.id) AS "position"
    FROM (SELECT book.id, book.price FROM public.book) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.id, windows.partition_number, windows.frame_start, windows.frame_end,
    windows.peer_group
  FROM windows
  WHERE windows.id = '10'::integer
),
selected_member (id) AS MATERIALIZED (
  SELECT selected_windows.id
  FROM selected_windows
  UNION
  SELECT member.id
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
    AND member."position" >= selected_windows.frame_start
    AND member."position" <= selected_windows.frame_end
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_member
    WHERE book.id = selected_member.id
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

-- window_frame: minimized
WITH selected (id, sum) AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint)
),
windows AS (
  SELECT windowed.id, windowed.price, windowed.sum, windowed."position",
    dense_rank() OVER () AS partition_number, rank() OVER (ORDER BY windowed.id) AS peer_group,
    first_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_start,
    last_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_end
  FROM (
    SELECT input.id, input.price,
      sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
      row_number() OVER (ORDER BY input.id) AS "position"
    FROM (SELECT book.id, book.price FROM public.book) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.id, windows.partition_number, windows.frame_start, windows.frame_end,
    windows.peer_group
  FROM selected, windows
  WHERE windows.id = selected.id
),
selected_member (id) AS MATERIALIZED (
  SELECT selected_windows.id
  FROM selected_windows
  UNION
  SELECT member.id
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
    AND member."position" >= selected_windows.frame_start
    AND member."position" <= selected_windows.frame_end
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_member
    WHERE book.id = selected_member.id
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

-- window_frame: naive
WITH selected (id, sum) AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint)
),
windows AS (
  SELECT windowed.id, windowed.price, windowed.sum, windowed."position",
    dense_rank() OVER () AS partition_number, rank() OVER (ORDER BY windowed.id) AS peer_group,
    first_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_start,
    last_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_end
  FROM (
    SELECT input.id, input.price,
      sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
      row_number() OVER (ORDER BY input.id) AS "position"
    FROM (SELECT book.id, book.price FROM public.book) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.id, windows.partition_number, windows.frame_start, windows.frame_end,
    windows.peer_group
  FROM selected, windows
  WHERE windows.id = selected.id
),
selected_member (id) AS MATERIALIZED (
  SELECT selected_windows.id
  FROM selected_windows
  UNION
  SELECT member.id
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
    AND member."position" >= selected_windows.frame_start
    AND member."position" <= selected_windows.frame_end
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_member
    WHERE book.id = selected_member.id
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

-- window_frame: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (id, sum, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint, 0)
),
windows AS (
  SELECT windowed.id, windowed.price, windowed.sum, windowed."position",
    dense_rank() OVER () AS partition_number, rank() OVER (ORDER BY windowed.id) AS peer_group,
    first_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_start,
    last_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_end
  FROM (
    SELECT input.id, input.price,
      sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
      row_number() OVER (ORDER BY input.id) AS "position"
    FROM (SELECT book.id, book.price FROM public.book) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.id, windows.partition_number, windows.frame_start, windows.frame_end,
    windows.peer_group, result.row_number
  FROM result, windows
  WHERE windows.id = '10'::integer
),
selected_member (id, row_number) AS MATERIALIZED (
  SELECT selected_windows.id, selected_windows.row_number
  FROM selected_windows
  UNION
  SELECT member.id, selected_windows.row_number
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
    AND member."position" >= selected_windows.frame_start
    AND member."position" <= selected_windows.frame_end
),
joined AS (
  SELECT DISTINCT ON (selected_member.row_number, book.id) selected_member.row_number, book.id
  FROM selected_member, public.book
  WHERE book.id = selected_member.id
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT result.id, result.sum, derivations.book_id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- window_frame: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.book_id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM public.book
WHERE book.id = ANY (ARRAY(
  SELECT found_book.book_id
  FROM found_book
  ORDER BY found_book.book_id
  LIMIT 50
));

-- window_frame: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (id, sum, row_number) AS MATERIALIZED (
  VALUES ('10'::integer, NULL::bigint, 0)
),
windows AS (
  SELECT windowed.id, windowed.price, windowed.sum, windowed."position",
    dense_rank() OVER () AS partition_number, rank() OVER (ORDER BY windowed.id) AS peer_group,
    first_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_start,
    last_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_end
  FROM (
    SELECT input.id, input.price,
      sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
      row_number() OVER (ORDER BY input.id) AS "position"
    FROM (SELECT book.id, book.price FROM public.book) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.id, windows.partition_number, windows.frame_start, windows.frame_end,
    windows.peer_group, result.row_number
  FROM result, windows
  WHERE windows.id = '10'::integer
),
selected_member (id, row_number) AS MATERIALIZED (
  SELECT selected_windows.id, selected_windows.row_number
  FROM selected_windows
  UNION
  SELECT member.id, selected_windows.row_number
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
    AND member."position" >= selected_windows.frame_start
    AND member."position" <= selected_windows.frame_end
),
joined AS (
  SELECT DISTINCT ON (selected_member.row_number, book.id) selected_member.row_number, book.id, book.author, book.price
  FROM selected_member, public.book
  WHERE book.id = selected_member.id
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT result.id, result.sum, derivations.book_id, derivations.book_author AS author,
  derivations.book_price AS price
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- window_frame: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.book_id) rk.book_id AS id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.id = '10'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- window_frame: auto, after a commit
WITH windows AS (
  SELECT windowed.id, windowed.price, windowed.sum, windowed."position",
    dense_rank() OVER () AS partition_number, rank() OVER (ORDER BY windowed.id) AS peer_group,
    first_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_start,
    last_value(windowed."position") OVER (ORDER BY windowed."position" ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS frame_end
  FROM (
    SELECT input.id, input.price,
      sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
      row_number() OVER (ORDER BY input.id) AS "position"
    FROM (SELECT book.id, book.price FROM public.book) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.id, windows.partition_number, windows.frame_start, windows.frame_end,
    windows.peer_group
  FROM windows
  WHERE windows.id = '10'::integer
),
selected_member (id) AS MATERIALIZED (
  SELECT selected_windows.id
  FROM selected_windows
  UNION
  SELECT member.id
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
    AND member."position" >= selected_windows.frame_start
    AND member."position" <= selected_windows.frame_end
),
found_book AS MATERIALIZED (
  SELECT book.id, book.author, book.price, book.xmin AS row_version
  FROM public.book
  WHERE EXISTS (
    SELECT
    FROM selected_member
    WHERE book.id = selected_member.id
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price, book.row_version)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT windowed.id, windowed.sum
      FROM (
        SELECT input.id, input.price,
          sum(input.price) OVER (ORDER BY input.id ROWS BETWEEN 2 PRECEDING AND 2 PRECEDING) AS sum,
          row_number() OVER (ORDER BY input.id) AS "position"
        FROM (SELECT book.id, book.price FROM public.book) AS input
      ) AS windowed
    ) AS result
    WHERE result.id = '10'::integer
      AND result.sum IS NULL
  )
  LIMIT 1
);

-- window_partition: auto
WITH windows AS (
  SELECT windowed.name, windowed.land, windowed.rank,
    dense_rank() OVER (ORDER BY windowed.land) AS partition_number
  FROM (
    SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
    FROM (SELECT author.name, author.land FROM public.author) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.name, windows.land, windows.partition_number
  FROM windows
  WHERE windows.name = 'Austen'::text
    AND windows.rank = '1'::bigint
),
selected_member (name, land) AS MATERIALIZED (
  SELECT selected_windows.name, selected_windows.land
  FROM selected_windows
  UNION
  SELECT member.name, member.land
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
),
found_author AS MATERIALIZED (
  SELECT DISTINCT author.id
  FROM selected_member, public.author
  WHERE author.name = selected_member.name
    AND ARRAY[author.land] = ARRAY[selected_member.land]
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
));

-- window_partition: minimized
WITH selected (name, rank) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::bigint)
),
windows AS (
  SELECT windowed.name, windowed.land, windowed.rank,
    dense_rank() OVER (ORDER BY windowed.land) AS partition_number
  FROM (
    SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
    FROM (SELECT author.name, author.land FROM public.author) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.name, windows.land, windows.partition_number
  FROM selected, windows
  WHERE windows.name = selected.name
    AND windows.rank = selected.rank
),
selected_member (name, land) AS MATERIALIZED (
  SELECT selected_windows.name, selected_windows.land
  FROM selected_windows
  UNION
  SELECT member.name, member.land
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected_member
    WHERE author.name = selected_member.name
      AND ARRAY[author.land] = ARRAY[selected_member.land]
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- window_partition: naive
WITH selected (name, rank) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::bigint)
),
windows AS (
  SELECT windowed.name, windowed.land, windowed.rank,
    dense_rank() OVER (ORDER BY windowed.land) AS partition_number
  FROM (
    SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
    FROM (SELECT author.name, author.land FROM public.author) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.name, windows.land, windows.partition_number
  FROM selected, windows
  WHERE windows.name = selected.name
    AND windows.rank = selected.rank
),
selected_member (name, land) AS MATERIALIZED (
  SELECT selected_windows.name, selected_windows.land
  FROM selected_windows
  UNION
  SELECT member.name, member.land
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
),
found_author AS MATERIALIZED (
  SELECT author.*
  FROM public.author
  WHERE EXISTS (
    SELECT
    FROM selected_member
    WHERE author.name = selected_member.name
      AND ARRAY[author.land] = ARRAY[selected_member.land]
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- window_partition: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (name, rank, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::bigint, 0)
),
windows AS (
  SELECT windowed.name, windowed.land, windowed.rank,
    dense_rank() OVER (ORDER BY windowed.land) AS partition_number
  FROM (
    SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
    FROM (SELECT author.name, author.land FROM public.author) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.name, windows.land, windows.partition_number, result.row_number
  FROM result, windows
  WHERE windows.name = 'Austen'::text
    AND windows.rank = '1'::bigint
),
selected_member (name, land, row_number) AS MATERIALIZED (
  SELECT selected_windows.name, selected_windows.land, selected_windows.row_number
  FROM selected_windows
  UNION
  SELECT member.name, member.land, selected_windows.row_number
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
),
joined AS (
  SELECT DISTINCT ON (selected_member.row_number, author.id) selected_member.row_number, author.id
  FROM selected_member, public.author
  WHERE author.name = selected_member.name
    AND ARRAY[author.land] = ARRAY[selected_member.land]
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id
  FROM joined
)
SELECT result.name, result.rank, derivations.author_id AS id
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- window_partition: hybrid
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.rank = '1'::bigint
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM public.author
WHERE author.id = ANY (ARRAY(
  SELECT found_author.id
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
));

-- window_partition: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (name, rank, row_number) AS MATERIALIZED (
  VALUES ('Austen'::text, '1'::bigint, 0)
),
windows AS (
  SELECT windowed.name, windowed.land, windowed.rank,
    dense_rank() OVER (ORDER BY windowed.land) AS partition_number
  FROM (
    SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
    FROM (SELECT author.name, author.land FROM public.author) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.name, windows.land, windows.partition_number, result.row_number
  FROM result, windows
  WHERE windows.name = 'Austen'::text
    AND windows.rank = '1'::bigint
),
selected_member (name, land, row_number) AS MATERIALIZED (
  SELECT selected_windows.name, selected_windows.land, selected_windows.row_number
  FROM selected_windows
  UNION
  SELECT member.name, member.land, selected_windows.row_number
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
),
joined AS (
  SELECT DISTINCT ON (selected_member.row_number, author.id) selected_member.row_number, author.id, author.name, author.land
  FROM selected_member, public.author
  WHERE author.name = selected_member.name
    AND ARRAY[author.land] = ARRAY[selected_member.land]
),
derivations AS (
  SELECT joined.row_number, joined.id AS author_id, joined.name AS author_name,
    joined.land AS author_land
  FROM joined
)
SELECT result.name, result.rank, derivations.author_id AS id, derivations.author_name,
  derivations.author_land AS land
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- window_partition: eager
WITH found_author AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author_name AS name, rk.land
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.name = 'Austen'::text
    AND rk.rank = '1'::bigint
)
SELECT 0 AS part, (SELECT count(*) FROM found_author) AS total,
  ROW(author.id, author.name, author.land)::text AS source_row
FROM (
  SELECT found_author.*
  FROM found_author
  ORDER BY found_author.id
  LIMIT 50
) AS author;

-- window_partition: auto, after a commit
WITH windows AS (
  SELECT windowed.name, windowed.land, windowed.rank,
    dense_rank() OVER (ORDER BY windowed.land) AS partition_number
  FROM (
    SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
    FROM (SELECT author.name, author.land FROM public.author) AS input
  ) AS windowed
),
selected_windows AS MATERIALIZED (
  SELECT DISTINCT windows.name, windows.land, windows.partition_number
  FROM windows
  WHERE windows.name = 'Austen'::text
    AND windows.rank = '1'::bigint
),
selected_member (name, land) AS MATERIALIZED (
  SELECT selected_windows.name, selected_windows.land
  FROM selected_windows
  UNION
  SELECT member.name, member.land
  FROM selected_windows, windows AS member
  WHERE member.partition_number = selected_windows.partition_number
),
found_author AS MATERIALIZED (
  SELECT DISTINCT author.id
  FROM selected_member, public.author
  WHERE author.name = selected_member.name
    AND ARRAY[author.land] = ARRAY[selected_member.land]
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
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (
      SELECT windowed.name, windowed.rank
      FROM (
        SELECT input.name, input.land, rank() OVER (PARTITION BY input.land ORDER BY input.name) AS rank
        FROM (SELECT author.name, author.land FROM public.author) AS input
      ) AS windowed
    ) AS result
    WHERE result.name = 'Austen'::text
      AND result.rank = '1'::bigint
  )
  LIMIT 1
);

-- recursion_round_a_cycle: auto
WITH RECURSIVE reach (town) AS (
  SELECT 'a'::text AS text
  UNION
  SELECT road.dst
  FROM public.road, reach
  WHERE road.src = reach.town
),
selected_reach AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM reach
  WHERE reach.town = 'a'::text
),
ancestors (town) AS MATERIALIZED (
  SELECT selected_reach.town::text AS town
  FROM selected_reach
  UNION
  SELECT selected_reach.town::text AS town
  FROM ancestors AS child,
    LATERAL (
    SELECT reach.town
    FROM public.road, reach
    WHERE ARRAY[road.dst::text] = ARRAY[child.town::text]
      AND road.src = reach.town
  ) AS selected_reach
),
found_road AS MATERIALIZED (
  SELECT DISTINCT road.ctid AS road_row
  FROM ancestors, public.road, reach
  WHERE ARRAY[road.dst::text] = ARRAY[ancestors.town::text]
    AND road.src = reach.town
)
SELECT 0 AS part, (SELECT count(*) FROM found_road) AS total,
  ROW(road.src, road.dst)::text AS source_row
FROM public.road
WHERE road.ctid = ANY (ARRAY(
  SELECT found_road.road_row
  FROM found_road
  ORDER BY found_road.road_row
  LIMIT 50
));

-- recursion_round_a_cycle: minimized
WITH RECURSIVE selected (town) AS MATERIALIZED (
  VALUES ('a'::text)
),
reach (town) AS (
  SELECT 'a'::text AS text
  UNION
  SELECT road.dst
  FROM public.road, reach
  WHERE road.src = reach.town
),
selected_reach_2 AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM selected, reach
  WHERE reach.town = selected.town
),
selected_reach AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM selected_reach_2 AS selected_reach, reach
  WHERE reach.town = selected_reach.town
),
ancestors (town) AS MATERIALIZED (
  SELECT selected_reach.town::text AS town
  FROM selected_reach
  UNION
  SELECT selected_reach.town::text AS town
  FROM ancestors AS child,
    LATERAL (
    SELECT reach.town
    FROM public.road, reach
    WHERE ARRAY[road.dst::text] = ARRAY[child.town::text]
      AND road.src = reach.town
  ) AS selected_reach
),
found_road AS MATERIALIZED (
  SELECT road.*
  FROM public.road
  WHERE EXISTS (
    SELECT
    FROM ancestors, reach
    WHERE ARRAY[road.dst::text] = ARRAY[ancestors.town::text]
      AND road.src = reach.town
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_road) AS total,
  ROW(road.src, road.dst)::text AS source_row
FROM (SELECT found_road.* FROM found_road LIMIT 50) AS road;

-- recursion_round_a_cycle: naive
WITH RECURSIVE selected (town) AS MATERIALIZED (
  VALUES ('a'::text)
),
reach (town) AS (
  SELECT 'a'::text AS text
  UNION
  SELECT road.dst
  FROM public.road, reach
  WHERE road.src = reach.town
),
selected_reach_2 AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM selected, reach
  WHERE reach.town = selected.town
),
selected_reach AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM selected_reach_2 AS selected_reach, reach
  WHERE reach.town = selected_reach.town
),
ancestors (town) AS MATERIALIZED (
  SELECT selected_reach.town::text AS town
  FROM selected_reach
  UNION
  SELECT selected_reach.town::text AS town
  FROM ancestors AS child,
    LATERAL (
    SELECT reach.town
    FROM public.road, reach
    WHERE ARRAY[road.dst::text] = ARRAY[child.town::text]
      AND road.src = reach.town
  ) AS selected_reach
),
found_road AS MATERIALIZED (
  SELECT road.*
  FROM public.road
  WHERE EXISTS (
    SELECT
    FROM ancestors, reach
    WHERE ARRAY[road.dst::text] = ARRAY[ancestors.town::text]
      AND road.src = reach.town
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_road) AS total,
  ROW(road.src, road.dst)::text AS source_row
FROM (SELECT found_road.* FROM found_road LIMIT 50) AS road;

-- recursion_round_a_cycle: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (town, row_number) AS MATERIALIZED (
  VALUES ('a'::text, 0)
)
SELECT result.town
FROM result
LIMIT 10000001;

-- recursion_round_a_cycle: hybrid
WITH RECURSIVE selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.town
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.town = 'a'::text
),
reach (town) AS (
  SELECT 'a'::text AS text
  UNION
  SELECT road.dst
  FROM public.road, reach
  WHERE road.src = reach.town
),
selected_reach_2 AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM selected_keys, reach
  WHERE reach.town = selected_keys.town
),
selected_reach AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM selected_reach_2 AS selected_reach, reach
  WHERE reach.town = selected_reach.town
),
ancestors (town) AS MATERIALIZED (
  SELECT selected_reach.town::text AS town
  FROM selected_reach
  UNION
  SELECT selected_reach.town::text AS town
  FROM ancestors AS child,
    LATERAL (
    SELECT reach.town
    FROM public.road, reach
    WHERE ARRAY[road.dst::text] = ARRAY[child.town::text]
      AND road.src = reach.town
  ) AS selected_reach
),
found_road AS MATERIALIZED (
  SELECT road.*
  FROM public.road
  WHERE EXISTS (
    SELECT
    FROM ancestors, reach
    WHERE ARRAY[road.dst::text] = ARRAY[ancestors.town::text]
      AND road.src = reach.town
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_road) AS total,
  ROW(road.src, road.dst)::text AS source_row
FROM (SELECT found_road.* FROM found_road LIMIT 50) AS road;

-- recursion_round_a_cycle: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH RECURSIVE result (town, row_number) AS MATERIALIZED (
  VALUES ('a'::text, 0)
),
reach (town) AS (
  SELECT 'a'::text AS text
  UNION
  SELECT road.dst
  FROM public.road, reach
  WHERE road.src = reach.town
),
selected_reach AS MATERIALIZED (
  SELECT DISTINCT counted.town, counted.row_number
  FROM (
    SELECT reach.town, result.row_number, pg_catalog.row_number() OVER () AS row_count
    FROM result, reach
    WHERE reach.town = 'a'::text
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
ancestors (town, row_number) AS MATERIALIZED (
  SELECT selected_reach.town::text AS town, selected_reach.row_number
  FROM selected_reach
  UNION
  SELECT selected_reach.town::text AS town, child.row_number
  FROM ancestors AS child,
    LATERAL (
    SELECT reach.town
    FROM public.road, reach
    WHERE ARRAY[road.dst::text] = ARRAY[child.town::text]
      AND road.src = reach.town
  ) AS selected_reach
),
joined AS (
  SELECT DISTINCT ON (ancestors.row_number, road.ctid) ancestors.row_number, road.ctid AS road_row, road.src, road.dst
  FROM ancestors, public.road, reach
  WHERE ARRAY[road.dst::text] = ARRAY[ancestors.town::text]
    AND road.src = reach.town
),
derivations AS (
  SELECT joined.row_number, joined.road_row AS road_ctid, joined.src AS road_src,
    joined.dst AS road_dst
  FROM joined
)
SELECT counted.town, counted.road_ctid, counted.road_src AS src, counted.road_dst AS dst
FROM (
  SELECT result.town, derivations.road_ctid, derivations.road_src, derivations.road_dst,
    pg_catalog.row_number() OVER () AS row_count
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
) AS counted
WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
LIMIT 10000001;

-- recursion_round_a_cycle: eager
WITH found_road AS MATERIALIZED (
  SELECT DISTINCT ON (rk.road_ctid) rk.src, rk.dst
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.town = 'a'::text
    AND rk.road_ctid IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_road) AS total,
  ROW(road.src, road.dst)::text AS source_row
FROM (SELECT found_road.* FROM found_road LIMIT 50) AS road;

-- recursion_round_a_cycle: auto, after a commit
WITH RECURSIVE reach (town) AS (
  SELECT 'a'::text AS text
  UNION
  SELECT road.dst
  FROM public.road, reach
  WHERE road.src = reach.town
),
selected_reach AS MATERIALIZED (
  SELECT DISTINCT reach.town
  FROM reach
  WHERE reach.town = 'a'::text
),
ancestors (town) AS MATERIALIZED (
  SELECT selected_reach.town::text AS town
  FROM selected_reach
  UNION
  SELECT selected_reach.town::text AS town
  FROM ancestors AS child,
    LATERAL (
    SELECT reach.town
    FROM public.road, reach
    WHERE ARRAY[road.dst::text] = ARRAY[child.town::text]
      AND road.src = reach.town
  ) AS selected_reach
),
found_road AS MATERIALIZED (
  SELECT DISTINCT road.ctid AS road_row
  FROM ancestors, public.road, reach
  WHERE ARRAY[road.dst::text] = ARRAY[ancestors.town::text]
    AND road.src = reach.town
)
SELECT 0 AS part, (SELECT count(*) FROM found_road) AS total,
  ROW(road.src, road.dst, road.xmin)::text AS source_row
FROM public.road
WHERE road.ctid = ANY (ARRAY(
  SELECT found_road.road_row
  FROM found_road
  ORDER BY found_road.road_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT reach.town FROM reach) AS result
    WHERE result.town = 'a'::text
  )
  LIMIT 1
);

-- values_and_set_returning_function: auto
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM public.book, LATERAL generate_series(8, book.price) AS n (n)
  WHERE n.n = '8'::integer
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

-- values_and_set_returning_function: minimized
WITH selected (n, label) AS MATERIALIZED (
  VALUES ('8'::integer, 'dear'::text)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.id IN (
    SELECT book.id
    FROM selected, public.book, LATERAL generate_series(8, book.price) AS n (n)
    WHERE n.n = selected.n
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

-- values_and_set_returning_function: naive
WITH selected (n, label) AS MATERIALIZED (
  VALUES ('8'::integer, 'dear'::text)
),
found_book AS MATERIALIZED (
  SELECT book.*
  FROM public.book
  WHERE book.id IN (
    SELECT book.id
    FROM selected, public.book, LATERAL generate_series(8, book.price) AS n (n),
      (VALUES ('dear')) AS v (label)
    WHERE n.n = selected.n
      AND v.label = selected.label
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

-- values_and_set_returning_function: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (n, label, row_number) AS MATERIALIZED (
  VALUES ('8'::integer, 'dear'::text, 0)
),
joined AS (
  SELECT DISTINCT ON (counted.row_number, counted.id) counted.row_number, counted.id
  FROM (
    SELECT result.row_number, book.id, pg_catalog.row_number() OVER () AS row_count
    FROM result, public.book, LATERAL generate_series(8, book.price) AS n (n)
    WHERE n.n = '8'::integer
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id
  FROM joined
)
SELECT counted.n, counted.label, counted.book_id AS id
FROM (
  SELECT result.n, result.label, derivations.book_id, pg_catalog.row_number() OVER () AS row_count
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
) AS counted
WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
LIMIT 10000001;

-- values_and_set_returning_function: hybrid
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT rk.id
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.n = '8'::integer
    AND rk.label = 'dear'::text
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

-- values_and_set_returning_function: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (n, label, row_number) AS MATERIALIZED (
  VALUES ('8'::integer, 'dear'::text, 0)
),
joined AS (
  SELECT DISTINCT ON (counted.row_number, counted.id) counted.row_number, counted.id, counted.author, counted.price
  FROM (
    SELECT result.row_number, book.id, book.author, book.price,
      pg_catalog.row_number() OVER () AS row_count
    FROM result, public.book, LATERAL generate_series(8, book.price) AS n (n)
    WHERE n.n = '8'::integer
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
derivations AS (
  SELECT joined.row_number, joined.id AS book_id, joined.author AS book_author,
    joined.price AS book_price
  FROM joined
)
SELECT counted.n, counted.label, counted.book_id AS id, counted.book_author AS author,
  counted.book_price AS price
FROM (
  SELECT result.n, result.label, derivations.book_id, derivations.book_author,
    derivations.book_price, pg_catalog.row_number() OVER () AS row_count
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
) AS counted
WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
LIMIT 10000001;

-- values_and_set_returning_function: eager
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT ON (rk.id) rk.id, rk.author, rk.price
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.n = '8'::integer
    AND rk.label = 'dear'::text
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
  ROW(book.id, book.author, book.price)::text AS source_row
FROM (
  SELECT found_book.*
  FROM found_book
  ORDER BY found_book.id
  LIMIT 50
) AS book;

-- values_and_set_returning_function: auto, after a commit
WITH found_book AS MATERIALIZED (
  SELECT DISTINCT book.id
  FROM public.book, LATERAL generate_series(8, book.price) AS n (n)
  WHERE n.n = '8'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_book) AS total,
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
      SELECT n.n, v.label
      FROM public.book, LATERAL generate_series(8, book.price) AS n (n),
        (VALUES ('dear')) AS v (label)
    ) AS result
    WHERE result.n = '8'::integer
      AND result.label = 'dear'::text
  )
  LIMIT 1
);

-- materialized_view_and_partitioned_table: auto
WITH joined AS MATERIALIZED (
  SELECT peak.ctid AS peak_row, reading.tableoid AS reading_row, reading.ctid AS reading_row_2
  FROM public.peak, public.reading
  WHERE peak.year = '1'::integer
    AND peak.level = reading.level
),
found_peak AS MATERIALIZED (
  SELECT DISTINCT joined.peak_row
  FROM joined
),
found_reading AS MATERIALIZED (
  SELECT DISTINCT joined.reading_row, joined.reading_row_2
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_peak) AS total,
  ROW(peak.year, peak.level)::text AS source_row
FROM public.peak
WHERE peak.ctid = ANY (ARRAY(
  SELECT found_peak.peak_row
  FROM found_peak
  ORDER BY found_peak.peak_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_reading) AS total,
  ROW(reading.year, reading.level)::text AS source_row
FROM public.reading
WHERE (reading.tableoid, reading.ctid) IN (
  SELECT found_reading.*
  FROM found_reading
  ORDER BY found_reading.reading_row, found_reading.reading_row_2
  LIMIT 50
);

-- materialized_view_and_partitioned_table: minimized
WITH selected (year) AS MATERIALIZED (
  VALUES ('1'::integer)
),
found_peak AS MATERIALIZED (
  SELECT peak.*
  FROM public.peak
  WHERE EXISTS (
    SELECT
    FROM selected, public.reading
    WHERE peak.year = selected.year
      AND peak.level = reading.level
  )
),
found_reading AS MATERIALIZED (
  SELECT reading.*
  FROM public.reading
  WHERE EXISTS (
    SELECT
    FROM selected, public.peak
    WHERE peak.year = selected.year
      AND peak.level = reading.level
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_peak) AS total,
  ROW(peak.year, peak.level)::text AS source_row
FROM (SELECT found_peak.* FROM found_peak LIMIT 50) AS peak
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_reading) AS total,
  ROW(reading.year, reading.level)::text AS source_row
FROM (SELECT found_reading.* FROM found_reading LIMIT 50) AS reading;

-- materialized_view_and_partitioned_table: naive
WITH selected (year) AS MATERIALIZED (
  VALUES ('1'::integer)
),
found_peak AS MATERIALIZED (
  SELECT peak.*
  FROM public.peak
  WHERE EXISTS (
    SELECT
    FROM selected, public.reading
    WHERE peak.year = selected.year
      AND peak.level = reading.level
  )
),
found_reading AS MATERIALIZED (
  SELECT reading.*
  FROM public.reading
  WHERE EXISTS (
    SELECT
    FROM selected, public.peak
    WHERE peak.year = selected.year
      AND peak.level = reading.level
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_peak) AS total,
  ROW(peak.year, peak.level)::text AS source_row
FROM (SELECT found_peak.* FROM found_peak LIMIT 50) AS peak
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_reading) AS total,
  ROW(reading.year, reading.level)::text AS source_row
FROM (SELECT found_reading.* FROM found_reading LIMIT 50) AS reading;

-- materialized_view_and_partitioned_table: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (year, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, 0)
)
SELECT result.year
FROM result
LIMIT 10000001;

-- materialized_view_and_partitioned_table: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.year
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.year = '1'::integer
),
found_peak AS MATERIALIZED (
  SELECT peak.*
  FROM public.peak
  WHERE EXISTS (
    SELECT
    FROM selected_keys, public.reading
    WHERE peak.year = selected_keys.year
      AND peak.level = reading.level
  )
),
found_reading AS MATERIALIZED (
  SELECT reading.*
  FROM public.reading
  WHERE EXISTS (
    SELECT
    FROM selected_keys, public.peak
    WHERE peak.year = selected_keys.year
      AND peak.level = reading.level
  )
)
SELECT 0 AS part, (SELECT count(*) FROM found_peak) AS total,
  ROW(peak.year, peak.level)::text AS source_row
FROM (SELECT found_peak.* FROM found_peak LIMIT 50) AS peak
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_reading) AS total,
  ROW(reading.year, reading.level)::text AS source_row
FROM (SELECT found_reading.* FROM found_reading LIMIT 50) AS reading;

-- materialized_view_and_partitioned_table: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (year, row_number) AS MATERIALIZED (
  VALUES ('1'::integer, 0)
),
joined AS (
  SELECT result.row_number, peak.ctid AS peak_row, peak.year, peak.level,
    reading.tableoid AS reading_row, reading.ctid AS reading_row_2, reading.year AS year_2,
    reading.level AS level_2
  FROM result, public.peak, public.reading
  WHERE peak.year = '1'::integer
    AND peak.level = reading.level
),
derivations AS (
  SELECT joined.row_number, joined.peak_row AS peak_ctid, joined.year AS peak_year,
    joined.level AS peak_level, joined.reading_row AS reading_tableoid,
    joined.reading_row_2 AS reading_ctid, joined.year_2 AS reading_year,
    joined.level_2 AS reading_level
  FROM joined
)
SELECT result.year, derivations.peak_ctid, derivations.peak_year, derivations.peak_level AS level,
  derivations.reading_tableoid, derivations.reading_ctid, derivations.reading_year,
  derivations.reading_level
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- materialized_view_and_partitioned_table: eager
WITH found_peak AS MATERIALIZED (
  SELECT DISTINCT ON (rk.peak_ctid) rk.peak_year AS year, rk.level
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.year = '1'::integer
),
found_reading AS MATERIALIZED (
  SELECT DISTINCT ON (rk.reading_tableoid, rk.reading_ctid) rk.reading_year AS year, rk.reading_level AS level
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.year = '1'::integer
)
SELECT 0 AS part, (SELECT count(*) FROM found_peak) AS total,
  ROW(peak.year, peak.level)::text AS source_row
FROM (SELECT found_peak.* FROM found_peak LIMIT 50) AS peak
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_reading) AS total,
  ROW(reading.year, reading.level)::text AS source_row
FROM (SELECT found_reading.* FROM found_reading LIMIT 50) AS reading;

-- materialized_view_and_partitioned_table: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT peak.year, peak.ctid AS peak_row, reading.tableoid AS reading_row,
    reading.ctid AS reading_row_2
  FROM public.peak, public.reading
  WHERE peak.year = '1'::integer
    AND peak.level = reading.level
),
found_peak AS MATERIALIZED (
  SELECT DISTINCT joined.peak_row
  FROM joined
),
found_reading AS MATERIALIZED (
  SELECT DISTINCT joined.reading_row, joined.reading_row_2
  FROM joined
)
SELECT 0 AS part, (SELECT count(*) FROM found_peak) AS total,
  ROW(peak.year, peak.level, peak.xmin)::text AS source_row
FROM public.peak
WHERE peak.ctid = ANY (ARRAY(
  SELECT found_peak.peak_row
  FROM found_peak
  ORDER BY found_peak.peak_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_reading) AS total,
  ROW(reading.year, reading.level, reading.xmin)::text AS source_row
FROM public.reading
WHERE (reading.tableoid, reading.ctid) IN (
  SELECT found_reading.*
  FROM found_reading
  ORDER BY found_reading.reading_row, found_reading.reading_row_2
  LIMIT 50
)
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT joined.year FROM joined) AS result
    WHERE result.year = '1'::integer
  )
  LIMIT 1
);

-- view_sorted_by_a_subquery_has_it_once: auto
WITH found_tally AS MATERIALIZED (
  SELECT tally.ctid AS tally_row
  FROM public.tally
)
SELECT 0 AS part, (SELECT count(*) FROM found_tally) AS total, ROW(tally.n)::text AS source_row
FROM public.tally
WHERE tally.ctid = ANY (ARRAY(
  SELECT found_tally.tally_row
  FROM found_tally
  ORDER BY found_tally.tally_row
  LIMIT 50
));

-- view_sorted_by_a_subquery_has_it_once: minimized
WITH selected (n) AS MATERIALIZED (
  VALUES ('2'::integer)
),
selected_most AS MATERIALIZED (
  SELECT DISTINCT most.n
  FROM selected, public.most
),
found_tally AS MATERIALIZED (
  SELECT tally.n
  FROM public.tally
  WHERE EXISTS (SELECT FROM selected_most)
)
SELECT 0 AS part, (SELECT count(*) FROM found_tally) AS total, ROW(tally.n)::text AS source_row
FROM (SELECT found_tally.n FROM found_tally LIMIT 50) AS tally;

-- view_sorted_by_a_subquery_has_it_once: naive
WITH selected (n) AS MATERIALIZED (
  VALUES ('2'::integer)
),
selected_most AS MATERIALIZED (
  SELECT DISTINCT most.n
  FROM selected, public.most
  WHERE most.n = selected.n
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM selected_most
  WHERE (SELECT max(tally.n) AS max FROM public.tally GROUP BY ()) = selected_most.n
  LIMIT 1
),
found_tally AS MATERIALIZED (
  SELECT tally.n
  FROM public.tally
  WHERE EXISTS (SELECT FROM outer_rows)
)
SELECT 0 AS part, (SELECT count(*) FROM found_tally) AS total, ROW(tally.n)::text AS source_row
FROM (SELECT found_tally.n FROM found_tally LIMIT 50) AS tally;

-- view_sorted_by_a_subquery_has_it_once: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (n, row_number) AS MATERIALIZED (
  VALUES ('2'::integer, 0)
)
SELECT result.n
FROM result
LIMIT 10000001;

-- view_sorted_by_a_subquery_has_it_once: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.n
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.n = '2'::integer
),
selected_most AS MATERIALIZED (
  SELECT DISTINCT most.n
  FROM selected_keys, public.most
),
found_tally AS MATERIALIZED (
  SELECT tally.n
  FROM public.tally
  WHERE EXISTS (SELECT FROM selected_most)
)
SELECT 0 AS part, (SELECT count(*) FROM found_tally) AS total, ROW(tally.n)::text AS source_row
FROM (SELECT found_tally.n FROM found_tally LIMIT 50) AS tally;

-- view_sorted_by_a_subquery_has_it_once: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (n, row_number) AS MATERIALIZED (
  VALUES ('2'::integer, 0)
),
joined AS (
  SELECT result.row_number, tally.ctid AS tally_row, tally.n
  FROM result, public.tally
),
derivations AS (
  SELECT joined.row_number, joined.tally_row AS tally_ctid, joined.n AS tally_n
  FROM joined
)
SELECT result.n, derivations.tally_ctid, derivations.tally_n
FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
LIMIT 10000001;

-- view_sorted_by_a_subquery_has_it_once: eager
WITH found_tally AS MATERIALIZED (
  SELECT DISTINCT ON (rk.tally_ctid) rk.tally_n AS n
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.n = '2'::integer
    AND rk.tally_ctid IS NOT NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_tally) AS total, ROW(tally.n)::text AS source_row
FROM (SELECT found_tally.n FROM found_tally LIMIT 50) AS tally;

-- view_sorted_by_a_subquery_has_it_once: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT tally.n, tally.ctid AS tally_row
  FROM public.tally
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.tally_row FROM joined) AS found_tally
) AS total,
  ROW(tally.n, tally.xmin)::text AS source_row
FROM public.tally
WHERE tally.ctid = ANY (ARRAY(
  SELECT found_tally.tally_row
  FROM (SELECT joined.tally_row FROM joined) AS found_tally
  ORDER BY found_tally.tally_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE NOT EXISTS (
    SELECT
    FROM (SELECT most.n FROM public.most) AS result
    WHERE result.n = '2'::integer
  )
  LIMIT 1
);

-- a_group_key_is_numbered_where_it_is_written: auto
WITH found_t AS MATERIALIZED (
  SELECT t.ctid AS t_row
  FROM public.t
  WHERE t.a > 5
),
found_t_2 AS MATERIALIZED (
  SELECT t.ctid AS t_row
  FROM public.t
)
SELECT 0 AS part, (SELECT count(*) FROM found_t) AS total, ROW(t.a)::text AS source_row
FROM public.t
WHERE t.ctid = ANY (ARRAY(
  SELECT found_t.t_row
  FROM found_t
  ORDER BY found_t.t_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_t_2 AS found_t) AS total,
  ROW(t.a)::text AS source_row
FROM public.t
WHERE t.ctid = ANY (ARRAY(
  SELECT found_t.t_row
  FROM found_t_2 AS found_t
  ORDER BY found_t.t_row
  LIMIT 50
));

-- a_group_key_is_numbered_where_it_is_written: minimized
WITH selected (a) AS MATERIALIZED (
  VALUES (NULL::integer)
),
found_t AS MATERIALIZED (
  SELECT t.a
  FROM public.t
  WHERE t.a > 5
    AND EXISTS (SELECT FROM selected)
),
found_t_2 AS MATERIALIZED (
  SELECT t.a
  FROM public.t
  WHERE EXISTS (SELECT FROM selected)
)
SELECT 0 AS part, (SELECT count(*) FROM found_t) AS total, ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t LIMIT 50) AS t
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_t_2 AS found_t) AS total,
  ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t_2 AS found_t LIMIT 50) AS t;

-- a_group_key_is_numbered_where_it_is_written: naive
WITH selected (a) AS MATERIALIZED (
  VALUES (NULL::integer)
),
outer_rows AS MATERIALIZED (
  SELECT
  FROM selected, public.t
  WHERE (SELECT t_2.a FROM public.t AS t_2 WHERE t_2.a > 5) IS NULL
  LIMIT 1
),
found_t AS MATERIALIZED (
  SELECT t.a
  FROM public.t
  WHERE t.a > 5
    AND EXISTS (SELECT FROM outer_rows)
),
found_t_2 AS MATERIALIZED (
  SELECT t.a
  FROM public.t
  WHERE (SELECT t_2.a FROM public.t AS t_2 WHERE t_2.a > 5) IS NULL
    AND EXISTS (SELECT FROM selected)
)
SELECT 0 AS part, (SELECT count(*) FROM found_t) AS total, ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t LIMIT 50) AS t
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_t_2 AS found_t) AS total,
  ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t_2 AS found_t LIMIT 50) AS t;

-- a_group_key_is_numbered_where_it_is_written: %materialize keys=all
CREATE TEMP TABLE rowtrace_rk AS
WITH result (a, row_number) AS MATERIALIZED (
  VALUES (NULL::integer, 0)
)
SELECT result.a
FROM result
LIMIT 10000001;

-- a_group_key_is_numbered_where_it_is_written: hybrid
WITH selected_keys AS MATERIALIZED (
  SELECT DISTINCT rk.a
  FROM pg_temp.rowtrace_rk AS rk
  WHERE rk.a IS NULL
),
found_t AS MATERIALIZED (
  SELECT t.a
  FROM public.t
  WHERE t.a > 5
    AND EXISTS (SELECT FROM selected_keys)
),
found_t_2 AS MATERIALIZED (
  SELECT t.a
  FROM public.t
  WHERE EXISTS (SELECT FROM selected_keys)
)
SELECT 0 AS part, (SELECT count(*) FROM found_t) AS total, ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t LIMIT 50) AS t
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_t_2 AS found_t) AS total,
  ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t_2 AS found_t LIMIT 50) AS t;

-- a_group_key_is_numbered_where_it_is_written: %materialize mode=eager
CREATE TEMP TABLE rowtrace_pview AS
WITH result (a, row_number) AS MATERIALIZED (
  VALUES (NULL::integer, 0)
),
joined AS (
  SELECT counted.row_number, counted.t_row, counted.a
  FROM (
    SELECT result.row_number, t.ctid AS t_row, t.a, pg_catalog.row_number() OVER () AS row_count
    FROM result, public.t
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
joined_2 AS (
  SELECT counted.row_number, counted.t_row, counted.a
  FROM (
    SELECT result.row_number, t.ctid AS t_row, t.a, pg_catalog.row_number() OVER () AS row_count
    FROM result, public.t
    WHERE t.a > 5
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
),
derivations_2 AS (
  SELECT joined.row_number, joined.t_row AS t_ctid, joined.a AS t_a
  FROM joined_2 AS joined
),
derivations AS (
  SELECT counted.row_number, counted.t_row AS t_ctid, counted.a AS t_a, counted.t_ctid AS t_ctid_2,
    counted.t_a AS t_a_2
  FROM (
    SELECT joined.row_number, joined.t_row, joined.a, derivations.t_ctid, derivations.t_a,
      pg_catalog.row_number() OVER () AS row_count
    FROM (joined FULL JOIN derivations_2 AS derivations ON derivations.row_number = joined.row_number)
  ) AS counted
  WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
)
SELECT counted.a, counted.t_ctid, counted.t_a, counted.t_ctid_2, counted.t_a_2
FROM (
  SELECT result.a, derivations.t_ctid_2 AS t_ctid, derivations.t_a_2 AS t_a,
    derivations.t_ctid AS t_ctid_2, derivations.t_a AS t_a_2,
    pg_catalog.row_number() OVER () AS row_count
  FROM (result FULL JOIN derivations ON derivations.row_number = result.row_number)
) AS counted
WHERE CASE WHEN counted.row_count <= 20000000 THEN true ELSE ('rowtrace: too many rows ' || counted.row_count)::boolean END
LIMIT 10000001;

-- a_group_key_is_numbered_where_it_is_written: eager
WITH found_t AS MATERIALIZED (
  SELECT DISTINCT ON (rk.t_ctid) rk.t_a AS a
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.a IS NULL
    AND rk.t_ctid IS NOT NULL
),
found_t_2 AS MATERIALIZED (
  SELECT DISTINCT ON (rk.t_ctid_2) rk.t_a_2 AS a
  FROM pg_temp.rowtrace_pview AS rk
  WHERE rk.a IS NULL
)
SELECT 0 AS part, (SELECT count(*) FROM found_t) AS total, ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t LIMIT 50) AS t
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_t_2 AS found_t) AS total,
  ROW(t.a)::text AS source_row
FROM (SELECT found_t.a FROM found_t_2 AS found_t LIMIT 50) AS t;

-- a_group_key_is_numbered_where_it_is_written: auto, after a commit
WITH joined AS MATERIALIZED (
  SELECT t.a, t.ctid AS t_row
  FROM public.t
  WHERE t.a > 5
),
found_t AS MATERIALIZED (
  SELECT t.ctid AS t_row
  FROM public.t
)
SELECT 0 AS part,
  (
  SELECT count(*)
  FROM (SELECT joined.t_row FROM joined) AS found_t
) AS total,
  ROW(t.a, t.xmin)::text AS source_row
FROM public.t
WHERE t.ctid = ANY (ARRAY(
  SELECT found_t.t_row
  FROM (SELECT joined.t_row FROM joined) AS found_t
  ORDER BY found_t.t_row
  LIMIT 50
))
UNION ALL
SELECT 1 AS part, (SELECT count(*) FROM found_t) AS total, ROW(t.a, t.xmin)::text AS source_row
FROM public.t
WHERE t.ctid = ANY (ARRAY(
  SELECT found_t.t_row
  FROM found_t
  ORDER BY found_t.t_row
  LIMIT 50
))
UNION ALL
SELECT -1, NULL::bigint, NULL::text
WHERE EXISTS (
  SELECT
  WHERE (
    SELECT count(*)
    FROM (
      SELECT grouped.a
      FROM (
        SELECT (SELECT t_2.a FROM public.t AS t_2 WHERE t_2.a > 5) AS a
        FROM public.t
        GROUP BY 1
      ) AS grouped
    ) AS result
    WHERE result.a IS NULL
  ) = 0
  LIMIT 1
);

