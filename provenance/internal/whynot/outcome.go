package whynot

import (
	"cmp"
	"encoding/json"
	"math/big"
	"math/bits"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
)

// outcome is what one stage did to the start rows.
type outcome struct {
	how    method
	checks []*check
	// undescribed means that no row could give the described one, so that the description was set aside until the result.
	undescribed bool
	// losses has an entry for each set of checks that some rows are lost to.
	losses []loss
	// examples holds those of each check.
	examples map[int][]*Example
}

type loss struct {
	reasons *big.Int
	count   int64
	ids     []string
}

// pattern is the start rows that have the same codes.
type pattern struct {
	codes []*big.Int
	count int64
	ids   []string
	// rows holds what the checks read, for each code, where the pattern is of one start row.
	rows []kept.Row
}

func parseCode(text string) *big.Int {
	code, _ := new(big.Int).SetString(text, 10) // the server wrote it
	return code
}

func failures(code *big.Int) (count int) {
	for _, word := range code.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}

// run finds the nearest misses of the rows that come to a stage.
func (f *follower) run(hop int, s *stage, how method) *outcome {
	var patterns []*pattern
	if f.few {
		patterns = f.inDetail(s)
	} else {
		patterns = f.inBulk(s)
	}
	description := new(big.Int)
	for i, c := range s.checks {
		if c.kind == "" {
			description.SetBit(description, i, 1)
		}
	}
	fits := func(code *big.Int) bool { return new(big.Int).And(code, description).Sign() == 0 }
	o := f.outcomes[hop]
	if !f.sampling || o == nil {
		o = &outcome{how: how, checks: s.checks, examples: map[int][]*Example{}}
		o.undescribed = !slices.ContainsFunc(patterns, func(p *pattern) bool { return slices.ContainsFunc(p.codes, fits) })
		f.outcomes[hop] = o
	}
	var came, aside int64
	var digs []func(*digging)
	f.alive = 0
	for _, p := range patterns {
		came += p.count
		switch nearest, reasons := p.nearest(func(code *big.Int) bool { return o.undescribed || fits(code) }, description); {
		case nearest == nil:
			aside += p.count
		case reasons.Sign() == 0:
			f.alive += p.count
		default:
			if !f.sampling {
				o.losses = append(o.losses, loss{reasons, p.count, p.ids})
			}
			if f.few {
				digs = append(digs, f.illustrate(o, s, p, nearest)...)
			}
		}
	}
	if f.aside += aside; f.start < 0 {
		f.start = came
	}
	if len(digs) > 0 {
		f.dig(func(d *digging) {
			for _, dig := range digs {
				dig(d)
			}
		})
	}
	return o
}

// nearest returns the positions of the eligible codes that fail the fewest checks, and all the checks that they fail.
func (p *pattern) nearest(eligible func(*big.Int) bool, ignored *big.Int) (positions []int, reasons *big.Int) {
	fewest := -1
	for i, code := range p.codes {
		failed := new(big.Int).AndNot(code, ignored)
		switch count := failures(failed); {
		case !eligible(code):
		case fewest < 0 || count < fewest:
			fewest, positions, reasons = count, []int{i}, failed
		case count == fewest:
			positions, reasons = append(positions, i), reasons.Or(reasons, failed)
		}
	}
	return positions, reasons
}

func (f *follower) inDetail(s *stage) (patterns []*pattern) {
	byID := map[string]*pattern{}
	f.stream(s.details(), func(row kept.Row) error {
		p := cmp.Or(byID[*row[0]], &pattern{count: 1, ids: []string{*row[0]}})
		byID[*row[0]], p.codes, p.rows = p, append(p.codes, parseCode(*row[1])), append(p.rows, row[2:])
		return nil
	})
	for _, id := range f.ids {
		if byID[id] != nil {
			patterns = append(patterns, byID[id])
		}
	}
	return patterns
}

func (f *follower) inBulk(s *stage) (patterns []*pattern) {
	const large = 10_000
	samples := f.mostExamples()
	if table := f.source.Table; f.request.Examples == 0 && table != nil && table.Rows > large {
		samples = 0
	}
	f.stream(s.tally(samples), func(row kept.Row) (err error) {
		p := &pattern{}
		for code := range strings.SplitSeq(*row[0], ",") {
			p.codes = append(p.codes, parseCode(code))
		}
		patterns = append(patterns, p)
		p.count, err = strconv.ParseInt(*row[1], 10, 64)
		return cmp.Or(err, json.Unmarshal([]byte(*row[2]), &p.ids))
	})
	return patterns
}

