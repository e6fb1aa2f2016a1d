package report

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"
	"golang.org/x/text/width"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Text prints findings for people, with paths relative to the working directory. On a terminal it
// shows and underlines the source, in colour unless NO_COLOR is set.
func Text(w io.Writer, files *source.Files, findings []finding.Located) error {
	return StyleOf(w).Write(w, WorkingDirectory(), Entries(files, findings))
}

// A Style is how much the text format shows.
type Style struct {
	Source bool // the line, underlined
	Colour bool
}

// StyleOf returns the style that suits a writer. CLICOLOR_FORCE makes any writer a terminal.
func StyleOf(w io.Writer) Style {
	file, ok := w.(*os.File)
	terminal := ok && term.IsTerminal(int(file.Fd()))
	forced := os.Getenv("CLICOLOR_FORCE") != "" && os.Getenv("CLICOLOR_FORCE") != "0"
	return Style{
		Source: terminal || forced,
		Colour: os.Getenv("NO_COLOR") == "" && (forced || terminal && os.Getenv("TERM") != "dumb"),
	}
}

// Select Graphic Rendition parameters.
const (
	bold  = "1"
	faint = "2"
	blue  = "1;34"
	green = "32"
)

var severityColours = [...]string{finding.Hint: "1;36", finding.Warning: "1;33", finding.Error: "1;31"}

func (s Style) paint(colour, text string) string {
	if !s.Colour {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// Write prints entries in the style.
func (s Style) Write(w io.Writer, base Base, entries []Entry) error {
	out := bufio.NewWriter(w)
	position := func(at source.Location) string {
		p := base.place(at, inBytes)
		return s.paint(bold, fmt.Sprintf("%s:%d:%d:", printable(p.File), p.Line, p.Column))
	}
	for _, e := range entries {
		colour := severityColours[e.Severity]
		fmt.Fprintln(out, position(e.At), s.paint(colour, e.Severity.String()+":"), printable(e.Message), s.paint(faint, "["+string(e.Code)+"]"))
		s.excerpt(out, e.At, colour, "^")
		for _, n := range e.notes() {
			fmt.Fprintln(out, "\t"+position(n.at), printable(n.message))
			s.excerpt(out, n.at, blue, "-")
		}
		if !s.Source {
			continue
		}
		if safe, ok := e.safeFix(); ok {
			fmt.Fprintln(out, "\t"+s.paint(green, "--fix:"), printable(safe.Title))
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

// excerpt prints the first line of a location, and underlines its part of it.
func (s Style) excerpt(out io.Writer, at source.Location, colour, stroke string) {
	if !s.Source {
		return
	}
	line, start := at.File.Position(at.Start)
	text, _ := at.File.Line(line)
	end := min(start+at.End-at.Start, len(text))
	show := func(part string) string { return printable(strings.ReplaceAll(part, "\t", "    ")) }
	fmt.Fprintln(out, s.paint(faint, fmt.Sprintf("%5d |", line+1)), show(text))
	underline := strings.Repeat(stroke, max(cells(show(text[start:end])), 1))
	fmt.Fprintln(out, s.paint(faint, "      |"), strings.Repeat(" ", cells(show(text[:start])))+s.paint(colour, underline))
}

// printable escapes what would move a terminal's cursor, start a new line or reorder the text.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if source.Unsafe(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// cells returns the width of text on a terminal.
func cells(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
