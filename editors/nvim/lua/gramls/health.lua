-- :checkhealth gramls
local server = require('gramls.server')

local M = {}

--- Calls a function of vim.health, by whichever name this version has for it.
local function report(kind, ...)
  local health = vim.health or require('health')
  return (health[kind] or health['report_' .. kind])(...)
end

local function check_program()
  local cmd = server.command()
  if type(cmd) ~= 'table' then
    return report('info', 'The server is started by a function, which is not checked')
  elseif vim.fn.executable(cmd[1]) == 0 then
    return report('error', ('Cannot run "%s"'):format(cmd[1]), { server.advice })
  end
  local said = vim.trim(vim.fn.system({ cmd[1], '--version' }))
  if vim.v.shell_error ~= 0 then
    return report('error', ('"%s --version" failed: %s'):format(cmd[1], said), { server.advice })
  end
  report('ok', ('%s, at %s'):format(said, vim.fn.exepath(cmd[1])))
end

function M.check()
  report('start', 'gramls')
  check_program()
  if server.client() then
    report('ok', 'The server is running')
  elseif vim.fn.exists('#gramls_server') == 1 or vim.lsp.is_enabled and vim.lsp.is_enabled('gramls') then
    report('info', 'The server starts when you open a grammar or a sentence file')
  else
    report('warn', 'The server is not running', { "Call require('gramls').setup(), or vim.lsp.enable('gramls')" })
  end
end

return M
