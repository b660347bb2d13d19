package inquiry

import (
	"encoding/json"
	"math"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
)

// Print writes a query, and reports false if it is volatile.
func (in *Inquiry) Print(q *rule.Query) (sql string, runs bool) {
	err := fault.Try(func() { sql = in.Statement(q) })
	if !fault.Is(err, fault.Unsupported) {
		fault.Check(err)
	}
	return sql, err == nil
}

// Estimate is the planner's guess for a query, in rows and in its own cost units. One that cannot be run has an infinite cost.
type Estimate struct {
	Rows, Cost float64
	// Largest is the most rows of any step in the plan.
	Largest float64
}

type node struct {
	Rows  float64 `json:"Plan Rows"`
	Cost  float64 `json:"Total Cost"`
	Plans []node
}

func (n node) largest() float64 {
	rows := n.Rows
	for _, below := range n.Plans {
		rows = max(rows, below.largest())
	}
	return rows
}

// Estimate asks the planner about all the queries in one round trip.
func (in *Inquiry) Estimate(queries []*rule.Query) []Estimate {
	// With dozens of tables, a thorough search for each join order would take seconds, and add little to a row estimate.
	steps := []server.Step{{SQL: "SET LOCAL geqo_threshold = 9"}, {SQL: "SET LOCAL geqo_pool_size = 3"}, {SQL: "SET LOCAL geqo_generations = 1"}}
	if len(in.Tree.Occurrences) < 12 {
		steps = nil
	}
	estimates := make([]Estimate, len(queries))
	for i, q := range queries {
		sql, runs := in.Print(q)
		if estimates[i].Cost = math.Inf(1); !runs {
			continue
		} else if in.Distributed() {
			estimates[i].Cost = 0 // a coordinator's plans all have the same made-up figures
			continue
		}
		steps = append(steps, server.Step{SQL: "EXPLAIN (FORMAT JSON) " + sql, Visit: func(row kept.Row) error {
			var plans []struct{ Plan node }
			err := json.Unmarshal([]byte(*row[0]), &plans)
			if err == nil {
				estimates[i] = Estimate{plans[0].Plan.Rows, plans[0].Plan.Cost, plans[0].Plan.largest()}
			}
			return err
		}})
	}
	fault.Check(in.Work.Aside(steps...))
	return estimates
}
