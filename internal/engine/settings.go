package engine

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func findConfig(root string) (*config.Config, error) {
	return config.Find(root, loader.WorkModuleDirs(root), diagnostics.Codes())
}

// SettingsOfPackage returns the settings that a workspace would give the package in a directory,
// and its module, without loading the workspace.
func SettingsOfPackage(dir string) (Settings, loader.Module, error) {
	root, _ := Root(dir)
	found, err := findConfig(root)
	module, _ := loader.ReadModule(dir)
	settings := Settings{Config: found.For(dir + string(os.PathSeparator)), Drivers: drivers([]loader.Module{module})}
	return settings, module, err
}

// Fingerprint returns a hash of what decides the findings of a package in the workspace around a
// directory, besides its own source and imports: the settings, and which findings the whole workspace
// confirms under each of some overriding dialects. Drivers of analyzers cache by package, so they have
// to be told. Edits that change no finding leave it alone, and so keep their caches warm.
func Fingerprint(dir string, overrides []dialect.Dialect) string {
	root, inModule := Root(dir)
	found, err := findConfig(root)
	hash := sha256.New()
	fmt.Fprintln(hash, err)
	for _, module := range append(loader.MainModules(root), loader.Module{Dir: root}) {
		text, _ := os.ReadFile(found.For(module.Dir + string(os.PathSeparator)).Path) // there may be none
		fmt.Fprintf(hash, "%q %q\n", text, DriverDialect(module.Direct))
	}
	if inModule {
		workspace := Open(root)
		for _, override := range overrides {
			if snapshot, err := workspace.Snapshot(context.Background(), Options{Dialect: override}); err == nil {
				snapshot.describeFindings(hash)
			}
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// describeFindings writes every finding, before configuration, without what an edit around it would change.
func (s *Snapshot) describeFindings(w io.Writer) {
	var lines []string
	for _, f := range s.raw {
		lines = append(lines, fmt.Sprintln(strings.TrimPrefix(f.Span.Path(), s.Root), f.Span.Start, f.Code, f.Severity, f.Message))
	}
	slices.Sort(lines)
	fmt.Fprintln(w, lines)
}
