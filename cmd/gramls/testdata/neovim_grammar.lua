-- Breaks a rule, reads the score, and reaches the failing sentence through the quickfix list.
local ok, problem = pcall(function()
  vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { 'gramls', 'serve' }, root_dir = vim.fn.getcwd() }))
  vim.cmd('%s/sleeps/naps/')
  assert(vim.wait(30000, function() return #vim.diagnostic.get() == 1 end, 10), 'no diagnostic in the closed file')
  vim.lsp.codelens.refresh()
  assert(vim.wait(30000, function() return #vim.lsp.codelens.get(0) > 0 end, 10), 'no code lens')
  local title = vim.lsp.codelens.get(0)[1].command.title
  assert(title == '1 of 2 sentences pass', title)

  vim.diagnostic.setqflist()
  vim.cmd('cfirst!')
  assert(vim.api.nvim_get_current_line() == 'a cat sleeps', vim.api.nvim_get_current_line())
end)
if not ok then io.stderr:write(problem) end
vim.cmd(ok and 'quitall!' or 'cquit')
