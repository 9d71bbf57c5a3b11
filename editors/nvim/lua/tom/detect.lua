-- Which buffers are Tom, where the file's name does not tell.
local M = {}

local KEYWORDS = { 'match', 'include', 'gom', 'strategy', 'typeterm', 'op', 'oplist', 'oparray', 'transformation' }
local REMOVED_KEYWORDS = { 'rule', 'vas', 'typelist', 'typearray' }
local PERL_STARTS = {
  '#!', 'use%s', 'no%s', 'require%s', 'my%s', 'our%s', 'print%s', 'sub%s', 'BEGIN', '=%a', 'package%s+%w+::',
}
local PERL_FOLDERS = { 't', 'xt' }
local MOST_LINES_READ = 200
local MOST_FILES_SEEN = 20000

---@param buffer integer
---@return string[]
local function lines_of(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
end

---The text without Java's comments and literals.
---@param lines string[]
---@return string
local function code_of(lines)
  local text = table.concat(lines, '\n')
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
  local code = code_of(lines_of(buffer))
  return code:find('`', 1, true) ~= nil or has_keyword(code)
end

---Whether a Java file names a Gom module's package, or the class of a `.t` file of its project.
---@param buffer integer
---@return boolean
function M.uses_tom(buffer)
  local code = code_of(lines_of(buffer))
  local root = vim.fs.root(buffer, { 'tom.toml', '.git' })
  local files = vim.fs.dir(root or vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)), {
    depth = root and 12 or 1,
    skip = function(folder)
      return not vim.fs.basename(folder):find('^%.')
    end,
  })
  for _ = 1, MOST_FILES_SEEN do
    local path = files()
    if not path then
      break
    end
    local module, class = path:match('([%w_]+)%.gom$'), vim.fs.basename(path):match('^(%u[%w_]*)%.t$')
    local names_module = module and code:find(module:lower() .. '.types.', 1, true)
    if names_module or class and code:find('%f[%w_]' .. class .. '%f[^%w_]') then
      return true
    end
  end
  return false
end

---Perl's tests end in `.t` too, and have backquotes and `%names` of their own.
---@param lines string[]
---@return boolean
local function is_program(lines)
  local first = vim.iter(lines):map(vim.trim):find(function(line)
    return line:find('^[^#]') or line:find('^#!')
  end)
  local code = code_of(lines)
  local is_perl = code:find('\nuse%s+[%w:]+[^\n]*;') or vim.iter(PERL_STARTS):any(function(start)
    return (first or ''):find('^' .. start) ~= nil
  end)
  return not is_perl and (has_keyword(code) or code:find('%f[%w]class%s+%w+[^;]*{') ~= nil)
end

---@param buffer integer
---@return boolean
function M.is_program(buffer)
  return is_program(lines_of(buffer))
end

---@param path string
---@return boolean
local function is_tom_file(path)
  if not path:find('%.t$') then
    return path:find('%.[tg]om$') ~= nil or vim.fs.basename(path) == 'tom.toml'
  end
  local is_read, lines = pcall(vim.fn.readfile, path, '', MOST_LINES_READ)
  return is_read and is_program(lines)
end

---An empty file is Tom if its project has a `tom.toml`, or if a Tom file is beside it or in a folder above it.
---@param buffer integer
---@param path string
---@return boolean
function M.is_new_program(buffer, path)
  local folder = vim.fs.dirname(vim.fs.abspath(path))
  if table.concat(lines_of(buffer)):find('%S') or vim.list_contains(PERL_FOLDERS, vim.fs.basename(folder)) then
    return false
  end
  local top = vim.fs.root(folder, { 'tom.toml', '.git' }) or folder
  local found = vim.fs.find(function(name, parent)
    return is_tom_file(vim.fs.joinpath(parent, name))
  end, { path = folder, upward = true, stop = vim.fs.dirname(top), type = 'file' })
  return #found > 0
end

return M
