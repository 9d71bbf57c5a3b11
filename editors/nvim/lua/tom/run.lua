-- Runs programs and tests. A command is a list, so no shell reads a path or an argument.
local M = {}

local ERROR_FORMAT = '%Eerror[%*[^]]]: %m,%Z%*[ ]--> %f:%l:%c,%-G%.%#'

---Saves the changed files, and returns how to start a command for a file.
---@param path string
---@return string program
---@return { cwd: string, env: table<string, string> } options
local function prepare(path)
  vim.cmd('silent! wall')
  local settings = (vim.lsp.config.tom_lsp.settings or {}).tom or vim.empty_dict()
  return require('tom.server').program() or 'tom-lsp',
    {
      cwd = vim.fs.root(path, { 'tom.toml', '.git' }) or vim.fs.dirname(path),
      env = { TOM_LSP_SETTINGS = vim.json.encode(settings) },
    }
end

---@param title string
---@param items vim.quickfix.entry[]
local function show_quickfix(title, items)
  vim.fn.setqflist({}, ' ', { title = title, items = items })
  vim.cmd.cwindow()
end

---Puts the errors that a build printed in the quickfix list.
---@param printed string
---@param folder string
local function show_errors(printed, folder)
  local absolute = printed:gsub('(%-%-> )([^\n]+)', function(arrow, place)
    return arrow .. (vim.fn.isabsolutepath(place) == 1 and place or vim.fs.joinpath(folder, place))
  end)
  show_quickfix('Tom', vim.fn.getqflist({ lines = vim.split(absolute, '\n'), efm = ERROR_FORMAT }).items)
  vim.notify(vim.trim(printed:match('.*(error: .*)') or printed), vim.log.levels.ERROR)
end

---Builds a file, and runs its `main` in a terminal.
---@param path string
---@param arguments string[]
function M.main(path, arguments)
  local program, options = prepare(path)
  local function start(build)
    if build.code ~= 0 then
      return show_errors(build.stderr, options.cwd)
    end
    show_quickfix('Tom', {})
    vim.api.nvim_open_win(vim.api.nvim_create_buf(false, true), true, { split = 'below' })
    local command = vim.list_extend({ program, 'run', path, '--' }, arguments)
    vim.fn.jobstart(command, vim.tbl_extend('error', options, { term = true }))
  end
  vim.system({ program, 'build', path }, options, vim.schedule_wrap(start))
end

---Runs the tests of a file that has some, and else those of its project.
---@param path string
---@param only? string a class, or a class and a method
function M.tests(path, only)
  local program, options = prepare(path)
  local has_tests = vim.fn.match(vim.fn.readfile(path), 'junit') >= 0
  local command = { program, 'test', '--json', has_tests and path or '.', only and '--only', only }
  local function report(outcome)
    if outcome.stdout == '' then
      return show_errors(outcome.stderr, options.cwd)
    end
    local failures, passed = {}, 0
    for _, test in ipairs(vim.json.decode(outcome.stdout, { luanil = { object = true } }).tests) do
      passed = passed + (test.outcome == 'passed' and 1 or 0)
      if test.outcome == 'failed' then
        local text = test.name .. ': ' .. test.message
        table.insert(failures, { filename = test.path, lnum = test.line, type = 'E', text = text })
      end
    end
    show_quickfix('Tom tests', failures)
    vim.notify(('%s%d passed, %d failed'):format(outcome.stderr, passed, #failures))
  end
  vim.system(command, options, vim.schedule_wrap(report))
end

---@param path string
---@param test? string
function M.debug(path, test)
  local has_dap, dap = pcall(require, 'dap')
  if not has_dap then
    return vim.notify('Debugging needs nvim-dap. See :help tom-debug.', vim.log.levels.WARN)
  end
  local program, options = prepare(path)
  dap.adapters.tom = dap.adapters.tom or { type = 'executable', command = program, args = { 'debug' } }
  dap.run({ type = 'tom', request = 'launch', name = 'Tom', program = path, cwd = options.cwd, test = test })
end

---Does what one of the server's lenses says.
---@param command lsp.Command
---@param context { client_id: integer }
function M.lens(command, context)
  local argument = command.arguments[1]
  if command.command == 'tom.applyEdit' then
    return vim.lsp.util.apply_workspace_edit(argument, vim.lsp.get_client_by_id(context.client_id).offset_encoding)
  end
  local path, test = vim.uri_to_fname(argument.uri), argument.test ~= vim.NIL and argument.test or nil
  if command.command == 'tom.run' then
    M.main(path, {})
  else
    (command.command == 'tom.test' and M.tests or M.debug)(path, test)
  end
end

---@param buffer integer
function M.attach(buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'TomRun', function(call)
    M.main(vim.api.nvim_buf_get_name(buffer), call.fargs)
  end, { nargs = '*', complete = 'file', desc = 'Run the main of this file in a terminal' })
  vim.api.nvim_buf_create_user_command(buffer, 'TomTest', function(call)
    M.tests(vim.api.nvim_buf_get_name(buffer), call.fargs[1])
  end, { nargs = '?', desc = 'Run the tests of this file, or else of the project' })
end

return M
