#include "cli/prompt/editing/editor.hpp"

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdlib>

#include <unistd.h>

#include "cli/console/terminal.hpp"
#include "formats/text/encoding.hpp"

namespace setjit::cli {
namespace {

/// Stands on both sides of a part of the prompt that takes no room.
constexpr char invisible = '\1';

/// The longest run of whole characters with which all of `sorted` start.
std::string common_prefix(const std::vector<std::string>& sorted) {
  const std::string& first = sorted.front();
  auto end = std::ranges::mismatch(first, sorted.back()).in1;
  while (end != first.begin() && end != first.end() && formats::is_continuation(*end)) --end;
  return {first.begin(), end};
}

}  // namespace

Editor::Editor(Completer completer)
    : completer_(std::move(completer)),
      screen_(isatty(STDOUT_FILENO) != 0 ? stdout : stderr),
      state_(nullptr, el_end) {
  // In the C locale libedit would drop every character beyond ASCII.
  if (std::setlocale(LC_CTYPE, "") == nullptr || MB_CUR_MAX == 1)
    std::setlocale(LC_CTYPE, "C.UTF-8");
  history_.emplace();
  state_.reset(el_init("setjit", stdin, screen_, stderr));
  if (!state_) throw std::bad_alloc();

  EditLine* state = state_.get();
  el_set(state, EL_CLIENTDATA, this);
  el_set(state, EL_EDITOR, "emacs");
  el_wset(
      state, EL_GETCFN, +[](EditLine* own, wchar_t* key) { return of(own).keyboard_->read(*key); });
  el_set(state, EL_HIST, history, history_->entries());
  el_set(state, EL_PROMPT_ESC, +[](EditLine* own) { return of(own).prompt_.data(); }, invisible);
  el_wset(
      state, EL_ADDFN, L"complete", L"Complete a word",
      +[](EditLine* own, wint_t) { return of(own).complete(); });
  for (const auto& [key, action] : {std::pair{"^I", "complete"},
                                    {"^R", "em-inc-search-prev"},
                                    {"^W", "ed-delete-prev-word"},
                                    {"\\e[3~", "ed-delete-next-char"},
                                    {"\\e[1;5C", "em-next-word"},
                                    {"\\e[1;5D", "ed-prev-word"}}) {
    el_set(state, EL_BIND, key, action, nullptr);
  }
  el_source(state, nullptr);
}

Editor& Editor::of(EditLine* state) {
  void* editor = nullptr;
  el_get(state, EL_CLIENTDATA, &editor);
  return *static_cast<Editor*>(editor);
}

Editor::Outcome Editor::read(std::string& line, std::string_view prompt) {
  const auto hidden = [this](std::string_view sequence) {
    return wants_colour(fileno(screen_)) ? invisible + std::string(sequence) + invisible : "";
  };
  prompt_ = hidden(escape_sequence(Style::accent)).append(prompt) + hidden(end_of_style) + ' ';
  keyboard_.emplace(state_.get());
  el_resize(state_.get());  // Nothing has watched the window since the last line.
  // Otherwise a key that comes right after the prompt would still go to the kernel's own editor.
  el_set(state_.get(), EL_PREP_TERM, 1);
  int size = 0;
  const char* text = el_gets(state_.get(), &size);
  const bool cancelled = size < 0 && errno == EINTR;
  keyboard_.reset();
  if (text == nullptr) {
    std::fputc('\n', screen_);
    std::fflush(screen_);
    return cancelled ? Outcome::cancelled : Outcome::end;
  }
  line = text;
  if (line.ends_with('\n')) line.pop_back();
  return Outcome::line;
}

// A tab with more input right behind it has been pasted, or typed ahead. It stays a tab unless the
// word before it is plainly unfinished.
unsigned char Editor::complete() {
  const LineInfo* info = el_line(state_.get());
  const std::string line(info->buffer, info->cursor);
  auto [typed, candidates] = completer_(line);
  std::ranges::sort(candidates);
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  const std::string common = candidates.empty() ? "" : common_prefix(candidates);
  const std::size_t waiting = Keyboard::waiting_bytes();
  const bool may_be_whole = typed.size() < 2 || common == std::string(typed) + '(';
  if (common.size() > typed.size() && (waiting <= 1 || !may_be_whole)) {
    el_insertstr(state_.get(), common.c_str() + typed.size());
    return CC_REFRESH;
  }
  if (waiting != 0) {
    el_insertstr(state_.get(), "\t");
    return CC_REFRESH;
  }
  if (candidates.empty()) return CC_REFRESH_BEEP;
  if (candidates.size() == 1) return CC_NORM;
  list(candidates);
  return CC_REDISPLAY;
}

void Editor::list(const std::vector<std::string>& candidates) const {
  const std::size_t shown = std::min<std::size_t>(candidates.size(), 200);
  std::size_t width = 0;
  for (std::size_t i = 0; i < shown; ++i) width = std::max(width, candidates[i].size() + 2);
  const std::size_t columns = std::max<std::size_t>(terminal_width(fileno(screen_)) / width, 1);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    text += i % columns == 0 ? "\n" : std::string(width - candidates[i - 1].size(), ' ');
    text += candidates[i];
  }
  if (shown < candidates.size()) {
    text += "\nand " + std::to_string(candidates.size() - shown) + " more";
  }
  std::fputs((text + '\n').c_str(), screen_);
}

}  // namespace setjit::cli
