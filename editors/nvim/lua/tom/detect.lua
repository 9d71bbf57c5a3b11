-- Which buffers are Tom, where the file's name does not tell.
local M = {}

local KEYWORDS = { 'match', 'include', 'gom', 'strategy', 'typeterm', 'op', 'oplist', 'oparray', 'transformation' }
local REMOVED_KEYWORDS = { 'rule', 'vas', 'typelist', 'typearray' }
local PERL_STARTS = {
  '#!', 'use%s', 'no%s', 'require%s', 'my%s', 'our%s', 'print%s', 'sub%s', 'BEGIN', '=%a', 'package%s+%w+::',
}

---The text without Java's comments and literals.
---@param buffer integer
---@return string
local function code_of(buffer)
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
  for _, hidden in ipairs({ '\\.', "'.'", '""".-"""', '"[^"\n]*"', '/%*.-%*/', '//[^\n]*' }) do
    text = text:gsub(hidden, ' ')
  end
  return text
end

---@param code string
---@return boolean
local function has_keyword(code)
  return vim.iter(code:gmatch('%%(%l+)%f[%W]%s*[%a({]')):any(function(word)
    return vim.list_contains(KEYWORDS, word)
  end) or vim.iter(code:gmatch('%%(%l+)%f[%W]%s*[%w_]*%s*{')):any(function(word)
    return vim.list_contains(REMOVED_KEYWORDS, word)
  end)
end

---@param buffer integer
---@return boolean
function M.has_island(buffer)
  local code = code_of(buffer)
  return code:find('`', 1, true) ~= nil or has_keyword(code)
end

---Perl's tests end in `.t` too, and have backquotes and `%names` of their own.
---@param buffer integer
---@return boolean
function M.is_program(buffer)
  local first = vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)):map(vim.trim):find(function(line)
    return line:find('^[^#]') or line:find('^#!')
  end)
  local code = code_of(buffer)
  local is_perl = code:find('\nuse%s+[%w:]+[^\n]*;') or vim.iter(PERL_STARTS):any(function(start)
    return (first or ''):find('^' .. start) ~= nil
  end)
  return not is_perl and (has_keyword(code) or code:find('%f[%w]class%s+%w+[^;]*{') ~= nil)
end

return M
