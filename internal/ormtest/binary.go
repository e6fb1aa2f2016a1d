package ormtest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
)

var buildBinary = sync.OnceValues(func() (string, error) {
	if path := os.Getenv("ORMLS"); path != "" {
		return path, nil
	}
	path := filepath.Join(Repository(), "bin", "ormls")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	build := exec.Command("go", "build", "-o", path, "./cmd/ormls")
	build.Dir = Repository()
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building ormls: %w\n%s", err, output)
	}
	return path, nil
})
