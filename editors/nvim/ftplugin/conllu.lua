require('gramls.buffer').setup('#')
vim.bo.expandtab = false -- Tabs separate the columns.
vim.b.undo_ftplugin = vim.b.undo_ftplugin .. ' | setlocal expandtab<'
