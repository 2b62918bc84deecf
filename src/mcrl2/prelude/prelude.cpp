#include "mcrl2/prelude/prelude.hpp"

#include <algorithm>
#include <deque>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "mcrl2/prelude/primitives.hpp"
#include "mcrl2/syntax/parser.hpp"

namespace setjit::mcrl2 {
namespace {

/// Equations with the texts that they point into.
class ParsedTexts {
public:
  std::vector<Equation> parse(std::string_view text) {
    std::vector<Equation> parsed;
    if (text.empty()) return parsed;
    for (Lexer lexer(sources_.emplace_back(std::string(text), "<built-in>"));
         !lexer.at(Token::Kind::end); lexer.expect(";")) {
      parsed.push_back(parse_equation(lexer));
    }
    return parsed;
  }

private:
  std::deque<Source> sources_;
};

struct OperationTemplates {
  explicit OperationTemplates(bool on_demand) {
    for (const Operation& operation : operations()) {
      Templates& made = all.emplace_back();
      if (operation.is_on_demand() != on_demand) continue;
      made = {texts.parse(operation.equations), texts.parse(operation.bool_equations),
              texts.parse(operation.list_equations)};
    }
  }

  ParsedTexts texts;
  std::vector<Templates> all;
};

struct Helpers {
  Helpers() {
    for (const std::string_view text : {prelude_of_values, prelude_of_search, prelude_of_covers}) {
      for (Equation& equation : texts.parse(text)) {
        const std::string_view name = equation.lhs[equation.lhs.root()].text;
        equations[name].push_back(std::move(equation));
      }
    }
    for (std::size_t known = 0; known != sorted.size();) {
      known = sorted.size();
      for (const auto& [name, own] : equations) {
        if (std::ranges::any_of(own, [&](const Equation& one) {
              return uses_sort(one.rhs) || (one.condition && uses_sort(*one.condition));
            })) {
          sorted.insert(name);
        }
      }
    }
  }

  bool uses_sort(const Expression& text) const {
    for (std::size_t i = 0; i < text.size(); ++i) {
      const Node& node = text[NodeId{i}];
      const bool is_applied =
          node.arity > 0 && (node.text == "f" || node.text == "g" || node.text == "p");
      if (is_applied || node.kind == Node::Kind::variable || sorted.contains(node.text))
        return true;
    }
    return false;
  }

  ParsedTexts texts;
  std::unordered_map<std::string_view, std::vector<Equation>> equations;
  std::unordered_set<std::string_view> sorted{"_same",   "_before", "_at",     "_in",   "_count",
                                              "_insert", "_update", "_within", "_shape"};
};

const Helpers& helpers() {
  static const Helpers parsed;
  return parsed;
}

}  // namespace

// A first-order model does not pay for parsing the rest.
const Templates& templates(const Operation& operation) {
  const std::size_t index = &operation - operations().data();
  if (operation.is_on_demand()) {
    static const OperationTemplates on_demand(true);
    return on_demand.all[index];
  }
  static const OperationTemplates first_order(false);
  return first_order.all[index];
}

std::span<const Equation> helper_equations(std::string_view name) {
  const auto found = helpers().equations.find(name);
  if (found == helpers().equations.end()) return {};
  return found->second;
}

bool depends_on_sort(std::string_view helper) { return helpers().sorted.contains(helper); }

const runtime::Builtin* helper_builtin(std::string_view name) {
  namespace builtins = runtime::builtins;
  if (name == "_gcd") return &builtins::greatest_common_divisor;
  if (name == "_mix") return &primitives::hash_root;
  if (name == "_identical") return &builtins::equal;
  if (name == "_call") return &primitives::apply;
  if (name == "_symbolic") return &primitives::symbolic;
  return name == "_report" ? &primitives::warn : nullptr;
}

}  // namespace setjit::mcrl2
