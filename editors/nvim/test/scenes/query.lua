-- A query's strings are completed, and a slip in one is mended.
---@param start fun(file: string, init?: string): ormls.Editor
return function(start)
  local editor = start('shop/shop.go')
  editor:attached()

  editor:type('Go<CR>func Typed(db *gorm.DB, all *[]Customer) {<CR>}<Esc>Odb.Preload("')
  editor:complete('Orders')
  editor:type('").Where("em')
  editor:complete('email')
  editor:type(' = ?", "").Order("emial").Find(all)<Esc>')
  editor:sees('db.Preload("Orders").Where("email = ?", "").Order("emial").Find(all)')

  editor:diagnostics({ 'unknown-column' })
  editor:type('?emial<CR>')
  editor:act('Change to email')
  editor:diagnostics({})
  editor:sees('Order("email")')
end
