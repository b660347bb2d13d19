package why

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rowtrace/rowtrace/provenance/internal/derivation"
)

// choose returns the segments of the few columns that say most, the best first.
func (s *splitting) choose(t *taking, columns [][]Segment) (chosen [][]Segment) {
	const few = 3
	type scored struct {
		segments []Segment
		score    float64
		explains bool
	}
	if t.call.kind == unranked || measure(one, t.call.result) == nil {
		return nil
	}
	var candidates []scored
	for i, segments := range columns {
		tooMany := len(segments) > maxSegments
		segments = slices.DeleteFunc(segments, func(s Segment) bool { return s.InputCount+s.otherCount == 0 })
		if tooMany || len(segments) < 2 {
			continue
		}
		size := func(segment Segment) float64 {
			if s.own != nil {
				return math.Abs(segment.Size)
			}
			return segment.Size
		}
		slices.SortFunc(segments, func(a, b Segment) int {
			return cmp.Or(cmp.Compare(size(b), size(a)), derivation.CompareValues(a.Value, b.Value))
		})
		c := scored{segments: segments, score: unevenness(t, segments)}
		if s.own != nil {
			c.score, c.explains = surprise(t, segments)
		}
		if c.score *= interest(s.columns[i].column); c.score > 0 {
			candidates = append(candidates, c)
		}
	}
	slices.SortStableFunc(candidates, func(a, b scored) int { return cmp.Compare(b.score, a.score) })
	seen := map[string]bool{}
	for _, c := range candidates {
		// A name and its id split the rows alike.
		if shape := shapeOfSplit(c.segments); !seen[shape] && len(chosen) < few {
			seen[shape], chosen = true, append(chosen, c.segments)
		}
	}
	t.moved = len(candidates) > 0 && candidates[0].explains
	return chosen
}

func shapeOfSplit(segments []Segment) string {
	parts := make([]string, len(segments))
	for i, s := range segments {
		parts[i] = fmt.Sprint(s.InputCount, s.otherCount, s.amount, s.other)
	}
	slices.Sort(parts)
	return fmt.Sprint(parts)
}

// tiny keeps a column that says little above one that says nothing.
const tiny = 1e-9

func (c *call) adds() bool { return c.kind == summing || c.kind == counting }

// unevenness is how far a column's segments are from all being alike. It is 0 if each is a single row, which the inputs show already.
func unevenness(t *taking, segments []Segment) float64 {
	rows, values := float64(t.InputCount), float64(len(segments))
	if values >= rows {
		return 0
	}
	total, largest, spread := 0.0, 0.0, 0.0
	for _, s := range segments {
		total, largest = total+math.Abs(s.amount), max(largest, math.Abs(s.amount))
		spread += math.Abs(s.amount-t.size) * float64(s.InputCount) / rows
	}
	if total == 0 {
		return 0
	}
	score := largest/total - 1/values
	if !t.call.adds() {
		score = spread / largest
	}
	// Many small segments differ by chance.
	return tiny + score*(1-values/rows)
}

// surprise scores a column as Adtributor does (Bhagwan et al., NSDI 2014): by how far the shares moved of the few values
// that make up most of the difference. It reports whether they do, and moved enough to be named as its cause.
func surprise(t *taking, segments []Segment) (score float64, explains bool) {
	const few, enough, leastMove = 3, 2.0 / 3, 0.02
	var rows, otherRows, total, otherTotal, difference float64
	shared := false
	for _, s := range segments {
		rows, otherRows = rows+float64(s.InputCount), otherRows+float64(s.otherCount)
		shared = shared || s.InputCount > 0 && s.otherCount > 0
	}
	parts := func(s Segment) (own, other float64) {
		if t.call.kind == averaging {
			return s.amount * float64(s.InputCount) / max(rows, 1), s.other * float64(s.otherCount) / max(otherRows, 1)
		}
		return s.amount, s.other
	}
	for _, s := range segments {
		own, other := parts(s)
		total, otherTotal, difference = total+math.Abs(own), otherTotal+math.Abs(other), difference+own-other
	}
	// A column with no value in common follows the group key, as a day does its month.
	if !shared || total == 0 || otherTotal == 0 {
		return 0, false
	}
	explained, moved := 0.0, 0.0
	for i, s := range firstOf(segments, few) {
		own, other := parts(s)
		p, q := math.Abs(own)/total, math.Abs(other)/otherTotal
		// A large segment has a large difference even if it only kept pace with the others, or fell behind them.
		leads := (p-q)*(math.Abs(own)-math.Abs(other)) > 0
		if leads {
			score += divergence(p, q)
		}
		if explained += own - other; i == 0 && leads {
			moved = math.Abs(p - q)
		}
		if difference != 0 && explained/difference >= enough {
			score /= float64((i + 1) * (i + 1))
			return tiny + score*(1-float64(len(segments))/(rows+otherRows)), moved >= leastMove
		}
	}
	return tiny + score/100, false
}

// divergence is one value's term of the Jensen-Shannon divergence between two sets of shares.
func divergence(p, q float64) (sum float64) {
	for _, share := range []float64{p, q} {
		if share > 0 {
			sum += share * math.Log(2*share/(p+q)) / 2
		}
	}
	return sum
}
