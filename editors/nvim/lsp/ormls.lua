-- Read by vim.lsp.enable('ormls') on Neovim 0.11 and later.
return require('ormls.server').defaults()
