-- For vim.lsp.enable(), which needs the file types without a call to setup().
require('gramls.filetype').setup()
