package config

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// version is the newest format of the file. A file that names none has the first.
const version = 1

// Parse reads the text of the configuration at a path. Its error is an *Error.
func Parse(path string, text []byte, codes []string) (*Config, error) {
	c, d := &Config{Path: path}, &decoder{path: path}
	if top := d.document(text); top != nil {
		d.checkVersion(top)
		d.fields(top, "the configuration", map[string]func(*yaml.Node){
			"version":    func(*yaml.Node) {},
			"dialect":    func(node *yaml.Node) { d.dialects(c, node) },
			"build_tags": func(node *yaml.Node) { d.buildTags(c, node) },
			"exclude": func(node *yaml.Node) {
				d.list(node, func(item *yaml.Node) { c.Exclude = append(c.Exclude, d.pattern(item)) })
			},
			"rules": func(node *yaml.Node) { c.Rules = d.rules(node, codes) },
			"gorm":  func(node *yaml.Node) { d.gorm(&c.GORM, node) },
			"bun": func(node *yaml.Node) {
				d.fields(node, "bun", map[string]func(*yaml.Node){"foreign_keys": d.flag(&c.Bun.ForeignKeys)})
			},
		})
	}
	if d.err != nil {
		return nil, d.err
	}
	return c, nil
}

// checkVersion comes first, since a later format would otherwise fail on its new keys.
func (d *decoder) checkVersion(top *yaml.Node) {
	d.each(top, "the configuration", func(key, value *yaml.Node) {
		if key.Value == "version" && !isNull(value) && d.count(value) != version {
			d.fail(value, "this ormls reads version %d of the format, not %s; a newer ormls may", version, value.Value)
		}
	})
}

func (d *decoder) dialects(c *Config, node *yaml.Node) {
	if node.Kind != yaml.MappingNode {
		c.Dialect = d.dialect(node)
		return
	}
	d.each(node, "dialect", func(key, value *yaml.Node) {
		if pattern := d.pattern(key); key.Value == "default" || pattern.literalParts() == 0 {
			c.Dialect = d.dialect(value)
		} else {
			c.Dialects = append(c.Dialects, PathDialect{pattern, d.dialect(value)})
		}
	})
	slices.SortStableFunc(c.Dialects, func(a, b PathDialect) int { return b.Pattern.literalParts() - a.Pattern.literalParts() })
}

func (d *decoder) dialect(node *yaml.Node) dialect.Dialect {
	chosen, err := dialect.Parse(d.text(node))
	if err != nil {
		d.fail(node, "unknown dialect %q; %s", node.Value, suggest(node.Value, dialect.Names(), ""))
	}
	return chosen
}

func (d *decoder) pattern(node *yaml.Node) Pattern {
	pattern, err := ParsePattern(filepath.Dir(d.path), d.text(node))
	if err != nil {
		d.fail(node, "%v", err)
	}
	return pattern
}

func (d *decoder) buildTags(c *Config, node *yaml.Node) {
	d.list(node, func(item *yaml.Node) {
		for tag := range strings.FieldsFuncSeq(d.text(item), func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			if strings.ContainsFunc(tag, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' }) {
				d.fail(item, "%q is not a build tag, which has only letters, digits, _ and .", tag)
			}
			c.BuildTags = append(c.BuildTags, tag)
		}
	})
}

func (d *decoder) rules(node *yaml.Node, codes []string) map[finding.Code]finding.Severity {
	rules := map[finding.Code]finding.Severity{}
	d.each(node, "rules", func(key, value *yaml.Node) {
		d.text(value)
		severity, err := ParseRule(key.Value, value.Value, codes)
		if rules[finding.Code(key.Value)] = severity; err != nil && slices.Contains(codes, key.Value) {
			d.fail(value, "%v", err)
		} else if err != nil {
			d.fail(key, "%v", err)
		}
	})
	return rules
}

func (d *decoder) gorm(g *GORM, node *yaml.Node) {
	d.fields(node, "gorm", map[string]func(*yaml.Node){
		"singular_table": d.flag(&g.SingularTable),
		"table_prefix":   func(node *yaml.Node) { g.TablePrefix = new(d.text(node)) },
		"no_lower_case":  d.flag(&g.NoLowerCase),

		"disable_foreign_key_constraint_when_migrating": d.flag(&g.DisableForeignKeys),
		"ignore_relationships_when_migrating":           d.flag(&g.IgnoreRelationships),

		"default_string_size": func(node *yaml.Node) { g.DefaultStringSize = new(d.count(node)) },
	})
}

// ParseRule checks a code and returns the severity with a name.
func ParseRule(code, severity string, codes []string) (finding.Severity, error) {
	if !slices.Contains(codes, code) {
		return 0, fmt.Errorf("unknown code %q; %s", code, suggest(code, codes, "ormls explain lists the codes"))
	}
	if s, ok := finding.ParseSeverity(severity); ok {
		return s, nil
	}
	return 0, fmt.Errorf("unknown severity %q for %s; %s", severity, code, suggest(severity, finding.SeverityNames, ""))
}
