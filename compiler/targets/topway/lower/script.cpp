#include "compiler/targets/topway/lower/script.h"

#include <charconv>
#include <lua.hpp>

#include "compiler/targets/topway/lower/guesses.h"

namespace panelc::topway {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

std::string_view script_line(std::string_view text, int line) {
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line) text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find_first_of("\r\n"));
}

}  // namespace

std::optional<ScriptFault> check_script(ByteView source) {
  const std::unique_ptr<lua_State, decltype(&lua_close)> lua(luaL_newstate(), lua_close);
  if (!lua) throw std::bad_alloc();
  // With the name "=", a message reads ":LINE: text". Mode "t" refuses compiled chunks.
  const std::string_view code = as_text(source);
  if (luaL_loadbufferx(lua.get(), code.data(), code.size(), "=", "t") == LUA_OK) return std::nullopt;
  ScriptFault fault{1, lua_tostring(lua.get(), -1)};
  const std::size_t text = fault.message.find(": ");
  if (fault.message.starts_with(':') && text != std::string::npos) {
    std::from_chars(fault.message.data() + 1, fault.message.data() + text, fault.line);
    fault.message.erase(0, text + 2);
  }
  return fault;
}

Bytes lower_script(targets::Build& build, const source::InputFile& script) {
  Bytes source = script.read();
  // Lua skips this mark only when it opens a file itself, which a module may not do.
  if (as_text(source).starts_with(kUtf8Mark)) source.erase(source.begin(), source.begin() + kUtf8Mark.size());
  if (const auto fault = check_script(source)) {
    const std::string excerpt = fonts::to_utf8(fonts::to_utf32(script_line(as_text(source), fault->line)));
    const std::size_t indent = std::min(excerpt.find_first_not_of(" \t"), excerpt.size());
    build.diagnostics.add({.check = "lua-syntax",
                           .message = fonts::to_utf8(fonts::to_utf32(fault->message)),
                           .file = script.path,
                           .line = fault->line,
                           .column = static_cast<int>(indent) + 1,
                           .length = std::max(1, static_cast<int>(fonts::to_utf32(excerpt).size() - indent)),
                           .excerpt = excerpt});
  }
  assume(build, Guess::kLua);
  return source;
}

}  // namespace panelc::topway
