package infer

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rowtrace/rowtrace/magics/internal/records"
)

// FuzzEveryValueFitsItsType reads any bytes as a file: once to choose types, and again to spell each value.
func FuzzEveryValueFitsItsType(f *testing.F) {
	f.Add([]byte("Title\r\n\r\na;b;c;d\r\n-1.234,5 \x80;31.01.26 9:05 PM;\"x\"\"\ny\";t\r\n(7);1 Mai 2026;;f\r\n"))
	f.Add([]byte("sep=,\na,b,c\n1e-3,2026-01-31T10:00:00.5+01:00,1:02\n+.5,\"Jan 2nd, 2026 1:00Z\",NA"))
	f.Add([]byte(`{"a": 1, "b": [2]}` + "\n" + `{"c": "1/13/2026", "a": 2.5}`))
	f.Add([]byte("# c\nA,B,,n\n\n,2025,,\nx,y,z,\n,kg,\n'a''b',=\"1\",\"\\\"\"\n26-01-15,$ -,1 day 2:00:00\n1,\"\n2,\"\nSource: x"))
	f.Add([]byte(`{"k": [[1, NaN], {"a": [Infinity]},], "b": "\""}`))
	f.Add([]byte("<table><tr><th colspan=2>a<tr><td rowspan=3>1<td>b<tr><td>5%</table>"))
	path := filepath.Join(f.TempDir(), "data")
	f.Fuzz(func(t *testing.T, content []byte) {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := records.Open(t.Context(), path, records.Options{})
		if err != nil {
			return
		}
		defer file.Close()
		var columns []*Column
		err = file.Scan(t.Context(), func(line int64, cells []records.Cell) error {
			for i, cell := range cells {
				if i == len(columns) {
					columns = append(columns, NewColumn(Options{Delimiter: file.Delimiter}))
				}
				columns[i].Observe(line, cell)
			}
			return nil
		})
		if _, ambiguous := Settle(columns); err != nil || ambiguous != nil {
			return
		}
		err = file.Scan(t.Context(), func(line int64, cells []records.Cell) error {
			for i, cell := range cells {
				columns[i].rewritten = true // so that each value is read, and not just copied
				if _, _, ok := columns[i].Append(nil, cell); !ok {
					t.Errorf("%q on line %d does not fit %s", cell.Text, line, columns[i].Type)
				}
			}
			return nil
		})
		if err != nil {
			t.Errorf("only the second reading failed: %v", err)
		}
	})
}
