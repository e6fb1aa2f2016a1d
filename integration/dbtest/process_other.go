//go:build !unix

package dbtest

import (
	"fmt"
	"syscall"
)

func processAttributes(_, _ string) (*syscall.SysProcAttr, error) {
	return nil, fmt.Errorf("a Unix shell %w", errNotInstalled)
}
