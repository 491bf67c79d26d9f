package filetype

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
)

func TestOf(t *testing.T) {
	var workbook bytes.Buffer
	archive := zip.NewWriter(&workbook)
	if _, err := archive.Create("xl/workbook.xml"); err != nil || archive.Close() != nil {
		t.Fatal("the archive cannot be written")
	}
	if got := Of(workbook.Bytes()); !strings.Contains(got, "spreadsheet") {
		t.Errorf("a workbook is %q", got)
	}
	for _, text := range []string{"", `{"q": 1}`, "CDF,x\n0,1", "MATLAB export\n0,1", "% a comment\n0 1"} {
		if got := Of([]byte(text)); got != "" {
			t.Errorf("%q is %q", text, got)
		}
	}
}
