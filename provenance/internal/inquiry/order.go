package inquiry

import (
	"github.com/rowtrace/rowtrace/provenance/internal/bind"
	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// Filter is Where for the text of filter=.
func (in *Inquiry) Filter(text string, source *rule.Source, otherNames ...string) *rule.Expr {
	fragment := bind.ParseCondition(in.standardText(text))
	if fragment == nil {
		fault.Throw(fault.New(fault.Usage, `filter= takes one SQL condition and nothing more, as in filter="price > 100".`))
	}
	return in.bindFragment("filter=", fragment, source, otherNames, func(exprs []*rule.Expr) *rule.Query {
		refuseUnshown(source, exprs)
		return &rule.Query{Body: rule.Body{Where: exprs}}
	})[0]
}

// Order binds the text of order= to the columns of a source, which also goes by the other names.
func (in *Inquiry) Order(text string, source *rule.Source, otherNames ...string) (order []rule.Sort) {
	columns := source.Readable()
	fragment, keys := session.ParseOrder(in.standardText(text), len(columns))
	in.bindFragment("order=", fragment, source, otherNames, func(exprs []*rule.Expr) *rule.Query {
		refuseUnshown(source, exprs)
		for i, key := range keys {
			if order = append(order, rule.Sort{Expr: exprs[i], Direction: key.Direction}); key.Position > 0 {
				order[i].Expr = columns[key.Position-1].Ref()
			}
		}
		return &rule.Query{Order: order}
	})
	return order
}

// refuseUnshown keeps expressions to the columns that an answer has.
func refuseUnshown(source *rule.Source, exprs []*rule.Expr) {
	for _, c := range rule.Reads(exprs...) {
		if c.Source == source && (c.Index < 0 || c.Denied) {
			fault.Refuse("It can read only those columns.")
		}
	}
}
