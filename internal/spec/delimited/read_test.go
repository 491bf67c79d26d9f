package delimited

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func named(x, y string) Options { return Options{X: &Column{Name: x}, Y: &Column{Name: y}} }

func numbered(x, y int) Options { return Options{X: &Column{Number: x}, Y: &Column{Number: y}} }

func read(t *testing.T, text string, options Options) (*Table, error) {
	t.Helper()
	options.MaxRows = 100
	return Read(t.Context(), []byte(text), options)
}

func encoded(as encoding.Encoding, text string) string {
	text, err := as.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return text
}

const clean = "depth,N2\n0,0.5\n12.5,-0.002\n1250,3\n"

// savedFiles all hold the rows of clean.
var savedFiles = []struct {
	name, text string
	options    Options
	skipped    []int
}{
	{name: "clean", text: clean},
	{name: "by name", text: clean, options: named("depth", "N2")},
	{name: "no header, no last line end", text: "0,0.5\n12.5,-0.002\n1250,3"},
	{name: "Excel's UTF-8", text: "\ufeffdepth,N2\r\n0,0.5\r\n12.5,-2.00E-03\r\n1250,3\r\n,\r\n,\r\n", options: named("depth", "N2")},
	{name: "old Mac", text: strings.ReplaceAll(clean, "\n", "\r")},
	{name: "Python on Windows", text: strings.ReplaceAll(clean, "\n", "\r\r\n")},
	{name: "DOS", text: clean + "\x1a"},
	{name: "German Excel", text: "Tiefe;N2\r\n0;0,5\r\n12,5;-0,002\r\n1250;3\r\n"},
	{name: "German thousands", text: "Tiefe;N2\n0,0;0,5\n12,5;-0,002\n1.250,0;3\n"},
	{name: "French thousands", text: "z;N2\n0;0,5\n12,5;−0,002\n1\u202f250;3\n"},
	{name: "Swiss thousands", text: "z;N2\n0;0.5\n12.5;-0.002\n1'250;3\n"},
	{name: "English thousands", text: "z,N2\n0.0,0.5\n12.5,-0.002\n\"1,250.0\",3\n"},
	{name: "declared thousands", text: "z,N2\n0,0.5\n12.5,-0.002\n\"1,250\",3\n", options: Options{Decimal: '.'}},
	{name: "quoted decimal commas", text: "z,N2\n0,\"0,5\"\n\"12,5\",\"-0,002\"\n1250,3\n"},
	{name: "spaces and decimal commas", text: "0,0 0,5\n12,5 -0,002\n1250,0 3,0\n"},
	{name: "tabs and decimal commas", text: "0,0\t0,5\n12,5\t-0,002\n1250,0\t3,0\n"},
	{name: "Excel's hint", text: "sep=;\nz;N2\n0;0.5\n12.5;-0.002\n1250;3\n"},
	{name: "a space after the comma", text: "z, \"N2\"\n0, 0.5\n12.5, -0.002\n1250, 3\n", options: named("z", "N2")},
	{name: "Markdown", text: "| z | N2 |\n| --- | --- |\n| 0 | 0.5 |\n| 12.5 | -0.002 |\n| 1250 | 3 |\n"},
	{name: "Unicode text", text: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "z\tN²\r\n0\t0.5\r\n12.5\t-0.002\r\n1250\t3\r\n"), options: named("z", "N2")},
	{name: "UTF-16 without its mark", text: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean)},
	{name: "UTF-32", text: encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean)},
	{name: "Western code page", text: encoded(charmap.Windows1252, "Höhe (µm);N²\n0;0,5\n12,5;-0,002\n1250;3\n"), options: named("Höhe", "N²")},
	{name: "Cyrillic code page", text: encoded(charmap.Windows1251, "Глубина;N2\n0;0,5\n12,5;-0,002\n1250;3\n"), options: named("глубина", "N2")},
	{name: "title and units", text: "Cast 12 2024,\nLatitude,45.2\n,\ndepth,N2\nm,1/s^2\n0,0.5\n12.5,-0.002\n1250,3\n"},
	{name: "numbers above the header", text: "Position,45.2,12.1\n3,4\n" + clean, options: named("depth", "N2")},
	{name: "a title with a stray quote", text: "\"Cast at 45°12'30\n" + clean},
	{name: "a header of two lines in quotes", text: "\"Depth\n(m)\",\"N2\n(1/s2)\"\n0,0.5\n12.5,-0.002\n1250,3\n", options: named("depth", "N2")},
	{name: "a table at B2", text: ",,\n,depth,N2\n,0,0.5\n,12.5,-0.002\n,1250,3\n"},
	{name: "NumPy", text: "# depth N2\n0.0e+00 5.0e-01\n1.25e+01 -2.0e-03\n1.25e+03 3.0e+00\n", options: named("depth", "N2")},
	{name: "pandas", text: ",depth,N2\n0,0,0.5\n1,12.5,-0.002\n2,1250,3\n", options: named("depth", "N2")},
	{name: "R", text: "\"depth\" \"N 2\"\n0 0.5\n5 NA\n12.5 -0.002\n1250 3\n", options: named("depth", "N 2"), skipped: []int{3}},
	{name: "Fortran", text: "! profile\n   0.0D+00   5.0D-01\n   1.25d1  -0.2-002\n   1250.   +3.\n"},
	{name: "fixed columns", text: "Depth (m)   Buoyancy freq\n---------   -----\n   0.0    0.5\n  12.5   -0.002 # suspect\n1250.0    3\n", options: named("Depth", "Buoyancy freq")},
	{name: "lined up by tabs", text: "z\t\tN2\n0\t\t0.5\n12.5\t-0.002\n1250\t3\n"},
	{name: "Sea-Bird", text: "* Sea-Bird SBE 9\n# name 0 = prDM: Pressure, [db]\n# span 0 = 0, 1250\n*END*\n  0.000 9.1 0.5\n 12.500 8.2 -0.002\n1250.000 4.0 3\n", options: numbered(0, 2)},
	{name: "Sea-Bird by name", text: "# name 0 = prDM: Pressure\n# name 1 = T: Temperature\n# name 2 = N2: Stability\n*END*\n0 9 0.5\n12.5 8 -0.002\n1250 4 3\n", options: named("prDM", "N2")},
	{name: "a sounding with blanks", text: "-----\n     z   T      N2\n     m   C       -\n-----\n  -7.0 9.0\n   0.0 8.0   0.500\n  12.5      -0.002\n1250.0 1.0   3.000\n", options: named("z", "N2"), skipped: []int{5}},
	{name: "a position above the rows", text: "Latitude : 29 12.5 N\nProbe : T-5\n1 1 0 0.5\n2 1 12.5 -0.002\n3 1 1250 3\n", options: numbered(2, 3)},
	{name: "dashes for units", text: "z,N2\n-,-\n0,0.5\n12.5,-0.002\n1250,3\n"},
	{name: "a fence", text: "```\nT,z,N2\n9,0,0.5\n9,12.5,-0.002\n9,1250,3\n```\n", options: named("z", "N2")},
	{name: "Grace", text: "@ world 0 0 1 1\n@ s0 legend \"N2\"\n0 0.5\n12.5 -0.002\n1250 3\n&\n"},
	{name: "other columns", text: "time,note,N2,depth\n2024-01-01 10:00,\"calm, clear\",0.5,0\n2024-01-01 10:01,5\" swell,-0.002,12.5\n2024-01-01 10:02,,3,1250\n", options: named("depth", "N2")},
	{name: "gaps", text: "z,N2\n-1,\n0,0.5\n\n5,NaN\n#N/A,1\n12.5,-0.002\n20\n1250,3\n", skipped: []int{2, 5, 6, 8}},
	{name: "fill values", text: "z,N2\n0,0.5\n5,-999\n12.5,-0.002\n1250,3\n", options: Options{Missing: []float64{-999}}, skipped: []int{3}},
	{name: "a footer", text: clean + "\nMean,1.166\nEnd of data\n", skipped: []int{6}},
	{name: "pages", text: "z,N2\n0,0.5\nz,N2\n12.5,-0.002\n1250,3\n"},
}

