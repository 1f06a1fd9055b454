package generate_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/generate"
)

func ExampleParse() {
	model, err := generate.Parse("1ms + gamma(shape=2, scale=1.5ms)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Process.Mean(), model.Unit)
	// Output: 0.004 s
}

func ExampleModel_Write() {
	gaps, _ := dist.Exponential(0.5)
	traffic, _ := generate.Independent(gaps, dist.PacketMix())
	if err := (generate.Model{Traffic: traffic}).Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {
	//   "format": 1,
	//   "traffic": {"independent":{"gaps":"exponential(mean=0.5)","sizes":"packet_mix()"}}
	// }
}

func ExampleWriteTrace() {
	gaps, _ := dist.Constant(0.25)
	sizes, _ := dist.Sequence([]float64{64, 1500})
	traffic, _ := generate.Independent(gaps, sizes)
	_, err := generate.WriteTrace(context.Background(), os.Stdout, traffic, dist.NewStream(1, 0, "trace"),
		generate.WriteOptions{Duration: 1})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// time,size
	// 0.25,64
	// 0.5,1500
	// 0.75,64
}
