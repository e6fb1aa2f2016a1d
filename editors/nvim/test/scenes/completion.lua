-- Neovim's own menu writes GORM and Bun tags, and a new model.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local editor = start('shop/shop.go')
  editor:attached()

  editor:type('/size:100<CR>f"i;not n')
  editor:complete('not null')
  editor:type(';type:')
  editor:complete('varchar')
  editor:sees('`gorm:"size:100;not null;type:varchar(255)"`')

  editor:type('<Esc>/Title<CR>A `bun:"')
  editor:complete(',notnull')
  editor:type('"`<Esc>')
  editor:sees('`bun:",notnull"`')

  if vim.fn.has('nvim-0.11') == 1 then
    editor:type('Go<CR>mod')
    editor:complete('model (GORM)')
    editor:sees('type Name struct {\n\tgorm.Model\n')
  end
end
