-- The preview is never left as the last window.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local editor = start('staff.go')
  editor:attached()
  editor:type(':OrmlsPreview<CR>:split<CR>:quit<CR>')
  editor:sees('CREATE TABLE employee')
  editor:wait('vim.fn.winnr("$") == 2')

  editor:type(':tabedit shop/shop.go<CR>:quit<CR>')
  editor:wait('vim.fn.tabpagenr("$") == 1 and vim.fn.winnr("$") == 2')
  editor:type(':tabedit shop/shop.go<CR>:tabprevious<CR>:quit<CR>')
  editor:wait('vim.fn.tabpagenr("$") == 1 and vim.fn.expand("%:t") == "shop.go"')

  editor:attached()
  editor:type(':OrmlsPreview<CR>')
  editor:sees('CREATE TABLE "customers"')
  editor:quit('quit')
end
