#include "cli/statistics_file.hpp"

#include <ios>
#include <utility>

namespace setjit::cli {

StatisticsFile::StatisticsFile(std::filesystem::path file) : file_(std::move(file)) {
  if (file_ == "-") {
    stream_.emplace();
  } else if (!replaceable_file(file_)) {
    stream_.emplace(file_);
  }
}

void StatisticsFile::write(const std::vector<Figure>& figures) {
  const auto print = [&](Output& out) {
    out << std::fixed << std::boolalpha << '{';
    const char* separator = "";
    for (const Figure& figure : figures) {
      out << std::exchange(separator, ", ") << '"' << figure.key << "\": ";
      std::visit([&](auto value) { out << value; }, figure.value);
    }
    out << "}\n";
  };
  if (!stream_) return replace_file(file_, print);
  print(*stream_);
  stream_->finish();
}

}  // namespace setjit::cli
