package program

import (
	"cmp"
	"slices"
	"strings"
)

// A Directive is a comment that settles whether a GORM or Bun struct is a table.
type Directive struct {
	Includes, Excludes bool
	ORM                string // "gorm" or "bun", if it names one
}

const directivePrefix = "//ormls:"

// DirectiveOf returns the directive above a declaration, or after its first or last line. gofmt moves a
// comment to the last when it spreads a struct over several.
func DirectiveOf(text string, start, end int) Directive {
	return cmp.Or(directiveAt(text, start), directiveAt(text, end))
}

// directiveAt returns the directive in the comments that lead up to an offset's line, or at the end of that line.
func directiveAt(text string, at int) Directive {
	start, end := strings.LastIndexByte(text[:at], '\n')+1, len(text)
	if i := strings.IndexByte(text[at:], '\n'); i >= 0 {
		end = at + i
	}
	line := text[start:end]
	for {
		if _, rest, ok := strings.Cut(line, directivePrefix); ok {
			words := append(strings.Fields(rest), "", "")
			if d := (Directive{Includes: words[0] == "table", Excludes: words[0] == "no-table"}); d != (Directive{}) {
				if i := slices.Index(directiveORMs, words[1]); i >= 0 {
					d.ORM = directiveORMs[i]
				}
				return d
			}
		}
		if start == 0 {
			return Directive{}
		}
		end = start - 1
		start = strings.LastIndexByte(text[:end], '\n') + 1
		if line = strings.TrimSpace(text[start:end]); !strings.HasPrefix(line, "//") {
			return Directive{}
		}
		if !strings.HasPrefix(line, directivePrefix) { // prose that mentions one
			line = ""
		}
	}
}

var directiveORMs = []string{"gorm", "bun"}
