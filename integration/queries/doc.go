// Package queries holds the findings about queries against the real GORM, Bun and databases.
package queries
