package magics_test

import (
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

const everyType = `CREATE TABLE t (small smallint, n integer, big bigint, r real, d double precision, price numeric(15,2), exact numeric,
	wide numeric, day date, at timestamp(3), zoned timestamptz, clock time, took interval, term interval, ok boolean, doc jsonb, raw json,
	data bytea, id uuid, word varchar(20), host inet, counts integer[], words text[], grid numeric[], days date[], laps interval[], ids uuid[],
	docs jsonb[], endless date, odd numeric, ragged integer[]);
INSERT INTO t VALUES (-32768, 1, 9007199254740993, 0.1, 'NaN', -0.05, 1 / 3.0, 1e40 + 0.5, '0044-03-15 BC', '12026-01-31 10:00:00.123',
	'2026-10-25 00:30:00.000001Z', '23:59:59.999999', '-3 days -04:05:06.000007', '1 year -2 days 0.5 s', true, '{"a": [1, "\""]}', '"x"',
	'\x005cff', gen_random_uuid(), E'\\N\t"é', '10.0.0.1/8', '{1,NULL}', ARRAY['', 'NULL', NULL, E'a\\"{,}'], '{{1.5,2},{3,NULL}}',
	'{2026-02-01}', '{1 day,-0.5 s}', ARRAY[gen_random_uuid()], ARRAY['{"a": 1}'::jsonb], 'infinity', 'NaN', '{{1}}'),
	(NULL, NULL, NULL, '-inf', 1e-300, 1e12, -7, 0, '2026-02-01', '1969-12-31 23:59:59.5', '2026-10-25 01:30Z', '0:00', '0', '-1 year -2 mons', false, 'null', '[]',
	'', NULL, '', NULL, '{}', '{}', '{}', NULL, NULL, NULL, NULL, '2026-02-01', 1, '{1}');
INSERT INTO t (zoned) VALUES ('1800-01-01 00:00Z'), (NULL);
`

func TestArrowAndParquetKeepEveryType(t *testing.T) {
	inFolder(t, nil)
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must(everyType + "SET TimeZone = 'Europe/Berlin'")
	const types = "SELECT attname, atttypid, atttypmod FROM pg_attribute WHERE attnum > 0 AND attrelid = "
	for _, styles := range []string{
		"SET DateStyle = 'SQL, DMY'; SET IntervalStyle = sql_standard; SET bytea_output = escape",
		"SET DateStyle = 'Postgres, MDY'; SET IntervalStyle = postgres_verbose",
		"SET DateStyle = German; SET IntervalStyle = iso_8601",
		"RESET DateStyle; RESET IntervalStyle; RESET bytea_output",
	} {
		notebook.Must(styles + ";\n%%frame whole\nTABLE t;\nSET DateStyle = 'ISO, YMD'")
		for _, file := range []string{"t.arrow", "t.parquet", "t.feather.gz"} {
			notebook.Must("%export "+file+" frame=whole replace").Has("Wrote endless as text", "Wrote odd as text", "Wrote ragged as text")
			notebook.Must("%load " + file + " table=back replace\n" + types + "'t'::regclass EXCEPT " + types + "'back'::regclass").Rows("")
			notebook.Must("SELECT to_jsonb(t) FROM t EXCEPT ALL SELECT to_jsonb(back) FROM back").Rows("")
		}
	}
	notebook.Must("SELECT n, n, exact FROM t WHERE false;\n%export none.parquet\n%load none.parquet").Has("0 rows", "n_2")
}
