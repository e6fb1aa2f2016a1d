-- With gopls on the same buffer, each server answers for its own part.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local editor = start('staff.go')
  editor:eval('vim.lsp.start({ name = "gopls", cmd = { vim.env.ORMLS_GOPLS }, root_dir = vim.fn.getcwd() })')
  editor:attached()
  editor:attached('gopls')

  editor:type('/identity:manager<CR>:OrmlsPreview<CR>oStartDate orm.Mapped[*time.Tim]<Esc>')
  editor:wait('vim.iter(vim.diagnostic.get(0)):any(function(found) return found.source == "compiler" end)')
  editor:type('i')
  editor:complete('Time')
  editor:type('<Esc>^')
  editor:diagnostics({ 'column-conflict' })
  editor:act('use_existing_column')
  editor:diagnostics({})

  editor:type('gg/Name orm<CR>A `orm:"ind"`<Left><Left>')
  editor:complete('index')
  editor:type('<Esc>')
  editor:sees('CREATE INDEX ix_employee_name')

  -- Only gopls formats and renames, so Neovim has no question to ask.
  for _, method in ipairs({ 'formatting', 'rename', 'documentSymbol' }) do
    local names = editor:eval(([[vim.tbl_map(function(client) return client.name end,
      vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/%s' }))]]):format(method))
    assert(vim.deep_equal(names, { 'gopls' }), method .. ': ' .. vim.inspect(names))
  end
end
