package provenance_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/generate"
	"github.com/rowtrace/rowtrace/provenance/internal/oracle/harness"
)

// subsetCase is a generated query that the reference evaluator has run on every subset of a few stored rows.
type subsetCase struct {
	lawCase
	tables  []string
	players []oracle.Player
	games   map[string]oracle.Game
}

func TestGeneratedFormulasAgreeWithEverySubset(t *testing.T) {
	checkSubsets(t, positiveConstructs|negativeConstructs)
}

func TestGeneratedChancesAgreeWithEverySubset(t *testing.T) { checkSubsets(t, generate.Everything) }

func checkSubsets(t *testing.T, allowed generate.Constructs) {
	t.Parallel()
	db, seeds, checked, readOff := connectHarness(t, pgtest.Database(t)), chosenSeeds(t, 15), 0, 0
	for _, seed := range seeds {
		c, opened := openSubsets(t, db, seed, allowed&chosenConstructs(t))
		if !opened {
			continue
		}
		if answered, ran := c.check(); answered {
			if checked++; !ran {
				readOff++
			}
		}
		if t.Failed() && *keepGoing == 0 {
			t.Fatalf("in the case\n%s", c.script)
		}
	}
	if t.Logf("checked %d of %d cases, %d of them from the formula alone", checked, len(seeds), readOff); len(seeds) >= 20 && readOff < len(seeds)/5 {
		t.Error("too few cases were answered for the run to prove much")
	}
}

// openSubsets cuts one or two of the tables that a query reads down to six rows, and gives those rows weights that follow from their ids.
func openSubsets(t *testing.T, db *harness.Database, seed uint64, allowed generate.Constructs) (c subsetCase, opened bool) {
	const mostPlayers = 6
	made, random := generate.New(seed, allowed).Case, rand.New(rand.NewPCG(seed, 5))
	made.Query.Limit = nil
	noStars := oracle.Visitor{Query: func(q **oracle.Query) bool { (*q).Star = false; return true }}
	noStars.Walk(&made.Query)
	for _, definition := range slices.Concat(made.Views, made.Frames) {
		noStars.Walk(&definition.Query)
	}
	whole, _, err := db.OpenCase(t.Context(), made)
	if err != nil {
		return c, false // without its LIMIT, it is too large for the evaluator
	}
	read, err := whole.Session.SourceColumns(t.Context(), whole.Frame)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	tables := slices.DeleteFunc(slices.Clone(made.Tables), func(table *oracle.Table) bool { return read[table.Name] == nil })
	random.Shuffle(len(tables), func(i, j int) { tables[i], tables[j] = tables[j], tables[i] })
	tables = tables[:min(len(tables), 1+random.IntN(2))]
	weights := ""
	for _, table := range tables {
		room := mostPlayers / len(tables)
		table.Inherited = table.Inherited[:min(len(table.Inherited), 1)]
		table.Rows, c.tables = table.Rows[:min(len(table.Rows), room-len(table.Inherited))], append(c.tables, table.Name)
		weights += fmt.Sprintf("ALTER TABLE %[1]s ADD p numeric, ADD ok boolean; UPDATE %[1]s SET p = (coalesce(id, 0) + 1) * 0.15, ok = coalesce(id, 0) %% 2 = 1;\n", table.Name)
	}
	if c.players, c.games, err = oracle.Subsets(made, tables); err != nil {
		return c, false
	}
	c.lawCase = lawCase{T: t, db: db, script: harness.ScriptOf(made), random: random}
	c.script.Name, c.script.Setup = fmt.Sprint("seed_", seed), c.script.Setup+weights
	if c.Notebook, err = db.Open(t.Context(), c.script); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	count := int64(len(c.Rows))
	if count == 0 || len(c.players) == 0 {
		return c, false
	}
	from := random.Int64N(count)
	c.question = provenance.Question{Frame: c.Frame, Limit: provenance.AllRows, Rows: []provenance.Range{{From: from, To: min(count, from+3)}}}
	return c, true
}

func (c subsetCase) weights(column string) (weights []string) {
	for _, table := range c.tables {
		weights = append(weights, table+"."+column)
	}
	return weights
}

func idOf(player oracle.Player) int64 {
	id, _ := strconv.ParseInt(player.Row[0].Canonical(), 10, 64) // NULL counts as 0
	return id
}

// aboutAnotherRow matches the notes which say that a row still counts when some of its values change.
var aboutAnotherRow = regexp.MustCompile("about the row's group|about the row itself|show other values")

