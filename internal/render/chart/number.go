package chart

import (
	"strconv"
	"strings"
)

var (
	superscripts = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
	subscripts   = strings.NewReplacer("0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇", "8", "₈", "9", "₉")
)

// Subscript writes n ≥ 0 in lowered digits.
func Subscript(n int) string { return subscripts.Replace(strconv.Itoa(n)) }

// Number writes a finite x to so many digits as it would be printed: −1.5×10⁻²¹.
func Number(x float64, digits int) string {
	if x == 0 {
		return "0"
	}
	text := strconv.FormatFloat(x, 'g', digits, 64)
	mantissa, exponent, scientific := strings.Cut(text, "e")
	if !scientific {
		return withMinus(text)
	}
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	if mantissa == "1" {
		return powerOfTen(power)
	}
	return withMinus(mantissa) + "×" + powerOfTen(power)
}

func powerOfTen(exponent int) string { return "10" + superscripts.Replace(strconv.Itoa(exponent)) }

func withMinus(number string) string { return strings.Replace(number, "-", "−", 1) }
