package spec

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestSeriesAndGrids(t *testing.T) {
	type axis = []float64
	for members, want := range map[string]Request{
		`"series": {}, "count": 3`: {Series: &Series{Terms: 20}},
		`"SERIES": {"Center": "a*i", "terms": "256"}, "parameters": {"a": 2}`: {Series: &Series{2i, 256}},
		`"grid": {"re": [0, 3], "im": [-0.1, 0.1], "points": [4, 3]}`:         {Grid: &Grid{axis{0, 1, 2, 3}, axis{-0.1, 0, 0.1}}},
		`"grid": {"re": [0, 1], "im": [2, 3], "points": 2}`:                   {Grid: &Grid{axis{0, 1}, axis{2, 3}}},
		`"grid": {"re": [5, 5], "im": [0, 0]}`:                                {Grid: &Grid{axis{5}, axis{0}}},
		`"grid": {"re": [-1e308, 1e308], "im": [7, 7], "points": [5, 1]}`:     {Grid: &Grid{axis{-1e308, -5e307, 0, 5e307, 1e308}, axis{7}}},
	} {
		got, err := DecodeWithFiles(t.Context(), []byte(onUnitInterval(members)), nil, Characteristic, Limits{})
		if err != nil {
			t.Errorf("%s: %v", members, err)
		} else if !reflect.DeepEqual(got.Series, want.Series) || !reflect.DeepEqual(got.Grid, want.Grid) {
			t.Errorf("%s: got %+v and %+v", members, got.Series, got.Grid)
		}
	}
}

func TestFaultsOfSeriesAndGrids(t *testing.T) {
	const box = `"grid": {"re": [0, 1], "im": [0, 1]`
	for _, test := range []struct {
		members         string
		code            Code
		pointer, phrase string
	}{
		{`"series": null`, InvalidRequest, "/series", "series or grid is required"},
		{`"series": {}, ` + box + `}`, InvalidRequest, "/grid", `together with "series"`},
		{`"series": 12`, InvalidRequest, "/series", "give an object"},
		{`"series": {"centre": 0}`, InvalidRequest, "/series/centre", `nearest known one is "center"`},
		{`"series": {"center": "inf"}`, InvalidRequest, "/series/center", "finite"},
		{`"series": {"terms": 0}`, InvalidRequest, "/series/terms", "from 1 to 256"},
		{`"series": {"Terms": 257}`, LimitExceeded, "/series/Terms", "limit of 256"},
		{`"grid": true`, InvalidRequest, "/grid", "give an object"},
		{`"grid": {"re": [0, 1]}`, InvalidRequest, "/grid/im", "required"},
		{`"grid": {"re": [1, 0], "im": [0, 1]}`, InvalidRequest, "/grid/re", "lower one first"},
		{box + `, "points": [3]}`, InvalidRequest, "/grid/points", "[nx, ny]"},
		{box + `, "points": 0}`, InvalidRequest, "/grid/points", "from 2"},
		{box + `, "points": [3, 1]}`, InvalidRequest, "/grid/points/1", "from 2"},
		{box + `, "points": [2000, 1001]}`, LimitExceeded, "/grid/points", "limit of 2000000"},
	} {
		_, err := DecodeWithFiles(t.Context(), []byte(onUnitInterval(test.members)), nil, Characteristic, Limits{})
		got, ok := errors.AsType[*Error](err)
		if !ok || got.Code != test.code || !slices.Equal(pointers(got), []string{test.pointer}) || !strings.Contains(got.Detail, test.phrase) {
			t.Errorf("%s:\n got %v\nwant %s at %q with %q", test.members, err, test.code, test.pointer, test.phrase)
		}
	}
}
