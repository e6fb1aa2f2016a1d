package gorm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// checkParts checks the comma-separated settings inside index, uniqueIndex and constraint.
func (d *fieldDecl) checkParts() {
	var last *setting // the nearest of those options so far
	for i := range d.own {
		switch option := &d.own[i]; {
		case option.option.Spec == nil:
			if last != nil && findPart(last.option.Spec.Parts, option.key) != nil {
				d.reportStrayPart(option, last)
			}
		case isIndexKey(option.key):
			if last = option; d.Tag.Place&onColumn != 0 && d.permitted() {
				d.checkIndex(option)
			}
		case option.key == "CONSTRAINT":
			if last = option; d.Tag.Place&onRelationship != 0 && d.permitted() {
				d.checkConstraint(option)
			}
		}
	}
}

func findPart(parts []tag.Spec, key string) *tag.Spec {
	if i := slices.IndexFunc(parts, func(part tag.Spec) bool { return strings.EqualFold(part.Name, key) }); i >= 0 {
		return &parts[i]
	}
	return nil
}

func (d *fieldDecl) reportStrayPart(part, owner *setting) {
	part.option.Reported = true
	joined := owner.option.Text() + "," + part.option.Text()
	if !owner.option.HasValue {
		joined = owner.option.Text() + ":," + part.option.Text()
	}
	f := finding.Warningf(finding.UnknownOption, part.option.Span,
		"%s is a setting of %s, and GORM ignores it after a semicolon; write %s", part.option.Key.S, owner.option.Key.S, joined)
	d.reportTag(f.WithSafeFix("Change to "+joined, d.Tag.Replace(owner.option.Span, joined), d.Tag.Remove(part.option)))
}

func (d *fieldDecl) checkIndex(option *setting) {
	name, parts := splitIndex(option.option.Value)
	key, _, _ := strings.Cut(strings.TrimSpace(name.S), ":")
	at := option.option.Span
	switch {
	case option.value == "" && d.own.get("INDEX") == "" && d.own.get("UNIQUEINDEX") == "":
		f := finding.Warningf(finding.MalformedTag, at, "with nothing after the colon GORM makes no index; remove the colon")
		d.reportTag(f.WithSafeFix("Change to "+option.option.Key.S, d.Tag.Replace(at, option.option.Key.S)))
	case hasEmptyComposite(*option):
		d.reportTag(finding.Errorf(finding.MalformedTag, parts.span("COMPOSITE"),
			"composite needs a word; without one GORM makes neither this index nor those of the later fields"))
	case findPart(indexParts, key) != nil && (strings.Contains(name.S, ":") || strings.EqualFold(key, "unique")):
		f := finding.Warningf(finding.MalformedTag, name.Span(), "GORM takes %q for the index's name; put a comma before it", name.S)
		d.reportTag(d.withReplacement(f, option, option.option.Key.S+":,"+option.option.Value.S))
	case strings.EqualFold(name.S, "false"):
		d.reportTag(d.withRemoval(finding.Warningf(finding.MalformedTag, name.Span(),
			"GORM makes an index called %q; to have none, remove the option", name.S), option.key))
	}
	for i := range parts {
		part := &parts[i]
		switch spec := findPart(indexParts, part.key); {
		case spec == nil && i > 0 && slices.Contains([]string{"WHERE", "EXPRESSION", "OPTION", "COMMENT"}, parts[i-1].key):
			d.reportCutValue(&parts[i-1], part)
			return
		case spec == nil:
			d.reportUnknownPart(option, part)
		case spec.Value == tag.Int:
			if _, err := strconv.Atoi(part.value); err != nil {
				d.reportTag(finding.Warningf(finding.MalformedTag, part.option.Span,
					"%s takes a whole number, so GORM ignores %q", spec.Name, part.option.Value.S))
			}
		case spec.Name == "sort" && !isSortOrder(part.value):
			d.reportChoice(spec, part)
		}
	}
}

func isSortOrder(text string) bool {
	first, _, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text)), " ")
	// PostgreSQL's operator classes, such as gin_trgm_ops, are written here too.
	return first == "" || first == "asc" || first == "desc" || first == "nulls" || strings.HasSuffix(first, "_ops")
}

func (d *fieldDecl) reportCutValue(cut, rest *setting) {
	f := finding.Warningf(finding.MalformedTag, cut.option.Span, `GORM ends %s at the first comma, and loses %q; write the comma as \\,`,
		cut.option.Key.S, rest.option.Text())
	d.reportTag(f)
}

