package diagnostics_test

import (
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

// TestSharedRules runs the cases of the rules that serve every ORM.
func TestSharedRules(t *testing.T) { ormtest.Markers(t, "testdata/shared/*.txtar") }
