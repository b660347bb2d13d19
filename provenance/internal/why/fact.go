package why

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// fact is something to say about an aggregate, with how telling it is.
type fact struct {
	rank int
	text string
}

// The ranks of facts.
const (
	nothing = iota
	background
	leftOut
	dominant
	repeat
)

// mostTelling picks one fact. Alone means that the aggregate needs no naming.
func mostTelling(aggregates []*Aggregate, alone bool) (best fact) {
	for i, a := range aggregates {
		found := a.fact()
		if !alone && found.rank > nothing {
			name := shortened(a.Expression)
			if slices.ContainsFunc(aggregates, func(other *Aggregate) bool { return other != a && other.Expression == a.Expression }) {
				name = "the " + name + " that is " + spoken(a.Value)
			}
			found.text = "In " + name + ", " + lowerFirst(found.text)
		}
		if i == 0 || found.rank > best.rank {
			best = found
		}
	}
	return best
}

func (a *Aggregate) fact() fact {
	nulls := ""
	if a.NullCount > 0 {
		nulls = fmt.Sprintf("%s left out, because %s.", have(a.NullCount, "row", "is", "are"), a.nullCause())
	}
	switch inner := a.innerFact(); {
	case a.Repeats != nil && !sameValue(a.Value, a.Repeats.ValueOnce):
		return fact{repeat, a.Repeats.sentences()}
	case inner.rank == repeat:
		return inner
	case a.dominance() != "":
		return fact{dominant, strings.TrimSpace(a.dominance() + " " + nulls)}
	case nulls != "":
		return fact{leftOut, nulls}
	case a.InputCount == 0 && a.IgnoredCount > 0:
		return fact{leftOut, "No row passes its FILTER."}
	case a.InputCount == 0:
		return fact{}
	case a.Tables != nil:
		return a.tablesFact()
	case len(a.Inputs) == 0 || !a.Ranked:
		return fact{}
	case (a.call.kind == least || a.call.kind == greatest) && a.gives(a.Inputs[0].Without):
		return fact{background, "Several rows give that value, " + a.Inputs[0].name() + " among them."}
	case a.call.kind == least || a.call.kind == greatest:
		return fact{background, "It comes from " + a.Inputs[0].name() + "."}
	case a.EntryCount == 1 && a.Inputs[0].Times == a.InputCount:
		return fact{background, "It comes from " + a.Inputs[0].name() + " alone."}
	case a.Repeats != nil || a.call.distinct || a.call.kind == recomputed || a.innerFact().text != "":
		return fact{nothing, "No single row stands out."}
	case a.call.kind == averaging && a.EntryCount == 2:
		return fact{background, "It comes from " + a.Inputs[0].name() + " and " + a.Inputs[1].name() + "."}
	case a.call.kind == counting:
		return fact{nothing, "No row is counted twice, and none is left out for a NULL."}
	}
	return fact{nothing, "Nothing stands out: no row is counted twice, and no single row dominates."}
}

func (a *Aggregate) nullCause() string {
	if a.unmatched != "" {
		return "the outer join found no row of " + a.unmatched
	}
	if a.call.strict > 1 {
		return "one of its arguments is NULL"
	}
	return shortened(a.argument) + " is NULL"
}

// innerFact is about the aggregates that the first input is computed from.
func (a *Aggregate) innerFact() fact {
	for _, input := range a.Inputs {
		if input.Aggregates != nil {
			inner := mostTelling(input.Aggregates, true)
			inner.text = fmt.Sprintf("In %s, which is %s, %s", input.name(), spoken(input.Value), lowerFirst(inner.text))
			return inner
		}
	}
	return fact{}
}

func (r *Repeats) sentences() string {
	subject := have(r.Count, "row", "is", "are")
	if len(r.repeated) == 1 {
		subject = have(r.Count, "row", "of "+r.repeated[0]+" is", "of "+r.repeated[0]+" are")
	}
	cause := ""
	if r.through != nil {
		each := map[bool]string{true: "it", false: "each"}[r.Count == 1]
		cause = ", because " + each + " is joined to several rows of " + strings.Join(slices.Compact(slices.Clone(r.through)), " or ")
	}
	return fmt.Sprintf("%s counted more than once%s. Counted once each, it is %s.", subject, cause, spoken(r.ValueOnce))
}

// dominance names the first input if it moves the value a lot, and far more than the others do.
func (a *Aggregate) dominance() string {
	// Each of two values is as far from their average as the other.
	if len(a.Inputs) < 2 || len(a.Inputs) == 2 && a.call.kind != summing || !a.Ranked || a.call.kind == counting || a.call.kind == least || a.call.kind == greatest {
		return ""
	}
	first, second := a.Inputs[0], a.Inputs[1]
	effect := func(input *Input) float64 {
		if a.call.kind == summing {
			return math.Abs(input.Size)
		}
		return math.Abs(input.sizeWithout - a.size)
	}
	share := effect(first) / math.Abs(a.size)
	stands := share >= 0.1 && effect(first) >= 1.9*effect(second)
	if a.call.kind == summing {
		typical := math.Abs(a.size-first.Size) / float64(a.EntryCount-1)
		stands = share > 0.5 && effect(first) >= 2*effect(second) || share >= 0.1 && effect(first) >= 10*typical
	}
	spoils := !isFinite(first.Size) && first.Without != nil
	switch {
	case !spoils && (!stands || sameValue(first.Without, a.Value)):
		return ""
	case a.call.kind == summing && first.Times == 1 && first.Size*a.size > 0 && share <= 1:
		percent := fmt.Sprintf("%.0f%%", 100*share)
		if share > 0.99 && share < 1 {
			percent = "over 99%"
		}
		return fmt.Sprintf("%s alone gives %s, which is %s of it. Without that, it is %s.", first.name(), spoken(first.Value), percent, spoken(first.Without))
	}
	return fmt.Sprintf("%s stands out, with %s. Without that, it is %s.", first.name(), spoken(first.Value), spoken(first.Without))
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (input *Input) name() string { return shortened(strings.Join(input.Rows, " with ")) }

// tablesFact says what a count of rows counts.
func (a *Aggregate) tablesFact() fact {
	var each, fewer []string
	for _, table := range a.Tables {
		name := table.name
		if slices.ContainsFunc(a.Tables, func(other TableCount) bool { return other.name == name && other.Occurrence != table.Occurrence }) {
			name = table.Occurrence
		}
		if table.Count == a.InputCount {
			each = append(each, name)
		} else {
			fewer = append(fewer, counted(table.Count, "row")+" of "+name)
		}
	}
	switch {
	case len(a.Tables) == 0:
		return fact{}
	case fewer == nil:
		return fact{background, "Each is a different row of " + listed(each, len(each)) + "."}
	case each == nil:
		return fact{background, "They come from " + listed(fewer, len(fewer)) + "."}
	}
	return fact{background, "Each is a different row of " + listed(each, len(each)) + ", and they go with " + listed(fewer, len(fewer)) + "."}
}
