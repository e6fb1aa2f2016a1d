-- :OrmlsDialect
local server = require('ormls.server')

local M = {}

M.names = { 'auto', 'postgresql', 'mysql', 'sqlite', 'mssql', 'generic' }

--- What the user selected in this session, for the servers that start later.
---@type string?
M.selected = nil

local aliases = { postgres = 'postgresql', mariadb = 'mysql', sqlite3 = 'sqlite', sqlserver = 'mssql' }

---@param name string
local function set(name)
  local dialect = aliases[name:lower()] or name:lower()
  if not vim.list_contains(M.names, dialect) then
    local message = ('ormls: unknown dialect "%s"; use one of %s'):format(name, table.concat(M.names, ', '))
    vim.notify(message, vim.log.levels.ERROR)
    return
  end
  M.selected = dialect == 'auto' and '' or dialect
  for _, client in ipairs(server.clients()) do
    client.settings.ormls = vim.tbl_extend('force', client.settings.ormls or {}, { dialect = M.selected })
    server.call(client, 'notify', 'workspace/didChangeConfiguration', { settings = client.settings })
  end
end

--- Sets the dialect of previews and findings, and asks for it when there is no name.
---@param name? string
function M.select(name)
  if name then
    return set(name)
  end
  local current = M.selected or server.config().settings.ormls.dialect
  vim.ui.select(M.names, {
    prompt = 'SQL dialect',
    format_item = function(item)
      return item == (current == '' and 'auto' or current) and item .. ' (current)' or item
    end,
  }, function(choice)
    if choice then
      set(choice)
    end
  end)
end

return M
