-- The ways to configure the plugin, its health check and its help.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local init = 'vim.g.ormls = { settings = { dialect = "mysql" } }'
  if vim.lsp.enable then
    init = 'vim.g.ormls = { autostart = false } '
      .. 'vim.lsp.config("ormls", { settings = { ormls = { dialect = "mysql" } } }) vim.lsp.enable("ormls")'
  end
  local editor = start('staff.go', init)
  editor:attached()
  editor:type(':OrmlsPreview file<CR>')
  editor:sees('AUTO_INCREMENT')
  editor:type(':checkhealth ormls<CR>')
  editor:sees('dialect mysql')
  assert(not editor:screen():find('ERROR'), editor:screen())

  -- A copy, so that no tags file is left in the repository.
  local help = vim.fn.tempname()
  vim.fn.mkdir(help .. '/doc', 'p')
  assert(vim.uv.fs_copyfile(editor:eval('vim.api.nvim_get_runtime_file("doc/ormls.txt", false)[1]'), help .. '/doc/ormls.txt'))
  editor:type((':set runtimepath^=%s | helptags %s/doc | help :OrmlsPreview<CR>'):format(help, help))
  editor:sees('*:OrmlsPreview*')

  local lacking = start('staff.go', 'vim.g.ormls = { cmd = { "no-such-ormls", "serve" } }')
  lacking:wait('vim.fn.execute("messages"):find("go install")')
  lacking:type(':checkhealth ormls<CR>')
  lacking:sees('cannot run "no-such-ormls"')
end
