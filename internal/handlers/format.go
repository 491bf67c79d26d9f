package handlers

import (
	"mime"
	"net/http"
	"strconv"
	"strings"

	"spps/internal/render"
	"spps/internal/spec"
)

// formatOf returns the format that a request asks for. The parameter goes before the Accept header.
func formatOf(r *http.Request) (render.Format, *render.Problem) {
	name := ""
	if r.URL.RawQuery != "" {
		name = r.URL.Query().Get("format")
	}
	if name == "" {
		return accepted(r.Header["Accept"]), nil
	}
	format, known := render.FormatNamed(name)
	if !known {
		return format, problem(http.StatusUnprocessableEntity, string(spec.InvalidRequest),
			"the parameter format is %.20q; give %s", name, render.FormatNames)
	}
	return format, nil
}

// accepted returns the format with the highest weight. Among equals it takes the first that is
// named outright, and if none is acceptable, JSON.
func accepted(header []string) render.Format {
	best, highest, named := render.AsJSON, 0.0, false
	if len(header) == 1 && (header[0] == "*/*" || header[0] == jsonType) {
		return best
	}
	for _, line := range header {
		for entry := range strings.SplitSeq(line, ",") {
			mediaRange, parameters, _ := mime.ParseMediaType(entry) // a faulty entry matches nothing
			format, matches := render.FormatMatching(mediaRange)
			weight, err := strconv.ParseFloat(parameters["q"], 64)
			if err != nil {
				weight = 1
			}
			outright := !strings.HasSuffix(mediaRange, "*")
			if matches && weight > 0 && (weight > highest || weight == highest && outright && !named) {
				best, highest, named = format, weight, outright
			}
		}
	}
	return best
}
