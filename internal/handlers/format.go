package handlers

import (
	"net/http"
	"slices"
	"strings"

	"spps/internal/render"
)

// otherTypes are the media types, besides JSON, that the contract lets the Accept header ask for.
var otherTypes = []string{"text/csv", "image/svg+xml", "image/png", "application/x-ndjson"}

// checkFormat refuses a request that asks for its answer in a format other than JSON. The format
// parameter goes before the Accept header.
func checkFormat(r *http.Request) *render.Problem {
	switch format := strings.ToLower(r.URL.Query().Get("format")); format {
	case "json":
		return nil
	case "":
	default:
		return unsupported("the format %.20q is not supported yet; leave it out, or ask for format=json", format)
	}
	other := ""
	for accepted := range strings.SplitSeq(strings.Join(r.Header.Values("Accept"), ","), ",") {
		mediaType, _, _ := strings.Cut(accepted, ";")
		mediaType = strings.ToLower(strings.TrimSpace(mediaType))
		if mediaType == jsonType || mediaType == "application/*" || mediaType == "*/*" {
			return nil
		}
		if slices.Contains(otherTypes, mediaType) {
			other = mediaType
		}
	}
	if other != "" {
		return unsupported("answers as %s are not supported yet; accept %s", other, jsonType)
	}
	return nil
}
