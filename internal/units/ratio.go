package units

import "fmt"

// Ratio writes one figure over another, with the digits that tell it from 1 and from 0: "1.05", "0.035", "126".
func Ratio(ratio float64) string {
	switch {
	case ratio > 0 && ratio < 0.0995:
		return fmt.Sprintf("%.2g", ratio)
	case ratio < 100:
		return fmt.Sprintf("%.2f", ratio)
	}
	return Number(ratio)
}
