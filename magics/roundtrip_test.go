package magics_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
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

// awkwardText is what a reader could take for a number, a NULL, a formula, a comment, an escape or the end of a value.
var awkwardText = []string{"", " ", "a", "é😀", "7", "007", "1,234", "2026-01-31", "true", "NA", "NaN", "-", "=", "@x", "'", `"`, `\`, `\N`, `\.`,
	",", ";", "|", "\t", "\n", "\r\n", "# ", "word", "_x000D_", "<&>"}

func randomRow(random *rand.Rand, id int) string {
	text := func(pieces []string, most int) (text string) {
		for range 1 + random.IntN(most) {
			text += pieces[random.IntN(len(pieces))]
		}
		return sqlname.Literal(text)
	}
	at := time.UnixMicro(random.Int64N(5e15) - 2e15).UTC().Format("'2006-01-02 15:04:05.999999Z'")
	values := []string{
		text(awkwardText, 3), text([]string{"1", "23"}, 3), fmt.Sprint(random.Int64() >> random.IntN(64)),
		fmt.Sprintf("%.3f", random.NormFloat64()*1e3), fmt.Sprint(random.NormFloat64() * math.Pow10(random.IntN(40)-20)),
		fmt.Sprint(random.IntN(2) == 0), at, at, at, at, fmt.Sprintf("'%d days %.6f seconds'", random.IntN(9)-2, float64(random.Int64N(1e11))/1e6),
		"jsonb_build_object('k', " + text(awkwardText, 2) + ")",
	}
	for i := range values {
		if id > 0 && random.IntN(5) == 0 {
			values[i] = "NULL"
		}
	}
	return fmt.Sprintf("(%s, %d)", strings.Join(values, ", "), id)
}

func TestWhateverIsExportedLoadsBackTheSame(t *testing.T) {
	inFolder(t, nil)
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must(`SET TimeZone = 'America/New_York'; CREATE TABLE t (word text, code text, n bigint, price numeric, ratio float8, ok boolean,
		day date, at timestamp, zoned timestamptz, clock time, took interval, doc jsonb, id int)`)
	for seed, style := range []string{"ISO, MDY", "SQL, DMY", "Postgres, MDY"} {
		random := rand.New(rand.NewPCG(uint64(seed), 17))
		var rows []string
		for id := range []int{300, 30, 3}[seed] {
			rows = append(rows, randomRow(random, id))
		}
		notebook.Must("SET DateStyle = '" + style + "'; TRUNCATE t; INSERT INTO t VALUES " + strings.Join(rows, ", ") + ";\n%%frame whole\nTABLE t")
		for _, file := range []string{"t.csv", "t.tsv.gz", "t.json", "t.jsonl", "t.xlsx", "t.parquet", "t.arrow"} {
			notebook.Must("%export " + file + " frame=whole replace\n%load " + file + " table=pg_temp.back replace")
			// CSV has no type for JSON, and neither it nor JSON tells float8 from numeric.
			notebook.Must(`(TABLE t EXCEPT SELECT word, code, n, price, ratio, ok, day, at, zoned, clock, took, doc::jsonb, id FROM back)
				UNION ALL SELECT t.* FROM t WHERE (SELECT count(*) FROM back) <> (SELECT count(*) FROM t) -- ` + file).Rows("")
		}
	}
}

func TestExportedFilesSuitOtherPrograms(t *testing.T) {
	inFolder(t, nil)
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must(`CREATE TABLE t (a text);` + "\n" + `VALUES ('x'), ('\.'), ('y');` + "\n%export t.csv\n\\copy t from t.csv csv header\nTABLE t").Rows(`x;\.;y`)
	notebook.Must("VALUES ('1'), (NULL);\n%export t.csv replace").Has("text=column1", "skip=none")
	notebook.Must("SET DateStyle = German; SET TimeZone = 'Europe/Berlin';\n" +
		"SELECT date '2026-01-31', timestamptz '2026-07-01 10:00Z', timestamp '2026-01-31 12:00:00.000001', interval '36 h', date '1899-01-01';\n%export t.xlsx").Has("1 date(s)")
	book, err := excelize.OpenFile("t.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := book.GetRows("Sheet1")
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"2026-01-31", "2026-07-01 12:00:00", "2026-01-31 12:00:00.000", "36:00:00"} {
		if kind, _ := book.GetCellType("Sheet1", fmt.Sprintf("%c2", 'A'+i)); kind != excelize.CellTypeUnset || !strings.HasPrefix(rows[1][i], want) {
			t.Errorf("got %s of the type %d, want the number that shows as %s", rows[1][i], kind, want)
		}
	}
}
