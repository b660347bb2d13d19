package harness

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
)

// surroundings varies what is around a generated case. None of it changes the right answer, so the evaluator
// knows nothing of it; but each part changes the answer of an engine that ignores it.
type surroundings struct {
	// These three are part of the setup, and so the same for the seeds of one schema.
	extension, decoys, hidden bool

	extensionOnPath, counted, busy bool
	// setting is the one that the query's constants are read from, or nil.
	setting *setting
	// spelling chooses among the ways to hide a call.
	spelling int
}

// surroundingsOf draws a seed's surroundings. Without sessions, as behind a pooler, no SET would last.
func surroundingsOf(seed uint64, sessions bool) surroundings {
	schema, own := rand.New(rand.NewPCG(seed/generate.CasesPerSchema, 4)), rand.New(rand.NewPCG(seed, 5))
	s := surroundings{extension: schema.IntN(5) == 0, decoys: schema.IntN(5) == 0 && sessions, hidden: schema.IntN(5) == 0}
	s.extensionOnPath, s.counted = own.IntN(2) == 0 && s.extension && sessions, own.IntN(10) == 0 && s.hidden
	s.busy, s.spelling = own.IntN(6) == 0, own.IntN(len(hiddenConstants))
	if own.IntN(5) == 0 && sessions {
		s.setting = &settings[own.IntN(len(settings))]
	}
	return s
}

func (s surroundings) names() (names []string) {
	for name, used := range map[string]bool{"extension types": s.extension, "a schema ahead of pg_catalog": s.decoys, "hidden calls": s.hidden,
		"hidden writes": s.counted, "a busy server": s.busy, "changed settings": s.setting != nil} {
		if used {
			names = append(names, name)
		}
	}
	return names
}

// scriptOf is ScriptOf within the surroundings.
func (s surroundings) scriptOf(c *oracle.Case) Script {
	script := ScriptOf(c)
	script.Busy = s.busy
	path := []string{"public"}
	if s.setting != nil {
		s.setting.apply(&script)
	}
	if s.hidden {
		s.hideCalls(&script, c)
	}
	if s.extension {
		script.Setup = "CREATE SCHEMA ext; CREATE EXTENSION citext SCHEMA ext;\n" + strings.ReplaceAll(script.Setup, ", s text", ", s ext.citext")
	}
	if s.extensionOnPath {
		path = append(path, "ext")
	}
	if s.decoys {
		script.Setup += decoySetup
		if query, avoided := avoidDecoys(script.Query); avoided {
			script.Query, path = query, append([]string{"decoy", "pg_catalog"}, path...)
		} else {
			script.After += "SET search_path = decoy, pg_catalog;"
		}
	}
	if len(path) > 1 {
		script.Before += "SET search_path = " + strings.Join(path, ", ") + ";"
		if s.spelling%2 == 0 {
			script.After = "RESET search_path;" + script.After
		}
	}
	return script
}

// constants matches the small whole numbers that follow an operator.
var constants = regexp.MustCompile(`([-+*%=<>] )([123])([ ),]|$)`)

// setting has one value for the query and another for the question. Under the first, zero is 0.
type setting struct{ name, first, second, zero string }

var settings = []setting{
	{"TimeZone", "UTC", "Asia/Tokyo", "date_part('hour', timestamptz '2000-01-01 00:00+00')::int"},
	{"DateStyle", "ISO, DMY", "ISO, MDY", "(date_part('day', '01/02/2000'::text::date)::int - 1)"},
	{"report.shift", "0", "1", "current_setting('report.shift')::int"},
	{"transform_null_equals", "on", "off", "CASE WHEN NULL::int=NULL THEN 0 ELSE 1 END"},
	{"default_text_search_config", "english", "simple", "cardinality(tsvector_to_array(to_tsvector('the')))"},
	{"bytea_output", "escape", "hex", "(octet_length('a'::bytea::text) - 1)"},
}

func (s *setting) apply(script *Script) {
	script.Before += fmt.Sprintf("SET %s = '%s';", s.name, s.first)
	script.After += fmt.Sprintf("SET %s = '%s';", s.name, s.second)
	script.Query = constants.ReplaceAllString(script.Query, "${1}(${2} + "+s.zero+")${3}")
}

