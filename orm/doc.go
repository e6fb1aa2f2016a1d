// Package orm declares database models as Go types.
package orm
