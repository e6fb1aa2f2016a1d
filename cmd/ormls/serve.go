package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/lsp"
	"github.com/ormls/ormls/internal/version"
)

func serveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the language server on standard input and output",
		Long:  "Run the language server on standard input and output. An editor starts it; its log goes to standard error.",
		Args:  cobra.NoArgs,
		RunE:  serve,
	}
	// Clients add these flags of their own accord.
	command.Flags().Bool("stdio", true, "use standard input and output, as it always does")
	command.Flags().Int("clientProcessId", 0, "ignored: the initialize request names the client's process")
	_ = command.Flags().MarkHidden("clientProcessId") // it fails only for a flag that does not exist
	return command
}

func serve(command *cobra.Command, _ []string) error {
	// Neither a signal nor a write to a client that is gone may end the process before its children.
	ctx, stop := signal.NotifyContext(command.Context(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	err := lsp.Serve(ctx, command.InOrStdin(), command.OutOrStdout(), lsp.Options{Version: version.String(), Log: command.ErrOrStderr()})
	if errors.Is(err, lsp.ErrNoShutdown) { // for which the protocol asks status 1
		fmt.Fprintln(command.ErrOrStderr(), "ormls:", err)
		return errFindings
	}
	return err
}
