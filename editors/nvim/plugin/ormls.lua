if vim.g.loaded_ormls then
  return
end
vim.g.loaded_ormls = true

if vim.fn.has('nvim-0.10') == 0 then
  vim.notify('ormls needs Neovim 0.10 or later', vim.log.levels.WARN)
  return
end

---@param choices fun(): string[]
---@return fun(lead: string): string[]
local function completer(choices)
  return function(lead)
    return vim.tbl_filter(function(choice)
      return vim.startswith(choice, lead)
    end, choices())
  end
end

vim.api.nvim_create_user_command('OrmlsPreview', function(command)
  require('ormls.preview').open({ scope = command.fargs[1], queries = command.bang }, command.mods)
end, {
  desc = 'Show the SQL of the models in a split',
  nargs = '?',
  bang = true,
  bar = true,
  complete = completer(function()
    return require('ormls.preview').scopes
  end),
})

vim.api.nvim_create_user_command('OrmlsDialect', function(command)
  require('ormls.dialect').select(command.fargs[1])
end, {
  desc = 'Select the SQL dialect',
  nargs = '?',
  bar = true,
  complete = completer(function()
    return require('ormls.dialect').names
  end),
})

if (vim.g.ormls or {}).autostart ~= false then
  require('ormls.server').enable()
end
