-- A stale orm_gen.go is rewritten on disk: by the quick fix, and with the setting by a save.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local function generated(text)
    return table.concat(vim.fn.readfile('orm_gen.go'), '\n'):find(text, 1, true) ~= nil
  end
  local output = vim.fn.system({ 'ormls', 'generate' })
  assert(vim.v.shell_error == 0, output)

  local editor = start('staff.go')
  editor:attached()
  editor:type('/identity:manager<CR>oBudget orm.Mapped[*int]<Esc>:write<CR>')
  editor:diagnostics({ 'stale-generated' })
  assert(not generated('Budget'))
  editor:type('?Manager struct<CR>')
  editor:act('Generate orm_gen.go')
  editor:diagnostics({})
  assert(generated('Budget'))
  editor:quit('quit')

  editor = start('staff.go', 'vim.g.ormls = { settings = { generateOnSave = true } }')
  editor:attached()
  editor:type('/Budget<CR>oBonus orm.Mapped[*int]<Esc>')
  editor:diagnostics({ 'stale-generated' })
  editor:type(':write<CR>')
  editor:diagnostics({})
  assert(generated('Bonus'))
end
