-- From the plugin's folder: nvim --clean --headless -l test/run.lua PROGRAM [PART OF A TEST'S NAME]

local Editor = require("test.editor")
local screen = require("test.screen")

local program = vim.fs.abspath(assert(arg[1], "name a built hcmtl"))
local passed, failed = 0, 0

local function test(name, options, body)
  if not name:find(arg[2] or "", 1, true) then
    return
  end
  local editor = Editor.start(program, options)
  local ok, why = xpcall(function()
    body(editor)
    editor:expect(function()
      return vim.v.errmsg
    end, "^$")
  end, debug.traceback)
  editor:stop()
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  io.write(ok and "ok     " or "FAILED ", name, "\n", ok and "" or why .. "\n")
end

local REPAIR = ":%s/hit when x >= 1/hit when x >= 2/<CR>"

test("a leak is found, explained and repaired", {}, function(editor)
  editor:expect(screen.lenses, "^violated · bound 12.*HcmtlViolated")
  editor:type("/cache_is_opaque<CR>K")
  editor:expect(screen.hover, "violated.*cache.*hit")

  editor:type([[/!cached\[\zsb<CR>]])
  editor:call(function()
    vim.lsp.buf.definition()
  end)
  editor:expect(screen.cursor, "exists ^b%.")

  editor:type(":split broken.ta<CR>" .. REPAIR)
  editor:expect(screen.lenses, "^stale")
  editor:type(":write<CR>")
  editor:expect(screen.lenses, "^holds.*HcmtlHolds")
end)

test("a verdict in doubt is not green", {}, function(editor)
  editor:type(":%s/!cached/cached/<CR>:write<CR>")
  editor:expect(screen.lenses, "^holds.*warning: trivial.*HcmtlUnknown")
end)

test("a lens can be run, and goes with its property", { settings = { checkOn = "manual" } }, function(editor)
  editor:expect(screen.lenses, "^not checked")
  editor:type("/^property<CR>:lua vim.lsp.codelens.run()<CR>")
  editor:expect(screen.lenses, "^violated[^(]*%(HcmtlViolated%)$")
  editor:type("dG")
  editor:expect(screen.lenses, "^$")
end)

test("no verdict outlives the server", {}, function(editor)
  editor:expect(screen.lenses, "^violated")
  editor:type(":Hcmtl trace<CR>")
  editor:expect(screen.trace, "cache_is_opaque: violated")
  editor:type(":lua vim.lsp.stop_client(vim.lsp.get_clients())<CR>")
  editor:expect(screen.lenses, "^$")
  editor:expect(screen.trace, "out of date")
end)

test("the trace leads to the model, and follows the verdict", {}, function(editor)
  editor:expect(screen.lenses, "violated")
  editor:type(":Hcmtl trace<CR>")
  editor:expect(screen.trace, "cache_is_opaque: violated.*cache.*hit")
  editor:type([[G?\<cache\><CR><CR>]])
  editor:expect(screen.cursor, "^broken%.ta: .*cache")

  editor:type(REPAIR)
  editor:expect(screen.trace, "out of date.*cache.*hit")
  editor:type(":write<CR>")
  editor:expect(screen.trace, "cache_is_opaque: holds[^\n]*\n[^\n]*$")
  editor:type("<C-w>jq")
  editor:expect(screen.trace, "^closed$")
end)

test("checks are started and cancelled by hand", { settings = { checkOn = "manual", timeout = 0 } }, function(editor)
  editor:expect(screen.lenses, "check")
  editor:expect(function()
    return table.concat(vim.fn.getcompletion("Hcmtl t", "cmdline"))
      .. " "
      .. vim.fn.getcompletion("Hcmtl check ", "cmdline")[1]
  end, "^trace cache_is_opaque$")
  editor:type(":Hcmtl check no_such_thing<CR>")
  editor:expect(screen.notices, "no_such_thing")

  editor:call(function(hard)
    vim.fn.writefile(vim.fn.readfile(hard .. ".ta"), "hard.ta")
    vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.fn.readfile(hard .. ".hcmtl"))
  end, vim.fs.abspath("../../tests/lsp/hard/hard"))
  editor:type(":Hcmtl check<CR>")
  editor:expect(screen.lenses, "^checking")
  editor:type(":Hcmtl! cancel<CR>")
  editor:expect(screen.lenses, "^unknown")
end)

test("Vim syntax highlights at once, and tree-sitter once it is built", { as_package = true }, function(editor)
  editor:type("/forall<CR>")
  editor:expect(screen.highlight, "^hcmtlControl$")
  editor:type(":split broken.ta<CR>/initial state<CR>")
  editor:expect(screen.highlight, "^hcmtlKeyword$")

  editor:type(":Hcmtl parsers<CR>")
  editor:expect(screen.highlight, "^@keyword")
  editor:type("<C-w>p")
  editor:expect(screen.highlight, "^@keyword")
  editor:type(":checkhealth hcmtl<CR>")
  editor:expect(screen.buffer, "OK hcmtl %d.*OK hcmtl: tree%-sitter.*OK ta: tree%-sitter")
end)

test("a missing server is reported, with the cure", { without_server = true }, function(editor)
  editor:type(":Hcmtl check<CR>")
  editor:expect(screen.notices, "not running")
  editor:type(":checkhealth hcmtl<CR>")
  editor:expect(screen.buffer, "ERROR `hcmtl` was not found.*cargo install")
end)

test("lines are indented and commented", { without_server = true }, function(editor)
  local text = "for i in 1..2 {\n  // a {\n  a -> b\n    when x > 1\n    reset x;\n  state c { p };\n}\nclock x;"
  editor:type(":new new.ta<CR>")
  editor:call(function(lines)
    vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
  end, vim.split(text, "\n%s*"))
  editor:type("gg=GGgcc")
  editor:expect(screen.buffer, "^" .. vim.pesc((text:gsub("clock", "// clock"))) .. "$")
end)

test("the help page has its tags", { without_server = true }, function(editor)
  editor:type(":help hcmtl-settings<CR>")
  editor:expect(screen.cursor, "^hcmtl%.txt: .*hcmtl%-settings")
end)

io.write(("%d passed, %d failed\n"):format(passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1)