func (d *fieldDecl) reportUnknownPart(owner, part *setting) {
	at, specs := part.option.Span, owner.option.Spec.Parts
	f := finding.Warningf(finding.UnknownOption, at, "%s has no setting %q, so GORM ignores it", owner.option.Key.S, part.option.Key.S)
	names := make([]string, len(specs))
	for i := range specs {
		names[i] = specs[i].Name
	}
	nearest, near := spell.Nearest(part.option.Key.S, names)
	switch {
	case Grammar.Find(part.option.Key.S, d.Tag.Place) != nil:
		f.Code, f.Message = finding.MalformedTag, f.Message+`; only ";" separates options`
		if comma := strings.LastIndexByte(at.Chunk.Text[:at.Start], ','); comma >= owner.option.Span.Start {
			at.Start, at.End = comma, comma+1
			f = f.WithSafeFix("Change the comma to a semicolon", d.Tag.Replace(at, ";"))
		}
	case part.key == "ASC" || part.key == "DESC":
		f = d.withReplacement(f, part, "sort:"+strings.ToLower(part.key))
	case near:
		f.Message += "; did you mean " + strconv.Quote(nearest) + "?"
		f = f.WithFix("Change to "+nearest, d.Tag.Replace(part.option.Key.Span(), nearest))
	case isIndexKey(owner.key) && !part.option.HasValue:
		f.Message += "; for a second index, repeat the option"
	}
	d.reportTag(f)
}

func (d *fieldDecl) reportChoice(spec *tag.Spec, part *setting) {
	f := finding.Errorf(finding.MalformedTag, part.option.Span, "%s takes one of %s; the database rejects %q",
		spec.Name, strings.Join(spec.Choices, ", "), part.value)
	if nearest, ok := spell.Nearest(part.value, spec.Choices); ok && part.option.HasValue {
		f = f.WithSafeFix("Change to "+nearest, d.Tag.Replace(part.option.Value.Span(), nearest))
	}
	d.reportTag(f)
}

func (d *fieldDecl) checkConstraint(option *setting) {
	parts := splitParts(option.option.Value)
	if name, _ := leadingName(option.value, 0); name != "" && len(parts) > 0 {
		parts = parts[1:]
	}
	if option.value == "-" {
		return
	}
	for i := range parts {
		part := &parts[i]
		spec := findPart(constraintParts, part.key)
		meant, respelled := respellAction(part.option.Text())
		switch {
		case spec != nil && startsWithAction(part.value):
		case respelled && spec == nil:
			f := finding.Warningf(finding.MalformedTag, part.option.Span,
				"GORM ignores %q, so the foreign key has no such action; write %s", part.option.Text(), meant)
			d.reportTag(f.WithSafeFix("Change to "+meant, d.Tag.Replace(part.option.Span, meant)))
		case spec != nil:
			d.reportChoice(spec, part)
		case part.key == "FALSE":
			d.reportTag(d.withReplacement(finding.Warningf(finding.MalformedTag, option.option.Span,
				"GORM still makes the foreign key; write constraint:- to have none"), option, "constraint:-"))
		case len(parts) == 1 && !part.option.HasValue && part.key != "TRUE" && !startsWithAction(part.key) && !strings.Contains(part.key, " "):
			f := finding.Warningf(finding.MalformedTag, option.option.Span,
				"GORM takes %q for the foreign key's name only when a comma follows", part.option.Text())
			d.reportTag(d.withReplacement(f, option, option.option.Text()+","))
		default:
			d.reportUnknownPart(option, part)
		}
	}
}

// startsWithAction reports whether text is an action, perhaps with more SQL after it.
func startsWithAction(text string) bool {
	text = strings.ToUpper(strings.Join(strings.Fields(text), " "))
	return text == "" || slices.ContainsFunc(actions, func(action string) bool {
		rest, ok := strings.CutPrefix(text, action)
		return ok && (rest == "" || rest[0] == ' ' && !strings.Contains(rest, ":"))
	})
}

// respellAction turns "ON DELETE CASCADE", "on_delete:cascade" and the like into GORM's spelling.
func respellAction(text string) (string, bool) {
	letters := strings.NewReplacer(" ", "", "_", "", ":", "", "=", "")
	for _, part := range constraintParts {
		for _, action := range actions {
			if strings.EqualFold(letters.Replace(text), part.Name+letters.Replace(action)) {
				return part.Name + ":" + action, true
			}
		}
	}
	return "", false
}
