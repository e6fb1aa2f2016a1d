// Package diagnostics has the manual of every rule, and the checks that hold for every ORM. It serves
// the other packages of this module; programs use the analysis package or the command.
package diagnostics

import (
	"embed"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

//go:generate go test -run TestManualIsCurrent -update

//go:embed rules/*.md
var pages embed.FS

// Home is the project's address.
const Home = "https://github.com/ormls/ormls"

// URL returns the address of a code's entry in the manual.
func URL(code finding.Code) string { return Home + "/blob/main/docs/rules.md#" + string(code) }

// A Rule is the manual entry of one finding code, read from rules/CODE.md.
type Rule struct {
	Code        string
	Severity    finding.Severity // the usual one; Explanation names the exceptions
	Title       string           // one line
	Explanation string           // Markdown paragraphs

	// Before gets the finding and After gets none. Both are Go declarations with no package
	// clause and no imports.
	Before, After string
	Dialect       dialect.Dialect // that the example needs
}

// Codes returns the code of every rule, sorted, without reading the pages.
func Codes() []string {
	entries, _ := fs.ReadDir(pages, "rules") // embedded, so it cannot fail
	codes := make([]string, len(entries))
	for i, entry := range entries {
		codes[i] = strings.TrimSuffix(entry.Name(), ".md")
	}
	slices.Sort(codes)
	return codes
}

// Rules returns every rule, by code.
func Rules() []*Rule {
	var rules []*Rule
	for _, code := range Codes() {
		rules = append(rules, Lookup(code))
	}
	return rules
}

// Lookup returns the rule with a code, or nil.
func Lookup(code string) *Rule {
	page, err := pages.ReadFile("rules/" + code + ".md")
	if err != nil {
		return nil
	}
	return parsePage(code, strings.ReplaceAll(string(page), "\r\n", "\n"))
}

var pageForm = sync.OnceValue(func() *regexp.Regexp {
	const example = "\n\n```go\n(.+)\n```\n"
	return regexp.MustCompile(`(?s)^# ([^\n]+)\n\nSeverity: (\w+)\n\n(.+)\n\n## Before(?:, on ([^\n]+))?` + example + `\n## After` + example + `$`)
})

// parsePage gives a page of another form no title, which TestRulesAreDescribed reports.
func parsePage(code, page string) *Rule {
	parts := pageForm().FindStringSubmatch(page)
	if parts == nil {
		return &Rule{Code: code}
	}
	rule := &Rule{Code: code, Title: parts[1], Explanation: parts[3], Before: parts[5], After: parts[6]}
	rule.Severity, _ = finding.ParseSeverity(parts[2])
	if i := slices.IndexFunc(dialect.All, func(d dialect.Dialect) bool { return d.Title() == parts[4] }); i >= 0 {
		rule.Dialect = dialect.All[i]
	}
	return rule
}

// Text returns the rule's entry for a terminal.
func (r *Rule) Text() string {
	indented := func(example string) string {
		code := "    " + strings.NewReplacer("\n", "\n    ", "\t", "    ").Replace(example)
		return strings.ReplaceAll(code, "\n    \n", "\n\n")
	}
	return fmt.Sprintf("%s (%s): %s\n\n%s\n\n%s\n\n%s\n\nAfter:\n\n%s\n",
		r.Code, r.Severity, r.Title, r.Explanation, r.beforeLabel(), indented(r.Before), indented(r.After))
}

// Markdown returns the rule's entry without a heading.
func (r *Rule) Markdown() string {
	return fmt.Sprintf("**%s.** Severity: %s.\n\n%s\n\n%s\n\n```go\n%s\n```\n\nAfter:\n\n```go\n%s\n```\n",
		r.Title, r.Severity, r.Explanation, r.beforeLabel(), r.Before, r.After)
}

func (r *Rule) beforeLabel() string {
	if r.Dialect == dialect.Unknown {
		return "Before:"
	}
	return "Before, on " + r.Dialect.Title() + ":"
}
