-- How the server is configured and started, on every supported version of Neovim.
local M = {}

---@class ormls.Settings
---@field dialect? string '' chooses automatically
---@field buildTags? string[]
---@field inlayHints? boolean
---@field codeLens? boolean
---@field generateOnSave? boolean

---@class ormls.Options the value of vim.g.ormls
---@field autostart? boolean
---@field cmd? string[]
---@field settings? ormls.Settings

M.how_to_install = 'install it with "go install ./cmd/ormls" in a clone of the ormls repository, '
  .. 'and put it on PATH or name it in vim.g.ormls.cmd'

--- A dependency or the standard library, reached by "go to definition", needs no server of its own.
---@param module string
---@return boolean
local function is_library(module)
  if module:find('@v%d+%.%d+%.%d+') then
    return true
  end
  local readable, lines = pcall(vim.fn.readfile, vim.fs.joinpath(module, 'go.mod'), '', 1)
  return readable and (lines[1] == 'module std' or lines[1] == 'module cmd')
end

---@param buffer integer
---@param start fun(root: string?)
local function root_dir(buffer, start)
  local module = vim.fs.root(buffer, 'go.mod')
  if not (module and is_library(module)) then
    start(vim.fs.root(buffer, 'go.work') or module)
  end
end

--- The configuration before any call of vim.lsp.config.
---@return table
function M.defaults()
  local options = vim.g.ormls or {} ---@type ormls.Options
  local settings = { dialect = '', inlayHints = true, codeLens = true }
  return {
    name = 'ormls',
    cmd = options.cmd or { 'ormls', 'serve' },
    filetypes = { 'go' },
    root_dir = root_dir,
    settings = { ormls = vim.tbl_extend('force', settings, options.settings or {}) },
    init_options = { clientCommands = true },
    -- With the settings at hand from the start, the first analysis is not done twice.
    before_init = function(params, config)
      local own = config.settings.ormls
      own.dialect = require('ormls.dialect').selected or own.dialect
      params.initializationOptions = vim.tbl_extend('force', own, config.init_options)
    end,
    commands = {
      ['ormls.showPreview'] = function(command)
        require('ormls.preview').open(command.arguments[1])
      end,
    },
    handlers = {
      ['ormls/didChangeModels'] = function()
        require('ormls.preview').refresh()
      end,
    },
  }
end

--- The configuration in force.
---@return table
function M.config()
  return vim.lsp.config and vim.lsp.config.ormls or M.defaults()
end

---@return string? name of the configured binary, when it cannot be run
function M.missing_binary()
  local cmd = M.config().cmd
  return type(cmd) == 'table' and vim.fn.executable(cmd[1]) == 0 and cmd[1] or nil
end

---@param buffer? integer
---@return vim.lsp.Client[]
function M.clients(buffer)
  return vim.lsp.get_clients({ name = 'ormls', bufnr = buffer })
end

--- Calls a client's method, which takes no self before Neovim 0.11.
---@param client vim.lsp.Client
---@param method 'request'|'notify'
function M.call(client, method, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param buffer integer
local function on_go_buffer(buffer)
  if vim.bo[buffer].buftype ~= '' then
    return
  end
  local missing = M.missing_binary()
  if missing then
    vim.notify_once(('ormls: cannot run "%s"; %s'):format(missing, M.how_to_install), vim.log.levels.WARN)
  elseif not vim.lsp.enable then
    root_dir(buffer, function(root)
      local config = M.defaults()
      config.root_dir = root
      vim.lsp.start(config, { bufnr = buffer })
    end)
  end
end

--- Attaches the server to Go buffers, open ones too: a plugin manager may load this late.
function M.enable()
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('ormls', {}),
    pattern = 'go',
    callback = function(event)
      on_go_buffer(event.buf)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == 'go' then
      on_go_buffer(buffer)
    end
  end
  if vim.lsp.enable then
    vim.lsp.enable('ormls')
  end
end

return M
