package derivation

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Digits is how many significant digits of a probability are written.
const Digits = 50

// chance is a probability with its complement. Since neither is ever found by subtracting, both keep all their digits.
type chance struct{ yes, no *big.Float }

func newFloat() *big.Float { return new(big.Float).SetPrec(256) }

func times(a, b *big.Float) *big.Float { return newFloat().Mul(a, b) }

// Probabilities returns the chance of each wire being true, if each row is present independently with its weight.
// It reports whether any had to be rounded to Digits.
func (c *Circuit) Probabilities(wires []Wire, weight func(row int) *big.Rat) (texts []string, rounded bool) {
	chances := make([]chance, len(c.cells))
	chances[1] = chance{newFloat().SetInt64(1), newFloat()}
	of := func(wire Wire) chance {
		if wire < 0 {
			return chance{chances[-wire].no, chances[-wire].yes}
		}
		return chances[wire]
	}
	for i := 2; i < len(c.cells); i++ {
		c.formulas.spend(1)
		cell := c.cells[i]
		switch a, b, choice := of(cell.a), of(cell.b), of(cell.choice); {
		case cell.a == 0:
			p := weight(cell.row)
			chances[i] = chance{newFloat().SetRat(p), newFloat().SetRat(new(big.Rat).Sub(ratOne, p))}
		case cell.choice == 0:
			chances[i] = chance{times(a.yes, b.yes), newFloat().Add(a.no, times(a.yes, b.no))}
		default:
			chances[i] = chance{newFloat().Add(times(choice.yes, a.yes), times(choice.no, b.yes)), newFloat().Add(times(choice.yes, a.no), times(choice.no, b.no))}
		}
	}
	for _, wire := range wires {
		value := of(wire)
		text := decimal(value.yes, Digits)
		texts, rounded = append(texts, text), rounded || text != decimal(value.yes, Digits+15) || text == "1" && value.no.Sign() > 0
	}
	return texts, rounded
}

// decimal writes a number to some significant digits, with an exponent only if it is tiny.
func decimal(value *big.Float, digits int) string {
	const smallestPlain = -100 // a power of two
	if exponent := value.MantExp(nil); exponent < smallestPlain {
		// Writing it as it is would take time that grows with the square of the exponent.
		shift := int(float64(-exponent) * math.Log10(2))
		scaled, power := value, newFloat().SetInt64(10)
		for bits := shift; bits > 0; bits, power = bits/2, times(power, power) {
			if bits%2 == 1 {
				scaled = times(scaled, power)
			}
		}
		mantissa, rest, _ := strings.Cut(scaled.Text('e', digits-1), "e")
		more, _ := strconv.Atoi(rest)
		return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "e" + strconv.Itoa(more-shift)
	}
	plain, _ := new(big.Rat).SetString(value.Text('g', digits))
	return formatNumber(plain, false)
}
