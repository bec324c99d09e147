-- Types a typo, waits for its diagnostic, takes the first quick-fix and saves.
local function await(what, done)
  assert(vim.wait(30000, done, 10), 'gave up waiting for ' .. what)
end

local ok, problem = pcall(function()
  vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { 'gramls', 'serve' }, root_dir = vim.fn.getcwd() }))
  vim.api.nvim_feedkeys('i😀 the dgo barks', 'x', true)
  await('the diagnostic', function() return #vim.diagnostic.get(0) == 1 end)
  local found = vim.diagnostic.get(0)[1]
  assert(vim.api.nvim_get_current_line():sub(found.col + 1, found.end_col) == 'dgo', vim.inspect(found))

  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  await('the fix', function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd('write')
end)
if not ok then io.stderr:write(problem) end
vim.cmd(ok and 'quitall!' or 'cquit')
