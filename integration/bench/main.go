// Command bench measures ormls: on generated workspaces, or on a checkout beside gofmt and gopls.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"text/tabwriter"
	"time"
)

var (
	ormls     = flag.String("ormls", "ormls", "the binary to measure")
	checkout  = flag.String("dir", "", "a module to measure")
	generated = flag.Bool("generated", true, "measure generated workspaces of 1,000 and 10,000 models")
	runs      = flag.Int("runs", 5, "runs of each command, of which the median counts")
	edits     = flag.Int("edits", 200, "edits, hovers and completions in the module of -dir")
	keep      = flag.String("keep", "", "generate the workspaces in this directory, and leave them there")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	scratch, err := os.MkdirTemp("", "ormls-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	fmt.Printf("%s/%s, %d cores, %s\n\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	if *checkout != "" {
		err = compare(table, *checkout, filepath.Join(scratch, "empty-build-cache"))
		fmt.Fprintln(table)
		err = errors.Join(err, table.Flush())
	}
	if *generated && err == nil {
		err = scale(table, cmp.Or(*keep, scratch))
	}
	return errors.Join(err, table.Flush())
}

// compare measures a checkout, with gofmt as the unit.
func compare(table *tabwriter.Writer, dir, emptyCache string) error {
	costs, err := measure(*runs,
		command{dir: dir, args: []string{"gofmt", "-l", "."}},
		command{dir: dir, args: []string{*ormls, "check", "./..."}, env: []string{"GOCACHE=" + emptyCache}})
	if err != nil {
		return err
	}
	row := func(name string, c cost) {
		fmt.Fprintf(table, "%s\t%s\t%.4f×\t%s\n", name, milliseconds(c.time), float64(c.time)/float64(costs[0].time), megabytes(c.memory))
	}
	fmt.Fprintln(table, "\ttime\tof gofmt\tpeak memory")
	row("gofmt -l .", costs[0])
	row("ormls check ./...", costs[1])

	typed, err := typeIn(dir, *edits, true)
	if err != nil {
		return err
	}
	row("edit to diagnostics, p95", cost{percentile(typed.edits, 95), typed.memory})
	row("edit to diagnostics, median", cost{time: percentile(typed.edits, 50)})
	row("hover, p95", cost{time: percentile(typed.hovers, 95)})
	row("completion, p95", cost{time: percentile(typed.completions, 95)})
	if len(typed.queries) > 0 {
		row("completion in a query, p95", cost{time: percentile(typed.queries, 95)})
	}

	if _, err := exec.LookPath("gopls"); err != nil {
		fmt.Fprintln(table, "gopls is not on PATH")
		return nil
	}
	if costs, err := measure(3, command{dir: dir, args: []string{"gopls", "check", typed.file}}); err == nil {
		row("gopls check of one file, warm", costs[0])
	} else {
		fmt.Fprintln(table, "gopls failed:", err)
	}
	return nil
}

// scale measures each shape of workspace at two sizes.
func scale(table *tabwriter.Writer, root string) error {
	fmt.Fprintln(table, "workspace\t1,000 models\t\t10,000 models\t\ttime\tmemory\tan edit at 1,000\tof its check\tat 10,000\tof that at 1,000")
	for _, s := range shapes {
		var commands []command
		var latencies []time.Duration
		for _, models := range []int{1000, 10_000} {
			dir := filepath.Join(root, fmt.Sprintf("%s-%d", s.name, models))
			if err := s.generate(dir, models); err != nil {
				return err
			}
			count := 31
			if s.perPackage == 0 && models > 1000 {
				count = 5 // each takes long
			}
			typed, err := typeIn(dir, count, false)
			if err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
			commands = append(commands, command{dir: dir, args: []string{*ormls, "check", "./..."}, silent: true})
			latencies = append(latencies, percentile(typed.edits, 50))
		}
		costs, err := measure(*runs, commands...)
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		small, large := costs[0], costs[1]
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%.1f×\t%.1f×\t%s\t%.2f×\t%s\t%.1f×\n", s.name,
			milliseconds(small.time), megabytes(small.memory), milliseconds(large.time), megabytes(large.memory),
			float64(large.time)/float64(small.time), float64(large.memory)/float64(small.memory),
			milliseconds(latencies[0]), float64(latencies[0])/float64(small.time), milliseconds(latencies[1]), float64(latencies[1])/float64(latencies[0]))
	}
	return nil
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

func megabytes(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%d MB", bytes/1e6)
}
