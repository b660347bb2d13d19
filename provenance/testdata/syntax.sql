CREATE TYPE mood AS ENUM ('calm', 'glad');
CREATE TYPE pair AS (x int, y text);
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
CREATE TABLE specimen (
  id int PRIMARY KEY, name varchar(9), code char(4), amount numeric, ratio float4, day date, at timestamptz, span interval,
  tags text[], doc json, docb jsonb, spot point, mood mood, pair pair, size positive, bits bit(3), raw bytea, page xml,
  host inet, during int4range, cash money, word text COLLATE caseless, sorted text COLLATE "C", search tsvector
);
INSERT INTO specimen VALUES
  (1, 'ant', 'a', 1.0, 0.1, '0044-03-15 BC', '2020-01-01 10:00+02', '1 mon', '{x,"y z",NULL}', '{"k": [1, 2]}', '{"k": 1, "l": 2}', '(1,2)', 'calm',
   (1, NULL), 1, '101', '\x00ff', '<a><b>1</b></a>', '10.0.0.1', '[1,3)', 1.5, 'One', 'a', 'red ant'),
  (2, 'bee', 'b', 2.50, 'NaN', 'infinity', '2021-06-01 00:00+00', '2 days', '{w}', '{"k": [3]}', '{"m": 3}', '(3,4)', 'glad',
   (2, 'b'), 2, '010', '\x01', '<a><b>2</b></a>', '10.0.0.2', '[5,9)', 2, 'Two', 'B', 'busy bee');
