-- The root is a symbolic link, while Neovim knows its files by their real paths.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local link = vim.fn.tempname()
  assert(vim.uv.fs_symlink(vim.fn.getcwd(), link))
  local editor = start('shop/shop.go', 'vim.g.ormls = { autostart = false }')
  editor:eval(('vim.lsp.start(vim.tbl_extend("force", require("ormls.server").defaults(), { root_dir = %q }))'):format(link))
  editor:attached()

  editor:type(':%s/size:100/siez:70/<CR>:write<CR>')
  editor:diagnostics({ 'unknown-option' })
  editor:act('Change to size')
  editor:diagnostics({})
  editor:wait('#vim.diagnostic.get() == 0')

  editor:type(':OrmlsPreview workspace<CR>')
  editor:sees('"email" varchar(70)')
  local _, count = editor:screen():gsub('CREATE TABLE "customers"', '')
  assert(count == 1, editor:screen())
end
