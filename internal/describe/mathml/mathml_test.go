package mathml

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"spps/internal/formula"
	"spps/internal/formula/tree"
)

// The elements that may occur.
var braced, plain = strings.Fields("mfrac msup msub msubsup msqrt mtr"), strings.Fields("math mrow mi mn mo mtext mspace mpadded mtable mtd")

// flattened returns the text of some markup, with the parts of fractions, powers and roots in braces.
func flattened(t *testing.T, markup string) string {
	t.Helper()
	var out strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(markup)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.ReplaceAll(out.String(), "\u00a0", " ")
		} else if err != nil {
			t.Fatalf("%s: %v", markup, err)
		}
		switch token := token.(type) {
		case xml.CharData:
			out.Write(token)
		case xml.StartElement:
			if name := token.Name.Local; slices.Contains(braced, name) {
				out.WriteString(name[1:] + "{")
			} else if !slices.Contains(plain, name) {
				t.Errorf("%s has the element %s", markup, name)
			}
		case xml.EndElement:
			if slices.Contains(braced, token.Name.Local) {
				out.WriteString("}")
			}
		}
	}
}

func TestBracketsShowTheStructure(t *testing.T) {
	scope := &formula.Scope{Parameters: map[string]complex128{"a": 1, "beta": 2, "k0": 3, "n_core": 4}}
	for text, want := range map[string]string{
		"-2^2*3 - (1 - x) + (x + 1)*(-x)": "−sup{22}⋅3−(1−x)+(x+1)(−x)",
		"-a/2*x":                          "−frac{a2}x",
		"(-x)^2 + (x^2)^3 + (a/x)^2":      "sup{(−x)2}+sup{(sup{x2})3}+sup{(frac{ax})2}",
		"2*(1/2)*beta*k0^2*n_core":        "2⋅frac{12}βsubsup{k02}sub{ncore}",
		"1.5e-8 + 1e9 + (2i)^x":           "1.5×sup{10−8}+sup{109}+sup{(2i)x}",
		"(0 < x <= 1) + ((0 < x) < 1)":    "(0<x≤1)+((0<x)<1)",
		"x < 0 ? a : x < 1 ? 2 : 3":       "{tr{aif x<0}tr{2else if x<1}tr{3otherwise}",
		"(x or a) and not x > 1":          "(x or a) and not (x>1)",
		"abs(x) + sqrt(x) + gamma(x % 2)": "|x|+sqrt{x}+Γ(mod(x,2))",
		"(a/x)'":                          "sup{(frac{ax})′}",
		"(a*x)''^2 + diff(sin(x), x, 5)":  "sup{((ax)′′)2}+sup{sin(x)(5)}",
	} {
		n, err := formula.Read(text, scope, formula.Setting{})
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got := flattened(t, Of(n)); got != want {
			t.Errorf("%s is set as %s, want %s", text, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = `</mi><b id="a">&amp;<![CDATA[`
	for _, n := range []*tree.Node{tree.New(tree.Name, text), tree.New(tree.Name, "a_"+text), tree.New(tree.Words, text), tree.New(tree.Call, text, tree.Of(1))} {
		if got := flattened(t, Of(n)); !strings.Contains(got, text) {
			t.Errorf("%v is set as %s", n, got)
		}
	}
}
