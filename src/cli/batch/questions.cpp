#include "cli/batch/questions.hpp"

#include "cli/console/terminal.hpp"
#include "formats/text/lexer.hpp"
#include "inspect/queries/code.hpp"
#include "inspect/queries/lexical.hpp"
#include "inspect/queries/origin.hpp"

namespace setjit::cli {

Term Question::build(Engine& engine) const {
  return is_given ? inspect::given_term(engine, index) : engine.parse(text, source, line);
}

std::string Question::place() const {
  if (is_given) return source + ": term " + std::to_string(index + 1);
  return source + ':' + std::to_string(line) + ":1";
}

Questions::Questions(const Trs& trs, const std::string& rules_file,
                     std::vector<std::string> operands,
                     const std::optional<std::string>& terms_file)
    : format_(inspect::format_of(trs)),
      rules_file_(rules_file),
      operands_(std::move(operands)),
      terms_file_(terms_file) {
  if (terms_file) {
    lines_.emplace(*terms_file);
  } else if (operands_.empty()) {
    given_count_ = inspect::given_term_count(trs);
  }
}

void Questions::compile_ahead(Engine& engine) const {
  if (given_count_ != 0) return inspect::compile_for_given_terms(engine);
  // More would not add much within the budget.
  constexpr std::size_t most_terms = 16;
  constexpr std::uintmax_t longest_file = 64 << 10U;
  const auto first = std::span(operands_).first(std::min(operands_.size(), most_terms));
  std::vector<std::string> known(first.begin(), first.end());
  // A pipe cannot be read twice, and has no size.
  std::error_code no_size;
  const bool is_read_ahead =
      terms_file_ && terms_file_ != "-" && file_size(*terms_file_, no_size) <= longest_file;
  if (is_read_ahead) {
    LineReader lines(*terms_file_);
    for (std::string line; known.size() < most_terms && lines.next(line);) {
      if (!inspect::is_blank(line, format_)) known.push_back(line);
    }
  }
  inspect::compile_for(engine, known, terms_file_ && !is_read_ahead);
}

bool Questions::next(Question& question, Answers& answers, const std::stop_token& stop) {
  const std::scoped_lock lock(mutex_);
  if (stop.stop_requested() || failure_) return false;
  if (taken_ < operands_.size()) {
    question.text = std::move(operands_[taken_]);
    question.source =
        operands_.size() == 1 ? "<term>" : "<term " + std::to_string(taken_ + 1) + '>';
  } else if (taken_ < given_count_) {
    question.is_given = true;
    question.source = rules_file_;
  } else {
    // The terms before a failure to read still get their answers.
    try {
      if (!lines_ || !next_line(question, answers, stop)) return false;
    } catch (const std::exception&) {
      failure_ = std::current_exception();
      return false;
    }
  }
  question.index = taken_++;
  return true;
}

bool Questions::next_line(Question& question, Answers& answers, const std::stop_token& stop) {
  bool waited = false;
  const auto before_waiting = [&] {
    waited = true;
    make_way_for_output();
    answers.set_eager(true);
  };
  do {
    if (!lines_->next(question.text, stop, before_waiting)) return false;
    // A program on the other end of a pipe would wait in vain for the answer to an empty term.
    question.is_blank =
        terms_file_ == "-" && formats::skip_blanks(question.text, 0, {}) == question.text.size();
  } while (!question.is_blank && inspect::is_blank(question.text, format_));
  if (waited) answers.set_eager(false);
  question.source = lines_->name();
  question.line = lines_->line_number();
  return true;
}

void Questions::check() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace setjit::cli