func TestSavedFilesGiveTheCleanRows(t *testing.T) {
	for _, test := range savedFiles {
		got, err := read(t, test.text, test.options)
		if err != nil {
			t.Errorf("%s: %v", test.name, err)
		} else if !slices.Equal(got.X, []float64{0, 12.5, 1250}) || !slices.Equal(got.Y, []complex128{0.5, -0.002, 3}) || !slices.Equal(got.Skipped, test.skipped) {
			t.Errorf("%s: got %+v", test.name, got)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, test := range []struct {
		text string
		want []complex128
	}{
		{"0,(1+2j)\n1,3-0.5i\n2,(1e-1+-2e0j)\n", []complex128{1 + 2i, 3 - 0.5i, 0.1 - 2i}},
		{"0;1.450\n1;1.460\n", []complex128{1.45, 1.46}},
		{"0,5;1,450\n1;1,460\n", []complex128{1.45, 1.46}},
		{"0,5;950\n1;1.460\n", []complex128{950, 1460}},
		{"0,１.５\n1,２\n", []complex128{1.5, 2}},
		{"0,-900\n1,-999\n", []complex128{-900, -999}},
	} {
		if got, err := read(t, test.text, Options{}); err != nil || !slices.Equal(got.Y, test.want) {
			t.Errorf("%q: got %+v, %v", test.text, got, err)
		}
	}
}

var faultyFiles = []struct {
	text    string
	options Options
	want    string
}{
	{text: "", want: "there are no rows"},
	{text: "z,N2\n", want: "there are no rows"},
	{text: "z\n1\n2\n", want: `line 2: neither "1" nor any other line`},
	{text: "z,N2\n0 m,1 Hz\n1 m,2 Hz\n", want: "line 2: "},
	{text: "z,N2\n0,1\n", want: "fewer than two rows"},
	{text: "PK\x03\x04\x14\x00", want: "a spreadsheet; save the table as CSV"},
	{text: "0,1\n1,\x002\n3,4\n", want: "line 2: there is a zero byte"},
	{text: "z,N2\n0,1.2.3\n1,2\n2,3\n", want: `line 2: "1.2.3" in the column "N2" is not a number`},
	{text: "z,N2\nsurface,1\n1,2\n2,3\n", want: `line 2: "surface"`},
	{text: "z,N2\n0 1\n1,2\n2,3\n3,4\n", want: `line 2: "0 1"`},
	{text: "z,N2\n0,1\nl0,2\n20,3\n", want: `line 3: "l0"`},
	{text: "z,N2\n0,1\n1,2\n2,3%\n", want: `line 4: "3%"`},
	{text: "z,N2\n0,1\n1,(2)\n2,3\n", want: `line 3: "(2)"`},
	{text: "z,N2\n0,1\n1,10²\n2,3\n", want: `line 3: "10²"`},
	{text: "z,N2\n0,1\n1,#DIV/0!\n2,3\n", want: "line 3: \"#DIV/0!\" in the column \"N2\" is not a number; mend"},
	{text: "0 1\n1 *******\n2 3\n", want: "line 2: "},
	{text: "0 1\n******* 2\n2 3\n", want: "line 2: "},
	{text: "0,1\n1,inf\n2,3\n", want: "line 2: \"inf\" in column 1 is not a number; a table holds finite"},
	{text: "0,1\n1,1e999\n", want: "line 2: \"1e999\" in column 1 is too large"},
	{text: "0,1\n1i,2\n", want: "line 2: \"1i\" in column 0 is complex"},
	{text: "z,N2\n0,0,5\n1,0,25\n", want: "line 2: it has 3 cells where the table has 2 columns; if a number holds a comma"},
	{text: "0,1\n500,2\n1,000,3\n", want: "line 3: it has 3 cells"},
	{text: "0 1 5\n1 6\n2 3 7\n", want: "line 2: it has 2 cells and the other rows have 3"},
	{text: "0;1,234\n1;2,345\n", want: `line 1: "1,234" in column 1 may have a decimal mark or one between thousands`},
	{text: "0;0,5\n1;1.250\n", want: `line 2: "1.250"`},
	{text: "0,5;1.450\n1;1.460\n", want: `line 1: "1.450"`},
	{text: "0;0,5\n1;2\n", options: Options{Decimal: '.'}, want: `line 1: "0,5" in column 1 is not a number with the mark`},
	{text: "0,1\n1,-9999.0\n2,3\n", want: `line 2: -9999 in column 1 looks like an instrument's mark for no value; add "missing": [-9999]`},
	{text: "0,1e-4\n1,-9.990e-29\n2,3e-5\n", want: "line 2: -9.99e-29"},
	{text: ",depth,N2\n0,0,5\n1,10,6\n2,20,7\n", want: `line 2: the first column seems to number the rows; choose the columns, as in "x": 1, "y": 2`},
	{text: "0,1\n5.0,1.5\n10.0,2.5\n", want: "line 1: this seems to be a header that numbers the columns"},
	{text: ",0,1\n0,5,1.5\n1,10,2.5\n", want: "line 1: this seems to be a header"},
	{text: "z c\n0 1 500\n500 1 490\n900 1 485\n", want: "line 2: it has 3 cells, and the line above has fewer headers"},
	{text: "0,1,2,3\n5,6,7,8\n", want: "along two lines"},
	{text: "site,z,N2\nA,0,1\nA,1,2\n", want: `line 2: "A" in the column "site" is not a number`},
	{text: clean + "\nCast 2\n0,1\n", want: `line 6: "Cast 2"`},
	{text: clean, options: named("depth", "N"), want: `no column is headed "N"; the headers are "depth", "N2"`},
	{text: "0,1\n1,2\n", options: named("z", "N"), want: "choose the column by its number"},
	{text: "z,T (C),T (F)\n0,1,2\n1,2,3\n", options: named("z", "T"), want: `"T" heads both column 1 and column 2`},
	{text: clean, options: numbered(0, 2), want: "there is no column 2; the columns are numbered from 0 to 1"},
	{text: clean, options: Options{X: &Column{Name: "N2"}}, want: "x and y would both be"},
	{text: strings.Repeat("1,2\n", 101), want: "line 101: the rows pass the limit of 100"},
	{text: strings.Repeat("1,", maxLineBytes), want: "line 1: it is longer"},
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	for _, test := range faultyFiles {
		got, err := read(t, test.text, test.options)
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.60q: got %+v, %v; want %q", test.text, got, err, test.want)
		}
	}
}

func TestReadHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, []byte(strings.Repeat("1,2\n", recordsPerCheck)), Options{MaxRows: math.MaxInt}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// FuzzRead shows that any bytes give finite rows on lines in order, or an error within the file.
func FuzzRead(f *testing.F) {
	for _, file := range savedFiles {
		f.Add([]byte(file.text), "", int8(-1))
		f.Add([]byte(file.text), "depth", int8(1))
	}
	for _, file := range faultyFiles[:len(faultyFiles)-1] {
		f.Add([]byte(file.text), "", int8(-1))
	}
	f.Fuzz(func(t *testing.T, content []byte, x string, y int8) {
		options := Options{MaxRows: 100}
		if x != "" {
			options.X = &Column{Name: x}
		}
		if y >= 0 {
			options.Y = &Column{Number: int(y)}
		}
		lines := 1 + strings.Count(string(content), "\n") + strings.Count(string(content), "\r")
		table, err := Read(t.Context(), content, options)
		if err != nil {
			fault, ok := errors.AsType[*Error](err)
			if !ok || fault.Line < 0 || fault.Line > lines || fault.Option == "x" && options.X == nil || fault.Option == "y" && options.Y == nil {
				t.Fatalf("got %#v", err)
			}
			return
		}
		all := slices.Sorted(slices.Values(slices.Concat(table.Lines, table.Skipped)))
		if len(table.X) < 2 || len(table.Y) != len(table.X) || len(table.Lines) != len(table.X) || !slices.IsSorted(table.Lines) ||
			all[0] < 1 || all[len(all)-1] > lines || len(all) > options.MaxRows || len(slices.Compact(all)) != len(table.Lines)+len(table.Skipped) {
			t.Fatalf("got %+v", table)
		}
		for k, x := range table.X {
			if z := complex(x, 0) * 0 * table.Y[k]; cmplx.IsNaN(z) {
				t.Fatalf("row %d is %v, %v", k, x, table.Y[k])
			}
		}
	})
}
