// Package release_test installs ormls in each way that the manual describes, and runs it.
package release_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/ormls/ormls/internal/ormtest"
)

const (
	goMod    = "module example.com/app\n\ngo 1.26\n"
	mistaken = "package app\n\ntype User struct {\n\tID   uint\n\tRank int `gorm:\"uniqe\"`\n\tTier int `gorm:\"not nul\"`\n}\n"
)

func slow(t *testing.T) {
	if os.Getenv("CI") == "" {
		t.Skip("its builds take minutes; set CI=true to run it")
	}
}

// run runs a program, and expects an exit status and a match of each pattern in the output.
func run(t *testing.T, dir string, status int, command []string, patterns ...string) string {
	t.Helper()
	process := exec.CommandContext(t.Context(), command[0], command[1:]...)
	process.Dir = dir
	output, err := process.CombinedOutput()
	if process.ProcessState.ExitCode() != status {
		t.Fatalf("%q: %v, want status %d\n%s", command, err, status, output)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).Match(output) {
			t.Errorf("%q: no match for %s in\n%s", command, pattern, output)
		}
	}
	return string(output)
}

func readYAML(t *testing.T, name string, into any) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(ormtest.Read(t, filepath.Join(ormtest.Repository(), name))), into); err != nil {
		t.Fatal(err)
	}
}

func TestInstalledBinaryNeedsNoClone(t *testing.T) {
	slow(t)
	clone, bin := filepath.Join(t.TempDir(), "clone"), t.TempDir()
	t.Setenv("CGO_ENABLED", "0")
	t.Setenv("GOBIN", bin)
	run(t, ".", 0, []string{"git", "clone", "--quiet", ormtest.Repository(), clone})
	run(t, clone, 0, []string{"git", "tag", "--force", "v1.99.0"})
	ormtest.Go(t, clone, "install", "-buildvcs=auto", "./cmd/ormls") // the default, whatever GOFLAGS says
	if err := os.RemoveAll(clone); err != nil {
		t.Fatal(err)
	}
	ormls, app := filepath.Join(bin, "ormls"), ormtest.Module(t, map[string]string{"go.mod": goMod, "user.go": mistaken})
	run(t, app, 0, []string{ormls, "version"}, `^ormls v1\.99\.0 `)
	run(t, app, 0, []string{ormls, "explain", "unknown-option"}, "unknown-option")
	run(t, app, 1, []string{ormls, "check"}, `user\.go:5:18: warning: .*\[unknown-option\]`)
}

// It builds with the settings of .goreleaser.yaml: for this machine, and for one of each other system.
func TestReleaseBuilds(t *testing.T) {
	slow(t)
	var release struct {
		Builds []struct {
			Main          string
			Goos, Ldflags []string
		}
	}
	readYAML(t, ".goreleaser.yaml", &release)
	build, binary := release.Builds[0], filepath.Join(t.TempDir(), "ormls")
	flags := strings.ReplaceAll(strings.Join(build.Ldflags, " "), "{{ .Version }}", "1.2.3")
	t.Setenv("CGO_ENABLED", "0")
	ormtest.Go(t, ormtest.Repository(), "build", "-ldflags", flags, "-o", binary, build.Main)
	run(t, ".", 0, []string{binary, "version"}, `^ormls v1\.2\.3 `)
	for system, processor := range map[string]string{"darwin": "arm64", "windows": "amd64"} {
		t.Setenv("GOOS", system)
		t.Setenv("GOARCH", processor)
		ormtest.Go(t, ormtest.Repository(), "build", "-ldflags", flags, "-o", binary, build.Main)
		run(t, ".", 0, []string{"go", "version", "-m", binary}, "GOOS="+system)
	}
}

