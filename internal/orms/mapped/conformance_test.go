package mapped_test

import (
	"path/filepath"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

func TestConformance(t *testing.T) {
	ormtest.Conformance(t, filepath.Join(ormtest.Repository(), "testdata", "conformance", "mapped", "*.txtar"))
}

// TestReference reproduces each CREATE TABLE in SQLAlchemy's page on declarative tables.
func TestReference(t *testing.T) { ormtest.Conformance(t, "testdata/reference/*.txtar") }

// TestMixes combines declarations in ways that the conformance cases do not.
func TestMixes(t *testing.T) { ormtest.Conformance(t, "testdata/mixes/*.txtar") }

func TestFindings(t *testing.T) { ormtest.Markers(t, "testdata/findings/*.txtar") }
