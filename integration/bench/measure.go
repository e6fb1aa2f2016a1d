package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"slices"
	"time"
)

type command struct {
	dir       string
	args, env []string
	silent    bool // output means that something else was measured than was meant
}

type cost struct {
	time   time.Duration
	memory int64 // the peak of the resident set, in bytes
}

// measure returns each command's median cost. They take turns, so that all meet the same noise,
// after one round that fills the file cache.
func measure(runs int, commands ...command) ([]cost, error) {
	times, memories := make([][]time.Duration, len(commands)), make([][]int64, len(commands))
	for round := range runs + 1 {
		for i, c := range commands {
			one, err := c.run()
			if err != nil {
				return nil, err
			}
			if round > 0 {
				times[i], memories[i] = append(times[i], one.time), append(memories[i], one.memory)
			}
		}
	}
	costs := make([]cost, len(commands))
	for i := range costs {
		costs[i] = cost{percentile(times[i], 50), percentile(memories[i], 50)}
	}
	return costs, nil
}

func (c command) run() (cost, error) {
	process := exec.Command(c.args[0], c.args[1:]...)
	process.Dir = c.dir
	process.Env = append(process.Environ(), c.env...)
	start := time.Now()
	output, err := process.CombinedOutput()
	elapsed := time.Since(start)
	// ormls has status 1 for findings, and gofmt has 2 for a template that is named .go.
	if status := process.ProcessState.ExitCode(); status < 0 || status > 1 && c.args[0] != "gofmt" || c.silent && len(output) > 0 {
		return cost{}, fmt.Errorf("%q: status %d (%v)\n%.1000s", c.args, status, fmt.Sprint(err), output)
	}
	return cost{elapsed, peakMemory(process.ProcessState)}, nil
}

func percentile[T cmp.Ordered](samples []T, rank int) T {
	return slices.Sorted(slices.Values(samples))[(len(samples)*rank+99)/100-1]
}
