package engine

import (
	"os"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Choice is the dialect of a preview, and how it was arrived at.
type Choice struct {
	Dialect dialect.Dialect
	Source  string // "the registry", ".ormls.yaml" or "go.mod"; empty when it was asked for or assumed
	Assumed bool   // nobody chose one
}

// Drivers maps a module's directory to a dialect, which may be dialect.Unknown.
type Drivers map[string]dialect.Dialect

func (d Drivers) of(file string) dialect.Dialect {
	for end := len(file) - 1; end >= 0; end-- {
		if os.IsPathSeparator(file[end]) {
			if found, ok := d[file[:max(end, 1)]]; ok {
				return found
			}
		}
	}
	return dialect.Unknown
}

// DialectOf returns the dialect in which a model is shown. Pass dialect.Unknown as requested,
// unless the user asked for one just now.
func (a *Analysis) DialectOf(model *schema.Model, requested dialect.Dialect) Choice {
	choice := a.choose(model, requested)
	// GORM and Bun have no generic SQL.
	if choice.Dialect == dialect.Unknown || choice.Dialect == dialect.Generic && model.ORM != schema.Mapped {
		return Choice{Dialect: readers[model.ORM].fallback, Assumed: true}
	}
	return choice
}

func (a *Analysis) choose(model *schema.Model, requested dialect.Dialect) Choice {
	switch {
	case requested != dialect.Unknown:
		return Choice{Dialect: requested}
	case a.Override != dialect.Unknown:
		return Choice{Dialect: a.Override}
	case model.Registry != nil && model.Registry.Dialect != dialect.Unknown:
		return Choice{Dialect: model.Registry.Dialect, Source: "the registry"}
	}
	file := model.Decl.Span.Path()
	if model.Registry != nil && model.Registry.Span.Valid() {
		// A registry is one database, wherever its models are.
		if d := a.Config.DialectOf(model.Registry.Span.Path()); d != a.Config.For(file).Dialect && d != dialect.Unknown {
			return Choice{Dialect: d, Source: ".ormls.yaml"}
		}
	}
	if d := a.Config.DialectOf(file); d != dialect.Unknown {
		return Choice{Dialect: d, Source: ".ormls.yaml"}
	}
	return Choice{Dialect: a.Drivers.of(file), Source: "go.mod"}
}

// knownDialect returns the dialect of a model, which may be nil, if that is a real one.
func (a *Analysis) knownDialect(model *schema.Model) dialect.Dialect {
	if model == nil {
		return dialect.Unknown
	}
	type key struct {
		file, registryFile string
		declared           dialect.Dialect
	}
	k := key{file: model.Decl.Span.Path()}
	if model.Registry != nil {
		k.registryFile, k.declared = model.Registry.Span.Path(), model.Registry.Dialect
	}
	return memo.Get(a.dialects, k, func() dialect.Dialect {
		if d := a.choose(model, dialect.Unknown).Dialect; d.Real() {
			return d
		}
		return dialect.Unknown
	})
}
