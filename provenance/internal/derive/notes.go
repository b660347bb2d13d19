package derive

import (
	"strconv"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
)

// noteMeaning says what the polynomial, the witnesses and the values leave out.
func (d *deriving) noteMeaning(semantics Semantics) {
	g := d.graph
	if g.Respelled {
		d.Note("A view or subquery has rows whose values are equal but are written differently, as 1.0 and 1.00 are. They are traced as one row, " +
			"although the query may tell them apart, so there may be derivations here that it does not use.")
	}
	if semantics == Where && d.Semiring == "" {
		return
	}
	witnesses := semantics == Why || semantics == MinWhy
	needsAll := witnesses || d.Semiring == "tropical" || d.Semiring == "security"
	if !semantics.shares() || d.Semiring != "" {
		d.noteHeld(needsAll)
	}
	switch {
	case g.Aggregates && !g.UsesAggregates && (witnesses || semantics.shares() || d.Semiring != ""):
		d.Note("This is about the row's group. One derivation is enough for the group to have rows, but its aggregates' values depend on them all.")
	case g.Merges && d.Semiring == "counting":
		d.Note("This counts derivations. DISTINCT, UNION, INTERSECT, EXCEPT, GROUP BY, EXISTS and IN give one row for several of them, " +
			"so the result may hold the row fewer times.")
	}
	if g.Windows && !g.UsesWindows {
		d.Note("This is about the row itself. The values of its window functions are held fixed, although they depend on other rows too.")
	}
	if g.Blurred && g.Aggregates {
		d.Note("An inner DISTINCT, UNION or GROUP BY compares a value that depends on the order in which rows arrive. " +
			"Rows that differ only in it stand together in one δ(...), so the terms may count fewer rows than the aggregate took.")
	}
	if g.Cut {
		d.Note("The LIMIT or OFFSET only picks the rows to show. These are their derivations in the query without it.")
	}
}

func (d *deriving) noteHeld(needsAll bool) {
	g := d.graph
	switch {
	case g.UsesAggregates && needsAll:
		d.Note("The query uses an aggregate's value, as HAVING does. That is held fixed, so the whole group counts as needed, although fewer rows might do.")
	case g.UsesAggregates:
		d.Note("Each group stands for the sum over its rows. The query also uses an aggregate's value, as HAVING does, " +
			"and that depends on the whole group: one term alone need not give the row.")
	}
	switch {
	case g.Values && needsAll:
		d.Note("A subquery's value is held fixed, so all the rows behind it count as needed, although fewer might do.")
	case g.Values:
		d.Note("A subquery's value is held fixed in the polynomial, although it depends on the rows behind it.")
	}
	if g.UsesWindows {
		d.Note("These are the derivations of the row itself. The values of the window functions are held fixed, although other rows could change them, and so the result.")
	}
	if g.Limits {
		d.Note("These are the derivations of the row itself. Which rows an inner LIMIT or a DISTINCT ON keeps is held fixed, although other rows could take their places.")
	}
	if g.Partial {
		d.Note("Only the derivations that hold now are listed, without the rows that would block them. " +
			"The others are too many, lie inside a recursion, or make an expression fail.")
	}
}

// whatIsHeld names something that keeps the formulas from deciding whether the query gives a row.
func (d *deriving) whatIsHeld() string {
	switch g := d.graph; {
	case g.Values:
		return "a subquery's value"
	case g.UsesAggregates:
		return "an aggregate's value"
	case g.UsesWindows:
		return "a window function's value"
	case g.Limits:
		return "the rows that a LIMIT or DISTINCT ON keeps"
	case g.Partial:
		return "the rows that a negation keeps out"
	case g.Respelled:
		return "the way that equal values are written"
	}
	return "the number of copies that EXCEPT ALL leaves"
}

// noteMultiplicities says why a count is not the number of times that the frame shows the row, unless another note does.
func (d *deriving) noteMultiplicities(counts []string) {
	if d.graph.Merges {
		return
	}
	copies, rows := map[string]int{}, d.Frame.Rows
	for _, row := range d.picked.Rows {
		copies[kept.Key(row)] = 0
	}
	fault.Check(rows.Scan(kept.All(rows), func(row kept.Row) error {
		if times, picked := copies[kept.Key(row)]; picked {
			copies[kept.Key(row)] = times + 1
		}
		return nil
	}))
	for i, position := range d.positions {
		if times := strconv.Itoa(copies[kept.Key(d.picked.Rows[position])]); times != counts[position] {
			d.Note("Row %d counts %s, while the number of its copies in the frame is %s, because %s.", d.numbers[i], counts[position], times, d.whyCountsDiffer())
			return
		}
	}
}

func (d *deriving) whyCountsDiffer() string {
	switch g := d.graph; {
	case g.Cut || g.Limits:
		return "equal rows are counted together, whichever of them a LIMIT or DISTINCT ON keeps"
	case g.Windows:
		return "rows that a window function cannot tell apart are counted together"
	case !g.Respelled && (!d.Unchanged || d.Unsteady != ""):
		return "the data has changed, or rows are counted together whose equal values are written differently"
	}
	return "rows are counted together whose equal values are written differently"
}
