package chart

import (
	"slices"
	"strconv"
	"strings"
)

// shifted writes n with raised or lowered signs in place of plainSigns.
func shifted(n int, signs []rune) string {
	return strings.Map(func(sign rune) rune { return signs[slices.Index(plainSigns, sign)] }, withMinus(strconv.Itoa(n)))
}

// Subscript writes n ≥ 0 in lowered digits.
func Subscript(n int) string { return shifted(n, loweredSigns) }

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

func powerOfTen(exponent int) string { return "10" + shifted(exponent, raisedSigns) }

func withMinus(number string) string { return strings.Replace(number, "-", "−", 1) }
