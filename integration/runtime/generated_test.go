package runtime_test

import (
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
)

func TestCommittedCodeIsCurrent(t *testing.T) {
	harness.Ormls(t, ".", "generate", "--check", "./models/...")
}
