package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/ormls/ormls/internal/source/finding"
)

var githubLevels = [...]string{finding.Hint: "notice", finding.Warning: "warning", finding.Error: "error"}

// GitHub prints entries as the workflow commands that GitHub Actions turns into annotations.
func GitHub(w io.Writer, base Base, entries []Entry) error {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	base, out := base.checkout(), bufio.NewWriter(w)
	for _, e := range entries {
		at := base.place(e.At, inUTF16)
		fmt.Fprintf(out, "::%s file=%s,line=%d,endLine=%d", githubLevels[e.Severity], property.Replace(at.File), at.Line, at.EndLine)
		if at.Line == at.EndLine { // GitHub takes columns only within one line
			fmt.Fprintf(out, ",col=%d,endColumn=%d", at.Column, at.EndColumn)
		}
		message := printable(e.Message)
		for _, n := range e.notes() {
			related := base.place(n.at, inUTF16)
			message += fmt.Sprintf("\n%s:%d:%d: %s", printable(related.File), related.Line, related.Column, printable(n.message))
		}
		fmt.Fprintf(out, ",title=%s::%s\n", property.Replace(string(e.Code)), data.Replace(message))
	}
	return out.Flush()
}