// check reports whether the case was answered, and whether the query had to be run for that.
func (c subsetCase) check() (answered, ran bool) {
	chance := c.derive(provenance.Derive{Semantics: provenance.Shapley, Players: c.tables, Semiring: "probability", Weights: c.weights("p")})
	if chance == nil || aboutAnotherRow.MatchString(strings.Join(chance.Notes, " ")) {
		return false, false
	}
	truth := c.derive(provenance.Derive{Semantics: provenance.Banzhaf, Players: c.tables, Semiring: "boolean", Weights: c.weights("ok")})
	if truth == nil {
		return false, false
	}
	var chances []*big.Rat
	trueRows := 0
	for i, player := range c.players {
		chances, trueRows = append(chances, big.NewRat((idOf(player)+1)*15, 100)), trueRows|int(idOf(player)%2)<<i
	}
	for i, row := range chance.Rows {
		game := c.games[c.Rows[row.Number]]
		if got, _ := new(big.Rat).SetString(row.Value); got.Cmp(game.Probability(chances)) != 0 {
			c.wrong("row %d has the probability %s, not %s", row.Number, game.Probability(chances).FloatString(12), row.Value)
		}
		if truth.Rows[i].Value != strconv.FormatBool(game[trueRows]) {
			c.wrong("that the true rows give row %d is not %s", row.Number, truth.Rows[i].Value)
		}
		c.sameShares(chance, row, game.Shapley)
		c.sameShares(truth, truth.Rows[i], game.Banzhaf)
	}
	if ran = strings.Contains(strings.Join(chance.Notes, " "), "was run"); !ran {
		c.checkWitnesses(provenance.Why)
		c.checkWitnesses(provenance.MinWhy)
	}
	return true, ran
}

// nameOf is the same for a player and its variable, and for no other row but an equal one.
func nameOf(table string, values []*string) string { return table + ":" + rowText(values[:4]) }

func playerName(player oracle.Player) string {
	values := make([]*string, len(player.Row))
	for i, value := range player.Row {
		if text := value.Stored(); text == "''" {
			values[i] = new("")
		} else if !value.IsNull {
			values[i] = &text
		}
	}
	return nameOf(player.Table.Name, values)
}

func (c subsetCase) sameShares(answer *provenance.Derivation, row provenance.DerivedRow, share func(int) *big.Rat) {
	var got, want []string
	legend := legendOf(answer)
	for _, share := range row.Shares {
		if stored := legend[share.Variable]; share.Value.Sign() != 0 {
			got = append(got, nameOf(stored.Table, stored.values)+" "+share.Value.RatString())
		}
	}
	for i, player := range c.players {
		if value := share(i); value.Sign() != 0 {
			want = append(want, playerName(player)+" "+value.RatString())
		}
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		c.wrong("the %s values of row %d are %q, not %q", answer.Semantics, row.Number, want, got)
	}
}

// checkWitnesses takes the witnesses as a Boolean formula, which must hold of just the subsets that give the row.
func (c subsetCase) checkWitnesses(semantics provenance.Semantics) {
	why := c.derive(provenance.Derive{Semantics: semantics})
	if why == nil || regexp.MustCompile("hold now|held fixed").MatchString(strings.Join(why.Notes, " ")) || strings.Contains(why.SQL, "before_except") && strings.Contains(c.script.String(), "EXCEPT ALL") {
		return
	}
	bit, taken := map[string]int{}, 0
	for variable, stored := range legendOf(why) {
		for i, player := range c.players {
			if bit[variable] == 0 && taken>>i&1 == 0 && playerName(player) == nameOf(stored.Table, stored.values) {
				bit[variable], taken = 1<<i, taken|1<<i
			}
		}
	}
	for _, row := range why.Rows {
		for subset, gives := range c.games[c.Rows[row.Number]] {
			isAbsent := func(variable string) bool { return bit[variable]&^subset != 0 }
			isPresent := func(variable string) bool { return !isAbsent(variable) }
			holds := false
			for i, witness := range row.Witnesses {
				holds = holds || !slices.ContainsFunc(witness, isAbsent) && (row.Absent == nil || !slices.ContainsFunc(row.Absent[i], isPresent))
			}
			if holds != gives {
				c.wrong("the subset %b gives row %d: %t, but %s has the witnesses %q without %q", subset, row.Number, gives, semantics, row.Witnesses, row.Absent)
				return
			}
		}
	}
}
