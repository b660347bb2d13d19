package magics

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/catalog"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/provenance"
)

// semanticsOptions ask %provenance for more than which rows contribute.
var semanticsOptions = []option{
	{
		name: "semantics", choices: []string{"which", "why", "minwhy", "how", "where", "shapley", "banzhaf"},
		help: "which (default): the rows that contribute. why, minwhy: the witnesses, or the minimal ones. how: the polynomial. where: the cells that were copied. " +
			"shapley, banzhaf: each stored row's share.",
	},
	{
		name: "semiring", choices: []string{"counting", "boolean", "tropical", "security", "probability"},
		help: "Evaluates the polynomial: the number of derivations, whether there is one, the cheapest, the clearance needed, or the chance of the row.",
	},
	{name: "weight", value: "TABLE.COLUMN", help: "The column with each row's value in the semiring. For several tables: [a.cost, b.cost]."},
	{name: "players", value: "TABLE", help: "The tables whose rows get shares, as in [a, b]. The rows of the others are always present."},
	{name: "without", value: "ROW", help: "Would the rows survive if these were deleted? Name them as semantics=how does: t(r), or [t(r), t(s)]."},
}

// parseDerive reads semanticsOptions, and reports whether they ask for more than which-provenance.
func parseDerive(cell *kernel.Cell, question provenance.Question, args arguments) (provenance.Derive, bool) {
	request := provenance.Derive{
		Question: question, Semantics: provenance.Semantics(args.given["semantics"]), Semiring: args.given["semiring"],
		Without: args.given["without"], MaxDerivations: cell.Settings.Derivations,
	}
	if list, found := strings.CutPrefix(request.Without, "["); found {
		request.Without = strings.TrimSuffix(list, "]") + " " // so that an empty list is an error, and not no list
	}
	if args.has("weight") {
		request.Weights = splitList(args.given["weight"])
	}
	if args.has("players") {
		request.Players = splitList(args.given["players"])
	}
	which := !args.has("semantics") || request.Semantics == provenance.Which
	return request, !which || args.has("semiring") || args.has("weight") || args.has("players") || args.has("without")
}

// sourceEntries completes players= with the frame's tables, weight= with their columns, and without= with the start of their rows' names.
func sourceEntries(ctx context.Context, k *kernel.Kernel, o *option, frame *provenance.Frame) (entries []catalog.Entry) {
	session := sessionFor(ctx, k, frame)
	if session == nil {
		return nil
	}
	tables, _ := session.SourceColumns(ctx, frame) // a frame with no provenance has none to offer
	for _, table := range slices.Sorted(maps.Keys(tables)) {
		if suffix, isTable := map[string]string{"without": "(", "players": ""}[o.name]; isTable {
			entries = append(entries, catalog.Entry{Name: table + suffix, Kind: "table"})
			continue
		}
		for _, column := range tables[table] {
			entries = append(entries, catalog.Entry{Name: table + "." + sqlname.Quote(column.Name), Kind: "column", Detail: column.Type})
		}
	}
	return entries
}
