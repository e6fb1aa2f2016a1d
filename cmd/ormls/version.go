package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/version"
)

func versionCommand() *cobra.Command {
	command := &cobra.Command{Use: "version", Short: "Print the version of ormls", Args: cobra.NoArgs}
	format := formatFlag(command, "text", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		platform := runtime.GOOS + "/" + runtime.GOARCH
		if format.value == "json" {
			_, err := command.OutOrStdout().Write(indentedJSON(map[string]string{"version": version.String(), "go": runtime.Version(), "platform": platform}))
			return err
		}
		_, err := fmt.Fprintln(command.OutOrStdout(), "ormls", version.String(), runtime.Version(), platform)
		return err
	}
	return command
}
