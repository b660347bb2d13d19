package magics_test

import (
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
	"github.com/rowtrace/rowtrace/magics/internal/plot"
)

func TestLoadOptions(t *testing.T) {
	inFolder(t, map[string]string{"my sales.csv": "ID;Order Day;Total\n1;01/02/2026;1.234\n\n2;03/04/2026;?\n"})
	notebook := kerneltest.New(t, magics.All{})
	notebook.Fails(`%load "my sales.csv"`, "UsageError", "dates=dmy")
	notebook.Must(`%load "my sales.csv" key=id,"Order Day" line=line dates=mdy decimal=comma null=? delimiter=";" header=1`).
		Has("Created my_sales", "2 rows", "order_day", "date, key")
	notebook.Must("TABLE my_sales").Rows("1,2026-01-02,1234,2;2,2026-03-04,NULL,4")
	notebook.Fails(`%load "my sales.csv" text=all`, "UsageError", "already exists")
	notebook.Fails(`%load "my sales.csv" replace append`, "UsageError", "not both")
	notebook.Fails(`%load "my sales.csv" append dates=mdy decimal=comma null=?`, "SQLError", "line 2 of my sales.csv", "duplicate key")
	notebook.Must("CREATE SCHEMA raw;\n" + `%load "my sales.csv" table=Raw."As Is" text=all` + "\n" + `TABLE raw."As Is"`).
		Rows("1,01/02/2026,1.234;2,03/04/2026,?")
	notebook.Fails(`%load "my sales.csv" table="a;b`, "UsageError")
	notebook.Fails(`%load "my sales.csv" table=a;b`, "UsageError", "table=a_b")
	notebook.Fails("%load .", "UsageError", "not a regular file")
}

func TestExportedFilesLoadAgain(t *testing.T) {
	inFolder(t, nil)
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must(`CREATE TABLE t AS SELECT n, (n / 8.0)::numeric(9, 3) AS share, lpad(n::text, 5, '0') AS zip, n % 2 = 0 AS even,
		date '2026-01-01' + n AS day, timestamp '2026-01-01' + n * interval '61 s' AS at, nullif(E'é,"\n' || n, E'é,"\n7') AS remark
		FROM generate_series(1, 300) n;
		%%frame whole
		TABLE t`)
	for _, file := range []string{"t.csv", "t.tsv.gz", "t.jsonl", "t.xlsx"} {
		notebook.Must("%export " + file + " frame=whole").Has("300 rows")
		notebook.Fails("%export "+file, "UsageError", "Add replace")
		notebook.Must("%load " + file + " table=back replace\nSELECT count(*) FROM (TABLE t INTERSECT TABLE back) same").Rows("300")
	}
}

func TestABinIsTracedAndItsSourcesExported(t *testing.T) {
	inFolder(t, map[string]string{"sales.csv": "Region,Amount\nNorth,1\nSouth,2\n\nSouth,97\n"})
	notebook := kerneltest.New(t, magics.All{})
	notebook.Must("%load sales.csv line=line\nSELECT region, amount AS \"Sum\" FROM sales")
	bundles := notebook.Must("%plot hist color=region").Bundles
	bins := bundles[len(bundles)-1][plot.MediaType].(map[string]any)["data"].(map[string]any)["values"].([]map[string]any)
	notebook.Must("%provenance sales as=odd " + bins[len(bins)-1]["where"].(string) + "\n%export odd.csv frame=odd")
	notebook.Must("%%frame small\nSELECT line FROM sales WHERE amount < 2;\n\\copy (TABLE small) to small.txt")
	expectFile(t, "odd.csv", "region,amount,line\nSouth,97,5\n")
	expectFile(t, "small.txt", "2\n")
}
