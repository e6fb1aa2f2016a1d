// Package gorm reads GORM models.
package gorm

import (
	"github.com/ormls/ormls/internal/config"
	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/schema"
)

// Read returns the schema of a program's models.
func Read(*program.Program, *config.Config) *schema.Schema { return &schema.Schema{} }
