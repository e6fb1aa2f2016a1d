package gorm

import (
	"go/constant"
	"math"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A naming is the part of a NamingStrategy that can be read, with the release that applies it.
type naming struct {
	prefix                string
	singular, noLowerCase bool
	maxLength             int // 0 leaves it to the driver
	release               release
}

// strategy returns GORM's own namer, as a dialect's driver sets it up.
func (n naming) strategy(d dialect.Dialect) gormschema.NamingStrategy {
	s := gormschema.NamingStrategy{TablePrefix: n.prefix, SingularTable: n.singular, NoLowerCase: n.noLowerCase, IdentifierMaxLength: n.maxLength}
	if s.IdentifierMaxLength == 0 && d == dialect.PostgreSQL && n.release.has(postgresShortNames) {
		s.IdentifierMaxLength = dialect.PostgreSQL.NameLimit()
	}
	return s
}

// tableName is the namer's TableName, with the plural remembered.
func (n naming) tableName(structName string) string {
	name := gormschema.NamingStrategy{SingularTable: true, NoLowerCase: n.noLowerCase}.TableName(structName)
	if n.singular {
		return n.prefix + name
	}
	return n.prefix + declared.Plural(name)
}

// A setup is how the program opens the database that a package's models are in.
type setup struct {
	naming
	noForeignKeys, noRelations bool
	stringSizes

	namingNote, keyNote string // about a setting that only running could tell
}

// stringSizes is the DefaultStringSize of the MySQL and SQL Server drivers. It belongs to one
// connection, and a program often opens others without it, so only .ormls.yaml settles it.
type stringSizes struct {
	configured         int
	mysqlSet, mssqlSet bool // the source sets it somewhere
}

func (s stringSizes) doubtful(d dialect.Dialect) bool {
	return d == dialect.MySQL && s.mysqlSet || d == dialect.MSSQL && s.mssqlSet
}

type placedLiteral struct {
	*program.Literal
	path string
}

// setups finds each package's setup: that of the gorm.Config nearest to it by import path, so that
// the services of one repository may differ.
type setups struct {
	literals  []placedLiteral
	settings  *config.Config
	byPackage map[*program.Package]*setup
}

func newSetups(prog *program.Program, settings *config.Config) *setups {
	s := &setups{settings: settings, byPackage: map[*program.Package]*setup{}}
	for _, pkg := range prog.Packages {
		for _, literal := range pkg.Literals {
			if pkg.Workspace && !literal.Span.Chunk.Test {
				s.literals = append(s.literals, placedLiteral{literal, pkg.Types.Path()})
			}
		}
	}
	return s
}

// of returns the setup of a package that declares a type.
func (s *setups) of(pkg *program.Package) *setup {
	if s.byPackage[pkg] == nil {
		s.byPackage[pkg] = s.read(pkg.Types.Path(), s.settings.For(pkg.Decls[0].Span.Path()).GORM)
		s.byPackage[pkg].release = releaseOf(pkg)
	}
	return s.byPackage[pkg]
}

func (s *setups) read(path string, o config.GORM) *setup {
	configs, distance := s.nearest("Config", path)
	strategies, strategyDistance := s.nearest("NamingStrategy", path)
	named := slices.ContainsFunc(configs, func(c *program.Literal) bool { _, ok := c.Fields["NamingStrategy"]; return ok })
	if !named && strategyDistance > distance {
		strategies = nil
	}
	u := &setup{}
	if named && strategies == nil && o.SingularTable == nil && o.TablePrefix == nil {
		u.namingNote = "gorm.Config has a NamingStrategy that only running could tell, so the names are GORM's defaults"
	}
	u.prefix = choose(strategies, "TablePrefix", o.TablePrefix, &u.namingNote)
	u.singular = choose(strategies, "SingularTable", o.SingularTable, &u.namingNote)
	u.noLowerCase = choose(strategies, "NoLowerCase", o.NoLowerCase, &u.namingNote)
	if n := choose[int](strategies, "IdentifierMaxLength", nil, &u.namingNote); n >= hashLength {
		u.maxLength = n
	}
	choose[string](strategies, "NameReplacer", nil, &u.namingNote)
	u.noForeignKeys = choose(configs, "DisableForeignKeyConstraintWhenMigrating", o.DisableForeignKeys, &u.keyNote)
	u.noRelations = choose(configs, "IgnoreRelationshipsWhenMigrating", o.IgnoreRelationships, &u.keyNote)

	if o.DefaultStringSize != nil {
		u.configured = *o.DefaultStringSize
	} else {
		u.mysqlSet, u.mssqlSet = s.sets("mysql.Config", "DefaultStringSize"), s.sets("sqlserver.Config", "DefaultStringSize")
	}
	return u
}

func (s *setups) sets(literalType, name string) bool {
	return slices.ContainsFunc(s.literals, func(literal placedLiteral) bool {
		argument, set := literal.Fields[name]
		return set && literal.Type == literalType && goValue(argument.Value) != 0
	})
}

// nearest returns the literals of a type that share the most directories with a package, and how
// many of the package's directories they do not share.
func (s *setups) nearest(literalType, path string) (found []*program.Literal, distance int) {
	var directories []string
	distance = math.MaxInt
	for _, literal := range s.literals {
		if literal.Type != literalType {
			continue
		}
		if directories == nil {
			directories = strings.Split(path, "/")
		}
		apart := len(directories)
		for directory := range strings.SplitSeq(literal.path, "/") {
			if apart == 0 || directories[len(directories)-apart] != directory {
				break
			}
			apart--
		}
		if apart < distance {
			found, distance = nil, apart
		}
		if apart == distance {
			found = append(found, literal.Literal)
		}
	}
	return found, distance
}

// choose returns an override, or else the one constant that some literals give a field. Where they
// differ or give no constant, it sets the note and returns GORM's default.
func choose[T bool | int | string](literals []*program.Literal, name string, override *T, note *string) (chosen T) {
	if override != nil {
		return *override
	}
	var fallback T
	seen := false
	for _, literal := range literals {
		argument, set := literal.Fields[name]
		if !set {
			continue
		}
		value, ok := goValue(argument.Value).(T)
		if !ok || seen && value != chosen {
			*note = "only running could tell " + name + ", so this assumes GORM's default"
			return fallback
		}
		chosen, seen = value, true
	}
	return chosen
}

func goValue(c constant.Value) any {
	if c == nil {
		return nil
	}
	if n, ok := constant.Val(c).(int64); ok {
		return int(n)
	}
	return constant.Val(c)
}
