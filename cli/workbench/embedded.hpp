// What the build puts into the binary. cmake/embed_workbench.cmake writes the definitions.
#pragma once

#include <string_view>
#include <vector>

namespace ccs::cli::workbench {

struct EmbeddedFile {
  std::string_view name;
  std::string_view content;
};

std::vector<EmbeddedFile> page_files();
/// Empty if the page was built.
std::string_view why_page_is_missing();
/// Named from the folder `models`.
std::vector<EmbeddedFile> example_files();

}  // namespace ccs::cli::workbench
