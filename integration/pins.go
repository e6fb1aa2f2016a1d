//go:build pins

package integration

// The programs that tests write and compile share this module's go.mod, which has to keep these.
import (
	_ "github.com/shopspring/decimal"
	_ "github.com/uptrace/bun/dialect/mssqldialect"
	_ "gorm.io/datatypes"
)
