-- Runs in a real Neovim, against the real server. See ../../test.
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, 'p')
vim.fn.writefile({}, folder .. '/tom.toml')

local function open(name, lines)
  vim.fn.writefile(lines, folder .. '/' .. name)
  vim.cmd.edit(folder .. '/' .. name)
  return vim.api.nvim_get_current_buf()
end

local function check(what, holds)
  assert(vim.wait(120000, holds, 20), 'failed: ' .. what)
  io.write('ok  ', what, '\n')
end

local function errors(buffer)
  return vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
end

local function some_window_shows(text)
  return vim.iter(vim.api.nvim_list_wins()):any(function(window)
    local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    return table.concat(lines, '\n'):find(text, 1, true) ~= nil
  end)
end

local function captures(row, column)
  vim.treesitter.get_parser():parse(true)
  return vim.tbl_map(function(capture)
    return capture.lang .. ' ' .. capture.capture
  end, vim.treesitter.get_captures_at_pos(0, row, column))
end

local function holds(buffer, text)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n'):find(text, 1, true) ~= nil
end

local function run_java()
  local module = open('Shape.gom', { 'module Shape imports int abstract syntax', 'Figure = square(side:int)' })
  local plain = open('Area.java', {
    'import shape.types.*;',
    'class Area { int of(Figure f) { return f.getside(); } }',
  })
  check('plain Java that uses a module is attached, and leads to it', function()
    local client = vim.lsp.get_clients({ bufnr = plain })[1]
    local place = { textDocument = { uri = vim.uri_from_bufnr(plain) }, position = { line = 1, character = 44 } }
    local found = client and client:request_sync('textDocument/definition', place, 60000, plain)
    return vim.inspect(found):find('Shape.gom', 1, true) ~= nil
  end)
  -- The rename below must also wait for a buffer that the server does not see.
  vim.lsp.buf_detach_client(plain, vim.lsp.get_clients({ bufnr = plain })[1].id)
  local user = open('Draw.t', {
    'import shape.types.*;',
    'class Draw { %include { shape/Shape.tom }',
    '  int of(Figure f) { return f.getside(); } }',
  })
  check('the server is attached', function()
    return #vim.lsp.get_clients({ bufnr = user }) == 1
  end)
  local place = { textDocument = { uri = vim.uri_from_bufnr(user) }, position = { line = 2, character = 30 } }
  local offered = vim.lsp.get_clients({ bufnr = user })[1]:request_sync('textDocument/completion', place, 60000, user)
  check('accessors are offered after a dot', function()
    return vim.inspect(offered):find('issquare', 1, true) ~= nil
  end)
  vim.api.nvim_win_set_cursor(0, { 3, 32 })
  vim.lsp.buf.definition()
  check('an accessor leads to its slot', function()
    return vim.api.nvim_get_current_buf() == module and vim.api.nvim_win_get_cursor(0)[2] == 16
  end)

  local notify, notices = vim.notify, {}
  vim.notify = function(message)
    notices[#notices + 1] = message
  end
  vim.api.nvim_buf_set_lines(plain, 0, 0, false, { '// Unsaved.' })
  vim.lsp.buf.rename('edge')
  check('a rename waits for unsaved Java', function()
    return table.concat(notices):find('Area.java first', 1, true) ~= nil and holds(module, 'side')
  end)
  vim.notify = notify
  vim.api.nvim_buf_call(plain, vim.cmd.write)
  vim.lsp.buf.rename('edge')
  check('a rename follows a slot into Java', function()
    return holds(module, '(edge:int)') and holds(user, 'f.getedge();') and holds(plain, 'f.getedge();')
  end)
end

local function run_classes()
  local stack = open('Stack.t', { 'public class Stack { %include { int.tom }', '', '}' })
  local user = open('User.t', { 'class User { %include { int.tom } Stack stack; }' })
  vim.api.nvim_set_current_buf(stack)
  check('the server is attached to a class and to its user', function()
    return #vim.lsp.get_clients({ bufnr = stack }) == 1 and #vim.lsp.get_clients({ bufnr = user }) == 1
  end)

  -- The list opens only while Neovim waits for keys, so they go to a second Neovim.
  local command = { vim.v.progpath, '--clean', '--embed', '--headless', '-n', '--cmd', 'set runtimepath+=editors/nvim' }
  local typist = vim.fn.jobstart(vim.list_extend(command, { folder .. '/Stack.t' }), { rpc = true })
  local function there(expression)
    return vim.rpcrequest(typist, 'nvim_exec_lua', 'return ' .. expression, {})
  end
  check('a second Neovim is attached', function()
    return there('vim.bo.omnifunc') ~= ''
  end)
  vim.rpcrequest(typist, 'nvim_input', 'jiArrayDeq<C-x><C-o>')
  check('a class is completed with its import', function()
    if there('vim.fn.pumvisible()') == 1 then
      vim.rpcrequest(typist, 'nvim_input', '<C-y>')
    end
    return there('vim.fn.getline(1)') == 'import java.util.ArrayDeque;'
  end)
  vim.fn.jobstop(typist)

  local notify, notice = vim.notify, ''
  vim.notify = function(message)
    notice = message
  end
  vim.api.nvim_win_set_cursor(0, { 1, 14 })
  local client = vim.lsp.get_clients({ bufnr = stack })[1]
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  place.newName = 'Pile'
  local answer = client:request_sync('textDocument/rename', place, 120000)
  vim.api.nvim_buf_set_lines(user, 0, 0, false, { '// Later.' })
  client.handlers['textDocument/rename'](nil, answer.result, { client_id = client.id })
  check('a rename is dropped if one of its buffers has changed since', function()
    return notice:find('User.t has changed', 1, true) ~= nil and holds(stack, 'class Stack')
  end)
  vim.notify = notify
  -- A request for a buffer sends its pending edit.
  client:request_sync('tom/javaStatus', nil, 120000, user)
  vim.lsp.buf.rename('Pile')
  check('a class takes its file along', function()
    return vim.fs.basename(vim.api.nvim_buf_get_name(stack)) == 'Pile.t' and holds(user, 'Pile stack')
  end)
end

local function run_programs()
  local project = vim.fn.tempname() .. ' $(odd) name'
  assert(vim.system({ 'tom-lsp', 'new', project }):wait().code == 0)
  vim.cmd.edit(vim.fn.fnameescape(project .. '/Main.t'))
  local main, window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()
  check('main has its lenses', function()
    return #vim.lsp.codelens.get(main) == 2
  end)
  local function in_main(line, text, command)
    vim.api.nvim_set_current_win(window)
    vim.api.nvim_buf_set_lines(main, line - 1, line, false, { text })
    vim.cmd(command)
  end
  local function first_entry_is(name, line)
    local entry = vim.fn.getqflist()[1]
    return entry and vim.fs.basename(vim.fn.bufname(entry.bufnr)) == name and entry.lnum == line
  end
  in_main(18, 'System.out.println(args[0] + missing);', 'TomRun')
  check('an error of the build is in the quickfix list', function()
    return first_entry_is('Main.t', 18)
  end)
  in_main(18, 'System.out.println(args[0] + simplify(e));', 'TomRun $HOME')
  check(':TomRun saves the file, and runs it in a terminal with no shell', function()
    return some_window_shows('$HOMEadd(name("x"),num(2))') and #vim.fn.getqflist() == 0
  end)
  in_main(11, 'add(num(a), num(b)) -> { return `num(a * b); }', 'TomTest')
  check('a failed test is in the quickfix list', function()
    return first_entry_is('MainTest.t', 10)
  end)
  in_main(11, 'add(num(a), num(b)) -> { return `num(a + b); }', 'TomTest MainTest.addsNumbers')
  check('the test then passes', function()
    return vim.fn.execute('messages'):find('1 passed, 0 failed', 1, true) ~= nil and #vim.fn.getqflist() == 0
  end)
  vim.api.nvim_set_current_win(window)
  vim.cmd('silent only!')

  local empty = open('Empty.gom', {})
  check('an empty file has a lens', function()
    return #vim.lsp.codelens.get(empty) == 1
  end)
  vim.lsp.codelens.run()
  check('the lens starts a module', function()
    return holds(empty, 'module Empty')
  end)
end

local function run_jdtls()
  local words = open('Words.t', {
    'class Words { %include { string.tom }',
    '  void collect(String word, java.util.List<String> list) {',
    '    %match(word) { concString(_, rest*) -> {',
    '      list.clear();',
    '    } }',
    '  }',
    '}',
  })
  local client
  check('the server is attached to a second program', function()
    client = vim.lsp.get_clients({ bufnr = words })[1]
    return client ~= nil
  end)
  local function use(server)
    client.settings = { tom = { java = { server = server } } }
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
  local function type_line(keys)
    vim.api.nvim_win_set_cursor(0, { 4, 0 })
    vim.api.nvim_feedkeys(vim.keycode('cc' .. keys .. '<Esc>'), 'ntx', false)
  end
  local function offers(name)
    local place = { line = 3, character = #vim.fn.getline(4) }
    local params = { textDocument = vim.lsp.util.make_text_document_params(words), position = place }
    local answer = client:request_sync('textDocument/completion', params, 10000, words)
    return vim.iter(answer and answer.result and answer.result.items or {}):any(function(item)
      return vim.startswith(item.label, name)
    end)
  end
  use(vim.fn.getcwd() .. '/.tools/jdtls')
  type_line('list.stream().map(s -> `rest).findAny().get().')
  check('jdtls completes what it alone infers, from a pattern variable', function()
    return offers('length(')
  end)
  type_line('list.add(`rest.length());')
  check('a Java error appears on its line', function()
    local found = errors(words)
    return #found == 1 and found[1].code == 'java' and found[1].lnum == 3 and found[1].message:find('applicable') ~= nil
  end)
  type_line('list.add(`rest);')
  check('the Java error clears', function()
    return #errors(words) == 0
  end)
  vim.cmd.checkhealth('tom')
  check(':checkhealth names the engine', function()
    return some_window_shows('jdtls checks')
  end)
  vim.cmd.bwipeout()
  use('')
end

local function run_rules()
  local rules = open('try.rew', { 'system rhostk', 'import Term', 'eval (node N _ -> N) (node 42 leaf)' })
  check('a rule file is coloured, and its eval is run', function()
    local lens = vim.lsp.codelens.get(rules)[1]
    local is_coloured = vim.fn.synIDattr(vim.fn.synID(1, 1, 1), 'name') == 'rewKeyword'
    return is_coloured and lens ~= nil and lens.command ~= nil and lens.command.title == '= 42'
  end)
  vim.api.nvim_win_set_cursor(0, { 3, 0 })
  vim.lsp.codelens.run()
  check('a lens opens its trace', function()
    return some_window_shows('(σ)  ⟦let node N _')
  end)
  vim.cmd.normal('q')
  vim.cmd.TomCompare()
  check('the systems side by side', function()
    return some_window_shows('missing-type')
  end)
  vim.api.nvim_buf_set_lines(rules, 2, 3, false, { 'eval 7' })
  check('the comparison follows an edit', function()
    return some_window_shows('3: eval 7')
  end)
  vim.cmd.normal('q')
  vim.api.nvim_buf_set_lines(rules, -1, -1, false, { 'def wrong = node leaf' })
  check('a squiggle in a rule file', function()
    return #errors(rules) == 1 and errors(rules)[1].code == 'type-mismatch'
  end)
end

local function run_first_steps()
  local function is_tom(name, beside, text)
    local other = vim.fn.tempname()
    vim.fn.mkdir(vim.fs.dirname(other .. '/' .. name), 'p')
    vim.fn.mkdir(other .. '/.git')
    vim.fn.writefile({ text }, other .. '/' .. beside)
    vim.cmd.edit(other .. '/' .. name)
    return vim.bo.filetype == 'tom'
  end
  local types = {
    is_tom('src/New.t', 'Term.gom', ''),
    is_tom('New.t', 'Old.t', 'class Old { }'),
    is_tom('new.t', 'old.t', 'use strict;'),
    is_tom('t/new.t', 'Term.gom', ''),
  }
  check('a new file is Tom only among Tom files', function()
    return vim.deep_equal(types, { true, true, false, false })
  end)

  local untidy = open('Untidy.gom', { 'module Untidy abstract syntax T=a( )' })
  check('a module is formatted', function()
    local is_offered = #vim.lsp.get_clients({ bufnr = untidy, method = 'textDocument/formatting' }) == 1
    return is_offered and not vim.lsp.buf.format() and holds(untidy, 'abstract syntax\nT = a()')
  end)

  local plugin = vim.fs.dirname(vim.api.nvim_get_runtime_file('ftdetect/tom.lua', false)[1]) .. '/..'
  local command = { vim.v.progpath, '--clean', '--headless', '-n', '--cmd', 'set runtimepath+=' .. plugin }
  local alone = vim.system(vim.list_extend(command, { folder .. '/Term.gom', '+q' }), { env = { PATH = folder } })
  local said = alone:wait().stderr
  check('a missing server gets a message that says what to do', function()
    return said:find('cannot find `tom-lsp`. Run `cargo install', 1, true) ~= nil
  end)
end

local function run()
  local signature = open('Term.gom', {
    'module Term imports int abstract syntax',
    'T = leaf() | node(size:int, next:T)',
  })
  local main = open('Main.t', {
    'class Main {',
    '  %include { term/Term.tom }',
    '  int f(T t) {',
    '    %match(t) { node(x, x) -> { return `x; } }',
    '    return 0;',
    '  }',
    '}',
  })
  check('file types', function()
    return vim.bo[main].filetype == 'tom' and vim.bo[signature].filetype == 'gom'
  end)
  check('a squiggle on the ill-typed pattern', function()
    local found = errors(main)[1]
    return found ~= nil and found.code == 'sort-mismatch' and found.lnum == 3 and found.col == 24
  end)
  check('an island is highlighted without the parser', function()
    return vim.fn.synIDattr(vim.fn.synID(4, 6, 1), 'name') == 'tomKeyword'
  end)

  vim.api.nvim_win_set_cursor(0, { 4, 21 })
  vim.cmd.normal('K')
  check('the inferred sort on hover', function()
    return some_window_shows('x: int')
  end)
  vim.cmd.TomExplain()
  check('the derivation of the rule', function()
    return some_window_shows('Conflict (Fig. 6)')
  end)
  vim.cmd.normal('q')

  vim.api.nvim_buf_set_text(main, 3, 24, 3, 25, { '_' })
  check('the squiggle clears after the fix', function()
    return #errors(main) == 0
  end)
  vim.api.nvim_buf_set_text(signature, 1, 13, 1, 17, { 'fork' })
  check('an unsaved signature re-checks its user', function()
    return #errors(main) == 1
  end)
  vim.api.nvim_buf_set_text(signature, 1, 13, 1, 17, { 'node' })

  local perl = open('basic.t', { 'use strict;', 'my %op = (a => `ls`);' })
  local plain = open('Plain.java', { 'class Plain { /* `x */ }' })
  local island = open('Island.java', { 'class Island { %include { term/Term.tom } T t = `leaf(1); }' })
  check('Java with islands is checked; Perl and plain Java are left alone', function()
    local is_left = vim.bo[perl].filetype == 'perl' and #vim.lsp.get_clients({ bufnr = plain }) == 0
    return is_left and vim.bo[island].filetype == 'java' and #errors(island) == 1
  end)

  run_java()
  run_classes()
  run_first_steps()
  run_rules()
  run_jdtls()
  run_programs()

  vim.cmd.TomInstallParser()
  vim.cmd('edit! ' .. folder .. '/Main.t')
  vim.bo.filetype = 'tom'
  check('tree-sitter highlights an island, and the Java around it', function()
    return vim.list_contains(captures(3, 5), 'tom keyword') and vim.list_contains(captures(4, 5), 'java keyword')
  end)

  vim.cmd.checkhealth('tom')
  check(':checkhealth finds nothing wrong', function()
    return some_window_shows('tom-lsp ') and not some_window_shows('ERROR') and not some_window_shows('WARNING')
  end)
  vim.cmd.help('TomExplain')
  check('the help page opens', function()
    return vim.bo.buftype == 'help'
  end)
end

local ok, problem = xpcall(run, debug.traceback)
io.stderr:write(ok and '' or problem .. '\n')
vim.cmd(ok and 'qall!' or 'cquit!')
