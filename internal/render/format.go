package render

import (
	"context"
	"strings"

	"spps/internal/render/chart"
)

// Format is a way to write an answer. The zero value is JSON.
type Format int

// The formats.
const (
	AsJSON Format = iota
	AsNDJSON
	AsCSV
	AsSVG
	AsPNG
)

var formats = [...]struct{ name, mediaType string }{
	AsJSON:   {"json", "application/json"},
	AsNDJSON: {"ndjson", "application/x-ndjson"},
	AsCSV:    {"csv", "text/csv"},
	AsSVG:    {"svg", "image/svg+xml"},
	AsPNG:    {"png", "image/png"},
}

// FormatNames lists the formats for a message.
const FormatNames = "json, ndjson, csv, svg or png"

// FormatNamed returns the format of a name in any letter case.
func FormatNamed(name string) (Format, bool) {
	for format, known := range formats {
		if strings.EqualFold(name, known.name) {
			return Format(format), true
		}
	}
	return AsJSON, false
}

// FormatCount is the number of formats, whose values run from 0.
const FormatCount = len(formats)

// MediaType is the format's type and subtype, without parameters.
func (f Format) MediaType() string { return formats[f].mediaType }

// ContentType is the header of an answer in this format.
func (f Format) ContentType() string {
	if f == AsCSV { // a text type would otherwise be read as Latin-1
		return formats[f].mediaType + "; charset=utf-8"
	}
	return formats[f].mediaType
}

// IsPicture reports whether the format is SVG or PNG.
func (f Format) IsPicture() bool { return f == AsSVG || f == AsPNG }

// Encode writes an answer in a format. Its error is ErrNotFinite or that of ctx.
func Encode(ctx context.Context, answer Answer, format Format, timing Timing) ([]byte, error) {
	if format == AsJSON || format == AsNDJSON {
		return answer.JSON(timing)
	}
	if err := answer.check(); err != nil {
		return nil, err
	}
	if format == AsCSV {
		return answer.csv(), nil
	}
	return draw(ctx, answer.figure(ctx), format)
}

func draw(ctx context.Context, figure *chart.Figure, format Format) ([]byte, error) {
	if format == AsSVG {
		return figure.SVG(ctx)
	}
	return figure.PNG(ctx)
}
