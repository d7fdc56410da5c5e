// occur_bench DATA_FOLDER SEED PART [CELLS]: measures the library. `make bench` calls it. For a
// profile, CELLS is a regular expression that picks cells by "table: name".
#include <fmt/core.h>

#include <occur/occur.hpp>

#include "measure.hpp"
#include "peers.hpp"

int main(int argc, char** argv) try {
  const std::map<std::string, void (*)(bench::Setting&)> parts{
      {"one", bench::one_pattern},
      {"short", bench::short_texts},
      {"rows", bench::rows},
      {"hostile", bench::hostile_texts},
      {"many", bench::many_patterns},
      {"real", bench::real_work},
      {"million", bench::million_patterns},
      {"caseless", bench::ignoring_case},
      {"hostile-lists", bench::hostile_lists},
      {"replace", bench::replacing},
      {"suffixes", bench::suffixes},
      {"passages", bench::passages},
  };
  if (argc != 4 && argc != 5)
    throw std::invalid_argument("usage: occur_bench DATA_FOLDER SEED PART [CELLS]");
  if (argc == 5) bench::Cell::want_only(argv[4]);
  if (occur::instruction_set() == "avx2") bench::stringzilla_cap_at_avx2();
  bench::Setting setting{argv[1], std::mt19937_64(std::stoull(argv[2]))};
  parts.at(argv[3])(setting);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
