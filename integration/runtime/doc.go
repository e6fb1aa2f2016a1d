// Package runtime tests package orm on real databases. Most tests use the packages in models, whose generated
// code is committed; "go generate" here rewrites it. The stories are generated and built when they run.
package runtime

//go:generate go -C ../.. build -o bin/ ./cmd/ormls
//go:generate ../../bin/ormls generate ./models/...
