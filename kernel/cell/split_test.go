package cell

import (
	"slices"
	"strings"
	"testing"
)

func steps(code string, escapes bool) (all []Step) {
	splitter := NewSplitter(code)
	for step, found := splitter.Next(escapes); found; step, found = splitter.Next(escapes) {
		all = append(all, step)
	}
	return all
}

const atomic = "CREATE FUNCTION f() RETURNS int LANGUAGE sql BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2 AS end; END"

var splits = map[string][]string{
	"":                                              nil,
	"-- a; comment\n/* b; /* c; */ */ ;;":           nil,
	"selec 1; SELECT 2":                             {"selec 1", "SELECT 2"},
	"\uFEFFSELECT 1;\r\n%frames\r\n":                {"SELECT 1", "%frames"},
	"/*+ hint */ SELECT 1 -- why\n;":                {"/*+ hint */ SELECT 1"},
	`SELECT ';', "a;""b", 'c\'; SELECT 2`:           {`SELECT ';', "a;""b", 'c\'`, "SELECT 2"},
	`SELECT e'\';'; SELECT date'\'; x`:              {`SELECT e'\';'`, `SELECT date'\'`, "x"},
	"SELECT E'a'\n'\\';'; x":                        {"SELECT E'a'\n'\\';'", "x"},
	"DO $a$ $$; $a$; SELECT a$b$, $1; x":            {"DO $a$ $$; $a$", "SELECT a$b$, $1", "x"},
	"SELECT 7\n% 2;\n%show\nSELECT 1":               {"SELECT 7\n% 2", "%show", "SELECT 1"},
	"SELECT '\n%frames\n'":                          {"SELECT '\n%frames\n'"},
	"-- first\n  %%frame it's\n\\d t\nx":            {"%%frame it's", `\d t`, "x"},
	"BEGIN; SELECT 1; END; x":                       {"BEGIN", "SELECT 1", "END", "x"},
	atomic + "; x":                                  {atomic, "x"},
	"create procedure p() begin atomic end; x":      {"create procedure p() begin atomic end", "x"},
	"CREATE RULE r AS ON x DO (SELECT 1; NOTIFY y)": {"CREATE RULE r AS ON x DO (SELECT 1; NOTIFY y)"},
	"/* never closed; x":                            {"/* never closed; x"},
	"COPY t FROM stdin; a;\n%it's;\n\\.\nb":         {"COPY t FROM stdin", "a", "b"},
}

func TestSplit(t *testing.T) {
	for code, want := range splits {
		var got []string
		for _, step := range steps(code, false) {
			got = append(got, step.Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q gave %q, want %q", code, got, want)
		}
	}
}

func TestBackslashEscapesFollowTheSetting(t *testing.T) {
	if got := steps(`SELECT 'a\';b'`, true); len(got) != 1 {
		t.Errorf("got %v", got)
	}
}

func TestCopy(t *testing.T) {
	got := steps("COPY a FROM STDIN; COPY b FROM STDIN;\n1\n\\.\r\n2\n\\.\nCOPY (SELECT 1 FROM stdin) TO stdout; COPY stdin TO 'f'", false)
	if len(got) != 4 || got[0].Data != "1\n" || got[1].Data != "2\n" || got[1].Kind != CopyIn || got[2].Kind != CopyOut || got[3].Kind != SQL {
		t.Errorf("got %+v", got)
	}
}

func TestIsComplete(t *testing.T) {
	for code, want := range map[string]bool{
		"": true, "SELECT 1;": true, "%frames": true, "SELECT 1; -- done": true, "SELECT 1\n\n": true, "COPY t FROM stdin;\n1\n\\.": true,
		"SELECT 1": false, "SELECT 'a;\n\n": false, "%%frame a": false, "SELECT (1;": false, "COPY t FROM stdin;\n1": false, "/* a": false,
	} {
		if IsComplete(code, false) != want {
			t.Errorf("IsComplete(%q) should be %v", code, want)
		}
	}
}

func TestReservedWords(t *testing.T) {
	if !IsReserved("Select") || IsReserved("name") {
		t.Error("SELECT is reserved, in any case, and name is not")
	}
}

func FuzzSplit(f *testing.F) {
	for code := range splits {
		f.Add(code, false)
	}
	f.Fuzz(func(t *testing.T, code string, escapes bool) {
		var whole strings.Builder
		for token := range Tokens(code) {
			whole.WriteString(token.Text)
		}
		if whole.String() != code {
			t.Fatalf("the tokens add up to %q", whole.String())
		}
		end := 0
		for _, step := range steps(code, escapes) {
			if step.Text == "" || step.Start < end || !strings.HasPrefix(code[step.Start:], step.Text) {
				t.Fatalf("%+v is not the next piece of the cell", step)
			}
			end = step.Start + len(step.Text)
			if again := steps(" "+step.Text, escapes); len(again) != 1 || again[0].Text != step.Text {
				t.Fatalf("%q alone splits into %+v", step.Text, again)
			}
		}
		IsComplete(code, escapes)
	})
}
