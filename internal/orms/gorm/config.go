package gorm

import (
	"go/constant"
	"math"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A naming is the part of a NamingStrategy that can be read, with the release that applies it.
type naming struct {
	prefix                string
	singular, noLowerCase bool
	maxLength             int // 0 leaves it to the driver
	release               release

	wrapped      bool              // a namer of the project's own hides the strategy from the driver
	ownTableName *evaluate.Summary // of that namer
}

// strategy returns GORM's own namer, as a dialect's driver sets it up.
func (n naming) strategy(d dialect.Dialect) gormschema.NamingStrategy {
	s := gormschema.NamingStrategy{TablePrefix: n.prefix, SingularTable: n.singular, NoLowerCase: n.noLowerCase, IdentifierMaxLength: n.maxLength}
	if s.IdentifierMaxLength == 0 && d == dialect.PostgreSQL && !n.wrapped && n.release.has(postgresShortNames) {
		s.IdentifierMaxLength = dialect.PostgreSQL.NameLimit()
	}
	return s
}

// tableName is the namer's TableName.
func (n naming) tableName(structName string) string {
	if name, ok := n.ownName(structName); ok {
		return name
	}
	return n.conventionalName(structName)
}

// conventionalName is the strategy's TableName, with the plural remembered.
func (n naming) conventionalName(structName string) string {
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
	columnsUnknown      bool   // that setting changes the names of columns too
}

// stringSizes is the DefaultStringSize of the MySQL and SQL Server drivers.
type stringSizes struct {
	mysql, mssql               int
	mysqlUnknown, mssqlUnknown bool
}

func (s stringSizes) doubtful(d dialect.Dialect) bool {
	return d == dialect.MySQL && s.mysqlUnknown || d == dialect.MSSQL && s.mssqlUnknown
}

// setups finds each package's setup: that of the gorm.Config nearest to it by import path, so that
// the services of one repository may differ.
type setups struct {
	prog      *program.Program
	written   []*calls.Setting
	settings  *config.Config
	byPackage map[*program.Package]*setup
}

func newSetups(prog *program.Program, uses *calls.Set, settings *config.Config) *setups {
	written := slices.DeleteFunc(slices.Clone(uses.Settings), func(s *calls.Setting) bool { return s.Test })
	return &setups{prog: prog, written: written, settings: settings, byPackage: map[*program.Package]*setup{}}
}

type releaseKey struct{}

// of returns the setup of a package that declares a type.
func (s *setups) of(pkg *program.Package) *setup {
	if s.byPackage[pkg] == nil {
		s.byPackage[pkg] = s.read(pkg.Types.Path(), s.settings.For(pkg.Decls[0].Span.Path()).GORM)
		s.byPackage[pkg].release = program.Memo(pkg, releaseKey{}, func() release { return releaseOf(pkg) })
	}
	return s.byPackage[pkg]
}

func (s *setups) read(path string, o config.GORM) *setup {
	configs, distance := s.nearest("Config", path)
	u := &setup{}
	u.readNaming(s.strategies(configs, distance, path, o, u), o)
	u.noForeignKeys = choose(configs, "DisableForeignKeyConstraintWhenMigrating", o.DisableForeignKeys, &u.keyNote)
	u.noRelations = choose(configs, "IgnoreRelationshipsWhenMigrating", o.IgnoreRelationships, &u.keyNote)
	u.mysql, u.mysqlUnknown = s.stringSize("mysql.Config", path, o)
	u.mssql, u.mssqlUnknown = s.stringSize("sqlserver.Config", path, o)
	return u
}

// strategies returns the NamingStrategy settings that go with some configurations, and notes a namer that is none.
func (s *setups) strategies(configs []*calls.Setting, distance int, path string, o config.GORM, u *setup) []*calls.Setting {
	strategies, strategyDistance := s.nearest("NamingStrategy", path)
	named := false
	for _, c := range configs {
		namer := c.Fields["NamingStrategy"]
		if namer == nil || namer.Kind == calls.Nil {
			continue
		}
		named = true
		switch {
		case namer.Type.Indirect().Form() == code.Struct:
			u.readNamer(s.prog, namer)
		case strategies == nil && o.SingularTable == nil && o.TablePrefix == nil:
			u.namingNote = "gorm.Config has a NamingStrategy that only running could tell, so the names are GORM's defaults"
			u.columnsUnknown = true
		case c.Possible:
			u.namingNote = "only running could tell whether the NamingStrategy is set, so this assumes that it is"
		}
	}
	if !named && strategyDistance > distance {
		return nil
	}
	return strategies
}

func (u *setup) readNaming(strategies []*calls.Setting, o config.GORM) {
	u.prefix = choose(strategies, "TablePrefix", o.TablePrefix, &u.namingNote)
	u.singular = choose(strategies, "SingularTable", o.SingularTable, &u.namingNote)
	if n := choose[int](strategies, "IdentifierMaxLength", nil, &u.namingNote); n >= hashLength {
		u.maxLength = n
	}
	var note string
	u.noLowerCase = choose(strategies, "NoLowerCase", o.NoLowerCase, &note)
	if choose[string](strategies, "NameReplacer", nil, &note); note != "" {
		u.namingNote, u.columnsUnknown = note, true
	}
}

func (s *setups) stringSize(driver, path string, o config.GORM) (size int, unknown bool) {
	var note string
	settings, _ := s.nearest(driver, path)
	size = choose(settings, "DefaultStringSize", o.DefaultStringSize, &note)
	return size, note != ""
}

// nearest returns the settings of a type that share the most directories with a package, and how many
// of the package's directories the literals among them do not share. An assignment goes with the literals
// if it is no further away.
func (s *setups) nearest(of, path string) (found []*calls.Setting, distance int) {
	directories := strings.Split(path, "/")
	apart := func(setting *calls.Setting) int {
		n := len(directories)
		for directory := range strings.SplitSeq(setting.Package, "/") {
			if n == 0 || directories[len(directories)-n] != directory {
				break
			}
			n--
		}
		return n
	}
	distance = math.MaxInt
	for _, setting := range s.written {
		if setting.Of == of && !setting.Assigned {
			distance = min(distance, apart(setting))
		}
	}
	for _, setting := range s.written {
		if setting.Of == of && apart(setting) <= distance {
			found = append(found, setting)
		}
	}
	return found, distance
}

// choose returns an override, or else the one constant that some settings give a field. An assignment wins
// over the literals. Where they differ or give no constant, it sets the note and returns GORM's default.
func choose[T bool | int | string](settings []*calls.Setting, name string, override *T, note *string) (chosen T) {
	if override != nil {
		return *override
	}
	assigned := slices.ContainsFunc(settings, func(s *calls.Setting) bool { return s.Assigned && !s.Possible && s.Fields[name] != nil })
	var fallback T
	seen := false
	for _, setting := range settings {
		given := setting.Fields[name]
		if given == nil || given.Kind == calls.Nil || assigned && !setting.Assigned {
			continue
		}
		value, ok := goValue(given.Const).(T)
		if !ok || seen && value != chosen || setting.Possible && !seen && value != fallback {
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
