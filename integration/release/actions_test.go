package release_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/ormls/ormls/internal/ormtest"
)

// workflows returns the manual's workflow, and the same with the steps for code scanning.
func workflows(t *testing.T) (plain, scanning string) {
	blocks := ormtest.Recipes(t, "ci.md", "GitHub Actions", "yaml")
	return blocks[0], strings.Join(blocks, "")
}

func TestWorkflowPassesActionlint(t *testing.T) {
	plain, scanning := workflows(t)
	dir := t.TempDir()
	ormtest.Write(t, filepath.Join(dir, "plain.yml"), plain)
	ormtest.Write(t, filepath.Join(dir, "scanning.yml"), scanning)
	run(t, dir, 0, []string{ormtest.Tool(t, "ORMLS_ACTIONLINT", "actionlint"), "plain.yml", "scanning.yml"})
}

// It runs the workflow's commands, and stands in for its checkouts.
func TestWorkflowBesideGoWork(t *testing.T) {
	slow(t)
	var workflow struct {
		Jobs struct {
			Check struct {
				Steps []struct {
					Run       string
					With, Env map[string]string
				}
			}
		}
	}
	_, text := workflows(t)
	if err := yaml.Unmarshal([]byte(text), &workflow); err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	app := ormtest.Module(t, map[string]string{"go.work": "go 1.26\n\nuse ./server\n", "go.mod": "", "server/go.mod": goMod, "server/user.go": mistaken})
	if err := os.Remove(filepath.Join(app, "go.mod")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GITHUB_WORKSPACE", app)
	t.Setenv("GOBIN", bin)
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))

	var log string
	for _, step := range workflow.Jobs.Check.Steps {
		if step.With["repository"] != "" {
			run(t, app, 0, []string{"git", "clone", "--quiet", ormtest.Repository(), step.With["path"]})
		}
		if step.Run == "" {
			continue
		}
		command, status := []string{"env"}, 0
		for name, value := range step.Env {
			command = append(command, name+"="+value)
		}
		if strings.HasPrefix(step.Run, "ormls check") {
			status = 1
		}
		log += run(t, app, status, append(command, "bash", "-e", "-c", step.Run))
	}
	if !strings.Contains(log, "::warning file=server/user.go,line=5,") || strings.Contains(log, "file=.ormls") {
		t.Errorf("the annotations are\n%s", log)
	}
	run(t, app, 0, []string{"cat", "ormls.sarif"}, `"uri": ?"server/user.go"`)
}
