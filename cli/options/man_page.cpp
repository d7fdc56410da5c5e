#include <occur/replacer.hpp>
#include <occur/version.hpp>
#include <set>

#include "common/utf8.hpp"
#include "options/help.hpp"

namespace cli {
namespace {

/// The text of docs/man/details.roff.
constexpr std::string_view details =
#include "man_details.inc"
    ;

std::string roff(std::string_view text) {
  static const occur::Replacer escapes({{"\\", R"(\e)"}, {"-", R"(\-)"}, {"'", R"(\(aq)"}});
  const std::string escaped = escapes.replace(text);
  std::string out = R"(\&)";
  // troff reads ASCII, and has an escape for any other character.
  for (std::string_view rest = escaped; !rest.empty();) {
    const auto [code, size] = occur::utf8::first_character(rest);
    out += size == 1 ? std::string(1, rest[0]) : fmt::format(R"(\[u{:04X}])", std::uint32_t{code});
    rest.remove_prefix(size);
  }
  return out;
}

/// The flags that earlier commands have described, by their names and help.
using Described = std::set<std::pair<std::string_view, std::string_view>>;

std::string subsection(const CommandEntry& entry, Described& described) {
  const Manual manual = entry.make()->manual();
  std::string out = fmt::format(".SS occur {} [OPTIONS] {}\n{}\n", entry.name, roff(entry.operands),
                                roff(manual.description));
  for (const Example& example : manual.examples)
    out += fmt::format(".TP 4\n\\fB{}\\fR\n{}\n", roff(example.command), roff(example.effect));
  std::string as_above;
  for (std::string_view heading; const Flag& flag : entry.listed_flags()) {
    if (!described.emplace(flag.name, flag.help).second) {
      as_above += fmt::format(" --{}", flag.name);
      continue;
    }
    if (flag.section != heading) out += fmt::format(".PP\n{}:\n", roff(heading = flag.section));
    const std::string letter = flag.letter == 0 ? "" : fmt::format(R"(\fB\-{}\fR, )", flag.letter);
    out += fmt::format(".TP\n{}\\fB{}\\fR\n{}\n", letter, roff(long_form(flag)), roff(flag.help));
  }
  return as_above.empty() ? out : fmt::format("{}.PP\nAs above:{}\n", out, roff(as_above));
}

}  // namespace

std::string man_page(std::span<const CommandEntry> commands) {
  std::string out = fmt::format(
      ".TH OCCUR 1 \"\" \"occur {}\"\n.nh\n.ad l\n.SH NAME\noccur \\- {}\n.SH SYNOPSIS\n",
      occur::version(), tagline);
  for (const CommandEntry& entry : commands)
    out += fmt::format(".TP 4\n\\fBoccur {}\\fR {}\n{}\n", entry.name, roff(entry.operands),
                       roff(entry.summary));
  out += ".SH COMMANDS\n";
  for (Described described; const CommandEntry& entry : commands)
    out += subsection(entry, described);
  return out + std::string(details);
}

}  // namespace cli
