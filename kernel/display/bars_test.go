package display

import (
	"math"
	"strings"
	"testing"
)

func TestBarsAreScaledAndEscaped(t *testing.T) {
	d := &Document{}
	d.barChart([]bar{{"<b>", 8, "8", "twice"}, {"loss", -2, "-2", ""}, {"odd", math.NaN(), "NaN", ""}})
	bundle := d.Bundle()
	want := "  <b>     8  ████████████████  twice\n  loss   -2  ░░░░\n  odd   NaN"
	if text := bundle["text/plain"]; text != want {
		t.Errorf("got\n%s\nwant\n%s", text, want)
	}
	markup := bundle["text/html"].(string)
	if strings.Contains(markup, "<b>") || !strings.Contains(markup, "width:160px") || !strings.Contains(markup, "width:40px") {
		t.Error(markup)
	}
}
