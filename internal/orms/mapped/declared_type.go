package mapped

import (
	"maps"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A declaredType is what the type options of a field or a type map entry say.
type declaredType struct {
	base      *sqltype.Type
	variants  map[dialect.Dialect]*sqltype.Type
	whole     *sqltype.Column // the two as a column's type, if they need nothing from the column
	uncertain bool            // the type option could not be parsed, or the Go type is unknown
}

func (d declaredType) empty() bool { return d.base == nil && d.variants == nil && !d.uncertain }

// over returns fallback with d's variants laid over its own.
func (d declaredType) over(fallback declaredType) declaredType {
	if d.variants != nil {
		variants := maps.Clone(d.variants)
		for in, variant := range fallback.variants {
			if variants[in] == nil {
				variants[in] = variant
			}
		}
		fallback.variants, fallback.whole = variants, nil
	}
	fallback.uncertain = fallback.uncertain || d.uncertain
	return fallback
}

func parseDeclaredType(o options) declaredType {
	var d declaredType
	if o.has("type") {
		d.base, _ = sqltype.Parse(o.value("type").S)
		d.uncertain = d.base == nil
	}
	for _, in := range dialect.All {
		if text := o.value("type." + in.String()).S; text != "" {
			variant, _ := sqltype.Parse(text)
			if d.uncertain = d.uncertain || variant == nil; d.variants == nil {
				d.variants = map[dialect.Dialect]*sqltype.Type{}
			}
			d.variants[in] = variant
		}
	}
	return d.shared()
}

// shared lets the columns that get this type have one value, unless each must complete an enum.
func (d declaredType) shared() declaredType {
	if d.base != nil && d.variants == nil && d.base.Enum == nil && d.base.Element == nil {
		d.whole = &sqltype.Column{Default: d.base}
	}
	return d
}
