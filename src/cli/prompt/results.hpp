#pragma once

#include <string_view>

#include "cli/status.hpp"
#include "inspect/queries/named_terms.hpp"

namespace setjit::cli {

/// The results that the user has named, and the last one.
class Results : public inspect::NamedTerms {
public:
  static constexpr std::string_view last_name = "it";

  /// In whatever engine has it. Throws where there is none yet.
  const Term& last() const {
    const auto found = all().find(last_name);
    if (found == all().end()) throw UsageError("there is no result yet");
    return found->second;
  }
  Term last_in(Engine& engine) {
    last();
    return adopt(last_name, engine);
  }
};

}  // namespace setjit::cli
