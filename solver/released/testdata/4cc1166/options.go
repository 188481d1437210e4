package main

import (
	"encoding/json"
	"fmt"

	"gridbalance/solver"
)

func main() {
	options := solver.EvaluateOptions{Utilization: 0.8}
	seen := map[solver.EvaluateOptions]bool{options: true}
	fmt.Println(options == solver.EvaluateOptions{}, seen[options]) // => false true

	text, err := json.Marshal(options)
	fmt.Println(string(text), err) // => {"Sharing":0,"Utilization":0.8,"Fractions":false} <nil>
}
