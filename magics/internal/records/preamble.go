package records

import (
	"bytes"
	"regexp"
	"slices"
	"sync"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

// maxPreamble is how many rows down a header is looked for.
const maxPreamble = 50

// figureColumns says which columns hold numbers, dates and the like in nearly all of some rows.
func figureColumns(rows []row) []bool {
	var counts [][figure + 1]int
	for _, r := range rows[:min(len(rows), maxPreamble)] {
		for i, cell := range r.cells {
			if i == len(counts) {
				counts = append(counts, [figure + 1]int{})
			}
			// A line with one value among wider ones is a footer or the like, which says nothing of its column.
			if shape := shapeOf(cell); shape != word || filled(r.cells) > 1 && len(r.cells) >= len(rows[0].cells) || filled(rows[0].cells) == 1 {
				counts[i][shape]++
			}
		}
	}
	figures := make([]bool, len(counts))
	for i, count := range counts {
		figures[i] = count[figure] > 0 && count[figure] >= 2*count[word] && shapeOf(rows[0].at(i)) != word
	}
	return figures
}

// headingEvidence counts the words that a row has above columns of figures. It is 0 if the row has a figure itself.
func headingEvidence(r row, below []row) (words int) {
	if slices.ContainsFunc(r.cells, func(cell Cell) bool { return shapeOf(cell) == figure && !IsYear(string(cell.Text)) }) {
		return 0
	}
	for i, figures := range figureColumns(below) {
		if figures && shapeOf(r.at(i)) == word {
			words++
		}
	}
	return words
}

func isComment(first Cell) bool {
	if first.Kind != Plain {
		return false
	}
	switch text := first.Text; text[0] {
	case '#':
		return !IsMissing(text)
	case '/', '-', '%', ';', '`':
		return slices.ContainsFunc([]string{"// ", "-- ", "% ", "; ", "```"}, func(mark string) bool { return bytes.HasPrefix(text, []byte(mark)) })
	}
	return false
}

// isProse tells "# a remark" from a value such as #ff0000.
func isProse(first Cell) bool {
	return isComment(first) && (first.Text[0] != '#' || len(first.Text) > 1 && (first.Text[1] == ' ' || first.Text[1] == '#'))
}

// isRule spots the line that is drawn below a header, such as ----+-----.
func isRule(cells []Cell) bool {
	return !slices.ContainsFunc(cells, func(cell Cell) bool {
		return cell.Kind != Null && (cell.Kind != Plain || len(cell.Text) < 3 || len(bytes.Trim(cell.Text, "-=+:")) > 0)
	})
}

// leadingComments counts the comments above the header, which may itself start with #.
func leadingComments(rows []row) int {
	count := slices.IndexFunc(rows, func(r row) bool { return !isComment(r.cells[0]) })
	if count < 0 {
		count = len(rows) - 1
	}
	if count == 0 {
		return 0
	}
	next := rows[count]
	if headingEvidence(next, rows[count+1:]) > 0 {
		return count
	}
	at := slices.IndexFunc(rows[:count], func(r row) bool {
		return filled(r.cells) >= filled(next.cells) && len(r.cells) == len(next.cells) && (!isProse(r.cells[0]) && len(r.cells) > 1 || headingEvidence(r, rows[count:]) > 0)
	})
	if last := rows[count-1]; at >= 0 && isProse(rows[at].cells[0]) && len(last.cells) == len(next.cells) {
		return count - 1
	} else if at >= 0 {
		return at
	}
	return count
}

// withoutComments leaves the first rows as they are.
func withoutComments(rows []row, first int) []row {
	return append(rows[:first:first], slices.DeleteFunc(slices.Clone(rows[first:]), func(r row) bool {
		return isProse(r.cells[0]) || len(rows[0].cells) > 1 && isRule(r.cells) || isComment(r.cells[0]) && len(r.cells) < len(rows[0].cells) && len(r.cells) == 1
	})...)
}

// locateHeader returns the header's index.
func locateHeader(rows []row) (int, error) {
	first := countTitles(rows)
	top := rows[first]
	labelled := slices.ContainsFunc(top.cells, func(cell Cell) bool {
		return bytes.HasSuffix(cell.Text, []byte(":")) || shapeOf(cell) == figure && !IsYear(string(cell.Text))
	})
	for at := first + 1; at < min(len(rows)-1, first+maxPreamble); at++ {
		candidate, between, below := rows[at], rows[first+1:at], rows[at+1:]
		evidence := headingEvidence(candidate, below)
		above := headingEvidence(top, between)
		isTable := above > 0 && !labelled && (above >= evidence || len(between) > 2 || !candidate.setOff)
		switch {
		case at == first+1 && !candidate.setOff && isUnits(candidate, below) && !hasGroups(top):
			return first, nil
		case at == first+1 && !candidate.setOff && hasGroups(top) && (evidence > 0 || isYears(top, candidate)):
			return at, nil
		case filled(candidate.cells)*2 <= filled(below[0].cells) || repeatsAbove(candidate, rows[first:at]):
		case evidence == 0:
			if candidate.setOff && labelled && !slices.Contains(figureColumns(rows[at:]), true) {
				return at, nil
			}
		case isTable && candidate.setOff && filled(candidate.cells) > 1:
			return 0, usage.Errorf("The file seems to hold two tables, with headers on lines %d and %d. "+
				"Add header=%[2]d for the second, header=%[1]d skip=%[2]d- for the first, or header=%[1]d if they are one.", top.line, candidate.line)
		case isTable:
		case candidate.setOff || labelled:
			return at, nil
		case evidence > 1 && at <= first+3 && isDistinct(candidate):
			return 0, usage.Errorf("Lines %d and %d both look like a header; the second has %s. Add header=%[2]d if it names the columns, "+
				"header=%[1]d skip=%[2]d if it gives units or the like, or header=%[1]d if it is data.", top.line, candidate.line, quote(candidate.cells))
		}
	}
	if body := rows[first+1:]; len(body) > 1 && body[0].setOff && !slices.ContainsFunc(body[1:], func(r row) bool { return r.setOff }) &&
		isDistinct(body[0]) && filled(body[0].cells) >= max(2, filled(top.cells)) && !slices.Contains(figureColumns(body), true) {
		return 0, usage.Errorf("An empty line parts line %d from the rest, and only words follow. "+
			"Add header=%[1]d if it names the columns, or header=%d if that line does.", top.line, body[0].line)
	}
	return first, nil
}

func isDistinct(r row) bool {
	seen := map[string]bool{}
	for _, cell := range r.cells {
		if len(cell.Text) > 0 && seen[string(cell.Text)] {
			return false
		}
		seen[string(cell.Text)] = true
	}
	return true
}

// repeatsAbove spots a row that shares most of its words with one above it: the header again, or data.
func repeatsAbove(candidate row, above []row) bool {
	return slices.ContainsFunc(above, func(r row) bool {
		same := 0
		for i, cell := range candidate.cells {
			if len(cell.Text) > 0 && bytes.Equal(cell.Text, r.at(i).Text) {
				same++
			}
		}
		return same*2 >= filled(candidate.cells)
	})
}

// countTitles returns how many rows stand above the header: those that fill far fewer cells than the
// table has, or somewhat fewer and are set off from it.
func countTitles(rows []row) int {
	widths, fullest := map[int]int{}, 0
	for _, row := range rows {
		widths[len(row.cells)]++
		fullest = max(fullest, filled(row.cells))
	}
	width := commonest(widths)
	if last := rows[max(0, len(rows)-2):]; width < len(last[0].cells) && len(rows) > 2 && len(last[0].cells) == len(last[1].cells) {
		width = len(last[0].cells) // more lines of title than of table
	}
	fullest = min(fullest, width)
	for i, row := range rows[:len(rows)-1] {
		count, next := filled(row.cells), rows[i+1]
		// pandas and R leave the name of their index column empty.
		indexed := len(row.cells) == width && len(row.cells[0].Text) == 0 && count == fullest-1
		isTitle := count*2 <= fullest || next.setOff && count < fullest && len(row.cells) != width
		if indexed || !isTitle || count > 1 && !next.setOff && headingEvidence(row, rows[i+1:]) > 0 && headingEvidence(next, rows[i+2:]) == 0 && isData(rows[i+1:]) {
			return i
		}
	}
	// Nothing but titles would leave no data, so the first row is the header and the last is a bad row.
	return 0
}

// isData reports whether no row near the top could be a header.
func isData(rows []row) bool {
	for i := range min(len(rows), maxPreamble) {
		if headingEvidence(rows[i], rows[i+1:]) > 0 {
			return false
		}
	}
	return true
}

var unit = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\(.*\)|\[.*\]|in \S+|\S{0,5}[°%‰µμΩ²³℃\p{Sc}]\S{0,5}|` +
		`(([kcmnMGhd]?(m|g|s|[lL]|t|Pa|Hz|Wh?|V|A|J|N|B|mol|bar|cal)[23]?|K|C|F|h|hr|d|min|sec|yr|ft|in|mi|lbs?|oz|ha|dB|pp[mb]|psi|rpm|mph|kph|mmHg|bpm|deg ?[CF]?|pcs)[/ ]?){1,3}|` +
		`(?i:units?|einheit|usd|eur|gbp|chf|jpy|cad|aud|inr|cny|percent|pct|count|pieces|(year|month|week|day|hour|minute|second|degree|dollar|euro|tonne)s|` +
		`[ymd]{2,4}([-./][ymd]{2,4}){2}|hh:mm(:ss)?))$`)
})

// isUnits spots a row with words above columns of figures. They are known units, or else the row's text columns are all empty.
func isUnits(r row, below []row) bool {
	evidence := headingEvidence(r, below)
	if evidence == 0 {
		return false
	}
	if evidence == filled(r.cells) && !figureColumns(below)[0] && len(below[0].cells[0].Text) > 0 {
		return true
	}
	return !slices.ContainsFunc(r.cells, func(cell Cell) bool { return shapeOf(cell) != nothing && !unit().Match(cell.Text) })
}

// hasGroups spots names that stand above several columns: repeated, as merged cells are, or followed by gaps.
func hasGroups(r row) bool {
	start := firstFilled(r.cells)
	for i := start + 1; i < len(r.cells); i++ {
		if len(r.cells[i].Text) == 0 && (start > 0 || firstFilled(r.cells[i:]) > 0) || len(r.cells[i].Text) > 0 && bytes.Equal(r.cells[i].Text, r.cells[i-1].Text) {
			return true
		}
	}
	return false
}

// isYears spots years below the name of their group.
func isYears(groups, r row) bool {
	for i, cell := range r.cells {
		if len(cell.Text) > 0 && !IsYear(string(cell.Text)) && !bytes.Equal(cell.Text, groups.at(i).Text) {
			return false
		}
	}
	return true
}

// needsGroups reports whether the headings alone would leave some column without a name of its own.
func needsGroups(groups, header row) bool {
	if filled(groups.cells) == 1 && firstFilled(groups.cells) <= firstFilled(header.cells) {
		return false
	}
	seen := map[string]bool{}
	for i, cell := range header.cells {
		if text := string(cell.Text); text == "" && len(groups.at(i).Text) > 0 || text != "" && seen[text] || IsYear(text) && hasGroups(groups) {
			return true
		}
		seen[string(cell.Text)] = true
	}
	return false
}

func joinGroups(groups, header row) (headings []Cell) {
	var group []byte
	for i, cell := range header.cells {
		if above := groups.at(i).Text; len(above) > 0 || len(cell.Text) == 0 {
			group = above
		}
		if !bytes.Equal(group, cell.Text) {
			cell.Text = bytes.TrimSpace(slices.Concat(group, []byte(" "), cell.Text))
		}
		if headings = append(headings, cell); len(header.cells[i].Text) == 0 || bytes.Equal(group, cell.Text) {
			group = nil // a name for one column alone
		}
	}
	return headings
}
