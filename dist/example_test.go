package dist_test

import (
	"fmt"
	"log"
	"math"

	"github.com/fitq/fitq/dist"
)

func Example() {
	service, err := dist.Gamma(2, 1.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v has mean %v, and exceeds 6 with probability %.4f\n",
		service.Spec(), service.Mean(), service.Survival(6))

	values := make([]float64, 100_000)
	service.Sampler(dist.NewStream(1, 0, "service")).Fill(values)
	sum := 0.0
	for _, x := range values {
		sum += x
	}
	fmt.Printf("its draws average %.1f\n", sum/float64(len(values)))
	// Output:
	// gamma(shape=2, scale=1.5) has mean 3, and exceeds 6 with probability 0.0916
	// its draws average 3.0
}

func ExampleTruncated() {
	normal, _ := dist.Normal(0, 1)
	half, _ := dist.Truncated(normal, 0, math.Inf(1))
	fmt.Printf("%v has mean %.4f\n", half.Spec(), half.Mean())
	// Output: truncated(of=normal(mean=0, sd=1), min=0) has mean 0.7979
}

func ExampleAffine() {
	exponential, _ := dist.Exponential(147)
	shifted, _ := dist.Affine(exponential, 1, 36)
	fmt.Println(shifted.Spec(), "has mean", shifted.Mean())
	// Output: 36 + exponential(mean=147) has mean 183
}

func ExampleInverse() {
	die, _ := dist.DiscreteUniform(1, 6)
	lcg, _ := dist.NewLCG(5, 3, 16, 7) // U = 6/16, 1/16, 8/16, 11/16
	throws := make([]float64, 4)
	dist.Inverse(die, lcg).Fill(throws)
	fmt.Println(throws)
	// Output: [3 1 3 5]
}
