-- Gives files their types, which are also the language ids that the server knows.
local M = {}

M.patterns = {
  ['nltk-grammar'] = { '*.pcfg', '*.fcfg' },
  jsgf = { '*.jsgf', '*.gram' },
  sentences = { '*.sent', '*_sentences.txt' },
  conllu = { '*.conllu' },
  ['gramls-transfer'] = { '*.transfer' },
}

-- These mirror Notation.Foreign in cfg/nltk. Both are held to editors/testdata/cfg.json.
local letter = [=[%(\a|[^\x01-\x7f])]=]
local rule_line = vim.regex([[\v^%(\%\s*start>|[^ \t=#;]+%([^ \t=#;]\[.*\])?\s*%(-\>|→))]])
local section_line = vim.regex([=[\v^\[[^\]]*]=] .. letter .. [=[[^\]]*\]$]=])
local near_rule_line =
  vim.regex([[\v\C^%(\<\w+\>|]] .. letter .. [[+)\s*%(::\=|-+\>|\=+\>)|^S\w@!|^]] .. letter .. '+$')

--- Tells a grammar from the configuration files that share its .cfg extension.
--- A file with nothing but comments is no grammar yet: it may become a setup.cfg.
---@param lines string[]
function M.looks_like_grammar(lines)
  local seen_text = false
  for _, line in ipairs(lines) do
    line = vim.trim((line:gsub('\194\160', ' '):gsub('\227\128\128', ' '))) -- no-break and ideographic spaces
    if line ~= '' and not line:find('^[#;]') then
      if rule_line:match_str(line) or not seen_text and near_rule_line:match_str(line) then
        return true
      elseif not seen_text and section_line:match_str(line) then
        return false
      end
      seen_text = true
    end
  end
  return false
end

local function detect_cfg(event)
  local undecided = vim.tbl_contains({ '', 'cfg', 'conf', 'dosini' }, vim.bo[event.buf].filetype)
  if not undecided or vim.b[event.buf].gramls_detected and event.event ~= 'BufReadPost' then
    return
  end
  -- The first word of a new file says nothing about it, so wait for an arrow.
  local line = vim.api.nvim_get_current_line()
  if event.event == 'TextChangedI' and not (line:find('>') or line:find('→')) then
    return
  end
  if M.looks_like_grammar(vim.api.nvim_buf_get_lines(event.buf, 0, -1, false)) then
    vim.b[event.buf].gramls_detected = true -- so that the user can change it back
    vim.bo[event.buf].filetype = 'nltk-grammar'
  end
end

--- Uses autocommands, as Neovim 0.7 ignores vim.filetype.add() by default.
function M.setup()
  local group = vim.api.nvim_create_augroup('gramls_filetype', {})
  for name, pattern in pairs(M.patterns) do
    vim.api.nvim_create_autocmd({ 'BufNewFile', 'BufReadPost' }, {
      group = group,
      pattern = pattern,
      callback = function(event) vim.bo[event.buf].filetype = name end,
    })
  end
  vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufWritePost', 'TextChanged', 'TextChangedI' }, {
    group = group,
    pattern = '*.[cC][fF][gG]',
    callback = detect_cfg,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) ~= '' then
      vim.api.nvim_buf_call(buffer, function() vim.cmd('silent doautocmd <nomodeline> gramls_filetype BufReadPost') end)
    end
  end
end

return M
