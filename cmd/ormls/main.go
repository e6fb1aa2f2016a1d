// Command ormls checks Go database models and previews their SQL.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/version"
)

// Exit statuses.
const (
	exitFindings = 1
	exitFailure  = 2
)

// errFindings ends a command that ran, and has already printed why its status is 1.
var errFindings = errors.New("findings")

// commands lists the constructor of each command.
var commands = []func() *cobra.Command{
	checkCommand,
	ddlCommand,
	diagramCommand,
	diffCommand,
	explainCommand,
	generateCommand,
	reflectCommand,
	serveCommand,
	sqlCommand,
	tablesCommand,
	versionCommand,
}

func main() {
	paceCollector(os.Args[1:])
	run := runCommand
	if calledByVet(os.Args[1:]) {
		run = runVetTool
	}
	if err := run(os.Args[1:]); errors.Is(err, errFindings) {
		os.Exit(exitFindings)
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "ormls:", database.Redact(err, os.Args[1:]...))
		os.Exit(exitFailure)
	}
}

func runCommand(args []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	root := &cobra.Command{
		Use:   "ormls",
		Short: "Check Go database models and preview their SQL",
		Long: "ormls reads orm, GORM and Bun models without running them, reports their mistakes and previews their SQL.\n" +
			"It is also a tool for go vet: go vet -vettool=$(which ormls) ./...",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	root.SetVersionTemplate("ormls {{.Version}}\n")
	if len(args) > 1 && args[0] == "help" && slices.ContainsFunc(args, database.IsAddress) { // it would quote an unknown topic
		args = args[:1]
	}
	root.SetArgs(args)
	return root.ExecuteContext(ctx)
}
