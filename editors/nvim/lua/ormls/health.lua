-- :checkhealth ormls
local server = require('ormls.server')

local M = {}

---@param cmd string[]
---@return boolean ok
---@return string output its first line
local function run(cmd)
  local result = vim.system(cmd, { text = true }):wait(10000)
  return result.code == 0, ((result.stdout or '') .. (result.stderr or '')):match('[^\n]*')
end

local function check_binary()
  local missing, cmd = server.missing_binary(), server.config().cmd
  if missing then
    vim.health.error(('cannot run "%s"'):format(missing), server.how_to_install)
  elseif type(cmd) ~= 'table' or cmd[2] ~= 'serve' then
    vim.health.info('the server is started by a custom command: ' .. vim.inspect(cmd))
  else
    local ok, output = run({ cmd[1], 'version' })
    local report = ok and vim.health.ok or vim.health.error
    report(('%s: %s'):format(vim.fn.exepath(cmd[1]), output))
  end
end

local function check_go()
  if vim.fn.executable('go') == 0 then
    vim.health.warn('go is not on PATH', 'ormls needs it to find the packages that models import')
    return
  end
  local ok, output = run({ 'go', 'version' })
  local report = ok and vim.health.ok or vim.health.warn
  report(output)
end

local function check_clients()
  local clients = server.clients()
  if #clients == 0 then
    local manual = (vim.g.ormls or {}).autostart == false
    vim.health.info('no server is running; ' .. (manual and 'autostart is off' or 'one starts when a Go file is opened'))
  end
  for _, client in ipairs(clients) do
    local dialect = vim.tbl_get(client.settings, 'ormls', 'dialect') or ''
    vim.health.ok(('running in %s, dialect %s'):format(client.root_dir or 'no module', dialect == '' and 'auto' or dialect))
  end
end

function M.check()
  vim.health.start('ormls')
  check_binary()
  check_go()
  check_clients()
end

return M
