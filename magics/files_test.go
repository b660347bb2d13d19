package magics_test

import (
	"testing"

	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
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
