package display

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
)

// termWriter writes polynomials, with at most so many terms of the outermost sum and of each sum inside it.
type termWriter struct {
	name         func(string) string
	outer, inner int
}

// inFull is the writer for scripts.
var inFull = termWriter{func(name string) string { return name }, math.MaxInt, math.MaxInt}

func (v *derivationView) writer() termWriter {
	const innerTerms = 12
	return termWriter{v.variable, maxDrawnRows, innerTerms}
}

func (w termWriter) sum(polynomial provenance.Polynomial) string {
	var terms []string
	for _, term := range polynomial.Terms[:min(len(polynomial.Terms), w.outer)] {
		terms = append(terms, w.term(term))
	}
	return cmp.Or(joinCut(terms, " + ", polynomial.Count), "0")
}

// operand puts a sum of several terms in parentheses.
func (w termWriter) operand(polynomial provenance.Polynomial) string {
	if polynomial.Count > 1 {
		return "(" + w.sum(polynomial) + ")"
	}
	return w.sum(polynomial)
}

// term writes a term as 2·t(r)²·(1 ∸ t(s)).
func (w termWriter) term(term provenance.Term) string {
	var factors []string
	for rest := term.Variables; len(rest) > 0; {
		power := 1
		for power < len(rest) && rest[power] == rest[0] {
			power++
		}
		factor := w.name(rest[0])
		if power > 1 {
			factor += strings.Map(func(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }, strconv.Itoa(power))
		}
		factors, rest = append(factors, factor), rest[power:]
	}
	if w.outer = w.inner; term.Once.Count > 0 {
		factors = append(factors, "δ("+w.sum(term.Once)+")")
	}
	for _, difference := range term.Differences {
		factors = append(factors, "("+w.operand(difference.Left)+" ∸ "+w.operand(difference.Right)+")")
	}
	if term.Absent.Count > 0 {
		factors = append(factors, "(1 ∸ "+w.operand(term.Absent)+")")
	}
	if term.Fixed.Count > 0 {
		factors = append(factors, "["+w.sum(term.Fixed)+"]")
	}
	if coefficient := term.Coefficient.String(); coefficient != "1" || factors == nil {
		factors = append([]string{coefficient}, factors...)
	}
	return strings.Join(factors, "·")
}

// aggregate writes one of a group's aggregates as a sum of terms, each with its value: sum(qty) = t(p)⊗2 + t(r)⊗5.
func (w termWriter) aggregate(group provenance.Group, i int) string {
	sql := group.Aggregates[i]
	function, argument, _ := strings.Cut(sql, "(")
	adds := (function == "sum" || function == "count") && !strings.HasPrefix(argument, "DISTINCT ")
	var terms []string
	shown := group.Terms[:min(len(group.Terms), w.outer)]
	for _, term := range shown {
		switch value := term.Values[i]; {
		case value == nil && adds:
		case value == nil:
			terms = append(terms, w.term(term)+"⊗NULL")
		case function == "count" && adds:
			terms = append(terms, w.term(term)+"⊗1")
		default:
			terms = append(terms, w.term(term)+"⊗"+*value)
		}
	}
	text := cmp.Or(joinCut(terms, " + ", len(terms)+group.Count-len(shown)), "no term")
	if adds {
		return sql + " = " + text
	}
	return sql + " is taken over " + text
}

// anyTerm reports whether a polynomial has a term of some kind, at any depth.
func anyTerm(polynomial provenance.Polynomial, is func(provenance.Term) bool) bool {
	return slices.ContainsFunc(polynomial.Terms, func(term provenance.Term) bool {
		return is(term) || anyTerm(term.Once, is) || anyTerm(term.Absent, is) || anyTerm(term.Fixed, is) ||
			slices.ContainsFunc(term.Differences, func(d provenance.Difference) bool { return anyTerm(d.Left, is) || anyTerm(d.Right, is) })
	})
}

// notationKeys explains the signs that the drawn rows use.
func (v *derivationView) notationKeys() {
	for _, sign := range []struct {
		key string
		in  func(provenance.Term) bool
	}{
		{"1 ∸ x is 1 if x is absent, and 0 if it is there; a term that is 0 now would count if rows were deleted", func(t provenance.Term) bool { return t.Absent.Count > 0 }},
		{"x ∸ y is the copies of x less those of y, and never below 0", func(t provenance.Term) bool { return t.Differences != nil }},
		{"[x] is a subquery's value, which comes from x and is held fixed", func(t provenance.Term) bool { return t.Fixed.Count > 0 }},
	} {
		if slices.ContainsFunc(v.drawn, func(row provenance.DerivedRow) bool { return anyTerm(row.Polynomial, sign.in) }) {
			v.Caption(sign.key)
		}
	}
	if slices.ContainsFunc(v.drawn, func(row provenance.DerivedRow) bool { return row.Absent != nil }) {
		v.Caption("not x: the set is enough only while x is absent")
	}
}

func (v *derivationView) group(group provenance.Group) {
	const longestSum = 160
	table := NewTable("term")
	for i, sql := range group.Aggregates {
		column := provenance.Column{Name: v.clipped(sql)}
		if shown := group.Columns[i]; shown >= 0 {
			column.Type, column.Numeric = "shown as "+v.request.Frame.Columns[shown].Name, v.request.Frame.Columns[shown].Numeric
		}
		table.Columns = append(table.Columns, column)
	}
	for _, term := range group.Terms[:min(len(group.Terms), maxDrawnRows)] {
		values, _ := clipRow(term.Values, v.settings.DisplayWidth)
		text := v.writer().term(term)
		if term.Blocked {
			text += ", which is 0 now"
		}
		table.Rows = append(table.Rows, append(provenance.Row{&text}, values...))
	}
	v.Table(table)
	summed := false
	for i := range group.Aggregates {
		if text := v.writer().aggregate(group, i); len([]rune(text)) <= longestSum {
			v.Paragraph(text)
			summed = true
		}
	}
	if summed {
		v.Caption("x⊗5 gives the value 5 once for each time that x is there")
	}
	if anyTerm(group.Polynomial, func(term provenance.Term) bool { return term.Once.Count > 0 }) {
		v.Caption("δ(…) counts once, however many terms it has: an inner DISTINCT, group or subquery merges them into one row")
	}
}

func (v *derivationView) shares(shares []provenance.Share) {
	const longestFraction = 24
	var bars []bar
	for _, share := range shares[:min(len(shares), maxDrawnRows)] {
		size, _ := share.Value.Float64()
		drawn := bar{label: v.variable(share.Variable), size: size, value: shareText(share.Value)}
		if exact := share.Value.RatString(); len(exact) <= longestFraction && !share.Value.IsInt() {
			drawn.detail = exact
		}
		bars = append(bars, drawn)
	}
	if bars == nil {
		v.Paragraph("No row of the players takes part.")
		return
	}
	v.barChart(bars)
}

// shareText has six decimals, or six significant digits if those would all be 0.
func shareText(share *big.Rat) string {
	text := share.FloatString(6)
	if share.Sign() != 0 && strings.Trim(text, "-0.") == "" {
		return new(big.Float).SetPrec(64).SetRat(share).Text('g', 6)
	}
	return text
}
