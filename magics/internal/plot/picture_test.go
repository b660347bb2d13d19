package plot

import (
	"encoding/base64"
	"image"
	"image/png"
	"strings"
	"testing"
)

func decodePicture(t *testing.T, request Request) image.Image {
	t.Helper()
	drawn, _ := mustDraw(t, request)
	encoded, _ := drawn.Picture["image/png"].(string)
	picture, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded)))
	if err != nil {
		t.Fatalf("%s: %v", drawn.Summary, err)
	}
	return picture
}

// area counts the pixels in the palette's nth colour.
func area(picture image.Image, n int) (pixels float64) {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if picture.At(x, y) == rgb(palette[n]) {
				pixels++
			}
		}
	}
	return pixels
}

func TestBarsInThePictureAreToScale(t *testing.T) {
	frame := frameOf("city text, n numeric", "a|2", "b|-1", "a|1")
	for _, y := range []string{"n", "city"} {
		picture := decodePicture(t, Request{Kind: "bar", Frame: frame, Y: y, Color: "city"})
		if ratio := area(picture, 0) / area(picture, 1); !(ratio > 2.85 && ratio < 3.15) {
			t.Errorf("y=%s: the bars of 3 and -1 are as %.2f to 1", y, ratio)
		}
	}
}

func TestEveryScaleHasAPicture(t *testing.T) {
	for _, request := range []Request{
		{Kind: "hist", Frame: frameOf("n numeric", "0.001", "0.002")},
		{Kind: "bar", Frame: frameOf("n numeric", "1e40")},
		{Kind: "scatter", Frame: frameOf("a numeric, b numeric", "100000000000000000|0", "100000000000000016|0")},
		{Kind: "line", Frame: frameOf("day date, n numeric", "0001-01-01|1", "9999-12-31|2")},
		{Kind: "line", Frame: frameOf("at timestamp, n numeric", "2026-01-01 23:59:59.5|1")},
	} {
		if area(decodePicture(t, request), 0) == 0 {
			t.Errorf("the %s plot of %v shows no mark", request.Kind, request.Frame.Columns)
		}
	}
	for _, rows := range [][]string{{"1e308", "-1e308"}, {"NaN"}} {
		if drawn, _ := mustDraw(t, Request{Kind: "line", Frame: frameOf("n numeric", rows...)}); drawn.Picture != nil {
			t.Errorf("%v cannot be scaled, but has a picture", rows)
		}
	}
}

func TestOtherScriptsAreLeftToTheBrowser(t *testing.T) {
	drawn, _ := mustDraw(t, Request{Kind: "bar", Frame: frameOf("city text, n numeric", "東京<b>\x01|2")})
	if svg, _ := drawn.Picture["image/svg+xml"].(string); !strings.Contains(svg, ">東京&lt;b&gt; <") {
		t.Errorf("got %v", drawn.Picture)
	}
}