const hiddenSetup = `CREATE FUNCTION itself(int) RETURNS int STABLE LANGUAGE sql AS 'SELECT $1';
CREATE OPERATOR @# (RIGHTARG = int, FUNCTION = itself);
CREATE DOMAIN checked AS int CHECK (itself(VALUE) IS NOT NULL);
CREATE SEQUENCE calls;
CREATE FUNCTION counted(int) RETURNS int LANGUAGE sql AS 'SELECT $1 FROM nextval(''public.calls'')';
CREATE OPERATOR @! (RIGHTARG = int, FUNCTION = counted);
CREATE DOMAIN watched AS int CHECK (counted(VALUE) IS NOT NULL);
`

// hiddenConstants spells a constant through a stable function, and through one that writes.
var hiddenConstants = [][2]string{{"(N).itself", "(N).counted"}, {"(@# N)", "(@! N)"}, {"N::checked::int", "N::watched::int"}, {"itself(N)", "counted(N)"}}

var tableAliases = regexp.MustCompile(`\bt\d (a\d+)\b`)

func (s surroundings) hideCalls(script *Script, c *oracle.Case) {
	script.Setup += hiddenSetup
	for _, table := range c.Tables {
		if at := slices.IndexFunc(table.Columns, func(column oracle.Column) bool { return column.Name == "n" }); at >= 0 {
			script.Setup += fmt.Sprintf("CREATE FUNCTION its_n(%s) RETURNS %s IMMUTABLE LANGUAGE sql AS 'SELECT $1.n';\n", table.Name, table.Columns[at].SQLType)
		}
	}
	spelling := hiddenConstants[s.spelling][0]
	if s.counted {
		spelling, script.Unchanged = hiddenConstants[s.spelling][1], "SELECT last_value, is_called FROM public.calls"
	}
	script.Query = constants.ReplaceAllString(script.Query, "${1}"+strings.ReplaceAll(spelling, "N", "${2}")+"${3}")
	// A whole row is not a group key, even where its column is.
	if !strings.Contains(script.Query, "GROUP BY") {
		for _, match := range tableAliases.FindAllStringSubmatch(script.Query, -1) {
			script.Query = strings.ReplaceAll(script.Query, match[1]+".n", match[1]+".its_n")
		}
	}
}

// decoySetup makes a schema in which built-in operators and functions have other meanings.
var decoySetup = func() string {
	sql := `CREATE SCHEMA decoy; CREATE FUNCTION decoy.abs(int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT -7';
CREATE FUNCTION decoy.length(text) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT -7';
CREATE FUNCTION decoy.dense_rank() RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT -7';
`
	for _, typ := range []string{"int", "bigint", "numeric", "text", "anyarray"} {
		sql += fmt.Sprintf(`CREATE FUNCTION decoy.never(%[1]s, %[1]s) RETURNS boolean IMMUTABLE LANGUAGE sql AS 'SELECT false';
CREATE OPERATOR decoy.= (LEFTARG = %[1]s, RIGHTARG = %[1]s, FUNCTION = decoy.never);
CREATE OPERATOR decoy.>= (LEFTARG = %[1]s, RIGHTARG = %[1]s, FUNCTION = decoy.never);
`, typ)
	}
	return sql
}()

var (
	inSubquery    = regexp.MustCompile(` IN (\(+(SELECT|WITH) )`)
	builtIn       = strings.NewReplacer(" = ", " OPERATOR(pg_catalog.=) ", " >= ", " OPERATOR(pg_catalog.>=) ", " NOT OPERATOR(pg_catalog.=) ANY ", " <> ALL ")
	decoyCalls    = regexp.MustCompile(`\b(abs|length|dense_rank)\(`)
	impliesEquals = regexp.MustCompile(` IN \(| USING | DISTINCT FROM |nullif\(| BETWEEN [^UC]`)
)

// avoidDecoys rewrites a query so that it means what it did with the decoys on the path. That fails for a form that cannot name its operator.
func avoidDecoys(query string) (string, bool) {
	query = inSubquery.ReplaceAllString(query, " OPERATOR(pg_catalog.=) ANY $1")
	query = decoyCalls.ReplaceAllString(builtIn.Replace(query), "pg_catalog.$1(")
	return query, !impliesEquals.MatchString(query)
}