func TestGolangciPlugin(t *testing.T) {
	slow(t)
	var custom struct {
		Version string
		Plugins []struct{ Import string }
	}
	readYAML(t, "golangci/example/.custom-gcl.yml", &custom)
	tools, linter := filepath.Join(ormtest.Repository(), "tools"), filepath.Join(t.TempDir(), "custom-gcl")
	main := filepath.Join(ormtest.Repository(), "integration", "release", "testdata", "golangci-lint.go")
	if !strings.Contains(ormtest.Read(t, main), `"`+custom.Plugins[0].Import+`"`) ||
		!strings.Contains(ormtest.Read(t, filepath.Join(tools, "go.mod")), "golangci-lint/v2 "+custom.Version) {
		t.Errorf("this test does not build what the example does: %+v", custom)
	}
	ormtest.Go(t, tools, "build", "-o", linter, main)

	settings := ormtest.Read(t, filepath.Join(ormtest.Repository(), "golangci", "example", ".golangci.yml"))
	app := ormtest.Module(t, map[string]string{
		"go.mod": goMod, ".golangci.yml": settings, "user.go": mistaken,
		"base/base.go": "package base\n\ntype Old struct {\n\tID   uint `gorm:\"primaryKey\"`\n\tRank int\n}\n\nfunc (Old) TableName() string { return \"posts\" }\n",
		"blog/post.go": "package blog\n\nimport \"example.com/app/base\"\n\n" +
			"type Post struct {\n\tID    uint\n\tOldID uint\n\tOld   base.Old\n\tData  string `gorm:\"type:jsonb\"`\n}\n",
	})
	t.Setenv("GOLANGCI_LINT_CACHE", t.TempDir())
	lint := []string{linter, "run", "--allow-parallel-runners", "--enable-only", "ormls"}
	run(t, app, 1, lint, `user\.go:5:18: .*"uniqe".*\[unknown-option\] \(ormls\)`, `user\.go:6:18: `, `post\.go:5:6: .*\[duplicate-table\]`, `3 issues`)

	// The cache follows .ormls.yaml, and the plugin's settings win over that.
	ormtest.Write(t, filepath.Join(app, ".ormls.yaml"), "rules: {duplicate-table: off}\ndialect: postgresql\n")
	run(t, app, 1, lint, `2 issues`)
	ormtest.Write(t, filepath.Join(app, ".golangci.yml"), strings.Replace(settings, "hints: false", "dialect: mysql", 1))
	run(t, app, 1, append(lint, "--fix"), `\[dialect-unsupported\]`, `1 issues`)
	if fixed := ormtest.Read(t, filepath.Join(app, "user.go")); strings.Contains(fixed, "uniqe") || !strings.Contains(fixed, `"not null"`) {
		t.Errorf("after --fix:\n%s", fixed)
	}
	ormtest.Write(t, filepath.Join(app, ".golangci.yml"), strings.Replace(settings, "hints:", "hint:", 1))
	run(t, app, 3, lint, `unknown field "hint"`)
}

func TestPreCommitHook(t *testing.T) {
	slow(t)
	if _, err := exec.LookPath("pre-commit"); err != nil {
		ormtest.Missing(t, "pre-commit is not installed")
	}
	commit := strings.TrimSpace(run(t, ormtest.Repository(), 0, []string{"git", "rev-parse", "HEAD"}))
	app := ormtest.Module(t, map[string]string{
		"go.mod": goMod, "user.go": mistaken,
		".pre-commit-config.yaml": "repos:\n  - {repo: '" + ormtest.Repository() + "', rev: '" + commit + "', hooks: [{id: ormls}, {id: ormls-fix}]}\n",
	})
	t.Setenv("GOMODCACHE", strings.TrimSpace(ormtest.Go(t, app, "env", "GOMODCACHE"))) // or it downloads everything again
	t.Setenv("PRE_COMMIT_HOME", t.TempDir())
	run(t, app, 0, []string{"git", "init", "--quiet"})
	run(t, app, 0, []string{"git", "add", "."})
	run(t, app, 1, []string{"pre-commit", "run", "ormls"}, `user\.go:5:18: warning`)
	run(t, app, 1, []string{"pre-commit", "run", "ormls-fix"}, `files were modified by this hook`)
	run(t, app, 0, []string{"git", "add", "."})
	run(t, app, 0, []string{"pre-commit", "run", "ormls"}, `Passed`)
}
