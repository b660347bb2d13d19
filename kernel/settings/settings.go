// Package settings holds what %config can change.
package settings

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// Settings are a kernel's current values. All describes each.
type Settings struct {
	DisplayRows    int64
	DisplayColumns int64
	DisplayWidth   int64
	Notices        int64
	OutputSize     int64
	StatementSize  int64
	FrameStorage   int64
	Derivations    int64
	// Expanded and Timing are switched by psql's \x and \timing.
	Expanded, Timing bool
	// Unclickable is for outputs in a notebook whose cells do not run in this kernel.
	Unclickable bool
}

// Setting describes one of the Settings.
type Setting struct {
	Name, Help string

	initial, most int64
	isSize        bool
	field         func(*Settings) *int64
}

// All lists the settings.
var All = []Setting{
	{"display_rows", "Rows shown of a result, and of each table in a provenance", 50, 100_000, false, func(s *Settings) *int64 { return &s.DisplayRows }},
	{"display_columns", "Columns shown of a table", 60, 2000, false, func(s *Settings) *int64 { return &s.DisplayColumns }},
	{"display_width", "Characters shown of a value", 300, 1 << 30, false, func(s *Settings) *int64 { return &s.DisplayWidth }},
	{"notices", "Notices shown of a cell; also command tags, and results", 200, 1_000_000, false, func(s *Settings) *int64 { return &s.Notices }},
	{"output_size", "Rows in one output, as with limit=all or rows=all", 16 << 20, 1 << 30, true, func(s *Settings) *int64 { return &s.OutputSize }},
	{"statement_size", "Text of one statement", 16 << 20, 128 << 20, true, func(s *Settings) *int64 { return &s.StatementSize }},
	{"frame_storage", "Rows of all frames together; large ones are kept on disk", 16 << 30, 1 << 50, true, func(s *Settings) *int64 { return &s.FrameStorage }},
	{"derivations", "Derivations listed for semantics=, in each join and in each polynomial", provenance.DefaultDerivations, 100_000_000, false, func(s *Settings) *int64 { return &s.Derivations }},
}

// Defaults returns the settings of a new kernel.
func Defaults() *Settings {
	settings := &Settings{}
	for _, setting := range All {
		*setting.field(settings) = setting.initial
	}
	return settings
}

// Value formats the setting as Set reads it.
func (s Setting) Value(settings *Settings) string { return s.format(*s.field(settings)) }

func (s Setting) format(value int64) string {
	if s.isSize {
		return FormatSize(value)
	}
	return strconv.FormatInt(value, 10)
}

// Set reads a number, a size such as 64MB, or "default".
func (s Setting) Set(settings *Settings, text string) error {
	value, err := strconv.ParseInt(text, 10, 64)
	if s.isSize {
		value, err = parseSize(text)
	}
	if text == "default" {
		value, err = s.initial, nil
	}
	if err != nil || value < 1 || value > s.most {
		return usage.Errorf("%s takes a value from %s to %s, or default; not %q.", s.Name, s.format(1), s.format(s.most), usage.Shorten(text))
	}
	*s.field(settings) = value
	return nil
}

// As in PostgreSQL, each unit is 1024 of the one before.
var units = []string{"B", "kB", "MB", "GB", "TB"}

func parseSize(text string) (int64, error) {
	scale := 1.0
	for power, unit := range slices.Backward(units) {
		if number, found := strings.CutSuffix(strings.ToLower(text), strings.ToLower(unit)); found {
			text, scale = number, math.Pow(1024, float64(power))
			break
		}
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(number >= 0 && number*scale < math.MaxInt64) {
		return 0, strconv.ErrSyntax
	}
	return int64(number * scale), nil
}

// FormatSize writes a number of bytes with a unit, as 16MB or 1.5kB.
func FormatSize(bytes int64) string {
	size, power := float64(bytes), 0
	for size >= 1024 && power < len(units)-1 {
		size, power = size/1024, power+1
	}
	return strings.TrimSuffix(strconv.FormatFloat(size, 'f', 1, 64), ".0") + units[power]
}
