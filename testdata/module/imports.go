// Package app keeps, in go.mod, the libraries that the models of tests may import.
package app

import (
	_ "github.com/google/uuid"
	_ "github.com/ormls/ormls/orm"
	_ "github.com/shopspring/decimal"
	_ "github.com/uptrace/bun"
	_ "gorm.io/datatypes"
	_ "gorm.io/gorm"
)
