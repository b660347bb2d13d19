package catalog

// sectionsQuery gives the lines below the columns of the relation $1. $2 asks for those that only \d+ shows.
const sectionsQuery = `WITH r AS (SELECT * FROM pg_catalog.pg_class WHERE oid = $1::oid),
firing(state, words) AS (VALUES ('O', ''), ('D', ' that are disabled'), ('R', ' firing on replica only'), ('A', ' firing always'))
SELECT heading, line FROM (
	SELECT 1, 'Comment', obj_description($1, 'pg_class')
	UNION ALL ` + indexLines + `
	UNION ALL SELECT 3, CASE contype WHEN 'c' THEN 'Check constraints' ELSE 'Foreign keys' END,
		quote_ident(conname) || ' ' || pg_get_constraintdef(oid, true)
	FROM pg_catalog.pg_constraint WHERE conrelid = $1 AND contype IN ('c', 'f')
	UNION ALL SELECT 4, 'Referenced by', conrelid::regclass || ' ' || pg_get_constraintdef(oid, true)
	FROM pg_catalog.pg_constraint WHERE conparentid = 0 AND (confrelid = $1 OR confrelid IN (SELECT pg_partition_ancestors($1)))
	UNION ALL SELECT 5, CASE WHEN tgisinternal AND tgparentid = 0 THEN 'Internal triggers' ELSE 'Triggers' END || words, pg_get_triggerdef(oid, true)
	FROM pg_catalog.pg_trigger JOIN firing ON state = tgenabled::text
	WHERE tgrelid = $1 AND (NOT tgisinternal OR tgenabled <> 'O' OR tgconstraint = 0)
	UNION ALL SELECT 6, 'Rules' || words, pg_get_ruledef(oid, true)
	FROM pg_catalog.pg_rewrite JOIN firing ON state = ev_enabled::text WHERE ev_class = $1 AND rulename <> '_RETURN'
	UNION ALL ` + policyLines + `
	UNION ALL SELECT 8, 'Statistics objects', pg_get_statisticsobjdef(oid) FROM pg_catalog.pg_statistic_ext WHERE stxrelid = $1
	UNION ALL SELECT 9, 'Publications', quote_ident(pubname) FROM pg_catalog.pg_publication_tables
	WHERE (schemaname, tablename) = (SELECT nspname, relname FROM r JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace)
	UNION ALL SELECT 10, 'Partition key', pg_get_partkeydef($1)
	UNION ALL SELECT 11, CASE WHEN inhparent <> $1 THEN 'Parents' WHEN relispartition THEN 'Partitions' ELSE 'Child tables' END,
		concat_ws(' ', (CASE inhparent WHEN $1 THEN inhrelid ELSE inhparent END)::regclass, pg_get_expr(relpartbound, oid))
	FROM pg_catalog.pg_inherits JOIN pg_catalog.pg_class ON oid = inhrelid WHERE $1 IN (inhparent, inhrelid)
	UNION ALL SELECT 12, 'Definition', coalesce(pg_get_viewdef($1, true), pg_get_indexdef($1))
	UNION ALL ` + sequenceLines + `
	UNION ALL SELECT 14, 'Server', concat(quote_ident(srvname), ' (' || array_to_string(ftoptions, ', ') || ')')
	FROM pg_catalog.pg_foreign_table JOIN pg_catalog.pg_foreign_server s ON s.oid = ftserver WHERE ftrelid = $1
	UNION ALL SELECT 15, 'Typed table of type', format_type(reloftype, NULL) FROM r WHERE reloftype <> 0
	UNION ALL SELECT 16, 'Tablespace', quote_ident(spcname) FROM r JOIN pg_catalog.pg_tablespace t ON t.oid = reltablespace
	UNION ALL SELECT * FROM (` + verboseLines + `) more WHERE $2::boolean
) sections(place, heading, line) WHERE line IS NOT NULL ORDER BY place, heading, line !~ ' PRIMARY KEY ', line`

const indexLines = `SELECT 2, 'Indexes', concat(indexrelid::regclass, ' ',
		coalesce(pg_get_constraintdef(k.oid, true),
			CASE WHEN indisunique THEN 'UNIQUE ' ELSE '' END || substring(pg_get_indexdef(indexrelid, 0, true) FROM ' USING (.*)')),
		CASE WHEN indisclustered THEN ' CLUSTER' END, CASE WHEN indisreplident THEN ' REPLICA IDENTITY' END,
		CASE WHEN NOT indisvalid THEN ' INVALID' END)
	FROM pg_catalog.pg_index LEFT JOIN pg_catalog.pg_constraint k ON conindid = indexrelid AND contype IN ('p', 'u', 'x')
	WHERE indrelid = $1`

const policyLines = `SELECT 7,
		'Policies' || CASE WHEN NOT relrowsecurity THEN ' (row security disabled)' WHEN relforcerowsecurity THEN ' (row security forced)' ELSE '' END,
		CASE WHEN polname IS NULL THEN 'none, so row security hides every row' ELSE concat(quote_ident(polname),
			CASE WHEN NOT polpermissive THEN ' AS RESTRICTIVE' END,
			' FOR ' || CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' END,
			' TO ' || nullif(array_to_string(polroles::regrole[], ', '), '-'),
			' USING (' || pg_get_expr(polqual, polrelid, true) || ')', ' WITH CHECK (' || pg_get_expr(polwithcheck, polrelid, true) || ')') END
	FROM r LEFT JOIN pg_catalog.pg_policy ON polrelid = r.oid WHERE relrowsecurity OR polname IS NOT NULL`

const sequenceLines = `SELECT 12, 'Definition', concat_ws(' ', 'AS', format_type(seqtypid, NULL), 'START', seqstart, 'INCREMENT', seqincrement,
		'MINVALUE', seqmin, 'MAXVALUE', seqmax, 'CACHE', seqcache, CASE WHEN seqcycle THEN 'CYCLE' END)
	FROM pg_catalog.pg_sequence WHERE seqrelid = $1
	UNION ALL SELECT 13, 'Owned by', attrelid::regclass || '.' || quote_ident(attname)
	FROM r JOIN pg_catalog.pg_depend ON classid = 'pg_catalog.pg_class'::regclass AND objid = r.oid AND refclassid = classid AND deptype IN ('a', 'i')
	JOIN pg_catalog.pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid) WHERE relkind = 'S'`

const verboseLines = `SELECT 17, 'Partition constraint', pg_get_partition_constraintdef($1)
	UNION ALL SELECT 18, 'Replica identity', CASE relreplident WHEN 'f' THEN 'FULL' WHEN 'n' THEN 'NOTHING' END FROM r WHERE relkind IN ('r', 'p')
	UNION ALL SELECT 19, 'Access method', amname::text FROM r JOIN pg_catalog.pg_am a ON a.oid = relam
	UNION ALL SELECT 20, 'Options', unnest(reloptions) FROM r
	UNION ALL SELECT 20, 'Options', 'toast.' || unnest(t.reloptions) FROM r JOIN pg_catalog.pg_class t ON t.oid = r.reltoastrelid`
