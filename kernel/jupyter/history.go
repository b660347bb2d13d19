package jupyter

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

const (
	historySession  = 1 // history is kept in memory, so there are no earlier sessions
	maxHistoryBytes = 8 << 20
)

type history struct {
	entries []historyEntry
	bytes   int
}

type historyEntry struct {
	line int
	code string
}

type historyQuery struct {
	Access               string `json:"hist_access_type"`
	Output, Unique       bool
	Session, Start, Stop int
	N                    *int
	Pattern              string
}

func (h *history) add(line int, code string) {
	h.entries, h.bytes = append(h.entries, historyEntry{line, code}), h.bytes+len(code)
	for h.bytes > maxHistoryBytes {
		h.bytes -= len(h.entries[0].code)
		h.entries = slices.Delete(h.entries, 0, 1)
	}
}

func (h *history) reply(content json.RawMessage) (object, error) {
	query := historyQuery{Pattern: "*"}
	if err := json.Unmarshal(content, &query); err != nil {
		return nil, err
	}
	glob, err := regexp.Compile("(?s)^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(query.Pattern)) + "$")
	if err != nil {
		return nil, err
	}
	found, seen := [][]any{}, map[string]bool{}
	for _, entry := range slices.Backward(h.entries) {
		if query.Access != "range" && query.N != nil && len(found) >= *query.N {
			break
		}
		if query.Access == "range" && !query.covers(entry.line) ||
			query.Access == "search" && (!glob.MatchString(entry.code) || query.Unique && seen[entry.code]) {
			continue
		}
		seen[entry.code] = true
		var value any = entry.code
		if query.Output {
			value = []any{entry.code, nil}
		}
		found = append(found, []any{historySession, entry.line, value})
	}
	slices.Reverse(found)
	return object{"history": found}, nil
}

func (q historyQuery) covers(line int) bool {
	return (q.Session == 0 || q.Session == historySession) && line >= q.Start && (q.Stop == 0 || line < q.Stop)
}
