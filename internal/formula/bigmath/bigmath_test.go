package bigmath_test

import (
	"math/big"
	"testing"

	"spps/internal/formula/bigmath"
)

func assertAgree(t *testing.T, name string, got, want *big.Float, bits int) {
	t.Helper()
	if off := new(big.Float).Sub(got, want); off.Sign() != 0 && off.MantExp(nil) > want.MantExp(nil)-bits+1 {
		t.Errorf("%s: got %.75g, off by %.3g", name, got, off)
	}
}

// The values are mpmath's, computed with 200 digits.
func TestValuesHaveTheBitsAskedFor(t *testing.T) {
	for _, c := range []struct {
		f    func(*big.Float, uint) *big.Float
		x    float64
		want string
	}{
		{bigmath.Exp, 1, "2.718281828459045235360287471352662497757247093699959574966967627724077"},
		{bigmath.Exp, -1000.5, "3.078724698804883464177286839363786373009314633327214585325691791976129e-435"},
		{bigmath.Expm1, 0x1p-70, "0.0000000000000000000008470329472543003390686812330865091152215481776218781733007943867931528"},
		{bigmath.Expm1, -0.75, "-0.5276334472589852928619534490567320870297964208635233176043420558587991"},
		{bigmath.Log, 10, "2.302585092994045684017991454684364207601101488628772976033327900967573"},
		{bigmath.Log, 0x1.0000000001000p+0, "0.0000000000009094947017725146476087627994346924709042431104579023069761902898019847"},
		{bigmath.Log1p, -0.375, "-0.4700036292457355536509370311483420647008990488122480404493921370060019"},
		{bigmath.Sin, 0x1p+200, "-0.4788977997069352278619903177234877673339103205414970159967429073433125"},
		{bigmath.Sin, -0.5, "-0.479425538604203000273287935215571388081803367940600675188616613125535"},
		{bigmath.Cos, 355, "-0.9999999995456589801659358416927540811238249514999282447715512037283576"},
		{bigmath.Atan, 1, "0.7853981633974483096156608458198757210492923498437764552437361480769541"},
		{bigmath.Atan, -0.125, "-0.1243549945467614350313548491638710255731701917698040899151141191157223"},
	} {
		want, _, err := big.ParseFloat(c.want, 10, 256, big.ToNearestEven)
		if err != nil {
			t.Fatal(err)
		}
		for _, bits := range []int{64, 129, 220} {
			x := big.NewFloat(c.x)
			if assertAgree(t, c.want, c.f(x, uint(bits)), want, bits); x.Cmp(big.NewFloat(c.x)) != 0 {
				t.Errorf("%s: the argument was changed to %v", c.want, x)
			}
		}
	}
}

func TestIdentitiesHoldAtTheHighestPrecision(t *testing.T) {
	const bits, lost = bigmath.MaxBits, 4
	x, one := big.NewFloat(2.625), big.NewFloat(1)
	assertAgree(t, "log(exp x)", bigmath.Log(bigmath.Exp(x, bits), bits), x, bits-lost)
	sin, cos := bigmath.Sin(x, bits), bigmath.Cos(x, bits)
	assertAgree(t, "sin² + cos²", sin.Add(sin.Mul(sin, sin), cos.Mul(cos, cos)), one, bits-lost)
	quarter := bigmath.Atan(one, bits)
	assertAgree(t, "4 atan 1", quarter.Mul(quarter, big.NewFloat(4)), bigmath.Pi(bits), bits-lost)
}
