-- The preview follows edits, the dialect and the cursor.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local editor = start('staff.go')
  editor:attached()
  editor:type('/Name orm<CR>:OrmlsPreview<CR>')
  editor:sees('name VARCHAR(50) NOT NULL')
  assert(editor:eval('vim.bo[vim.fn.bufnr("ormls://preview")].filetype') == 'sql')
  assert(editor:eval('vim.bo.filetype') == 'go', 'the preview took the cursor')

  editor:type('A `orm:"uni')
  editor:complete('unique')
  editor:type('"`<Esc>')
  editor:sees('UNIQUE (name)')

  editor:type(':OrmlsDialect postgres<CR>')
  editor:sees('id SERIAL NOT NULL')
  editor:type(':OrmlsPreview!<CR>')
  editor:sees('INSERT INTO employee')

  editor:type(':hide edit shop/shop.go<CR>/Email<CR>')
  editor:sees('CREATE TABLE "customers"')
  editor:type('/Title<CR>')
  editor:sees('CREATE TABLE "stories"')
  editor:sees_no('CREATE TABLE "customers"')
  editor:type(':OrmlsPreview workspace<CR>')
  editor:sees('CREATE TABLE employee')
  editor:sees('CREATE TABLE "customers"')

  editor:type('<C-w>wq')
  editor:sees_no('CREATE TABLE')
  editor:act('SQL')
  editor:sees('CREATE TABLE "stories"')
end
