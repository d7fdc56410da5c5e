// Hyperscan as a tool for signatures, at its best: the database is compiled beforehand, and the
// file is mapped.
//
//     hyperscan compile EXPRESSIONS > DATABASE
//     hyperscan scan DATABASE FILE               prints the end of each match
#include <fcntl.h>
#include <fmt/core.h>
#include <hs/hs.h>
#include <sys/mman.h>

#include <filesystem>
#include <fstream>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

void require(bool has_succeeded, const char* work) {
  if (!has_succeeded) throw std::runtime_error(fmt::format("cannot {}\n", work));
}

std::string_view mapped(const char* path) {
  const std::size_t size = std::filesystem::file_size(path);
  const void* const bytes =
      ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, ::open(path, O_RDONLY), 0);
  require(bytes != MAP_FAILED, "map a file");
  return {static_cast<const char*>(bytes), size};
}

void compile(const char* path) {
  std::vector<std::string> lines;
  std::ifstream list(path);
  for (std::string line; std::getline(list, line);) lines.push_back(line);
  std::vector<const char*> expressions(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) expressions[i] = lines[i].c_str();
  const std::vector<unsigned> flags(lines.size(), HS_FLAG_DOTALL);
  std::vector<unsigned> numbers(lines.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  char* bytes = nullptr;
  std::size_t size = 0;
  require(hs_compile_multi(expressions.data(), flags.data(), numbers.data(),
                           static_cast<unsigned>(lines.size()), HS_MODE_BLOCK, nullptr, &database,
                           &error) == HS_SUCCESS &&
              hs_serialize_database(database, &bytes, &size) == HS_SUCCESS &&
              std::fwrite(bytes, 1, size, stdout) == size,
          "compile");
}

void scan(std::string_view compiled, std::string_view text) {
  const auto print = [](unsigned, unsigned long long, unsigned long long end, unsigned, void*) {
    fmt::print("{}\n", end);
    return 0;
  };
  hs_database_t* database = nullptr;
  hs_scratch_t* scratch = nullptr;
  require(hs_deserialize_database(compiled.data(), compiled.size(), &database) == HS_SUCCESS &&
              hs_alloc_scratch(database, &scratch) == HS_SUCCESS &&
              hs_scan(database, text.data(), static_cast<unsigned>(text.size()), 0, scratch, print,
                      nullptr) == HS_SUCCESS,
          "scan");
}

}  // namespace

int main(int argc, char** argv) try {
  require(argc == 3 || argc == 4, "tell what to do");
  argc == 3 ? compile(argv[2]) : scan(mapped(argv[2]), mapped(argv[3]));
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
