package plot

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// bins cuts the number line at the multiples of step. It computes exactly, so that a bin's
// condition selects on the server just the rows that were counted in it.
type bins struct {
	step     *big.Rat
	decimals int
}

func exact(value *string) (*big.Rat, bool) {
	if _, ok := finite(value); !ok {
		return nil, false
	}
	return new(big.Rat).SetString(*value)
}

// newBins takes the least step of 1, 2 or 5 times a power of ten that is no less than width.
func newBins(width float64) bins {
	exponent := int(math.Floor(math.Log10(width)))
	mantissa := 10
	for _, candidate := range []int{5, 2, 1} {
		if float64(candidate)*math.Pow10(exponent) >= width*0.999 {
			mantissa = candidate
		}
	}
	if mantissa == 10 {
		mantissa, exponent = 1, exponent+1
	}
	step, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", mantissa, exponent))
	return bins{step, max(-exponent, 0)}
}

// floor returns the lower edge of a value's bin.
func (b bins) floor(value *big.Rat) *big.Rat {
	steps := new(big.Rat).Quo(value, b.step)
	steps.SetInt(new(big.Int).Div(steps.Num(), steps.Denom()))
	return steps.Mul(steps, b.step)
}

func (c *chart) chooseBins(ctx context.Context) (_ bins, skipped int64, _ error) {
	low, high, whole := math.Inf(1), math.Inf(-1), true
	err := c.scan(ctx, func(row provenance.Row) {
		if number, ok := finite(row[c.x]); ok {
			low, high, whole = min(low, number), max(high, number), whole && number == math.Trunc(number)
		} else {
			skipped++
		}
	})
	if err != nil {
		return bins{}, 0, err
	}
	if low > high {
		return bins{}, 0, usage.Errorf("Column %s has no numbers to count.", c.Frame.Columns[c.x].Name)
	}
	count := float64(c.Bins)
	if count == 0 {
		count = min(max(2*math.Sqrt(float64(c.Frame.Rows.Len()-skipped)), 10), 40)
	}
	width := cmp.Or(high/count-low/count, 1)
	if whole {
		width = max(width, 1)
	}
	return newBins(min(max(width, 1e-300), 1e307)), skipped, nil
}

// bar is one bin, or one colour's part of it.
type bar struct {
	low   *big.Rat
	color *string
	count int64
}

func (c *chart) countBars(ctx context.Context, cuts bins) ([]*bar, error) {
	type key struct {
		low, color string
		null       bool
	}
	bars := map[key]*bar{}
	err := c.scan(ctx, func(row provenance.Row) {
		value, ok := exact(row[c.x])
		if !ok || int64(len(bars)) > c.Limit {
			return
		}
		found := &bar{low: cuts.floor(value)}
		if c.color != none {
			found.color = row[c.color]
		}
		id := key{found.low.String(), label(found.color), found.color == nil}
		bars[id] = cmp.Or(bars[id], found)
		bars[id].count++
	})
	return slices.SortedFunc(maps.Values(bars), func(a, b *bar) int {
		return cmp.Or(a.low.Cmp(b.low), strings.Compare(label(a.color), label(b.color)))
	}), cmp.Or(err, c.checkLimit(int64(len(bars))))
}

func (c *chart) condition(cuts bins, b *bar, high *big.Rat) string {
	column := c.Frame.Columns[c.x]
	edge := func(at *big.Rat) string {
		if column.Type == "real" { // a bare 0.7 is compared in double precision, where the real 0.7 is less
			return "'" + at.FloatString(cuts.decimals) + "'"
		}
		return at.FloatString(cuts.decimals)
	}
	condition := fmt.Sprintf("%s >= %s AND %[1]s < %[3]s", sqlname.Quote(column.Name), edge(b.low), edge(high))
	switch {
	case c.color == none:
		return condition
	case b.color == nil:
		return condition + " AND " + sqlname.Quote(c.Frame.Columns[c.color].Name) + " IS NULL"
	}
	return condition + " AND " + sqlname.Quote(c.Frame.Columns[c.color].Name) + " = " + sqlname.Literal(*b.color)
}

func (c *chart) histogram(ctx context.Context) (*Plot, error) {
	cuts, skipped, err := c.chooseBins(ctx)
	if err != nil {
		return nil, err
	}
	bars, err := c.countBars(ctx, cuts)
	if err != nil {
		return nil, err
	}
	fields, name := c.fields("from", "to", "rows", "where"), c.Frame.Columns[c.x].Name
	step, _ := cuts.step.Float64()
	encoding := object{
		"x":       object{"field": "from", "type": "quantitative", "title": c.title(c.x), "bin": object{"binned": true, "step": step}},
		"x2":      object{"field": "to"},
		"y":       object{"field": "rows", "type": "quantitative", "stack": "zero", "axis": object{"tickMinStep": 1}},
		"tooltip": []object{{"field": "rows", "type": "quantitative"}, {"field": "where", "type": "nominal", "title": "select with"}},
	}
	if c.color != none {
		encoding["color"] = object{"field": fields[c.color], "type": "nominal", "title": c.title(c.color), "sort": nil}
	}
	var values []object
	for _, b := range bars {
		high := new(big.Rat).Add(b.low, cuts.step)
		from, _ := b.low.Float64()
		to, _ := high.Float64()
		datum := object{
			"from": max(from, -math.MaxFloat64), "to": min(to, math.MaxFloat64), "rows": b.count,
			"where": `where="` + strings.ReplaceAll(c.condition(cuts, b, high), `"`, `""`) + `"`,
		}
		if c.color != none {
			datum[fields[c.color]] = shownLabel(b.color)
		}
		values = append(values, datum)
	}
	summary := fmt.Sprintf("A histogram of %s, from %d row(s) of %s.", name, c.Frame.Rows.Len()-skipped, c.Frame.Name)
	return c.finish(summary, values, object{"type": "bar"}, encoding, skipped)
}
