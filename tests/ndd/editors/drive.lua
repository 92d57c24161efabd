-- Waits for a finding, prints the text that it marks, takes the first code action, and saves.
local function wait(what, is_done)
  assert(vim.wait(120000, is_done, 20), 'waited in vain for ' .. what)
end

wait('a finding', function() return #vim.diagnostic.get(0) > 0 end)
local finding = vim.diagnostic.get(0)[1]
local line = vim.fn.getline(finding.lnum + 1)
local code = finding.code or finding.user_data.lsp.code
io.write(('line %d: %s at %s\n'):format(finding.lnum + 1, code, line:sub(finding.col + 1, finding.end_col)))

vim.ui.select = function(choices, _, choose) choose(choices[1], 1) end
vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
vim.lsp.buf.code_action()
wait('the fix', function() return #vim.diagnostic.get(0) == 0 end)

vim.cmd('silent write')
local support = vim.fn.expand('%:p:h') .. '/dd_support/' .. vim.fn.expand('%:t') .. '.toml'
wait('the cross-reference', function() return vim.fn.filereadable(support) == 1 end)
vim.cmd('quitall')
