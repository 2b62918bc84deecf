#include "cli/console/log.hpp"

#include <memory>

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include "cli/console/terminal.hpp"

namespace setjit::cli {

std::function<void(std::string_view)> make_log() {
  const auto logger =
      std::make_shared<spdlog::logger>("setjit", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_pattern("[%T.%e] %v");
  return [logger](std::string_view line) {
    make_way_for_output();
    logger->log(spdlog::level::info, spdlog::string_view_t(line.data(), line.size()));
  };
}

}  // namespace setjit::cli
