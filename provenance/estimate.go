package provenance

import (
	"encoding/json"
	"math"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/printer"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// print writes a query, and reports false if it is volatile.
func (in *inquiry) print(q *rule.Query) (sql string, runs bool) {
	err := fault.Try(func() { sql = (&printer.Printer{Fence: in.fenced}).Statement(q) })
	if !fault.Is(err, fault.Unsupported) {
		fault.Check(err)
	}
	return sql, err == nil
}

// estimate asks the planner about all the queries in one round trip.
func (in *inquiry) estimate(queries []*rule.Query) []rk.Estimate {
	// With dozens of tables, a thorough search for each join order would take seconds, and add little to a row estimate.
	steps := []server.Step{{SQL: "SET LOCAL geqo_threshold = 9"}, {SQL: "SET LOCAL geqo_pool_size = 3"}, {SQL: "SET LOCAL geqo_generations = 1"}}
	if len(in.tree.Occurrences) < 12 {
		steps = nil
	}
	estimates := make([]rk.Estimate, len(queries))
	for i, q := range queries {
		sql, runs := in.print(q)
		if estimates[i].Cost = math.Inf(1); !runs {
			continue
		}
		steps = append(steps, server.Step{SQL: "EXPLAIN (FORMAT JSON) " + sql, Visit: func(row Row) error {
			var plans []struct {
				Plan struct {
					Rows float64 `json:"Plan Rows"`
					Cost float64 `json:"Total Cost"`
				}
			}
			err := json.Unmarshal([]byte(*row[0]), &plans)
			if err == nil {
				estimates[i] = rk.Estimate(plans[0].Plan)
			}
			return err
		}})
	}
	fault.Check(in.work.Aside(steps...))
	return estimates
}
