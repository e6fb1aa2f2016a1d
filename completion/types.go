package completion

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// usualArguments are, by lower-case name, the arguments that a type is seldom written without.
var usualArguments = map[string]string{
	"string": "(${1:255})", "unicode": "(${1:255})", "varchar": "(${1:255})", "nvarchar": "(${1:255})",
	"varbinary": "(${1:255})", "char": "(${1:2})", "nchar": "(${1:2})", "binary": "(${1:16})",
	"numeric": "(${1:12},${2:2})", "decimal": "(${1:12},${2:2})", "array": "(${1:Integer})", "set": "('${1:a}','${2:b}')",
}

// A typeChoice is a type that may be offered.
type typeChoice struct {
	name   string
	family sqltype.Family
	help   string
	detail string
}

// postgresNames are spellings that GORM and Bun pass on, and that the table of orm's types lacks.
var postgresNames = []typeChoice{
	{name: "timestamptz", family: sqltype.Temporal, help: "a date and a time, with a time zone"},
	{name: "serial", family: sqltype.Integer, help: "a 32-bit integer that a sequence numbers"},
	{name: "bigserial", family: sqltype.Integer, help: "a 64-bit integer that a sequence numbers"},
	{name: "text[]", family: sqltype.Array, help: "an array of texts"},
	{name: "bigint[]", family: sqltype.Array, help: "an array of 64-bit integers"},
}

// sqlTypes completes a type, or its arguments, given what has been typed of it.
func (s *site) sqlTypes(spec *tag.Spec, typed string) []Item {
	in := s.dialect()
	if _, variant, ok := strings.Cut(spec.Name, "."); ok {
		in, _ = dialect.Parse(variant)
	}
	if strings.Count(typed, "'")%2 == 1 || strings.HasSuffix(typed, ")") {
		return nil
	}
	if s.orm != schema.Mapped {
		if strings.Contains(typed, "(") {
			return nil
		}
		return s.replacing(typed, s.typeItems(databaseTypes(in)))
	}

	opening := strings.LastIndexByte(typed, '(')
	if opening < 0 {
		return s.replacing(typed, s.typeItems(mappedTypes(in)))
	}
	definition := sqltype.Lookup(lastWord(typed[:opening]))
	earlier, argument := lastItem(typed[opening+1:])
	switch {
	case definition == nil || argument != lastWord(argument) || argument != "" && argument[0] <= '9':
		return nil
	case definition.Family == sqltype.Array && len(earlier) == 0:
		return s.replacing(argument, s.typeItems(mappedTypes(in)))
	}
	return s.replacing(argument, parameterItems(definition, earlier))
}

func mappedTypes(in dialect.Dialect) []typeChoice {
	var choices []typeChoice
	for i := range sqltype.Definitions {
		if definition := &sqltype.Definitions[i]; definition.In(in) {
			choice := typeChoice{name: definition.Name, family: definition.Family, help: definition.Signature() + ": " + definition.Help}
			if definition.Portable() && definition.Family != sqltype.Enumeration {
				choice.detail = (&sqltype.Type{Name: definition.Name}).SQL(max(in, dialect.Generic))
			}
			choices = append(choices, choice)
		}
	}
	return choices
}

// databaseTypes lists the types as a database spells them, which is what GORM and Bun take.
func databaseTypes(in dialect.Dialect) []typeChoice {
	var choices []typeChoice
	for i := range sqltype.Definitions {
		definition := &sqltype.Definitions[i]
		exact := !definition.Portable() || definition.Family == sqltype.JSON && in != dialect.MSSQL
		if exact && definition.In(in) && definition.Family != sqltype.Array && definition.Family != sqltype.Enumeration {
			name := strings.ToLower(strings.Replace(definition.Name, "_PRECISION", " PRECISION", 1))
			choices = append(choices, typeChoice{name: name, family: definition.Family, help: definition.Help})
		}
	}
	if !in.Real() || in == dialect.PostgreSQL {
		choices = append(choices, postgresNames...)
	}
	return choices
}

func (s *site) typeItems(choices []typeChoice) []Item {
	family := s.family()
	hasArguments := strings.HasPrefix(strings.TrimLeftFunc(s.text[s.offset:], isWordRune), "(")
	var items []Item
	for _, choice := range preferring(choices, func(choice typeChoice) bool { return family != sqltype.Other && choice.family == family }) {
		item := Item{Label: choice.name, Kind: Type, Detail: choice.detail, Help: choice.help}
		if arguments, ok := usualArguments[strings.ToLower(choice.name)]; ok && !hasArguments {
			item.Snippet = choice.name + arguments
			item.Edit.Text = withoutStops(item.Snippet)
		}
		items = append(items, item)
	}
	return items
}

// parameterItems lists the parameters that are given by name, without those already given.
func parameterItems(definition *sqltype.Definition, earlier []string) []Item {
	var items []Item
	for _, parameter := range definition.Parameters {
		given := slices.ContainsFunc(earlier, func(argument string) bool { return strings.HasPrefix(argument, parameter.Name) })
		if parameter.Positional || given {
			continue
		}
		item := Item{Label: parameter.Name, Kind: Option, Help: parameter.Help}
		if parameter.Name == "native_enum" {
			item.Label += "=false"
		} else if parameter.Kind != sqltype.Flag {
			item.Edit.Text = parameter.Name + "="
		}
		items = append(items, item)
	}
	return items
}

var namedFamilies = map[string]sqltype.Family{
	"Time": sqltype.Temporal, "NullTime": sqltype.Temporal, "DeletedAt": sqltype.Temporal, "Date": sqltype.Temporal,
	"UUID": sqltype.UUID, "Decimal": sqltype.Decimal, "RawMessage": sqltype.JSON, "JSON": sqltype.JSON,
	"NullString": sqltype.Text, "NullBool": sqltype.Boolean, "NullInt64": sqltype.Integer, "NullInt32": sqltype.Integer,
	"NullFloat64": sqltype.Float,
}

var basicFamilies = map[types.BasicInfo]sqltype.Family{
	types.IsBoolean: sqltype.Boolean, types.IsInteger: sqltype.Integer, types.IsFloat: sqltype.Float, types.IsString: sqltype.Text,
}

// family guesses what kind of column suits the field's Go type. It is Other when there is no telling.
func (s *site) family() sqltype.Family {
	if family, ok := namedFamilies[s.typeName.name]; ok {
		return family
	}
	var t types.Type = types.Typ[types.Invalid]
	if s.known != nil && s.known.Type != nil {
		t = program.Indirect(s.known.Type)
	}
	if object := types.Universe.Lookup(s.typeName.name); object != nil {
		t = object.Type()
	}
	basic, _ := t.Underlying().(*types.Basic)
	switch {
	case s.typeName.collection && s.typeName.name == "byte":
		return sqltype.Bytes
	case s.typeName.collection:
		return sqltype.JSON
	case basic != nil:
		return basicFamilies[basic.Info()&^types.IsUnsigned]
	}
	return sqltype.Other
}
