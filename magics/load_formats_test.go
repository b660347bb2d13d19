package magics_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"os"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

func gzipped(text string) string {
	var out bytes.Buffer
	packer := gzip.NewWriter(&out)
	_, _ = packer.Write([]byte(text))
	_ = packer.Close()
	return out.String()
}

// claiming makes an archive whose one file says that it has a size.
func claiming(size uint64) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	part, _ := archive.CreateRaw(&zip.FileHeader{Name: "a.csv", UncompressedSize64: size, CompressedSize64: uint64(len(sales))})
	_, _ = part.Write([]byte(sales))
	_ = archive.Close()
	return out.String()
}

func TestLoadUnpacks(t *testing.T) {
	packer, _ := zstd.NewWriter(nil)
	two := zipped("a.csv", "n\n1", "in/b.csv", sales)
	expectLoads(t, "t.zip", map[string]loadCase{
		"one file":      {zipped("in/", "", "in/a.csv", sales, "__MACOSX/in/._a.csv", "x", ".DS_Store", "x"), "", salesTable, ""},
		"JSON":          {zipped("a.json", "[1]"), "", "value integer = 1", ""},
		"two files":     {two, "", "", "part=: a.csv, in/b.csv"},
		"a chosen file": {two, "part=in/b.csv", salesTable, ""},
		"zstd":          {string(packer.EncodeAll([]byte(sales), nil)), "", salesTable, ""},
		"cut off":       {two[:len(two)-30], "", "", "damaged"},
		"too large":     {claiming(300 << 20), "", "", "unpack="},
		"a false size":  {claiming(300 << 20), "unpack=1", "", "damaged"},
		"too deep":      {gzipped(gzipped(gzipped(gzipped(sales)))), "", "", "times over"},
		"Parquet":       {"PAR1\x15\x00cut off", "", "", "Parquet file is damaged"},
		"a custom dump": {"PGDMP\x01\x0e\x00", "", "", "pg_restore"},
		"a plain dump":  {"--\n-- PostgreSQL database dump\n--\n", "", "", `\i`},
	})
}

func TestLoadJoinsFiles(t *testing.T) {
	inFolder(t, map[string]string{
		"month_02.csv": "Title\n\nAmount;ID;Late\n6.5;2;x\n", "month_01.csv": "id,amount\n1,5\n", "month_00.csv": "id,amount\n",
		"bad_1.csv": "id,n\n1,2\n", "bad_2.csv": "id,n\n3,x\n1,2\n", "odd[1].csv": sales, "long_1.csv": "a,b\n1,2\n1,2,3",
	})
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("%load month_*.csv file=file line=line").Has("Created month ", "month_02.csv: Took line 3", "late: NULL for the files")
	notebook.Must("TABLE month").Rows("1,5,NULL,month_01.csv,2;2,6.5,x,month_02.csv,4")
	notebook.Must("SELECT sum(amount) FROM month WHERE id = 2;\n%provenance month").Rows("2,6.5,x,month_02.csv,4")
	notebook.Must("%load bad_?.csv").Has("line 2 of bad_2.csv")
	notebook.Fails("%load bad_?.csv key=id replace", "SQLError", "line 3 of bad_2.csv")
	notebook.Fails("%load long_*", "UsageError", "long_1.csv: Line 3")
	notebook.Fails("%load none_*.csv", "UsageError", "No file matches")
	notebook.Must("%load odd[1].csv").Has("2 rows")

	notebook.Must("SELECT 1 AS n, date '2026-01-31' AS at;\n%export p1.parquet\nSELECT 2.50 AS n, timestamp '2026-01-31 10:00' AS at;\n%export p2.parquet")
	notebook.Must("%load p*.parquet").Has("n: loaded as numeric")
	notebook.Must("TABLE p").Rows("1,2026-01-31 00:00:00;2.50,2026-01-31 10:00:00")
}

func TestDamagedParquetAndArrowGetAnError(t *testing.T) {
	inFolder(t, nil)
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("SELECT n, ARRAY[n::text] AS list FROM generate_series(1, 50) n;\n%export t.parquet\n%export t.arrow")
	for _, name := range []string{"t.parquet", "t.arrow"} {
		whole, err := os.ReadFile(name)
		for at := 8; err == nil && at < len(whole); at += len(whole) / 15 {
			damaged := bytes.Clone(whole)
			copy(damaged[at:], "\xff\xff\xff\x7f")
			err = os.WriteFile("bad", damaged, 0o600)
			notebook.Run("%load bad table=pg_temp.t replace").Lacks("bug")
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestIncludeFitsADumpToTheServer(t *testing.T) {
	const dump = `--
-- PostgreSQL database dump
--
SET statement_timeout = 0;
SET transaction_timeout = 0;
SET client_encoding = 'LATIN1';
SELECT pg_catalog.set_config('search_path', '', false);
SET row_security = off;
SET SESSION AUTHORIZATION 'gone';
CREATE TABLE public.pet (id serial, owner text);
ALTER TABLE public.pet OWNER TO "Shelter App";
ALTER TABLE public.pet RENAME owner TO keeper;
COPY public.pet FROM stdin;
1	Zo` + "\xeb" + `
\.
SELECT pg_catalog.setval('public.pet_id_seq', 7, true);
GRANT SELECT ON TABLE public.pet TO gone WITH GRANT OPTION;
REVOKE ALL ON TABLE public.pet FROM gone;
GRANT SELECT ON TABLE public.pet TO pg_monitor;
GRANT INSERT ON TABLE public.pet TO PUBLIC;
ALTER DEFAULT PRIVILEGES FOR ROLE gone IN SCHEMA public GRANT ALL ON TABLES TO pg_monitor;
`
	inFolder(t, map[string]string{
		"dump.sql.gz": gzipped(dump), "custom.dump": "PGDMP\x01\x0e\x00\xff",
		"broken.sql": strings.Replace(dump, "CREATE", "CREAT", 1), "own.sql": "SET search_path = own, public;\nGRANT ALL ON pet TO gone;",
	})
	notebook := kerneltest.New(t, magics.All{})
	const state = "SELECT current_setting('search_path'), current_setting('statement_timeout'), current_setting('row_security')"
	notebook.Must("SET statement_timeout = '5min'")
	notebook.Fails(`\i broken.sql`, "SQLError", "line 10")
	notebook.Must(state).Rows(`"$user", public,5min,on`)
	notebook.Must("BEGIN;\n\\i dump.sql.gz\nCOMMIT").Has("Skipped 5 statements", "gone, Shelter App").Lacks("set_config", "setval", "SET")
	notebook.Must(state).Rows(`"$user", public,5min,on`)
	notebook.Must(`SELECT keeper, nextval('pet_id_seq'), has_table_privilege('pg_monitor', 'pet', 'select'),
		has_table_privilege('public', 'pet', 'insert') FROM pet`).Rows("Zoë,8,t,t")
	notebook.Fails(`\i custom.dump`, "UsageError", "custom format", "pg_restore")
	notebook.Fails(`\i own.sql`, "SQLError", "gone")
	notebook.Must("SHOW search_path").Rows("own, public")
}
