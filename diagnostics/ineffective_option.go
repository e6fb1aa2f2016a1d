package diagnostics

import (
	"github.com/ormls/ormls/internal/rulebook"
	"github.com/ormls/ormls/internal/source/finding"
)

var _ = define(rulebook.Rule{
	Code:     "ineffective-option",
	Severity: finding.Warning,
	Title:    "A valid option has no effect where it stands",
	Explanation: "The option exists, but something else makes the ORM pass over it: `size` beside a `type`, " +
		"`joinForeignKey` without `many2many`, a partial index on MySQL, or `constraint` on a belongs-to whose " +
		"foreign key GORM makes from the has-many on the other side. In Bun: `on_delete` on a `has-many`, " +
		"`pk` beside `scanonly`, or `embed:` on a field without a name.",
	Before: `type Quiz struct {
	ID      uint
	Prompts []Prompt
}

type Prompt struct {
	ID     uint
	QuizID uint
	Quiz   Quiz 'gorm:"constraint:OnDelete:CASCADE"'
}`,
	After: `type Quiz struct {
	ID      uint
	Prompts []Prompt 'gorm:"constraint:OnDelete:CASCADE"'
}

type Prompt struct {
	ID     uint
	QuizID uint
	Quiz   Quiz
}`,
})
