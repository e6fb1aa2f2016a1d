package engine

import (
	"github.com/ormls/ormls/internal/orms/bun/bunquery"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/orms/gorm/gormquery"
	"github.com/ormls/ormls/internal/orms/mapped/handwritten"
	"github.com/ormls/ormls/internal/schema"
)

// queryReaders read the strings of one use.
var queryReaders = chain.Readers{schema.GORM: gormquery.Read, schema.Bun: bunquery.Read, schema.Mapped: handwritten.Read}
