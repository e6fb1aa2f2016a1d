package bun

import (
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// flagMeant returns the option without a value that a word stands for at a place, or "".
func flagMeant(word string, place tag.Place) string {
	fold := folded(word)
	if other := equivalents[fold].option; other == "pk" || strings.HasPrefix(other, "rel:") && other != "rel:%s" {
		return other
	}
	if fold == "inherit" && place == tag.OnEmbedded {
		return fold
	}
	for i := range specs {
		if spec := &specs[i]; spec.Places&place != 0 && (spec.Value == tag.NoValue || spec.Optional) && foldedNames()[i] == fold {
			return spec.Name
		}
	}
	return ""
}

var foldedNames = sync.OnceValue(func() []string {
	names := make([]string, len(specs))
	for i := range specs {
		names[i] = folded(specs[i].Name)
	}
	return names
})

// checkName finds an option in the place of the name, where Bun does not look for one.
func (s *structDecl) checkName(d *fieldDecl) {
	name, derived := d.leading.S, snakeCase(d.variable.Name())
	if name == "" || d.kind != embeddedField && (strings.EqualFold(name, derived) || strings.EqualFold(name, d.variable.Name())) {
		return
	}
	t, at := d.tag, d.leading.Span()
	outcome := map[fieldKind]string{baseModelField: "the table's name",
		columnField: "the column's name", relationshipField: "the relation's alias"}[d.kind]
	if outcome == "" {
		outcome = "a name, which an embedded struct does not use"
	}
	key, value, assigns := strings.Cut(name, "=")
	flag := flagMeant(name, t.Place)
	// UserIdentity may well be stored in "identity".
	plausible := d.kind != embeddedField && slices.Contains(strings.Split(derived, "_"), name) || d.kind == relationshipField || d.has(flag)
	_, isType := looksLikeType(name)

	var meant string
	switch {
	case flag != "" && !plausible:
		meant = "," + flag
		if strings.Contains(flag, ":") {
			meant = flag
		}
	case assigns && isOption(key):
		meant = key + ":" + value
	case isType && d.kind == columnField:
		meant = "type:" + name
	case name == "-" && d.kind != baseModelField && !d.scanOnly && d.kind != relationshipField:
		s.report(finding.Warningf(finding.OptionAsName, at, `a field is left out only when the whole tag is "-", so Bun takes this for %s`, outcome).
			WithFix("Leave the field out", t.Replace(t.Value.Span(), "-")))
		d.silence()
		return
	case d.kind == embeddedField || d.kind == prefixedField:
		s.checkEmbeddedName(d)
		return
	case isOption(name) && Grammar.Find(name, t.Place).Places&t.Place != 0:
		option := map[bool]string{true: "table:", false: "column:"}[d.kind == baseModelField] + name
		s.report(finding.Hintf(finding.OptionAsName, at,
			"Bun takes %q for %s, and logs a warning because it is an option too; write %s", name, outcome, option).
			WithFix("Write "+option, t.Replace(at, option)))
		return
	default:
		return
	}
	f := finding.Warningf(finding.OptionAsName, at, "Bun takes %q for %s, because it comes first in the tag; write %q", name, outcome, meant).
		WithFix("Write "+meant, t.Replace(at, meant))
	if d.kind == columnField && isIdentifier(name) {
		f = f.WithFix("Call the column "+name, t.Replace(at, "column:"+name))
	}
	s.report(f)
	d.silence()
}

func (s *structDecl) checkEmbeddedName(d *fieldDecl) {
	if d.kind == prefixedField || d.holds.kind == unknownKind {
		return
	}
	f := finding.Warningf(finding.OptionAsName, d.leading.Span(),
		"Bun flattens an embedded struct and ignores the name %q; give the field a Go name to store it in one column", d.leading.S)
	if d.variable.Exported() {
		f = f.WithFix("Give the field a name", nameEmbedded(d))
	}
	s.report(f.WithFix("Remove the name", d.tag.Replace(d.leading.Span(), "")))
	d.silence()
}

// checkSpaces finds a name with white space around it, which Bun keeps.
func (s *structDecl) checkSpaces(d *fieldDecl) {
	check := func(text tag.Text) bool {
		trimmed := strings.TrimSpace(text.S)
		if trimmed != text.S {
			s.report(finding.Warningf(finding.MalformedTag, text.Span(), "Bun keeps the white space in the name %q; write %q", text.S, trimmed).
				WithSafeFix("Remove the white space", d.tag.Replace(text.Span(), trimmed)))
			d.damaged = true
		}
		return trimmed != text.S
	}
	check(d.leading)
	for i := range d.tag.Options {
		switch option := &d.tag.Options[i]; option.Key.S {
		case "table", "alias", "column", "alt", "embed", "m2m", "polymorphic":
			option.Reported = option.Reported || check(option.Value)
		}
	}
}

// checkDerivedName tells of a column whose name Bun cuts inside an initialism.
func (s *structDecl) checkDerivedName(d *fieldDecl) {
	name := d.variable.Name()
	stem := strings.TrimRight(strings.TrimSuffix(name, "s"), "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	if d.leading.S != "" || d.has("column") || !strings.HasSuffix(name, "s") || len(name)-len(stem) < len("IDs") {
		return
	}
	expected := strings.TrimPrefix(snakeCase(stem)+"_"+strings.ToLower(name[len(stem):]), "_")
	edit := d.editable().AddOption("column:" + expected)
	s.report(finding.Hintf(finding.SurprisingName, d.syntax.Name, "Bun calls this column %q; name it in the tag if it should be %q", d.name, expected).
		WithFix("Call the column "+expected, edit))
}
