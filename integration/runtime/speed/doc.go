// Package speed times package orm on PostgreSQL, beside hand-written database/sql, GORM and Bun. docs/performance.md has the method.
package speed
