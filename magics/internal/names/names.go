// Package names makes usable column and table names out of whatever a file or a query calls them.
package names

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
)

// maxBytes is PostgreSQL's limit, beyond which it cuts a name short.
const maxBytes = 63

var (
	systemColumns = []string{"tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"}
	signs         = strings.NewReplacer("%", " pct ", "'", "", "’", "")
)

// Typable turns a heading into a name that needs no quotes: "Unit Price (€)" becomes unit_price.
// The prefix goes before a leading digit. A heading with no letter or digit gives "".
func Typable(heading, prefix string) string {
	heading = strings.ToLower(norm.NFKC.String(signs.Replace(heading)))
	name := strings.Join(strings.FieldsFunc(heading, func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && r != '_'
	}), "_")
	switch {
	case name == "":
	case cell.IsReserved(name) || slices.Contains(systemColumns, name):
		name += "_"
	case sqlname.Quote(name) != name:
		name = prefix + name
	}
	return clip(name, maxBytes)
}

func clip(name string, size int) string {
	return strings.ToValidUTF8(name[:min(len(name), size)], "")
}

// Distinct numbers repeated names, as in price, price_2. A name that stands once is never changed.
func Distinct(names []string) []string {
	given, used := map[string]bool{}, map[string]bool{}
	for _, name := range names {
		given[name] = true
	}
	distinct := make([]string, len(names))
	for i, name := range names {
		candidate := name
		for n := 2; used[candidate] || candidate != name && given[candidate]; n++ {
			suffix := "_" + strconv.Itoa(n)
			candidate = clip(name, maxBytes-len(suffix)) + suffix
		}
		distinct[i], used[candidate] = candidate, true
	}
	return distinct
}
