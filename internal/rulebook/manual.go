package rulebook

import (
	"fmt"
	"go/format"
	"regexp"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// generatedNotice opens each page that is written from the code.
const generatedNotice = "<!-- Written by `go generate ./diagnostics`. Edit the source, not this page. -->\n\n"

var quotedTag = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^([^'\n]*\s)'(\w+\s?[:=].*)'(\s*(?://.*)?)$`)
})

// Source returns a rule's Before or After as formatted Go code, with backquotes around its tags.
func Source(example string) string {
	code := quotedTag().ReplaceAllString(example, "$1`$2`$3")
	if pretty, err := format.Source([]byte(code)); err == nil {
		return string(pretty)
	}
	return code
}

// Text returns the rule's entry for a terminal.
func (r *Rule) Text() string {
	indented := func(example string) string {
		code := "    " + strings.NewReplacer("\n", "\n    ", "\t", "    ").Replace(Source(example))
		return strings.ReplaceAll(code, "\n    \n", "\n\n")
	}
	return fmt.Sprintf("%s (%s): %s\n\n%s\n\n%s\n\n%s\n\nAfter:\n\n%s\n",
		r.Code, r.Severity, r.Title, r.Explanation, r.beforeLabel(), indented(r.Before), indented(r.After))
}

// Markdown returns the rule's entry without a heading.
func (r *Rule) Markdown() string {
	return fmt.Sprintf("**%s.** Severity: %s.\n\n%s\n\n%s\n\n```go\n%s\n```\n\nAfter:\n\n```go\n%s\n```\n",
		r.Title, r.Severity, r.Explanation, r.beforeLabel(), Source(r.Before), Source(r.After))
}

func (r *Rule) beforeLabel() string {
	if r.Dialect == dialect.Unknown {
		return "Before:"
	}
	return "Before, on " + r.Dialect.Title() + ":"
}

// Manual returns the page that describes every rule.
func Manual(rules []*Rule) string {
	var page strings.Builder
	page.WriteString(generatedNotice + `# Rules

An error means that something will fail, a warning that it will surprise, and a hint is harmless or
not certain. The severity given is the usual one. ` + "`ormls explain CODE`" + ` prints an entry in the terminal.
[Findings](findings.md) covers fixes and suppressions, and [configuration](configuration.md) how to change a severity.

| Code | Severity | When |
|---|---|---|
`)
	for _, rule := range rules {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s | %s |\n", rule.Code, rule.Severity, cell(rule.Title))
	}
	for _, rule := range rules {
		fmt.Fprintf(&page, "\n## %s\n\n%s", rule.Code, rule.Markdown())
	}
	return page.String()
}

// cell returns plain text as it must be written in a Markdown table.
func cell(text string) string {
	return strings.NewReplacer("|", `\|`, "<", `\<`, "*", `\*`, "[", `\[`, "\n", " ").Replace(text)
}
