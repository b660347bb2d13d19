package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// chanceTables has n rows in each of r, t and u, and n in s for each of r's. The weights keep the probabilities away from 0 and 1.
const chanceTables = `CREATE TEMP TABLE r AS SELECT x, (1 + x %% 9) / 1000.0 AS p FROM generate_series(1, %[1]d) x;
CREATE TEMP TABLE s AS SELECT x, y, (1 + (x + y) %% 7) / 1000.0 AS p FROM r, generate_series(1, %[1]d) y;
CREATE TEMP TABLE t AS SELECT x AS y, p FROM r; CREATE TEMP TABLE u AS TABLE r;
ALTER TABLE r ADD PRIMARY KEY (x); ALTER TABLE s ADD PRIMARY KEY (x, y); ALTER TABLE t ADD PRIMARY KEY (y); ALTER TABLE u ADD PRIMARY KEY (x);
ANALYZE r, s, t, u`

func anyOf(p string) string { return "(1 - exp(sum(ln(1 - " + p + "))))" }

// chanceCase is a question on n² derivations. Formula, if set, is the probability as a person would work it out in SQL.
type chanceCase struct{ name, from, options, formula string }

var chanceCases = []chanceCase{
	{"Probability of `r(x), s(x, y)`", "r JOIN s USING (x)", "semiring=probability weight=[r.p, s.p]",
		"SELECT " + anyOf("r.p * inner_p") + " FROM r JOIN (SELECT x, " + anyOf("p::float8") + " AS inner_p FROM s GROUP BY x) g USING (x)"},
	{"Probability of `r(x), s(x, y)`, not `u(x)`", "r JOIN s USING (x) WHERE NOT EXISTS (SELECT FROM u WHERE u.x = r.x AND u.x > 1)", "semiring=probability weight=[r.p, s.p, u.p]",
		"SELECT " + anyOf("r.p * inner_p * (1 - u.p * (x > 1)::int)") + " FROM r JOIN u USING (x) JOIN (SELECT x, " + anyOf("p::float8") + " AS inner_p FROM s GROUP BY x) g USING (x)"},
	{"Probability of `r(x), t(y)`", "r, t", "semiring=probability weight=[r.p, t.p]",
		"SELECT (SELECT " + anyOf("p") + " FROM r) * (SELECT " + anyOf("p") + " FROM t)"},
	{"Shapley values of `r(x), t(y)`", "r, t", "semantics=shapley", ""},
	{"Banzhaf values of `r` in `r(x), s(x, y)`", "r JOIN s USING (x)", "semantics=banzhaf players=r", ""},
}

// chances times exact probabilities and shares against listing the same derivations.
func (b *bench) chances(context.Context) error {
	n := int(math.Ceil(math.Sqrt(100_000 * min(b.scale, 1))))
	if _, err := b.rig.run(fmt.Sprintf(chanceTables, n), b.limit); err != nil {
		return err
	}
	b.heading(fmt.Sprintf("Probabilities and shares, over %s derivations", figure(float64(n*n))))
	b.table("Question", ">Time in ms", ">`semantics=how`", ">Ratio")
	slowest := 0.0
	for _, c := range chanceCases {
		asked, listed, err := b.timeChance(c)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		b.row(c.name, figure(asked.median()), figure(listed.median()), times(asked.median()/listed.median()))
		slowest = max(slowest, asked.median())
	}
	b.judge("The slowest probability or share of a hierarchical query", figure(slowest)+" ms", "under 10,000 ms", slowest < 10_000)
	if b.scale >= 1 {
		if err := b.refuseHardChance(); err != nil {
			return err
		}
	}
	_, err := b.rig.run("DROP TABLE r, s, t, u", b.limit)
	return err
}

func (b *bench) timeChance(c chanceCase) (asked, listed series, err error) {
	var want output
	if c.formula != "" {
		if want, err = b.rig.frameOf(c.formula); err != nil {
			return nil, nil, err
		}
	}
	if _, err = b.rig.frameOf("SELECT DISTINCT true AS found FROM " + c.from); err != nil {
		return nil, nil, err
	}
	for range b.repeats {
		answer, err := b.rig.run("%provenance "+c.options, b.limit)
		if err != nil {
			return nil, nil, err
		}
		if c.formula != "" && !agree(answer.Values[0], *want.Rows[0][0]) {
			return nil, nil, fmt.Errorf("the probability is %s, but by its formula %s", answer.Values[0], *want.Rows[0][0])
		}
		how, err := b.rig.run("%provenance semantics=how", b.limit)
		if err != nil {
			return nil, nil, err
		}
		asked.add(answer.ms)
		listed.add(how.ms)
	}
	return asked, listed, nil
}

func agree(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return errX == nil && errY == nil && math.Abs(x-y) <= 1e-9*y
}

// refuseHardChance times the refusal of the smallest join that is not hierarchical.
func (b *bench) refuseHardChance() error {
	if _, err := b.rig.frameOf("SELECT DISTINCT true AS found FROM r JOIN s USING (x) JOIN t USING (y)"); err != nil {
		return err
	}
	reply, err := b.rig.kernel.Execute("%provenance semiring=probability weight=[r.p, s.p, t.p]", b.limit)
	if err == nil && reply.Failure != "LimitExceeded" {
		err = errors.New("r(x), s(x, y), t(y) was not refused: " + reply.Failure)
	}
	b.judge("Refusing the probability of `r(x), s(x, y), t(y)`", figure(milliseconds(reply.Elapsed))+" ms", "under 10,000 ms", reply.Elapsed.Seconds() < 10)
	return err
}
