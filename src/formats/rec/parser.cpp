#include "formats/rec/parser.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "formats/rec/meta.hpp"

namespace setjit::formats {
namespace {

namespace fs = std::filesystem;

constexpr Limit nesting_limit{64, "files that import or include one another in a chain"};
constexpr Limit file_count_limit{10'000, "imported or included files"};
constexpr Limit total_size_limit{file_size_limit.most, "bytes of included text"};

class RecParser {
public:
  RecParser(const RecSyntax& syntax, const ReadOptions& options)
      : syntax_(syntax), options_(options) {}

  RecProgram parse(const Source& source, const fs::path& file) && {
    open_.push_back({file, identity(file)});
    parse_module(source, true);
    return std::move(program_);
  }

private:
  enum class Section : std::uint8_t { none, sorts, operations, variables, rules, terms };
  struct Module : RecModule {
    bool main;
    Section section = Section::none;
  };
  struct OpenFile {
    fs::path path;
    fs::path identity;
  };

  static fs::path identity(const fs::path& file) {
    std::error_code error;
    const fs::path resolved = canonical(file, error);
    return error ? file : resolved;
  }
  static Name name_of(const Lexer& lexer, const Token& token) {
    return {&lexer.source(), token.offset, lexer.text(token)};
  }
  static bool at_name(const Lexer& lexer) {
    return lexer.at(TokenKind::name) && !RecSyntax::is_keyword(lexer.text(lexer.peek()));
  }
  static Name take_name(Lexer& lexer, std::string_view description) {
    if (!at_name(lexer)) lexer.expected(description);
    return name_of(lexer, lexer.take());
  }

  void parse_module(const Source& source, bool main);
  void parse_header(Lexer& lexer);
  void parse_sections(Lexer& lexer, Module& module);
  void parse_item(Lexer& lexer, Module& module);
  static std::optional<Section> section_at(const Lexer& lexer);
  static std::string keyword_hint(const Name& name);
  static void parse_operation(Lexer& lexer, Module& module);
  static void parse_variables(Lexer& lexer, Module& module);
  void parse_meta(Lexer& lexer, Module& module);
  void parse_commands(Lexer& lexer, Module& module);

  void import_module(const Name& name);
  void include_file(Lexer& lexer, Module& module);
  fs::path find_file(const Name& request, const std::string& verb,
                     const std::vector<std::string>& spellings) const;
  const Source& open(const fs::path& file, const Name& request);

  const RecSyntax& syntax_;
  const ReadOptions& options_;
  RecProgram program_;
  std::vector<OpenFile> open_;  ///< The chain of imports and includes that led here.
  std::set<fs::path> imported_;
  std::size_t total_size_ = 0;
  MetaBudget meta_budget_;
};

void RecParser::parse_module(const Source& source, bool main) {
  Lexer lexer(source, syntax_.scanner());
  Module module{.main = main};
  if (lexer.at(TokenKind::end)) lexer.expected("'REC-SPEC'");
  const bool has_header = lexer.accept("REC-SPEC");
  if (has_header) parse_header(lexer);
  parse_sections(lexer, module);
  // Without its last word, a file may have been cut short.
  if (has_header || !lexer.at(TokenKind::end)) lexer.expect("END-SPEC", "'END-SPEC'");
  parse_commands(lexer, module);
  program_.modules.push_back(std::move(static_cast<RecModule&>(module)));
}

void RecParser::parse_header(Lexer& lexer) {
  take_name(lexer, "the name of the specification");
  if (!lexer.accept(TokenKind::colon)) return;
  while (at_name(lexer)) {
    import_module(name_of(lexer, lexer.take()));
    lexer.accept(TokenKind::comma);
  }
}

std::optional<RecParser::Section> RecParser::section_at(const Lexer& lexer) {
  if (lexer.at("SORTS")) return Section::sorts;
  if (lexer.at("CONS") || lexer.at("OPNS") || lexer.at("OPS")) return Section::operations;
  if (lexer.at("VARS")) return Section::variables;
  if (lexer.at("RULES")) return Section::rules;
  if (lexer.at("EVAL")) return Section::terms;
  return std::nullopt;
}

/// For a word that did not start what its section holds: it may be the next section's, misspelt.
std::string RecParser::keyword_hint(const Name& name) {
  NearestName nearest(name.text);
  for (const char* keyword :
       {"REC-SPEC", "SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "END-SPEC"}) {
    nearest.consider(keyword);
  }
  return nearest.hint();
}

void RecParser::parse_sections(Lexer& lexer, Module& module) {
  while (!lexer.at(TokenKind::end) && !lexer.at("END-SPEC")) {
    if (const auto section = section_at(lexer)) {
      module.section = *section;
      lexer.take();
    } else if (lexer.at(TokenKind::include)) {
      include_file(lexer, module);
    } else {
      parse_item(lexer, module);
    }
  }
}

void RecParser::parse_item(Lexer& lexer, Module& module) {
  if (lexer.at("META")) return parse_meta(lexer, module);
  switch (module.section) {
    case Section::none:
      lexer.expected("a section, such as 'SORTS'", keyword_hint(name_of(lexer, lexer.peek())));
    case Section::sorts:
      if (lexer.at(TokenKind::colon)) lexer.fail("symbols are declared under 'CONS' or 'OPNS'");
      module.sorts.push_back(take_name(lexer, "the name of a sort"));
      lexer.accept(TokenKind::comma);
      return;
    case Section::operations:
      return parse_operation(lexer, module);
    case Section::variables:
      return parse_variables(lexer, module);
    case Section::rules:
      if (const TokenKind next = lexer.peek_second().kind;
          next == TokenKind::name || next == TokenKind::end) {
        const Name word = name_of(lexer, lexer.peek());
        const std::string hint =
            word.text == "and" ? "; did you mean 'and-if'?" : keyword_hint(word);
        if (!hint.empty()) lexer.expected("a rule", hint);
      }
      lexer.source().check(rule_limit, module.rules.size() + 1, lexer.peek().offset);
      return module.rules.push_back(syntax_.parse_rule(lexer));
    case Section::terms:
      if (!at_name(lexer)) lexer.expected("a term");
      return module.terms.push_back(parse_call(lexer));
  }
}

void RecParser::parse_operation(Lexer& lexer, Module& module) {
  RecModule::Operation operation{.name = take_name(lexer, "the name of a symbol")};
  if (!lexer.accept(TokenKind::colon)) {
    operation.name.fail("expected ':' and sorts after " + quote(operation.name.text) +
                        keyword_hint(operation.name));
  }
  while (at_name(lexer) && lexer.peek_second().kind != TokenKind::colon) {
    operation.arguments.push_back(name_of(lexer, lexer.take()));
    lexer.source().check(arity_limit, operation.arguments.size(), operation.name.offset);
    lexer.accept(TokenKind::comma);
  }
  if (lexer.at(TokenKind::name) || lexer.at(TokenKind::end)) {
    operation.name.fail("expected '->' before the result sort of " + quote(operation.name.text));
  }
  lexer.expect(TokenKind::arrow, "a sort or '->'");
  operation.result = take_name(lexer, "the result sort");
  lexer.source().check(symbol_limit, module.operations.size() + 1, operation.name.offset);
  module.operations.push_back(std::move(operation));
}

void RecParser::parse_variables(Lexer& lexer, Module& module) {
  std::vector<Name> names;
  do {
    names.push_back(take_name(lexer, "the name of a variable"));
    lexer.accept(TokenKind::comma);
  } while (at_name(lexer));
  if (!lexer.accept(TokenKind::colon)) {
    names.front().fail("expected ':' and a sort after " + quote(names.front().text) +
                       keyword_hint(names.front()));
  }
  const Name sort = take_name(lexer, "the sort of the variables");
  for (const Name& name : names) module.variables.push_back({name, sort});
}

void RecParser::parse_meta(Lexer& lexer, Module& module) {
  constexpr std::string_view closing = "END-META";
  const Source& source = lexer.source();
  const Token opening = lexer.peek();
  if (module.section != Section::terms) lexer.fail("a META block belongs in the section 'EVAL'");
  const std::string_view text = source.text();
  std::size_t end = opening.end();
  while (!text.substr(skip_blanks(text, end, {})).starts_with(closing)) {
    end = text.find('\n', skip_blanks(text, end, {}));
    if (end == std::string_view::npos) lexer.fail("this META block has no line 'END-META'");
  }
  lexer.seek(skip_blanks(text, end, {}) + closing.size());

  if (!module.main) return;
  if (!options_.run_meta) {
    program_.meta_skipped = true;
    return;
  }
  const std::string line = std::to_string(source.place(opening.offset).line);
  Lexer output(
      program_.sources.emplace_back(
          run_meta(source, opening, text.substr(opening.end(), end - opening.end()), meta_budget_),
          source.name() + " (output of META on line " + line + ')'),
      syntax_.scanner());
  while (!output.at(TokenKind::end)) module.terms.push_back(parse_call(output));
}

/// The competition's 2008 files list their terms after the end.
void RecParser::parse_commands(Lexer& lexer, Module& module) {
  while (!lexer.at(TokenKind::end)) {
    const std::size_t start = lexer.peek().offset;
    if (!(lexer.accept("get") && lexer.accept("normal") && lexer.accept("form") &&
          lexer.accept("for") && lexer.accept(TokenKind::colon))) {
      program_.warnings.push_back(lexer.source().warning(start, "text after END-SPEC is ignored"));
      return;
    }
    module.terms.push_back(parse_call(lexer));
  }
}

void RecParser::import_module(const Name& name) {
  const std::string written = std::string(name.text) + ".rec";
  const fs::path file = find_file(name, "import", {lower_case(written), written});
  if (!imported_.insert(identity(file)).second) return;
  parse_module(open(file, name), false);
  open_.pop_back();
}

void RecParser::include_file(Lexer& lexer, Module& module) {
  const std::string_view text = lexer.source().text();
  const std::size_t start = skip_blanks(text, lexer.peek().end(), {}) + 1;
  const std::size_t end = text.find_first_of("\"\n", start);
  if (end == std::string_view::npos || text[start - 1] != '"' || text[end] != '"') {
    lexer.fail("expected a file name in double quotes after '#include'");
  }
  const Name name{&lexer.source(), start, text.substr(start, end - start)};
  Lexer included(open(find_file(name, "include", {std::string(name.text)}), name),
                 syntax_.scanner());
  parse_sections(included, module);
  included.expect(TokenKind::end, "the end of the included file");
  open_.pop_back();
  lexer.seek(end + 1);
}

fs::path RecParser::find_file(const Name& request, const std::string& verb,
                              const std::vector<std::string>& spellings) const {
  std::vector<fs::path> folders;
  if (const fs::path& here = open_.back().path; !here.empty()) {
    folders.push_back(here.parent_path());
    if (verb == "include") folders.push_back(here.parent_path() / ".." / "REC-LIB");
  }
  folders.insert(folders.end(), options_.include_paths.begin(), options_.include_paths.end());

  std::string searched;
  for (const fs::path& folder : folders) {
    searched += (searched.empty() ? " in " : " or ") + (folder.empty() ? "." : folder.string());
    for (const std::string& spelling : spellings) {
      fs::path file = folder / spelling;
      if (std::error_code ignored; !is_regular_file(file, ignored)) continue;
      auto link = std::ranges::find(open_, identity(file), &OpenFile::identity);
      if (link == open_.end()) return file;
      std::string circle = "circular " + verb + ": ";
      for (; link != open_.end(); ++link) circle += link->path.filename().string() + " -> ";
      request.fail(circle + file.filename().string());
    }
  }
  request.fail("cannot " + verb + ' ' + quote(request.text) + ": there is no file " +
               quote(spellings.front()) +
               (folders.empty() ? ", since no include path is given" : searched));
}

const Source& RecParser::open(const fs::path& file, const Name& request) {
  request.source->check(nesting_limit, open_.size() + 1, request.offset);
  request.source->check(file_count_limit, program_.files.size() + 1, request.offset);
  const Source& source = program_.sources.emplace_back(Source::from_file(file));
  total_size_ += source.text().size();
  request.source->check(total_size_limit, total_size_, request.offset);
  program_.files.push_back(file);
  open_.push_back({file, identity(file)});
  return source;
}

}  // namespace

RecProgram parse_rec(const Source& source, const fs::path& file, const RecSyntax& syntax,
                     const ReadOptions& options) {
  return RecParser(syntax, options).parse(source, file);
}

}  // namespace setjit::formats