CREATE FUNCTION twice(n int, plus int DEFAULT 0) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT 2 * n + plus';
CREATE FUNCTION spread(n int) RETURNS TABLE (low int, high int) STABLE LANGUAGE sql AS 'SELECT n - 1, n + 1';
-- queries
SELECT * FROM specimen ORDER BY id
SELECT name, code, amount, ratio, day, at, span, tags FROM specimen ORDER BY id
SELECT doc, docb, spot, mood, pair, size, bits, raw, page, host, during, cash, word, sorted, search FROM specimen ORDER BY id
SELECT specimen FROM specimen ORDER BY id
SELECT row_to_json(s) FROM specimen s ORDER BY id
SELECT to_jsonb(s.*) FROM (SELECT name, doc FROM specimen ORDER BY id) s
SELECT json_agg(s) FROM (SELECT id, name FROM specimen) s GROUP BY name ORDER BY name
SELECT (SELECT to_jsonb(s)) FROM specimen s ORDER BY id
SELECT ROW(id, name), (id, doc), ROW(s.*) IS NULL FROM specimen s ORDER BY id
SELECT (pair).*, (pair).x + 1 AS next, tags[1], tags[2:] AS rest FROM specimen ORDER BY id
SELECT docb['k'] FROM specimen ORDER BY id -- needs 14
SELECT ctid, tableoid::regclass FROM specimen ORDER BY id
SELECT public.specimen.name FROM ONLY public.specimen ORDER BY 1
SELECT b FROM specimen AS s (a, b) ORDER BY a FOR UPDATE
SELECT -id, - -id AS a, -2 ^ 2 AS b, (-2) ^ id AS c, 1 - (id - 3) AS d, @ id AS e, (-1)::text AS f FROM specimen ORDER BY id
SELECT NOT (id = 1) IS TRUE AS a, (NOT id = 1) IS TRUE AS b, (id = 1 OR NULL) IS UNKNOWN AS c FROM specimen ORDER BY id
SELECT count(*) FROM specimen WHERE (id = 1 OR id = 3) IN (true) AND (id = 1 AND true)::int BETWEEN SYMMETRIC 2 AND 1
SELECT count(*) FROM specimen WHERE name LIKE 'a#_%' ESCAPE '#' OR name SIMILAR TO '(a|c)nt' AND name NOT ILIKE 'B%' AND name ~ 't$'
SELECT count(*) FROM specimen WHERE id = ANY ('{1,3}') AND id <> ALL (ARRAY[2]) AND id NOT IN (4, 5) AND 'x' = ANY (tags)
SELECT count(*) FROM specimen WHERE (id, name) < (2, 'a') AND (id, name) IN ((1, 'ant'), (2, 'x')) AND id IS DISTINCT FROM 2
SELECT count(*) FROM specimen WHERE (at, at + span) OVERLAPS (timestamptz '2020-01-02', interval '1' day)
SELECT count(*) FROM specimen WHERE word = 'ONE' AND code = 'a' AND amount = 1 AND mood = 'calm' AND bits = B'101' AND bits::int = X'5'::int -- needs ICU
SELECT count(*) FROM specimen WHERE name COLLATE "C" < 'b' AND search @@ to_tsquery('simple', 'ant') AND during @> 2 AND id OPERATOR(pg_catalog.+) 1 = 2
SELECT extract(year FROM at), at AT TIME ZONE 'Asia/Tokyo', date_trunc('month', at), at + interval '1 2:03' day TO minute AS later FROM specimen ORDER BY id
SELECT substring(name FROM 2 FOR 1), position('n' IN name), trim(BOTH 'a' FROM name), overlay(name PLACING 'x' FROM 1), left(name, 1) FROM specimen ORDER BY id
SELECT CAST(amount AS numeric(5, 2)), name::char(2), id::bit(4), ratio::double precision, ARRAY[[id], [2]]::int8[], '{}'::int[] FROM specimen ORDER BY id
SELECT CASE id WHEN 1 THEN 'one' END, nullif(id, 2), greatest(id, 0), coalesce(NULL, name), current_user, current_date FROM specimen ORDER BY id
SELECT twice(id), twice(plus => 1, n => id) AS named, concat_ws('-', VARIADIC tags) FROM specimen ORDER BY id
SELECT doc -> 'k' AS a, doc #>> '{k,0}' AS b, docb ? 'k' AS c, docb @? '$.k' AS d FROM specimen ORDER BY id
SELECT xmlelement(name item, xmlattributes(id), name), xmlforest(id, name AS n), xmlserialize(content page AS text), page IS DOCUMENT AS d FROM specimen ORDER BY id
SELECT xmlparse(content name), xmlconcat(page, page), xmlexists('//b' PASSING page), xmlpi(name p, name) FROM specimen ORDER BY id
SELECT x.b FROM specimen, XMLTABLE('/a' PASSING page COLUMNS n FOR ORDINALITY, b int PATH 'b') x ORDER BY 1
SELECT x.b FROM specimen, XMLTABLE(XMLNAMESPACES('http://x.example' AS z), '/a' PASSING page COLUMNS b int PATH 'b' DEFAULT -1 NOT NULL) x ORDER BY 1
SELECT tag, n FROM specimen, unnest(tags) WITH ORDINALITY AS u (tag, n) ORDER BY id, n DESC
SELECT tag FROM specimen CROSS JOIN LATERAL unnest(tags) tag WHERE tag = 'x'
SELECT key, value FROM specimen, jsonb_each(docb) ORDER BY 1
SELECT e FROM specimen LEFT JOIN json_array_elements(doc -> 'k') e ON true ORDER BY id
SELECT r.k FROM specimen, jsonb_to_record(docb) AS r (k int, l text) ORDER BY 1
SELECT a, b FROM specimen, ROWS FROM (unnest(tags), generate_series(id, 2)) AS z (a, b) ORDER BY id
SELECT a, b FROM specimen, unnest(tags, ARRAY[id]) AS z (a, b) ORDER BY id
SELECT high FROM specimen, spread(id) ORDER BY 1
SELECT (spread(id)).* FROM specimen ORDER BY 1
SELECT unnest(tags) AS tag, generate_series(1, id) AS n FROM specimen ORDER BY id, n
SELECT jsonb_each(docb) FROM specimen ORDER BY id
SELECT unnest(tags) AS tag, count(*) FROM specimen GROUP BY 1 ORDER BY 1 NULLS FIRST
SELECT unnest(array_agg(name)) FROM specimen GROUP BY id ORDER BY 1
SELECT doc, count(*) FROM specimen GROUP BY id ORDER BY id
SELECT 'all' AS label, 7, count(*) FROM specimen WHERE id = 1 GROUP BY 1, 2
SELECT upper(name) AS name, count(DISTINCT id) FILTER (WHERE id > 0) FROM specimen GROUP BY name ORDER BY 1
SELECT pair, mood, tags, count(*) FROM specimen GROUP BY (pair, mood), tags ORDER BY 2
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY amount), rank(1) WITHIN GROUP (ORDER BY id), mode() WITHIN GROUP (ORDER BY name) FROM specimen GROUP BY id ORDER BY 1
SELECT string_agg(name, ',' ORDER BY id DESC), array_agg(doc), avg(ratio) FROM specimen GROUP BY mood ORDER BY mood
SELECT 1 FROM specimen WHERE id = 1 HAVING true
SELECT (SELECT max(s.id) + n FROM (VALUES (1)) v (n)) FROM specimen s GROUP BY name ORDER BY 1
SELECT (SELECT n FROM generate_series(1, 5) n WHERE n = max(s.id)) FROM specimen s GROUP BY name ORDER BY 1
SELECT name, grouping(name, mood) FROM specimen GROUP BY DISTINCT name, CUBE (name, mood) ORDER BY 1, 2 -- needs 14
SELECT doc, sum(amount) OVER w, lag(name, 1, '-') OVER (w ORDER BY id), count(*) FILTER (WHERE id > 0) OVER (w) FROM specimen WINDOW w AS (PARTITION BY mood) ORDER BY id
SELECT sum(id) OVER (ORDER BY at RANGE BETWEEN interval '1 day' PRECEDING AND CURRENT ROW) FROM specimen ORDER BY 1
SELECT sum((SELECT s.id)) OVER (PARTITION BY (SELECT s.name)) FROM specimen s ORDER BY 1
SELECT DISTINCT ON (length(name)) doc FROM specimen ORDER BY length(name), id USING <
SELECT doc FROM specimen ORDER BY amount FETCH FIRST ROW WITH TIES
SELECT spot FROM specimen ORDER BY id DESC LIMIT ALL OFFSET (SELECT 1)
SELECT FROM specimen WHERE id = 1
SELECT doc FROM specimen WHERE id = 1 UNION ALL SELECT NULL
SELECT name FROM (SELECT name FROM specimen UNION SELECT 'cow') u ORDER BY 1
(SELECT size FROM specimen ORDER BY id LIMIT 1) UNION (VALUES (7.5)) ORDER BY 1
SELECT j.name FROM (specimen JOIN (VALUES (1::bigint)) v (id) USING (id)) AS j
SELECT u.id FROM specimen FULL JOIN (VALUES (1), (9)) v (id) USING (id) AS u ORDER BY 1 -- needs 14
SELECT (SELECT s.doc::text || s.spot::text) FROM specimen s ORDER BY id
SELECT a.name FROM specimen a WHERE EXISTS (SELECT FROM specimen b WHERE b.doc::text = a.doc::text AND b.amount::text = a.amount::text) ORDER BY 1
SELECT a.name FROM specimen a WHERE (a.id, a.name) = (SELECT id, name FROM specimen WHERE id = 1)
SELECT a.word FROM specimen a JOIN specimen b ON upper(b.word) = a.word AND a.sorted = b.sorted ORDER BY a.id -- needs ICU
SELECT a.code FROM specimen a JOIN specimen b ON a.code = b.sorted::char(9) AND b.size = a.id ORDER BY 1
WITH RECURSIVE r (n) AS (SELECT id FROM specimen UNION ALL SELECT n + 10 FROM r WHERE n < 20) SEARCH DEPTH FIRST BY n SET place SELECT * FROM r ORDER BY place -- needs 14
WITH RECURSIVE r (n) AS (SELECT id FROM specimen UNION ALL SELECT n + 10 FROM r WHERE n < 20) SEARCH BREADTH FIRST BY n SET place SELECT n, place FROM r WHERE n > 20 ORDER BY place -- needs 14
WITH RECURSIVE r (n) AS (SELECT id FROM specimen UNION ALL SELECT (n + 2) % 4 FROM r) CYCLE n SET looped USING path SELECT n, path FROM r WHERE looped ORDER BY n -- needs 14
WITH RECURSIVE r AS (SELECT doc, name, 0 AS depth FROM specimen UNION ALL SELECT doc, name, depth + 1 FROM r WHERE depth < 2) SELECT * FROM r ORDER BY depth DESC, name
WITH RECURSIVE r AS (SELECT sorted, word, 0 AS depth FROM specimen UNION SELECT sorted, word, depth + 1 FROM r WHERE depth < 2) SELECT * FROM r ORDER BY depth DESC, word
SELECT (WITH RECURSIVE r (n) AS (SELECT s.id UNION SELECT n + 1 FROM r, specimen t WHERE n < 3 AND t.id = s.id) SELECT count(*) FROM r) FROM specimen s ORDER BY id
