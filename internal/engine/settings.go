package engine

import (
	"crypto/sha256"
	"fmt"
	"os"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/loader"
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

// Fingerprint returns a hash of what decides findings in the workspace around a directory, besides
// Go source. Drivers of analyzers cache by source alone, so they have to be told.
func Fingerprint(dir string) string {
	root, _ := Root(dir)
	found, err := findConfig(root)
	hash := sha256.New()
	fmt.Fprintln(hash, err)
	for _, module := range append(loader.MainModules(root), loader.Module{Dir: root}) {
		text, _ := os.ReadFile(found.For(module.Dir + string(os.PathSeparator)).Path) // there may be none
		fmt.Fprintf(hash, "%q %q\n", text, DriverDialect(module.Direct))
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
