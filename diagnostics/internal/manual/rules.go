// Package manual writes the pages of docs/ that follow from the code.
package manual

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/diagnostics"
)

// generatedNotice opens each page that is written from the code.
const generatedNotice = "<!-- Written by `go generate ./diagnostics`. Edit the source, not this page. -->\n\n"

// Rules returns the page that describes every rule.
func Rules(rules []*diagnostics.Rule) string {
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
