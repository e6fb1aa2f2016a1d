// Package mapped reads the declarations of package orm.
package mapped

import (
	"github.com/ormls/ormls/internal/config"
	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/schema"
)

// Read returns the schema of a program's models.
func Read(*program.Program, *config.Config) *schema.Schema { return &schema.Schema{} }
