package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func tickTexts(s *scale) (texts []string) {
	for _, tick := range s.ticks {
		if !tick.IsMinor() {
			texts = append(texts, tick.Label)
		}
	}
	return texts
}

func TestTicks(t *testing.T) {
	for _, test := range []struct {
		axis Axis
		data extent
		want string
	}{
		{Axis{}, extent{-0.1, 0.25}, "x: −0.1 0 0.1 0.2"},
		{Axis{}, extent{0, 4.8e-20}, "x / 10⁻²¹: 0 20 40"},
		{Axis{}, extent{1e9, 1e9 + 2}, "x − 10⁹: 0 1 2"},
		{Axis{}, extent{-5 - 3e-9, -5}, "(x + 5) / 10⁻⁹: −3 −2 −1 0"},
		{Axis{Noise: 1e-9}, extent{1, 1 + 1e-9}, "x: 0.9 1.0 1.1"},
		{Axis{Noise: 1e-15}, extent{-1e-16, 2e-16}, "x: −1 0 1"},
		{Axis{Whole: true}, extent{0, 1}, "x: 0 1"},
		{Axis{Log: true}, extent{1e-3, 1e3}, "x: 10⁻² 10⁰ 10²"},
		{Axis{Log: true}, extent{2, 40}, "x: 3 10 30"},
		{Axis{Log: true}, extent{-10, 10}, "x: −10 0 10"},
	} {
		test.axis.Label = "x"
		s := newScale(test.axis, test.data, 4)
		if got := s.label + ": " + strings.Join(tickTexts(s), " "); got != test.want {
			t.Errorf("%v: got %q, want %q", test.data, got, test.want)
		}
	}
}

func TestAnyRangeHasShortDistinctTicks(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	ranges := []extent{{0, 0}, {0, 5e-324}, {-math.MaxFloat64, math.MaxFloat64}, {math.MaxFloat64, math.MaxFloat64}}
	for range 5000 {
		lo := random.NormFloat64() * math.Pow10(random.IntN(600)-300)
		ranges = append(ranges, extent{lo, lo + math.Abs(lo)*random.Float64()*math.Pow10(random.IntN(22)-18)})
	}
	for k, data := range ranges {
		s := newScale(Axis{Log: k%3 == 2, Tight: k%2 == 1}, data, verticalSteps)
		texts := tickTexts(s)
		tooLong := func(text string) bool { return len([]rune(text)) > 8 }
		if len(texts) < 2 || len(slices.Compact(slices.Clone(texts))) < len(texts) || slices.ContainsFunc(texts, tooLong) ||
			!(s.place(data.lo) >= 0 && s.place(data.hi) <= 1) {
			t.Fatalf("%v: %q has the ticks %q", data, s.label, texts)
		}
	}
}

// A sign that the font lacks is left blank in a PNG, which can change a number.
func TestFontHasEverySignThatIsDrawn(t *testing.T) {
	style := textStyle(tickText)
	face := style.Handler.Cache().Lookup(style.Font, tickText).Face
	for _, part := range stretchesOf("λΦ−×…|" + powerOfTen(-1234567890) + Subscript(1234567890)) {
		for _, sign := range part.text {
			if glyph, err := face.GlyphIndex(nil, sign); glyph == 0 || err != nil {
				t.Errorf("the font lacks %q", sign)
			}
		}
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	const hostile = `</text><script>"&$\frac{`
	figure := Figure{X: Axis{Label: hostile}, Panels: []Panel{{Message: hostile}}, Legend: []Entry{{Label: hostile}}, Notes: []string{hostile}}
	svg, err := figure.SVG(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	found := 0
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && string(text) == hostile {
			found++
		}
	}
	if found != 4 || bytes.Contains(svg, []byte("<script")) || bytes.Count(svg, []byte("textLength")) != found || !bytes.Contains(svg, []byte("sans-serif")) {
		t.Errorf("the text is there %d times in %s", found, svg)
	}
}

func TestFieldIsDrawnUpright(t *testing.T) {
	bar := &Bar{Lo: 0, Hi: 1}
	// The upper right corner alone is high.
	field := Field{X: []float64{0, 1, 2}, Y: []float64{0, 1, 2}, Values: [][]float64{{0, 0, 0}, {0, 0, 0}, {0, 0, 9}}, Bar: bar}
	figure := Figure{Panels: []Panel{{Layers: []Layer{field}}}}
	encoded, err := figure.PNG(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		t.Fatal(err)
	}
	for at, value := range map[[2]int]float64{{850, 100}: 1, {200, 100}: 0, {850, 500}: 0} {
		if got, want := picture.At(at[0], at[1]), bar.Shade(value); color.NRGBAModel.Convert(got) != color.NRGBAModel.Convert(want) {
			t.Errorf("pixel %v is %v, want %v", at, got, want)
		}
	}
	if svg, _ := figure.SVG(t.Context()); !bytes.Contains(svg, []byte("data:image/png;")) {
		t.Error("the SVG does not call its image a PNG")
	}
}

func TestSizeOfAFigureIsBoundedByItsPixels(t *testing.T) {
	points, jumps := make([]Point, 200_000), make([]float64, 200_000)
	for k := range points {
		points[k], jumps[k] = Point{float64(k), float64(k % 2)}, float64(k)
	}
	figure := Figure{Panels: []Panel{{Layers: []Layer{Line{Points: points}, Dots{Points: points}, Uprights{jumps}}}}}
	if svg, err := figure.SVG(t.Context()); err != nil || len(svg) > 500_000 {
		t.Errorf("got %d bytes, %v", len(svg), err)
	}
}
