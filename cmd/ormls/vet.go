package main

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/ormls/ormls/analysis"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// calledByVet reports whether the arguments are those that go vet gives a -vettool.
func calledByVet(args []string) bool {
	if len(args) == 0 {
		return false
	}
	last := args[len(args)-1]
	return args[0] == "-V=full" || args[0] == "-flags" ||
		strings.HasSuffix(last, ".cfg") && (len(args) == 1 || strings.HasPrefix(args[0], "-"))
}

func runVetTool(args []string) error {
	if args[0] != "-V=full" {
		unitchecker.Main(analysis.Analyzer) // which exits
	}
	// go vet caches results under this line, so it has to change with .ormls.yaml and the rest of the module too.
	path, err := os.Executable()
	if err != nil {
		return err
	}
	binary, err := os.Open(path)
	if err != nil {
		return err
	}
	defer binary.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, binary); err != nil {
		return err
	}
	dir, err := filepath.Abs(".")
	if err != nil {
		return err
	}
	anyFlag := append([]dialect.Dialect{dialect.Unknown}, dialect.All...) // go vet does not pass -dialect here
	_, err = fmt.Printf("ormls version devel buildID=%x%s\n", hash.Sum(nil), engine.Fingerprint(dir, anyFlag))
	return err
}
