#include <fcntl.h>

#include <filesystem>
#include <fstream>

#include "commands/commands.hpp"
#include "commands/explain/views.hpp"
#include "input/stages/file.hpp"
#include "options/style_flags.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"
#include "output/write_all.hpp"

namespace cli {
namespace {

constexpr std::size_t most_symbols = 10'000;

void write_file(const std::string& path, std::string_view bytes) {
  naming(path, [&] {
    const Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!write_all(file.get(), bytes)) throw_system_failure();
  });
}

bool holds_a_page(const std::string& path) {
  std::string head(1024, '\0');
  std::ifstream(path).read(head.data(), std::ssize(head));
  return head.find(page_title) != std::string::npos;
}

/// In `--html abra abracadabra`, the word that was meant as the pattern names the file. A script
/// may mean just that, so the page is written, and a message says how the words were read.
void save_page(const std::string& path, std::string_view html, const Operands& operands) {
  if (path == "-") return console::print(html);
  const bool named_html = path.ends_with(".html") || path.ends_with(".htm");
  const bool may_be_the_pattern =
      !named_html && operands.size() == 1 && path.find('/') == std::string::npos;
  const std::string_view advice =
      may_be_the_pattern ? "; to search a text, use --html FILE.html PATTERN TEXT" : "";

  std::error_code unknown;
  const bool has_content = std::filesystem::file_size(path, unknown) > 0 && !unknown;
  if (has_content && !named_html) {
    throw Failure("{}: exists and is not named .html, so it is not overwritten{}", path, advice);
  }
  const bool replaces_other_content = has_content && !holds_a_page(path);
  write_file(path, html);
  if (replaces_other_content) {
    console::message(
        fmt::format("{}: warning: overwrote a file that was not a page of occur explain", path));
  }
  if (may_be_the_pattern) {
    console::message(fmt::format("wrote the page to the file '{}', with '{}' as the pattern{}",
                                 path, abridged(operands[0]), advice));
  }
}

class Explain final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Shows each comparison that builds the prefix function of PATTERN and, given a TEXT, "
        "each one of the search. The two may have 10000 characters together.",
        {
            {"occur explain abra abracadabra", "The table, then the search."},
            {"occur explain --one-based ababaca", "The table, numbered as in many textbooks."},
            {"occur explain --html kmp.html abab abacababab", "A page to step through."},
        }};
  }

  Flags flags() override {
    return join(
        counting_.flags(),
        Flags{
            {0, "concatenate", "",
             "Search by computing the prefix function of PATTERN, a separator and TEXT joined "
             "together.",
             sets(concatenate_)},
            {0, "json", "", "Print JSON with prefix_function, steps, matches and comparisons.",
             sets(json_)},
            {0, "html", "FILE", "Write a web page to FILE that shows the comparisons one by one.",
             stores_once(html_)},
            colour_flag(style_),
        });
  }

  Status run(Operands operands) override {
    if (operands.empty()) throw UsageFailure("a pattern is missing");
    if (operands.size() > 2) throw UsageFailure("too many operands; quote a text that has spaces");
    if (operands.front().empty()) throw Failure("the pattern is empty");
    if (operands.back().empty()) throw Failure("the text is empty");
    if (concatenate_ && operands.size() == 1) throw UsageFailure("--concatenate needs a text");

    const Symbols pattern = counting_.symbols(operands[0]);
    const Symbols text = operands.size() == 2 ? counting_.symbols(operands[1]) : Symbols();
    if (pattern.size() + text.size() > most_symbols) {
      throw Failure("{} are too long to trace; the limit is {}",
                    amount(pattern.size() + text.size(), counting_.unit()), most_symbols);
    }
    const Trace trace(pattern, text, concatenate_, counting_);
    if (html_) save_page(*html_, page(trace, operands), operands);
    if (json_) console::print(fmt::format("{{{}}}\n", trace.json_members()));
    if (!html_ && !json_) console::print(narrate(trace, style_));
    return success;
  }

 private:
  Counting counting_;
  Style style_;
  bool concatenate_ = false;
  bool json_ = false;
  std::optional<std::string> html_;
};

}  // namespace

std::unique_ptr<Command> make_explain() { return std::make_unique<Explain>(); }

}  // namespace cli
