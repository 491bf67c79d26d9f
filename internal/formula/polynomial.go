package formula

import "fmt"

// Polynomial returns the coefficients of a polynomial in lambda (or λ), in rising powers and without
// trailing zeros; the zero polynomial is {0}. Its error is an *Error.
func Polynomial(src string, scope *Scope, maxDegree int) ([]complex128, error) {
	code, _, err := compile(src, scope, polynomialMode)
	if err != nil {
		return nil, err
	}
	tooHigh := func() error {
		return &Error{Column: 1, Detail: fmt.Sprintf("the degree in lambda is above the limit of %d; lower it", maxDegree), PastLimit: true}
	}

	// The leading terms of a part may cancel, so parts are allowed twice the degree.
	parts := make([]polynomial, len(code.nodes))
	for i := range code.nodes {
		n := &code.nodes[i]
		part, ok := polynomialOf(n, parts[n.args[0]], parts[n.args[1]], 2*max(maxDegree, 1))
		if !ok {
			return nil, tooHigh()
		}
		parts[i] = part.trimmed()
	}
	re, im := parts[code.re], parts[code.im]
	coefficients := make([]complex128, max(len(re), len(im), 1))
	if len(coefficients)-1 > maxDegree {
		return nil, tooHigh()
	}
	for k := range coefficients {
		if !isFinite(re.at(k)) || !isFinite(im.at(k)) {
			return nil, &Error{Column: 1, Detail: "a coefficient of the polynomial is not finite; check the numbers and parameters in it"}
		}
		coefficients[k] = complex(re.at(k), im.at(k))
	}
	return coefficients, nil
}

// polynomial holds real coefficients in rising powers.
type polynomial []float64

// polynomialOf applies n to its operands. The parser lets no other operations than these see lambda.
func polynomialOf(n *node, a, b polynomial, maxDegree int) (result polynomial, ok bool) {
	switch n.op {
	case opConstant:
		return polynomial{n.value}, true
	case opX:
		return polynomial{0, 1}, true
	case opMul:
		result = a.times(b)
	case opIntegerPower:
		if len(a) <= 1 {
			return polynomial{n.at(a.at(0), 0)}, true
		}
		if float64(len(a)-1)*n.value > float64(maxDegree) {
			return nil, false
		}
		result = a
		for range int(n.value) - 1 {
			result = result.times(a)
		}
	case opDiv:
		result = make(polynomial, max(len(a), 1))
		for k := range result {
			result[k] = a.at(k) / b.at(0)
		}
	default:
		result = make(polynomial, max(len(a), len(b)))
		for k := range result {
			result[k] = n.at(a.at(k), b.at(k))
		}
	}
	return result, len(result)-1 <= maxDegree
}

func (p polynomial) at(k int) float64 {
	if k < len(p) {
		return p[k]
	}
	return 0
}

func (p polynomial) trimmed() polynomial {
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) times(q polynomial) polynomial {
	product := make(polynomial, max(len(p)+len(q)-1, 0))
	for i, u := range p {
		for j, v := range q {
			product[i+j] += u * v
		}
	}
	return product
}
