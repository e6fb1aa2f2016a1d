// Package gorm compares what ormls says about GORM models with what the real GORM does with them.
package gorm
