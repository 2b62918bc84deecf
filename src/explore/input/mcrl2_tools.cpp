#include "explore/input/mcrl2_tools.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <fstream>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

#include "formats/child_process.hpp"

namespace setjit::explore {
namespace {

using formats::ChildResult;

/// How each of mCRL2's binary files starts.
constexpr std::string_view binary_magic{"\0\x8B\xAF", 3};

/// A file's name as one word of a command that the user can paste into a shell.
std::string as_shell_word(const std::filesystem::path& file) {
  std::string name = file.string().starts_with('-') ? "./" + file.string() : file.string();
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("+-./_").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (std::ranges::all_of(name, is_plain)) return name;
  std::string word = "'";
  for (const char c : name) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return word + "'";
}

std::string printing_command(std::filesystem::path lps) {
  const std::string input = as_shell_word(lps);
  return "\n  lpspp " + input + ' ' + as_shell_word(lps.replace_extension(".linear.mcrl2"));
}

std::string linearising_commands(const std::string& name) {
  const std::filesystem::path model = name.starts_with('<') ? "model.mcrl2" : name;
  const std::filesystem::path lps = std::filesystem::path(model).replace_extension(".lps");
  return "\n  mcrl22lps " + as_shell_word(model) + ' ' + as_shell_word(lps) + printing_command(lps);
}

/// What the tool prints for `input`, or nothing where it is not on PATH. The model goes in on
/// standard input, so no file's name can pass for an option.
std::optional<std::string> run_tool(const std::string& tool, std::string_view input,
                                    const std::string& file) {
  // Linearising may well take long and need much memory, so these bounds are only for safety.
  const formats::ChildBounds bounds{.time = std::chrono::hours(24),
                                    .output = formats::file_size_limit.most,
                                    .memory = SIZE_MAX,
                                    .inherits_environment = true};
  ChildResult result;
  try {
    result = formats::run_child({tool}, input, bounds);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) return std::nullopt;
    throw InputError(file, 0, 0, "cannot run " + tool + ": " + error.code().message());
  }
  if (result.ending == ChildResult::Ending::success) return std::move(result.output);
  result.errors.erase(result.errors.find_last_not_of('\n') + 1);
  throw InputError(file, 0, 0,
                   result.ending == ChildResult::Ending::failure
                       ? tool + " failed:\n" + result.errors
                       : tool + " takes too long or prints too much");
}

/// The error, with more lines after the one that it shows.
InputError with_advice(const InputError& error, const std::string& advice) {
  const InputError bare(error.file(), error.line(), error.column(), error.cause());
  const std::string excerpt = std::string(error.what()).substr(std::strlen(bare.what()));
  return {error.file(), error.line(), error.column(), error.cause(),
          (excerpt + '\n' + advice).substr(1)};
}

ParsedProcess parse_linear(formats::Source source) {
  auto shared = std::make_shared<const formats::Source>(std::move(source));
  return {shared, parse_process(*shared)};
}

/// The file's bytes, where it is one of mCRL2's binary files. A pipe can be read only once, so it
/// is taken for text.
std::optional<std::string> read_if_binary(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = file_size(file, error);
  if (error || size > formats::file_size_limit.most) return std::nullopt;
  std::ifstream stream(file, std::ios::binary);
  std::string bytes(binary_magic.size(), '?');
  stream.read(bytes.data(), std::ssize(bytes));
  if (bytes != binary_magic) return std::nullopt;
  bytes.resize(size);
  if (!stream.seekg(0).read(bytes.data(), std::ssize(bytes))) return std::nullopt;
  return bytes;
}

}  // namespace

ParsedProcess parse_file(const std::filesystem::path& file, bool run_tools) {
  const std::optional<std::string> binary = read_if_binary(file);
  if (!binary) return parse_model(formats::Source::from_file(file), run_tools);
  if (auto text = run_tools ? run_tool("lpspp", *binary, file) : std::nullopt)
    return parse_linear({std::move(*text), file.string() + " (as lpspp prints it)"});
  throw InputError(file, 0, 0,
                   "this is a binary file of mCRL2's; turn it into text with mCRL2's command" +
                       printing_command(file));
}

ParsedProcess parse_model(formats::Source source, bool run_tools) {
  const auto model = std::make_shared<const formats::Source>(std::move(source));
  try {
    return {model, parse_process(*model)};
  } catch (const NotLinear& error) {
    const std::string& file = model->name();
    std::optional<std::string> text;
    if (run_tools) text = run_tool("mcrl22lps", model->text(), file);
    if (text) text = run_tool("lpspp", *text, file);
    if (text) return parse_linear({std::move(*text), file + " (linearised)"});
    throw with_advice(error, "If the model is not linear, turn it into one with mCRL2's commands" +
                                 linearising_commands(file));
  }
}

}  // namespace setjit::explore
