#include "explore/input/mcrl2_tools.hpp"

#include <algorithm>
#include <cctype>
#include <cstring>
#include <optional>
#include <system_error>
#include <utility>

#include "formats/system/child_process.hpp"
#include "library/stopping.hpp"
#include "mcrl2/binary/reader.hpp"
#include "mcrl2/binary/term_stream.hpp"

namespace setjit::explore {
namespace {

using formats::ChildResult;

/// One word of a command that the user can paste into a shell.
std::string as_shell_word(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("+-./=_").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!name.empty() && std::ranges::all_of(name, is_plain)) return name;
  std::string word = "'";
  for (const char c : name) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return word + "'";
}

/// The name of a file with this ending, for such a command. An input that is no file is a `model`.
std::string as_file_word(const std::string& name, const std::optional<std::string>& ending = {}) {
  std::filesystem::path file = name.starts_with('<') ? "model" : name;
  if (ending) file.replace_extension(*ending);
  return as_shell_word(file.string().starts_with('-') ? "./" + file.string() : file.string());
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

/// Reads one input. The tools that it runs for that share one set of limits.
class ProcessInput {
public:
  ProcessInput(std::string name, const ProcessOptions& options)
      : name_(std::move(name)), options_(options) {}

  ParsedProcess parse(std::string bytes) const {
    if (mcrl2::binary::is_term_stream(bytes)) return parse_binary(std::move(bytes), name_);
    const auto model = std::make_shared<const formats::Source>(std::move(bytes), name_);
    try {
      return {model, parse_process(*model)};
    } catch (const NotLinear& error) {
      std::vector<std::string> command = options_.lineariser;
      command.insert(command.begin(), "mcrl22lps");
      std::optional<std::string> linear = run_tool(command, model->text());
      if (!linear) throw with_advice(error, linearising_advice(command));
      if (linear->empty()) fail("mcrl22lps wrote no linear process");
      return parse_binary(std::move(*linear), name_ + " (linearised)");
    }
  }

private:
  using Clock = std::chrono::steady_clock;

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_, 0, 0, cause); }

  std::string linearising_advice(const std::vector<std::string>& command) const {
    std::string advice =
        "If the model is not linear, make an .lps file of it with mCRL2's command\n ";
    for (const std::string& word : command) advice += ' ' + as_shell_word(word);
    return advice + ' ' + as_file_word(name_) + ' ' + as_file_word(name_, ".lps");
  }

  ParsedProcess parse_binary(std::string bytes, const std::string& name) const {
    const std::optional<std::string> version = mcrl2::binary::foreign_version(bytes);
    if (mcrl2::binary::is_term_stream(bytes) && !version)
      return parse_linear(mcrl2::binary::as_text(std::move(bytes), name));

    const std::string cause = (version ? "this is version " + *version + " of mCRL2's binary format"
                                       : "this is an unknown format of mCRL2's") +
                              ", and only the files of mCRL2 202307 to 202607 are read directly";
    const std::string risk =
        "lpspp drops brackets and sorts that can change a meaning, so the state space may be wrong";
    std::optional<std::string> text = run_tool({"lpspp"}, bytes);
    if (!text) {
      throw InputError(name, 0, 0,
                       cause +
                           "; make it anew with one of those, or turn it into text with\n  lpspp " +
                           as_file_word(name_, ".lps") + ' ' +
                           as_file_word(name_, ".linear.mcrl2") + "\nbut " + risk);
    }
    if (options_.on_tool_message)
      options_.on_tool_message(name + ": warning: " + cause +
                               ". It is read as lpspp prints it, but " + risk + '\n');
    return parse_linear({std::move(*text), name + " (as lpspp prints it)"});
  }

  formats::ChildBounds tool_bounds() const {
    constexpr runtime::Seconds for_ever{1e12};
    const runtime::Bounds bounds = detail::as_bounds(options_.tool_limits);
    const runtime::Seconds left =
        std::min(bounds.time.value_or(for_ever), for_ever) - (Clock::now() - start_);
    return {.time = std::chrono::ceil<std::chrono::milliseconds>(left),
            .output = formats::file_size_limit.most,
            .memory = SIZE_MAX,
            .inherits_environment = true,
            .group_memory = bounds.bytes,
            .stop = bounds.stop};
  }

  /// What the tool prints for `input`, or nothing where it may not be run or is not on PATH. The
  /// model goes in on standard input, so no file's name can pass for an option.
  std::optional<std::string> run_tool(const std::vector<std::string>& command,
                                      std::string_view input) const {
    if (!options_.run_mcrl2_tools) return std::nullopt;
    const std::string& tool = command.front();
    if (options_.engine.log) options_.engine.log("running " + tool);
    ChildResult result;
    try {
      result = formats::run_child(command, input, tool_bounds(), options_.on_tool_message);
    } catch (const std::system_error& error) {
      if (error.code() == std::errc::no_such_file_or_directory) return std::nullopt;
      fail("cannot run " + tool + ": " + error.code().message());
    }
    using Bound = runtime::OutOfBounds::Bound;
    switch (result.ending) {
      case ChildResult::Ending::out_of_time:
        stop(tool, Bound::time);
      case ChildResult::Ending::out_of_memory:
        stop(tool, Bound::bytes);
      case ChildResult::Ending::cancelled:
        throw Stopped(StopReason::cancelled);
      case ChildResult::Ending::too_much_output:
        fail(tool + " prints too much");
      case ChildResult::Ending::failure:
        fail(describe_tool_failure(tool, result));
      case ChildResult::Ending::success:
        break;
    }
    return std::move(result.output);
  }

  /// By default the lineariser unfolds a process, which does not end where that needs a stack.
  std::string hint(const std::string& tool) const {
    return tool == "mcrl22lps" && options_.lineariser.empty()
               ? "; it may need the lineariser option -lstack or -lregular2"
               : "";
  }

  [[noreturn]] void stop(const std::string& tool, runtime::OutOfBounds::Bound bound) const {
    const Stopped stopped = detail::as_stopped(runtime::OutOfBounds{bound}, options_.tool_limits);
    throw Stopped(stopped.reason(), stopped.what() + (" in " + tool) + hint(tool));
  }

  std::string describe_tool_failure(const std::string& tool, const ChildResult& result) const {
    std::string cause = tool + " failed";
    if (result.signal != 0) {
      const char* const name = sigabbrev_np(result.signal);
      cause = tool + " was ended by signal " + std::to_string(result.signal);
      if (name != nullptr)
        cause += std::string(" (SIG") + name + ", " + sigdescr_np(result.signal) + ')';
      cause += hint(tool);
    }
    if (options_.on_tool_message || result.errors.empty()) return cause;
    return cause + ":\n" + result.errors.substr(0, result.errors.find_last_not_of('\n') + 1);
  }

  std::string name_;
  const ProcessOptions& options_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace

ParsedProcess parse_input(std::string bytes, std::string name, const ProcessOptions& options) {
  return ProcessInput(std::move(name), options).parse(std::move(bytes));
}

}  // namespace setjit::explore
