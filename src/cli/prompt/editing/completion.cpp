#include "cli/prompt/editing/completion.hpp"

#include <algorithm>

#include "cli/prompt/verbs/verbs.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/names.hpp"

namespace setjit::cli {
namespace {

void offer(Completion& completion, std::string candidate) {
  if (candidate.starts_with(completion.typed))
    completion.candidates.push_back(std::move(candidate));
}

Completion complete_verb(std::string_view typed) {
  Completion completion{typed};
  for (const Verb& verb : verbs()) {
    offer(completion, ':' + std::string(verb.name) + (verb.usage.empty() ? "" : " "));
  }
  return completion;
}

Completion complete_file(std::string_view path) {
  const std::size_t name_start = path.rfind('/') + 1;
  Completion completion{path.substr(name_start)};
  std::error_code error;
  using Entries = std::filesystem::directory_iterator;
  for (Entries entry(name_start == 0 ? "." : parse_path(path.substr(0, name_start)), error);
       entry != Entries(); entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.') && completion.typed.empty()) continue;
    offer(completion, name + (entry->is_directory(error) ? "/" : ""));
  }
  return completion;
}

/// With `applied`, a symbol comes with its opening bracket where the format puts that behind it.
Completion complete_name(std::string_view text, const Session& session, bool applied) {
  const Format format = session.format();
  std::size_t start = text.size();
  while (start > 0 && !inspect::ends_name(text[start - 1], format)) --start;
  Completion completion{text.substr(start)};
  for (const inspect::NamedSymbol& symbol : inspect::symbols_of(session.trs())) {
    const auto is_punctuation = [&](char character) {
      return inspect::ends_name(character, format);
    };
    if (std::ranges::any_of(symbol.name, is_punctuation)) continue;
    const bool bracket = applied && symbol.arity > 0 && format != Format::ari;
    offer(completion, symbol.name + (bracket ? "(" : ""));
  }
  if (applied) {
    for (const auto& [name, value] : session.results.all()) offer(completion, name);
  }
  return completion;
}

}  // namespace

Completion complete(std::string_view line, const Session& session) {
  line.remove_prefix(std::min(line.find_first_not_of(inspect::blanks), line.size()));
  if (line.empty()) return complete_verb(line);
  if (!line.starts_with(':')) return complete_name(line, session, true);
  const std::size_t blank = line.find_first_of(inspect::blanks);
  if (blank == std::string_view::npos) return complete_verb(line);
  const Verb* verb = find_verb(line.substr(1, blank - 1));
  if (verb == nullptr) return {};

  line.remove_prefix(std::min(line.find_first_not_of(inspect::blanks, blank), line.size()));
  switch (verb->argument) {
    case Verb::Argument::file:
      return complete_file(line);
    case Verb::Argument::term:
    case Verb::Argument::symbol:
      return complete_name(line, session, verb->argument == Verb::Argument::term);
    default:
      break;
  }
  Completion completion{line};
  for (const std::string_view keyword : verb->keywords) offer(completion, std::string(keyword));
  return completion;
}

}  // namespace setjit::cli
