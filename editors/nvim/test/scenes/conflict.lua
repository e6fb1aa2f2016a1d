-- Two single-table siblings declare one column. Nothing is saved.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local editor = start('staff.go')
  editor:attached()
  editor:type('/identity:manager<CR>oStartDate orm.Mapped[*time.Time]<Esc>')

  local conflict = editor:diagnostics({ 'column-conflict' })[1]
  local line = editor:eval('vim.fn.getline(".")')
  assert(conflict.severity == vim.diagnostic.severity.ERROR, vim.inspect(conflict))
  assert(conflict.lnum + 1 == editor:eval('vim.fn.line(".")') and line:sub(conflict.col + 1, conflict.end_col) == 'StartDate')
  assert(conflict.message:find('use_existing_column'), conflict.message)
  local first = conflict.user_data.lsp.relatedInformation[1].location.range.start.line + 1
  assert(first == editor:eval('vim.fn.search("StartDate", "n")'), 'the link leads to line ' .. first)

  editor:type('gg/Employee struct<CR>K')
  editor:sees('CREATE TABLE employee')
  editor:sees('start_date DATETIME')

  editor:type('G?StartDate<CR>')
  editor:act('use_existing_column')
  editor:diagnostics({})
  local _, count = editor:screen():gsub('`orm:"use_existing_column"`', '')
  assert(count == 2, editor:screen())
  assert(editor:eval('vim.bo.modified'))
end