func (a *asker) mostExamples() int64 {
	const few, most = 3, 1000
	if a.request.Examples < 0 {
		return most
	}
	return min(cmp.Or(a.request.Examples, few), most)
}

// illustrate makes a start row an example of each of its reasons that still lacks some. It returns the searches that those need.
func (f *follower) illustrate(o *outcome, s *stage, p *pattern, nearest []int) (digs []func(*digging)) {
	const mostDug = 20
	offset := 0
	for i, c := range s.checks {
		from, to := offset, offset+len(c.shown)
		offset = to + len(c.probes)
		at := slices.IndexFunc(nearest, func(position int) bool { return p.codes[position].Bit(i) == 1 })
		if at < 0 || c.kind == "" || int64(len(o.examples[i])) >= f.mostExamples() {
			continue
		}
		shown, probes := p.rows[nearest[at]][from:to], p.rows[nearest[at]][to:offset]
		e := &Example{Row: f.names[p.ids[0]]}
		for n, read := range c.shown {
			e.Values = append(e.Values, Value{show(read), shown[n]})
		}
		c.explain(e, probes)
		// The rows of one group give one row of the result.
		if c.kind == kindDiffers && slices.ContainsFunc(o.examples[i], func(other *Example) bool { return reflect.DeepEqual(other.Values, e.Values) }) {
			continue
		}
		if o.examples[i] = append(o.examples[i], e); c.dig != nil && len(o.examples[i]) <= mostDug {
			digs = append(digs, func(d *digging) { c.dig(d, e, shown, probes) })
		}
	}
	return digs
}

// sample chooses the rows to follow again: some for each reason, and first those that have no other.
func (f *follower) sample() (ids []string) {
	for _, o := range f.outcomes {
		slices.SortStableFunc(o.losses, func(a, b loss) int { return cmp.Or(failures(a.reasons)-failures(b.reasons), a.reasons.Cmp(b.reasons)) })
		for i := range o.checks {
			var own []string
			for _, l := range o.losses {
				if l.reasons.Bit(i) == 1 && int64(len(own)) < f.mostExamples() {
					own = append(own, slices.Compact(slices.Clone(l.ids))...)
				}
			}
			ids = append(ids, own[:min(int64(len(own)), f.mostExamples())]...)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// losesFrom reports whether a stage, or any after it, lost rows.
func (f *follower) losesFrom(hop int) bool {
	for i, o := range f.outcomes {
		if i >= hop && len(o.losses) > 0 {
			return true
		}
	}
	return false
}

// report returns the route's reasons, and its funnel. Within a stage the joins come first, and then the checks that lose most.
func (f *follower) report() (reasons []Reason, funnel Funnel) {
	funnel = Funnel{Occurrence: f.name, Start: f.start - f.aside}
	for hop := range len(f.hops) + 1 {
		o := f.outcomes[hop]
		if o == nil {
			continue
		}
		counts, order := make([]int64, len(o.checks)), []int{}
		for i, c := range o.checks {
			for _, l := range o.losses {
				counts[i] += l.count * int64(l.reasons.Bit(i))
			}
			if c.kind != "" {
				order = append(order, i)
			}
		}
		joins := len(slices.DeleteFunc(slices.Clone(o.checks), func(c *check) bool { return c.kind != kindJoin }))
		slices.SortStableFunc(order[joins:], func(a, b int) int {
			return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(o.checks[a].condition, o.checks[b].condition))
		})
		left := slices.Clone(o.losses)
		for _, i := range order {
			c := o.checks[i]
			step := Step{Kind: c.kind, Condition: c.condition}
			left = slices.DeleteFunc(left, func(l loss) bool {
				step.Lost += l.count * int64(l.reasons.Bit(i))
				return l.reasons.Bit(i) == 1
			})
			if funnel.Steps = append(funnel.Steps, step); counts[i] > 0 {
				reasons = append(reasons, Reason{Kind: c.kind, Condition: c.condition, Occurrence: f.name, Place: c.place, RowCount: counts[i], Examples: values(o.examples[i])})
			}
		}
	}
	return reasons, funnel
}

func values(examples []*Example) (all []Example) {
	for _, e := range examples {
		all = append(all, *e)
	}
	return all
}
