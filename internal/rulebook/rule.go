// Package rulebook describes rules, and writes their manual.
package rulebook

import (
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Rule is the manual entry of one finding code.
type Rule struct {
	Code        string
	Severity    finding.Severity // the usual one; Explanation names the exceptions
	Title       string           // one line
	Explanation string           // Markdown paragraphs

	// Before gets the finding and After gets none. Both are Go declarations with no package
	// clause and no imports, in which ' stands for a backquote where it opens or closes a tag.
	Before, After string
	Dialect       dialect.Dialect // that the example needs
}

// Input is what the rules look at.
type Input struct {
	Program *program.Program
	Schema  *schema.Schema

	// Dialect returns the database that was chosen for a model, or dialect.Unknown. It depends only
	// on the model's file and registry.
	Dialect func(*schema.Model) dialect.Dialect
}

// Home is the project's address.
const Home = "https://github.com/ormls/ormls"

// URL returns the address of a code's entry in the manual.
func URL(code string) string { return Home + "/blob/main/docs/rules.md#" + code }
