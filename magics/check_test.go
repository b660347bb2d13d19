package magics

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestCheckTakesAnAnswerHoweverItIsWritten(t *testing.T) {
	n := newNotebook(t)
	for right, others := range map[string]map[string]bool{
		"1/4":                      {"0.25": true, ".250": true, "2/8": true, "0.26": false, "-1/4": false, "1/0": false},
		"-1/6":                     {"−1/6": true, "1/6": false},
		"t(1,2), s(3)":             {"{S(3), t(1, 2)}": true, "s(3), t(2,1)": false, "s(3)": false},
		"{a, b}, {c}":              {"{c}, {b, a}": true, "{a}, {b, c}": false},
		"2·t(r)² + t(r)·t(s)":      {"t(s)*t(r) + t(r)^2*2": true, "2*t(r)*t(r)+t(r)*t(s)": true, "t(r)² + t(r)·t(s)": false},
		"r(1)·(1 ∸ (s(1) + s(2)))": {"(1 - (s(2) + s(1))) * r(1)": true, "r(1)·((s(1) + s(2)) ∸ 1)": false, ")(": false},
	} {
		key := strings.Trim(jsonAt(t, n.Must(`%check answer="`+right+`"`), "key"), `"`)
		for given, correct := range others {
			wantJSON(t, n.Must("%check "+key+` answer="`+given+`"`).Lacks(right), strconv.FormatBool(correct), "correct")
		}
		wantJSON(t, n.Must("%check "+key+" answer=?").Has("No answer yet"), "null", "correct")
	}
	n.Fails("%check 0.25", "UsageError", "is not a key")
}

func TestCheckComparesAFramesRowsInAnyOrder(t *testing.T) {
	n := newNotebook(t)
	key := strings.Trim(jsonAt(t, n.Must("VALUES ('a', 1.50), (NULL, 2), (NULL, 2);\n%check"), "key"), `"`)
	for rows, verdict := range map[string]string{
		"(NULL, 2.0), ('a', 1.5), (NULL, 2)": "Right",
		"('a', 1.5), (NULL, 2)":              "2 rows, and the right one has 3",
		"('a'), (NULL), (NULL)":              "1 column, and the right one has 2",
		"('a', 1.5), ('', 2), ('', 2)":       "other values",
		"('a', 1.5), ('a', 1.5), (NULL, 2)":  "other values",
	} {
		n.Must("VALUES " + rows + ";\n%check " + key).Has(verdict)
	}
	n.Must("%%frame mine\nVALUES ('a', 1.5), (NULL, 2), (NULL, 2)")
	n.Must("SELECT 1;\n%check " + key + " frame=mine").Has("Right")
	n.Fails("%check "+key+" answer=3", "UsageError", "rows of a query")
	n.Fails("%check 0123456789ab", "UsageError", "typed answer")
}

// A key that is checked against a frame stands in a code cell, and the notebooks' own test runs those.
func TestEveryKeyOfTheCourseHasItsSolution(t *testing.T) {
	n := newNotebook(t)
	checks := func(path string) (found [][]string) {
		var notebook struct{ Cells []struct{ Source []string } }
		text, err := os.ReadFile(path)
		if err != nil || json.Unmarshal(text, &notebook) != nil {
			t.Fatalf("%s cannot be read: %v", path, err)
		}
		for _, cell := range notebook.Cells {
			found = append(found, regexp.MustCompile("%check ([-x0-9a-f]{12,})( answer=[^`\n]+)?").FindAllStringSubmatch(strings.Join(cell.Source, ""), -1)...)
		}
		return found
	}
	lessons, _ := filepath.Glob("../notebooks/lessons/*.ipynb")
	for _, lesson := range lessons {
		solved, asked := map[string]bool{}, checks(lesson)
		for _, check := range checks(strings.Replace(lesson, "lessons", "solutions", 1)) {
			if solved[check[1]] = true; check[2] != "" {
				wantJSON(t, n.Must(check[0]), "true", "correct")
			}
		}
		if len(asked) == 0 || slices.ContainsFunc(asked, func(check []string) bool { return !solved[check[1]] }) {
			t.Errorf("%s has the keys %q, and its solutions %v", lesson, asked, solved)
		}
	}
	if len(lessons) == 0 {
		t.Error("there is no lesson")
	}
}
